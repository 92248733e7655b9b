# Compiled by mypyc.
"""The kinds that tokens would have, if other tools' operators were spelled as ours."""

from typing import Final

from cclsp.syntax import spellings as kinds
from cclsp.syntax.hints.latex_commands import COMMANDS
from cclsp.syntax.spellings import ATOMS, OPENERS, OPERAND_ENDS, QUANTIFIERS
from cclsp.syntax.tokens import Tokens

_OPERAND_STARTS: Final = {*ATOMS, *OPENERS, kinds.NOT, kinds.DISTINCT, kinds.MINUS, *QUANTIFIERS}


def meant_kinds(tokens: Tokens, first: int, end: int) -> list[int]:
    """The kind of each token, or for an operator as other tools spell it, the kind of ours."""
    meant = list(tokens.kinds[first:end])
    after_operand = False
    for at, kind in enumerate(meant):
        following = meant[at + 1] if at + 1 < len(meant) else -1
        if kind == kinds.MISSPELLED:
            kind = kinds.KINDS.get(kinds.MISSPELLINGS.get(tokens.spelling(first + at), ""), kind)
        elif kind == kinds.NAME and at > 0 and tokens.spelling(first + at - 1) == "\\":
            kind = kinds.KINDS.get(COMMANDS.get(tokens.name(first + at), ""), kind)
            meant[at - 1] = meant[at - 1] if kind == kinds.NAME else kind
        elif kind == kinds.NAME:
            word = tokens.name(first + at).lower()
            if after_operand and (following in _OPERAND_STARTS or word in ("and", "or")):
                kind = kinds.KINDS.get(kinds.FOREIGN_CONNECTIVES.get(word, ""), kind)
                if following in ATOMS:
                    kind = kinds.KINDS.get(kinds.FOREIGN_DIVISIONS.get(word, ""), kind)
            elif word == "not" and following in _OPERAND_STARTS and following != kinds.MINUS:
                kind = kinds.NOT
        elif kind == kinds.NOT and after_operand and tokens.spelling(first + at) == "!":
            kind = kinds.UNEQUAL if following in _OPERAND_STARTS else kind
        elif kind == kinds.NUMERAL and after_operand and is_pasted_unequal(tokens, first + at):
            kind = kinds.UNEQUAL
        meant[at] = kinds.NUMERAL if kind == kinds.DECIMAL else kind
        after_operand = kind in OPERAND_ENDS
    return meant


def is_pasted_unequal(tokens: Tokens, token: int) -> bool:
    """Whether the token starts `6=`, which is how `≠` pastes from a PDF that TeX made."""
    return tokens.text.startswith("6=", tokens.start(token))
