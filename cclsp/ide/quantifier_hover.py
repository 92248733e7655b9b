"""What a hover says of a quantifier, and of the terms in its reach."""

from contextlib import suppress
from typing import Final

from cclsp.analysis.document import Analysis
from cclsp.analysis.verdicts import Status
from cclsp.explain.grounding import bindings
from cclsp.explain.query import Query
from cclsp.explain.traces.instances import grounded
from cclsp.ide.markup import Code, Piece, Prose
from cclsp.logic.budget import Budget, OutOfTime
from cclsp.logic.english import in_words
from cclsp.logic.literals import atom_of
from cclsp.logic.printing import Printer
from cclsp.logic.quantifiers import binder_of
from cclsp.logic.symbols import BOUND
from cclsp.program.model import Claim, Occurrence, Program
from cclsp.theories.laws.recognition import laws_in
from cclsp.theories.quantifiers.patterns import patterns_of

_MOST_LISTED: Final = 12
_TERM_WIDTH: Final = 60


def about_quantifier(analysis: Analysis, occurrence: Occurrence, budget: Budget) -> list[Piece]:
    manager, formula = analysis.manager.copy(), occurrence.term
    binder = binder_of(manager, formula)
    assert binder is not None
    show = Printer(manager).show
    patterns = [
        " with ".join(f"`{show(term, _TERM_WIDTH, True)}`" for term in pattern)
        for pattern in patterns_of(manager, binder)
    ]
    when = "it is taken as true" if binder.is_universal else "it is denied"
    text = f"{'; or '.join(patterns)}\nWhere {when}, each match calls for an instance."
    if not patterns:
        text = f"none\nWhere {when}, the terms at hand are tried in turn."
    pieces: list[Piece] = [Prose(text, "Patterns:")]
    if laws := dict.fromkeys(law.kind for law in laws_in(manager, formula)[0]):
        law = in_words(list(laws))
        pieces.append(Prose(f"It states {law}, which a proof may cite with no instance."))
    return pieces + _instances(analysis, occurrence, budget)


def _instances(analysis: Analysis, occurrence: Occurrence, budget: Budget) -> list[Piece]:
    symbol = analysis.manager.head(occurrence.term)
    claims = [occurrence.claim] if occurrence.claim else analysis.program.claims
    lines: list[str] = []
    is_all = True
    claims = [claim for claim in claims if occurrence.block in claim.block.scope()]
    for claim in claims:
        if not claim.is_about_runs:
            found = _uses(analysis, claim, budget)
            is_all &= found is not None
            lines += [text for head, text in found or [] if head == symbol]
    if len(lines) > _MOST_LISTED:
        lines[_MOST_LISTED:] = [f"# and {len(lines) - _MOST_LISTED:,} more"]
    rest: list[Piece] = [] if is_all else [Prose("Not every proof could be looked at yet.")]
    if any(claim.is_about_runs for claim in claims):
        rest.append(Prose("Its instances in proofs about contracts and loops are not listed."))
    if lines:
        return [Prose("that proofs use:", "Instances"), Code("\n".join(lines)), *rest]
    return rest or [Prose("No proof uses an instance of it.")]


def _uses(analysis: Analysis, claim: Claim, budget: Budget) -> list[tuple[int, str]] | None:
    """Each use in a claim's proof, as its quantifier's symbol and a line. None if not yet known."""

    def find() -> list[tuple[int, str]]:
        if analysis.verdicts[claim.index].status is Status.PENDING or budget.expired():
            raise OutOfTime
        query = Query(analysis, claim)
        found, lines = grounded(query, budget), []
        for use in found.uses if found else []:
            if binder_of(query.manager, formula := atom_of(use.condition)):
                taken = bindings(query.wording, formula, use.values)
                note = f"line {claim.line}{', a new name' * use.is_witness}"
                lines.append((query.manager.head(formula), f"{taken}  # {note}"))
        return lines

    with suppress(OutOfTime):
        return analysis.once((_uses, claim.index), find)
    return None


def variables_in(program: Program, term: int) -> list[int]:
    manager = program.manager
    return [each for each in manager.subterms([term]) if manager.role(each) == BOUND]


def terms_beside(program: Program, occurrence: Occurrence) -> list[int]:
    """The terms of an occurrence's statement with no variable but its own. No scope has them."""
    own = set(variables_in(program, occurrence.term))
    statement = program.statement_at(occurrence.span.start)
    if not own or statement is None or program.manager.is_formula(occurrence.term):
        return []
    terms = dict.fromkeys(each.term for each in program.occurrences_in(statement))
    return [
        term
        for term in terms
        if not program.manager.is_formula(term) and own.issuperset(variables_in(program, term))
    ]


def about_variables(program: Program, occurrence: Occurrence) -> list[Piece]:
    """A note on a term's bound variables: its class is worked out with nothing known of them."""
    manager = program.manager
    # The arguments of a procedure that no claim calls are fresh too, but have a note of their own.
    passed = {x for call, claim in program.shown.values() if claim is None for x in call.arguments}
    variables = [each for each in variables_in(program, occurrence.term) if each not in passed]
    if not variables or manager.is_formula(occurrence.term):
        return []
    names = in_words([f"`{manager.symbol(each).name}`" for each in variables], _MOST_LISTED)
    be, it = ("is", "its value") if len(variables) == 1 else ("are", "their values")
    return [Prose(f"{names} {be} bound by a quantifier. This holds whatever {it}.")]
