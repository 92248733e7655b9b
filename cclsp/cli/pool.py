"""A pool of processes that never outlive their parent.

The standard pools do not fit: one dead worker hangs or fails all their tasks, and a running task
cannot be stopped.
"""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Generator, Iterator
from contextlib import ExitStack, chdir, nullcontext, suppress
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar

from cclsp.cli.progress import Progress
from cclsp.cli.signals import uninterrupted
from cclsp.logic.budget import Cancelled

Task = TypeVar("Task")
Result = TypeVar("Result")

# Forking spares each worker the imports. It is safe because the parent starts no thread.
_START_METHOD = "fork" if sys.platform == "linux" else "spawn"
_CONTEXT: Any = multiprocessing.get_context(multiprocessing.get_start_method(True) or _START_METHOD)
_SECONDS_BETWEEN_TICKS = 0.1


class _Worker:
    def __init__(self, function: Callable[[Any], Any]) -> None:
        self.connection, far_end = _CONTEXT.Pipe()
        self.process = _CONTEXT.Process(target=_work, args=(function, far_end), daemon=True)
        # A spawned Python first looks for its modules in the folder where it starts, so that must
        # not be the user's. A worker opens no file, and the library's own folder serves.
        is_forked = _CONTEXT.get_start_method() == "fork"
        with nullcontext() if is_forked else chdir(os.path.dirname(os.__file__)):
            self.process.start()
        far_end.close()

    def stop(self) -> int:
        self.process.kill()
        self.process.join()
        exit_code: int = self.process.exitcode
        return exit_code


def _work(function: Callable[[Any], Any], connection: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent answers Ctrl-C for all.
    threading.Thread(target=_die_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            connection.send(function(connection.recv()))


def _die_with_parent() -> None:
    """End this worker as soon as its parent ends, whatever signal or fault that dies of."""
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)


def map_in_order(
    function: Callable[[Task], Result],
    tasks: Iterator[Task],
    jobs: int,
    progress: Progress,
    on_death: Callable[[int], Result],
) -> Generator[tuple[Task, Result]]:
    """Each task with its result from a worker, or with `on_death(exit code)` if that dies."""
    numbered = enumerate(tasks)
    idle: list[_Worker] = []
    busy: dict[Any, tuple[_Worker, int, Task]] = {}
    finished: dict[int, tuple[Task, Result]] = {}
    delivered = 0
    with ExitStack() as clean_up:
        while True:
            while len(busy) < jobs and (upcoming := next(numbered, None)):
                if not idle:
                    with uninterrupted():  # Or Ctrl-C would find the worker unprepared.
                        idle.append(_Worker(function))
                    clean_up.callback(idle[-1].stop)
                worker = idle.pop()
                busy[worker.connection] = (worker, *upcoming)
                with suppress(OSError):  # A dead worker shows up below.
                    worker.connection.send(upcoming[1])
            while delivered in finished:
                yield finished.pop(delivered)
                delivered += 1
            if not busy:
                return
            for connection in wait(list(busy), _SECONDS_BETWEEN_TICKS):
                worker, number, task = busy.pop(connection)
                try:
                    finished[number] = task, worker.connection.recv()
                    idle.append(worker)
                except (EOFError, OSError):
                    finished[number] = task, on_death(worker.stop())
                progress.file_done()
            if progress():
                raise Cancelled
