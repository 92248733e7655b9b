"""Why a claim fails, in a few lines, with the fixes."""

from typing import Final

from cclsp.analysis.failures.missing_laws import law_note, laws_fix
from cclsp.analysis.failures.reasons import Failure
from cclsp.analysis.unstated import UNINTERPRETED_NOTE, meaning_fixes
from cclsp.logic.english import in_words
from cclsp.logic.formulas import split_goal
from cclsp.logic.numbers import spelling
from cclsp.logic.printing import ELISION, Printer
from cclsp.logic.terms import NOT
from cclsp.program.model import Claim, Program
from cclsp.program.value_names import value_names
from cclsp.source.diagnostics import EXPECTATION_FAILS, GOAL_FAILS, Diagnostic

_MOST_MEMBERS: Final = 4
_TERM_WIDTH: Final = 50
_HEADLINES: Final = {
    "goal": "This goal does not follow from the assumptions.",
    "expect sat": "Expected sat, but this cannot be true under the assumptions.",
    "expect unsat": "Expected unsat, but this is consistent with the assumptions.",
}


def failure_diagnostic(program: Program, claim: Claim, failure: Failure) -> Diagnostic:
    is_goal, location = claim.kind == "goal", failure.location
    lines = _opening(program, claim, failure)
    fixes = [] if location is None else list(location.fixes)
    if failure.lacks:
        stating = meaning_fixes(program, [claim.block], [claim])
        fixes[:0] = [stating[failure.lacks]] if failure.lacks in stating else []
    if failure.is_uninterpreted and location is None:
        lines.append(UNINTERPRETED_NOTE)
    if failure.laws:
        lines.append(law_note(program.manager, failure.laws, is_goal))
        fixes.append(laws_fix(program, claim, failure.laws))
    return Diagnostic(
        GOAL_FAILS if is_goal else EXPECTATION_FAILS,
        "\n".join(lines + [miss.note for miss in failure.near_misses]),
        claim.span,
        () if location is None else location.related,
        (*fixes, *[fix for miss in failure.near_misses for fix in miss.fixes]),
    )


def _opening(program: Program, claim: Claim, failure: Failure) -> list[str]:
    if failure.lacks:
        subject, would = ("This goal", "hold") if claim.kind == "goal" else ("This", "be unsat")
        lead = f"{subject} needs arithmetic: it would {would} over the {failure.lacks}"
        sentences = failure.location.sentences if failure.location else []
        return [f"{lead}, but the signs are uninterpreted.", *sentences]
    if failure.location is not None:
        is_equation = bool(split_goal(program.manager, claim.formula)[1])
        opening = "This goal's sides can differ." if is_equation else "This goal can be false."
        first, *rest = failure.location.sentences
        return [f"{opening} {first}", *rest, *_example(program, claim, failure, "As it is, with")]
    if failure.is_false_alone and claim.kind == "goal":
        return ["This goal is false by itself, whatever is assumed."]
    if failure.is_false_alone:
        return ["Expected sat, but this cannot be true: it is false by itself."]
    if failure.is_impossible and claim.kind == "goal":
        return ["This goal contradicts the assumptions: it is false whenever they are true."]
    headline = " ".join([_HEADLINES[claim.kind], *_example(program, claim, failure, "With")])
    return [headline, *(_details(program, claim, failure) if failure.gap else [])]


def _printer(program: Program, claim: Claim) -> Printer:
    names = value_names(program, claim.block, claim) if program.shown else None
    return Printer(program.manager, names)


def _example(program: Program, claim: Claim, failure: Failure, opening: str) -> list[str]:
    if not failure.example:
        return []
    show = _printer(program, claim).show
    values = [
        f"`{show(x, _TERM_WIDTH, True)} = {spelling(number)}`" for x, number in failure.example
    ]
    return [f"{opening} {in_words(values)}, it can be {str(claim.kind != 'goal').lower()}."]


def _details(program: Program, claim: Claim, failure: Failure) -> list[str]:
    assert failure.gap is not None
    manager, (part, hypotheses, classes) = program.manager, failure.gap
    printer = _printer(program, claim)

    def show(term: int) -> str:
        return printer.show(term, _TERM_WIDTH, clipped=True)

    def listed(members: list[int]) -> str:
        more = [ELISION] * (len(members) > _MOST_MEMBERS)
        return f"{{{', '.join([*map(show, members[:_MOST_MEMBERS]), *more])}}}"

    lines = []
    if part != claim.formula:
        granted = f"Even with `{show(hypotheses[0])}`" if hypotheses else ""
        granted += " and the other premises" if len(hypotheses) > 1 else ""
        nothing = f"{granted}, nothing" if granted else "Nothing"
        lines.append(f"{nothing} forces `{show(part)}`.")
    if failure.example:
        return lines
    if classes and all(classes):
        lines.append(f"Its sides fall in different classes: {' and '.join(map(listed, classes))}.")
    elif not classes and not lines and manager.kind(part) == NOT:
        lines.append(f"They do not rule out `{show(manager.argument(part, 0))}`.")
    elif not classes and not lines:
        lines.append("They can all be true while it is false.")
    return lines
