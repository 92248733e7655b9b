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
from cclsp.program.calls import Call, Value
from cclsp.program.expansion.term_builder import Builder
from cclsp.program.expansion.vocabulary import Vocabulary
from cclsp.syntax.spellings import ASSERT, OPEN_SQUARE, PROCEDURE, REPEAT, RETURN
from cclsp.syntax.statements import Statement
from cclsp.syntax.tree import Body, Compound, Walk, advance


@final
class _Path:
    """One run through a branch of an `if`, or through the procedure's own body."""

    def __init__(self, condition: i64) -> None:
        self.condition = condition
        # For each variable that it assigns: what that held before, and once it is left, after.
        self.changes: dict[int, int] = {}
        # Each way to return from it, as a condition and a result. The first that applies counts.
        self.returns: list[tuple[int, int]] = []
        self.is_over = False  # Every way through it returns.


@final
class Execution:
    """A walk over a procedure that has passed its checks, so nothing is read that is not assigned.

    It yields each step to the expander, and finds what the step's formulas came to in `_values`.
    """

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
        self.round: i64 = 0  # how often the step has run in this call, if it is in a loop
        self._bindings = bindings
        self._builder = builder
        self._vocabulary = vocabulary
        self._values = arguments
        self._paths = [_Path(TRUE)]
        self._walks = [self._procedure(bindings.tree.compounds[self.step.first])]

    def finish_step(self, values: list[int]) -> bool:
        """Act on what the step's formulas came to, and go to the next, if there is one."""
        self._builder.count_steps(1)
        self._values = values
        step = advance(self._walks)
        self.step = step or self.step
        return step is not None

    def record(self, role: i64, term: i64, token: i64) -> Value:
        value = Value(role, term, token, self.step, self.call)
        value.round = self.round
        self.call.values.append(value)
        return value

    # The walk

    def _procedure(self, procedure: Compound) -> Walk:
        self._assign_all(self._values)
        yield self._body(procedure.body)
        yield _closer(procedure)
        self.call.result = self._outcome(self._paths[0])[1]

    def _body(self, body: Body) -> Walk:
        for item in body:
            if isinstance(item, Compound):
                yield self._loop(item) if item.head.kind == REPEAT else self._choice(item)
            elif item.kind == RETURN:
                yield item
                self.record(calls.RETURNED, self._values[0], item.first)
                self._add_return(TRUE, self._values[0], True)
            elif item.kind != ASSERT:
                yield item
                self._assign_all(self._values)
            if self._paths[-1].is_over:
                return

    def _loop(self, loop: Compound) -> Walk:
        yield loop.head
        rounds, around = int(loop.head.tokens.name(loop.head.first + 1)), int(self.round)
        earlier = max(around - 1, 0) * rounds  # in earlier rounds of the loops around it
        for count in range(rounds):
            self.round = earlier + count + 1
            yield self._body(loop.body)
            if self._paths[-1].is_over:
                break
            yield _closer(loop)
        self.round = around

    def _choice(self, choice: Compound) -> Walk:
        paths: list[_Path] = []
        for branch in choice.branches:
            yield branch.head
            path = _Path(self._values[0] if self._values else TRUE)
            if branch.head.has_condition():
                self.record(calls.CONDITION, path.condition, branch.head.after_keyword() - 1)
            self._paths.append(path)
            yield self._body(branch.body)
            paths.append(self._leave_path())
        yield _closer(choice)
        self._join(paths, not choice.branches[-1].head.has_condition())

    # Assignments

    def _assign_all(self, values: list[int]) -> None:
        """Assign the step's targets. `values` has all their indices, and then a value for each."""
        step = self.step
        targets = step.shape.targets
        role = calls.PARAMETER if step.kind == PROCEDURE else calls.ASSIGNED
        used: i64 = 0
        for at, target in enumerate(targets):
            token = step.first + target.first
            variable = self._bindings.binder(token)
            value: i64 = values[len(values) - len(targets) + at]
            if target.operands > 0:
                indices = values[used : used + target.operands]
                value = stored(
                    self._builder, self._vocabulary, self.variables[variable], indices, value
                )
                used += target.operands
            self._assign(variable, value)
            self.record(role, value, token)

    def _assign(self, variable: int, value: int) -> None:
        if len(self._paths) > 1:
            self._paths[-1].changes.setdefault(variable, self.variables.get(variable, NO_TERM))
        self._set(variable, value)

    def _set(self, variable: int, value: int) -> None:
        self.variables[variable] = value
        self.history.append(variable)
        self.history.append(value)

    # Branches

    def _leave_path(self) -> _Path:
        """End the innermost path, and undo its assignments."""
        path = self._paths.pop()
        self._builder.expand(len(path.changes))
        for variable, before in list(path.changes.items()):
            path.changes[variable] = self.variables[variable]
            self._set(variable, before)
        return path

    def _join(self, paths: list[_Path], has_else: bool) -> None:
        """Join the paths of an `if`. From the last to the first, each is chosen or the rest are."""
        changes: dict[int, int] = {}
        returned: int = FALSE
        result: int = NO_TERM
        is_over = False
        for path in reversed(paths):
            condition = path.condition
            own_returned, own_result = self._outcome(path)
            if has_else and path is paths[-1]:
                changes, is_over = path.changes, path.is_over
                returned, result = own_returned, own_result
                continue
            if is_over:
                changes = path.changes
            elif not path.is_over:
                changes = self._chosen_changes(condition, path.changes, changes)
            is_over = is_over and path.is_over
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
        """The changes of one path or the other. A variable that only one assigns has no value."""
        self._builder.expand(len(then) + len(otherwise))
        chosen: dict[int, int] = {}
        for variable in [*then, *otherwise]:
            before = self.variables.get(variable, NO_TERM)
            one, other = then.get(variable, before), otherwise.get(variable, before)
            is_assigned = one != NO_TERM and other != NO_TERM
            chosen[variable] = self._choose(condition, one, other) if is_assigned else NO_TERM
        return chosen

    def _add_return(self, condition: int, result: int, is_over: bool) -> None:
        path = self._paths[-1]
        path.returns.append((condition, result))
        path.is_over = is_over

    def _outcome(self, path: _Path) -> tuple[int, int]:
        """When the path returns, and what it returns then."""
        result: int = NO_TERM
        for condition, value in reversed(path.returns):
            result = self._choose(condition, value, result)
        conditions = [condition for condition, _ in path.returns]
        if path.is_over:
            return TRUE, result
        if len(conditions) > 1:
            return self._builder.make(-OR, conditions), result
        return (conditions[0] if conditions else FALSE), result

    def _choose(self, condition: int, then: int, otherwise: int) -> int:
        """The value that the condition chooses. NO_TERM stands for one that does not matter."""
        manager, make = self._builder.manager, self._builder.make
        if then in (NO_TERM, otherwise):
            return otherwise
        # The sorts can differ only in an argument that a `let` does not use.
        if otherwise == NO_TERM or manager.sort(then) != manager.sort(otherwise):
            return then
        if not manager.is_formula(then):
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


def stored(
    builder: Builder, vocabulary: Vocabulary, array: int, indices: list[int], value: int
) -> int:
    """The array after an assignment: `m[i][j] := v` is `m := m[i := m[i][j := v]]`."""
    arrays = [array]
    for index in indices[:-1]:
        arrays.append(builder.make(vocabulary.read(), [arrays[-1], index]))
    for index in reversed(indices):
        value = builder.make(vocabulary.write(OPEN_SQUARE), [arrays.pop(), index, value])
    return value


def _closer(compound: Compound) -> Statement:
    assert compound.closer is not None
    return compound.closer
