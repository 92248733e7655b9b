"""The request cclsp/explanation: a claim's proof or counterexample, its picture and its trace."""

import re
from bisect import bisect_right
from typing import Final

from cclsp.analysis.implied import implied_near, is_implied, verdict_of
from cclsp.analysis.verdicts import Status, Verdict
from cclsp.explain.explanation import explain
from cclsp.explain.lines import Explanation, Line
from cclsp.explain.pictures.dot import frames
from cclsp.explain.pictures.graph import picture
from cclsp.explain.traces.trace import trace
from cclsp.ide.claims import claim_near
from cclsp.logic.budget import Budget
from cclsp.program.model import Claim, Program
from cclsp.server.documents import View
from cclsp.server.positions import Json
from cclsp.server.protocol import EXPLANATION, ExplanationParams
from cclsp.server.requests import Feature, once_reported
from cclsp.source.diagnostics import CLAIM_UNKNOWN

_PICTURE_SECONDS: Final = 2.0
_CITATION: Final = re.compile(r"\bline (\d{1,9})\b")


def verdict_near(view: View, offset: int) -> Verdict | None:
    """Of a claim, or if there is none, of the assumptions there."""
    program = view.program
    claim = (
        _last_begun_on_line(program, offset)
        or claim_near(program, offset)
        or implied_near(program, offset)
    )
    return None if claim is None else verdict_of(view.analysis, claim)


def _last_begun_on_line(program: Program, offset: int) -> Claim | None:
    """Of the claims on a line, the one that the offset is in or has just passed."""
    begun = bisect_right(program.claims, offset, key=lambda claim: claim.statement_span.start)
    line_start = program.lines.starts[program.lines.line_of(offset)]
    if begun and program.claims[begun - 1].statement_span.end >= line_start:
        return program.claims[begun - 1]
    return None


def explanation_of(view: View, verdict: Verdict, budget: Budget) -> Explanation:
    if verdict.status is Status.PENDING:
        return Explanation("This claim is still being checked", [])
    told = explain(view.analysis, verdict.claim, budget.at_most(view.analysis.settings.timeout))
    if verdict.status is Status.UNKNOWN:  # It is told as in its diagnostic, with the same advice.
        for found in view.analysis.diagnostics():
            if found.code == CLAIM_UNKNOWN and found.span == verdict.claim.span:
                message = view.reporter.message(found.message).replace("`", "")
                return told._replace(lines=[Line(line) for line in message.splitlines()])
    return told


def trace_of(view: View, verdict: Verdict, budget: Budget) -> str:
    return trace(view.analysis, verdict.claim, budget.at_most(view.analysis.settings.timeout))


def _citing(view: View, text: str) -> Json:
    """A line of the trace, which leads to the line of the source that it names."""
    lines = view.program.lines
    cited = _CITATION.search(text)
    span = None
    if cited and 0 < int(cited[1]) <= len(lines.starts):
        span = lines.line_span(int(cited[1]) - 1)
    return {"text": text, "range": view.positions.optional_range(span)}


def explanation(view: View, params: ExplanationParams, budget: Budget) -> Json | None:
    verdict = verdict_near(view, view.positions.offset(params.position))
    if verdict is None:
        return None
    # A slider, or a change of tab, asks about one claim again and again.
    key = (verdict.claim.index, verdict.status)
    if key not in view.last_explained:
        told = explanation_of(view, verdict, budget)
        drawn = picture(view.analysis, verdict.claim, budget.at_most(_PICTURE_SECONDS))
        view.last_explained.clear()
        view.last_explained[key] = (told, drawn)
    told, drawn = view.last_explained[key]
    place = view.positions.optional_range
    step = None if params.step is None else min(max(params.step, 0), len(drawn.steps))
    traced = trace_of(view, verdict, budget).splitlines() if params.trace else None
    return {
        "version": view.version,
        "claim": view.reporter.claim(verdict),
        "extent": view.positions.range(verdict.claim.statement_span),
        "implied": is_implied(verdict.claim),
        "headline": told.headline,
        "lines": [
            {"text": line.text, "indent": line.indent, "range": place(line.span)}
            for line in told.lines
        ],
        "dot": drawn.dot(step),
        "steps": [{"text": merge.text, "range": place(merge.span)} for merge in drawn.steps],
        "nodes": {node: place(span) for node, span in drawn.spans.items()},
        "note": drawn.note,
        "frames": frames(drawn.drawing),
        "trace": None if traced is None else [_citing(view, line) for line in traced],
    }


FEATURES: Final = (Feature(EXPLANATION, explanation, once_reported),)
