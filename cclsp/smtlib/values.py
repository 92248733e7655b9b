# Compiled by mypyc.
"""A model made total, for `get-value`, `get-assignment` and `get-model`."""

from typing import Final, final

from cclsp.logic.evidence import FALSE_VALUE, TRUE_VALUE, Model
from cclsp.logic.symbols import BOOL, BOUND
from cclsp.logic.terms import AND, APPLY, DISTINCT, IMPLIES, ITE, NOT, OR, TRUE, TRUTH
from cclsp.smtlib.names import written
from cclsp.smtlib.signature import Signature

_Table = dict[tuple[int, ...], int]

_TRUTH_TEXTS: Final = {FALSE_VALUE: "false", TRUE_VALUE: "true"}


@final
class Values:
    """Where the model has no row, a symbol gives its default, so all three commands agree."""

    def __init__(self, signature: Signature, model: Model) -> None:
        # The term for each abstract value that has been printed, by its name.
        self.abstract_terms: dict[int, int] = {}
        self._signature = signature
        self._store = signature.store
        self._tables = model.tables
        self._defaults: dict[int, int] = {}
        self._term_values: dict[int, int] = {}
        self._texts = _TRUTH_TEXTS.copy()
        self._counts: dict[str, int] = {}
        self._some_value = {BOOL: FALSE_VALUE}
        for symbol, table in model.tables.items():
            for value in table.values():
                self._some_value.setdefault(self._store.symbols[symbol].sort, value)

    def pairs(self, texts: list[str], terms: list[int]) -> str:
        self._evaluate(terms)
        pairs = [
            f"({text} {self._text(self._term_values[term], self._store.sort(term))})"
            for text, term in zip(texts, terms, strict=True)
        ]
        return "(" + " ".join(pairs) + ")"

    def assignment(self) -> str:
        labels = self._signature.labels
        names = [name for name, term in labels.items() if self._store.is_formula(term)]
        texts = [self._signature.names.written(name) for name in names]
        return self.pairs(texts, [labels[name] for name in names])

    def definitions(self) -> str:
        lines = [self._definition(symbol) for symbol in self._signature.declared_symbols()]
        return "\n".join(["(", *lines, ")"])

    def _definition(self, number: int) -> str:
        symbol = self._store.symbols[number]
        sorts = self._signature.sorts
        parameters = [f"(x{at} {sorts.written(sort)})" for at, sort in enumerate(symbol.domain)]
        head = f"{written(symbol.name)} ({' '.join(parameters)}) {sorts.written(symbol.sort)}"
        default = self._default(number)
        rows: list[str] = []
        for arguments, value in self._table(number).items():
            if value != default:
                tests = [
                    f"(= x{at} {self._text(argument, symbol.domain[at])})"
                    for at, argument in enumerate(arguments)
                ]
                condition = tests[0] if len(tests) == 1 else f"(and {' '.join(tests)})"
                rows.append(f"\n    (ite {condition} {self._text(value, symbol.sort)}")
        otherwise = ("\n    " if rows else " ") + self._text(default, symbol.sort)
        return f"  (define-fun {head}{''.join(rows)}{otherwise}{')' * len(rows)})"

    def _table(self, symbol: int) -> _Table:
        return self._tables.get(symbol, {})

    def _default(self, symbol: int) -> int:
        """The symbol's commonest result, which makes its definition shortest."""
        if symbol not in self._defaults:
            sort = self._store.symbols[symbol].sort
            # The model's values are not negative, so ~sort is free for a sort that has none.
            best = self._some_value.get(sort, ~sort)
            counts: dict[int, int] = {}
            for value in self._table(symbol).values():
                counts[value] = counts.get(value, 0) + 1
                if counts[value] > counts.get(best, 0):
                    best = value
            self._defaults[symbol] = best
        return self._defaults[symbol]

    def _evaluate(self, terms: list[int]) -> None:
        known = self._term_values
        stack = terms.copy()
        while stack:
            term = stack[-1]
            arguments = [] if term in known else self._store.arguments(term)
            missing = [argument for argument in arguments if argument not in known]
            if missing:
                stack.extend(missing)
            elif stack.pop() not in known:
                known[term] = self._value(term, [known[argument] for argument in arguments])

    def _value(self, term: int, arguments: list[int]) -> int:
        kind = self._store.kind(term)
        if kind == APPLY:
            symbol = self._store.head(term)
            return self._table(symbol).get(tuple(arguments), self._default(symbol))
        if kind == ITE:
            return arguments[1] if arguments[0] == TRUE_VALUE else arguments[2]
        if kind == TRUTH:
            holds = term == TRUE
        elif kind == NOT:
            holds = arguments[0] == FALSE_VALUE
        elif kind == AND:
            holds = FALSE_VALUE not in arguments
        elif kind == OR:
            holds = TRUE_VALUE in arguments
        elif kind == IMPLIES:
            holds = arguments != [TRUE_VALUE, FALSE_VALUE]
        else:
            holds = len(set(arguments)) == (len(arguments) if kind == DISTINCT else 1)
        return TRUE_VALUE if holds else FALSE_VALUE

    def _text(self, value: int, sort: int) -> str:
        if value not in self._texts:
            names = self._signature.names
            name = self._new_abstract_name(self._signature.sorts.outermost_name(sort).strip("|"))
            symbol = self._store.declare(names.spellings[name], (), sort, BOUND)
            self.abstract_terms[name] = self._store.apply(symbol, [])
            self._term_values[self.abstract_terms[name]] = value
            self._texts[value] = f"(as {names.written(name)} {self._signature.sorts.written(sort)})"
        return self._texts[value]

    def _new_abstract_name(self, stem: str) -> int:
        while True:
            count = self._counts.get(stem, 0)
            self._counts[stem] = count + 1
            spelling = f"@{stem}_{count}"
            name = self._signature.names.number(spelling, 0, len(spelling))
            if not self._signature.is_taken(name):
                return name
