# Compiled by mypyc.
"""Statements, and where each one ends."""

import unicodedata
from typing import Final, final

from mypy_extensions import i64, mypyc_attr

from cclsp.source.positions import Span
from cclsp.syntax.shapes import EMPTY_SHAPE, Node, Shape
from cclsp.syntax.spellings import (
    ASSUME,
    CLOSE_ANGLE,
    CLOSE_CURLY,
    CLOSE_ROUND,
    CLOSE_SQUARE,
    COLON,
    COMMA,
    DEFINE,
    ELSE,
    EXPECT,
    FALSE,
    FIRST_BINARY,
    FOREIGN_CONNECTIVES,
    GOAL,
    IF,
    KINDS,
    LAST_BINARY,
    LAST_STATEMENT_KEYWORD,
    LAST_UNFINISHED,
    LET,
    NAME,
    OPEN_ANGLE,
    OPEN_CURLY,
    OPEN_ROUND,
    OPEN_SQUARE,
    PROBLEM,
    PROCEDURE,
    SEMICOLON,
    STRAY,
)
from cclsp.syntax.tokens import Tokens, bracket_change

NO_TOKEN: Final = -1
UNKNOWN: Final = STRAY

# How a brace of a procedure is paired.
MATCHED: Final = 0
UNCLOSED: Final = 1
UNOPENED: Final = 2  # a `}` that closes nothing, or an `else` that follows no `if`


@final
@mypyc_attr(acyclic=True)
class Statement:
    """The tokens from `first` up to, but not including, `end`.

    `kind` is ASSUME, GOAL, EXPECT, LET, PROBLEM or PROCEDURE (its first line), CLOSE_CURLY or
    UNKNOWN, from `spellings`. A broken statement has the kind that it seems meant to have.

    A procedure's steps follow its first line as statements too: DEFINE (an assignment), IF, ELSE
    (with the `}` before it), REPEAT, RETURN, CLOSE_CURLY or RESERVED.
    """

    def __init__(self, tokens: Tokens, kind: i64, first: i64, end: i64) -> None:
        self.tokens = tokens
        self.kind = kind
        self.first = first
        self.end = end
        self.shape: Shape = EMPTY_SHAPE  # It has no nodes unless the statement parses.
        self.block: i64 = 0  # A block's first line and its `}` are in that block.
        self.broken = False  # It has an error, or depends on something that has.
        self.header: i64 = NO_TOKEN  # In a procedure, its first token.
        self.depth: i64 = 0  # how many braces of a procedure are open before it
        self.mismatch: i64 = MATCHED

    @property
    def span(self) -> Span:
        return self.tokens.between(self.first, self.end - 1)

    @property
    def line(self) -> int:
        """Counted from 1."""
        return self.tokens.line(self.first)

    @property
    def keyword_span(self) -> Span:
        """Both words of `expect sat`."""
        return self.tokens.between(self.first, self.after_keyword() - 1)

    def is_claim(self) -> bool:
        return self.kind == GOAL or self.kind == EXPECT

    def is_step(self) -> bool:
        return self.depth > 0

    def has_condition(self) -> bool:
        return self.kind == IF or (self.kind == ELSE and self.kind_at(self.first + 2) == IF)

    def kind_at(self, token: i64) -> i64:
        """The kind of a token, or -1 if it is outside the statement."""
        if self.first <= token < self.end:
            return self.tokens.kind(token)
        return -1

    def after_keyword(self) -> i64:
        if self.kind == DEFINE:
            return self.first
        if self.kind == ELSE:
            return min(self.first + 2 + int(self.has_condition()), self.end)
        second = self.first + 1
        if self.kind == EXPECT and second < self.end:
            return second + int(self.tokens.spelling(second).lower() in ("sat", "unsat"))
        return second

    def label_token(self) -> i64:
        if self.kind != ASSUME and not self.is_claim():
            return NO_TOKEN
        token = self.after_keyword()
        labelled = self.kind_at(token) == NAME and self.kind_at(token + 1) == COLON
        return token if labelled else NO_TOKEN

    def after_label(self) -> i64:
        label = self.label_token()
        return self.after_keyword() if label == NO_TOKEN else label + 2

    def closer(self, opener: i64) -> i64:
        """The bracket that matches, or else the statement's last token."""
        depth: i64 = 0
        for token in range(opener, self.end):
            depth += bracket_change(self.tokens.kind(token))
            if depth == 0:
                return token
        return self.end - 1

    def defining_signs(self) -> list[int]:
        """Its `:=` tokens, but for those that write to an array, as in `a[i := v]`."""
        found: list[int] = []
        squares: i64 = 0
        for token in range(self.first, self.end):
            kind = self.tokens.kind(token)
            if kind in (OPEN_SQUARE, OPEN_ANGLE):
                squares += 1
            elif kind in (CLOSE_SQUARE, CLOSE_ANGLE):
                squares = max(squares - 1, 0)
            elif kind == DEFINE and (squares == 0 or self._starts_definition(token)):
                found.append(token)
        return found

    def _starts_definition(self, sign: i64) -> bool:
        """A bracket that was never closed takes in the lines after it."""
        tokens = self.tokens
        token = sign - 1
        while self.kind_at(token) in (NAME, COMMA, OPEN_ROUND, CLOSE_ROUND):
            if tokens.starts_line(token):
                return True
            token -= 1
        return self.kind_at(token) == LET

    def node_span(self, node: Node) -> Span:
        return self.tokens.between(self.first + node.first, self.first + node.last)


def statement_from(tokens: Tokens, first: i64) -> Statement:
    """The one that starts at this token, outside a procedure."""
    kind = tokens.kind(first)
    if kind > LAST_STATEMENT_KEYWORD and kind != CLOSE_CURLY:
        kind = _miscased_keyword(tokens, first)
    statement = Statement(tokens, kind, first, _statement_end(tokens, kind, first))
    if kind == UNKNOWN and tokens.kind(statement.end - 1) == OPEN_CURLY:
        # As in `function f(x) {`. Its steps are not errors too.
        start = [statement.kind_at(first + at) for at in range(3)]
        statement.kind = PROCEDURE if start == [NAME, NAME, OPEN_ROUND] else UNKNOWN
    return statement


def _miscased_keyword(tokens: Tokens, token: i64) -> i64:
    """The statement keyword that a name such as `Goal` stands for, unless it is an operand."""
    if tokens.kind(token) != NAME:
        return UNKNOWN
    kind: i64 = KINDS.get(tokens.name(token).lower(), UNKNOWN)
    if kind > LAST_STATEMENT_KEYWORD:
        return UNKNOWN
    is_operand = token + 1 < tokens.count() and is_binary(tokens.kind(token + 1))
    if kind == PROCEDURE and token + 1 < tokens.count() and not tokens.starts_line(token + 1):
        # `procedure(a) = b` is a formula, but `procedure (a) {` lacks a name.
        is_operand = tokens.kind(_statement_end(tokens, UNKNOWN, token) - 1) != OPEN_CURLY
    return UNKNOWN if is_operand else kind


def is_binary(kind: i64) -> bool:
    return FIRST_BINARY <= kind <= LAST_BINARY


def _statement_end(tokens: Tokens, statement_kind: i64, first: i64) -> i64:
    count = tokens.count()
    if statement_kind == CLOSE_CURLY:
        return first + (2 if first + 1 < count and tokens.kind(first + 1) == SEMICOLON else 1)
    brackets: i64 = 0
    # Braces in a formula are an error, but they must not be taken for those of a block.
    braces: i64 = 0
    at = first + 1
    while at < count:
        previous = tokens.kind(at - 1)
        kind = tokens.kind(at)
        is_keyword = kind <= LAST_STATEMENT_KEYWORD
        brackets = max(brackets + bracket_change(previous), 0)
        if previous == CLOSE_CURLY:
            braces -= 1
        elif previous == OPEN_CURLY:
            if statement_kind == PROBLEM or is_keyword or tokens.starts_line(at):
                break
            braces += 1
        if tokens.starts_line(at):
            if is_keyword or kind == CLOSE_CURLY or _starts_miscased_statement(tokens, at):
                break
            opens = kind == OPEN_CURLY and statement_kind in (PROBLEM, UNKNOWN)
            if brackets == 0 and not opens and not goes_on(tokens, at):
                break
        elif (is_keyword and previous == SEMICOLON) or (kind == CLOSE_CURLY and braces == 0):
            break
        at += 1
    return at


def goes_on(tokens: Tokens, token: i64) -> bool:
    """Whether an operator joins the line that this token starts to the one before."""
    previous = tokens.kind(token - 1)
    if FIRST_BINARY <= previous <= LAST_UNFINISHED:
        return True
    is_operator = is_binary(tokens.kind(token)) or _is_meant_as_binary(tokens, token)
    return is_operator and previous != SEMICOLON


def _is_meant_as_binary(tokens: Tokens, token: i64) -> bool:
    """A line that starts with `OR` or `⊕` goes with the one before, which must not be half read."""
    if not CLOSE_ROUND <= tokens.kind(token - 1) <= FALSE:  # No operand ends the line before.
        return False
    if tokens.kind(token) == STRAY:
        return unicodedata.category(tokens.spelling(token)) == "Sm"
    if tokens.kind(token) != NAME or token + 1 == tokens.count():
        return False
    following = tokens.kind(token + 1)
    return (
        tokens.name(token).lower() in FOREIGN_CONNECTIVES
        and not is_binary(following)
        and not (following == OPEN_ROUND and tokens.name(token) in ("v", "V"))
    )


def _starts_miscased_statement(tokens: Tokens, token: i64) -> bool:
    """Two names in a row are never part of a formula, so this breaks no sound statement."""
    return (
        token + 1 < tokens.count()
        and tokens.kind(token + 1) == NAME
        and not tokens.starts_line(token + 1)
        and tokens.kind(token) == NAME
        and KINDS.get(tokens.name(token).lower(), UNKNOWN) <= LAST_STATEMENT_KEYWORD
    )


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
