"""The typed parameters of a client's messages, read as leniently as LSP allows.

pygls would refuse a whole message for one value that a later version of LSP has added.
"""

import logging
from enum import Enum
from typing import Any, Final, Literal

import attrs
from cattrs import Converter
from lsprotocol import types
from pygls.protocol import default_converter

EXPLANATION: Final = "cclsp/explanation"
DECODE: Final = "cclsp/decode"
ENCODE: Final = "cclsp/encode"

_log: Final = logging.getLogger(__name__)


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


_OWN: Final = {EXPLANATION: ExplanationParams, DECODE: DecodeParams, ENCODE: EncodeParams}


def lenient_converter() -> Converter:
    """A converter for which an unknown value of an enumeration stays a plain number or string."""

    def member_or_value(value: object, enumeration: type[Enum]) -> object:
        return next((member for member in enumeration if member.value == value), value)

    converter: Converter = default_converter()  # type: ignore[no-untyped-call]
    for kind in vars(types).values():
        if isinstance(kind, type) and issubclass(kind, Enum):
            converter.register_structure_hook(kind, member_or_value)
    return converter


def read_params(method: str, params: Any, converter: Converter) -> object:
    """The parameters of a method that we serve. Raises whatever the converter happens to meet."""
    if method in (types.INITIALIZED, types.SHUTDOWN):  # Clients send nothing, null, {} or [].
        return None
    if method == types.WORKSPACE_DID_CHANGE_CONFIGURATION:
        params = {"settings": None, **(params or {})}
    kind: Any = _OWN.get(method) or types.METHOD_TO_TYPES[method][2]
    try:
        return converter.structure(params, kind)
    except Exception:
        if method != types.INITIALIZE:
            raise
    capabilities = _understood(params["capabilities"], converter)
    return converter.structure({**params, "capabilities": capabilities}, kind)


def _understood(capabilities: Any, converter: Converter) -> object:
    """The capabilities without those in a form that we cannot read. Lua writes `{}` as `[]`."""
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
