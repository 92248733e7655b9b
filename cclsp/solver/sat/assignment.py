# Compiled by mypyc.
"""The partial truth assignment, which the clauses and the closure both read and extend.

Variable v has the literals 2v, for "v is true", and 2v + 1. So `literal ^ 1` negates a literal and
`literal >> 1` is its variable.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from cclsp.solver.containers import grown

UNSET: Final = 0
HOLDS: Final = 1
FAILS: Final = -1

# Why a literal holds: the clause that forced it, or one of these.
DECIDED: Final = -1
BY_CLOSURE: Final = -2  # the closure implied it, and can say why when asked
BY_THEORY: Final = -3  # the same, for a theory


@final
class Assignment:
    def __init__(self) -> None:
        self.variable_count: i64 = 0
        self.values = vec[i64]()  # by literal
        self.levels = vec[i64]()  # by variable
        self.reasons = vec[i64]()  # by variable
        self.places = vec[i64]()  # by variable: where on the trail it is
        self.trail = vec[i64]()  # the first `size` items are the true literals, oldest first
        self.size: i64 = 0
        self.level: i64 = 0  # how many decisions are in force

    def add_variable(self) -> i64:
        variable = self.variable_count
        if variable == len(self.levels):
            self.levels = grown(self.levels, variable + 1)
            self.reasons = grown(self.reasons, variable + 1)
            self.places = grown(self.places, variable + 1)
            self.trail = grown(self.trail, variable + 1)
            self.values = grown(self.values, 2 * len(self.levels))
        self.variable_count += 1
        return variable

    def true_literal(self, variable: i64) -> i64:
        """That of an assigned variable."""
        return 2 * variable if self.values[2 * variable] == HOLDS else 2 * variable + 1

    def assign(self, literal: i64, reason: i64) -> None:
        self.values[literal] = HOLDS
        self.values[literal ^ 1] = FAILS
        self.levels[literal >> 1] = self.level
        self.reasons[literal >> 1] = reason
        self.places[literal >> 1] = self.size
        self.trail[self.size] = literal
        self.size += 1

    def retract(self) -> i64:
        """Take back the newest literal, and return it."""
        self.size -= 1
        literal = self.trail[self.size]
        self.values[literal] = UNSET
        self.values[literal ^ 1] = UNSET
        return literal
