"""Why two values differ in a model: which arguments, if equal, would make them equal."""

from collections import defaultdict
from itertools import product
from typing import Final

from cclsp.logic.budget import Budget
from cclsp.logic.terms import APPLY, TermManager

# Two terms with different values. It stands for any two terms with those values.
Gap = tuple[int, int]

_TRIED_PER_SYMBOL: Final = 4


class Causes:
    """Follows gaps down through congruence: `f(a, c)` and `f(b, c)` differ as `a` and `b` do."""

    def __init__(self, manager: TermManager, values: dict[int, int], budget: Budget) -> None:
        self._manager = manager
        self._values = values
        self._budget = budget
        self._members: dict[int, dict[int, list[int]]] = defaultdict(dict)
        for term in sorted(values, key=manager.size):
            budget.charge()
            if manager.kind(term) == APPLY and not manager.is_formula(term):
                self._members[values[term]].setdefault(manager.head(term), []).append(term)
        # For each gap, by its values: the gaps that it comes from, ...
        self._beneath: dict[frozenset[int], list[Gap]] = {}
        # ... the nearest one whose closing would close it, and when it was finished with.
        self._cause: dict[frozenset[int], Gap | None] = {}
        self._finished: dict[frozenset[int], int] = {}

    def key(self, gap: Gap) -> frozenset[int]:
        return frozenset(self._values[term] for term in gap)

    def equals_of(self, term: int) -> list[int]:
        """A few terms with the same value, smallest first."""
        groups = self._members[self._values[term]].values()
        return sorted((group[0] for group in groups), key=self._manager.size)[:8]

    def between_arguments(self, one: int, other: int) -> list[Gap]:
        pairs = zip(self._manager.arguments(one), self._manager.arguments(other), strict=True)
        gaps = {self.key(pair): pair for pair in pairs}
        return [gap for key, gap in gaps.items() if len(key) == 2]

    def ways_to_close(self, gap: Gap) -> list[list[Gap]]:
        """Sets of gaps whose closing would close this one by congruence, smallest first."""
        left, right = (self._members[self._values[term]] for term in gap)
        self._budget.charge(5 + min(len(left), len(right)))
        ways = [
            self.between_arguments(one, other)
            for head in sorted(left.keys() & right.keys())
            for one, other in product(
                left[head][:_TRIED_PER_SYMBOL], right[head][:_TRIED_PER_SYMBOL]
            )
        ]
        return sorted((way for way in ways if self.key(gap) not in map(self.key, way)), key=len)

    def ladder(self, gaps: list[Gap]) -> list[list[Gap]]:
        """Sets of gaps whose closing would close all of these: the deepest first, these last."""
        for gap in gaps:
            self._explore(gap)
        rungs = [gaps] if len(gaps) > 1 else []
        cause = self._common_cause(gaps)
        while cause is not None:
            rungs.append([cause])
            gaps = self._beneath[self.key(cause)]
            cause = self._cause[self.key(cause)]
        if len(gaps) > 1:
            rungs += [gaps, [self._deepest(gap) for gap in gaps]]
        return rungs[::-1]

    def _deepest(self, gap: Gap) -> Gap:
        while (cause := self._cause[self.key(gap)]) is not None:
            gap = cause
        return gap

    def _explore(self, start: Gap) -> None:
        stack = [(start, False)]
        while stack:
            gap, returning = stack.pop()
            key = self.key(gap)
            if returning:
                self._cause[key] = self._common_cause(self._beneath[key])
                self._finished[key] = len(self._finished)
            elif key not in self._beneath:
                self._beneath[key] = next(filter(self._leads_down, self.ways_to_close(gap)), [])
                stack.append((gap, True))
                stack += [(lower, False) for lower in self._beneath[key]]

    def _leads_down(self, way: list[Gap]) -> bool:
        """False if the way comes round to a gap that is still being explored."""
        return all(key in self._finished or key not in self._beneath for key in map(self.key, way))

    def _common_cause(self, gaps: list[Gap]) -> Gap | None:
        """The nearest gap that is each of these, or a cause of it, at any remove."""
        chains = {self.key(gap): gap for gap in gaps}
        while len(chains) > 1:
            self._budget.charge(len(chains))
            latest = max(chains, key=self._finished.__getitem__)
            del chains[latest]
            if (cause := self._cause[latest]) is None:
                return None
            chains.setdefault(self.key(cause), cause)
        return next(iter(chains.values()), None)
