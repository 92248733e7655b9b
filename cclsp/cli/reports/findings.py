"""What `check` found: plain data that a worker can send back and any format can print."""

from collections import Counter
from typing import NamedTuple

from cclsp.logic.english import counted
from cclsp.source.diagnostics import (
    CLAIM_UNCHECKED,
    CLAIM_UNKNOWN,
    CLAIM_VACUOUS,
    FAILURES,
    Code,
    Diagnostic,
)
from cclsp.source.positions import LineIndex, Span

# These repeat a claim's status, so they are not counted a second time.
VERDICT_CODES = frozenset((*FAILURES, CLAIM_UNKNOWN, CLAIM_UNCHECKED, CLAIM_VACUOUS))

_STATUS_WORDS = {
    "holds": ("holds", "hold"),
    "fails": ("fails", "fail"),
    "vacuous": ("is vacuous", "are vacuous"),
    "unknown": ("is unknown", "are unknown"),
    "unchecked": ("is unchecked", "are unchecked"),
}


class CheckedClaim(NamedTuple):
    label: str | None
    kind: str
    line: int
    status: str
    summary: str
    span: Span  # the whole statement, or the call
    problems: tuple[
        str, ...
    ]  # the names of the nearest problems around it, and then its procedure's
    is_consistency_open: bool
    is_certified: bool | None  # False if the checker ran out of time, and None if it was not asked


class Findings(NamedTuple):
    claims: list[CheckedClaim]
    diagnostics: list[Diagnostic]


def only_problem(code: Code, message: str) -> Findings:
    """The findings of a file that could not be checked at all."""
    return Findings([], [Diagnostic(code, message, Span(0, 0))])


class CheckedFile(NamedTuple):
    path: str
    lines: LineIndex
    claims: list[CheckedClaim]
    diagnostics: list[Diagnostic]


class Totals:
    """The counts behind the summary line and the exit code."""

    def __init__(self, strict: bool, excluded: int) -> None:
        self._fatal = ("error", "warning") if strict else ("error",)
        self._excluded = excluded
        self._files = 0
        self._uncertified = 0
        self._statuses = Counter[str]()
        self._severities = Counter[str]()

    def add(self, file: CheckedFile) -> None:
        self._files += 1
        self._uncertified += sum(claim.is_certified is False for claim in file.claims)
        self._statuses.update(claim.status for claim in file.claims)
        self._severities.update(
            found.code.severity for found in file.diagnostics if found.code not in VERDICT_CODES
        )

    def is_fatal(self, diagnostic: Diagnostic) -> bool:
        return diagnostic.code.severity in self._fatal

    def passed(self) -> bool:
        all_hold = self._statuses["holds"] == self._statuses.total()
        return all_hold and not any(self._severities[severity] for severity in self._fatal)

    def summary(self) -> str:
        """The summary line, such as `Failed: 9 claims hold, 2 fail; 1 other error (3 files).`"""
        verdicts: list[str] = []
        for status, (one, many) in _STATUS_WORDS.items():
            if count := self._statuses[status]:
                subject = f"{count:,}" if verdicts else counted(count, "claim")
                verdicts.append(f"{subject} {one if count == 1 else many}")
        nouns = {
            "error": "other error" if self._statuses["fails"] else "error",
            "warning": "other warning" if self._statuses["unknown"] else "warning",
        }
        problems = ", ".join(
            counted(self._severities[severity], noun)
            for severity, noun in nouns.items()
            if self._severities[severity]
        )
        scope = counted(self._files, "file")
        if self._excluded:
            scope += f"; cclsp.toml excludes {counted(self._excluded, 'path')}"
        late = f"{self._uncertified:,} not certified in time" if self._uncertified else ""
        body = "; ".join(filter(None, (", ".join(verdicts) or "no claims", late, problems)))
        return f"{'Passed' if self.passed() else 'Failed'}: {body} ({scope})."
