"""The verifications of a document's subjects, a stage of each in turn, so that none waits long."""

from collections.abc import Callable, Generator, Iterator
from copy import copy
from typing import Final

from cclsp.analysis.causes import OfRuns, Stopped
from cclsp.analysis.findings import Findings
from cclsp.analysis.meanings import is_numeric
from cclsp.analysis.runs.subjects import Subject, subjects_of
from cclsp.checker.rejection import Rejected
from cclsp.contracts.outcomes import Broken, Proved, Report, Vacuous
from cclsp.contracts.proofs import Options
from cclsp.contracts.tasks import Contract, Task
from cclsp.contracts.verification import FIRST_STAGES, Verification
from cclsp.logic import numbers, step_limits
from cclsp.logic.budget import Budget
from cclsp.logic.faults import contained
from cclsp.program.model import Claim
from cclsp.program.procedures import Procedure
from cclsp.prover.cache import QueryCache
from cclsp.solver.encoding.ackermann import TooManyConstraints
from cclsp.solver.engine import Answer
from cclsp.source.diagnostics import ENDLESS_LOOP, INTERNAL_ERROR, Diagnostic
from cclsp.syntax.spellings import DECIMAL

_BYTES_A_TERM: Final = 150
_BYTES_A_CLAIM: Final = 3_000
_SPARE_ROUNDS: Final = 2  # A run with real arithmetic may need more than one without.


class Scheduler:
    """`changed` hears of the claims that have news, and is called before slow work too."""

    def __init__(
        self,
        findings: Findings,
        cache: QueryCache | None,
        budget: Budget,
        changed: Callable[[list[Claim]], None],
    ) -> None:
        self._findings = findings
        self._cache = cache
        self._budget = budget
        self._changed = changed
        self._options = Options(*findings.settings)
        self._contracts: dict[Procedure, Contract] = {}
        subjects = subjects_of(findings.program, findings.program.manager.copy())
        self._waiting = {subject: self._stages(subject) for subject in subjects}
        self._done = dict.fromkeys(subjects, 0)  # how many stages
        self._stage = 0

    def advance(self, is_quick: bool) -> None:
        """Go through the first stages or the rest, each for every subject before the next."""
        while self._waiting and not (is_quick and self._stage == FIRST_STAGES):
            self._stage += 1
            self._catch_up(self._stage)

    def _catch_up(self, stages: int) -> None:
        """Take each subject so far, unless it waits for a callee's contract."""
        unfinished: set[object] = set()
        for subject, steps in list(self._waiting.items()):
            is_ready = unfinished.isdisjoint(subject.callees)
            while is_ready and subject in self._waiting and self._done[subject] < stages:
                self._budget.checkpoint()
                self._done[subject] += 1
                if not next(steps, False):
                    del self._waiting[subject]
                self._changed(subject.claims)
            unfinished.update([subject.own] if subject in self._waiting else [])

    def _stages(self, subject: Subject) -> Iterator[bool]:
        if self._findings.is_consistent(subject.block) is Answer.UNSAT:
            return
        try:
            yield from self._verify(subject)
        except (Rejected, TooManyConstraints) as error:
            stopped = Stopped(True, isinstance(error, Rejected), str(error))
            self._findings.runs |= dict.fromkeys(subject.claims, stopped)

    def _verify(self, subject: Subject) -> Iterator[bool]:
        """A proof stands whatever the signs mean, but a run had better have real arithmetic."""
        signs, block, runs = self._findings.signs, subject.block, self._findings.runs
        is_unstated = bool(signs.unstated(block, *subject.terms())) and not signs.own(block)
        has_signs = is_unstated or (not is_numeric(block) and bool(signs.within(subject.terms())))

        def publish(report: Report) -> None:
            for number, claim in enumerate(subject.claims):
                outcome = report.outcomes.get(number)
                if outcome and (not has_signs or isinstance(outcome, Proved | Vacuous)):
                    runs[claim] = OfRuns(subject, report, number)

        task = subject.task(self._contracts)
        report = yield from self._report(task, publish)
        for place in report.traps:
            message = "Once this loop has gone round, it never ends: each round leads to another."
            message += "\nClaims speak only of the runs that end."
            span = subject.statement(place).keyword_span
            self._findings.diagnostics.append(Diagnostic(ENDLESS_LOOP, message, span))
        for number in set(range(len(subject.claims))).difference(task.claims):  # in a `repeat 0`
            runs[subject.claims[number]] = cause = OfRuns(subject, report, number)
            cause.outcome = Vacuous()
        rest = [at for at, claim in enumerate(subject.claims) if claim not in runs]
        meaning = numbers.REALS if signs.has_token(block, DECIMAL) else numbers.INTEGERS
        broken = {
            at: x.run.rounds for at in rest if isinstance(x := report.outcomes.get(at), Broken)
        }
        over = None
        if rest and is_unstated:
            over = yield from self._report(subject.task(self._contracts, meaning), lambda _: None)
        elif broken:
            over = self._refutations(subject.task(self._contracts, meaning), broken)
        for number in rest:
            found = None if over is None else over.outcomes.get(number)
            cause = OfRuns(subject, over if over and isinstance(found, Broken) else report, number)
            cause.lacks = meaning if isinstance(found, Proved | Vacuous) else ""
            cause.would_be_vacuous = isinstance(found, Vacuous)
            cause.is_uninterpreted = (
                not block.meaning and not isinstance(found, Broken) and has_signs
            )
            runs[subject.claims[number]] = cause
        if isinstance(subject.own, Procedure):
            self._contracts[subject.own] = report.contract()
        elif subject.own.kind == "goal" and len(subject.callees) > 1:
            while self._stage <= FIRST_STAGES:  # Verdicts come first.
                yield True
            self._repair(subject, subject.own)

    def _repair(self, subject: Subject, goal: Claim) -> None:
        findings, cause = self._findings, self._findings.runs[goal]
        if (
            not isinstance(cause, OfRuns)
            or cause.lacks
            or not cause.run
            or len(cause.run.calls) != 2
        ):
            return
        from cclsp.analysis.runs.repairs import RepairSearch

        def report(message: str) -> None:
            findings.diagnostics.append(Diagnostic(INTERNAL_ERROR, message, goal.keyword_span))

        with contained("the search for a repair", report):
            search = RepairSearch(findings.program, subject, cause.run, self._options)
            key = self._options, search.extract.text
            found = None if self._cache is None else self._cache.recall(key)
            if found is None:
                found = search.run(
                    self._budget.at_most(self._options.timeout, step_limits.LOOP_REPAIR)
                )
                if self._cache is not None:
                    self._cache.remember(key, found, _BYTES_A_CLAIM + len(search.extract.text))
            findings.runs[goal] = cause = copy(cause)
            cause.repaired = search.worded(found)

    def _report(
        self, task: Task, publish: Callable[[Report], None]
    ) -> Generator[bool, None, Report]:
        key = self._options, task.fingerprint
        report: Report | None = None if self._cache is None else self._cache.recall(key)
        if report is None:
            for report in Verification(task, self._options, self._budget).stages():
                publish(report)
                if not report.is_final:
                    yield True
            assert report is not None
            self._keep(key, report)
        publish(report)
        return report

    def _refutations(self, task: Task, broken: dict[int, int]) -> Report:
        key = self._options, task.fingerprint, *broken.items()
        report: Report | None = None if self._cache is None else self._cache.recall(key)
        if report is None:
            rounds = max(broken.values()) + _SPARE_ROUNDS
            report = Verification(task, self._options, self._budget).refutations(broken, rounds)
            self._keep(key, report)
        return report

    def _keep(self, key: object, report: Report) -> None:
        if self._cache is not None:
            size = _BYTES_A_TERM * report.manager.count() + _BYTES_A_CLAIM * len(report.outcomes)
            self._cache.remember(key, report, size + _BYTES_A_CLAIM)
