"""From the solver's answers to the claims' verdicts.

Each claim is one question of satisfiability. A "yes" also shows that the assumptions are
consistent. A "no" counts only once that is known, since contradictory assumptions refute anything.

Under quantifiers that may never be known. It then gets a bounded search, and is left *open*.

The quick questions are all answered before any hard one is given its full time.
"""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Final

from cclsp.analysis import wording
from cclsp.analysis.contradictions import Support, contradiction_diagnostic, find_contradiction
from cclsp.analysis.failures import Failures, bare_failure
from cclsp.analysis.memory import Recall
from cclsp.analysis.oracle import Oracle, Question
from cclsp.analysis.replies import Reply
from cclsp.analysis.scopes import assumptions_in_scope
from cclsp.analysis.verdicts import Status, Verdict
from cclsp.checker.rejection import Rejected
from cclsp.logic.budget import Budget
from cclsp.logic.faults import contained
from cclsp.logic.quantifiers import all_terms
from cclsp.logic.terms import NO_TERM, TRUE
from cclsp.program.model import Block, Claim, Program
from cclsp.solver.encoding.ackermann import TooManyConstraints
from cclsp.solver.engine import Answer
from cclsp.source import diagnostics as codes
from cclsp.source.diagnostics import Diagnostic
from cclsp.source.positions import Span

_PATIENCE_FOR_DETAIL: Final = 50_000
_CONDITIONAL: Final = (Status.HOLDS, Status.FAILS, Status.UNKNOWN)


class Findings:
    """What is known so far. One thread writes, and others may read at any moment."""

    def __init__(self, program: Program) -> None:
        self.verdicts = [
            Verdict(claim, Status.UNCHECKED, None, wording.BROKEN_CLAIM)
            if claim.formula == NO_TERM
            else Verdict(claim, Status.PENDING, None, wording.PENDING)
            for claim in program.claims
        ]
        self.diagnostics: list[Diagnostic] = []
        # By block: whether its assumptions are consistent, and if not, a set of them that is not.
        self.consistency = [Answer.UNKNOWN] * len(program.blocks)
        self.contradictions: dict[int, Support] = {}
        self.open: set[int] = set()  # blocks whose consistency is not worth a further search


class Judge:
    """Makes one document's findings. Of no use after `Cancelled`."""

    def __init__(
        self,
        program: Program,
        questions: list[int],
        vocabularies: list[int],
        findings: Findings,
        budget: Budget,
        recall: Recall,
    ) -> None:
        self._program = program
        self._recall = recall
        self._store = recall.store
        self._questions = questions
        self._vocabularies = vocabularies
        self._settings = recall.settings
        self._findings = findings
        self._budget = budget
        self.oracle = Oracle(recall, vocabularies, budget)
        self._grounds: dict[int, Question] = {}  # by block: the one that settled its consistency
        self._failures = Failures(program, recall, recall.memory is not None)
        self._abandoned: dict[int, str] = {}  # blocks that cannot be checked, and why
        self._hints: dict[int, list[int]] = {}  # by block: see `find_contradiction`
        self._incomplete: set[int] = set()
        for block in program.blocks:
            if block.incomplete or (block.parent and block.parent.index in self._incomplete):
                self._incomplete.add(block.index)
        self._progress: Callable[[], None] | None = None
        self._has_news = True

    def decide(self, progress: Callable[[], None] | None) -> None:
        self._progress = progress
        for quick in (True, False):
            for block in self._program.blocks:
                self._budget.checkpoint()
                self._decide_block(block, quick)
            self._close_open_blocks()
            self._report_contradictions(quick)
        self._progress = None  # Its owner holds this judge, and a cycle would keep the solver.
        self._mark_certified()

    def certify(self) -> None:
        """After `decide`, have the checker confirm what it has not. A rejected verdict goes."""
        if self._failures.has_skipped:
            self._describe_again()
        for question, rejection in self.oracle.certify():
            verdicts = [each for each in self._findings.verdicts if question in self._basis(each)]
            spans = [each.claim.span for each in verdicts]
            self._withdraw(spans)
            is_claim = question.formula != NO_TERM and spans
            span = spans[0] if is_claim else _last_span(question.block)
            self._report(Diagnostic(codes.INTERNAL_ERROR, wording.rejected(rejection), span))
            for verdict in verdicts:
                self._conclude(verdict.claim, Status.UNCHECKED, wording.NOT_CERTIFIED)
        self._mark_certified()

    def _describe_again(self) -> None:
        self._failures = Failures(self._program, self._recall, False)
        self.oracle.replace_solver()  # The first one may be serving a hover by now.
        for verdict in sorted(self._findings.verdicts, key=lambda each: each.claim.block.index):
            if verdict.status is Status.FAILS and verdict.claim.kind == "goal":
                self._fail(verdict.claim, True)

    def _basis(self, verdict: Verdict) -> list[Question]:
        """The questions on whose answers a verdict rests."""
        if verdict.status not in (Status.HOLDS, Status.FAILS, Status.VACUOUS):
            return []
        block = verdict.claim.block
        own = Question(block, self._questions[verdict.claim.index])
        ground = [self._grounds[block.index]] if block.index in self._grounds else []
        if self._findings.consistency[block.index] is Answer.UNSAT:
            return ground
        return [own] if verdict.satisfiable else [own, *ground]

    def _mark_certified(self) -> None:
        for verdict in self._findings.verdicts:
            marks = {self.oracle.replies[each].is_certified for each in self._basis(verdict)}
            if marks and None not in marks:
                self._record(verdict._replace(is_certified=False not in marks))

    def _decide_block(self, block: Block, quick: bool) -> None:
        if block.parent is not None and block.parent.index in self._abandoned:
            self._abandoned[block.index] = self._abandoned[block.parent.index]
        if block.index not in self._abandoned:
            try:
                self._decide_consistency(block, quick)
            except (TooManyConstraints, Rejected) as error:
                self._abandoned[block.index] = self._abandon(error, _last_span(block))
        for claim in block.claims:
            if self._findings.verdicts[claim.index].status is not Status.PENDING:
                continue
            if block.index in self._abandoned:
                self._conclude(claim, Status.UNCHECKED, self._abandoned[block.index])
            elif self._findings.consistency[block.index] is Answer.UNSAT:
                self._conclude(claim, Status.VACUOUS, wording.VACUOUS, codes.CLAIM_VACUOUS)
            else:
                try:
                    self._decide_claim(claim, quick)
                except (TooManyConstraints, Rejected) as error:
                    self._conclude(claim, Status.UNCHECKED, self._abandon(error, claim.span))

    def _decide_consistency(self, block: Block, quick: bool) -> None:
        consistency = self._findings.consistency
        if self._is_settled(block):
            return
        is_outer_open = block.parent is not None and block.parent.index in self._findings.open
        outer = Answer.SAT if block.parent is None else consistency[block.parent.index]
        if outer is Answer.UNSAT or self._adds_nothing(block):
            self._inherit(block)
            if outer is Answer.UNKNOWN and is_outer_open:
                self._findings.open.add(block.index)
            return
        reply = self._ask(Question(block), quick)
        if reply.tried is not None and quick and not is_outer_open:
            reply = self._ask(Question(block), False)
        if reply.answer is not Answer.UNKNOWN:
            self._settle(block, reply.answer, Question(block))
        elif reply.tried is not None:
            self._findings.open.add(block.index)
        elif not quick and not block.claims:
            # No claim here will say so, and a contradiction may have gone unnoticed.
            message = wording.consistency_unknown(self._settings.timeout)
            self._report(Diagnostic(codes.CLAIM_UNKNOWN, message, _last_span(block)))

    def _settle(self, block: Block, answer: Answer, ground: Question | None) -> None:
        self._findings.consistency[block.index] = answer
        if ground is not None:
            self._grounds[block.index] = ground

    def _inherit(self, block: Block) -> None:
        if (parent := block.parent) is None:
            self._settle(block, Answer.SAT, None)
        else:
            outer = self._findings.consistency[parent.index]
            self._settle(block, outer, self._grounds.get(parent.index))

    def _adds_nothing(self, block: Block) -> bool:
        """Whether its consistency is that of the block around it."""
        outer = TRUE if block.parent is None else self._vocabularies[block.parent.index]
        return not block.assumptions and self._vocabularies[block.index] == outer

    def _is_settled(self, block: Block) -> bool:
        is_known = self._findings.consistency[block.index] is not Answer.UNKNOWN
        return is_known or block.index in self._findings.open

    def _decide_claim(self, claim: Claim, quick: bool) -> None:
        block = claim.block
        if not self._is_settled(block):
            # A model for the claim would be one for the assumptions, and none has been found.
            if not quick:
                message = wording.vacuity_unknown(self._settings.timeout)
                self._conclude(claim, Status.UNKNOWN, message, codes.CLAIM_UNKNOWN)
            return
        question = Question(block, self._questions[claim.index])
        reply = self._ask(question, quick)
        satisfiable = reply.answer is Answer.SAT
        if satisfiable:
            self._note_model(question)
        if reply.answer is Answer.UNKNOWN:
            if not quick:
                self._give_up(claim, reply)
        elif not satisfiable and not reply.was_needed:
            self._note_contradiction(claim, question)
        elif satisfiable and block.index in self._incomplete:
            # The missing assumption could rule the model out. It could not spoil a proof.
            self._conclude(claim, Status.UNCHECKED, wording.BROKEN_SCOPE)
        elif satisfiable == (claim.kind == "expect sat"):
            self._hold(claim, satisfiable)
        else:
            self._fail(claim, satisfiable)

    def _fail(self, claim: Claim, satisfiable: bool) -> None:
        budget = self._budget.at_most(self._settings.timeout).with_patience(_PATIENCE_FOR_DETAIL)
        inquiry = self.oracle.inquiry(Question(claim.block, self._questions[claim.index]))
        failure = None
        with self._contained("the search for why this claim fails", claim.keyword_span):
            try:
                self.oracle.scoped.enter(claim.block)
                failure = self._failures.describe(claim, self.oracle.scoped, budget, inquiry)
            except TooManyConstraints:
                self.oracle.replace_solver()
        diagnostic, location, laws = failure or bare_failure(claim)
        if self._findings.verdicts[claim.index].status is Status.FAILS:
            self._withdraw([claim.span])
        self._report(diagnostic)
        headline = diagnostic.message.partition("\n")[0]
        verdict = Verdict(claim, Status.FAILS, satisfiable, headline)
        self._record(verdict._replace(location=location, laws=laws))

    def _hold(self, claim: Claim, satisfiable: bool) -> None:
        is_open = self._findings.consistency[claim.block.index] is Answer.UNKNOWN
        summary = wording.HOLDS[claim.kind] + f" {wording.CONSISTENCY_OPEN}" * is_open
        self._record(Verdict(claim, Status.HOLDS, satisfiable, summary, is_open))

    def _give_up(self, claim: Claim, reply: Reply) -> None:
        if reply.tried is None:
            message = wording.claim_unknown(self._settings.timeout)
            self._conclude(claim, Status.UNKNOWN, message, codes.CLAIM_UNKNOWN)
            return
        from cclsp.analysis.undecided import undecided

        diagnostic = Diagnostic(codes.CLAIM_UNKNOWN, wording.UNDECIDED, claim.span)
        with self._contained("the account of what was tried", claim.keyword_span):
            diagnostic = undecided(self._program, claim, self._store, reply.tried)
        self._report(diagnostic)
        self._record(Verdict(claim, Status.UNKNOWN, None, diagnostic.message.replace("\n", " ")))

    # What a claim's answer shows of its assumptions

    def _note_model(self, question: Question) -> None:
        """It shows consistency only if it has room for what the other claims speak of."""
        if question.block.index not in self._findings.open:
            return
        store = self._store
        known = {store.head(term) for term in all_terms(store, [question.formula])}
        for each in question.block.scope():
            equations = store.arguments(self._vocabularies[each.index])
            has_room = known.issuperset(store.head(store.argument(x, 0)) for x in equations)
            if has_room and self._findings.consistency[each.index] is Answer.UNKNOWN:
                self._settle(each, Answer.SAT, question)

    def _note_contradiction(self, claim: Claim, question: Question) -> None:
        """The proof did not need the claim, but it may have needed the claim's terms."""
        self._settle(claim.block, Answer.UNSAT, question)
        self._hints[claim.block.index] = [question.formula]
        self._conclude(claim, Status.VACUOUS, wording.VACUOUS, codes.CLAIM_VACUOUS)

    def _close_open_blocks(self) -> None:
        """Bring up to date the verdicts that were given while a block's consistency was open."""
        findings, consistency = self._findings, self._findings.consistency
        for block in [self._program.blocks[index] for index in sorted(findings.open)]:
            outer = Answer.UNKNOWN if block.parent is None else consistency[block.parent.index]
            if outer is Answer.UNSAT or (outer is Answer.SAT and self._adds_nothing(block)):
                self._inherit(block)
            for verdict in [findings.verdicts[claim.index] for claim in block.claims]:
                claim = verdict.claim
                if consistency[block.index] is Answer.SAT and verdict.is_consistency_open:
                    self._hold(claim, False)
                elif consistency[block.index] is Answer.UNSAT and verdict.status in _CONDITIONAL:
                    self._withdraw([claim.span])
                    self._conclude(claim, Status.VACUOUS, wording.VACUOUS, codes.CLAIM_VACUOUS)

    def _ask(self, question: Question, quick: bool) -> Reply:
        if not quick:
            self._announce()
        return self.oracle.ask(question, quick)

    def _report_contradictions(self, quick: bool) -> None:
        findings = self._findings
        known = findings.contradictions
        reported = {support.assumptions for support in known.values()}
        for block in self._program.blocks:
            if findings.consistency[block.index] is not Answer.UNSAT or block.index in known:
                continue
            if block.parent is not None and block.parent.index in known:
                known[block.index] = known[block.parent.index]
                continue
            if (
                quick
                and block.parent
                and findings.consistency[block.parent.index] is not Answer.SAT
            ):
                continue  # It may yet turn out to arise further out.
            self._announce()
            support = self._contradiction(block)
            known[block.index] = support
            if support.assumptions not in reported:
                reported.add(support.assumptions)
                self._report(contradiction_diagnostic(self._program, support))

    def _contradiction(self, block: Block) -> Support:
        vocabulary = self._vocabularies[block.index]
        hints = self._hints.get(block.index, []) + [vocabulary] * (vocabulary != TRUE)
        support = Support(tuple(assumptions_in_scope(block)), False)
        with self._contained("the search for a minimal set", support.assumptions[-1].keyword_span):
            budget = self._budget.at_most(self._settings.timeout)
            support = find_contradiction(self._recall, block, hints, budget)
        return support

    def _contained(self, work: str, span: Span) -> AbstractContextManager[None]:
        def report(message: str) -> None:
            self.oracle.replace_solver()
            self._report(Diagnostic(codes.INTERNAL_ERROR, message, span))

        return contained(work, report)

    def _abandon(self, error: Exception, span: Span) -> str:
        """Report why the solver had to stop, replace it, and return a summary for the claims."""
        self.oracle.replace_solver()
        if isinstance(error, Rejected):
            self._report(Diagnostic(codes.INTERNAL_ERROR, wording.rejected(error), span))
            return wording.NOT_CERTIFIED
        self._report(Diagnostic(codes.LIMIT_EXCEEDED, wording.reduction_too_large(error), span))
        return wording.NOT_REDUCED

    def _conclude(
        self, claim: Claim, status: Status, message: str, code: codes.Code | None = None
    ) -> None:
        if code is not None:
            self._report(Diagnostic(code, message, claim.span))
        self._record(Verdict(claim, status, None, message.replace("\n", " ")))

    def _record(self, verdict: Verdict) -> None:
        self._findings.verdicts[verdict.claim.index] = verdict
        self._has_news = True

    def _report(self, diagnostic: Diagnostic) -> None:
        self._findings.diagnostics.append(diagnostic)
        self._has_news = True

    def _withdraw(self, spans: list[Span]) -> None:
        gone = set(spans)
        self._findings.diagnostics = [d for d in self._findings.diagnostics if d.span not in gone]

    def _announce(self) -> None:
        """Let the caller show what is known, before work that may take long."""
        if self._has_news and self._progress is not None:
            self._has_news = False
            self._progress()


def _last_span(block: Block) -> Span:
    return (block.assumptions or assumptions_in_scope(block))[-1].span
