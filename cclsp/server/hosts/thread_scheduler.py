"""A scheduler that gives each job a thread of its own, so that none waits for a free worker.

Threads share one interpreter lock. So that a hover or a keystroke is not slowed by hard goals,
a job that has run for a while sleeps at its checkpoints as long as any younger job is running.
"""

import asyncio
import contextlib
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import Final

from cclsp.logic.budget import Budget
from cclsp.server.hosts.host import Result

_YOUTH_SECONDS: Final = 0.25
# An old job never stops altogether: it may hold a lock that the young one needs.
_TURN_SECONDS: Final = 0.001
_NAP_SECONDS: Final = 0.02


class _Job:
    def __init__(self, unwanted: Callable[[], bool]) -> None:
        self.old_at = time.monotonic() + _YOUTH_SECONDS
        self.abandoned = False
        self._unwanted = unwanted
        self._next_turn = self.old_at

    def cancelled(self) -> bool:
        """Whether to stop, asked at every checkpoint. An old job may nap here first."""
        if self.abandoned or self._unwanted():
            return True
        now = time.monotonic()
        if now >= self._next_turn:
            if any(job.old_at > now for job in _running.copy()):
                time.sleep(_NAP_SECONDS)
            self._next_turn = time.monotonic() + _TURN_SECONDS
        return False


_running: Final[set[_Job]] = set()


async def in_thread(work: Callable[[Budget], Result], unwanted: Callable[[], bool]) -> Result:
    """Run a job in a thread of its own, as a `Runner`."""
    job = _Job(unwanted)
    future: Future[Result] = Future()

    def run() -> None:
        if not future.set_running_or_notify_cancel():
            return
        _running.add(job)
        try:
            future.set_result(work(Budget(cancelled=job.cancelled)))
        except Exception as error:
            future.set_exception(error)
        finally:
            _running.discard(job)

    threading.Thread(target=run, daemon=True).start()
    try:
        return await asyncio.wrap_future(future)
    finally:
        job.abandoned = True


def call_on(loop: asyncio.AbstractEventLoop, callback: Callable[[], object]) -> None:
    """Hand something to the event loop from another thread."""
    with contextlib.suppress(RuntimeError):  # The loop has closed: the server is on its way out.
        loop.call_soon_threadsafe(callback)
