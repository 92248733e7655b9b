# Compiled by mypyc.
"""Which terms are said to differ: by numerals, a true `distinct` or a false equation."""

from typing import final

from mypy_extensions import i64

from cclsp.logic.evidence import FALSE_VALUE, TRUE_VALUE
from cclsp.logic.symbols import NUMERAL
from cclsp.logic.terms import DISTINCT, EQUAL
from cclsp.theories.candidate import Candidate


@final
class Differences:
    def __init__(self, candidate: Candidate) -> None:
        manager = candidate.manager
        self.distincts: list[int] = []
        self._groups: dict[int, list[set[int]]] = {}  # by value: sets of values that all differ
        self._unequal: dict[int, set[int]] = {}
        numerals: list[int] = []
        for term in candidate.terms():
            kind = manager.kind(term)
            if kind == EQUAL:
                if candidate.value(term) == FALSE_VALUE:
                    one: int = candidate.value(manager.argument(term, 0))
                    other: int = candidate.value(manager.argument(term, 1))
                    self._unequal.setdefault(one, set()).add(other)
                    self._unequal.setdefault(other, set()).add(one)
            elif manager.role(term) == NUMERAL:
                numerals.append(term)
            elif kind == DISTINCT and candidate.value(term) == TRUE_VALUE:
                self.distincts.append(term)
        for group in [numerals, *[manager.arguments(formula) for formula in self.distincts]]:
            values = {candidate.value(term) for term in group}
            for value in values:
                self._groups.setdefault(value, []).append(values)

    def apart_from(self, value: i64) -> list[set[int]]:
        """Sets of values that differ from this one, which may itself be in them."""
        found = self._groups.get(value, [])
        return [*found, self._unequal[value]] if value in self._unequal else found


def is_apart(one: int, other: int, apart_from_other: list[set[int]]) -> bool:
    for values in apart_from_other:
        if one in values:
            return one != other
    return False
