"""What the server needs of the place in which it runs: a process of its own, or a worker."""

from collections.abc import Awaitable, Callable
from typing import NamedTuple, Protocol, TypeVar

from cclsp.logic.budget import Budget
from cclsp.project.configuration import Configuration

Result = TypeVar("Result")


class Runner(Protocol):
    def __call__(
        self, work: Callable[[Budget], Result], unwanted: Callable[[], bool]
    ) -> Awaitable[Result]:
        """Run `work` off the event loop. Its budget is cancelled once `unwanted()` holds, or the
        waiting task is cancelled. It may also be cancelled to make way, and is then run again.
        """


class Host(NamedTuple):
    run: Runner
    # The cclsp.toml that governs a URI. It may read the disk, and raise `ConfigurationError`.
    configuration: Callable[[str], Configuration]
    # Has the server stop when the client's process ends, where there are processes.
    watch_client: Callable[[int | None], None] = lambda _: None
