# Compiled by mypyc.
"""Characters that come with text pasted from slides and web pages, and what they stand for."""

import unicodedata
from typing import Final

from mypy_extensions import i64

SUPERSCRIPTS: Final = "⁰¹²³⁴⁵⁶⁷⁸⁹"

# The minus sign, hyphens and the en dash.
PLAIN_SIGNS: Final = dict.fromkeys("\u2212\u2010\u2011\u2012\u2013", "-")

_STROKE: Final = "\u0338"  # It strikes a sign through. From a PDF, it comes before the `=` of `≠`.
_LONGEST_QUOTE: Final = 40
_PRIMES: Final = {**dict.fromkeys("′’‘ʹʼ´", "'"), "″": "''", "‴": "'''", "⁗": "''''"}
_PLAIN_IN_WORD: Final = {**_PRIMES, **{raised: str(n) for n, raised in enumerate(SUPERSCRIPTS)}}


def is_invisible(code: i64) -> bool:
    """Whether a character is a zero-width space or joiner, direction mark, soft hyphen or BOM."""
    if code < 0xAD:
        return False
    return 0x200B <= code <= 0x200F or code == 0xAD or code == 0x2060 or code == 0xFEFF


def is_separator(code: i64) -> bool:
    """The vertical tab, the form feed, NEL, and Unicode's line and paragraph separators."""
    return 11 <= code <= 12 or (code >= 0x85 and (code == 0x85 or 0x2028 <= code <= 0x2029))


def continues_name(character: str) -> bool:
    return (
        character.isalpha()
        or character.isdecimal()
        or character in "_'₀₁₂₃₄₅₆₇₈₉₊₋"
        or character in _PRIMES
        or (unicodedata.category(character).startswith("M") and character != _STROKE)
    )


def plain_word(word: str) -> str:
    """The form in which a name, numeral or exponent is compared.

    A numeral stays text, since Python refuses to convert a long one.
    """
    if not word.isascii():
        visible = [_PLAIN_IN_WORD.get(each, each) for each in word if not is_invisible(ord(each))]
        word = unicodedata.normalize("NFC", "".join(visible))
    if "." in word:
        whole, _, places = word.partition(".")
        return f"{whole.lstrip('0') or '0'}.{places}".rstrip("0").rstrip(".")
    return (word.lstrip("0") or "0") if word.startswith("0") else word


def quoted(text: str) -> str:
    """The user's text, for a message: short, and on one line."""
    shown = " ".join(text[:_LONGEST_QUOTE].split())
    return f"`{shown}…`" if len(text) > _LONGEST_QUOTE else f"`{shown}`"
