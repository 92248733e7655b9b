# Compiled by mypyc.
"""Arrays for people: their axioms written out, used one at a time, and their values shown."""

from typing import final

from cclsp.logic.evidence import AGREEMENT, Model
from cclsp.logic.literals import affirm, deny
from cclsp.logic.terms import NO_TERM, TermManager
from cclsp.theories.arrays import axioms
from cclsp.theories.arrays.display import Entries
from cclsp.theories.arrays.steps import array_cases, array_steps
from cclsp.theories.lemmas import Lemma
from cclsp.theories.theory import Display, Facts, Meaning, Theory


@final
class Arrays(Theory):
    def meanings(self) -> dict[int, Meaning]:
        return axioms.MEANINGS

    def instances(self, manager: TermManager, term: int) -> list[Lemma]:
        return [axioms.same_index(manager, term)] if axioms.is_write(manager, term) else []

    def general_axioms(self, manager: TermManager, variables: list[int]) -> list[Lemma]:
        write = axioms.written(manager, variables[0], variables[1], variables[2])
        return [
            axioms.same_index(manager, write),
            axioms.other_index(manager, write, variables[3]),
            axioms.extensionality(manager, variables[0], variables[1]),
        ]

    def eager_lemmas(self, manager: TermManager, terms: list[int], most: int) -> list[Lemma] | None:
        """Each read over each write, and extensionality for each two arrays that stores involve.

        A new function, `rest`, stands for what an array holds where nothing is ever written.
        """
        writes = [term for term in terms if axioms.is_write(manager, term)]
        indices = list(dict.fromkeys([manager.argument(term, 1) for term in terms]))
        written = list(dict.fromkeys([manager.argument(term, 1) for term in writes]))
        arrays = list(dict.fromkeys([manager.argument(term, 0) for term in writes] + writes))
        if not writes:
            return []
        if len(writes) * len(indices) + len(arrays) ** 2 // 2 * len(written) > most:
            return None
        lemmas = [
            axioms.other_index(manager, write, index)
            for write in writes
            for index in indices
            if index != manager.argument(write, 1)
        ]
        sort = manager.sort(writes[0])
        symbol = manager.declare("rest", (sort,), sort)
        rest = {array: manager.apply(symbol, [array]) for array in arrays}
        for write in writes:
            kept = manager.equal(rest[write], rest[manager.argument(write, 0)])
            lemmas.append(Lemma(AGREEMENT, [affirm(kept)], NO_TERM))
        for at, other in enumerate(arrays):
            for one in arrays[:at]:
                same = [manager.equal(rest[one], rest[other])] + [
                    manager.equal(
                        axioms.read(manager, one, index), axioms.read(manager, other, index)
                    )
                    for index in written
                ]
                clause = [deny(equation) for equation in same]
                lemmas.append(
                    Lemma(AGREEMENT, [*clause, affirm(manager.equal(one, other))], NO_TERM)
                )
        return lemmas

    def steps(self, facts: Facts) -> list[Lemma]:
        return array_steps(facts)

    def cases(self, manager: TermManager, terms: list[int], most: int) -> list[int]:
        return array_cases(manager, terms, most)

    def display(self, manager: TermManager, model: Model) -> Display:
        return Entries(manager, model)
