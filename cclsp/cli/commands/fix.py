"""`cclsp fix`."""

import sys
from collections import Counter
from collections.abc import Iterator
from typing import Final

from cclsp.cli import console
from cclsp.cli.exits import FAILURE, STANDARD_INPUT, SUCCESS, Options, UsageError
from cclsp.cli.inputs import read_input, search
from cclsp.cli.reports.findings import counted
from cclsp.cli.reports.text import print_problems, print_unreadable
from cclsp.cli.saving import replace_contents
from cclsp.cli.single_file import listed, settings_for
from cclsp.fixing.autofix import Autofixed, Choice, autofix
from cclsp.fixing.exercises import Problems
from cclsp.logic.budget import Budget
from cclsp.project.discovery import Found
from cclsp.source.decoding import Unreadable
from cclsp.source.diagnostics import SYNTAX_ERROR, Diagnostic
from cclsp.source.positions import LineIndex, Span
from cclsp.syntax.limits import MOST_LISTED

_READINGS: Final = {
    Problems.LINES: "each is a problem of its own",
    Problems.PARAGRAPHS: "blank lines and comments part the problems",
    Problems.ONE: "together they are one problem",
}


def run(options: Options) -> int:
    files = search(options.paths).found
    is_filter = STANDARD_INPUT in options.paths and not options.check
    if is_filter and len(files) > 1:
        raise UsageError("- sends the mended text to standard output, so it must stand alone")
    counts = Counter[str]()
    for found in files:
        try:
            counts.update(_fix(found, options, is_filter))
        except Unreadable as error:
            print_unreadable(found.path, error)
            counts["failed"] += 1
    if not is_filter:
        parts = [
            f"{counted(counts['changed'], 'file')} {'would change' if options.check else 'changed'}"
        ]
        parts += [
            f"{counts[each]:,} {each}"
            for each in ("with nothing to fix", "left for you to finish", "failed")
            if counts[each]
        ]
        console.write(", ".join(parts) + ".\n")
    is_pending = counts["left for you to finish"] or (options.check and counts["changed"])
    return FAILURE if counts["failed"] or is_pending else SUCCESS


def _fix(found: Found, options: Options, is_filter: bool) -> list[str]:
    """The words under which the file is counted."""
    original = read_input(found)
    problems = None if options.problems == "ask" else Problems(options.problems)
    mended = autofix(original.text, problems, settings_for(found.path, options), Budget())
    text, path = mended.draft.text, console.shown_path(found.path)
    if is_filter:
        console.write_data(original.encode(text))
    elif text != original.text and not options.check:
        try:
            replace_contents(found.path, original.encode(text))
        except OSError as error:
            console.complain(f"{path} is left as it was: {error.strerror}")
            return ["failed"]
    if text != original.text:
        report = f"{'Would fix' if options.check else 'Fixed'} {path}\n{''.join(_report(mended))}"
        if is_filter:
            print(report, end="", file=sys.stderr)
        else:
            console.write(report)
            sys.stdout.flush()
    left = _left(mended)
    if left:
        print_problems(found.path, mended.draft.index, left)
    is_unfinished = bool(left) or not all(each.holds for each in mended.outcomes)
    words = ["changed"] * (text != original.text) + ["left for you to finish"] * is_unfinished
    return words or ["with nothing to fix"]


def _report(mended: Autofixed) -> Iterator[str]:
    lines: dict[str, list[int]] = {}
    for title, line in mended.draft.changes:
        lines.setdefault(title, []).append(line)
    for title, numbers in sorted(lines.items(), key=lambda each: min(each[1])):
        distinct = sorted(set(numbers))
        total = f" ({len(distinct):,} in all)" if listed(distinct).endswith("…") else ""
        yield f"  line{'s' * (len(distinct) > 1)} {listed(distinct)}{total}: {title}\n"
    for outcome in mended.outcomes:
        why = "" if outcome.holds else ", and `cclsp check` says more"
        yield f"  line {outcome.line}: It is {outcome.verdict}: `{outcome.keyword}`{why}\n"


def _left(mended: Autofixed) -> list[Diagnostic]:
    """What is still wrong. Bare formulas get one question for each run of them."""
    draft = mended.draft
    waiting = {line for each in mended.choices for line in each.lines if line not in each.broken}
    left = [
        each
        for each in draft.program.diagnostics
        if each.code.severity == "error" and draft.line_of(each.span.start) not in waiting
    ]
    questions = [_question(each, draft.index) for each in mended.choices]
    return sorted(questions + left[:MOST_LISTED], key=lambda each: each.span)


def _question(choice: Choice, index: LineIndex) -> Diagnostic:
    if choice.formulas == 1:
        notes = [
            "This needs a choice: the formula may be an assumption, a goal, or a problem.",
            "Write `assume` or `goal` before it, or ask if it is satisfiable: --problems lines",
        ]
    else:
        notes = [
            f"This needs a choice: these {choice.formulas:,} formulas may be one problem or many."
        ]
        notes += [f"--problems {each}: {_READINGS[each]}" for each in choice.readings]
    span = Span(index.starts[choice.lines[0] - 1], index.line_span(choice.lines[-1] - 1).end)
    return Diagnostic(SYNTAX_ERROR, "\n".join(notes), span)
