"""One connection to a client: its capabilities, its settings and its open documents."""

import contextlib
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic
from urllib.parse import unquote

from lsprotocol import types
from pygls.exceptions import FeatureRequestError, JsonRpcContentModified, JsonRpcException
from pygls.lsp.server import LanguageServer

from cclsp.logic.budget import Budget, Cancelled, never
from cclsp.server.documents import Document, Revision, Services, View
from cclsp.server.editor_settings import (
    SECTION,
    Choice,
    EditorSettings,
    choose_settings,
    section_of,
)
from cclsp.server.hosts.garbage import Collector
from cclsp.server.hosts.host import Host, Result
from cclsp.server.lifetime import ClientWatch
from cclsp.server.protocol.capabilities import read_capabilities
from cclsp.server.protocol.json_rpc import Protocol
from cclsp.server.protocol.messages import lenient_converter
from cclsp.server.protocol.notices import notice
from cclsp.version import VERSION

Milestone = Callable[[Revision], Awaitable[object]]


@dataclass(frozen=True)
class Provisional(Generic[Result]):
    """A query's result that stands only if the claims were already decided."""

    result: Result


class Session(LanguageServer):
    protocol: Protocol

    def __init__(self, host: Host) -> None:
        super().__init__(
            "cclsp", VERSION, protocol_cls=Protocol, converter_factory=lenient_converter
        )
        self.capabilities = read_capabilities(types.ClientCapabilities())
        self.client_watch = ClientWatch()
        self.clean_up = contextlib.ExitStack()
        self._host = host
        self._documents: dict[str, Document] = {}
        self._collector = Collector()
        self._initial_settings: dict[str, object] = {}
        self._pushed_settings: dict[str, object] | None = None
        self._editor_settings = EditorSettings({}, {})
        self._settings_changes = 0
        self._complaints: set[str] = set()

    def begin(self, params: types.InitializeParams) -> None:
        self.capabilities = read_capabilities(params.capabilities)
        self.client_watch.add(params.process_id)
        options = params.initialization_options
        if isinstance(options, dict):
            self._initial_settings = section_of(options) or options
            self._editor_settings = EditorSettings(self._initial_settings, {})

    # Documents

    def open(self, item: types.TextDocumentItem) -> None:
        if item.uri in self._documents:
            self._documents[item.uri].close()
        services = Services(
            self.protocol,
            self.capabilities,
            self._host.run,
            self._choose,
            self._complain,
            self._collector.schedule,
        )
        self._documents[item.uri] = Document(item, services)

    def find(self, uri: str) -> Document | None:
        """An open document, under any spelling of its URI. Nothing is ever read from the disk."""
        if uri in self._documents:
            return self._documents[uri]
        wanted = _plain_spelling(uri)
        same = (open for open in self._documents.values() if _plain_spelling(open.uri) == wanted)
        return next(same, None)

    def close(self, uri: str) -> None:
        if (document := self.find(uri)) is not None:
            del self._documents[document.uri]
            document.close()
            self._collector.schedule()
            self.text_document_publish_diagnostics(types.PublishDiagnosticsParams(document.uri, []))

    def stop_work(self) -> None:
        for document in self._documents.values():
            document.close()
        self._documents.clear()

    async def answer(
        self,
        uri: str,
        method: str,
        milestone: Milestone,
        query: Callable[[View, Budget], Result | Provisional[Result]],
        position: types.Position | None = None,
    ) -> Result | None:
        """Run a query on the current version. An edit makes the request fail, unless it is about a
        position and the text before that stays: then it is asked again, of the new version.
        A `Provisional` query is asked again at each report.
        """
        document = self.find(uri)
        if document is None:
            return None
        stands = document.anchor(position)
        # A change of settings makes a new revision of the same text, which can be asked again too.
        while stands():
            revision = document.revision
            await milestone(revision)
            async with document.turns[method]:
                if revision.stale.is_set():
                    continue
                if (view := revision.view) is None:
                    return None
                was_decided, next_report = revision.decided.is_set(), revision.next_report
                try:
                    result = await self._host.run(partial(query, view), revision.stale.is_set)
                except Cancelled:
                    continue
            if revision.stale.is_set():
                continue
            if not isinstance(result, Provisional):
                return result
            if was_decided:
                return result.result
            await next_report.wait()
        raise JsonRpcContentModified

    async def answer_while_typing(
        self,
        uri: str,
        method: str,
        query: Callable[[View, Budget], Result],
        position: types.Position,
    ) -> Result | None:
        """For a completion, which cannot wait for a pause: editors narrow its list to what has been
        typed since. It uses the first version to be read that has its text before the position.
        """
        document = self.find(uri)
        if document is None:
            return None
        stands = document.anchor(position)
        while stands():
            revision = document.revision
            if (view := await revision.read_to_the_end()) is not None:
                async with document.turns[method]:
                    return await self._host.run(partial(query, view), never)
            if not revision.stale.is_set():
                return None
        raise JsonRpcContentModified

    # Settings

    async def change_settings(self, pushed: Any) -> None:
        """Take the window's settings if the client has sent them, and ask for the rest."""
        self._pushed_settings = section_of(pushed)
        await self.ask_for_settings()

    async def ask_for_settings(self) -> None:
        self._settings_changes += 1
        change = self._settings_changes
        folders = [folder.uri for folder in self.workspace.folders.values()]
        if not folders and self.workspace.root_uri:
            folders = [self.workspace.root_uri]
        pushed = self._pushed_settings
        answers = await self._sections([*folders] if pushed is not None else [None, *folders])
        if change == self._settings_changes:
            window = {**self._initial_settings, **(pushed or answers.get(None, {}))}
            self._editor_settings = EditorSettings(
                window, {_plain_spelling(uri): window | answers.get(uri, {}) for uri in folders}
            )
            await self.review_settings()

    async def _sections(self, scopes: list[str | None]) -> dict[str | None, dict[str, object]]:
        """The client's settings for each scope for which it has any. None is the window."""
        answers: object = None
        if scopes and self.capabilities.configuration_requests:
            items = [types.ConfigurationItem(scope, SECTION) for scope in scopes]
            with contextlib.suppress(JsonRpcException):  # The client may refuse.
                answers = await self.workspace_configuration_async(types.ConfigurationParams(items))
        pairs = zip(scopes, answers if isinstance(answers, list) else (), strict=False)
        return {scope: answer for scope, answer in pairs if isinstance(answer, dict)}

    async def review_settings(self) -> None:
        """Check again each document whose settings have changed, in the editor or on the disk."""
        revisions = {document: document.revision for document in self._documents.values()}
        if not revisions:
            return
        choices = await self._host.run(
            lambda _: [self._choose(each.uri) for each in revisions], never
        )
        current = [complaint for choice in choices for complaint in choice.complaints]
        self._complaints.intersection_update(current)
        self._complain(current)
        for (document, revision), choice in zip(revisions.items(), choices, strict=True):
            if revision.stale.is_set() or revision.choice is None:
                continue
            if revision.choice.settings != choice.settings:
                document.check_again()

    def _choose(self, uri: str) -> Choice:
        editor = self._editor_settings.of(_plain_spelling(uri))
        return choose_settings(uri, editor, self._host.configuration)

    def _complain(self, complaints: Sequence[str]) -> None:
        """Each once, and not at every keystroke."""
        for complaint in complaints:
            if complaint not in self._complaints:
                self._complaints.add(complaint)
                self.show(complaint, types.MessageType.Error)

    def show(self, message: str, kind: types.MessageType) -> None:
        self.window_show_message(types.ShowMessageParams(kind, notice(message)))

    def report_server_error(self, error: Exception, source: object) -> None:
        if source is not FeatureRequestError:  # A request has its error in its response.
            self.show(f"Error in cclsp: {error}", types.MessageType.Error)


def _plain_spelling(uri: str) -> str:
    """Clients differ in what they percent-encode, and in the case of a drive letter."""
    plain = unquote(uri)
    if plain.startswith("file:///") and plain[9:10] == ":":
        return plain[:9].lower() + plain[9:]
    return plain
