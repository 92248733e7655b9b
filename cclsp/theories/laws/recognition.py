# Compiled by mypyc.
"""Recognising the quantified formulas that say that a function is commutative or associative."""

from typing import Final, NamedTuple

from cclsp.logic.quantifiers import binder_of, instantiate
from cclsp.logic.symbols import OPERATOR, PLAIN
from cclsp.logic.terms import AND, EQUAL, IFF, TermManager

COMMUTATIVE: Final = "commutativity"
ASSOCIATIVE: Final = "associativity"
ADJECTIVES: Final = {COMMUTATIVE: "commutative", ASSOCIATIVE: "associative"}

# No law needs more than three nested quantifiers, and this is asked of each one in a long chain.
_DEEPEST: Final = 8


class Law(NamedTuple):
    kind: str
    symbol: int


def laws_in(manager: TermManager, formula: int) -> tuple[list[Law], bool]:
    """The laws among a formula's conjuncts, under any `forall`s, and whether it says no more."""
    found: list[Law] = []
    outer = binder_of(manager, formula)
    if outer is not None and not any(
        _may_be_law(manager, each) for each in manager.subterms([outer.body])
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
        binder = binder_of(manager, part)
        if binder is not None and binder.is_universal and depth < _DEEPEST:
            variables.update(binder.variables)
            waiting.append((instantiate(manager, part, binder.variables), depth + 1))
        elif manager.kind(part) == AND:
            waiting += [(each, depth) for each in manager.arguments(part)]
        elif (law := _law(manager, part, variables)) is not None:
            found.append(law)
        else:
            is_all = False
    return found, is_all


def _may_be_law(manager: TermManager, term: int) -> bool:
    """A test that builds no terms, and that most formulas fail."""
    if manager.kind(term) not in (EQUAL, IFF):
        return binder_of(manager, term) is not None
    left, right = manager.arguments(term)
    return manager.head(left) == manager.head(right) and manager.arity(left) == 2


def _law(manager: TermManager, equation: int, variables: set[int]) -> Law | None:
    if manager.kind(equation) not in (EQUAL, IFF):
        return None
    left, right = manager.arguments(equation)
    symbol = manager.head(left)
    if symbol < 0 or manager.head(right) != symbol or manager.arity(left) != 2:
        return None
    if manager.role(left) not in (PLAIN, OPERATOR):
        return None
    operands = manager.arguments(left)
    if manager.is_formula(operands[0]) or manager.sort(operands[0]) in manager.array_sorts:
        return None  # Their models add values, for which such a sort may have no room.
    if _are_variables(operands, variables) and manager.arguments(right) == operands[::-1]:
        return Law(COMMUTATIVE, symbol)
    if manager.head(operands[0]) != symbol:
        left, right = right, left
    inner, other = manager.argument(left, 0), manager.argument(right, 1)
    if manager.head(inner) != symbol or manager.head(other) != symbol:
        return None
    operands = [*manager.arguments(inner), manager.argument(left, 1)]
    regrouped = [manager.argument(right, 0), *manager.arguments(other)]
    if _are_variables(operands, variables) and operands == regrouped:
        return Law(ASSOCIATIVE, symbol)
    return None


def _are_variables(terms: list[int], variables: set[int]) -> bool:
    return len(set(terms)) == len(terms) and variables.issuperset(terms)
