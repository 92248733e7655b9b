# Compiled by mypyc.
"""Arithmetic in the search.

A term is *numeric* if it is a numeral, applies a sign, or is an argument of one. A comparison is a
bound in the simplex, and so is a merge of two numeric terms. An equation between two is tied to a
pair of comparisons. The final check then wants whole integers (`integers.py`), products that are
right, and numbers that agree with the closure's classes (`arrangement.py`).
"""

import math
from typing import Any, Final, final

from mypy_extensions import i64

from cclsp.logic import numbers
from cclsp.logic.evidence import Model
from cclsp.logic.literals import affirm, deny, opposite, signed
from cclsp.logic.numbers import Number, numeral, operation, sign_of
from cclsp.logic.symbols import INT, NUMERAL, REAL, VALUE
from cclsp.logic.terms import EQUAL, ITE, NO_TERM, TermManager
from cclsp.theories.arithmetic.arrangement import Arrangement, scatter
from cclsp.theories.arithmetic.axioms import Axioms
from cclsp.theories.arithmetic.integers import fractional_form
from cclsp.theories.arithmetic.polynomials import (
    CONSTANT,
    LINEAR_SIGNS,
    Polynomial,
    Polynomials,
    normalised,
    term_of,
)
from cclsp.theories.arithmetic.propagation import Propagator, add_atom
from cclsp.theories.arithmetic.simplex import Conflict, Simplex
from cclsp.theories.arithmetic.tableau import NO_LITERAL, Bound, Variable
from cclsp.theories.candidate import Candidate
from cclsp.theories.lemmas import Lemma, split
from cclsp.theories.theory_solver import Context, TheorySolver

# Products of unknowns are undecidable. Each round pins a factor of each to one more value.
_ROUNDS_OF_PRODUCTS: Final = 40
_BITS_A_ROUND: Final = 64  # The values may double in length each time, so long ones count for more.


@final
class ArithmeticSolver(TheorySolver):
    """It is made for the first term of arithmetic that the search meets, and goes with that term.

    If that is a meaning, the solver keeps silent until the meaning is true.
    """

    def __init__(self, context: Context, first: int) -> None:
        super().__init__(context)
        meaning = numbers.meaning_named(context.manager, first)
        simplex = Simplex()
        self._condition: i64 = affirm(first) if meaning else NO_LITERAL
        self._sorts = [VALUE] if meaning else [INT, REAL]
        self._polynomials = Polynomials(context.manager, meaning)
        self._axioms = Axioms(context.manager, meaning)
        self._simplex = simplex
        self._propagator = Propagator(context, simplex.tableau)
        self._numeric: dict[int, None] = {}  # arguments first
        self._bounds: dict[int, Bound] = {}  # by the literal of a comparison
        self._merges: dict[tuple[int, int], list[Bound]] = {}
        self._tied: dict[int, None] = {}  # equations
        self._waiting: dict[int, dict[int, None]] = {}  # equations, by a side that is not numeric
        self._scopes: list[list[int]] = []  # a depth, and the sizes before its first new term
        self._facts: list[Bound] = []  # all that are asserted
        self._taken: i64 = 0  # how many of them the simplex has
        self._is_on = not meaning
        self._levels: list[tuple[i64, i64, i64, bool]] = []
        self._numbers: dict[int, Number] = {}  # by numeric term, in the latest candidate
        self._splits = 0
        self._product_rounds = 0

    # Terms

    def register(self, term: int) -> list[Lemma]:
        manager, simplex, sign = self.manager, self._simplex, sign_of(self.manager, term)
        if not self._scopes or self._scopes[-1][0] < len(self._levels):
            sizes = [len(simplex.variables), len(simplex.bounds), *map(len, self._tables())]
            self._scopes.append([len(self._levels), *sizes])
        if affirm(term) == self._condition:
            self.context.watch(term)
        parts = manager.arguments(term)
        if manager.sort(parts[0] if parts else term) not in self._sorts:
            return []
        if manager.kind(term) == EQUAL:
            return self._adopt([], [term])
        self._polynomials.learn(term)
        if sign in numbers.COMPARISONS:
            lemmas = self._adopt(parts, [])
            self._add_comparison(term, self._polynomials.difference(*parts), sign == "<")
            return lemmas
        return self._adopt([*parts, term], []) + self._definition(term, sign)

    def _adopt(self, terms: list[int], equations: list[int]) -> list[Lemma]:
        """Make terms numeric, and tie each equation between two numeric terms to comparisons.

        An `if` and its branches are numeric together, as each branch is an equation's other side.
        """
        manager, numeric = self.manager, self._numeric
        lemmas: list[Lemma] = []
        while terms or equations:
            for term in terms:
                if term not in numeric:
                    self._add_term(term)
                    equations += filter(self.context.has, self._waiting.get(term, {}))
            terms = []
            if equations:
                equation = equations.pop()
                sides = manager.arguments(equation)
                others = [side for side in sides if side not in numeric]
                for side in others:
                    self._waiting.setdefault(side, {})[equation] = None
                if len(others) == 1 and ITE in [manager.kind(side) for side in sides]:
                    terms = others
                elif not others and sides[0] != sides[1] and equation not in self._tied:
                    self.context.watch(equation)
                    self._tied[equation] = None
                    lemmas += self._axioms.of_equation(equation)
        return lemmas

    def _add_term(self, term: int) -> None:
        self._numeric[term] = None
        self.context.watch(term)
        if sign_of(self.manager, term) not in LINEAR_SIGNS:
            for unknown in self._polynomials.of(term):
                if unknown != CONSTANT:
                    self._simplex.unknown(unknown, self._polynomials.is_integer(unknown))

    def _definition(self, term: int, sign: str) -> list[Lemma]:
        is_integer = self._polynomials.is_integer(term)
        if sign == "/" and term in self._polynomials.of(term):
            return self._axioms.of_quotient(term, is_integer)
        parts = self.manager.arguments(term)
        if sign == "%" and is_integer:  # The quotient's axioms speak of both.
            return self._axioms.mention("/", parts)
        if sign == "*" and NUMERAL not in [self.manager.role(each) for each in parts]:
            return self._axioms.mention("*", parts[::-1])  # for congruence, in either order
        return self._axioms.of_floor(term) if sign == "to_int" else []

    def _add_comparison(self, atom: int, difference: Polynomial, is_strict: bool) -> None:
        simplex = self._simplex
        form, limit, is_upper = normalised(difference)
        variable = simplex.variable(form)
        true = simplex.bound(variable, is_upper, limit, is_strict, affirm(atom), 1)
        false = simplex.bound(variable, not is_upper, limit, not is_strict, deny(atom), 1)
        true.negation, false.negation = false, true
        self._bounds[affirm(atom)], self._bounds[deny(atom)] = true, false
        add_atom(true if is_upper else false)
        self.context.watch(atom)

    # Following the search

    def push(self) -> None:
        super().push()
        self._levels.append((len(self._facts), self._taken, len(self._simplex.trail), self._is_on))

    def pop(self, count: i64) -> None:
        super().pop(count)
        facts, self._taken, trail, self._is_on = self._levels[-count]
        del self._levels[-count:]
        del self._facts[facts:]
        self._simplex.retract_to(trail)
        while self._scopes and self._scopes[-1][0] > len(self._levels):
            _, variables, bounds, *sizes = self._scopes.pop()
            self._simplex.forget(variables, bounds)
            for table, size in zip(self._tables(), sizes, strict=True):
                while len(table) > size:
                    table.popitem()

    def _tables(self) -> list[dict[Any, Any]]:
        """Those that a scope adds to, and that its end cuts back."""
        return [self._numeric, self._bounds, self._merges, self._tied]

    def assert_literal(self, literal: i64) -> None:
        if (bound := self._bounds.get(literal)) is not None:
            self._facts.append(bound)
        elif literal == self._condition:
            self._is_on = True

    def merged(self, one: i64, other: i64, cause: i64) -> None:
        manager, simplex = self.manager, self._simplex
        if cause != NO_TERM and (
            manager.kind(cause) == EQUAL or sign_of(manager, cause) in LINEAR_SIGNS
        ):
            return  # The simplex knows it already, from comparisons or from the arguments.
        pair = int(min(one, other)), int(max(one, other))
        if pair not in self._merges:
            form, limit, is_upper = normalised(self._polynomials.difference(*pair))
            variable, literal = simplex.variable(form), affirm(manager.equal(*pair))
            self._merges[pair] = [
                simplex.bound(variable, is_upper, limit, False, literal, 1),
                simplex.bound(variable, not is_upper, limit, False, literal, -1),
            ]
        self._facts += self._merges[pair]

    def propagate(self) -> Lemma | None:
        start: i64 = len(self._simplex.trail)
        conflict = self._check() if self._is_on else None
        if conflict is not None:
            return self._lemma(conflict)
        self._propagator.follow(self._simplex.trail, start)
        return None

    def _check(self) -> Conflict | None:
        while self._taken < len(self._facts):
            self._taken += 1
            if (conflict := self._simplex.tighten(self._facts[self._taken - 1])) is not None:
                return conflict
        return self._simplex.check(self.context.budget())

    def explain(self, literal: i64) -> Lemma:
        return self._lemma(self._propagator.reason(literal))

    def _lemma(self, conflict: Conflict) -> Lemma:
        clause: list[int] = []
        coefficients: list[int] = []
        for bound, weight in zip(conflict.bounds, conflict.weights, strict=True):
            if bound.literal != NO_LITERAL:
                clause.append(opposite(bound.literal))
                coefficients.append(weight if bound.sign > 0 else -weight)
        return self._axioms.farkas(clause, coefficients if self.context.has_proofs else None)

    def prefers_opposite(self, literal: i64) -> bool:
        """What the present solution makes true costs no pivot."""
        bound = self._bounds.get(opposite(literal))
        if bound is None:
            return False
        side = bound.variable.compare(bound)
        return side <= 0 if bound.is_upper else side >= 0

    # Whole candidates

    def final_check(self, candidate: Candidate) -> list[Lemma]:
        simplex, manager = self._simplex, self.manager
        if candidate.round == 0:
            self._product_rounds = 0
        self._numbers = {}
        if not self._is_on:
            return []
        if (conflict := self._check()) is not None:
            return [self._lemma(conflict)]
        found = simplex.is_feasible() and fractional_form(simplex, self._splits, candidate.budget)
        if not simplex.is_feasible():  # The budget has run out.
            candidate.is_inexact = candidate.is_doubtful = True
            return []
        if found:
            self._splits += 1
            term = term_of(manager, found[0])
            floor = numeral(manager, math.floor(found[1]), manager.sort(term))
            return [split(signed(operation(manager, "<=", [term, floor]), found[1] > 0))]
        arrangement = self._arrange(candidate)
        if crowded := arrangement.crowded():
            scatter(simplex, self._variables_in(crowded), candidate.round)
            arrangement = self._arrange(candidate)
        if lemmas := self._against_wrong_products(candidate):
            return lemmas
        pairs = arrangement.torn or arrangement.disputed()
        if not pairs:
            candidate.identify(arrangement.aliases)
            candidate.has_numbers = True
        return [split(affirm(manager.equal(min(pair), max(pair)))) for pair in pairs]

    def _arrange(self, candidate: Candidate) -> Arrangement:
        manager, simplex, found = self.manager, self._simplex, self._numbers
        delta = simplex.small_delta()
        candidate.budget.spend(2 * len(self._numeric))
        for term in self._numeric:
            sign = sign_of(manager, term)
            value: Number = 0
            if sign in LINEAR_SIGNS:
                value = _sum(sign, [found[each] for each in manager.arguments(term)])
            else:
                for unknown, coefficient in self._polynomials.of(term).items():
                    if unknown != CONSTANT:
                        coefficient *= simplex.value(simplex.unknown(unknown, False), delta)
                    value += coefficient
            found[term] = value
        return Arrangement(candidate, found)

    def _variables_in(self, terms: list[int]) -> list[Variable]:
        unknowns = {each: None for term in terms for each in self._polynomials.of(term)}
        return [self._simplex.unknown(each, False) for each in unknowns if each != CONSTANT]

    def _against_wrong_products(self, candidate: Candidate) -> list[Lemma]:
        """If it gives up, the other theories may yet refute the candidate, but it is no model."""
        exact = _exact_values(self.manager, self._numbers)
        candidate.is_inexact = exact != self._numbers
        if exact is None or not candidate.is_inexact or self._product_rounds >= _ROUNDS_OF_PRODUCTS:
            return []
        manager, side = self.manager, self._product_rounds % 2
        lemmas: list[Lemma] = []
        for term in exact:
            factors = manager.arguments(term) if sign_of(manager, term) == "*" else []
            if factors and NUMERAL not in [manager.role(each) for each in factors]:
                lemmas += self._axioms.of_product(term, side, exact[factors[side]])
        longest = max(map(numbers.bits, exact.values()))
        self._product_rounds += 1 + 2 * (longest // _BITS_A_ROUND)
        return lemmas

    def extend_model(self, candidate: Candidate, model: Model) -> None:
        """A value that arithmetic never saw gets a number of its own, beyond all the others."""
        manager = self.manager
        if not self._is_on:
            return
        model.numbers.update({sort: {} for sort in self._sorts})
        for term, number in self._numbers.items():
            model.numbers[manager.sort(term)][candidate.value(term)] = number
        fresh = math.floor(max([-1, *self._numbers.values()]))
        values = [(int(manager.sort(term)), candidate.value(term)) for term in candidate.terms()]
        for sort, value in values.copy():
            if value in model.arrays:
                select = manager.array_sorts.get(sort)
                element = VALUE if select is None else manager.symbols[select].sort
                values.append((element, model.arrays[value].default))
        for sort, value in values:
            if sort in model.numbers and value not in model.numbers[sort]:
                fresh += 1
                model.numbers[sort][value] = fresh


def _sum(sign: str, parts: list[Number]) -> Number:
    return sum(parts[:-1]) + (-parts[-1] if sign == "-" else parts[-1])


def _exact_values(manager: TermManager, found: dict[int, Number]) -> dict[int, Number] | None:
    """What the numbers of these terms would be if products were right. None if one is too large."""
    exact: dict[int, Number] = {}
    for term, value in found.items():
        sign = sign_of(manager, term)
        if sign in LINEAR_SIGNS:
            value = _sum(sign, [exact[each] for each in manager.arguments(term)])
        elif sign == "*":
            left, right = [exact[each] for each in manager.arguments(term)]
            if numbers.bits(left) + numbers.bits(right) > numbers.MOST_PRODUCT_BITS:
                return None
            value = left * right
        elif manager.role(term) == NUMERAL:  # It differs only for a fraction among the integers.
            value = numbers.number_of(manager, term)
        exact[term] = value
    return exact
