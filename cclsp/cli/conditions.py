"""What `cclsp export` asks in place of a claim about runs: its verification conditions."""

from cclsp.analysis.causes import OfRuns
from cclsp.analysis.document import Analysis
from cclsp.analysis.runs.subjects import Subject, subjects_of
from cclsp.analysis.verdicts import Status
from cclsp.contracts.lowering import lower
from cclsp.contracts.outcomes import Condition, Proved, Report
from cclsp.contracts.tasks import Contract
from cclsp.explain.runs.conditions import Sequents
from cclsp.logic.budget import Budget
from cclsp.logic.numbers import INTEGERS, REALS
from cclsp.program.model import Claim
from cclsp.smtlib.export import Conditions


def conditions_to_export(analysis: Analysis, budget: Budget) -> dict[Claim, Conditions]:
    """For a claim with a proof, those of the proof. For any other, those of the written clauses."""
    found: dict[Claim, Conditions] = {}
    for subject in subjects_of(analysis.program, analysis.program.manager.copy()):
        for number, claim in enumerate(subject.claims):
            cause = analysis.verdict(claim).cause
            outcome = "fails" if claim.kind == "expect sat" else "holds"
            notes = [f"this {claim.kind} {outcome} if every answer for it is unsat"]
            if isinstance(cause, OfRuns) and isinstance(cause.outcome, Proved):
                sequents = Sequents.of(analysis, claim, cause)
            else:
                report = _as_written(analysis, subject, number, budget)
                sequents = Sequents(analysis, claim, subject, report, number)
                notes.append("No invariant is inferred for it, so sat means only: not proved.")
            found[claim] = _conditions(sequents, notes)
            if claim.kind == "decreases" and claim.block.meaning not in (INTEGERS, REALS):
                found[claim] = Conditions(["a decreases needs numbers, so nothing is asked"], [])
            elif not sequents.own:
                found[claim] = Conditions([f"no run reaches this {claim.kind}"], [])
    return found


def _conditions(sequents: Sequents, notes: list[str]) -> Conditions:
    every = [(each.heading, each) for each in sequents.own]
    for key, group in sequents.inferred.items():
        every += [(f"{sequents.invariant(key)}. {each.heading}", each) for each in group]
    return Conditions(notes, [(title, sequents.program(each)) for title, each in every])


def _as_written(analysis: Analysis, subject: Subject, number: int, budget: Budget) -> Report:
    """A claim's conditions, which lean on itself in earlier rounds and on claims that hold."""

    def holding(claims: list[Claim]) -> frozenset[int]:
        statuses = [analysis.verdict(each).status for each in claims]
        return frozenset(at for at, status in enumerate(statuses) if status is Status.HOLDS)

    task = subject.task({each: Contract(holding(each.claims)) for each in subject.callees})
    lowered = lower(task, task.routines[0].code, None, budget)
    granted = {number, *holding(subject.claims)}
    conditions = [
        Condition(goal, lowered.facts_for(goal.time, granted), lowered.tests_for(goal), {})
        for goal in lowered.goals
        if goal.key == number
    ]
    endings = frozenset(filter(task.is_ending, range(task.manager.count())))
    report = Report(task.manager, {}, {number: conditions}, [], task.heads, None, False, False)
    return report._replace(endings=endings)
