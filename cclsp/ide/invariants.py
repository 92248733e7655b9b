"""The invariants inferred for a procedure's own loops, and the edits that write them in."""

import re
from collections import Counter
from typing import TYPE_CHECKING, Final, NamedTuple

from cclsp.analysis.causes import OfRuns
from cclsp.analysis.document import Analysis
from cclsp.analysis.verdicts import Status
from cclsp.ide.claims import past_comment
from cclsp.logic.budget import Budget
from cclsp.logic.routines import Op
from cclsp.program.build import read_program
from cclsp.program.model import Program
from cclsp.program.procedures import Procedure
from cclsp.source.diagnostics import Edit, Fix, apply_edits
from cclsp.source.positions import Span
from cclsp.syntax.statements import NO_TOKEN, Statement

if TYPE_CHECKING:
    from cclsp.contracts.outcomes import Report

_INDENT: Final = "  "
_LINE_END: Final = re.compile(r"\r\n?|\n")


class InferredLoop(NamedTuple):
    head: Statement  # its `while`
    invariants: list[str]


def report_on(analysis: Analysis, procedure: Procedure) -> "Report | None":
    """What is known so far of a procedure, if any claim of it is proved."""
    for claim in procedure.claims:
        verdict = analysis.verdicts[claim.index]
        if verdict.status is Status.HOLDS and isinstance(verdict.cause, OfRuns):
            return verdict.cause.report
    return None


def inferred_loops(analysis: Analysis, procedure: Procedure) -> list[InferredLoop]:
    """Those of its loops for which a proof inferred some, in file order."""
    report = report_on(analysis, procedure)
    if report is None or not report.inferred:
        return []
    # A `repeat` makes copies of a loop, and a clause speaks of them all.
    copies = Counter(each.step for each in procedure.routine.code if each.op is Op.HEAD)
    found = Counter(
        (each.loops[0].step, each.text)
        for each in report.inferred
        if len(each.loops) == 1 and each.loops[0].routine == 0
    )
    texts: dict[int, list[str]] = {}
    for (step, text), count in found.items():
        if count >= copies[step]:
            texts.setdefault(step, []).append(text)
    return [InferredLoop(procedure.steps[step], texts[step]) for step in sorted(texts)]


def invariant_hints(analysis: Analysis) -> list[tuple[int, list[str]]]:
    """Each loop's inferred invariants, with the offset at which its condition ends."""
    program, hints = analysis.program, []
    for procedure in program.procedures:
        for head, invariants in inferred_loops(analysis, procedure):
            last = min(head.end, _brace(program, head)) - 1
            hints.append((past_comment(program, program.tokens.end(last)), invariants))
    return sorted(hints)


def writing_in(analysis: Analysis, lines: Span, budget: Budget) -> list[Fix]:
    """A fix for each procedure that has such a loop's head on those lines.

    It writes the invariants of all its loops, since one's may rest on another's.
    """
    program, fixes = analysis.program, []
    for procedure in program.procedures:
        loops = inferred_loops(analysis, procedure)
        heads = [program.tokens.between(x.head.first, _brace(program, x.head)) for x in loops]
        if any(head.start <= lines.end and lines.start <= head.end for head in heads):
            edits = tuple(_clauses(program, *loop) for loop in loops)
            written = read_program(apply_edits(program.text, edits), budget=budget)
            if len(written.diagnostics) <= len(program.diagnostics):
                plural = "s" * (sum(len(loop.invariants) for loop in loops) > 1)
                title = f"Write in the inferred invariant{plural} of `{procedure.name}`"
                fixes.append(Fix(title, edits))
    return fixes


def _brace(program: Program, head: Statement) -> int:
    return (head, *program.tree.compounds[head.first].clauses)[-1].end - 1


def _clauses(program: Program, head: Statement, invariants: list[str]) -> Edit:
    """The clauses on lines of their own, and then the brace. A comment stays on its line."""
    text, tokens, brace = program.text, program.tokens, _brace(program, head)
    found = _LINE_END.search(text, head.span.start) or _LINE_END.search(text)
    line_end, margin = found[0] if found else "\n", _margin(program, head)
    clauses = "".join(f"{margin}{_INDENT}invariant {each}{line_end}" for each in invariants)
    if tokens.starts_line(brace):
        start = program.lines.starts[tokens.line(brace) - 1]
        return Edit(Span(start, start), clauses)
    end = past_comment(program, tokens.end(brace))
    comment = text[tokens.end(brace) : end]
    return Edit(Span(tokens.end(brace - 1), end), f"{comment}{line_end}{clauses}{margin}{{")


def _margin(program: Program, head: Statement) -> str:
    if program.tokens.starts_line(head.first):
        return program.text[program.lines.starts[head.line - 1] : head.span.start]
    depth = 0
    while head.parent != NO_TOKEN:
        head, depth = program.tree.compounds[head.parent].head, depth + 1
    return _INDENT * depth
