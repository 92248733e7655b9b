# Compiled by mypyc.
"""Symbolic execution of one call of a procedure: which step is next, and what variables hold.

Every branch is run once, and where branches meet, their values join as `if` terms. So the work is
linear in the steps run, however many paths there are. The expander evaluates each step's formulas.
"""

from typing import final

from mypy_extensions import i64

from cclsp.logic.terms import AND, FALSE, IMPLIES, ITE, NO_TERM, NOT, OR, TRUE
from cclsp.program import calls
from cclsp.program.binding import Bindings, Definition
from cclsp.program.calls import Call, Guard, Value
from cclsp.program.expansion.term_builder import Builder
from cclsp.program.expansion.vocabulary import Vocabulary
from cclsp.syntax.shapes import TARGET
from cclsp.syntax.spellings import CLOSE_CURLY, ELSE, IF, OPEN_SQUARE, PROCEDURE, REPEAT, RETURN


@final
class _Branch:
    """The steps in the braces of an `if`, an `else` or the procedure."""

    def __init__(self, condition: i64, depth: i64, guard: Guard | None) -> None:
        self.condition = condition
        self.depth = depth
        self.guard = guard
        self.earlier: list[_Branch] = []  # of the same `if`
        self.else_guard: Guard | None = None
        # For each variable that it assigns: what that held before, and once it is left, after.
        self.changes: dict[int, int] = {}
        # Each way to return from it, as a condition and a result. The first that applies counts.
        self.returns: list[tuple[int, int]] = []
        self.is_over = False  # Every path through it returns.


@final
class _Loop:
    def __init__(self, start: i64, depth: i64, rounds: i64, around: i64) -> None:
        """`around` is how often the loops around it have come this way before."""
        self.start = start
        self.depth = depth
        self.round = around * rounds + 1
        self.last_round = (around + 1) * rounds


@final
class Execution:
    """The procedure has passed its checks, so no path reads what it has not assigned."""

    def __init__(
        self,
        definition: Definition,
        arguments: list[int],
        bindings: Bindings,
        builder: Builder,
        vocabulary: Vocabulary,
    ) -> None:
        self.step = definition.statement
        self.call = Call(bindings.tokens.name(definition.name), self.step, arguments)
        self.variables: dict[int, int] = {}  # by the token that defines each
        self.history: list[int] = []  # of each change: the variable, and then what it holds
        self._steps = definition.steps
        self._bindings = bindings
        self._builder = builder
        self._vocabulary = vocabulary
        self._next: i64 = 0
        self._branches = [_Branch(TRUE, 1, None)]
        self._loops: list[_Loop] = []
        self._left: list[_Branch] = []  # while an `else` is evaluated: the branches before it

    def finish_step(self, values: list[int]) -> bool:
        """Act on what the step's formulas came to, and go to the next, if there is one."""
        step = self.step
        self._builder.count_step()
        if step.kind == IF or step.kind == ELSE:
            self._enter_branch(values[0] if values else TRUE)
        elif step.kind == RETURN:
            self.record(calls.RETURNED, values[0], step.first)
            self._add_return(TRUE, values[0], True)
        elif step.kind == REPEAT:
            self._enter_loop(int(step.tokens.name(step.first + 1)))
        elif step.kind != CLOSE_CURLY:
            self._assign_all(values)
        elif self._loops and self._loops[-1].depth == step.depth:
            self._end_round()
        elif step.depth > 1:
            self._join(self._leave_branch())
        else:
            self.call.result = self._outcome(self._branches[0])[1]
            return False
        self.step = self._steps[self._next]
        self._next += 1
        if self.step.kind == ELSE:
            self._left = self._leave_branch()
        return True

    def record(self, role: i64, term: i64, token: i64) -> Value:
        value = Value(role, term, token, self.step, self.call)
        value.guard = self._branches[-1].guard
        value.round = self.round()
        self.call.values.append(value)
        return value

    def round(self) -> i64:
        """How often the step has run in this call, if it is in a loop, and otherwise 0."""
        if self._loops:
            return self._loops[-1].round
        return 0

    # Assignments

    def _assign_all(self, values: list[int]) -> None:
        """`values` has the indices of every target, and then a value for each."""
        step = self.step
        targets = [node for node in step.shape.nodes if node.form == TARGET]
        role = calls.PARAMETER if step.kind == PROCEDURE else calls.ASSIGNED
        used: i64 = 0
        for at, target in enumerate(targets):
            token = step.first + target.first
            variable = self._bindings.binder(token)
            value: i64 = values[len(values) - len(targets) + at]
            if target.operands > 0:
                indices = values[used : used + target.operands]
                value = self._written(self.variables[variable], indices, value)
                used += target.operands
            self._assign(variable, value)
            self.record(role, value, token)

    def _written(self, array: int, indices: list[int], value: int) -> int:
        """`m[i][j] := v` is `m := m[i := m[i][j := v]]`."""
        make, vocabulary = self._builder.make, self._vocabulary
        arrays = [array]
        for index in indices[:-1]:
            arrays.append(make(vocabulary.read(), [arrays[-1], index]))
        for index in reversed(indices):
            value = make(vocabulary.write(OPEN_SQUARE), [arrays.pop(), index, value])
        return value

    def _assign(self, variable: int, value: int) -> None:
        if len(self._branches) > 1:
            self._branches[-1].changes.setdefault(variable, self.variables.get(variable, NO_TERM))
        self._set(variable, value)

    def _set(self, variable: int, value: int) -> None:
        self.variables[variable] = value
        self.history.append(variable)
        self.history.append(value)

    # Loops

    def _enter_loop(self, rounds: i64) -> None:
        depth = self.step.depth + 1
        if rounds == 0:
            self._skip_to_end(depth)
            self._next += 1
        else:
            around = self._loops[-1].round - 1 if self._loops else 0
            self._loops.append(_Loop(self._next, depth, rounds, around))

    def _end_round(self) -> None:
        loop = self._loops[-1]
        if loop.round == loop.last_round:
            self._loops.pop()
        else:
            loop.round += 1
            self._next = loop.start

    def _skip_to_end(self, depth: i64) -> None:
        """To the `}` of the braces that are this deep."""
        while True:
            step = self._steps[self._next]
            if step.depth == depth and (step.kind == CLOSE_CURLY or step.kind == ELSE):
                return
            self._builder.work(1)
            self._next += 1

    # Branches

    def _enter_branch(self, condition: i64) -> None:
        step = self.step
        is_first = step.kind == IF
        guard = self._branches[-1].guard if is_first else self._left[-1].else_guard
        branch = _Branch(condition, step.depth + int(is_first), guard)
        if step.has_condition():
            self.record(calls.CONDITION, condition, step.after_keyword() - 1).guard = guard
            branch.guard = Guard(condition, True, guard)
            branch.else_guard = Guard(condition, False, guard)
        if not is_first:
            branch.earlier = self._left
        self._branches.append(branch)

    def _leave_branch(self) -> list[_Branch]:
        """Undo its assignments, and return it after those before it."""
        branch = self._branches.pop()
        self._builder.expand(len(branch.changes))
        for variable, before in list(branch.changes.items()):
            branch.changes[variable] = self.variables[variable]
            self._set(variable, before)
        branches, branch.earlier = branch.earlier, []
        branches.append(branch)
        return branches

    def _join(self, branches: list[_Branch]) -> None:
        """From the last branch back to the first, each is chosen or else the rest are."""
        changes: dict[int, int] = {}
        returned: int = FALSE
        result: int = NO_TERM
        is_over = False
        has_else = branches[-1].else_guard is None
        for branch in reversed(branches):
            condition = branch.condition
            own_returned, own_result = self._outcome(branch)
            if has_else and branch is branches[-1]:
                changes, is_over = branch.changes, branch.is_over
                returned, result = own_returned, own_result
                continue
            if is_over:
                changes = branch.changes
            elif not branch.is_over:
                changes = self._chosen_changes(condition, branch.changes, changes)
            is_over = is_over and branch.is_over
            returned = self._choose(condition, own_returned, returned)
            result = self._choose(condition, own_result, result)
        if returned != FALSE:
            self._add_return(returned, result, is_over)
        for variable, value in changes.items():
            if not is_over and value != NO_TERM:
                self._assign(variable, value)
                self.record(calls.JOINED, value, variable)

    def _chosen_changes(
        self, condition: int, then: dict[int, int], otherwise: dict[int, int]
    ) -> dict[int, int]:
        """A variable that only some paths have assigned is left with no value."""
        self._builder.expand(len(then) + len(otherwise))
        chosen: dict[int, int] = {}
        for variable in [*then, *otherwise]:
            before = self.variables.get(variable, NO_TERM)
            one, other = then.get(variable, before), otherwise.get(variable, before)
            is_assigned = one != NO_TERM and other != NO_TERM
            chosen[variable] = self._choose(condition, one, other) if is_assigned else NO_TERM
        return chosen

    def _add_return(self, condition: int, result: int, is_over: bool) -> None:
        branch = self._branches[-1]
        branch.returns.append((condition, result))
        if not is_over:
            branch.guard = Guard(condition, False, branch.guard)
            return
        branch.is_over = True
        while self._loops and self._loops[-1].depth > branch.depth:
            self._loops.pop()
        self._skip_to_end(branch.depth)

    def _outcome(self, branch: _Branch) -> tuple[int, int]:
        """When the branch returns, and what it returns then."""
        result: int = NO_TERM
        for condition, value in reversed(branch.returns):
            result = self._choose(condition, value, result)
        conditions = [condition for condition, _ in branch.returns]
        if branch.is_over:
            return TRUE, result
        if len(conditions) > 1:
            return self._builder.make(-OR, conditions), result
        return (conditions[0] if conditions else FALSE), result

    def _choose(self, condition: int, then: int, otherwise: int) -> int:
        """NO_TERM stands for a value that does not matter."""
        store, make = self._builder.store, self._builder.make
        if then in (NO_TERM, otherwise):
            return otherwise
        # The sorts can differ only in an argument that a `let` does not use.
        if otherwise == NO_TERM or store.sort(then) != store.sort(otherwise):
            return then
        if not store.is_formula(then):
            return make(-ITE, [condition, then, otherwise])
        if then == TRUE:
            return condition if otherwise == FALSE else make(-OR, [condition, otherwise])
        if otherwise == FALSE:
            return make(-AND, [condition, then])
        if otherwise == TRUE and then != FALSE:
            return make(-IMPLIES, [condition, then])
        denied = make(-NOT, [condition])
        if then == FALSE:
            return denied if otherwise == TRUE else make(-AND, [denied, otherwise])
        return make(-AND, [make(-IMPLIES, [condition, then]), make(-IMPLIES, [denied, otherwise])])
