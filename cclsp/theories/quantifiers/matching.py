# Compiled by mypyc.
"""E-matching, as a join: each application in a pattern must be a row of its symbol's table."""

from itertools import product
from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from cclsp.logic.symbols import BOUND, Binder
from cclsp.logic.terms import NO_TERM, TermManager
from cclsp.theories.quantifiers.evaluation import Operation, first_slots
from cclsp.theories.quantifiers.snapshot import UNKNOWN, Row, Snapshot


@final
class Match:
    def __init__(self, bindings: list[int], generation: i64, cause: i64) -> None:
        self.bindings = bindings  # the values of the parameters, and then of the variables
        self.generation = generation  # that of the newest term that it uses
        self.cause = cause  # that term


@final
class _Level:
    """How far the search has got with one application of the pattern."""

    def __init__(
        self, operation: Operation, rows: list[Row], bound: i64, newest: Row | None
    ) -> None:
        self.operation = operation
        self.rows = rows
        self.next: i64 = 0
        self.bound = bound  # how many slots had been bound before it
        self.newest = newest  # of the rows chosen before it


@final
class Matcher:
    def __init__(self, manager: TermManager, binder: Binder, pattern: list[int]) -> None:
        slots = first_slots(binder)
        self._width = len(slots)
        terms = manager.subterms(pattern)
        for term in terms:
            if manager.role(term) == BOUND:
                slots.setdefault(term, len(slots))
        self._operations = [Operation(manager, term, slots) for term in terms if term not in slots]
        self._slots = vec[i64]([UNKNOWN] * len(slots))
        self._bound: list[int] = []
        self.steps: i64 = 0  # taken by the latest search
        self.was_cut = False  # it left out a newer row, or ran out of steps

    def matches(
        self, snapshot: Snapshot, arguments: list[int], latest: i64, most_steps: i64
    ) -> list[Match]:
        """The pattern's matches that use no row of a generation after `latest`."""
        slots = self._slots
        for at, value in enumerate(arguments):
            slots[at] = value
        self.steps, self.was_cut = 1, False
        found: list[Match] = []
        levels = [self._open(snapshot, [], None)]
        while levels and self.steps < most_steps:
            level = levels[-1]
            self._unbind(level.bound)
            if level.next == len(level.rows) or level.rows[level.next].generation > latest:
                self.was_cut = self.was_cut or level.next < len(level.rows)
                levels.pop()
                continue
            row = level.rows[level.next]
            level.next += 1
            self.steps += 1
            if not self._bind(level.operation, row):
                continue
            newest = level.newest
            if newest is None or row.generation > newest.generation:
                newest = row
            if len(levels) < len(self._operations):
                levels.append(self._open(snapshot, levels, newest))
            else:
                bindings: list[int] = [slots[at] for at in range(self._width)]
                found.append(Match(bindings, newest.generation, newest.term))
        self.was_cut = self.was_cut or len(levels) > 0
        self._unbind(0)
        return found

    def _open(self, snapshot: Snapshot, levels: list[_Level], newest: Row | None) -> _Level:
        """Go on with the application that has the fewest rows to try."""
        best: _Level | None = None
        done: int = 0
        for level in levels:
            done |= 1 << int(level.operation.output)
        for operation in self._operations:
            if not done >> int(operation.output) & 1:
                rows = self._rows(snapshot, operation)
                self.steps += 1
                if best is None or len(rows) < len(best.rows):
                    best = _Level(operation, rows, len(self._bound), newest)
                    if len(rows) <= 1:
                        break
        assert best is not None
        return best

    def _rows(self, snapshot: Snapshot, operation: Operation) -> list[Row]:
        table = snapshot.table(operation.head)
        rows = table.rows
        for position in range(len(operation.inputs) + 1):
            value = self._slots[_slot(operation, position)]
            if value != UNKNOWN and len(rows) > 1:
                fewer = table.rows_with(position, value)
                if len(fewer) < len(rows):
                    rows = fewer
        return rows

    def _bind(self, operation: Operation, row: Row) -> bool:
        for position in range(len(row.values)):
            slot = _slot(operation, position)
            if self._slots[slot] == UNKNOWN:
                self._slots[slot] = row.values[position]
                self._bound.append(slot)
            elif self._slots[slot] != row.values[position]:
                return False
        return True

    def _unbind(self, count: i64) -> None:
        while len(self._bound) > count:
            self._slots[self._bound.pop()] = UNKNOWN


def _slot(operation: Operation, position: i64) -> i64:
    if position < len(operation.inputs):
        return operation.inputs[position]
    return operation.output


def enumerated(
    snapshot: Snapshot, arguments: list[int], domains: list[list[int]], most: i64
) -> list[Match]:
    """Up to `most` tuples, as matches. All tuples of earlier values come before any of a later."""
    found: list[Match] = []
    for last in range(max([len(domain) for domain in domains])):
        # The variable `first` is the first to take its `last`th value.
        for first in range(len(domains)):
            choices = [
                domain[: last + int(at > first)] if at != first else domain[last : last + 1]
                for at, domain in enumerate(domains)
            ]
            for values in product(*choices):
                if len(found) == most:
                    return found
                bindings: list[int] = list(values)
                newest = NO_TERM
                for value in bindings:
                    if newest < 0 or snapshot.generations[value] > snapshot.generations[newest]:
                        newest = value
                generation, cause = snapshot.generations[newest], snapshot.terms[newest]
                found.append(Match(arguments + bindings, generation, cause))
    return found
