"""Formulas for a model to prefer."""

from collections.abc import Sequence
from typing import Final

from cclsp.logic.numbers import numeral, operation
from cclsp.logic.terms import AND, TermManager

_RANGES: Final = ((-1000, 1000), (-10, 10), (0, 10), (-1, 1), (0, 0))


def keeping_small(
    manager: TermManager, terms: list[int], ranges: Sequence[tuple[int, int]] = _RANGES
) -> list[int]:
    """Formulas that make the terms small numbers. Wide ranges come first, to crowd none out."""

    def within(term: int, low: int, high: int) -> int:
        pairs = [numeral(manager, low), term], [term, numeral(manager, high)]
        return manager.make(AND, [operation(manager, "<=", pair) for pair in pairs])

    return [within(term, low, high) for low, high in ranges for term in terms]
