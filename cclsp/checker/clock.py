# Compiled by mypyc.
"""Looks at the budget now and then."""

from typing import Final, final

from mypy_extensions import i64

from cclsp.logic.budget import Budget, OutOfTime

_WORK_BETWEEN_LOOKS: Final = 16_384


@final
class Clock:
    def __init__(self, budget: Budget | None = None, spends: bool = False) -> None:
        """It `spends` the budget's steps only where the checker is part of a search."""
        self._spends = spends
        self.budget = budget or Budget()
        self._work: i64 = 0

    def tick(self, work: i64) -> None:
        """A unit of work is about one term visited. May raise `OutOfTime` or `Cancelled`."""
        self._work += work
        if self._work > _WORK_BETWEEN_LOOKS:
            self.budget.spend(self._work // 8 if self._spends else 0)
            self._work = 0
            if self.budget.expired():
                raise OutOfTime
