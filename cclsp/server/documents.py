"""An open document, and the checking of each of its versions.

A `Revision` is one text under one choice of settings. It goes stale the moment that there is a
newer one, or the document is closed. From then on nothing about it reaches the client, and all work
on it stops at its next checkpoint. The exception is a completion: see `read_to_the_end`.
"""

import asyncio
import logging
import threading
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from typing import Final, NamedTuple

from lsprotocol import types

from cclsp.analysis.document import Analysis
from cclsp.analysis.verdicts import Status
from cclsp.explain.lines import Explanation
from cclsp.explain.pictures.graph import Picture
from cclsp.logic.budget import Budget, Cancelled
from cclsp.program.build import read_program
from cclsp.program.model import Program
from cclsp.prover.cache import QueryCache
from cclsp.server.checking import Check
from cclsp.server.editor_settings import Choice
from cclsp.server.hosts.host import Runner
from cclsp.server.hosts.thread_scheduler import call_on
from cclsp.server.protocol.buffer import Buffer
from cclsp.server.protocol.capabilities import Capabilities
from cclsp.server.protocol.code_units import Json, Positions
from cclsp.server.protocol.json_rpc import Protocol
from cclsp.server.publishing import Publisher
from cclsp.server.reports import Report, Reporter, Stage
from cclsp.source.diagnostics import Edit
from cclsp.source.positions import LineIndex, Span
from cclsp.syntax.parser import ParseCache

_log: Final = logging.getLogger(__name__)


class Services(NamedTuple):
    """What a document needs from the rest of the server."""

    protocol: Protocol
    capabilities: Capabilities
    run: Runner
    choose_settings: Callable[[str], Choice]  # by URI; called off the event loop
    complain: Callable[[Sequence[str]], None]
    tidy: Callable[[], None]  # called after each report, and after each check


class View(NamedTuple):
    """A revision that has been read: all that a request needs."""

    uri: str
    version: int
    analysis: Analysis
    positions: Positions
    reporter: Reporter
    capabilities: Capabilities
    last_explained: dict[tuple[int, Status], tuple[Explanation, Picture]]

    @property
    def program(self) -> Program:
        return self.analysis.program

    def location(self, span: Span) -> Json:
        return {"uri": self.uri, "range": self.positions.range(span)}

    def workspace_edit(self, edits: Sequence[Edit]) -> Json:
        changes = [self.positions.edit(edit) for edit in edits]
        if not self.capabilities.versioned_edits:
            return {"changes": {self.uri: changes}}
        document = {"uri": self.uri, "version": self.version}
        return {"documentChanges": [{"textDocument": document, "edits": changes}]}


class Revision:
    def __init__(self, version: int, publisher: Publisher) -> None:
        self.version = version
        self.publisher = publisher
        self.stale = threading.Event()
        self.choice: Choice | None = None
        self.view: View | None = None  # None until it is read, and after an internal error
        # Milestones that requests wait for. Going stale sets them all, `read` perhaps later.
        self.read = asyncio.Event()
        self.reported = asyncio.Event()
        self.decided = asyncio.Event()
        self.next_report = asyncio.Event()  # replaced at each report
        self.has_begun = False
        self._waiting_readers = 0

    async def read_to_the_end(self) -> None:
        """Wait for this revision's view. Reading that has begun goes on, even if this goes stale:
        else, where it takes longer than a keystroke, nothing would be read until the typing
        stopped.
        """
        self._waiting_readers += 1
        try:
            await self.read.wait()
        finally:
            self._waiting_readers -= 1

    def is_unwanted(self) -> bool:
        is_awaited = self.has_begun and self._waiting_readers > 0 and self.view is None
        return self.stale.is_set() and not is_awaited

    def accept_view(self, view: View) -> None:
        self.view = self.view or view
        self.read.set()

    def accept_report(self, view: View | None, report: Report) -> None:
        """Publish a report, unless its check is a rerun that lags. A failure has no view."""
        if self.publisher.is_ahead_of(report):
            return
        self.view = view
        self.read.set()
        self.publisher.publish(report)
        self.reported.set()
        self.next_report.set()
        self.next_report = asyncio.Event()
        if report.stage is not Stage.DECIDING:
            self.decided.set()

    def retire(self) -> None:
        self.stale.set()
        self.publisher.stop()
        self.reported.set()
        self.decided.set()
        self.next_report.set()
        if self.is_unwanted():
            self.read.set()


class Document:
    def __init__(self, item: types.TextDocumentItem, services: Services) -> None:
        self.uri = item.uri
        self.closed = False
        self._edits = 0
        # Requests of one kind take turns, so that a flood of them starts no flood of threads.
        self.turns: defaultdict[str, asyncio.Lock] = defaultdict(asyncio.Lock)
        self._services = services
        self._buffer = Buffer(item.text, services.capabilities.encoding)
        self._cache = ParseCache()
        self._queries = QueryCache()
        self._loop = asyncio.get_running_loop()
        self.revision = self._new_revision(item.version)
        self._checking = asyncio.create_task(self._check_until_current())

    def change(self, version: int, changes: Sequence[types.TextDocumentContentChangeEvent]) -> None:
        for change in changes:
            self._buffer.apply(change)
        self._edits += 1
        self._start_again(version)

    def anchor(self, position: types.Position | None) -> Callable[[], bool]:
        """A test that the text is still as it is now: up to the position, or else all of it."""
        edits = self._edits
        before = None if position is None else self._buffer.text_before(position)

        def stands() -> bool:
            if self.closed or self._edits == edits:
                return not self.closed
            return position is not None and self._buffer.text_before(position) == before

        return stands

    def check_again(self) -> None:
        """Check the same text again, because its settings have changed."""
        self._start_again(self.revision.version)
        self.revision.publisher.refresh_owed = True

    def close(self) -> None:
        self.closed = True
        self.revision.retire()

    def _new_revision(self, version: int) -> Revision:
        services = self._services
        publisher = Publisher(services.protocol, services.capabilities, self.uri, version)
        return Revision(version, publisher)

    def _start_again(self, version: int) -> None:
        self.revision.retire()
        self.revision = self._new_revision(version)
        if self._checking.done():
            self._checking = asyncio.create_task(self._check_until_current())

    async def _check_until_current(self) -> None:
        """Check the newest revision, one at a time: a burst of edits skips those in between."""
        while not self.closed:
            revision = self.revision
            check = partial(self._check, revision, self._buffer.text())
            revision.has_begun = True
            await self._services.run(check, revision.is_unwanted)
            revision.read.set()
            self._services.tidy()
            if revision is self.revision:
                return

    def _check(self, revision: Revision, text: str, budget: Budget) -> None:
        """Read and check one revision, off the event loop."""

        def deliver(report: Report) -> None:
            call_on(self._loop, partial(revision.accept_report, view, report))
            call_on(self._loop, self._services.tidy)

        try:
            view = self._read(revision, text, budget)
            Check(view.analysis, view.reporter, deliver, budget, self._queries).run(revision.stale)
        except Cancelled:
            pass
        except Exception as error:
            _log.exception("Failed to check %s", self.uri)
            capabilities = self._services.capabilities
            reporter = Reporter(
                self.uri, Positions(LineIndex(text), capabilities.encoding), capabilities
            )
            call_on(self._loop, partial(revision.accept_report, None, reporter.failure(error)))

    def _read(self, revision: Revision, text: str, budget: Budget) -> View:
        services, capabilities = self._services, self._services.capabilities
        revision.choice = choice = services.choose_settings(self.uri)
        if choice.complaints:
            call_on(self._loop, partial(services.complain, choice.complaints))
        program = read_program(text, self._cache, budget)
        positions = Positions(program.lines, capabilities.encoding)
        reporter = Reporter(self.uri, positions, capabilities)
        analysis = Analysis(program, choice.settings)
        view = View(self.uri, revision.version, analysis, positions, reporter, capabilities, {})
        call_on(self._loop, partial(revision.accept_view, view))
        return view
