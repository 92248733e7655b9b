"""A session with all its features, taking a client's messages in turn until they end."""

import asyncio
from typing import Any, Final

from lsprotocol import types

from cclsp.program.build import read_program
from cclsp.server import synchronisation
from cclsp.server.features import explanations, files, language, requests, verification
from cclsp.server.hosts.host import Host
from cclsp.server.session import Session

# How often to look whether a cclsp.toml has changed.
_POLL_SECONDS: Final = 1.0


def make_session(host: Host) -> Session:
    session = Session(host)
    synchronisation.register(session)
    files.register(session)
    for feature in (
        *language.FEATURES,
        *verification.FEATURES,
        *explanations.FEATURES,
    ):
        requests.register(session, feature)
    # The parser and its messages are loaded on demand, which should not fall on a keystroke.
    read_program("goal (")
    return session


async def converse(session: Session, messages: asyncio.Queue[Any]) -> None:
    """The messages come from `Protocol.read`. None means: stop."""
    watching = asyncio.create_task(_watch_settings(session))
    try:
        while (message := await messages.get()) is not None:
            if getattr(message, "method", None) == types.EXIT:
                break
            session.protocol.handle_message(message)
            # A request's handler must start, and so see its version, before the next edit lands.
            await asyncio.sleep(0)
    finally:
        watching.cancel()
        session.stop_work()
        session.clean_up.close()


async def _watch_settings(session: Session) -> None:
    # Not every editor watches files, and none above the folder that it has open.
    while True:
        await asyncio.sleep(_POLL_SECONDS)
        await session.review_settings()
