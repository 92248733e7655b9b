"""The error for assumptions that contradict each other, and its fixes."""

from typing import Final

from cclsp.analysis.messages.citations import cite, cite_all
from cclsp.program.model import Assumption, Program
from cclsp.prover.results import UnsatCore
from cclsp.source.diagnostics import CONTRADICTORY_ASSUMPTIONS, Diagnostic, Edit, Fix, Related
from cclsp.source.positions import Span

_MOST_CITED: Final = 5
_MOST_FIXES: Final = 100


def contradiction_diagnostic(program: Program, core: UnsatCore) -> Diagnostic:
    *others, last = core.assumptions
    if not others:
        message = "This assumption can never be true, so anything would follow from it."
    else:
        listed = cite_all(others, _MOST_CITED)
        message = f"The assumptions contradict each other: this one cannot hold with {listed}.\n"
        message += (
            f"Drop any one of these {len(others) + 1:,}, and the rest of them are consistent."
            if core.minimal
            else "This set could not be shown to be minimal: some of it may play no part."
        )
    related = tuple(Related("Part of the contradiction.", each.span) for each in others)
    fixes = tuple(removals(program, core))
    return Diagnostic(CONTRADICTORY_ASSUMPTIONS, message, last.span, related, fixes)


def removals(program: Program, core: UnsatCore) -> list[Fix]:
    return [_comment_out(program, each) for each in core.assumptions[-_MOST_FIXES:]]


def _comment_out(program: Program, assumption: Assumption) -> Fix:
    tokens, statement = program.tokens, assumption.statement
    edits = [
        Edit(Span(tokens.start(token), tokens.start(token)), "# ")
        for token in range(statement.first, statement.end)
        if token == statement.first or tokens.starts_line(token)
    ]
    if statement.end < tokens.count() and not tokens.starts_line(statement.end):
        # The comment would swallow the statement that shares the line.
        gap = Span(statement.span.end, tokens.start(statement.end))
        edits.append(Edit(gap, program.lines.line_end()))
    return Fix(f"Comment out {cite(assumption)}", tuple(edits))
