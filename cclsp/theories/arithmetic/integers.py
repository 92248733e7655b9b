# Compiled by mypyc.
"""Branch and bound: what to do when the simplex gives an integer a fractional value.

The search splits on `form <= floor(value)`, for some form with whole coefficients. A split needs no
proof, so all that is special to the integers lies in the choice of that form (Dillig, Dillig and
Aiken, 2009). A change of variables, as for Hermite's normal form, makes each equation in turn fix
one new variable:

- If that one is fractional, both cases are infeasible. This is the GCD test, for many equations.
- With the bounds that are just met taken as equations too, the split cuts their vertex off.
- If no fixed one is fractional, the free ones span the equations' whole solutions.

Splits can drift for ever along the edge of a wide region. So now and then it looks for a point so
far inside that rounding the free variables breaks no bound (Bromberger and Weidenbach, 2016).
Along a thin one, such as a remainder makes, it halves the few values that a bounded form may have.
"""

import math
from typing import Final, final

from cclsp.logic.budget import Budget
from cclsp.logic.numbers import Number, ratio
from cclsp.theories.arithmetic.polynomials import Form
from cclsp.theories.arithmetic.simplex import Simplex
from cclsp.theories.arithmetic.tableau import NO_LITERAL, Bound, Variable

# A form that needs more bits than the problem's own coefficients, by this many, slows every pivot.
_MOST_EXTRA_BITS: Final = 12
_MOST_EQUATIONS: Final = 200
_TURNS_BETWEEN_ROUNDINGS: Final = 8
_NARROW: Final = 64
_TINY: Final = 1 << 61  # Divided by this, δ moves no value past a whole number.

_Row = dict[int, int]


def fractional_form(simplex: Simplex, turn: int, budget: Budget) -> tuple[Form, Number] | None:
    """A form to split on, and its value. The methods take turns.

    None if all integers are whole, or if the budget has ended and left the simplex infeasible.
    """
    if turn % _TURNS_BETWEEN_ROUNDINGS == 2 and _fractional(simplex):
        _try_rounding(simplex, budget)
    if not simplex.is_feasible() or not (fractional := _fractional(simplex)):
        return None
    form = fractional[turn // 3 % len(fractional)]
    if turn % _TURNS_BETWEEN_ROUNDINGS == 7 and (narrow := _narrowest(simplex, form[0][0])):
        return narrow
    delta = ratio(simplex.small_delta(), _TINY)
    if turn % 3 != 2:
        equations = _equations_near(simplex, form[0][0], turn % 3 == 1)
        basis = _Basis(simplex, equations, [], budget)
        most_bits = _MOST_EXTRA_BITS + _bits([dict(each) for each in equations])
        for row in [*basis.fixed, *sorted(basis.free.values(), key=len)]:
            value = _value(simplex, row, delta)
            if value.denominator != 1:
                if _bits([row]) <= most_bits or turn % 3 == 0:
                    return tuple(sorted(row.items())), value
                break
    return form, _value(simplex, dict(form), delta)


def _fractional(simplex: Simplex) -> list[Form]:
    return [
        form
        for form, variable in simplex.variables.items()
        if variable.is_integer and len(form) == 1
        if variable.real % (variable.denominator * simplex.unit) != 0 or variable.delta != 0
    ]


def _bits(rows: list[_Row]) -> int:
    return max([0, *[each.bit_length() for row in rows for each in row.values()]])


def _value(simplex: Simplex, row: _Row, delta: Number) -> Number:
    value: Number = 0
    for unknown, coefficient in row.items():
        value += coefficient * simplex.value(simplex.unknown(unknown, True), delta)
    return value


def _tight_bounds(variable: Variable) -> int:
    return int(variable.is_at(variable.lower)) + int(variable.is_at(variable.upper))


def _equations_near(simplex: Simplex, unknown: int, takes_bounds: bool) -> list[Form]:
    """The forms linked to an unknown that are fixed, and then those that are at a bound."""
    users: dict[int, list[Form]] = {}
    for form, variable in simplex.variables.items():
        if _tight_bounds(variable) >= 2 - int(takes_bounds):
            for each, _ in form:
                users.setdefault(each, []).append(form)
    ranks: dict[Form, int] = {}
    reached = [unknown]
    for each in reached:  # which grows meanwhile
        for form in users.pop(each, []):
            if form not in ranks and len(ranks) < _MOST_EQUATIONS:
                ranks[form] = -_tight_bounds(simplex.variables[form])
                reached += [other for other, _ in form]
    return sorted(ranks, key=ranks.__getitem__)


def _narrowest(simplex: Simplex, unknown: int) -> tuple[Form, Number] | None:
    """The form with the fewest values, but not one, in the equations near, and their middle."""
    near = {each for form in _equations_near(simplex, unknown, False) for each, _ in form}
    best, width = None, _NARROW * simplex.unit
    for form, variable in simplex.variables.items():
        lower, upper = variable.lower, variable.upper
        if variable.is_integer and lower is not None and upper is not None:
            own = upper.real - lower.real
            if 0 < own <= width and any(each in near for each, _ in form):
                middle = (lower.real + upper.real) // (2 * simplex.unit)
                best, width = (form, ratio(2 * middle + 1, 2)), own
    return best


def _try_rounding(simplex: Simplex, budget: Budget) -> None:
    """Leave the simplex at a whole solution, if there is room for a unit cube within the bounds."""
    variables = simplex.variables
    equations = [form for form, variable in variables.items() if _tight_bounds(variable) == 2]
    if len(equations) > _MOST_EQUATIONS or not all(each.is_integer for each in variables.values()):
        return
    rows = [dict(form) for form in variables]
    basis = _Basis(simplex, equations, rows, budget)
    if budget.expired() or any(_value(simplex, row, 0).denominator != 1 for row in basis.fixed):
        return
    size, has_room = len(simplex.trail), True
    for variable, row in zip(variables.values(), rows, strict=True):
        margin = sum([abs(each) for each in row.values()]) // 2 * simplex.unit
        for bound in (variable.lower, variable.upper):
            if bound is not None and has_room:
                real = bound.real - margin if bound.is_upper else bound.real + margin
                inner = Bound(variable, bound.is_upper, real, 0, NO_LITERAL, 0)
                has_room = simplex.tighten(inner) is None
    has_room = has_room and simplex.check(budget) is None and simplex.is_feasible()
    simplex.retract_to(size)
    if has_room:
        values = {key: _value(simplex, row, 0) for key, row in basis.free.items()}
        shifts: dict[int, Number] = {key: (2 * x + 1) // 2 - x for key, x in values.items()}
        for variable, row in zip(variables.values(), rows, strict=True):
            if not variable.is_basic:
                shift = math.floor(sum([shifts[key] * row[key] for key in row]))
                simplex.tableau.move(variable, variable.real + shift * simplex.unit, 0)
    simplex.check(budget)


@final
class _Basis:
    """New variables, each a sum of integer unknowns, that are all whole just if those are.

    The equations fix some, and leave the others `free`: each is kept under the unknown that it
    started as. The `others` are rewritten as sums of those.
    """

    def __init__(
        self, simplex: Simplex, equations: list[Form], others: list[_Row], budget: Budget
    ) -> None:
        rows = _without_reals(simplex, [dict(form) for form in equations])
        self.fixed: list[_Row] = []
        self.free = {unknown: {unknown: 1} for row in rows + others for unknown in row}
        while rows and not budget.expired():
            row, rest = rows[0], rows + others
            while len(row) > 1:
                self._reduce(row, rest)
                budget.spend(len(row) + len(rest) // 16)
            for unknown in list(row):
                self.fixed.append(self.free.pop(unknown))
                for each in rest:
                    each.pop(unknown, None)
            del rows[0]

    def _reduce(self, row: _Row, rows: list[_Row]) -> None:
        """One step of Euclid's algorithm: take the row's other coefficients modulo its least."""
        _, least = min([(abs(coefficient), each) for each, coefficient in row.items()])
        divisor = row[least]
        quotients = {
            each: (2 * coefficient + divisor) // (2 * divisor)
            for each, coefficient in row.items()
            if each != least
        }
        for each, quotient in quotients.items():
            _add(self.free[least], quotient, self.free[each])
        for other in rows:
            if least in other:
                _add(other, -other[least], quotients)


def _without_reals(simplex: Simplex, rows: list[_Row]) -> list[_Row]:
    """What the equations say of integers alone: each real uses one up, to leave the others."""
    kept: list[_Row] = []
    for at, row in enumerate(rows):
        reals = [each for each in row if not simplex.unknown(each, True).is_integer]
        for other in rows[at + 1 :] if reals else []:
            if (factor := other.get(reals[0], 0)) != 0:
                _add(other, row[reals[0]] - 1, other.copy())
                _add(other, -factor, row)
                common = math.gcd(*other.values())
                other.update({each: coefficient // common for each, coefficient in other.items()})
        kept += [] if reals else [row]
    return kept


def _add(target: _Row, factor: int, added: _Row) -> None:
    for key, coefficient in added.items():
        target[key] = target.get(key, 0) + factor * coefficient
        if target[key] == 0:
            del target[key]
