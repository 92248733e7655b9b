# Compiled by mypyc.
"""Int and Real, as infinite sorts whose numerals differ. Their operators are uninterpreted.

That is exact while no operator is used. With one, a refutation stands but a model may be false.
"""

import math
from typing import Final, final

from cclsp.logic.quantifiers import binder_of
from cclsp.logic.symbols import BOOL, NUMERAL
from cclsp.logic.terms import TermManager
from cclsp.smtlib.parsing.script_errors import LONGEST_NUMBER, OutOfReach, excerpt
from cclsp.smtlib.parsing.sorts import INT, REAL

# A fraction in lowest terms, whose denominator is positive.
Number = tuple[int, int]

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
    numerator, denominator = number
    text = str(abs(numerator)) if sort == INT else f"{abs(numerator)}.0"
    if denominator > 1:
        text = f"(/ {text} {denominator}.0)"
    return f"(- {text})" if numerator < 0 else text


@final
class Arithmetic:
    def __init__(self, manager: TermManager) -> None:
        # That of a numeral with no point. Real, in a logic that has no Int.
        self.whole_sort = INT
        # What each numeral's term stands for.
        self.numbers: dict[int, Number] = {}
        self._manager = manager
        self._numerals: dict[tuple[int, Number], int] = {}
        self._operators: dict[tuple[str, tuple[int, ...]], int] = {}
        self._symbols: set[int] = set()
        self._without_operator: set[int] = set()

    def read(self, spelling: str, offset: int) -> int:
        if len(spelling) > LONGEST_NUMBER:
            limit = f"has more than {LONGEST_NUMBER:,} digits, the limit"
            raise OutOfReach(f"{excerpt(spelling)} {limit}", offset)
        whole, point, places = spelling.partition(".")
        sort = REAL if point else self.whole_sort
        return self._numeral(sort, int(whole + places), int("1" + "0" * len(places)))

    def apply(self, operator: str, arguments: list[int]) -> int:
        """The operator on one or two arguments of the right sorts."""
        manager = self._manager
        # The order is total, so one relation serves for all four.
        if operator == ">" or operator == "<=":
            arguments = arguments[::-1]
        if operator in ("<", ">", "<=", ">="):
            less = self._application("<", arguments)
            return int(manager.negate(less)) if operator.endswith("=") else less
        # Negative numbers and fractions have no other spelling.
        numbers = [self.numbers[each] for each in arguments if each in self.numbers]
        if len(numbers) == len(arguments):
            numerator, denominator = numbers[0]
            if operator == "-" and len(numbers) == 1:
                return self._numeral(manager.sort(arguments[0]), -numerator, denominator)
            if operator == "to_real":
                return self._numeral(REAL, numerator, 1)
            if operator == "/" and denominator == numbers[1][1] == 1 and numbers[1][0] != 0:
                return self._numeral(REAL, numerator, numbers[1][0])
        return self._application(operator, arguments)

    def has_operators(self) -> bool:
        return len(self._symbols) > 0

    def uses_operator(self, root: int) -> bool:
        seen: set[int] = set()
        stack = [root]
        while stack:
            term = stack.pop()
            if self._manager.head(term) in self._symbols:
                return True
            if term not in seen and term not in self._without_operator:
                seen.add(term)
                stack += self._manager.arguments(term)
                if (binder := binder_of(self._manager, term)) is not None:
                    stack.append(binder.body)
        self._without_operator.update(seen)
        return False

    def _numeral(self, sort: int, numerator: int, denominator: int) -> int:
        common = math.gcd(numerator, denominator) * (1 if denominator > 0 else -1)
        number = (numerator // common, denominator // common)
        if (sort, number) not in self._numerals:
            symbol = self._manager.declare(written_number(number, sort), (), sort, NUMERAL)
            term = self._numerals[sort, number] = self._manager.apply(symbol, [])
            self.numbers[term] = number
        return self._numerals[sort, number]

    def _application(self, operator: str, arguments: list[int]) -> int:
        domain = tuple([int(self._manager.sort(argument)) for argument in arguments])
        if (operator, domain) not in self._operators:
            result = OPERATORS[operator][3]
            symbol = self._manager.declare(
                operator, domain, domain[0] if result == ALIKE else result
            )
            self._operators[operator, domain] = symbol
            self._symbols.add(symbol)
        return self._manager.apply(self._operators[operator, domain], arguments)
