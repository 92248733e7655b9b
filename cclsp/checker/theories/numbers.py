# Compiled by mypyc.
"""The checker's own reading of arithmetic in models: the signs are worked out, and not looked up.

A quantifier cannot try every number. So a value may also be a *range*: it stands for every number
between two others at once. What is not the same for all of those is UNKNOWN.
"""

from itertools import pairwise
from typing import Final, NamedTuple, final

from cclsp.checker.rejection import require
from cclsp.logic import numbers
from cclsp.logic.evidence import FALSE_VALUE, TRUE_VALUE, Model
from cclsp.logic.numbers import Number
from cclsp.logic.symbols import ARITHMETIC, INT, REAL, VALUE
from cclsp.logic.terms import TermManager

UNKNOWN: Final = -1  # the value of what the model leaves open
FIRST_MADE: Final = 1 << 40  # The values that the checker makes are numbered from here.


class Range(NamedTuple):
    """Numbers from `low` to `high`, where None is no limit."""

    sort: int
    low: Number | None
    high: Number | None
    is_open: bool = False  # whether the ends are left out, as they are among the reals
    is_gap: bool = False  # whether the model is known to name none of them

    def number(self) -> Number | None:
        """The only one, if its ends are the same."""
        return self.low if self.low == self.high else None


@final
class Numbers:
    """The numbers of one model's values, and new values for those that it does not name."""

    def __init__(self, manager: TermManager, model: Model) -> None:
        meanings = [
            manager.symbols[symbol].name
            for symbol, table in model.tables.items()
            if manager.symbols[symbol].role == ARITHMETIC and table.get(()) == TRUE_VALUE
        ]
        require(len(meanings) == int(VALUE in model.numbers), "the signs lack a single meaning")
        self.ranges: dict[int, Range] = {}  # by value
        self._model = model
        self._whole = (INT, VALUE) if meanings == [numbers.INTEGERS] else (INT,)
        self._values: dict[Range, int] = {}
        for sort, named in model.numbers.items():
            require(sort in (VALUE, INT, REAL), "a sort of other things has numbers")
            for value, number in named.items():
                require(
                    number.denominator == 1 or sort not in self._whole, "an integer is not whole"
                )
                require(TRUE_VALUE < value < FIRST_MADE, "a number is no value")
                require(value not in self.ranges, "a value has two numbers")
                self.ranges[value] = Range(sort, number, number)
                self._values[self.ranges[value]] = value
        require(len(self._values) == len(self.ranges), "two values are the same number")

    def value(self, sort: int, number: Number) -> int:
        if number.denominator != 1 and sort in self._whole:
            return UNKNOWN
        return self._value(Range(sort, number, number))

    def _value(self, span: Range) -> int:
        if span.number() is not None:
            span = Range(span.sort, span.low, span.high)
        if span not in self._values:
            self._values[span] = FIRST_MADE + len(self.ranges)
            self.ranges[self._values[span]] = span
        return self._values[span]

    def gaps(self, sort: int) -> list[int]:
        """Values that cover the numbers of a sort that the model does not name."""
        step = int(sort in self._whole)
        ends: list[Number | None] = [None, *sorted(self._model.numbers[sort].values()), None]
        found: list[int] = []
        for below, above in pairwise(ends):
            low = None if below is None else below + step
            high = None if above is None else above - step
            if low is None or high is None or low <= high:
                found.append(self._value(Range(sort, low, high, step == 0, True)))
        return found

    def members(self, value: int, most: int) -> list[int]:
        """The integers in a range, if there are several but not more than `most`."""
        sort, low, high, is_open, _ = self.ranges.get(value, Range(0, None, None))
        if low is None or high is None or is_open or not 0 < high - low < most:
            return []
        return [self.value(sort, number) for number in range(int(low), int(high) + 1)]

    def apply(self, sign: str, sort: int, parts: list[int]) -> int | None:
        """The value, of this sort, of an operation. None if that is for a table to say."""
        if not all(part in self.ranges for part in parts):
            return UNKNOWN
        left, right = self.ranges[parts[0]], self.ranges[parts[-1]]
        if sign in numbers.COMPARISONS:
            if _is_before(left, right, sign == "<"):
                return TRUE_VALUE
            return FALSE_VALUE if _is_before(right, left, sign != "<") else UNKNOWN
        if sign in ("+", "-"):
            right = _scaled(right, -1 if sign == "-" else 1)
            left = left if len(parts) == 2 else Range(sort, 0, 0)
            low, high = _plus(left.low, right.low), _plus(left.high, right.high)
            return self._value(Range(sort, low, high, left.is_open or right.is_open))
        one, other = left.number(), right.number()
        if sign == "*":
            factor, span = (other, left) if one is None else (one, right)
            size = sum([numbers.bits(each or 0) for each in (one, other)])
            is_known = factor is not None and size <= numbers.MOST_PRODUCT_BITS
            return self._value(_scaled(span, factor or 0)) if is_known else UNKNOWN
        if one is None or other is None:
            return UNKNOWN
        if sign in ("to_real", "to_int"):
            return self.value(sort, one if sign == "to_real" else one // 1)
        if other == 0 or (sign == "%" and sort not in self._whole):
            return None
        rest = one % max(other, -other) if sort in self._whole else 0
        return self.value(sort, rest if sign == "%" else numbers.ratio(one - rest, other))

    def are_apart(self, one: int, other: int) -> bool:
        """Whether two ranges have no number in common."""
        left, right = self.ranges[one], self.ranges[other]
        return _is_before(left, right, True) or _is_before(right, left, True)


def _is_before(left: Range, right: Range, is_strict: bool) -> bool:
    if left.high is None or right.low is None:
        return False
    may_touch = left.is_open or right.is_open or not is_strict
    return left.high < right.low or (left.high == right.low and may_touch)


def _plus(one: Number | None, other: Number | None) -> Number | None:
    return None if one is None or other is None else one + other


def _scaled(span: Range, factor: Number) -> Range:
    if factor == 0:
        return Range(span.sort, 0, 0)
    low, high = [None if end is None else end * factor for end in (span.low, span.high)]
    if factor < 0:
        low, high = high, low
    return Range(span.sort, low, high, span.is_open)
