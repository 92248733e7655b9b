"""Jobs that share one stack. The clock moves only as they work, so the order is exact."""

import asyncio

import pytest

from cclsp.server.hosts.cooperative_scheduler import CooperativeScheduler
from cclsp.server.hosts.embedded import NonBlockingLoop

TICK = 1 / 16


class Worker:
    def __init__(self):
        self.now = 0.0
        self.events = []
        self.unwanted = set()
        self.tasks = {}
        self.deaf_at = []
        self._script = []
        self.loop = NonBlockingLoop()
        self._scheduler = CooperativeScheduler(self._turn, lambda: self.now)

    def at(self, moment, action):
        self._script.append((moment, action))

    def job(self, name, seconds, at=0.0):
        def work(budget):
            self.events.append(f"{name} begins")
            for _ in range(round(seconds / TICK)):
                self.now += TICK
                budget.checkpoint()
            self.events.append(f"{name} ends")
            return name

        def submit():
            running = self._scheduler.run(work, lambda: name in self.unwanted)
            self.tasks[name] = self.loop.create_task(running)

        self.at(at, submit)

    def _turn(self):
        for each in [each for each in self._script if each[0] <= self.now]:
            self._script.remove(each)
            each[1]()
        self.loop.run_forever()
        is_deaf = bool(self.deaf_at) and self.deaf_at[0] <= self.now
        if is_deaf:
            del self.deaf_at[0]
        return not is_deaf

    def run(self):
        while not self._turn() or self._scheduler.run_next():
            pass
        self.loop.close()
        return self.events

    def outcome(self, name):
        task = self.tasks[name]
        return type(task.exception()).__name__ if task.exception() else task.result()


@pytest.fixture
def worker():
    return Worker()


def test_a_long_job_goes_on_from_where_a_short_one_interrupted_it(worker):
    worker.job("check", 20)
    worker.job("hover", 0.5, at=7)
    assert worker.run() == ["check begins", "hover begins", "hover ends", "check ends"]
    assert worker.now == 20.5
    assert [worker.outcome(name) for name in ("check", "hover")] == ["check", "hover"]


def test_an_unwanted_job_ends_at_once_even_from_under_another(worker):
    worker.job("old", 100)
    worker.job("other", 2, at=1)
    worker.at(1.5, lambda: worker.unwanted.add("old"))
    assert worker.run() == ["old begins", "other begins", "other begins", "other ends"]
    assert worker.now == 3.5
    assert worker.outcome("old") == "Cancelled"


def test_a_job_that_nobody_waits_for_is_stopped_or_never_begun(worker):
    worker.job("check", 100)
    worker.job("hover", 1, at=1)
    worker.at(1, lambda: [worker.loop.call_soon(task.cancel) for task in worker.tasks.values()])
    assert worker.run() == ["check begins"]
    assert worker.now == 1


@pytest.mark.parametrize("order", [(5, 1000), (1000, 5)])
def test_a_very_long_job_does_not_starve_a_long_one(worker, order):
    for seconds in order:
        worker.job(seconds, seconds)
    ended = []
    worker.at(30, lambda: ended.append(worker.tasks[5].done()))
    worker.run()
    assert ended == [True]
    assert worker.outcome(1000) == 1000
    assert worker.now < 1050


def test_any_number_of_jobs_fit_on_the_stack(worker):
    for name in range(500):
        worker.job(name, 0.25)
    worker.run()
    assert [worker.outcome(name) for name in range(500)] == list(range(500))


def test_jobs_make_way_for_messages_that_cannot_be_heard_and_are_run_again(worker):
    worker.job("check", 2)
    worker.job("hover", 0.5, at=0.5)
    worker.deaf_at = [0.75]
    begun_again = ["check begins", "check ends", "hover begins", "hover ends"]
    assert sorted(worker.run()[2:]) == begun_again
    assert [worker.outcome(name) for name in ("check", "hover")] == ["check", "hover"]


def test_a_timer_fires_in_the_middle_of_a_job(worker):
    async def tick():
        await asyncio.sleep(1e-9)
        worker.events.append("tick")

    worker.job("check", 5)
    worker.at(1, lambda: worker.loop.create_task(tick()))
    assert worker.run() == ["check begins", "tick", "check ends"]
