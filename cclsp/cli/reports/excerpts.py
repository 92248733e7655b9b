"""One diagnostic as a compiler would print it: the place, the source underlined, and notes."""

import unicodedata
from typing import NamedTuple

from cclsp.cli.console import SPELL_OUT
from cclsp.source.diagnostics import Diagnostic
from cclsp.source.positions import LineIndex, Span
from cclsp.source.visible import visible

BOLD = "1"
RED = "1;31"
GREEN = "1;32"
_BLUE = "1;34"
_SEVERITY_COLOURS = {"error": RED, "warning": "1;33", "information": "1;36", "hint": "1;36"}

_TAB_WIDTH = 4
_LONGEST_LINE = 110  # code points
_CONTEXT = 30  # code points kept before the underline of a line that is cut
_MOST_RELATED = 12
_MOST_LINES_OF_A_SPAN = 5


class Style(NamedTuple):
    """What the output's destination can show."""

    colour: bool = False
    encoding: str = "utf-8"

    def paint(self, text: str, colour: str) -> str:
        return f"\x1b[{colour}m{text}\x1b[0m" if self.colour else text

    def visible(self, text: str) -> str:
        """The text as it will appear. Nothing in a file may steer the terminal, or hide in it."""
        return visible(text, keep="\t").encode(self.encoding, SPELL_OUT).decode(self.encoding)


def _width(text: str) -> int:
    """How many cells of a terminal the text fills."""
    if text.isascii():
        return len(text)
    spacing = (
        c for c in unicodedata.normalize("NFC", text) if unicodedata.category(c) not in ("Mn", "Me")
    )
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in spacing)


def _expand_tabs(text: str, column: int) -> str:
    """Expand the tabs of text that starts in this column, minding wide characters."""
    expanded, *rest = text.split("\t")
    for piece in rest:
        expanded += " " * (_TAB_WIDTH - (column + _width(expanded)) % _TAB_WIDTH) + piece
    return expanded


class _Mark(NamedTuple):
    """An underline within one line."""

    line: int
    span: Span
    is_primary: bool
    label: str


def _marks(lines: LineIndex, span: Span, is_primary: bool, label: str) -> list[_Mark]:
    first = lines.line_of(span.start)
    last = lines.line_of(max(span.start, span.end - 1))
    shown = list(range(first, min(last, first + _MOST_LINES_OF_A_SPAN - 1)))
    if last - first >= _MOST_LINES_OF_A_SPAN:
        del shown[2:]
    marks = []
    for line in (*shown, last):
        end = lines.line_span(line).end
        start = min(span.start, end) if line == first else end - len(lines.line_text(line).lstrip())
        part = Span(start, max(start, min(span.end, end)))
        marks.append(_Mark(line, part, is_primary, label if line == last else ""))
    return marks


def _underlined(lines: LineIndex, mark: _Mark, style: Style) -> tuple[str, int, int]:
    """The mark's line as it is shown, and the underline's column and width in it."""
    line_start, line_end = lines.line_span(mark.line)
    start = line_start
    if line_end - start > _LONGEST_LINE and mark.span.end - start > _LONGEST_LINE:
        start = max(start, mark.span.start - _CONTEXT)
    end = min(line_end, start + _LONGEST_LINE)
    before = "…" * (start > line_start) + lines.text[start : mark.span.start]
    inside = lines.text[mark.span.start : min(mark.span.end, end)] + "…" * (mark.span.end > end)
    after = lines.text[mark.span.end : end] + "…" * (mark.span.end <= end < line_end)
    before = _expand_tabs(style.visible(before), 0)
    column = _width(before)
    inside = _expand_tabs(style.visible(inside), column)
    width = _width(inside)
    after = _expand_tabs(style.visible(after), column + width)
    return (before + inside + after).rstrip(), column, max(1, width)


def excerpt(path: str, lines: LineIndex, diagnostic: Diagnostic, style: Style) -> str:
    code = diagnostic.code
    colour = _SEVERITY_COLOURS[code.severity]
    headline, *notes = map(style.visible, diagnostic.message.split("\n"))
    line, column = lines.locate(diagnostic.span.start)
    rows = [
        f"{style.paint(f'{style.visible(path)}:{line + 1}:{column + 1}:', BOLD)} "
        f"{style.paint(f'{code.severity}:', colour)} {style.paint(headline, BOLD)} [{code.name}]"
    ]
    marks = _marks(lines, diagnostic.span, True, "") if lines.text else []
    for related in diagnostic.related[:_MOST_RELATED]:
        marks += _marks(lines, related.span, False, style.visible(related.message))
    if (hidden := len(diagnostic.related) - _MOST_RELATED) > 0:
        notes.append(f"{hidden:,} more related places are not shown: --format json lists them all.")
    notes += (f"fix: {style.visible(fix.title)}" for fix in diagnostic.fixes[:3])

    margin = max((len(str(mark.line + 1)) for mark in marks), default=0) + 2

    def row(left: str, right: str, rule: str = "|") -> None:
        rows.append(f"{style.paint(f'{left:>{margin}} {rule}', _BLUE)} {right}".rstrip())

    previous = None
    for mark in sorted(marks):
        source, column, width = _underlined(lines, mark, style)
        if previous and mark.line > previous[0] + 1:
            row("", "", ":")
        if previous != (mark.line, source):
            row(str(mark.line + 1), source)
        previous = mark.line, source
        underline = f"{('^' if mark.is_primary else '-') * width} {mark.label}".rstrip()
        row("", " " * column + style.paint(underline, colour if mark.is_primary else _BLUE))
    for note in notes:
        row("", note, " " if note.startswith(" ") else "=")
    return "\n".join(rows) + "\n"
