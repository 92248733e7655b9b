# Compiled by mypyc.
"""The theory of lists, by instantiating its axioms.

Finitely many instances are enough: the projections and `not atom` for each `cons` term, and the
construction axiom for each term that `atom` is applied to. Given a model of those, call a value a
pair if some `cons` term has it, and an atom otherwise; then add a new pair for every two values
that have none yet, again and again. That satisfies the axioms and changes no term's value.

The instances are clauses, so `atom` may stand anywhere in a formula.
"""

from collections.abc import Callable
from typing import Final, final

from cclsp.logic.english import in_words
from cclsp.logic.evidence import LIST_AXIOM, Model
from cclsp.logic.literals import affirm, deny
from cclsp.logic.symbols import ATOM, CAR, CDR, CONS, NIL
from cclsp.logic.terms import NO_TERM, TermManager
from cclsp.theories.lemmas import Axiom, Lemma
from cclsp.theories.theory import Display, Meaning, Theory
from cclsp.theories.theory_solver import TheorySolver


def _axiom(text: str, name: str = "") -> Axiom:
    return Axiom("list", text, name or f"the axiom {text}")


_CAR: Final = _axiom("car(cons(x, y)) = x")
_CDR: Final = _axiom("cdr(cons(x, y)) = y")
_PAIR: Final = _axiom("not atom(cons(x, y))")
_EMPTY: Final = _axiom("atom([])")
_CONSTRUCTION: Final = _axiom(
    "not atom(x) -> cons(car(x), cdr(x)) = x", "the axiom that non-atoms are pairs"
)


def is_pair(manager: TermManager, term: int) -> bool:
    return manager.head(term) == CONS


@final
class Lists(Theory):
    def meanings(self) -> dict[int, Meaning]:
        part = "part of a pair, and unspecified for an atom"
        return {
            CONS: Meaning("makes a pair", (_CAR, _CDR, _PAIR, _CONSTRUCTION)),
            CAR: Meaning(f"is the first {part}", (_CAR, _CONSTRUCTION)),
            CDR: Meaning(f"is the second {part}", (_CDR, _CONSTRUCTION)),
            ATOM: Meaning(
                "is true of whatever is not a pair, such as `[]`", (_PAIR, _CONSTRUCTION)
            ),
        }

    def instances(self, manager: TermManager, term: int) -> list[Lemma]:
        head = manager.head(term)
        if head == NIL:
            return [Lemma(LIST_AXIOM, [affirm(manager.apply(ATOM, [term]))], term, _EMPTY)]
        if head == CONS:
            first = manager.equal(manager.apply(CAR, [term]), manager.argument(term, 0))
            rest = manager.equal(manager.apply(CDR, [term]), manager.argument(term, 1))
            return [
                Lemma(LIST_AXIOM, [affirm(first)], term, _CAR),
                Lemma(LIST_AXIOM, [affirm(rest)], term, _CDR),
                Lemma(LIST_AXIOM, [deny(manager.apply(ATOM, [term]))], term, _PAIR),
            ]
        if head == ATOM:
            pair = manager.argument(term, 0)
            if manager.head(pair) != CONS and manager.head(pair) != NIL:
                rebuilt = manager.apply(
                    CONS, [manager.apply(CAR, [pair]), manager.apply(CDR, [pair])]
                )
                clause = [affirm(term), affirm(manager.equal(rebuilt, pair))]
                return [Lemma(LIST_AXIOM, clause, term, _CONSTRUCTION)]
        return []

    def general_axioms(self, manager: TermManager, variables: list[int]) -> list[Lemma]:
        terms = [manager.apply(head, variables[:n]) for head, n in ((NIL, 0), (ATOM, 1), (CONS, 2))]
        return [lemma for term in terms for lemma in self.instances(manager, term)]

    def kinds(self, manager: TermManager, term: int) -> list[tuple[int, str]]:
        atom = manager.apply(ATOM, [term])
        return [(manager.negate(atom), "a pair"), (atom, "an atom")]

    def cases(self, manager: TermManager, terms: list[int], most: int) -> list[int]:
        return [term for term in terms if manager.head(term) == ATOM][:most]

    def display(self, manager: TermManager, model: Model) -> Display:
        return _Pairs(manager, model)


@final
class ListSolver(TheorySolver):
    def register(self, term: int) -> list[Lemma]:
        return Lists().instances(self.manager, term)


@final
class _Pairs(Display):
    """No finite table could describe `cons`, so say which values are pairs, and of what."""

    def __init__(self, manager: TermManager, model: Model) -> None:
        self._manager = manager
        self._parts = {pair: row for row, pair in model.tables.get(CONS, {}).items()}

    def parts(self, value: int, terms: dict[int, int]) -> list[tuple[int, int]]:
        if value not in self._parts:
            return []
        term, (first, rest) = terms[value], self._parts[value]
        if term == NO_TERM:
            return [(NO_TERM, first), (NO_TERM, rest)]
        return [(self._manager.apply(CAR, [term]), first), (self._manager.apply(CDR, [term]), rest)]

    def sentences(self, values: list[int], name: Callable[[int], str], whole: bool) -> list[str]:
        if not whole:
            return []
        found = [
            f"{name(value)} is the pair cons({', '.join(map(name, self._parts[value]))})"
            for value in values
            if value in self._parts
        ]
        if atoms := [name(value) for value in values if value not in self._parts]:
            found.append(f"{in_words(atoms)} {'is an atom' if len(atoms) == 1 else 'are atoms'}")
        return found

    def has_said(self, symbol: int, row: tuple[int, ...], whole: bool) -> bool:
        return whole and (symbol in (CONS, ATOM) or row[0] in self._parts)

    def other_rows(self) -> str:
        return "for any other atom"
