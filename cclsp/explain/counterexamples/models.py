"""The model that a counterexample, its picture, its hovers and its suggestions all speak of."""

from typing import Final
from weakref import WeakKeyDictionary

from cclsp.analysis.document import Analysis
from cclsp.checker.models import evaluate
from cclsp.explain.assertions import deciding_atoms, taken_branch
from cclsp.explain.counterexamples.finite import smallest_model
from cclsp.explain.counterexamples.located import circumstances
from cclsp.explain.effort import OutOfTime
from cclsp.explain.literals import conjuncts, formula_of, leaves, literal_of
from cclsp.explain.query import Query
from cclsp.logic.budget import Budget
from cclsp.logic.evidence import Model
from cclsp.logic.terms import APPLY, EQUAL, ITE, Store
from cclsp.solver.engine import Answer, Solver
from cclsp.theories.registry import theory_cases

_MOST_CHOICES: Final = 40
_STEPS_FOR_CHOOSING: Final = 2_000_000

_chosen: WeakKeyDictionary[Analysis, dict[int, Model]] = WeakKeyDictionary()


def model_of(query: Query, budget: Budget) -> Model:
    """A model of a satisfiable claim, the same each time. Raises `OutOfTime`.

    A small problem gets its plainest model, which does not depend on how the search went: each
    choice goes to the first alternative that works, and no terms are equal that need not be.
    Under quantifiers it gets its smallest.
    """
    chosen = _chosen.setdefault(query.analysis, {})
    if query.claim.index not in chosen:
        formulas = query.formulas()
        told = circumstances(query, budget)
        model = _model_with(query, formulas + told, budget) if told else None
        formulas += [] if model is None else told
        model = model or query.analysis.model(query.claim, budget)
        if model is None:
            raise OutOfTime
        if query.has_quantifiers():
            model = smallest_model(query.store, formulas, model, budget)
        elif query.is_small():
            store = query.store
            model = _first_model(store, formulas, budget.for_steps(_STEPS_FOR_CHOOSING)) or model
            freest = _freest_model(store, formulas, model, budget.for_steps(_STEPS_FOR_CHOOSING))
            model = freest or model
            if budget.expired():
                raise OutOfTime
        chosen.setdefault(query.claim.index, model)
    return chosen[query.claim.index]


def _model_with(query: Query, formulas: list[int], budget: Budget) -> Model | None:
    solver = Solver(query.store.copy(), budget)
    for formula in formulas:
        solver.add(formula)
    return solver.model() if solver.check_alone() == Answer.SAT else None


def _first_model(store: Store, formulas: list[int], budget: Budget) -> Model | None:
    """The model in which earlier atoms are true if they can be. None if needless, or too slow."""
    literals = [literal_of(store, formula) for formula in formulas]
    forced = {leaf >> 1 for leaf in leaves(literals, lambda literal: conjuncts(store, literal))}
    choices = [
        term for term in store.subterms(formulas) if _is_atomic(store, term) and term not in forced
    ]
    if not 0 < len(choices) <= _MOST_CHOICES:
        return None
    denials = [formula_of(store, 2 * choice + 1) for choice in choices]
    solver = Solver(store.copy(), budget)
    for formula in formulas:
        solver.add(formula)
    for choice, denial in zip(choices, denials, strict=True):
        answer = solver.check([choice])
        if answer == Answer.UNKNOWN:
            return None
        solver.add(choice if answer == Answer.SAT else denial)
    return solver.model() if solver.check() == Answer.SAT else None


def _freest_model(store: Store, formulas: list[int], model: Model, budget: Budget) -> Model | None:
    """Keep just enough of the model's atoms to make the formulas true, and deny all that can be."""
    terms = store.subterms(formulas)
    values = evaluate(store, formulas, model)
    wanted = [literal_of(store, formula) for formula in formulas]
    for term in terms:
        wanted += taken_branch(store, term, values) if store.kind(term) == ITE else []
    kept = [formula_of(store, atom) for atom in deciding_atoms(store, wanted, values)]
    plainest = theory_cases(store, terms, _MOST_CHOICES)
    plainest += [store.negate(term) for term in terms if _is_atomic(store, term)]
    solver = Solver(store.copy(), budget)
    for formula in kept:
        solver.add(formula)
    solver.observe([term for term in terms if store.kind(term) == APPLY])
    while (answer := solver.check(plainest)) == Answer.UNSAT:
        blamed = solver.core()[-1]
        plainest = [formula for formula in plainest if formula != blamed]
    return solver.model() if answer == Answer.SAT else None


def _is_atomic(store: Store, term: int) -> bool:
    return store.is_formula(term) and store.kind(term) in (APPLY, EQUAL)
