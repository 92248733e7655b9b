# Compiled by mypyc.
"""A candidate model, as the search shows it to the theories."""

from cclsp.logic.budget import Budget
from cclsp.logic.evidence import Model
from cclsp.logic.terms import TermManager
from cclsp.theories.lemmas import Lemma


class Candidate:
    """The solver's state when every formula has a value, and the closure has no conflict.

    For rewriting, it is the state before the first decision, when only what is certain has one.

    `round` counts the earlier candidates of this check.
    """

    def __init__(self, manager: TermManager, budget: Budget, round: int) -> None:
        self.manager = manager
        self.budget = budget
        self.round = round
        self.is_doubtful = False  # Set by a theory that can neither accept nor refute it.
        self.is_inexact = False  # It is no model, though a later theory may have lemmas for it.
        self.has_numbers = False  # Arithmetic has accepted it, so the signs have their meaning.

    def generic(self, sort: int) -> int:
        """A term that stands for the values of a sort that no term has, or NO_TERM."""
        raise NotImplementedError

    def identify(self, aliases: dict[int, int]) -> None:
        """From now on, take each of these values to be another, for the later theories too."""
        raise NotImplementedError

    def model(self) -> Model:
        raise NotImplementedError

    def value(self, term: int) -> int:
        """The value of a term that the solver has."""
        raise NotImplementedError

    def has(self, term: int) -> bool:
        raise NotImplementedError

    def terms(self) -> list[int]:
        """The terms and formulas that the solver has, oldest first."""
        raise NotImplementedError

    def formulas(self) -> list[int]:
        """The formulas that are to be true. It may lack their outermost connectives."""
        raise NotImplementedError

    def trigger_terms(self) -> list[Lemma]:
        """Lemmas that expose terms to pattern matching, from all theories."""
        raise NotImplementedError

    def first_fresh_value(self) -> int:
        """A value that no term has, nor any later one."""
        raise NotImplementedError
