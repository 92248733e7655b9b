"""Slips in how an array is read or written."""

from collections.abc import Iterator
from typing import Final

from cclsp.source.diagnostics import Edit, Fix
from cclsp.source.positions import Span
from cclsp.syntax import spellings as kinds
from cclsp.syntax.obstacle import Obstacle
from cclsp.syntax.slips.slip import Slip, rewrite

_FORMS: Final = "`a[i]` reads an array, and `a[i := v]` or `a⟨i ◁ v⟩` writes to it"
_ARROWS: Final = ("←", "↦", "<-", "<|", ":")


def array_slips(obstacle: Obstacle) -> Iterator[Slip]:
    statement, tokens, token = obstacle.statement, obstacle.tokens, obstacle.token
    if not obstacle.in_index():
        if obstacle.kind in (kinds.TRIANGLE, kinds.OPEN_ANGLE):
            yield Slip(f"{obstacle.found()} is only for arrays: {_FORMS}.", obstacle.span)
        elif (obstacle.previous, obstacle.kind) == (kinds.CLOSE_SQUARE, kinds.DEFINE):
            message = "A formula assigns nothing: the array `a` with `v` at `i` is `a[i := v]`."
            yield Slip(f"{message}\nTo say what an element is, write `a[i] = v`.", obstacle.span)
        return
    is_square = statement.kind_at(obstacle.waiting) == kinds.OPEN_SQUARE
    sign = ":=" if is_square else "◁"
    first = token - (obstacle.previous == kinds.LESS)
    written = tokens.text[tokens.start(first) : obstacle.span.end] if not obstacle.at_end else ""
    if written in (*_ARROWS, "◁" if is_square else ":="):
        slip = rewrite(f"Write `{sign}` for `{written}`: {_FORMS}.", tokens, first, token, sign)
        yield slip._replace(is_choice=written == ":")  # `a[i:j]` may be a slice.
    if token == obstacle.waiting + 1 and not obstacle.at_end:
        yield Slip(f"Expected an index, but found {obstacle.found()}: {_FORMS}.", obstacle.span)
    if obstacle.kind == kinds.COMMA and obstacle.after_operand and is_square:
        end = obstacle.span.end if obstacle.following < 0 else tokens.start(token + 1)
        fix = Fix("Write `][`", (Edit(Span(obstacle.span.start, end), "]["),))
        message = "An array takes one index at a time: write `m[i][j]`, or `a[i := u][j := v]`."
        # `m[i, j := v]` is not `m[i][j := v]`, which is only a row.
        is_read = (
            kinds.DEFINE
            not in tokens.kinds[obstacle.waiting : obstacle.statement.closer(obstacle.waiting)]
        )
        yield Slip(message, obstacle.span, (fix,) if is_read else ())
