"""The server's process: messages in from stdin, answers out to stdout, and the ways to stop."""

import asyncio
import os
import sys
import threading
from functools import partial
from typing import Any, BinaryIO, Final

from cclsp.server.connection import converse, make_session
from cclsp.server.editor_settings import configuration_on_disk
from cclsp.server.hosts.garbage import share_one_heap, take_over_collection
from cclsp.server.hosts.host import Host
from cclsp.server.hosts.thread_scheduler import call_on, in_thread
from cclsp.server.protocol.json_rpc import Protocol
from cclsp.server.protocol.log import log_to_stderr
from cclsp.server.protocol.messages import bodies
from cclsp.server.session import Session

PROCESS: Final = Host(in_thread, configuration_on_disk)

# How often to look whether the client is still there.
_POLL_SECONDS: Final = 1.0
# While a worker is busy, each step of an answer waits this long for the interpreter lock.
_SWITCH_SECONDS: Final = 0.001


def serve(client_process_id: int | None) -> int:
    """Serve until the client says exit or goes away. Returns the exit code."""
    log_to_stderr()
    sys.setswitchinterval(_SWITCH_SECONDS)
    session = make_session(PROCESS)
    session.client_watch.add(client_process_id)
    take_over_collection()
    share_one_heap()
    # Files of our own: the reading thread may still hold its lock when Python closes sys.stdin.
    source = os.fdopen(os.dup(sys.stdin.fileno()), "rb")
    target = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    try:
        asyncio.run(_run(session, source, target))
    except KeyboardInterrupt:
        return 130
    return 0 if session.protocol.is_shut_down else 1


class _Mailbox:
    """Holds what the reading thread has read, and stands for stdout. None means: stop."""

    def __init__(self, target: BinaryIO) -> None:
        self.messages: asyncio.Queue[Any] = asyncio.Queue()
        self._target = target
        self._loop = asyncio.get_running_loop()

    def put(self, message: object) -> None:
        call_on(self._loop, partial(self.messages.put_nowait, message))

    def write(self, data: bytes) -> None:
        try:
            self._target.write(data)
            self._target.flush()
        except OSError:
            self.close()

    def close(self) -> None:
        self.put(None)


def _read_messages(source: BinaryIO, protocol: Protocol, mailbox: _Mailbox) -> None:
    try:
        for body in bodies(source):
            mailbox.put(protocol.read(body))
    finally:
        mailbox.close()


async def _run(session: Session, source: BinaryIO, target: BinaryIO) -> None:
    mailbox = _Mailbox(target)
    session.protocol.set_writer(mailbox)
    reading = partial(_read_messages, source, session.protocol, mailbox)
    threading.Thread(target=reading, daemon=True).start()
    watching = asyncio.create_task(_watch_client(session, mailbox))
    try:
        await converse(session, mailbox.messages)
    finally:
        watching.cancel()


async def _watch_client(session: Session, mailbox: _Mailbox) -> None:
    while not session.client_watch.client_has_gone():
        await asyncio.sleep(_POLL_SECONDS)
    mailbox.close()
