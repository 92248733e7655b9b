"""The reason for the verdict of a claim about runs: a proof, a run, or what is missing."""

import re
import sys
from typing import Final

from cclsp.analysis.causes import OfRuns
from cclsp.analysis.runs.wording import failing_run
from cclsp.analysis.unstated import UNINTERPRETED_NOTE
from cclsp.analysis.verdicts import Status
from cclsp.contracts.outcomes import Proved
from cclsp.explain.lines import Line
from cclsp.explain.query import Query
from cclsp.explain.runs.conditions import Sequents
from cclsp.explain.runs.proofs import Prove, proof_of_runs
from cclsp.logic.budget import Budget
from cclsp.program.model import Program
from cclsp.source.diagnostics import Fix, Related
from cclsp.source.positions import Span

_CITATION: Final = re.compile(r"\bline (\d{1,9})\b")
_ENDING_RUNS: Final = "This speaks of the runs that end."


def reason_for_runs(query: Query, cause: OfRuns, prove: Prove, budget: Budget) -> list[Line]:
    """If the claim may be vacuous, the last line says so."""
    claim, verdict, program = query.claim, query.verdict, query.analysis.program
    found = verdict.diagnostic
    if isinstance(cause.outcome, Proved) and verdict.status in (Status.HOLDS, Status.FAILS):
        lines = proof_of_runs(Sequents.of(query.analysis, claim, cause), prove, budget)
        if claim.kind.startswith("expect"):
            lines.insert(0, Line("No run that ends makes it true."))
        elif not cause.report.always_ends and claim.kind != "decreases":
            lines.append(Line(_ENDING_RUNS))
    elif cause.run is not None and verdict.status in (Status.HOLDS, Status.FAILS):
        told, related = failing_run(claim, cause, cause.run, sys.maxsize)
        told += [UNINTERPRETED_NOTE] * (cause.is_uninterpreted and not cause.lacks)
        lead = found.message.splitlines() if found and cause.lacks else []
        lines = _linked(program, lead + told, related)
    else:
        text = verdict.summary if found is None else found.message
        related = [] if found is None else list(found.related)
        lines = _linked(program, text.splitlines(), related)
        lines += _uncited(program, lines, related)
    lines += _fixes([] if found is None else list(found.fixes))
    if verdict.is_consistency_open:
        caveat = verdict.summary if found is None else found.message.splitlines()[-1]
        lines += _linked(program, [caveat], [])
    return lines


def _linked(program: Program, texts: list[str], related: list[Related]) -> list[Line]:
    """A message's lines, each leading to the line that it names. A table's rows are indented."""
    spans = {_line_of(program, each.span): each.span for each in related}
    lines = []
    for text in texts:
        cited = _CITATION.search(text)
        number = int(cited[1]) if cited else 0
        span = spans.get(number)
        if span is None and 0 < number <= len(program.lines.starts):
            span = program.lines.line_span(number - 1)
        is_row = text.startswith("  ")
        lines.append(Line(text[2:], 1) if is_row else Line(text.replace("`", ""), 0, span))
    return lines


def _uncited(program: Program, lines: list[Line], related: list[Related]) -> list[Line]:
    cited = {line.span for line in lines}
    return [
        Line(f"line {_line_of(program, span)}: {message.replace('`', '')}", 1, span)
        for message, span in related
        if span not in cited
    ]


def _fixes(fixes: list[Fix]) -> list[Line]:
    lines = [Line(fix.title, 1, fix.edits[0].span) for fix in fixes]
    return [Line("An editor offers:"), *lines] if lines else []


def _line_of(program: Program, span: Span) -> int:
    return program.lines.line_of(span.start) + 1
