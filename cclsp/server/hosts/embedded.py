"""The server inside another program's worker, as on Pyodide: no threads, pipes or disk of its own.

editors/shared/embedded/ is the other side.
"""

import asyncio
from collections.abc import Callable, Iterable
from typing import Any, Final

from cclsp.project.configuration import Configuration, configuration_from
from cclsp.server.connection import Input, converse, log_to_stderr, make_session
from cclsp.server.hosts.cooperative_scheduler import CooperativeScheduler
from cclsp.server.hosts.garbage import take_over_collection
from cclsp.server.hosts.host import Host

_LONGEST_IDLE_SECONDS: Final = 60.0


class NonBlockingLoop(asyncio.BaseEventLoop):
    """An event loop that stops where another would wait. It is its own selector."""

    def __init__(self) -> None:
        super().__init__()
        self._selector = self
        self.idle_seconds = 0.0

    def select(self, timeout: float | None) -> None:
        if timeout != 0:
            self.idle_seconds = timeout or _LONGEST_IDLE_SECONDS
            self.stop()

    def _process_events(self, events: None) -> None:
        pass

    def _write_to_self(self) -> None:
        pass


class Embedded:
    """A server that its host drives. Messages are JSON, with no headers.

    `receive` gives those that have come, without waiting; or None if some have come that it cannot
    give until `work` returns. `nearest` gives the path of the cclsp.toml that governs a URI, with
    its bytes or else why it cannot be read.
    """

    def __init__(
        self,
        receive: Callable[[], Iterable[str] | None],
        send: Callable[[str], object],
        nearest: Callable[[str], tuple[str, bytes | str] | None],
    ) -> None:
        self._receive = receive
        self._send = send
        self._nearest = nearest
        self._loop = NonBlockingLoop()
        self._scheduler = CooperativeScheduler(self._turn)
        self._input = Input(self._loop)
        self._session = make_session(Host(self._scheduler.run, self._configuration))
        self._session.protocol.set_writer(self, include_headers=False)
        self._conversation = self._loop.create_task(converse(self._session, self._input))

    def work(self) -> float | None:
        """Do all there is to do. Call it again when a message comes, or after the seconds that it
        returns. None once the client has said `exit`.
        """
        while self._turn():
            if self._conversation.done():
                return self._conversation.result()
            if not self._scheduler.run_next():
                return self._loop.idle_seconds
        return 0.0

    def _turn(self) -> bool:
        texts = self._receive()
        for text in texts or ():
            body = text.encode("utf-8", "surrogatepass")
            self._input.feed_data(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        asyncio._set_running_loop(None)  # Pyodide has a loop of its own, which it keeps setting.
        self._loop.run_forever()
        return texts is not None

    def _configuration(self, uri: str) -> Configuration:
        found = self._nearest(uri)
        return Configuration() if found is None else configuration_from(*found)

    # For pygls, this stands for stdout.

    def write(self, data: bytes) -> None:
        self._send(data.decode())

    def close(self) -> None:
        self._input.feed_eof()


def start(*arguments: Any) -> Embedded:
    """An `Embedded` that has the interpreter to itself."""
    log_to_stderr()
    embedded = Embedded(*arguments)
    take_over_collection()
    return embedded
