"""The model that a counterexample, its picture, its hovers and its suggestions all speak of."""

from typing import Final

from cclsp.checker.models import evaluate
from cclsp.explain.assertions import deciding_atoms, taken_branch
from cclsp.explain.connectives import (
    forced_literals,
    formula_of,
    literal_of,
)
from cclsp.explain.counterexamples.finite import smallest_model
from cclsp.explain.counterexamples.located import circumstances
from cclsp.explain.query import Query
from cclsp.logic import step_limits
from cclsp.logic.budget import Budget, OutOfTime
from cclsp.logic.evidence import Model
from cclsp.logic.literals import atom_of
from cclsp.logic.terms import APPLY, EQUAL, ITE, TermManager
from cclsp.prover.obligations import Obligation
from cclsp.prover.service import Prover
from cclsp.theories.registry import theory_cases

_MOST_CHOICES: Final = 40


def model_of(query: Query, budget: Budget) -> Model:
    """A model of a satisfiable claim, the same each time. Raises `OutOfTime`.

    A small problem gets its plainest model, which does not depend on how the search went: each
    choice goes to the first alternative that works, and no terms are equal that need not be.
    Under quantifiers it gets its smallest.
    """
    return query.analysis.once((model_of, query.claim.index), lambda: _choose_model(query, budget))


def _choose_model(query: Query, budget: Budget) -> Model:
    manager, formulas = query.manager, query.formulas()
    located = circumstances(query, budget)
    model = _model(manager, formulas + located, budget) if located else None
    formulas += [] if model is None else located
    model = model or Prover(manager).model(query.obligation, budget)[1]
    if model is None:
        raise OutOfTime
    if query.has_quantifiers():
        return smallest_model(manager, formulas, model, budget)
    if query.is_small():
        steps = step_limits.MAIN_POINT
        model = _first_model(manager, formulas, budget.at_most(steps=steps)) or model
        model = _freest_model(manager, formulas, model, budget.at_most(steps=steps)) or model
        if budget.expired():
            raise OutOfTime
    return model


def _model(
    manager: TermManager,
    formulas: list[int],
    budget: Budget,
    preferred: list[int] | None = None,
    observed: list[int] | None = None,
) -> Model | None:
    return Prover(manager).model(Obligation(None, tuple(formulas)), budget, preferred, observed)[1]


def _first_model(manager: TermManager, formulas: list[int], budget: Budget) -> Model | None:
    """The model in which earlier atoms are true if they can be. None if needless, or too slow."""
    literals = [literal_of(manager, formula) for formula in formulas]
    forced = {atom_of(leaf) for leaf in forced_literals(manager, literals)}
    choices = [
        term
        for term in manager.subterms(formulas)
        if _is_atomic(manager, term) and term not in forced
    ]
    return _model(manager, formulas, budget, choices) if 0 < len(choices) <= _MOST_CHOICES else None


def _freest_model(
    manager: TermManager, formulas: list[int], model: Model, budget: Budget
) -> Model | None:
    """Keep just enough of the model's atoms to make the formulas true, and deny all that can be."""
    terms = manager.subterms(formulas)
    values = evaluate(manager, formulas, model)
    wanted = [literal_of(manager, formula) for formula in formulas]
    for term in terms:
        wanted += taken_branch(manager, term, values) if manager.kind(term) == ITE else []
    kept = [formula_of(manager, atom) for atom in deciding_atoms(manager, wanted, values)]
    plainest = theory_cases(manager, terms, _MOST_CHOICES)
    plainest += [manager.negate(term) for term in terms if _is_atomic(manager, term)]
    return _model(manager, kept, budget, plainest, [x for x in terms if manager.kind(x) == APPLY])


def _is_atomic(manager: TermManager, term: int) -> bool:
    return manager.is_formula(term) and manager.kind(term) in (APPLY, EQUAL)
