# Compiled by mypyc.
"""Checks a model by evaluating the formulas in it."""

from collections.abc import Generator
from itertools import combinations
from typing import Final, final

from cclsp.checker.clock import Clock
from cclsp.checker.rejection import Rejected, require
from cclsp.checker.theories import arrays, lists
from cclsp.checker.theories.numbers import UNKNOWN as UNKNOWN
from cclsp.checker.theories.numbers import Numbers
from cclsp.checker.theories.quantifiers import OTHER, Domain
from cclsp.logic import terms
from cclsp.logic.evidence import FALSE_VALUE, TRUE_VALUE, Model
from cclsp.logic.numbers import number_of, sign_of
from cclsp.logic.quantifiers import binder_of
from cclsp.logic.symbols import ARITHMETIC, ARRAY, BOOL, NUMERAL, OPERATOR
from cclsp.logic.terms import TermManager

# A formula with no row is not needed, and may have more tuples than could ever be tried.
_SPARE_TUPLES: Final = 5_000
# A range that is longer is never tried number by number.
LONGEST_RANGE: Final = 256
_DECIDING: Final = {terms.AND: FALSE_VALUE, terms.OR: TRUE_VALUE}

# An evaluation yields a body with the values of its names, and is sent that body's value.
_Evaluation = Generator[tuple[int, dict[int, int]], int, None]


def check_model(
    manager: TermManager, formulas: list[int], model: Model, clock: Clock | None = None
) -> None:
    """Raise `Rejected` unless the model obeys the built-in laws and makes every formula true."""
    _check_values(manager, model)
    lists.check_model(model)
    arrays.check_model(manager, model)
    values = evaluate(manager, formulas, model, clock)
    for position, formula in enumerate(formulas, 1):
        if values[formula] == UNKNOWN:
            first = next(term for term in manager.subterms([formula]) if values[term] == UNKNOWN)
            raise Rejected(f"the model lacks a row for {manager.symbol(first).name}")
        require(values[formula] == TRUE_VALUE, f"the model makes formula {position} false")


def evaluate(
    manager: TermManager, roots: list[int], model: Model, clock: Clock | None = None
) -> dict[int, int]:
    """The value of every term in `roots`. A quantified formula's own row is not taken on trust."""
    values: dict[int, int] = {}
    evaluator = Evaluator(manager, roots, model, clock or Clock())
    evaluator.run(evaluator.fill(roots, values))
    return values


@final
class Evaluator:
    """Evaluates in Kleene's logic: a result is what it would be for any choice of what is open."""

    def __init__(self, manager: TermManager, roots: list[int], model: Model, clock: Clock) -> None:
        self.numbers = Numbers(manager, model)
        self._manager, self._roots, self._model, self._clock = manager, roots, model, clock
        self._domain: Domain | None = None
        self._spare_tuples = _SPARE_TUPLES
        self._known: dict[tuple[int, tuple[int, ...]], int] = {}
        self._bodies: dict[int, list[int]] = {}  # their subterms
        self._entries: dict[int, dict[int, int]] = {}  # of arrays
        self._members: dict[int, set[int]] = {}  # of the universe, by sort

    def run(self, first: _Evaluation) -> None:
        """This is recursion into bodies, but with a stack of our own."""
        stack: list[tuple[_Evaluation, dict[int, int], int]] = [(first, {}, terms.TRUE)]
        result: int | None = None
        while stack:
            evaluation, found, root = stack[-1]
            try:
                body, names = next(evaluation) if result is None else evaluation.send(result)
                stack.append((self.fill([body], names), names, body))
                result = None
            except StopIteration:
                stack.pop()
                result = found.get(root)

    def fill(self, roots: list[int], values: dict[int, int]) -> _Evaluation:
        manager = self._manager
        if len(roots) == 1 and roots[0] not in self._bodies:
            self._bodies[roots[0]] = manager.subterms(roots)
        for term in self._bodies[roots[0]] if len(roots) == 1 else manager.subterms(roots):
            if term in values:
                continue
            self._clock.tick(8)
            parts = [values[argument] for argument in manager.arguments(term)]
            kind = manager.kind(term)
            if kind in (terms.EQUAL, terms.DISTINCT) and max(parts) >= OTHER:
                values[term] = self._compare(term, parts)
            elif kind != terms.APPLY:
                values[term] = connect(term, kind, parts)
            elif UNKNOWN in parts:
                is_constant = self._is_read(term) and self._entries_of(parts[0]) == {}
                values[term] = self._model.arrays[parts[0]].default if is_constant else UNKNOWN
            elif binder_of(manager, term) is None:
                values[term] = self._apply(term, parts)
            else:
                row = tuple(parts)
                if (manager.head(term), row) not in self._known:
                    yield from self.quantify(term, row, [], 0)
                values[term] = self._known[manager.head(term), row]

    def _is_many(self, value: int) -> bool:
        """Whether it stands for several values at once."""
        span = self.numbers.ranges.get(value)
        return value in (OTHER, UNKNOWN) if span is None else span.number() is None

    def _compare(self, term: int, parts: list[int]) -> int:
        ranges = self.numbers.ranges
        for one, other in combinations(parts, 2):
            if self._is_many(one) or self._is_many(other):
                if one in ranges and other in ranges:
                    is_apart = self.numbers.are_apart(one, other)
                else:
                    is_apart = max(one, other) == OTHER and UNKNOWN < min(one, other) < OTHER
                if not is_apart:
                    return UNKNOWN
        return connect(term, self._manager.kind(term), parts)

    def _apply(self, term: int, parts: list[int]) -> int:
        manager, model, role = self._manager, self._model, self._manager.role(term)
        sort = manager.sort(manager.argument(term, 0) if parts else term)
        if sort in model.numbers and role == NUMERAL:
            return self.numbers.value(sort, number_of(manager, term))
        if sign_of(manager, term) and (sort in model.numbers or role == ARITHMETIC):
            value = self.numbers.apply(sign_of(manager, term), manager.sort(term), parts)
            if value is not None:
                return value
        if many := [part for part in parts if part >= OTHER and self._is_many(part)]:
            are_unnamed = all(part == OTHER or self.numbers.ranges[part].is_gap for part in many)
            return self._missing(term, parts) if are_unnamed else UNKNOWN
        if model.universe and role <= OPERATOR:
            parts = [
                self._in_universe(x, s)
                for x, s in zip(parts, manager.symbol(term).domain, strict=True)
            ]
        try:  # Not `get`: a caller's table may work out missing rows, as `get-value`'s do.
            return model.tables[manager.head(term)][tuple(parts)]
        except KeyError:
            return self._missing(term, parts)

    def _in_universe(self, value: int, sort: int) -> int:
        """A number or an array's default may lie outside the universe. It acts as the first."""
        if sort not in self._members:
            self._members[sort] = set(self._model.universe.get(sort, []))
        is_outside = len(self._members[sort]) > 0 and value not in self._members[sort]
        return self._model.universe[sort][0] if is_outside else value

    def _missing(self, term: int, parts: list[int]) -> int:
        manager, model = self._manager, self._model
        if manager.role(term) <= OPERATOR and not model.universe:
            return model.defaults.get(manager.head(term), UNKNOWN)
        if manager.role(term) <= OPERATOR:
            return (model.universe.get(manager.sort(term)) or [UNKNOWN])[0]
        entries = self._entries_of(parts[0]) if self._is_read(term) else None
        return UNKNOWN if entries is None else entries.get(parts[1], model.arrays[parts[0]].default)

    def _is_read(self, term: int) -> bool:
        manager = self._manager
        return manager.role(term) == ARRAY and manager.head(term) == manager.symbol(term).family

    def _entries_of(self, array: int) -> dict[int, int] | None:
        """None if the model does not say. In a universe, only the rows of `select` count."""
        if array not in self._entries and array in self._model.arrays and not self._model.universe:
            self._entries[array] = self._model.arrays[array].entries
        return self._entries.get(array)

    def quantify(
        self, formula: int, row: tuple[int, ...], doubts: list[list[int]], most: int
    ) -> _Evaluation:
        """Find a formula's value, and up to `most` tuples at which its body does not bear it out.

        The variables get their values one by one, since the first few often decide the body.
        """
        manager = self._manager
        binder = binder_of(manager, formula)
        assert binder is not None
        domain = self._domain = self._domain or Domain(
            manager, self._roots, self._model, self.numbers, self._clock
        )
        usual = TRUE_VALUE if binder.is_universal else FALSE_VALUE
        result = usual if domain.covers(formula) or domain.is_law(formula) else UNKNOWN
        is_needed = row in self._model.tables.get(manager.head(formula), {})
        sorts = [manager.sort(each) for each in binder.variables]
        waiting = [] if domain.is_law(formula) else [[], *domain.witnesses(formula, row)]
        while waiting and (len(doubts) < most or (most == 0 and result != 1 - usual)):
            self._spare_tuples -= 0 if is_needed else 1
            if self._spare_tuples < 0 and not is_needed:
                result = UNKNOWN
                break
            values = waiting.pop()
            given = [*row, *values, *[UNKNOWN] * (len(sorts) - len(values))]
            value = yield (
                binder.body,
                dict(zip(binder.parameters + binder.variables, given, strict=True)),
            )
            if value == usual:
                continue
            if len(values) < len(sorts):
                waiting += [[*values, each] for each in reversed(domain.values(sorts[len(values)]))]
            elif value == UNKNOWN and (finer := self._refined(values)):
                waiting += finer
            else:
                doubts.append(values)
                # A sort of arrays may have no value besides those that are named.
                may_lack = OTHER in values and not manager.array_sorts.keys().isdisjoint(sorts)
                result = value if value != UNKNOWN and not may_lack else UNKNOWN
        self._known[manager.head(formula), row] = result

    def _refined(self, values: list[int]) -> list[list[int]]:
        """The same, with each number of its first short range in turn."""
        for at, value in enumerate(values):
            if members := self.numbers.members(value, LONGEST_RANGE):
                return [[*values[:at], each, *values[at + 1 :]] for each in reversed(members)]
        return []


def connect(term: int, kind: int, parts: list[int]) -> int:
    """An unknown part makes the whole unknown, unless the others decide it."""
    if kind == terms.ITE and parts[0] != UNKNOWN:
        return parts[1] if parts[0] == TRUE_VALUE else parts[2]
    if kind == terms.IMPLIES:
        kind, parts = terms.OR, [connect(term, terms.NOT, parts[:1]), parts[1]]
    if UNKNOWN in parts and _DECIDING.get(kind) not in parts:
        return UNKNOWN
    is_true = term == terms.TRUE if kind == terms.TRUTH else _is_true(kind, parts)
    return TRUE_VALUE if is_true else FALSE_VALUE


def _is_true(kind: int, parts: list[int]) -> bool:
    match kind:
        case terms.NOT:
            return parts[0] == FALSE_VALUE
        case terms.AND:
            return FALSE_VALUE not in parts
        case terms.OR:
            return TRUE_VALUE in parts
        case terms.IFF | terms.EQUAL:
            return parts[0] == parts[1]
        case terms.DISTINCT:
            return len(set(parts)) == len(parts)
    raise Rejected(f"there is no kind of term numbered {kind}")


def _check_values(manager: TermManager, model: Model) -> None:
    numerals: list[int] = []
    defaults: list[tuple[int, dict[tuple[int, ...], int]]] = [
        (number, {(): value}) for number, value in model.defaults.items()
    ]
    for number, table in [*model.tables.items(), *defaults]:
        require(0 <= number < len(manager.symbols), "the model interprets an unknown symbol")
        symbol = manager.symbols[number]
        for value in table.values():
            require(0 <= value < OTHER, f"{symbol.name} has a result that is no value")
            is_truth = value in (FALSE_VALUE, TRUE_VALUE)
            require(is_truth == (symbol.sort == BOOL), f"{symbol.name} has a value of another sort")
        if symbol.role == NUMERAL:
            numerals += table.values()
    require(len(set(numerals)) == len(numerals), "two numerals have one value")
