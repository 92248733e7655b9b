"""The missing assumption: what could be added to make a failing goal hold.

Guesses come from the counterexample, and the solver has the last word on each.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations, islice, product
from typing import Final

from cclsp.analysis.document import Analysis
from cclsp.analysis.failures.missing_laws import assuming, laws_fix
from cclsp.analysis.failures.reasons import Failure
from cclsp.checker.models import evaluate
from cclsp.explain.assertions import deciding_atoms, truth_under
from cclsp.explain.connectives import (
    as_conjunction,
    as_disjunction,
    forced_literals,
    formula_of,
    is_equality,
    leaves,
    literal_of,
    sides_of,
)
from cclsp.explain.counterexamples.models import model_of
from cclsp.explain.query import Query
from cclsp.explain.relevance import nearest_first
from cclsp.explain.suggestions.causes import Causes, Gap
from cclsp.explain.suggestions.fairness import Fairness
from cclsp.logic import step_limits
from cclsp.logic.budget import Budget, OutOfTime, TooLarge
from cclsp.logic.formulas import split_goal
from cclsp.logic.literals import Literal, affirm, atom_of, both_ways, is_denial, opposite, with_atom
from cclsp.logic.printing import UNLIMITED, Printer
from cclsp.logic.symbols import BOUND, NUMERAL, QUANTIFIER
from cclsp.logic.terms import AND, APPLY, EQUAL, NOT
from cclsp.program.model import Claim
from cclsp.prover.obligations import Obligation
from cclsp.prover.service import Prover
from cclsp.solver.engine import Answer
from cclsp.source.diagnostics import Fix
from cclsp.theories.registry import terms_by_theory, theory_cases

_MOST_OFFERED: Final = 3
_MOST_TRIED: Final = 40
_MOST_CASES: Final = 6
_MOST_CONJUNCTS: Final = 3
_LARGEST_TERM: Final = 16
_NEAREST_ASSUMPTIONS: Final = 30

# A conjunction of literals that might be the missing assumption.
_Guess = list[int]


def suggest(analysis: Analysis, claim: Claim, budget: Budget) -> list[Fix]:
    """Up to three assumptions, deepest cause first, each consistent and enough for the goal."""
    failure = analysis.verdicts[claim.index].cause
    if claim.kind != "goal" or not isinstance(failure, Failure):
        return []
    if failure.laws:
        return [laws_fix(analysis.program, claim, failure.laws)]
    query = Query(analysis, claim)
    fixes: list[Fix] = []
    with suppress(OutOfTime, TooLarge):
        for formula in islice(_confirmed(query, budget), _MOST_OFFERED):
            text = Printer(query.manager).show(formula, UNLIMITED)
            fixes.append(assuming(analysis.program, claim, [text]))
    return fixes


def _confirmed(query: Query, budget: Budget) -> Iterator[int]:
    manager = query.manager
    guesser = _Guesser(query, Fairness(query), budget)
    prover, hypotheses = Prover(manager), split_goal(manager, query.claim.formula)[0]

    def answer(obligation: Obligation) -> Answer:
        steps = step_limits.MAIN_POINT, step_limits.DETAIL_UNDER_QUANTIFIERS
        return prover.check(obligation, budget.at_most(math.inf, *steps)).answer

    offered: list[set[object]] = []
    for guess in islice(guesser.guesses(), _MOST_TRIED):
        meaning = set(map(guesser.meaning, guess))
        if any(earlier <= meaning for earlier in offered):
            continue
        parts = [formula_of(manager, literal) for literal in guess]
        formula = parts[0] if len(parts) == 1 else manager.make(AND, parts)
        # It must not prove `a -> b` by ruling `a` out.
        if (
            answer(query.obligation._replace(hypotheses=(formula,))) is Answer.UNSAT
            and answer(Obligation(query.claim.block, (formula, *hypotheses))) is Answer.SAT
        ):
            offered.append(meaning)
            yield formula
        if budget.expired():
            return


class _Guesser:
    def __init__(self, query: Query, fairness: Fairness, budget: Budget) -> None:
        self._fairness = fairness
        self._query = query
        self._manager = manager = query.manager
        self._budget = budget.at_most(steps=step_limits.EXPLANATION)
        model = model_of(query, budget)
        self._values = evaluate(manager, query.formulas(), model)
        self._holds = truth_under(manager, self._values)
        self._causes = Causes(manager, self._values, self._budget)
        self._hidden_names = query.let_names()
        self._defined_values = {
            self._values[name] for name in fairness.defined if name in self._values
        }
        near = nearest_first(manager, query.question, query.assumptions, self._budget)
        self._near = [literal_of(manager, each.formula) for each in near[:_NEAREST_ASSUMPTIONS]]
        self._question = literal_of(manager, query.question)
        self._in_goal = {
            self._unordered(term)
            for term in query.terms
            if manager.is_formula(term) and manager.kind(term) != NOT
        }
        wanted = self._lacking(opposite(self._question))
        facts = deciding_atoms(manager, [self._question, *self._near], self._values)
        # That the goal's conclusion is false is nothing to build on.
        denials = {opposite(atom) for atom in wanted}
        self._facts = [fact for fact in facts if fact not in denials]
        sides = [side for fact in facts for side in sides_of(manager, fact) if manager.arity(side)]
        self._theories = list(terms_by_theory(manager, sides))
        self._in_goal |= {self._unordered(atom_of(atom)) for atom in wanted}
        self._goal_meanings = set(map(self.meaning, wanted))

    def _unordered(self, formula: int) -> object:
        is_equality = self._manager.kind(formula) == EQUAL
        return frozenset(self._manager.arguments(formula)) if is_equality else formula

    def meaning(self, literal: Literal) -> object:
        """The same for literals that the counterexample cannot tell apart."""
        manager, formula = self._manager, atom_of(literal)
        values = tuple(map(self._values.get, manager.arguments(formula)))
        return (
            manager.head(formula),
            is_denial(literal),
            frozenset(values) if manager.kind(formula) == EQUAL else values,
        )

    def guesses(self) -> Iterator[_Guess]:
        """Those that can be written in the goal's place, and are not just a part of the goal."""
        seen: set[frozenset[int]] = set()
        for guess in self._all_guesses():
            self._budget.charge(10)
            guess = list(dict.fromkeys(map(self._turned, guess)))
            if 0 < len(guess) <= _MOST_CONJUNCTS and frozenset(guess) not in seen:
                seen.add(frozenset(guess))
                sides = [side for literal in guess for side in self._sides(atom_of(literal))]
                if all(map(self._can_write, sides)) and not any(map(self._restates_goal, guess)):
                    yield from [guess] * all(map(self._fairness.allows, guess))

    def _turned(self, literal: Literal) -> int:
        """An equality as people write it: numerals last, and names in the order of the file."""
        manager, formula = self._manager, atom_of(literal)
        if manager.kind(formula) != EQUAL:
            return literal
        left, right = sides = manager.arguments(formula)
        if not manager.arity(left) and not manager.arity(right):
            sides.sort()
        sides.sort(key=lambda side: manager.role(side) == NUMERAL)
        return with_atom(literal, manager.equal(*sides))

    def _restates_goal(self, literal: Literal) -> bool:
        """Putting equals for equals in the goal explains nothing, unless that leaves mere names."""
        if self._unordered(atom_of(literal)) in self._in_goal:
            return True
        is_plain = self._manager.depth(atom_of(literal)) <= 1
        return not is_plain and self.meaning(literal) in self._goal_meanings

    def _sides(self, formula: int) -> list[int]:
        return (
            self._manager.arguments(formula) if self._manager.kind(formula) == EQUAL else [formula]
        )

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

    def _all_guesses(self) -> Iterator[_Guess]:
        manager = self._manager
        lacking = self._lacking(opposite(self._question))
        decisive = deciding_atoms(manager, [self._question], self._values)[:8]
        cases = self._open_cases()
        yield from ([case] for case in cases if self._may_help(case))
        yield from self._ways_to(lacking)
        for atom in decisive:
            yield from self._ways_to([opposite(atom)])
        # Or rule out the way in which the counterexample gets round an assumption.
        for clause in forced_literals(manager, self._near):
            if options := as_disjunction(manager, clause):
                way = next(filter(self._holds, options))
                for atom in deciding_atoms(manager, [way], self._values)[:_MOST_CONJUNCTS]:
                    yield from self._ways_to([opposite(atom)])
                    yield [opposite(atom)]
        for atom in self._facts:
            if atom not in self._near and atom not in decisive:
                yield [opposite(atom)]
        for literal in lacking[:1]:
            yield from self._missing_links(literal)
        for count in range(2, _MOST_CONJUNCTS + 1):
            for guess in combinations(cases[::2], count):
                yield from [list(guess)] * any(map(self._may_help, guess))

    def _open_cases(self) -> list[int]:
        """The equations on which the axioms turn, such as `i != j`, each before its opposite."""
        manager = self._manager
        terms = manager.subterms([atom_of(literal) for literal in [self._question, *self._near]])
        cases = [literal_of(manager, case) for case in theory_cases(manager, terms, _MOST_CASES)]
        return [
            way for case in cases if manager.kind(atom_of(case)) == EQUAL for way in both_ways(case)
        ]

    def _may_help(self, equation: int) -> bool:
        """It cannot if it is true in the counterexample."""
        sides = sides_of(self._manager, equation)
        return not all(side in self._values for side in sides) or not self._holds(equation)

    def _lacking(self, literal: Literal) -> list[int]:
        """False literals that would make this one true: for `a -> b`, those that `b` lacks."""

        def parts_of(whole: int) -> list[int] | None:
            if (parts := as_conjunction(self._manager, whole)) is not None:
                return [part for part in parts if not self._holds(part)]
            options = as_disjunction(self._manager, whole)
            return None if options is None else options[-1:]

        return list(leaves([literal], parts_of))

    def _ways_to(self, literals: list[Literal]) -> Iterator[_Guess]:
        """Deeper causes that would make all these false literals true."""
        if len(literals) == 1:
            yield from self._ways_to_one(literals[0])
        elif len(literals) <= _MOST_CONJUNCTS:
            each = [
                list(islice(self._ways_to_one(literal), 2)) or [[literal]] for literal in literals
            ]
            yield from (ways[0] for ways in each)
            for combination in product(*each):
                yield [literal for guess in combination for literal in guess]

    def _ways_to_one(self, literal: Literal) -> Iterator[_Guess]:
        ladders = [self._causes.ladder(way) for way in self._gaps_under(literal)[:4] if way]
        # A ladder may be as tall as the file is long: try its two ends.
        rungs = [rung for ladder in ladders for rung in ladder[:6] + ladder[6:][-2:]]
        sides = sides_of(self._manager, literal)
        wants_equal = is_equality(self._manager, literal)
        for rung in rungs:
            yield from self._closings(rung)
        if wants_equal:
            yield from self._of_one_kind((sides[0], sides[1]))

    def _closings(self, gaps: list[Gap]) -> Iterator[_Guess]:
        if len(gaps) > _MOST_CONJUNCTS:
            return
        if len(gaps) == 1:
            yield from self._of_one_kind(gaps[0])
        equal = self._manager.equal
        yield [affirm(equal(self._plainest(left), self._plainest(right))) for left, right in gaps]
        yield [affirm(equal(left, right)) for left, right in gaps]

    def _plainest(self, term: int) -> int:
        choices = filter(self._can_write, [term, *self._causes.equals_of(term)])
        return min(choices, key=self._manager.size, default=term)

    def _gaps_under(self, literal: Literal) -> list[list[Gap]]:
        """Sets of gaps whose closing would make a false atomic literal true."""
        manager, formula = self._manager, atom_of(literal)
        kind, sides = manager.kind(formula), manager.arguments(formula)
        if kind == EQUAL and not is_denial(literal):
            return self._causes.ways_to_close((sides[0], sides[1]))
        if kind not in (APPLY, EQUAL):
            return []
        # A predicate or a disequality can only come from one that is known of other terms.
        known = [atom_of(fact) for fact in self._facts if is_denial(fact) == is_denial(literal)]
        known = [other for other in known if manager.head(other) == manager.head(formula)][:8]
        if kind == EQUAL:
            known += [manager.equal(*manager.arguments(other)[::-1]) for other in known]
        return sorted((self._causes.between_arguments(formula, other) for other in known), key=len)

    def _of_one_kind(self, gap: Gap) -> Iterator[_Guess]:
        """An axiom may hold of some values only: lists with equal parts are equal if no atoms."""
        manager = self._manager
        for theory in self._theories:
            kinds = [
                kind for term in gap for kind in theory.kinds(manager, self._plainest(term))[:1]
            ]
            sides = [literal_of(manager, formula) for formula, _ in kinds]
            yield from ([side] for side in sides)
            yield sides

    def _missing_links(self, literal: Literal) -> Iterator[_Guess]:
        """For the goal `a = d`, where `a = b` and `c = d` are known: `b = c`."""
        manager = self._manager
        if is_equality(manager, literal):
            choices = [
                sorted(
                    (other for other in self._causes.equals_of(side) if manager.arity(other) == 0),
                    key=side.__eq__,
                )
                for side in sides_of(manager, literal)
            ]
            yield from ([affirm(manager.equal(*pair))] for pair in islice(product(*choices), 4))
