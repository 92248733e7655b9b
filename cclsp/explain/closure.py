"""A congruence closure that can find a short reason for each equality.

The solver's closure keeps a spanning tree of each class, which is quick but gives whatever path
happens to be in the tree. This one keeps every edge, the redundant ones too, and searches them.
"""

from collections import defaultdict, deque
from heapq import heappop, heappush
from typing import Final, NamedTuple

from cclsp.explain.effort import Effort
from cclsp.logic.terms import APPLY, Store

CONGRUENCE: Final = -1

# What an edge costs a reader, in half lines.
_FACT_COST: Final = 2
_CONGRUENCE_COST: Final = 3
_SUBPROOF_COST: Final = 6
_HIGHEST_COST: Final = 15


class Edge(NamedTuple):
    """Two equal terms. A congruence rests only on edges with an earlier `time`."""

    left: int
    right: int
    reason: int  # the caller's number for the fact, or CONGRUENCE
    time: int
    cost: int


class _Union(NamedTuple):
    absorbed: int
    kept: int
    parents_before: int
    signatures: list[tuple[int, ...]]


class Closure:
    """The classes of a fixed list of terms, in which arguments come before what uses them.

    An if-then-else is a constant here. Two uses of a predicate share a class if they are congruent.
    """

    def __init__(self, store: Store, terms: list[int], effort: Effort) -> None:
        self._store = store
        self._effort = effort
        self.root = {term: term for term in terms}
        self._members = {term: [term] for term in terms}
        self._parents: dict[int, list[int]] = defaultdict(list)
        self._signatures: dict[tuple[int, ...], int] = {}
        self._edges: list[tuple[Edge, _Union | None]] = []
        self._edges_at: dict[int, dict[int, Edge]] = defaultdict(dict)
        for term in terms:
            effort.spend(2)
            if store.kind(term) == APPLY and store.arity(term) > 0:
                self._signatures[self._signature(term)] = term
                for argument in set(store.arguments(term)):
                    self._parents[argument].append(term)

    def now(self) -> int:
        """A time later than every edge so far, to which `undo` can go back."""
        return len(self._edges)

    def merge(self, left: int, right: int, reason: int) -> None:
        pending = deque([(left, right, reason)])
        while pending:
            left, right, reason = pending.popleft()
            self._effort.spend(4)
            if left == right or right in self._edges_at[left]:
                continue
            now = self.now()
            cost = self._congruence_cost(left, right, now) if reason == CONGRUENCE else _FACT_COST
            edge = Edge(left, right, reason, now, cost)
            self._edges_at[left][right] = self._edges_at[right][left] = edge
            self._edges.append((edge, self._unite(self.root[left], self.root[right], pending)))

    def _unite(self, one: int, other: int, pending: deque[tuple[int, int, int]]) -> _Union | None:
        if one == other:
            return None
        absorbed, kept = sorted((one, other), key=self._weight)
        self._effort.spend(self._weight(absorbed))
        for member in self._members[absorbed]:
            self.root[member] = kept
        self._members[kept] += self._members[absorbed]
        union = _Union(absorbed, kept, len(self._parents[kept]), [])
        for parent in self._parents[absorbed]:
            # The old signature stays in the table: nothing can match it until this is undone.
            signature = self._signature(parent)
            if signature in self._signatures:
                pending.append((parent, self._signatures[signature], CONGRUENCE))
            else:
                self._signatures[signature] = parent
                union.signatures.append(signature)
                self._parents[kept].append(parent)
        return union

    def undo(self, time: int) -> None:
        while len(self._edges) > time:
            edge, union = self._edges.pop()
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
            self._effort.spend(1 + len(self._edges_at[term]))
            for neighbour, edge in self._edges_at[term].items():
                distance = distances[term] + edge.cost
                if edge.time < before and distance < distances.get(neighbour, distance + 1):
                    distances[neighbour] = distance
                    arrivals[neighbour] = (term, edge)
                    heappush(queue, (distance, neighbour))
        backwards: list[Edge] = []
        while term != start:
            previous, edge = arrivals[term]
            backwards.append(Edge(previous, term, edge.reason, edge.time, edge.cost))
            term = previous
        return self._join_congruences(backwards[::-1])

    def _join_congruences(self, path: list[Edge]) -> list[Edge]:
        """Make one step of two congruences in a row, where that is less to read."""
        joined: list[Edge] = []
        for edge in path:
            if joined and joined[-1].reason == edge.reason == CONGRUENCE:
                last = joined[-1]
                time = max(last.time, edge.time)
                cost = self._congruence_cost(last.left, edge.right, time)
                if cost < min(last.cost + edge.cost, _HIGHEST_COST):
                    joined[-1] = Edge(last.left, edge.right, CONGRUENCE, time, cost)
                    continue
            joined.append(edge)
        return joined

    def differing_arguments(self, left: int, right: int) -> list[tuple[int, int]]:
        pairs = zip(self._store.arguments(left), self._store.arguments(right), strict=True)
        return [(one, other) for one, other in dict.fromkeys(pairs) if one != other]

    def _congruence_cost(self, left: int, right: int, before: int) -> int:
        cost = _CONGRUENCE_COST
        for one, other in self.differing_arguments(left, right):
            direct = self._edges_at[one].get(other)
            if direct is None or direct.time >= before:
                cost += _SUBPROOF_COST
            elif direct.reason == CONGRUENCE:
                cost += direct.cost - _CONGRUENCE_COST
        return min(cost, _HIGHEST_COST)

    def _weight(self, root: int) -> int:
        return len(self._members[root]) + len(self._parents[root])

    def _signature(self, term: int) -> tuple[int, ...]:
        return (self._store.head(term), *map(self.root.__getitem__, self._store.arguments(term)))
