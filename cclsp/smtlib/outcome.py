# Compiled by mypyc.
"""The answer of one check, with its model or its cores, each worked out when first asked for."""

from typing import TYPE_CHECKING, final

from cclsp.logic.budget import Budget
from cclsp.smtlib.context import Assertion, Context
from cclsp.smtlib.parsing.interning import ABSENT, string_literal
from cclsp.smtlib.parsing.signature import Signature
from cclsp.solver.engine import Answer

if TYPE_CHECKING:
    from cclsp.smtlib.values import Values


@final
class Outcome:
    """The outcome of a check, good until the assertions change or there is another."""

    def __init__(
        self,
        context: Context,
        signature: Signature,
        assumptions: list[Assertion],
        answer: Answer,
        budget: Budget,
    ) -> None:
        self.answer = answer
        self.reason_unknown = "timeout" if budget.expired() else "incomplete"
        # What the script could not assert might rule a model out. It cannot undo a refutation.
        if answer == Answer.SAT and context.refusal():
            self.answer = Answer.UNKNOWN
            self.reason_unknown = string_literal(f"a command was refused at {context.refusal()}")
        self._context = context
        self._signature = signature
        self._assumptions = assumptions
        self._needed: list[Assertion] | None = None
        self._values: Values | None = None
        self._has_sought_model = False

    def values(self, budget: Budget) -> "Values | None":
        from cclsp.smtlib.values import Values

        if not self._has_sought_model:
            self._has_sought_model = True
            model = self._context.model([each.formula for each in self._assumptions], budget)
            self._values = None if model is None else Values(self._signature, model)
        return self._values

    def unsat_assumptions(self, budget: Budget) -> str:
        return "(" + " ".join([needed.text for needed in self._needed_assumptions(budget)]) + ")"

    def core(self, budget: Budget) -> str:
        """Names that are unsatisfiable with the unnamed assertions and `unsat_assumptions`."""
        assertions = self._context.assertions
        named = [assertion for assertion in assertions if assertion.label != ABSENT]
        unnamed = [assertion for assertion in assertions if assertion.label == ABSENT]
        members = self._minimal(unnamed + self._needed_assumptions(budget), named, budget)
        names = self._signature.names
        return "(" + " ".join([names.written(member.label) for member in members]) + ")"

    def _needed_assumptions(self, budget: Budget) -> list[Assertion]:
        if self._needed is None:
            self._needed = self._minimal(self._context.assertions, self._assumptions, budget)
        return self._needed

    def _minimal(
        self, background: list[Assertion], candidates: list[Assertion], budget: Budget
    ) -> list[Assertion]:
        """Candidates that the background refutes: a minimal set, if there is time."""
        from cclsp.solver.cores import minimal_core

        if not candidates:
            return []
        found = minimal_core(
            self._signature.manager,
            [assertion.formula for assertion in background],
            [assertion.formula for assertion in candidates],
            budget,
        )
        return candidates if found is None else [candidates[at] for at in found.members]
