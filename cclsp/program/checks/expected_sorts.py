# Compiled by mypyc.
"""The sort that each place in a statement expects: a term, or a formula."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64

from cclsp.logic.symbols import BOOL, VALUE
from cclsp.program.binding import FREE, Bindings
from cclsp.syntax.shapes import APPLICATION, CONDITIONAL, GROUP, LIST, NEGATION, TARGET, TRUTH, Node
from cclsp.syntax.spellings import LET
from cclsp.syntax.statements import NO_TOKEN, Statement

# What may be expected, besides the sorts BOOL and VALUE.
OPEN: Final = 2  # the result of a `let`, which is whatever the place of its use expects
IGNORED: Final = 3  # an argument that a `let` does not use


@final
class Signature:
    """What a `let` or a procedure expects of each argument, and what it gives.

    `let d(v) := f(v)` does not say whether `f` is a function or a predicate. Its result is OPEN,
    and `heads` has that `f`, about which each use of `d` says something.
    """

    def __init__(self) -> None:
        self.parameters: list[int] = []
        self.result: i64 = OPEN
        self.heads: dict[int, int] = {}  # a token for each word. A procedure may have several.
        self.variables: dict[int, int] = {}  # the sort of each, if the procedure has a routine


@final
class ExpectedSorts:
    """What is expected of each node, kept under the node's anchor."""

    def __init__(self, bindings: Bindings) -> None:
        self.bindings = bindings
        self.signatures: dict[int, Signature] = {}  # by name token, for each sound `let`
        self._expected = vec[i32]([IGNORED] * bindings.tokens.count())
        self._stack = vec[i64]()

    def at(self, token: i64) -> i64:
        return i64(self._expected[token])

    def on(self, statement: Statement, node: Node) -> i64:
        return self.at(statement.first + node.anchor)

    def work_out(self, statement: Statement, outermost: list[int] | None = None) -> None:
        """Work out what each node's place expects. The `let`s that it uses must have signatures."""
        nodes = statement.shape.nodes
        if len(self._stack) <= len(nodes):
            self._stack = vec[i64]([0] * (2 * len(nodes) + 1))
        stack = self._stack
        top: i64 = 0
        if outermost is None and statement.header != NO_TOKEN and not statement.is_about_formula():
            outermost = [OPEN for _ in statement.shape.roots]
        if outermost is None:
            stack[0] = OPEN if statement.kind == LET else BOOL
        else:
            top = len(outermost) - 1
            for at, sort in enumerate(outermost):
                stack[at] = sort
        for index in range(len(nodes) - 1, -1, -1):
            node = nodes[index]
            expected = stack[top]
            self._expected[statement.first + node.anchor] = i32(expected)
            for operand in range(node.operands):
                stack[top + operand] = self._on_operand(statement, node, operand, expected)
            top += node.operands - 1

    def _on_operand(self, statement: Statement, node: Node, operand: i64, expected: i64) -> i64:
        form = node.form
        if form == APPLICATION:
            binder = self.bindings.binder(statement.first + node.first)
            if binder == FREE:
                return VALUE
            if binder in self.bindings.olds:
                return expected
            signature = self.signatures.get(binder)
            if signature is None or operand >= len(signature.parameters):
                return IGNORED
            wanted: i64 = signature.parameters[operand]
            return expected if wanted == OPEN else wanted
        # `[p or q]` in a formula's place is an error, but only in its brackets.
        if form == GROUP or (form == LIST and node.operands == 1 and expected == BOOL):
            return expected
        return BOOL if form >= NEGATION or (form == CONDITIONAL and operand == 0) else VALUE


def sort_of(form: i64) -> i64:
    """The sort of a form of node, or OPEN if it may be either."""
    if form in (APPLICATION, GROUP, TARGET):
        return OPEN
    return BOOL if form >= TRUTH else VALUE
