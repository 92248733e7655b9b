# Compiled by mypyc.
"""Literals: formulas that are affirmed or denied.

A literal is one number, as in MiniSat, so that a clause passes to the solver and to the checker as
it is. Other code makes literals, and takes them apart, only through these functions.
"""

from typing import TypeAlias

Literal: TypeAlias = int


def affirm(formula: int) -> Literal:
    """The literal that says the formula is true."""
    return 2 * formula


def deny(formula: int) -> Literal:
    """The literal that says the formula is false."""
    return 2 * formula + 1


def signed(formula: int, is_true: bool) -> Literal:
    """The literal that says the formula has this truth value."""
    return 2 * formula if is_true else 2 * formula + 1


def opposite(literal: Literal) -> Literal:
    return literal ^ 1


def atom_of(literal: Literal) -> int:
    """The formula that a literal affirms or denies. It may have connectives of its own."""
    return literal >> 1


def is_denial(literal: Literal) -> bool:
    return literal & 1 == 1


def with_atom(literal: Literal, formula: int) -> Literal:
    """The literal that says of the formula what this one says of its own."""
    return 2 * formula + (literal & 1)


def both_ways(literal: Literal) -> list[Literal]:
    """A literal and its opposite: the two cases of a split."""
    return [literal, literal ^ 1]
