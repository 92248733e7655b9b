"""LSP positions, in the client's code units, to and from offsets in code points.

pygls counts the units. Its own positions would not do: they end lines at form feeds, split the text
anew at every use, and are off by one at the end of a file.
"""

from bisect import bisect_right
from collections.abc import Sequence
from functools import cache
from itertools import accumulate
from typing import Any

from lsprotocol import types
from pygls.workspace import PositionCodec

from cclsp.source.diagnostics import Edit
from cclsp.source.positions import LineIndex, Span

# Results are built as plain dictionaries: lsprotocol's converter is too slow for thousands.
Json = dict[str, Any]


@cache
def _width(character: str, encoding: str) -> int:
    return int(PositionCodec(encoding).client_num_units(character))


def code_units(line: str, encoding: str) -> Sequence[int]:
    """The number of code units before each column of a line, and before its end."""
    if line.isascii():
        return range(len(line) + 1)
    return [0, *accumulate([_width(character, encoding) for character in line])]


def column_at(units: Sequence[int], position: types.Position) -> int:
    """The column of a position: inside a character its start, and past the line's end that end."""
    return bisect_right(units, position.character) - 1


class Positions:
    """The conversions for one version of a document."""

    def __init__(self, lines: LineIndex, encoding: str) -> None:
        self.lines = lines
        self._is_ascii = lines.text.isascii()
        self._units = cache(lambda line: code_units(lines.line_text(line), encoding))

    def offset(self, position: types.Position) -> int:
        if position.line >= len(self.lines.starts):
            return len(self.lines.text)
        return self.lines.starts[position.line] + column_at(self._units(position.line), position)

    def span(self, covered: types.Range) -> Span:
        return Span(*sorted((self.offset(covered.start), self.offset(covered.end))))

    def locate(self, offset: int) -> tuple[int, int]:
        """The line, and the column in code units."""
        line, column = self.lines.locate(offset)
        units = () if self._is_ascii else self._units(line)
        return line, units[min(column, len(units) - 1)] if units else column

    def position(self, offset: int) -> Json:
        line, character = self.locate(offset)
        return {"line": line, "character": character}

    def range(self, span: Span) -> Json:
        return {"start": self.position(span.start), "end": self.position(span.end)}

    def optional_range(self, span: Span | None) -> Json | None:
        return None if span is None else self.range(span)

    def edit(self, edit: Edit) -> Json:
        return {"range": self.range(edit.span), "newText": edit.text}
