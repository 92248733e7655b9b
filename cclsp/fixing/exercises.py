"""Pasted exercises: each bare formula becomes a claim, and never an assumption."""

from collections.abc import Iterable
from enum import StrEnum
from itertools import groupby

from cclsp.fixing.draft import Draft
from cclsp.program.model import Claim, Program
from cclsp.source.diagnostics import SYMBOL_MISUSE, Diagnostic, Edit, Fix
from cclsp.source.positions import Span
from cclsp.syntax import spellings as kinds
from cclsp.syntax.hints.hint import as_conjunct, insertion
from cclsp.syntax.hints.openings import is_bare
from cclsp.syntax.statements import NO_TOKEN, Statement

# Where a claim is, through edits within lines: its line, and how many `expect`s precede it there.
Place = tuple[int, int]


class Problems(StrEnum):
    """What the problems are, in bare formulas that follow each other."""

    LINES = "lines"
    PARAGRAPHS = "paragraphs"  # parted by blank lines or by comments
    ONE = "one"


def runs(draft: Draft) -> list[list[Statement]]:
    """Bare formulas that follow each other. A broken one counts, if one beside it is sound."""
    found = []
    inside = (each for each in draft.tree.statements if each.line in draft.lines)
    for bare, group in groupby(inside, is_bare):
        run = list(group)
        if bare and any(draft.diagnoser.is_formula(statement) for statement in run):
            found.append(run)
    return found


def grouped(run: list[Statement], problems: Problems) -> list[list[Statement]]:
    groups = [[run[0]]]
    for statement in run[1:]:
        is_apart = statement.line > statement.tokens.line(statement.first - 1) + 1
        if problems is Problems.LINES or (problems is Problems.PARAGRAPHS and is_apart):
            groups.append([])
        groups[-1].append(statement)
    return groups


def readings(run: list[Statement]) -> list[Problems]:
    """The ways to group a run, the likeliest first. A line with `and` is likely a problem."""
    whole = sum(kinds.AND in each.token_kinds() for each in run)
    found = (
        [Problems.LINES, Problems.ONE] if 2 * whole > len(run) else [Problems.ONE, Problems.LINES]
    )
    if 1 < len(grouped(run, Problems.PARAGRAPHS)) < len(run):
        found.insert(found.index(Problems.ONE), Problems.PARAGRAPHS)
    return found if len(run) > 1 else [Problems.LINES]


def claim(draft: Draft, groups: list[list[Statement]]) -> set[Place]:
    """Make each group one `expect sat`, unless something in it is broken or ambiguous."""
    groups = [group for group in groups if all(map(draft.is_formula, group))]
    places = {_place(group[0]) for group in groups}
    draft.apply(_claiming(draft, group) for group in groups)
    return places


def _place(statement: Statement) -> Place:
    tokens, first = statement.tokens, statement.first
    return statement.line, tokens.kinds.count(kinds.EXPECT, tokens.line_start(first), first)


def _claiming(draft: Draft, group: list[Statement]) -> Fix:
    edits: list[Edit] = []
    notes: list[Edit] = []  # Only a whole claim has a label.
    for statement in group:
        tokens, end = statement.tokens, statement.end
        edits.append(insertion(statement.span.start, "  and " if edits else "expect sat "))
        if end > statement.first + 1 and tokens.kind(end - 1) == kinds.SEMICOLON:
            end -= 1
            edits.append(
                Edit(Span(tokens.end(end - 1), tokens.end(end)), "")
                if not tokens.starts_line(end)
                else Edit(tokens.span(end), "")
            )
        first = statement.first
        if len(group) > 1 and statement.kind_at(first + 1) == kinds.COLON:
            first += 2
            rest = draft.index.line_span(statement.line - 1).end
            label_end = tokens.end(first - 1) if tokens.starts_line(first) else tokens.start(first)
            edits.append(Edit(Span(statement.span.start, label_end), ""))
            notes.append(insertion(rest, f"  ## {tokens.spelling(statement.first)}"))
        if len(group) > 1:
            edits += as_conjunct(tokens, first, end)
    return Fix("Join the lines with `and`" if len(group) > 1 else "", (*edits, *notes))


def claims_at(program: Program, places: set[Place]) -> list[Claim]:
    return [
        each
        for each in program.claims
        if each.statement.kind == kinds.EXPECT and _place(each.statement) in places
    ]


def clashing(program: Program, diagnostic: Diagnostic) -> tuple[Claim, Claim] | None:
    """The two claims, if the error is that they use a name in different ways."""
    if diagnostic.code != SYMBOL_MISUSE or not diagnostic.related:
        return None
    here = program.claim_at(diagnostic.span.start)
    there = program.claim_at(diagnostic.related[0].span.start)
    if here is None or there is None or here is there:
        return None
    return (here, there) if _stands_alone(here) and _stands_alone(there) else None


def _stands_alone(claim: Claim) -> bool:
    """Whether it is no part of a procedure, so that a `problem` could go round it."""
    return claim.statement.header == NO_TOKEN


def separating(program: Program, clashes: Iterable[Diagnostic], also: Iterable[Claim] = ()) -> Fix:
    """A block of its own for each claim that uses a name at fault. It has no edits if all have one.

    One block would not do, since it sees the names of the claims around it.
    """
    tokens = program.tokens
    words = {tokens.word(tokens.last_from(each.related[0].span.start)) for each in clashes}
    chosen = {each.index for each in also}
    edits = []
    for each in filter(_stands_alone, program.claims):
        statement, block = each.statement, each.block
        if block.parent is not None and len(block.claims) == 1 and not block.children:
            continue
        used = map(tokens.word, range(statement.after_label(), statement.end))
        if each.index in chosen or not words.isdisjoint(used):
            start, end = statement.span
            edits += [insertion(start, f"problem line_{each.line} {{ "), insertion(end, " }")]
    return Fix("Put each claim in a `problem` of its own", tuple(edits))
