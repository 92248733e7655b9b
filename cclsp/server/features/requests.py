"""Requests about a document: when each is answered, and from which of its versions."""

import asyncio
import contextlib
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, Final, Generic, NamedTuple

from lsprotocol import types
from pygls.exceptions import JsonRpcContentModified

from cclsp.logic.budget import Budget, Cancelled, never
from cclsp.server.documents import Revision, View
from cclsp.server.hosts.host import Result
from cclsp.server.session import Session

_GRACE_SECONDS: Final = 0.2

Milestone = Callable[[Revision], Awaitable[object]]


@dataclass(frozen=True)
class Provisional(Generic[Result]):
    """A query's result that stands only if the claims were already decided."""

    result: Result


class Feature(NamedTuple):
    """A kind of request. Its `query` runs as a job, once the revision has reached `milestone`."""

    method: str
    query: Callable[[View, Any, Budget], object]
    milestone: Milestone
    options: object = None


async def once_read(revision: Revision) -> None:
    await revision.read.wait()


async def once_reported_or_soon(revision: Revision) -> None:
    """Wait for a quick check but not for a slow one, since the user is waiting too."""
    await revision.read.wait()
    if not revision.reported.is_set():
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(_GRACE_SECONDS):
                await revision.reported.wait()


async def once_reported(revision: Revision) -> None:
    """Wait until the first diagnostics are out. Slow claims may still be pending."""
    await revision.reported.wait()


def register(session: Session, feature: Feature) -> None:
    async def handle(params: Any) -> object:
        def query(view: View, budget: Budget) -> object:
            return feature.query(view, params, budget)

        uri, method = params.text_document.uri, feature.method
        # A rename's edits are for the text that the client had when it asked.
        is_about_place = hasattr(params, "position") and method != types.TEXT_DOCUMENT_RENAME
        position = params.position if is_about_place else None
        return await answer(session, uri, method, feature.milestone, query, position)

    session.feature(feature.method, feature.options)(handle)


async def answer(
    session: Session,
    uri: str,
    method: str,
    milestone: Milestone,
    query: Callable[[View, Budget], Result | Provisional[Result]],
    position: types.Position | None = None,
) -> Result | None:
    """Run a query on the current version. An edit makes the request fail, unless it is about a
    position and the text before that stays: then it is asked again, of the new version.
    A `Provisional` query is asked again at each report. A completion cannot wait for a pause, and
    editors narrow its list to what has been typed since, so it goes on with a stale version.
    """
    document = session.find(uri)
    if document is None:
        return None
    stands = document.anchor(position)
    # A change of settings makes a new revision of the same text, which can be asked again too.
    while stands():
        revision = document.revision
        is_outdated = never if method == types.TEXT_DOCUMENT_COMPLETION else revision.stale.is_set
        await milestone(revision)
        async with document.turns[method]:
            view = revision.view
            if is_outdated() or (view is None and revision.stale.is_set()):
                continue
            if view is None:
                return None
            was_decided, next_report = revision.decided.is_set(), revision.next_report
            try:
                result = await session.host.run(partial(query, view), is_outdated)
            except Cancelled:
                continue
        if is_outdated():
            continue
        if not isinstance(result, Provisional):
            return result
        if was_decided:
            return result.result
        await next_report.wait()
    raise JsonRpcContentModified
