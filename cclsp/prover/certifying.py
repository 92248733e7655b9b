"""Hands a solver's evidence to the checker."""

from cclsp.checker.clock import Clock
from cclsp.checker.definitions import check_definitions
from cclsp.checker.models import check_model, evaluate
from cclsp.checker.premises import Premises
from cclsp.checker.proofs import ProofChecker
from cclsp.checker.rejection import Rejected
from cclsp.checker.valuations import ValuationChecker
from cclsp.logic import step_limits
from cclsp.logic.budget import Budget, OutOfTime
from cclsp.logic.evidence import TRUE_VALUE, Model, Proof, Refutation
from cclsp.logic.symbols import FIRST_THEORY, NUMERAL, QUANTIFIER
from cclsp.logic.terms import TermManager
from cclsp.prover.patches import Patch
from cclsp.solver.engine import Answer, Solver


class Certifier:
    """Confirms the answers about one term manager, which may grow between them.

    The caller keeps `premises` up to date. They must not come from the solver, as the checker
    relies on them. What rests only on those that stay is not checked again.

    Each `confirm` says whether the checker accepted within the budget, and may raise `Rejected`.
    """

    def __init__(self, manager: TermManager) -> None:
        self.premises = Premises()
        self._manager = manager
        self._clock = Clock()
        self._proofs: dict[Proof, ProofChecker] = {}
        self.values = ValuationChecker(manager, self.premises, self._clock)
        self._model: tuple[Model, int] | None = None  # with the serial of its last premise

    def confirm(self, solver: Solver, answer: Answer, budget: Budget) -> bool:
        if answer is Answer.UNSAT:
            return self.confirm_proof(solver.refutation(), budget)
        return answer is Answer.SAT and self.confirm_model(solver, budget)

    def confirm_proof(self, refutation: Refutation, budget: Budget) -> bool:
        proof, self._clock.budget = refutation.proof, budget
        if proof not in self._proofs:
            self._proofs[proof] = ProofChecker(self._manager, self.premises, proof, self._clock)
        try:
            self._proofs[proof].check(refutation)
        except OutOfTime:
            return False
        return True

    def confirm_model(self, solver: Solver, budget: Budget) -> bool:
        premises, self._clock.budget = self.premises, budget
        try:
            if self.values.applies():
                self.values.check(solver.valuation())
            else:
                model = solver.model()
                check_model(self._manager, premises.formulas.to_list(), model, self._clock)
                self._model = model, premises.serials.get(premises.count() - 1)
        except OutOfTime:
            return False
        return True

    def has_model(self) -> bool:
        """Whether the last model with theories in it makes the premises since then true too."""
        if self._model is None:
            return False
        (model, serial), manager, premises = self._model, self._manager, self.premises
        first = premises.count()
        while first > 0 and premises.serials.get(first - 1) > serial:
            first -= 1
        if premises.count() - first > step_limits.SMALL_SCOPE:
            return False
        added = [premises.formulas.get(at) for at in range(first, premises.count())]
        roles = {manager.role(term) for term in manager.subterms(added)}
        # A universe may have no room for numerals, lists or arrays.
        needs_room = any(role == NUMERAL or role >= FIRST_THEORY for role in roles)
        if QUANTIFIER in roles or (needs_room and model.universe):
            return False
        values = evaluate(manager, added, model)
        return all(values[formula] == TRUE_VALUE for formula in added)

    def confirm_change(self, patch: Patch, budget: Budget) -> bool:
        """A patch is a guess, so it is no fault if the checker turns it down."""
        self._clock.budget = budget
        try:
            self.values.check_change(patch.positions, patch)
        except (OutOfTime, Rejected):
            return False
        return True

    def confirm_definitions(
        self, rest: list[int], definitions: list[tuple[int, int]], budget: Budget
    ) -> bool:
        """For the claim that the premises can be true just if the rest can."""
        formulas = self.premises.formulas.to_list()
        try:
            check_definitions(self._manager, formulas, rest, definitions, Clock(budget))
        except OutOfTime:
            return False
        return True
