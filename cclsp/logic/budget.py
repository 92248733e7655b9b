"""Resource limits: the time and the steps that a piece of work may take, and its cancellation.

This module must stay interpreted. Compiled loops hold the GIL and see no signals, so they call
`checkpoint` every millisecond or so: entering it is what lets other threads and Ctrl-C in.
"""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from cclsp.logic import step_limits

_STEPS_BETWEEN_CHECKPOINTS = 500


class Cancelled(Exception):
    """Nobody wants the answer any more. Whatever was interrupted must be thrown away."""


class OutOfTime(Exception):
    """A budget's time is up."""


class TooLarge(Exception):
    """The work needs more steps than its budget has, or its answer would be too long to read."""


def never() -> bool:
    return False


class Budget:
    """A resource limit. Steps, unlike seconds, end at the same point on any machine.

    A search under quantifiers might go on for ever, so each one ends after `quantifier_steps`.
    """

    def __init__(
        self,
        seconds: float = math.inf,
        cancelled: Callable[[], bool] = never,
        steps: float = math.inf,
        quantifier_steps: float = math.inf,
    ) -> None:
        self.cancelled = cancelled
        self.quantifier_steps = quantifier_steps
        self.spent = 0  # in steps, those of its parts too
        self._deadline = time.monotonic() + seconds
        self._steps = steps
        self._whole: Budget | None = None
        self._unpaid = _STEPS_BETWEEN_CHECKPOINTS  # so that the first charge looks at the clock

    def at_most(
        self, seconds: float = math.inf, steps: float = math.inf, quantifier_steps: float = math.inf
    ) -> "Budget":
        """A part of this budget. It is cancelled with it, and what it spends is spent of both."""
        in_time = seconds * step_limits.QUANTIFIER_STEPS_A_SECOND
        part = Budget(
            min(seconds, self.remaining()),
            self.cancelled,
            min(steps, self.steps_left()),
            min(quantifier_steps, in_time, self.quantifier_steps),
        )
        part._whole = self
        return part

    def of_own_time(self, seconds: float) -> "Budget":
        """A part for work that takes turns with other work. See `paused`."""
        part = self.at_most()
        part._deadline = min(self._deadline, time.monotonic() + seconds)
        return part

    @contextmanager
    def paused(self) -> Iterator[None]:
        """The time that passes meanwhile does not count."""
        start = time.monotonic()
        yield
        self._deadline += time.monotonic() - start

    def remaining(self) -> float:
        """In seconds."""
        return max(0.0, self._deadline - time.monotonic())

    def steps_left(self) -> float:
        return self._steps - self.spent

    def checkpoint(self) -> None:
        """Let other threads run, and raise `Cancelled` if the work is called off."""
        if self.cancelled():
            raise Cancelled

    def expired(self) -> bool:
        """A checkpoint that also tells whether the time or the steps are used up."""
        self.checkpoint()
        return self.spent >= self._steps or time.monotonic() >= self._deadline

    def spend(self, steps: int) -> None:
        budget: Budget | None = self
        while budget is not None:
            budget.spent += steps
            budget = budget._whole

    def charge(self, steps: int = 1) -> None:
        """`spend` for work that cannot stop half done: it raises `OutOfTime` or `TooLarge`."""
        self._unpaid += steps
        if self._unpaid >= _STEPS_BETWEEN_CHECKPOINTS:
            self.spend(self._unpaid)
            self._unpaid = 0
            if self.expired():
                raise TooLarge if self.remaining() > 0 else OutOfTime
