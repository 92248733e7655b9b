"""A named cause of a syntax error."""

from typing import Final, NamedTuple

from cclsp.source.diagnostics import Edit, Fix
from cclsp.source.positions import Span
from cclsp.syntax.tokens import Tokens

# What is said of a slip whose fixes do not lead to a statement that parses.
SURE: Final = 0  # its message and its fixes
LIKELY: Final = 1  # its message
GUESS: Final = 2  # nothing


class Slip(NamedTuple):
    message: str
    span: Span
    fixes: tuple[Fix, ...] = ()
    doubt: int = LIKELY


def replacement(tokens: Tokens, first: int, last: int, new: str) -> Edit:
    """Other text for these tokens, with a space wherever it would run into a neighbour."""
    start, end = tokens.between(first, last)
    before, after = tokens.text[max(start - 1, 0) : start], tokens.text[end : end + 1]
    if new[:1].isalpha() and before.strip() and before not in "([":
        new = " " + new
    if new[-1:].isalpha() and after.strip() and after not in "([":
        new += " "
    return Edit(Span(start, end), new)


def rewrite(
    message: str, tokens: Tokens, first: int, last: int, new: str, doubt: int = LIKELY
) -> Slip:
    """A slip that is mended by writing `new` for these tokens."""
    title = f"Write `{new}`" if new else f"Remove `{tokens.spelling(first)}`"
    fix = Fix(title, (replacement(tokens, first, last, new),))
    return Slip(message, tokens.between(first, last), (fix,), doubt)


def insertion(offset: int, text: str) -> Edit:
    return Edit(Span(offset, offset), text)
