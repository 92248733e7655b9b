"""LSP positions, in the negotiated encoding, to and from offsets in code points.

pygls has conversions of its own, but they end lines at form feeds, split the text anew at every
use, and are off by one at the end of a file.
"""

import re
from bisect import bisect_left, bisect_right
from typing import Any, Final

from lsprotocol import types

from cclsp.source.diagnostics import Edit
from cclsp.source.positions import LineIndex, Span

# Results are built as plain dictionaries: lsprotocol's converter is too slow for thousands.
Json = dict[str, Any]

_WIDE_CHARACTERS: Final = {
    "utf-8": re.compile("[^\x00-\x7f]"),
    "utf-16": re.compile("[\U00010000-\U0010ffff]"),
}


class Columns:
    """The columns of one line, both in code points and in code units."""

    def __init__(self, line: str, encoding: str) -> None:
        self._length = len(line)
        # Where each character of several units starts in code points, and ends in units.
        self._wide_columns: list[int] = []
        self._wide_ends: list[int] = []
        if encoding not in _WIDE_CHARACTERS or line.isascii():
            return
        extra = 0
        for found in _WIDE_CHARACTERS[encoding].finditer(line):
            utf8 = encoding == "utf-8"
            extra += len(found.group().encode("utf-8", "surrogatepass")) - 1 if utf8 else 1
            self._wide_columns.append(found.start())
            self._wide_ends.append(found.end() + extra)

    def _extra_units(self, wide_count: int) -> int:
        if wide_count == 0:
            return 0
        return self._wide_ends[wide_count - 1] - self._wide_columns[wide_count - 1] - 1

    def units(self, column: int) -> int:
        return column + self._extra_units(bisect_left(self._wide_columns, column))

    def column(self, units: int) -> int:
        """Inside a character means its start, and past the end of the line means that end."""
        passed = bisect_right(self._wide_ends, units)
        limit = self._wide_columns[passed] if passed < len(self._wide_columns) else self._length
        return min(units - self._extra_units(passed), limit)


class Positions:
    """The conversions for one version of a document."""

    def __init__(self, lines: LineIndex, encoding: str) -> None:
        self.lines = lines
        self._encoding = encoding
        self._units_are_code_points = encoding == "utf-32" or lines.text.isascii()
        self._columns: dict[int, Columns] = {}

    def _columns_of(self, line: int) -> Columns:
        if line not in self._columns:
            self._columns[line] = Columns(self.lines.line_text(line), self._encoding)
        return self._columns[line]

    def offset(self, position: types.Position) -> int:
        if position.line >= len(self.lines.starts):
            return len(self.lines.text)
        column = self._columns_of(position.line).column(position.character)
        return self.lines.starts[position.line] + column

    def span(self, covered: types.Range) -> Span:
        return Span(*sorted((self.offset(covered.start), self.offset(covered.end))))

    def locate(self, offset: int) -> tuple[int, int]:
        """The line, and the column in code units."""
        line, column = self.lines.locate(offset)
        if self._units_are_code_points:
            return line, column
        return line, self._columns_of(line).units(column)

    def position(self, offset: int) -> Json:
        line, character = self.locate(offset)
        return {"line": line, "character": character}

    def range(self, span: Span) -> Json:
        return {"start": self.position(span.start), "end": self.position(span.end)}

    def optional_range(self, span: Span | None) -> Json | None:
        return None if span is None else self.range(span)

    def edit(self, edit: Edit) -> Json:
        return {"range": self.range(edit.span), "newText": edit.text}
