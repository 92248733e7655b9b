"""Adding up inequalities: the simplex finds the weights, and the sum is worked out again here."""

import math
from fractions import Fraction
from typing import Final, NamedTuple

from cclsp.explain.connectives import is_equality, sides_of
from cclsp.logic.budget import Budget, TooLarge
from cclsp.logic.literals import Literal, affirm, atom_of, is_denial
from cclsp.logic.numbers import (
    COMPARISONS,
    INTEGERS,
    Number,
    numeral,
    operation,
    ratio,
    sign_of,
    spelling,
)
from cclsp.logic.terms import TermManager
from cclsp.theories.arithmetic.integers import fractional_form
from cclsp.theories.arithmetic.polynomials import CONSTANT, Polynomial, Polynomials, normalised
from cclsp.theories.arithmetic.simplex import Conflict, Simplex
from cclsp.theories.arithmetic.tableau import NO_LITERAL

_MULTIPLES: Final = {1: "", 2: "twice "}


class Addend(NamedTuple):
    """A literal times a weight, which is negative only for an equation read from right to left."""

    literal: Literal
    weight: Number
    source: Literal  # from which it comes by rounding, or else itself

    def multiple(self) -> str:
        """The words for its weight, to go before it."""
        size = max(self.weight, -self.weight)
        return _MULTIPLES.get(size.numerator, f"{spelling(size)} times ")


def is_bound(manager: TermManager, literal: Literal) -> bool:
    """Whether a literal can be added up: a comparison, the denial of one, or an equation."""
    return sign_of(manager, atom_of(literal)) in COMPARISONS or is_equality(manager, literal)


class Algebra:
    """Reads terms as polynomials under one meaning of the signs, and writes those as people do."""

    def __init__(self, manager: TermManager, meaning: str, budget: Budget) -> None:
        self.manager = manager
        self.is_whole = meaning == INTEGERS
        self.budget = budget
        self._polynomials = Polynomials(manager, meaning)
        self._read: dict[int, Polynomial] = {}

    def of(self, term: int) -> Polynomial:
        if term not in self._read:
            for part in self.manager.subterms([term]) if sign_of(self.manager, term) else []:
                self.budget.charge()
                self._polynomials.learn(part)
            self._read[term] = self._polynomials.of(term)
        return self._read[term]

    def constant(self, term: int) -> Number | None:
        """The number that a term is, if it has no unknown."""
        polynomial = self.of(term)
        return polynomial.get(CONSTANT, 0) if polynomial.keys() <= {CONSTANT} else None

    def compare(self, left: int, sign: str, right: int) -> Literal:
        manager = self.manager
        sides = [left, right]
        return affirm(manager.equal(*sides) if sign == "=" else operation(manager, sign, sides))

    def _oriented(self, addend: Addend) -> tuple[int, str, int]:
        """Its literal as `=`, `<=` or `<`, the way round that it is added."""
        left, right = sides_of(self.manager, addend.literal)
        sign = sign_of(self.manager, atom_of(addend.literal)) or "="
        if is_denial(addend.literal):
            return right, "<" if sign == "<=" else "<=", left
        return (left, sign, right) if addend.weight > 0 else (right, sign, left)

    def row(self, addend: Addend) -> Literal:
        """An addend as it stands in a sum: turned round if need be, and multiplied out."""
        left, sign, right = self._oriented(addend)
        if (size := max(addend.weight, -addend.weight)) != 1:
            left, right = (self.term(_sum([(size, self.of(side))])) for side in (left, right))
        return self.compare(left, sign, right)

    def total(self, addends: list[Addend]) -> tuple[Polynomial, str]:
        """The sum of some addends, as a polynomial and how that compares with zero."""
        parts: list[tuple[Number, Polynomial]] = []
        signs = set()
        for addend in addends:
            left, sign, right = self._oriented(addend)
            size = max(addend.weight, -addend.weight)
            parts += [(size, self.of(left)), (-size, self.of(right))]
            signs.add(sign)
        return _sum(parts), next((sign for sign in ("<", "<=") if sign in signs), "=")

    def is_absurd(self, addends: list[Addend]) -> bool:
        polynomial, sign = self.total(addends)
        if not polynomial:
            return sign == "<"
        return list(polynomial) == [CONSTANT] and polynomial[CONSTANT] > 0

    def relation(self, polynomial: Polynomial, sign: str) -> Literal:
        """How a polynomial compares with zero, with what is negative taken to the other side."""
        left = {each: x for each, x in polynomial.items() if x > 0 and each != CONSTANT}
        right = {each: -x for each, x in polynomial.items() if x < 0 and each != CONSTANT}
        constant = polynomial.get(CONSTANT, 0)
        if right and (constant > 0 or not left):
            left[CONSTANT] = constant
        else:
            right[CONSTANT] = -constant
        return self.compare(self.term(left), sign, self.term(right))

    def term(self, polynomial: Polynomial) -> int:
        manager, total = self.manager, None
        for unknown in sorted(polynomial, key=lambda x: (x == CONSTANT, polynomial[x] < 0, x)):
            coefficient = polynomial[unknown]
            size = coefficient if total is None else max(coefficient, -coefficient)
            part = numeral(manager, size)
            if unknown != CONSTANT:
                part = unknown if size == 1 else operation(manager, "*", [part, unknown])
            if total is None:
                total = part
            elif coefficient != 0:
                total = operation(manager, "+" if coefficient > 0 else "-", [total, part])
        return numeral(manager, 0) if total is None else total

    def rounded(self, addend: Addend) -> Addend:
        """The addend in lowest terms, and among the integers with its limit rounded."""
        polynomial, sign = self.total([addend])
        form, limit, is_upper = normalised(polynomial)
        if not self.is_whole or not form:
            return addend
        way = 1 if is_upper else -1
        whole = math.ceil(way * limit) - 1 if sign == "<" else math.floor(way * limit)
        lowest: Polynomial = {unknown: way * coefficient for unknown, coefficient in form}
        weight = ratio(polynomial[form[0][0]], lowest[form[0][0]])
        return Addend(self.relation(lowest | {CONSTANT: -whole}, "<="), weight, addend.source)


def _sum(parts: list[tuple[Number, Polynomial]]) -> Polynomial:
    total: Polynomial = {}
    for weight, polynomial in parts:
        for unknown, coefficient in polynomial.items():
            total[unknown] = total.get(unknown, 0) + weight * coefficient
    return {unknown: coefficient for unknown, coefficient in total.items() if coefficient != 0}


def in_lowest_terms(addends: list[Addend]) -> list[Addend]:
    """The same sum, with whole weights that have no common factor."""
    weights = [addend.weight for addend in addends]
    unit = Fraction(
        math.gcd(*(each.numerator for each in weights)),
        math.lcm(*(each.denominator for each in weights)),
    )
    return [addend._replace(weight=ratio(addend.weight, unit)) for addend in addends]


class Inequalities:
    """Literals that are bounds, and what they give when each is rounded and they are added up.

    `absurdity` is a sum of them that is false. If there is none, they have a real solution.
    """

    def __init__(self, algebra: Algebra, literals: list[Literal]) -> None:
        self._algebra = algebra
        self._simplex = simplex = Simplex()
        self._halves: list[Addend] = []  # by bound: its literal, scaled to the bound's form
        self._values: dict[int, Number] = {CONSTANT: 1}
        self.absurdity = self._refutation(literals)
        if self.absurdity is None:
            delta = simplex.small_delta()
            for form, variable in simplex.variables.items():
                if len(form) == 1:
                    self._values[form[0][0]] = simplex.value(variable, delta)

    def value(self, polynomial: Polynomial) -> Number:
        """Its value in the solution, in which an unknown that no literal has is zero."""
        return sum(x * self._values.get(unknown, 0) for unknown, x in polynomial.items())

    def against(self, literal: Literal) -> list[Addend] | None:
        """A false sum of one more literal and these, if there is one."""
        polynomial, sign = self._algebra.total([Addend(literal, 1, literal)])
        value = self.value(polynomial)
        is_met = value == 0 if sign == "=" else value < 0 if sign == "<" else value <= 0
        if is_met and all(self._values.get(each, 0).denominator == 1 for each in polynomial):
            return None
        size = len(self._simplex.trail)
        found = self._refutation([literal])
        self._simplex.retract_to(size)
        return found

    def gap(self) -> list[Literal]:
        """Two cases that take in all integers, but not the solution. Empty if that is whole."""
        algebra = self._algebra
        self._refutation([])
        if (found := fractional_form(self._simplex, 0, algebra.budget)) is None:
            return []
        form, floor = found[0], math.floor(found[1])
        below: Polynomial = dict(form)
        below[CONSTANT] = -floor
        above = _sum([(-1, below), (1, {CONSTANT: 1})])
        return [algebra.relation(each, "<=") for each in (below, above)]

    def _refutation(self, literals: list[Literal]) -> list[Addend] | None:
        algebra, simplex = self._algebra, self._simplex
        for literal in literals:
            for way in (1, -1) if is_equality(algebra.manager, literal) else (1,):
                if (conflict := self._tighten(Addend(literal, way, literal))) is not None:
                    return self._addends(conflict)
        if (conflict := simplex.check(algebra.budget)) is not None:
            return self._addends(conflict)
        if not simplex.is_feasible():
            raise TooLarge
        return None

    def _tighten(self, half: Addend) -> Conflict | None:
        algebra, simplex = self._algebra, self._simplex
        polynomial, sign = algebra.total([half])
        algebra.budget.charge(20 + 5 * len(polynomial))
        form, limit, is_upper = normalised(polynomial)
        for unknown, _ in form:
            simplex.unknown(unknown, algebra.is_whole)
        scale = (
            ratio(form[0][1] if is_upper else -form[0][1], polynomial[form[0][0]]) if form else 1
        )
        self._halves.append(half._replace(weight=half.weight * scale))
        variable, number = simplex.variable(form), len(self._halves) - 1
        return simplex.tighten(simplex.bound(variable, is_upper, limit, sign == "<", number, 1))

    def _addends(self, conflict: Conflict) -> list[Addend]:
        """The sum that a conflict stands for, rounded only where it must be."""
        algebra = self._algebra
        weights = zip((bound.literal for bound in conflict.bounds), conflict.weights, strict=True)
        exact = [
            self._halves[at]._replace(weight=self._halves[at].weight * weight)
            for at, weight in sorted(weights)
            if at != NO_LITERAL
        ]
        if algebra.is_absurd(exact):
            return in_lowest_terms(exact)
        addends = list(map(algebra.rounded, exact))
        assert algebra.is_absurd(addends)
        # An equation that contradicts itself reads best when it is rounded both ways.
        for at, addend in enumerate(exact if exact[0].source != exact[-1].source else []):
            algebra.budget.charge(5 * len(exact))
            if algebra.is_absurd(plainer := [*addends[:at], addend, *addends[at + 1 :]]):
                addends = plainer
        return in_lowest_terms(addends)
