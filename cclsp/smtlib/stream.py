# Compiled by mypyc.
"""Text that arrives in pieces: where its commands end, and on which line an offset lies."""

from typing import Final, final

from mypy_extensions import i64

_PLAIN: Final = 0


@final
class CommandBuffer:
    """Holds text back until it ends between commands. It looks at each character once."""

    def __init__(self) -> None:
        self.held: i64 = 0
        self._pieces: list[str] = []
        self._depth: i64 = 0
        # The character that opened the comment, string or quoted symbol that we are in.
        self._inside: i64 = _PLAIN

    def take(self, piece: str) -> str:
        """Add a piece, and give up all the text before the first unfinished command."""
        cut = self._last_boundary(piece)
        ready = ""
        if cut > 0:
            self._pieces.append(piece[:cut])
            ready = self.rest()
        if cut < len(piece):
            self._pieces.append(piece[cut:])
            self.held += len(piece) - cut
        return ready

    def rest(self) -> str:
        """Give up all the text that is held."""
        text = "".join(self._pieces)
        self._pieces.clear()
        self.held = 0
        return text

    def missing(self) -> str:
        """What must come to finish the text that is held. Empty if nothing."""
        if self._inside == ord("|"):
            return "the bar that ends a quoted symbol"
        if self._inside == ord('"'):
            return "the quotation mark that ends a string"
        return "a closing bracket" if self._depth > 0 else ""

    def _last_boundary(self, piece: str) -> i64:
        depth = self._depth
        inside = self._inside
        cut: i64 = 0
        length: i64 = len(piece)
        for at in range(length):
            character: i64 = ord(piece[at])
            if inside != _PLAIN:
                if inside != ord(";"):
                    if character == inside:
                        inside = _PLAIN
                elif character == ord("\n") or character == ord("\r"):
                    inside = _PLAIN
                    if depth == 0:
                        cut = at + 1
            elif character == ord("("):
                depth += 1
            elif character == ord(")"):
                if depth <= 1:
                    depth = 0
                    cut = at + 1
                else:
                    depth -= 1
            elif character == ord(";") or character == ord("|") or character == ord('"'):
                inside = character
            elif depth == 0 and character == ord("\n"):
                cut = at + 1
        self._depth = depth
        self._inside = inside
        return cut


@final
class Locator:
    """Counts lines and columns, from 1, through one text after another. It only moves forward."""

    def __init__(self) -> None:
        self._text = ""
        self._offset = 0
        self._line = 1
        self._column = 1
        self._after_return = False

    def load(self, text: str) -> None:
        self.locate(len(self._text))
        self._text = text
        self._offset = 0

    def locate(self, offset: int) -> tuple[int, int]:
        passed = self._text[self._offset : offset]
        self._offset += len(passed)
        if passed:
            ends_in_return = passed.endswith("\r")
            if self._after_return:
                passed = passed.removeprefix("\n")
            self._after_return = ends_in_return
            if "\r" in passed:
                passed = passed.replace("\r\n", "\n").replace("\r", "\n")
            last_end = passed.rfind("\n")
            self._line += passed.count("\n")
            self._column = len(passed) - last_end if last_end >= 0 else self._column + len(passed)
        return self._line, self._column
