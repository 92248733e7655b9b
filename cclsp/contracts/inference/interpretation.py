# Compiled by mypyc.
"""A made-up meaning for every symbol, chosen as needed, in which terms are worked out fast."""

from collections.abc import Hashable
from fractions import Fraction
from itertools import product
from random import Random
from typing import Any, Final, NamedTuple, final

from cclsp.logic import numbers, terms
from cclsp.logic.evidence import ArrayValue, Model
from cclsp.logic.quantifiers import binder_of
from cclsp.logic.symbols import (
    ATOM,
    BOOL,
    CAR,
    CDR,
    CONS,
    NIL,
    NUMERAL,
    PLAIN,
    SELECT,
    STORE,
    VALUE,
)
from cclsp.logic.terms import TermManager

# A quantifier is tried only here and at a few `edges`, so its value is a guess.
_QUANTIFIED: Final = range(-2, 11)
_MOST_QUANTIFIED: Final = 3  # names at once, which also bounds the recursion
_LARGEST: Final = 1 << 200
_BY_TABLE: Final = ""
_KINDS: Final = {
    terms.NOT: "not",
    terms.AND: "and",
    terms.OR: "or",
    terms.IMPLIES: "->",
    terms.IFF: "=",
    terms.EQUAL: "=",
    terms.DISTINCT: "distinct",
    terms.ITE: "if",
}
_BUILT_INS: Final = {SELECT: "select", STORE: "store", CONS: "cons", CAR: "car", CDR: "cdr"}


class Unfit(Exception):
    """The interpretation cannot give a term a value, or breaks what is assumed."""


class Written(NamedTuple):
    """An array that differs from another value in some cells."""

    base: Hashable
    cells: frozenset[tuple[Hashable, Hashable]]


class Pair(NamedTuple):
    car: Hashable
    cdr: Hashable
    tag: str = "cons"  # so that no other tuple equals it


@final
class Node:
    """A term, ready to be worked out."""

    def __init__(self, manager: TermManager, term: int) -> None:
        self.term = term
        self.head: int = manager.head(term)
        self.parts = manager.arguments(term)
        self.constant: object = None
        self.operation = _KINDS.get(manager.kind(term)) or numbers.sign_of(manager, term)
        if manager.kind(term) == terms.TRUTH or numbers.meaning_named(manager, term):
            self.constant = term != terms.FALSE
        elif manager.role(term) == NUMERAL:
            self.constant = numbers.number_of(manager, term)
        elif self.head == NIL:
            self.constant = "[]"
        elif binder_of(manager, term) is not None:
            self.operation = "quantifier"
        elif self.head in _BUILT_INS or self.head == ATOM:
            self.operation = _BUILT_INS.get(self.head, "atom")


@final
class Interpretation:
    """`values` has what each term came to last. Inputs are drawn from `pool`."""

    def __init__(self, manager: TermManager, meaning: str, seed: int, pool: list[int]) -> None:
        self.values: dict[int, Any] = {}
        self.tables: dict[tuple[int, tuple[Hashable, ...]], Hashable] = {}
        self.edges: list[int] = []  # where else to try a quantifier that has one name
        self.work = 0
        self._manager = manager
        self._meaning = meaning
        self._random = Random(seed)
        self._pool = pool
        self._bias = self._random.choice([0.5, 0.7, 0.95])  # how often a predicate is true
        self._slope = self._random.choice([None, None, None, 0, 1, -1])  # of an array's cells
        self._bodies: dict[int, list[Node]] = {}
        self._quantified = 0

    def work_out(self, nodes: list[Node], values: dict[int, Any]) -> None:
        """Give values to terms whose arguments have them. May raise `Unfit`."""
        self.work += len(nodes)
        try:
            for node in nodes:
                if node.constant is not None:
                    values[node.term] = node.constant
                else:
                    values[node.term] = self._apply(node, [values[each] for each in node.parts])
        except TypeError:  # as in adding to an array
            raise Unfit from None

    def _apply(self, node: Node, parts: list[Any]) -> Any:
        operation = node.operation
        if operation == _BY_TABLE:
            return self._row(node.head, parts)
        if operation == "=":
            return parts[0] == parts[1]
        if operation == "if":
            return parts[1] if parts[0] else parts[2]
        if operation == "not":
            return not parts[0]
        if operation == "and":
            return all(parts)
        if operation == "or":
            return any(parts)
        if operation == "->":
            return parts[1] or not parts[0]
        if len(operation) <= 2:
            return self._calculate(node, parts)
        if operation == "select":
            return self._select(parts[0], parts[1])
        if operation == "store":
            return self._store(parts[0], parts[1], parts[2])
        if operation == "quantifier":
            return self._quantify(node.term, parts)
        if operation == "distinct":
            return len(set(parts)) == len(parts)
        if operation == "cons":
            return Pair(parts[0], parts[1])
        if operation == "atom":
            return not isinstance(parts[0], Pair)
        if isinstance(parts[0], Pair):
            return parts[0].car if operation == "car" else parts[0].cdr
        return self._row(node.head, parts)

    def _calculate(self, node: Node, parts: list[Any]) -> Any:
        sign, left, right = node.operation, parts[0], parts[-1]
        if not (isinstance(left, (int, Fraction)) and isinstance(right, (int, Fraction))):
            raise Unfit
        if sign == "<":
            return left < right
        if sign == "<=":
            return left <= right
        if sign == "-":
            return left - right if len(parts) == 2 else -left
        if not -_LARGEST < left < _LARGEST or right.denominator > _LARGEST:
            raise Unfit
        if sign == "+" or sign == "*":
            return left + right if sign == "+" else left * right
        if right == 0:
            return self._row(node.head, parts)
        rest = 0 if self._meaning == numbers.REALS else left % max(right, -right)
        return rest if sign == "%" else numbers.ratio(left - rest, right)

    def _row(self, symbol: int, parts: list[Any]) -> Hashable:
        key = symbol, tuple(parts)
        if key not in self.tables:
            if self._manager.symbols[symbol].sort == BOOL:
                self.tables[key] = self._random.random() < self._bias
            elif symbol == SELECT and self._slope is not None and isinstance(parts[1], int):
                self.tables[key] = self._slope * parts[1]
            else:
                self.tables[key] = self._random.choice(self._pool)
        return self.tables[key]

    def _select(self, array: Hashable, index: Hashable) -> Hashable:
        if not isinstance(array, Written):
            return self._row(SELECT, [array, index])
        self.work += len(array.cells)
        for cell in array.cells:
            if cell[0] == index:
                return cell[1]
        return self._row(SELECT, [array.base, index])

    def _store(self, array: Hashable, index: Hashable, element: Hashable) -> Hashable:
        base, cells = (array.base, dict(array.cells)) if isinstance(array, Written) else (array, {})
        self.work += len(cells)
        cells[index] = element
        if self._row(SELECT, [base, index]) == element:
            del cells[index]
        result = Written(base, frozenset(cells.items())) if cells else base
        self.tables[STORE, (array, index, element)] = result
        return result

    def _quantify(self, formula: int, parts: list[Any]) -> bool:
        manager, binder = self._manager, binder_of(self._manager, formula)
        assert binder is not None
        self._quantified += len(binder.variables)
        if self._quantified > _MOST_QUANTIFIED:
            raise Unfit
        if binder.body not in self._bodies:
            given = {*binder.parameters, *binder.variables}
            inside = [each for each in manager.subterms([binder.body]) if each not in given]
            self._bodies[binder.body] = [Node(manager, each) for each in inside]
        values, result = dict(zip(binder.parameters, parts, strict=True)), binder.is_universal
        points = [*_QUANTIFIED, *(self.edges if self._quantified == 1 else [])]
        for choice in product(points, repeat=len(binder.variables)):
            values.update(zip(binder.variables, choice, strict=True))
            self.work_out(self._bodies[binder.body], values)
            if values[binder.body] != binder.is_universal:
                result = not result
                break
        self._quantified -= len(binder.variables)
        return result

    def model(self) -> Model:
        """What has been chosen so far, for the checker to judge. The signs must have a meaning."""
        manager, names = self._manager, dict[Hashable, int]()

        def name(value: Hashable) -> int:
            return (
                int(value) if isinstance(value, bool) else names.setdefault(value, len(names) + 2)
            )

        model = Model({}, {}, {}, {}, {})
        model.tables[manager.head(numbers.meaning(manager, self._meaning))] = {(): name(True)}
        for (symbol, parts), value in self.tables.items():
            model.tables.setdefault(symbol, {})[tuple([name(each) for each in parts])] = name(value)
        for symbol, each in enumerate(manager.symbols):
            if each.role == PLAIN:  # The code may read what no condition depends on.
                model.defaults[symbol] = name(False if each.sort == BOOL else 0)
        cells: dict[int, dict[int, int]] = {}
        for (array, index), element in model.tables.get(SELECT, {}).items():
            cells.setdefault(array, {})[index] = element
        for count, (array, entries) in enumerate(cells.items()):
            model.arrays[array] = ArrayValue(None, entries, name(count))
        for written in [each for each in names if isinstance(each, Written)]:
            base = model.arrays[name(written.base)]
            changes = {name(index): name(element) for index, element in written.cells}
            model.arrays[name(written)] = ArrayValue(base, changes, base.default)
        model.numbers[VALUE] = {
            at: value if isinstance(value, (int, Fraction)) else 4 * _LARGEST**2 + at
            for value, at in names.items()
        }
        return model
