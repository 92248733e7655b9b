# Compiled by mypyc.
"""Sorts: declaring, defining, reading and writing them.

A sort is a term in a store of its own, so equal sorts are equal numbers. That store's first term
has the number BOOL, and stands for Bool.
"""

from typing import Final, final

from mypy_extensions import i64

from cclsp.logic.symbols import BOOL
from cclsp.logic.terms import Store
from cclsp.smtlib.errors import LARGEST_SORT, OutOfReach, ScriptError, counted, excerpt
from cclsp.smtlib.names import ABSENT, CORE_BOOL, FIRST_SYMBOL, INDEXED, NameMap, written
from cclsp.smtlib.scanner import CLOSE, OPEN, Scanner
from cclsp.smtlib.templates import Template

_THEORY_SORTS: Final = frozenset(
    ["Int", "Real", "Array", "String", "RegLan", "Seq", "Set", "RoundingMode", "Float32", "Float64"]
)


@final
class Sorts:
    def __init__(self, scanner: Scanner) -> None:
        self._scanner = scanner
        self._store = Store()
        self._plain = NameMap()
        self._plain.set(CORE_BOOL, BOOL)
        # For a name that takes arguments: how many, and its symbol or its definition.
        self._parametric: dict[int, tuple[int, int | Template]] = {}

    def is_taken(self, name: i64) -> bool:
        return self._plain.get(name) != ABSENT or name in self._parametric

    def forget(self, name: i64) -> None:
        self._plain.set(name, ABSENT)
        self._parametric.pop(name, None)

    def declare(self, name: i64, arity: int) -> None:
        if arity == 0:
            self._plain.set(name, self._fresh(name))
        else:
            self._parametric[name] = (arity, self._symbol(name))

    def read_definition(self, name: i64) -> None:
        """Read the rest of a `define-sort`, after the name."""
        scanner = self._scanner
        scanner.expect(OPEN, "the parameters in brackets")
        parameters: dict[int, int] = {}
        while not scanner.closes():
            parameter = scanner.symbol("the name of a parameter")
            if parameter in parameters or parameter == CORE_BOOL:
                raise self._error(parameter, "is already a sort or a parameter", scanner.start)
            parameters[parameter] = self._fresh(parameter)
        body = self._read(parameters)
        scanner.expect(CLOSE, "')' to end the command")
        if parameters:
            template = Template(self._store, list(parameters.values()), body)
            self._parametric[name] = (len(parameters), template)
        else:
            self._plain.set(name, body)

    def read(self) -> i64:
        token = self._scanner.next()
        if token >= 0 and self._plain.get(token) != ABSENT:
            return self._plain.get(token)
        self._scanner.back()
        return self._read({})

    def _read(self, parameters: dict[int, int]) -> i64:
        scanner = self._scanner
        unfinished: list[tuple[int, int, list[int]]] = []
        while True:
            token = scanner.next()
            if token == OPEN:
                if len(unfinished) >= LARGEST_SORT:
                    raise _too_large(scanner.start)
                name = scanner.next()
                if name == INDEXED:
                    raise OutOfReach("indexed sorts are not part of QF_UF", scanner.start)
                if name < FIRST_SYMBOL:
                    raise scanner.unexpected("the name of a sort")
                if name in parameters or name not in self._parametric:
                    raise self._misused(name, name in parameters)
                unfinished.append((name, scanner.start, []))
                continue
            if token == CLOSE and unfinished:
                applied, offset, arguments = unfinished.pop()
                sort = self._apply(applied, arguments, offset)
            elif token >= FIRST_SYMBOL:
                sort = parameters.get(token, self._plain.get(token))
                if sort == ABSENT:
                    raise self._misused(token, False)
            else:
                raise scanner.unexpected("a sort")
            if not unfinished:
                return sort
            unfinished[-1][2].append(sort)

    def _apply(self, name: i64, arguments: list[int], offset: int) -> i64:
        arity, meaning = self._parametric[name]
        if len(arguments) != arity:
            complaint = f"takes {counted(arity, 'sort')}, but has {len(arguments)}"
            raise self._error(name, complaint, offset)
        if isinstance(meaning, Template):
            sort = meaning.instantiate(tuple(arguments))
        else:
            sort = self._store.apply(meaning, arguments)
        if self._store.size(sort) > LARGEST_SORT:
            raise _too_large(offset)
        return sort

    def _misused(self, name: i64, is_parameter: bool) -> ScriptError:
        offset = self._scanner.start
        spelling = self._scanner.names.spellings[name]
        if is_parameter or self._plain.get(name) != ABSENT:
            return self._error(name, "is a sort that takes no arguments", offset)
        if name in self._parametric:
            return self._error(name, f"takes {counted(self._parametric[name][0], 'sort')}", offset)
        if spelling in _THEORY_SORTS:
            return OutOfReach(f"the sort {spelling} is not part of QF_UF", offset)
        return self._error(name, "is not a declared sort", offset)

    def _error(self, name: i64, complaint: str, offset: int) -> ScriptError:
        return ScriptError(f"{excerpt(self._scanner.names.written(name))} {complaint}", offset)

    def _symbol(self, name: i64) -> int:
        return self._store.declare(self._scanner.names.spellings[name], (), BOOL)

    def _fresh(self, name: i64) -> int:
        return self._store.apply(self._symbol(name), [])

    def outermost_name(self, sort: int) -> str:
        return "Bool" if sort == BOOL else self._store.symbol(sort).name

    def written(self, sort: int) -> str:
        texts: dict[int, str] = {}
        for part in self._store.subterms([sort]):
            words = [written(self.outermost_name(part))]
            words += [texts[argument] for argument in self._store.arguments(part)]
            texts[part] = words[0] if len(words) == 1 else f"({' '.join(words)})"
        return texts[sort]


def _too_large(offset: int) -> OutOfReach:
    return OutOfReach(f"this sort has more than {LARGEST_SORT:,} parts, the limit", offset)
