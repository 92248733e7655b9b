"""Plainer models, for people. Each is only a guess: the checker must accept it afresh."""

from collections.abc import Iterator
from itertools import count
from typing import Final

from cclsp.logic.evidence import ArrayValue, Model
from cclsp.logic.symbols import SELECT, STORE, VALUE

_LARGE: Final = 1000  # The solver gives such numbers to the values that nothing constrains.
_MOST_CELLS: Final = 8


def with_small_numbers(model: Model) -> Model:
    """The model with the least numbers that are free in place of its large ones."""
    found = model.numbers.get(VALUE, {})
    large = [value for value in found if found[value] >= _LARGE]
    # An array's own number is never shown.
    large.sort(key=lambda value: (value in model.arrays, found[value]))
    taken = set(found.values())
    free = (number for number in count() if number not in taken)
    return (
        model._replace(numbers={VALUE: found | dict(zip(large, free, strict=False))})
        if large
        else model
    )


def unread_cells(model: Model, read: set[int]) -> Iterator[int]:
    """Some indices at which an array has an entry that a run does not read."""
    indices = {index for array in model.arrays.values() for index in array.changes}
    yield from sorted(indices - read)[:_MOST_CELLS]


def without_cell(model: Model, index: int) -> Model:
    """The model with every array's default at an index."""
    arrays: dict[ArrayValue | None, ArrayValue] = {}
    for array in model.arrays.values():
        changes = {at: held for at, held in array.changes.items() if at != index}
        arrays[array] = ArrayValue(arrays.get(array.base), changes, array.default)
    tables = model.tables | {
        symbol: {
            row: value for row, value in model.tables.get(symbol, {}).items() if row[1] != index
        }
        for symbol in (SELECT, STORE)
    }
    return model._replace(tables=tables, arrays={x: arrays[y] for x, y in model.arrays.items()})
