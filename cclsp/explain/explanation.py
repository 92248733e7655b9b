"""The reason for a claim's verdict, whatever that is."""

from typing import Final

from cclsp.analysis.causes import MeaningNeeded, OfRuns
from cclsp.analysis.document import Analysis
from cclsp.analysis.failures.missing_laws import laws_fix
from cclsp.analysis.failures.reasons import Failure
from cclsp.analysis.meanings import is_numeric
from cclsp.analysis.messages.citations import cite
from cclsp.analysis.messages.contradictions import removals
from cclsp.analysis.messages.wording import CONSISTENCY_OPEN
from cclsp.analysis.unstated import UNINTERPRETED_NOTE, meaning_fixes
from cclsp.analysis.verdicts import Status
from cclsp.explain.connectives import ABSURD, formula_of, literal_of
from cclsp.explain.counterexamples.description import describe_model
from cclsp.explain.grounding import ground
from cclsp.explain.lines import Explanation, Line, indented
from cclsp.explain.proofs.narration import narrate
from cclsp.explain.proofs.outline import outline
from cclsp.explain.proofs.tableau import find_proof
from cclsp.explain.query import Query
from cclsp.explain.suggestions.abduction import suggest
from cclsp.explain.wording import IN_PARENTHESES
from cclsp.logic.budget import Budget, OutOfTime, TooLarge
from cclsp.logic.english import counted
from cclsp.logic.literals import Literal, opposite
from cclsp.logic.terms import NO_TERM
from cclsp.program.model import Assumption, Claim
from cclsp.prover.obligations import Obligation
from cclsp.prover.results import UnsatCore
from cclsp.prover.service import Prover
from cclsp.source.diagnostics import Diagnostic, Fix
from cclsp.source.positions import Span

_MOST_LISTED: Final = 20
_MOST_LINES: Final = 1200
# Their proofs give names, not terms, so a long one is slow to follow.
_MOST_LINES_FOR_PROGRAMS: Final = 300
_LARGE_PROGRAM: Final = 500  # in terms


def explain(analysis: Analysis, claim: Claim, budget: Budget) -> Explanation:
    """The explanation of a claim's verdict. If time runs short, it says less, and says so."""
    query = Query(analysis, claim)
    title, status = query.title(), query.verdict.status
    if query.implied:
        outcome, lines = _of_assumptions(query, budget)
        return Explanation(f"{title} are {outcome}", lines)
    if status == Status.PENDING:
        return Explanation(f"{title} is still being checked", [])
    if isinstance(cause := query.verdict.cause, OfRuns):
        state = status.value if status in (Status.HOLDS, Status.FAILS) else f"is {status.value}"
        return Explanation(f"{title} {state}", _of_runs(query, cause, budget))
    if status == Status.UNKNOWN:
        return Explanation(f"{title} is unknown", _why_unknown(query))
    if status == Status.UNCHECKED:
        return Explanation(f"{title} is unchecked", _why_unchecked(query))
    if status == Status.VACUOUS:
        return Explanation(f"{title} is vacuous", _why_vacuous(query, budget))
    headline = f"{title} {'holds' if status == Status.HOLDS else 'fails'}"
    why = _why_satisfiable if query.verdict.satisfiable else _why_unsatisfiable
    caveat = [Line(CONSISTENCY_OPEN)] * query.verdict.is_consistency_open
    return Explanation(headline, [*query.preamble(), *why(query, budget), *caveat])


def render(explanation: Explanation) -> str:
    """An explanation as plain text, with no final line end."""
    body = ["  " * (1 + line.indent) + line.text for line in explanation.lines]
    return "\n".join([explanation.headline + (":" if body else "."), *body])


def _of_assumptions(query: Query, budget: Budget) -> tuple[str, list[Line]]:
    status = query.verdict.status
    if status == Status.PENDING:
        return "still being checked", []
    if status == Status.UNKNOWN:
        return "undecided", [Line(query.verdict.summary)]
    if status == Status.UNCHECKED:
        return "unchecked", _why_unchecked(query)
    if status == Status.VACUOUS:
        return "unsatisfiable", _from_core(query, ABSURD, budget)
    query.conjoin_assumptions()
    opening = Line("There is no claim, so they are taken together, as one formula.")
    # The claim stands at one assumption, and these lines speak of all of them.
    witness = [Line(line.text, line.indent) for line in _why_satisfiable(query, budget)]
    return "satisfiable", [opening, *witness]


def _of_runs(query: Query, cause: OfRuns, budget: Budget) -> list[Line]:
    # A file with no contract or loop loads none of these.
    from cclsp.explain.runs.reasons import reason_for_runs

    return reason_for_runs(query, cause, _why_unsatisfiable, budget)


def _why_unsatisfiable(query: Query, budget: Budget) -> list[Line]:
    return _from_core(query, literal_of(query.manager, query.formula, False), budget)


def _why_vacuous(query: Query, budget: Budget) -> list[Line]:
    core = query.analysis.core(query.claim, budget)
    fixes = [] if core is None else removals(query.analysis.program, core)
    return [
        Line("The assumptions contradict each other, so anything would follow from them:"),
        *indented(_from_core(query, ABSURD, budget)),
        *_list_fixes("Any of these removes this contradiction:", fixes),
    ]


def _from_core(query: Query, goal: Literal, budget: Budget) -> list[Line]:
    try:
        core = query.core(budget)
    except OutOfTime:
        return [Line("Time ran out before a proof was found.")]
    return _prove(query, core, goal, budget)


def _prove(query: Query, core: UnsatCore, goal: Literal, budget: Budget) -> list[Line]:
    manager, formulas = query.manager, [each.formula for each in core.assumptions]
    proof, excuse = None, "The proof is too large to read."
    try:
        hints = query.hints() * (goal == ABSURD)
        uses = ground(manager, [*formulas, formula_of(manager, opposite(goal))], hints, budget)
        proof = find_proof(manager, formulas, goal, budget, uses)
        is_program = query.claim.calls and len(query.terms) > _LARGE_PROGRAM
        most = _MOST_LINES_FOR_PROGRAMS if is_program else _MOST_LINES
        return narrate(proof, core.assumptions, query.wording, most)
    except TooLarge:
        if proof is None and is_numeric(query.claim.block):  # The search may have been stuck.
            excuse = "No short proof was found."
    except OutOfTime:
        excuse = "Time ran out before a readable proof was found."
    return _in_brief(query, excuse, core) + (outline(proof, query.wording) if proof else [])


def _in_brief(query: Query, excuse: str, core: UnsatCore) -> list[Line]:
    premises, minimal = core
    if not premises:
        return [Line(f"{excuse} It needs no assumption.")]
    needed = "none of which can be left out" if minimal else "though perhaps not on all"
    count = counted(len(premises), "assumption")
    lines = [Line(f"{excuse} It rests on {count}{f', {needed}' if len(premises) > 1 else ''}:")]
    for premise in premises[:_MOST_LISTED]:
        lines.append(
            Line(
                f"{cite(premise, IN_PARENTHESES)}: {query.wording.formula(premise.formula)}",
                1,
                premise.span,
            )
        )
    if len(premises) > _MOST_LISTED:
        rest = premises[_MOST_LISTED:]
        lines.append(Line(f"and {len(rest):,} more, on {_line_ranges(rest)}", 1, rest[0].span))
    return lines


def _line_ranges(assumptions: tuple[Assumption, ...]) -> str:
    runs: list[list[int]] = []
    for assumption in assumptions:
        if runs and assumption.line - runs[-1][-1] <= 1:
            runs[-1][-1] = assumption.line
        else:
            runs.append([assumption.line, assumption.line])
    texts = [str(first) if first == last else f"{first}-{last}" for first, last in runs]
    noun = "line" if runs[0][0] == runs[-1][-1] else "lines"
    return f"{noun} {', '.join(texts[:_MOST_LISTED])}{', …' if texts[_MOST_LISTED:] else ''}"


def _why_satisfiable(query: Query, budget: Budget) -> list[Line]:
    try:
        lines = describe_model(query, budget)
    except OutOfTime:
        return [Line("Time ran out before an example could be shown.")]
    claim = query.claim
    failure = query.verdict.cause if isinstance(query.verdict.cause, Failure) else Failure()
    note = Line(UNINTERPRETED_NOTE.replace("`", ""))
    if failure.lacks:
        lines = [
            *_lack_of_meaning(query, failure.lacks),
            *indented([x for x in lines if x != note]),
        ]
    elif (query.lacks_meaning() or failure.is_uninterpreted) and note not in lines:
        lines.insert(0, note)
    if query.implied:
        return lines
    location, program = failure.location, query.analysis.program
    repairs = [] if location is None else list(location.fixes)
    respellings = [fix for miss in failure.near_misses for fix in miss.fixes]
    one = "This edit makes" if len(repairs) == 1 else "Each of these edits makes"
    lines += _list_fixes(f"{one} the goal hold:", repairs)
    lines += _list_fixes("A name may be mistyped:", respellings)
    if failure.laws:
        heading = "A function obeys no law unless it is assumed. This would make the claim hold:"
        return lines + _list_fixes(heading, [laws_fix(program, claim, failure.laws)])
    if claim.kind != "goal":
        return lines
    if fixes := suggest(query.analysis, claim, budget):
        one = "This" if len(fixes) == 1 else "Any of these"
        return lines + _list_fixes(f"{one} would make the goal hold:", fixes)
    return lines + _why_impossible(query, budget) if failure.is_impossible else lines


def _lack_of_meaning(query: Query, meaning: str) -> list[Line]:
    claim = query.claim
    fix = meaning_fixes(query.analysis.program, [claim.block], [claim]).get(meaning)
    return [
        Line(f"It needs arithmetic: it would hold over the {meaning}, but no meaning is stated."),
        *_list_fixes("This would make it hold:", [fix] if fix else []),
        Line("As it stands the signs are uninterpreted, so they need not act as on numbers:"),
    ]


def _why_impossible(query: Query, budget: Budget) -> list[Line]:
    """The refutation of a goal that is false in every model."""
    manager, goal = query.manager, query.claim.formula
    contrary = Obligation(query.claim.block, (goal,))
    core = Prover(manager.copy()).core(
        contrary, budget.at_most(0.7 * budget.remaining()), thrifty=False
    )
    if core is None:
        return []
    lines = _prove(query, core, literal_of(manager, goal, False), budget)
    return [
        Line("No further assumption can help, as the opposite of the goal holds:"),
        *indented(lines),
    ]


def _list_fixes(heading: str, fixes: list[Fix]) -> list[Line]:
    lines = [Line(fix.title, 1, fix.edits[0].span) for fix in fixes[:_MOST_LISTED]]
    return [Line(heading), *lines] if lines else []


def _why_unknown(query: Query) -> list[Line]:
    found = query.verdict.diagnostic
    text = query.verdict.summary if found is None else found.message
    return list(map(Line, text.replace("`", "").splitlines()))


def _why_unchecked(query: Query) -> list[Line]:
    claim, program = query.claim, query.analysis.program
    if isinstance(query.verdict.cause, MeaningNeeded):
        return _why_unknown(query)
    errors = [each for each in program.diagnostics if each.code.severity == "error"]
    errors += [own] if (own := query.verdict.diagnostic) else []
    causes = [each for each in errors if _is_within(each, claim.statement_span)]
    if causes and not query.implied:
        heading = "The claim has an error:"
    else:
        scope = claim.block.scope()
        causes = [
            each
            for each in program.diagnostics
            if each.code.severity == "error"
            and program.block_at(each.span.start) in scope
            and program.claim_at(each.span.start) is None
        ]
        if query.implied:
            heading = "A statement has an error, and could make them unsatisfiable:"
        elif claim.formula == NO_TERM:
            heading = "The claim uses something that has an error:"
        else:
            heading = "A statement in its scope has an error, and could change the verdict:"
    if not causes:
        return [Line(query.verdict.summary)]
    lines = [Line(heading)]
    for cause in causes[:_MOST_LISTED]:
        line = program.lines.line_of(cause.span.start) + 1
        lines.append(Line(f"line {line}: {cause.message.splitlines()[0]}", 1, cause.span))
    return lines


def _is_within(diagnostic: Diagnostic, span: Span) -> bool:
    return span.start <= diagnostic.span.start <= span.end
