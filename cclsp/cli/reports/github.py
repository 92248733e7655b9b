"""`--format github`: workflow commands, which GitHub Actions shows as annotations."""

import os
from collections.abc import Iterable, Iterator

from cclsp.cli.console import as_typed, shown_path
from cclsp.cli.reports.excerpts import Style
from cclsp.cli.reports.findings import CheckedFile, Totals
from cclsp.cli.reports.text import worth_showing
from cclsp.source.diagnostics import Diagnostic
from cclsp.source.visible import visible

_COMMANDS = {"error": "error", "warning": "warning", "information": "notice", "hint": "notice"}
_MESSAGE_ESCAPES = str.maketrans({"%": "%25", "\r": "%0D", "\n": "%0A"})
_PROPERTY_ESCAPES = _MESSAGE_ESCAPES | str.maketrans({":": "%3A", ",": "%2C"})
_MOST_RELATED = 20


def _annotation(file: CheckedFile, diagnostic: Diagnostic) -> str:
    line, column = file.lines.locate(diagnostic.span.start)
    end_line, end_column = file.lines.locate(diagnostic.span.end)
    path = as_typed(file.path).replace(os.sep, "/").removeprefix("./")
    properties = [
        f"file={visible(path.translate(_PROPERTY_ESCAPES))}",
        f"line={line + 1}",
        f"endLine={end_line + 1}",
    ]
    if line == end_line:  # GitHub allows columns only within one line.
        properties += [f"col={column + 1}", f"endColumn={end_column + 1}"]
    properties.append(f"title=cclsp ({diagnostic.code.name})")

    # GitHub makes only ten annotations of a kind a step. The rest are in the log, as the message.
    rows = f"{shown_path(path)}:{line + 1}:{column + 1}: {diagnostic.message}".split("\n")
    for related in diagnostic.related[:_MOST_RELATED]:
        rows.append(f"Line {file.lines.line_of(related.span.start) + 1}: {related.message}")
    if len(diagnostic.related) > _MOST_RELATED:
        rows.append(f"… and {len(diagnostic.related) - _MOST_RELATED:,} more")
    message = "\n".join(map(Style().visible, rows)).translate(_MESSAGE_ESCAPES)
    return f"::{_COMMANDS[diagnostic.code.severity]} {','.join(properties)}::{message}\n"


def render(files: Iterable[CheckedFile], totals: Totals) -> Iterator[str]:
    for file in files:
        yield "".join(_annotation(file, found) for found in worth_showing(file.diagnostics))
    yield totals.summary() + "\n"
