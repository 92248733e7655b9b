"""The values of one model, and how each is written. It grows as more terms are asked about.

Different values are different things: two numbers, or two arrays that differ at some index. A
declared sort that indexes arrays is taken to have more values than the model names.
"""

from collections import Counter
from itertools import count, filterfalse
from typing import NamedTuple

from cclsp.checker.theories.numbers import UNKNOWN, Numbers
from cclsp.logic.evidence import FALSE_VALUE, TRUE_VALUE, Model
from cclsp.logic.numbers import Number, number_of
from cclsp.logic.symbols import BOOL, BOUND, INT, NUMERAL, REAL
from cclsp.smtlib.parsing.arithmetic import written_number
from cclsp.smtlib.parsing.signature import Signature

# No model has this many entries, so a sort with more values is as good as infinite.
_COUNTLESS = 1 << 32


class _Array(NamedTuple):
    default: int
    entries: dict[int, int]


class Universe:
    def __init__(self, signature: Signature, model: Model) -> None:
        # Whether abstract values are written without their sorts.
        self.is_plain = False
        # For each abstract value that has been printed: its term by name, and its value by symbol.
        self.abstract_terms: dict[int, int] = {}
        self.abstract_values: dict[int, int] = {}
        self._signature = signature
        self._sorts = signature.sorts
        self._model = model
        self._last_made = UNKNOWN  # The model's values are above it, and those made here below.
        self._names: dict[int, str] = {}
        self._stems: Counter[str] = Counter()
        self._arrays: dict[int, _Array] = {}
        self._members: dict[int, dict[int, None]] = {BOOL: {FALSE_VALUE: None}}
        manager = signature.manager
        for symbol, table in model.tables.items():
            members = self._members.setdefault(manager.symbols[symbol].sort, {})
            members.update(dict.fromkeys(table.values()))
        for sort, values in model.universe.items():
            self._members[sort] = dict.fromkeys(values) | self._members.get(sort, {})
        for sort in sorted(self._sorts.arrays, reverse=True):
            self._find_parts(sort)
        self.model = model._replace(numbers=model.numbers or self._own_numbers())
        self.numbers = Numbers(manager, self.model)

    def some_value(self, sort: int) -> int:
        if not self._members.get(sort):
            # The elements of an array come first.
            missing = [sort]
            while missing[-1] in self._sorts.arrays:
                missing.append(self._sorts.arrays[missing[-1]][1])
            element = FALSE_VALUE
            for each in reversed(missing):
                if not self._members.get(each):
                    made = self._make(each)
                    if each in self._sorts.arrays:
                        self._arrays[made] = _Array(element, {})
                element = next(iter(self._members[each]))
        return next(iter(self._members[sort]))

    def _make(self, sort: int) -> int:
        self._last_made -= 1
        made = self.numbers.value(sort, 0) if sort in (INT, REAL) else self._last_made
        self._members.setdefault(sort, {})[made] = None
        return made

    def _own_numbers(self) -> dict[int, dict[int, Number]]:
        """For a model that needed no arithmetic. What equals no numeral is a number of its own."""
        manager = self._signature.manager
        found: dict[int, dict[int, Number]] = {INT: {}, REAL: {}}
        for symbol, table in self._model.tables.items():
            if manager.symbols[symbol].role == NUMERAL:
                number = number_of(manager, manager.apply(symbol, []))
                found[manager.symbols[symbol].sort][table[()]] = number
        for sort, numbers in found.items():
            free = filterfalse(set(numbers.values()).__contains__, count())
            numbers |= {
                each: next(free) for each in self._members.get(sort, {}) if each not in numbers
            }
        return found

    # Arrays

    def select(self, array: int, index: int) -> int:
        default, entries = self._array(array)
        return entries.get(index, default)

    def store(self, sort: int, array: int, index: int, element: int) -> int:
        default, entries = self._array(array)
        stored = _Array(default, {**entries, index: element})
        if element == default:
            del stored.entries[index]
        return self._value_of(sort, stored)

    def constant(self, sort: int, element: int) -> int:
        return self._value_of(sort, _Array(element, {}))

    def _value_of(self, sort: int, stored: _Array) -> int:
        indices = self._cardinality(self._sorts.arrays[sort][0])
        for known in self._members.get(sort, {}):
            if _agree(self._array(known), stored, indices):
                return known
        value = self._make(sort)
        self._arrays[value] = stored
        return value

    def _array(self, value: int) -> _Array:
        if value not in self._arrays:
            array = self._model.arrays[value]
            self._arrays[value] = _Array(array.default, array.entries)
        return self._arrays[value]

    def _find_parts(self, sort: int) -> None:
        """Count in the arrays that no term has, but which lie inside those of this sort."""
        index, element, _ = self._sorts.arrays[sort]
        if any(each in self._sorts.arrays or each in (INT, REAL) for each in (index, element)):
            for value in self._members.get(sort, {}):
                for part, part_sort in self._parts(value, sort):
                    self._members.setdefault(part_sort, {})[part] = None

    def _parts(self, value: int, sort: int) -> list[tuple[int, int]]:
        """An array's default, then each index and its element, all with their sorts."""
        index, element, _ = self._sorts.arrays[sort]
        default, entries = self._array(value)
        parts = [(default, element)]
        for place, content in entries.items():
            parts += [(place, index), (content, element)]
        return parts

    def _cardinality(self, sort: int) -> int:
        counts = {BOOL: 2}
        for part in self._sorts.parts(sort):
            if part in self._sorts.arrays:
                index, element, _ = self._sorts.arrays[part]
                power = counts.get(element, _COUNTLESS) ** min(counts.get(index, _COUNTLESS), 32)
                counts[part] = min(power, _COUNTLESS)
        return counts.get(sort, _COUNTLESS)

    # Writing

    def text(self, value: int, sort: int) -> str:
        pieces: list[str] = []
        stack: list[str | tuple[int, int]] = [(value, sort)]
        while stack:
            item = stack.pop()
            if isinstance(item, str):
                pieces.append(item)
            elif item[1] in self._sorts.arrays:
                parts = self._parts(*item)
                pieces.append("(store " * (len(parts) // 2))
                pieces.append(f"((as const {self._sorts.written(item[1])})")
                for at in reversed(range(len(parts))):
                    stack += ["" if at % 2 else ")", parts[at], " "]
            else:
                pieces.append(self._simple_text(*item))
        return "".join(pieces)

    def _simple_text(self, value: int, sort: int) -> str:
        if sort == BOOL:
            return "true" if value == TRUE_VALUE else "false"
        if sort in (INT, REAL):
            return written_number(self.numbers.ranges[value].low or 0, sort)
        if value not in self._names:
            manager, names = self._signature.manager, self._signature.names
            name = self._new_abstract_name(self._sorts.outermost_name(sort).strip("|"))
            symbol = manager.declare(names.spellings[name], (), sort, BOUND)
            self.abstract_terms[name] = manager.apply(symbol, [])
            self.abstract_values[symbol] = value
            self._names[value] = names.written(name)
        text = self._names[value]
        return text if self.is_plain else f"(as {text} {self._sorts.written(sort)})"

    def _new_abstract_name(self, stem: str) -> int:
        while True:
            spelling = f"@{stem}_{self._stems[stem]}"
            self._stems[stem] += 1
            name = self._signature.names.number(spelling, 0, len(spelling))
            if not self._signature.is_taken(name):
                return name


def _agree(one: _Array, other: _Array, indices: int) -> bool:
    """Whether two arrays are equal, if their sort has so many indices."""
    if one.default == other.default:
        return one.entries == other.entries
    # Defaults that differ must not show: every index needs an entry.
    if len(one.entries) + len(other.entries) < indices:
        return False
    listed = one.entries.keys() | other.entries.keys()
    return len(listed) == indices and all(
        one.entries.get(index, one.default) == other.entries.get(index, other.default)
        for index in listed
    )
