# Compiled by mypyc.
"""Congruence closure with explanations and undo, in O(n log n).

Nodes are numbered from 0. Every node points straight at the root of its class, so `find` is one
lookup, and a merge relabels the lighter class. An application's *signature* is its symbol with the
roots of its arguments: two applications are congruent when their signatures are equal. A merge
changes only the signatures of the lighter class's parents, so only those are looked up again.

Some nodes are *values*, which all differ: the numerals, false and true. A predicate is a function
into the last two. A value always stays the root of its class.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from cclsp.solver.closure.forest import CONGRUENCE, CROSSED, ProofForest
from cclsp.solver.containers import NONE, Stack, Table, grown, pair_key

FALSE_NODE: Final = 0
TRUE_NODE: Final = 1

# Symbols from this one up take two arguments, in either order, as `=` does.
UNORDERED: Final = 1 << 31

# What `merge_next` returns when it absorbs no class.
UNCHANGED: Final = -1
CLASH: Final = -2

# A value outweighs any class without one. Each node joins a value at most once, so the bound holds.
_VALUE_WEIGHT: Final = 1 << 40

# An entry on the undo trail is a node times 4, plus what happened to it.
_ADDED: Final = 0
_ABSORBED: Final = 1  # under it lie the two ends of the proof edge
_RETIRED: Final = 2
_WEIGHED: Final = 3


@final
class EGraph:
    def __init__(self) -> None:
        self.count: i64 = 0
        self.roots = vec[i64]()
        self.next_members = vec[i64]()  # each class is a ring
        self.weights = vec[i64]()  # of a root: the work that moving its class would take
        self.forest = ProofForest()
        self._symbols = vec[i64]()
        # Node n has its arguments in the slots from _first_slots[n] up to _first_slots[n + 1].
        self._first_slots = vec[i64]([0])
        self._arguments = Stack()
        # The slots that hold one node are chained, which gives the node's parents.
        self._first_uses = vec[i64]()
        self._next_uses = Stack()
        self._owners = Stack()
        # An application retires when it is found congruent to another, which then stands for both.
        self._retired = vec[i64]()
        # Applications by the hash of their signature. Outdated entries stay until they are undone.
        self._signatures = Table()
        self._pending = Stack()  # merges to do, oldest first: node, node, reason
        self._done: i64 = 0
        self._trail = Stack()
        self._marks = Stack()
        self.questions = Stack()  # pairs of equal nodes, yet to be explained
        self._edges = Stack()

    # Nodes

    def add_constant(self) -> i64:
        return self._add_node(NONE)

    def add_value(self) -> i64:
        """A constant that differs from every other value. The first two are false and true."""
        node = self._add_node(NONE)
        self.weights[node] = _VALUE_WEIGHT
        return node

    def add_application(self, symbol: i64, arguments: Stack) -> i64:
        """A new node. If it is congruent to an older one, their merge is now pending."""
        node = self._add_node(symbol)
        for index in range(arguments.size):
            argument = arguments.items[index]
            self._next_uses.push(self._first_uses[argument])
            self._first_uses[argument] = self._arguments.size
            self._owners.push(node)
            self._arguments.push(argument)
            self.weights[self.roots[argument]] += 1
        self._first_slots[node + 1] = self._arguments.size
        self._look_up(node)
        return node

    def _add_node(self, symbol: i64) -> i64:
        node = self.count
        if node == len(self.roots):
            self.roots = grown(self.roots, node + 1)
            self.next_members = grown(self.next_members, node + 1)
            self.weights = grown(self.weights, node + 1)
            self._symbols = grown(self._symbols, node + 1)
            self._first_uses = grown(self._first_uses, node + 1)
            self._retired = grown(self._retired, node + 1)
            self._first_slots = grown(self._first_slots, len(self.roots) + 1)
        self.count += 1
        self.roots[node] = node
        self.next_members[node] = node
        self.weights[node] = 1
        self._symbols[node] = symbol
        self._first_uses[node] = NONE
        self._retired[node] = 0
        self._first_slots[node + 1] = self._arguments.size
        self.forest.add_node(node)
        self._trail.push(4 * node + _ADDED)
        return node

    def _remove_node(self, node: i64) -> None:
        while self._arguments.size > self._first_slots[node]:
            argument = self._arguments.pop()
            self._first_uses[argument] = self._next_uses.pop()
            self._owners.pop()
            self.weights[self.roots[argument]] -= 1
        self.count = node

    def add_weight(self, node: i64) -> None:
        """Note that the caller has work of its own to do whenever `node` changes class."""
        self.weights[self.roots[node]] += 1
        self._trail.push(4 * node + _WEIGHED)

    def find(self, node: i64) -> i64:
        return self.roots[node]

    def is_value(self, root: i64) -> bool:
        return self.weights[root] >= _VALUE_WEIGHT

    def extent(self, root: i64) -> i64:
        """The work that a walk over the class takes."""
        return self.weights[root] & (_VALUE_WEIGHT - 1)

    # Merging

    def request_merge(self, one: i64, other: i64, reason: i64) -> None:
        self._pending.push(one)
        self._pending.push(other)
        self._pending.push(reason)

    def has_pending(self) -> bool:
        return self._done < self._pending.size

    def next_cause(self) -> i64:
        """The reason of the oldest pending merge, or for a congruence, ~ one of its nodes."""
        reason = self._pending.items[self._done + 2]
        return reason if reason >= 0 else ~self._pending.items[self._done]

    def merge_next(self) -> i64:
        """Do the oldest pending merge, and return the root that it absorbed.

        The nodes that moved are then those on the ring after the new root, up to the one returned.
        CLASH means that two values would be equal: see `explain_clash`, then `pop`.
        """
        one = self._pending.items[self._done]
        other = self._pending.items[self._done + 1]
        reason = self._pending.items[self._done + 2]
        absorbed: i64 = UNCHANGED
        if self.roots[one] != self.roots[other]:
            if self.weights[self.roots[one]] > self.weights[self.roots[other]]:
                heavier = one
                one = other
                other = heavier
            absorbed = self.roots[one]
            if self.is_value(absorbed):
                return CLASH
            self._union(one, other, reason)
            self._look_up_parents(absorbed)
        self._done += 3
        if self._done == self._pending.size:
            self._forget_pending()
        return absorbed

    def _union(self, one: i64, other: i64, reason: i64) -> None:
        absorbed = self.roots[one]
        root = self.roots[other]
        self.forest.link(one, other, reason)
        self._relabel(absorbed, root)
        self._splice(absorbed, root)
        self.weights[root] += self.weights[absorbed]
        self._trail.push(one)
        self._trail.push(other)
        self._trail.push(4 * absorbed + _ABSORBED)

    def _undo_union(self, absorbed: i64) -> None:
        other = self._trail.pop()
        one = self._trail.pop()
        root = self.roots[absorbed]
        self.weights[root] -= self.weights[absorbed]
        self._splice(absorbed, root)
        self._relabel(absorbed, absorbed)
        self.forest.cut(one, other)

    def _relabel(self, first: i64, root: i64) -> None:
        self.roots[first] = root
        member = self.next_members[first]
        while member != first:
            self.roots[member] = root
            member = self.next_members[member]

    def _splice(self, one: i64, other: i64) -> None:
        """Join two rings. Doing it again parts them."""
        after_one = self.next_members[one]
        self.next_members[one] = self.next_members[other]
        self.next_members[other] = after_one

    def _look_up_parents(self, absorbed: i64) -> None:
        member = self.roots[absorbed]
        while member != absorbed:
            member = self.next_members[member]
            slot = self._first_uses[member]
            while slot != NONE:
                parent = self._owners.items[slot]
                if self._retired[parent] == 0:
                    self._look_up(parent)
                slot = self._next_uses.items[slot]

    def _look_up(self, node: i64) -> None:
        """Queue a merge with the application that has this node's signature, or else enter it."""
        key = self._symbols[node]
        first = self._first_slots[node]
        if key >= UNORDERED:
            key += pair_key(self._root_at(first), self._root_at(first + 1))
        else:
            for slot in range(first, self._first_slots[node + 1]):
                key = (key * 1000003 + self.roots[self._arguments.items[slot]]) & 0x3FFFFFFFFFF
        is_entered = False  # perhaps under an older signature with the same hash: so look on
        entry = self._signatures.find(key)
        while entry != NONE:
            twin = self._signatures.value(entry)
            if twin == node:
                is_entered = True
            elif self._retired[twin] == 0 and self._symbols[node] == self._symbols[twin]:
                if self._congruent(node, twin):
                    self._retire(node, twin, CONGRUENCE)
                    return
                if self._symbols[node] >= UNORDERED and self._crossed(node, twin):
                    self._retire(node, twin, CROSSED)
                    return
            entry = self._signatures.find_next(entry)
        if not is_entered:
            self._signatures.add(key, node)

    def _retire(self, node: i64, twin: i64, reason: i64) -> None:
        self._retired[node] = 1
        self._trail.push(4 * node + _RETIRED)
        if self.roots[node] != self.roots[twin]:
            self.request_merge(node, twin, reason)

    def _root_at(self, slot: i64) -> i64:
        return self.roots[self._arguments.items[slot]]

    def _crossed(self, one: i64, other: i64) -> bool:
        slot, its_slot = self._first_slots[one], self._first_slots[other]
        if self._root_at(slot) != self._root_at(its_slot + 1):
            return False
        return self._root_at(slot + 1) == self._root_at(its_slot)

    def _congruent(self, one: i64, other: i64) -> bool:
        slot = self._first_slots[one]
        end = self._first_slots[one + 1]
        shift = self._first_slots[other] - slot
        while slot < end:
            left = self._arguments.items[slot]
            if self.roots[left] != self.roots[self._arguments.items[slot + shift]]:
                return False
            slot += 1
        return True

    def _forget_pending(self) -> None:
        self._pending.size = 0
        self._done = 0

    # Undo

    def push(self) -> None:
        """Remember the present state, in which no merge may be pending."""
        self._marks.push(self._trail.size)
        self._marks.push(self._signatures.mark)

    def pop(self, count: i64) -> None:
        """Go back to the state at the `count`th latest `push`."""
        self._marks.size -= 2 * count
        trail_mark = self._marks.items[self._marks.size]
        self._signatures.undo_to(self._marks.items[self._marks.size + 1])
        self._forget_pending()
        while self._trail.size > trail_mark:
            entry = self._trail.pop()
            node = entry >> 2
            event = entry & 3
            if event == _ABSORBED:
                self._undo_union(node)
            elif event == _RETIRED:
                self._retired[node] = 0
            elif event == _WEIGHED:
                self.weights[self.roots[node]] -= 1
            else:
                self._remove_node(node)

    # Explanations

    def ask_why(self, one: i64, other: i64) -> None:
        """Add two equal nodes to what the next `explain` accounts for."""
        if one != other:
            self.questions.push(one)
            self.questions.push(other)

    def explain(self, reasons: Stack) -> None:
        """Push the reasons of merges that are enough to make each pair asked about equal."""
        self.forest.start_explanation()
        while self.questions.size > 0:
            self.explain_pair(self.questions.pop(), self.questions.pop(), reasons)

    def explain_pair(self, one: i64, other: i64, reasons: Stack) -> None:
        """One step of `explain`: a congruence on the way raises questions about its arguments."""
        self._edges.size = 0
        self.forest.path(one, other, self._edges)
        for index in range(self._edges.size):
            node = self._edges.items[index]
            self._explain_edge(node, self.forest.parents[node], self.forest.reasons[node], reasons)

    def ask_about_edge(self, node: i64, reasons: Stack) -> None:
        """The same, for the one edge from a node to its parent in the forest."""
        self._explain_edge(node, self.forest.parents[node], self.forest.reasons[node], reasons)

    def explain_clash(self, reasons: Stack) -> None:
        """After CLASH, start to explain why two values would be equal."""
        one = self._pending.items[self._done]
        other = self._pending.items[self._done + 1]
        self.ask_why(one, self.roots[one])
        self.ask_why(other, self.roots[other])
        self._explain_edge(one, other, self._pending.items[self._done + 2], reasons)

    def _explain_edge(self, one: i64, other: i64, reason: i64, reasons: Stack) -> None:
        if reason >= 0:
            reasons.push(reason)
            return
        shift = self._first_slots[other] - self._first_slots[one]
        if reason == CROSSED:
            first = self._first_slots[one]
            self.ask_why(self._arguments.items[first], self._arguments.items[first + shift + 1])
            self.ask_why(self._arguments.items[first + 1], self._arguments.items[first + shift])
            return
        for slot in range(self._first_slots[one], self._first_slots[one + 1]):
            self.ask_why(self._arguments.items[slot], self._arguments.items[slot + shift])
