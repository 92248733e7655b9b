"""A session with one client: its capabilities, its settings and its open documents."""

import asyncio
import contextlib
import logging
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Final
from urllib.parse import unquote

from lsprotocol import types
from pygls.exceptions import FeatureRequestError, JsonRpcException
from pygls.lsp.server import LanguageServer

from cclsp.logic.budget import never
from cclsp.server.documents import Document, Services
from cclsp.server.editor_settings import (
    SECTION,
    Choice,
    EditorSettings,
    choose_settings,
    section_of,
)
from cclsp.server.hosts.garbage import Collector
from cclsp.server.hosts.host import Host
from cclsp.server.protocol.capabilities import Capabilities
from cclsp.server.protocol.json_rpc import Protocol
from cclsp.server.protocol.notices import notice
from cclsp.server.protocol.parameters import lenient_converter
from cclsp.version import VERSION

# How often to look whether a cclsp.toml has changed.
_POLL_SECONDS: Final = 1.0

_log: Final = logging.getLogger(__name__)


class Session(LanguageServer):
    protocol: Protocol

    def __init__(self, host: Host, on_initialize: Callable[["Session"], None]) -> None:
        super().__init__(
            "cclsp", VERSION, protocol_cls=Protocol, converter_factory=lenient_converter
        )
        self.capabilities = Capabilities(types.ClientCapabilities(), None)
        self.clean_up = contextlib.ExitStack()
        self.host = host
        self._documents: dict[str, Document] = {}
        self._collector = Collector()
        self._initial_settings: dict[str, object] = {}
        self._pushed_settings: dict[str, object] | None = None
        self._editor_settings = EditorSettings({}, {})
        self._settings_changes = 0
        self._complaints: set[str] = set()
        self._on_initialize = on_initialize
        handlers: dict[str, Callable[[Any], object]] = {
            types.INITIALIZE: self._initialize,
            types.INITIALIZED: self._initialized,
            types.SHUTDOWN: self.stop_work,
            types.TEXT_DOCUMENT_DID_OPEN: self._open,
            types.TEXT_DOCUMENT_DID_CHANGE: self._change,
            types.TEXT_DOCUMENT_DID_CLOSE: self._close,
            types.WORKSPACE_DID_CHANGE_CONFIGURATION: self._change_settings,
            types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS: self._ask_for_settings,
        }
        for method, handler in handlers.items():
            self.feature(method)(partial(handler))  # pygls marks a handler, and cannot a method.

    def _initialize(self, params: types.InitializeParams) -> None:
        self.capabilities = Capabilities(params.capabilities, self.workspace.position_encoding)
        self.host.watch_client(params.process_id)
        options = params.initialization_options
        if isinstance(options, dict):
            self._initial_settings = section_of(options) or options
            self._editor_settings = EditorSettings(self._initial_settings, {})
        self._on_initialize(self)

    async def _initialized(self, _: None) -> None:
        if self.capabilities.configuration_registration:
            changes = types.Registration("settings", types.WORKSPACE_DID_CHANGE_CONFIGURATION)
            self.client_register_capability(types.RegistrationParams([changes]))
        await self._ask_for_settings()

    # Documents

    def _open(self, params: types.DidOpenTextDocumentParams) -> None:
        item = params.text_document
        if item.uri in self._documents:
            self._documents[item.uri].close()
        services = Services(
            self.protocol,
            self.capabilities,
            self.host.run,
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

    def _change(self, params: types.DidChangeTextDocumentParams) -> None:
        if (document := self.find(params.text_document.uri)) is None:
            _log.error("Ignored a change to %s, which is not open.", params.text_document.uri)
        else:
            document.change(params.text_document.version, params.content_changes)

    def _close(self, params: types.DidCloseTextDocumentParams) -> None:
        if (document := self.find(params.text_document.uri)) is not None:
            del self._documents[document.uri]
            document.close()
            self._collector.schedule()
            self.text_document_publish_diagnostics(types.PublishDiagnosticsParams(document.uri, []))

    def stop_work(self, _: None = None) -> None:
        for document in self._documents.values():
            document.close()
        self._documents.clear()

    # Settings

    async def watch_settings(self) -> None:
        """Poll for a changed cclsp.toml: no editor watches files above the folder it has open."""
        while True:
            await asyncio.sleep(_POLL_SECONDS)
            await self._review_settings()

    async def _change_settings(self, params: types.DidChangeConfigurationParams) -> None:
        """Take the window's settings if the client has sent them, and ask for the rest."""
        self._pushed_settings = section_of(params.settings)
        await self._ask_for_settings()

    async def _ask_for_settings(self, _: object = None) -> None:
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
            await self._review_settings()

    async def _sections(self, scopes: list[str | None]) -> dict[str | None, dict[str, object]]:
        """The client's settings for each scope for which it has any. None is the window."""
        answers: object = None
        if scopes and self.capabilities.configuration_requests:
            items = [types.ConfigurationItem(scope, SECTION) for scope in scopes]
            with contextlib.suppress(JsonRpcException):  # The client may refuse.
                answers = await self.workspace_configuration_async(types.ConfigurationParams(items))
        pairs = zip(scopes, answers if isinstance(answers, list) else (), strict=False)
        return {scope: answer for scope, answer in pairs if isinstance(answer, dict)}

    async def _review_settings(self) -> None:
        """Check again each document whose settings have changed, in the editor or on the disk."""
        revisions = {document: document.revision for document in self._documents.values()}
        if not revisions:
            return
        choices = await self.host.run(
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
        return choose_settings(uri, editor, self.host.configuration)

    def _complain(self, complaints: Sequence[str]) -> None:
        """Show each complaint about settings once, and not at every keystroke."""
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
    """A URI in one spelling: clients differ in percent-encoding, and in a drive letter's case."""
    plain = unquote(uri)
    if plain.startswith("file:///") and plain[9:10] == ":":
        return plain[:9].lower() + plain[9:]
    return plain
