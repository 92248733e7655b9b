"""A model's values as people read them."""

from fractions import Fraction
from typing import Final

from cclsp.checker.models import Evaluator
from cclsp.contracts.outcomes import Array, Shown
from cclsp.contracts.shapes import Shapes
from cclsp.logic.evidence import FALSE_VALUE, TRUE_VALUE, Model
from cclsp.logic.numbers import read, spelling
from cclsp.logic.printing import ELISION
from cclsp.logic.symbols import CONS, NIL, NUMERAL
from cclsp.logic.terms import NO_TERM, TermManager

_DEEPEST: Final = 3
_MOST_ITEMS: Final = 12


class Display:
    """Shows each value in the shape of a term that has it. `cells` are indices always to list."""

    def __init__(
        self, manager: TermManager, model: Model, evaluator: Evaluator, shapes: Shapes
    ) -> None:
        self.cells: dict[int, set[int]] = {}  # by the class of an array
        self._model = model
        self._numbers = evaluator.numbers.ranges
        self._shapes = shapes
        self._pairs = {pair: parts for parts, pair in model.tables.get(CONS, {}).items()}
        self._names: dict[int, Shown] = {
            table[()]: read(manager.symbols[symbol].name)
            for symbol, table in model.tables.items()
            if manager.symbols[symbol].role == NUMERAL and table
        }
        self._count = 0

    def show(self, value: int, term: int = NO_TERM, depth: int = _DEEPEST) -> Shown:
        shapes, element = self._shapes, self._shapes.element(term)
        if value in (FALSE_VALUE, TRUE_VALUE):
            return value == TRUE_VALUE
        if element != NO_TERM and value in self._model.arrays and depth > 0:
            array = self._model.arrays[value]
            entries = dict.fromkeys(self.cells.get(shapes.class_of(term), ()), array.default)
            cells = [
                (self.show(index), self.show(held, element, depth - 1))
                for index, held in (entries | array.entries).items()
            ]
            cells.sort(key=lambda cell: (isinstance(cell[0], str), cell[0]))
            return Array(dict(cells), self.show(array.default, element, depth - 1))
        if element != NO_TERM and depth > 0 and self._model.numbers:  # Nothing reads it.
            return Array({}, self.show(value))
        if shapes.is_list(term) and (items := self._items(value)) is not None:
            return tuple(map(self.show, items))
        if value in self._numbers and (number := self._numbers[value].number()) is not None:
            return number
        if value not in self._names:
            self._count += 1
            self._names[value] = f"v{self._count}"
        return self._names[value]

    def _items(self, value: int) -> list[int] | None:
        items: list[int] = []
        while value in self._pairs and len(items) <= len(self._pairs):
            items.append(self._pairs[value][0])
            value = self._pairs[value][1]
        return items if value == self._model.tables.get(NIL, {}).get(()) else None


def text_of(value: Shown) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | Fraction):
        return spelling(value)
    if isinstance(value, str):
        return value
    if isinstance(value, Array):
        cells = [
            f"{text_of(index)}: {text_of(held)}"
            for index, held in value.entries.items()
            if held != value.default or len(value.entries) <= _MOST_ITEMS
        ]
        return f"{{{', '.join([*_few(cells), f'otherwise: {text_of(value.default)}'])}}}"
    return f"[{', '.join(_few([*map(text_of, value)]))}]"


def _few(texts: list[str]) -> list[str]:
    half = _MOST_ITEMS // 2
    return texts if len(texts) <= _MOST_ITEMS else [*texts[:half], ELISION, *texts[-half:]]
