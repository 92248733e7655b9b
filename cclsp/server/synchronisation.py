"""The handlers that keep the server in step with the client: its life, documents and settings."""

import logging
from typing import Final

from lsprotocol import types

from cclsp.server.features import workspace_commands
from cclsp.server.session import Session

_log: Final = logging.getLogger(__name__)


def initialize(session: Session, params: types.InitializeParams) -> None:
    session.begin(params)
    workspace_commands.register(session)


async def initialized(session: Session, _: types.InitializedParams) -> None:
    if session.capabilities.configuration_registration:
        changes = types.Registration("settings", types.WORKSPACE_DID_CHANGE_CONFIGURATION)
        session.client_register_capability(types.RegistrationParams([changes]))
    await session.change_settings(None)


def shutdown(session: Session, _: None) -> None:
    session.stop_work()


def did_open(session: Session, params: types.DidOpenTextDocumentParams) -> None:
    session.open(params.text_document)


def did_change(session: Session, params: types.DidChangeTextDocumentParams) -> None:
    document = session.find(params.text_document.uri)
    if document is None:
        _log.error("Ignored a change to %s, which is not open.", params.text_document.uri)
    else:
        document.change(params.text_document.version, params.content_changes)


def did_close(session: Session, params: types.DidCloseTextDocumentParams) -> None:
    session.close(params.text_document.uri)


async def did_change_configuration(
    session: Session, params: types.DidChangeConfigurationParams
) -> None:
    await session.change_settings(params.settings)


async def did_change_workspace_folders(
    session: Session, _: types.DidChangeWorkspaceFoldersParams
) -> None:
    await session.ask_for_settings()


def register(session: Session) -> None:
    session.feature(types.INITIALIZE)(initialize)
    session.feature(types.INITIALIZED)(initialized)
    session.feature(types.SHUTDOWN)(shutdown)
    session.feature(types.TEXT_DOCUMENT_DID_OPEN)(did_open)
    session.feature(types.TEXT_DOCUMENT_DID_CHANGE)(did_change)
    session.feature(types.TEXT_DOCUMENT_DID_CLOSE)(did_close)
    session.feature(types.WORKSPACE_DID_CHANGE_CONFIGURATION)(did_change_configuration)
    session.feature(types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS)(did_change_workspace_folders)
