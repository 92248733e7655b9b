# Compiled by mypyc.
"""The reader's stack of finished terms, and applying a name to those on top: the sort checks."""

from typing import TYPE_CHECKING, Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from cclsp.logic.english import counted
from cclsp.logic.symbols import ARRAY, BOOL, INT, NAMED_BUILT_INS, REAL
from cclsp.logic.terms import AND, DISTINCT, EQUAL, FALSE, IFF, IMPLIES, ITE, NOT, OR, TRUE
from cclsp.smtlib.parsing.arithmetic import ALIKE, MANY, OPERATORS
from cclsp.smtlib.parsing.interning import (
    ABSENT,
    CORE_AND,
    CORE_DISTINCT,
    CORE_EQUAL,
    CORE_IMPLIES,
    CORE_ITE,
    CORE_NOT,
    CORE_OR,
    CORE_XOR,
)
from cclsp.smtlib.parsing.script_errors import ScriptError
from cclsp.smtlib.parsing.signature import Signature

if TYPE_CHECKING:
    from cclsp.smtlib.parsing.pseudo_boolean import Counting

# In the order in which each sort of arrays numbers its own.
_ARRAY_FUNCTIONS: Final = [symbol.name for symbol in NAMED_BUILT_INS if symbol.role == ARRAY]


def is_theory_function(spelling: str) -> bool:
    """Whether a name is that of a theory's function, which a script may declare for itself."""
    return spelling in OPERATORS or spelling in _ARRAY_FUNCTIONS


@final
class Operands:
    """The operand stack: `items[:top]` are terms, and `offsets[:top]` where each was written."""

    def __init__(self, signature: Signature) -> None:
        self.items = vec[i64]()
        self.offsets = vec[i64]()
        self.top: i64 = 0
        # By the name that stands for each: its text, with its indices.
        self.countings: dict[int, Counting] = {}
        self._signature = signature
        self._manager = signature.manager
        self._pair = vec[i64]([0, 0])

    def push(self, item: i64, offset: i64) -> None:
        top = self.top
        if top == len(self.items):
            self.items = append(self.items, item)
            self.offsets = append(self.offsets, offset)
        else:
            self.items[top] = item
            self.offsets[top] = offset
        self.top = top + 1

    def apply(self, name: i64, base: i64, offset: i64) -> i64:
        """The function `name`, written at `offset`, applied to the terms from `base` up."""
        if name <= CORE_ITE:
            return self._core(name, base, offset)
        symbol = self._signature.symbols.get(name)
        if symbol == ABSENT:
            return self._theory(name, base, offset)
        self._check_domain(name, self._manager.symbols[symbol].domain, base, offset)
        return self._manager.build(symbol, self.items, base, self.top)

    def constant_array(self, name: i64, sort: i64, base: i64, offset: i64) -> i64:
        signature = self._signature
        if sort not in signature.sorts.arrays:
            raise ScriptError(f"const makes an array, not {signature.shown_sort(sort)}", offset)
        domain = (signature.sorts.arrays[sort][1],)
        self._check_domain(name, domain, base, offset)
        if sort not in signature.constant_arrays:
            signature.constant_arrays[sort] = self._manager.declare("const", domain, sort)
        return self._manager.build(signature.constant_arrays[sort], self.items, base, self.top)

    def converted(self, term: i64, sort: i64) -> i64:
        """An Int is taken where a Real is wanted, as in Z3. Any other term stays as it is."""
        if sort == REAL and self._manager.sort(term) == INT:
            return self._signature.arithmetic.apply("to_real", [term])
        return term

    def _theory(self, name: i64, base: i64, offset: i64) -> i64:
        spelling = self._signature.names.spellings[name]
        if spelling in OPERATORS:
            return self._arithmetic(name, spelling, base, offset)
        if name in self.countings:
            formulas = self._arguments(name, base, BOOL)
            return self.countings[name].formula(self._manager, formulas, offset)
        self._check_fewest(name, 2, self.top - base, offset)
        array = self._signature.sorts.arrays.get(self._manager.sort(self.items[base]))
        if array is None:
            raise self._wrong_sort(name, base, "an array")
        symbol = array[2] + _ARRAY_FUNCTIONS.index(spelling)
        self._check_domain(name, self._manager.symbols[symbol].domain, base, offset)
        return self._manager.build(symbol, self.items, base, self.top)

    def _arithmetic(self, name: i64, operator: str, base: i64, offset: i64) -> i64:
        arithmetic = self._signature.arithmetic
        fewest, most, sort, result = OPERATORS[operator]
        if most != MANY:
            self._check_count(name, most, self.top - base, offset)
        self._check_fewest(name, fewest, self.top - base, offset)
        if sort == ALIKE:
            sort = self._common_sort(base)
            if sort != INT and sort != REAL:
                raise self._wrong_sort(name, base, "sort Int or Real")
        terms = self._arguments(name, base, sort)
        if len(terms) == 1 and operator != "+" and operator != "*":
            return arithmetic.apply(operator, terms)
        if result == BOOL:
            for at in range(len(terms) - 1):
                self.items[base + at] = arithmetic.apply(operator, terms[at : at + 2])
            return self._joined(AND, base, self.top - 1)
        total = terms[0]
        for term in terms[1:]:
            total = arithmetic.apply(operator, [total, term])
        return total

    def _arguments(self, name: i64, base: i64, sort: i64) -> list[int]:
        for at in range(base, self.top):
            self._check_sort(name, at, sort)
        return [self.items[at] for at in range(base, self.top)]

    def _common_sort(self, start: i64) -> i64:
        """The sort that the terms from `start` up should all have."""
        sort = self._manager.sort(self.items[start])
        if sort == INT:
            for at in range(start, self.top):
                if self._manager.sort(self.items[at]) == REAL:
                    return REAL
        return sort

    def _core(self, name: i64, base: i64, offset: i64) -> i64:
        manager = self._manager
        top = self.top
        count = top - base
        if name == CORE_NOT:
            self._check_count(name, 1, count, offset)
            self._check_sort(name, base, BOOL)
            return manager.build(-NOT, self.items, base, top)
        if name == CORE_ITE:
            self._check_count(name, 3, count, offset)
            self._check_sort(name, base, BOOL)
            branches = self._common_sort(base + 1)
            self._check_sort(name, base + 1, branches)
            self._check_sort(name, base + 2, branches)
            return manager.build(-ITE, self.items, base, top)
        # The standard wants two arguments for all of these, but z3py prints some with one.
        joins = name in (CORE_AND, CORE_OR)
        if count != 1 or not (joins or name in (CORE_DISTINCT, CORE_XOR)):
            self._check_fewest(name, 2, count, offset)
        compares = name in (CORE_EQUAL, CORE_DISTINCT)
        sort: i64 = BOOL
        if compares:
            sort = self._common_sort(base)
        for at in range(base, top):
            self._check_sort(name, at, sort)
        if joins:
            return self._joined(AND if name == CORE_AND else OR, base, top)
        if compares:
            return self._comparison(name, base, IFF if sort == BOOL else EQUAL)
        if name == CORE_IMPLIES:
            result = self.items[top - 1]
            for at in range(top - 2, base - 1, -1):
                result = self._binary(IMPLIES, self.items[at], result)
            return result
        result = self.items[base]
        for at in range(base + 1, top):
            result = manager.negate(self._binary(IFF, result, self.items[at]))
        return result

    def _comparison(self, name: i64, base: i64, same: i64) -> i64:
        top = self.top
        if name == CORE_EQUAL:
            for at in range(base, top - 1):
                self.items[at] = self._manager.build(-same, self.items, at, at + 2)
            return self._joined(AND, base, top - 1)
        if top - base == 1:
            return TRUE
        if top - base == 2:
            return self._manager.negate(self._manager.build(-same, self.items, base, top))
        if same == IFF:
            return FALSE  # There are only two truth values.
        return self._manager.build(-DISTINCT, self.items, base, top)

    def _joined(self, kind: i64, start: i64, end: i64) -> i64:
        if end - start == 1:
            return self.items[start]
        return self._manager.build(-kind, self.items, start, end)

    def _binary(self, kind: i64, left: i64, right: i64) -> i64:
        self._pair[0] = left
        self._pair[1] = right
        return self._manager.build(-kind, self._pair, 0, 2)

    def _check_domain(self, name: i64, domain: tuple[int, ...], base: i64, offset: i64) -> None:
        self._check_count(name, len(domain), self.top - base, offset)
        at = base
        for sort in domain:
            self._check_sort(name, at, sort)
            at += 1

    def _check_count(self, name: i64, wanted: i64, count: i64, offset: i64) -> None:
        if count != wanted:
            takes = f"{self._signature.shown(name)} takes {counted(wanted, 'argument')}"
            raise ScriptError(f"{takes}, but has {count}", offset)

    def _check_fewest(self, name: i64, fewest: i64, count: i64, offset: i64) -> None:
        if count < fewest:
            takes = f"{self._signature.shown(name)} takes at least {counted(fewest, 'argument')}"
            raise ScriptError(f"{takes}, but has {count}", offset)

    def _check_sort(self, name: i64, at: i64, wanted: i64) -> None:
        if self._manager.sort(self.items[at]) != wanted:
            self.items[at] = self.converted(self.items[at], wanted)
            if self._manager.sort(self.items[at]) != wanted:
                raise self._wrong_sort(name, at, f"sort {self._signature.shown_sort(wanted)}")

    def _wrong_sort(self, name: i64, at: i64, wanted: str) -> ScriptError:
        signature = self._signature
        found = signature.shown_sort(self._manager.sort(self.items[at]))
        needs = f"{signature.shown(name)} needs {wanted} here"
        return ScriptError(f"{needs}, but this argument has sort {found}", self.offsets[at])
