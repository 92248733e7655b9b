"""The instances of axioms, and the cases, without which a picture of arrays shows nothing."""

from collections.abc import Iterator
from itertools import islice
from typing import Final

from cclsp.explain.assertions import Assertion, terms_in, truth_under
from cclsp.explain.traces.cases import Case, Splitter
from cclsp.explain.traces.textbook import Run
from cclsp.explain.wording import Wording
from cclsp.logic.budget import Budget
from cclsp.logic.literals import affirm, atom_of, is_denial, signed, with_atom
from cclsp.logic.quantifiers import substitute
from cclsp.logic.terms import EQUAL
from cclsp.theories.registry import theory_cases

_MOST_TERMS: Final = 60
_MOST_TRIED: Final = 32


class Instances:
    """Extends small conjunctions as the trace does, but keeps their terms."""

    def __init__(self, wording: Wording, budget: Budget, meaning: str) -> None:
        self._manager = wording.manager
        self.splitter = Splitter(wording, budget, False, meaning)

    def _is_small(self, case: list[Assertion]) -> bool:
        return len(terms_in(self._manager, [atom_of(each.literal) for each in case])) <= _MOST_TERMS

    def refutations(self, case: list[Assertion]) -> Iterator[list[Assertion]]:
        """The cases into which a contradictory conjunction falls."""
        # A trial run must not use up the names u1, u2 and so on.
        if self._is_small(case) and Run(self._manager.copy(), case).is_satisfiable():
            yield from (self._unpurified(case, each) for each in self.splitter.cases(case))
        else:
            yield case

    def _unpurified(self, whole: list[Assertion], case: Case) -> list[Assertion]:
        """A conjunction with what one of its cases adds, in its own terms."""
        if case.sides is None:
            return case.assertions
        images, added = case.sides.names.copy(), case.assertions[len(case.sides.closure) :]
        atoms = [substitute(self._manager, atom_of(each.literal), images) for each in added]
        pairs = zip(added, atoms, strict=True)
        return whole + [x._replace(literal=with_atom(x.literal, atom)) for x, atom in pairs]

    def in_model(self, case: list[Assertion], values: dict[int, int]) -> list[Assertion]:
        """A true conjunction, with the instances that apply under these values."""
        manager, holds = self._manager, truth_under(self._manager, values)
        if not self._is_small(case):
            return case
        chosen = []
        terms = terms_in(manager, [atom_of(each.literal) for each in case])
        for formula in theory_cases(manager, terms, _MOST_TRIED):
            atom = manager.argument(formula, 0)
            if manager.kind(atom) == EQUAL and all(
                side in terms for side in manager.arguments(atom)
            ):
                chosen.append(Assertion(signed(atom, holds(affirm(atom))), None, "the model"))
        for found in islice(self.splitter.cases([*case, *chosen]), _MOST_TRIED):
            if found.run.is_satisfiable():
                # That two indices differ is plain to see.
                needless = [each for each in chosen if is_denial(each.literal)]
                return [each for each in found.assertions if each not in needless]
        return case
