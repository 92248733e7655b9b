"""Fuzz the SMT-LIB reader and its commands. Needs atheris, and an interpreted install:

    python tests/fuzz/smtlib_reader.py -max_total_time=600

No input may crash, get an answer that the checker rejects, or be answered differently when it comes
in pieces. tests/smtlib/test_stream.py holds seeded inputs to the same rules.
"""

import re
import sys
import tempfile
from pathlib import Path

import atheris

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

with atheris.instrument_imports(include=["cclsp"]):
    # The session imports these when it first needs them, which is too late to follow them.
    import cclsp.smtlib.parsing.pseudo_boolean
    import cclsp.smtlib.values
    import cclsp.solver.cores  # noqa: F401
    from support.fuzzing.smtlib import SEEDS, check_any_text

# Each byte past ASCII stands for a whole word, so that a mutation often leaves a script readable.
WORDS = [f" {word} " for word in sorted(set(re.findall(r"[^\s()\"|]{2,}", " ".join(SEEDS))))]
WORDS += [
    "é",
    "\udcff",
    "\ufeff",
    "\u00a0",
    " String ",
    " forall ",
    " @U_0 ",
    " (f a) ",
    " (= a b) ",
]
WORDS += ["(check-sat)", "(push 1)", "(pop 1)", "(set-option :global-declarations true)"]
WORDS += [" (Array U U) ", " (_ BitVec 8) ", " (as const (Array U U)) ", " at-most "]
LARGEST_INPUT = 500


def try_input(data):
    text = "".join(chr(byte) if byte < 128 else WORDS[(byte - 128) % len(WORDS)] for byte in data)
    check_any_text(text, piece_length=len(data) % 17 + 1)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for number, seed in enumerate(SEEDS):
            Path(folder, str(number)).write_bytes(seed.encode())
        program, *arguments = sys.argv
        atheris.Setup([program, f"-max_len={LARGEST_INPUT}", *arguments, folder], try_input)
        atheris.Fuzz()
