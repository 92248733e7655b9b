"""`--format text`, for people."""

import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import TextIO

from cclsp.cli.console import shown_path, wants_colour
from cclsp.cli.reports.excerpts import GREEN, RED, Style, excerpt
from cclsp.cli.reports.findings import CheckedFile, Totals, only_problem
from cclsp.source.decoding import Unreadable
from cclsp.source.diagnostics import SYNTAX_ERROR, Diagnostic
from cclsp.source.positions import LineIndex

_MOST_REMARKS_OF_A_KIND = 3


def style_of(stream: TextIO) -> Style:
    return Style(wants_colour(stream), stream.encoding)


def worth_showing(diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
    """Every error and warning, but only the first few hints and the like: those can be thousands.

    The last one shown of each code says how many follow it.
    """
    shown: list[Diagnostic] = []
    counts = Counter[str]()
    last: dict[str, int] = {}
    for diagnostic in diagnostics:
        name, severity, _ = diagnostic.code
        if severity in ("information", "hint"):
            counts[name] += 1
            if counts[name] > _MOST_REMARKS_OF_A_KIND:
                continue
            last[name] = len(shown)
        shown.append(diagnostic)
    for name, index in last.items():
        if (hidden := counts[name] - _MOST_REMARKS_OF_A_KIND) > 0:
            note = f"This file has {hidden:,} more like this: --format json lists them all."
            shown[index] = shown[index]._replace(message=f"{shown[index].message}\n{note}")
    return shown


def _excerpts(
    path: str, lines: LineIndex, diagnostics: Iterable[Diagnostic], stream: TextIO
) -> str:
    style = style_of(stream)
    shown = worth_showing(diagnostics)
    return "".join(excerpt(shown_path(path), lines, found, style) + "\n" for found in shown)


def _advice(file: CheckedFile) -> str:
    """Which command would help. A diagnostic names none, since an editor's user may have none."""
    errors = [found for found in file.diagnostics if found.code == SYNTAX_ERROR]
    if not errors:
        return ""
    from cclsp.syntax.hints.openings import IS_SMTLIB

    if any(found.message.startswith(IS_SMTLIB) for found in errors):
        return "`cclsp solve` runs SMT-LIB files.\n\n"
    if any(found.fixes for found in errors):
        return "`cclsp fix` makes the fixes that are certain, and answers pasted exercises.\n\n"
    return ""


def render(files: Iterable[CheckedFile], totals: Totals) -> Iterator[str]:
    for file in files:
        yield _excerpts(file.path, file.lines, file.diagnostics, sys.stdout) + _advice(file)
    yield style_of(sys.stdout).paint(totals.summary(), GREEN if totals.passed() else RED) + "\n"


def print_problems(path: str, lines: LineIndex, diagnostics: Iterable[Diagnostic]) -> None:
    """Print diagnostics to standard error, for a command whose output is its result alone."""
    print(_excerpts(path, lines, diagnostics, sys.stderr), end="", file=sys.stderr, flush=True)


def print_unreadable(path: str, error: Unreadable) -> None:
    print_problems(path, LineIndex(""), only_problem(error.code, error.message).diagnostics)
