# Compiled by mypyc.
"""Exact numbers, and the terms of arithmetic: numerals, operations and meanings.

The signs are `+ - * / % < <=`, a `-` with one argument, and in SMT-LIB `to_real` and `to_int`. Over
the sorts INT and REAL they always have their usual meaning. Over VALUE they have it only where the
formula `integers` or `reals` is true, so each lemma about them has that formula as a condition.
"""

from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Final, TypeAlias

from cclsp.logic.symbols import ARITHMETIC, BOOL, INT, NUMERAL, OPERATOR, REAL, VALUE
from cclsp.logic.terms import TermManager

Number: TypeAlias = int | Fraction

# What an assumption may say that the signs mean.
INTEGERS: Final = "integers"
REALS: Final = "reals"
UNINTERPRETED: Final = "uninterpreted"
MEANINGS: Final = (INTEGERS, REALS, UNINTERPRETED)

COMPARISONS: Final = ("<", "<=")

# A product of unknowns is multiplied out only within these. Past them it is one more unknown.
MOST_MONOMIALS: Final = 200
HIGHEST_DEGREE: Final = 8
# Forty lines that each square the last would fill any memory. A larger product is not worked out.
MOST_PRODUCT_BITS: Final = 1 << 20


def ratio(numerator: Number, denominator: Number) -> Number:
    """The exact quotient, as an `int` if it is whole."""
    if isinstance(numerator, int) and isinstance(denominator, int) and numerator % denominator == 0:
        return numerator // denominator
    quotient = Fraction(numerator, denominator)
    return quotient.numerator if quotient.denominator == 1 else quotient


def bits(number: Number) -> int:
    return number.numerator.bit_length() + number.denominator.bit_length()


@lru_cache(maxsize=4096)
def read(text: str) -> Number:
    """The number that `-12`, `0.5` or `1/3` stands for. Unlike `int`, it takes any length."""
    top, _, bottom = text.partition("/")
    whole, _, places = top.partition(".")
    return ratio(int(Decimal(whole + places)), int(Decimal(bottom or "1" + "0" * len(places))))


def spelling(number: Number) -> str:
    """The one way in which a number is written: as a decimal if that ends, or else as `1/3`."""
    numerator, denominator = number.numerator, number.denominator
    places = denominator.bit_length()
    if 10**places % denominator != 0:
        return f"{Decimal(numerator)}/{Decimal(denominator)}"
    digits = str(Decimal(abs(numerator) * 10**places // denominator)).zfill(places + 1)
    text = f"{digits[:-places]}.{digits[-places:]}".rstrip("0").rstrip(".")
    return f"-{text}" if numerator < 0 else text


def numeral(manager: TermManager, number: Number, sort: int = VALUE) -> int:
    return manager.apply(manager.declare(spelling(number), (), sort, NUMERAL), [])


def number_of(manager: TermManager, term: int) -> Number:
    """The number that a numeral stands for."""
    return read(manager.symbol(term).name)


def operation(manager: TermManager, sign: str, arguments: list[int]) -> int:
    """A sign applied to terms of one sort."""
    sort = result = int(manager.sort(arguments[0]))
    if sign in COMPARISONS:
        result = BOOL
    elif sign.startswith("to_"):
        result = REAL if sign == "to_real" else INT
    role = OPERATOR if sort == VALUE else ARITHMETIC
    symbol = manager.declare(sign, tuple([sort] * len(arguments)), result, role)
    return manager.apply(symbol, arguments)


def sign_of(manager: TermManager, term: int) -> str:
    """The sign that a term applies, or "" if it applies none."""
    is_operation = manager.role(term) in (OPERATOR, ARITHMETIC) and manager.arity(term) > 0
    return manager.symbol(term).name if is_operation else ""


def meaning(manager: TermManager, name: str) -> int:
    """The formula that says what the signs mean. `uninterpreted` says nothing to the solver."""
    role = OPERATOR if name == UNINTERPRETED else ARITHMETIC
    return manager.apply(manager.declare(name, (), BOOL, role), [])


def meaning_named(manager: TermManager, formula: int) -> str:
    """One of MEANINGS if the formula is that, or else ""."""
    is_meaning = manager.role(formula) in (OPERATOR, ARITHMETIC) and manager.arity(formula) == 0
    return manager.symbol(formula).name if is_meaning else ""
