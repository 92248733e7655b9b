# Compiled by mypyc.
"""A statement's shape, put together from those of its groups: brackets, and what connectives join.

Lark is interpreted, and few statements of a long file may be alike. But their groups are: each is
parsed alone, innermost first, and then stands as `true` in what is around it. So `x = f(a) or p` is
parsed as `f(a)`, `x = true` and `true or p`, and Lark has most likely seen all three before.
"""

from functools import lru_cache
from operator import attrgetter
from typing import Final, final

from mypy_extensions import i64

from cclsp.logic.budget import Budget
from cclsp.syntax import spellings as kinds
from cclsp.syntax.grammar import FORMULA
from cclsp.syntax.lark_parser import parse_kinds
from cclsp.syntax.shapes import PARSED, TRUTH, Node, Shape
from cclsp.syntax.tokens import bracket_change

_LAST_TOKEN: Final = attrgetter("last")
# Shapes share their nodes, which saves memory, and so time in every pass over a long file.
_shared_node: Final = lru_cache(maxsize=1 << 14)(Node)


def shape_of(written: bytes, rule: str, budget: Budget) -> Shape:
    """The shape that `parse_kinds` would give, since a group can stand wherever `true` can."""
    outline = _Outline(budget)
    if outline.read(written) and outline.collapse(0, rule):
        return Shape(sorted(outline.nodes, key=_LAST_TOKEN))
    return parse_kinds(written, rule, budget)  # This finds the very token that is at fault.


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

    def read(self, written: bytes) -> bool:
        """Add a statement's tokens, unless one of its brackets does not parse alone."""
        opened: list[int] = []
        for place in range(i64(len(written))):
            if place & 0xFFF == 0xFFF:
                self._budget.checkpoint()
            change = bracket_change(written[place])
            if change > 0:
                opened.append(self._bracket_start())
            elif change < 0 or kinds.IFF <= written[place] <= kinds.AND:
                self._collapse_comparison()
            self._add(written[place], place, place)
            start = opened.pop() if change < 0 and opened else -1
            is_target = place + 1 < len(written) and written[place + 1] == kinds.DEFINE
            if start >= 0 and not is_target and not self.collapse(start, FORMULA):
                return False
        self._collapse_comparison()
        return True

    def _add(self, kind: int, first: int, last: int) -> None:
        self._kinds.append(kind)
        self._firsts.append(first)
        self._lasts.append(last)

    def _bracket_start(self) -> int:
        """Where the group of a bracket that opens now starts, or -1 if it cannot stand alone."""
        count = len(self._kinds)
        previous = self._kinds[-1] if count else kinds.DEFINE
        if previous in (kinds.NAME, kinds.TRUE, kinds.DISTINCT):
            return count - 1
        return -1 if kinds.CLOSE_ROUND <= previous <= kinds.FALSE else count

    def _collapse_comparison(self) -> None:
        """Make one token of the comparison or the sum that ends here, if it has an operator."""
        start = len(self._kinds)
        while start > 0 and _is_in_comparison(self._kinds[start - 1]):
            start -= 1
        # In `if p then a else b = c`, the comparison is of the whole `if`.
        is_branch = start > 0 and kinds.THEN <= self._kinds[start - 1] <= kinds.ELSE
        is_rest = start > 0 and bracket_change(self._kinds[start - 1]) < 0  # of `f^2(a) - b`
        if 0 < start < len(self._kinds) - 1 and not is_branch and not is_rest:
            self.collapse(start, FORMULA)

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
        self._add(kinds.TRUE, first, last)
        return True


def _is_in_comparison(kind: i64) -> bool:
    return kinds.EQUAL <= kind <= kinds.CARET or kinds.NAME <= kind <= kinds.FALSE
