"""What a picture shows: one case of the problem, cut to fit. `notes` gets a line for each cut."""

from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import Final

from cclsp.checker.models import evaluate
from cclsp.explain.assertions import (
    Assertion,
    Expansions,
    assertions_of,
    deciding_atoms,
    disjunctive_form,
    terms_in,
    without_meaning,
)
from cclsp.explain.connectives import forced_literals, literal_of
from cclsp.explain.counterexamples.models import model_of
from cclsp.explain.pictures.instances import Instances
from cclsp.explain.query import Query
from cclsp.explain.traces.instances import grounded
from cclsp.explain.traces.textbook import Run
from cclsp.logic import step_limits
from cclsp.logic.budget import Budget, OutOfTime, TooLarge
from cclsp.logic.english import counted
from cclsp.logic.literals import atom_of, is_denial, opposite, with_atom
from cclsp.logic.terms import APPLY, DISTINCT, EQUAL, ITE, TermManager
from cclsp.program.model import Assumption
from cclsp.theories.registry import theory_of

# Up to the first size a problem is drawn whole. Of a larger one, a small part is more use.
_MOST_NODES_IF_WHOLE: Final = 100
_MOST_NODES: Final = 40
_MOST_LITERALS: Final = 80
_MOST_CASES: Final = 32
_WIDEST_DISTINCT: Final = 5


def subgraph_of_claim(query: Query, budget: Budget, notes: list[str]) -> Run:
    part = budget.at_most(steps=step_limits.EXPLANATION // 4)
    instances = Instances(query.wording, part, query.meaning if query.is_refuted else "")
    assertions = _choose_assertions(query, instances, budget, notes)
    introductions = instances.splitter.introductions
    notes += [introductions[each.literal] for each in assertions if each.literal in introductions]
    return _fitted(query.manager, assertions, notes, instances.splitter.pairs)


def subgraph_of_assumptions(
    manager: TermManager, assumptions: list[Assumption], notes: list[str]
) -> Run:
    assumptions = without_meaning(manager, assumptions)
    assertions = _unconditional(
        manager, assertions_of(manager, assumptions[:_MOST_LITERALS]), notes
    )
    _note_omitted(len(assumptions) - _MOST_LITERALS, notes)
    return _fitted(manager, assertions, notes, {})


def _fitted(
    manager: TermManager, assertions: list[Assertion], notes: list[str], pairs: dict[int, int]
) -> Run:
    run, whole = _run_what_fits(manager, assertions, pairs)
    if not whole:
        notes.append("The problem is large, so this is only a part of it.")
    return run


def _note_omitted(count: int, notes: list[str]) -> None:
    if count > 0:
        notes.append(f"It leaves out {counted(count, 'assumption')}.")


def _choose_assertions(
    query: Query, instances: Instances, budget: Budget, notes: list[str]
) -> list[Assertion]:
    """Atomic literals, the claim's first: a model's, or those of one case of the proof."""
    manager = query.manager
    own = Assertion(literal_of(manager, query.formula), None)
    assumptions = facts = query.facts()
    with suppress(OutOfTime, TooLarge):
        if query.is_refuted:
            with suppress(OutOfTime):
                assumptions = without_meaning(manager, query.core(budget).assumptions)
        if len(assumptions) > _MOST_NODES // 4 or query.verdict.satisfiable:
            assumptions = query.nearest_first(assumptions) or assumptions
        assumptions = assumptions[:_MOST_LITERALS]
        _note_omitted(len(facts) - len(assumptions), notes)
        problem = assertions_of(manager, assumptions)
        if query.is_refuted:
            part = budget.at_most(steps=step_limits.EXPLANATION // 4)
            problem = problem if query.is_vacuous else [own, *problem]
            expansions: Expansions = {}
            if (found := grounded(query, budget)) is not None:
                problem, expansions = problem + found.axioms, found.expansions
                notes += found.introductions
            cases = map(instances.refutations, disjunctive_form(manager, problem, part, expansions))
            return _clearest_case(manager, chain.from_iterable(cases), part, notes)
        if query.verdict.satisfiable:
            return _true_in_model(query, instances, [own, *problem], budget)
    problem = assertions_of(manager, assumptions[:_MOST_LITERALS])
    return _unconditional(manager, [own, *problem], notes)


def _unconditional(
    manager: TermManager, assertions: list[Assertion], notes: list[str]
) -> list[Assertion]:
    parts = [
        Assertion(leaf, assertion.source)
        for assertion in assertions
        for leaf in forced_literals(manager, [assertion.literal])
    ]
    plain = [
        part
        for part in parts
        if manager.kind(atom_of(part.literal)) in (APPLY, EQUAL)
        or (manager.kind(atom_of(part.literal)) == DISTINCT and not is_denial(part.literal))
    ]
    if len(plain) < len(parts):
        notes.append("What holds only in some cases is not drawn.")
    return plain


def _true_in_model(
    query: Query, instances: Instances, problem: list[Assertion], budget: Budget
) -> list[Assertion]:
    manager = query.manager
    formulas = [atom_of(assertion.literal) for assertion in problem]
    values = evaluate(manager, formulas, model_of(query, budget))
    atoms = [
        Assertion(atom, assertion.source)
        for assertion in problem
        for atom in deciding_atoms(manager, [assertion.literal], values)
    ]
    return instances.in_model(atoms, values)


def _clearest_case(
    manager: TermManager, every: Iterator[list[Assertion]], budget: Budget, notes: list[str]
) -> list[Assertion]:
    """The contradictory case to draw: one that is not so at a glance, and has most to show."""
    cases = list(islice(every, _MOST_CASES + 1))
    scratch = manager.copy()  # Trial runs must not use up the names u1, u2 and so on.
    if len(cases) == 1:
        return _without_bystanders(scratch, cases[0], budget)
    count = f"more than {_MOST_CASES}" if len(cases) > _MOST_CASES else str(len(cases))
    notes.append(f"This is one of {count} cases, each of which ends in a contradiction.")

    def interest(case: list[Assertion]) -> tuple[bool, bool, bool, int, int]:
        budget.charge(50 * _MOST_NODES)
        literals = {assertion.literal for assertion in case}
        run, _ = _run_what_fits(scratch, case)
        clashing = [check.assertion for check in run.checks if check.clash]
        return (
            run.falsehood is None
            and not any(opposite(literal) in literals for literal in literals),
            bool(clashing),
            all(assertion is None or assertion.source is None for assertion in clashing),
            -len(clashing),
            sum(len(each.merges) for each in run.rounds),
        )

    return _without_bystanders(scratch, max(cases, key=interest), budget)


def _without_bystanders(
    scratch: TermManager, case: list[Assertion], budget: Budget
) -> list[Assertion]:
    """Drop the assumptions' conjuncts that play no part in the case's contradiction."""
    if not _run_what_fits(scratch, case)[1]:
        return case
    # An instance of an axiom may rest on any of the assumptions, so then those stay.
    is_extended = any(assertion.why for assertion in case)
    for assertion in case[::-1]:
        budget.charge(10 * _MOST_NODES)
        rest = [other for other in case if other is not assertion]
        is_instance = assertion.why and not assertion.is_case
        may_go = (
            is_instance and not is_denial(assertion.literal) if is_extended else assertion.source
        )
        if may_go and not Run(scratch, rest).is_satisfiable():
            case = rest
    return case


def _run_what_fits(
    manager: TermManager, assertions: list[Assertion], pairs: dict[int, int] | None = None
) -> tuple[Run, bool]:
    """Run the procedure on the first literals and their outer terms. Also: was that everything?"""
    kept: list[Assertion] = []
    terms: set[int] = set()
    formulas = [atom_of(assertion.literal) for assertion in assertions[:_MOST_LITERALS]]
    small = len(terms_in(manager, formulas)) <= _MOST_NODES_IF_WHOLE
    room = _MOST_NODES_IF_WHOLE if small else _MOST_NODES
    for assertion in assertions[:_MOST_LITERALS]:
        formula = atom_of(assertion.literal)
        if manager.kind(formula) == DISTINCT:
            members = sorted(manager.arguments(formula), key=lambda term: term not in terms)
            formula = manager.make(DISTINCT, members[:_WIDEST_DISTINCT])
        more = terms.union(terms_in(manager, [formula]))
        if len(more) > room and len(kept) >= _MOST_NODES // 10:
            break
        kept.append(assertion._replace(literal=with_atom(assertion.literal, formula)))
        terms = more
    closed = _beyond_reach(manager, kept) if len(terms) > room else set()
    whole = kept == assertions and not closed
    # The textbook's order: the assumptions as the file has them, then the claim.
    kept.sort(key=lambda each: each.source.index if each.source else float("inf"))
    return Run(manager, kept, closed, pairs), whole


def _beyond_reach(manager: TermManager, assertions: list[Assertion]) -> set[int]:
    """Go into the terms from the top, as far as there is room: the terms at which that stops."""
    queue: deque[int] = deque()
    for assertion in assertions:
        formula = atom_of(assertion.literal)
        is_predicate = manager.kind(formula) == APPLY and theory_of(manager.symbol(formula)) is None
        queue += [formula] if is_predicate else manager.arguments(formula)
    reached = set(queue)
    closed = set()
    while queue:
        term = queue.popleft()
        new = [] if manager.kind(term) == ITE else [*dict.fromkeys(manager.arguments(term))]
        new = [argument for argument in new if argument not in reached]
        if new and len(reached) + len(new) > _MOST_NODES // 2:
            closed.add(term)
        else:
            reached.update(new)
            queue += new
    return closed
