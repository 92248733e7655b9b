"""Models of quantified formulas: making one small and whole, and setting out its total tables."""

from collections import Counter
from collections.abc import Callable
from itertools import product
from typing import Final

from cclsp.checker.models import evaluate
from cclsp.explain.lines import Line
from cclsp.logic import step_limits
from cclsp.logic.budget import Budget
from cclsp.logic.evidence import FALSE_VALUE, TRUE_VALUE, Model
from cclsp.logic.quantifiers import all_terms, binder_of, quantify
from cclsp.logic.symbols import ARRAY, BOOL, BOUND, LIST, NUMERAL, OPERATOR, VALUE, Symbol
from cclsp.logic.terms import OR, TermManager
from cclsp.prover.obligations import Obligation
from cclsp.prover.service import Prover
from cclsp.solver.engine import Answer

_LARGEST_SOUGHT: Final = 8
_WIDEST_GRID: Final = 16
_MOST_TUPLES: Final = 4_096


def is_endless(manager: TermManager, formulas: list[int]) -> bool:
    """Whether every model has infinitely many values, so that its universe is only a core."""
    return any(manager.role(term) in (LIST, ARRAY) for term in all_terms(manager, formulas))


def smallest_model(
    manager: TermManager, formulas: list[int], model: Model, budget: Budget
) -> Model:
    """A model with a universe, unless it has defaults, and with as few values as can be found."""
    if not model.universe and not model.arrays and not model.defaults:
        values = {value for table in model.tables.values() for value in table.values()}
        universe = {BOOL: [FALSE_VALUE, TRUE_VALUE], VALUE: sorted(values - {0, 1}) or [2]}
        closed = model._replace(universe=universe)
        found = evaluate(manager, formulas, closed)
        model = closed if all(found[each] == TRUE_VALUE for each in formulas) else model
    size = len(model.universe.get(VALUE, ())) or _LARGEST_SOUGHT
    numerals = sum(manager.role(term) == NUMERAL for term in all_terms(manager, formulas))
    sizes = range(max(1, numerals), min(size, _LARGEST_SOUGHT + 1))
    for most in () if is_endless(manager, formulas) else sizes:
        scratch = manager.copy()
        part = budget.at_most(quantifier_steps=2 * step_limits.DETAIL_UNDER_QUANTIFIERS)
        bounded = Obligation(None, (*formulas, _at_most(scratch, most)))
        answer, smaller = Prover(scratch).model(bounded, part)
        if answer is not Answer.UNSAT:
            model = smaller or model
            break
    return model


def _at_most(manager: TermManager, size: int) -> int:
    variable = manager.apply(manager.declare("x", (), VALUE, BOUND), [])
    elements = [manager.apply(manager.declare("element", (), VALUE), []) for _ in range(size)]
    body = manager.make(OR, [manager.equal(variable, element) for element in elements])
    return quantify(manager, True, [variable], body)


def result_of(model: Model, symbol: Symbol, head: int, row: tuple[int, ...]) -> int:
    return model.tables.get(head, {}).get(row, model.universe[symbol.sort][0])


def decisive_values(manager: TermManager, formula: int, model: Model) -> tuple[int, ...] | None:
    """The first values of its variables that bear out an `exists`, or refute a `forall`."""
    binder = binder_of(manager, formula)
    assert binder is not None
    values = model.universe[VALUE]
    if manager.arity(formula) or len(values) ** len(binder.variables) > _MOST_TUPLES:
        return None
    wanted = FALSE_VALUE if binder.is_universal else TRUE_VALUE
    for row in product(values, repeat=len(binder.variables)):
        tables = model.tables.copy()
        for variable, value in zip(binder.variables, row, strict=True):
            tables[manager.head(variable)] = {(): value}
        found = evaluate(manager, [binder.body], model._replace(tables=tables))
        if found[binder.body] == wanted:
            return row
    return None


def total_rows(
    model: Model, symbol: Symbol, head: int, values: list[int]
) -> tuple[dict[tuple[int, ...], int], int | None]:
    """Rows, and the result that all the others have, if there are any."""
    arity = len(symbol.domain)
    if len(values) ** arity > _MOST_TUPLES:
        usual = model.universe[symbol.sort][0]
        rows = model.tables.get(head, {})
        return {row: value for row, value in rows.items() if value != usual}, usual
    rows = {row: result_of(model, symbol, head, row) for row in product(values, repeat=arity)}
    if arity < 2:
        return rows, None
    usual = Counter(rows.values()).most_common(1)[0][0]
    return {row: value for row, value in rows.items() if value != usual}, usual


def grid(
    model: Model, symbol: Symbol, head: int, values: list[int], name: Callable[[int], str]
) -> list[Line] | None:
    """A multiplication table, if that is not too wide. A row has one first argument."""
    if len(symbol.domain) != 2 or len(values) > _WIDEST_GRID:
        return None
    names = list(map(name, values))
    cells = [[name(result_of(model, symbol, head, (x, y))) for y in values] for x in values]
    corner = symbol.name if symbol.role == OPERATOR else f"{symbol.name}(row, column)"
    width = max(len(text) for row in [names, *cells] for text in row)
    margin = max(map(len, [corner, *names]))

    def line(label: str, texts: list[str]) -> Line:
        return Line(f"{label:>{margin}} | {'  '.join(f'{t:<{width}}' for t in texts)}".rstrip())

    rule = Line(f"{'-' * margin}-+-{'-' * ((width + 2) * len(names) - 2)}")
    return [line(corner, names), rule, *map(line, names, cells)]
