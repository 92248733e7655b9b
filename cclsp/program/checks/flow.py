# Compiled by mypyc.
"""The paths through a procedure: each must assign a variable before it reads it, and return.

No condition is looked into, so any branch may be taken.
"""

from typing import final

from mypy_extensions import i64

from cclsp.program.binding import Bindings, Definition
from cclsp.program.checks import step_misuses
from cclsp.program.checks.misuses import Broken
from cclsp.syntax.shapes import APPLICATION, PARSED, TARGET
from cclsp.syntax.spellings import CLOSE_CURLY, DEFINE, ELSE, IF, REPEAT, RETURN
from cclsp.syntax.statements import NO_TOKEN, Statement


@final
class _Choice:
    """An `if` with its `else`s, or a loop, which is one branch that is taken or not."""

    def __init__(self, opener: Statement, is_reached: bool, start: int) -> None:
        self.opener = opener
        self.is_reached = is_reached
        self.start = start  # how many variables were assigned before it
        self.common: list[int] | None = None  # assigned by each branch so far that can end


@final
class Flow:
    """Give it the steps in order. Their braces must match."""

    def __init__(self, definition: Definition, bindings: Bindings) -> None:
        self._definition = definition
        self._bindings = bindings
        self._assigned: dict[int, None] = dict.fromkeys(definition.parameters)  # on every path
        self._dropped_at: dict[int, int] = {}  # the keyword of a step that may not assign it
        self._choices: list[_Choice] = []
        self._is_reached = True
        self._may_have_returned = False

    def follow(self, step: Statement) -> Broken | None:
        if step.kind == ELSE:
            self._end_branch(self._choices[-1])
        fault = self._unassigned_read(step)
        if step.kind == IF or step.kind == REPEAT:
            self._choices.append(_Choice(step, self._is_reached, len(self._assigned)))
        elif step.kind == ELSE:
            self._choices[-1].opener = step
        elif step.kind == RETURN:
            self._is_reached = False
        elif step.kind == DEFINE:
            self._assign(step)
        elif step.kind == CLOSE_CURLY and self._choices:
            self._join(self._choices.pop())
        elif self._is_reached and not self._may_have_returned:
            return step_misuses.no_return(self._definition, step)
        return fault

    def _assign(self, step: Statement) -> None:
        """A step that does not parse may be meant to assign any variable in it, or to return."""
        if step.shape.stuck_at == PARSED:
            named = [step.first + node.first for node in step.shape.nodes if node.form == TARGET]
        else:
            named = list(range(step.first, step.end))
            self._may_have_returned = True
        for token in named:
            if self._bindings.binder(token) in self._definition.variables:
                self._assigned[self._bindings.binder(token)] = None

    def _unassigned_read(self, step: Statement) -> Broken | None:
        for node in step.shape.nodes:
            if node.form == APPLICATION or (node.form == TARGET and node.operands > 0):
                token = step.first + node.first
                variable = self._bindings.binder(token)
                is_variable = variable in self._definition.variables
                if is_variable and self._is_reached and variable not in self._assigned:
                    self._assigned[variable] = None  # Its later uses have the same cause.
                    skipped: i64 = self._dropped_at.get(variable, NO_TOKEN)
                    return step_misuses.unassigned(step.tokens, token, variable, skipped)
        return None

    def _end_branch(self, choice: _Choice) -> None:
        own = [self._assigned.popitem()[0] for _ in range(len(self._assigned) - choice.start)]
        for variable in own:
            self._dropped_at[variable] = choice.opener.first
        if self._is_reached:
            others = None if choice.common is None else set(choice.common)
            choice.common = own if others is None else [each for each in own if each in others]
        self._is_reached = choice.is_reached

    def _join(self, choice: _Choice) -> None:
        last = choice.opener
        if last.kind == REPEAT and last.tokens.name(last.first + 1) != "0":
            return
        self._end_branch(choice)
        if last.kind == ELSE and not last.has_condition():
            self._is_reached = choice.common is not None
            self._assigned.update(dict.fromkeys(choice.common or []))
