"""`cclsp trace`: a textbook procedure on a claim, step by step."""

from collections.abc import Iterator
from itertools import chain, islice
from typing import Final

from cclsp.analysis.document import Analysis
from cclsp.analysis.failures.reasons import Failure
from cclsp.analysis.meanings import is_numeric
from cclsp.analysis.unstated import UNINTERPRETED_NOTE
from cclsp.analysis.verdicts import Status
from cclsp.explain.assertions import (
    Assertion,
    Expansions,
    assertions_of,
    disjunctive_form,
    without_meaning,
)
from cclsp.explain.connectives import literal_of
from cclsp.explain.query import Query
from cclsp.explain.traces.abstraction import Abstraction
from cclsp.explain.traces.cases import Case, Splitter
from cclsp.explain.traces.instances import grounded
from cclsp.explain.traces.lazy import LazyTrace
from cclsp.explain.traces.rendering import RenderedRun, RunRenderer, sentences
from cclsp.logic.budget import Budget, OutOfTime, TooLarge
from cclsp.logic.english import counted
from cclsp.logic.literals import atom_of
from cclsp.logic.terms import NO_TERM
from cclsp.program.model import Claim

MOST_DISJUNCTS: Final = 32
MOST_SUBTERMS: Final = 200
_MOST_LINES: Final = 2_000
_FEW_DISJUNCTS: Final = 8  # as three plain disjunctions give


def trace(analysis: Analysis, claim: Claim, budget: Budget, method: str | None = None) -> str:
    """The `method` is "dnf" or "dpll". By default, the number of disjuncts chooses."""
    query = Query(analysis, claim)
    ending = ": can they all be true?" if query.implied else f", line {claim.line}"
    lines = [query.title() + ending]
    if claim.formula == NO_TERM:
        lines.append("The claim cannot be read, so there is nothing to trace.")
    else:
        try:
            traced = _trace_condition if claim.is_about_runs else _trace_problem
            lines += traced(query, budget, method)
        except TooLarge:
            lines.append(
                f"This is too large to trace: the limit is {MOST_SUBTERMS} subterms and "
                "subformulas, counting the assumptions."
            )
        except OutOfTime:
            lines.append("Time ran out.")
    return "\n".join(lines) + "\n"


def _trace_condition(query: Query, budget: Budget, method: str | None) -> Iterator[str]:
    from cclsp.explain.runs.choice import NothingToShow, chosen_condition

    try:
        condition, notes = chosen_condition(query.analysis, query.claim, budget)
    except NothingToShow as error:
        yield str(error)
    else:
        yield from notes
        yield from _trace_problem(condition, budget, method)


def _trace_problem(query: Query, budget: Budget, method: str | None) -> Iterator[str]:
    manager, claim = query.manager, query.claim

    def fits(formulas: list[int]) -> bool:
        return len(manager.subterms([query.formula, *formulas])) <= MOST_SUBTERMS

    found = grounded(query, budget)
    assumptions = query.assumptions if found is None else found.assumptions
    if found is not None:
        yield "The algorithm knows no quantifiers. It is given what the proof uses of them."
        yield from found.introductions
        if not fits([atom_of(use.conclusion) for use in found.uses]):
            raise TooLarge
    if not fits([assumption.formula for assumption in assumptions]):
        core = query.core(budget) if query.is_refuted and fits([]) else None
        if core is None or not fits([each.formula for each in core.assumptions]):
            raise TooLarge
        assumptions = list(core.assumptions)
        part = counted(len(assumptions), "assumption")
        yield f"The whole is too large to trace. This is the part that decides it: {part}."
    if any(block.incomplete for block in claim.block.scope()):
        yield "Statements that cannot be read are left out."
    if claim.kind == "goal":
        yield "The goal follows if the assumptions and its negation cannot all be true."
    if query.lacks_meaning():
        yield UNINTERPRETED_NOTE.replace("`", "")
    # The proof that the instances or the core come from may do without the meaning.
    facts = without_meaning(manager, assumptions)
    meaning = claim.block.meaning if is_numeric(claim.block) and facts != assumptions else ""
    problem = [
        *assertions_of(manager, facts),
        Assertion(literal_of(manager, query.formula), None),
        *(found.axioms if found else []),
    ]

    expansions = found.expansions if found else {}
    if method is None:
        disjuncts = islice(
            disjunctive_form(manager, problem, budget, expansions), _FEW_DISJUNCTS + 1
        )
        method = "dnf" if len(list(disjuncts)) <= _FEW_DISJUNCTS else "dpll"
    traced = _by_dnf if method == "dnf" else _by_dpll
    yield from traced(query, problem, expansions, meaning, budget)


def _by_dnf(
    query: Query, problem: list[Assertion], expansions: Expansions, meaning: str, budget: Budget
) -> Iterator[str]:
    before: RenderedRun | None = None
    count, written, noun, last_name = 0, 0, "disjunct", ""
    for name, case in _cases(query, problem, expansions, meaning, budget):
        noun = "case" if case.name else noun
        if count == MOST_DISJUNCTS or written > _MOST_LINES:
            yield ""
            done = counted(count, noun)
            yield f"Stopped at the limit, after {done}: all unsatisfiable, with more to go."
            return
        lines = sentences(case.narrative)
        if case.sides is None:
            renderer = RunRenderer(case.run, query.wording, _claim_origin(query))
            rendered = renderer.render(case.assertions)
            lines += rendered.lines(before, last_name)
            before, last_name = rendered, name
        budget.charge(10 * len(lines))
        count, written = count + 1, written + len(lines)
        yield from lines
        if not case.is_refuted():
            yield from _satisfiable(query, case)
            return
    every = "Both" if count == 2 else f"All {count}"
    opening = "Unsatisfiable" if count == 1 else f"{every} {noun}s are unsatisfiable"
    yield from _unsatisfiable(query, opening)


def _by_dpll(
    query: Query, problem: list[Assertion], expansions: Expansions, meaning: str, budget: Budget
) -> Iterator[str]:
    abstraction = Abstraction(query.manager, problem, expansions, budget)
    lazy = LazyTrace(abstraction, query.wording, _claim_origin(query), budget, meaning)
    lines = lazy.lines()
    yield from islice(lines, _MOST_LINES)
    if next(lines, None) is not None:
        yield from ["", f"Stopped at the limit of {_MOST_LINES:,} lines, with more to go."]
    elif lazy.accepted is not None:
        yield from _satisfiable(query, lazy.accepted)
    else:
        yield from _unsatisfiable(query, "The conflict rests on no decision. Unsatisfiable")


def _claim_origin(query: Query) -> str:
    return "the goal, negated" if query.claim.kind == "goal" else "the claim"


def _satisfiable(query: Query, case: Case) -> list[str]:
    verdict = query.verdict
    if query.lacks_meaning() and verdict.status is Status.UNCHECKED:
        return ["", *sentences([verdict.summary.replace("`", "")])]
    if case.is_certain() and not query.is_refuted:
        lacks = verdict.cause.lacks if isinstance(verdict.cause, Failure) else ""
        but = [f"Over the {lacks} it would be unsatisfiable."] * bool(lacks)
        return ["", f"Satisfiable{_consequence(query, True)}.", *but]
    doubt = "other instances might give one" if case.run.quantified else "there may be one"
    return [
        "",
        f"No contradiction was found, but {doubt}.",
        f"The solver, which goes further, says: {verdict.summary}",
    ]


def _unsatisfiable(query: Query, opening: str) -> list[str]:
    if query.is_vacuous and not query.implied:
        return ["", f"{opening}, but the assumptions are so by themselves: the claim is vacuous."]
    return ["", f"{opening}{_consequence(query, False)}."]


def _cases(
    query: Query, problem: list[Assertion], expansions: Expansions, meaning: str, budget: Budget
) -> Iterator[tuple[str, Case]]:
    """Each case of each disjunct, after the name by which a later one may refer to it."""
    # Rewriting a term would lose it its name.
    splitter = Splitter(query.wording, budget, not query.wording.has_named_terms(), meaning)
    disjuncts = disjunctive_form(query.manager, problem, budget, expansions)
    first = list(islice(disjuncts, 2))
    for number, disjunct in enumerate(chain(first, disjuncts), 1):
        heading = ["", f"=== Disjunct {number} of the disjunctive normal form ==="][: len(first)]
        for at, case in enumerate(splitter.cases(disjunct)):
            if at == 0 and splitter.numeric is not None and case.sides is not None:
                heading += [*splitter.numeric.opening(case.sides, _claim_origin(query)), ""]
            names = [f"case {case.name}"] * bool(case.name)
            names += [f"disjunct {number}"] * (len(first) > 1)
            yield " of ".join(names), case._replace(narrative=[*heading, *case.narrative])
            heading = []


def _consequence(query: Query, satisfiable: bool) -> str:
    claim = query.claim
    if query.implied:
        return f": the assumptions {'can all be true' if satisfiable else 'contradict each other'}"
    if claim.kind == "goal":
        return (
            f": the goal {'does not follow' if satisfiable else 'follows'} from these assumptions"
        )
    return ", as expected" if satisfiable == (claim.kind == "expect sat") else ", not as expected"
