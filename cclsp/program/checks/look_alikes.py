# Compiled by mypyc.
"""The names that look like built-ins or keywords, or that textbooks use for them."""

from typing import Final

from cclsp.syntax.spellings import BUILT_INS

_MANY: Final = range(2, 1 << 30)
# The words that have a meaning in lower case, and how many arguments each then takes.
ARITIES: Final = {
    **{name: range(len(each.domain), len(each.domain) + 1) for name, each in BUILT_INS.items()},
    "true": range(1),
    "false": range(1),
    "not": range(1, 2),
    "distinct": _MANY,
    "and": _MANY,
    "or": _MANY,
}
SYNONYMS: Final = {
    name: ours
    for ours, names in (
        ("select", "read rd sel load get lookup"),
        ("store", "write wr sto update upd set put"),
        ("car", "head hd first fst"),
        ("cdr", "tail tl rest snd"),
        ("cons", "pair"),
    )
    for name in names.split()
}


def has_look_alike(words: list[str], has_expectation: bool) -> bool:
    """Whether a file with these words needs its names checked. Most do not."""
    for word in words:
        lower = word if word.islower() else word.lower()
        if (lower is not word and lower in ARITIES) or (has_expectation and lower in SYNONYMS):
            return True
    return False
