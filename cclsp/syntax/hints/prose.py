"""Plain text, such as the heading of an exercise, where a statement should be."""

import re
from itertools import pairwise
from typing import Final

from cclsp.source.diagnostics import Fix
from cclsp.syntax import spellings as kinds
from cclsp.syntax.ambiguity.foreign import meant_kinds
from cclsp.syntax.hints.hint import insertion
from cclsp.syntax.spellings import ATOMS, RELATIONS
from cclsp.syntax.tokens import Tokens

_FORMAL: Final = {*RELATIONS, kinds.IMPLIES, kinds.IFF}
_ADDRESS: Final = re.compile(r"\w@[\w-]+\.\w")


def is_formal(tokens: Tokens, first: int, end: int) -> bool:
    """Whether the tokens have anything that only a formula would, such as `=` or `f(`."""
    if _ADDRESS.search(tokens.text, *tokens.between(first, end - 1)):
        return False
    meant = meant_kinds(tokens, first, end)
    for token, kind in enumerate(meant, first):
        if kind in _FORMAL or tokens.spelling(token) in ("\\", "|", "∨"):
            return True
        if token + 1 < end and tokens.end(token) == tokens.start(token + 1):
            is_call = kind == kinds.NAME and tokens.kind(token + 1) == kinds.OPEN_ROUND
            if is_call or kind == kinds.NOT:
                return True
    return False


def is_sentence(tokens: Tokens, first: int, end: int) -> bool:
    """Whether words stand side by side. Among formulas, one such pair is more likely a typo."""
    meant = meant_kinds(tokens, first, end)
    pairs = sum(
        left in ATOMS
        and right in ATOMS
        and (is_word(tokens, token) or is_word(tokens, token + 1))
        and tokens.text[tokens.start(token) - 1 : tokens.start(token)] != "\\"
        for token, (left, right) in enumerate(pairwise(meant), first)
    )
    return pairs > is_formal(tokens, first, end) if pairs else False


def is_word(tokens: Tokens, token: int) -> bool:
    """A name that could be a word of a sentence."""
    name = tokens.name(token) if tokens.kind(token) == kinds.NAME else ""
    return sum(map(str.isalpha, name)) > 2 and name.lower() not in kinds.BUILT_INS


def commenting(offset: int) -> Fix:
    return Fix("Make it a comment", (insertion(offset, "# "),))
