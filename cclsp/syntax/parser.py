# Compiled by mypyc.
"""From a text to its syntax tree, a statement at a time, so that a broken one spoils no other.

Indentation means nothing while a file's braces match. When they do not, it shows which brace of a
procedure is missing.
"""

from typing import Final, final

from mypy_extensions import i64

from cclsp.logic.budget import Budget
from cclsp.syntax import boundaries, grammar, shapes
from cclsp.syntax import spellings as kinds
from cclsp.syntax.boundaries import NO_CLAUSE
from cclsp.syntax.lexer import read_tokens
from cclsp.syntax.limits import DEEPEST, MOST_TOKENS
from cclsp.syntax.shapes import OVERSIZED, Node, Shape
from cclsp.syntax.statements import NO_TOKEN, Statement
from cclsp.syntax.tokens import Tokens, bracket_change
from cclsp.syntax.tree import BODILESS, MISPLACED, UNCLOSED, UNOPENED, Branch, Compound, SyntaxTree

_STEP: Final = b"\xff"  # It keeps a step apart from a statement with the same tokens.
_BRACE: Final = bytes([kinds.OPEN_CURLY])
_BEFORE_FORMULAS: Final = frozenset(
    [
        kinds.ASSUME,
        kinds.GOAL,
        kinds.EXPECT,
        kinds.IF,
        kinds.CLOSE_CURLY,
        *range(kinds.WHILE, kinds.DECREASES),
    ]
)
_TOKENS_A_PAUSE: Final = 20_000


@final
class ParseCache:
    """For reading one document again and again: its last tokens, and its shapes by their kinds."""

    def __init__(self) -> None:
        self.tokens: Tokens | None = None
        self.shapes: dict[bytes, Shape] = {}


def parse(text: str, budget: Budget, cache: ParseCache | None = None) -> SyntaxTree:
    cache = cache or ParseCache()
    cache.tokens = tokens = read_tokens(text, budget, cache.tokens)
    builder = _TreeBuilder(tokens, budget, cache.shapes)
    tree = builder.build()
    cache.shapes = builder.shapes
    return tree


@final
class _Open:
    """A compound statement whose end has not come yet."""

    def __init__(self, head: Statement, block: i64) -> None:
        self.first = head.first
        self.block = block
        self.branches: list[Branch] = []
        self.head = head  # of the branch that is being read
        self.clauses: list[Statement] = []
        self.body: list[Statement | Compound] = []

    def end_branch(self, end: Statement | None) -> None:
        self.branches.append(Branch(self.head, self.clauses, tuple(self.body), end))
        self.clauses = []
        self.body = []


@final
class _TreeBuilder:
    def __init__(self, tokens: Tokens, budget: Budget, earlier: dict[bytes, Shape]) -> None:
        self.shapes: dict[bytes, Shape] = {}
        self._earlier = earlier
        self._tokens = tokens
        self._budget = budget
        self._pause: i64 = 0
        self._at: i64 = 0  # the next token
        self._open: list[_Open] = []
        self._header: i64 = NO_TOKEN  # of the procedure that is being read
        # How many more `{` than `}` the file has, less those that are accounted for.
        self._surplus: i64 = tokens.kinds.count(kinds.OPEN_CURLY)
        self._surplus -= tokens.kinds.count(kinds.CLOSE_CURLY)
        self._kinds = bytearray(tokens.kinds)  # with the names that turn out to be keywords
        self._body: list[Statement | Compound] = []
        self._statements: list[Statement] = []
        self._compounds: dict[int, Compound] = {}
        self._block_ends = [0]
        self._unpaired: dict[Statement, int] = {}

    def build(self) -> SyntaxTree:
        tokens, ends = self._tokens, self._block_ends
        unopened: list[Statement] = []
        while self._at < tokens.count():
            kind = boundaries.statement_kind_at(tokens, self._at)
            if kind == kinds.PROCEDURE:
                self._procedure()
                continue
            statement = self._read(kind, boundaries.statement_end(tokens, kind, self._at))
            # A broken first line opens a block too, so that its `}` is no second error.
            if kind == kinds.PROBLEM or _ends_in_brace(statement):
                self._open.append(_Open(statement, len(ends)))
                ends.append(0)
            elif kind == kinds.CLOSE_CURLY and self._open:
                self._close(statement)
            else:
                self._add(statement)
                if kind == kinds.CLOSE_CURLY:
                    unopened.append(statement)
        while self._open:
            self._close(None)
        ends[0] = len(ends)
        tokens.kinds = bytes(self._kinds)
        body, statements = tuple(self._body), self._statements
        return SyntaxTree(tokens, body, statements, self._compounds, ends, self._unpaired, unopened)

    def _read(self, kind: i64, end: i64, has_clauses: bool = False) -> Statement:
        """The next statement, which is parsed unless one of its shape has been."""
        first, self._at = self._at, end
        if first >= self._pause:
            self._budget.checkpoint()
            self._pause = first + _TOKENS_A_PAUSE
        written = self._tokens.kinds[first:end]
        is_step = self._header != NO_TOKEN and self._header != first
        if is_step and kinds.REPEAT <= kind <= kinds.DECREASES:
            self._kinds[first] = kind
            written = bytes(self._kinds[first:end])
        if has_clauses:
            written += _BRACE
        key = _STEP + written if is_step else written
        shape = Shape([]) if kind == kinds.OPEN_CURLY else self.shapes.get(key)
        if shape is None:
            shape = self._earlier.get(key) or _new_shape(written, is_step, self._budget)
            self.shapes[key] = shape
        block: i64 = self._open[-1].block if self._open else 0
        block = len(self._block_ends) if kind == kinds.PROBLEM else block
        parent: i64 = self._open[-1].first if self._open else NO_TOKEN
        statement = Statement(self._tokens, kind, first, end, shape, block, self._header, parent)
        self._statements.append(statement)
        return statement

    def _add(self, item: Statement | Compound) -> None:
        (self._open[-1].body if self._open else self._body).append(item)

    def _close(self, closer: Statement | None) -> None:
        opened = self._open.pop()
        opened.end_branch(closer)
        compound = self._compounds[opened.first] = Compound(opened.branches, opened.block)
        self._add(compound)
        self._block_ends[opened.block] = len(self._block_ends)

    # Procedures

    def _procedure(self) -> None:
        tokens, outside = self._tokens, len(self._open)
        self._header = self._at
        end = boundaries.step_end(tokens, kinds.PROCEDURE, self._at)
        head = self._read(kinds.PROCEDURE, end, self._has_clauses(kinds.PROCEDURE, end))
        last = self._open_with_clauses(head)
        # With no braces at all, its steps are those indented.
        by_indent = not self._has_body(head, last)
        while len(self._open) > outside and self._at < tokens.count():
            at, kind = self._at, tokens.kind(self._at)
            may_be_unclosed = self._surplus > 0 or not _ends_in_brace(last)
            if kind <= kinds.LAST_STATEMENT_KEYWORD and may_be_unclosed:
                break
            is_outermost = by_indent and len(self._open) == outside + 1
            if is_outermost and (kind == kinds.CLOSE_CURLY or not _is_indented(tokens, at, head)):
                break
            if kind == kinds.CLOSE_CURLY and self._surplus > 0 and tokens.starts_line(at):
                self._abandon(outside, tokens.indent(at))
            if len(self._open) > outside:
                self._step()
        self._abandon(outside, -1)
        self._header = NO_TOKEN

    def _step(self) -> None:
        tokens, innermost = self._tokens, self._open[-1]
        kind = boundaries.step_kind_at(tokens, self._at)
        end = boundaries.step_end(tokens, kind, self._at)
        has_clauses = self._has_clauses(kind, end)
        step = self._read(kind, end, has_clauses)
        if kind == kinds.DEFINE and not step.parses():  # It may be a head, such as `for i in s`.
            has_clauses = self._has_clauses(kinds.REPEAT, end)
        if has_clauses:
            if not self._has_body(step, self._open_with_clauses(step)):
                self._close(None)
        elif kinds.REQUIRES <= kind <= kinds.DECREASES:
            self._unpaired[step] = MISPLACED
            self._add(step)
        elif kind == kinds.ELSE:
            self._else(step, innermost)
        elif kind != kinds.CLOSE_CURLY:
            self._add_or_open(step)
        elif self._surplus < 0 and _is_indented(tokens, step.first, innermost.head):
            self._unpaired[step] = UNOPENED
            self._surplus += 1
            self._add(step)
        else:
            self._close(step)

    def _has_clauses(self, kind: i64, end: i64) -> bool:
        """Whether a clause follows a step of this kind that ends here."""
        if kind == kinds.ELSE or self._tokens.kind(end - 1) == kinds.OPEN_CURLY:
            return False
        is_head = kind in boundaries.HEAD_KINDS
        return is_head and boundaries.clause_kind_at(self._tokens, kind, end) != NO_CLAUSE

    def _open_with_clauses(self, head: Statement) -> Statement:
        """Open a compound, and read its clauses and their `{`. Returns the last thing read."""
        tokens, last = self._tokens, head
        self._open.append(_Open(head, head.block))
        while not _ends_in_brace(last):
            kind = boundaries.clause_kind_at(tokens, head.kind, self._at)
            if kind != NO_CLAUSE:
                last = self._read(kind, boundaries.step_end(tokens, kind, self._at))
                if head.kind != kinds.DEFINE and kind not in kinds.CLAUSES_OF.get(head.kind, ()):
                    self._unpaired[last] = MISPLACED
            elif last is not head and tokens.kinds.startswith(_BRACE, self._at):
                last = self._read(kinds.OPEN_CURLY, self._at + 1)
            else:
                if last is not head and head.parses():
                    self._unpaired.setdefault(last, BODILESS)
                break
            self._open[-1].clauses.append(last)
        return last

    def _else(self, step: Statement, innermost: _Open) -> None:
        if not innermost.head.has_condition() or innermost.head.kind == kinds.WHILE:
            self._unpaired[step] = UNOPENED
        has_brace = self._tokens.kind(step.first) == kinds.CLOSE_CURLY
        if innermost.first == self._header and has_brace:
            self._add(step)
        elif innermost.first == self._header or not (has_brace or self._surplus > 0):
            self._add_or_open(step)
        elif self._has_body(step, step):
            innermost.end_branch(step)
            innermost.head = step
        else:
            self._close(step)

    def _add_or_open(self, step: Statement) -> None:
        if self._has_body(step, step):
            self._open.append(_Open(step, step.block))
        else:
            self._add(step)

    def _has_body(self, head: Statement, last: Statement) -> bool:
        """Whether a body follows. A head with no `{` takes a `}`, if the file has one to spare."""
        if _ends_in_brace(last):
            return True
        takes_spare = self._surplus < 0 and head.kind in boundaries.HEAD_KINDS
        self._surplus += int(takes_spare)
        return takes_spare

    def _abandon(self, outside: i64, indent: i64) -> None:
        """Give up on a procedure's open braces that are indented further, and blame the last."""
        count = len(self._open)
        while len(self._open) > outside:
            head = self._open[-1].head
            if self._tokens.indent(head.first) <= indent:
                break
            clauses = self._open[-1].clauses
            # Clauses with no `{` after them have their message.
            if len(self._open) == count and (not clauses or _ends_in_brace(clauses[-1])):
                self._unpaired[head] = UNCLOSED
            self._close(None)


def _ends_in_brace(statement: Statement) -> bool:
    return statement.tokens.kind(statement.end - 1) == kinds.OPEN_CURLY


def _is_indented(tokens: Tokens, token: i64, head: Statement) -> bool:
    return tokens.indent(token) > tokens.indent(head.first)


def _new_shape(written: bytes, is_step: bool, budget: Budget) -> Shape:
    if len(written) > MOST_TOKENS or nests_too_deeply(written):
        return Shape([], OVERSIZED)
    # Only those who parse pay for loading Lark.
    from cclsp.syntax.groups import shape_of

    shape = shape_of(written, grammar.STEP if is_step else grammar.STATEMENT, budget)
    sign = _first_negating(shape, written) if kinds.MINUS in written else NO_TOKEN
    return shape if sign == NO_TOKEN else Shape([], sign, frozenset([kinds.NAME, kinds.OPEN_ROUND]))


def _first_negating(shape: Shape, written: bytes) -> int:
    """The first `-` that can only be meant as `not`: a formula follows it, or is wanted there."""
    signs: list[int] = []
    wanted: list[Node] = []  # as formulas
    stack: list[Node] = []  # with no parentheses around any
    for node in shape.nodes:
        if node.form == shapes.GROUP:
            continue
        start = len(stack) - node.operands
        if node.form >= shapes.NEGATION:
            wanted += stack[start:]
        elif node.form == shapes.CONDITIONAL:
            wanted.append(stack[start])
        elif _is_negative(node) and stack[-1].form >= shapes.TRUTH:
            signs.append(node.first)
        stack[start:] = [node]
    if written[0] in _BEFORE_FORMULAS:
        wanted += stack
    signs += [node.first for node in wanted if _is_negative(node)]
    return min(signs) if signs else NO_TOKEN


def _is_negative(node: Node) -> bool:
    return node.form == shapes.OPERATION and node.operands == 1


def nests_too_deeply(written: bytes) -> bool:
    depth: i64 = 0
    for at in range(len(written)):
        depth += bracket_change(written[at])
        if depth > DEEPEST:
            return True
    return False
