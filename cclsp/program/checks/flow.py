# Compiled by mypyc.
"""The paths through a procedure: each must assign a variable before it reads it, and return.

No condition is looked into, so any branch may be taken, and any `while` but `while true` may end.
"""

from itertools import islice
from typing import final

from cclsp.logic.budget import Budget
from cclsp.program.binding import Bindings, Definition
from cclsp.program.checks import step_misuses
from cclsp.program.checks.misuses import Broken
from cclsp.program.left_out import LeftOut
from cclsp.syntax.shapes import APPLICATION, TARGET
from cclsp.syntax.spellings import BREAK, CONTINUE, DEFINE, ELSE, REPEAT, RETURN, WHILE
from cclsp.syntax.statements import NO_TOKEN, Statement
from cclsp.syntax.tree import Body, Compound, Walk, advance


def check_flow(
    definition: Definition, bindings: Bindings, left_out: LeftOut, budget: Budget
) -> None:
    """Leave out the steps at which a path goes wrong. The procedure's braces must match."""
    flow = _Flow(definition, bindings, left_out, budget)
    advance([flow.body(bindings.tree.compounds[definition.statement.first].body)])
    if flow.is_reached and not flow.may_have_returned:
        flow.refuse(definition.steps[-1], step_misuses.no_return(definition, definition.steps[-1]))


@final
class _Loop:
    """A loop that is being followed. `before` variables were assigned when it started."""

    def __init__(self, head: Statement, before: int) -> None:
        self.head = head
        self.before = before
        self.common: set[int] | None = None  # assigned inside it, on each way out so far


@final
class _Flow:
    def __init__(
        self, definition: Definition, bindings: Bindings, left_out: LeftOut, budget: Budget
    ) -> None:
        self.is_reached = True
        self.may_have_returned = False
        self._variables = definition.variables
        self._bindings = bindings
        self._left_out = left_out
        self._budget = budget
        self._count = 0
        self._assigned: dict[int, None] = dict.fromkeys(definition.parameters)  # on every path
        self._dropped_at: dict[int, int] = {}  # the keyword of a step that may not assign it
        self._loops: list[_Loop] = []

    def body(self, body: Body) -> Walk:
        for item in body:
            if isinstance(item, Statement):
                self._step(item)
            elif item.head.kind == REPEAT or item.head.kind == WHILE:
                yield self._loop(item)
            else:
                yield self._choice(item)

    def _loop(self, compound: Compound) -> Walk:
        """Follow a loop's first round. Later ones start with no less assigned."""
        head = compound.head
        for step in [head, *compound.clauses]:
            self._step(step)
        loop = _Loop(head, len(self._assigned))
        is_repeat = head.kind == REPEAT
        if head.tokens.name(head.first + 1) == "0" if is_repeat else not head.is_while_true():
            self._leave(loop)
        self._loops.append(loop)
        yield self.body(compound.body)
        self._loops.pop()
        if is_repeat:
            self._leave(loop)
        while len(self._assigned) > loop.before:
            variable = self._assigned.popitem()[0]
            if loop.common is None or variable not in loop.common:
                self._dropped_at[variable] = head.first
        self.is_reached = loop.common is not None
        self._assigned.update(dict.fromkeys(loop.common or ()))

    def _leave(self, loop: _Loop) -> None:
        """Note that the loop may end here."""
        assigned = self._assigned
        if self.is_reached and loop.common is None:
            loop.common = set(islice(reversed(assigned), len(assigned) - loop.before))
        elif self.is_reached and loop.common:
            self._dropped_at.update(
                dict.fromkeys(loop.common.difference(assigned), loop.head.first)
            )
            loop.common = {each for each in loop.common if each in assigned}

    def _choice(self, choice: Compound) -> Walk:
        """Follow an `if` with its `else`s."""
        is_reached = self.is_reached
        self._step(choice.head)
        before = len(self._assigned)
        common: set[int] | None = None  # assigned by each branch so far that can end
        for branch in choice.branches:
            if branch.head.kind == ELSE:
                self._step(branch.head)
            yield self.body(branch.body)
            own = {self._assigned.popitem()[0] for _ in range(len(self._assigned) - before)}
            self._dropped_at.update(dict.fromkeys(own, branch.head.first))
            if self.is_reached:
                common = own if common is None else common & own
            self.is_reached = is_reached
        last = choice.branches[-1].head
        if last.kind == ELSE and not last.has_condition():
            self.is_reached = common is not None
            self._assigned.update(dict.fromkeys(common or ()))

    def _step(self, step: Statement) -> None:
        self._count += 1
        if self._count % 1024 == 0:
            self._budget.checkpoint()
        self._check_reads(step)
        if step.kind == RETURN:
            self.is_reached = False
        elif step.kind == BREAK or step.kind == CONTINUE:
            if not self._loops:
                self.refuse(step, step_misuses.outside_loop(step))
            elif step.kind == BREAK or self._loops[-1].head.kind == REPEAT:
                self._leave(self._loops[-1])
            self.is_reached = False
        elif step.kind == DEFINE and step.parses():
            for target in step.shape.targets:
                self._assign(step.first + target.first)
        elif step.kind == DEFINE:  # It may be meant to assign any variable in it, or to return.
            self.may_have_returned = True
            for token in range(step.first, step.end):
                self._assign(token)

    def _assign(self, token: int) -> None:
        if self._bindings.binder(token) in self._variables:
            self._assigned[self._bindings.binder(token)] = None

    def _check_reads(self, step: Statement) -> None:
        for node in step.shape.nodes:
            if node.form == APPLICATION or (node.form == TARGET and node.operands > 0):
                token = step.first + node.first
                variable = self._bindings.binder(token)
                if (
                    self.is_reached
                    and variable in self._variables
                    and variable not in self._assigned
                ):
                    self._assign(token)  # Its later uses have the same cause.
                    skipped = self._dropped_at.get(variable, NO_TOKEN)
                    self.refuse(
                        step, step_misuses.unassigned(step.tokens, token, variable, skipped)
                    )
                    return

    def refuse(self, step: Statement, fault: Broken) -> None:
        if not self._left_out.has(step):
            self._left_out.add(step, fault.diagnostic)
