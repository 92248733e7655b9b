# Compiled by mypyc.
"""Lemmas: the clauses in which a theory speaks, to the search and in proofs for people."""

from typing import NamedTuple, final

from cclsp.logic.evidence import SPLIT, Proof
from cclsp.logic.literals import Literal, deny, opposite
from cclsp.logic.terms import NO_TERM, TermManager


class Axiom(NamedTuple):
    theory: str  # as in "a list axiom"
    text: str  # in .eq syntax, as far as that goes
    name: str  # as a proof cites it, after "by"
    witness: str = ""  # if an instance names something new, the words that say it exists


@final
class Lemma:
    """A clause of literals, with the reason for it.

    The last literal is the conclusion, and the others deny its conditions. The checker confirms it
    by `rule`, for the term `subject`. One that a readable proof can cite has an `axiom`.

    It is valid, unless its rule is RESTRICTION.
    """

    def __init__(
        self, rule: str, clause: list[int], subject: int, axiom: Axiom | None = None
    ) -> None:
        self.rule = rule
        self.clause = clause
        self.subject = subject
        self.axiom = axiom
        self.proof: Proof | None = None  # if it takes more steps than one

    def conditions(self) -> list[int]:
        return [opposite(literal) for literal in self.clause[:-1]]


def split(first: Literal, urged_by: int = NO_TERM) -> Lemma:
    """A case for the search to decide, this literal first. If a term urges it, it comes early."""
    return Lemma(SPLIT, [first, opposite(first)], urged_by)


def unless_equal(manager: TermManager, clause: dict[int, None], one: int, other: int) -> None:
    """Give a lemma the condition that two terms are equal."""
    if one != other:
        clause[deny(manager.equal(one, other))] = None
