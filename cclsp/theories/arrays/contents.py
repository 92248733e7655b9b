# Compiled by mypyc.
"""What the arrays of one connected part of the graph hold, found in near-linear time.

A *cell* is one element that several arrays share. Going down a spanning tree, a link opens a new
cell for its label, and hands on all the others. A link outside the tree then unites cells.
"""

from typing import Final, final

from mypy_extensions import i64

from cclsp.logic.evidence import ArrayValue
from cclsp.logic.terms import NO_TERM, mix
from cclsp.theories.arrays.weak_equivalence import Graph, Link, Node
from cclsp.theories.candidate import Candidate

_HASH_MASK: Final = (1 << 60) - 1


@final
class _Cell:
    def __init__(self) -> None:
        self.leader: _Cell | None = None
        self.read: i64 = NO_TERM  # one that reads it


def _find(cell: _Cell) -> _Cell:
    while (leader := cell.leader) is not None:
        if leader.leader is not None:
            cell.leader = leader.leader
        cell = leader
    return cell


@final
class _Place:
    """A node's place in the tree. Its own cell hides the `outer` one at the index `label`."""

    def __init__(self, node: Node, parent: "_Place | None", link: Link | None) -> None:
        self.node = node
        self.parent = parent
        self.write: i64 = NO_TERM if link is None else link.hop.write
        self.label: i64 = NO_TERM if link is None else link.label
        self.depth: i64 = 0 if parent is None else parent.depth + 1
        self.children: list[_Place] = []
        self.cell = _Cell()
        self.outer = self.cell


@final
class Component:
    def __init__(
        self, candidate: Candidate, graph: Graph, root: Node, index_sort: i64, default: i64
    ) -> None:
        self.nodes = graph.search(root, None, NO_TERM)
        # Pairs of reads of one cell that have different values. Neighbours, so paths are short.
        self.clashes: list[tuple[int, int]] = []
        self._candidate = candidate
        self._default = default  # what a cell holds if nothing reads it, or the generic index does
        self._places = {root.value: _Place(root, None, None)}
        self._root_cells: dict[int, _Cell] = {}
        for node in self.nodes:
            if (link := node.arrival) is not None:
                parent = self._places[link.source.value]
                self._places[node.value] = _Place(node, parent, link)
                parent.children.append(self._places[node.value])
        reads = self._open_cells(self._places[root.value])
        for node in self.nodes:
            for link in node.links:
                if link.hop.far == link.hop.write:
                    self._unite(link)
        for read, cell in reads:
            cell = _find(cell)
            if cell.read != NO_TERM and candidate.value(cell.read) != candidate.value(read):
                self.clashes.append((read, cell.read))
            cell.read = read
        index = candidate.generic(index_sort)
        if index != NO_TERM and candidate.has(index) and candidate.value(index) in self._root_cells:
            self._default = self._element(self._root_cells[candidate.value(index)])

    def _open_cells(self, root: _Place) -> list[tuple[int, _Cell]]:
        """Walk the tree depth first, and return each read with its cell."""
        candidate = self._candidate
        current = self._root_cells  # and so it is again, once every change has been undone
        reads: list[tuple[int, _Cell]] = []
        stack = [(root, True)]
        while stack:
            place, is_entering = stack.pop()
            if not is_entering:
                current[place.label] = place.outer
                continue
            if place is not root:
                place.outer = _cell_at(current, place.label)
                current[place.label] = place.cell
                stack.append((place, False))
            for read in place.node.reads:
                index = candidate.value(candidate.manager.argument(read, 1))
                reads.append((read, _cell_at(current, index)))
            for child in reversed(place.children):
                stack.append((child, True))
        return reads

    def _unite(self, link: Link) -> None:
        """The link's ends can have different cells only at the labels between them in the tree."""
        ends = [self._places[link.source.value], self._places[link.target.value]]
        if link.hop.write in (ends[0].write, ends[1].write):
            return
        self._candidate.budget.checkpoint()
        lowest: list[dict[int, _Cell]] = [{}, {}]
        shared: dict[int, _Cell] = {}  # where the two ways meet
        while ends[0] is not ends[1]:
            side = 0 if ends[0].depth >= ends[1].depth else 1
            place = ends[side]
            lowest[side].setdefault(place.label, place.cell)
            shared[place.label] = place.outer
            assert place.parent is not None
            ends[side] = place.parent
        for label, cell in shared.items():
            one, other = _find(lowest[0].get(label, cell)), _find(lowest[1].get(label, cell))
            if label != link.label and one is not other:
                one.leader = other

    def _element(self, cell: _Cell) -> i64:
        read = _find(cell).read
        if read == NO_TERM:
            return self._default
        return self._candidate.value(read)

    def _entry_hash(self, index: i64, cell: _Cell) -> i64:
        element = self._element(cell)
        if element == self._default:
            return 0
        return (mix(mix(1, index), element) << 28) ^ mix(mix(2, element), index)

    def hashes(self) -> list[int]:
        """A hash for each of `nodes`. Arrays with the same default and elements have the same."""
        found: dict[int, int] = {}
        for value, place in self._places.items():
            total: i64 = 0
            if place.parent is None:
                total = mix(3, self._default)
                for index, cell in self._root_cells.items():
                    total = (total + self._entry_hash(index, cell)) & _HASH_MASK
            else:
                total = found[place.parent.node.value] + self._entry_hash(place.label, place.cell)
                total = (total - self._entry_hash(place.label, place.outer)) & _HASH_MASK
            found[value] = total
        return list(found.values())

    def describe(self, arrays: dict[int, ArrayValue]) -> None:
        for value, place in self._places.items():
            if place.parent is None:
                base, cells = None, self._root_cells
            else:
                base, cells = arrays[place.parent.node.value], {place.label: place.cell}
            changes: dict[int, int] = {index: self._element(cell) for index, cell in cells.items()}
            arrays[value] = ArrayValue(base, changes, self._default)


def _cell_at(cells: dict[int, _Cell], index: i64) -> _Cell:
    cell = cells.get(index)
    if cell is None:
        cell = cells[index] = _Cell()
    return cell
