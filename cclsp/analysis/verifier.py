"""The verifier: it puts a document's obligations to the prover, and keeps the findings up to date.

Every obligation first gets a few steps, and only then do the hard ones get their time limit. After
each of those two passes come the reasons: why claims fail, and which assumptions contradict.
"""

import math
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import TYPE_CHECKING

from cclsp.analysis.causes import Stopped
from cclsp.analysis.failures.reasons import Failure, Reasons
from cclsp.analysis.findings import Findings
from cclsp.analysis.implied import implied_claims
from cclsp.analysis.meanings import NumberProver, OverNumbers
from cclsp.analysis.messages import wording
from cclsp.analysis.messages.contradictions import contradiction_diagnostic
from cclsp.analysis.unstated import assumptions_need_meaning
from cclsp.analysis.verdicts import Status, Verdict
from cclsp.checker.rejection import Rejected
from cclsp.logic import step_limits
from cclsp.logic.budget import Budget
from cclsp.logic.faults import contained
from cclsp.logic.quantifiers import all_terms
from cclsp.logic.terms import OR
from cclsp.program.model import Block, Claim
from cclsp.prover.obligations import Obligation, assumptions_in_scope
from cclsp.prover.results import Result, UnsatCore
from cclsp.prover.service import Prover
from cclsp.solver.encoding.ackermann import TooManyConstraints
from cclsp.solver.engine import Answer
from cclsp.source import diagnostics as codes
from cclsp.source.diagnostics import Diagnostic
from cclsp.source.positions import Span

if TYPE_CHECKING:
    from cclsp.analysis.runs.scheduler import Scheduler


class Verifier:
    """The verifier of one document. `progress` is called on news, before work that may be long."""

    def __init__(
        self, findings: Findings, prover: Prover, budget: Budget, progress: Callable[[], None]
    ) -> None:
        self._findings = findings
        self._program = findings.program
        self._settings = findings.settings
        self._prover = prover
        self._budget = budget
        self._progress = progress
        self._has_news = True
        self._reported: set[UnsatCore] = set()
        self._numbers = NumberProver(findings.signs, prover.manager, prover.cache)
        self._implied = {claim.block for claim in implied_claims(self._program)}
        self._scopes: dict[tuple[Block, str], OverNumbers] = {}  # by the last block to assume any

    def decide(self) -> None:
        reasons = Reasons(self._program, self._prover, self._numbers)
        runs = self._scheduler()
        for is_quick in (True, False):
            for block in self._program.blocks:
                self._budget.checkpoint()
                self._decide_block(block, is_quick)
            for block in self._program.blocks:  # A claim's result may have settled an outer block.
                if self._inherit(block):
                    self._update(block.claims)
            for block in self._program.blocks:
                self._find_contradiction(block, is_quick)
                for claim in block.claims:
                    self._find_reason(claim, reasons)
            if runs is not None:
                runs.advance(is_quick)

    def _scheduler(self) -> "Scheduler | None":
        if not self._program.procedures:
            return None
        from cclsp.analysis.runs.scheduler import Scheduler

        def changed(claims: list[Claim]) -> None:
            self._update(claims)
            self._announce()

        return Scheduler(self._findings, self._prover.cache, self._budget, changed)

    def certify(self) -> None:
        """Have the checker replay the proofs that it has not seen. A rejected verdict goes."""
        for block in self._program.blocks if self._settings.certify else []:
            for claim in block.claims:
                self._certify(self._findings.obligations[claim.index])
            self._update(block.claims)

    # Verdicts

    def _decide_block(self, block: Block, is_quick: bool) -> None:
        findings = self._findings
        own = findings.consistency[block.index]
        self._inherit(block)
        if findings.grounds[block.index] is own and own not in findings.results:
            self._decide_consistency(block, is_quick)
        if findings.is_consistent(block) is Answer.SAT or findings.is_open(block):
            self._assumptions_over_numbers(block)
        self._update(block.claims)
        for claim in block.claims:
            is_waiting = findings.verdicts[claim.index].status is Status.PENDING
            is_waiting = is_waiting and not claim.is_about_runs
            if is_waiting and findings.grounds[block.index] in findings.results:
                self._decide_claim(claim, is_quick)

    def _inherit(self, block: Block) -> bool:
        """Take the outer block's consistency, if that settles it. Returns whether that is news."""
        findings, parent = self._findings, block.parent
        if parent is None or findings.grounds[block.index] is findings.grounds[parent.index]:
            return False
        outer = findings.grounds[parent.index]
        is_spoilt = outer in findings.results and findings.answer(outer) in (Answer.UNSAT, None)
        vocabularies = {findings.consistency[each.index].hypotheses for each in (block, parent)}
        adds_nothing = not block.assumptions and len(vocabularies) == 1
        if is_spoilt or (adds_nothing and findings.is_consistent(block) in (Answer.UNKNOWN, None)):
            findings.grounds[block.index] = outer
        return findings.grounds[block.index] is outer

    def _decide_consistency(self, block: Block, is_quick: bool) -> None:
        findings, obligation = self._findings, self._findings.consistency[block.index]
        result = self._ask(obligation, is_quick)
        if is_quick and isinstance(result, Result) and result.is_cut_short():
            if result.outcome is None:
                return
            if block.parent is None or not findings.is_open(block.parent):
                result = self._ask(obligation, False)  # Every claim waits for this one.
        findings.results[obligation] = result
        self._certify(obligation)
        result = findings.results[obligation]
        if isinstance(result, Stopped):
            self._report(wording.stopped(result, _last_span(block)))
        elif result.answer is Answer.UNKNOWN and result.outcome is None and not block.claims:
            # No claim here will say so, and a contradiction may have gone unnoticed.
            message = wording.consistency_unknown(self._settings.timeout, result.is_nonlinear)
            self._report(Diagnostic(codes.CLAIM_UNKNOWN, message, _last_span(block)))

    def _decide_claim(self, claim: Claim, is_quick: bool) -> None:
        findings, obligation = self._findings, self._findings.obligations[claim.index]
        result = self._ask(obligation, is_quick)
        if is_quick and isinstance(result, Result) and result.is_cut_short():
            return
        if (
            isinstance(result, Result)
            and result.answer is Answer.SAT
            and claim.kind == "expect sat"
        ):
            self._example_over_numbers(claim)  # before it can be seen to pass
        findings.results[obligation] = result
        if isinstance(result, Result) and findings.is_open(claim.block):
            settled = self._settled_by(claim, result)
            for block in settled:
                findings.grounds[block.index] = obligation
            if settled:
                self._certify(obligation)
            for block in settled:
                self._update(block.claims)
        self._update([claim])

    def _settled_by(self, claim: Claim, result: Result) -> list[Block]:
        """The open blocks whose consistency a claim's result decides.

        A model does only if it has room for what the other claims speak of. A proof does if it
        needs nothing of the claim but its terms.
        """
        if result.answer is not Answer.SAT:
            return [] if result.was_needed else [claim.block]
        manager, findings = self._prover.manager, self._findings
        known = {manager.head(term) for term in all_terms(manager, [claim.formula])}
        return [
            block
            for block in claim.block.scope()
            if findings.is_open(block)
            and all(
                manager.head(manager.argument(equation, 0)) in known
                for vocabulary in findings.consistency[block.index].hypotheses
                for equation in manager.arguments(vocabulary)
            )
        ]

    def _ask(self, obligation: Obligation, is_quick: bool) -> Result | Stopped:
        budget = self._budget.at_most(self._settings.timeout)
        checking = self._checking() if self._settings.certify else None
        if obligation.origin is None:
            budget = budget.at_most(quantifier_steps=step_limits.CONSISTENCY)
        if is_quick:
            budget = budget.at_most(steps=step_limits.QUICK)
        else:
            self._announce()
        try:
            return self._prover.check(obligation, budget, checking)
        except (Rejected, TooManyConstraints) as error:
            return Stopped(True, isinstance(error, Rejected), str(error))

    def _checking(self) -> Budget:
        is_unlimited = self._settings.waits_for_checker
        return self._budget if is_unlimited else self._budget.at_most(self._settings.timeout)

    def _certify(self, obligation: Obligation) -> None:
        results = self._findings.results
        if self._settings.certify and isinstance(result := results.get(obligation), Result):
            try:
                results[obligation] = self._prover.certify(obligation, result, self._checking())
            except Rejected as rejection:
                results[obligation] = Stopped(True, True, str(rejection))

    # Signs with no stated meaning

    def _bounded(self, steps: float) -> Budget:
        return self._budget.at_most(
            self._settings.timeout, steps, step_limits.DETAIL_UNDER_QUANTIFIERS
        )

    def _assumptions_over_numbers(self, block: Block) -> None:
        findings, own = self._findings, self._findings.consistency[block.index]
        is_asked = (block.claims or block in self._implied) and own not in findings.over_numbers
        if not is_asked or not (meaning := findings.signs.unstated(block)):
            return
        home = next(each for each in reversed(block.scope()) if each.assumptions)
        if (home, meaning) not in self._scopes:
            budget = self._bounded(step_limits.OVER_NUMBERS)
            self._scopes[home, meaning] = self._numbers.ask(Obligation(home), meaning, budget)
        findings.over_numbers[own] = self._scopes[home, meaning]
        if findings.over_numbers[own].refutes:
            core = self._numbers.core(home, meaning, self._bounded(step_limits.OVER_NUMBERS))
            error = assumptions_need_meaning(self._program, block, core, meaning)
            if error not in findings.diagnostics:
                self._report(error)

    def _example_over_numbers(self, claim: Claim) -> None:
        findings, own = self._findings, self._findings.obligations[claim.index]
        if meaning := findings.signs.unstated(claim.block, claim.formula):
            budget = self._bounded(step_limits.OVER_NUMBERS)
            findings.over_numbers[own] = self._numbers.ask(own, meaning, budget)

    # Reasons

    def _find_contradiction(self, block: Block, is_quick: bool) -> None:
        findings, ground = self._findings, self._findings.grounds[block.index]
        result = findings.results.get(ground)
        if not isinstance(result, Result) or result.answer is not Answer.UNSAT:
            return
        if ground not in findings.cores:
            if is_quick and block.parent and findings.is_consistent(block.parent) is not Answer.SAT:
                return  # It may yet turn out to arise further out.
            self._announce()
            core = findings.cores[ground] = self._core_of(block, ground, result)
            if core not in self._reported:
                self._reported.add(core)
                self._report(contradiction_diagnostic(self._program, core))
        self._update(block.claims)

    def _core_of(self, block: Block, ground: Obligation, result: Result) -> UnsatCore:
        """The unsat core of a block's assumptions. Tautologies keep terms that instances need."""
        manager, core = self._prover.manager, None
        own = [*ground.own_formulas(manager), *self._findings.consistency[block.index].hypotheses]
        kept = [
            manager.make(OR, [formula, manager.negate(formula)]) for formula in dict.fromkeys(own)
        ]
        with self._contained("the search for a minimal set", _last_span(block)):
            budget = self._budget.at_most(self._settings.timeout)
            core = self._prover.core(Obligation(block, tuple(kept)), budget, result, thrifty=False)
        return core or UnsatCore(tuple(assumptions_in_scope(block)), False)

    def _find_reason(self, claim: Claim, reasons: Reasons) -> None:
        findings = self._findings
        is_failing = findings.verdicts[claim.index].status is Status.FAILS
        if is_failing and claim not in findings.failures and not claim.is_about_runs:
            self._announce()
            findings.failures[claim] = Failure()
            with self._contained("the search for why this claim fails", claim.keyword_span):
                own = findings.obligations[claim.index]
                failure = reasons.find(own, claim, self._bounded(math.inf))
                if failure.over_numbers is not None:
                    findings.over_numbers[own] = failure.over_numbers
                # Wording it now means that a fault in that is contained too.
                if Verdict(self._program, claim, Status.FAILS, failure).words:
                    findings.failures[claim] = failure
            self._update([claim])

    def _contained(self, work: str, span: Span) -> AbstractContextManager[None]:
        return contained(
            work, lambda text: self._report(Diagnostic(codes.INTERNAL_ERROR, text, span))
        )

    # News

    def _update(self, claims: list[Claim]) -> None:
        self._has_news = self._findings.update(claims) or self._has_news

    def _report(self, diagnostic: Diagnostic) -> None:
        self._findings.diagnostics.append(diagnostic)
        self._has_news = True

    def _announce(self) -> None:
        if self._has_news:
            self._has_news = False
            self._progress()


def _last_span(block: Block) -> Span:
    spans = [each.assumptions[-1].span for each in block.scope() if each.assumptions]
    return spans[-1] if spans else Span(0, 0)
