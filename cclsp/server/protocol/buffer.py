"""The server's copy of an open document's text, kept in step with the client's edits."""

import re
from typing import Final

from lsprotocol import types

from cclsp.server.protocol.code_units import code_units, column_at

_LINE: Final = re.compile(r"[^\r\n]*(?:\r\n?|\n|\Z)")


def _split(text: str) -> list[str]:
    """The lines with their line ends. Only the last has none, and it may be empty."""
    lines = _LINE.findall(text)
    if text and text[-1] not in "\r\n":
        lines.pop()
    return lines


class Buffer:
    """A text as a list of lines, so that an edit costs little however long it is."""

    def __init__(self, text: str, encoding: str) -> None:
        self._lines = _split(text)
        self._encoding = encoding

    def text(self) -> str:
        return "".join(self._lines)

    def text_before(self, position: types.Position) -> str:
        line, column = self._locate(position)
        return "".join(self._lines[:line]) + self._lines[line][:column]

    def apply(self, change: types.TextDocumentContentChangeEvent) -> None:
        if isinstance(change, types.TextDocumentContentChangeWholeDocument):
            self._lines = _split(change.text)
            return
        lines = self._lines
        (first, start), (last, end) = sorted(
            (self._locate(change.range.start), self._locate(change.range.end))
        )
        text = lines[first][:start] + change.text + lines[last][end:]
        if first > 0 and text.startswith("\n") and lines[first - 1].endswith("\r"):
            # The edit has joined a CR and an LF into one line end.
            first -= 1
            text = lines[first] + text
        replacement = _split(text)
        if last + 1 < len(lines):
            replacement.pop()  # The empty line after the final line end is the next one's start.
        lines[first : last + 1] = replacement

    def _locate(self, position: types.Position) -> tuple[int, int]:
        if position.line >= len(self._lines):
            return len(self._lines) - 1, len(self._lines[-1])
        units = code_units(self._lines[position.line].rstrip("\r\n"), self._encoding)
        return position.line, column_at(units, position)
