"""A document's outline, and what can be folded away."""

from typing import Final, Literal, NamedTuple

from cclsp.logic.budget import Budget
from cclsp.logic.english import clipped
from cclsp.logic.numbers import meaning_named
from cclsp.program.model import Block, Let, Program, Stated
from cclsp.source.positions import Span

# Blocks nested deeper than this are listed side by side: clients read an outline recursively.
_DEEPEST: Final = 16
_NAME_WIDTH: Final = 60


class Entry(NamedTuple):
    name: str
    detail: str
    kind: Literal["problem", "claim", "assumption", "let", "procedure"]
    span: Span
    name_span: Span
    parent: int | None  # the place in the outline of an earlier entry


class Fold(NamedTuple):
    """Lines that can be folded away, counted from 0. The first stays in view."""

    first_line: int
    last_line: int
    is_comment: bool = False


def outline(program: Program, budget: Budget) -> list[Entry]:
    """The problems, claims, lets, procedures, meanings and labelled assumptions, in file order."""

    def excerpt(span: Span) -> str:
        return clipped(program.text[span.start : span.end], _NAME_WIDTH)

    def stated(each: Stated, kind: Literal["claim", "assumption"]) -> Entry:
        budget.checkpoint()
        keyword = excerpt(each.keyword_span)
        if each.call is not None:
            return Entry(excerpt(each.span), "call", kind, each.span, each.keyword_span, None)
        if each.label_span is None:
            name, detail = excerpt(each.span), keyword
        else:
            name, detail = excerpt(each.label_span), f"{keyword} {excerpt(each.span)}"
        return Entry(name, detail, kind, each.statement_span, each.label_span or each.span, None)

    def defined(let: Let) -> Entry:
        kind: Literal["let", "procedure"] = "procedure" if let.is_procedure else "let"
        return Entry(excerpt(let.name_span), kind, kind, let.statement_span, let.name_span, None)

    # Each entry with the block that it is in, and the block that it is, if any.
    found: list[tuple[Entry, Block, Block | None]] = []
    for block in program.blocks:
        budget.checkpoint()
        if block.parent is not None:
            name_span = block.name_span or Span(block.span.start, block.span.start)
            name = excerpt(name_span) or "problem"
            found.append(
                (Entry(name, "", "problem", block.span, name_span, None), block.parent, block)
            )
        entries = [stated(claim, "claim") for claim in block.claims]
        entries += [
            stated(each, "assumption")
            for each in block.assumptions
            if each.label_span or meaning_named(program.manager, each.formula)
        ]
        entries += map(defined, block.lets)
        found += [(entry, block, None) for entry in entries]

    listed: list[Entry] = []
    homes: dict[int, tuple[int | None, int]] = {0: (None, 0)}  # a block's entry, and its depth
    procedure = None  # the latest's entry
    for entry, around, itself in sorted(found, key=lambda each: each[0].span.start):
        parent, depth = homes[around.index]
        if procedure is not None and entry.span.end <= listed[procedure].span.end:
            parent = procedure
        elif entry.kind == "procedure":
            procedure = len(listed)
        if itself is not None:
            homes[itself.index] = (len(listed), depth + 1) if depth < _DEEPEST else (parent, depth)
        listed.append(entry._replace(parent=parent))
    return listed


def folds(program: Program, budget: Budget) -> list[Fold]:
    """Braces up to their closing line, statements of several lines, and runs of comment lines."""
    line_of, tokens = program.lines.line_of, program.tokens
    found = []
    for compound in program.tree.compounds.values():
        budget.checkpoint()
        for branch in compound.branches:
            if branch.end is not None:
                found.append(Fold(branch.head.line - 1, branch.end.line - 2))
                # From the brace, which leaves the clauses in view.
                found += [Fold(x.line - 1, branch.end.line - 2) for x in branch.clauses[-1:]]
    end = line_of(len(program.text) - 1)
    found += [Fold(problem.head.line - 1, end) for problem in program.tree.unclosed]
    for statement in program.statements:
        budget.checkpoint()
        if (last := tokens.line(statement.end - 1)) > statement.line:
            found.append(Fold(statement.line - 1, last - 1))
    runs: list[Fold] = []
    for span, token_before in tokens.comments():
        budget.checkpoint()
        line = line_of(span.start)
        if token_before >= 0 and tokens.line(token_before) == line + 1:
            continue
        first = runs.pop().first_line if runs and runs[-1].last_line == line - 1 else line
        runs.append(Fold(first, line, is_comment=True))
    # Editors take one fold for a line: the longest.
    by_line = {fold.first_line: fold for fold in sorted(found + runs)}
    return [fold for fold in by_line.values() if fold.last_line > fold.first_line]
