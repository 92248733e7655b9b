"""Small procedures as people write them, each with one operand changed. The tests use these too."""

import re
from collections.abc import Iterator
from pathlib import Path

PAIRS = sorted((Path(__file__).parent / "pairs").glob("*.eq"))

_WORD = re.compile(r"\b(?!(?:if|then|else|not|and|or|true|false|return)\b)\w+\b(?!\()")
_TARGETS = re.compile(r"\s*(?:if .*\{ )?\w+(?:, \w+)*(?= :=|\[.*\] :=)|\s*repeat \d+")


def slips(text: str) -> Iterator[tuple[str, int]]:
    """Every way to put another word of its procedure for one operand, with the changed line."""
    lines = text.split("\n")
    for start in [at for at, line in enumerate(lines) if line.startswith("procedure")]:
        end = lines.index("}", start)
        words = _WORD.findall(" ".join(lines[start:end]).partition("(")[2])
        for at in range(start + 1, end):
            targets = _TARGETS.match(lines[at])
            assigned = range(*targets.span()) if targets else range(0)
            for old in _WORD.finditer(lines[at]):
                is_target = old.start() in assigned and "{" not in lines[at][old.start() :]
                for new in [] if is_target else dict.fromkeys(words):
                    if new != old[0]:
                        line = lines[at][: old.start()] + new + lines[at][old.end() :]
                        yield "\n".join([*lines[:at], line, *lines[at + 1 :]]), at + 1
