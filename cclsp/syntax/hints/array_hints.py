"""Hints for mistakes in how an array is read or written."""

from collections.abc import Iterator
from typing import Final

from cclsp.source.diagnostics import Edit, Fix
from cclsp.source.positions import Span
from cclsp.syntax import spellings as kinds
from cclsp.syntax.hints.error_context import ErrorContext
from cclsp.syntax.hints.hint import Hint, rewrite

_FORMS: Final = "`a[i]` reads an array, and `a[i := v]` or `a⟨i ◁ v⟩` writes to it"
_ARROWS: Final = ("←", "↦", "<-", "<|", ":")


def array_hints(context: ErrorContext) -> Iterator[Hint]:
    statement, tokens, token = context.statement, context.tokens, context.token
    if not context.in_index():
        if context.kind in (kinds.TRIANGLE, kinds.OPEN_ANGLE):
            yield Hint(f"{context.found()} is only for arrays: {_FORMS}.", context.span)
        elif (context.previous, context.kind) == (kinds.CLOSE_SQUARE, kinds.DEFINE):
            message = "A formula assigns nothing: the array `a` with `v` at `i` is `a[i := v]`."
            yield Hint(f"{message}\nTo say what an element is, write `a[i] = v`.", context.span)
        return
    is_square = statement.kind_at(context.waiting) == kinds.OPEN_SQUARE
    sign = ":=" if is_square else "◁"
    first = token - (context.previous == kinds.LESS)
    written = tokens.text[tokens.start(first) : context.span.end] if not context.at_end else ""
    if written in (*_ARROWS, "◁" if is_square else ":="):
        hint = rewrite(f"Write `{sign}` for `{written}`: {_FORMS}.", tokens, first, token, sign)
        yield hint._replace(is_choice=written == ":")  # `a[i:j]` may be a slice.
    if token == context.waiting + 1 and not context.at_end:
        yield Hint(f"Expected an index, but found {context.found()}: {_FORMS}.", context.span)
    if context.kind == kinds.COMMA and context.after_operand and is_square:
        end = context.span.end if context.following < 0 else tokens.start(token + 1)
        fix = Fix("Write `][`", (Edit(Span(context.span.start, end), "]["),))
        message = "An array takes one index at a time: write `m[i][j]`, or `a[i := u][j := v]`."
        # `m[i, j := v]` is not `m[i][j := v]`, which is only a row.
        is_read = (
            kinds.DEFINE
            not in tokens.kinds[context.waiting : context.statement.closer(context.waiting)]
        )
        yield Hint(message, context.span, (fix,) if is_read else ())
