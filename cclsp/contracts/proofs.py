"""The proofs of a task's claims: each goal goes to the prover, and its proof to the checker."""

import math
from collections.abc import Hashable, Iterable
from typing import NamedTuple

from cclsp.contracts.conditions import Conditions, Invariant, Part
from cclsp.contracts.induction import inductive
from cclsp.contracts.outcomes import Condition
from cclsp.contracts.tasks import Task
from cclsp.logic.budget import Budget
from cclsp.logic.terms import FALSE, TRUE
from cclsp.prover.obligations import Obligation
from cclsp.prover.results import Result
from cclsp.prover.service import Prover
from cclsp.solver.engine import Answer


class Options(NamedTuple):
    timeout: float  # seconds for each claim
    frontend: str
    certify: bool
    waits_for_checker: bool


class Proofs:
    """What is proved so far. Any method may raise `Rejected` or `TooManyConstraints`."""

    def __init__(self, task: Task, options: Options, budget: Budget) -> None:
        self.conditions: dict[Hashable, list[Condition]] = {}  # by key
        self.is_certified: bool | None = options.certify or None  # all of them
        self.is_cut_short = False  # A larger budget might prove more.
        self._options = options
        self._budget = budget
        self._checking = Budget(cancelled=budget.cancelled)  # The checker's time is its own.
        self._prover = Prover(task.manager, None, options.frontend)
        self._results: dict[Obligation, tuple[Result, float]] = {}  # with the steps allowed

    def granted(self) -> set[Hashable]:
        return set(self.conditions)

    def prove(
        self,
        conditions: Conditions,
        keys: Iterable[Hashable],
        steps: float,
        guesses: Iterable[Invariant] = (),
    ) -> None:
        """Prove as many keys as can be, with so many steps for each goal."""
        conditions, granted = conditions.with_invariants([*guesses]), self.granted()
        wanted = {*keys, *guesses} - granted
        alive = inductive(conditions, wanted, granted, lambda each: self.proves(each, steps))
        self.conditions |= {key: [] for key in alive}
        for goal in [each for each in conditions.goals if each.key in alive]:
            facts = conditions.facts_for(goal.time, granted | alive)
            proved = Condition(goal, facts, conditions.tests_for(goal), conditions.holders)
            self.conditions[goal.key].append(proved)

    def prove_unrolled(self, conditions: Conditions, claims: list[int], steps: float) -> None:
        """Prove claims of unrolled code, each with the goals that no run needs another round."""
        last = [goal for goal in conditions.goals if goal.part is Part.NO_MORE_ROUNDS]
        if all(self.proves(conditions.obligation(goal, ()), steps) for goal in last):
            whole = conditions.with_invariants([])
            whole.goals += [goal._replace(key=claim) for claim in claims for goal in last]
            self.prove(whole, claims, steps)

    def proves(self, obligation: Obligation, steps: float) -> bool:
        return self.answer(obligation, steps) is Answer.UNSAT

    def answer(self, obligation: Obligation, steps: float) -> Answer:
        if obligation.goal == TRUE or FALSE in obligation.hypotheses:
            return Answer.UNSAT
        known, allowed = self._results.get(obligation, (None, 0))
        if known is None or (known.is_cut_short() and steps > allowed):
            known = self._ask(obligation, steps)
            self._results[obligation] = known, steps
            self.is_cut_short |= known.is_cut_short()
        return known.answer

    def _ask(self, obligation: Obligation, steps: float) -> Result:
        options, prover = self._options, self._prover
        checking = self._checking.at_most(
            math.inf if options.waits_for_checker else options.timeout
        )
        budget = self._budget.at_most(options.timeout, steps)
        result = prover.check(obligation, budget, checking if options.certify else None)
        if result.answer is Answer.UNSAT and options.certify:
            result = prover.certify(obligation, result, checking)
            self.is_certified = self.is_certified and result.is_certified
        return result._replace(refutation=None)
