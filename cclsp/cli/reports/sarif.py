"""`--format sarif`: SARIF 2.1.0, for code-scanning services."""

import json
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from urllib.parse import quote

from cclsp.cli.findings import CheckedFile, Totals
from cclsp.source.diagnostics import CODES, INTERNAL_ERROR, Diagnostic
from cclsp.source.positions import LineIndex, Span
from cclsp.version import VERSION

_SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"
_LEVELS = {"error": "error", "warning": "warning", "information": "note", "hint": "note"}


def _uri(path: str) -> str:
    if os.path.isabs(path):
        return Path(path).as_uri()
    return quote(os.fsencode(path.replace(os.sep, "/").removeprefix("./")))


def _message(text: str) -> object:
    """In a SARIF message, `{0}` is a placeholder and `[text](1)` is a link."""
    return {"text": text.replace("{", "{{").replace("}", "}}").replace("](", "] (")}


def _location(uri: str, lines: LineIndex, span: Span) -> dict[str, object]:
    ends = (*lines.locate(span.start), *lines.locate(span.end))
    names = ("startLine", "startColumn", "endLine", "endColumn")
    region = {name: value + 1 for name, value in zip(names, ends, strict=True)}
    return {"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}}


def _result(uri: str, lines: LineIndex, diagnostic: Diagnostic) -> object:
    return {
        "ruleId": diagnostic.code.name,
        "ruleIndex": CODES.index(diagnostic.code),
        "level": _LEVELS[diagnostic.code.severity],
        "message": _message(diagnostic.message),
        "locations": [_location(uri, lines, diagnostic.span)],
        "relatedLocations": [
            {"id": number, "message": _message(message), **_location(uri, lines, span)}
            for number, (message, span) in enumerate(diagnostic.related)
        ],
    }


def render(files: Iterable[CheckedFile], totals: Totals) -> Iterator[str]:
    results: list[object] = []
    ran_properly = True
    for file in files:
        uri = _uri(file.path)
        results += (_result(uri, file.lines, diagnostic) for diagnostic in file.diagnostics)
        ran_properly &= all(diagnostic.code != INTERNAL_ERROR for diagnostic in file.diagnostics)
    rules = [
        {
            "id": code.name,
            "shortDescription": {"text": code.summary},
            "defaultConfiguration": {"level": _LEVELS[code.severity]},
        }
        for code in CODES
    ]
    run = {
        "tool": {"driver": {"name": "cclsp", "version": VERSION, "rules": rules}},
        "invocations": [{"executionSuccessful": ran_properly}],
        "columnKind": "unicodeCodePoints",
        "newlineSequences": ["\r\n", "\n", "\r"],
        "results": results,
    }
    yield json.dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}) + "\n"
