# Compiled by mypyc.
"""Terms as polynomials: sums of unknowns with coefficients, with products multiplied out.

An *unknown* is a term that arithmetic does not look into, such as `x`, `f(x + 1)` or `x / y`, or a
product of those in ascending order.
"""

import math
from heapq import heappop, heappush
from typing import Final, TypeAlias, final

from cclsp.logic import numbers
from cclsp.logic.numbers import Number, numeral, operation, ratio, sign_of
from cclsp.logic.symbols import INT, NUMERAL, REAL, VALUE
from cclsp.logic.terms import TermManager

# Coefficients by unknown. None is zero.
Polynomial: TypeAlias = dict[int, Number]
# The same with coprime whole coefficients and no constant, by ascending unknown.
Form: TypeAlias = tuple[tuple[int, int], ...]

CONSTANT: Final = -1  # in place of an unknown
LINEAR_SIGNS: Final = ("+", "-", "to_real")


@final
class Polynomials:
    """Reads the terms of one term manager. `meaning` is that of the signs over VALUE, if any."""

    def __init__(self, manager: TermManager, meaning: str) -> None:
        self.meaning = meaning
        self._manager = manager
        self._products: dict[int, Polynomial] = {}  # quotients too
        self._factors: dict[int, list[int]] = {CONSTANT: []}

    def is_integer(self, term: int) -> bool:
        sort = self._manager.sort(term)
        return sort == INT or (sort == VALUE and self.meaning == numbers.INTEGERS)

    def learn(self, term: int) -> None:
        """Work out a product or a quotient. Those inside it must have been learnt."""
        sign = sign_of(self._manager, term)
        if term not in self._products and sign in ("*", "/"):
            left, right = [self.of(each) for each in self._manager.arguments(term)]
            if sign == "/":
                divides = list(right) == [CONSTANT] and not self.is_integer(term)
                right = {CONSTANT: ratio(1, right[CONSTANT])} if divides else {}
            is_known = (sign == "*" or len(right) > 0) and self._can_multiply(left, right)
            self._products[term] = self._multiply(left, right) if is_known else {term: 1}

    def of(self, term: int) -> Polynomial:
        return self.sum({term: 1})

    def difference(self, left: int, right: int) -> Polynomial:
        return {} if left == right else self.sum({left: 1, right: -1})

    def sum(self, weights: dict[int, int]) -> Polynomial:
        """The weighted sum of some terms. It goes from the top down, so each part is met once."""
        manager = self._manager
        found: Polynomial = {}
        waiting = sorted([-term for term in weights])
        while waiting:
            term = -heappop(waiting)
            weight, sign = weights.pop(term), sign_of(manager, term)
            if sign not in LINEAR_SIGNS:
                for unknown, coefficient in self._leaf(term).items():
                    found[unknown] = found.get(unknown, 0) + weight * coefficient
            elif weight != 0:
                parts = manager.arguments(term)
                for at, part in enumerate(parts):
                    if part not in weights:
                        heappush(waiting, -part)
                    is_subtracted = sign == "-" and at == len(parts) - 1
                    weights[part] = weights.get(part, 0) + (-weight if is_subtracted else weight)
        return {unknown: coefficient for unknown, coefficient in found.items() if coefficient != 0}

    def _leaf(self, term: int) -> Polynomial:
        if self._manager.role(term) == NUMERAL:
            number = numbers.number_of(self._manager, term)
            if number.denominator == 1 or not self.is_integer(term):
                return {CONSTANT: number}
        return self._products.get(term, {term: 1})

    def _can_multiply(self, left: Polynomial, right: Polynomial) -> bool:
        degrees = [max([0, *[len(self.factors(x)) for x in side]]) for side in (left, right)]
        sizes = [max([0, *map(numbers.bits, side.values())]) for side in (left, right)]
        is_small = (
            len(left) * len(right) <= numbers.MOST_MONOMIALS
            and sum(degrees) <= numbers.HIGHEST_DEGREE
        )
        return (is_small or 0 in degrees) and sum(sizes) <= numbers.MOST_PRODUCT_BITS

    def _multiply(self, left: Polynomial, right: Polynomial) -> Polynomial:
        found: Polynomial = {}
        for one, coefficient in left.items():
            for other, its_coefficient in right.items():
                unknown = self._product(sorted(self.factors(one) + self.factors(other)))
                found[unknown] = found.get(unknown, 0) + coefficient * its_coefficient
        return {unknown: coefficient for unknown, coefficient in found.items() if coefficient != 0}

    def factors(self, unknown: int) -> list[int]:
        return self._factors.get(unknown, [unknown])

    def _product(self, factors: list[int]) -> int:
        if len(factors) < 2:
            return factors[0] if factors else CONSTANT
        product = joined(self._manager, "*", factors)
        self._factors[product] = factors
        return product


def joined(manager: TermManager, sign: str, terms: list[int]) -> int:
    """The sum or the product of some terms. It is a real if any of them is."""
    if any(manager.sort(term) == REAL for term in terms):
        terms = [operation(manager, "to_real", [x]) if manager.sort(x) == INT else x for x in terms]
    total = terms[0]
    for term in terms[1:]:
        total = operation(manager, sign, [total, term])
    return total


def term_of(manager: TermManager, form: Form) -> int:
    parts: list[int] = []
    for unknown, coefficient in form:
        factor = numeral(manager, coefficient, manager.sort(unknown))
        parts.append(unknown if coefficient == 1 else operation(manager, "*", [factor, unknown]))
    return joined(manager, "+", parts)


def normalised(polynomial: Polynomial) -> tuple[Form, Number, bool]:
    """`polynomial <= 0` as a form and a limit on it, and whether that limit is an upper one."""
    unknowns = sorted([unknown for unknown in polynomial if unknown != CONSTANT])
    scale = math.lcm(*[polynomial[unknown].denominator for unknown in unknowns])
    wholes = [int(polynomial[unknown] * scale) for unknown in unknowns]
    common = math.gcd(*wholes) or 1
    if wholes and wholes[0] < 0:
        common = -common
    form = tuple(zip(unknowns, [whole // common for whole in wholes], strict=True))
    return form, ratio(-polynomial.get(CONSTANT, 0) * scale, common), common > 0
