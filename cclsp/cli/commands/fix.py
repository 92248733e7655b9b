"""`cclsp fix`, which makes every certain fix in place."""

from collections.abc import Iterator
from typing import Final

from cclsp.analysis.unstated import CHOOSE
from cclsp.cli.arguments import Options
from cclsp.cli.rewriting import Rewritten, rewrite_files
from cclsp.cli.single_file import listed, settings_for
from cclsp.fixing.answers import Status
from cclsp.fixing.autofix import Autofixed, Choice, autofix
from cclsp.fixing.exercises import Problems
from cclsp.logic.budget import Budget
from cclsp.source.diagnostics import MEANING_NEEDED, SYNTAX_ERROR, Diagnostic
from cclsp.source.positions import LineIndex, Span
from cclsp.syntax.limits import MOST_LISTED

_DEPENDENT: Final = (
    "This needs a choice: its answer depends on what the signs mean.\n"
    f"{CHOOSE}\nPut that line above it, and run `cclsp fix` again."
)
_READINGS: Final = {
    Problems.LINES: "each is a problem of its own",
    Problems.PARAGRAPHS: "blank lines and comments part the problems",
    Problems.ONE: "together they are one problem",
}


def run(options: Options) -> int:
    problems = None if options.problems == "ask" else Problems(options.problems)

    def fix(path: str, text: str) -> Rewritten:
        fixed = autofix(text, problems, settings_for(path, options), Budget())
        left = _left(fixed)
        is_unfinished = bool(left) or not all(each.holds for each in fixed.outcomes)
        return Rewritten(fixed.draft.text, "".join(_report(fixed)), left, is_unfinished)

    verb = "Would fix" if options.check else "Fixed"
    return rewrite_files(options, fix, verb, "with nothing to fix")


def _report(fixed: Autofixed) -> Iterator[str]:
    lines: dict[str, list[int]] = {}
    for title, line in fixed.draft.changes:
        lines.setdefault(title, []).append(line)
    for title, numbers in sorted(lines.items(), key=lambda each: min(each[1])):
        distinct = sorted(set(numbers))
        total = f" ({len(distinct):,} in all)" if listed(distinct).endswith("…") else ""
        yield f"  line{'s' * (len(distinct) > 1)} {listed(distinct)}{total}: {title}\n"
    for outcome in (each for each in fixed.outcomes if each.found is not Status.DEPENDENT):
        why = "" if outcome.holds else ", and `cclsp check` says more"
        yield f"  line {outcome.line}: It is {outcome.verdict}: `{outcome.keyword}`{why}\n"


def _left(fixed: Autofixed) -> list[Diagnostic]:
    """The errors that are left, with one for each run of bare formulas."""
    draft = fixed.draft
    waiting = {line for each in fixed.choices for line in each.lines if line not in each.broken}
    dependent = [each.line for each in fixed.outcomes if each.found is Status.DEPENDENT]
    waiting.update(dependent)
    left = [
        each
        for each in draft.program.diagnostics
        if each.code.severity == "error" and draft.line_of(each.span.start) not in waiting
    ]
    choices = [_choice_error(each, draft.index) for each in fixed.choices]
    choices += [
        Diagnostic(MEANING_NEEDED, _DEPENDENT, draft.index.line_span(line - 1))
        for line in dependent
    ]
    return sorted(choices + left[:MOST_LISTED], key=lambda each: each.span)


def _choice_error(choice: Choice, index: LineIndex) -> Diagnostic:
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
