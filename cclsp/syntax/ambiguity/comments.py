# Compiled by mypyc.
"""Comments that start with a term, so that their `#` or `//` may be meant as an operator."""

import re
from typing import Final, NamedTuple

from cclsp.syntax import spellings as kinds
from cclsp.syntax.ambiguity.foreign import meant_kinds
from cclsp.syntax.ambiguity.roles import term_edge
from cclsp.syntax.lexer import read_tokens
from cclsp.syntax.spellings import (
    ATOMS,
    CONNECTIVES,
    RELATIONS,
)
from cclsp.syntax.tokens import Tokens

# What may come after a formula: another comment, its answer, a remark in brackets, or a full stop.
_TAIL: Final = re.compile(
    r"#|//|/\*|\s--|(?<=[\w)\]])\s+(?:\([^()]*\)|(?i:(?:is )?(?:un)?sat\w*))\W*$|[.?$]\s*$"
)
# A number or a letter that labels a line, a date, a cost, or a word such as `32-bit` or `I/O`.
_LABEL: Final = re.compile(
    r"\s*(?:(?:\d+\.|\d+\([a-f]\)|[(\[](?:[\d.]+|[a-f]|i+|i?v)[)\]]|\d+-\d+-\d+)\s*$"
    r"|O\(|\w+-[a-z]{3}|[A-Z]/[A-Z]\b)"
)
# Names that read as words of a remark, unless the file uses them: `checked`, `H1`, `r3`, `i32`.
WORD: Final = re.compile(
    r"(?!.*[a-z][A-Z])[^\W\d_]{2,}(?:\d*|'[a-z]+)|[A-Zr]\d+|[fiu](?:8|16|32|64)"
)
_FOREIGN_NUMERAL: Final = re.compile(r"\b(?:0x[\da-fA-F]+|\d+[uUlL]|\d+(?:_\d+)+)\b")
_BIT_OPERATOR: Final = re.compile(r"<<|>>|&(?= ?\d+\s*$)")
_ASIDE: Final = re.compile(r"[\w)\]]\s+[(\[]")  # as in `n [bytes]`
_JOINTS: Final = {*CONNECTIVES, kinds.COMMA, kinds.SEMICOLON}
_FOLLOWERS: Final = {
    *(-1, kinds.THEN, kinds.ELSE, kinds.OPEN_CURLY, kinds.CLOSE_CURLY),
    *(kinds.CLOSE_ROUND, kinds.CLOSE_SQUARE, *_JOINTS, *RELATIONS),
}


class Operand(NamedTuple):
    """The term that a comment starts with."""

    text: str
    atoms: list[str]  # its names and numerals
    follower: int  # the kind of token after it, or -1
    goes_on: bool  # A connective joins it to a comparison.
    is_prose: bool  # What follows it is no part of a formula.
    ends_uncompared: bool  # The comment ends in another term, with no comparison before it.


def leading_operands(comments: list[str]) -> list[Operand | None]:
    """The operand of each comment, which is given without its `#` or `//`."""
    lines = ["" if _LABEL.match(each) else _TAIL.split(each, 1)[0] for each in comments]
    lines = [_BIT_OPERATOR.sub("*", _FOREIGN_NUMERAL.sub("2", line)) for line in lines]
    tokens = read_tokens("\n".join(lines))
    operands = []
    first = offset = 0
    for line in lines:
        offset += len(line) + 1
        end = tokens.last_from(offset - 1) + 1
        operands.append(_operand(tokens, first, end))
        first = end
    return operands


def is_remark(text: str) -> bool:
    """Whether what follows another tool's `%` or `--` can only be a comment, and no operand."""
    [operand] = leading_operands([text])
    if re.match(r"\w+\s*:?=", text):  # `%t = …` is a compiler's output.
        return False
    return operand is None or operand.is_prose or all(map(WORD.fullmatch, operand.atoms))


def _operand(tokens: Tokens, first: int, end: int) -> Operand | None:
    meant = bytes(meant_kinds(tokens, first, end))
    at = term_edge(meant, 0, 1, len(meant)) + 1
    words = [n for n in range(1, len(meant)) if meant[n - 1] in ATOMS and meant[n] in ATOMS]
    if at == 0 or (words and words[0] < at) or meant[at - 1] in kinds.OPERATORS:
        return None
    text = tokens.text[tokens.start(first) : tokens.end(first + at - 1)]
    follower = meant[at] if at < len(meant) else -1
    formal = meant[at : words[0]] if words else meant[at:]
    goes_on = follower in _JOINTS and any(kind in RELATIONS for kind in formal)
    last = term_edge(meant, len(meant) - 1, -1, -1)
    return Operand(
        text,
        [tokens.name(first + n) for n in range(at) if meant[n] in (kinds.NAME, kinds.NUMERAL)],
        follower,
        goes_on,
        follower not in _FOLLOWERS or (bool(words) and not goes_on) or bool(_ASIDE.search(text)),
        at < last < len(meant) and meant[last - 1] not in RELATIONS,
    )
