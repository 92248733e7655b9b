# Compiled by mypyc.
"""Arrays for people: their axioms written out, used one at a time, and their values shown."""

from typing import final

from cclsp.logic.evidence import AGREEMENT, Model
from cclsp.logic.terms import NO_TERM, Store
from cclsp.theories.arrays import axioms
from cclsp.theories.arrays.display import Entries
from cclsp.theories.arrays.steps import array_cases, array_steps
from cclsp.theories.lemmas import Lemma
from cclsp.theories.theory import Display, Facts, Meaning, Theory


@final
class Arrays(Theory):
    def meanings(self) -> dict[int, Meaning]:
        return axioms.MEANINGS

    def instances(self, store: Store, term: int) -> list[Lemma]:
        return [axioms.same_index(store, term)] if axioms.is_write(store, term) else []

    def general_axioms(self, store: Store, variables: list[int]) -> list[Lemma]:
        write = axioms.written(store, variables[0], variables[1], variables[2])
        return [
            axioms.same_index(store, write),
            axioms.other_index(store, write, variables[3]),
            axioms.extensionality(store, variables[0], variables[1]),
        ]

    def eager_lemmas(self, store: Store, terms: list[int], most: int) -> list[Lemma] | None:
        """Each read over each write, and extensionality for each two arrays that stores involve.

        A new function, `rest`, stands for what an array holds where nothing is ever written.
        """
        writes = [term for term in terms if axioms.is_write(store, term)]
        indices = list(dict.fromkeys([store.argument(term, 1) for term in terms]))
        written = list(dict.fromkeys([store.argument(term, 1) for term in writes]))
        arrays = list(dict.fromkeys([store.argument(term, 0) for term in writes] + writes))
        if not writes:
            return []
        if len(writes) * len(indices) + len(arrays) ** 2 // 2 * len(written) > most:
            return None
        lemmas = [
            axioms.other_index(store, write, index)
            for write in writes
            for index in indices
            if index != store.argument(write, 1)
        ]
        sort = store.sort(writes[0])
        symbol = store.declare("rest", (sort,), sort)
        rest = {array: store.apply(symbol, [array]) for array in arrays}
        for write in writes:
            kept = store.equal(rest[write], rest[store.argument(write, 0)])
            lemmas.append(Lemma(AGREEMENT, [2 * kept], NO_TERM))
        for at, other in enumerate(arrays):
            for one in arrays[:at]:
                same = [store.equal(rest[one], rest[other])] + [
                    store.equal(axioms.read(store, one, index), axioms.read(store, other, index))
                    for index in written
                ]
                clause: list[int] = [2 * equation + 1 for equation in same]
                lemmas.append(Lemma(AGREEMENT, [*clause, 2 * store.equal(one, other)], NO_TERM))
        return lemmas

    def steps(self, facts: Facts) -> list[Lemma]:
        return array_steps(facts)

    def cases(self, store: Store, terms: list[int], most: int) -> list[int]:
        return array_cases(store, terms, most)

    def display(self, store: Store, model: Model) -> Display:
        return Entries(store, model)
