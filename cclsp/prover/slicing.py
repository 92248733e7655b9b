# Compiled by mypyc.
"""Slices: the premises that are likeliest to bear on a question, as they share its rarest symbols.

This is only a guess. A refutation of a slice is one of the whole, and a model of a slice counts
only once the checker has fitted it into a model of the rest.
"""

from heapq import heappop, heappush
from typing import final

from cclsp.checker.premises import Premises
from cclsp.logic.quantifiers import all_terms
from cclsp.logic.symbols import ARITHMETIC, BOUND, FIRST_THEORY, OPERATOR, QUANTIFIER
from cclsp.logic.terms import TermManager
from cclsp.prover.certifying import Certifier
from cclsp.prover.patches import Patch
from cclsp.solver.engine import Answer, Solver


@final
class Slice:
    """Some of the assumptions, which it adds to a solver. Its answers are true of them all."""

    def __init__(
        self, solver: Solver, assumed: list[int], certifier: Certifier, patch: Patch | None
    ) -> None:
        self.solver = solver
        self.assumed = assumed
        self.patch = patch
        self._certifier = certifier
        for formula in assumed:
            solver.add(formula)

    def check(self, assuming: list[int]) -> Answer:
        solver, patch = self.solver, self.patch
        answer = solver.check(assuming)
        if answer is not Answer.SAT:
            return answer
        if patch is None:
            return Answer.UNKNOWN
        fits = patch.fit(solver.valuation()) or (
            solver.check(patch.agreement() + assuming) is Answer.SAT
            and patch.fit(solver.valuation())
        )
        is_model = fits and self._certifier.confirm_change(patch, solver.budget)
        return Answer.SAT if is_model else Answer.UNKNOWN


@final
class Slicer:
    """An index of the symbols in some premises, which it follows as they come and go."""

    def __init__(self, manager: TermManager, premises: Premises) -> None:
        self._manager = manager
        self._premises = premises
        self._serials: list[int] = []  # by position among the premises, as the next is
        self._symbols: list[list[int]] = []
        self._users: dict[int, list[int]] = {}  # by symbol

    def nearest(self, first: int, count: int) -> list[int]:
        """The positions from `first` on, and `count` more, or as many as are connected to them.

        Going through a symbol costs as much as it has users, and the cheapest paths come first.
        """
        self._catch_up()
        found = dict.fromkeys(range(first, len(self._serials)))
        most = len(found) + count
        waiting: list[tuple[int, int]] = []
        met: set[int] = set()
        for position in found:
            self._meet(position, 0, met, waiting)
        while waiting and len(found) < most:
            cost, symbol = heappop(waiting)
            for position in self._users[symbol]:
                if len(found) == most:
                    break
                if position not in found:
                    found[position] = None
                    self._meet(position, cost, met, waiting)
        return sorted(found)

    def _meet(
        self, position: int, cost: int, met: set[int], waiting: list[tuple[int, int]]
    ) -> None:
        for symbol in self._symbols[position]:
            if symbol not in met:
                met.add(symbol)
                heappush(waiting, (cost + len(self._users[symbol]), symbol))

    def _catch_up(self) -> None:
        premises = self._premises
        while self._serials and not premises.is_in_force(self._serials[-1]):
            self._serials.pop()
            for symbol in self._symbols.pop():
                self._users[symbol].pop()
        for position in range(len(self._serials), int(premises.count())):
            self._serials.append(premises.serials.get(position))
            self._symbols.append(symbols_in(self._manager, premises.formulas.get(position)))
            for symbol in self._symbols[-1]:
                self._users.setdefault(symbol, []).append(position)


def symbols_in(manager: TermManager, formula: int) -> list[int]:
    """A theory's axioms tie its symbols together, so they count as one: minus their role."""
    found: dict[int, None] = {}
    for term in all_terms(manager, [formula]):
        role = manager.role(term)
        if manager.head(term) >= 0 and role not in (BOUND, QUANTIFIER):
            role = ARITHMETIC if role == OPERATOR else role
            found[-role if role >= FIRST_THEORY else manager.head(term)] = None
    return list(found)
