# Compiled by mypyc.
"""Statements: the leaves of the syntax tree, each of which is parsed alone."""

from itertools import pairwise
from typing import Final, final

from mypy_extensions import i64, mypyc_attr

from cclsp.source.positions import Span
from cclsp.syntax import spellings as kinds
from cclsp.syntax.shapes import APPLICATION, GROUP, PARSED, Node, Shape
from cclsp.syntax.tokens import Tokens, bracket_change

NO_TOKEN: Final = -1
UNKNOWN: Final = kinds.STRAY


@final
@mypyc_attr(acyclic=True)
class Statement:
    """A statement: the tokens from `first` up to, but not including, `end`.

    `kind` is ASSUME, GOAL, EXPECT, LET, PROBLEM or PROCEDURE (its first line), CLOSE_CURLY or
    UNKNOWN, from `spellings`. One that does not parse has the kind that it seems meant to have.

    A procedure's steps are statements too: DEFINE (an assignment), IF, ELSE (with the `}` before
    it), CLOSE_CURLY, or one of the STEP_WORDS. So is each clause, and the OPEN_CURLY after the
    last. A line among the clauses that starts with no word of ours is RESERVED.
    """

    def __init__(
        self,
        tokens: Tokens,
        kind: i64,
        first: i64,
        end: i64,
        shape: Shape,
        block: i64,
        header: i64,
        parent: i64,
    ) -> None:
        self.tokens: Final = tokens
        self.kind: Final = kind
        self.first: Final = first
        self.end: Final = end
        self.shape: Final = shape  # It has no nodes unless the statement parses.
        self.block: Final = block  # A block's first line and its `}` are in that block.
        self.header: Final = header  # the first token of its procedure, or NO_TOKEN
        self.parent: Final = parent  # that of the compound statement around it, or NO_TOKEN

    def parses(self) -> bool:
        return self.shape.stuck_at == PARSED

    @property
    def span(self) -> Span:
        return self.tokens.between(self.first, self.end - 1)

    @property
    def line(self) -> int:
        """The line on which the statement starts, counted from 1."""
        return self.tokens.line(self.first)

    @property
    def keyword_span(self) -> Span:
        """The keyword, or both words of `expect sat`."""
        return self.tokens.between(self.first, self.after_keyword() - 1)

    def is_claim(self) -> bool:
        return self.kind == kinds.GOAL or self.kind == kinds.EXPECT

    def is_step(self) -> bool:
        return self.header != NO_TOKEN and self.header != self.first

    def is_specification(self) -> bool:
        """Whether it is a clause or an `assert`, which says something of a run and does nothing."""
        return kinds.ASSERT <= self.kind <= kinds.DECREASES

    def has_condition(self) -> bool:
        if self.kind == kinds.ELSE:
            return self.kind_at(self.first + 2) == kinds.IF
        return self.kind == kinds.IF or self.kind == kinds.WHILE

    def is_about_formula(self) -> bool:
        """Whether a step has a condition, or is a specification other than `decreases`."""
        return self.has_condition() or kinds.ASSERT <= self.kind <= kinds.INVARIANT

    def is_while_true(self) -> bool:
        nodes = [node for node in self.shape.nodes if node.form != GROUP]
        is_lone = self.kind == kinds.WHILE and len(nodes) == 1
        return is_lone and self.tokens.kind(self.first + nodes[0].first) == kinds.TRUE

    def token_kinds(self) -> bytes:
        return self.tokens.kinds[self.first : self.end]

    def lines(self) -> list[tuple[int, int]]:
        """The tokens on each of the statement's lines: the first, and the one after the last."""
        later = [at for at in range(self.first + 1, self.end) if self.tokens.starts_line(at)]
        return list(pairwise([self.first, *later, self.end]))

    def kind_at(self, token: i64) -> i64:
        """The kind of a token, or -1 if it is outside the statement."""
        if self.first <= token < self.end:
            return self.tokens.kind(token)
        return -1

    def after_keyword(self) -> i64:
        if self.kind == kinds.DEFINE or self.kind == kinds.RESERVED:
            return self.first
        if self.kind == kinds.ELSE:
            return min(self.first + 2 + int(self.has_condition()), self.end)
        second = self.first + 1
        if self.kind == kinds.EXPECT and second < self.end:
            return second + int(self.tokens.spelling(second).lower() in ("sat", "unsat"))
        return second

    def label_token(self) -> i64:
        if self.kind != kinds.ASSUME and not self.is_claim() and not self.is_specification():
            return NO_TOKEN
        token = self.after_keyword()
        labelled = self.kind_at(token) == kinds.NAME and self.kind_at(token + 1) == kinds.COLON
        return token if labelled else NO_TOKEN

    def after_label(self) -> i64:
        label = self.label_token()
        return self.after_keyword() if label == NO_TOKEN else label + 2

    def lone_name(self) -> i64:
        """The name that is the statement's whole formula, as in `assume p`, or else NO_TOKEN."""
        nodes = self.shape.nodes
        for at in range(len(nodes) - 1, 0, -1):
            if nodes[at].form != GROUP:
                return NO_TOKEN
        if nodes and nodes[0].form == APPLICATION:
            return self.first + nodes[0].first
        return NO_TOKEN

    def closer(self, opener: i64) -> i64:
        """The bracket that matches, or else the statement's last token."""
        depth: i64 = 0
        for token in range(opener, self.end):
            depth += bracket_change(self.tokens.kind(token))
            if depth == 0:
                return token
        return self.end - 1

    def defining_signs(self) -> list[int]:
        """The `:=` tokens, but for those that write to an array, as in `a[i := v]`."""
        found: list[int] = []
        squares: i64 = 0
        for token in range(self.first, self.end):
            kind = self.tokens.kind(token)
            if kind in (kinds.OPEN_SQUARE, kinds.OPEN_ANGLE):
                squares += 1
            elif kind in (kinds.CLOSE_SQUARE, kinds.CLOSE_ANGLE):
                squares = max(squares - 1, 0)
            elif kind == kinds.DEFINE and (squares == 0 or self._starts_definition(token)):
                found.append(token)
        return found

    def _starts_definition(self, sign: i64) -> bool:
        """Whether a `:=` in brackets defines all the same, as the bracket was never closed."""
        tokens = self.tokens
        token = sign - 1
        while self.kind_at(token) in (kinds.NAME, kinds.COMMA, kinds.OPEN_ROUND, kinds.CLOSE_ROUND):
            if tokens.starts_line(token):
                return True
            token -= 1
        return self.kind_at(token) == kinds.LET

    def node_span(self, node: Node) -> Span:
        return self.tokens.between(self.first + node.first, self.first + node.last)


def statement_of(statements: list[Statement], token: i64) -> i64:
    """The index of the statement that has this token."""
    low: i64 = 0
    high: i64 = len(statements) - 1
    while low < high:
        middle = (low + high) >> 1
        if statements[middle].end <= token:
            low = middle + 1
        else:
            high = middle
    return low
