"""Time limits and cancellation.

This module must stay interpreted. Compiled loops hold the GIL and see no signals, so they call
`checkpoint` every millisecond or so: entering it is what lets other threads and Ctrl-C in.
"""

import math
import time
from collections.abc import Callable


class Cancelled(Exception):
    """Nobody wants the answer any more. Whatever was interrupted must be thrown away."""


def never() -> bool:
    return False


class Budget:
    """The time that one piece of work may take, and a way to call it off from another thread."""

    def __init__(self, seconds: float = math.inf, cancelled: Callable[[], bool] = never) -> None:
        self.cancelled = cancelled
        self._deadline = time.monotonic() + seconds

    def checkpoint(self) -> None:
        """Let other threads run, and raise `Cancelled` if the work is called off."""
        if self.cancelled():
            raise Cancelled

    def expired(self) -> bool:
        """A checkpoint that also tells whether the time is up."""
        self.checkpoint()
        return time.monotonic() >= self._deadline

    def remaining(self) -> float:
        return max(0.0, self._deadline - time.monotonic())

    def at_most(self, seconds: float) -> "Budget":
        """A part of this budget, cancelled along with it."""
        return Budget(min(seconds, self.remaining()), self.cancelled)
