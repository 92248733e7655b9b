"""Commands, for clients that lack what the VS Code extension has."""

import contextlib
import re
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Final

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from cclsp.analysis.implied import is_implied
from cclsp.analysis.verdicts import Verdict
from cclsp.explain.explanation import render
from cclsp.ide.claims import explanation_title
from cclsp.logic.budget import Budget
from cclsp.server.documents import View
from cclsp.server.features.explanations import explanation_of, trace_of, verdict_near
from cclsp.server.features.requests import answer, once_reported
from cclsp.server.protocol.code_units import Json
from cclsp.server.publishing import document_name
from cclsp.server.session import Session
from cclsp.source.visible import visible

SHOW_EXPLANATION: Final = "cclsp.showExplanation"  # the client's own
EXPLAIN: Final = "cclsp.explain"
TRACE: Final = "cclsp.trace"
APPLY_EDIT: Final = "cclsp.applyEdit"


def offers(view: View, offset: int) -> list[Json]:
    """The commands for a claim, as code actions on its lines: not every editor has code lenses."""
    verdict = None if view.capabilities.extensions else verdict_near(view, offset)
    if verdict is None:
        return []
    first, last = map(view.program.lines.line_of, verdict.claim.statement_span)
    if not (is_implied(verdict.claim) or first <= view.program.lines.line_of(offset) <= last):
        return []
    arguments = [view.uri, view.positions.position(offset)]
    return [
        {"title": explanation_title(verdict), "command": EXPLAIN, "arguments": arguments},
        {"title": "Show trace", "command": TRACE, "arguments": arguments},
    ]


async def explain(session: Session, uri: str, position: types.Position) -> str | None:
    """Show the explanation of the claim at a position, and return it too."""
    return await _show(session, uri, position, "", lambda *asked: render(explanation_of(*asked)))


async def trace(session: Session, uri: str, position: types.Position) -> str | None:
    """Show the trace of the claim at a position, and return it too."""
    return await _show(session, uri, position, "-trace", trace_of)


async def _show(
    session: Session,
    uri: str,
    position: types.Position,
    suffix: str,
    tell: Callable[[View, Verdict, Budget], str],
) -> str | None:
    def query(view: View, budget: Budget) -> tuple[int, str] | None:
        verdict = verdict_near(view, view.positions.offset(position))
        return None if verdict is None else (verdict.claim.line, tell(view, verdict, budget))

    found = await answer(session, uri, EXPLAIN, once_reported, query, position)
    if found is None:
        return None
    line, text = found
    name = re.sub(r"[^\w.-]", "_", document_name(uri))[:40]
    if not await _show_as_document(session, f"{name}-line-{line}{suffix}.txt", text):
        session.show(text, types.MessageType.Info)
    return text


async def _show_as_document(session: Session, name: str, text: str) -> bool:
    if session.capabilities.show_document:
        with contextlib.suppress(OSError, JsonRpcException):
            # A new folder each time: an editor would not read a file that it has open again.
            folder = tempfile.TemporaryDirectory(prefix="cclsp-", ignore_cleanup_errors=True)
            path = Path(session.clean_up.enter_context(folder), name)
            path.write_text(visible(text), encoding="utf-8", errors="replace")
            request = types.ShowDocumentParams(path.as_uri(), take_focus=True)
            shown: object = await session.window_show_document_async(request)
            return isinstance(shown, dict) and bool(shown.get("success"))
    return False


async def apply_edit(session: Session, edit: types.WorkspaceEdit) -> None:
    await session.workspace_apply_edit_async(types.ApplyWorkspaceEditParams(edit))


def register(session: Session) -> None:
    """Register the commands that a client needs, once its capabilities are known."""
    if not session.capabilities.extensions:
        session.command(EXPLAIN)(explain)
        session.command(TRACE)(trace)
    if session.capabilities.edits_by_command:
        session.command(APPLY_EDIT)(apply_edit)
