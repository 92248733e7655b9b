# Compiled by mypyc.
"""A theory's interface for people: its axioms, their wording, and how its values are shown.

Hovers, readable proofs, traces, `reduce` and `export` use it. The search has `theory_solver.py`.
"""

from collections.abc import Callable
from typing import NamedTuple

from cclsp.logic.budget import Budget
from cclsp.logic.evidence import Model
from cclsp.logic.literals import Literal, atom_of, is_denial
from cclsp.logic.terms import TermManager
from cclsp.theories.lemmas import Axiom, Lemma


class Meaning(NamedTuple):
    """What a hover says of a built-in symbol. The summary follows its name."""

    summary: str
    axioms: tuple[Axiom, ...]


class Facts(NamedTuple):
    """What a person knows at some point of an argument. The rest may go either way."""

    manager: TermManager
    classes: dict[int, int]  # for each term, one that stands for all that are known to equal it
    apart: list[tuple[int, int]]
    quantified: list[int]  # the quantified formulas that are true
    fresh: int  # a constant of which nothing is known: the `subject` of a lemma with a witness
    budget: Budget

    def knows(self, condition: Literal) -> bool:
        """Whether a condition is known: a quantified formula, or an equation or its denial."""
        atom, classes = atom_of(condition), self.classes
        if self.manager.head(atom) >= 0:
            return not is_denial(condition) and atom in self.quantified
        sides = {classes.get(side, side) for side in self.manager.arguments(atom)}
        if is_denial(condition):
            return any({classes[one], classes[other]} == sides for one, other in self.apart)
        return len(sides) == 1


class Display:
    """How a counterexample shows one model's values. By default, a table for each symbol does."""

    def parts(self, value: int, terms: dict[int, int]) -> list[tuple[int, int]]:
        """The values that this one is made of, each after a term for it, or NO_TERM.

        `terms` has the same for each value that is shown so far.
        """
        return []

    def sentences(self, values: list[int], name: Callable[[int], str], whole: bool) -> list[str]:
        """What these values are. Unless the model is shown `whole`, it has others too."""
        return []

    def has_said(self, symbol: int, row: tuple[int, ...], whole: bool) -> bool:
        """Whether the sentences make this row of a table needless."""
        return False

    def other_rows(self) -> str:
        """What the last row of a table is about."""
        return "otherwise"


class Theory:
    def meanings(self) -> dict[int, Meaning]:
        """What each of its symbols that has a name means, by the symbol's number."""
        return {}

    def instances(self, manager: TermManager, term: int) -> list[Lemma]:
        """The instances of its axioms that are known of a term as soon as it is written."""
        return []

    # For `reduce` and `export`

    def eager_lemmas(self, manager: TermManager, terms: list[int], most: int) -> list[Lemma] | None:
        """Lemmas that leave nothing to object to among these terms, or None if over `most`.

        They may use new symbols, for which every model of the theory has some interpretation.
        """
        return []

    def general_axioms(self, manager: TermManager, variables: list[int]) -> list[Lemma]:
        """The axioms themselves, over four variables. No instances will do under quantifiers."""
        return []

    # For explanations

    def steps(self, facts: Facts) -> list[Lemma]:
        """Single uses of axioms, beyond the `instances`, that would add to the facts.

        Readable proofs and the trace take one whose conditions are known, or else split on one.
        """
        return []

    def kinds(self, manager: TermManager, term: int) -> list[tuple[int, str]]:
        """Formulas that say what kind of value a term has, each with that in words.

        The first is the kind of which the axioms say most.
        """
        return []

    def cases(self, manager: TermManager, terms: list[int], most: int) -> list[int]:
        """Formulas on which the axioms turn, for these terms, as they would plainest be."""
        return []

    def display(self, manager: TermManager, model: Model) -> Display:
        return Display()
