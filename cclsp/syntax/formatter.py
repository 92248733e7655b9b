# Compiled by mypyc.
"""The formatter. It changes only the space between tokens, and never joins or splits a line."""

import re
from typing import Final, final

from mypy_extensions import i64

from cclsp.logic.budget import Budget
from cclsp.syntax import spellings
from cclsp.syntax.ambiguity.ambiguous_signs import ambiguous_signs
from cclsp.syntax.parser import parse
from cclsp.syntax.statements import Statement
from cclsp.syntax.tokens import Tokens, bracket_change
from cclsp.syntax.tree import Body, SyntaxTree, Walk, advance

_INDENT: Final = 2
_COMMENT_GAP: Final = 2
# Indenting deeper blocks further would make the text quadratically long.
_DEEPEST_INDENT: Final = 40
_LINE_END: Final = re.compile(r"(\r\n?|\n)")
_COMMENT: Final = re.compile(r"#|//")
_MARK: Final = "\ufeff"

_NO_SPACE_BEFORE: Final = frozenset(
    [
        spellings.COLON,
        spellings.COMMA,
        spellings.DOT,
        spellings.SEMICOLON,
        spellings.CLOSE_ROUND,
        spellings.CLOSE_SQUARE,
        spellings.OPEN_ANGLE,
        spellings.CLOSE_ANGLE,
        spellings.CARET,
        spellings.SUPERSCRIPT,
    ]
)
_NO_SPACE_AFTER: Final = frozenset(
    [spellings.OPEN_ROUND, spellings.OPEN_SQUARE, spellings.OPEN_ANGLE, spellings.CARET]
)
_TAKES_ARGUMENTS: Final = frozenset(
    [spellings.NAME, spellings.NUMERAL, spellings.SUPERSCRIPT, spellings.DISTINCT]
)


def format_text(text: str, budget: Budget | None = None) -> str:
    """The formatted text. Statements that do not parse stay as they are, and so do their lines."""
    if text.startswith(_MARK):
        return _MARK + format_text(text.lstrip(_MARK), budget)
    budget = budget or Budget()
    return _Formatter(parse(text, budget), budget).run()


@final
class _Formatter:
    def __init__(self, tree: SyntaxTree, budget: Budget) -> None:
        self.tree = tree
        self.budget = budget
        self.tokens = tokens = tree.tokens
        self.text = tokens.text
        # Spacing a statement that has an ambiguous sign would choose one of its readings.
        self.broken = {*tree.malformed, *ambiguous_signs(tree, budget)}
        # The user's indentation is the best clue to where a brace is missing.
        self.keeps_indents = bool(tree.unopened or tree.unclosed or tree.unpaired) or (
            tokens.kinds.count(spellings.OPEN_CURLY) != tokens.kinds.count(spellings.CLOSE_CURLY)
            and len(tree.compounds) > len(tree.problems)
        )
        self.pieces: list[str] = []
        self.done: i64 = 0  # how much of the text is dealt with
        self.pause: i64 = 0
        self.column: i64 = 0
        self.old_line_start: i64 = 0
        # How far the line on which the current statement starts is indented, and was.
        self.indent: i64 = 0
        self.old_indent: i64 = 0
        self.after_broken = False

    def run(self) -> str:
        advance([self._body(self.tree.body, 0)])
        self._finish()
        return "".join(self.pieces)

    def _body(self, body: Body, depth: int) -> Walk:
        for item in body:
            if isinstance(item, Statement):
                self._statement(item, depth, depth)
                continue
            self._statement(item.head, depth, depth)
            for clause in item.clauses:
                is_brace = clause.kind == spellings.OPEN_CURLY
                self._statement(clause, depth if is_brace else depth + 1, depth + 1)
            for branch in item.branches:
                yield self._body(branch.body, depth + 1)
                if branch.end is not None:
                    self._statement(branch.end, depth, depth + 1)

    def _statement(self, statement: Statement, depth: i64, depth_of_comments: i64) -> None:
        if statement.first >= self.pause:
            self.budget.checkpoint()
            self.pause = statement.first + 10_000
        is_broken = statement in self.broken
        self._start(statement, is_broken, _indent_of(depth_of_comments), _indent_of(depth))
        if is_broken:
            self._copy(self.tokens.end(statement.end - 1))
        else:
            self._respace(statement)
        self.after_broken = is_broken

    def _start(
        self, statement: Statement, is_broken: bool, comment_indent: i64, indent: i64
    ) -> None:
        tokens, first = self.tokens, statement.first
        gap = self.text[self.done : tokens.start(first)]
        if not tokens.starts_line(first):
            is_empty_block = (
                statement.kind == spellings.CLOSE_CURLY
                and tokens.kind(first - 1) == spellings.OPEN_CURLY
            )
            kept = is_broken or self.after_broken
            self._write(gap if kept else "" if is_empty_block else " ")
        else:
            margin = self._lines(gap, comment_indent)
            self.old_indent = _width(margin)
            kept = is_broken or self.keeps_indents
            self._write(margin if kept else " " * indent)
            self.indent = self.old_indent if kept else indent
        self.done = tokens.start(first)

    def _respace(self, statement: Statement) -> None:
        tokens = self.tokens
        for token in range(statement.first, statement.end):
            if token > statement.first:
                if tokens.starts_line(token):
                    self._continue(token)
                elif _is_spaced(tokens, token):
                    self._write(" ")
            self._write(tokens.spelling(token))
            self.done = tokens.end(token)

    def _continue(self, token: i64) -> None:
        """Start a later line of a statement. It moves with the first, to stay aligned."""
        gap = self.text[self.done : self.tokens.start(token)]
        kind = self.tokens.kind(token)
        least = 0 if bracket_change(kind) < 0 else _INDENT
        further = _width(gap[max(gap.rfind("\n"), gap.rfind("\r")) + 1 :]) - self.old_indent
        self.after_broken = False
        self._lines(gap, self.indent + max(further, _INDENT))
        previous = self.tokens.kind(token - 1)
        further = (
            0
            if kind == spellings.OPEN_CURLY or previous == spellings.CLOSE_CURLY
            else max(further, least)
        )
        self._write(" " * (self.indent + further))

    def _finish(self) -> None:
        found = _LINE_END.search(self.text)
        line_end = found.group() if found else "\n"
        gap = self.text[self.done :]
        self._lines(gap if gap.endswith(("\r", "\n")) else gap + line_end, 0)
        if len(self.pieces) > 1 and all(map(_LINE_END.fullmatch, self.pieces[-2:])):
            self.pieces.pop()

    def _lines(self, gap: str, indent: i64) -> str:
        """Write a gap's comments and line ends, and return the space that is left after them."""
        parts = _LINE_END.split(gap)
        is_blank = self.done == 0
        for at in range(0, len(parts) - 1, 2):
            found = _COMMENT.search(parts[at])
            ends_code = at == 0 and self.done > 0
            was_blank, is_blank = is_blank, found is None and not ends_code
            if is_blank and was_blank:
                continue
            if ends_code and self.after_broken:
                self._write(parts[at])
            elif found is not None:
                space, comment = parts[at][: found.start()], parts[at][found.start() :]
                if ends_code:
                    space = " " * self._comment_gap(len(space))
                elif not self.keeps_indents:
                    space = " " * indent
                self._write(space + comment.rstrip(" \t"))
            # With the spaces between them gone, CR and LF would be one line end.
            would_merge = is_blank and parts[at + 1] == "\n" and self.pieces[-1] == "\r"
            self.pieces.append("\r" if would_merge else parts[at + 1])
            self.column = 0
        self.old_line_start = self.done + len(gap) - len(parts[-1])
        margin: str = parts[-1]
        return margin

    def _comment_gap(self, old_gap: i64) -> i64:
        """The gap before a comment. One that was set further off keeps its column, if it can."""
        if old_gap <= _COMMENT_GAP:
            return _COMMENT_GAP
        return max(self.done + old_gap - self.old_line_start - self.column, _COMMENT_GAP)

    def _copy(self, end: i64) -> None:
        copied = self.text[self.done : end]
        self._write(copied)
        line_start = max(copied.rfind("\n"), copied.rfind("\r")) + 1
        if line_start > 0:
            self.column = len(copied) - line_start
            self.old_line_start = self.done + line_start
        self.done = end

    def _write(self, text: str) -> None:
        if text:
            self.pieces.append(text)
            self.column += len(text)


def _indent_of(depth: i64) -> i64:
    return min(_INDENT * depth, _DEEPEST_INDENT)


def _width(margin: str) -> i64:
    return len(margin.expandtabs(4))


def _is_spaced(tokens: Tokens, token: i64) -> bool:
    """Whether a space goes before the token."""
    kind, previous = tokens.kind(token), tokens.kind(token - 1)
    if kind in _NO_SPACE_BEFORE or previous in _NO_SPACE_AFTER:
        return False
    if previous == spellings.MINUS and kind != spellings.MINUS:  # Only a subtraction is spaced.
        return spellings.CLOSE_ROUND <= tokens.kind(token - 2) <= spellings.FALSE
    if previous == spellings.NOT:
        return tokens.spelling(token - 1)[0].isalpha()
    if kind == spellings.OPEN_SQUARE:  # After an operand, it is an index.
        return not spellings.CLOSE_ROUND <= previous <= spellings.FALSE
    return kind != spellings.OPEN_ROUND or previous not in _TAKES_ARGUMENTS
