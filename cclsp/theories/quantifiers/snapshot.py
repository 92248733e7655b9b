# Compiled by mypyc.
"""A candidate as tables, which patterns are matched against and bodies evaluated in."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from cclsp.logic.evidence import FALSE_VALUE, TRUE_VALUE
from cclsp.logic.quantifiers import binder_of
from cclsp.logic.symbols import BOOL, OPERATOR, PLAIN
from cclsp.logic.terms import FALSE, TRUE
from cclsp.theories.candidate import Candidate

UNKNOWN: Final = -1


@final
class Row:
    """An application. Its generation is how many instances deep it was made."""

    def __init__(self, term: i64, values: vec[i64], generation: i64) -> None:
        self.term = term
        self.values = values  # of its arguments, and then its own
        self.generation = generation


@final
class SymbolTable:
    def __init__(self) -> None:
        self.results: dict[int, int] = {}  # by `Snapshot.extend` over the arguments
        self.rows: list[Row] = []  # the relevant ones, by generation
        self._indexes: dict[int, dict[int, list[Row]]] = {}

    def rows_with(self, position: i64, value: i64) -> list[Row]:
        index = self._indexes.get(position)
        if index is None:
            index = self._indexes[position] = {}
            for row in self.rows:
                index.setdefault(row.values[position], []).append(row)
        return index.get(value, _NO_ROWS)


_NO_ROWS: Final[list[Row]] = []
_NO_TABLE: Final = SymbolTable()


@final
class Snapshot:
    def __init__(
        self, candidate: Candidate, relevant: dict[int, None], generations: dict[int, int]
    ) -> None:
        manager = candidate.manager
        self.manager = manager
        self.last_free_role: i64 = PLAIN if candidate.has_numbers else OPERATOR  # uninterpreted
        self.terms = {FALSE_VALUE: FALSE, TRUE_VALUE: TRUE}  # by value: its earliest
        self.generations = {FALSE_VALUE: 0, TRUE_VALUE: 0}  # by value
        self.universe = {BOOL: [FALSE_VALUE, TRUE_VALUE]}  # by sort: relevant values first
        self.relevant_counts: dict[int, int] = {}
        self._tables: dict[int, SymbolTable] = {}
        self._base: int = candidate.first_fresh_value()
        ranked = [
            (0 if term in relevant else 1 << 20) + generations.get(term, 0) << 32 | term
            for term in candidate.terms()
            if manager.head(term) >= 0
        ]
        ranked.sort()
        for entry in ranked:
            self._add(candidate, entry & 0xFFFFFFFF, entry >> 32 & 0xFFFFF, entry >> 52 == 0)
        self.relevant_counts[BOOL] = 2

    def _add(self, candidate: Candidate, term: i64, generation: i64, is_relevant: bool) -> None:
        manager = self.manager
        if not is_relevant and binder_of(manager, term) is not None:
            return  # Nothing vouches for its value.
        value: i64 = candidate.value(term)
        if value not in self.terms:
            self.terms[value] = term
            self.generations[value] = generation
            values_of_sort = self.universe.setdefault(manager.sort(term), [])
            values_of_sort.append(value)
            if is_relevant:
                self.relevant_counts[manager.sort(term)] = len(values_of_sort)
        values = vec[i64]([value] * (manager.arity(term) + 1))
        key = 0
        for at in range(manager.arity(term)):
            values[at] = candidate.value(manager.argument(term, at))
            key = self.extend(key, values[at])
        table = self._tables.get(manager.head(term))
        if table is None:
            table = self._tables[manager.head(term)] = SymbolTable()
        if key not in table.results:
            table.results[key] = value
            if is_relevant:
                table.rows.append(Row(term, values, generation))

    def extend(self, key: int, value: int) -> int:
        """The key for one more argument. That for none is 0."""
        return key * self._base + value

    def table(self, symbol: i64) -> SymbolTable:
        return self._tables.get(symbol, _NO_TABLE)
