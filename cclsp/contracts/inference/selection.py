"""Choosing, among the invariants that were found, a few that prove the claims."""

from collections.abc import Hashable
from functools import cache
from typing import Final

from cclsp.contracts.conditions import Conditions, Goal, Invariant, Part
from cclsp.contracts.induction import inductive
from cclsp.contracts.inference.fixpoint import Fixpoint
from cclsp.logic import step_limits
from cclsp.logic.budget import Budget
from cclsp.logic.connectives import conjunction, implication
from cclsp.prover.obligations import Obligation
from cclsp.solver.engine import Answer

_FEW: Final = 8  # Of so many, each is tried for whether the others would do.


def select(
    conditions: Conditions,
    fixpoint: Fixpoint,
    keys: set[Hashable],
    granted: set[Hashable],
    budget: Budget,
) -> tuple[set[Hashable], list[Invariant]]:
    """The keys that seem to follow from all the invariants, and a few that do as well.

    May raise `TooLarge`."""
    manager, tiers = conditions.manager, fixpoint.invariants()
    every = [each for tier in tiers for each in tier]

    @cache
    def proves(obligation: Obligation) -> bool:
        ground, allowed = (
            fixpoint.grounder.grounded(obligation),
            budget.at_most(steps=step_limits.GUESS),
        )
        return fixpoint.prover.candidate(ground, [], allowed)[0] is Answer.UNSAT

    def needed(
        goal: Goal, given: Obligation, candidates: list[Invariant]
    ) -> list[Invariant] | None:
        usable = [each for each in candidates if each.cut.head_time < goal.time]
        facts = [implication(manager, [*each.cut.path], each.formula) for each in usable]
        ground = fixpoint.grounder.grounded(given._replace(hypotheses=(*facts, *given.hypotheses)))
        rest = ground._replace(hypotheses=ground.hypotheses[len(facts) :])
        core = fixpoint.prover.needed(rest, [*ground.hypotheses[: len(facts)]], budget)
        return None if core is None else [usable[at] for at in core]

    cuts = dict.fromkeys(each.cut for each in every)
    wholes = [
        Invariant(cut, conjunction(manager, [x.formula for x in every if x.cut is cut]))
        for cut in cuts
    ]
    whole = conditions.with_invariants(wholes)
    steps = [goal for goal in whole.goals if goal.part is Part.IN_STEP]
    if not all(proves(whole.obligation(goal, {*granted, *wholes})) for goal in steps):
        return set(), []
    keys = inductive(whole, keys, {*granted, *wholes}, proves)
    chosen: list[Invariant] = []
    waiting = [goal for goal in conditions.goals if goal.key in keys]
    for goal in waiting:  # which grows meanwhile
        given = conditions.with_invariants(chosen).obligation(goal, {*granted, *keys, *chosen})
        if budget.expired() or proves(given):
            continue
        for count in range(1, len(tiers) + 1):
            candidates = [each for tier in tiers[:count] for each in tier]
            if tiers[count - 1] and (found := needed(goal, given, candidates)) is not None:
                chosen += found
                waiting += conditions.with_invariants(found).goals[len(conditions.goals) :]
                break
    for each in sorted(chosen, key=every.index, reverse=True) if len(chosen) <= _FEW else []:
        rest = [other for other in chosen if other != each]
        wanted: set[Hashable] = {*keys, *rest}
        if inductive(conditions.with_invariants(rest), wanted, granted, proves) == wanted:
            chosen = rest
    return keys, sorted(chosen, key=every.index)
