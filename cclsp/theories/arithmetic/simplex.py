# Compiled by mypyc.
"""Dutertre and de Moura's simplex (2006): can all the bounds that are in force be met?

Every comparison is a bound on one variable, which stands for a form such as `x - 2 * y`. Nonbasic
variables always keep within their bounds. Taking a bound back only widens those, so backtracking
need not touch the tableau.
"""

import math
from typing import Final, final

from mypy_extensions import i64

from cclsp.logic.budget import Budget
from cclsp.logic.numbers import Number, ratio
from cclsp.theories.arithmetic.polynomials import Form
from cclsp.theories.arithmetic.tableau import NO_LITERAL, Bound, Entry, Tableau, Variable

_PIVOTS_BEFORE_BLAND: Final = 200  # His rule cannot cycle, but it fills the rows.
_ENTRIES_A_STEP: Final = 16
_ENTRIES_BETWEEN_CHECKPOINTS: Final = 100_000


@final
class Conflict:
    """Bounds that cannot all be met: their sum, with these weights, is false (Farkas's lemma)."""

    def __init__(self, bounds: list[Bound], weights: list[int]) -> None:
        self.bounds = bounds
        self.weights = weights


@final
class Simplex:
    def __init__(self) -> None:
        tableau = Tableau()
        zero = tableau.add_variable(True)
        zero.lower = Bound(zero, False, 0, 0, NO_LITERAL, 0)
        zero.upper = Bound(zero, True, 0, 0, NO_LITERAL, 0)
        self.tableau = tableau
        self.variables: dict[Form, Variable] = {(): zero}  # in the tableau's order
        self.bounds: list[Bound] = []  # in force or not
        self.trail: list[Bound] = []  # those in force, oldest first
        self.unit: int = 1  # Values and bounds are multiples of 1 / unit.

    # The problem

    def unknown(self, term: int, is_integer: bool) -> Variable:
        form: Form = ((term, 1),)
        if form not in self.variables:
            self.variables[form] = self.tableau.add_variable(is_integer)
        return self.variables[form]

    def variable(self, form: Form) -> Variable:
        """The variable for a form, whose unknowns must have theirs."""
        if form not in self.variables:
            parts = [(self.unknown(term, False), coefficient) for term, coefficient in form]
            self.variables[form] = self.tableau.add_slack(parts)
        return self.variables[form]

    def bound(
        self,
        variable: Variable,
        is_upper: bool,
        limit: Number,
        is_strict: bool,
        literal: int,
        sign: int,
    ) -> Bound:
        """A bound that is not yet in force. On an integer it is rounded, so it is never strict."""
        inwards, delta = -1 if is_upper else 1, 0
        if variable.is_integer and limit.denominator > 1:
            limit = math.floor(limit) if is_upper else math.ceil(limit)
        elif variable.is_integer and is_strict:
            limit += inwards
        elif is_strict:
            delta = inwards
        if self.unit % limit.denominator != 0:
            self._refine_unit(limit.denominator // math.gcd(self.unit, limit.denominator))
        real = limit.numerator * (self.unit // limit.denominator)
        self.bounds.append(Bound(variable, is_upper, real, delta, literal, sign))
        return self.bounds[-1]

    def _refine_unit(self, factor: int) -> None:
        self.unit *= factor
        self.tableau.steps += len(self.bounds) + len(self.variables)
        for bound in self.bounds:
            bound.real *= factor
        for variable in self.tableau.variables:
            variable.real *= factor

    def forget(self, variables: int, bounds: int) -> None:
        """Keep only so many of each. No bound that goes may be in force."""
        while len(self.bounds) > bounds:
            bound = self.bounds.pop()
            if bound.is_upper and bound.negation is not None:
                bound.variable.atoms.remove(bound)
        while len(self.variables) > variables:
            self.variables.popitem()
            self.tableau.remove_newest()

    # The search

    def tighten(self, bound: Bound) -> Conflict | None:
        """Put a bound in force, unless one that is as tight is."""
        variable, is_upper = bound.variable, bound.is_upper
        old, other = variable.limit(is_upper), variable.limit(not is_upper)
        if old is not None and not (bound.is_below(old) if is_upper else old.is_below(bound)):
            return None
        if other is not None and (bound.is_below(other) if is_upper else other.is_below(bound)):
            return Conflict([bound, other], [1, 1])
        bound.replaced = old
        self.trail.append(bound)
        _set_limit(variable, is_upper, bound)
        if variable.is_basic:
            self.tableau.suspect(variable)
        elif variable.violated() is not None:
            self.tableau.move(variable, bound.real, bound.delta)
        return None

    def retract_to(self, size: i64) -> None:
        while len(self.trail) > size:
            bound = self.trail.pop()
            _set_limit(bound.variable, bound.is_upper, bound.replaced)

    def check(self, budget: Budget) -> Conflict | None:
        """Pivot until every bound is met. If the budget ends first, `is_feasible` is false."""
        pivots: i64 = 0
        while self._pay(budget) and (bound := self._first_violated()) is not None:
            entry = _entering(bound, pivots > _PIVOTS_BEFORE_BLAND)
            if entry is None:
                return row_conflict(bound.variable, not bound.is_upper, bound)
            self.tableau.pivot(entry, bound.real, bound.delta)
            pivots += 1
        return None

    def _pay(self, budget: Budget) -> bool:
        """Spend the steps that have been taken, now and then. False once the budget has ended."""
        if self.tableau.steps > _ENTRIES_BETWEEN_CHECKPOINTS:
            budget.spend(self.tableau.steps // _ENTRIES_A_STEP)
            self.tableau.steps = 0
            if budget.expired():
                self.tableau.steps = _ENTRIES_BETWEEN_CHECKPOINTS + 1
                return False
        return True

    def is_feasible(self) -> bool:
        return self._first_violated() is None

    def _first_violated(self) -> Bound | None:
        """The bound that the oldest basic variable is out of. Drops the suspects that are not."""
        suspects = self.tableau.suspects
        first: Bound | None = None
        at: i64 = len(suspects) - 1
        self.tableau.steps += at
        while at >= 0:
            variable = suspects[at]
            bound = variable.violated() if variable.is_basic else None
            if bound is None:
                variable.is_suspect = False
                suspects[at] = suspects[len(suspects) - 1]
                suspects.pop()
            elif first is None or variable.index < first.variable.index:
                first = bound
            at -= 1
        return first

    # The solution

    def small_delta(self) -> Number:
        """A number for δ with which every bound is still met: a power of a half."""
        parts = 1
        for bound in self.trail:
            variable, outwards = bound.variable, 1 if bound.is_upper else -1
            room = outwards * (bound.real * variable.denominator - variable.real)
            excess = outwards * (variable.delta - bound.delta * variable.denominator)
            assert room > 0 or (room == 0 and excess <= 0)
            while excess * self.unit > room * parts:
                parts *= 2
        return ratio(1, parts)

    def value(self, variable: Variable, delta: Number) -> Number:
        real: Number = variable.real
        if variable.delta != 0:
            real += variable.delta * self.unit * delta
        return ratio(real, variable.denominator * self.unit)


def _set_limit(variable: Variable, is_upper: bool, bound: Bound | None) -> None:
    if is_upper:
        variable.upper = bound
    else:
        variable.lower = bound


def _entering(violated: Bound, is_bland: bool) -> Entry | None:
    """A variable of the row that can move so as to mend it: the one that is in fewest rows."""
    best: Entry | None = None
    best_rank: i64 = 0
    for entry in violated.variable.row:
        variable = entry.variable
        if not variable.is_at(variable.limit((entry.coefficient > 0) != violated.is_upper)):
            rank = variable.index
            if not is_bland:
                rank += i64(len(variable.column)) << 32
            if best is None or rank < best_rank:
                best, best_rank = entry, rank
    return best


def row_conflict(basic: Variable, is_maximal: bool, own: Bound) -> Conflict:
    """The bounds that keep a row's sum below its basic variable, or above: `own`, and others."""
    bounds: list[Bound] = []
    weights: list[int] = []
    for at in range(-1, len(basic.row)):
        variable = basic if at < 0 else basic.row[at].variable
        coefficient = -basic.denominator if at < 0 else basic.row[at].coefficient
        bound = own if variable is own.variable else variable.limit((coefficient > 0) == is_maximal)
        assert bound is not None
        bounds.append(bound)
        weights.append(abs(coefficient))
    return Conflict(bounds, weights)
