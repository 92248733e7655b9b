# Compiled by mypyc.
"""Bound propagation: the comparisons that follow from one bound, or from the bounds in one row.

Only speed depends on it. Each literal that it implies comes with the conflict that its negation
would meet.
"""

from typing import Final, final

from mypy_extensions import i64

from cclsp.logic.literals import atom_of
from cclsp.theories.arithmetic.simplex import Conflict, row_conflict
from cclsp.theories.arithmetic.tableau import Bound, Tableau, Variable, times
from cclsp.theories.theory_solver import Context

# Longer rows and columns seldom imply anything, and then for reasons too long to learn from.
_LONGEST_ROW: Final = 20
_LONGEST_COLUMN: Final = 200


def add_atom(upper: Bound) -> None:
    """Have a comparison implied from now on, given the upper bound that one of its literals is."""
    atoms = upper.variable.atoms
    atoms.insert(_count_below(atoms, 1, upper.real, upper.delta), upper)


def _count_below(atoms: list[Bound], factor: int, real: int, delta: int) -> i64:
    """How many of the atoms, times a positive factor, are below a value."""
    low: i64 = 0
    high: i64 = len(atoms)
    while low < high:
        middle = (low + high) >> 1
        own = times(factor, atoms[middle].real)
        if own < real or (own == real and times(factor, atoms[middle].delta) < delta):
            low = middle + 1
        else:
            high = middle
    return low


@final
class Propagator:
    def __init__(self, context: Context, tableau: Tableau) -> None:
        self._context = context
        self._tableau = tableau
        self._reasons: dict[int, Conflict] = {}  # by implied literal

    def reason(self, literal: int) -> Conflict:
        return self._reasons[literal]

    def follow(self, trail: list[Bound], start: i64) -> None:
        """Imply what follows from the bounds that are new on the trail."""
        tableau = self._tableau
        tableau.visits += 1
        for at in range(start, len(trail)):
            bound = trail[at]
            variable = bound.variable
            if bound is variable.limit(bound.is_upper):
                self._imply_weaker(bound)
                if variable.is_basic:
                    self._visit_row(variable)
                elif len(variable.column) <= _LONGEST_COLUMN:
                    for entry in variable.column:
                        self._visit_row(entry.basic)

    def _imply_weaker(self, bound: Bound) -> None:
        atoms = bound.variable.atoms
        at = _count_below(atoms, 1, bound.real, bound.delta)
        if not bound.is_upper:
            at -= 1
        while 0 <= at < len(atoms):
            denied = _denied(atoms[at], bound.is_upper)
            if self._is_open(denied):
                self._refute(denied, Conflict([denied, bound], [1, 1]))
            elif self._is_settled(denied, bound.replaced):
                return
            at += i64(1) if bound.is_upper else i64(-1)

    def _is_settled(self, denied: Bound, earlier: Bound | None) -> bool:
        """Whether an earlier bound ruled this one out, and so all beyond it."""
        if earlier is None:
            return False
        return earlier.is_below(denied) if earlier.is_upper else denied.is_below(earlier)

    def _visit_row(self, basic: Variable) -> None:
        if basic.visit != self._tableau.visits and len(basic.row) <= _LONGEST_ROW:
            basic.visit = self._tableau.visits
            self._tableau.steps += len(basic.row)
            self._follow_row(basic, True)
            self._follow_row(basic, False)

    def _follow_row(self, basic: Variable, is_maximal: bool) -> None:
        """A row less its basic variable is 0, so each part makes up for the others' extremes."""
        row = basic.row
        real, delta = 0, 0
        unbounded: i64 = -2  # the place of the one part that has no extreme. -1 is the basic one.
        for at in range(i64(-1), i64(len(row))):
            coefficient = -basic.denominator if at < 0 else row[at].coefficient
            bound = (basic if at < 0 else row[at].variable).limit((coefficient > 0) == is_maximal)
            if bound is not None:
                real += times(coefficient, bound.real)
                delta += times(coefficient, bound.delta)
            elif unbounded == -2:
                unbounded = at
            else:
                return
        for at in range(i64(-1), i64(len(row))):
            variable = basic if at < 0 else row[at].variable
            if (unbounded == -2 or unbounded == at) and variable.atoms:
                coefficient = -basic.denominator if at < 0 else row[at].coefficient
                own = variable.limit((coefficient > 0) == is_maximal)
                rest_real = real if own is None else real - times(coefficient, own.real)
                rest_delta = delta if own is None else delta - times(coefficient, own.delta)
                is_upper = (coefficient > 0) != is_maximal
                if coefficient > 0:
                    rest_real, rest_delta = -rest_real, -rest_delta
                denied = _nearest_denied(
                    variable, is_upper, abs(coefficient), rest_real, rest_delta
                )
                if denied is not None and self._is_open(denied):
                    self._refute(denied, row_conflict(basic, is_maximal, denied))

    def _is_open(self, bound: Bound) -> bool:
        return self._context.is_open(atom_of(bound.literal))

    def _refute(self, denied: Bound, conflict: Conflict) -> None:
        assert denied.negation is not None
        self._reasons[denied.negation.literal] = conflict
        self._context.imply(denied.negation.literal)


def _denied(atom: Bound, by_upper: bool) -> Bound:
    """The side of a comparison that an upper bound can rule out, or a lower one."""
    assert atom.negation is not None
    return atom.negation if by_upper else atom


def _nearest_denied(
    variable: Variable, is_upper: bool, factor: int, real: int, delta: int
) -> Bound | None:
    """The nearest side of a comparison that a limit on a multiple of the variable rules out."""
    atoms = variable.atoms
    at = _count_below(atoms, factor, real, delta)
    if not is_upper:
        return atoms[at - 1] if at > 0 else None
    if at > 0 and variable.is_integer and times(factor, _denied(atoms[at - 1], True).real) > real:
        at -= 1
    return _denied(atoms[at], True) if at < len(atoms) else None
