"""How literals come apart at their outermost connective, which depends on their sign.

A literal's formula never starts with `not` here, but need not be atomic.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import combinations
from typing import Final

from cclsp.logic.literals import Literal, affirm, atom_of, deny, is_denial, opposite, signed
from cclsp.logic.terms import (
    AND,
    DISTINCT,
    EQUAL,
    FALSE,
    IFF,
    IMPLIES,
    NOT,
    OR,
    TRUE,
    TRUTH,
    TermManager,
)

ABSURD: Final = affirm(FALSE)

# A `distinct` with more arguments than this is kept whole: its pairs would be too many to read.
WIDEST_SPELLED_OUT: Final = 12


def literal_of(manager: TermManager, formula: int, is_true: bool = True) -> Literal:
    """The literal that gives a formula a truth value. Each leading `not` goes into its sign."""
    while manager.kind(formula) == NOT:
        formula, is_true = manager.argument(formula, 0), not is_true
    return signed(formula, is_true)


def formula_of(manager: TermManager, literal: Literal) -> int:
    return manager.negate(atom_of(literal)) if is_denial(literal) else atom_of(literal)


def as_conjunction(manager: TermManager, literal: Literal) -> list[Literal] | None:
    """The literals whose conjunction this is, or None if it is not a conjunction."""
    formula, denied = atom_of(literal), is_denial(literal)
    kind = manager.kind(formula)
    if kind == TRUTH:
        return [] if (formula == TRUE) != denied else None
    if kind == (OR if denied else AND):
        return [literal_of(manager, part, not denied) for part in manager.arguments(formula)]
    if kind == IMPLIES and denied:
        condition, consequence = manager.arguments(formula)
        return [literal_of(manager, condition), literal_of(manager, consequence, False)]
    if kind == DISTINCT and not denied and manager.arity(formula) <= WIDEST_SPELLED_OUT:
        pairs = combinations(manager.arguments(formula), 2)
        return [deny(manager.equal(left, right)) for left, right in pairs]
    return None


def as_disjunction(manager: TermManager, literal: Literal) -> list[Literal] | None:
    """The literals whose disjunction this is, or None if it is not a disjunction."""
    opposites = as_conjunction(manager, opposite(literal))
    return None if opposites is None else [opposite(part) for part in opposites]


def agreeing_sides(manager: TermManager, literal: Literal) -> tuple[Literal, Literal] | None:
    """Two literals that an equivalence, or its denial, says are both true or both false."""
    if manager.kind(atom_of(literal)) != IFF:
        return None
    left, right = manager.arguments(atom_of(literal))
    return literal_of(manager, left), literal_of(manager, right, not is_denial(literal))


def deciding_parts(
    manager: TermManager, literal: Literal, holds: Callable[[Literal], bool]
) -> list[Literal] | None:
    """Parts of a true literal that are true and make it so, or None if it has no parts."""
    if (parts := as_conjunction(manager, literal)) is not None:
        return parts
    if (options := as_disjunction(manager, literal)) is not None:
        return [next(filter(holds, options))]
    if (sides := agreeing_sides(manager, literal)) is not None:
        left, right = sides
        return [left, right] if holds(left) and holds(right) else [opposite(left), opposite(right)]
    return None


def forced_literals(manager: TermManager, literals: Iterable[Literal]) -> list[Literal]:
    """What the literals say outright: `logic.formulas.conjuncts`, but through negations too."""
    return list(leaves(literals, lambda literal: as_conjunction(manager, literal)))


def is_equality(manager: TermManager, literal: Literal) -> bool:
    """Whether a literal affirms that two terms are equal."""
    return manager.kind(atom_of(literal)) == EQUAL and not is_denial(literal)


def sides_of(manager: TermManager, literal: Literal) -> list[int]:
    """The arguments of a literal's formula."""
    return manager.arguments(atom_of(literal))


def leaves(
    literals: Iterable[Literal], parts_of: Callable[[Literal], list[Literal] | None]
) -> Iterator[Literal]:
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
