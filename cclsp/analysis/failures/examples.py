"""Small numbers with which a claim fails."""

from typing import Final

from cclsp.logic.budget import Budget
from cclsp.logic.numbers import Number, sign_of
from cclsp.logic.quantifiers import all_terms
from cclsp.logic.symbols import ARRAY, BOUND, CAR, CDR, CONS, LIST, NIL, PLAIN, SELECT, STORE
from cclsp.logic.terms import EQUAL, ITE, TermManager
from cclsp.prover.obligations import Obligation
from cclsp.prover.preferences import keeping_small
from cclsp.prover.service import Prover

_MOST_TERMS: Final = 6
_LARGEST_TERM: Final = 6


def small_example(
    prover: Prover, obligation: Obligation, formula: int, budget: Budget
) -> tuple[tuple[int, Number], ...]:
    """The numbers of a formula's first few unknowns, in a counterexample to an obligation."""
    manager = prover.manager
    others = structures(manager, all_terms(manager, [formula, *obligation.assumed()]))
    names = [t for t in sorted(all_terms(manager, [formula])) if manager.role(t) == PLAIN]
    terms = [
        term
        for term in dict.fromkeys(
            [*manager.subterms([formula]), *[t for t in names if manager.arity(t) == 0]]
        )
        if _is_unknown(manager, term) and term not in others
    ]
    terms.sort(key=lambda term: (manager.arity(term) > 0, manager.symbol(term).name))
    del terms[_MOST_TERMS:]
    if not terms:
        return ()
    found = prover.numbers(obligation, terms, keeping_small(manager, terms), budget)
    return tuple(zip(terms, found or [], strict=False))


def _is_unknown(manager: TermManager, term: int) -> bool:
    if manager.head(term) < 0 or manager.is_formula(term) or sign_of(manager, term):
        return False
    return manager.role(term) in (PLAIN, BOUND, LIST, ARRAY) and manager.size(term) <= _LARGEST_TERM


def structures(manager: TermManager, terms: list[int]) -> set[int]:
    """Those of the terms that are used as arrays or lists, so that their numbers say nothing."""
    found = {term for term in terms if manager.head(term) in (STORE, CONS, NIL)}
    found |= {manager.argument(t, 0) for t in terms if manager.head(t) in (SELECT, STORE, CAR, CDR)}
    for term in sorted(terms, reverse=True) if found else []:
        alike = manager.arguments(term) if manager.kind(term) == EQUAL else []
        alike = [term, *manager.arguments(term)[1:]] if manager.kind(term) == ITE else alike
        found.update(alike if not found.isdisjoint(alike) else [])
    return found
