"""From files as people save them to text, and back."""

import codecs
from typing import Final, NamedTuple

from cclsp.source.diagnostics import LIMIT_EXCEEDED, UNREADABLE_FILE, Code

LARGEST_FILE: Final = 64 << 20
TOO_LARGE: Final = f"This file is larger than {LARGEST_FILE >> 20} MB, the limit."

_WINDOWS: Final = "windows-1252"
# The mark of UTF-32 starts with that of UTF-16, so it is tried first.
_MARKS: Final = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_SAMPLE: Final = 8192
# Control characters that no editor writes.
_CONTROLS: Final = frozenset(map(chr, range(32))).difference("\t\n\v\f\r\x1a")


class Unreadable(Exception):
    def __init__(self, code: Code, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message


class Decoded(NamedTuple):
    """A file's text, without its byte-order mark, and how it was saved."""

    text: str
    encoding: str
    mark: bytes

    def encode(self, text: str) -> bytes:
        """Other text, saved the same way."""
        if self.encoding == _WINDOWS:
            return codecs.charmap_encode(text, "strict", codecs.charmap_build(_windows_table()))[0]
        return self.mark + text.encode(self.encoding)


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
    """Raises `Unreadable`."""
    if len(data) > LARGEST_FILE:
        raise Unreadable(LIMIT_EXCEEDED, TOO_LARGE)
    mark = next((mark for mark in _MARKS if data.startswith(mark)), b"")
    encoding = _MARKS[mark] if mark else _unmarked_encoding(data[:_SAMPLE])
    try:
        text = data[len(mark) :].decode(encoding)
    except UnicodeDecodeError as error:
        if mark:
            raise Unreadable(
                UNREADABLE_FILE,
                f"This file is marked as {encoding.upper()}, but is damaged at byte"
                f" {len(mark) + error.start:,}. Save it again as UTF-8.",
            ) from error
        _refuse_if_mixed(data, error.start)
        text, encoding = codecs.charmap_decode(data, "strict", _windows_table())[0], _WINDOWS
    sample = text[:_SAMPLE]
    if "\0" in text or sum(map(sample.count, _CONTROLS)) > 1 + len(sample) // 20:
        raise Unreadable(UNREADABLE_FILE, "This is a binary file, not text.")
    return Decoded(text, encoding, mark)


def _refuse_if_mixed(data: bytes, stray: int) -> None:
    """Read as Windows-1252, a file that is mostly UTF-8 would have all its signs garbled."""
    valid = data.decode("utf-8", "ignore")
    stray_count = len(data) - len(valid.encode("utf-8"))
    if len(valid) - len(valid.encode("ascii", "ignore")) >= stray_count and b"\0" not in data:
        line = len(data[: stray + 1].splitlines())
        raise Unreadable(
            UNREADABLE_FILE,
            f"This file is UTF-8, but the byte 0x{data[stray]:02X} on line {line:,} is in another"
            " encoding. Type that character again, and save the file as UTF-8.",
        )


def _unmarked_encoding(sample: bytes) -> str:
    """In UTF-16, the ASCII characters that make up most of a file each have one zero byte."""
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) // 4 + min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def _windows_table() -> str:
    """Windows itself reads the five bytes that Python's codec refuses as control characters."""
    return "".join(bytes([byte]).decode(_WINDOWS, "ignore") or chr(byte) for byte in range(256))
