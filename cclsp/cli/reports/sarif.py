"""`--format sarif`: SARIF 2.1.0, for code-scanning services, within what GitHub asks and allows."""

import gzip
import json
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from urllib.parse import quote

from cclsp.cli.reports.findings import CheckedFile, Totals
from cclsp.cli.reports.fingerprints import line_hashes
from cclsp.source.diagnostics import CODES, INTERNAL_ERROR, Code, Diagnostic
from cclsp.source.manual import entries
from cclsp.source.positions import LineIndex, Span
from cclsp.source.visible import visible
from cclsp.version import VERSION

_SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"
_LEVELS = {"error": "error", "warning": "warning", "information": "note", "hint": "note"}
_LINK = re.compile(r"\[([^][]+)\]\([^()\s]+\)")

# GitHub refuses a log with more results, or more bytes once it is compressed.
_MOST_RESULTS = 25_000
_MOST_BYTES = 10_000_000
# It shows no more than these.
_MOST_RELATED = 100
_LONGEST_DESCRIPTION = 1024


def _uri(path: str) -> str:
    if os.path.isabs(path):
        return Path(path).as_uri()
    # GitHub cannot show a result in a file that is named through a link.
    real, root = Path(os.path.realpath(path)), os.path.realpath(os.curdir)
    if real.is_relative_to(root):
        path = str(real.relative_to(root))
    return quote(os.fsencode(path.replace(os.sep, "/").removeprefix("./")))


def _message(text: str) -> object:
    """A SARIF message, in which `{0}` would be a placeholder and `[text](1)` a link."""
    return {"text": visible(text).replace("{", "{{").replace("}", "}}").replace("](", "] (")}


def _location(uri: str, lines: LineIndex, span: Span) -> dict[str, object]:
    ends = (*lines.locate(span.start), *lines.locate(span.end))
    names = ("startLine", "startColumn", "endLine", "endColumn")
    region = {name: value + 1 for name, value in zip(names, ends, strict=True)}
    return {"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}}


def _result(uri: str, lines: LineIndex, diagnostic: Diagnostic, line_hash: str) -> object:
    text = diagnostic.message
    if (hidden := len(diagnostic.related) - _MOST_RELATED) > 0:
        text += f"\n{hidden:,} more related places are left out: --format json lists them all."
    line, column = lines.locate(diagnostic.span.start)
    indentation = column - len(lines.line_text(line)[:column].lstrip())
    return {
        "ruleId": diagnostic.code.name,
        "ruleIndex": CODES.index(diagnostic.code),
        "level": _LEVELS[diagnostic.code.severity],
        "message": _message(text),
        "locations": [_location(uri, lines, diagnostic.span)],
        "relatedLocations": [
            {"id": number, "message": _message(message), **_location(uri, lines, span)}
            for number, (message, span) in enumerate(diagnostic.related[:_MOST_RELATED])
        ],
        "partialFingerprints": {
            "primaryLocationLineHash": line_hash,
            "primaryLocationStartColumnFingerprint": str(column - indentation),
        },
    }


def _results(files: list[CheckedFile], room: int) -> Iterator[object]:
    """As many results as there is room for, in order. The least severe are the first to go."""
    counts = Counter[str](found.code.severity for file in files for found in file.diagnostics)
    places = {}
    for severity in _LEVELS:
        places[severity] = min(room, counts[severity])
        room -= places[severity]
    for file in files:
        kept = []
        for diagnostic in file.diagnostics:
            if places[diagnostic.code.severity]:
                places[diagnostic.code.severity] -= 1
                kept.append((diagnostic, file.lines.line_of(diagnostic.span.start)))
        if kept:
            uri, hashes = _uri(file.path), line_hashes(file.lines, {line for _, line in kept})
            yield from (_result(uri, file.lines, found, hashes[line]) for found, line in kept)


def _rule(code: Code) -> object:
    entry = entries().get(code.name)
    # Its links lead to other pages of the manual, which a service does not have.
    manual = _LINK.sub(r"\1", entry.markdown) if entry else code.summary
    opening = " ".join(manual.partition("\n\n")[0].split())
    if len(opening) > _LONGEST_DESCRIPTION or not opening.endswith("."):
        opening = code.summary
    return {
        "id": code.name,
        "shortDescription": {"text": code.summary},
        "fullDescription": {"text": opening},
        "help": {"text": manual, "markdown": manual},
        "defaultConfiguration": {"level": _LEVELS[code.severity]},
    }


def _log(files: list[CheckedFile], room: int) -> str:
    codes = Counter(found.code for file in files for found in file.diagnostics)
    invocation: dict[str, object] = {"executionSuccessful": INTERNAL_ERROR not in codes}
    if codes.total() > room:
        note = (
            f"The {codes.total() - room:,} least severe of {codes.total():,} results are left out,"
            " to keep within GitHub's limits: --format json lists them all."
        )
        invocation["toolExecutionNotifications"] = [{"level": "warning", "message": _message(note)}]
    run = {
        "tool": {"driver": {"name": "cclsp", "version": VERSION, "rules": list(map(_rule, CODES))}},
        "invocations": [invocation],
        "columnKind": "unicodeCodePoints",
        "newlineSequences": ["\r\n", "\n", "\r"],
        "results": list(_results(files, room)),
    }
    return json.dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}) + "\n"


def render(files: Iterable[CheckedFile], totals: Totals) -> Iterator[str]:
    reported = [file for file in files if file.diagnostics]
    room = min(_MOST_RESULTS, sum(len(file.diagnostics) for file in reported))
    log = _log(reported, room)
    while room and len(log) > _MOST_BYTES and len(gzip.compress(log.encode(), 1)) > _MOST_BYTES:
        room //= 2
        log = _log(reported, room)
    yield log
