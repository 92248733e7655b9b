# Compiled by mypyc.
"""Minimal unsatisfiable cores."""

from typing import Final, NamedTuple

from cclsp.logic import step_limits
from cclsp.logic.budget import Budget
from cclsp.logic.excerpts import Excerpt
from cclsp.logic.terms import TermManager
from cclsp.solver.engine import Answer, Solver

_MANY_TERMS: Final = 1_000
_CHEAP_MODEL: Final = 200  # in steps


class Core(NamedTuple):
    members: list[int]  # positions among the candidates, ascending
    minimal: bool  # False if time ran out or a question was undecided, so that some may be needless


def minimal_core(
    manager: TermManager,
    background: list[int],
    candidates: list[int],
    budget: Budget,
    thrifty: bool = False,
) -> Core | None:
    """Candidates that contradict the background, none of which can be dropped.

    None if the candidates were not refuted in time. It adds no terms. If `thrifty`, a large
    core is not cut down where that would take a search for each member.
    """
    excerpt = Excerpt(manager, candidates + background)
    manager, count = excerpt.manager, len(candidates)
    candidates, background = excerpt.formulas[:count], excerpt.formulas[count:]
    solver = _solver_with(manager, background, budget)
    if solver.check(candidates) is not Answer.UNSAT:
        return None
    if solver.strategies:  # Each part that is needed leaves a question that may be undecidable.
        taken = sum([strategy.steps_taken for strategy in solver.strategies])
        budget = budget.at_most(quantifier_steps=step_limits.DETAIL_UNDER_QUANTIFIERS + 2 * taken)
    elif thrifty and solver.size() > _MANY_TERMS:
        budget = budget.at_most(quantifier_steps=0)
    core = _positions(candidates, solver.core())
    if solver.strategies and len(core) < len(candidates):
        # The instances may have needed the numerals, lists or terms of a candidate outside it.
        alone = _solver_with(manager, background + [candidates[at] for at in core], budget)
        if alone.check() is not Answer.UNSAT:
            core = list(range(len(candidates)))
    solver = _solver_with(manager, background, budget)
    shrinker = _Shrinker(solver, candidates, thrifty and len(core) > step_limits.LARGE_CORE)
    return Core(shrinker.needed(core), shrinker.minimal)


def _positions(formulas: list[int], chosen: list[int]) -> list[int]:
    """Where each of `chosen`, which are in order, first stands in `formulas`."""
    found: list[int] = []
    at = 0
    for formula in chosen:
        at = formulas.index(formula, at)
        found.append(at)
    return found


def _solver_with(manager: TermManager, formulas: list[int], budget: Budget) -> Solver:
    solver = Solver(manager.copy(), budget)
    for formula in formulas:
        solver.add(formula)
    return solver


class _Shrinker:
    """Junker's QuickXplain. Halving, with push and pop, adds each formula O(log n) times.

    Dropping one formula at a time would solve the whole core n times over.
    """

    def __init__(self, solver: Solver, candidates: list[int], may_give_up: bool) -> None:
        self._solver = solver
        self._candidates = candidates
        self._may_give_up = may_give_up
        self._has_given_up = False
        self.minimal = True

    def needed(self, members: list[int]) -> list[int]:
        """A minimal part of `members` that the solver's formulas contradict, as the whole does."""
        if self._has_given_up or self._solver.budget.expired():
            self.minimal = False
            return members
        start = self._solver.steps()
        answer = self._solver.check()
        self._has_given_up = self._may_give_up and self._solver.steps() > start + _CHEAP_MODEL
        if answer is Answer.UNSAT:
            return []
        if answer is Answer.UNKNOWN:
            self.minimal = False
        if len(members) <= 1:
            return members
        earlier = members[: len(members) // 2]
        later = self._needed_beside(earlier, members[len(members) // 2 :])
        return self._needed_beside(later, earlier) + later

    def _needed_beside(self, kept: list[int], members: list[int]) -> list[int]:
        self._solver.push()
        for position in [] if self._has_given_up else kept:
            self._solver.add(self._candidates[position])
        result = self.needed(members)
        self._solver.pop()
        return result
