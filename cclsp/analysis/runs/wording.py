"""The verdict of a claim about runs, in words."""

from typing import Final

from cclsp.analysis.causes import OfRuns
from cclsp.analysis.messages.undecided import MORE_TIME
from cclsp.analysis.runs.rendering import applications, equations, tables
from cclsp.analysis.runs.typos import typos_in
from cclsp.analysis.unstated import CHOOSE, UNINTERPRETED_NOTE, meaning_fixes
from cclsp.contracts.conditions import Part
from cclsp.contracts.outcomes import Broken, Leaning, Proved, Run, Unproved, Vacuous
from cclsp.contracts.runs.display import text_of
from cclsp.contracts.tasks import Place
from cclsp.logic.english import counted, in_words
from cclsp.logic.numbers import INTEGERS, UNINTERPRETED
from cclsp.program.model import Claim, Program
from cclsp.source import diagnostics as codes
from cclsp.source.diagnostics import Diagnostic, Fix, Related

_ROWS_IN_A_MESSAGE: Final = 9
_HOLDS: Final = {
    "goal": "This goal follows from the assumptions.",
    "expect unsat": "This cannot be true under the assumptions, as expected.",
    "ensures": "This is true whenever the procedure returns.",
    "invariant": "This is true on entry to the loop, and each round keeps it.",
    "assert": "This is true whenever a run reaches it.",
    "decreases": "This is never negative before a round, and each round makes it smaller.",
    "call": "This call meets the callee's `requires`.",
}
_FAILS: Final = {
    "goal": "This goal is false",
    "expect sat": "This is true, as expected,",
    "expect unsat": "Expected unsat, but this is true",
    "decreases": "This `decreases` is broken",
    "call": "This call breaks the callee's `requires`",
}
_MAY_NOT_END: Final = (
    "That speaks of the runs that end: a proved `decreases` shows that a loop does."
)
_UNDECIDABLE: Final = (
    "Products of unknowns and quantifiers can have that effect. It may help to state a step on the "
    "way, as an `assert` or an `invariant`."
)
_MAY_BE_VACUOUS: Final = (
    "It is not known whether the assumptions and the `requires` can be met: a bounded search found "
    "neither an example nor a contradiction."
)


def words_of_runs(program: Program, claim: Claim, cause: OfRuns) -> tuple[str, Diagnostic | None]:
    """A summary, and the diagnostic if there is one."""
    outcome, is_example = cause.outcome, claim.kind == "expect sat"
    if isinstance(outcome, Proved) and not is_example:
        return _proved(claim, cause)
    if isinstance(outcome, Broken) and is_example and not cause.lacks:
        note = " That is with the signs uninterpreted." * cause.is_uninterpreted
        return _headline(claim, outcome.run) + note, None
    diagnostic = _diagnostic(program, claim, cause)
    return diagnostic.message.partition("\n")[0], diagnostic


def _proved(claim: Claim, cause: OfRuns) -> tuple[str, Diagnostic | None]:
    may_not_end = not cause.report.always_ends and claim.kind != "decreases"
    summary = " ".join([_HOLDS[claim.kind], *[_MAY_NOT_END] * may_not_end])
    if not cause.report.may_be_vacuous:
        return summary, None
    message = f"This claim holds, but might be vacuous.\n{_MAY_BE_VACUOUS}"
    note = Diagnostic(codes.CONSISTENCY_UNKNOWN, message, claim.keyword_span)
    return f"{summary} {_MAY_BE_VACUOUS}", note


def _diagnostic(program: Program, claim: Claim, cause: OfRuns) -> Diagnostic:
    outcome, lines, related = cause.outcome, list[str](), list[Related]()
    code, fixes = codes.CLAIM_UNKNOWN, list[Fix]()
    if outcome is None or (cause.lacks and claim.kind == "expect sat"):
        return _needs_meaning(program, claim, cause)
    if isinstance(outcome, Proved):
        code = codes.EXPECTATION_FAILS
        lines.append("Expected sat, but no run that ends makes this true.")
    elif isinstance(outcome, Vacuous):
        code = codes.CLAIM_VACUOUS
        lines, related = _vacuous(cause, outcome)
    elif isinstance(outcome, Leaning):
        code = codes.CLAIM_UNCHECKED
        related = [_at(cause, place, "This is not proved.") for place in outcome.clauses]
        clauses = in_words([_clause(cause, place) for place in outcome.clauses], 5)
        lines.append(f"This claim is not proved. It would hold if {clauses} did.")
    elif isinstance(outcome, Broken):
        kinds = {"goal": codes.GOAL_FAILS, "expect unsat": codes.EXPECTATION_FAILS}
        code = kinds.get(claim.kind, codes.CONTRACT_FAILS)
        lines, related = failing_run(claim, cause, outcome.run, _ROWS_IN_A_MESSAGE)
        fixes = [each.fix for each in cause.repaired]
    else:
        lines, related = _unproved(claim, cause, outcome)
    for typo in typos_in(program, claim) if isinstance(outcome, Broken | Unproved) else []:
        lines.insert(1, typo.note)
        fixes += typo.fixes
    if cause.lacks:
        would = "be vacuous" if cause.would_be_vacuous else "hold"
        lead = f"This needs arithmetic: it would {would} over the {cause.lacks}"
        lines, related = [f"{lead}, but the signs are uninterpreted."], []
        stating = meaning_fixes(program, [claim.block], [claim])
        fixes = [stating[cause.lacks]] if cause.lacks in stating else []
    elif cause.is_uninterpreted:
        lines.append(UNINTERPRETED_NOTE)
    if isinstance(outcome, Unproved) and cause.report.is_out_of_time and not cause.lacks:
        lines.append(f"The search met the time limit. {MORE_TIME}")
    return Diagnostic(code, "\n".join(lines), claim.span, tuple(related), tuple(fixes))


def _needs_meaning(program: Program, claim: Claim, cause: OfRuns) -> Diagnostic:
    fixes = meaning_fixes(program, [claim.block], [claim])
    but = "can while " if cause.run else ""
    message = f"This cannot be true over the {cause.lacks}, but {but}the signs are uninterpreted."
    message += f"\n{CHOOSE}"
    if claim.kind == "decreases":
        message = "A `decreases` counts down in numbers, but the signs here are uninterpreted."
        message += f"\nSay `assume {INTEGERS}`." * (not claim.block.meaning)
        fixes = {} if claim.block.meaning else {x: fixes[x] for x in fixes if x != UNINTERPRETED}
    return Diagnostic(codes.MEANING_NEEDED, message, claim.span, (), (*fixes.values(),))


def _vacuous(cause: OfRuns, outcome: Vacuous) -> tuple[list[str], list[Related]]:
    why, related = (
        "no run reaches it",
        [_at(cause, x, "This cannot be met.") for x in outcome.requires],
    )
    if outcome.endless is not None:
        why = f"the loop on line {cause.subject.statement(outcome.endless).line} never ends"
        related = [_at(cause, outcome.endless, "No run leaves this loop.")]
    elif outcome.requires:
        why = "no arguments meet the `requires`"
    elif outcome.is_assumed:
        why = "the assumptions cannot be true of this code"
    return [f"This claim is vacuous: {why}."], related


def _headline(claim: Claim, run: Run) -> str:
    what = _FAILS.get(claim.kind, f"This `{claim.kind}` is false")
    return (
        f"{what} in a run with {equations(run.inputs)}." if run.inputs else f"{what} in this run."
    )


def failing_run(
    claim: Claim, cause: OfRuns, run: Run, most_rows: int
) -> tuple[list[str], list[Related]]:
    """The lines that tell a run, and the places that they point to."""
    subject, lines, related = cause.subject, [_headline(claim, run)], list[Related]()
    if cause.repaired:
        lines.insert(0, f"This goal's sides can differ. {cause.repaired[0].sentence}")
        lines[1] = lines[1].replace("This goal is", "As it is, it is")
        related += [each.related for each in cause.repaired]
    elif (parting := run.parting) is not None:
        step, other = subject.statement(parting.place), subject.name(parting.other)
        place = f"line {step.line}" + (f", round {parting.round:,}" if parting.round else "")
        what = "the result" if parting.variable == "result" else f"`{parting.variable}`"
        lines.append(f"In it, {what} ({place}) is the first value that `{other}` never computes.")
        related.append(Related(f"`{other}` never computes this value.", step.span))
    if run.indexes_a_list:
        lines.append("Square brackets read an array, and not a list: use `car` and `cdr` for that.")
    if run.functions:
        lines.append(f"It has {applications(run.functions)}.")
    lines += tables(subject, run, most_rows)
    if run.calls:
        lines.append(f"The calls give {applications(run.calls, is_brief=True)}.")
    if claim.kind == "decreases":
        before, after = map(text_of, run.last.values())
        rule = "It must start at 0 or more, and fall by at least 1."
        lines.append(f"One more round takes it from {before} to {after}. {rule}")
    elif run.last:
        lines.append(f"It breaks with {equations(run.last)}.")
    return lines, related


def _unproved(claim: Claim, cause: OfRuns, outcome: Unproved) -> tuple[list[str], list[Related]]:
    part, loop, is_inside, state, calls, rounds = outcome
    line = "" if loop is None else f"the loop on line {cause.subject.statement(loop).line}"
    if part is Part.ENTRY:
        fault = "it is not known to be true on entry to its loop"
    elif part is Part.ROUND:
        fault = "a round is not known to keep it"
    elif loop is not None and is_inside:
        fault = f"the invariants of {line} do not imply it in a round"
    elif loop is not None:
        fault = f"the invariants of {line} do not imply it at the exit"
    elif cause.subject.callees:
        names = in_words([f"`{each.name}`" for each in cause.subject.callees], 3)
        fault = f"no contract or inferred invariant of {names} implies it"
    else:
        fault = "the solver found neither a proof nor a counterexample"
    if state is None and loop is not None:
        fault = fault.replace("do not imply", "are not known to imply")
    lines = [f"This claim is not proved: {fault}."]
    if state and loop is not None:
        lines.append(
            f"It breaks from this state at the head of {line}, which obeys the invariants:"
        )
        lines.append(f"{equations(state)}.")
    elif state is None and (loop is not None or cause.subject.callees):
        lines.append("The solver found neither a proof nor a state that breaks it.")
    if state is None and not cause.report.is_out_of_time:
        lines.append(_UNDECIDABLE)
    if state is not None and calls:
        given = f" with {equations(state)}" if state and loop is None else ""
        lines.append(f"Nothing rules out {applications(calls)}{given}.")
    if rounds > 0 and (loop is not None or cause.subject.callees):
        way = "reaches such a state and breaks it" if state and loop is not None else "breaks it"
        lines.append(f"No run of up to {counted(rounds, 'round')} of each loop {way}.")
    if state is not None and loop is not None:
        lines.append("If no run ever does, add an invariant that rules that state out.")
    elif state is not None and calls:
        lines.append("If no run ever does, give the callee an `ensures` that says so.")
    return lines, [] if loop is None else [_at(cause, loop, "The loop.")]


def _clause(cause: OfRuns, place: Place) -> str:
    step = cause.subject.statement(place)
    what = f"`{step.tokens.spelling(step.first)}`" if step.is_specification() else "call"
    return f"the {what} on line {step.line}"


def _at(cause: OfRuns, place: Place, message: str) -> Related:
    return Related(message, cause.subject.statement(place).span)
