# Compiled by mypyc.
"""The graph of weak equivalence (Christ and Hoenicke, 2015), in one candidate model.

Its nodes are values. Each `store` links its own value with that of the array which it changes, and
the link is labelled with the value of its index. Two arrays that a path joins agree at every index
that is no label on that path.
"""

from typing import final

from mypy_extensions import i64

from cclsp.logic.terms import NO_TERM
from cclsp.theories.arrays.axioms import is_read, is_write
from cclsp.theories.candidate import Candidate


@final
class Hop:
    """One way along a `store`, from the term `near` to the term `far`.

    With no `write`, the two are simply supposed equal.
    """

    def __init__(self, near: i64, far: i64, write: i64) -> None:
        self.near = near
        self.far = far
        self.write = write


@final
class Link:
    def __init__(self, source: "Node", target: "Node", hop: Hop, label: i64) -> None:
        self.source = source
        self.target = target
        self.hop = hop
        self.label = label


@final
class Node:
    def __init__(self, value: i64, term: i64) -> None:
        self.value = value
        self.term = term  # the oldest that has the value
        self.links: list[Link] = []
        self.reads: list[int] = []
        self.visit: i64 = 0  # the latest search that came here
        self.arrival: Link | None = None  # and how


@final
class Graph:
    def __init__(self, candidate: Candidate, registered: list[int]) -> None:
        self.nodes: dict[int, Node] = {}
        self._candidate = candidate
        self._visit: i64 = 0
        manager = candidate.manager
        if manager.array_sorts:  # A sort may have few values, so every array of it counts.
            for term in candidate.terms():
                if manager.sort(term) in manager.array_sorts:
                    self._node(term)
        for term in registered:
            if is_read(manager, term):
                self._node(manager.argument(term, 0)).reads.append(term)
            elif is_write(manager, term):
                label = candidate.value(manager.argument(term, 1))
                self.join(manager.argument(term, 0), term, term, label)

    def _node(self, term: i64) -> Node:
        value = self._candidate.value(term)
        node = self.nodes.get(value)
        if node is None:
            node = self.nodes[value] = Node(value, term)
        return node

    def join(self, one: i64, other: i64, write: i64, label: i64) -> None:
        source, target = self._node(one), self._node(other)
        source.links.append(Link(source, target, Hop(one, other, write), label))
        target.links.append(Link(target, source, Hop(other, one, write), label))

    def search(self, start: Node, goal: Node | None, avoided: i64) -> list[Node]:
        """The nodes that links with another label lead to, nearest first, up to the goal."""
        self._visit += 1
        start.visit, start.arrival = self._visit, None
        found = [start]
        done: i64 = 0
        while done < len(found) and (goal is None or goal.visit != self._visit):
            for link in found[done].links:
                if link.target.visit != self._visit and (link.label != avoided or avoided < 0):
                    link.target.visit, link.target.arrival = self._visit, link
                    found.append(link.target)
            done += 1
        return found

    def path(self, start: Node, goal: Node, avoided: i64 = NO_TERM) -> list[Hop]:
        """A shortest path between two nodes. There must be one."""
        self._candidate.budget.checkpoint()
        self.search(start, goal, avoided)
        hops: list[Hop] = []
        while goal is not start:
            link = goal.arrival
            assert link is not None and goal.visit == self._visit
            hops.append(link.hop)
            goal = link.source
        hops.reverse()
        return hops
