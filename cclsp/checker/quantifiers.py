"""The checker's own reading of quantifiers: their two rules, and their value in a model."""

from collections.abc import Iterator
from itertools import chain, product

from cclsp.checker import laws
from cclsp.checker.clock import Clock
from cclsp.checker.literals import Literals
from cclsp.checker.rejection import require
from cclsp.logic.evidence import FALSE_VALUE, TRUE_VALUE, Model
from cclsp.logic.quantifiers import all_terms, binder_of, instantiate, skolemised, witnesses
from cclsp.logic.symbols import ARRAY, BOOL, BOUND, LIST, NUMERAL
from cclsp.logic.terms import DISTINCT, EQUAL, ITE, TermManager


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
        self, manager: TermManager, formulas: list[int], model: Model, clock: Clock
    ) -> None:
        self._manager = manager.copy()  # Other threads may be reading the one that is evaluated.
        self._model = model
        terms = all_terms(manager, formulas)
        roles = {manager.role(term) for term in terms}
        self._is_endless = bool(manager.array_sorts) or not roles.isdisjoint((LIST, ARRAY))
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
        self._laws = {law for law in self._laws if (laws.COMMUTATIVE, law[1]) in self._laws}
        for symbol in {symbol for _, symbol in self._laws}:
            associates = (laws.ASSOCIATIVE, symbol) in self._laws
            laws.check_table(model.tables.get(symbol, {}), associates, clock)

    def _check_universe(self, numerals: list[int]) -> None:
        manager, model = self._manager, self._model
        members = {sort: set(values) for sort, values in model.universe.items()}
        require(members.get(BOOL) == {FALSE_VALUE, TRUE_VALUE}, "there are two truth values")
        require(all(members.values()), "a sort has no values")
        for number, table in model.tables.items():
            is_inside = members.get(manager.symbols[number].sort, set()).issuperset(table.values())
            require(is_inside, f"{manager.symbols[number].name} leads out of the universe")
        require(all(model.tables.get(manager.head(n)) for n in numerals), "a numeral has no value")

    def tuples(self, formula: int, row: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
        """The values to try for the variables: first, those of the Skolem functions."""
        manager, model = self._manager, self._model
        terms = witnesses(manager, formula)
        chosen = [model.tables.get(manager.head(term), {}).get(row, -1) for term in terms]
        domains = [model.universe.get(manager.sort(term), []) for term in terms]
        return chain([tuple(chosen)] if -1 not in chosen else [], product(*domains))

    def covers(self, formula: int) -> bool:
        """Whether no value that `tuples` leaves out could change the formula's value.

        Where there must be more values, each acts as the first of its sort does for every plain
        symbol. So only an equation or a theory's symbol could tell, if applied to a variable.
        """
        manager, universe = self._manager, self._model.universe
        if manager.head(formula) not in self._covers:
            binder = binder_of(manager, formula)
            assert binder is not None
            terms = all_terms(manager, [binder.body])
            sorts = {
                manager.sort(part)
                for term in terms
                if manager.kind(term) in (EQUAL, DISTINCT, ITE)
                or manager.role(term) in (LIST, ARRAY)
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
