"""A cooperative scheduler, which runs jobs off the event loop where there are no threads.

A job runs on the one stack, a time quantum at a time. After each, inside a checkpoint, the event
loop has a turn, and any new job runs on top of the old one, as an interrupt would. So a hover is
answered, and an edit heard, in the middle of a hard claim, which then goes on from where it was.

A job on top holds up those beneath it. If that lasts, it is *put back*: cancelled, and run again
later with twice the allowance. So two long checks take turns, and each ends.
"""

import asyncio
import math
import time
from collections.abc import Callable
from typing import Any, Final

from cclsp.logic.budget import Budget
from cclsp.server.hosts.host import Result

_QUANTUM_SECONDS: Final = 0.03
# More than a hover or the search for a fix may take.
_FIRST_ALLOWANCE_SECONDS: Final = 3.0
_DEEPEST: Final = 8  # jobs on the stack


class _Job:
    def __init__(self, work: Callable[[Budget], object], unwanted: Callable[[], bool]) -> None:
        self.work = work
        self.future: asyncio.Future[Any] = asyncio.get_running_loop().create_future()
        self.allowance = _FIRST_ALLOWANCE_SECONDS
        self.began: float | None = None  # its latest run
        self.is_put_back = False
        self._unwanted = unwanted

    def is_unwanted(self) -> bool:
        return self.future.cancelled() or self._unwanted()


class CooperativeScheduler:
    """A scheduler of jobs on one stack. `turn` runs the event loop until it is idle. It returns
    False if messages are waiting that can be had only by returning to the host. Then every job that
    has begun is put back.
    """

    def __init__(
        self, turn: Callable[[], bool], clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._turn = turn
        self._clock = clock
        self._waiting: list[_Job] = []
        self._running: list[_Job] = []
        self._quantum_ends = math.inf

    async def run(self, work: Callable[[Budget], Result], unwanted: Callable[[], bool]) -> Result:
        job = _Job(work, unwanted)
        self._waiting.append(job)
        result: Result = await job.future
        return result

    def run_next(self) -> bool:
        """Run the job that has had least time, until it ends or is put back. False if none."""
        if not self._waiting:
            return False
        self._run(min(self._waiting, key=lambda job: (job.began is not None, job.allowance)))
        return True

    def _run(self, job: _Job) -> None:
        self._waiting.remove(job)
        if job.future.cancelled():
            return
        job.began, job.is_put_back = self._clock(), False
        self._quantum_ends = job.began + _QUANTUM_SECONDS
        self._running.append(job)
        result = failure = None
        try:
            result = job.work(Budget(cancelled=lambda: self._at_checkpoint(job)))
        except Exception as error:
            failure = error
        self._running.pop()
        if job.future.cancelled():
            return
        if job.is_put_back:
            self._waiting.append(job)
        elif failure is not None:
            job.future.set_exception(failure)
        else:
            job.future.set_result(result)

    def _at_checkpoint(self, job: _Job) -> bool:
        # What a job leaves behind, such as an idle solver, may still hold its budget.
        is_on_top = bool(self._running) and self._running[-1] is job
        if is_on_top and self._clock() >= self._quantum_ends:
            self._let_others_in(job)
            self._quantum_ends = self._clock() + _QUANTUM_SECONDS
        return job.is_put_back or job.is_unwanted()

    def _let_others_in(self, job: _Job) -> None:
        while not job.is_put_back:
            if not self._turn():
                for each in self._running:
                    each.is_put_back = True
            elif job.is_unwanted():
                return
            elif self._is_in_the_way(job):
                job.is_put_back = True
            elif (new := next((e for e in self._waiting if e.began is None), None)) is None:
                return
            elif len(self._running) < _DEEPEST:
                self._run(new)
            else:
                job.is_put_back = True

    def _is_in_the_way(self, job: _Job) -> bool:
        beneath = self._running[:-1]
        # The check of a document's next version cannot start until the last one has ended.
        if any(each.is_unwanted() for each in beneath):
            return True
        rivals = [*beneath, *(each for each in self._waiting if each.began is not None)]
        assert job.began is not None
        if rivals and self._clock() - job.began > job.allowance:
            job.allowance *= 2
            return True
        return False
