"""What is concluded about a claim."""

from enum import StrEnum
from functools import cached_property

from cclsp.analysis.causes import Cause, OfRuns, Plain
from cclsp.analysis.failures.reasons import Failure
from cclsp.analysis.localisation.goals import Location
from cclsp.analysis.messages import wording
from cclsp.program.model import Claim, Program
from cclsp.source.diagnostics import Diagnostic


class Status(StrEnum):
    HOLDS = "holds"
    FAILS = "fails"
    VACUOUS = "vacuous"
    UNKNOWN = "unknown"
    UNCHECKED = "unchecked"
    PENDING = "pending"  # only while the analysis runs


class Verdict:
    def __init__(self, program: Program, claim: Claim, status: Status, cause: Cause) -> None:
        self._program = program
        self.claim = claim
        self.status = status
        self.cause = cause
        self.is_certified: bool | None = None  # None if undecided, or the checker has had no turn

    @property
    def satisfiable(self) -> bool | None:
        """Whether its obligation has a counterexample, if it holds or fails."""
        if self.status not in (Status.HOLDS, Status.FAILS):
            return None
        return (self.status is Status.HOLDS) == (self.claim.kind == "expect sat")

    @property
    def is_consistency_open(self) -> bool:
        if isinstance(self.cause, OfRuns):
            return self.status is Status.HOLDS and self.cause.report.may_be_vacuous
        return self.cause is Plain.PROVED_IF_CONSISTENT

    @property
    def location(self) -> Location | None:
        """The location of the fault, if a goal about computed values fails."""
        return self.cause.location if isinstance(self.cause, Failure) else None

    @cached_property
    def words(self) -> wording.Words:
        return wording.words_for(self._program, self.claim, self.cause)

    @property
    def summary(self) -> str:
        return self.words.summary

    @property
    def diagnostic(self) -> Diagnostic | None:
        return self.words.diagnostic
