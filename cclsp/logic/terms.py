# Compiled by mypyc.
"""The hash-consed DAG of terms and formulas.

A term is a number in a `TermManager`. Building the same term twice gives the same number, so equal
numbers mean equal syntax. Arguments are built first, so they have smaller numbers than the terms
that use them: ascending order is bottom-up order, and nothing needs to recurse.

A formula is a term of sort BOOL. Nothing is simplified, so that the proof checker and the
reader both see what the user wrote.
"""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i32, i64

from cclsp.logic.symbols import (
    ARITHMETIC,
    ARRAY,
    BOOL,
    NUMERAL,
    OPERATOR,
    PLAIN,
    Symbol,
    array_symbols,
    built_in_symbols,
)

# Kinds of term.
APPLY: Final = 0  # a symbol applied to arguments; a constant has none
TRUTH: Final = 1  # TRUE or FALSE
NOT: Final = 2
AND: Final = 3  # any number of formulas
OR: Final = 4  # any number of formulas
IMPLIES: Final = 5  # two formulas
IFF: Final = 6  # two formulas
EQUAL: Final = 7  # two terms that are not formulas
DISTINCT: Final = 8  # any number of terms that are not formulas
ITE: Final = 9  # a condition, then two terms or two formulas

TRUE: Final = 0
FALSE: Final = 1
NO_TERM: Final = -1

_LARGEST_SIZE: Final = 1 << 40
_UNSHARED: Final = -1  # in place of a hash


def mix(seed: i64, item: i64) -> i64:
    """One step of a 32-bit hash. No product passes 63 bits, so compiled and interpreted agree."""
    mixed: i64 = (((seed ^ item) & 0xFFFFFFFF) * 0x5BD1E995 + 0x3C6EF372) & 0xFFFFFFFFFFFF
    return (mixed ^ (mixed >> 19)) & 0xFFFFFFFF


@final
class TermManager:
    """Symbols and terms. It only grows. To build on a term manager that others read, `copy` it."""

    def __init__(self) -> None:
        self.symbols: list[Symbol] = built_in_symbols()
        self.array_sorts: dict[int, int] = {}  # the `select` of each. A .eq file has none.
        self.infinite_sorts: set[int] = set()  # The others may have any number of values.
        self._signs: dict[tuple[str, tuple[int, ...], int], int] = {}  # and numerals
        # A head is the symbol's number for an application, and minus the kind for the rest.
        self._heads = vec[i64]([-TRUTH, -TRUTH])
        self._sorts = vec[i64]([BOOL, BOOL])
        self._sizes = vec[i64]([1, 1])
        self._depths = vec[i64]([0, 0])
        self._hashes = vec[i64]([0, 0])
        # Term t has the arguments _arguments[_starts[t] : _starts[t + 1]].
        self._starts = vec[i64]([0, 0, 0])
        self._arguments = vec[i64]()
        # Open addressing. TRUE is never in the table, so 0 marks a free slot.
        self._table = vec[i32]([0] * 64)

    def copy(self) -> "TermManager":
        """A term manager in which every number means the same, and which grows on its own."""
        other = TermManager()
        other.symbols = self.symbols.copy()
        other.array_sorts = self.array_sorts.copy()
        other.infinite_sorts = self.infinite_sorts.copy()
        other._signs = self._signs.copy()
        other._heads = self._heads[:]
        other._sorts = self._sorts[:]
        other._sizes = self._sizes[:]
        other._depths = self._depths[:]
        other._hashes = self._hashes[:]
        other._starts = self._starts[:]
        other._arguments = self._arguments[:]
        other._table = self._table[:]
        return other

    # Reading

    def count(self) -> i64:
        """How many terms there are: they are numbered from 0."""
        return len(self._heads)

    def kind(self, term: i64) -> i64:
        head = self._heads[term]
        if head >= 0:
            return APPLY
        return -head

    def head(self, term: i64) -> i64:
        """The number of an application's symbol. Negative for every other kind of term."""
        return self._heads[term]

    def symbol(self, term: i64) -> Symbol:
        """The symbol of an application."""
        head = self._heads[term]
        assert head >= 0
        return self.symbols[head]

    def role(self, term: i64) -> i64:
        """That of an application's symbol, and PLAIN for every other kind of term."""
        head = self._heads[term]
        if head < 0:
            return PLAIN
        return self.symbols[head].role

    def sort(self, term: i64) -> i64:
        return self._sorts[term]

    def is_formula(self, term: i64) -> bool:
        return self._sorts[term] == BOOL

    def arity(self, term: i64) -> i64:
        return self._starts[term + 1] - self._starts[term]

    def argument(self, term: i64, index: i64) -> i64:
        return self._arguments[self._starts[term] + index]

    def arguments(self, term: i64) -> list[int]:
        return [self._arguments[at] for at in range(self._starts[term], self._starts[term + 1])]

    def size(self, term: i64) -> i64:
        """The number of nodes in the term written out as a tree, capped at 2^40."""
        return self._sizes[term]

    def depth(self, term: i64) -> i64:
        """How deeply the term nests: 0 for a constant."""
        return self._depths[term]

    def subterms(self, roots: list[int]) -> list[int]:
        """Every term and formula in `roots`, once each, left to right and arguments first."""
        seen: set[int] = set()
        order: list[int] = []
        stack = roots[::-1]
        while stack:
            term: i64 = stack.pop()
            if term < 0:
                order.append(~term)
            elif term not in seen:
                seen.add(term)
                stack.append(~term)
                for at in range(self._starts[term + 1] - 1, self._starts[term] - 1, -1):
                    stack.append(self._arguments[at])
        return order

    # Building

    def declare(self, name: str, domain: tuple[int, ...], sort: int, role: int = PLAIN) -> i64:
        """Make a symbol and return its number. The caller keeps track of names.

        But a numeral or a sign is known by its name, and is made only once.
        """
        if role in (NUMERAL, OPERATOR, ARITHMETIC):
            known = self._signs.setdefault((name, domain, sort), len(self.symbols))
            if known < len(self.symbols):
                return known
        self.symbols.append(Symbol(name, domain, sort, role))
        return len(self.symbols) - 1

    def declare_arrays(self, array: int, index: int, element: int) -> i64:
        """Make `array` a sort of arrays. Returns its `select`, which its `store` follows.

        After `array_symbols` comes a constant: some element, for where nothing else is known.
        """
        select = len(self.symbols)
        for symbol in [*array_symbols(array, index, element), Symbol("any", (), element, ARRAY)]:
            symbol.family = select
            self.symbols.append(symbol)
        self.array_sorts[array] = select
        return select

    def apply(self, symbol: i64, arguments: list[int]) -> i64:
        return self.build(symbol, vec[i64](arguments), 0, len(arguments))

    def make(self, kind: i64, arguments: list[int]) -> i64:
        """A term of any kind but APPLY and TRUTH."""
        return self.build(-kind, vec[i64](arguments), 0, len(arguments))

    def negate(self, formula: i64) -> i64:
        return self.build(-NOT, vec[i64]([formula]), 0, 1)

    def equal(self, left: i64, right: i64) -> i64:
        """`left = right` for terms, and `left <-> right` for formulas."""
        kind = IFF if self.is_formula(left) else EQUAL
        return self.build(-kind, vec[i64]([left, right]), 0, 2)

    def rebuild(self, term: i64, arguments: list[int]) -> i64:
        """The term with the same head and other arguments."""
        if len(arguments) == 0:
            return term
        return self.build(self._heads[term], vec[i64](arguments), 0, len(arguments))

    def build(self, head: i64, items: vec[i64], start: i64, end: i64) -> i64:
        """The term with this head over `items[start:end]`, for readers that keep a stack."""
        code = mix(0, head)
        for at in range(start, end):
            code = mix(code, items[at])
        mask: i64 = len(self._table) - 1
        slot = code & mask
        while self._table[slot] != 0:
            known = i64(self._table[slot])
            if self._hashes[known] == code and self._is(known, head, items, start, end):
                return known
            slot = (slot + 1) & mask
        term = self._add(head, items, start, end)
        self._hashes = append(self._hashes, code)
        self._table[slot] = i32(term)
        if 2 * term > mask:
            self._grow_table()
        return term

    def unshared(self, symbol: i64, argument: i64) -> i64:
        """A new application that `build` will never give, even if asked for one just like it."""
        self._hashes = append(self._hashes, _UNSHARED)
        return self._add(symbol, vec[i64]([argument]), 0, 1)

    def _is(self, term: i64, head: i64, items: vec[i64], start: i64, end: i64) -> bool:
        if self._heads[term] != head or self.arity(term) != end - start:
            return False
        shift = self._starts[term] - start
        at = start
        while at < end and self._arguments[at + shift] == items[at]:
            at += 1
        return at == end

    def _add(self, head: i64, items: vec[i64], start: i64, end: i64) -> i64:
        size: i64 = 1
        depth: i64 = 0
        for at in range(start, end):
            argument = items[at]
            self._arguments = append(self._arguments, argument)
            size = min(size + self._sizes[argument], _LARGEST_SIZE)
            depth = max(depth, self._depths[argument] + 1)
        sort: i64 = BOOL
        if head >= 0:
            sort = self.symbols[head].sort
        elif head == -ITE:
            sort = self._sorts[items[start + 1]]
        self._heads = append(self._heads, head)
        self._sorts = append(self._sorts, sort)
        self._sizes = append(self._sizes, size)
        self._depths = append(self._depths, depth)
        self._starts = append(self._starts, len(self._arguments))
        return len(self._heads) - 1

    def _grow_table(self) -> None:
        size: i64 = 4 * len(self._table)
        table = vec[i32]([0] * size)
        for term in range(FALSE + 1, self.count()):
            if self._hashes[term] != _UNSHARED:
                slot = self._hashes[term] & (size - 1)
                while table[slot] != 0:
                    slot = (slot + 1) & (size - 1)
                table[slot] = i32(term)
        self._table = table
