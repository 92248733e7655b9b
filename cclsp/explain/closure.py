"""A congruence closure that can find a short reason for each equality.

The solver's closure keeps a spanning tree of each class, which is quick but gives whatever path
happens to be in the tree. This one keeps every edge, the redundant ones too, and searches them.
"""

from collections import defaultdict, deque
from heapq import heappop, heappush
from typing import Final, NamedTuple

from cclsp.logic.budget import Budget
from cclsp.logic.terms import APPLY, EQUAL, IFF, TermManager

CONGRUENCE: Final = -1

# What an edge costs a reader, in half lines.
_FACT_COST: Final = 2
_CONGRUENCE_COST: Final = 3
_SUBPROOF_COST: Final = 6
_HIGHEST_COST: Final = 15

# A connective with more parts than this is taken as a constant.
_WIDEST_CONNECTIVE: Final = 64


class Edge(NamedTuple):
    """Two equal terms. A congruence rests only on edges with an earlier `time`."""

    left: int
    right: int
    reason: int  # the caller's number for the fact, or CONGRUENCE
    time: int
    cost: int
    crossed: bool  # a congruence between equations, one of which is the other way round


class _Union(NamedTuple):
    absorbed: int
    kept: int
    parents_before: int
    signatures: list[tuple[int, ...]]


class Closure:
    """The classes of terms, and of formulas that are equivalent.

    `if`, the connectives and equations are functions like any other.
    """

    def __init__(self, manager: TermManager, budget: Budget) -> None:
        self._manager = manager
        self._budget = budget
        self.root: dict[int, int] = {}
        self._members: dict[int, list[int]] = {}
        self._parents: dict[int, list[int]] = defaultdict(list)
        self._signatures: dict[tuple[int, ...], int] = {}
        # Each edge with what it united, and each term that was added.
        self._trail: list[tuple[Edge, _Union | None] | int] = []
        self._edges_at: dict[int, dict[int, Edge]] = defaultdict(dict)

    def add(self, term: int) -> None:
        """Take in a new term, whose arguments are here already."""
        self._budget.charge(2)
        self.root[term], self._members[term] = term, [term]
        self._trail.append(term)
        signature = self.signature(term)
        twin = self._signatures.setdefault(signature, term)
        if twin != term:
            self.merge(term, twin, CONGRUENCE)
        else:
            for root in set(signature[1:]):
                self._parents[root].append(term)

    def _remove(self, term: int) -> None:
        signature = self.signature(term)
        if self._signatures[signature] == term:
            del self._signatures[signature]
            for root in set(signature[1:]):
                self._parents[root].pop()
        del self.root[term], self._members[term]

    def members(self, term: int) -> list[int]:
        return self._members[self.root[term]]

    def has_congruent(self, term: int) -> bool:
        """Whether a congruent term is here. The term's arguments must be, though it need not."""
        return self.signature(term) in self._signatures

    def now(self) -> int:
        """A time later than every edge so far, to which `undo` can go back."""
        return len(self._trail)

    def merge(self, left: int, right: int, reason: int) -> None:
        pending = deque([(left, right, reason)])
        while pending:
            left, right, reason = pending.popleft()
            self._budget.charge(4)
            if left == right or right in self._edges_at[left]:
                continue
            if reason == CONGRUENCE:
                edge = self._congruence(left, right, self.now(), self._are_crossed(left, right))
            else:
                edge = Edge(left, right, reason, self.now(), _FACT_COST, False)
            self._edges_at[left][right] = self._edges_at[right][left] = edge
            self._trail.append((edge, self._unite(self.root[left], self.root[right], pending)))

    def _unite(self, one: int, other: int, pending: deque[tuple[int, int, int]]) -> _Union | None:
        if one == other:
            return None
        absorbed, kept = sorted((one, other), key=self._weight)
        self._budget.charge(self._weight(absorbed))
        for member in self._members[absorbed]:
            self.root[member] = kept
        self._members[kept] += self._members[absorbed]
        union = _Union(absorbed, kept, len(self._parents[kept]), [])
        for parent in self._parents[absorbed]:
            # The old signature stays in the table: nothing can match it until this is undone.
            signature = self.signature(parent)
            if signature in self._signatures:
                pending.append((parent, self._signatures[signature], CONGRUENCE))
            else:
                self._signatures[signature] = parent
                union.signatures.append(signature)
                self._parents[kept].append(parent)
        return union

    def undo(self, time: int) -> None:
        while len(self._trail) > time:
            if isinstance(last := self._trail.pop(), int):
                self._remove(last)
                continue
            edge, union = last
            del self._edges_at[edge.left][edge.right], self._edges_at[edge.right][edge.left]
            if union is not None:
                moved = self._members[union.absorbed]
                for member in moved:
                    self.root[member] = union.absorbed
                del self._members[union.kept][-len(moved) :]
                del self._parents[union.kept][union.parents_before :]
                for signature in union.signatures:
                    del self._signatures[signature]

    def path(self, start: int, end: int, before: int) -> list[Edge]:
        """The cheapest chain of edges older than `before`, each turned to point at `end`."""
        arrivals: dict[int, tuple[int, Edge]] = {}
        distances = {start: 0}
        queue = [(0, start)]
        while (term := heappop(queue)[1]) != end:
            self._budget.charge(1 + len(self._edges_at[term]))
            for neighbour, edge in self._edges_at[term].items():
                distance = distances[term] + edge.cost
                if edge.time < before and distance < distances.get(neighbour, distance + 1):
                    distances[neighbour] = distance
                    arrivals[neighbour] = (term, edge)
                    heappush(queue, (distance, neighbour))
        backwards: list[Edge] = []
        while term != start:
            previous, edge = arrivals[term]
            backwards.append(edge._replace(left=previous, right=term))
            term = previous
        return self._join_congruences(backwards[::-1])

    def _join_congruences(self, path: list[Edge]) -> list[Edge]:
        """Make one step of two congruences in a row, where that is less to read."""
        joined: list[Edge] = []
        for edge in path:
            if joined and joined[-1].reason == edge.reason == CONGRUENCE:
                last = joined[-1]
                time = max(last.time, edge.time)
                both = self._congruence(last.left, edge.right, time, last.crossed != edge.crossed)
                if both.cost < min(last.cost + edge.cost, _HIGHEST_COST):
                    joined[-1] = both
                    continue
            joined.append(edge)
        return joined

    def differing_arguments(
        self, left: int, right: int, crossed: bool | None = None
    ) -> list[tuple[int, int]]:
        """The argument pairs in which congruent terms differ. By default it finds if `crossed`."""
        crossed = self._are_crossed(left, right) if crossed is None else crossed
        ours, theirs = self._manager.arguments(left), self._manager.arguments(right)
        pairs = zip(ours, theirs[::-1] if crossed else theirs, strict=True)
        return [(one, other) for one, other in dict.fromkeys(pairs) if one != other]

    def _are_crossed(self, left: int, right: int) -> bool:
        manager, root = self._manager, self.root
        return manager.kind(left) in (EQUAL, IFF) and (
            root[manager.argument(left, 0)] != root[manager.argument(right, 0)]
        )

    def _congruence(self, left: int, right: int, before: int, crossed: bool) -> Edge:
        cost = _CONGRUENCE_COST
        for one, other in self.differing_arguments(left, right, crossed):
            direct = self._edges_at[one].get(other)
            if direct is None or direct.time >= before:
                cost += _SUBPROOF_COST
            elif direct.reason == CONGRUENCE:
                cost += direct.cost - _CONGRUENCE_COST
        return Edge(left, right, CONGRUENCE, before, min(cost, _HIGHEST_COST), crossed)

    def _weight(self, root: int) -> int:
        return len(self._members[root]) + len(self._parents[root])

    def signature(self, term: int) -> tuple[int, ...]:
        """A key that is the same for terms that are congruent now."""
        manager = self._manager
        kind, arity = manager.kind(term), manager.arity(term)
        if arity == 0 or (arity > _WIDEST_CONNECTIVE and kind != APPLY):
            return (term,)
        roots = map(self.root.__getitem__, manager.arguments(term))
        return (manager.head(term), *(sorted(roots) if kind in (EQUAL, IFF) else roots))
