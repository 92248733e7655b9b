"""The progress bar of a check that takes long."""

import os
import sys
import time

from cclsp.analysis.document import Analysis
from cclsp.analysis.verdicts import Status
from cclsp.cli.console import OutputWatch, is_terminal

_QUIET_SECONDS = 1.0
_BAR_WIDTH = 24
_ERASE_LINE = "\r\x1b[K"


class Progress(OutputWatch):
    """Draws on standard error, if that is a terminal.

    It needs no thread: it redraws when the work in hand asks whether it has been cancelled.
    """

    def __init__(self, files: int) -> None:
        super().__init__()
        self._files = files
        self._files_done = 0
        self._analysis: Analysis | None = None
        self._start = time.monotonic()
        self._is_wanted = is_terminal(sys.stderr)
        self._is_drawn = False

    def follow(self, analysis: Analysis | None) -> None:
        """Count the claims of the file in hand too."""
        self._analysis = analysis

    def file_done(self) -> None:
        self._files_done += 1
        self._analysis = None

    def look(self) -> bool:
        seconds = time.monotonic() - self._start
        if self._is_wanted and seconds >= _QUIET_SECONDS:
            # A line that wrapped could not be erased. A new terminal may report no width.
            room = (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1
            self._draw(self._line(seconds)[:room])
        return super().look()

    def erase(self) -> None:
        if self._is_drawn:
            self._draw("")

    def _draw(self, line: str) -> None:
        print(_ERASE_LINE + line, end="", file=sys.stderr, flush=True)
        self._is_drawn = bool(line)

    def _line(self, seconds: float) -> str:
        done = float(self._files_done)
        parts = [f"{self._files_done}/{self._files} files"] if self._files > 1 else []
        if self._analysis and (verdicts := self._analysis.verdicts):
            decided = sum(verdict.status is not Status.PENDING for verdict in verdicts)
            done += decided / len(verdicts)
            parts.append(f"{decided}/{len(verdicts)} claims")
        bar = "=" * int(_BAR_WIDTH * done / self._files)
        return f"Checking [{bar:{_BAR_WIDTH}}] {', '.join([*parts, f'{seconds:.0f} s'])}"
