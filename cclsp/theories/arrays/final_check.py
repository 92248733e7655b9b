# Compiled by mypyc.
"""Whether a candidate is a model of arrays, and the lemmas to add if it is not.

It is one if no cell is read as two values, and no two values have the same contents. An array then
holds what its cells do, and its component's default elsewhere.
"""

from typing import Final, final

from mypy_extensions import i64

from cclsp.logic.evidence import FALSE_VALUE, SPLIT, TRUE_VALUE, ArrayValue
from cclsp.logic.literals import affirm, atom_of, both_ways, is_denial
from cclsp.logic.symbols import BOOL, SELECT
from cclsp.logic.terms import DISTINCT, NO_TERM, TermManager
from cclsp.theories.arrays.axioms import any_element, extensionality, other_index
from cclsp.theories.arrays.contents import Component
from cclsp.theories.arrays.lemmas import PathLemmas
from cclsp.theories.arrays.weak_equivalence import Graph, Hop, Node
from cclsp.theories.candidate import Candidate
from cclsp.theories.lemmas import Lemma

# There can be exponentially many paths, but only quadratically many single steps.
_ROUNDS_OF_PATHS: Final = 12
# Each of n reads may need an atom for each of n stores. The limits must get their say between.
_MOST_LITERALS_A_ROUND: Final = 100_000
_STEPS_A_LITERAL: Final = 8


def missing_defaults(candidate: Candidate) -> list[Lemma]:
    """An array of arrays has a term as its default, which the search must know."""
    manager = candidate.manager
    lemmas: list[Lemma] = []
    for sort in manager.array_sorts:
        element = any_element(manager, sort)
        if manager.sort(element) in manager.array_sorts and not candidate.has(element):
            literal = affirm(manager.equal(element, element))
            lemmas.append(Lemma(SPLIT, both_ways(literal), NO_TERM))
    return lemmas


@final
class Arrangement:
    """The candidate's arrays, by component."""

    def __init__(self, candidate: Candidate, registered: list[int]) -> None:
        self._candidate = candidate
        self._manager = candidate.manager
        self._is_stepwise = candidate.round >= _ROUNDS_OF_PATHS
        self._graph = Graph(candidate, registered)
        self._components: list[Component] = []
        terms = candidate.terms()
        self._distincts = [
            term
            for term in terms
            if self._manager.kind(term) == DISTINCT and candidate.value(term) == TRUE_VALUE
        ]
        self._fresh: i64 = candidate.first_fresh_value()
        self._literals: i64 = 0  # in its lemmas so far
        self._shared_defaults: dict[int, int] = {}
        for node in self._graph.nodes.values():
            if node.visit == 0:
                sort = self._manager.sort(node.term)
                select = self._manager.symbols[self._manager.array_sorts.get(sort, SELECT)]
                index, default = select.domain[1], self._default(sort)
                self._components.append(Component(candidate, self._graph, node, index, default))

    def _default(self, sort: i64) -> i64:
        """A new value, which sets the component apart from all others, where there is room for it.

        If indices or elements may be few, a sort has one default, and its arrays differ at reads.
        """
        manager = self._manager
        self._fresh += 1
        if sort not in manager.array_sorts:
            return self._fresh
        select = manager.symbols[manager.array_sorts[sort]]
        if select.sort == BOOL:
            return FALSE_VALUE
        if select.sort in manager.array_sorts:
            return self._candidate.value(any_element(manager, sort))
        if _may_be_finite(manager, select.domain[1]):
            return self._shared_defaults.setdefault(sort, self._fresh)
        return self._fresh

    def describe(self, arrays: dict[int, ArrayValue]) -> None:
        for component in self._components:
            component.describe(arrays)

    def lemmas(self) -> list[Lemma]:
        paths = PathLemmas(self._manager, self._distincts)
        lemmas: list[Lemma] = []
        for component in self._components:
            for one, other in component.clashes:
                for lemma in self._against_clash(paths, one, other):
                    self._keep(lemma, lemmas)
                if self._literals > _MOST_LITERALS_A_ROUND:
                    return lemmas
        has_clashes = len(lemmas) > 0
        alike: dict[tuple[int, int], list[tuple[Node, Component]]] = {}
        for component in self._components:
            for node, code in zip(component.nodes, component.hashes(), strict=True):
                twins = alike.setdefault((self._manager.sort(node.term), code), [])
                # Unless two hashes are equal by chance, the first one tried is the last.
                for twin, home in reversed(twins):
                    path = self._graph.path(twin, node) if home is component else []
                    lemma = self._against_twins(paths, twin, node, path)
                    is_news = not self._is_met(lemma)
                    if is_news:
                        # That they are equal is tried first: the candidate is all but such a model.
                        equal = lemma.clause[-1]
                        lemmas.append(Lemma(SPLIT, both_ways(equal), NO_TERM))
                        self._keep(lemma, lemmas)
                        if self._literals > _MOST_LITERALS_A_ROUND:
                            return lemmas
                    if is_news or has_clashes:
                        # Later paths take this as a shortcut, so each pair builds on the last.
                        if path:
                            self._graph.join(path[0].near, path[-1].far, NO_TERM, NO_TERM)
                        break
                twins.append((node, component))
        return lemmas

    def _keep(self, lemma: Lemma, lemmas: list[Lemma]) -> None:
        lemmas.append(lemma)
        self._literals += len(lemma.clause)
        self._candidate.budget.spend(_STEPS_A_LITERAL * len(lemma.clause))

    def _against_clash(self, paths: PathLemmas, one: i64, other: i64) -> list[Lemma]:
        candidate, manager, nodes = self._candidate, self._manager, self._graph.nodes
        start = nodes[candidate.value(manager.argument(one, 0))]
        goal = nodes[candidate.value(manager.argument(other, 0))]
        index = manager.argument(one, 1)
        path = self._graph.path(start, goal, candidate.value(index))
        if self._is_stepwise:
            return [other_index(manager, hop.write, index) for hop in path]
        return [paths.reads_agree(one, other, path)]

    def _against_twins(self, paths: PathLemmas, one: Node, other: Node, path: list[Hop]) -> Lemma:
        if not path:
            return extensionality(self._manager, one.term, other.term)
        if self._is_stepwise:
            return extensionality(self._manager, path[0].near, path[-1].far)
        return paths.arrays_agree(path[0].near, path[-1].far, path)

    def _is_met(self, lemma: Lemma) -> bool:
        """Whether the search has the lemma's atoms, and they make it true."""
        candidate = self._candidate
        return all(candidate.has(atom_of(literal)) for literal in lemma.clause) and any(
            (candidate.value(atom_of(literal)) == TRUE_VALUE) != is_denial(literal)
            for literal in lemma.clause
        )


def _may_be_finite(manager: TermManager, sort: int) -> bool:
    return sort == BOOL or sort in manager.array_sorts
