"""A failing run in words, with a table for each loop, round by round."""

from itertools import groupby
from typing import Final

from cclsp.analysis.runs.subjects import Subject
from cclsp.contracts.outcomes import Application, Array, Row, Run, Shown
from cclsp.contracts.runs.display import text_of
from cclsp.logic.english import clipped, in_words
from cclsp.logic.printing import ELISION

_MOST_NAMED: Final = 8
_WIDEST: Final = 120


def equations(values: dict[str, Shown]) -> str:
    """As in "`n = 1` and `done`"."""
    return in_words([_stated(name, value) for name, value in values.items()], _MOST_NAMED)


def applications(found: list[Application], is_brief: bool = False) -> str:
    """If `is_brief`, the arguments that are arrays are left out."""
    for at, each in enumerate(found := found.copy()):
        few = [ELISION if is_brief and isinstance(x, Array) else x for x in each.arguments]
        found[at] = each._replace(arguments=tuple(few))
    texts = [*dict.fromkeys(_stated(_applied(each), each.value) for each in found)]
    # A long run records only its first, so there is no telling how many more there are.
    return in_words(texts if len(texts) <= _MOST_NAMED else [*texts[:_MOST_NAMED], "more"])


def _stated(name: str, value: Shown) -> str:
    if isinstance(value, bool):
        return f"`{name}`" if value else f"`not {name}`"
    return f"`{name} = {clipped(text_of(value), _WIDEST)}`"


def _applied(application: Application) -> str:
    name, arguments = (
        application.name,
        [clipped(text_of(x), _WIDEST) for x in application.arguments],
    )
    if name[0].isalpha() or name[0] == "_":
        return f"{name}({', '.join(arguments)})" if arguments else name
    return f" {name} ".join(arguments) if len(arguments) == 2 else f"{name}({arguments[0]})"


def tables(subject: Subject, run: Run, most_rows: int) -> list[str]:
    """Lines for what each loop changes. Each row has its values after so many rounds."""
    lines: list[str] = []
    rows = [row for row in run.rows if row.values]
    if len(rows) > most_rows:
        rows = [*rows[: most_rows - most_rows // 3], *rows[-(most_rows // 3) :]]
    # The rounds of an inner loop stand between two of the outer loop's.
    for (_, place), group in groupby(rows, lambda row: (row.call, row.loop)):
        where = f" of `{subject.name(place.routine)}`" if place.routine else ""
        lines.append(f"At the head of the loop on line {subject.statement(place).line}{where}:")
        lines += _table(list(group))
    return lines


def _table(rows: list[Row]) -> list[str]:
    names = list(dict.fromkeys(name for row in rows for name in row.values))
    cells = [["rounds", *names]]
    for before, row in zip([None, *rows], rows, strict=False):
        if before is not None and row.rounds != before.rounds + 1:
            cells.append([ELISION])
        texts = [text_of(row.values[name]) if name in row.values else "" for name in names]
        cells.append([f"{row.rounds:,}", *(clipped(text, _WIDEST) for text in texts)])
    widths = [max(len(row[at]) for row in cells if at < len(row)) for at in range(len(cells[0]))]
    return ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
