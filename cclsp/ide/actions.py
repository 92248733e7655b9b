"""Changes to offer: quick fixes, the fix of a whole file, and formatting."""

from typing import Final, NamedTuple

from cclsp.analysis.document import Analysis
from cclsp.explain.suggestions.abduction import suggest
from cclsp.fixing.autofix import autofix
from cclsp.fixing.exercises import clashing, separating
from cclsp.ide import pastes
from cclsp.ide.invariants import writing_in
from cclsp.logic.budget import Budget
from cclsp.program.model import Program
from cclsp.source.diagnostics import GOAL_FAILS, Diagnostic, Edit, Fix, apply_edits
from cclsp.source.positions import LineIndex, Span
from cclsp.syntax.formatter import format_text

# Editors ask at every move of the cursor, and for any selection.
_SUGGESTION_SECONDS: Final = 2.0
_MOST_GOALS: Final = 10
_MOST_ACTIONS: Final = 100


class Action(NamedTuple):
    fix: Fix
    diagnostic: Diagnostic | None
    preferred: bool
    explains: int | None = None  # the offset, after the fix, of a claim whose explanation to show


def quick_fixes(analysis: Analysis, selection: Span, budget: Budget) -> list[Action]:
    """The fixes for whatever is wrong on the selected lines."""
    program = analysis.program
    lines = program.lines
    start = lines.starts[lines.line_of(selection.start)]
    # A selection of whole lines ends at the start of the next one.
    end = lines.line_span(lines.line_of(max(selection.start, selection.end - 1))).end

    def is_selected(span: Span) -> bool:
        return span.start <= end and start <= span.end

    answers = _answers(analysis, selection, budget)
    if answers and (error := answers[0].diagnostic):  # The cursor may be on the line after it.
        start = min(start, error.span.end)
    actions: dict[Fix, Action] = {}
    goals = 0
    searching = budget.at_most(_SUGGESTION_SECONDS)
    clashes = []
    for diagnostic in analysis.diagnostics():
        budget.checkpoint()
        claim = program.claim_at(diagnostic.span.start) if diagnostic.code == GOAL_FAILS else None
        if claim is None:
            places = [diagnostic.span, *(related.span for related in diagnostic.related)]
        else:
            places = [claim.statement_span]
        if not any(map(is_selected, places)):
            continue
        fixes = list(diagnostic.fixes)
        is_plain = claim is not None and not claim.is_about_runs
        if claim and is_plain and goals < _MOST_GOALS and not searching.expired():
            goals += 1
            fixes += suggest(analysis, claim, searching)
        if clashing(program, diagnostic):
            clashes.append(diagnostic)
        for fix in fixes:
            actions.setdefault(fix, Action(fix, diagnostic, fix.certain and not answers))
    if clashes and (fix := separating(program, clashes)).edits:
        actions[fix] = Action(fix, clashes[0], False)
    writing = [Action(fix, None, False) for fix in writing_in(analysis, Span(start, end), budget)]
    found = [*answers, *actions.values(), *writing][:_MOST_ACTIONS]
    return found + _for_the_rest(analysis, found, budget)


def _answers(analysis: Analysis, selection: Span, budget: Budget) -> list[Action]:
    program = analysis.program
    paste = pastes.paste_at(program, selection)
    if paste is None:
        return []
    errors = [each for each in program.diagnostics if paste.start <= each.span.start <= paste.end]
    if not errors:
        return []
    error = next((each for each in errors if selection.start <= each.span.end), errors[-1])
    return [
        Action(Fix(title, tuple(_edits(program, text))), error, is_only, claim)
        for title, text, claim, is_only in pastes.answers(analysis, paste, selection.start, budget)
    ]


def _for_the_rest(analysis: Analysis, found: list[Action], budget: Budget) -> list[Action]:
    """The action to offer beside a certain fix: all that are like it, if there are more."""
    certain = next((each for each in found if each.fix.certain), None)
    if certain is None or len(analysis.program.diagnostics) < 2:
        return []
    fix, text = fix_all(analysis, budget), analysis.program.text
    if fix is None or apply_edits(text, fix.edits) == apply_edits(text, certain.fix.edits):
        return []
    return [Action(fix, certain.diagnostic, False)]


def fix_all(analysis: Analysis, budget: Budget) -> Fix | None:
    """What `cclsp fix` would do. None if that is nothing."""
    program = analysis.program
    if all(each.code.severity != "error" for each in program.diagnostics):
        return None
    fixed = autofix(program.text, None, pastes.hasty(analysis.settings), budget)
    edits = tuple(_edits(program, fixed.draft.text))
    return Fix("Apply every certain fix in this file", edits, True) if edits else None


def formatting(program: Program, budget: Budget) -> list[Edit]:
    return _edits(program, format_text(program.text, budget))


def _edits(program: Program, text: str) -> list[Edit]:
    """Edits of only the lines that change, so that the editor keeps its cursor and marks."""
    old, new = _lines(program.lines), _lines(LineIndex(text))
    starts = [*program.lines.starts, len(program.text)]
    if len(old) == len(new):
        return [
            Edit(Span(starts[line], starts[line + 1]), new[line])
            for line in range(len(old))
            if old[line] != new[line]
        ]
    shortest = min(len(old), len(new))
    head = next((n for n in range(shortest) if old[n] != new[n]), shortest)
    tail = next((n for n in range(shortest - head) if old[~n] != new[~n]), shortest - head)
    return [Edit(Span(starts[head], starts[len(old) - tail]), "".join(new[head : len(new) - tail]))]


def _lines(index: LineIndex) -> list[str]:
    ends = [*index.starts[1:], len(index.text)]
    return [index.text[start:end] for start, end in zip(index.starts, ends, strict=True)]
