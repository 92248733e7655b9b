# Compiled by mypyc.
"""The simplex tableau: each basic variable as a sum of nonbasic ones, and the values of all.

Everything is a whole number, so no fraction is ever reduced. A row has one denominator, and the
values of nonbasic variables are in units so small that every bound is whole. A value has a second
part, in units of an infinitesimal δ, which makes `x < 3` the bound `x <= 3 - δ`.

Compiled, an `int` lies in a machine word until it outgrows that, so nothing can wrap round.
"""

import math
from typing import Final, final

from mypy_extensions import i64

_SMALL: Final = 1 << 30
NO_LITERAL: Final = -1


def times(one: int, other: int) -> int:
    """`one * other`. Compiled code would put negative factors on the heap first."""
    if -_SMALL < one < _SMALL and -_SMALL < other < _SMALL:
        return int(i64(one) * i64(other))
    return one * other


def gcd(one: int, other: int) -> int:
    if not (-_SMALL < one < _SMALL and -_SMALL < other < _SMALL):
        return math.gcd(one, other)
    larger, smaller = i64(one), i64(other)
    while smaller != 0:
        remainder = larger % smaller
        larger = smaller
        smaller = remainder
    return int(larger if larger >= 0 else -larger)


@final
class Bound:
    """A bound on a variable, which is in force while its literal is true.

    `sign` is -1 if the literal is an equation that gives the bound when read from right to left.
    """

    def __init__(
        self, variable: "Variable", is_upper: bool, real: int, delta: int, literal: i64, sign: int
    ) -> None:
        self.variable = variable
        self.is_upper = is_upper
        self.real = real
        self.delta = delta
        self.literal = literal
        self.sign = sign
        self.negation: Bound | None = None  # if the literal is a comparison
        self.replaced: Bound | None = None  # by it, while it is in force

    def is_below(self, other: "Bound") -> bool:
        return self.real < other.real or (self.real == other.real and self.delta < other.delta)


@final
class Variable:
    """Its value is `(real + delta * δ) / denominator`, and if it is basic, its row's sum too."""

    def __init__(self, index: i64, is_integer: bool) -> None:
        self.index = index
        self.is_integer = is_integer
        self.real: int = 0
        self.delta: int = 0
        self.denominator: int = 1
        self.is_basic = False
        self.row: list[Entry] = []
        self.column: list[Entry] = []
        self.lower: Bound | None = None
        self.upper: Bound | None = None
        self.atoms: list[Bound] = []  # the upper bound that each comparison gives, ascending
        self.is_suspect = False
        self.visit: i64 = 0  # the latest walk that came here
        self.addend: int = 0  # its coefficient in the row that is being added to others

    def compare(self, bound: Bound) -> i64:
        """-1, 0 or 1, as its value is below the bound, at it or above it."""
        own, limit = self.real, times(bound.real, self.denominator)
        if own == limit:
            own, limit = self.delta, times(bound.delta, self.denominator)
        if own < limit:
            return -1
        return i64(1) if own > limit else i64(0)

    def violated(self) -> Bound | None:
        if self.lower is not None and self.compare(self.lower) < 0:
            return self.lower
        if self.upper is not None and self.compare(self.upper) > 0:
            return self.upper
        return None

    def limit(self, is_upper: bool) -> Bound | None:
        return self.upper if is_upper else self.lower

    def is_at(self, bound: Bound | None) -> bool:
        return bound is not None and self.compare(bound) == 0


@final
class Entry:
    """A nonbasic variable's coefficient in the row of a basic one."""

    def __init__(self, basic: Variable, variable: Variable, coefficient: int) -> None:
        self.basic = basic
        self.variable = variable
        self.coefficient = coefficient
        self.place: i64 = len(variable.column)


def _enter(basic: Variable, variable: Variable, coefficient: int) -> None:
    entry = Entry(basic, variable, coefficient)
    basic.row.append(entry)
    variable.column.append(entry)


def _leave_column(entry: Entry) -> None:
    column = entry.variable.column
    last = column.pop()
    if last is not entry:
        last.place = entry.place
        column[entry.place] = last


@final
class Tableau:
    def __init__(self) -> None:
        self.variables: list[Variable] = []
        self.suspects: list[Variable] = []  # They include every basic one that is out of bounds.
        self.steps: i64 = 0
        self.visits: i64 = 0

    def add_variable(self, is_integer: bool) -> Variable:
        self.variables.append(Variable(len(self.variables), is_integer))
        return self.variables[-1]

    def add_slack(self, parts: list[tuple[Variable, int]]) -> Variable:
        """A new basic variable that equals a weighted sum of others."""
        slack = self.add_variable(all(variable.is_integer for variable, _ in parts))
        slack.is_basic = True
        for variable, coefficient in parts:
            _enter(slack, variable, coefficient)
        for entry in slack.row.copy():
            if not entry.variable.is_basic:
                slack.real += entry.coefficient * entry.variable.real
                slack.delta += entry.coefficient * entry.variable.delta
        for variable, _ in parts:
            if variable.is_basic:
                self._substitute(variable, 0, 0)
        return slack

    def remove_newest(self) -> None:
        variable = self.variables.pop()
        if variable.column:
            entry = variable.column[0]
            bound = entry.basic.lower or entry.basic.upper
            self.pivot(
                entry, 0 if bound is None else bound.real, 0 if bound is None else bound.delta
            )
        for entry in variable.row:
            _leave_column(entry)
        variable.row, variable.is_basic = [], False

    def suspect(self, variable: Variable) -> None:
        if not variable.is_suspect:
            variable.is_suspect = True
            self.suspects.append(variable)

    def move(self, variable: Variable, real: int, delta: int) -> None:
        """Give a nonbasic variable a value, and have the basic ones follow."""
        real_change, delta_change = real - variable.real, delta - variable.delta
        variable.real, variable.delta = real, delta
        self.steps += len(variable.column)
        for entry in variable.column:
            basic = entry.basic
            basic.real += times(entry.coefficient, real_change)
            basic.delta += times(entry.coefficient, delta_change)
            self.suspect(basic)

    def pivot(self, entry: Entry, real: int, delta: int) -> None:
        """Solve an entry's row for its variable. The row's basic variable gets the value given."""
        leaving, entering = entry.basic, entry.variable
        old_real, old_delta = entering.real, entering.delta
        sign = 1 if entry.coefficient > 0 else -1
        _leave_column(entry)
        entering.is_basic, entering.denominator = True, times(sign, entry.coefficient)
        for each in leaving.row:
            if each is not entry:
                each.basic, each.coefficient = entering, times(-sign, each.coefficient)
                entering.row.append(each)
        _enter(entering, leaving, times(sign, leaving.denominator))
        leaving.is_basic, leaving.denominator, leaving.row = False, 1, []
        leaving.real, leaving.delta = real, delta
        entering.real = entering.delta = 0
        for each in entering.row:
            entering.real += times(each.coefficient, each.variable.real)
            entering.delta += times(each.coefficient, each.variable.delta)
        self.suspect(entering)
        self._substitute(entering, old_real, old_delta)

    def _substitute(self, variable: Variable, real: int, delta: int) -> None:
        """Put a basic variable's row in its place in other rows, where it had the value given."""
        for entry in variable.row:
            entry.variable.addend = entry.coefficient
        for entry in variable.column:
            basic = entry.basic
            common = gcd(entry.coefficient, variable.denominator)
            scale, weight = variable.denominator // common, entry.coefficient // common
            basic.real = times(scale, basic.real - times(entry.coefficient, real))
            basic.real += times(weight, variable.real)
            basic.delta = times(scale, basic.delta - times(entry.coefficient, delta))
            basic.delta += times(weight, variable.delta)
            basic.denominator = times(scale, basic.denominator)
            self._add_row(entry, scale, weight)
            _reduce(basic)
            self.suspect(basic)
        variable.column = []
        for entry in variable.row:
            entry.variable.addend = 0

    def _add_row(self, replaced: Entry, scale: int, weight: int) -> None:
        """Scale an entry's row, and for the entry put a multiple of its variable's row."""
        basic, added = replaced.basic, replaced.variable.row
        row = basic.row
        self.steps += len(row) + len(added)
        self.visits += 1
        at: i64 = len(row) - 1
        while at >= 0:
            entry = row[at]
            variable = entry.variable
            if scale != 1:
                entry.coefficient = times(scale, entry.coefficient)
            if variable.addend != 0:
                variable.visit = self.visits
                entry.coefficient += times(weight, variable.addend)
            if entry.coefficient == 0 or entry is replaced:
                if entry is not replaced:
                    _leave_column(entry)
                row[at] = row[len(row) - 1]
                row.pop()
            at -= 1
        for entry in added:
            if entry.variable.visit != self.visits:
                _enter(basic, entry.variable, times(weight, entry.coefficient))


def _reduce(basic: Variable) -> None:
    """Divide a row by the greatest common divisor of its numbers."""
    common = basic.denominator
    for entry in basic.row:
        if common == 1:
            return
        common = gcd(entry.coefficient, common)
    for entry in basic.row:
        entry.coefficient //= common
    basic.denominator //= common
    basic.real //= common
    basic.delta //= common
