# Compiled by mypyc.
"""The symbols of arrays, and single instances of their three axioms."""

from typing import Final

from mypy_extensions import i64

from cclsp.logic.evidence import ARRAY_AXIOM, READ_OVER_WRITES
from cclsp.logic.symbols import ARRAY, DIFF, NUMERAL, SELECT, STORE
from cclsp.logic.terms import Store
from cclsp.theories.lemmas import Axiom, Lemma
from cclsp.theories.theory import Meaning

SAME_INDEX: Final = Axiom("array", "a[i := v][i] = v", "read over write at the same index")
OTHER_INDEX: Final = Axiom(
    "array", "i != j -> a[i := v][j] = a[j]", "read over write at another index"
)
EXTENSIONALITY: Final = Axiom(
    "array",
    "(forall i. a[i] = b[i]) -> a = b",
    "extensionality",
    "they differ at some index",
)

MEANINGS: Final = {
    SELECT: Meaning(
        "reads an array at an index, and is also written `a[i]`",
        (SAME_INDEX, OTHER_INDEX, EXTENSIONALITY),
    ),
    STORE: Meaning(
        "is an array with one element replaced, and is also written `a[i := v]`",
        (SAME_INDEX, OTHER_INDEX, EXTENSIONALITY),
    ),
}


def _operation(store: Store, term: i64) -> i64:
    """SELECT, STORE or DIFF, whatever the sort of the arrays. Negative for other theories."""
    if store.role(term) != ARRAY:
        return -1
    return SELECT + store.head(term) - store.symbol(term).family


def is_read(store: Store, term: i64) -> bool:
    return _operation(store, term) == SELECT


def is_write(store: Store, term: i64) -> bool:
    return _operation(store, term) == STORE


def is_witness(store: Store, term: i64) -> bool:
    """Whether it is the index at which its two arguments differ."""
    return _operation(store, term) == DIFF


def _symbol(store: Store, sort: i64, operation: i64) -> i64:
    return store.array_sorts.get(sort, SELECT) + operation - SELECT


def read(store: Store, array: i64, index: i64) -> i64:
    return store.apply(_symbol(store, store.sort(array), SELECT), [array, index])


def written(store: Store, array: i64, index: i64, element: i64) -> i64:
    return store.apply(_symbol(store, store.sort(array), STORE), [array, index, element])


def any_element(store: Store, sort: i64) -> i64:
    """The constant that `Store.declare_arrays` made."""
    return store.apply(_symbol(store, sort, DIFF) + 1, [])


def are_different_numerals(store: Store, one: i64, other: i64) -> bool:
    return one != other and store.role(one) == NUMERAL and store.role(other) == NUMERAL


def same_index(store: Store, write: i64) -> Lemma:
    holds = store.equal(read(store, write, store.argument(write, 1)), store.argument(write, 2))
    return Lemma(ARRAY_AXIOM, [2 * holds], write, SAME_INDEX)


def other_index(store: Store, write: i64, index: i64) -> Lemma:
    kept = store.equal(read(store, write, index), read(store, store.argument(write, 0), index))
    clause: list[int] = [2 * store.equal(store.argument(write, 1), index), 2 * kept]
    return Lemma(READ_OVER_WRITES, clause, kept, OTHER_INDEX)


def extensionality(store: Store, one: i64, other: i64) -> Lemma:
    witness = store.apply(_symbol(store, store.sort(one), DIFF), [one, other])
    agree = store.equal(read(store, one, witness), read(store, other, witness))
    clause: list[int] = [2 * agree + 1, 2 * store.equal(one, other)]
    return Lemma(ARRAY_AXIOM, clause, witness, EXTENSIONALITY)
