"""Formulas with a sign, and how they come apart.

The literal `2 * f` asserts the formula f and `2 * f + 1` denies it, so `literal ^ 1` is its
opposite. The formula never starts with `not`, but need not be atomic.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import combinations
from typing import Final

from cclsp.logic.terms import AND, DISTINCT, FALSE, IFF, IMPLIES, NOT, OR, TRUE, TRUTH, TermManager

ABSURD: Final = 2 * FALSE

# A `distinct` with more arguments than this is kept whole: its pairs would be too many to read.
WIDEST_SPELLED_OUT: Final = 12


def literal_of(manager: TermManager, formula: int) -> int:
    denied = 0
    while manager.kind(formula) == NOT:
        formula = manager.argument(formula, 0)
        denied ^= 1
    return 2 * formula + denied


def formula_of(manager: TermManager, literal: int) -> int:
    return manager.negate(literal >> 1) if literal & 1 else literal >> 1


def conjuncts(manager: TermManager, literal: int) -> list[int] | None:
    """The literals whose conjunction this is, or None if it is not a conjunction."""
    formula, denied = literal >> 1, literal & 1
    kind = manager.kind(formula)
    if kind == TRUTH:
        return [] if (formula == TRUE) != denied else None
    if kind == (OR if denied else AND):
        return [literal_of(manager, part) ^ denied for part in manager.arguments(formula)]
    if kind == IMPLIES and denied:
        condition, consequence = manager.arguments(formula)
        return [literal_of(manager, condition), literal_of(manager, consequence) ^ 1]
    if kind == DISTINCT and not denied and manager.arity(formula) <= WIDEST_SPELLED_OUT:
        pairs = combinations(manager.arguments(formula), 2)
        return [2 * manager.equal(left, right) + 1 for left, right in pairs]
    return None


def disjuncts(manager: TermManager, literal: int) -> list[int] | None:
    """The literals whose disjunction this is, or None if it is not a disjunction."""
    opposites = conjuncts(manager, literal ^ 1)
    return None if opposites is None else [part ^ 1 for part in opposites]


def agreeing_sides(manager: TermManager, literal: int) -> tuple[int, int] | None:
    """For an equivalence or its denial, two literals that it says are both true or both false."""
    if manager.kind(literal >> 1) != IFF:
        return None
    left, right = manager.arguments(literal >> 1)
    return literal_of(manager, left), literal_of(manager, right) ^ (literal & 1)


def deciding_parts(
    manager: TermManager, literal: int, holds: Callable[[int], bool]
) -> list[int] | None:
    """Parts of a true literal that are true and make it so, or None if it has no parts."""
    if (parts := conjuncts(manager, literal)) is not None:
        return parts
    if (options := disjuncts(manager, literal)) is not None:
        return [next(filter(holds, options))]
    if (sides := agreeing_sides(manager, literal)) is not None:
        left, right = sides
        return [left, right] if holds(left) and holds(right) else [left ^ 1, right ^ 1]
    return None


def leaves(literals: Iterable[int], parts_of: Callable[[int], list[int] | None]) -> Iterator[int]:
    """Take the literals apart until `parts_of` gives None: what is left, once each, in order."""
    seen: set[int] = set()
    stack = list(literals)[::-1]
    while stack:
        literal = stack.pop()
        if literal not in seen:
            seen.add(literal)
            parts = parts_of(literal)
            if parts is None:
                yield literal
            else:
                stack += reversed(parts)
