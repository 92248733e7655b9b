"""Spans of text, and lines.

Everywhere below the command line and the server, a position is an offset in code points into the
text as the user has it, with nothing normalised.
"""

import re
from bisect import bisect_right
from itertools import accumulate
from typing import NamedTuple

# The line ends that editors agree on. A form feed, U+0085 or U+2028 ends no line.
_LINE_END = re.compile(r"\r\n?|\n")


class Span(NamedTuple):
    """The text from `start` up to, but not including, `end`."""

    start: int
    end: int


class LineIndex:
    """Converts between offsets and lines. Lines and columns count from 0 here."""

    def __init__(self, text: str) -> None:
        self.text = text
        if "\r" in text:
            self.starts = [0, *map(re.Match.end, _LINE_END.finditer(text))]
        else:  # The same, several times as fast.
            self.starts = [0, *accumulate([len(line) + 1 for line in text.split("\n")[:-1]])]

    def line_of(self, offset: int) -> int:
        return bisect_right(self.starts, offset) - 1

    def locate(self, offset: int) -> tuple[int, int]:
        """The line, and the column in code points."""
        line = self.line_of(offset)
        return line, offset - self.starts[line]

    def line_span(self, line: int) -> Span:
        """The line without its line end."""
        start = self.starts[line]
        if line + 1 == len(self.starts):
            return Span(start, len(self.text))
        end = self.starts[line + 1]
        return Span(start, end - (2 if self.text.endswith("\r\n", start, end) else 1))

    def line_text(self, line: int) -> str:
        start, end = self.line_span(line)
        return self.text[start:end]

    def line_end(self) -> str:
        """The line end to use in inserted text: the first one in the file, or else LF."""
        found = _LINE_END.search(self.text)
        return found.group() if found else "\n"
