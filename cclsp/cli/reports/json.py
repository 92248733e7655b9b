"""`--format json`, whose shape is a contract: add to it, but never change it."""

import json
from collections.abc import Iterable, Iterator

from cclsp.cli.console import as_typed
from cclsp.cli.reports.findings import CheckedClaim, CheckedFile, Totals
from cclsp.source.positions import LineIndex, Span


def _range(lines: LineIndex, span: Span) -> object:
    start_line, start_column = lines.locate(span.start)
    end_line, end_column = lines.locate(span.end)
    return {
        "start": {"line": start_line + 1, "column": start_column + 1},
        "end": {"line": end_line + 1, "column": end_column + 1},
    }


def _claim(claim: CheckedClaim) -> object:
    entry = {"label": claim.label, "kind": claim.kind, "line": claim.line, "status": claim.status}
    entry["certified"] = bool(claim.is_certified)
    return entry | ({"consistency_unknown": True} if claim.is_consistency_open else {})


def _file(file: CheckedFile) -> object:
    return {
        "path": as_typed(file.path),
        "claims": [_claim(claim) for claim in file.claims],
        "diagnostics": [
            {
                "code": diagnostic.code.name,
                "severity": diagnostic.code.severity,
                "message": diagnostic.message,
                "range": _range(file.lines, diagnostic.span),
                "related": [
                    {"message": related.message, "range": _range(file.lines, related.span)}
                    for related in diagnostic.related
                ],
            }
            for diagnostic in file.diagnostics
        ],
    }


def render(files: Iterable[CheckedFile], totals: Totals) -> Iterator[str]:
    entries = ",\n".join(json.dumps(_file(file), check_circular=False) for file in files)
    yield f'{{"version": 1, "files": [\n{entries}\n]}}\n'
