"""A repair in words: for the message, a related location and a quick fix."""

from typing import Final, NamedTuple

from cclsp.analysis.localisation.edits import Change
from cclsp.logic.english import quoted
from cclsp.program.model import Program
from cclsp.source.diagnostics import Fix, Related
from cclsp.source.positions import Span

_ORDINALS: Final = ("first", "second", "third", "fourth")


class Worded(NamedTuple):
    sentence: str
    related: Related
    fix: Fix


def worded(program: Program, change: Change) -> Worded:
    span = change.spans[0]
    line = f"on line {program.lines.line_of(span.start) + 1}"
    old = [quoted(program.text[start:end]) for start, end in change.spans]
    if change.text:
        new, which = quoted(change.text), _which(program, span) + old[0]
        what, title = f"{new} for {which}", f"Replace {which} with {new}"
    else:
        what, title = f"{old[0]} and {old[1]} exchanged", f"Exchange {old[0]} and {old[1]}"
    return Worded(
        f"With {what} {line}, the goal holds.",
        Related(f"With {what} here, the goal holds.", span),
        Fix(f"{title.replace('`', '')} {line}", change.edits(program.text)),
    )


def _which(program: Program, span: Span) -> str:
    """An ordinal such as "the second ", if a span's line has its token more than once."""
    tokens = program.tokens
    own = tokens.last_from(span.start)
    start, end = program.lines.line_span(program.lines.line_of(span.start))
    on_line = range(tokens.last_from(start - 1) + 1, tokens.last_from(end) + 1)
    alike = [token for token in on_line if tokens.spelling(token) == tokens.spelling(own)]
    at = alike.index(own)
    return f"the {_ORDINALS[at]} " if len(alike) > 1 and at < len(_ORDINALS) else ""
