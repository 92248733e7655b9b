"""Turns a query on one version of a document into the handler of a request."""

import asyncio
import contextlib
from collections.abc import Callable
from typing import Any, Final, NamedTuple

from lsprotocol import types

from cclsp.logic.budget import Budget
from cclsp.server.documents import Revision, View
from cclsp.server.session import Milestone, Session

_GRACE_SECONDS: Final = 0.2


class Feature(NamedTuple):
    """`query` runs on a worker thread, once the revision has reached `milestone`."""

    method: str
    query: Callable[[View, Any, Budget], object]
    milestone: Milestone
    options: object = None


async def once_read(revision: Revision) -> None:
    await revision.read.wait()


async def once_reported_or_soon(revision: Revision) -> None:
    """For what the user is waiting on: let a quick check go first, but no slow one."""
    await revision.read.wait()
    if not revision.reported.is_set():
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(_GRACE_SECONDS):
                await revision.reported.wait()


async def once_reported(revision: Revision) -> None:
    """The first diagnostics are out. Slow claims may still be pending."""
    await revision.reported.wait()


def register(session: Session, feature: Feature) -> None:
    async def handle(params: Any) -> object:
        def query(view: View, budget: Budget) -> object:
            return feature.query(view, params, budget)

        uri, method = params.text_document.uri, feature.method
        if method == types.TEXT_DOCUMENT_COMPLETION:
            return await session.answer_while_typing(uri, method, query, params.position)
        # A rename's edits are for the text that the client had when it asked.
        is_about_place = hasattr(params, "position") and method != types.TEXT_DOCUMENT_RENAME
        position = params.position if is_about_place else None
        return await session.answer(uri, method, feature.milestone, query, position)

    session.feature(feature.method, feature.options)(handle)
