# Compiled by mypyc.
"""A quick look for signs that may be ambiguous. Most files have none, and pay no more."""

import re
from typing import Final

from mypy_extensions import i64

from cclsp.logic.budget import Budget
from cclsp.source.diagnostics import AMBIGUOUS_NOTATION, Diagnostic, Edit, Fix
from cclsp.source.positions import Span
from cclsp.syntax.characters import is_separator
from cclsp.syntax.spellings import (
    AT_LEAST,
    CARET,
    CLOSE_ANGLE,
    CLOSE_ROUND,
    DEFINE,
    EQUAL,
    MINUS,
    NAME,
    NUMERAL,
    OPEN_ROUND,
    PLUS,
    PROBLEM,
    PROCEDURE,
    STRAY,
    UNEQUAL,
)
from cclsp.syntax.statements import Statement, statement_of
from cclsp.syntax.tokens import Tokens, bracket_change
from cclsp.syntax.tree import SyntaxTree

# A comment that starts as a term does, and not with two words.
_MAY_BE_CODE: Final = re.compile(
    r"(?:#|//)\s*(?=-?[\w(\[])(?!\w+ +(?!(?i:and|or|v|then|else|(?:is )?(?:un)?sat))\w)"
    r"(?:(?P<word>[A-Z]?[a-z]{2,})\s*$|(?P<subject>[^\W\d]\w*) *:?= )?"
)
_LINE_END: Final = re.compile(r"[\r\n]")


def ambiguous_signs(tree: SyntaxTree, budget: Budget) -> dict[Statement, list[Diagnostic]]:
    """An error for each line with a sign that other tools would read differently."""
    tokens, statements = tree.tokens, tree.statements
    comments = _code_like_comments(tokens, statements)
    minuses = [sign for sign in _all_of(tokens, MINUS) if tokens.starts_line(sign)]
    found = [
        (statements[statement_of(statements, token)], _separator(tokens, token))
        for token in _all_of(tokens, STRAY)
        if is_separator(ord(tokens.spelling(token)))
    ]
    for token in _glued_unequals(tokens) if "6=" in tokens.text else []:
        found.append((statements[statement_of(statements, token)], _unequal(tokens, token)))
    if comments or minuses:
        from cclsp.syntax.ambiguity.ambiguous_signs import question_signs

        found += question_signs(statements, comments, minuses, budget)
    errors: dict[Statement, list[Diagnostic]] = {}
    for statement, error in found:
        errors.setdefault(statement, []).append(error)
    return errors


def _code_like_comments(tokens: Tokens, statements: list[Statement]) -> list[tuple[Span, int]]:
    """The comments that follow an operand on its line, less those that are plainly remarks."""
    found = []
    words: set[str] = set()
    text, marks = tokens.text, tokens.comment_marks
    for mark in range(0, len(marks), 3):
        offset, end, last = i64(marks[mark]), i64(marks[mark + 1]), i64(marks[mark + 2])
        kind = tokens.kind(last) if last >= 0 else STRAY
        if kind != NAME and kind != NUMERAL and not CLOSE_ROUND <= kind <= CLOSE_ANGLE:
            continue
        statement = statements[statement_of(statements, last)]
        is_hash, before = text[offset] == "#", _before_term(statement, last)
        if statement.kind in (PROBLEM, PROCEDURE) or (is_hash and EQUAL <= before <= AT_LEAST):
            continue
        start = _MAY_BE_CODE.match(text, offset, end)
        if start is None:
            continue
        if start.lastgroup == "word":
            words = words or set(tokens.words)
            if start["word"] not in words and not (is_hash and before != DEFINE):
                continue
        # `t := a + b  // t = x + 1` says what the line does.
        elif start.lastgroup == "subject" and (
            before in (EQUAL, UNEQUAL) or start["subject"] == tokens.spelling(statement.first)
        ):
            continue
        if not _LINE_END.search(text, tokens.end(last), offset):
            found.append((Span(int(offset), int(end)), int(last)))
    return found


def _before_term(statement: Statement, last: i64) -> i64:
    """The kind of the sign or keyword before the term that ends at a token, within its line."""
    tokens = statement.tokens
    depth: i64 = 0
    for token in range(last, statement.first - 1, -1):
        kind = tokens.kind(token)
        depth -= bracket_change(kind)
        if depth < 0 or (depth == 0 and kind < OPEN_ROUND and not PLUS <= kind <= CARET):
            return kind
        if tokens.starts_line(token):
            break
    return STRAY


def _all_of(tokens: Tokens, kind: int) -> list[int]:
    found = [tokens.kinds.find(kind)]
    while found[-1] >= 0:
        found.append(tokens.kinds.find(kind, found[-1] + 1))
    return found[:-1]


def _separator(tokens: Tokens, token: int) -> Diagnostic:
    """The error for a character in a comment that some editors show as a line end."""
    span, line_end = tokens.span(token), "\r\n" if "\r\n" in tokens.text[:1000] else "\n"
    message = (
        f"This U+{ord(tokens.spelling(token)):04X} may end the line, or be part of the comment."
    )
    fixes = (
        Fix("Start a new line here", (Edit(span, line_end),)),
        Fix("Keep the rest as a comment: write a space", (Edit(span, " "),)),
    )
    return Diagnostic(AMBIGUOUS_NOTATION, message, span, (), fixes)


def _glued_unequals(tokens: Tokens) -> list[int]:
    """The names in `a6=b`, which is how `a ≠ b` pastes from some PDFs, if `a` is the known name."""
    words = set(tokens.words)
    return [
        sign - 1
        for sign in _all_of(tokens, EQUAL)
        if sign > 0
        and tokens.kind(sign - 1) == NAME
        and tokens.text.startswith("6=", tokens.start(sign) - 1)
        if (stem := tokens.name(sign - 1)[:-1]) in words and f"{stem}5" not in words
    ]


def _unequal(tokens: Tokens, token: int) -> Diagnostic:
    end = tokens.end(token)
    fixes = (
        Fix("Write `!=`", (Edit(Span(end - 1, end + 1), "!="),)),
        Fix("Keep the name: put a space before `=`", (Edit(Span(end, end), " "),)),
    )
    message = "This `6=` may be `≠` as it pastes from a PDF, or the `6` may end a name."
    return Diagnostic(AMBIGUOUS_NOTATION, message, Span(end - 1, end + 1), (), fixes)
