"""A verdict's cause in words: a summary, and the diagnostic if there is one."""

from typing import Final, NamedTuple

from cclsp.analysis.causes import (
    Cause,
    Contradiction,
    MeaningNeeded,
    OfRuns,
    Plain,
    Stopped,
    Undecided,
)
from cclsp.analysis.failures.rendering import failure_diagnostic
from cclsp.analysis.implied import is_implied
from cclsp.analysis.messages.undecided import MORE_TIME, undecided
from cclsp.analysis.unstated import CHOOSE, claim_needs_meaning
from cclsp.program.model import Claim, Program
from cclsp.source import diagnostics as codes
from cclsp.source.diagnostics import Diagnostic
from cclsp.source.positions import Span

CONSISTENCY_OPEN: Final = (
    "It is not known whether the assumptions are consistent: a bounded search found neither a "
    "model of them nor a contradiction."
)
_IF_UNINTERPRETED: Final = (
    "That is with the signs uninterpreted: no example with real arithmetic was found."
)
_PRODUCTS: Final = (
    "Products of unknowns are undecidable, and neither a proof nor numbers that fit them were "
    "found.\nMore time would not help. It may help to assume a fact about a product, or a "
    "factor's value."
)
_AS_CLAIMED: Final = {
    "goal": "This goal follows from the assumptions.",
    "expect sat": "This is consistent with the assumptions, as expected.",
    "expect unsat": "This cannot be true under the assumptions, as expected.",
}
_SUMMARIES: Final = {
    Plain.PENDING: "This claim is still being checked.",
    Plain.BROKEN_CLAIM: (
        "This claim was not checked: it has an error, or uses a `let` that has one."
    ),
    Plain.BROKEN_SCOPE: "A broken statement in scope could change this claim's verdict.",
}


class Words(NamedTuple):
    summary: str
    diagnostic: Diagnostic | None = None


def words_for(program: Program, claim: Claim, cause: Cause) -> Words:
    if is_implied(claim) and (summary := _of_assumptions(cause)) is not None:
        return Words(summary.replace("\n", " "))
    if isinstance(cause, OfRuns):
        from cclsp.analysis.runs.wording import words_of_runs

        return Words(*words_of_runs(program, claim, cause))
    if cause is Plain.AS_CLAIMED:
        return Words(_AS_CLAIMED[claim.kind])
    if cause is Plain.PROVED_IF_CONSISTENT:
        message = f"This claim holds, but might be vacuous.\n{CONSISTENCY_OPEN}"
        note = Diagnostic(codes.CONSISTENCY_UNKNOWN, message, claim.keyword_span)
        return Words(f"{_AS_CLAIMED[claim.kind]} {CONSISTENCY_OPEN}", note)
    if cause is Plain.SAT_IF_UNINTERPRETED:
        return Words(f"{_AS_CLAIMED[claim.kind]} {_IF_UNINTERPRETED}")
    if isinstance(cause, MeaningNeeded) and cause.is_own:
        diagnostic = claim_needs_meaning(program, claim, cause.meaning)
        return Words(diagnostic.message.replace("\n", " "), diagnostic)
    if isinstance(cause, MeaningNeeded):
        return Words(f"This claim was not checked. {_of_assumptions(cause)}")
    if isinstance(cause, Plain):
        return Words(_SUMMARIES[cause])
    if isinstance(cause, Contradiction):
        message = "This claim is vacuous: the assumptions in scope contradict each other."
        return Words(message, Diagnostic(codes.CLAIM_VACUOUS, message, claim.span))
    if isinstance(cause, Stopped):
        summary = "This claim was not checked: its Ackermann reduction is too large."
        if cause.is_rejection:
            summary = "This claim has no verdict: the checker rejected the solver's answer."
        return Words(summary, stopped(cause, claim.span) if cause.is_own else None)
    if isinstance(cause, Undecided):
        diagnostic = _undecided(program, claim, cause)
        return Words(diagnostic.message.replace("\n", " "), diagnostic)
    diagnostic = failure_diagnostic(program, claim, cause)
    return Words(diagnostic.message.partition("\n")[0], diagnostic)


def _of_assumptions(cause: Cause) -> str | None:
    if isinstance(cause, Undecided):
        is_open = cause.outcome is not None
        return (
            CONSISTENCY_OPEN if is_open else consistency_unknown(cause.seconds, cause.is_nonlinear)
        )
    if isinstance(cause, MeaningNeeded):
        refuted = f"The assumptions cannot all be true over the {cause.meaning}"
        return f"{refuted}, but the signs are uninterpreted. {CHOOSE}"
    if cause is Plain.SAT_IF_UNINTERPRETED:
        return f"The assumptions can all be true. {_IF_UNINTERPRETED}"
    if isinstance(cause, Stopped):
        return stopped(cause, Span(0, 0)).message
    if isinstance(cause, Contradiction):
        return "The assumptions contradict each other."
    return "The assumptions can all be true." if cause is Plain.AS_CLAIMED else None


def _undecided(program: Program, claim: Claim, cause: Undecided) -> Diagnostic:
    if cause.outcome is not None:
        return undecided(program, claim, cause.outcome, cause.seconds)
    message = "This claim was not decided"
    message += "" if cause.is_nonlinear else f" within the time limit of {cause.seconds:g} s"
    message += "." if cause.is_own else ": it is not known whether its assumptions are consistent."
    advice = _PRODUCTS if cause.is_nonlinear else MORE_TIME
    return Diagnostic(codes.CLAIM_UNKNOWN, f"{message}\n{advice}", claim.span)


def consistency_unknown(seconds: float, is_nonlinear: bool) -> str:
    if is_nonlinear:
        return f"Whether these assumptions are consistent was not decided.\n{_PRODUCTS}"
    return (
        "Whether these assumptions are consistent was not decided within the time limit of "
        f"{seconds:g} s.\n{MORE_TIME}"
    )


def stopped(cause: Stopped, span: Span) -> Diagnostic:
    if not cause.is_rejection:
        message = f"{cause.reason}\nThe default front end, `dag`, has no such limit."
        return Diagnostic(codes.LIMIT_EXCEEDED, message, span)
    message = (
        f"The independent checker rejected the solver's answer: {cause.reason}.\n"
        "This is a fault in cclsp. Please report it, with this file."
    )
    return Diagnostic(codes.INTERNAL_ERROR, message, span)


def with_time_advice(message: str, advice: str) -> str:
    """A message with a front end's advice on raising the time limit, if that limit was met."""
    return f"{message} {advice}" if advice and message.endswith(MORE_TIME) else message
