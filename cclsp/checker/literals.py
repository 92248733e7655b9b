# Compiled by mypyc.
"""Literals over formulas, in the one form in which the checker compares them."""

from typing import final

from mypy_extensions import i64

from cclsp.checker.column import Column
from cclsp.checker.rejection import require
from cclsp.logic.terms import EQUAL, NOT, TermManager


@final
class Literals:
    """`2 * f` affirms the formula f, and `2 * f + 1` denies it; `literal ^ 1` is the opposite.

    In the normal form, f is not a negation, and `a = b` and `b = a` are the same formula.
    A clause is checked by supposing that its literals are false: `false` lists those, for now.
    """

    def __init__(self, manager: TermManager) -> None:
        self.manager = manager
        self.false = Column()
        self._is_false = Column()
        self._normal = Column()  # by formula: 1 + its literal

    def of(self, formula: i64) -> i64:
        """The normal literal that affirms the formula."""
        if formula < 0 or self._normal.get(formula) == 0:
            manager = self.manager
            require(0 <= formula < manager.count(), "a literal names no term")
            require(manager.is_formula(formula), "a literal names a term that is not a formula")
            atom = formula
            sign: i64 = 0
            while manager.kind(atom) == NOT:
                atom, sign = manager.argument(atom, 0), sign ^ 1
            if manager.kind(atom) == EQUAL and manager.argument(atom, 0) > manager.argument(
                atom, 1
            ):
                atom = manager.equal(manager.argument(atom, 1), manager.argument(atom, 0))
            self._normal.set(formula, 1 + 2 * atom + sign)
        return self._normal.get(formula) - 1

    def normal(self, literal: i64) -> i64:
        return self.of(literal >> 1) ^ (literal & 1)

    def equal(self, left: i64, right: i64) -> i64:
        return self.of(self.manager.equal(left, right))

    def is_false(self, literal: i64) -> bool:
        return self._is_false.get(literal) != 0

    def suppose_false(self, literal: i64) -> None:
        if not self.is_false(literal):
            self._is_false.set(literal, 1)
            self.false.push(literal)

    def keep(self, count: i64) -> None:
        """Take back all suppositions but the first few."""
        while self.false.size > count:
            self._is_false.set(self.false.pop(), 0)
