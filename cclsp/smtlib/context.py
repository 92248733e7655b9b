# Compiled by mypyc.
"""The assertion stack, and the solver that follows it."""

from typing import final

from cclsp.checker.rejection import Rejected
from cclsp.logic.budget import Budget
from cclsp.logic.evidence import TRUE_VALUE, Model
from cclsp.logic.quantifiers import quantify
from cclsp.logic.symbols import BOOL, BOUND
from cclsp.logic.terms import AND, OR, TermManager
from cclsp.prover.certifying import Certifier
from cclsp.smtlib.parsing.signature import Signature
from cclsp.solver.engine import Answer, Solver
from cclsp.theories.laws.recognition import laws_in


@final
class Assertion:
    """A formula, its text, and the name that `:named` gave to the whole of it, or ABSENT."""

    def __init__(self, formula: int, text: str, label: int) -> None:
        self.formula = formula
        self.text = text
        self.label = label


@final
class _Scope:
    """The levels that one `push` made, and what there was before it."""

    def __init__(self, levels: int, assertions: int, names: int, refusal: str) -> None:
        self.levels = levels
        self.assertions = assertions
        self.names = names
        self.refusal = refusal


@final
class Context:
    """An assertion stack. Its solver hears of assertions and levels only at a check."""

    def __init__(self, signature: Signature, certify: bool) -> None:
        self.assertions: list[Assertion] = []
        self.levels = 0
        self.global_declarations = False
        # Where a command was refused that should be in effect. Empty if all are.
        self._refusal = ""
        self._lasting_refusal = ""
        self._signature = signature
        self._certify = certify
        self._certifier = Certifier(signature.manager)
        self._scopes: list[_Scope] = []
        self._solver: Solver | None = None
        self._given_assertions = 0
        self._given_scopes = 0

    def push(self, levels: int) -> None:
        if levels > 0:
            names = len(self._signature.history)
            self._scopes.append(_Scope(levels, len(self.assertions), names, self._refusal))
            self.levels += levels

    def pop(self, levels: int) -> None:
        target = self.levels - levels
        while self.levels > target:
            scope = self._scopes.pop()
            self.levels -= scope.levels
            self._return_to(scope)
            if self._solver is not None and self._given_scopes > len(self._scopes):
                self._solver.pop()
                self._given_scopes -= 1
        self.push(target - self.levels)

    def clear(self) -> None:
        self._return_to(_Scope(0, 0, 0, ""))
        self._scopes.clear()
        self.levels = self._given_scopes = 0
        self._solver = None

    def _return_to(self, scope: _Scope) -> None:
        del self.assertions[scope.assertions :]
        self._given_assertions = min(self._given_assertions, scope.assertions)
        self._certifier.premises.keep(scope.assertions)
        self._refusal = scope.refusal
        if not self.global_declarations:
            self._signature.forget_since(scope.names)

    def refuse(self, reason: str, lasting: bool) -> None:
        """Note that something is missing from the current level, or for good."""
        if lasting:
            self._lasting_refusal = self._lasting_refusal or reason
        else:
            self._refusal = self._refusal or reason

    def refusal(self) -> str:
        return self._lasting_refusal or self._refusal

    def check(self, assuming: list[int], budget: Budget) -> Answer:
        solver = self._solver
        if solver is None:
            solver = self._solver = Solver(self._signature.manager, budget, proofs=self._certify)
        solver.budget = budget
        for scope in self._scopes[self._given_scopes :]:
            self._give(solver, scope.assertions)
            solver.push()
        self._given_scopes = len(self._scopes)
        self._give(solver, len(self.assertions))
        return solver.check(assuming) if assuming else solver.check_alone()

    def _give(self, solver: Solver, count: int) -> None:
        for index in range(self._given_assertions, count):
            solver.add(self.assertions[index].formula)
        self._given_assertions = count

    def model(self, assuming: list[int], budget: Budget) -> Model | None:
        """The model of the latest, satisfiable check: ask once. None if no whole one is found."""
        assert self._solver is not None
        manager = self._signature.manager
        model = self._solver.model()
        if model.universe or not _relies_on_laws(manager, model):
            return model
        # Laws are decided with no whole table. Restated as `forall p. p or ...`, they get one.
        variable = manager.apply(manager.declare("p", (), BOOL, BOUND), [])
        whole = manager.make(AND, [assertion.formula for assertion in self.assertions] + assuming)
        restated = quantify(manager, True, [variable], manager.make(OR, [variable, whole]))
        answer = self.check([*assuming, restated], budget)
        return self._solver.model() if answer == Answer.SAT else None

    def objection(self, answer: Answer, assuming: list[int]) -> str:
        """What the checker has against the latest answer's evidence. Empty if nothing."""
        assert self._solver is not None
        premises = self._certifier.premises
        premises.add([assertion.formula for assertion in self.assertions[premises.count() :]])
        waiting = Budget(cancelled=self._solver.budget.cancelled)
        premises.add(assuming)
        try:
            self._certifier.confirm(self._solver, answer, waiting)
        except Rejected as rejection:
            return f"the checker rejected the solver's evidence: {rejection}"
        finally:
            premises.keep(len(self.assertions))
        return ""


def _relies_on_laws(manager: TermManager, model: Model) -> bool:
    """Whether a law matters to a model that has no universe."""
    return any(
        TRUE_VALUE in rows.values() and laws_in(manager, manager.apply(symbol, []))[1]
        for symbol, rows in model.tables.items()
        if manager.symbols[symbol].binder is not None and not manager.symbols[symbol].domain
    )
