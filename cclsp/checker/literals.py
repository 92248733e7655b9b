"""Literals over formulas, in the one form in which the checker compares them."""

from cclsp.checker.rejection import require
from cclsp.logic.terms import EQUAL, NOT, Store


class Literals:
    """`2 * f` affirms the formula f, and `2 * f + 1` denies it; `literal ^ 1` is the opposite.

    In the normal form, f is not a negation, and `a = b` and `b = a` are the same formula.
    """

    def __init__(self, store: Store) -> None:
        self.store = store.copy()
        self._normal: dict[int, int] = {}

    def of(self, formula: int) -> int:
        """The normal literal that affirms the formula."""
        if formula not in self._normal:
            store = self.store
            require(0 <= formula < store.count(), "a literal names no term")
            require(store.is_formula(formula), "a literal names a term that is not a formula")
            atom, sign = formula, 0
            while store.kind(atom) == NOT:
                atom, sign = store.argument(atom, 0), sign ^ 1
            if store.kind(atom) == EQUAL:
                atom = store.make(EQUAL, sorted(store.arguments(atom)))
            self._normal[formula] = 2 * atom + sign
        return self._normal[formula]

    def equal(self, left: int, right: int) -> int:
        return self.of(self.store.equal(left, right))

    def clause(self, literals: list[int]) -> frozenset[int]:
        return frozenset(self.of(literal >> 1) ^ (literal & 1) for literal in literals)
