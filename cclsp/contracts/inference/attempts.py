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


class Attempt(NamedTuple):
    conditions: Conditions
    cuts: list[Cut]  # those that are to get invariants


class Found(NamedTuple):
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
        with suppress(TooLarge):
            budget = self._budget.at_most(steps=step_limits.INLINING)
            return lower(task, task.routines[0].code, inlining, budget) if task.callees else None
        return None

    @cached_property
    def _in_lock_step(self) -> list[Conditions]:
        """One for each way to rotate the loops of a pair's two sides that makes a difference."""
        task, found = self._task, list[Conditions]()
        if all(len(task.calls.within(each.terms).sites) < 2 for each in task.routines[0].code):
            return found
        codes = [(each.code, rotated(each.code)) for each in task.routines]
        seen: set[Hashable] = set()
        for turns in sorted(product((0, 1), repeat=2), key=lambda each: each[0] != each[1]):
            inlining = Inlining(lambda at, side, turns=turns: codes[at][turns[side]], True)  # type: ignore[misc]
            if (conditions := self._lowered(inlining)) is not None:
                pairs = [cut for cut in conditions.cuts if cut.members]
                used = tuple(x.code for cut in pairs for x in cut.activations)
                found += [conditions] if pairs and used not in seen else []
                seen.add(used)
        return found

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
            chosen = select(attempt.conditions, fixpoint, keys, granted, budget)
            return Found(chosen, [each for tier in fixpoint.invariants()[:2] for each in tier])
        except OutOfStep:
            self._hopeless.add(attempt.conditions)
        except (TooLarge, OutOfTime):
            pass
        return None
