"""Reading an `Outcome` from the strategies that failed to decide a problem with quantifiers."""

from cclsp.logic.budget import Budget
from cclsp.logic.literals import atom_of, is_denial
from cclsp.logic.quantifiers import all_terms
from cclsp.logic.symbols import BOUND, QUANTIFIER
from cclsp.logic.terms import TermManager
from cclsp.theories.quantifiers.finite import FiniteModel
from cclsp.theories.quantifiers.instantiation import Instantiation
from cclsp.theories.quantifiers.outcome import Outcome
from cclsp.theories.theory_solver import Strategy


def outcome_of(
    manager: TermManager, formulas: list[int], tried: list[Strategy], budget: Budget
) -> Outcome:
    longest = max(
        (each for each in tried if isinstance(each, Instantiation)),
        key=lambda each: each.instances.counts.total(),
    )
    searches = [each for each in tried if isinstance(each, FiniteModel)]
    terms = all_terms(manager, formulas)
    by_symbol, given = {manager.head(term): term for term in terms}, set(terms)
    is_at_limit = sum(each.steps_taken for each in tried) >= budget.quantifier_steps
    return Outcome(
        longest.ran_dry,
        round(budget.quantifier_steps) if is_at_limit else None,
        budget.expired(),
        {by_symbol[symbol]: count for symbol, count in longest.instances.counts.items()},
        [by_symbol[symbol] for symbol in _loop(manager, longest)],
        [
            (atom_of(each), not is_denial(each))
            for each in longest.instances.guess
            if atom_of(each) in given
        ],
        max((each.size for each in searches if each.was_refuted), default=0),
        any(each.is_hopeless for each in searches),
    )


def _loop(manager: TermManager, strategy: Instantiation) -> list[int]:
    """The quantifiers to blame for a loop: transitivity recurs only as another makes the terms."""
    recurring = strategy.instances.loop()
    makers = [symbol for symbol in strategy.instances.counts if _makes_terms(manager, symbol)]
    return [symbol for symbol in recurring if symbol in makers] or makers * bool(recurring)


def _makes_terms(manager: TermManager, symbol: int) -> bool:
    binder = manager.symbols[symbol].binder
    assert binder is not None
    return any(
        manager.role(term) == QUANTIFIER or not manager.is_formula(term)
        for term in manager.subterms([binder.body])
        if any(manager.role(argument) == BOUND for argument in manager.arguments(term))
    )
