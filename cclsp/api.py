"""Private. The functions and types that the `cclsp` package makes public; see docs/api.md.

The results are dataclasses, not tuples, so that a field can be added without breaking anyone.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Literal, cast

from cclsp.analysis.document import Analysis, analyse
from cclsp.analysis.settings import Settings
from cclsp.logic.budget import Budget
from cclsp.logic.numbers import Number, spelling
from cclsp.logic.printing import Printer
from cclsp.program.build import read_program
from cclsp.program.emptiness import nothing_to_check
from cclsp.program.value_names import value_names
from cclsp.project.configuration import valid_frontend, valid_timeout
from cclsp.source.positions import LineIndex, Span

_Frontend = Literal["dag", "ackermann"]
_Kind = Literal[
    "goal", "expect sat", "expect unsat", "ensures", "invariant", "decreases", "assert", "call"
]
_Status = Literal["holds", "fails", "vacuous", "unknown", "unchecked"]
_DEFAULTS = Settings()


@dataclass(frozen=True, slots=True, kw_only=True)
class Position:
    """A place in the text. Both numbers count from 1, and a column counts code points."""

    line: int
    column: int


@dataclass(frozen=True, slots=True, kw_only=True)
class Range:
    """A stretch of text, from `start` up to, but not including, `end`."""

    start: Position
    end: Position


@dataclass(frozen=True, slots=True, kw_only=True)
class Related:
    """Another place that has a part in a diagnostic."""

    message: str
    range: Range


@dataclass(frozen=True, slots=True, kw_only=True)
class Diagnostic:
    """Something to report. Match on `code`: the wording of `message` may change."""

    code: str
    severity: Literal["error", "warning", "information", "hint"]
    message: str
    range: Range
    related: tuple[Related, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class Claim:
    """A claim with its verdict, which is `certified` once the checker accepts it.

    With `consistency_unknown`, it holds under quantified assumptions that may be contradictory.
    """

    label: str | None
    kind: _Kind
    line: int
    status: _Status
    certified: bool = field(default=False, repr=False, compare=False)
    consistency_unknown: bool = field(default=False, repr=False)


@dataclass(frozen=True, slots=True, kw_only=True)
class Result:
    """What `check` found, in the order of the text."""

    claims: tuple[Claim, ...]
    diagnostics: tuple[Diagnostic, ...]

    @property
    def ok(self) -> bool:
        """Whether there is no error and every claim holds: `cclsp check` would exit with 0."""
        all_hold = all(claim.status == "holds" for claim in self.claims)
        return all_hold and all(found.severity != "error" for found in self.diagnostics)

    def __bool__(self) -> bool:
        """The same as `ok`, so that `assert cclsp.check(text)` cannot pass by accident."""
        return self.ok


@dataclass(frozen=True, slots=True, kw_only=True)
class Problem:
    """The classes of one block. The file's own block has no name.

    If it is `contradictory`, they are those of the plain equalities alone. If it is `incomplete`,
    time ran out, an assumption is broken or a loop is called, so some of them may really be one.
    """

    name: str | None
    classes: tuple[tuple[str, ...], ...]
    contradictory: bool
    incomplete: bool


def check(
    text: str,
    *,
    timeout: float = _DEFAULTS.timeout,
    frontend: _Frontend = "dag",
    certify: bool | None = None,
) -> Result:
    """Decide every claim in the text of a .eq file, allowing each `timeout` seconds.

    Mistakes in the text are diagnostics in the result, never exceptions. The checker confirms each
    verdict within that time. With `certify=True` it takes as long as it needs, and with False none.
    """
    checks = certify is None or bool(certify)
    settings = Settings(valid_timeout(timeout), valid_frontend(frontend), checks, bool(certify))
    analysis = analyse(_valid_text(text), settings)
    lines = analysis.program.lines
    claims = (
        Claim(
            label=verdict.claim.label,
            kind=cast(_Kind, verdict.claim.kind),
            line=verdict.claim.line,
            status=cast(_Status, verdict.status.value),
            certified=bool(verdict.is_certified),
            consistency_unknown=verdict.is_consistency_open,
        )
        for verdict in analysis.verdicts
    )
    reported = analysis.diagnostics()
    empty = nothing_to_check(text, len(analysis.verdicts), reported)
    diagnostics = (
        Diagnostic(
            code=found.code.name,
            severity=found.code.severity,
            message=found.message,
            range=_range(lines, found.span),
            related=tuple(
                Related(message=message, range=_range(lines, span))
                for message, span in found.related
            ),
        )
        for found in empty + reported
    )
    return Result(claims=tuple(claims), diagnostics=tuple(diagnostics))


def classes(
    text: str, *, timeout: float = _DEFAULTS.timeout, frontend: _Frontend = "dag"
) -> tuple[Problem, ...]:
    """Which terms the assumptions make equal, for the file's own block and then for each other."""
    settings = Settings(valid_timeout(timeout), valid_frontend(frontend))
    return tuple(problems(Analysis(read_program(_valid_text(text)), settings), Budget()))


def problems(analysis: Analysis, budget: Budget, most: int | None = None) -> Iterator[Problem]:
    """A `Problem` for each block. Members of a class past the `most` are only counted."""
    manager = analysis.program.manager
    show_plainly = cache(Printer(manager).show)  # Blocks share the terms around them.

    def members(terms: list[int], printer: Printer, value: Number | None) -> tuple[str, ...]:
        shown = tuple(map(printer.show if printer.names else show_plainly, terms[:most]))
        hidden = len(terms) - len(shown)
        shown = shown if value is None else (spelling(value), *shown)
        return (*shown, f"… and {hidden:,} more") if hidden else shown

    done: list[Problem] = []
    is_broken: list[bool] = []
    for block in analysis.program.blocks:
        parent = block.parent
        is_broken.append(block.incomplete or (parent is not None and is_broken[parent.index]))
        if parent is None or block.incomplete or block.assumptions or block.claims or block.lets:
            partition = analysis.classes(block, budget.at_most(analysis.settings.timeout))
            printer = Printer(manager, value_names(analysis.program, block))
            problem = Problem(
                name=block.name,
                classes=tuple(
                    members(each, printer, partition.values.get(each[0]))
                    for each in partition.classes
                ),
                contradictory=partition.contradictory,
                incomplete=is_broken[-1] or not (partition.exact or partition.contradictory),
            )
        else:
            problem = replace(done[parent.index], name=block.name)
        done.append(problem)
        yield problem


def _valid_text(text: object) -> str:
    if not isinstance(text, str):
        raise TypeError(f"expected the text of a .eq file as a str, not {type(text).__name__}")
    return text


def _range(lines: LineIndex, span: Span) -> Range:
    start, end = (
        Position(line=line + 1, column=column + 1) for line, column in map(lines.locate, span)
    )
    return Range(start=start, end=end)
