"""The request cclsp/explanation: a claim's proof or counterexample, its picture and its trace."""

import re
from typing import Final

from cclsp.analysis.implied import implied_near, is_implied
from cclsp.analysis.verdicts import Status, Verdict
from cclsp.explain.explanation import explain
from cclsp.explain.lines import Explanation, Line
from cclsp.explain.pictures.dot import Drawing, frames
from cclsp.explain.pictures.graph import Picture, picture
from cclsp.explain.traces.trace import trace
from cclsp.ide.claims import claim_near, extent
from cclsp.logic.budget import Budget
from cclsp.logic.faults import contained
from cclsp.server.documents import View
from cclsp.server.features.requests import Feature, once_reported
from cclsp.server.protocol.code_units import Json
from cclsp.server.protocol.parameters import EXPLANATION, ExplanationParams

_PICTURE_SECONDS: Final = 2.0
_CITATION: Final = re.compile(r"\bline (\d{1,9})\b")


def verdict_near(view: View, offset: int) -> Verdict | None:
    """The verdict of the claim near an offset or, if there is none, of the assumptions there."""
    claim = claim_near(view.program, offset) or implied_near(view.program, offset)
    return None if claim is None else view.analysis.verdict(claim)


def explanation_of(view: View, verdict: Verdict, budget: Budget) -> Explanation:
    if verdict.status is Status.PENDING:
        return Explanation("This claim is still being checked", [])
    told = explain(view.analysis, verdict.claim, budget.at_most(view.analysis.settings.timeout))
    lines = [line._replace(text=view.reporter.message(line.text)) for line in told.lines]
    return told._replace(lines=lines) if verdict.status is Status.UNKNOWN else told


def trace_of(view: View, verdict: Verdict, budget: Budget, method: str | None = None) -> str:
    budget = budget.at_most(view.analysis.settings.timeout)
    return trace(view.analysis, verdict.claim, budget, method)


def _explained_and_drawn(
    view: View, verdict: Verdict, budget: Budget
) -> tuple[Explanation, Picture]:
    """A claim's explanation and graph. A fault in one is told, and does not cost the other."""
    faults: list[str] = []
    told, drawn = (
        Explanation(verdict.summary, []),
        Picture([], {}, None, Drawing([], [], [], [], {})),
    )
    with contained("this explanation", faults.append):
        told = explanation_of(view, verdict, budget)
    with contained("this graph", faults.append):
        drawn = picture(view.analysis, verdict.claim, budget.at_most(_PICTURE_SECONDS))
    lines = [Line(line) for fault in faults for line in fault.splitlines()]
    return told._replace(lines=told.lines + lines), drawn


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
        found = _explained_and_drawn(view, verdict, budget)
        view.last_explained.clear()
        view.last_explained[key] = found
    told, drawn = view.last_explained[key]
    place = view.positions.optional_range
    step = None if params.step is None else min(max(params.step, 0), len(drawn.steps))
    traced: list[str] = []
    with contained("this trace", lambda fault: traced.extend(fault.splitlines())):
        traced += (
            trace_of(view, verdict, budget, params.method).splitlines() if params.trace else []
        )
    return {
        "version": view.version,
        "claim": view.reporter.claim(verdict),
        "extent": view.positions.range(extent(view.program, verdict.claim)),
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
        "trace": [_citing(view, line) for line in traced] if params.trace else None,
    }


FEATURES: Final = (Feature(EXPLANATION, explanation, once_reported),)
