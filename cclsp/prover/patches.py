# Compiled by mypyc.
"""Changing a model that the checker has accepted in just one place, to satisfy a few premises.

A solver finds a model of those alone. If it agrees with the old model on the terms that other
premises use too, the two fit together, and the checker need look at nothing else.
"""

from typing import final

from mypy_extensions import i64

from cclsp.checker.valuations import ValuationChecker
from cclsp.logic.evidence import TRUE_VALUE, Valuation
from cclsp.logic.terms import DISTINCT, TermManager
from cclsp.solver.containers import NONE


@final
class Patch(Valuation):
    """Once it has been `fit` to a solver's model, it has that in the values of the old one."""

    def __init__(self, manager: TermManager, old: ValuationChecker, positions: list[int]) -> None:
        self.positions = positions
        self._manager = manager
        self._old = old
        self._shared = old.shared(positions)
        self._new = Valuation()
        self._images: dict[int, int] = {}
        self._fresh: i64 = 0

    def is_shared(self, term: int) -> bool:
        return term in self._shared

    def agreement(self) -> list[int]:
        """Formulas that make a model agree with the old one on the shared terms."""
        manager = self._manager
        formulas: list[int] = []
        firsts: dict[int, int] = {}  # by value
        for term, value in self._shared.items():
            if manager.is_formula(term):
                formulas.append(term if value == TRUE_VALUE else manager.negate(term))
            elif firsts.setdefault(value, term) != term:
                formulas.append(manager.equal(firsts[value], term))
        if len(firsts) > 1:
            formulas.append(manager.make(DISTINCT, list(firsts.values())))
        return formulas

    def fit(self, new: Valuation) -> bool:
        """Whether it agrees. A value that no shared term has becomes one that nothing had."""
        self._new, self._fresh = new, (self._old.checks + 1) << 32
        images = self._images = {0: 0, 1: 1}
        for term, value in self._shared.items():
            own: int = new.value(term)
            if own != NONE and images.setdefault(own, value) != value:
                return False
        return len(set(images.values())) == len(images)

    def value(self, term: i64) -> i64:
        own: int = self._new.value(term)
        return self._images.get(own, self._fresh + own)
