# Compiled by mypyc.
"""The operators of Int and Real, in terms of the few signs that the solver knows."""

from typing import Final, final

from cclsp.logic import numbers
from cclsp.logic.numbers import Number, number_of, numeral, operation
from cclsp.logic.symbols import BOOL, INT, NUMERAL, REAL
from cclsp.logic.terms import ITE, TermManager
from cclsp.smtlib.parsing.script_errors import LONGEST_NUMBER, OutOfReach, excerpt

_MOST_BITS: Final = 10 * LONGEST_NUMBER  # of a quotient that is taken for a numeral

ALIKE: Final = -1  # Real if any argument is, and otherwise Int
MANY: Final = -1

# For each operator: the fewest and most arguments, their sort, and that of the result.
OPERATORS: Final = {
    "+": (1, MANY, ALIKE, ALIKE),
    "-": (1, MANY, ALIKE, ALIKE),
    "*": (1, MANY, ALIKE, ALIKE),
    "/": (2, MANY, REAL, REAL),
    "div": (2, MANY, INT, INT),
    "mod": (2, 2, INT, INT),
    "abs": (1, 1, ALIKE, ALIKE),
    "to_real": (1, 1, INT, REAL),
    "to_int": (1, 1, REAL, INT),
    "is_int": (1, 1, REAL, BOOL),
    "<": (2, MANY, ALIKE, BOOL),
    "<=": (2, MANY, ALIKE, BOOL),
    ">": (2, MANY, ALIKE, BOOL),
    ">=": (2, MANY, ALIKE, BOOL),
}


def is_number(spelling: str) -> bool:
    """Whether this is a numeral or a decimal, with the minus sign that Z3 allows."""
    digits = spelling.removeprefix("-")
    return digits.isascii() and digits[:1].isdigit() and digits.replace(".", "", 1).isdigit()


def written_number(number: Number, sort: int) -> str:
    text = numbers.spelling(abs(number.numerator)) + ("" if sort == INT else ".0")
    if number.denominator > 1:
        text = f"(/ {text} {numbers.spelling(number.denominator)}.0)"
    return f"(- {text})" if number < 0 else text


@final
class Arithmetic:
    def __init__(self, manager: TermManager) -> None:
        # That of a numeral with no point. Real, in a logic that has no Int.
        self.whole_sort = INT
        self._manager = manager
        self._numerals: dict[tuple[str, int], int] = {}

    def read(self, spelling: str, offset: int) -> int:
        if len(spelling) > LONGEST_NUMBER:
            limit = f"has more than {LONGEST_NUMBER:,} digits, the limit"
            raise OutOfReach(f"{excerpt(spelling)} {limit}", offset)
        sort = REAL if "." in spelling else self.whole_sort
        if (spelling, sort) not in self._numerals:
            self._numerals[spelling, sort] = numeral(self._manager, numbers.read(spelling), sort)
        return self._numerals[spelling, sort]

    def apply(self, operator: str, arguments: list[int]) -> int:
        """The operator on one or two arguments of the right sorts."""
        manager, first = self._manager, arguments[0]
        if all(manager.role(each) == NUMERAL for each in arguments):
            # Negative numbers and fractions have no other spelling.
            number, last = number_of(manager, first), number_of(manager, arguments[-1])
            if operator == "-" and len(arguments) == 1:
                return numeral(manager, -number, manager.sort(first))
            if operator == "to_real":
                return numeral(manager, number, REAL)
            if (
                operator == "/"
                and last != 0
                and numbers.bits(number) + numbers.bits(last) < _MOST_BITS
            ):
                return numeral(manager, numbers.ratio(number, last), REAL)
        if operator in (">", ">="):
            return operation(manager, operator.replace(">", "<"), arguments[::-1])
        if operator == "abs":
            is_negative = operation(manager, "<", [first, numeral(manager, 0, manager.sort(first))])
            return manager.make(ITE, [is_negative, operation(manager, "-", arguments), first])
        if operator == "is_int":
            floor = operation(manager, "to_int", arguments)
            return manager.equal(operation(manager, "to_real", [floor]), first)
        return operation(manager, {"div": "/", "mod": "%"}.get(operator, operator), arguments)
