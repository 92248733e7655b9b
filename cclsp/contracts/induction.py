"""Which claims are proved, when each may lean on the others. This is trusted, as lowering is."""

from collections.abc import Callable, Hashable, Iterable

from cclsp.contracts.conditions import Conditions
from cclsp.prover.obligations import Obligation


def inductive(
    conditions: Conditions,
    keys: Iterable[Hashable],
    granted: Iterable[Hashable],
    proves: Callable[[Obligation], bool],
) -> set[Hashable]:
    """The most keys whose goals all follow from their own facts and those `granted` (Houdini).

    That is no circle: a goal uses only facts from earlier in a run, so no run can break any first.
    """
    alive, known = set(keys), set(granted)
    goals = sorted((x for x in conditions.goals if x.key in alive), key=lambda goal: goal.time)
    count = -1
    while count != len(alive):
        count = len(alive)
        for goal in goals:
            if goal.key in alive and not proves(conditions.obligation(goal, known | alive)):
                alive.remove(goal.key)
    return alive
