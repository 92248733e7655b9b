# Compiled by mypyc.
"""A record of where each operand is written, for a second expansion of some statements.

One term stands for all the places that compute the same thing, so it cannot tell which of
them a step uses. In a recorded expansion every operand is wrapped in a *copy* of its own, each time
that it is evaluated. The terms then form a data-flow graph, in which one place can be changed.
"""

from typing import Final, final

from mypy_extensions import i64

from cclsp.logic.symbols import BOOL, VALUE
from cclsp.logic.terms import TermManager
from cclsp.program.calls import Call
from cclsp.source.positions import Span
from cclsp.syntax.shapes import TARGET, Node, Shape
from cclsp.syntax.statements import Statement

_NO_PARTS: Final[list[int]] = []


@final
class Frame:
    """A moment in one run of a statement.

    The first `time` items of `history` are pairs of a variable's token and what it came to hold.
    """

    def __init__(self, call: Call | None, round: i64, history: list[int]) -> None:
        self.call = call  # if the statement is a step
        self.round = round
        self.history = history
        self.time = len(history)

    def variables(self) -> dict[int, int]:
        """What each variable holds at this moment, or NO_TERM."""
        return {self.history[at]: self.history[at + 1] for at in range(0, self.time, 2)}


NO_FRAME: Final = Frame(None, 0, [])  # for a statement that has no variables


@final
class Operand:
    """One evaluation of a node. `parts` are the copies of its own operands."""

    def __init__(
        self, statement: Statement, node: Node, user: Node | None, frame: Frame, parts: list[int]
    ) -> None:
        self.statement = statement
        self.node = node
        self.user = user
        self.frame = frame
        self.parts = parts

    @property
    def token(self) -> int:
        """The token that identifies this place, in every evaluation of it."""
        return self.statement.first + self.node.anchor

    @property
    def span(self) -> Span:
        return self.statement.node_span(self.node)

    @property
    def text(self) -> str:
        start, end = self.span
        return self.statement.tokens.text[start:end]

    @property
    def line(self) -> int:
        return self.statement.tokens.line(self.statement.first + self.node.first)


@final
class Recorder:
    def __init__(self, manager: TermManager) -> None:
        self.operands: dict[int, Operand] = {}  # by copy
        self._manager = manager
        self._symbols = [manager.declare("copy", (sort,), sort) for sort in (BOOL, VALUE)]
        self._children: dict[Shape, dict[Node | None, list[Node]]] = {}
        self._parts: dict[int, list[int]] = {}  # by token: those of its latest evaluation

    def children(self, shape: Shape, user: Node | None) -> list[Node]:
        """A node's operands, or with no node, all that the statement leaves on the stack."""
        known = self._children.get(shape)
        if known is None:
            known = self._children[shape] = {}
            stack: list[Node] = []
            for node in shape.nodes:
                if node.form != TARGET:
                    start = len(stack) - node.operands
                    known[node] = stack[start:]
                    stack[start:] = [node]
            known[None] = stack
        return known.get(user) or []

    def copies(
        self, statement: Statement, user: Node | None, frame: Frame, terms: list[int]
    ) -> list[int]:
        """Wrap the terms of a node's `children`."""
        manager = self._manager
        copies: list[int] = []
        for at, node in enumerate(self.children(statement.shape, user)):
            copy = manager.unshared(self._symbols[manager.sort(terms[at])], terms[at])
            parts = self._parts[statement.first + node.anchor] if node.operands else _NO_PARTS
            self.operands[copy] = Operand(statement, node, user, frame, parts)
            copies.append(copy)
        if user is not None:
            self._parts[statement.first + user.anchor] = copies
        return copies
