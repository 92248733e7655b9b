# Compiled by mypyc.
"""What each declared or defined name means, and how to take it back."""

from typing import final

from mypy_extensions import i64

from cclsp.logic.budget import Budget
from cclsp.logic.quantifiers import all_terms, quantify
from cclsp.logic.symbols import BOUND
from cclsp.logic.terms import AND, FALSE, TRUE, TermManager
from cclsp.smtlib.parsing.arithmetic import Arithmetic
from cclsp.smtlib.parsing.interning import ABSENT, CORE_FALSE, CORE_TRUE, NameMap
from cclsp.smtlib.parsing.macros import Macros
from cclsp.smtlib.parsing.scanner import Scanner
from cclsp.smtlib.parsing.script_errors import Redefinition, ScriptError, excerpt
from cclsp.smtlib.parsing.sorts import Sorts
from cclsp.smtlib.parsing.templates import Template


@final
class Signature:
    def __init__(self, scanner: Scanner, budget: Budget) -> None:
        self.manager = TermManager()
        self.names = scanner.names
        self.sorts = Sorts(scanner, self.manager)
        self.arithmetic = Arithmetic(self.manager)
        self.macros = Macros(self.manager, budget)
        self._scanner = scanner
        # The term of each name without arguments, and the symbol of each that is declared or takes
        # arguments.
        self.constants = NameMap()
        self.symbols = NameMap()
        # The names that `:named` gave, oldest first, with their terms.
        self.labels: dict[int, int] = {}
        # By sort of arrays: the symbol of `const`, once that is used.
        self.constant_arrays: dict[int, int] = {}
        # Every name in the order it came: a function's as it is, a sort's as its complement.
        self.history: list[int] = []
        self.constants.set(CORE_TRUE, TRUE)
        self.constants.set(CORE_FALSE, FALSE)

    def is_taken(self, name: i64) -> bool:
        return (
            name <= CORE_FALSE
            or self.symbols.get(name) != ABSENT
            or self.constants.get(name) != ABSENT
        )

    def read_new_name(self) -> i64:
        name = self._scanner.symbol("a new name")
        if self.is_taken(name):
            raise self.taken(name, self._scanner.start)
        return name

    def taken(self, name: i64, offset: int) -> ScriptError:
        state = "built in" if name <= CORE_FALSE else "already declared"
        return Redefinition(f"{self.shown(name)} is {state}", offset)

    def declare(self, name: i64, domain: tuple[int, ...], sort: int, offset: int) -> None:
        if self.is_taken(name):
            error = self.taken(name, offset)
            if self.symbols.get(name) != ABSENT:
                earlier = self.manager.symbols[self.symbols.get(name)]
                if earlier.domain == domain and earlier.sort == sort:
                    raise ScriptError(error.message, offset)  # It is only a repetition.
            raise error
        symbol = self.manager.declare(self.names.spellings[name], domain, sort)
        self.symbols.set(name, symbol)
        if len(domain) == 0:
            self.constants.set(name, self.manager.apply(symbol, []))
        self.history.append(name)

    def define(self, name: i64, parameters: list[int], body: int) -> None:
        if parameters:
            manager = self.manager
            domain = tuple([int(manager.sort(parameter)) for parameter in parameters])
            symbol = manager.declare(self.names.spellings[name], domain, manager.sort(body))
            self.symbols.set(name, symbol)
            self.macros.templates[symbol] = Template(manager, parameters, body)
        else:
            self.constants.set(name, body)
        self.history.append(name)

    def label(self, name: i64, term: int) -> None:
        self.define(name, [], term)
        self.labels[name] = term

    def declare_sort(self, name: i64, arity: int) -> None:
        self.sorts.declare(name, arity)
        self.history.append(~name)

    def read_sort_definition(self, name: i64) -> None:
        self.sorts.read_definition(name)
        self.history.append(~name)

    def forget_since(self, mark: int) -> None:
        """Take back every name that came after `history` had this length."""
        while len(self.history) > mark:
            name = self.history.pop()
            if name < 0:
                self.sorts.forget(~name)
            else:
                self.constants.set(name, ABSENT)
                self.symbols.set(name, ABSENT)
                self.labels.pop(name, None)

    def with_definitions(self, formula: int) -> int:
        """A formula, and for each constant array in it, that it has its element at every index."""
        manager, parts = self.manager, [formula]
        for term in all_terms(manager, [formula]) if self.constant_arrays else []:
            if manager.head(term) in self.constant_arrays.values():
                *sorts, select = self.sorts.arrays[manager.sort(term)]
                index, element = [
                    manager.apply(manager.declare("x", (), s, BOUND), []) for s in sorts
                ]
                is_closed = all(manager.role(each) != BOUND for each in manager.subterms([term]))
                element = manager.argument(term, 0) if is_closed else element
                read = manager.apply(select, [manager.rebuild(term, [element]), index])
                variables = [index] if is_closed else [index, element]
                parts.append(quantify(manager, True, variables, manager.equal(read, element)))
        return formula if len(parts) == 1 else manager.make(AND, parts)

    def declared_symbols(self) -> list[int]:
        symbols = [int(self.symbols.get(name)) for name in self.history if name >= 0]
        defined = self.macros.templates
        return [symbol for symbol in symbols if symbol != ABSENT and symbol not in defined]

    def shown(self, name: i64) -> str:
        """A name, for a message."""
        return excerpt(self.names.written(name))

    def shown_sort(self, sort: int) -> str:
        return excerpt(self.sorts.written(sort))
