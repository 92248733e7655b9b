# Compiled by mypyc.
"""The lemmas that tie equations, division and rounding to the simplex's comparisons."""

from typing import final

from cclsp.logic.evidence import ARITHMETIC_AXIOM, EQUALITY, FARKAS
from cclsp.logic.literals import Literal, affirm, deny
from cclsp.logic.numbers import Number, meaning, numeral, operation
from cclsp.logic.symbols import BOOL, INT
from cclsp.logic.terms import NO_TERM, TermManager
from cclsp.theories.lemmas import Lemma, split


@final
class Axioms:
    """Makes lemmas that hold under one meaning of the signs, or "" for the sorts of SMT-LIB."""

    def __init__(self, manager: TermManager, name: str) -> None:
        self._manager = manager
        self._condition = [deny(meaning(manager, name))] if name else []
        self._record = manager.declare("coefficients", (), BOOL)
        self._numerals: dict[int, int] = {}

    def farkas(self, clause: list[Literal], coefficients: list[int] | None) -> Lemma:
        """The literals' negations, times the coefficients, add up to what is false.

        The coefficients may be left out if no proof is kept.
        """
        subject, numerals = NO_TERM, self._numerals
        if coefficients is not None:
            for each in coefficients:
                if each not in numerals:
                    numerals[each] = numeral(self._manager, each, INT)
            subject = self._manager.apply(self._record, [numerals[each] for each in coefficients])
        return Lemma(FARKAS, self._condition + clause, subject)

    def of_equation(self, equation: int) -> list[Lemma]:
        """Two numbers are equal just if each is at most the other."""
        left, right = self._manager.arguments(equation)
        below, above = self._apply("<=", left, right), self._apply("<=", right, left)
        return [
            self.farkas([deny(equation), affirm(below)], [1, 1]),
            self.farkas([deny(equation), affirm(above)], [-1, 1]),
            self._axiom([deny(below), deny(above), affirm(equation)], equation),
        ]

    def of_quotient(self, quotient: int, is_integer: bool) -> list[Lemma]:
        """Euclidean division for integers. Of a division by zero, nothing is said."""
        manager = self._manager
        dividend, divisor = manager.arguments(quotient)
        zero = numeral(manager, 0, manager.sort(quotient))
        by_zero, product = manager.equal(divisor, zero), self._apply("*", divisor, quotient)
        cases = [(by_zero, manager.equal(dividend, product))]
        if is_integer:
            rest = self._apply("%", dividend, divisor)
            cases = [
                (by_zero, manager.equal(dividend, self._apply("+", product, rest))),
                (by_zero, self._apply("<=", zero, rest)),
                (self._apply("<=", divisor, zero), self._apply("<", rest, divisor)),
                (
                    self._apply("<=", zero, divisor),
                    self._apply("<", self._apply("+", rest, divisor), zero),
                ),
            ]
        return [self._axiom([affirm(unless), affirm(fact)], quotient) for unless, fact in cases]

    def mention(self, sign: str, arguments: list[int]) -> list[Lemma]:
        """A lemma that says nothing, but makes the search know an operation."""
        term = operation(self._manager, sign, arguments)
        return [Lemma(EQUALITY, [affirm(self._manager.equal(term, term))], NO_TERM)]

    def of_floor(self, floor: int) -> list[Lemma]:
        manager = self._manager
        real, low = manager.argument(floor, 0), operation(manager, "to_real", [floor])
        high = self._apply("+", low, numeral(manager, 1, manager.sort(real)))
        facts = [self._apply("<=", low, real), self._apply("<", real, high)]
        return [self._axiom([affirm(fact)], floor) for fact in facts]

    def of_product(self, product: int, position: int, value: Number) -> list[Lemma]:
        """Where one factor has this value, the product is linear: by congruence alone."""
        manager, factors = self._manager, self._manager.arguments(product)
        constant = numeral(manager, value, manager.sort(product))
        is_fixed = manager.equal(factors[position], constant)
        factors[position] = constant
        is_linear = manager.equal(product, operation(manager, "*", factors))
        lemma = Lemma(EQUALITY, [deny(is_fixed), affirm(is_linear)], NO_TERM)
        return [split(affirm(is_fixed), product), lemma]

    def _apply(self, sign: str, left: int, right: int) -> int:
        return operation(self._manager, sign, [left, right])

    def _axiom(self, clause: list[Literal], subject: int) -> Lemma:
        return Lemma(ARITHMETIC_AXIOM, self._condition + clause, subject)
