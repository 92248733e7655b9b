# Compiled by mypyc.
"""Recognising the quantified formulas that say that a function is commutative or associative."""

from typing import Final, NamedTuple

from cclsp.logic.quantifiers import binder_of, instantiate
from cclsp.logic.symbols import OPERATOR, PLAIN
from cclsp.logic.terms import AND, EQUAL, IFF, Store

COMMUTATIVE: Final = "commutativity"
ASSOCIATIVE: Final = "associativity"

# No law needs more than three nested quantifiers, and this is asked of each one in a long chain.
_DEEPEST: Final = 8


class Law(NamedTuple):
    kind: str
    symbol: int


def laws_in(store: Store, formula: int) -> tuple[list[Law], bool]:
    """The laws among a formula's conjuncts, under any `forall`s, and whether it says no more."""
    found: list[Law] = []
    outer = binder_of(store, formula)
    if outer is not None and not any(
        _may_be_law(store, each) for each in store.subterms([outer.body])
    ):
        return found, False
    is_all = True
    variables: set[int] = set()
    seen: set[int] = set()
    waiting = [(formula, 0)]
    while waiting:
        part, depth = waiting.pop()
        if part in seen:
            continue
        seen.add(part)
        binder = binder_of(store, part)
        if binder is not None and binder.is_universal and depth < _DEEPEST:
            variables.update(binder.variables)
            waiting.append((instantiate(store, part, binder.variables), depth + 1))
        elif store.kind(part) == AND:
            waiting += [(each, depth) for each in store.arguments(part)]
        elif (law := _law(store, part, variables)) is not None:
            found.append(law)
        else:
            is_all = False
    return found, is_all


def _may_be_law(store: Store, term: int) -> bool:
    """A test that builds no terms, and that most formulas fail."""
    if store.kind(term) not in (EQUAL, IFF):
        return binder_of(store, term) is not None
    left, right = store.arguments(term)
    return store.head(left) == store.head(right) and store.arity(left) == 2


def _law(store: Store, equation: int, variables: set[int]) -> Law | None:
    if store.kind(equation) not in (EQUAL, IFF):
        return None
    left, right = store.arguments(equation)
    symbol = store.head(left)
    if symbol < 0 or store.head(right) != symbol or store.arity(left) != 2:
        return None
    if store.role(left) not in (PLAIN, OPERATOR):
        return None
    operands = store.arguments(left)
    if store.is_formula(operands[0]) or store.sort(operands[0]) in store.array_sorts:
        return None  # Their models add values, for which such a sort may have no room.
    if _are_variables(operands, variables) and store.arguments(right) == operands[::-1]:
        return Law(COMMUTATIVE, symbol)
    if store.head(operands[0]) != symbol:
        left, right = right, left
    inner, other = store.argument(left, 0), store.argument(right, 1)
    if store.head(inner) != symbol or store.head(other) != symbol:
        return None
    operands = [*store.arguments(inner), store.argument(left, 1)]
    regrouped = [store.argument(right, 0), *store.arguments(other)]
    if _are_variables(operands, variables) and operands == regrouped:
        return Law(ASSOCIATIVE, symbol)
    return None


def _are_variables(terms: list[int], variables: set[int]) -> bool:
    return len(set(terms)) == len(terms) and variables.issuperset(terms)
