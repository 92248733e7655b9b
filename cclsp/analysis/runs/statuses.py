"""The status that each outcome gives a claim about runs."""

from cclsp.analysis.causes import OfRuns
from cclsp.analysis.verdicts import Status
from cclsp.contracts.outcomes import Broken, Proved, Unproved, Vacuous
from cclsp.program.model import Claim


def status_of(claim: Claim, cause: OfRuns) -> Status:
    outcome, is_example = cause.outcome, claim.kind == "expect sat"
    if is_example and cause.lacks:
        return Status.UNCHECKED
    if isinstance(outcome, Proved | Broken):
        return Status.HOLDS if isinstance(outcome, Broken) == is_example else Status.FAILS
    if isinstance(outcome, Vacuous):
        return Status.VACUOUS
    return Status.UNKNOWN if isinstance(outcome, Unproved) else Status.UNCHECKED
