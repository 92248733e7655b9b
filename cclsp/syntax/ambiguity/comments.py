# Compiled by mypyc.
"""Comments that start with a term, so that their `#` or `//` may be meant as an operator."""

import re
from typing import Final, NamedTuple

from cclsp.syntax import spellings as kinds
from cclsp.syntax.ambiguity.foreign import meant_kinds
from cclsp.syntax.lexer import read_tokens
from cclsp.syntax.spellings import (
    ATOMS,
    CLOSERS,
    CONNECTIVES,
    OPENERS,
    OPERAND_ENDS,
    OPERATORS,
    RELATIONS,
)
from cclsp.syntax.tokens import Tokens, bracket_change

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
_FOREIGN_NUMERAL: Final = re.compile(
    r"\b(?:0x[\da-fA-F]+|\d+[uUlL]|\d+(?:_\d+)+|(?<!\.)\d+\.\d+(?!\.))\b"
)
_BIT_OPERATOR: Final = re.compile(r"%|<<|>>|&(?= ?\d+\s*$)")
_OF_TERMS: Final = {*OPERATORS, kinds.NAME, kinds.NUMERAL, kinds.CARET, kinds.SUPERSCRIPT}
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
    meant = meant_kinds(tokens, first, end)
    at = depth = 0
    for token, kind in enumerate(meant, first):
        is_whole = at > 0 and meant[at - 1] in OPERAND_ENDS
        is_apart = is_whole and tokens.end(token - 1) != tokens.start(token)
        is_inside = kind in _OF_TERMS or (kind in OPENERS and not is_apart)
        if depth == 0 and (not is_inside or (is_whole and kind in ATOMS)):
            break
        depth += bracket_change(kind)
        at += 1
    words = [n for n in range(1, len(meant)) if meant[n - 1] in ATOMS and meant[n] in ATOMS]
    if at == 0 or depth > 0 or (words and words[0] < at):
        return None
    if meant[at - 1] not in OPERAND_ENDS and meant[at - 1] != kinds.SUPERSCRIPT:
        return None
    follower = meant[at] if at < len(meant) else -1
    formal = meant[at : words[0]] if words else meant[at:]
    goes_on = follower in _JOINTS and any(kind in RELATIONS for kind in formal)
    last = term_start(meant, len(meant) - 1)
    return Operand(
        tokens.text[tokens.start(first) : tokens.end(first + at - 1)],
        [tokens.name(first + n) for n in range(at) if meant[n] in (kinds.NAME, kinds.NUMERAL)],
        follower,
        goes_on,
        follower not in _FOLLOWERS or (bool(words) and not goes_on),
        last > at and meant[last - 1] not in RELATIONS,
    )


def term_start(meant: list[int], last: int, floor: int = 0) -> int:
    """Where the longest term that ends at `last` starts, from `floor` on. -1 if none ends there."""
    at, depth = last, 0
    while at >= floor:
        kind = meant[at]
        depth -= bracket_change(kind)
        if depth < 0 or (depth == 0 and kind not in _OF_TERMS and kind not in OPENERS):
            break
        if (
            depth <= int(kind in CLOSERS)
            and at < last
            and kind in OPERAND_ENDS
            and meant[at + 1] in ATOMS
        ):
            break
        if kinds.IFF <= kind <= kinds.AT_LEAST and kinds.IF not in meant[floor:at]:
            return -1
        at -= 1
    return at + 1 if at < last and meant[last] in OPERAND_ENDS else -1
