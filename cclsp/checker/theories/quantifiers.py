"""The checker's own reading of quantifiers: their two rules, and their value in a model."""

from typing import Final

from cclsp.checker.clock import Clock
from cclsp.checker.literals import Literals
from cclsp.checker.rejection import require
from cclsp.checker.theories import laws
from cclsp.checker.theories.numbers import FIRST_MADE, Numbers
from cclsp.logic.evidence import FALSE_VALUE, TRUE_VALUE, Model
from cclsp.logic.quantifiers import all_terms, binder_of, instantiate, skolemised, witnesses
from cclsp.logic.symbols import (
    ARITHMETIC,
    ARRAY,
    BOOL,
    BOUND,
    LIST,
    NUMERAL,
    OPERATOR,
    SELECT,
    VALUE,
)
from cclsp.logic.terms import DISTINCT, EQUAL, ITE, TermManager

OTHER: Final = FIRST_MADE - 1  # stands for every value that a model does not name, all at once


def instance_axioms(literals: Literals, record: int) -> list[list[int]]:
    """What holds of all values holds of the last arguments of `record`."""
    manager, symbol = literals.manager, literals.manager.head(record) - 1
    binder = manager.symbols[symbol].binder if symbol >= 0 else None
    if binder is None:
        return []
    parts, count = manager.arguments(record), len(binder.parameters)
    if [*map(manager.sort, parts)] != [*map(manager.sort, binder.parameters + binder.variables)]:
        return []
    formula = manager.apply(symbol, parts[:count])
    whole, body = literals.of(formula), literals.of(instantiate(manager, formula, parts[count:]))
    return [[whole ^ 1, body] if binder.is_universal else [whole, body ^ 1]]


def skolem_axioms(literals: Literals, formula: int) -> list[list[int]]:
    """A Skolem function picks a witness wherever there is one. No input can name it."""
    binder = binder_of(literals.manager, formula)
    if binder is None:
        return []
    whole, body = literals.of(formula), literals.of(skolemised(literals.manager, formula))
    return [[whole, body ^ 1] if binder.is_universal else [whole ^ 1, body]]


class Domain:
    """What the variables of a model's formulas range over."""

    def __init__(
        self,
        manager: TermManager,
        formulas: list[int],
        model: Model,
        numbers: Numbers,
        clock: Clock,
    ) -> None:
        self._manager = manager.copy()  # Other threads may be reading the one that is evaluated.
        self._model = model
        self._numbers = numbers
        self._named: dict[int, dict[int, None]] = {} if model.universe else _named(manager, model)
        self._theories = {LIST, ARRAY, ARITHMETIC, *([OPERATOR] if VALUE in model.numbers else [])}
        terms = all_terms(manager, formulas)
        roles = {manager.role(term) for term in terms}
        self._is_endless = (
            bool(manager.array_sorts or roles & {LIST, ARRAY}) or VALUE in model.numbers
        )
        self._covers: dict[int, bool] = {}
        self._laws: set[tuple[str, int]] = set()
        if model.universe:
            self._check_universe([term for term in terms if manager.role(term) == NUMERAL])
        for term in filter(lambda each: binder_of(manager, each), terms):
            if (
                not model.universe
                and TRUE_VALUE in model.tables.get(manager.head(term), {}).values()
            ):
                self._laws |= laws.stated(self._manager, term) - {laws.NO_LAW}
        of_numbers = {
            (name, symbol)
            for name, symbol in self._laws
            if manager.symbols[symbol].role in self._theories
            and manager.symbols[symbol].name in ("+", "*")
        }
        self._laws = {
            (name, symbol)
            for name, symbol in self._laws
            if (laws.COMMUTATIVE, symbol) in self._laws
            and symbol not in model.defaults
            and manager.symbols[symbol].role not in self._theories
        }
        for symbol in {symbol for _, symbol in self._laws}:
            associates = (laws.ASSOCIATIVE, symbol) in self._laws
            laws.check_table(model.tables.get(symbol, {}), associates, clock)
        self._laws |= of_numbers

    def _check_universe(self, numerals: list[int]) -> None:
        manager, model = self._manager, self._model
        members = {sort: set(values) for sort, values in model.universe.items()}
        require(members.get(BOOL) == {FALSE_VALUE, TRUE_VALUE}, "there are two truth values")
        require(all(members.values()), "a sort has no values")
        for number, table in model.tables.items():
            is_inside = members.get(manager.symbols[number].sort, set()).issuperset(table.values())
            require(is_inside, f"{manager.symbols[number].name} leads out of the universe")
        require(all(model.tables.get(manager.head(n)) for n in numerals), "a numeral has no value")

    def witnesses(self, formula: int, row: tuple[int, ...]) -> list[list[int]]:
        """The values of a formula's Skolem functions, if it has them: the first tuple to try."""
        manager, tables = self._manager, self._model.tables
        chosen = [tables.get(manager.head(x), {}).get(row, -1) for x in witnesses(manager, formula)]
        return [] if -1 in chosen else [chosen]

    def values(self, sort: int) -> list[int]:
        """Those to try for a variable. With no universe, they stand for all that there are."""
        model = self._model
        if model.universe or sort == BOOL:
            return model.universe.get(sort, [FALSE_VALUE, TRUE_VALUE] if sort == BOOL else [])
        if sort not in model.numbers:
            return [OTHER, *self._named.get(sort, {})]
        require(
            model.numbers[sort].keys() >= self._named.get(sort, {}).keys(), "a value has no number"
        )
        return [*self._numbers.gaps(sort), *model.numbers[sort]]

    def covers(self, formula: int) -> bool:
        """Whether no value that `values` leaves out could change the formula's value.

        Where there must be more values, each acts as the first of its sort does for every plain
        symbol. So only an equation or a theory's symbol could tell, if applied to a variable.
        """
        manager, universe = self._manager, self._model.universe
        if not universe:
            return True
        if manager.head(formula) not in self._covers:
            binder = binder_of(manager, formula)
            assert binder is not None
            terms = all_terms(manager, [binder.body])
            sorts = {
                manager.sort(part)
                for term in terms
                if manager.kind(term) in (EQUAL, DISTINCT, ITE)
                or manager.role(term) in self._theories
                for part in manager.arguments(term)
                if manager.role(part) == BOUND and not manager.is_formula(part)
            }
            self._covers[manager.head(formula)] = all(
                manager.sort(each) in universe for each in witnesses(manager, formula)
            ) and not (sorts if self._is_endless else sorts & manager.infinite_sorts)
        return self._covers[manager.head(formula)]

    def is_law(self, formula: int) -> bool:
        """One that has been checked on its operator's table."""
        return bool(self._laws) and laws.stated(self._manager, formula) <= self._laws


def _named(manager: TermManager, model: Model) -> dict[int, dict[int, None]]:
    """By sort: every value that the model's tables, defaults and arrays have."""
    found: list[tuple[int, int]] = []
    for number, table in model.tables.items():
        symbol = manager.symbols[number]
        for row, result in table.items():
            found += [*zip(symbol.domain, row, strict=True), (symbol.sort, result)]
    found += [(manager.symbols[number].sort, value) for number, value in model.defaults.items()]
    named: dict[int, dict[int, None]] = {}
    for sort, value in found:  # which grows meanwhile
        if value not in named.setdefault(sort, {}) and value in model.arrays:
            array, select = (
                model.arrays[value],
                manager.symbols[manager.array_sorts.get(sort, SELECT)],
            )
            found.append((select.sort, array.default))
            for index, element in array.entries.items():
                found += [(select.domain[1], index), (select.sort, element)]
        named[sort][value] = None
    return named
