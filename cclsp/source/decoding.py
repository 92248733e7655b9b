"""Decoding a file as people save it, and encoding new text in the same way."""

import math
import re
from typing import Final, NamedTuple

from cclsp.source.diagnostics import LIMIT_EXCEEDED, UNREADABLE_FILE, Code
from cclsp.source.positions import LineIndex

LARGEST_FILE: Final = 64 << 20
TOO_LARGE: Final = f"This file is larger than {LARGEST_FILE >> 20} MB, the limit."

# In order of preference. Latin-1 is for the five bytes that Python's Windows-1252 refuses.
_ENCODINGS: Final = ["utf_8", "cp1252", "latin_1", "utf_16", "utf_32", "utf_16_le", "utf_16_be"]
# Control characters that no editor writes.
_CONTROL: Final = re.compile("[\0-\x08\x0e-\x19\x1b-\x1f]")
_SAMPLE: Final = 8192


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
    matches = from_bytes(
        data,
        cp_isolation=_ENCODINGS,
        preemptive_behaviour=False,
        threshold=math.inf,
        language_threshold=math.inf,
    )
    # The library would rank these as prose, and take `goal é=è` for Chinese. Ours is mostly ASCII.
    readings = [each for match in matches for each in (match, *match.submatch)]
    best = min(readings, key=lambda each: (-_score(str(each)), _ENCODINGS.index(each.encoding)))
    text, encoding = str(best), best.encoding
    if "\0" in text or len(_CONTROL.findall(text, 0, _SAMPLE)) > 1 + min(len(text), _SAMPLE) // 20:
        raise Unreadable(UNREADABLE_FILE, "This is a binary file or a damaged one, not text.")
    if encoding in ("cp1252", "latin_1"):
        _refuse_if_mixed(data)
    if encoding in ("utf_16", "utf_32"):
        encoding += "_le" if data.startswith(b"\xff") else "_be"
    return Decoded(text, encoding, "\ufeff" * best.bom)


def _score(text: str) -> int:
    return len(text.encode("ascii", "ignore")) - 10 * text.count("\0")


def _refuse_if_mixed(data: bytes) -> None:
    """Refuse UTF-8 with a few stray bytes: as Windows-1252, all its signs would be garbled."""
    text = data.decode("utf-8", "surrogateescape")
    strays = re.findall("[\udc80-\udcff]", text)
    if len(text) - _score(text) >= 2 * len(strays) > 0:
        line = LineIndex(text).line_of(text.index(strays[0])) + 1
        raise Unreadable(
            UNREADABLE_FILE,
            f"This file is UTF-8, but the byte 0x{ord(strays[0]) & 0xFF:02X} on line {line:,} is in"
            " another encoding. Type that character again, and save the file as UTF-8.",
        )
