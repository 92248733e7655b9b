# Compiled by mypyc.
"""Checks a model by evaluating the formulas in it."""

from collections.abc import Generator
from typing import Final

from cclsp.checker import arrays, lists
from cclsp.checker.clock import Clock
from cclsp.checker.quantifiers import Domain
from cclsp.checker.rejection import Rejected, require
from cclsp.logic import terms
from cclsp.logic.evidence import FALSE_VALUE, TRUE_VALUE, Model
from cclsp.logic.quantifiers import binder_of
from cclsp.logic.symbols import BOOL, NUMERAL, OPERATOR
from cclsp.logic.terms import TermManager

UNKNOWN: Final = -1  # the value of what the model leaves open

# A formula with no row is not needed, and may have more tuples than could ever be tried.
_SPARE_TUPLES: Final = 5_000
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
    evaluator = _Evaluator(manager, roots, model, clock or Clock())
    stack = [(evaluator.fill(roots, values), values, terms.TRUE)]
    result: int | None = None
    while stack:  # This is recursion into bodies, but with a stack of our own.
        evaluation, found, root = stack[-1]
        try:
            body, names = next(evaluation) if result is None else evaluation.send(result)
            stack.append((evaluator.fill([body], names), names, body))
            result = None
        except StopIteration:
            stack.pop()
            result = found.get(root)
    return values


class _Evaluator:
    def __init__(self, manager: TermManager, roots: list[int], model: Model, clock: Clock) -> None:
        self._manager, self._roots, self._model, self._clock = manager, roots, model, clock
        self._domain: Domain | None = None
        self._spare_tuples = _SPARE_TUPLES
        self._known: dict[tuple[int, tuple[int, ...]], int] = {}

    def fill(self, roots: list[int], values: dict[int, int]) -> _Evaluation:
        manager = self._manager
        for term in manager.subterms(roots):
            if term in values:
                continue
            self._clock.tick(8)
            parts = [values[argument] for argument in manager.arguments(term)]
            kind = manager.kind(term)
            if kind != terms.APPLY:
                values[term] = connect(term, kind, parts)
            elif UNKNOWN in parts:
                values[term] = UNKNOWN
            elif binder_of(manager, term) is None:
                values[term] = self._look_up(term, tuple(parts))
            else:
                row = tuple(parts)
                if (manager.head(term), row) not in self._known:
                    yield from self._quantify(term, row)
                values[term] = self._known[manager.head(term), row]

    def _look_up(self, term: int, row: tuple[int, ...]) -> int:
        manager, model = self._manager, self._model
        defaults = (
            model.universe.get(manager.sort(term)) if manager.role(term) <= OPERATOR else None
        )
        try:  # Not `get`: a caller's table may work out missing rows, as `get-value`'s do.
            return model.tables[manager.head(term)][row]
        except KeyError:
            return (defaults or [UNKNOWN])[0]

    def _quantify(self, formula: int, row: tuple[int, ...]) -> _Evaluation:
        binder = binder_of(self._manager, formula)
        assert binder is not None
        domain = self._domain = self._domain or Domain(
            self._manager, self._roots, self._model, self._clock
        )
        usual = TRUE_VALUE if binder.is_universal else FALSE_VALUE
        result = usual if domain.covers(formula) or domain.is_law(formula) else UNKNOWN
        is_needed = row in self._model.tables.get(self._manager.head(formula), {})
        for values in () if domain.is_law(formula) else domain.tuples(formula, row):
            self._spare_tuples -= 0 if is_needed else 1
            if self._spare_tuples < 0 and not is_needed:
                result = UNKNOWN
                break
            names = zip(binder.parameters + binder.variables, row + values, strict=True)
            value = yield binder.body, dict(names)
            if value != usual:
                result = value
            if value not in (usual, UNKNOWN):
                break
        self._known[self._manager.head(formula), row] = result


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
    for number, table in model.tables.items():
        require(0 <= number < len(manager.symbols), "the model interprets an unknown symbol")
        symbol = manager.symbols[number]
        for value in table.values():
            require(value >= 0, f"{symbol.name} has a result that is no value")
            is_truth = value in (FALSE_VALUE, TRUE_VALUE)
            require(is_truth == (symbol.sort == BOOL), f"{symbol.name} has a value of another sort")
        if symbol.role == NUMERAL:
            numerals += table.values()
    require(len(set(numerals)) == len(numerals), "two numerals have one value")
