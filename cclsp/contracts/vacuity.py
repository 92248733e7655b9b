"""Claims that no run reaches: behind a `requires` that cannot be met, or a loop that never ends."""

from collections.abc import Hashable
from itertools import takewhile
from typing import NamedTuple

from cclsp.contracts.conditions import Conditions, Cut, Goal, Invariant, Part, Source
from cclsp.contracts.outcomes import Vacuous
from cclsp.contracts.proofs import Proofs
from cclsp.contracts.tasks import Place, Task
from cclsp.logic import step_limits
from cclsp.logic.connectives import conjunction, negation
from cclsp.logic.quantifiers import substitute
from cclsp.logic.routines import CLAIMS, Op
from cclsp.logic.symbols import FIRST_THEORY, NUMERAL, QUANTIFIER
from cclsp.logic.terms import FALSE
from cclsp.prover.obligations import Obligation
from cclsp.solver.engine import Answer


class Endless(NamedTuple):
    """The key of the goal that no round leaves a loop."""

    cut: Cut


def requirements(task: Task) -> tuple[Place, ...]:
    return tuple(Place(0, x.step) for x in task.routines[0].code if x.op is Op.REQUIRES)


def can_start(task: Task, conditions: Conditions, proofs: Proofs) -> Answer:
    """Whether some arguments meet the `requires`, as far as that needs no call to be run."""
    manager, steps = task.manager, step_limits.CONSISTENCY
    given = [
        x.formula for x in conditions.facts if x.source in (Source.ASSUMPTION, Source.REQUIRES)
    ]
    if any(manager.role(term) == QUANTIFIER for term in manager.subterms(task.assumed)):
        # Such an assumption may leave no room for the routines' numerals, lists or arrays.
        roles = (NUMERAL, *range(FIRST_THEORY, QUANTIFIER))
        given += [manager.equal(x, x) for x in task.terms if manager.role(x) in roles]
        steps = step_limits.DETAIL_UNDER_QUANTIFIERS  # The assumptions alone have had their search.
    elif not requirements(task):
        return Answer.SAT
    return proofs.answer(Obligation(None, tuple(given)), steps)


def traps(conditions: Conditions, proofs: Proofs) -> list[Place]:
    """The routine's loops that can go round, and then never end: each round leads to another."""
    manager, found = conditions.manager, list[Place]()
    for cut in conditions.cuts:
        again = conjunction(manager, [*cut.back_path[len(cut.path) :]])
        inside = manager.subterms([again, *cut.returning.values()])
        if conditions.foreign_to(cut).isdisjoint(inside):  # It has no inner loop.
            goal = Goal(cut.back_time, cut.back_path, FALSE, None, Part.ROUND, cut.place)
            never = conditions.obligation(goal, proofs.granted())
            stays = never._replace(goal=substitute(manager, again, cut.returning.copy()))
            steps = step_limits.DETAIL_UNDER_QUANTIFIERS
            if proofs.proves(stays, steps) and not proofs.proves(never, steps):
                found.append(cut.place)
    return list(dict.fromkeys(found))


def suspect(conditions: Conditions, cuts: list[Cut]) -> list[Endless]:
    """Add the goals that some loops never end."""
    for cut in cuts:
        stays = negation(conditions.manager, cut.exit)
        conditions.goals.append(Goal(cut.back_time, (), stays, Endless(cut), Part.HERE, cut.place))
    return list(map(Endless, cuts))


def vacuity(task: Task, conditions: Conditions, proofs: Proofs, claim: int) -> Vacuous | None:
    """Why a claim that is proved says nothing, if a loop or a jump keeps every run from it."""
    manager, goals = task.manager, [goal for goal in conditions.goals if goal.key == claim]
    cuts = [key.cut for key in proofs.conditions if isinstance(key, Endless)]
    cuts.sort(key=lambda each: each.entry_time)
    if not goals:
        return _cut_off(task, cuts, claim)
    if not (cuts := [cut for cut in cuts if any(cut.back_time < goal.time for goal in goals)]):
        return None
    inferred = [key for key in proofs.conditions if getattr(key, "cut", None) in conditions.cuts]
    conditions = conditions.with_invariants([x for x in inferred if isinstance(x, Invariant)])
    granted: set[Hashable] = proofs.granted()

    def is_unreached(goal: Goal) -> bool:
        never = goal._replace(formula=negation(manager, goal.ends))
        return proofs.proves(conditions.obligation(never, granted), step_limits.DETAIL)

    if not all(map(is_unreached, goals)):
        return None
    entries = {x: Goal(x.entry_time, x.path, FALSE, None, Part.ENTRY, x.place) for x in cuts}
    cuts = [cut for cut in cuts if not is_unreached(entries[cut])]
    for cut in cuts:
        way = tuple(takewhile(lambda each: not task.is_ending(each), cut.path))
        if all(goal.path[: len(way)] == way for goal in goals):
            return Vacuous(endless=cut.place)
    return Vacuous() if cuts else None


def _cut_off(task: Task, endless: list[Cut], claim: int) -> Vacuous | None:
    """The same for a claim to which no path leads, whatever the tests say."""
    own = next(x for x in task.routines[0].code if x.op in CLAIMS and x.number == claim)
    for cut in endless:
        is_before = own.op is Op.ENSURES or cut.place.step < own.step
        if cut.place.routine == 0 and is_before and cut.exit == FALSE and not cut.path:
            return Vacuous(endless=cut.place)
    # A loop that never goes round has no round in which a `decreases` could fail to fall.
    return None if own.op is Op.DECREASES else Vacuous()
