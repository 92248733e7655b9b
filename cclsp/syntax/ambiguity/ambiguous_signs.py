# Compiled by mypyc.
"""Finding the signs that other tools read differently. Most files have none, and pay little."""

import re
from typing import Final

from mypy_extensions import i64

from cclsp.logic.budget import Budget
from cclsp.source.diagnostics import AMBIGUOUS_NOTATION, Diagnostic, Edit, Fix
from cclsp.source.positions import Span
from cclsp.syntax import spellings as kinds
from cclsp.syntax.ambiguity.roles import term_edge
from cclsp.syntax.characters import is_separator
from cclsp.syntax.statements import UNKNOWN, Statement, statement_of
from cclsp.syntax.tokens import Tokens
from cclsp.syntax.tree import SyntaxTree

# A comment that starts as a term does, and not with two words.
_MAY_BE_CODE: Final = re.compile(
    r"(?:#|//)\s*(?=-?[\w(\[])(?!\w+ +(?!(?i:and|or|v|then|else|(?:is )?(?:un)?sat))\w)"
    r"(?:(?P<word>[A-Z]?[a-z]{2,})\s*$|(?P<subject>[^\W\d]\w*) *:?= )?"
)
_REMARK: Final = r"[^\S\r\n]*([^\W\d_]{3,}|\(\d+\))[^\S\r\n]*(?![^\r\n])"
_LINE_END: Final = re.compile(r"[\r\n]")


def ambiguous_signs(tree: SyntaxTree, budget: Budget) -> dict[Statement, list[Diagnostic]]:
    """The errors of each statement that has a sign with two readings."""
    tokens = tree.tokens
    found = _separators(tokens) + (_glued_unequals(tokens) if "6=" in tokens.text else [])
    comments = _code_like_comments(tree)
    minuses = [sign for sign in _all_of(tokens, kinds.MINUS) if tokens.starts_line(sign)]
    if comments or minuses:
        from cclsp.syntax.ambiguity.readings import sign_errors

        found += sign_errors(tree, comments, minuses, budget)
    found += _remarks_after_percent(tokens)
    for statement in tree.malformed:
        if statement.kind == UNKNOWN and kinds.MINUS in statement.token_kinds():
            found += _signed_equations(statement)
    errors: dict[Statement, list[Diagnostic]] = {}
    for error in found:
        index = statement_of(tree.statements, tokens.last_from(error.span.start))
        errors.setdefault(tree.statements[index], []).append(error)
    return errors


def either(message: str, sign: Span, other: Fix, ours: Fix) -> Diagnostic:
    """The error for a sign, with a fix for each reading."""
    return Diagnostic(AMBIGUOUS_NOTATION, message, sign, (), (other, ours))


def _code_like_comments(tree: SyntaxTree) -> list[tuple[Span, int, int]]:
    """The comments that may go on with a term on their line, each with that term's ends."""
    found = []
    words: set[str] = set()
    tokens, text, marks = tree.tokens, tree.tokens.text, tree.tokens.comment_marks
    for mark in range(0, len(marks), 3):
        offset, end, last = i64(marks[mark]), i64(marks[mark + 1]), i64(marks[mark + 2])
        if last < 0 or tokens.kind(last) not in kinds.OPERAND_ENDS:
            continue
        statement = tree.statements[statement_of(tree.statements, last)]
        floor = max(statement.first, tokens.line_start(last))
        first = term_edge(tokens.kinds, last, -1, floor - 1)
        is_hash, before = text[offset] == "#", tokens.kind(first - 1) if first > floor else -1
        if statement.kind in (kinds.PROBLEM, kinds.PROCEDURE) or (
            is_hash and kinds.EQUAL <= before <= kinds.AT_LEAST
        ):
            continue
        start = _MAY_BE_CODE.match(text, offset, end)
        if start is None:
            continue
        if start.lastgroup == "word":
            words = words or set(tokens.words)
            if start["word"] not in words and not (is_hash and before != kinds.DEFINE):
                continue
        # `t := a + b  // t = x + 1` says what the line does.
        elif start.lastgroup == "subject" and (
            before in (kinds.EQUAL, kinds.UNEQUAL)
            or start["subject"] == tokens.spelling(statement.first)
        ):
            continue
        if first <= last and not _LINE_END.search(text, tokens.end(last), offset):
            found.append((Span(int(offset), int(end)), int(first), int(last)))
    return found


def _all_of(tokens: Tokens, kind: int) -> list[int]:
    found = [tokens.kinds.find(kind)]
    while found[-1] >= 0:
        found.append(tokens.kinds.find(kind, found[-1] + 1))
    return found[:-1]


def _signed_equations(statement: Statement) -> list[Diagnostic]:
    """The error for `-a = b` in pasted text, where `-` is as often `not` as it is a minus."""
    from cclsp.syntax.ambiguity.minuses import MAY_NEGATE, leading_minuses, minus_fixes

    negations, doubtful = leading_minuses(statement)
    if not doubtful:
        return []
    fixes = minus_fixes(statement, negations, doubtful)
    return [either(MAY_NEGATE, statement.tokens.span(doubtful[0][0]), fixes[0], fixes[1])]


def _remarks_after_percent(tokens: Tokens) -> list[Diagnostic]:
    """An error for each `% given` that ends a line, if the word has no other use, and `% (1)`."""
    endings: dict[str, list[tuple[int, int]]] = {}
    for sign in _all_of(tokens, kinds.REMAINDER):
        found = re.compile(_REMARK).match(tokens.text, tokens.end(sign))
        if found is not None:
            endings.setdefault(found[1], []).append((sign, tokens.last_from(found.end(1) - 1)))
    return [
        either(
            "This `%` may start a comment, or may be a remainder.",
            tokens.span(sign),
            Fix("Make it a comment: write `##`", (Edit(tokens.span(sign), "##"),)),
            Fix(
                "Keep it as a remainder: write parentheses",
                (Edit(tokens.between(sign + 1, last), f"({remark})"),),
            ),
        )
        for remark, places in endings.items()
        for sign, last in places
        if last > sign + 1 or (tokens.kind(last) == kinds.NAME and tokens.uses(last) == len(places))
    ]


def _separators(tokens: Tokens) -> list[Diagnostic]:
    """An error for each character in a comment that some editors show as a line end."""
    line_end = "\r\n" if "\r\n" in tokens.text[:1000] else "\n"
    return [
        either(
            f"This U+{code:04X} may end the line, or be part of the comment.",
            tokens.span(token),
            Fix("Start a new line here", (Edit(tokens.span(token), line_end),)),
            Fix("Keep the rest as a comment: write a space", (Edit(tokens.span(token), " "),)),
        )
        for token in _all_of(tokens, kinds.STRAY)
        if is_separator(code := ord(tokens.spelling(token)))
    ]


def _glued_unequals(tokens: Tokens) -> list[Diagnostic]:
    """An error for each `a6=b`, which is how `a ≠ b` pastes from some PDFs, if `a` is a name."""
    words = set(tokens.words)
    return [
        either(
            "This `6=` may be `≠` as it pastes from a PDF, or the `6` may end a name.",
            Span(at - 1, at + 1),
            Fix("Write `!=`", (Edit(Span(at - 1, at + 1), "!="),)),
            Fix("Keep the name: put a space before `=`", (Edit(Span(at, at), " "),)),
        )
        for sign in _all_of(tokens, kinds.EQUAL)
        if sign > 0 and tokens.kind(sign - 1) == kinds.NAME
        if tokens.text.startswith("6=", (at := tokens.start(sign)) - 1)
        if (stem := tokens.name(sign - 1)[:-1]) in words and f"{stem}5" not in words
    ]
