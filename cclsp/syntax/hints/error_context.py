"""Where the parser stopped in a statement, and what it expected there, in the user's words."""

import unicodedata
from typing import Final

from cclsp.source.positions import Span
from cclsp.syntax import spellings as kinds
from cclsp.syntax.characters import quoted
from cclsp.syntax.spellings import ATOMS, CLOSERS, CONNECTIVES, OPENERS, OPERATORS, RELATIONS
from cclsp.syntax.statements import NO_TOKEN, Statement

_BEFORE_TERMS: Final = {
    *RELATIONS,
    *OPERATORS,
    kinds.THEN,
    kinds.ELSE,
    kinds.COMMA,
    kinds.DECREASES,
}
_HEADINGS: Final = (kinds.PROBLEM, kinds.PROCEDURE, kinds.REPEAT)
_DESCRIPTIONS: Final = {kinds.NAME: "a name", kinds.NUMERAL: "a number"}


class ErrorContext:
    """Where a statement is stuck: at `token`, which is the one after it if it ends too soon."""

    def __init__(self, statement: Statement) -> None:
        self.statement = statement
        self.tokens = statement.tokens
        self.token = statement.first + statement.shape.stuck_at
        self.kind = statement.kind_at(self.token)
        self.previous = statement.kind_at(self.token - 1)
        self.following = statement.kind_at(self.token + 1)
        self.expected = statement.shape.expected
        self.at_end = self.token == statement.end
        self.span = self.tokens.span(min(self.token, statement.end - 1))
        self._noun = "step" if statement.is_step() else "statement"
        if kinds.REQUIRES <= statement.kind <= kinds.DECREASES:
            self._noun = "clause"
        self.wants_operand = {kinds.NAME, kinds.OPEN_ROUND} <= self.expected
        self.after_operand = self._follows_operand()
        # The innermost bracket, `if` or `then` that still waits for its other half.
        self.waiting = self._innermost_open()

    def _follows_operand(self) -> bool:
        """Whether an operand has just ended. `expected` cannot tell, as Lark may have reduced."""
        statement = self.statement
        before = self.tokens.kinds[statement.first : self.token]
        if statement.kind in _HEADINGS or kinds.DOT in self.expected:
            return False
        if statement.kind == kinds.LET and kinds.DEFINE not in before:
            return False
        is_exponent = statement.kind_at(self.token - 2) == kinds.CARET
        return self.previous in (*ATOMS, *CLOSERS) and not is_exponent

    def _innermost_open(self) -> int:
        waiting = [NO_TOKEN]
        statement = self.statement
        start = statement.after_keyword() if statement.is_step() else statement.first
        for token in range(start, self.token):
            kind = self.tokens.kind(token)
            if kind in (*CLOSERS, kinds.THEN, kinds.ELSE):
                waiting.pop()
            if kind in (*OPENERS, kinds.IF, kinds.THEN):
                waiting.append(token)
        return waiting[-1]

    def written(self, token: int) -> str:
        """A token's spelling, or nothing if it is outside the statement."""
        return self.tokens.spelling(token) if self.statement.kind_at(token) >= 0 else ""

    def in_arguments(self) -> bool:
        callers = (kinds.NAME, kinds.DISTINCT)
        return (
            self.statement.kind_at(self.waiting) == kinds.OPEN_ROUND
            and self.statement.kind_at(self.waiting - 1) in callers
        )

    def in_index(self) -> bool:
        """Whether the innermost open bracket is that of `a[i]`, `a[i := v]` or `a⟨i ◁ v⟩`."""
        kind_at = self.statement.kind_at
        after_operand = kind_at(self.waiting - 1) in (*ATOMS, *CLOSERS)
        return after_operand and kind_at(self.waiting) in (kinds.OPEN_SQUARE, kinds.OPEN_ANGLE)

    def plain_complaint(self) -> tuple[str, Span]:
        """The message and its span, for when nothing more is known of the cause."""
        opened = self.statement.kind_at(self.waiting) in OPENERS
        if self.at_end and self.after_operand and opened:
            message = f"This `{self.written(self.waiting)}` is never closed: expected"
            return f"{message} {self._expectation()}.", self.tokens.span(self.waiting)
        message = self.complaint(self._expectation())
        is_keyword = self.written(self.token) in kinds.KEYWORDS and self.kind not in CONNECTIVES
        if is_keyword and kinds.NAME in self.expected:
            message += f"\n{self.found()} is a keyword, so it cannot be a name."
        return message, self.span

    def complaint(self, wanted: str) -> str:
        """The sentence that says what was wanted here, and what came instead."""
        found = f"the {self._noun} ends" if self.at_end else f"found {self.found()}"
        return f"Expected {wanted} after {quoted(self.written(self.token - 1))}, but {found}."

    def found(self) -> str:
        text = self.written(self.token)
        if self.kind != kinds.STRAY or (text.isascii() and text.isprintable()):
            return "a backquote" if text == "`" else quoted(text)
        described = f"U+{ord(text):04X} {unicodedata.name(text, '')}".rstrip()
        return f"`{text}` ({described})" if text.isprintable() else f"the character {described}"

    def _may_come(self, kind: int) -> bool:
        """Whether a kind of token may come next in an index, after an operand."""
        is_square = self.statement.kind_at(self.waiting) == kinds.OPEN_SQUARE
        token = self.waiting + 1
        while token < self.token and self.tokens.kind(token) not in (kinds.DEFINE, kinds.TRIANGLE):
            token = self.statement.closer(token) + 1
        if token < self.token:
            return kind == (kinds.CLOSE_SQUARE if is_square else kinds.CLOSE_ANGLE)
        return kind in ((kinds.DEFINE, kinds.CLOSE_SQUARE) if is_square else (kinds.TRIANGLE,))

    def _expectation(self) -> str:
        if self.wants_operand:
            inside = self.statement.kind_at(self.waiting)
            if self.previous in _BEFORE_TERMS or self.in_arguments() or inside in OPENERS[1:]:
                return "a term"
            either = self.previous in (kinds.OPEN_ROUND, kinds.DEFINE, kinds.RETURN)
            return "a term or formula" if either else "a formula"
        if self.after_operand:
            if self.in_arguments():
                return "`,` or `)`"
            if self.in_index():
                wanted = (kinds.DEFINE, kinds.TRIANGLE, kinds.CLOSE_SQUARE, kinds.CLOSE_ANGLE)
                signs = [kinds.TERMINALS[kind][1][0] for kind in wanted if self._may_come(kind)]
                return " or ".join(f"`{sign}`" for sign in signs)
            endings = {
                kinds.OPEN_ROUND: "`)`",
                kinds.OPEN_SQUARE: "`,` or `]`",
                kinds.IF: "`then`",
                kinds.THEN: "`else`",
            }
            end = "`{`" if self.statement.has_condition() else f"the end of the {self._noun}"
            return endings.get(self.statement.kind_at(self.waiting), f"an operator or {end}")
        options = [
            _DESCRIPTIONS.get(kind) or f"`{kinds.TERMINALS[kind][1][0]}`"
            for kind in sorted(self.expected)
        ]
        return " or ".join(options) or f"the end of the {self._noun}"
