# Compiled by mypyc.
"""The symbols of arrays, and single instances of their three axioms."""

from typing import Final

from mypy_extensions import i64

from cclsp.logic.evidence import ARRAY_AXIOM, READ_OVER_WRITES
from cclsp.logic.literals import affirm, deny
from cclsp.logic.symbols import ARRAY, DIFF, NUMERAL, SELECT, STORE
from cclsp.logic.terms import TermManager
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


def _operation(manager: TermManager, term: i64) -> i64:
    """A term's operation: SELECT, STORE or DIFF, in any sort. Negative for other theories."""
    if manager.role(term) != ARRAY:
        return -1
    return SELECT + manager.head(term) - manager.symbol(term).family


def is_read(manager: TermManager, term: i64) -> bool:
    return _operation(manager, term) == SELECT


def is_write(manager: TermManager, term: i64) -> bool:
    return _operation(manager, term) == STORE


def is_witness(manager: TermManager, term: i64) -> bool:
    """Whether it is the index at which its two arguments differ."""
    return _operation(manager, term) == DIFF


def _symbol(manager: TermManager, sort: i64, operation: i64) -> i64:
    return manager.array_sorts.get(sort, SELECT) + operation - SELECT


def read(manager: TermManager, array: i64, index: i64) -> i64:
    return manager.apply(_symbol(manager, manager.sort(array), SELECT), [array, index])


def written(manager: TermManager, array: i64, index: i64, element: i64) -> i64:
    return manager.apply(_symbol(manager, manager.sort(array), STORE), [array, index, element])


def any_element(manager: TermManager, sort: i64) -> i64:
    """The constant that `TermManager.declare_arrays` made."""
    return manager.apply(_symbol(manager, sort, DIFF) + 1, [])


def are_different_numerals(manager: TermManager, one: i64, other: i64) -> bool:
    return one != other and manager.role(one) == NUMERAL and manager.role(other) == NUMERAL


def same_index(manager: TermManager, write: i64) -> Lemma:
    holds = manager.equal(
        read(manager, write, manager.argument(write, 1)), manager.argument(write, 2)
    )
    return Lemma(ARRAY_AXIOM, [affirm(holds)], write, SAME_INDEX)


def other_index(manager: TermManager, write: i64, index: i64) -> Lemma:
    kept = manager.equal(
        read(manager, write, index), read(manager, manager.argument(write, 0), index)
    )
    clause = [affirm(manager.equal(manager.argument(write, 1), index)), affirm(kept)]
    return Lemma(READ_OVER_WRITES, clause, kept, OTHER_INDEX)


def extensionality(manager: TermManager, one: i64, other: i64) -> Lemma:
    witness = manager.apply(_symbol(manager, manager.sort(one), DIFF), [one, other])
    agree = manager.equal(read(manager, one, witness), read(manager, other, witness))
    clause = [deny(agree), affirm(manager.equal(one, other))]
    return Lemma(ARRAY_AXIOM, clause, witness, EXTENSIONALITY)
