"""How claims are marked and named in the editor, and which one the cursor is at."""

import re
from bisect import bisect_left, bisect_right
from typing import Final

from cclsp.analysis.verdicts import Status, Verdict
from cclsp.program.model import Claim, Program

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
    """Where a claim's mark goes: after any comment, so that comments stay in their column."""
    end = claim.statement_span.end
    comment = _COMMENT.match(program.text, end)
    return comment.end() if comment else end


def explanation_title(verdict: Verdict) -> str:
    """What a claim's explanation will show."""
    if verdict.status is Status.VACUOUS:
        return "Show contradiction"
    if verdict.status not in (Status.HOLDS, Status.FAILS):
        return "Explain"
    if not verdict.satisfiable:
        return "Show proof" if verdict.status is Status.HOLDS else "Show why it is unsatisfiable"
    return "Show example" if verdict.status is Status.HOLDS else "Show counterexample"


def claim_near(program: Program, offset: int) -> Claim | None:
    """The claim that the offset is in or has passed on its line, else the next in its block, else
    the last there.
    """
    line_start = program.lines.starts[program.lines.line_of(offset)]
    begun = bisect_right(program.claims, offset, key=lambda claim: claim.statement_span.start)
    if begun and program.claims[begun - 1].statement_span.end >= line_start:
        return program.claims[begun - 1]
    block = program.block_at(offset).span
    following = bisect_left(program.claims, line_start, key=lambda each: each.statement_span.end)
    for index in (following, following - 1):
        if 0 <= index < len(program.claims):
            span = program.claims[index].statement_span
            if block.start <= span.start <= block.end:
                return program.claims[index]
    return None
