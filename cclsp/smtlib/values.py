"""A model made total, for `get-value`, `get-assignment` and `get-model`."""

from collections import Counter

from cclsp.checker.clock import Clock
from cclsp.checker.models import UNKNOWN, Evaluator
from cclsp.checker.rejection import Rejected
from cclsp.logic.evidence import Model
from cclsp.logic.quantifiers import all_terms
from cclsp.logic.symbols import ARRAY, BOOL, BOUND, INT, NUMERAL, QUANTIFIER, REAL
from cclsp.logic.terms import APPLY
from cclsp.smtlib.parsing.interning import written
from cclsp.smtlib.parsing.script_errors import ScriptError
from cclsp.smtlib.parsing.signature import Signature
from cclsp.smtlib.universe import Universe

_Row = tuple[int, ...]


class _TotalTable(dict[_Row, int]):
    """A function's table that answers for every row.

    `known` has, for each argument, the values that a model of quantified formulas tells apart. Any
    other acts as the first of them. Where it is empty, every value stands for itself.
    """

    def __init__(self, rows: dict[_Row, int], default: int, known: list[list[int]]) -> None:
        super().__init__(rows)
        self.default = default
        self.known = known

    def __missing__(self, row: _Row) -> int:
        pairs = zip(row, self.known, strict=True)
        row = tuple(known[0] if known and value not in known else value for value, known in pairs)
        return self.get(row, self.default)


class _ArrayTable(dict[_Row, int]):
    """The table of `select`, `store` or `const`, whose other rows come from the arrays."""

    def __init__(self, rows: dict[_Row, int], universe: Universe, sort: int) -> None:
        super().__init__(rows)
        self._universe = universe
        self._sort = sort

    def __missing__(self, row: _Row) -> int:
        universe = self._universe
        if len(row) == 1:
            return universe.constant(self._sort, *row)
        self[row] = universe.select(*row) if len(row) == 2 else universe.store(self._sort, *row)
        return self[row]


class Values:
    """The values in a model. All three commands read the same total tables, so they agree."""

    def __init__(self, signature: Signature, model: Model) -> None:
        self.universe = Universe(signature, model)
        self._signature = signature
        self._manager = signature.manager
        self._model = model
        self._tables: dict[int, _TotalTable] = {}

    def texts(self, terms: list[int], offset: int) -> list[str]:
        """The terms' values. An error is at `offset`."""
        manager, signature = self._manager, self._signature
        terms = [signature.macros.expand(term, offset) for term in terms]
        uses = {manager.head(t): t for t in all_terms(manager, terms) if manager.kind(t) == APPLY}
        tables = {symbol: self._meaning(term) for symbol, term in uses.items()}
        defaults = {each: self._tables[each].default for each in uses if each in self._tables}
        model = self.universe.model._replace(tables=tables, defaults=defaults)
        evaluator = Evaluator(manager, terms, model, Clock())
        evaluator.numbers = self.universe.numbers  # so that the values which it makes are kept
        values: dict[int, int] = {}
        try:
            evaluator.run(evaluator.fill(terms, values))
        except Rejected:  # It names a number that the quantifiers did not range over.
            values = dict.fromkeys(terms, UNKNOWN)
        if any(values[term] == UNKNOWN for term in terms):
            raise ScriptError("this model does not settle the quantified formula", offset)
        return [self.universe.text(values[term], manager.sort(term)) for term in terms]

    def pairs(self, texts: list[str], terms: list[int], offset: int) -> str:
        pairs = zip(texts, self.texts(terms, offset), strict=True)
        return f"({' '.join(f'({text} {value})' for text, value in pairs)})"

    def assignment(self, offset: int) -> str:
        labels = self._signature.labels
        names = [name for name, term in labels.items() if self._manager.is_formula(term)]
        texts = [self._signature.names.written(name) for name in names]
        return self.pairs(texts, [labels[name] for name in names], offset)

    def definitions(self) -> str:
        lines = [*map(self._definition, self._signature.declared_symbols())]
        sorts = self._signature.sorts
        for sort, values in self._model.universe.items():
            if sort not in (BOOL, INT, REAL) and not sorts.arrays:
                listed = " ".join(self.universe.text(value, sort) for value in values)
                remark = f"The values of {sorts.written(sort)} are {listed}."
                lines += [f"  ; {line}" for line in remark.splitlines()]
        return "\n".join(["(", *lines, ")"])

    def _definition(self, number: int) -> str:
        symbol = self._manager.symbols[number]
        sorts, text = self._signature.sorts, self.universe.text
        parameters = [f"(x{at} {sorts.written(sort)})" for at, sort in enumerate(symbol.domain)]
        head = f"{written(symbol.name)} ({' '.join(parameters)}) {sorts.written(symbol.sort)}"
        table = self._table(number)
        rows: list[str] = []
        for arguments, value in table.items():
            if value != table.default:
                tests = [
                    self._test(f"x{at}", argument, symbol.domain[at], table.known[at])
                    for at, argument in enumerate(arguments)
                ]
                condition = tests[0] if len(tests) == 1 else f"(and {' '.join(tests)})"
                rows.append(f"\n    (ite {condition} {text(value, symbol.sort)}")
        otherwise = ("\n    " if rows else " ") + text(table.default, symbol.sort)
        return f"  (define-fun {head}{''.join(rows)}{otherwise}{')' * len(rows)})"

    def _test(self, parameter: str, value: int, sort: int, known: list[int]) -> str:
        """The condition under which a parameter acts as this value."""
        text = self.universe.text
        if not known or value != known[0]:
            return f"(= {parameter} {text(value, sort)})"
        others = " ".join(text(other, sort) for other in known[1:])
        return f"(distinct {parameter} {others})" if others else "true"

    def _meaning(self, term: int) -> dict[_Row, int]:
        """The table of an application's symbol."""
        number, symbol, universe = (
            self._manager.head(term),
            self._manager.symbol(term),
            self.universe,
        )
        if number in self._signature.constant_arrays.values():
            return _ArrayTable({}, universe, symbol.sort)
        if symbol.role == ARRAY:
            return _ArrayTable(self._model.tables.get(number, {}), universe, symbol.domain[0])
        if number in universe.abstract_values:
            return {(): universe.abstract_values[number]}
        if symbol.role in (NUMERAL, QUANTIFIER):
            return self._model.tables.get(number, {})
        return {} if symbol.role == BOUND else self._table(number)

    def _table(self, number: int) -> _TotalTable:
        if number not in self._tables:
            symbol, ranges = self._manager.symbols[number], self._model.universe
            rows = self._model.tables.get(number, {})
            # Where it is free, the commonest result makes the shortest definition.
            is_free = bool(rows) and not (ranges and symbol.domain)
            commonest = Counter(rows.values()).most_common(1)
            default = commonest[0][0] if is_free else self.universe.some_value(symbol.sort)
            default = self._model.defaults.get(number, default)
            known = [[] if sort == BOOL else ranges.get(sort, []) for sort in symbol.domain]
            self._tables[number] = _TotalTable(rows, default, known)
        return self._tables[number]
