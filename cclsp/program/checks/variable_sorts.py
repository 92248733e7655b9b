# Compiled by mypyc.
"""Whether each variable of a procedure holds terms or formulas, and which the procedure returns.

`x := y` only says that two variables hold the same sort, so they are kept in a union-find. The
result is one more variable.
"""

from typing import Final, final

from mypy_extensions import i64

from cclsp.logic.symbols import BOOL, NAMED_BUILT_INS, VALUE
from cclsp.program.binding import FREE, Definition
from cclsp.program.checks import step_misuses
from cclsp.program.checks.expected_sorts import IGNORED, OPEN, ExpectedSorts, sort_of
from cclsp.syntax.shapes import APPLICATION, TARGET, Node
from cclsp.syntax.spellings import DEFINE, RETURN
from cclsp.syntax.statements import Statement

_BUILT_INS: Final[i64] = len(NAMED_BUILT_INS)


@final
class VariableSorts:
    def __init__(self, definition: Definition, expected_sorts: ExpectedSorts) -> None:
        self._definition = definition
        self._expected_sorts = expected_sorts
        self._bindings = expected_sorts.bindings
        self._parents: dict[int, int] = {}
        self._settled: dict[int, tuple[int, int]] = {}  # by root: the sort, and the token to cite
        self._mentioned: set[int] = set()

    def learn(self, step: Statement) -> None:
        """Settle the sorts that a step shows. Raises `Broken` if it gives a variable the other."""
        expected_sorts = self._expected_sorts
        receivers = self._receivers(step)
        fixed = BOOL if step.is_about_formula() else VALUE
        expected_sorts.work_out(step, [fixed if token < 0 else OPEN for token in receivers])
        roots = step.shape.roots
        at = 0
        for node in step.shape.nodes:
            token = step.first + node.first
            variable = self._bindings.binder(token)
            expected = expected_sorts.on(step, node)
            is_variable = variable in self._definition.variables or variable == step.header
            if node.form in (APPLICATION, TARGET) and is_variable:
                self._mentioned.add(variable)
                if node.form == TARGET and node.operands > 0:
                    self._give(token, VALUE)
                elif node.form != TARGET and expected < OPEN:
                    self._settled.setdefault(self._root(variable), (int(expected), int(token)))
            if expected == OPEN:
                self._receive(receivers[at], step, node)
            at += int(node is roots[at])

    def expected_in(self, step: Statement) -> list[int]:
        """The sort of each of the step's outermost nodes, once every step has been learnt."""
        if step.is_about_formula():
            return [BOOL]
        return [
            VALUE if token < 0 else self.sort(self._variable(token))
            for token in self._receivers(step)
        ]

    def sort(self, variable: int) -> int:
        """A variable's sort: OPEN if it is what a caller expects, IGNORED if nothing needs it."""
        root = self._root(variable)
        if root in self._settled:
            return self._settled[root][0]
        return OPEN if root == self._root(self._definition.result) else IGNORED

    def of_parameter(self, parameter: int) -> int:
        sort = self.sort(parameter)
        is_used = parameter in self._mentioned or self._definition.is_opaque
        return VALUE if sort == IGNORED and is_used else sort

    def settled(self) -> dict[int, tuple[int, int]]:
        """For each variable whose sort is known, that and the use which settled it."""
        roots = {
            each: self._root(each)
            for each in [*self._definition.variables, self._definition.result]
        }
        return {each: self._settled[root] for each, root in roots.items() if root in self._settled}

    def _receivers(self, step: Statement) -> list[int]:
        """For each outermost node: the token of the variable or `return` that takes it, or -1."""
        if step.kind != DEFINE:
            return [step.first if step.kind == RETURN else -1]
        targets = step.shape.targets
        whole = [step.first + node.first if node.operands == 0 else -1 for node in targets]
        return [-1] * len(targets) + whole

    def _variable(self, receiver: int) -> int:
        binder = self._bindings.binder(receiver)
        return self._definition.result if binder == FREE else binder

    def _receive(self, receiver: int, step: Statement, node: Node) -> None:
        sort = sort_of(node.form)
        if node.form == APPLICATION:
            token = step.first + node.first
            binder = self._bindings.binder(token)
            signature = self._expected_sorts.signatures.get(binder)
            if binder in self._definition.variables:
                self._unite(receiver, binder)
            elif signature is not None:
                sort = signature.result
            elif step.tokens.word(token) < _BUILT_INS:
                sort = NAMED_BUILT_INS[step.tokens.word(token)].sort
        if sort != OPEN:
            self._give(receiver, sort)

    def _give(self, receiver: int, sort: int) -> None:
        root = self._root(self._variable(receiver))
        known, other = self._settled.setdefault(root, (sort, receiver))
        if known != sort:
            raise step_misuses.two_sorts(self._bindings.tokens, receiver, sort, other)

    def _unite(self, receiver: int, variable: int) -> None:
        source, target = self._root(variable), self._root(self._variable(receiver))
        if source in self._settled:
            self._give(receiver, self._settled[source][0])
        elif source != target:
            self._parents[source] = target

    def _root(self, variable: int) -> int:
        parents = self._parents
        while variable in parents:
            parents[variable] = parents.get(parents[variable], parents[variable])
            variable = parents[variable]
        return variable
