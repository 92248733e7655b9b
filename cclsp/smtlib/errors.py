# Compiled by mypyc.
"""Why a command is refused, and the limits past which it is."""

from typing import Final

LONGEST_COMMAND: Final = 64 << 20
DEEPEST_NESTING: Final = 100_000
MOST_EXPANDED_TERMS: Final = 500_000  # from the definitions that one command applies
MOST_TERMS: Final = 10_000_000  # in all, beyond which no definition is expanded
LARGEST_SORT: Final = 1_000

_LONGEST_EXCERPT: Final = 60


class ScriptError(Exception):
    """The command is wrong, so it has no effect. `offset` is in the text being scanned."""

    def __init__(self, message: str, offset: int) -> None:
        self.message = message
        self.offset = offset


class OutOfReach(ScriptError):
    """The command may be right, but it goes beyond QF_UF or a limit.

    Its author counts on its effect, so without it `sat` would be a guess.
    """


def excerpt(text: str) -> str:
    """The user's text, cut down to fit in a message of one line."""
    shown = text if len(text) <= _LONGEST_EXCERPT else text[:_LONGEST_EXCERPT] + "..."
    return "".join([character if character.isprintable() else " " for character in shown])


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"
