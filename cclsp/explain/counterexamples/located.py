"""The counterexample of a goal whose fault has been located, as its diagnostic describes it."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

from cclsp.analysis.document import Analysis
from cclsp.analysis.localisation.counterexample import Counterexample
from cclsp.analysis.localisation.goals import FailingGoals
from cclsp.explain.query import Query
from cclsp.logic.budget import Budget, OutOfTime
from cclsp.logic.terms import DISTINCT


class _Found(NamedTuple):
    counterexample: Counterexample
    terms: list[int]  # by gate


_found: WeakKeyDictionary[Analysis, dict[int, _Found | None]] = WeakKeyDictionary()


def located_counterexample(query: Query, budget: Budget) -> Counterexample | None:
    """Raises `OutOfTime`."""
    found = _find(query, budget)
    return None if found is None else found.counterexample


def _find(query: Query, budget: Budget) -> _Found | None:
    if query.verdict.location is None:
        return None
    known = _found.setdefault(query.analysis, {})
    if query.claim.index not in known:
        locator = FailingGoals(query.analysis.program, None).locator(query.claim, budget)
        counterexample = None if locator is None else locator.counterexample()
        if budget.expired():
            raise OutOfTime
        found = _Found(counterexample, locator.plain_terms) if locator and counterexample else None
        known.setdefault(query.claim.index, found)
    return known[query.claim.index]


def circumstances(query: Query, budget: Budget) -> list[int]:
    """Formulas that make a model agree with it: on every value, or if it is large on the inputs."""
    found = _find(query, budget)
    if found is None:
        return []
    manager, (counterexample, terms) = query.manager, found
    count = query.analysis.program.manager.count()
    formulas: list[int] = []
    firsts: dict[int, int] = {}  # by value
    written = set(manager.subterms(query.formulas()))
    for gate in range(len(terms)) if query.is_small() else counterexample.inputs():
        term, value = terms[gate], counterexample.values[gate]
        if term >= count or term not in written:
            continue
        if manager.is_formula(term):
            formulas.append(term if value else manager.negate(term))
        elif firsts.setdefault(value, term) != term:
            formulas.append(manager.equal(firsts[value], term))
    if len(firsts) > 1:
        formulas.append(manager.make(DISTINCT, list(firsts.values())))
    return list(dict.fromkeys(formulas))
