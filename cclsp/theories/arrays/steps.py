# Compiled by mypyc.
"""The array axioms as a person would use them: one at a time, and the likeliest first.

A read passes *down* through each write that its array equals. It need pass *up*, to a write on its
array, only where two writes meet in one class. Extensionality is for arrays that writes connect:
any others can differ at an index that nothing mentions. When there is no step left, the facts
have a model (de Moura and Bjørner, 2009).
"""

from typing import Final, final

from cclsp.logic.evidence import ARRAY_AXIOM
from cclsp.logic.literals import affirm, deny
from cclsp.logic.symbols import ARRAY, NUMERAL
from cclsp.logic.terms import APPLY, DISTINCT, TermManager
from cclsp.theories.arrays import axioms
from cclsp.theories.arrays.axioms import is_read, is_write, read
from cclsp.theories.lemmas import Lemma
from cclsp.theories.theory import Facts

_MOST_COMPARISONS: Final = 20

# The places at which it matters whether two arrays are equal, besides a function's arguments.
_AS_INDEX: Final = (-1, 0)
_AS_NUMERAL: Final = (-1, 1)


def array_steps(facts: Facts) -> list[Lemma]:
    writes = [term for term in facts.classes if is_write(facts.manager, term)]
    if not writes:
        return []
    arrays = _Arrays(facts, writes)
    return arrays.reads_over_writes() + arrays.witnesses(facts.apart) or arrays.comparisons()


@final
class _Arrays:
    def __init__(self, facts: Facts, writes: list[int]) -> None:
        self._facts = facts
        self._manager = manager = facts.manager
        self._classes = classes = facts.classes
        self._apart = {(classes[one], classes[other]) for one, other in facts.apart}
        self._apart |= {(other, one) for one, other in self._apart}
        self._reads: dict[int, dict[int, int]] = {}  # by the classes of the array and the index
        for term in classes:
            if is_read(manager, term):
                array, index = manager.arguments(term)
                self._reads.setdefault(classes[array], {}).setdefault(classes[index], term)
        different: dict[tuple[int, ...], int] = {}
        for write in writes:
            different.setdefault(tuple([classes[each] for each in manager.arguments(write)]), write)
        self._writes = list(different.values())
        self._bases: dict[int, list[int]] = {}  # by class, the classes that its writes change
        self._neighbours: dict[int, list[int]] = {}
        for write in self._writes:
            own, base = classes[write], classes[manager.argument(write, 0)]
            self._bases.setdefault(own, []).append(base)
            self._neighbours.setdefault(own, []).append(base)
            self._neighbours.setdefault(base, []).append(own)
        self._components: dict[int, int] = {}
        for own in self._neighbours:
            if own not in self._components:
                for member in _reached([own], self._neighbours):
                    self._components[member] = own

    def reads_over_writes(self) -> list[Lemma]:
        manager, classes = self._manager, self._classes
        meetings = [own for own, bases in self._bases.items() if len(bases) > 1]
        shared = _reached(meetings, self._bases)
        down: list[Lemma] = []
        up: list[Lemma] = []
        # Outermost first, as a read meets them.
        for write in reversed(self._writes):
            base, written, element = [classes[each] for each in manager.arguments(write)]
            above, below = self._reads.get(classes[write], {}), self._reads.get(base, {})
            is_shared = classes[write] in shared
            if classes[above[written]] != element if written in above else is_shared:
                down.append(axioms.same_index(manager, write))
            for index, term in above.items():
                is_known = index in below and classes[below[index]] == classes[term]
                if index != written and not is_known:
                    down.append(axioms.other_index(manager, write, manager.argument(term, 1)))
            if is_shared:
                for index, term in below.items():
                    if index != written and index not in above:
                        up.append(axioms.other_index(manager, write, manager.argument(term, 1)))
        return down + up

    def witnesses(self, pairs: list[tuple[int, int]]) -> list[Lemma]:
        """Extensionality for the pairs of arrays that are connected, and not yet seen to differ."""
        manager, classes, fresh = self._manager, self._classes, self._facts.fresh
        lemmas: list[Lemma] = []
        for one, other in pairs:
            home = self._components.get(classes[one])
            if home is None or home != self._components.get(classes[other]):
                continue
            ours, theirs = self._reads.get(classes[one], {}), self._reads.get(classes[other], {})
            elements = [(classes[ours[at]], classes[theirs[at]]) for at in ours if at in theirs]
            if self._apart.isdisjoint(elements):
                agree = manager.equal(read(manager, one, fresh), read(manager, other, fresh))
                clause = [affirm(manager.equal(one, other)), deny(agree)]
                lemmas.append(Lemma(ARRAY_AXIOM, clause, fresh, axioms.EXTENSIONALITY))
        return lemmas

    def comparisons(self) -> list[Lemma]:
        """Extensionality for arrays in like places, where being equal would have effects."""
        classes = self._classes
        groups: dict[tuple[tuple[int, int], int], dict[int, int]] = {}
        lemmas: list[Lemma] = []
        for term in classes:
            for place, array in _places(self._manager, term):
                home = self._components.get(classes.get(array, -1))
                if home is None:
                    continue
                group = groups.setdefault((place, home), {})
                if classes[array] not in group:
                    lemmas += self.witnesses([(earlier, array) for earlier in group.values()])
                    group[classes[array]] = array
                if len(lemmas) >= _MOST_COMPARISONS:
                    return lemmas
        return lemmas


def _places(manager: TermManager, term: int) -> list[tuple[tuple[int, int], int]]:
    if manager.role(term) == ARRAY:
        return [(_AS_INDEX, manager.argument(term, 1))]
    if manager.role(term) == NUMERAL:
        return [(_AS_NUMERAL, term)]
    if manager.kind(term) == DISTINCT:
        return [((-2, term), each) for each in manager.arguments(term)]
    if manager.kind(term) == APPLY:
        return [((manager.head(term), at), each) for at, each in enumerate(manager.arguments(term))]
    return []


def _reached(starts: list[int], following: dict[int, list[int]]) -> set[int]:
    found, waiting = set(starts), list(starts)
    while waiting:
        for each in following.get(waiting.pop(), []):
            if each not in found:
                found.add(each)
                waiting.append(each)
    return found


def array_cases(manager: TermManager, terms: list[int], most: int) -> list[int]:
    """The plainest cases: each write misses each other index, and a last write has effect."""
    writes = [term for term in terms if is_write(manager, term)]
    indices = list(dict.fromkeys([manager.argument(term, 1) for term in terms]))
    pairs: dict[frozenset[int], int] = {}
    for written in dict.fromkeys([manager.argument(write, 1) for write in writes[:most]]):
        for index in indices[:most]:
            is_open = index != written and not axioms.are_different_numerals(
                manager, written, index
            )
            if is_open and len(pairs) < most:
                pairs.setdefault(frozenset([written, index]), manager.equal(written, index))
    used = {manager.argument(term, 0) for term in terms}
    equations = list(pairs.values())
    for write in [write for write in writes if write not in used][: most - len(equations)]:
        array, index, element = manager.arguments(write)
        equations.append(manager.equal(read(manager, array, index), element))
    return [manager.negate(equation) for equation in equations]
