"""The one verification condition that the trace and the graph of a claim about runs show."""

from cclsp.analysis.causes import OfRuns
from cclsp.analysis.document import Analysis
from cclsp.analysis.verdicts import Status
from cclsp.contracts.outcomes import Proved
from cclsp.explain.query import Query
from cclsp.explain.runs.conditions import Sequent, Sequents
from cclsp.logic.budget import Budget, OutOfTime
from cclsp.logic.formulas import conjuncts
from cclsp.logic.numbers import meaning_named
from cclsp.logic.terms import FALSE
from cclsp.program.model import Claim


class NothingToShow(Exception):
    """The claim has no condition to trace or draw. The message says why."""


def chosen_condition(analysis: Analysis, claim: Claim, budget: Budget) -> tuple[Query, list[str]]:
    """A condition with just the facts that it needs, and some sentences that say which it is."""
    verdict = analysis.verdict(claim)
    cause = verdict.cause
    if not isinstance(cause, OfRuns) or not isinstance(cause.outcome, Proved):
        status = "fails" if verdict.status is Status.FAILS else f"is {verdict.status.value}"
        why = "a run bears this one out" if verdict.status is Status.HOLDS else f"this one {status}"
        raise NothingToShow(
            f"A claim about runs is traced and drawn by the conditions of its proof, and {why}. "
            "Its explanation says more."
        )
    sequents = Sequents.of(analysis, claim, cause)
    if not sequents.own:
        raise NothingToShow("This claim has no condition to trace or draw.")
    try:
        needed = _first_of_substance(sequents, budget)
        query = sequents.query(needed, budget)
    except OutOfTime as error:
        raise NothingToShow("Time ran out.") from error
    formulas = [needed.goal, *(each.formula for each in needed.premises)]
    notes = [] if needed.key not in sequents.inferred else [f"{sequents.invariant(needed.key)}."]
    goal = query.wording.formula(needed.goal)
    notes.append(f"This is a condition of the proof. {needed.heading}, {goal}.")
    lines = [*sequents.names.legend(formulas), *sequents.definitions(needed, formulas)]
    return query, notes + [line.text for line in lines]


def _first_of_substance(sequents: Sequents, budget: Budget) -> Sequent:
    """The first that needs some fact and does not merely repeat it, or else the claim's last."""
    manager, waiting, found = sequents.manager, list(sequents.own), list[Sequent]()
    for sequent in waiting:  # which grows meanwhile
        core = sequents.query(sequent, budget).core(budget).assumptions
        found.append(sequent._replace(premises=[sequent.premises[each.index] for each in core]))
        facts = [each for each in found[-1].premises if not meaning_named(manager, each.formula)]
        if facts and set(conjuncts(manager, [x.formula for x in facts])).isdisjoint(
            [FALSE, *conjuncts(manager, [sequent.goal])]
        ):
            return found[-1]
        waiting += [
            x for fact in facts for x in sequents.inferred.get(fact.key, []) if x not in waiting
        ]
    return found[len(sequents.own) - 1]
