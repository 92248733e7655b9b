"""From a client's bytes to typed messages, as leniently as LSP and JSON-RPC allow.

pygls's reader would log a broken message and say nothing, and its converter refuses a whole message
for one value that a later version of LSP has added.
"""

import json
import logging
import re
from collections.abc import Callable, Iterator
from enum import Enum
from typing import Any, BinaryIO, Final, NamedTuple

import attrs
from cattrs import Converter
from lsprotocol import types
from pygls.exceptions import (
    JsonRpcException,
    JsonRpcInvalidParams,
    JsonRpcInvalidRequest,
    JsonRpcMethodNotFound,
    JsonRpcParseError,
)
from pygls.protocol import (
    JsonRPCNotification,
    JsonRPCRequestMessage,
    JsonRPCResponseMessage,
    default_converter,
)

# Stands for the id of a request that came without one, as Kate's `shutdown` does.
NO_ID: Final = "cclsp/no-id"

# It is searched for, not matched: after a body longer than its header said, the next one is found.
_LENGTH: Final = re.compile(rb"content-length:[ \t]*(\d{1,10})\s*$", re.IGNORECASE)
# Clients leave these out, or send null, {} or [].
_IGNORED_PARAMS: Final[dict[str, object]] = {
    types.INITIALIZED: {},
    types.SHUTDOWN: None,
    types.EXIT: None,
}

_log: Final = logging.getLogger(__name__)


class Refused(NamedTuple):
    """With no `method` it is not even a request or a notification, and is always answered."""

    error: JsonRpcException
    id: int | str | None = None
    method: str | None = None


def lenient_converter() -> Converter:
    """An enumeration's value that we do not know stays a plain number or string."""

    def member_or_value(value: object, enumeration: type[Enum]) -> object:
        return next((member for member in enumeration if member.value == value), value)

    converter: Converter = default_converter()  # type: ignore[no-untyped-call]
    for kind in vars(types).values():
        if isinstance(kind, type) and issubclass(kind, Enum):
            converter.register_structure_hook(kind, member_or_value)
    return converter


def bodies(source: BinaryIO) -> Iterator[bytes]:
    """Each message without its header, until the input ends."""
    length = None
    for line in source:
        if found := _LENGTH.search(line):
            length = int(found[1])
        elif length is not None and not line.strip():
            body = source.read(length)
            if len(body) < length:
                return
            yield body
            length = None


def read_message(
    body: bytes, converter: Converter, type_of: Callable[[str], type[Any] | None]
) -> object:
    """One of pygls's messages, or `Refused`. `type_of` knows the methods that we serve."""
    try:
        data = json.loads(_decoded(body))
    except (ValueError, RecursionError) as error:
        return Refused(JsonRpcParseError(f"The message is not JSON: {error}"))
    if not isinstance(data, dict):
        return Refused(JsonRpcInvalidRequest("A message must be one JSON object."))
    number, method = data.get("id"), data.get("method")
    if isinstance(number, bool | list | dict):
        return Refused(JsonRpcInvalidRequest("An id must be a number or a string."))
    if "method" not in data and data.keys() & {"id", "result", "error"}:
        return _response(data)
    if data.get("jsonrpc") != "2.0" or not isinstance(method, str):
        refusal = JsonRpcInvalidRequest('A message needs "jsonrpc": "2.0" and a method.')
        return Refused(refusal, number)
    kind = type_of(method)
    if kind is None:
        return Refused(JsonRpcMethodNotFound(f"There is no method {method}."), number, method)
    try:
        params = _params(method, data.get("params"), kind, converter)
    except Exception as error:  # The converter's hooks raise whatever they happen to meet.
        _log.error("The parameters of %s are malformed: %r", method, error)
        malformed = JsonRpcInvalidParams(f"The parameters of {method} are malformed.")
        return Refused(malformed, number, method)
    if number is None and "id" not in attrs.fields_dict(kind):
        return JsonRPCNotification(method, "2.0", params)
    return JsonRPCRequestMessage(NO_ID if number is None else number, method, "2.0", params)


def _decoded(body: bytes) -> str:
    """Vim and Emacs pass on a file's stray bytes, which are no reason to lose its text."""
    try:
        return body.decode("utf-8", "surrogatepass")
    except UnicodeDecodeError:
        return body.decode("utf-8", "replace")


def _response(data: dict[str, Any]) -> object:
    """However it is written, whatever waits for it must hear of it."""
    number: Any = data.get("id")
    if data.get("error") is not None:
        error = types.ResponseError(types.LSPErrorCodes.RequestFailed.value, str(data["error"]))
        return types.ResponseErrorMessage(number, error)
    return JsonRPCResponseMessage(number, "2.0", data.get("result"))


def _params(method: str, params: Any, kind: type[Any], converter: Converter) -> object:
    def structured(params: object) -> object:
        return converter.structure({"id": 0, "params": params}, kind).params

    if method == types.WORKSPACE_DID_CHANGE_CONFIGURATION:
        params = {"settings": None, **(params or {})}
    try:
        return structured(_IGNORED_PARAMS.get(method, params))
    except Exception:
        if method != types.INITIALIZE:
            raise
    return structured({**params, "capabilities": _understood(params["capabilities"], converter)})


def _understood(capabilities: Any, converter: Converter) -> object:
    """A capability in a form that we cannot read counts as absent. Lua writes `{}` as `[]`."""
    kept: dict[str, Any] = {}
    for group, members in (capabilities or {}).items():
        for name, value in members.items() if isinstance(members, dict) else ():
            try:
                converter.structure({group: {name: value}}, types.ClientCapabilities)
            except Exception:
                _log.error("Ignored the capability %s.%s, which is malformed.", group, name)
            else:
                kept.setdefault(group, {})[name] = value
    return kept
