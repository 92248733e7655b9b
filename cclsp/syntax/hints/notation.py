"""Hints for words and signs from other languages and tools."""

import re
from collections.abc import Iterator
from typing import Final

from cclsp.source.diagnostics import Edit, Fix
from cclsp.source.positions import Span
from cclsp.syntax import spellings as kinds
from cclsp.syntax.ambiguity.comments import is_remark
from cclsp.syntax.ambiguity.foreign import is_pasted_unequal, meant_kinds
from cclsp.syntax.ambiguity.minuses import MAY_NEGATE, leading_minuses, minus_fixes
from cclsp.syntax.hints.error_context import ErrorContext
from cclsp.syntax.hints.hint import SURE, Hint, compares, insertion, replacement, rewrite
from cclsp.syntax.hints.prose import commenting, is_sentence
from cclsp.syntax.spellings import (
    ATOMS,
    CLOSERS,
    CONNECTIVES,
    OPENERS,
    OPERAND_ENDS,
    RELATIONS,
)
from cclsp.syntax.statements import Statement

PREFIX_WORDS: Final = ("not", "if", "forall", "exists")
_INFIX_WORDS: Final = ("and", "or", "then", "else")
# Each with the rest of its line, if it takes that beyond doubt.
_FOREIGN_COMMENT: Final = re.compile(
    r"(?P<sign>--+|%|;;|/\*|\(\*)(?:(?<=\*)(?:(?!\*[/)]).)*\*[/)](?=[ \t]*(?![^\r\n]))"
    r"|(?<!\*)(?P<rest>[^\r\n]*))?"
)


def reserved_hints(context: ErrorContext) -> Iterator[Hint]:
    """Hints for reserved words, wherever they stand: no other fix could save the statement."""
    statement, tokens = context.statement, context.tokens
    for token in range(statement.first, statement.end):
        if tokens.kind(token) == kinds.RESERVED:
            message = "`import` is reserved for later: a file cannot import another."
            yield Hint(message, tokens.span(token))


def comment_hints(context: ErrorContext) -> Iterator[Hint]:
    statement, tokens, token = context.statement, context.tokens, context.token
    for start in (token - 1, token):
        offset = tokens.start(max(min(start, statement.end - 1), statement.first))
        found = _FOREIGN_COMMENT.match(tokens.text, offset)
        if found and (tokens.starts_line(tokens.last_from(offset)) or found["sign"][0] in "-/"):
            message = f"Comments start with `#` or `//`, not with `{found['sign'][:2]}`."
            # `i--` is no comment, and `-- y` or a `}` after it may not be.
            is_apart = not tokens.text[offset - 1 : offset].strip() or found["sign"] == "/*"
            fixes = [commenting(offset)] if is_apart and found[0] != found["sign"] else []
            is_sure = (
                is_remark(found["rest"] or "") and tokens.last_from(found.end()) < statement.end
            )
            is_sure = is_sure and found[0].count("{") == found[0].count("}")
            if not is_sure:
                fixes += _as_operator(context, tokens.last_from(offset), found["sign"])
            yield Hint(message, Span(*found.span("sign")), tuple(fixes), SURE, not is_sure)
    sign = tokens.kinds.rfind(kinds.REMAINDER, tokens.line_start(max(token - 1, 0)), token)
    if sign > statement.first and tokens.text[tokens.start(sign) - 1].isspace():
        found = _FOREIGN_COMMENT.match(tokens.text, tokens.start(sign))
        if found and is_sentence(tokens, sign + 1, tokens.last_from(found.end() - 1) + 1):
            message = "Comments start with `#` or `//`: this `%` is a remainder."
            yield Hint(message, tokens.span(sign), (commenting(found.start()),), SURE, True)


def _as_operator(context: ErrorContext, token: int, sign: str) -> tuple[Fix, ...]:
    """The fix for a `--`, or a `%` that starts a line, if it may be meant as arithmetic."""
    tokens = context.tokens
    after = token + len(sign)
    if context.statement.kind_at(after) not in (*ATOMS, kinds.OPEN_ROUND):
        return ()
    if sign == "--":
        edit = Edit(Span(tokens.end(token), tokens.start(after)), " -")
        return (Fix("Keep both minus signs: write `- -`", (edit,)),)
    if sign != "%" or token == 0 or tokens.kind(token - 1) not in (*ATOMS, *CLOSERS):
        return ()
    edits = (insertion(tokens.end(token - 1), " %"), Edit(tokens.span(token), " "))
    return (Fix("Keep it as a remainder: move `%` to the line before", edits),)


def word_hints(context: ErrorContext) -> Iterator[Hint]:
    """Hints for keywords in capitals, and for connectives that other tools write as words."""
    token, word = context.token, context.written(context.token).lower()
    is_name = context.kind == kinds.NAME
    if is_name and (
        word in _INFIX_WORDS or (word in ("sat", "unsat") and kinds.SAT in context.expected)
    ):
        yield lower_case(context, token)
    # `NOT p` gets as far as the `p`, since `NOT` is a name.
    is_prefix = (
        context.previous == kinds.NAME and context.written(token - 1).lower() in PREFIX_WORDS
    )
    if is_prefix and context.kind in (*ATOMS, kinds.NOT, kinds.DISTINCT):
        yield lower_case(context, token - 1)
    if context.after_operand and word in ("xor", "⊕", "⊻"):
        yield Hint(f"There is no {context.found()}: write `not (p <-> q)`.", context.span)
    operands = (*ATOMS, *OPENERS, kinds.NOT, kinds.DISTINCT, kinds.MINUS)
    ours = kinds.FOREIGN_CONNECTIVES.get(word)
    if is_name and ours and context.after_operand and context.following in operands:
        yield _respelling(context, token, token, ours)
    ours = kinds.FOREIGN_DIVISIONS.get(word)
    if is_name and ours and context.after_operand and context.following in operands:
        # `a = b mod n` may be a congruence, and `a + b mod n` may divide the whole sum.
        message = f"Write `{ours}` for {context.found()}. It binds as tightly as `*`."
        yield _respelling(context, token, token, ours, message)._replace(is_choice=True)


def lower_case(context: ErrorContext, token: int) -> Hint:
    """The hint for a keyword that is written with capitals."""
    word = context.written(token).lower()
    message = f"Keywords are lower case: write `{word}`."
    return _respelling(context, token, token, word, message)._replace(doubt=SURE)


def sign_hints(context: ErrorContext) -> Iterator[Hint]:
    """Hints for signs that other tools spell differently, or that a paste has broken up."""
    statement, tokens, token = context.statement, context.tokens, context.token
    written = context.written(token)
    if context.kind == kinds.MISSPELLED and written in kinds.MISSPELLINGS:
        yield _respelling(context, token, token, kinds.MISSPELLINGS[written])._replace(doubt=SURE)
    for first in (token - 1, token):
        left, right = context.written(first), context.written(first + 1)
        if left and right and left + right in kinds.SIGNS:
            message = f"Write `{left + right}` with no space inside it."
            hint = _respelling(context, first, first + 1, left + right, message)
            yield hint._replace(is_choice=left == "!" and _is_lopsided(context, first))  # `n! = m`
        elif (left, right) in (("=", "!"), ("not", "=")):
            hint = _respelling(context, first, first + 1, "!=", "Write `!=` for “differs from”.")
            is_negation = right == "!" and tokens.end(first) != tokens.start(first + 1)  # `p = !q`
            yield hint._replace(is_choice=is_negation)
    if context.after_operand:
        if not context.at_end and is_pasted_unequal(tokens, token):
            message = "`6=` is how `≠` pastes from some PDFs: write `!=`."
            yield _respelling(context, token, token + 1, "!=", message)
        if written == "!":  # In `p !q`, a connective may be missing.
            hint = _respelling(context, token, token, "!=")
            yield hint._replace(is_choice=_is_lopsided(context, token))
        in_brackets = statement.kind_at(context.waiting) in (kinds.OPEN_SQUARE, kinds.OPEN_ANGLE)
        wants_term = in_brackets or context.in_arguments()
        if (
            context.kind == kinds.DEFINE
            and not wants_term
            and not compares(statement, token + 1, 1)
        ):
            yield rewrite("Only a `let` has `:=`. An equation has `=`.", tokens, token, token, "=")
        if written == "≡":
            yield Hint("Write `=` between terms, or `<->` between formulas.", context.span)
    if kinds.CARET in (context.kind, context.previous) or context.kind == kinds.SUPERSCRIPT:
        message = "A power applies a function a fixed number of times, as in `f^3(a)`."
        hint = Hint(
            f"{message}\nFor a conjunction, write `and`. For a square, write `x * x`.", context.span
        )
        yield _carets(hint, statement)
    if context.kind == kinds.MINUS and context.wants_operand:
        yield _minus(context, token)
    is_signed = context.previous == kinds.MINUS and statement.kind_at(token - 2) not in OPERAND_ENDS
    if is_signed and context.kind in (kinds.NOT, *kinds.QUANTIFIERS):
        yield _minus(context, token - 1)
    if context.kind == kinds.MISSPELLED and context.written(token - 1) + written == "<-":
        message = "There is no `<-`: write `q -> p` for “p if q”, or `x < -y` to compare."
        yield Hint(message, tokens.between(token - 1, token))
    if context.previous == kinds.OPEN_ROUND and context.kind in (*CONNECTIVES, *RELATIONS):
        message = f"{context.found()} goes between its operands: `a = b`, not `(= a b)`."
        yield Hint(message, context.span)


def _is_lopsided(context: ErrorContext, token: int) -> bool:
    """Whether a sign has a space on one side only."""
    start, end = context.tokens.span(token)
    text = context.tokens.text
    return text[start - 1 : start].isspace() != text[end : end + 1].isspace()


def _respelling(context: ErrorContext, first: int, last: int, ours: str, message: str = "") -> Hint:
    """A hint to write `ours` for these tokens, and wherever else they stand in the same way.

    So a thousand mistakes take one round. In `v v v`, only the second `v` follows an operand.
    """
    statement, tokens, length = context.statement, context.tokens, last - first
    meant = [-1, *meant_kinds(tokens, statement.first, statement.end)]

    def setting(start: int) -> tuple[object, ...]:
        return (
            meant[start - statement.first] in OPERAND_ENDS,
            *map(context.written, range(start, start + length + 1)),
            statement.kind_at(start + length + 1) in (*RELATIONS, *CONNECTIVES, *CLOSERS),
        )

    own = setting(first)
    like = [each for each in range(statement.first, statement.end) if setting(each) == own]
    edits = tuple(replacement(tokens, each, each + length, ours) for each in like)
    message = message or f"Write `{ours}` for `{context.written(first)}`."
    return Hint(message, tokens.between(first, last), (Fix(f"Write `{ours}`", edits),))


def _carets(hint: Hint, statement: Statement) -> Hint:
    """The hint, with `and` for each `^`. That is sure between comparisons: else it may be `xor`."""
    tokens = statement.tokens
    carets = [
        each
        for each in range(statement.first, statement.end)
        if tokens.kind(each) == kinds.CARET and statement.kind_at(each + 1) != kinds.NUMERAL
    ]
    inside = statement.token_kinds()
    if not carets or sum(kind in RELATIONS for kind in inside) < 2:
        return hint
    is_plain = all(compares(statement, each + step, step) for each in carets for step in (-1, 1))
    fix = Fix("Write `and`", tuple(replacement(tokens, each, each, "and") for each in carets))
    return hint._replace(fixes=(fix,), is_choice=not is_plain)


def _minus(context: ErrorContext, sign: int) -> Hint:
    statement, tokens = context.statement, context.tokens
    negations, doubtful = leading_minuses(statement)
    message = "`-` is the minus of numbers: to negate a formula, write `not`."
    fixes = minus_fixes(statement, negations, doubtful) if sign in negations else ()
    if fixes and doubtful:
        message += f"\n{MAY_NEGATE}"
    # `- p` may be an item of a list.
    is_item = sign == statement.after_label() and tokens.text.startswith(" ", tokens.end(sign))
    return Hint(message, tokens.span(sign), fixes, is_choice=is_item)
