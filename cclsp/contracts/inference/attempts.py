"""The ways to go about inferring invariants for a task, the likeliest first."""

from collections.abc import Hashable, Iterator
from contextlib import suppress
from functools import cached_property
from itertools import product
from typing import Final, NamedTuple

from cclsp.contracts.conditions import Conditions, Cut, Goal, Invariant, Source
from cclsp.contracts.inference.fixpoint import Fixpoint
from cclsp.contracts.inference.samples import OutOfStep, Sampler
from cclsp.contracts.inference.selection import select
from cclsp.contracts.lowering import Inlining, lower
from cclsp.contracts.rewriting import rotated
from cclsp.contracts.shapes import Shapes
from cclsp.contracts.tasks import Task
from cclsp.logic import step_limits
from cclsp.logic.budget import Budget, OutOfTime, TooLarge

_SEEDS: Final = 100
_ROUNDS: Final = 40
_MOST_LAGS: Final = 4


class Attempt(NamedTuple):
    conditions: Conditions
    cuts: list[Cut]  # those that are to get invariants


class Found(NamedTuple):
    keys: set[Hashable]  # those that seem to follow
    chosen: list[Invariant]
    unguarded: list[Invariant]  # all that seem to hold, whether or not a claim needs them


class Inference:
    def __init__(self, task: Task, shapes: Shapes, modular: Conditions, budget: Budget) -> None:
        self._task = task
        self._shapes = shapes
        self._modular = modular
        self._budget = budget
        self._hopeless: set[Conditions] = set()

    @cached_property
    def whole(self) -> Conditions:
        """The conditions with every callee's code in place, unless that is too much."""
        return self._lowered(Inlining(lambda at, _: self._task.routines[at].code)) or self._modular

    def _lowered(self, inlining: Inlining) -> Conditions | None:
        task = self._task
        with suppress(TooLarge, OutOfTime):
            budget = self._budget.at_most(steps=step_limits.INLINING)
            return lower(task, task.routines[0].code, inlining, budget) if task.callees else None
        return None

    @cached_property
    def _in_lock_step(self) -> list[Conditions]:
        """One for each way to line up the loops of two calls that makes a difference."""
        task, found = self._task, list[Conditions]()
        if all(len(task.calls.within(each.terms).sites) < 2 for each in task.routines[0].code):
            return found
        codes = [(each.code, rotated(task.manager, each.code)) for each in task.routines]

        def inlining(turns: tuple[int, int], lags: tuple[int, ...]) -> Inlining:
            return Inlining(lambda routine, side: codes[routine][turns[side]], lags)

        seen: set[Hashable] = set()
        for lags, turns in product(self._lags(), ((0, 0), (1, 1), (1, 0), (0, 1))):
            if (conditions := self._lowered(inlining(turns, lags))) is not None:
                pairs = [cut for cut in conditions.cuts if cut.members]
                used = tuple((x.place, x.activations[0].code) for cut in pairs for x in cut.members)
                found += [conditions] if pairs and used not in seen else []
                seen.add(used)
        return found

    def _lags(self) -> list[tuple[int, ...]]:
        """If one call has more loops: each way to skip some, and all at once, for unswitching."""
        task, whole = self._task, self.whole
        calls = [*dict.fromkeys(x for cut in whole.cuts for x in cut.path if task.is_ending(x))]
        counts = [sum(call in cut.path for cut in whole.cuts) for call in calls]
        more = counts[1] - counts[0] if len(counts) == 2 else 0
        lags = tuple(range(more + 1) if more > 0 else range(0, more - 1, -1))[:_MOST_LAGS]
        return [*((lag,) for lag in lags), *([lags] if more else [])]

    def attempts(self) -> Iterator[Attempt]:
        whole = self.whole
        own = [cut for cut in whole.cuts if cut.place.routine == 0]
        if 0 < len(own) < len(whole.cuts) and any(each.claims for each in self._task.contracts):
            yield Attempt(whole, own)
        for conditions in [each for each in self._in_lock_step if each not in self._hopeless]:
            paired = {member for cut in conditions.cuts for member in cut.members}
            yield Attempt(conditions, [cut for cut in conditions.cuts if cut not in paired])
        if whole.cuts:
            yield Attempt(whole, whole.cuts)

    def sampler(self, conditions: Conditions, goals: list[Goal]) -> Sampler | None:
        """None if a run would need a call whose code is not in its place."""
        task = self._task
        given = [
            x.formula for x in conditions.facts if x.source in (Source.ASSUMPTION, Source.REQUIRES)
        ]
        is_open = conditions is self._modular and bool(task.callees)
        if is_open or task.calls.within(tuple(given)).sites or task.hidden_callees():
            return None
        return Sampler(task, conditions, goals)

    def not_seen_to_end(self, cuts: list[Cut]) -> list[Cut]:
        """Those of the `whole`'s loops that no sample run comes out of."""
        if not cuts or (sampler := self.sampler(self.whole, [])) is None:
            return cuts
        budget = self._budget.at_most(steps=step_limits.SAMPLES)
        with suppress(TooLarge, OutOfTime):
            for seed in range(_SEEDS):
                if not sampler.left.issuperset(cuts):
                    list(sampler.run(sampler.start(seed), _ROUNDS, budget))
        return [cut for cut in cuts if cut not in sampler.left]

    def fixpoint(
        self,
        attempt: Attempt,
        keys: set[Hashable],
        granted: set[Hashable],
        is_guarded: bool,
        budget: Budget,
    ) -> Fixpoint:
        """May raise `TooLarge`, `OutOfTime` or `OutOfStep`."""
        conditions, cuts = attempt
        goals = [goal for goal in conditions.goals if goal.key in keys]
        fixpoint = Fixpoint(self._task, self._shapes, conditions, cuts, goals, granted, is_guarded)
        if (sampler := self.sampler(conditions, [])) is not None:
            fixpoint.sample(sampler, budget.at_most(steps=step_limits.SAMPLES * len(cuts)))
        fixpoint.refine(budget)
        return fixpoint

    def infer(
        self,
        attempt: Attempt,
        keys: set[Hashable],
        granted: set[Hashable],
        is_guarded: bool,
        budget: Budget,
    ) -> Found | None:
        try:
            fixpoint = self.fixpoint(attempt, keys, granted, is_guarded, budget)
            keys, chosen = select(attempt.conditions, fixpoint, keys, granted, budget)
            return Found(
                keys, chosen, [each for tier in fixpoint.invariants()[:2] for each in tier]
            )
        except OutOfStep:
            self._hopeless.add(attempt.conditions)
        except (TooLarge, OutOfTime):
            pass
        return None
