"""How claims are marked and named in the editor, and which one the cursor is at."""

import re
from bisect import bisect_left, bisect_right
from typing import Final

from cclsp.analysis.causes import OfRuns
from cclsp.analysis.verdicts import Status, Verdict
from cclsp.program.model import Claim, Program
from cclsp.source.positions import Span

_MARKS: Final = {
    Status.HOLDS: "✓ holds",
    Status.FAILS: "✗ fails",
    Status.VACUOUS: "∅ vacuous",
    Status.UNKNOWN: "? unknown",
    Status.UNCHECKED: "– unchecked",
    Status.PENDING: "… checking",
}
_COMMENT: Final = re.compile(r"[ \t;]*(?:#|//)[^\r\n]*")


def status_mark(verdict: Verdict) -> str:
    return _MARKS[verdict.status]


def hint_offset(program: Program, claim: Claim) -> int:
    """Where a claim's mark goes: after its statement, or after the call that it is about."""
    return past_comment(program, (claim.statement_span if claim.call is None else claim.span).end)


def past_comment(program: Program, offset: int) -> int:
    """The end of a comment that follows, if any does: a hint there leaves it in its column."""
    comment = _COMMENT.match(program.text, offset)
    return comment.end() if comment else offset


def extent(program: Program, claim: Claim) -> Span:
    """A range in which `claim_near` finds no other claim."""
    is_alone = claim.call is None or len(program.claims_in(claim.statement)) == 1
    return claim.statement_span if is_alone else claim.keyword_span


def explanation_title(verdict: Verdict) -> str:
    """What a claim's explanation will show."""
    if verdict.status is Status.VACUOUS and not isinstance(verdict.cause, OfRuns):
        return "Show contradiction"
    if verdict.status not in (Status.HOLDS, Status.FAILS):
        return "Explain"
    if not verdict.satisfiable:
        return "Show proof" if verdict.status is Status.HOLDS else "Show why it is unsatisfiable"
    return "Show example" if verdict.status is Status.HOLDS else "Show counterexample"


def claim_near(program: Program, offset: int) -> Claim | None:
    """The claim that the offset is in or has passed on its line, else the next in its
    procedure or block, else the last there.
    """
    if (claim := program.claim_at(offset)) is not None and claim.call is not None:
        return claim
    line_start = program.lines.starts[program.lines.line_of(offset)]
    begun = bisect_right(program.claims, offset, key=lambda claim: claim.statement_span.start)
    if begun and program.claims[begun - 1].statement_span.end >= line_start:
        return program.claims[begun - 1]
    homes = [let.statement_span for let in program.lets if let.is_procedure]
    homes = [home for home in homes if home.start <= offset <= home.end]
    following = bisect_left(program.claims, line_start, key=lambda each: each.statement_span.end)
    for home in (*homes, program.block_at(offset).span):
        for index in (following, following - 1):
            if 0 <= index < len(program.claims):
                span = program.claims[index].statement_span
                if home.start <= span.start <= home.end:
                    return program.claims[index]
    return None
