"""Turns paths in the closure into chains of equalities."""

from typing import Final

from cclsp.explain.closure import CONGRUENCE, Closure, Edge
from cclsp.explain.proofs.derivation import Derivation, Link, Rule, Step
from cclsp.explain.proofs.placement import ONE_PHRASE
from cclsp.logic.budget import Budget
from cclsp.logic.literals import affirm
from cclsp.logic.terms import TermManager

# Congruences within congruences are shown as one, if that has no more reasons than this.
_MOST_REASONS_AT_ONCE: Final = 3


class Equalities:
    """Proves what holds in a closure whose facts are numbered by their steps."""

    def __init__(
        self, manager: TermManager, closure: Closure, derivation: Derivation, budget: Budget
    ) -> None:
        self._manager = manager
        self._closure = closure
        self._derivation = derivation
        self._budget = budget
        self._proved: dict[tuple[int, int], int] = {}  # by the two terms, lower number first

    def count(self) -> int:
        return len(self._proved)

    def forget(self, count: int, level: int) -> None:
        """Forget the equalities after the first `count` that rest on a case, and keep the rest.

        Another case can then share them.
        """
        latest = [self._proved.popitem() for _ in range(len(self._proved) - count)]
        for key, number in reversed(latest):
            if self._derivation.outlives(number, level):
                self._proved[key] = number

    def prove(self, left: int, right: int) -> int:
        """A step that concludes `left = right` or `right = left`."""
        # A congruence's arguments are explained by older edges only, so no argument is circular.
        stack: list[tuple[int, int, int, list[Edge] | None]]
        stack = [(left, right, self._closure.now(), None)]
        while stack:
            start, end, before, path = stack.pop()
            self._budget.charge(5)
            if _key(start, end) in self._proved:
                continue
            if path is not None:
                self._proved[_key(start, end)] = self._chain(start, end, path)
                continue
            path = self._closure.path(start, end, before)
            stack.append((start, end, before, path))
            for edge in reversed(path):
                if edge.reason == CONGRUENCE:
                    for one, other in self._arguments(edge):
                        stack.append((one, other, edge.time, None))
        return self._proved[_key(left, right)]

    def prove_exactly(self, left: int, right: int) -> int:
        """A step that concludes `left = right`, that way round."""
        conclusion = affirm(self._manager.equal(left, right))
        number = self.prove(left, right)
        step = self._derivation.steps[number]
        if step.conclusion == conclusion:
            return number
        if step.rule in ONE_PHRASE:
            link = Link(right, (number,), by_congruence=False)
            return self._derivation.add(Step(Rule.CHAIN, conclusion, (number,), (link,)))
        return self._derivation.add(Step(Rule.PART, conclusion, (number,)))

    def _chain(self, start: int, end: int, path: list[Edge]) -> int:
        if len(path) == 1 and path[0].reason != CONGRUENCE:
            return path[0].reason
        links = tuple(map(self._link, path))
        uses = tuple(reason for link in links for reason in link.reasons)
        rule = Rule.CHAIN if links else Rule.SAME
        return self._derivation.add(
            Step(rule, affirm(self._manager.equal(start, end)), uses, links)
        )

    def _link(self, edge: Edge) -> Link:
        if edge.reason != CONGRUENCE:
            return Link(edge.right, (edge.reason,), by_congruence=False)
        reasons = self.innermost([self._proved[_key(*pair)] for pair in self._arguments(edge)])
        return Link(edge.right, reasons, by_congruence=True)

    def _arguments(self, edge: Edge) -> list[tuple[int, int]]:
        return self._closure.differing_arguments(edge.left, edge.right, edge.crossed)

    def innermost(self, equalities: list[int]) -> tuple[int, ...]:
        """The equalities, with those that are a mere congruence replaced by its reasons."""
        inner: dict[int, None] = {}
        for number in equalities:
            links = self._derivation.steps[number].links
            inner |= dict.fromkeys(links[0].reasons if len(links) == 1 else (number,))
        few = len(inner) <= max(_MOST_REASONS_AT_ONCE, len(equalities))
        return tuple(inner if few else dict.fromkeys(equalities))


def _key(one: int, other: int) -> tuple[int, int]:
    return (one, other) if one < other else (other, one)
