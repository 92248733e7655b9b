"""Turns a query on one version of a document into the handler of a request."""

import asyncio
import contextlib
from collections.abc import Callable
from typing import Any, Final, NamedTuple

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


async def after_diagnostics(revision: Revision) -> None:
    """Let the quick claims go first, but wait for no hard one."""
    await revision.read.wait()
    if not revision.quick_claims_decided.is_set():
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(_GRACE_SECONDS):
                await revision.quick_claims_decided.wait()


async def once_quick_claims_are_decided(revision: Revision) -> None:
    await revision.quick_claims_decided.wait()


def register(session: Session, feature: Feature) -> None:
    async def handle(params: Any) -> object:
        return await session.answer(
            params.text_document.uri,
            feature.method,
            feature.milestone,
            lambda view, budget: feature.query(view, params, budget),
        )

    session.feature(feature.method, feature.options)(handle)
