"""What was tried on a claim that quantifiers left undecided, and what might help."""

from collections import Counter
from typing import Final

from cclsp.analysis.meanings import Signs, is_numeric
from cclsp.analysis.messages.citations import cite
from cclsp.analysis.unstated import UNINTERPRETED_NOTE
from cclsp.logic.english import in_words
from cclsp.logic.printing import Printer
from cclsp.logic.quantifiers import all_terms
from cclsp.program.model import Assumption, Claim, Program
from cclsp.program.value_names import value_names
from cclsp.prover.obligations import assumptions_in_scope
from cclsp.source.diagnostics import CLAIM_UNKNOWN, Diagnostic, Related
from cclsp.theories.quantifiers.outcome import Outcome

MORE_TIME: Final = "More time might decide it."
_MOST_NAMED: Final = 3
_MOST_LITERALS: Final = 4
_LITERAL_WIDTH: Final = 50


def undecided(program: Program, claim: Claim, tried: Outcome, seconds: float) -> Diagnostic:
    manager = program.manager
    limit = f"the time limit of {seconds:g} s" if tried.is_out_of_time else None
    if tried.step_limit is not None:
        limit = f"its limit of {tried.step_limit:,} steps"
    is_endless = tried.needs_endless_model or is_numeric(claim.block)
    if tried.ran_dry and not is_endless:  # Or else a model with defaults was sought to the end.
        limit = None
    owners: dict[int, Assumption | None] = {}
    for assumption in assumptions_in_scope(claim.block):
        for term in all_terms(manager, [assumption.formula]):
            owners.setdefault(term, assumption)
    counts: Counter[Assumption | None] = Counter()
    for formula, count in tried.counts.items():
        counts[owners.get(formula)] += count
    most = counts.most_common(_MOST_NAMED)
    looping = list(dict.fromkeys(map(owners.get, tried.looping)))

    lines = ["This claim is undecided: neither a proof nor a model was found."]
    if limit is None:
        lines.append("The instances ran out: no other at the terms at hand would add anything.")
    else:
        lines.append(f"The search met {limit}.")
    if most:
        shares = [f"{count:,} of {_name(owner)}" for owner, count in most]
        lines.append(f"It took the most instances as follows: {in_words(shares)}.")
    if looping:
        names = in_words([_name(owner) for owner in looping], _MOST_NAMED)
        lines.append(f"There is a loop in {names}: each instance makes a term that calls for more.")
    if is_endless:
        lines.append(
            "Numbers, lists and arrays need infinitely many values, so no finite model would do. "
            "Of the others, only those can be found in which each array and function has one "
            "default beside a few entries."
        )
    elif tried.largest_refuted > 1:
        lines.append(f"There is no model with up to {tried.largest_refuted} values.")
    signs = Signs(program)
    if signs.unstated(claim.block, claim.formula) or signs.may_mislead(claim.block):
        lines.append(UNINTERPRETED_NOTE)
    lines += _candidate(program, claim, tried.guess)
    lines.append(
        "If it should hold, prove a step on the way as a goal of its own, and then assume that."
        + (
            " It may also help to state only the instances of the loop that it needs."
            * bool(looping)
        )
    )
    if limit is not None:
        lines.append(MORE_TIME)
    notes = {owner: f"Instantiated {count:,} times." for owner, count in most}
    notes = dict.fromkeys(looping, "Its instances call for more, without end.") | {
        owner: note for owner, note in notes.items() if owner not in looping
    }
    related = tuple(Related(note, owner.span) for owner, note in notes.items() if owner)
    return Diagnostic(CLAIM_UNKNOWN, "\n".join(lines), claim.span, related)


def _name(owner: Assumption | None) -> str:
    return "the claim itself" if owner is None else cite(owner)


def _candidate(program: Program, claim: Claim, guess: list[tuple[int, bool]]) -> list[str]:
    """What the latest candidate says of the claim's own atoms, or else of any."""
    manager = program.manager.copy()
    own = set(manager.subterms([claim.formula]))
    chosen = [(atom, value) for atom, value in guess if atom in own] or guess
    printer = Printer(manager, value_names(program, claim.block, claim))
    formulas = [atom if value else manager.negate(atom) for atom, value in chosen]
    texts = [f"`{printer.show(each, _LITERAL_WIDTH, True)}`" for each in formulas[:_MOST_LITERALS]]
    if not texts:
        return []
    return [f"The best candidate has {in_words(texts)}, but may break a quantified assumption."]
