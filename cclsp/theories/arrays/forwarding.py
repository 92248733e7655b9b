# Compiled by mypyc.
"""Finding what a read gives before any case split, as a compiler forwards a store to a load.

A read goes back past each store whose index is known to differ from its own, until it meets a store
or another read at its index. At an `if` between arrays it goes both ways.

That makes terms for each read at each `if` that it passes. So an `if` whose branches write a few
places is first made into plain stores: `if c then m[i := v] else m` becomes
`m[i := if c then v else m[i]]`.
"""

from typing import Final, final

from mypy_extensions import i64

from cclsp.logic.evidence import CASES
from cclsp.logic.literals import affirm, atom_of
from cclsp.logic.terms import EQUAL, ITE, NO_TERM
from cclsp.theories.arrays.axioms import is_read, is_write, read
from cclsp.theories.arrays.lemmas import PathLemmas
from cclsp.theories.arrays.samples import SampleArrays
from cclsp.theories.arrays.weak_equivalence import Hop
from cclsp.theories.lemmas import Lemma
from cclsp.theories.rewriting.differences import is_apart
from cclsp.theories.rewriting.numbering import Numbering, Rewriter

# Going through `if`s makes a term for each index and each `if`, which can be too many.
_MOST_BRANCHINGS: Final = 20_000
_MOST_STORES_IN_BRANCHES: Final = 24
_LONG_WAY: Final = 256


@final
class _Origin:
    """How the arrays of one class were made: by this `store` or `if`. NO_TERM if not known."""

    def __init__(self, term: i64, base: "_Origin | None", index: i64) -> None:
        self.term = term
        self.base = base  # for a `store`
        self.depth: i64 = 0 if base is None else base.depth + 1
        self.index = index  # its value in the solver
        self.reads: dict[int, int] = {}  # by the index's number
        self.arrivals: dict[int, int] = {}  # the same, for reads of later arrays that stopped here


@final
class Forwarding(Rewriter):
    def __init__(self, numbering: Numbering) -> None:
        candidate, manager = numbering.candidate, numbering.manager
        self._numbering = numbering
        self._manager = manager
        self._origins: dict[int, _Origin] = {}
        self._branchings: i64 = _MOST_BRANCHINGS if candidate.round > 0 else i64(0)
        self._differences = numbering.differences()
        self._paths = PathLemmas(manager, self._differences.distincts)
        self._samples = SampleArrays()
        self._is_out_of_time = False

    def samples(self, term: int, parts: list[list[int]]) -> list[int]:
        return self._samples.evaluate(self._manager, term, parts)

    def visit(self, term: int) -> None:
        numbering, manager = self._numbering, self._manager
        if is_read(manager, term):
            self._forward(term)
        elif is_write(manager, term):
            below, index = self._origin(manager.argument(term, 0)), manager.argument(term, 1)
            origin = _Origin(term, below, numbering.candidate.value(index))
            origin = self._origins.setdefault(numbering.number(term), origin)
            if origin.term == term:
                origin.reads.setdefault(numbering.number(index), read(manager, term, index))
            else:
                numbering.visit_next([read(manager, term, index)])
        elif manager.kind(term) == EQUAL and numbering.candidate.round > 0:
            self._compare(manager.argument(term, 0), manager.argument(term, 1))
        elif manager.kind(term) == ITE and not manager.is_formula(term):
            then, otherwise = [self._origin(each) for each in manager.arguments(term)[1:]]
            if numbering.number(term) not in self._origins:
                self._origins[numbering.number(term)] = _Origin(term, None, NO_TERM)
                if (
                    numbering.candidate.round > 0
                    and (base := _fork(then, otherwise, _MOST_STORES_IN_BRANCHES)) is not None
                ):
                    self._flatten(term, base)

    def _compare(self, one: i64, other: i64) -> None:
        """Compare two arrays that stores make from a third, at the places where those write."""
        numbering, manager = self._numbering, self._manager
        if manager.kind(one) == ITE and other in manager.arguments(one):
            return  # The encoding made this equation.
        ends = [self._origins.get(numbering.number(each)) for each in (one, other)]
        if ends[0] is None or ends[1] is None:
            return
        if (base := _fork(ends[0], ends[1], self._branchings)) is None:
            return
        down, up = self._hops(one, base), self._hops(other, base)
        self._branchings -= len(down) + len(up)
        written, its_written = self._written(down), self._written(up)
        if len(written ^ its_written) <= len(written & its_written):  # Else they hardly can be.
            lemma = self._paths.arrays_agree(one, other, _joined(down, up))
            if not all(numbering.candidate.has(atom_of(literal)) for literal in lemma.clause):
                numbering.lemmas.append(lemma)
            indices = dict.fromkeys([manager.argument(hop.write, 1) for hop in down + up])
            numbering.visit_next(
                [read(manager, each, at) for at in indices for each in (one, other)]
            )

    def _written(self, hops: list[Hop]) -> set[tuple[int, int]]:
        """The number of each index, with that of the last element written there."""
        numbering, manager = self._numbering, self._manager
        last: dict[int, int] = {}
        for hop in hops:
            index, element = manager.argument(hop.write, 1), manager.argument(hop.write, 2)
            last.setdefault(numbering.number(index), numbering.number(element))
        return set(last.items())

    def _flatten(self, term: i64, base: _Origin) -> None:
        """Equate an `if` with stores over the array that both its branches start from."""
        numbering, manager = self._numbering, self._manager
        ways = [self._hops(branch, base) for branch in manager.arguments(term)[1:]]
        indices = self._different_indices(ways[0] + ways[1])
        if not indices:
            return
        origin, flat = base, (ways[0] or ways[1])[-1].far
        way_up: list[Hop] = []
        for index in indices:
            below, flat = (
                flat,
                manager.rebuild(
                    (ways[0] or ways[1])[0].write, [flat, index, read(manager, term, index)]
                ),
            )
            way_up.append(Hop(below, flat, flat))
            origin = _Origin(flat, origin, numbering.candidate.value(index))
            origin.reads[numbering.number(index)] = read(manager, flat, index)
            self._origins.setdefault(numbering.number(flat), origin)
            numbering.merge(read(manager, flat, index), read(manager, term, index))
        if numbering.number(term) != numbering.number(flat):
            for at, index in enumerate(indices[:-1], 1):
                written, kept = read(manager, way_up[at].near, index), read(manager, flat, index)
                numbering.conclude(self._paths.reads_agree(written, kept, way_up[at:]))
            numbering.conclude(self._paths.either_way(term, ways[0] + way_up, ways[1] + way_up))
        self._origins[numbering.number(term)] = origin
        numbering.visit_next([hop.write for hop in way_up])
        for index in indices:
            self._branch(term, index)

    def _different_indices(self, hops: list[Hop]) -> list[int]:
        """The stores' indices, once each. None at all, if two of them may or may not be equal."""
        numbering, candidate = self._numbering, self._numbering.candidate
        indices = [self._manager.argument(hop.write, 1) for hop in hops]
        indices = list({numbering.number(index): index for index in indices}.values())
        for at, index in enumerate(indices):
            apart = self._differences.apart_from(candidate.value(index))
            for other in indices[:at]:
                if not is_apart(candidate.value(other), candidate.value(index), apart):
                    return []
        return indices

    def _origin(self, array: i64) -> _Origin:
        """An array's origin. One used before it is made stays unknown, which prevents cycles."""
        number = self._numbering.number(array)
        if number not in self._origins:
            self._origins[number] = _Origin(NO_TERM, None, NO_TERM)
        return self._origins[number]

    def _forward(self, term: i64) -> None:
        if self._is_out_of_time:
            return
        manager = self._manager
        index = self._numbering.number(manager.argument(term, 1))
        value = self._numbering.candidate.value(manager.argument(term, 1))
        apart = self._differences.apart_from(value)
        start = end = self._origin(manager.argument(term, 0))
        while index not in end.reads and end.base is not None and is_apart(end.index, value, apart):
            end = end.base
        if start is not end:  # Short ways use up no budget, but many make a claim hard.
            self._numbering.candidate.budget.spend(start.depth - end.depth)
        if start.depth - end.depth > _LONG_WAY:  # Each of n reads may pass each of n stores.
            self._numbering.candidate.budget.spend((start.depth - end.depth) // 4)
            self._is_out_of_time = self._numbering.candidate.budget.expired()
        earlier = end.reads.get(index, end.arrivals.get(index, NO_TERM))
        start.reads.setdefault(index, term)
        if earlier != NO_TERM:
            self._equate(term, earlier, end)
            return
        end.arrivals[index] = term
        if end.term != NO_TERM and end.base is None and self._branchings > 0:
            self._branchings -= 1
            whole = read(manager, end.term, manager.argument(term, 1))
            if term != whole:
                hops = self._hops(manager.argument(term, 0), end)
                self._numbering.conclude(self._paths.reads_agree(term, whole, hops))
            self._branch(end.term, manager.argument(term, 1))

    def _branch(self, conditional: i64, index: i64) -> None:
        manager = self._manager
        condition, then, otherwise = manager.arguments(conditional)
        whole = read(manager, conditional, index)
        parts: list[int] = [read(manager, then, index), read(manager, otherwise, index)]
        choice = manager.make(ITE, [condition, *parts])
        if self._numbering.number(whole) != self._numbering.number(choice):
            self._numbering.conclude(
                Lemma(CASES, [affirm(manager.equal(whole, choice))], condition)
            )
        self._numbering.visit_next([*parts, choice])

    def _equate(self, term: i64, earlier: i64, end: _Origin) -> None:
        if self._numbering.number(term) == self._numbering.number(earlier):
            return
        down = self._hops(self._manager.argument(term, 0), end)
        up = self._hops(self._manager.argument(earlier, 0), end)
        self._numbering.conclude(self._paths.reads_agree(term, earlier, _joined(down, up)))

    def _hops(self, array: i64, end: _Origin) -> list[Hop]:
        manager = self._manager
        hops: list[Hop] = []
        origin = self._origin(array)
        while origin is not end and origin.base is not None:
            hops.append(Hop(origin.term, manager.argument(origin.term, 0), origin.term))
            origin = origin.base
        return hops


def _joined(down: list[Hop], up: list[Hop]) -> list[Hop]:
    """One path, from the start of one way down to the start of another with the same end."""
    while down and up and down[-1].write == up[-1].write:
        down.pop()
        up.pop()
    return down + [Hop(hop.far, hop.near, hop.write) for hop in reversed(up)]


def _fork(one: _Origin, other: _Origin, most: i64) -> _Origin | None:
    """The latest array from which stores lead to each, if no more than `most` do."""
    for _ in range(most + 1):
        if one is other:
            return one
        if one.depth < other.depth:
            one, other = other, one
        if one.base is None:
            break
        one = one.base
    return None
