"""Abducibles: the literals of which a missing assumption may be made, read off a counterexample."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, islice, product
from typing import Final

from cclsp.analysis.failures.examples import structures
from cclsp.analysis.meanings import is_numeric
from cclsp.checker.models import evaluate
from cclsp.explain.assertions import deciding_atoms, truth_under
from cclsp.explain.connectives import (
    as_conjunction,
    as_disjunction,
    forced_literals,
    is_equality,
    leaves,
    literal_of,
    sides_of,
)
from cclsp.explain.counterexamples.models import stated_model
from cclsp.explain.query import Query
from cclsp.explain.suggestions.fairness import Fairness
from cclsp.logic import step_limits
from cclsp.logic.budget import Budget
from cclsp.logic.formulas import is_name
from cclsp.logic.literals import (
    Literal,
    affirm,
    atom_of,
    both_ways,
    deny,
    is_denial,
    opposite,
    with_atom,
)
from cclsp.logic.numbers import numeral, operation, sign_of
from cclsp.logic.quantifiers import all_terms
from cclsp.logic.symbols import BOUND, NUMERAL, QUANTIFIER
from cclsp.logic.terms import APPLY, EQUAL
from cclsp.theories.registry import terms_by_theory, theory_cases

_NEAREST_ASSUMPTIONS: Final = 30
_MOST_CASES: Final = 6
_MOST_ALIKE: Final = 4
_MOST_BOUNDED: Final = 4
_LARGEST_TERM: Final = 16

# Two terms with different values. It stands for any two terms with those values.
_Gap = tuple[int, int]


class Abducibles:
    """The cases on which the axioms turn, then what would undo the counterexample, deepest first.

    Each can be written in the goal's place, is fair to assume, and is not a part of the goal.
    """

    def __init__(self, query: Query, budget: Budget) -> None:
        self._manager = manager = query.manager
        self._budget = budget.at_most(steps=step_limits.EXPLANATION)
        self._fairness = Fairness(query)
        self._values = values = evaluate(manager, query.formulas(), stated_model(query, budget))
        self._holds = truth_under(manager, values)
        self._members: dict[int, dict[int, list[int]]] = defaultdict(dict)  # by value and symbol
        for term in sorted(values, key=manager.size):
            self._budget.charge()
            if manager.kind(term) == APPLY and not manager.is_formula(term):
                self._members[values[term]].setdefault(manager.head(term), []).append(term)
        self._defined_values = {values[name] for name in self._fairness.defined if name in values}
        self._hidden_names = query.let_names()
        self._is_numeric = is_numeric(query.claim.block)
        self._in_goal = set(query.terms)
        near = query.nearest_first(query.assumptions)[:_NEAREST_ASSUMPTIONS]
        self._stated = [literal_of(manager, each.formula) for each in near]
        self._negated_goal = literal_of(manager, query.formula)
        self._lacking = list(leaves([opposite(self._negated_goal)], self._false_parts))
        facts = deciding_atoms(manager, [self._negated_goal, *self._stated], values)
        # That the goal's conclusion is false is nothing to build on.
        self._facts = [fact for fact in facts if opposite(fact) not in self._lacking]
        sides = [side for fact in facts for side in sides_of(manager, fact) if manager.arity(side)]
        self._theories = list(terms_by_theory(manager, sides))

    def __iter__(self) -> Iterator[Literal]:
        manager = self._manager
        restated = set(map(self.meaning, self._lacking))
        goal_parts = self._in_goal | set(map(atom_of, self._lacking))
        seen: set[Literal] = set()
        for literal in self._among_numbers() if self._is_numeric else self._candidates():
            self._budget.charge(10)
            terms = [atom_of(literal)]
            spellings = set(terms)
            if manager.kind(atom_of(literal)) == EQUAL:
                terms = self._as_written(sides_of(manager, literal))
                literal = with_atom(literal, manager.equal(*terms))
                spellings = {atom_of(literal), manager.equal(*terms[::-1])}
            # Putting equals for equals in the goal explains nothing, unless that leaves mere names.
            is_restated = self.meaning(literal) in restated and manager.depth(atom_of(literal)) > 1
            is_new = literal not in seen and not is_restated and spellings.isdisjoint(goal_parts)
            if is_new and all(map(self._can_write, terms)) and self._fairness.allows(literal):
                seen.add(literal)
                yield literal

    def _among_numbers(self) -> Iterator[Literal]:
        """The candidates with no arithmetic, then bounds on the goal's names, weakest first."""
        manager = self._manager
        for literal in self._candidates():
            parts = manager.subterms([atom_of(literal)])
            if not any(sign_of(manager, x) or manager.role(x) == NUMERAL for x in parts):
                yield literal
        terms = sorted(all_terms(manager, [atom_of(self._negated_goal)]))
        others, zero = structures(manager, terms), numeral(manager, 0)
        names = [x for x in terms if is_name(manager, x) and not manager.is_formula(x)]
        names = [x for x in names if x not in others and self._can_write(x)][:_MOST_BOUNDED]
        pairs = list(combinations(names, 2))
        ordered = [*([zero, x] for x in names), *map(list, pairs), *([y, x] for x, y in pairs)]
        yield from (affirm(operation(manager, "<=", each)) for each in ordered)
        yield from (deny(manager.equal(*each)) for each in [*product(names, [zero]), *pairs])
        yield from (affirm(operation(manager, "<", each)) for each in ordered)

    def _candidates(self) -> Iterator[Literal]:
        manager = self._manager
        terms = manager.subterms(list(map(atom_of, [self._negated_goal, *self._stated])))
        for formula in theory_cases(manager, terms, _MOST_CASES):
            if manager.kind(atom_of(case := literal_of(manager, formula))) == EQUAL:
                yield from both_ways(case)
        forced = set(forced_literals(manager, self._stated))
        chosen = [opposite(fact) for fact in self._facts if fact not in forced]
        for wanted in [self._lacking, *([each] for each in chosen)]:
            for gap in self._beneath([gap for each in wanted for gap in self._gaps_under(each)]):
                yield from self._closings(gap)
            yield from wanted
        # For the goal `a = d`, where `a = b` and `c = d` are known, the missing link is `b = c`.
        for gap in self._gaps_under(self._lacking[0])[:1] if self._lacking else []:
            ends = [sorted(self._equals(side), key=side.__eq__) for side in gap]
            names = [[term for term in end if not manager.arity(term)] for end in ends]
            yield from (
                affirm(manager.equal(*pair)) for pair in islice(product(*names), _MOST_ALIKE)
            )

    def _false_parts(self, literal: Literal) -> list[Literal] | None:
        """The parts that would make a false literal true: for `a -> b`, just `b`."""
        if (parts := as_conjunction(self._manager, literal)) is not None:
            return [part for part in parts if not self._holds(part)]
        options = as_disjunction(self._manager, literal)
        return None if options is None else options[-1:]

    def _gaps_under(self, literal: Literal) -> list[_Gap]:
        """The gaps whose closing could make a false atomic literal true."""
        manager, formula = self._manager, atom_of(literal)
        if is_equality(manager, literal):
            return [(manager.argument(formula, 0), manager.argument(formula, 1))]
        # A predicate or a disequality can only come from one that is known of other terms.
        known = [atom_of(fact) for fact in self._facts if is_denial(fact) == is_denial(literal)]
        known = [other for other in known if manager.head(other) == manager.head(formula)]
        if manager.kind(formula) == EQUAL:
            known += [manager.equal(*manager.arguments(other)[::-1]) for other in known]
        elif manager.kind(formula) != APPLY:
            return []
        return self._between([(formula, other) for other in known], _MOST_ALIKE)

    def _between(self, applications: list[tuple[int, int]], most: int) -> list[_Gap]:
        """The gaps between the arguments of the `most` pairs that are nearest to congruent."""
        arguments, values = self._manager.arguments, self._values
        ways = [
            [(x, y) for x, y in zip(*map(arguments, pair), strict=True) if values[x] != values[y]]
            for pair in applications
        ]
        return [gap for way in sorted(ways, key=len)[:most] for gap in way]

    def _beneath(self, gaps: list[_Gap]) -> list[_Gap]:
        """Gaps and their causes, deepest first: `f(a)` and `f(b)` differ as `a` and `b` do."""
        levels: list[list[_Gap]] = []
        seen: set[frozenset[int]] = set()
        while gaps:
            level = {frozenset(map(self._values.__getitem__, gap)): gap for gap in gaps[::-1]}
            levels.append([gap for key, gap in reversed(level.items()) if key not in seen])
            seen.update(level)
            gaps = []
            for gap in levels[-1]:
                left, right = (self._members[self._values[term]] for term in gap)
                self._budget.charge(5 + min(len(left), len(right)))
                alike = [
                    pair
                    for head in sorted(left.keys() & right.keys())
                    for pair in product(left[head][:_MOST_ALIKE], right[head][:_MOST_ALIKE])
                ]
                gaps += self._between(alike, _MOST_ALIKE if len(levels) == 1 else 1)
        return [gap for level in reversed(levels) for gap in level]

    def _closings(self, gap: _Gap) -> Iterator[Literal]:
        """Literals that may close a gap. Lists with equal parts are equal if neither is an atom."""
        manager, sides = self._manager, list(map(self._plainest, gap))
        for theory, side in product(self._theories, sides):
            yield from (literal_of(manager, kind) for kind, _ in theory.kinds(manager, side)[:1])
        yield affirm(manager.equal(*sides))
        yield affirm(manager.equal(*gap))

    def _equals(self, term: int) -> list[int]:
        """Terms with the same value as this one: the smallest application of each symbol."""
        return [group[0] for group in self._members[self._values[term]].values()]

    def _plainest(self, term: int) -> int:
        """The smallest term with the same value that can be written."""
        choices = filter(self._can_write, [term, *self._equals(term)])
        return min(choices, key=self._manager.size, default=term)

    def _can_write(self, term: int) -> bool:
        manager = self._manager
        is_value = manager.arity(term) > 0 and not manager.is_formula(term)
        if is_value and self._values.get(term) in self._defined_values:
            return False  # It is a defined name, written out.
        return manager.size(term) <= _LARGEST_TERM and all(
            manager.kind(part) == APPLY
            and manager.symbol(part).role not in (BOUND, QUANTIFIER)
            and part not in self._fairness.defined
            and manager.symbol(part).name not in self._hidden_names
            for part in manager.subterms([term])
        )

    def _as_written(self, sides: list[int]) -> list[int]:
        """An equation's sides as people order them: numerals last, and names as in the file."""
        if not any(map(self._manager.arity, sides)):
            sides = sorted(sides)
        return sorted(sides, key=lambda side: self._manager.role(side) == NUMERAL)

    def meaning(self, literal: Literal) -> object:
        """A key that is the same for literals which the counterexample cannot tell apart."""
        manager, formula = self._manager, atom_of(literal)
        known = {} if self._is_numeric else self._values  # Small numbers are equal by chance.
        values = tuple(known.get(side, ~side) for side in manager.arguments(formula))
        is_equation = manager.kind(formula) == EQUAL
        return (
            manager.head(formula),
            is_denial(literal),
            frozenset(values) if is_equation else values,
        )
