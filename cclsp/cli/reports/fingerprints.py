"""The hashes by which GitHub follows an alert when its line moves.

They are those that its upload action works out, which warns of any that differ from its own: a
polynomial in the first 100 UTF-16 units from the line's start, not counting blanks, and then a
count that tells lines with the same hash apart.
"""

import struct
from collections import Counter

from cclsp.source.positions import LineIndex

_UNITS = 100
_BASE = 37
_NO_BLANKS = str.maketrans("", "", " \t")
_END_OF_FILE = "\uffff"


def line_hashes(lines: LineIndex, wanted: set[int]) -> dict[int, str]:
    """The hash of each wanted line, counted from 0."""
    rows = [lines.line_text(line).translate(_NO_BLANKS) for line in range(len(lines.starts))]
    text = "\n".join(rows) + _END_OF_FILE + "\0" * _UNITS
    hashes = {}
    seen = Counter[bytes]()
    start = 0
    for line, row in enumerate(rows):
        window = text[start : start + _UNITS].encode("utf-16-le", "surrogatepass")[: 2 * _UNITS]
        start += len(row) + 1
        seen[window] += 1
        if line in wanted:
            value = 0
            for unit in struct.unpack(f"<{_UNITS}H", window):
                value = (value * _BASE + unit) % 2**64
            hashes[line] = f"{value:x}:{seen[window]}"
    return hashes
