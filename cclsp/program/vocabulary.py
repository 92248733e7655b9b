# Compiled by mypyc.
"""The symbols of a document, each declared when it is first needed."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from cclsp.logic.symbols import BOOL, BOUND, NUMERAL, OPERATOR, PLAIN, VALUE
from cclsp.logic.terms import Store
from cclsp.syntax.spellings import AT_MOST, BUILT_INS, LESS, TERMINALS
from cclsp.syntax.tokens import Tokens

_UNDECLARED: Final = -1
_BUILT_INS: Final[i64] = len(BUILT_INS)


@final
class Vocabulary:
    """Sibling blocks that use a name in the same way share its symbol, and nothing else."""

    def __init__(self, tokens: Tokens, store: Store) -> None:
        self._tokens = tokens
        self._store = store
        # Nearly every word is used in one way, and these find that one quickly.
        self._first_symbols = vec[i64]([_UNDECLARED] * len(tokens.words))
        self._first_ways = vec[i64]([_UNDECLARED] * len(tokens.words))
        self._other_symbols: dict[tuple[int, int], int] = {}
        self._bound: dict[tuple[int, int], int] = {}
        self._operators = vec[i64]([_UNDECLARED] * len(TERMINALS))

    def name(self, token: i64, arity: i64, sort: i64) -> i64:
        word = self._tokens.word(token)
        return word if word < _BUILT_INS else self._symbol(word, arity, sort, PLAIN)

    def numeral(self, token: i64) -> i64:
        return self._symbol(self._tokens.word(token), 0, VALUE, NUMERAL)

    def bound(self, binder: i64, sort: i64) -> i64:
        """The fresh constant for a name of a `forall`."""
        key = (int(binder), int(sort))
        if key not in self._bound:
            self._bound[key] = self._store.declare(self._tokens.name(binder), (), sort, BOUND)
        return self._bound[key]

    def operator(self, kind: i64) -> i64:
        if self._operators[kind] == _UNDECLARED:
            sort = BOOL if kind in (LESS, AT_MOST) else VALUE
            sign = TERMINALS[kind][1][0]
            self._operators[kind] = self._store.declare(sign, (VALUE, VALUE), sort, OPERATOR)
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
        return self._store.declare(self._tokens.words[word], domain, sort, role)
