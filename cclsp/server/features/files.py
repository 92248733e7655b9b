"""The requests cclsp/decode and cclsp/encode, for a client that reads and writes files itself."""

from base64 import b64decode, b64encode
from contextlib import suppress

from cclsp.server.protocol.code_units import Json
from cclsp.server.protocol.json_rpc import RequestFailed
from cclsp.server.protocol.parameters import DECODE, ENCODE, DecodeParams, EncodeParams
from cclsp.server.session import Session
from cclsp.source.decoding import Decoded, Unreadable, decode


def decode_file(params: DecodeParams) -> Json:
    """A file's text, as `cclsp check` reads it."""
    return {"text": _decoded(params.data).text}


def encode_file(params: EncodeParams) -> Json | None:
    """Text, saved as another file was. None if it would not be read back the same."""
    original = _decoded(params.like)
    with suppress(UnicodeError, Unreadable):
        data = original.encode(params.text)
        if decode(data).text == params.text:
            return {"data": b64encode(data).decode()}
    return None


def _decoded(base64: str) -> Decoded:
    try:
        data = b64decode(base64, validate=True)
    except ValueError:
        raise RequestFailed("The file's bytes are not in base64.") from None
    try:
        return decode(data)
    except Unreadable as error:
        raise RequestFailed(error.message) from None


def register(session: Session) -> None:
    session.feature(DECODE)(decode_file)
    session.feature(ENCODE)(encode_file)
