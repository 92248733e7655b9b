"""Decoding a file as people save it, and encoding new text in the same way."""

from typing import Final, NamedTuple

from cclsp.source.diagnostics import LIMIT_EXCEEDED, UNREADABLE_FILE, Code

LARGEST_FILE: Final = 64 << 20
TOO_LARGE: Final = f"This file is larger than {LARGEST_FILE >> 20} MB, the limit."

_ENCODINGS: Final = ["utf_8", "utf_16", "utf_32", "cp1252", "latin_1"]
# UTF-16 with no mark would pass for UTF-8. It is known by the zero beside its first character.
_BY_FIRST_ZERO: Final = {0: ["utf_16_be", "utf_32"], 1: ["utf_16_le"]}
_NOT_TEXT: Final = "This file is not text: it is binary, cut short, or needs saving as UTF-8."


class Unreadable(Exception):
    def __init__(self, code: Code, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message


class Decoded(NamedTuple):
    """A file's text, without its byte-order mark, and how it was saved."""

    text: str
    encoding: str
    mark: str

    def encode(self, text: str) -> bytes:
        """The bytes of other text, saved in the same way."""
        return (self.mark + text).encode(self.encoding)


def read_file(path: str | int) -> Decoded:
    """Read a path, or an open descriptor, which stays open. Raises `Unreadable`."""
    try:
        with open(path, "rb", closefd=isinstance(path, str)) as file:
            data = file.read(LARGEST_FILE + 1)
    except OSError as error:
        message = f"This file cannot be read: {error.strerror or error}."
        raise Unreadable(UNREADABLE_FILE, message) from error
    return decode(data)


def decode(data: bytes) -> Decoded:
    """The text of a file's bytes. Raises `Unreadable`."""
    from charset_normalizer import from_bytes

    if len(data) > LARGEST_FILE:
        raise Unreadable(LIMIT_EXCEEDED, TOO_LARGE)
    # With no sample to judge as prose, which formulas are not, a byte-order mark decides, and else
    # the first encoding that fits.
    encodings = _BY_FIRST_ZERO.get(data.find(0), _ENCODINGS)
    best = from_bytes(
        data, steps=1, chunk_size=0, cp_isolation=encodings, preemptive_behaviour=False
    ).best()
    if best is None or "\0" in str(best) or "" < str(best) < "\t":
        raise Unreadable(UNREADABLE_FILE, _NOT_TEXT)  # No text starts with a control character.
    encoding = best.encoding
    if encoding in ("utf_16", "utf_32"):  # Python would write these in the machine's byte order.
        encoding += "_le" if data.startswith(b"\xff") else "_be"
    return Decoded(str(best), encoding, "\ufeff" * best.bom)
