"""The picture of a claim: its term DAG, and the merges that make the classes."""

from collections import deque
from contextlib import suppress
from itertools import islice
from typing import Final, NamedTuple

from cclsp.analysis.document import Analysis
from cclsp.analysis.verdicts import Status
from cclsp.checker.models import evaluate
from cclsp.explain.assertions import (
    Assertion,
    assertions_of,
    deciding_atoms,
    disjunctive_form,
    terms_in,
)
from cclsp.explain.dot import Drawing, Join, write_dot
from cclsp.explain.effort import Effort, OutOfTime, TooLarge
from cclsp.explain.lines import counted, in_words
from cclsp.explain.literals import conjuncts, leaves, literal_of
from cclsp.explain.models import model_of
from cclsp.explain.neighbourhood import nearest_first
from cclsp.explain.subject import Subject
from cclsp.explain.textbook import Run
from cclsp.explain.wording import Wording, name_of
from cclsp.logic.budget import Budget
from cclsp.logic.symbols import ATOM
from cclsp.logic.terms import APPLY, DISTINCT, EQUAL, ITE, NO_TERM, TRUE, Store
from cclsp.program.model import Assumption, Claim, Program
from cclsp.source.positions import Span

_MOST_NODES: Final = 40
_MOST_LITERALS: Final = 80
_MOST_CASES: Final = 32
_WIDEST_DISTINCT: Final = 5
_LONGEST_LABEL: Final = 18
_ALLOWANCE: Final = 500_000


class Merge(NamedTuple):
    text: str
    span: Span | None


class Picture(NamedTuple):
    """`spans` is by node id. `note` says which case is drawn, or what is left out."""

    steps: list[Merge]
    spans: dict[str, Span]
    note: str | None
    drawing: Drawing

    def dot(self, step: int | None = None) -> str:
        """The graph after the first `step` merges, or after all of them."""
        return write_dot(self.drawing, step, self.note)


def picture(analysis: Analysis, claim: Claim | None, budget: Budget) -> Picture:
    """With no claim, the file's own assumptions, or if there are none its first claim."""
    program = analysis.program
    notes: list[str] = []
    if claim is None and program.claims and not program.blocks[0].assumptions:
        claim = program.claims[0]
        notes.append(
            f"The file has no assumption of its own: this is its first claim, on line {claim.line}."
        )
    if claim is None or claim.formula == NO_TERM:
        store = analysis.store.copy()
        wording = Wording(store, {}, 3)
        assumptions = analysis.assumptions(program.blocks[0] if claim is None else claim.block)
        assertions = _unconditional(
            store, assertions_of(store, assumptions[:_MOST_LITERALS]), notes
        )
        _note_omitted(len(assumptions) - _MOST_LITERALS, notes)
    else:
        subject = Subject(analysis, claim)
        store, wording = subject.store, subject.wording
        assertions = _choose_assertions(subject, budget, notes)
    run, whole = _run_what_fits(store, assertions)
    if not whole:
        notes.append("The problem is large, so this is only a part of it.")
    return _draw(run, wording, program, claim, " ".join(notes) or None)


def _note_omitted(count: int, notes: list[str]) -> None:
    if count > 0:
        notes.append(f"It leaves out {counted(count, 'assumption')}.")


def _choose_assertions(subject: Subject, budget: Budget, notes: list[str]) -> list[Assertion]:
    """Atomic literals, the claim's first: a model's, or those of one case of the proof."""
    store, status = subject.store, subject.verdict.status
    question = Assertion(literal_of(store, subject.question), None)
    assumptions = subject.assumptions
    with suppress(OutOfTime, TooLarge):
        if subject.verdict.satisfiable is False or status == Status.VACUOUS:
            support = subject.analysis.support(
                subject.claim, budget.at_most(budget.remaining() / 2)
            )
            if support is not None:
                assumptions = list(support.assumptions)
        if len(assumptions) > _MOST_NODES // 4 or subject.verdict.satisfiable:
            assumptions = (
                nearest_first(store, subject.question, assumptions, Effort(budget)) or assumptions
            )
        assumptions = assumptions[:_MOST_LITERALS]
        _note_omitted(len(subject.assumptions) - len(assumptions), notes)
        problem = assertions_of(store, assumptions)
        if status == Status.VACUOUS:
            return _most_telling_case(store, problem, Effort(budget, _ALLOWANCE), notes)
        if subject.verdict.satisfiable is False:
            return _most_telling_case(
                store, [question, *problem], Effort(budget, _ALLOWANCE), notes
            )
        if subject.verdict.satisfiable:
            return _true_in_model(subject, [question, *problem], budget)
    problem = assertions_of(store, assumptions[:_MOST_LITERALS])
    return _unconditional(store, [question, *problem], notes)


def _unconditional(store: Store, assertions: list[Assertion], notes: list[str]) -> list[Assertion]:
    parts = [
        Assertion(leaf, assertion.source)
        for assertion in assertions
        for leaf in leaves([assertion.literal], lambda literal: conjuncts(store, literal))
    ]
    plain = [
        part
        for part in parts
        if store.kind(part.literal >> 1) in (APPLY, EQUAL)
        or (store.kind(part.literal >> 1) == DISTINCT and not part.literal & 1)
    ]
    if len(plain) < len(parts):
        notes.append("What holds only in some cases is not drawn.")
    return plain


def _true_in_model(subject: Subject, problem: list[Assertion], budget: Budget) -> list[Assertion]:
    store = subject.store
    formulas = [assertion.literal >> 1 for assertion in problem]
    values = evaluate(store, formulas, model_of(subject, budget))
    return [
        Assertion(atom, assertion.source)
        for assertion in problem
        for atom in deciding_atoms(store, [assertion.literal], values)
    ]


def _most_telling_case(
    store: Store, problem: list[Assertion], effort: Effort, notes: list[str]
) -> list[Assertion]:
    """Every case is contradictory. Choose one that is not so at a glance, and has most to show."""
    cases = list(islice(disjunctive_form(store, problem, effort), _MOST_CASES + 1))
    if len(cases) == 1:
        return cases[0]
    count = f"more than {_MOST_CASES}" if len(cases) > _MOST_CASES else str(len(cases))
    notes.append(f"This is one of {count} cases, each of which ends in a contradiction.")

    def interest(case: list[Assertion]) -> tuple[bool, bool, int, int]:
        effort.spend(50 * _MOST_NODES)
        literals = {assertion.literal for assertion in case}
        run, _ = _run_what_fits(store, case)
        clashing = [check.assertion for check in run.checks if check.clash]
        return (
            run.falsehood is None and not any(literal ^ 1 in literals for literal in literals),
            all(assertion is None or assertion.source is None for assertion in clashing),
            -len(clashing),
            sum(len(each.merges) for each in run.rounds),
        )

    return max(cases, key=interest)


def _run_what_fits(store: Store, assertions: list[Assertion]) -> tuple[Run, bool]:
    """Run the procedure on the first literals and their outer terms. Also: was that everything?"""
    kept: list[Assertion] = []
    terms: set[int] = set()
    for assertion in assertions[:_MOST_LITERALS]:
        formula = assertion.literal >> 1
        if store.kind(formula) == DISTINCT:
            members = sorted(store.arguments(formula), key=lambda term: term not in terms)
            formula = store.make(DISTINCT, members[:_WIDEST_DISTINCT])
        more = terms.union(terms_in(store, [formula]))
        if len(more) > _MOST_NODES and len(kept) >= _MOST_NODES // 10:
            break
        kept.append(Assertion(2 * formula + (assertion.literal & 1), assertion.source))
        terms = more
    closed = _beyond_reach(store, kept) if len(terms) > _MOST_NODES else set()
    whole = kept == assertions and not closed
    # The textbook's order: the assumptions as the file has them, then the claim.
    kept.sort(key=lambda each: each.source.index if each.source else float("inf"))
    return Run(store, kept, closed), whole


def _beyond_reach(store: Store, assertions: list[Assertion]) -> set[int]:
    """Go into the terms from the top, as far as there is room: the terms at which that stops."""
    queue: deque[int] = deque()
    for assertion in assertions:
        formula = assertion.literal >> 1
        is_predicate = store.kind(formula) == APPLY and store.head(formula) != ATOM
        queue += [formula] if is_predicate else store.arguments(formula)
    reached = set(queue)
    closed = set()
    while queue:
        term = queue.popleft()
        new = [] if store.kind(term) == ITE else [*dict.fromkeys(store.arguments(term))]
        new = [argument for argument in new if argument not in reached]
        if new and len(reached) + len(new) > _MOST_NODES // 2:
            closed.add(term)
        else:
            reached.update(new)
            queue += new
    return closed


def _draw(
    run: Run, wording: Wording, program: Program, claim: Claim | None, note: str | None
) -> Picture:
    texts = [wording.operand(term) for term in run.terms]
    labels = [wording.printer.show(term, _LONGEST_LABEL) for term in run.terms]
    joins: list[Join] = []
    steps: list[Merge] = []
    for each in run.rounds:
        why, span = "by a list axiom", None
        if each.assertion is not None:
            stated = each.assertion.source or claim
            why = f"by {name_of(stated)}" if isinstance(stated, Assumption) else _from_claim(claim)
            span = stated.span if stated else None
        said = f"{texts[each.left]} = {texts[each.right]}"
        if run.terms[each.right] == TRUE:
            said = texts[each.left]
        joins.append(Join(each.left, each.right, asserted=each.assertion is not None))
        steps.append(Merge(f"{said}, {why}" + ("" if each.merges else " (known already)"), span))
        for merge in each.merges[1:]:
            pairs = zip(*(run.dag.nodes[node].arguments for node in merge[:2]), strict=True)
            since = [
                f"{texts[one]} = {texts[other]}"
                for one, other in dict.fromkeys(pairs)
                if one != other
            ]
            sign = "<->" if wording.store.is_formula(run.terms[merge.left]) else "="
            said = f"{texts[merge.left]} {sign} {texts[merge.right]}"
            joins.append(Join(merge.left, merge.right, asserted=False))
            steps.append(Merge(f"{said}, by congruence, since {in_words(since, 3)}", None))
    apart: dict[tuple[int, int], str] = {}
    for check in run.checks:
        if check.clash is not None:
            apart[check.clash] = "atom ≠ pair" if check.atom else "≠"
        elif check.assertion is not None and len(check.nodes) == 2:
            apart[check.nodes[0], check.nodes[1]] = "≠"
    arguments = [node.arguments for node in run.dag.nodes]
    drawing = Drawing(labels, texts, arguments, joins, apart)
    return Picture(steps, _locate(run, wording.store, program, claim), note, drawing)


def _from_claim(claim: Claim | None) -> str:
    return "from denying the goal" if claim and claim.kind == "goal" else "from the claim"


def _locate(run: Run, store: Store, program: Program, claim: Claim | None) -> dict[str, Span]:
    """Where each term is written, in the claim if it is there. Else a statement that has it."""
    used = [each.assertion for each in run.rounds] + [check.assertion for check in run.checks]
    sources = dict.fromkeys(each.source for each in used if each is not None and each.source)
    statements = [*([claim] if claim and claim.formula != NO_TERM else []), *sources]
    wanted = set(run.terms)
    spans: dict[int, Span] = {}
    for stated in statements:
        for occurrence in program.occurrences_in(stated.statement, wanted):
            spans.setdefault(occurrence.term, occurrence.span)
    for stated in statements:
        for term in wanted.difference(spans).intersection(store.subterms([stated.formula])):
            spans[term] = stated.span
    return {f"n{node}": spans[term] for node, term in enumerate(run.terms) if term in spans}
