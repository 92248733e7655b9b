"""The progress bar of a check that takes long."""

import os
import sys
import time
from typing import Any

from cclsp.analysis.document import Analysis
from cclsp.analysis.verdicts import Status
from cclsp.cli.console import OutputWatch, is_terminal

_QUIET_SECONDS = 1.0


class Progress(OutputWatch):
    """A bar on standard error, if that is a terminal.

    It needs no thread: it redraws when the work in hand asks whether it has been cancelled.
    """

    def __init__(self, files: int) -> None:
        super().__init__()
        self._files_done = 0
        self.analysis: Analysis | None = None  # of the file in hand, whose claims count too
        self._files = files
        self._start = time.monotonic()
        self._bar: Any = None

    def file_done(self) -> None:
        self._files_done += 1
        self.analysis = None

    def look(self) -> bool:
        seconds = time.monotonic() - self._start
        if seconds >= _QUIET_SECONDS and is_terminal(sys.stderr):
            self._bar = self._bar or _new_bar(self._files)
            self._bar.n = self._files_done
            parts = [f"{self._files_done}/{self._files} files"] if self._files > 1 else []
            if self.analysis and (verdicts := self.analysis.verdicts):
                decided = sum(verdict.status is not Status.PENDING for verdict in verdicts)
                self._bar.n += decided / len(verdicts)
                parts.append(f"{decided}/{len(verdicts)} claims")
            self._bar.set_description_str(", ".join([*parts, f"{seconds:.0f} s"]))
        return super().look()

    def erase(self) -> None:
        if self._bar:
            self._bar.clear()


def _new_bar(total: int) -> Any:
    from threading import RLock

    from tqdm import tqdm

    # Workers may yet be forked, so it gets no thread, and no lock for processes to share.
    tqdm.monitor_interval = 0
    tqdm.set_lock(RLock())
    # A new terminal may report no size, and then tqdm would draw nothing.
    width = (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1
    layout = "Checking |{bar:24}| {desc}"
    return tqdm(total=total, bar_format=layout, ncols=width, nrows=2, leave=False)
