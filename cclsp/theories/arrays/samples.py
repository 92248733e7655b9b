# Compiled by mypyc.
"""Arrays for simulation: see `simulation.py`.

An array's value is that of the array it started from, plus a hash of each change. So equal arrays
have equal values, in whatever order they were written.
"""

from typing import Final, final

from mypy_extensions import i64

from cclsp.logic.terms import TermManager, mix
from cclsp.theories.arrays.axioms import is_read, is_write
from cclsp.theories.rewriting.simulation import RUNS, some_value

UNWRITTEN: Final = -1

_MASK: Final = (1 << 48) - 1


@final
class _Entry:
    """A node of a tree that is shared, and never changed. An index's bits say where it goes."""

    def __init__(self, origin: i64, index: i64, element: i64) -> None:
        self.origin = origin  # the value before any write
        self.index = index
        self.element = element
        self.even: _Entry | None = None
        self.odd: _Entry | None = None


@final
class ArrayValues:
    """The arrays that have been written in one run."""

    def __init__(self) -> None:
        self._trees: dict[int, _Entry] = {}  # by value

    def written(self, array: i64, index: i64) -> i64:
        """The element that a write left at the index, or UNWRITTEN."""
        entry = self._trees.get(array)
        bits = index
        while entry is not None:
            if entry.index == index:
                return entry.element
            entry = entry.odd if bits & 1 else entry.even
            bits >>= 1
        return UNWRITTEN

    def cell(self, array: i64, index: i64) -> i64:
        """A hash that stands for an element which no write has changed."""
        entry = self._trees.get(array)
        return mix(mix(1, array if entry is None else entry.origin), index)

    def write(self, array: i64, index: i64, old: i64, element: i64) -> i64:
        value = (array + _hash(index, element) - _hash(index, old)) & _MASK
        if value != array and value not in self._trees:
            self._trees[value] = _changed(self._trees.get(array), array, index, element)
        return value


@final
class SampleArrays:
    def __init__(self) -> None:
        self._runs = [ArrayValues() for _ in range(RUNS)]

    def evaluate(self, manager: TermManager, term: i64, parts: list[list[int]]) -> list[int]:
        if is_read(manager, term):
            is_formula = manager.is_formula(term)
            return [
                self._read(parts[0][run], parts[1][run], run, is_formula) for run in range(RUNS)
            ]
        if not is_write(manager, term):
            return []
        is_formula = manager.is_formula(manager.argument(term, 2))
        samples: list[int] = []
        for run in range(RUNS):
            array, index = parts[0][run], parts[1][run]
            old = self._read(array, index, run, is_formula)
            samples.append(self._runs[run].write(array, index, old, parts[2][run]))
        return samples

    def _read(self, array: i64, index: i64, run: i64, is_formula: bool) -> i64:
        arrays = self._runs[run]
        element = arrays.written(array, index)
        if element != UNWRITTEN:
            return element
        return some_value(arrays.cell(array, index), run, is_formula)


def _changed(entry: _Entry | None, array: i64, index: i64, element: i64) -> _Entry:
    """A copy of the way down to the index, which shares the rest."""
    root = copy = _Entry(array if entry is None else entry.origin, index, element)
    bits = index
    while entry is not None:
        copy.even, copy.odd = entry.even, entry.odd
        if entry.index == index:
            break
        copy.index, copy.element = entry.index, entry.element
        below = _Entry(root.origin, index, element)
        if bits & 1:
            copy.odd, entry = below, entry.odd
        else:
            copy.even, entry = below, entry.even
        copy = below
        bits >>= 1
    return root


def _hash(index: i64, element: i64) -> i64:
    return mix(mix(1, index), element) << 16 ^ mix(mix(2, element), index)
