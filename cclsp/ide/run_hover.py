"""Hovers about runs: what equals a term in a procedure with loops, and what a verdict rests on."""

from itertools import groupby
from textwrap import dedent
from typing import Final

from cclsp.analysis.causes import OfRuns
from cclsp.analysis.document import Analysis
from cclsp.analysis.runs.subjects import Subject
from cclsp.contracts.inference.equalities import equalities, marked
from cclsp.contracts.proofs import Options
from cclsp.contracts.tasks import Place
from cclsp.ide.invariants import report_on
from cclsp.ide.markup import Code, Piece, Prose, shorten
from cclsp.logic.budget import Budget
from cclsp.logic.english import clipped
from cclsp.logic.printing import Printer
from cclsp.logic.symbols import BOUND
from cclsp.logic.terms import NO_TERM
from cclsp.program.model import Program
from cclsp.program.procedures import Procedure
from cclsp.source.positions import Span
from cclsp.syntax import spellings
from cclsp.syntax.shapes import TARGET
from cclsp.syntax.statements import Statement

_INFERENCE_SECONDS: Final = 1.0
_ALL_SECONDS: Final = 2.0
_MOST_LINES: Final = 12
_TERM_WIDTH: Final = 80
_FORMULA_WIDTH: Final = 200


def about_message(message: str) -> list[Piece]:
    """A diagnostic's lines after the first. Those that are indented are a table."""
    return [
        Code(dedent("\n".join(lines)), "text") if is_table else Prose("\n".join(lines))
        for is_table, lines in groupby(message.split("\n")[1:], lambda x: x.startswith(" "))
    ]


def about_inferred(cause: OfRuns) -> list[Piece]:
    """The invariants that were inferred for the loops of callees, which no hint shows."""

    def where(place: Place) -> str:
        line = cause.subject.statement(place).line
        return f"line {line} of `{cause.subject.name(place.routine)}`"

    pieces: list[Piece] = []
    foreign = [each for each in cause.report.inferred if each.loops[0].routine]
    for loops, group in groupby(foreign[:_MOST_LINES], lambda each: each.loops):
        text = "\n".join(shorten(each.text, _FORMULA_WIDTH) for each in group)
        lead = f"for the loop on {where(loops[0])}:"
        if len(loops) == 2:
            note = ", where a primed name is the second's" * ("'" in text)
            lead = f"for the loops on {' and '.join(map(where, loops))}, in lock step{note}:"
        pieces += [Prose(lead, "Inferred"), Code(text)]
    if len(foreign) > _MOST_LINES:
        pieces.append(Prose(f"And {len(foreign) - _MOST_LINES:,} more."))
    return pieces


def about_step(analysis: Analysis, offset: int, budget: Budget) -> tuple[Span, list[Piece]] | None:
    """What equals the term at an offset, in a specification or in a procedure with loops."""
    program = analysis.program
    step = program.statement_at(offset)
    if step is None or not step.is_step() or step.kind == spellings.REQUIRES:
        return None
    procedure = next((x for x in program.procedures if x.steps[0].first == step.header), None)
    if procedure is None or not (procedure.is_opaque or step.is_specification()):
        return None
    found = _term_at(program, step, offset)
    if found is None:
        return None
    pieces = _about_term(analysis, procedure, step, *found, budget.at_most(_ALL_SECONDS))
    return (found[1], pieces) if pieces else None


def _term_at(program: Program, step: Statement, offset: int) -> tuple[int, Span, bool] | None:
    """The innermost term at the offset or ending there, its span, and whether it is assigned."""
    for place in (offset, offset - 1):
        for node in step.shape.nodes:
            is_target = node.form == TARGET
            first = step.first + node.first
            span = program.tokens.span(first) if is_target else step.node_span(node)
            if span.start <= place < span.end:
                term = program.written_terms[first if is_target else step.first + node.anchor]
                return None if term == NO_TERM else (term, span, is_target)
    return None


def _about_term(
    analysis: Analysis,
    procedure: Procedure,
    step: Statement,
    term: int,
    span: Span,
    is_target: bool,
    budget: Budget,
) -> list[Piece]:
    program = analysis.program
    subject = Subject(program, program.manager.copy(), procedure)
    subject.routines[0] = marked(procedure.routine, procedure.steps.index(step), term, is_target)
    reports = {each: report_on(analysis, each) for each in (procedure, *subject.callees)}
    contracts = {each: report.contract() for each, report in reports.items() if report}
    task = subject.task(contracts)
    proved = contracts[procedure].claims if procedure in contracts else frozenset()
    options = Options(*analysis.settings)._replace(timeout=_INFERENCE_SECONDS)
    found = equalities(task, proved, options._replace(waits_for_checker=True), budget)
    if found is None:
        return []
    if found.is_unreachable:
        return [Prose("No run gets here, under the assumptions and the `requires`.")]

    manager, members, relations = task.manager, found.members, found.relations
    printer, when = Printer(manager), "after this step" if is_target else "here"
    if step.kind == spellings.ENSURES:  # A parameter is what was passed, and there is no variable.
        printer.names = {each: task.name_of(each) for each in task.parameters()}
        visible = {*printer.names, task.routines[0].result}

        def can_be_written(each: int) -> bool:
            return all(x in visible or manager.role(x) != BOUND for x in manager.subterms([each]))

        members, relations = ([*filter(can_be_written, each)] for each in (members, relations))
        when = "at every return"
    elif _is_in_loop(program, step):
        when += ", in every round"
    written = clipped(program.text[slice(*span)], _TERM_WIDTH)
    pieces: list[Piece] = []
    for terms, title, lead in (
        (members, "Equal", f"to `{written}` {when}:"),
        (relations, "True", f"{when}:"),
    ):
        lines = [printer.show(each, _TERM_WIDTH, clipped=True) for each in terms[:_MOST_LINES]]
        lines += [f"# and {len(terms) - _MOST_LINES:,} more"] * (len(terms) > _MOST_LINES)
        pieces += [Prose(lead, title), Code("\n".join(lines))] if lines else []
    if not pieces:
        return [Prose(f"A short search proved nothing else equal to `{written}` {when}.")]
    return [*pieces, Prose("That much is proved. There may be more.")]


def _is_in_loop(program: Program, step: Statement) -> bool:
    while step.is_step() and step.kind not in (spellings.WHILE, spellings.REPEAT):
        step = program.tree.compounds[step.parent].head
    return step.is_step()
