"""Symbolic states: the way that a run has come, and what its variables hold. This is trusted."""

from cclsp.contracts.conditions import Path
from cclsp.logic.connectives import conjunction, disjunction, negation
from cclsp.logic.quantifiers import substitute
from cclsp.logic.terms import ITE, TRUE, TermManager


class State:
    def __init__(self, path: Path, values: dict[int, int]) -> None:
        self.path = path
        self.values = values  # by variable

    def values_of(self, manager: TermManager, terms: tuple[int, ...]) -> list[int]:
        images = self.values.copy()
        return [substitute(manager, term, images) for term in terms]

    def assigning(self, variables: tuple[int, ...], values: list[int]) -> "State":
        return State(self.path, self.values | dict(zip(variables, values, strict=True)))

    def given(self, condition: int) -> "State":
        return State(self.path if condition == TRUE else (*self.path, condition), self.values)


def joined(manager: TermManager, states: list[State]) -> State | None:
    """One state for several paths that meet, no two of which one run can take."""
    state = states.pop() if states else None
    while state is not None and states:
        state = _either(manager, states.pop(), state)
    return state


def _either(manager: TermManager, one: State, other: State) -> State:
    shared = 0
    while shared < min(len(one.path), len(other.path)) and one.path[shared] == other.path[shared]:
        shared += 1
    first, second = (conjunction(manager, [*each.path[shared:]]) for each in (one, other))
    values = {
        variable: _chosen(manager, first, value, other.values[variable])
        for variable, value in one.values.items()
        if variable in other.values  # Or else it is assigned again before it is read.
    }
    is_either = second == negation(manager, first)
    return State(one.path[:shared], values).given(
        TRUE if is_either else disjunction(manager, [first, second])
    )


def _chosen(manager: TermManager, condition: int, then: int, otherwise: int) -> int:
    if then == otherwise:
        return then
    if not manager.is_formula(then):
        return manager.make(ITE, [condition, then, otherwise])
    cases = [condition, then], [negation(manager, condition), otherwise]
    return disjunction(manager, [conjunction(manager, case) for case in cases])
