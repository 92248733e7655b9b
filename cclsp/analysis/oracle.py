"""Answers the questions of one document: from memory or by the solver, and with the checker."""

from collections.abc import Iterator
from typing import Final, NamedTuple

from cclsp.analysis.memory import Inquiry, Recall
from cclsp.analysis.replies import Reply
from cclsp.analysis.scoped_solver import ScopedSolver
from cclsp.analysis.scopes import assumptions_in_scope
from cclsp.checker.rejection import Rejected, require
from cclsp.logic.budget import Budget
from cclsp.logic.terms import NO_TERM, TRUE
from cclsp.program.model import Block
from cclsp.solver.encoding.ackermann import TooManyConstraints
from cclsp.solver.engine import Answer

_QUICK_STEPS: Final = 50_000
_PATIENCE_FOR_CONSISTENCY: Final = 600_000


class Question(NamedTuple):
    """Can the block's assumptions all be true, together with the formula if there is one?"""

    block: Block
    formula: int = NO_TERM


class Oracle:
    """With a memory it serves an editor, where answers come first and `certify` follows."""

    def __init__(self, recall: Recall, vocabularies: list[int], budget: Budget) -> None:
        self._vocabularies = vocabularies
        self.replies: dict[Question, Reply] = {}
        self._recall = recall
        self._store = recall.store
        self._settings = recall.settings
        self._budget = budget
        self._checks_at_once = recall.settings.certify and recall.memory is None
        self._inquiries: dict[Question, Inquiry] = {}
        self.replace_solver()

    def replace_solver(self) -> None:
        self.scoped = ScopedSolver(self._store, self._settings, self._budget, self._checks_at_once)

    def inquiry(self, question: Question) -> Inquiry:
        if question not in self._inquiries:
            self._inquiries[question] = Inquiry(self._recall, question.block, [self._own(question)])
        return self._inquiries[question]

    def ask(self, question: Question, quick: bool) -> Reply:
        """A `quick` one gets a few steps only. May raise `Rejected` or `TooManyConstraints`."""
        inquiry = self.inquiry(question)
        inquiry.is_hard = inquiry.is_hard or not quick

        def solve() -> Reply:
            return self._solve(self.scoped, question, quick, self._checks_at_once)

        reply = inquiry.run(_purpose(question, quick), [], self._budget, solve, Reply.renumbered)
        self._keep(question, reply)
        return reply

    def _solve(self, scoped: ScopedSolver, question: Question, quick: bool, checks: bool) -> Reply:
        scoped.enter(question.block)
        is_consistency = question.formula == NO_TERM
        formulas = [] if is_consistency and self._own(question) == TRUE else [self._own(question)]
        budget = self._budget.at_most(self._settings.timeout)
        checking = self._budget if self._settings.waits_for_checker else budget
        if is_consistency:
            budget = budget.with_patience(_PATIENCE_FOR_CONSISTENCY)
        if quick:
            budget = budget.for_steps(_QUICK_STEPS)
        answer = scoped.ask(formulas, budget, checking if checks else None)
        if answer is not Answer.UNKNOWN or not scoped.attempts:
            return Reply(answer, scoped.was_needed, scoped.is_certified if checks else None)
        from cclsp.analysis.undecided import summary_of

        asked = self._formulas(question)
        tried = summary_of(self._store, asked, scoped.attempts, budget, self._settings.timeout)
        return Reply(answer, tried=tried)

    def certify(self) -> Iterator[tuple[Question, Rejected]]:
        """Ask again, with proofs, whatever the checker has not seen. Yields what it rejects."""
        scoped: ScopedSolver | None = None
        waiting = [
            question
            for question, reply in self.replies.items()
            if reply.is_certified is None and reply.answer is not Answer.UNKNOWN
        ]
        for question in sorted(
            waiting, key=lambda each: (self.inquiry(each).is_hard, each.block.index)
        ):
            scoped = scoped or ScopedSolver(self._store, self._settings, self._budget, True)
            reply = self.replies[question]
            try:
                again = self._solve(scoped, question, False, True)
                agrees = again.answer in (reply.answer, Answer.UNKNOWN)
                require(agrees, "the same question got the opposite answer")
            except Rejected as rejection:
                scoped = None
                yield question, rejection
            except TooManyConstraints:
                scoped = None
                self._keep(question, reply._replace(is_certified=False))
            else:
                self._keep(question, reply._replace(is_certified=bool(again.is_certified)))

    def _keep(self, question: Question, reply: Reply) -> None:
        """Whatever it took to get, it is the reply that the next version gets at first."""
        self.replies[question] = reply
        self.inquiry(question).keep(_purpose(question, True), [], reply, Reply.renumbered)

    def _formulas(self, question: Question) -> list[int]:
        """The last is the question's own."""
        assumed = [each.formula for each in assumptions_in_scope(question.block)]
        return [*assumed, self._own(question)]

    def _own(self, question: Question) -> int:
        is_consistency = question.formula == NO_TERM
        return self._vocabularies[question.block.index] if is_consistency else question.formula


def _purpose(question: Question, quick: bool) -> str:
    return ("consistency" if question.formula == NO_TERM else "claim") + " at first" * quick
