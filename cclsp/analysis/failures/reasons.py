"""Finding why a claim fails.

Everything found here is a consequence of the formulas, and no accident of the model that the solver
came upon. So it is the same under either front end, and after any history of edits.
"""

from contextlib import suppress
from typing import TYPE_CHECKING, Final, NamedTuple

from cclsp.analysis.classes import smallest_first
from cclsp.analysis.failures.examples import small_example
from cclsp.analysis.failures.missing_laws import helpful_laws, law_formula, possible_laws
from cclsp.analysis.failures.near_misses import NearMiss, NearMisses
from cclsp.analysis.localisation.goals import FailingGoals, Location
from cclsp.analysis.meanings import Agreement, NumberProver, OverNumbers, is_numeric, with_meaning
from cclsp.logic import step_limits
from cclsp.logic.budget import Budget
from cclsp.logic.formulas import split_goal
from cclsp.logic.numbers import Number
from cclsp.logic.symbols import OPERATOR, PLAIN
from cclsp.logic.terms import AND, EQUAL, IMPLIES
from cclsp.program.model import Claim, Program
from cclsp.prover.obligations import Obligation, count_in_scope
from cclsp.prover.service import Prover
from cclsp.solver.encoding.ackermann import TooManyConstraints
from cclsp.solver.engine import Answer
from cclsp.theories.laws.recognition import Law

if TYPE_CHECKING:
    from cclsp.analysis.localisation.locator import Locator

_FEW_ASSUMPTIONS: Final = 200


class Gap(NamedTuple):
    """A part of a goal that does not follow, even with the goal's hypotheses."""

    part: int
    hypotheses: tuple[int, ...]
    classes: list[list[int]]  # if it is an equation: each side, then its equals. Empty if hard.


class Failure(NamedTuple):
    """Why a claim fails. With every field at its default, no reason is known."""

    is_impossible: bool = False  # The claim's formula is false whenever the assumptions are true.
    is_false_alone: bool = False  # Nor do they play any part in that.
    location: Location | None = None
    gap: Gap | None = None
    laws: tuple[Law, ...] = ()  # with which it would hold
    near_misses: tuple[NearMiss, ...] = ()
    over_numbers: OverNumbers | None = None  # if it has signs with no stated meaning
    is_uninterpreted: bool = False  # Its counterexamples may all be false of numbers.
    example: tuple[tuple[int, Number], ...] = ()  # some terms' numbers in a counterexample

    @property
    def lacks(self) -> str:
        """The meaning for the signs with which the claim would hold, if there is one."""
        over = self.over_numbers
        return over.meaning if over is not None and over.refutes else ""


class Reasons:
    def __init__(self, program: Program, prover: Prover, numbers: NumberProver) -> None:
        self._numbers = numbers
        self._program = program
        self._manager = program.manager
        self._prover = prover
        self._unassuming: Prover | None = None  # It enters no block.
        self._near_misses = NearMisses(program)
        self._goals = FailingGoals(program, prover.cache, numbers.signs)
        self._classes: dict[tuple[Obligation, int], list[int]] = {}

    def find(self, obligation: Obligation, claim: Claim, budget: Budget) -> Failure:
        """Why a claim fails, if its assumptions are not known to be contradictory."""
        if claim.kind == "expect sat":
            return Failure(True, self._is_false_alone(claim, budget))
        locator, location = (
            self._goals.locate(claim, budget) if claim.kind == "goal" else (None, None)
        )
        failure = Failure(location=location, near_misses=tuple(self._near_misses.in_claim(claim)))
        is_blamed_before = location is not None and locator is None
        over = None if is_blamed_before else self._over_numbers(obligation, claim, locator, budget)
        failure = failure._replace(over_numbers=over)
        agreed = over.meaning if over and over.agreement is Agreement.AGREE else ""
        if agreed or is_numeric(claim.block):
            if location is None or (location.fixes and not agreed):
                failure = failure._replace(example=self._example(obligation, claim, agreed, budget))
        elif not failure.lacks and (over or self._numbers.signs.may_mislead(claim.block)):
            failure = failure._replace(is_uninterpreted=True)
        with suppress(TooManyConstraints):
            if claim.kind == "goal" and location is None and not failure.lacks:
                if self._proves(
                    Obligation(claim.block, (claim.formula,)), budget, step_limits.MAIN_POINT
                ):
                    alone = self._is_false_alone(claim, budget)
                    failure = failure._replace(is_impossible=True, is_false_alone=alone)
                else:
                    detail = budget.at_most(steps=step_limits.DETAIL)
                    failure = failure._replace(gap=self._gap(claim, agreed, detail))
            laws = helpful_laws(self._prover, obligation, self._laws_to_try(claim, locator), budget)
            if not (laws and over and self._are_false_of_numbers(laws, claim, over, budget)):
                failure = failure._replace(laws=tuple(laws))
        return failure

    def _over_numbers(
        self, obligation: Obligation, claim: Claim, locator: "Locator | None", budget: Budget
    ) -> OverNumbers | None:
        numbers, meaning = self._numbers, self._numbers.signs.unstated(claim.block, claim.formula)
        if not meaning:
            return None
        if locator is not None and locator.is_large() and locator.numbers_of_a_run is not None:
            return OverNumbers(meaning, Agreement.AGREE)
        found = numbers.ask(obligation, meaning, budget.at_most(steps=step_limits.DETAIL))
        if found.refutes and numbers.signs.own(claim.block):
            # A meaning is no help if it contradicts the user's own axioms.
            stated = numbers.inside(Obligation(claim.block), meaning)
            result = numbers.prover.check(stated, budget.at_most(steps=step_limits.DETAIL))
            if result.answer is Answer.UNSAT:
                return OverNumbers(meaning, Agreement.UNDECIDED)
        return found

    def _example(
        self, obligation: Obligation, claim: Claim, agreed: str, budget: Budget
    ) -> tuple[tuple[int, Number], ...]:
        has_signs = not agreed or self._numbers.signs.within([claim.formula])
        if not has_signs or count_in_scope(claim.block) > _FEW_ASSUMPTIONS:
            return ()
        prover, budget = self._numbers.prover, budget.at_most(steps=step_limits.DETAIL)
        obligation = with_meaning(prover.manager, obligation, agreed or claim.block.meaning)
        return small_example(prover, obligation, claim.formula, budget)

    def _are_false_of_numbers(
        self, laws: list[Law], claim: Claim, over: OverNumbers, budget: Budget
    ) -> bool:
        manager = self._prover.manager
        premises = split_goal(manager, claim.formula)[0] if claim.kind == "goal" else []
        lawful = Obligation(claim.block, (*premises, *[law_formula(manager, x) for x in laws]))
        is_plain = any(manager.symbols[law.symbol].role == PLAIN for law in laws)
        budget = budget.at_most(steps=step_limits.DETAIL)
        return is_plain and self._numbers.ask(lawful, over.meaning, budget).refutes

    def _proves(self, obligation: Obligation, budget: Budget, steps: int) -> bool:
        return self._prover.check(obligation, budget.at_most(steps=steps)).answer is Answer.UNSAT

    def _laws_to_try(self, claim: Claim, locator: "Locator | None") -> list[Law]:
        manager = self._manager
        if locator is not None:
            applied = locator.symbols()
        else:
            formulas = [claim.formula]
            if count_in_scope(claim.block) <= _FEW_ASSUMPTIONS:
                formulas += Obligation(claim.block).assumed()
            applied = [manager.head(t) for t in manager.subterms(formulas) if manager.head(t) >= 0]
        laws = possible_laws(manager, [head for head in applied if head < len(manager.symbols)])
        if is_numeric(claim.block):
            laws = [law for law in laws if manager.symbols[law.symbol].role != OPERATOR]
        return laws if laws and (locator is None or locator.may_hold_with(laws)) else []

    def _is_false_alone(self, claim: Claim, budget: Budget) -> bool:
        if count_in_scope(claim.block) == 0:
            return True
        self._unassuming = self._unassuming or Prover(self._prover.manager, self._prover.cache)
        budget = budget.at_most(steps=step_limits.DETAIL)
        alone = Obligation(None, (claim.formula,))
        return self._unassuming.check(alone, budget).answer is Answer.UNSAT

    def _gap(self, claim: Claim, agreed: str, budget: Budget) -> Gap | None:
        """A goal's gap. With the meaning that has a counterexample too, it is one for that."""
        manager, part, granted = self._manager, claim.formula, Obligation(claim.block)
        while manager.kind(part) in (IMPLIES, AND):
            if manager.kind(part) == IMPLIES:
                hypothesis, part = manager.arguments(part)
                granted = granted._replace(hypotheses=(*granted.hypotheses, hypothesis))
                continue
            for conjunct in manager.arguments(part):
                prover, asked = self._prover, granted._replace(goal=conjunct)
                if agreed:
                    prover, asked = self._numbers.prover, self._numbers.inside(asked, agreed)
                answer = prover.check(asked, budget).answer
                if answer is not Answer.UNSAT:
                    break
            if answer is not Answer.SAT:
                return None
            part = conjunct
        sides = manager.arguments(part) if manager.kind(part) == EQUAL else []
        classes = [self._class_of(granted, side, budget) for side in sides]
        return Gap(part, granted.hypotheses, classes)

    def _class_of(self, granted: Obligation, term: int, budget: Budget) -> list[int]:
        if (granted, term) not in self._classes:
            found = self._prover.class_of(granted, term, [], budget)
            others = smallest_first(self._manager, [x for x in found.classes[0] if x != term])
            self._classes[granted, term] = [term, *others] if found.exact else []
        return self._classes[granted, term]
