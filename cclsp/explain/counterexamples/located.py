"""The counterexample of a goal whose fault has been located, as its diagnostic describes it."""

from cclsp.analysis.failures.examples import structures
from cclsp.analysis.localisation.counterexample import Counterexample
from cclsp.analysis.localisation.goals import FailingGoals
from cclsp.explain.query import Query
from cclsp.logic.budget import Budget, OutOfTime
from cclsp.logic.numbers import numeral
from cclsp.logic.terms import DISTINCT


def located_counterexample(query: Query, budget: Budget) -> Counterexample | None:
    """The run that shows a claim's fault, if one was located. Raises `OutOfTime`."""

    def find() -> Counterexample | None:
        locator = FailingGoals(query.analysis.program, None).locator(query.claim, budget)
        counterexample = None if locator is None else locator.counterexample()
        if budget.expired():
            raise OutOfTime
        return counterexample

    key = located_counterexample, query.claim.index
    return None if query.verdict.location is None else query.analysis.once(key, find)


def circumstances(query: Query, budget: Budget) -> list[int]:
    """Formulas that make a model agree with it: on every value, or if it is large on the inputs."""
    counterexample = located_counterexample(query, budget)
    if counterexample is None:
        return []
    manager, terms = query.manager, counterexample.circuit.plain_terms()
    count = query.analysis.program.manager.count()
    formulas: list[int] = []
    firsts: dict[int, int] = {}  # by value
    written = set(manager.subterms(query.formulas()))
    numbers, others = counterexample.numbers, structures(manager, list(written))
    for gate in range(len(terms)) if query.is_small() else counterexample.inputs():
        term, value = terms[gate], counterexample.values[gate]
        if term >= count or term not in written:
            continue
        if manager.is_formula(term):
            formulas.append(term if value else manager.negate(term))
        elif numbers is not None and query.meaning:
            formulas += [manager.equal(term, numeral(manager, numbers[gate]))] * (
                term not in others
            )
        elif firsts.setdefault(value, term) != term:
            formulas.append(manager.equal(firsts[value], term))
    if len(firsts) > 1:
        formulas.append(manager.make(DISTINCT, list(firsts.values())))
    return list(dict.fromkeys(formulas))
