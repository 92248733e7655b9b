# Compiled by mypyc.
"""Building a document's terms, within the limits."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from cclsp.logic.budget import Budget
from cclsp.logic.terms import TermManager
from cclsp.syntax.limits import DEEPEST, MOST_NEW_TERMS, MOST_RUN, MOST_STEPS, MOST_TERMS, TOO_DEEP

# A chain with `!=` in it takes three levels of the term manager, and none of the user's.
_COMPARISON_LEVELS: Final = 3
_WORK_OF_A_STEP: Final = 30


class PastLimit(Exception):
    pass


@final
class Builder:
    def __init__(self, manager: TermManager, budget: Budget, written: i64) -> None:
        """A builder for a file that has `written` tokens."""
        self.manager = manager
        self._budget = budget
        self._written = written
        self._work: i64 = 0
        self._pause: i64 = 0
        self._most_terms: i64 = 0
        self._steps_left: i64 = 0

    def start_statement(self, most_steps: i64 = MOST_RUN) -> None:
        self._most_terms = self.manager.count() + MOST_NEW_TERMS
        self._steps_left = most_steps

    def term(self, head: i64, items: vec[i64], start: i64, end: i64) -> i64:
        manager = self.manager
        term = manager.build(head, items, start, end)
        if term >= self._most_terms:
            raise PastLimit(f"This makes more than {MOST_NEW_TERMS:,} new terms, the limit.")
        if manager.depth(term) > DEEPEST + (_COMPARISON_LEVELS if manager.is_formula(term) else 0):
            raise PastLimit(f"{TOO_DEEP}\nThat is with its `let`s, powers and lists written out.")
        return term

    def make(self, head: i64, arguments: list[int]) -> i64:
        """A term over a list of arguments. `head` is a symbol, or minus a kind."""
        self.work(1)
        return self.term(head, vec[i64](arguments), 0, len(arguments))

    def work(self, amount: i64) -> None:
        self._work += amount
        if self._work >= self._pause:
            self._budget.checkpoint()
            self._pause = self._work + 20_000

    def expand(self, amount: i64) -> None:
        """Count work of expansion. Many statements, each within its limits, must not hang."""
        self.work(amount)
        written = self._written
        if self._work > MOST_STEPS + 20 * written or self.manager.count() > MOST_TERMS + written:
            raise PastLimit("Taken together, this file's `let`s and powers expand past the limit.")

    def count_steps(self, count: i64) -> None:
        """Count steps of a procedure."""
        self._steps_left -= count
        if self._steps_left < 0:
            raise PastLimit(f"This runs more than {MOST_RUN:,} steps of procedures, the limit.")
        self.expand(_WORK_OF_A_STEP * count)
