"""Nelson and Oppen's congruence closure, as the textbooks give it.

It is quadratic, and meant to be read. It shares nothing with the solver, so the tests use it as a
second opinion.
"""

from collections.abc import Hashable, Iterator
from itertools import product
from typing import NamedTuple


class Node(NamedTuple):
    function: Hashable
    arguments: tuple[int, ...]


class Merge(NamedTuple):
    """Two classes became one. `depth` is 0 if that was asked for, and more for a consequence."""

    left: int
    right: int
    left_parents: list[int]
    right_parents: list[int]
    absorbed: int  # the representative that ceased to be one
    kept: int
    depth: int


class Comparison(NamedTuple):
    """Two parents, of different classes, were tested for congruence."""

    left: int
    right: int
    congruent: bool
    arguments: list[tuple[int, int, int, int]]  # each two that differ, then their representatives
    depth: int


class Dag:
    """Terms, numbered from 0, and a partition of them."""

    def __init__(self, nodes: list[Node]) -> None:
        self.nodes = nodes
        self._link = list(range(len(nodes)))
        self._parents: list[set[int]] = [set() for _ in nodes]
        for number, node in enumerate(nodes):
            for argument in node.arguments:
                self._parents[argument].add(number)

    def find(self, node: int) -> int:
        """The representative of the node's class."""
        while self._link[node] != node:
            node = self._link[node]
        return node

    def union(self, one: int, other: int) -> None:
        """Join two classes. The representative of `other` takes over the parents of both."""
        absorbed, kept = self.find(one), self.find(other)
        self._link[absorbed] = kept
        self._parents[kept] |= self._parents[absorbed]
        self._parents[absorbed] = set()

    def ccpar(self, node: int) -> list[int]:
        """The parents of all the nodes in this one's class."""
        return sorted(self._parents[self.find(node)])

    def congruent(self, one: int, other: int) -> bool:
        """Do the nodes apply one function to arguments that are in the same classes?"""
        first, second = self.nodes[one], self.nodes[other]
        return first.function == second.function and (
            list(map(self.find, first.arguments)) == list(map(self.find, second.arguments))
        )

    def merge(self, one: int, other: int) -> list[Merge | Comparison]:
        """Join two classes, then all the parents that this makes congruent. Returns what it did.

        The textbook's `merge` calls itself for each congruent pair of parents. The stack here holds
        the pairs that those calls have still to look at, so the order is the same.
        """
        events: list[Merge | Comparison] = []
        stack: list[Iterator[tuple[int, int]]] = [iter([(one, other)])]
        while stack:
            depth = len(stack) - 1
            for left, right in stack[-1]:
                absorbed, kept = self.find(left), self.find(right)
                if absorbed == kept:
                    continue
                if depth > 0:
                    events.append(test := self._compare(left, right, depth))
                    if not test.congruent:
                        continue
                parents = self.ccpar(left), self.ccpar(right)
                self.union(left, right)
                events.append(Merge(left, right, *parents, absorbed, kept, depth))
                stack.append(product(*parents))
                break
            else:
                stack.pop()
        return events

    def _compare(self, left: int, right: int, depth: int) -> Comparison:
        pairs = zip(self.nodes[left].arguments, self.nodes[right].arguments, strict=False)
        arguments = [(a, b, self.find(a), self.find(b)) for a, b in dict.fromkeys(pairs) if a != b]
        return Comparison(left, right, self.congruent(left, right), arguments, depth)

    def classes(self) -> dict[int, list[int]]:
        """The partition, by representative."""
        classes: dict[int, list[int]] = {}
        for node in range(len(self.nodes)):
            classes.setdefault(self.find(node), []).append(node)
        return classes
