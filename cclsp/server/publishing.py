"""Telling the client about one version: diagnostics, status and progress."""

import asyncio
import contextlib
import uuid
from typing import Final
from urllib.parse import unquote

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from cclsp.logic.english import counted
from cclsp.server.protocol.capabilities import Capabilities
from cclsp.server.protocol.json_rpc import Protocol
from cclsp.server.protocol.notices import notice
from cclsp.server.reports import Report, Stage
from cclsp.source.visible import visible

# A check shorter than this shows no progress bar.
_LONG_CHECK_SECONDS: Final = 0.5


class Publisher:
    """Publishes the reports of one check, on the event loop, until it is stopped."""

    def __init__(
        self, protocol: Protocol, capabilities: Capabilities, uri: str, version: int
    ) -> None:
        self._protocol = protocol
        self._capabilities = capabilities
        self._uri = uri
        self._document = {"uri": uri, "version": version}
        self._stopped = False
        self._published: Report | None = None
        self._token = str(uuid.uuid4())
        self._progress = asyncio.create_task(self._show_progress())
        # Set when a hint or a lens has been given out that a later report will outdate.
        self.refresh_owed = False

    def stop(self) -> None:
        self._stopped = True
        self._progress.cancel()

    def is_ahead_of(self, report: Report) -> bool:
        before = self._published
        if before is None:
            return False
        return (before.stage.value, -before.pending) > (report.stage.value, -report.pending)

    def publish(self, report: Report) -> None:
        before = self._published
        if self._stopped or report == before:
            return
        self._published = report
        if before is None or report.diagnostics != before.diagnostics:
            params = {**self._document, "diagnostics": report.diagnostics}
            self._protocol.notify(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, params)
        if self._capabilities.extensions:
            status = {
                **self._document,
                "done": report.stage is not Stage.DECIDING,
                "certifying": report.stage is Stage.DECIDED,
                "final": report.stage is Stage.FINAL,
                "problems": report.problems,
                "claims": report.claims,
                "inferred": report.inferred,
            }
            self._protocol.notify("cclsp/status", status)
        if report.stage is not Stage.DECIDING:
            self._progress.cancel()
        elif self._token in self._protocol.progress.tokens:
            news = types.WorkDoneProgressReport(message=self._progress_message())
            self._protocol.progress.report(self._token, news)
        if self.refresh_owed:
            self.refresh_owed = False
            self._request_refresh()

    def _request_refresh(self) -> None:
        if self._capabilities.hint_refresh:
            self._protocol.send_request(types.WORKSPACE_INLAY_HINT_REFRESH)
        if self._capabilities.lens_refresh:
            self._protocol.send_request(types.WORKSPACE_CODE_LENS_REFRESH)

    async def _show_progress(self) -> None:
        """Show a progress bar until the claims are decided or the check is called off."""
        if not self._capabilities.progress:
            return
        await asyncio.sleep(_LONG_CHECK_SECONDS)
        progress = self._protocol.progress
        with contextlib.suppress(JsonRpcException):  # The client may refuse.
            await progress.create_async(self._token)
            title = notice(f"Checking {visible(document_name(self._uri), keep='')}")
            begin = types.WorkDoneProgressBegin(title=title, message=self._progress_message())
            progress.begin(self._token, begin)
            try:
                await asyncio.Event().wait()
            finally:
                progress.end(self._token, types.WorkDoneProgressEnd())

    def _progress_message(self) -> str:
        pending = self._published.pending if self._published else 0
        return f"{counted(pending, 'claim')} to go" if pending else ""


def document_name(uri: str) -> str:
    return unquote(uri).replace(":", "/").rpartition("/")[2]
