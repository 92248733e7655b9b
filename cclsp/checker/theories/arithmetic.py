# Compiled by mypyc.
"""The checker's own reading of arithmetic in proofs: Farkas's lemma, and a few axioms."""

import math
from fractions import Fraction
from typing import Final, final

from cclsp.checker.clock import Clock
from cclsp.checker.literals import Literals
from cclsp.checker.rejection import require
from cclsp.logic import numbers
from cclsp.logic.numbers import INTEGERS, REALS, Number, numeral, operation, sign_of
from cclsp.logic.symbols import INT, NUMERAL, REAL, VALUE
from cclsp.logic.terms import EQUAL, TermManager

# Coefficients by monomial: the terms that are multiplied, in order. `()` is the constant's.
_Polynomial = dict[tuple[int, ...], Number]

_SUMS: Final = ("+", "-", "to_real")


@final
class Arithmetic:
    """The rules under one meaning of the signs over VALUE, or under none: ""."""

    def __init__(self, manager: TermManager, meaning: str, clock: Clock) -> None:
        self._manager = manager
        self._clock = clock
        self._sorts = (INT, REAL, VALUE) if meaning else (INT, REAL)
        self._whole = (INT, VALUE) if meaning == INTEGERS else (INT,)
        self._leaves: dict[int, _Polynomial] = {}  # the terms that are not sums
        self._met: set[int] = set()
        self._bounds: dict[tuple[int, bool], tuple[_Polynomial, Number, bool]] = {}

    def refutes(self, facts: list[int], record: int) -> bool:
        """Whether the literals, times the record's numerals, add up to `0 <= -1` or `0 < 0`."""
        manager, factors = self._manager, self._manager.arguments(record)
        require(len(factors) == len(facts), "a lemma lacks one coefficient for each literal")
        total: _Polynomial = {}
        limit: Number = 0
        is_strict = False
        for fact, factor in zip(facts, factors, strict=True):
            require(manager.role(factor) == NUMERAL, "a coefficient is no number")
            weight = numbers.number_of(manager, factor)
            if (fact, weight < 0) not in self._bounds:
                self._bounds[fact, weight < 0] = self._bound(fact, weight < 0)
            left, right, is_below = self._bounds[fact, weight < 0]
            weight = max(weight, -weight)
            _add(total, weight, left)
            limit += weight * right
            is_strict = is_strict or (is_below and weight != 0)
            self._clock.tick(4 * len(left))
        return not total and (limit < 0 or (limit == 0 and is_strict))

    def _bound(self, fact: int, is_reversed: bool) -> tuple[_Polynomial, Number, bool]:
        """A literal as `sum <= limit` or `sum < limit`, with coprime whole coefficients.

        Only an equation may be reversed. If the sum is whole, the limit is rounded down.
        """
        manager, atom, is_true = self._manager, fact >> 1, fact & 1 == 0
        sign = "=" if manager.kind(atom) == EQUAL else sign_of(manager, atom)
        is_fit = is_true if sign == "=" else sign in numbers.COMPARISONS and not is_reversed
        require(is_fit, "a literal is no bound")
        left, right = manager.arguments(atom)
        require(manager.sort(left) in self._sorts, "a lemma takes signs to have a meaning")
        if is_reversed or not is_true:
            left, right = right, left
        is_strict = (sign == "<") == is_true
        self._learn([left, right])
        difference = self._sum(left)
        _add(difference, -1, self._sum(right))
        constant = difference.pop((), 0)
        denominator = math.lcm(*[each.denominator for each in difference.values()])
        divisor = math.gcd(*[int(each * denominator) for each in difference.values()]) or 1
        whole: _Polynomial = {key: x * denominator // divisor for key, x in difference.items()}
        limit = numbers.ratio(-constant * denominator, divisor)
        if all(manager.sort(term) in self._whole for monomial in whole for term in monomial):
            return whole, math.ceil(limit) - 1 if is_strict else math.floor(limit), False
        return whole, limit, is_strict

    def _learn(self, roots: list[int]) -> None:
        """Read the terms under the roots that are not sums, from the bottom up."""
        manager = self._manager
        new: list[int] = []
        while roots:
            if (term := roots.pop()) not in self._met:
                self._met.add(term)
                new.append(term)
                roots += manager.arguments(term) if sign_of(manager, term) else []
        for term in sorted(new):
            if sign_of(manager, term) not in _SUMS:
                self._leaves[term] = self._leaf(term)

    def _leaf(self, term: int) -> _Polynomial:
        manager, sign = self._manager, sign_of(self._manager, term)
        is_whole = manager.sort(term) in self._whole
        if manager.role(term) == NUMERAL:
            number = numbers.number_of(manager, term)
            if number.denominator == 1 or not is_whole:
                return {(): number} if number != 0 else {}
        elif sign == "*" or (sign == "/" and not is_whole):
            left, right = [self._sum(each) for each in manager.arguments(term)]
            if sign == "/" and list(right) == [()]:
                right, sign = {(): 1 / Fraction(right[()])}, "*"
            if sign == "*" and _is_within_limits(left, right):
                product: _Polynomial = {}
                for one, coefficient in left.items():
                    _add(product, coefficient, {tuple(sorted(one + x)): right[x] for x in right})
                return product
        return {(term,): 1}

    def _sum(self, root: int) -> _Polynomial:
        manager = self._manager
        weights = {root: 0}
        parts = [root]
        for term in parts:  # which grows meanwhile
            for part in [] if term in self._leaves else manager.arguments(term):
                if part not in weights:
                    weights[part] = 0
                    parts.append(part)
        self._clock.tick(len(parts))
        weights[root] = 1
        total: _Polynomial = {}
        for term in sorted(parts, reverse=True):
            if term in self._leaves:
                _add(total, weights[term], self._leaves[term])
            else:
                *others, last = manager.arguments(term)
                weights[last] += -weights[term] if sign_of(manager, term) == "-" else weights[term]
                for other in others:
                    weights[other] += weights[term]
        return total

    def axioms(self, literals: Literals, term: int) -> list[list[int]]:
        """For an equation, antisymmetry. For a quotient or a `to_int`, its definition."""
        manager, sign, parts = (
            self._manager,
            sign_of(self._manager, term),
            self._manager.arguments(term),
        )
        if not parts or manager.sort(parts[0]) not in self._sorts:
            return []

        def of(sign: str, *arguments: int) -> int:
            return operation(manager, sign, list(arguments))

        def holds(sign: str, left: int, right: int) -> int:
            return literals.of(of(sign, left, right))

        if manager.kind(term) == EQUAL:
            x, y = parts
            return [[holds("<=", x, y) ^ 1, holds("<=", y, x) ^ 1, literals.of(term)]]
        if sign == "to_int":
            low = of("to_real", term)
            high = of("+", low, numeral(manager, 1, REAL))
            return [[holds("<=", low, parts[0])], [holds("<", parts[0], high)]]
        if sign != "/":
            return []
        x, y = parts
        zero = numeral(manager, 0, manager.sort(term))
        if manager.sort(term) not in self._whole:
            return [[literals.equal(y, zero), literals.equal(x, of("*", y, term))]]
        rest = of("%", x, y)
        return [
            [literals.equal(y, zero), literals.equal(x, of("+", of("*", y, term), rest))],
            [literals.equal(y, zero), holds("<=", zero, rest)],
            [holds("<=", y, zero), holds("<", rest, y)],
            [holds("<=", zero, y), holds("<", of("+", rest, y), zero)],
        ]


def meaning_assumed(manager: TermManager, clause: list[int]) -> str:
    """The meaning that a lemma has as its first condition, or ""."""
    name = numbers.meaning_named(manager, clause[0] >> 1) if clause and clause[0] & 1 else ""
    return name if name in (INTEGERS, REALS) else ""


def _add(total: _Polynomial, weight: Number, added: _Polynomial) -> None:
    for monomial, coefficient in added.items():
        total[monomial] = total.get(monomial, 0) + weight * coefficient
        if total[monomial] == 0:
            del total[monomial]


def _is_within_limits(left: _Polynomial, right: _Polynomial) -> bool:
    degrees = [max([0, *map(len, side)]) for side in (left, right)]
    size = sum([max([0, *map(numbers.bits, side.values())]) for side in (left, right)])
    is_few = len(left) * len(right) <= numbers.MOST_MONOMIALS
    is_small = min(degrees) == 0 or (is_few and sum(degrees) <= numbers.HIGHEST_DEGREE)
    return is_small and size <= numbers.MOST_PRODUCT_BITS
