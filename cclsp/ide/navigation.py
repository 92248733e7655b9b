"""Finding things: a name's definition and uses, and the places where a class is written."""

from bisect import bisect_left
from collections.abc import Iterator
from typing import Final

from cclsp.analysis.document import Analysis
from cclsp.ide.hover import class_at
from cclsp.ide.variable_hover import Variables
from cclsp.logic.budget import Budget
from cclsp.program.calls import JOINED
from cclsp.program.model import Program
from cclsp.program.names import Name
from cclsp.source.positions import Span

# More than any screen shows. Those nearest the cursor are kept.
_MOST_HIGHLIGHTS: Final = 2000
_CHARACTERS_A_CHECKPOINT: Final = 2000


def definition(program: Program, offset: int) -> Span | None:
    name = program.names.at(offset)
    return None if name is None else name.definition


def place_of_fault(analysis: Analysis, offset: int) -> Span | None:
    """Where to go from a failing goal: its first repair, or else the first value that differs."""
    claim = analysis.program.claim_at(offset)
    if claim is None or (location := analysis.verdicts[claim.index].location) is None:
        return None
    return next((each.span for each in location.related), None)


def references(program: Program, offset: int, with_definition: bool) -> list[Span]:
    name = program.names.at(offset)
    if name is None:
        return []
    uses = [each.span for each in program.names.references(name)]
    return [span for span in uses if with_definition or span != name.definition]


def highlights(analysis: Analysis, offset: int, budget: Budget) -> list[Span]:
    """Every term of the class at the cursor. Where there is no term, the uses of the name."""
    program = analysis.program
    here = program.occurrence_at(offset)
    variables = None if here is None else Variables(program, here)
    if (
        here is None
        or variables is None
        or (program.manager.is_formula(here.term) and variables.shown is None)
    ):
        return _nearest(references(program, offset, with_definition=True), offset)
    found = class_at(analysis, here, variables, budget).members
    members = set(found)
    # What is equal in a block is equal in those inside it too.
    blocks = {block.index for block in here.block.scope()}
    inside = [here.block]
    for block in inside:
        inside += block.children
    blocks.update(block.index for block in inside)
    # A step shows the terms of one call and one round, but may hold the value in another.
    spans = {here.span, *(each.span for each in variables.holding(found) if each.role != JOINED)}
    for count, statement in enumerate(program.statements):
        if count % 256 == 0:
            budget.checkpoint()
        if statement.block in blocks:
            for occurrence in program.occurrences_in(statement, members):
                spans.add(occurrence.span)
    return _nearest(sorted(spans), offset)


def _nearest(spans: list[Span], offset: int) -> list[Span]:
    first = max(0, bisect_left(spans, (offset,)) - _MOST_HIGHLIGHTS // 2)
    return spans[first : first + _MOST_HIGHLIGHTS]


def names_in(program: Program, span: Span, budget: Budget) -> Iterator[Name]:
    """The names that overlap a span, in file order, however long it is."""
    start = span.start
    while start < span.end:
        budget.checkpoint()
        end = min(start + _CHARACTERS_A_CHECKPOINT, span.end)
        names = program.names.within(Span(start, end))
        yield from names
        start = max(end, names[-1].span.end) if names else end
