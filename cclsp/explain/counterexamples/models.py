"""The model that a counterexample, its picture, its hovers and its suggestions all speak of."""

from typing import Final

from cclsp.analysis.failures.examples import structures
from cclsp.analysis.meanings import is_numeric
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
from cclsp.logic.evidence import TRUE_VALUE, Model
from cclsp.logic.literals import atom_of
from cclsp.logic.numbers import meaning, numeral, sign_of
from cclsp.logic.quantifiers import all_terms
from cclsp.logic.symbols import BOUND, NUMERAL, QUANTIFIER
from cclsp.logic.terms import APPLY, EQUAL, ITE, TermManager
from cclsp.prover.obligations import Obligation
from cclsp.prover.preferences import keeping_small
from cclsp.prover.service import Prover
from cclsp.theories.registry import theory_cases

_MOST_CHOICES: Final = 40
_MOST_KEPT_SMALL: Final = 16


def model_of(query: Query, budget: Budget) -> Model:
    """A model of a satisfiable claim, the same each time. Raises `OutOfTime`.

    A small problem gets its plainest model, which does not depend on how the search went: each
    choice goes to the first alternative that works, and no terms are equal that need not be.
    Under quantifiers it gets its smallest. With arithmetic, its numbers are small instead.
    """
    if not query.meaning:
        return stated_model(query, budget)
    key = model_of, query.claim.index
    model = query.analysis.once(key, lambda: _own_part(query, _with_numbers(query, budget)))
    head = query.manager.head(meaning(query.manager, query.meaning))
    return model._replace(tables=model.tables | {head: {(): TRUE_VALUE}})


def stated_model(query: Query, budget: Budget) -> Model:
    """The same, but with arithmetic only if that is assumed."""
    if is_numeric(query.claim.block):
        return model_of(query, budget)
    key = stated_model, query.claim.index
    return query.analysis.once(key, lambda: _own_part(query, _choose_model(query, budget)))


def _own_part(query: Query, model: Model) -> Model:
    """A model without the symbols that one query or solver made: another has others there."""
    count = len(query.analysis.program.manager.symbols)
    tables = {head: rows for head, rows in model.tables.items() if head < count}
    return model._replace(tables=tables)


def _with_numbers(query: Query, budget: Budget) -> Model:
    manager, formulas = query.manager, query.formulas()
    own = formulas if query.is_small() else [query.formula]
    others = structures(manager, all_terms(manager, formulas))
    terms = [term for term in closed_terms(query, own) if term not in others]
    terms = [x for x in terms if is_unknown(manager, x)]
    terms = sorted(terms, key=lambda term: manager.arity(term) > 0)[:_MOST_KEPT_SMALL]
    formulas.append(meaning(manager, query.meaning))
    located = circumstances(query, budget)
    for wanted in [formulas + located] * bool(located) + [formulas]:
        obligation, part = Obligation(None, tuple(wanted)), budget.at_most(steps=step_limits.DETAIL)
        small = Prover(manager).numbers(obligation, terms, keeping_small(manager, terms), part)
        # A model that had the limits in it would have rows, and make up values, beyond those.
        fixed = [
            manager.equal(x, numeral(manager, n)) for x, n in zip(terms, small or [], strict=False)
        ]
        part = budget.at_most(steps=step_limits.MAIN_POINT)
        if model := _model(manager, wanted + fixed, part) or _model(manager, wanted, budget):
            return model
    raise OutOfTime


def closed_terms(query: Query, formulas: list[int]) -> list[int]:
    """The applications in some formulas, within quantifiers too, that have no variable."""
    manager = query.manager
    closed: dict[int, None] = {}
    for term in sorted(all_terms(manager, formulas)):
        is_free = manager.role(term) != BOUND or term in query.bound
        is_plain = manager.kind(term) == APPLY and manager.role(term) != QUANTIFIER
        if is_free and is_plain and all(each in closed for each in manager.arguments(term)):
            closed[term] = None
    return list(closed)


def is_unknown(manager: TermManager, term: int) -> bool:
    """Whether it is a term that arithmetic does not look into."""
    return not (manager.is_formula(term) or sign_of(manager, term) or manager.role(term) == NUMERAL)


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
