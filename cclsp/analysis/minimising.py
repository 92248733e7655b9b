"""Minimisation by deletion, for small sets and any test of what is enough."""

from collections.abc import Callable
from typing import TypeVar

_Item = TypeVar("_Item")


def fewest(items: list[_Item], is_enough: Callable[[list[_Item]], bool]) -> list[_Item]:
    """A minimal subset that is enough, of items that are enough together. Later ones go first."""
    for at in reversed(range(len(items))):
        rest = items[:at] + items[at + 1 :]
        if rest and is_enough(rest):
            items = rest
    return items
