"""Autofix: the rounds in which every certain fix is made to a text.

A round reads the text once and fixes every statement that it can, so the number of rounds depends
on how many kinds of mistake lie one behind another, and not on how many there are. At the end,
any line that still does not parse is put back as it was.
"""

from collections.abc import Iterator
from typing import Final, NamedTuple

from cclsp.analysis.settings import Settings
from cclsp.fixing import exercises, pasted_lines
from cclsp.fixing.answers import Outcome, decide
from cclsp.fixing.draft import Draft
from cclsp.fixing.exercises import Place, Problems
from cclsp.logic.budget import Budget
from cclsp.program.checks.look_alikes import ARITIES
from cclsp.source.diagnostics import AMBIGUOUS_NOTATION, Diagnostic, Fix
from cclsp.syntax.hints.openings import is_bare, is_smtlib
from cclsp.syntax.statements import Statement

ALL_LINES: Final = range(1, 1 << 62)

# Only against a statement that gives up its errors one at a time, which would take quadratic time.
_MOST_ROUNDS: Final = 64


class Choice(NamedTuple):
    """Bare formulas that were left so, since only their writer knows what they are."""

    lines: range  # counted from 1
    broken: set[int]  # those of them that have another fault too
    formulas: int
    readings: list[Problems]


class Autofixed(NamedTuple):
    draft: Draft
    outcomes: list[Outcome]
    choices: list[Choice]


def autofix(text: str, problems: Problems | None, settings: Settings, budget: Budget) -> Autofixed:
    """Make every certain fix. With `problems`, the user has said what any bare formulas are."""
    draft = Draft(text, ALL_LINES, budget)
    if is_script(draft):
        return Autofixed(draft, [], [])
    tidy(draft, is_paste=False)
    is_decided = problems is not None or pasted_lines.is_exercise(draft)
    groups, choices = [], []
    for run in exercises.runs(draft):
        if is_decided and (problems is not None or len(run) == 1):
            groups += exercises.grouped(run, problems or Problems.LINES)
        else:
            broken = {
                n for each in run if not draft.is_formula(each) for n in _lines_of(each, each)
            }
            choices.append(
                Choice(_lines_of(run[0], run[-1]), broken, len(run), exercises.readings(run))
            )
    places = exercises.claim(draft, groups)
    outcomes = finish(draft, places, settings, all_apart=problems is Problems.LINES)
    return Autofixed(draft, outcomes, choices)


def _lines_of(first: Statement, last: Statement) -> range:
    return range(first.line, last.tokens.line(last.end - 1) + 1)


def is_script(draft: Draft) -> bool:
    """Whether the text is SMT-LIB, which is for another command. Fixing it would spoil it."""
    return draft.tree.malformed == draft.tree.statements and any(map(is_smtlib, draft.unparsed()))


def tidy(draft: Draft, is_paste: bool) -> None:
    """Fix what needs no meanings, and leave bare formulas bare.

    Among assumptions and goals, plain text may be a mistyped one, unless it came with a paste.
    """
    for _ in range(_MOST_ROUNDS):
        if not draft.unparsed():
            return
        if draft.apply(pasted_lines.marked_comments(draft)) or draft.apply(
            pasted_lines.named_exercises(draft)
        ):
            continue
        is_free = is_paste or pasted_lines.is_exercise(draft)
        if not (
            draft.apply(pasted_lines.headings(draft, anywhere=is_free))
            or draft.apply(pasted_lines.margins(draft))
            or draft.apply(pasted_lines.line_signs(draft))
            or draft.apply(_syntax_fixes(draft))
        ):
            return


def _syntax_fixes(draft: Draft) -> Iterator[Fix]:
    for statement in draft.unparsed():
        if statement in draft.doubts:
            continue
        diagnoser = draft.diagnoser
        found = (
            diagnoser.as_formula(statement) if is_bare(statement) else diagnoser.diagnose(statement)
        )
        if found is not None:
            yield from (fix for fix in found.fixes if fix.certain)


def finish(
    draft: Draft, places: set[Place], settings: Settings, all_apart: bool = False, meaning: str = ""
) -> list[Outcome]:
    """Fix what the uses of names show, and answer the new claims, which are at `places`."""
    for _ in range(_MOST_ROUNDS):
        tidy(draft, is_paste=False)
        if not (
            draft.apply(_program_fixes(draft, places))
            or draft.apply(_separation(draft, places, all_apart))
        ):
            break
    draft.take_back_unparsed()
    return decide(draft, exercises.claims_at(draft.program, places), settings, meaning)


def _program_fixes(draft: Draft, places: set[Place]) -> Iterator[Fix]:
    for found in draft.program.diagnostics:
        if (
            found.fixes
            and found.fixes[0].certain
            and draft.line_of(found.span.start) in draft.lines
        ):
            yield found.fixes[0]
    # In an exercise, a built-in in capitals is the textbook's spelling of it.
    doubt = doubted_name(draft, places)
    if doubt is not None and draft.text[slice(*doubt.span)].lower() in ARITIES:
        pasted = set(exercises.claims_at(draft.program, places))
        if all(draft.program.claim_at(span.start) in pasted for span, _ in doubt.fixes[0].edits):
            yield doubt.fixes[0]


def doubted_name(draft: Draft, places: set[Place]) -> Diagnostic | None:
    """The first error for a name in the new claims that may be a built-in, or the writer's own."""
    program = draft.program
    pasted = set(exercises.claims_at(program, places))
    doubts = (each for each in program.diagnostics if each.code == AMBIGUOUS_NOTATION)
    return next((each for each in doubts if program.claim_at(each.span.start) in pasted), None)


def _separation(draft: Draft, places: set[Place], all_apart: bool) -> Iterator[Fix]:
    """The fix that parts pasted claims whose names clash. In others, a clash may be a typo."""
    program = draft.program
    pasted = set(exercises.claims_at(program, places))
    clashes = [
        found
        for found in program.diagnostics
        if (pair := exercises.clashing(program, found)) and (all_apart or pasted.intersection(pair))
    ]
    if clashes and (fix := exercises.separating(program, clashes, pasted)).edits:
        yield fix
