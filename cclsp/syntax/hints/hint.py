"""A syntax hint, which names the cause of an error, and the edits that its fixes are made of."""

from typing import Final, NamedTuple

from cclsp.source.diagnostics import Edit, Fix
from cclsp.source.positions import Span
from cclsp.syntax import spellings as kinds
from cclsp.syntax.ambiguity.foreign import meant_kinds
from cclsp.syntax.spellings import CLOSERS, CONNECTIVES, OPENERS, QUANTIFIERS, RELATIONS
from cclsp.syntax.statements import Statement
from cclsp.syntax.tokens import Tokens, bracket_change

# What is said of a hint whose fixes do not lead to a statement that parses.
SURE: Final = 0  # its message and its fixes
LIKELY: Final = 1  # its message
GUESS: Final = 2  # nothing

_AROUND_COMPARISONS: Final = (*CONNECTIVES, kinds.COMMA, kinds.SEMICOLON, kinds.THEN, kinds.IF)


class Hint(NamedTuple):
    message: str
    span: Span
    fixes: tuple[Fix, ...] = ()
    doubt: int = LIKELY
    is_choice: bool = False  # Even a lone fix is only one of the things that may be meant.


def replacement(tokens: Tokens, first: int, last: int, new: str) -> Edit:
    """Other text for these tokens, with a space wherever it would run into a neighbour."""
    start, end = tokens.between(first, last)
    before, after = tokens.text[max(start - 1, 0) : start], tokens.text[end : end + 1]
    if new[:1].isalpha() and before.strip() and before not in "([":
        new = " " + new
    if new[-1:].isalpha() and after.strip() and after not in "([:":
        new += " "
    return Edit(Span(start, end), new)


def rewrite(
    message: str, tokens: Tokens, first: int, last: int, new: str, doubt: int = LIKELY
) -> Hint:
    """A hint that is fixed by writing `new` for these tokens."""
    title = f"Write `{new}`" if new else f"Remove `{tokens.spelling(first)}`"
    fix = Fix(title, (replacement(tokens, first, last, new),))
    return Hint(message, tokens.between(first, last), (fix,), doubt)


def insertion(offset: int, text: str) -> Edit:
    return Edit(Span(offset, offset), text)


def removal(tokens: Tokens, token: int) -> Edit:
    """The edit that takes out a word, and the space after it. Another token must follow."""
    return Edit(Span(tokens.start(token), tokens.start(token + 1)), "")


def as_conjunct(tokens: Tokens, first: int, end: int) -> list[Edit]:
    """The parentheses, if any, that keep a formula whole when `and` is put beside it."""
    depth = 0
    for kind in meant_kinds(tokens, first, end):
        depth += (kind in OPENERS) - (kind in CLOSERS)
        if depth == 0 and kind in (kinds.OR, kinds.IMPLIES, kinds.IFF, *QUANTIFIERS):
            return [insertion(tokens.start(first), "("), insertion(tokens.end(end - 1), ")")]
    return []


def compares(statement: Statement, token: int, step: int) -> bool:
    """Whether, from this token one way, a relation comes before any connective does."""
    depth = 0
    while (kind := statement.kind_at(token)) >= 0:
        depth += step * bracket_change(kind)
        if kind in RELATIONS or kind == kinds.MISSPELLED:
            return True
        is_caret = kind == kinds.CARET and statement.kind_at(token + 1) != kinds.NUMERAL
        if is_caret or (depth <= 0 and kind in _AROUND_COMPARISONS):
            break
        token += step
    return False
