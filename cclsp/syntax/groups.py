# Compiled by mypyc.
"""A statement's shape, put together from those of its bracketed groups.

Lark is interpreted, and few statements of a long file may be alike. But their groups are: each is
parsed alone, innermost first, and then stands as `true` in what is around it. So `x = f(g(a), b)`
is parsed as `g(a)`, `f(true, b)` and `x = true`, and Lark has most likely seen all three before.
"""

from functools import lru_cache
from operator import attrgetter
from typing import Final, final

from mypy_extensions import i64

from cclsp.logic.budget import Budget
from cclsp.syntax.grammar import FORMULA
from cclsp.syntax.lark_parser import parse_kinds
from cclsp.syntax.shapes import PARSED, TRUTH, Node, Shape
from cclsp.syntax.spellings import CLOSE_ROUND, DEFINE, DISTINCT, FALSE, NAME, TRUE
from cclsp.syntax.tokens import bracket_change

_LAST_TOKEN: Final = attrgetter("last")
# Shapes share their nodes, which saves memory, and so time in every pass over a long file.
_shared_node: Final = lru_cache(maxsize=1 << 14)(Node)


def shape_of(kinds: bytes, rule: str, budget: Budget) -> Shape:
    """The shape that `parse_kinds` would give, since a group can stand wherever `true` can."""
    outline = _Outline(budget)
    opened: list[int] = []
    for place in range(i64(len(kinds))):
        if place & 0xFFF == 0xFFF:
            budget.checkpoint()
        change = bracket_change(kinds[place])
        if change > 0:
            opened.append(outline.group_start())
        outline.add(kinds[place], place, place)
        if change < 0 and opened:
            start = opened.pop()
            is_defined = place + 1 < len(kinds) and kinds[place + 1] == DEFINE  # as in `a[i] := v`
            if start >= 0 and not is_defined:
                outline.collapse(start, FORMULA)
    if not outline.collapse(0, rule):
        return parse_kinds(kinds, rule, budget)  # This finds the very token that is at fault.
    outline.nodes.sort(key=_LAST_TOKEN)
    return Shape(outline.nodes)


@final
class _Outline:
    """A statement's tokens so far, with one for each group that is parsed."""

    def __init__(self, budget: Budget) -> None:
        self.nodes: list[Node] = []  # of those groups
        self._budget = budget
        self._kinds: list[int] = []
        # The tokens of the statement that each stands for.
        self._firsts: list[int] = []
        self._lasts: list[int] = []

    def add(self, kind: int, first: int, last: int) -> None:
        self._kinds.append(kind)
        self._firsts.append(first)
        self._lasts.append(last)

    def group_start(self) -> int:
        """Where the group of a bracket that opens now starts, or -1 if it cannot stand alone."""
        count = len(self._kinds)
        previous = self._kinds[-1] if count else DEFINE
        if previous in (NAME, TRUE, DISTINCT):
            return count - 1
        return -1 if CLOSE_ROUND <= previous <= FALSE else count

    def collapse(self, start: i64, rule: str) -> bool:
        """Make one token of those from `start` on, if they parse."""
        firsts, lasts = self._firsts, self._lasts
        shape = parse_kinds(bytes(self._kinds[start:]), rule, self._budget)
        if shape.stuck_at != PARSED:
            return False
        for node in shape.nodes:
            first, last = firsts[start + node.first], lasts[start + node.last]
            if node.form != TRUTH or first == last:
                own = tuple([firsts[start + each] for each in node.own])
                self.nodes.append(_shared_node(node.form, node.operands, first, last, own))
        first, last = firsts[start], lasts[-1]
        del self._kinds[start:], firsts[start:], lasts[start:]
        self.add(TRUE, first, last)
        return True
