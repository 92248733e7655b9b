# Compiled by mypyc.
"""The reader's stack of finished terms, and applying a name to those on top: the sort checks."""

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from cclsp.logic.symbols import BOOL
from cclsp.logic.terms import AND, DISTINCT, EQUAL, FALSE, IFF, IMPLIES, ITE, NOT, OR
from cclsp.smtlib.errors import MOST_EXPANDED_TERMS, MOST_TERMS, OutOfReach, ScriptError, counted
from cclsp.smtlib.names import (
    ABSENT,
    CORE_AND,
    CORE_DISTINCT,
    CORE_EQUAL,
    CORE_IMPLIES,
    CORE_ITE,
    CORE_NOT,
    CORE_OR,
)
from cclsp.smtlib.signature import Signature


@final
class Operands:
    """`items[:top]` are the terms, and `offsets[:top]` say where each was written."""

    def __init__(self, signature: Signature) -> None:
        self.items = vec[i64]()
        self.offsets = vec[i64]()
        self.top: i64 = 0
        # How many terms the definitions in the current command have expanded to.
        self.expanded: i64 = 0
        self._signature = signature
        self._store = signature.store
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
            return self._expand(name, base, offset)
        self._check_domain(name, self._store.symbols[symbol].domain, base, offset)
        return self._store.build(symbol, self.items, base, self.top)

    def _expand(self, name: i64, base: i64, offset: i64) -> i64:
        template = self._signature.templates[name]
        self._check_domain(name, template.domain, base, offset)
        arguments = tuple([int(self.items[at]) for at in range(base, self.top)])
        known = template.instances.get(arguments)
        if known is not None:
            return known
        self.expanded += template.size
        if self.expanded > MOST_EXPANDED_TERMS:
            limit = f"{MOST_EXPANDED_TERMS:,} terms, the limit for one command"
        elif self._store.count() > MOST_TERMS:
            limit = f"{MOST_TERMS:,} terms, the limit for a script"
        else:
            return template.instantiate(arguments)
        raise OutOfReach(f"expanding {self._signature.shown(name)} goes past {limit}", offset)

    def _core(self, name: i64, base: i64, offset: i64) -> i64:
        store = self._store
        top = self.top
        count = top - base
        if name == CORE_NOT:
            self._check_count(name, 1, count, offset)
            self._check_sort(name, base, BOOL)
            return store.build(-NOT, self.items, base, top)
        if name == CORE_ITE:
            self._check_count(name, 3, count, offset)
            self._check_sort(name, base, BOOL)
            self._check_sort(name, base + 2, store.sort(self.items[base + 1]))
            return store.build(-ITE, self.items, base, top)
        # The standard wants two arguments for `and` and `or` too, but published files have one.
        joins = name in (CORE_AND, CORE_OR)
        if count < (1 if joins else 2):
            shown = self._signature.shown(name)
            raise ScriptError(f"{shown} takes at least 2 arguments, but has {count}", offset)
        compares = name in (CORE_EQUAL, CORE_DISTINCT)
        sort: i64 = BOOL
        if compares:
            sort = store.sort(self.items[base])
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
            result = store.negate(self._binary(IFF, result, self.items[at]))
        return result

    def _comparison(self, name: i64, base: i64, same: i64) -> i64:
        top = self.top
        if name == CORE_EQUAL:
            for at in range(base, top - 1):
                self.items[at] = self._store.build(-same, self.items, at, at + 2)
            return self._joined(AND, base, top - 1)
        if top - base == 2:
            return self._store.negate(self._store.build(-same, self.items, base, top))
        if same == IFF:
            return FALSE  # There are only two truth values.
        return self._store.build(-DISTINCT, self.items, base, top)

    def _joined(self, kind: i64, start: i64, end: i64) -> i64:
        if end - start == 1:
            return self.items[start]
        return self._store.build(-kind, self.items, start, end)

    def _binary(self, kind: i64, left: i64, right: i64) -> i64:
        self._pair[0] = left
        self._pair[1] = right
        return self._store.build(-kind, self._pair, 0, 2)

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

    def _check_sort(self, name: i64, at: i64, wanted: i64) -> None:
        if self._store.sort(self.items[at]) != wanted:
            raise self._wrong_sort(name, at, wanted)

    def _wrong_sort(self, name: i64, at: i64, wanted: i64) -> ScriptError:
        signature = self._signature
        found = signature.shown_sort(self._store.sort(self.items[at]))
        needs = f"{signature.shown(name)} needs sort {signature.shown_sort(wanted)} here"
        return ScriptError(f"{needs}, but this argument has sort {found}", self.offsets[at])
