"""The server as a process: messages in from stdin, answers out to stdout, and the ways to stop."""

import asyncio
import os
import sys
import threading
from functools import partial
from typing import Final

from pygls.io_ import StdoutWriter

from cclsp.server.connection import Input, converse, log_to_stderr, make_session
from cclsp.server.editor_settings import configuration_on_disk
from cclsp.server.hosts.garbage import share_one_heap, take_over_collection
from cclsp.server.hosts.host import Host
from cclsp.server.hosts.lifetime import is_running
from cclsp.server.hosts.thread_scheduler import call_on, in_thread

# How often to look whether the client is still there.
_POLL_SECONDS: Final = 1.0
# While a worker is busy, each step of an answer waits this long for the interpreter lock.
_SWITCH_SECONDS: Final = 0.001


def serve(client_process_id: int | None) -> int:
    """Serve until the client says exit or goes away. Returns the exit code."""
    log_to_stderr()
    sys.setswitchinterval(_SWITCH_SECONDS)
    share_one_heap()
    try:
        return asyncio.run(_serve(client_process_id))
    except KeyboardInterrupt:
        return 130


async def _serve(client_process_id: int | None) -> int:
    loop = asyncio.get_running_loop()
    source = Input(loop)

    def watch(process_id: int | None, was_running: bool = False) -> None:
        # From inside a container the client's process cannot be seen, which is no reason to exit.
        if process_id is not None and process_id > 0 and is_running(process_id):
            loop.call_later(_POLL_SECONDS, watch, process_id, True)
        elif was_running:
            source.feed_eof()

    def read() -> None:
        try:
            while data := os.read(sys.stdin.fileno(), 1 << 20):
                call_on(loop, partial(source.feed_data, data))
        finally:
            call_on(loop, source.feed_eof)

    watch(client_process_id)
    session = make_session(Host(in_thread, configuration_on_disk, watch))
    # A file of our own, so that what a client never read cannot fail the command's last flush.
    session.protocol.set_writer(StdoutWriter(os.fdopen(os.dup(sys.stdout.fileno()), "wb")))
    take_over_collection()
    threading.Thread(target=read, daemon=True).start()
    await converse(session, source)
    return 0 if session.protocol.is_shut_down else 1
