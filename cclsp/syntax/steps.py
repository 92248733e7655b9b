# Compiled by mypyc.
"""Where each step of a procedure ends, and where the procedure does.

Each step is a statement of its own, so it is parsed alone, and one that is broken spoils no other.
Indentation means nothing while a file's braces match. When they do not, it shows which is missing.
"""

from typing import Final, final

from mypy_extensions import i64

from cclsp.logic.budget import Budget
from cclsp.syntax.spellings import (
    CLOSE_CURLY,
    COMMA,
    DEFINE,
    ELSE,
    IF,
    LAST_STATEMENT_KEYWORD,
    NAME,
    OPEN_CURLY,
    PROCEDURE,
    REPEAT,
    RESERVED,
    SEMICOLON,
    STEP_WORDS,
)
from cclsp.syntax.statements import UNCLOSED, UNOPENED, Statement, goes_on, is_binary
from cclsp.syntax.tokens import FIXED_WORDS, Tokens, bracket_change

_KINDS_OF_WORDS: Final = {FIXED_WORDS.index(word): kind for word, kind in STEP_WORDS.items()}
_OPENING_KINDS: Final = (PROCEDURE, IF, ELSE, REPEAT, RESERVED)
_FARTHEST_LOOK: Final = 1000  # in tokens


@final
class StepSplitter:
    def __init__(self, tokens: Tokens, statements: list[Statement], budget: Budget) -> None:
        self._tokens = tokens
        self._statements = statements
        self._budget = budget
        self._count = tokens.count()
        self._unclosed: i64 = tokens.kinds.count(OPEN_CURLY) - tokens.kinds.count(CLOSE_CURLY)
        self._keywords: dict[int, int] = {}  # the names that turn out to be keywords
        self._open: list[Statement] = []  # the procedure's first line, and the steps after it

    def mark_keywords(self) -> None:
        """Call this once the whole text is split."""
        if self._keywords:
            kinds = bytearray(self._tokens.kinds)
            for token, kind in self._keywords.items():
                kinds[token] = kind
            self._tokens.kinds = bytes(kinds)

    def split(self, first: i64) -> i64:
        """Add the statements of the procedure that starts here, and return where it ends."""
        tokens = self._tokens
        header = self._add(PROCEDURE, first, first)
        self._open_level(header)
        has_brace = tokens.kind(header.end - 1) == OPEN_CURLY
        by_indent = not self._open  # With no braces at all, its steps are the indented lines.
        if by_indent:
            self._open.append(header)
        at = header.end
        while self._open and at < self._count:
            if len(self._statements) % 4096 == 0:
                self._budget.checkpoint()
            kind = tokens.kind(at)
            if kind <= LAST_STATEMENT_KEYWORD and (self._unclosed > 0 or not has_brace):
                break
            if (
                by_indent
                and len(self._open) == 1
                and (kind == CLOSE_CURLY or not self._is_inside(at, header))
            ):
                break
            if kind == CLOSE_CURLY and self._unclosed > 0 and tokens.starts_line(at):
                self._abandon(_indent(tokens, at))
            if self._open:
                at = self._step(at, first).end
        self._abandon(-1)
        return at

    def _add(self, kind: i64, first: i64, header: i64) -> Statement:
        statement = Statement(self._tokens, kind, first, self._end(kind, first))
        statement.header = header
        statement.depth = len(self._open)
        self._statements.append(statement)
        return statement

    def _step(self, first: i64, header: i64) -> Statement:
        tokens = self._tokens
        kind = self._kind(first)
        if tokens.kind(first) == NAME and kind != DEFINE:
            self._keywords[first] = kind
        step = self._add(kind, first, header)
        innermost = self._open[-1]
        if kind == CLOSE_CURLY:
            if self._unclosed < 0 and self._is_inside(first, innermost):
                step.mismatch = UNOPENED
                self._unclosed += 1
            else:
                self._open.pop()
        elif kind == ELSE:
            if innermost.kind != IF and not (innermost.kind == ELSE and innermost.has_condition()):
                step.mismatch = UNOPENED
            if len(self._open) > 1 and (tokens.kind(first) == CLOSE_CURLY or self._unclosed > 0):
                self._open.pop()
            elif tokens.kind(first) == CLOSE_CURLY:
                return step
            self._open_level(step)
        else:
            self._open_level(step)
        return step

    def _open_level(self, step: Statement) -> None:
        """One that lacks its `{` has a body all the same, if the file has a `}` to spare."""
        if self._tokens.kind(step.end - 1) == OPEN_CURLY:
            self._open.append(step)
        elif self._unclosed < 0 and step.kind in _OPENING_KINDS:
            self._open.append(step)
            self._unclosed += 1

    def _is_inside(self, token: i64, opener: Statement) -> bool:
        return _indent(self._tokens, token) > _indent(self._tokens, opener.first)

    def _abandon(self, indent: i64) -> None:
        """Give up on the open braces that are indented further. The innermost is blamed."""
        blamed = False
        while self._open and _indent(self._tokens, self._open[-1].first) > indent:
            step = self._open.pop()
            if not blamed:
                step.mismatch = UNCLOSED
            blamed = True

    def _kind(self, first: i64) -> i64:
        """Whatever is no other step is taken for an assignment."""
        tokens = self._tokens
        kind = tokens.kind(first)
        if kind == CLOSE_CURLY and first + 1 < self._count and tokens.kind(first + 1) == ELSE:
            return ELSE
        if kind == NAME:
            return _KINDS_OF_WORDS.get(tokens.word(first), DEFINE)
        if kind in (IF, ELSE, CLOSE_CURLY):
            return kind
        return DEFINE

    def _end(self, step_kind: i64, first: i64) -> i64:
        tokens = self._tokens
        at = first + 1
        if step_kind == CLOSE_CURLY:
            return at + int(at < self._count and tokens.kind(at) == SEMICOLON)
        if tokens.kind(first) == CLOSE_CURLY:
            at += 1
        opens = step_kind in _OPENING_KINDS
        has_sign = False
        brackets: i64 = 0
        braces: i64 = 0  # in a formula, where they are an error
        while at < self._count:
            previous = tokens.kind(at - 1)
            kind = tokens.kind(at)
            brackets = max(brackets + bracket_change(previous), 0)
            has_sign = has_sign or (previous == DEFINE and brackets == 0)
            braces += int(previous == OPEN_CURLY) - int(previous == CLOSE_CURLY)
            if previous == OPEN_CURLY and (opens or tokens.starts_line(at)):
                break
            if (previous == SEMICOLON and brackets == 0) or (kind == CLOSE_CURLY and braces <= 0):
                break
            if tokens.starts_line(at):
                lists_targets = step_kind == DEFINE and previous == COMMA and not has_sign
                if kind <= LAST_STATEMENT_KEYWORD or (
                    not (lists_targets and brackets == 0) and self._starts_step(at, brackets > 0)
                ):
                    break
                if brackets == 0 and kind != OPEN_CURLY and not goes_on(tokens, at):
                    break
            at += 1
        return at

    def _starts_step(self, first: i64, in_brackets: bool) -> bool:
        """Whether a line is a step of its own, even though the one before may be unfinished."""
        tokens = self._tokens
        step_kind = self._kind(first)
        last = min(first + _FARTHEST_LOOK, self._count)
        depth: i64 = 0
        signs: i64 = 0
        at = first
        while at < last and (at == first or not tokens.starts_line(at)):
            depth += bracket_change(tokens.kind(at))
            signs += int(depth == 0 and tokens.kind(at) == DEFINE)
            at += 1
        if step_kind in (IF, ELSE):
            return OPEN_CURLY in tokens.kinds[first:at]
        if tokens.kind(first) != NAME or depth < 0 or at == first + 1:
            return False
        if signs == 0 and (step_kind == DEFINE or is_binary(tokens.kind(first + 1))):
            return False
        # In `a[⏎ i := v ⏎]`, the bracket is closed before anything else is assigned.
        while in_brackets and at < last:
            kind = tokens.kind(at)
            depth += bracket_change(kind)
            if depth < 0:
                return False
            if kind in (OPEN_CURLY, CLOSE_CURLY) or (depth == 0 and kind == DEFINE):
                return True
            at += 1
        return not in_brackets or at == self._count


def _indent(tokens: Tokens, token: i64) -> i64:
    """A token that does not start its line is not indented."""
    start = tokens.start(token)
    at = start
    while at > 0 and tokens.text[at - 1] in " \t\xa0":
        at -= 1
    return start - at if tokens.starts_line(token) else 0
