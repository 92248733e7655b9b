"""pygls's protocol, made to answer every request, however broken, and to send plain JSON."""

import logging
import threading
from typing import Any, Final

import attrs
from cattrs import Converter
from lsprotocol import types
from pygls import exceptions
from pygls.exceptions import JsonRpcException, JsonRpcInvalidRequest
from pygls.lsp.server import LanguageServer
from pygls.protocol import (
    JsonRPCNotification,
    JsonRPCRequestMessage,
    JsonRPCResponseMessage,
    LanguageServerProtocol,
)

from cclsp.server.protocol.notices import notice
from cclsp.server.protocol.parameters import read_params

# pygls sends an error only if a handler raises it, so this method's handler raises its parameter.
_REFUSE: Final = "cclsp/refuse"
# If one of these is lost, what the editor shows is out of date, so the user is told.
_EDITS: Final = (types.TEXT_DOCUMENT_DID_OPEN, types.TEXT_DOCUMENT_DID_CHANGE)

_log: Final = logging.getLogger(__name__)


class RequestFailed(JsonRpcException):
    """A well-formed request that cannot be granted. Editors show the message."""

    CODE = types.LSPErrorCodes.RequestFailed.value


class Protocol(LanguageServerProtocol):
    def __init__(self, server: LanguageServer, converter: Converter) -> None:
        super().__init__(server, converter)
        self.exited = threading.Event()
        self.is_shut_down = False
        self._is_initialized = False
        # We keep our own copy of each document. After its own shutdown, pygls answers nothing.
        for method in (*_EDITS, types.TEXT_DOCUMENT_DID_CLOSE, types.SHUTDOWN):
            del self.fm.builtin_features[method]
        self.fm.add_builtin_feature(_REFUSE, _raise)
        # The converter is too slow to walk through thousands of results that are JSON already.
        for kind in (JsonRPCNotification, JsonRPCResponseMessage):
            converter.register_unstructure_hook(kind, lambda it: attrs.asdict(it, recurse=False))
        converter.register_unstructure_hook(types.ResponseErrorMessage, _error_response)

    def get_message_type(self, method: str) -> type[Any] | None:
        is_plain = method == types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS
        return None if is_plain else super().get_message_type(method)

    def structure_message(self, data: dict[str, Any]) -> Any:
        """Leave JSON as it is: `handle_message` must know the id of what it cannot read."""
        return data

    def handle_message(self, message: Any) -> None:
        if not isinstance(message, dict) or isinstance(message.get("id"), bool | list | dict):
            self.refuse(JsonRpcInvalidRequest("A message must be an object, with a simple id."))
        elif "method" not in message and message.keys() & {"id", "result", "error"}:
            super().handle_message(_response(message))
        elif message.get("jsonrpc") != "2.0" or not isinstance(message.get("method"), str):
            refusal = JsonRpcInvalidRequest('A message needs "jsonrpc": "2.0" and a method.')
            self.refuse(refusal, message.get("id"))
        elif message["method"] == types.EXIT:
            self.exited.set()
        else:
            self._call(message["method"], message.get("params"), message.get("id"))

    def refuse(self, error: JsonRpcException, number: Any = None) -> None:
        """Answer a request with an error. With no id, answer what is not even a request."""
        super().handle_message(JsonRPCRequestMessage(number, _REFUSE, "2.0", error))

    def _call(self, method: str, params: Any, number: Any) -> None:
        try:
            params = self._admit(method, params)
        except JsonRpcException as refusal:
            if number is not None:
                self.refuse(refusal, number)
            elif method in _EDITS and isinstance(refusal, exceptions.JsonRpcInvalidParams):
                self.fm.server.report_server_error(refusal, JsonRpcException)
            return
        self._is_initialized, self.is_shut_down = True, method == types.SHUTDOWN
        if number is None:
            super().handle_message(JsonRPCNotification(method, "2.0", params))
        else:
            super().handle_message(JsonRPCRequestMessage(number, method, "2.0", params))

    def _admit(self, method: str, params: Any) -> object:
        """The typed parameters of a call that may be made now. Raises the refusal of any other."""
        if self.is_shut_down:
            raise JsonRpcInvalidRequest("The server has been shut down.")
        if method != types.INITIALIZE and not self._is_initialized:
            raise exceptions.JsonRpcServerNotInitialized("The first request must be initialize.")
        if method == types.INITIALIZE and self._is_initialized:
            raise JsonRpcInvalidRequest("The server has been initialized already.")
        served = {*self.fm.features, *self.fm.builtin_features, types.CANCEL_REQUEST} - {_REFUSE}
        if method not in served:
            raise exceptions.JsonRpcMethodNotFound(f"There is no method {method}.")
        try:
            return read_params(method, params, self.fm.converter)
        except Exception as error:
            complaint = f"The parameters of {method} are malformed"
            _log.error("%s: %r", complaint, error)
            raise exceptions.JsonRpcInvalidParams(f"{complaint}.") from None


def _raise(error: Exception) -> None:
    raise error


def _response(data: dict[str, Any]) -> Any:
    """A client's response, untyped: however it is written, whatever waits for it must hear."""
    number: Any = data.get("id")
    if data.get("error") is None:
        return JsonRPCResponseMessage(number, "2.0", data.get("result"))
    error = types.ResponseError(RequestFailed.CODE, str(data["error"]))
    return types.ResponseErrorMessage(number, error)


def _error_response(response: types.ResponseErrorMessage) -> dict[str, Any]:
    """The JSON of an error, which editors show. The converter would leave out a null id."""
    assert response.error is not None
    error = attrs.evolve(response.error, message=notice(response.error.message))
    return {"jsonrpc": "2.0", "id": response.id, "error": error}
