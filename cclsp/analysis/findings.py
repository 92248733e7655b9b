"""The prover's results for one document, and the verdicts that follow from them.

A claim that is proved holds only once its assumptions are known to be consistent, since
contradictory ones prove anything. Under quantifiers that may never be known. It then gets a bounded
search, and is left *open*.
"""

from cclsp.analysis.causes import (
    Cause,
    Contradiction,
    MeaningNeeded,
    OfRuns,
    Plain,
    Stopped,
    Undecided,
)
from cclsp.analysis.failures.reasons import Failure
from cclsp.analysis.implied import is_implied
from cclsp.analysis.lowering import consistency_obligations, obligation_of
from cclsp.analysis.meanings import Agreement, OverNumbers, Signs
from cclsp.analysis.settings import Settings
from cclsp.analysis.verdicts import Status, Verdict
from cclsp.logic import numbers
from cclsp.logic.terms import NO_TERM, TermManager
from cclsp.program.model import Block, Claim, Program
from cclsp.prover.obligations import Obligation
from cclsp.prover.results import Result, UnsatCore
from cclsp.solver.engine import Answer
from cclsp.source.diagnostics import Diagnostic


class Findings:
    """What is known so far. One thread writes, and others may read at any moment."""

    def __init__(self, program: Program, manager: TermManager, settings: Settings) -> None:
        self.program = program
        self.settings = settings
        self.obligations = [obligation_of(claim) for claim in program.claims]
        self.consistency = consistency_obligations(program, manager)
        # By block: the obligation whose result settles its consistency. It may be an outer
        # block's, or a claim's.
        self.grounds = self.consistency.copy()
        self.results: dict[Obligation, Result | Stopped] = {}
        if not program.blocks[0].assumptions and not self.consistency[0].hypotheses:
            self.results[self.consistency[0]] = Result(Answer.SAT, True)
        self.cores: dict[Obligation, UnsatCore] = {}  # of the grounds that are refuted
        self.signs = Signs(program)
        # Of a claim's obligation or a block's consistency, if it was asked again with a meaning.
        self.over_numbers: dict[Obligation, OverNumbers] = {}
        for meaning in (numbers.INTEGERS, numbers.REALS) if self.signs.has_any else ():
            numbers.meaning(manager, meaning)  # So every copy of the term manager has it.
        self.failures: dict[Claim, Failure] = {}
        self.runs: dict[Claim, OfRuns | Stopped] = {}  # for the claims that are about runs
        self.diagnostics: list[Diagnostic] = []  # those that are no claim's
        self._incomplete: set[Block] = set()
        for block in program.blocks:
            if block.incomplete or block.parent in self._incomplete:
                self._incomplete.add(block)
        self.verdicts = [self.verdict(claim) for claim in program.claims]

    def answer(self, obligation: Obligation) -> Answer | None:
        result = self.results.get(obligation)
        return result.answer if isinstance(result, Result) else None

    def is_consistent(self, block: Block) -> Answer | None:
        return self.answer(self.grounds[block.index])

    def is_open(self, block: Block) -> bool:
        result = self.results.get(self.grounds[block.index])
        return isinstance(result, Result) and result.outcome is not None

    def question(self, claim: Claim) -> Obligation:
        """The obligation that a written claim or an implied one stands for."""
        if is_implied(claim):
            return self.consistency[claim.block.index]
        return self.obligations[claim.index]

    def update(self, claims: list[Claim]) -> bool:
        """Bring their verdicts up to date with the results. Returns whether any has changed."""
        has_changed = False
        for claim in claims:
            old, new = self.verdicts[claim.index], self.verdict(claim)
            old.is_certified = new.is_certified
            if type(old.cause) is not type(new.cause) or old.cause != new.cause:
                self.verdicts[claim.index], has_changed = new, True
        return has_changed

    def verdict(self, claim: Claim) -> Verdict:
        """The verdict of a written claim or an implied one, as the results now stand."""
        ground = self.grounds[claim.block.index]
        own = ground if is_implied(claim) else self.obligations[claim.index]
        verdict = Verdict(self.program, claim, *self._conclude(claim, ground, own))
        is_decided = verdict.status in (Status.HOLDS, Status.FAILS, Status.VACUOUS)
        if self.settings.certify and is_decided and isinstance(verdict.cause, OfRuns):
            verdict.is_certified = (
                verdict.cause.run is not None or verdict.cause.report.is_certified
            )
        elif self.settings.certify and is_decided:
            basis = [own] * (verdict.status is not Status.VACUOUS)
            basis += [ground] * (not verdict.satisfiable and not self.is_open(claim.block))
            marks = {getattr(self.results[each], "is_certified", None) for each in basis}
            verdict.is_certified = None if None in marks else False not in marks
        return verdict

    def _conclude(self, claim: Claim, ground: Obligation, own: Obligation) -> tuple[Status, Cause]:
        scope, result = self.results.get(ground), self.runs.get(claim) or self.results.get(own)
        seconds = self.settings.timeout
        if claim.formula == NO_TERM:
            return Status.UNCHECKED, Plain.BROKEN_CLAIM
        if isinstance(result, Stopped) and own.origin is claim:
            return Status.UNCHECKED, result
        if isinstance(scope, Stopped):
            return Status.UNCHECKED, scope._replace(is_own=False)
        if scope is not None and scope.answer is Answer.UNSAT:
            return Status.VACUOUS, Contradiction(self.cores.get(ground))
        assumed = self.over_numbers.get(self.consistency[claim.block.index])
        if assumed is not None and assumed.refutes:
            return Status.UNCHECKED, MeaningNeeded(False, assumed.meaning)
        if scope is not None and scope.answer is Answer.UNKNOWN and scope.outcome is None:
            return Status.UNKNOWN, Undecided(False, seconds, None, scope.is_nonlinear)
        if scope is not None and isinstance(result, OfRuns):
            from cclsp.analysis.runs.statuses import status_of

            if result.run is not None and claim.block in self._incomplete:
                return Status.UNCHECKED, Plain.BROKEN_SCOPE
            return status_of(claim, result), result
        if scope is None or not isinstance(result, Result):
            return Status.PENDING, Plain.PENDING
        if result.answer is Answer.UNKNOWN:
            return Status.UNKNOWN, Undecided(True, seconds, result.outcome, result.is_nonlinear)
        has_model = result.answer is Answer.SAT
        if has_model and claim.block in self._incomplete:
            # The missing assumption could rule the model out. It could not spoil a proof.
            return Status.UNCHECKED, Plain.BROKEN_SCOPE
        if has_model != (claim.kind == "expect sat"):
            return Status.FAILS, self.failures.get(claim, Failure())
        if (found := self.over_numbers.get(self.question(claim))) is not None:
            if found.refutes:
                return Status.UNCHECKED, MeaningNeeded(True, found.meaning)
            if found.agreement is Agreement.UNDECIDED:
                return Status.HOLDS, Plain.SAT_IF_UNINTERPRETED
        is_open = scope.answer is Answer.UNKNOWN
        return Status.HOLDS, Plain.PROVED_IF_CONSISTENT if is_open else Plain.AS_CLAIMED
