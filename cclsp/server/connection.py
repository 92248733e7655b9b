"""A connection to a client: a session with all its features, reading messages until they end."""

import asyncio
import contextlib
import logging
import re
import sys
from typing import Any, Final

from pygls.exceptions import JsonRpcException, JsonRpcParseError
from pygls.io_ import run_async

from cclsp.program.build import read_program
from cclsp.server.features import (
    explanations,
    files,
    language,
    requests,
    verification,
    workspace_commands,
)
from cclsp.server.hosts.host import Host
from cclsp.server.session import Session

_LENGTH: Final = re.compile(rb"content-length:[ \t]*(\d{1,10})\s*$", re.IGNORECASE)


class Input(asyncio.StreamReader):
    """A client's bytes, which a host feeds in, tidied for pygls to read."""

    def __init__(self, loop: asyncio.AbstractEventLoop) -> None:
        super().__init__(sys.maxsize, loop)

    async def readline(self) -> bytes:
        # A request's handler must start, and so see its version, before the next edit lands.
        await asyncio.sleep(0)
        line = await super().readline()
        found = _LENGTH.search(line)
        return b"Content-Length: %b\r\n" % found[1] if found else line

    async def readexactly(self, n: int) -> Any:
        body = await super().readexactly(n)
        try:
            return body.decode("utf-8", "surrogatepass")
        except UnicodeDecodeError:  # Vim and Emacs pass on a file's stray bytes.
            return body.decode("utf-8", "replace")


def make_session(host: Host) -> Session:
    session = Session(host, workspace_commands.register)
    files.register(session)
    for feature in (*language.FEATURES, *verification.FEATURES, *explanations.FEATURES):
        requests.register(session, feature)
    # The parser and its messages are loaded on demand, which should not fall on a keystroke.
    read_program("goal (")
    return session


async def converse(session: Session, source: Input) -> None:
    """Handle a client's messages, until `exit` or the end of its input."""
    protocol = session.protocol

    def refuse(error: Exception, _: object) -> None:
        protocol.refuse(JsonRpcParseError(f"The message cannot be read: {error}"))

    watching = asyncio.create_task(session.watch_settings())
    try:
        with contextlib.suppress(asyncio.IncompleteReadError):
            await run_async(protocol.exited, source, protocol, error_handler=refuse)
    finally:
        watching.cancel()
        session.stop_work()
        session.clean_up.close()


def log_to_stderr() -> None:
    """Log the server's faults, and not the refusals that it sends to its client."""
    handler = logging.StreamHandler()
    handler.addFilter(lambda it: not (it.exc_info and isinstance(it.exc_info[1], JsonRpcException)))
    logging.basicConfig(level=logging.ERROR, handlers=[handler], format="cclsp: %(message)s")
