# Compiled by mypyc.
"""Sorts: declaring, defining, reading and writing them.

A sort is a term in a manager of its own, so equal sorts are equal numbers. That one's first term
has the number BOOL, and stands for Bool. A script may declare its own Int, Real or Array.
"""

from typing import Final, final

from mypy_extensions import i64

from cclsp.logic.english import counted
from cclsp.logic.symbols import BOOL, INT, REAL
from cclsp.logic.terms import TermManager
from cclsp.smtlib.parsing.interning import (
    ABSENT,
    CORE_BOOL,
    FIRST_SYMBOL,
    INDEXED,
    NameMap,
    written,
)
from cclsp.smtlib.parsing.scanner import CLOSE, OPEN, Scanner
from cclsp.smtlib.parsing.script_errors import (
    LARGEST_SORT,
    OutOfReach,
    Redefinition,
    ScriptError,
    UnsupportedSort,
    excerpt,
)
from cclsp.smtlib.parsing.templates import Template

_BUILT_IN: Final = {"Int": INT, "Real": REAL, "bool": BOOL}  # The last is Z3's.
_UNSUPPORTED: Final = """
    String RegLan RegEx Seq Set List RoundingMode Float16 Float32 Float64 Float128
"""


@final
class Sorts:
    """A script's sorts. It tells `terms`, the manager of its terms, of each sort of arrays."""

    def __init__(self, scanner: Scanner, terms: TermManager) -> None:
        # For each sort of arrays: its index, its element, and its `select`.
        self.arrays: dict[int, tuple[int, int, int]] = {}
        self._terms = terms
        terms.infinite_sorts.update([INT, REAL])
        self._scanner = scanner
        self._manager = TermManager()
        for spelling in ("Int", "Real"):  # in the order of their numbers
            self._manager.apply(self._manager.declare(spelling, (), BOOL), [])
        self._array = self._manager.declare("Array", (), BOOL)
        self._plain = NameMap()
        self._plain.set(CORE_BOOL, BOOL)
        # For a name that takes arguments: how many, and its symbol or its definition.
        self._parametric: dict[int, tuple[int, int | Template]] = {}

    def is_taken(self, name: i64) -> bool:
        return self._plain.get(name) != ABSENT or name in self._parametric

    def has_meaning(self, name: i64) -> bool:
        return self._plain_sort(name) != ABSENT or self._constructor(name) is not None

    def _plain_sort(self, name: i64) -> i64:
        if self.is_taken(name):
            return self._plain.get(name)
        return _BUILT_IN.get(self._scanner.names.spellings[name], ABSENT)

    def _constructor(self, name: i64) -> tuple[int, int | Template] | None:
        if not self.is_taken(name) and self._scanner.names.spellings[name] == "Array":
            return 2, self._array
        return self._parametric.get(name)

    def forget(self, name: i64) -> None:
        self._plain.set(name, ABSENT)
        self._parametric.pop(name, None)

    def read_new_name(self, to_define: bool) -> i64:
        name = self._scanner.symbol("a new name for a sort")
        if self.is_taken(name):
            message = f"the sort {self._shown(name)} already exists"
            # Declared again, a sort could only have had more models than it has.
            if to_define:
                raise Redefinition(message, self._scanner.start)
            raise ScriptError(message, self._scanner.start)
        return name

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
            template = Template(self._manager, list(parameters.values()), body)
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
                    name = scanner.symbol("the name of a sort")
                    raise UnsupportedSort(name, self._shown(name), scanner.start)
                if name < FIRST_SYMBOL:
                    raise scanner.unexpected("the name of a sort")
                if name in parameters or self._constructor(name) is None:
                    raise self._misused(name, name in parameters)
                unfinished.append((name, scanner.start, []))
                continue
            if token == CLOSE and unfinished:
                applied, offset, arguments = unfinished.pop()
                sort = self._apply(applied, arguments, offset)
            elif token >= FIRST_SYMBOL:
                sort = parameters.get(token, self._plain_sort(token))
                if sort == ABSENT:
                    raise self._misused(token, False)
            else:
                raise scanner.unexpected("a sort")
            if not unfinished:
                return sort
            unfinished[-1][2].append(sort)

    def _apply(self, name: i64, arguments: list[int], offset: int) -> i64:
        constructor = self._constructor(name)
        assert constructor is not None
        arity, meaning = constructor
        if len(arguments) != arity:
            complaint = f"takes {counted(arity, 'sort')}, but has {len(arguments)}"
            raise self._error(name, complaint, offset)
        known = self._manager.count()
        if isinstance(meaning, Template):
            sort = meaning.instantiate(arguments)
        else:
            sort = self._manager.apply(meaning, arguments)
        for part in range(known, self._manager.count()):
            if self._manager.head(part) == self._array:
                index, element = self._manager.arguments(part)
                self.arrays[part] = index, element, self._terms.declare_arrays(part, index, element)
        if self._manager.size(sort) > LARGEST_SORT:
            raise _too_large(offset)
        return sort

    def _misused(self, name: i64, is_parameter: bool) -> ScriptError:
        offset = self._scanner.start
        if is_parameter or self._plain_sort(name) != ABSENT:
            return self._error(name, "is a sort that takes no arguments", offset)
        constructor = self._constructor(name)
        if constructor is not None:
            return self._error(name, f"takes {counted(constructor[0], 'sort')}", offset)
        if self._scanner.names.spellings[name] in _UNSUPPORTED.split():
            return UnsupportedSort(name, self._shown(name), offset)
        return self._error(name, "is not a declared sort", offset)

    def _error(self, name: i64, complaint: str, offset: int) -> ScriptError:
        return ScriptError(f"{self._shown(name)} {complaint}", offset)

    def _shown(self, name: i64) -> str:
        return excerpt(self._scanner.names.written(name))

    def _symbol(self, name: i64) -> int:
        return self._manager.declare(self._scanner.names.spellings[name], (), BOOL)

    def _fresh(self, name: i64) -> int:
        return self._manager.apply(self._symbol(name), [])

    def outermost_name(self, sort: int) -> str:
        return "Bool" if sort == BOOL else self._manager.symbol(sort).name

    def parts(self, sort: int) -> list[int]:
        """The sort and those in it, inner ones first."""
        return self._manager.subterms([sort])

    def written(self, sort: int) -> str:
        texts: dict[int, str] = {}
        for part in self.parts(sort):
            words = [written(self.outermost_name(part))]
            words += [texts[argument] for argument in self._manager.arguments(part)]
            texts[part] = words[0] if len(words) == 1 else f"({' '.join(words)})"
        return texts[sort]


def _too_large(offset: int) -> OutOfReach:
    return OutOfReach(f"this sort has more than {LARGEST_SORT:,} parts, the limit", offset)
