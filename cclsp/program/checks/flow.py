# Compiled by mypyc.
"""The paths through a procedure: each must assign a variable before it reads it, and return.

No condition is looked into, so any branch may be taken.
"""

from typing import final

from cclsp.logic.budget import Budget
from cclsp.program.binding import Bindings, Definition
from cclsp.program.checks import step_misuses
from cclsp.program.checks.misuses import Broken
from cclsp.program.left_out import LeftOut
from cclsp.syntax.shapes import APPLICATION, TARGET
from cclsp.syntax.spellings import DEFINE, ELSE, REPEAT, RETURN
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

    def body(self, body: Body) -> Walk:
        for item in body:
            if isinstance(item, Statement):
                self._step(item)
            elif item.head.kind == REPEAT and item.head.tokens.name(item.head.first + 1) != "0":
                yield self.body(item.body)
            else:
                yield self._choice(item)

    def _choice(self, choice: Compound) -> Walk:
        """Follow an `if` with its `else`s, or a loop whose one branch is not taken."""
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
