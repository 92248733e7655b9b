"""pygls's protocol, made to answer every request and to send plain dictionaries cheaply.

This rests on private members of pygls, so pyproject.toml pins the one release that is tested.
"""

import json
from typing import Any, Final, Literal

import attrs
from lsprotocol import types
from pygls.exceptions import (
    JsonRpcException,
    JsonRpcInvalidRequest,
    JsonRpcServerNotInitialized,
)
from pygls.protocol import LanguageServerProtocol

from cclsp.server.protocol.messages import NO_ID, Refused, read_message
from cclsp.server.protocol.notices import notice

EXPLANATION: Final = "cclsp/explanation"
STATUS: Final = "cclsp/status"
DECODE: Final = "cclsp/decode"
ENCODE: Final = "cclsp/encode"

# If one of these is lost, what the editor shows is out of date, so the user is told.
_LOSSES: Final = (types.TEXT_DOCUMENT_DID_OPEN, types.TEXT_DOCUMENT_DID_CHANGE)


@attrs.define
class ExplanationParams:
    text_document: types.TextDocumentIdentifier
    position: types.Position
    step: int | None = None
    trace: bool = False
    method: Literal["dnf", "dpll"] | None = None


@attrs.define
class DecodeParams:
    data: str  # a file, in base64


@attrs.define
class EncodeParams:
    text: str
    like: str  # a file, in base64


def _request_type(params: type) -> type[Any]:
    fields = {"id": attrs.field(), "params": attrs.field(type=params)}
    return attrs.make_class("Request", fields)


_OWN_REQUESTS: Final = {
    EXPLANATION: _request_type(ExplanationParams),
    DECODE: _request_type(DecodeParams),
    ENCODE: _request_type(EncodeParams),
}


class RequestFailed(JsonRpcException):
    """A well-formed request that cannot be granted. Editors show the message."""

    CODE = types.LSPErrorCodes.RequestFailed.value


encode: Final = json.JSONEncoder(separators=(",", ":")).encode


class Protocol(LanguageServerProtocol):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        # We keep our own copy of each document, and our own way out.
        for method in (
            types.TEXT_DOCUMENT_DID_OPEN,
            types.TEXT_DOCUMENT_DID_CHANGE,
            types.TEXT_DOCUMENT_DID_CLOSE,
            types.EXIT,
        ):
            del self.fm.builtin_features[method]

    @property
    def is_shut_down(self) -> bool:
        return self._shutdown

    def get_message_type(self, method: str) -> type[Any] | None:
        return _OWN_REQUESTS.get(method) or super().get_message_type(method)

    def get_result_type(self, method: str) -> None:
        """Take the client's responses as they come: clients differ in what they send for none."""

    def read(self, body: bytes) -> object:
        """A message for `handle_message`. Any thread may call this."""
        return read_message(body, self._converter, self._served_type)

    def _served_type(self, method: str) -> type[Any] | None:
        served = (self.fm.features, self.fm.builtin_features, (types.CANCEL_REQUEST, types.EXIT))
        return self.get_message_type(method) if any(method in each for each in served) else None

    def handle_message(self, message: Any) -> None:
        """Where pygls would drop a request and leave the client waiting, send an error."""
        method, number = getattr(message, "method", None), getattr(message, "id", None)
        has_begun = self._workspace is not None
        refusal: JsonRpcException
        if method is not None and self.is_shut_down:
            refusal = JsonRpcInvalidRequest("The server has been shut down.")
        elif method not in (None, types.INITIALIZE) and not has_begun:
            refusal = JsonRpcServerNotInitialized("The first request must be initialize.")
        elif method == types.INITIALIZE and has_begun:
            refusal = JsonRpcInvalidRequest("The server has been initialized already.")
        elif isinstance(message, Refused):
            refusal = message.error
            if number is None and method in _LOSSES:
                self._server.report_server_error(refusal, JsonRpcException)
        else:
            super().handle_message(message)
            return
        if number is not None or method is None:
            self._send_response(number, error=refusal.to_response_error())

    def _send_response(
        self, msg_id: Any, result: Any = None, error: types.ResponseError | None = None
    ) -> None:
        if msg_id == NO_ID:
            return
        if error is None:
            super()._send_response(msg_id, result)
        else:
            # Editors show the message. pygls would leave out an id that is null.
            shown = {**self._converter.unstructure(error), "message": notice(error.message)}
            self._send_data({"jsonrpc": "2.0", "id": msg_id, "error": shown})

    def _serialize_message(self, data: Any) -> dict[str, Any]:
        if isinstance(getattr(data, "result", None), dict | list):
            return {"jsonrpc": data.jsonrpc, "id": data.id, "result": data.result}
        return super()._serialize_message(data)

    def notify_encoded(self, method: str, params: str) -> None:
        """Send a notification whose parameters a worker has already encoded."""
        body = f'{{"jsonrpc":"2.0","method":"{method}","params":{params}}}'.encode()
        assert self.writer is not None
        self.writer.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
