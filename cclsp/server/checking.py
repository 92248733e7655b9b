"""The check of one version, off the event loop, and the moments at which it is reported.

A quick check is reported once, so nothing flickers. A slow one reports what it knows as it goes,
so no old error hides a new one. Slowness is measured in the thread's own processor time, so a busy
machine sends the same messages as an idle one.
"""

import threading
import time
import weakref
from collections.abc import Callable
from typing import Final

from cclsp.analysis.document import Analysis
from cclsp.logic.budget import Budget
from cclsp.prover.cache import QueryCache
from cclsp.server.reports import Report, Reporter, Stage

# How long news waits for the work that follows it to end, and how long any work goes unreported.
_BATCHING_SECONDS: Final = 0.2
_SILENCE_SECONDS: Final = 1.0
_LOOK_SECONDS: Final = 0.005
# Up to this many assumptions, the hints about unused ones go out along with the errors, so they do
# not blink. With more, the errors go out first, and the checker and the hints wait for a pause in
# the typing.
_FEW_ASSUMPTIONS: Final = 500
_PAUSE_SECONDS: Final = 0.25
_PAUSE_PARTS: Final = 10

# Pyodide has no threads, nor a clock for them.
_clock: Final = getattr(time, "thread_time", time.monotonic)


class Check:
    def __init__(
        self,
        analysis: Analysis,
        reporter: Reporter,
        deliver: Callable[[Report], None],
        budget: Budget,
        cache: QueryCache,
    ) -> None:
        self._cache = cache
        self._analysis = analysis
        self._reporter = reporter
        self._deliver = deliver
        self._budget = budget
        self._stage = Stage.DECIDING
        self._is_large = len(analysis.program.assumptions) > _FEW_ASSUMPTIONS
        self._has_reported = False
        self._next_look = 0.0
        self._due = _clock() + _SILENCE_SECONDS

    def run(self, stale: threading.Event) -> None:
        """Decide, certify and find hints, reporting on the way. Raises `Cancelled`."""
        analysis = self._analysis
        # The analysis keeps its solver, and that its last budget. With no cycle through this check,
        # a version's solver is freed as soon as the next version comes.
        check = weakref.proxy(self)
        reporting = Budget(cancelled=lambda: check._at_checkpoint())
        analysis.decide(reporting, self._announce, self._cache)
        self._stage = Stage.DECIDED
        if not self._is_large:
            self._report_soon()
        else:
            self._report()
            for _ in range(_PAUSE_PARTS):  # With no threads, an edit is heard only at a checkpoint.
                self._budget.checkpoint()
                stale.wait(_PAUSE_SECONDS / _PAUSE_PARTS)
            self._budget.checkpoint()
        analysis.certify(reporting)
        self._stage = Stage.CERTIFIED
        self._report_soon()
        analysis.find_unused(reporting)
        self._stage = Stage.FINAL
        self._report()

    def _at_checkpoint(self) -> bool:
        # The thread's clock costs a system call, so it is read only every so often.
        if (now := time.monotonic()) >= self._next_look:
            self._next_look = now + _LOOK_SECONDS
            if _clock() >= self._due:
                self._report()
        return self._budget.cancelled()

    def _announce(self) -> None:
        """In a large file, the first verdicts do not wait for their reasons."""
        if self._is_large and not self._has_reported:
            self._report()
        else:
            self._report_soon()

    def _report_soon(self) -> None:
        self._due = min(self._due, _clock() + _BATCHING_SECONDS)

    def _report(self) -> None:
        self._has_reported = True
        self._deliver(self._reporter.report(self._analysis, self._stage, self._budget))
        self._due = _clock() + _SILENCE_SECONDS
