"""Claims that no run reaches: behind a `requires` that cannot be met, or a loop that never ends."""

from collections.abc import Hashable
from typing import NamedTuple

from cclsp.contracts.conditions import Conditions, Cut, Goal, Invariant, Part, Source
from cclsp.contracts.outcomes import Vacuous
from cclsp.contracts.proofs import Proofs
from cclsp.contracts.tasks import Place, Task
from cclsp.logic import step_limits
from cclsp.logic.connectives import negation
from cclsp.logic.routines import Op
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
    manager = task.manager
    given = [
        x.formula for x in conditions.facts if x.source in (Source.ASSUMPTION, Source.REQUIRES)
    ]
    if any(manager.role(term) == QUANTIFIER for term in manager.subterms(task.assumed)):
        # Such an assumption may leave no room for the routines' numerals, lists or arrays.
        roles = (NUMERAL, *range(FIRST_THEORY, QUANTIFIER))
        given += [manager.equal(x, x) for x in task.terms if manager.role(x) in roles]
    elif not requirements(task):
        return Answer.SAT
    return proofs.answer(Obligation(None, tuple(given)), step_limits.CONSISTENCY)


def suspect(conditions: Conditions, cuts: list[Cut]) -> list[Endless]:
    """Add the goals that some loops never end."""
    for cut in cuts:
        stays = negation(conditions.manager, cut.exit)
        conditions.goals.append(Goal(cut.back_time, (), stays, Endless(cut), Part.HERE, cut.place))
    return list(map(Endless, cuts))


def vacuity(task: Task, conditions: Conditions, proofs: Proofs, claim: int) -> Vacuous | None:
    """Why a claim that is proved says nothing, if a loop of these conditions is the cause."""
    manager, goals = task.manager, [goal for goal in conditions.goals if goal.key == claim]
    cuts = [key.cut for key in proofs.conditions if isinstance(key, Endless)]
    if goals and not cuts:
        return None
    inferred = [key for key in proofs.conditions if getattr(key, "cut", None) in conditions.cuts]
    conditions = conditions.with_invariants([x for x in inferred if isinstance(x, Invariant)])
    granted: set[Hashable] = proofs.granted()

    def is_unreached(goal: Goal) -> bool:
        obligation = conditions.obligation(goal._replace(formula=FALSE), granted)
        return proofs.proves(obligation, step_limits.DETAIL)

    for cut in sorted(cuts, key=lambda each: each.entry_time):
        entry = Goal(cut.entry_time, cut.path, FALSE, None, Part.ENTRY, cut.place)
        calls = {term for term in cut.path if task.is_ending(term)}
        is_called = any(calls.intersection(manager.subterms([x.formula])) for x in goals)
        is_behind = all(goal.time > cut.back_time and is_unreached(goal) for goal in goals)
        if (is_called or is_behind) and not is_unreached(entry):
            return Vacuous(endless=cut.place)
    # A loop that never goes round has no round in which a `decreases` could fail to fall.
    falls = any(x.op is Op.DECREASES and x.number == claim for x in task.routines[0].code)
    return None if goals or falls else Vacuous()
