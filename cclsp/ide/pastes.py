"""What an editor offers for a pasted exercise: the claim that answers it."""

from collections import Counter
from collections.abc import Iterator
from typing import Final, NamedTuple

from cclsp.analysis.document import Analysis
from cclsp.analysis.settings import Settings
from cclsp.fixing import autofix, exercises
from cclsp.fixing.answers import Outcome, Status
from cclsp.fixing.draft import Draft
from cclsp.fixing.exercises import Place, Problems
from cclsp.fixing.pasted_lines import is_loose
from cclsp.logic.budget import Budget
from cclsp.logic.numbers import MEANINGS
from cclsp.program.model import Program
from cclsp.source.diagnostics import Fix
from cclsp.source.positions import Span
from cclsp.syntax.statements import statement_of

_SECONDS: Final = 2.0


class Answer(NamedTuple):
    """One way to read a paste."""

    title: str
    text: str  # the whole document, afterwards
    claim: int  # the offset there of the claim to explain
    is_only: bool  # There is no other way, and its claim is known to hold.


def hasty(settings: Settings) -> Settings:
    """Settings for when someone waits for a menu. A harder formula is asked, and not answered."""
    return settings._replace(timeout=min(settings.timeout, _SECONDS))


def paste_at(program: Program, selection: Span) -> Span | None:
    """The lines with no keyword that the selection starts in, or on the blank line after."""
    lines, statements = program.lines, program.statements
    line = lines.line_of(selection.start)
    token = program.tokens.last_from(lines.line_span(line).end)
    if token < 0:
        return None
    gap = line + 1 - program.tokens.line(token)
    first = last = statement_of(statements, token)
    if gap > 1 or (gap == 1 and lines.line_text(line).strip()):
        return None
    if statements[first].line == line + 1 and not is_loose(statements[first]):
        first = last = statement_of(statements, max(program.tokens.last_from(selection.start), 0))
    if not is_loose(statements[first]):
        return None
    while first > 0 and is_loose(statements[first - 1]):
        first -= 1
    while last + 1 < len(statements) and is_loose(statements[last + 1]):
        last += 1
    return Span(statements[first].span.start, statements[last].span.end)


def answers(analysis: Analysis, paste: Span, cursor: int, budget: Budget) -> Iterator[Answer]:
    """The ways to read a paste, the likeliest first."""
    program = analysis.program
    line_of = program.lines.line_of
    lines = range(line_of(paste.start) + 1, line_of(paste.end) + 2)
    tidied = Draft(program.text, lines, budget)
    if autofix.is_script(tidied):
        return
    autofix.tidy(tidied, is_paste=True)
    runs = exercises.runs(tidied)
    if not runs:
        return
    readings = exercises.readings(max(runs, key=len))
    for problems in readings:
        claimed = tidied.copy()
        groups = [group for run in runs for group in exercises.grouped(run, problems)]
        places = exercises.claim(claimed, groups)
        doubt = autofix.doubted_name(claimed, places)
        at = max(0, sum(line <= line_of(cursor) + 1 for line, _ in places) - 1)
        for naming in doubt.fixes if doubt else [Fix("", ())]:
            named = claimed.copy()
            named.apply([naming._replace(title="")] if doubt else [])
            for meaning, draft, outcomes in _finished(named, places, hasty(analysis.settings)):
                shown = outcomes[min(at, len(outcomes) - 1)]
                is_only = len(readings) == 1 and not doubt and not meaning
                is_only = is_only and all(each.holds for each in outcomes)
                title = _title(outcomes, problems, len(groups) < sum(map(len, runs)))
                title += ", and mend the notation" * bool(tidied.changes)
                title = f"Assume {meaning}. {title}" if meaning else title
                title = f"{naming.title}. {title}" if doubt else title
                yield Answer(title, draft.text, shown.offset, is_only)


def _finished(
    claimed: Draft, places: set[Place], settings: Settings
) -> Iterator[tuple[str, Draft, list[Outcome]]]:
    """The answered text, or one for each meaning of the signs if an answer depends on that."""
    for meaning in ("", *MEANINGS):
        draft = claimed.copy()
        outcomes = autofix.finish(draft, places, settings, meaning=meaning)
        if all(each.found is not Status.DEPENDENT for each in outcomes):
            if outcomes:
                yield meaning, draft, outcomes
            if not meaning:
                return


def _title(outcomes: list[Outcome], problems: Problems, is_joined: bool) -> str:
    if len(outcomes) > 1:
        counts = Counter(each.verdict for each in outcomes)
        listed = "; ".join(f"{count:,} {verdict}" for verdict, count in counts.items())
        each = "line" if problems is Problems.LINES else "paragraph"
        return f"As {len(outcomes):,} problems, one to a {each}: {listed}"
    [outcome] = outcomes
    question = f"Ask whether it is {outcome.stated or 'satisfiable'}"
    title = (
        f"{f'It is {outcome.verdict}' if outcome.found else question}: write `{outcome.keyword}`"
    )
    return f"As one problem, {title[0].lower()}{title[1:]}" if is_joined else title
