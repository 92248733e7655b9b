"""Hints for words and signs from other languages and tools."""

import re
from collections.abc import Iterator
from typing import Final

from cclsp.source.diagnostics import Fix
from cclsp.source.positions import Span
from cclsp.syntax import spellings as kinds
from cclsp.syntax.ambiguity.comments import is_remark
from cclsp.syntax.ambiguity.foreign import is_pasted_unequal, meant_kinds
from cclsp.syntax.ambiguity.roles import AFTER_TERMS
from cclsp.syntax.hints.error_context import ErrorContext
from cclsp.syntax.hints.hint import SURE, Hint, compares, replacement, rewrite
from cclsp.syntax.hints.prose import commenting
from cclsp.syntax.spellings import (
    ATOMS,
    CLOSERS,
    CONNECTIVES,
    OPENERS,
    OPERAND_ENDS,
    OPERATORS,
    RELATIONS,
)
from cclsp.syntax.statements import Statement

PREFIX_WORDS: Final = ("not", "if", "forall", "exists")
_INFIX_WORDS: Final = ("and", "or", "then", "else")
_BEFORE_A_TERM: Final = (*RELATIONS, *OPERATORS, kinds.THEN, kinds.ELSE)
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
            fixes = (commenting(offset),) if is_apart and found[0] != found["sign"] else ()
            is_sure = (
                is_remark(found["rest"] or "") and tokens.last_from(found.end()) < statement.end
            )
            is_sure = is_sure and found[0].count("{") == found[0].count("}")
            yield Hint(message, Span(*found.span("sign")), fixes, SURE, not is_sure)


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
        if context.kind == kinds.DEFINE and not compares(statement, token + 1, 1):
            yield rewrite("Only a `let` has `:=`. An equation has `=`.", tokens, token, token, "=")
        if written == "≡":
            yield Hint("Write `=` between terms, or `<->` between formulas.", context.span)
    if kinds.CARET in (context.kind, context.previous) or context.kind == kinds.SUPERSCRIPT:
        message = "A power applies a function a fixed number of times, as in `f^3(a)`."
        hint = Hint(f"{message}\nFor a conjunction, write `and`.", context.span)
        yield _carets(hint, statement)
    if context.kind == kinds.MINUS and context.wants_operand:
        yield _minus(context)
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


def _minus(context: ErrorContext) -> Hint:
    statement, tokens, token = context.statement, context.tokens, context.token
    signs = _negations(statement, token)
    if signs[:1] != [token]:
        message = "`-` needs a term on each side: write `0 - x` for a negative, or `not` to negate."
        return Hint(message, context.span)
    message = "`-` subtracts: to negate a formula, write `not`."
    fix = Fix("Write `not`", tuple(replacement(tokens, each, each, "not") for each in signs))
    # What a `let` or a step gives may be a number, and `- p` may be an item of a list.
    is_value = statement.kind in (kinds.LET, kinds.DEFINE, kinds.RETURN)
    is_item = token == statement.after_label() and tokens.text.startswith(" ", tokens.end(token))
    is_choice = is_item or (is_value and context.previous not in CONNECTIVES)
    return Hint(message, context.span, (fix,), is_choice=is_choice)


def _negations(statement: Statement, start: int) -> list[int]:
    """The minus signs, from a token on, that have a formula after them and no term before."""
    first = statement.first
    meant = [*meant_kinds(statement.tokens, first, statement.end), -1, -1, -1]
    closers: dict[int, int] = {}
    opened: list[int] = []
    in_term = [False]  # for each open bracket, whether it holds terms
    signs = []
    for at, kind in enumerate(meant):
        previous = meant[at - 1]
        if kind in OPENERS:
            opened.append(at)
            is_call = previous in (kinds.NAME, kinds.DISTINCT, *CLOSERS)
            in_term.append(in_term[-1] or is_call or previous in _BEFORE_A_TERM)
        elif kind in CLOSERS and opened:
            closers[opened.pop()] = at
            in_term.pop()
        elif kind == kinds.MINUS and first + at >= start and previous not in OPERAND_ENDS:
            is_in_term = in_term[-1] or previous in _BEFORE_A_TERM
            if not is_in_term:
                signs.append(at)
                meant[at] = kinds.NOT

    def is_before_formula(at: int) -> bool:
        last = at + 1 + (meant[at + 1] == kinds.NAME and meant[at + 2] == kinds.OPEN_ROUND)
        after = closers.get(last, last) + 1
        while meant[after] in CLOSERS:
            after += 1
        return meant[at + 1] != kinds.NUMERAL and meant[after] not in AFTER_TERMS

    return [first + at for at in signs if meant[at + 1] == kinds.NOT or is_before_formula(at)]
