# Compiled by mypyc.
"""Why a command is refused, and the limits past which it is."""

from typing import Final

LONGEST_COMMAND: Final = 64 << 20
DEEPEST_NESTING: Final = 100_000
MOST_EXPANDED_TERMS: Final = 500_000  # from one call of a definition
MOST_TERMS: Final = 10_000_000  # in all, beyond which no definition is expanded
LARGEST_SORT: Final = 1_000
LONGEST_NUMBER: Final = 1_000

_LONGEST_EXCERPT: Final = 60


class ScriptError(Exception):
    """A wrong command, which has no effect. `offset` is in the text being scanned."""

    def __init__(self, message: str, offset: int) -> None:
        self.message = message
        self.offset = offset


class OutOfReach(ScriptError):
    """A command that may be right, but goes beyond our theories or a limit.

    Its author counts on its effect, so without it `sat` would be a guess.
    """


class UnsupportedSort(OutOfReach):
    def __init__(self, name: int, shown: str, offset: int) -> None:
        super().__init__(f"the sort {shown} is not supported", offset)
        self.name = name


class Redefinition(ScriptError):
    """A second meaning for a name. It keeps the old one, where later commands count on the new."""


def too_deep(offset: int) -> OutOfReach:
    return OutOfReach(f"this term nests more than {DEEPEST_NESTING:,} deep, the limit", offset)


def excerpt(text: str) -> str:
    """The user's text, cut down to fit in a message of one line."""
    shown = text if len(text) <= _LONGEST_EXCERPT else text[:_LONGEST_EXCERPT] + "..."
    return "".join([character if character.isprintable() else " " for character in shown])
