# Compiled by mypyc.
"""Lemmas that cover a whole path of stores at once, and so need no terms for the way between."""

from typing import final

from mypy_extensions import i64

from cclsp.logic.evidence import AGREEMENT, DEFINITION, READ_OVER_WRITES, RESOLUTION, Proof, Step
from cclsp.logic.literals import affirm, deny, opposite, signed
from cclsp.logic.terms import NO_TERM, TermManager
from cclsp.theories.arrays.axioms import are_different_numerals, read
from cclsp.theories.arrays.weak_equivalence import Hop
from cclsp.theories.lemmas import Lemma, unless_equal


@final
class PathLemmas:
    """The maker of lemmas on paths. Citing one of the true `distincts` saves an atom a pair."""

    def __init__(self, manager: TermManager, distincts: list[int]) -> None:
        self._manager = manager
        self._members = {formula: set(manager.arguments(formula)) for formula in distincts}
        self._distincts: dict[int, list[int]] = {}
        for formula in distincts:
            for term in manager.arguments(formula):
                self._distincts.setdefault(term, []).append(formula)

    def reads_agree(self, one: i64, other: i64, path: list[Hop]) -> Lemma:
        """The lemma that two reads at one index are equal, unless a store between is at it too."""
        manager = self._manager
        index = manager.argument(one, 1)
        clause = self._joints(manager.argument(one, 0), path, manager.argument(other, 0))
        unless_equal(self._manager, clause, index, manager.argument(other, 1))
        for hop in path:
            if hop.write != NO_TERM:
                self._unless_apart(clause, manager.argument(hop.write, 1), index)
        conclusion = manager.equal(one, other)
        return Lemma(READ_OVER_WRITES, [*clause, affirm(conclusion)], conclusion)

    def arrays_agree(self, one: i64, other: i64, path: list[Hop]) -> Lemma:
        """The ends of a path are equal, unless they differ at the index of a store on it."""
        manager = self._manager
        clause = self._joints(one, path, other)
        for hop in path:
            if hop.write != NO_TERM:
                index = manager.argument(hop.write, 1)
                unless_equal(
                    self._manager, clause, read(manager, one, index), read(manager, other, index)
                )
        conclusion = manager.equal(one, other)
        return Lemma(AGREEMENT, [*clause, affirm(conclusion)], conclusion)

    def either_way(self, conditional: i64, then: list[Hop], otherwise: list[Hop]) -> Lemma:
        """The lemma `arrays_agree` for an `if`, given a path from each branch to one array."""
        manager = self._manager
        steps: list[Step] = []
        conditions: dict[int, None] = {}
        for is_first, path in ((True, then), (False, otherwise)):
            branch = manager.argument(conditional, 1 if is_first else 2)
            taken = affirm(manager.equal(conditional, branch))
            case = self.arrays_agree(
                conditional, path[-1].far, [Hop(conditional, branch, NO_TERM), *path]
            )
            conditions.update({each: None for each in case.clause[:-1] if each != opposite(taken)})
            choice = [signed(manager.argument(conditional, 0), not is_first), taken]
            steps += [
                Step(DEFINITION, choice, conditional, []),
                Step(AGREEMENT, case.clause, case.subject, []),
            ]
        clause = [*conditions, affirm(steps[1].subject)]
        steps.append(Step(RESOLUTION, clause, NO_TERM, [1, 0, 2, 3]))
        lemma = Lemma(RESOLUTION, clause, NO_TERM)
        lemma.proof = Proof(steps)
        return lemma

    def _joints(self, term: i64, path: list[Hop], end: i64) -> dict[int, None]:
        """Literals that deny the equations by which one hop of the path meets the next."""
        clause: dict[int, None] = {}
        for hop in path:
            unless_equal(self._manager, clause, term, hop.near)
            if hop.write == NO_TERM:
                unless_equal(self._manager, clause, hop.near, hop.far)
            term = hop.far
        unless_equal(self._manager, clause, term, end)
        return clause

    def _unless_apart(self, clause: dict[int, None], one: i64, other: i64) -> None:
        if are_different_numerals(self._manager, one, other):
            return
        for formula in self._distincts.get(other, []):
            if one in self._members[formula]:
                clause[deny(formula)] = None
                return
        clause[affirm(self._manager.equal(one, other))] = None
