"""What is known about one version of a document, in the form in which it is published."""

from collections.abc import Sequence
from enum import Enum, auto
from typing import Final, NamedTuple

from lsprotocol import types

from cclsp.analysis.document import Analysis
from cclsp.analysis.messages.wording import with_time_advice
from cclsp.analysis.verdicts import Status, Verdict
from cclsp.ide.invariants import invariant_hints
from cclsp.logic.budget import Budget
from cclsp.server.editor_settings import time_advice
from cclsp.server.protocol.capabilities import Capabilities
from cclsp.server.protocol.code_units import Json, Positions
from cclsp.source import diagnostics as codes
from cclsp.source.diagnostics import Diagnostic
from cclsp.source.manual import entry_links
from cclsp.source.visible import visible

_SEVERITIES: Final = {"error": 1, "warning": 2, "information": 3, "hint": 4}


class Stage(Enum):
    DECIDING = auto()  # some claims are pending
    DECIDED = auto()  # the checker is at work
    CERTIFIED = auto()  # only the hints about unused assumptions may follow
    FINAL = auto()


class Report(NamedTuple):
    stage: Stage
    diagnostics: list[Json]
    claims: list[Json]
    pending: int
    problems: int
    inferred: list[Json]


class Reporter:
    """Puts findings about one version into the client's terms."""

    def __init__(self, uri: str, positions: Positions, capabilities: Capabilities) -> None:
        self._uri = uri
        self._positions = positions
        self._capabilities = capabilities
        self._links = entry_links(by_line=capabilities.extensions)
        self._time_advice = time_advice(uri, capabilities)

    def report(self, analysis: Analysis, stage: Stage, budget: Budget) -> Report:
        diagnostics = analysis.diagnostics()
        verdicts = list(analysis.verdicts)
        shown = []
        for diagnostic in diagnostics:
            budget.checkpoint()
            shown.append(self.diagnostic(diagnostic))
        return Report(
            stage,
            shown,
            [self.claim(verdict) for verdict in verdicts] if self._capabilities.extensions else [],
            sum(verdict.status is Status.PENDING for verdict in verdicts),
            _count_problems(diagnostics, verdicts),
            [
                {"position": self._positions.position(at), "invariants": [*map(visible, texts)]}
                for at, texts in invariant_hints(analysis)
            ],
        )

    def failure(self, error: Exception) -> Report:
        """The report of a check that broke off, which must not look like a sound file's."""
        code = codes.INTERNAL_ERROR
        message = (
            f"cclsp failed while checking this file ({type(error).__name__}: {error}), so nothing"
            " in it is verified\nThis is a fault in cclsp. The server's log has the details."
        )
        if isinstance(error, MemoryError):
            code = codes.LIMIT_EXCEEDED
            message = "Memory ran out while this file was being checked, so nothing is verified."
        loud = Diagnostic(code, message, self._positions.lines.line_span(0))
        return Report(Stage.FINAL, [self.diagnostic(loud)], [], 0, 1, [])

    def message(self, text: str) -> str:
        """A message of the analysis, as this client's user should read it."""
        return visible(with_time_advice(text, self._time_advice))

    def claim(self, verdict: Verdict) -> Json:
        return {
            "range": self._positions.range(verdict.claim.keyword_span),
            "label": verdict.claim.label,
            "kind": verdict.claim.kind,
            "status": verdict.status.value,
            "summary": self.message(verdict.summary),
            "certified": bool(verdict.is_certified),
        }

    def diagnostic(self, diagnostic: Diagnostic) -> Json:
        positions, capabilities = self._positions, self._capabilities
        result: Json = {
            "range": positions.range(diagnostic.span),
            "severity": _SEVERITIES[diagnostic.code.severity],
            "code": diagnostic.code.name,
            "source": "cclsp",
            "message": self.message(diagnostic.message),
        }
        if diagnostic.related and capabilities.related_information:
            result["relatedInformation"] = [
                {
                    "location": {"uri": self._uri, "range": positions.range(span)},
                    "message": visible(message),
                }
                for message, span in diagnostic.related
            ]
        if capabilities.diagnostic_links and diagnostic.code.name in self._links:
            result["codeDescription"] = {"href": self._links[diagnostic.code.name]}
        if capabilities.faded_diagnostics and diagnostic.code.severity == "hint":
            result["tags"] = [types.DiagnosticTag.Unnecessary.value]
        return result


def _count_problems(diagnostics: Sequence[Diagnostic], verdicts: Sequence[Verdict]) -> int:
    """The errors and unknowns that no claim's status accounts for."""
    serious = sum(
        diagnostic.code == codes.CLAIM_UNKNOWN
        or (diagnostic.code.severity == "error" and diagnostic.code not in codes.FAILURES)
        for diagnostic in diagnostics
    )
    return max(0, serious - sum(verdict.status is Status.UNKNOWN for verdict in verdicts))
