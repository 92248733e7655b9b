# Compiled by mypyc.
"""Ackermann's reduction: from uninterpreted functions to equalities between constants.

Each application becomes a fresh constant. What is lost, that a function gives equal results for
equal arguments, is put back as one constraint for each pair of applications of a symbol.
"""

from typing import Final, NamedTuple

from cclsp.logic.terms import TermManager
from cclsp.theories.registry import as_formula

MOST_CONSTRAINTS: Final = 200_000


class TooManyConstraints(Exception):
    """The reduction is quadratic, and this one would pass MOST_CONSTRAINTS."""


def consistency_clause(manager: TermManager, one: int, other: int) -> list[int]:
    """`arguments equal -> results equal`, for two applications of one symbol."""
    clause: list[int] = []
    for index in range(manager.arity(one)):
        left = manager.argument(one, index)
        right = manager.argument(other, index)
        if left != right:
            clause.append(2 * manager.equal(left, right) + 1)
    clause.append(2 * manager.equal(one, other))
    return clause


class Applications:
    """The applications met so far, by symbol. The solver and `reduce` both pair them up here."""

    def __init__(self) -> None:
        self._by_symbol: dict[int, list[int]] = {}
        self._pairs = 0

    def add(self, manager: TermManager, application: int) -> list[int]:
        """Note an application, and return the earlier ones of its symbol."""
        same = self._by_symbol.setdefault(manager.head(application), [])
        self._pairs += len(same)
        if self._pairs > MOST_CONSTRAINTS:
            raise TooManyConstraints(
                f"Ackermann's reduction would need more than {MOST_CONSTRAINTS:,} constraints, "
                "one for each two applications of a function."
            )
        same.append(application)
        return same[:-1]

    def remove(self, manager: TermManager, application: int) -> None:
        """Undo the latest `add`, if that was of this term."""
        same = self._by_symbol.get(manager.head(application))
        if same and same[-1] == application:
            same.pop()
            self._pairs -= len(same)


class Reduction(NamedTuple):
    """What `reduce` adds for some formulas. They all still hold the original applications."""

    applications: list[int]  # to be named by fresh constants, arguments first
    constraints: list[int]


def reduce(manager: TermManager, terms: list[int], earlier: Applications) -> Reduction:
    """Pair up the applications among `terms`, which are new to `earlier`, and add them to it."""
    named = [term for term in terms if manager.head(term) >= 0 and manager.arity(term) > 0]
    pairs = [(other, term) for term in named for other in earlier.add(manager, term)]
    constraints = [
        as_formula(manager, consistency_clause(manager, one, other)) for one, other in pairs
    ]
    return Reduction(named, constraints)
