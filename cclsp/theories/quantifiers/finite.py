# Compiled by mypyc.
"""The search for a model with few values, in which a quantifier is a finite conjunction."""

from typing import Final, final

from cclsp.logic.evidence import RESTRICTION, Model
from cclsp.logic.literals import affirm
from cclsp.logic.numbers import sign_of
from cclsp.logic.quantifiers import all_terms
from cclsp.logic.symbols import BOOL, BOUND, FIRST_THEORY, QUANTIFIER
from cclsp.logic.terms import DISTINCT, EQUAL, ITE, NO_TERM, TermManager
from cclsp.theories.candidate import Candidate
from cclsp.theories.lemmas import Lemma
from cclsp.theories.quantifiers.instances import Instances, Plan, exists
from cclsp.theories.quantifiers.snapshot import Snapshot
from cclsp.theories.theory_solver import Strategy

_MOST_A_ROUND: Final = 500


def allows_a_finite_model(candidate: Candidate, universals: list[int]) -> bool:
    """Whether a finite model may do, though lists, arrays and numbers need more values.

    They can be added as lookalikes of an old one, unless a formula could tell them apart: by an
    equation, or a theory's symbol, applied to a variable itself.
    """
    manager = candidate.manager
    is_endless = len(manager.array_sorts) > 0 or any(
        _is_theory(manager, term) and not sign_of(manager, term)
        for term in all_terms(manager, candidate.terms())
    )
    for term in all_terms(manager, universals):
        is_interpreted = _is_theory(manager, term) or (
            candidate.has_numbers and sign_of(manager, term)
        )
        if manager.kind(term) in (EQUAL, DISTINCT, ITE) or is_interpreted:
            for part in manager.arguments(term):
                is_variable = manager.role(part) == BOUND and not manager.is_formula(part)
                if is_variable and (is_endless or manager.sort(part) in manager.infinite_sorts):
                    return False
    return True


def _is_theory(manager: TermManager, term: int) -> bool:
    return FIRST_THEORY <= manager.role(term) < QUANTIFIER


def describe(snapshot: Snapshot, model: Model, has_universe: bool = True) -> None:
    """Give a model its universe. Only the relevant quantified formulas keep their rows."""
    if has_universe:
        model.universe.update(snapshot.universe)
    for head in model.tables:
        if snapshot.manager.symbols[head].binder is not None:
            rows = [[int(value) for value in row.values] for row in snapshot.table(head).rows]
            model.tables[head] = {tuple(row[:-1]): row[-1] for row in rows}


@final
class FiniteModel(Strategy):
    """The strategy in which every term must equal one of `size` new constants of its sort."""

    def __init__(self, steps: int, plans: dict[int, Plan], size: int) -> None:
        super().__init__(steps, True)
        self.size = size
        self.is_hopeless = False  # at any size
        self._instances = Instances(plans)
        self._elements: dict[int, list[int]] = {}  # by sort
        self._restricted: set[int] = set()
        self._counts: dict[int, int] = {}  # by sort: how many terms are restricted

    def final_check(self, candidate: Candidate, registered: list[int]) -> list[Lemma]:
        instances = self._instances
        if lemmas := instances.look(candidate) + self._restrict(candidate):
            return lemmas
        if not allows_a_finite_model(candidate, [each.formula for each in instances.universals]):
            self.is_hopeless = candidate.is_doubtful = True
            return []
        snapshot = instances.snapshot(candidate)
        for elements in self._elements.values():
            for element in reversed(elements):  # Instances over these share the most terms.
                snapshot.terms[candidate.value(element)] = element
        if lemmas := instances.inhabitants(candidate, snapshot):
            return lemmas
        found = instances.refuting(candidate, snapshot, self.steps, _MOST_A_ROUND)
        candidate.is_doubtful = found is None
        return found or []

    def _restrict(self, candidate: Candidate) -> list[Lemma]:
        """Lemmas that make terms elements. By symmetry, the nth term needs only the first n."""
        manager = candidate.manager
        lemmas: list[Lemma] = []
        for term in candidate.terms():
            sort = manager.sort(term)
            if sort == BOOL or manager.head(term) < 0 or term in self._restricted:
                continue
            if sort not in self._elements:
                symbols = [manager.declare("element", (), sort) for _ in range(self.size)]
                self._elements[sort] = [manager.apply(symbol, []) for symbol in symbols]
                self._restricted.update(self._elements[sort])
                lemmas += [exists(manager, element) for element in self._elements[sort]]
            self._restricted.add(term)
            self._counts[sort] = self._counts.get(sort, 0) + 1
            choices = self._elements[sort][: self._counts[sort]]
            clause = [affirm(manager.equal(term, element)) for element in choices]
            lemmas.append(Lemma(RESTRICTION, clause, NO_TERM))
        candidate.budget.spend(len(lemmas) * self.size)
        return lemmas

    def extend_model(self, candidate: Candidate, model: Model) -> None:
        describe(self._instances.snapshot(candidate), model)
