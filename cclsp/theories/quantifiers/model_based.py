# Compiled by mypyc.
"""Model-based instantiation (Ge and de Moura, 2009), for models that have endlessly many values.

The candidate is read as a model in which each array and function has some entries and a default.
The checker's evaluator finds the tuples at which that breaks a quantified formula, and those are
the next instances. So a model that this accepts is one that the checker has evaluated.

A tuple may have a value that no term has: any other value, or any number in a gap. To find a proof,
the instance is at the gap's edge. To find a model, it is at each number of a short gap, and
otherwise at a *generic* constant, like the λ of Bradley, Manna and Sipma (2006): one that differs
from every term, and at which everything has its default.
"""

from typing import Final, NamedTuple, final

from cclsp.checker.clock import Clock
from cclsp.checker.models import LONGEST_RANGE, Evaluator, check_model
from cclsp.checker.rejection import Rejected
from cclsp.checker.theories.numbers import Numbers, Range
from cclsp.logic.budget import OutOfTime
from cclsp.logic.evidence import RESTRICTION, Model
from cclsp.logic.literals import Literal, affirm, deny
from cclsp.logic.numbers import Number, numeral, operation, sign_of
from cclsp.logic.quantifiers import all_terms
from cclsp.logic.symbols import ARRAY, INT, NUMERAL, OPERATOR, REAL
from cclsp.logic.terms import ITE, NO_TERM, TermManager
from cclsp.theories.arrays.axioms import is_read, read
from cclsp.theories.candidate import Candidate
from cclsp.theories.lemmas import Lemma, split
from cclsp.theories.quantifiers.finite import describe
from cclsp.theories.quantifiers.instances import Instances, Plan, Universal
from cclsp.theories.theory_solver import Strategy

_SMALL: Final = 4
_MOST_A_ROUND: Final = 8  # tuples of one formula


class Method(NamedTuple):
    restricts: bool
    largest: int = 0  # if not 0, no name in a sum or a comparison is further from zero


def methods_for(manager: TermManager, formulas: list[int], has_numbers: bool) -> list[Method]:
    """Those that may help. Small numbers leave few indices in a guard, so they come first."""
    terms = all_terms(manager, formulas)
    roles = {manager.role(term) for term in terms}
    if has_numbers or any(manager.sort(term) in (INT, REAL) for term in terms):
        return [Method(True, _SMALL), Method(True), Method(False)]
    return [Method(True)] if ARRAY in roles else []


@final
class ModelBased(Strategy):
    def __init__(self, steps: int, plans: dict[int, Plan], method: Method) -> None:
        super().__init__(steps, method.restricts)
        self._largest = method.largest
        self.is_stuck = False  # More steps would not help.
        self._instances = Instances(plans)
        self._made: set[tuple[int, ...]] = set()  # each instance's formula and terms
        self._places: dict[tuple[int, int, int], list[int]] = {}  # generics, by sort and neighbours
        self._generic_terms: set[int] = set()
        self._defaults: dict[int, int] = {}  # by symbol: a term that its missing rows equal
        self._stated: set[Literal] = set()
        self._pending: list[Lemma] = []

    def final_check(self, candidate: Candidate, registered: list[int]) -> list[Lemma]:
        self._pending = self._instances.look(candidate)
        self._keep_generic(candidate)
        if self._largest and candidate.has_numbers:
            self._keep_small(candidate)
        if self._pending:
            return self._pending
        model, clock = candidate.model(), Clock(candidate.budget, spends=True)
        try:
            self._refute(candidate, model, clock)
            if not self._pending:
                check_model(candidate.manager, candidate.formulas(), model, clock)
        except (Rejected, OutOfTime):
            candidate.is_doubtful = True
            self.is_stuck = not candidate.budget.expired()
            return []
        return self._pending

    def extend_model(self, candidate: Candidate, model: Model) -> None:
        describe(self._instances.snapshot(candidate), model, False)
        for symbol, term in self._defaults.items():
            model.defaults[symbol] = candidate.value(term)

    # Instances

    def _refute(self, candidate: Candidate, model: Model, clock: Clock) -> None:
        universals = self._instances.universals
        formulas = [each.formula for each in universals]
        evaluator = Evaluator(candidate.manager, formulas, model, clock)
        terms = self._instances.snapshot(candidate).terms
        for universal in universals:
            tuples: list[list[int]] = []
            row = tuple(universal.arguments)
            evaluator.run(evaluator.quantify(universal.formula, row, tuples, _MOST_A_ROUND))
            # An instance at generic constants sets defaults, which may mend the other tuples too.
            counts = [sum([value not in terms for value in values]) for values in tuples]
            made = len(self._pending)
            for count in sorted(set(counts), reverse=True):
                for values, own in zip(tuples, counts, strict=True):
                    if own == count:
                        self._instantiate(candidate, universal, values, evaluator.numbers, terms)
                if self.restricts and len(self._pending) > made:
                    break

    def _instantiate(
        self,
        candidate: Candidate,
        universal: Universal,
        values: list[int],
        numbers: Numbers,
        terms: dict[int, int],
    ) -> None:
        manager = candidate.manager
        chosen = [terms.get(value, NO_TERM) for value in values]
        for at, variable in enumerate(universal.plan.binder.variables):
            if chosen[at] == NO_TERM:
                sort = manager.sort(variable)
                span = numbers.ranges.get(values[at], Range(sort, None, None))
                members = numbers.members(values[at], LONGEST_RANGE)
                if self.restricts and members:
                    for member in members:
                        rest = [*values[:at], member, *values[at + 1 :]]
                        self._instantiate(candidate, universal, rest, numbers, terms)
                    return
                chosen[at] = self._term_in(manager, span, _neighbours(span, numbers, terms), chosen)
        if (key := (universal.formula, *chosen)) not in self._made:
            self._made.add(key)
            self._pending.append(self._instances.instance(candidate, universal, chosen, 0, NO_TERM))

    def _term_in(
        self, manager: TermManager, span: Range, neighbours: tuple[int, int], taken: list[int]
    ) -> int:
        below, above = neighbours
        number = span.number()
        if number is not None and (self.restricts or neighbours == (NO_TERM, NO_TERM)):
            return numeral(manager, number, span.sort)
        if self.restricts or neighbours == (NO_TERM, NO_TERM):
            return self._generic(manager, span.sort, neighbours, taken)
        one = numeral(manager, 1, span.sort)
        if below == NO_TERM:
            return operation(manager, "-", [above, one])
        if above == NO_TERM or not span.is_open:
            return operation(manager, "+", [below, one])
        two = numeral(manager, 2, span.sort)
        return operation(manager, "/", [operation(manager, "+", [below, above]), two])

    # Generic constants

    def _generic(
        self, manager: TermManager, sort: int, neighbours: tuple[int, int], taken: list[int]
    ) -> int:
        """One between two terms, that a tuple does not have yet."""
        below, above = neighbours
        known = self._places.setdefault((sort, below, above), [])
        if all(each in taken for each in known):
            known.append(generic := manager.apply(manager.declare("other", (), sort), []))
            if self.restricts:
                self.generics.setdefault(sort, generic)
                self._generic_terms.add(generic)
                for pair in ([below, generic], [generic, above]):
                    if NO_TERM not in pair:
                        self._restrict(affirm(operation(manager, "<", pair)))
            elif sort in (INT, REAL):  # This starts arithmetic, which can then name other numbers.
                self._pending.append(split(affirm(operation(manager, "<=", [generic, generic]))))
        return next(each for each in known if each not in taken)

    def _keep_generic(self, candidate: Candidate) -> None:
        """Part the generic constants from all other terms, and give them the defaults."""
        manager, generics = candidate.manager, self._generic_terms
        by_value = {candidate.value(each): each for each in generics if candidate.has(each)}
        for term in candidate.terms() if generics else []:
            twin = by_value.get(candidate.value(term), term)
            if twin != term and manager.kind(term) != ITE:
                self._restrict(deny(manager.equal(twin, term)))
            parts = manager.arguments(term)
            if by_value.keys().isdisjoint(map(candidate.value, parts)) or manager.head(term) < 0:
                continue
            if is_read(manager, term) and candidate.value(parts[1]) in by_value:
                default = read(manager, parts[0], self.generics[manager.sort(parts[1])])
                self._restrict(affirm(manager.equal(term, default)))
            elif manager.role(term) <= OPERATOR and not (
                candidate.has_numbers and sign_of(manager, term)
            ):
                default = self._defaults.setdefault(manager.head(term), term)
                self._restrict(affirm(manager.equal(term, default)))

    def _keep_small(self, candidate: Candidate) -> None:
        manager = candidate.manager
        signs = [term for term in candidate.terms() if sign_of(manager, term)]
        for name in dict.fromkeys([each for term in signs for each in manager.arguments(term)]):
            is_name = manager.arity(name) == 0 and manager.role(name) != NUMERAL
            if is_name and name not in self._generic_terms:
                low, high = [
                    numeral(manager, x * self._largest, manager.sort(name)) for x in (-1, 1)
                ]
                for pair in ([low, name], [name, high]):
                    self._restrict(affirm(operation(manager, "<=", pair)))

    def _restrict(self, literal: Literal) -> None:
        if literal not in self._stated:
            self._stated.add(literal)
            self._pending.append(Lemma(RESTRICTION, [literal], NO_TERM))


def _neighbours(span: Range, numbers: Numbers, terms: dict[int, int]) -> tuple[int, int]:
    """The terms next to a range, below it and above, or NO_TERM."""

    def term_at(end: Number | None, step: int) -> int:
        if end is None:
            return NO_TERM
        return terms.get(numbers.value(span.sort, end if span.is_open else end + step), NO_TERM)

    return term_at(span.low, -1), term_at(span.high, 1)
