"""Fuzz the .eq reader, its messages and the formatter. Needs atheris, and an interpreted install:

    python tests/fuzz/eq_parser.py -max_total_time=600

tests/support/fuzzing/eq.py has the rules, and tests/program/test_any_text.py holds seeded inputs to
the same ones.
"""

import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import atheris

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

with atheris.instrument_imports(include=["cclsp"]):
    # The reader imports these when it first needs them, which is too late to follow them.
    from cclsp.source.decoding import Unreadable, decode
    from support.fuzzing.eq import WORDS, check_any_text
    from support.generators.documents import Document

LARGEST_INPUT = 200


def try_input(data):
    with suppress(Unreadable):
        decoded = decode(data)
        assert decoded.encode(decoded.text) == data
    # Each byte past ASCII stands for a whole word, so that a mutation often leaves a text readable.
    words = (chr(byte) if byte < 128 else WORDS[(byte - 128) % len(WORDS)] for byte in data)
    check_any_text("".join(words))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(100):
            text = Document(seed, untidy=False).text
            Path(folder, str(seed)).write_bytes(text.encode("ascii", "ignore")[:LARGEST_INPUT])
        program, *arguments = sys.argv
        atheris.Setup([program, f"-max_len={LARGEST_INPUT}", *arguments, folder], try_input)
        atheris.Fuzz()
