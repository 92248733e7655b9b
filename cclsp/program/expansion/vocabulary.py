# Compiled by mypyc.
"""The symbols of a document, each declared when it is first needed."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from cclsp.logic.symbols import (
    BOOL,
    BOUND,
    CONS,
    NIL,
    NUMERAL,
    OPERATOR,
    PLAIN,
    SELECT,
    STORE,
    VALUE,
)
from cclsp.logic.terms import TermManager
from cclsp.syntax.spellings import AT_MOST, BUILT_INS, LESS, OPEN_ANGLE, TERMINALS
from cclsp.syntax.tokens import Tokens

_UNDECLARED: Final = -1
_BUILT_INS: Final[i64] = len(BUILT_INS)

# What the notation `[a, b]` is made of.
PAIR: Final = CONS
EMPTY_LIST: Final = NIL


@final
class Vocabulary:
    """A document's symbols. Sibling blocks that use a name alike share its symbol, and no more."""

    def __init__(self, tokens: Tokens, manager: TermManager) -> None:
        self._tokens = tokens
        self._manager = manager
        # Nearly every word is used in one way, and these find that one quickly.
        self._first_symbols = vec[i64]([_UNDECLARED] * len(tokens.words))
        self._first_ways = vec[i64]([_UNDECLARED] * len(tokens.words))
        self._other_symbols: dict[tuple[int, int], int] = {}
        self._bound: dict[tuple[int, int], int] = {}
        self.opaque: dict[tuple[int, int], int] = {}  # by a procedure's name token and result sort
        self._operators = vec[i64]([_UNDECLARED] * len(TERMINALS))
        # How often each built-in is written with each bracket, or by name: "".
        self._spellings: list[dict[str, int]] = [{} for _ in BUILT_INS]

    def for_copy(self, manager: TermManager) -> "Vocabulary":
        """The same symbols in a copy of the term manager, where new ones leave these alone."""
        other = Vocabulary(self._tokens, manager)
        other._first_symbols = self._first_symbols[:]
        other._first_ways = self._first_ways[:]
        other._other_symbols = self._other_symbols.copy()
        other._bound = self._bound.copy()
        other.opaque = self.opaque
        other._operators = self._operators[:]
        return other

    def name(self, token: i64, arity: i64, sort: i64) -> i64:
        word = self._tokens.word(token)
        if word < _BUILT_INS:
            return self._spelled(word, "")
        return self._symbol(word, arity, sort, PLAIN)

    def read(self) -> i64:
        """The symbol of `a[i]`."""
        return self._spelled(SELECT, "[")

    def write(self, bracket: i64) -> i64:
        """The symbol of `a[i := v]`, written with this kind of bracket."""
        return self._spelled(STORE, "⟨" if bracket == OPEN_ANGLE else "[")

    def _spelled(self, symbol: i64, bracket: str) -> i64:
        counts = self._spellings[symbol]
        counts[bracket] = counts.get(bracket, 0) + 1
        return symbol

    def settle_notation(self) -> None:
        """Have arrays printed as the file most often writes them. One form may follow the other."""
        reads, writes = self._spellings[SELECT], self._spellings[STORE]
        read = _commonest(reads, "[" if _commonest(writes, "") else "")
        self._manager.symbols[SELECT].bracket = read
        self._manager.symbols[STORE].bracket = _commonest(writes, read)

    def numeral(self, token: i64) -> i64:
        return self._symbol(self._tokens.word(token), 0, VALUE, NUMERAL)

    def negative(self, token: i64) -> i64:
        """The numeral that this one makes with a `-` before it."""
        digits = self._tokens.name(token)
        return self._manager.declare(digits if digits == "0" else f"-{digits}", (), VALUE, NUMERAL)

    def minus(self) -> i64:
        """The symbol of `-x`."""
        return self._manager.declare("-", (VALUE,), VALUE, OPERATOR)

    def bound(self, binder: i64, sort: i64) -> i64:
        """The fresh constant for a quantified name."""
        key = (int(binder), int(sort))
        if key not in self._bound:
            self._bound[key] = self._manager.declare(self._tokens.name(binder), (), sort, BOUND)
        return self._bound[key]

    def variable(self, binder: i64) -> i64:
        """The constant of a quantified name, once its uses have been built."""
        return self.bound(binder, BOOL if (int(binder), BOOL) in self._bound else VALUE)

    def operator(self, kind: i64) -> i64:
        if self._operators[kind] == _UNDECLARED:
            sort = BOOL if kind in (LESS, AT_MOST) else VALUE
            sign = TERMINALS[kind][1][0]
            self._operators[kind] = self._manager.declare(sign, (VALUE, VALUE), sort, OPERATOR)
        return self._operators[kind]

    def _symbol(self, word: i64, arity: i64, sort: i64, role: i64) -> i64:
        way = 2 * arity + sort
        if self._first_ways[word] == _UNDECLARED:
            self._first_ways[word] = way
            self._first_symbols[word] = self._declare(word, arity, sort, role)
        if self._first_ways[word] == way:
            return self._first_symbols[word]
        key = (int(word), int(way))
        if key not in self._other_symbols:
            self._other_symbols[key] = self._declare(word, arity, sort, role)
        return self._other_symbols[key]

    def _declare(self, word: i64, arity: i64, sort: i64, role: i64) -> i64:
        domain: tuple[int, ...] = tuple([VALUE] * arity) if arity > 0 else ()
        return self._manager.declare(self._tokens.words[word], domain, sort, role)


def _commonest(counts: dict[str, int], otherwise: str) -> str:
    return max(counts, key=counts.__getitem__) if counts else otherwise
