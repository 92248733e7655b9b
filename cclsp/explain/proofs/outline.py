"""Long proofs, as of compiled code: finding one without a core, and telling it in outline."""

from contextlib import suppress
from typing import Final, NamedTuple

from cclsp.analysis.verdicts import Status
from cclsp.explain.connectives import literal_of, sides_of
from cclsp.explain.lines import Line
from cclsp.explain.proofs.derivation import ReadableProof
from cclsp.explain.proofs.placement import is_mentioned
from cclsp.explain.proofs.tableau import find_proof
from cclsp.explain.query import Query
from cclsp.explain.relevance import nearest_first
from cclsp.explain.wording import Wording
from cclsp.logic.budget import Budget, OutOfTime, TooLarge
from cclsp.logic.literals import atom_of, is_denial
from cclsp.logic.terms import EQUAL, IFF
from cclsp.program.model import Assumption

_MANY_PREMISES: Final = 200
_MANY_STEPS: Final = 200
_MANY_TERMS: Final = 500
_AT_EACH_END: Final = 5


class LongProof(NamedTuple):
    proof: ReadableProof
    premises: list[Assumption]  # as the proof numbers them
    used: list[Assumption]


def long_proof(query: Query, budget: Budget) -> LongProof | None:
    """A refutation of the claim's question that has no cases, if it is long.

    Making its set of assumptions minimal would take far longer than finding the proof does.
    """
    manager, verdict = query.manager, query.verdict
    is_refuted = verdict.satisfiable is False and verdict.status != Status.VACUOUS
    is_large = len(query.assumptions) > _MANY_PREMISES or len(query.terms) > _MANY_TERMS
    if not is_refuted or not is_large:
        return None
    goal = literal_of(manager, query.question, False)
    with suppress(OutOfTime):
        related = nearest_first(manager, query.question, query.assumptions, budget)
        # In a large file, most goals follow quickly from what is near them.
        for count in sorted({min(_MANY_PREMISES, len(related)), len(related)}):
            premises = sorted(related[:count], key=lambda each: each.index)
            with suppress(TooLarge):
                formulas = [each.formula for each in premises]
                proof = find_proof(manager, formulas, goal, budget, may_split=False)
                steps = [
                    proof.derivation.steps[n] for n in proof.derivation.needed_by(proof.result)
                ]
                used = [premises[at] for at in sorted(step.premise for step in steps) if at >= 0]
                return LongProof(proof, premises, used) if len(steps) > _MANY_STEPS else None
    return None


def outline(proof: ReadableProof, wording: Wording) -> list[Line]:
    """The first and last equations that it proves outright: those between names, if enough."""
    manager, derivation = wording.manager, proof.derivation
    milestones: dict[frozenset[int], tuple[int, int, int]] = {}
    heights: dict[int, int] = {}
    # A step is numbered after those that it rests on.
    for number in sorted(derivation.needed_by(proof.result)):
        step = derivation.steps[number]
        grounds = [*step.uses, *(case.result for case in step.cases)]
        heights[number] = 1 + max((heights[each] for each in grounds), default=0)
        sides = sides_of(manager, step.conclusion)
        if (
            manager.kind(atom_of(step.conclusion)) in (EQUAL, IFF)
            and not is_denial(step.conclusion)
            and not is_mentioned(step)
            and derivation.outlives(number, 0)
        ):
            milestones.setdefault(frozenset(sides), (heights[number], max(sides), step.conclusion))
    found = [conclusion for *_, conclusion in sorted(milestones.values())]

    def is_name(term: int) -> bool:
        return manager.arity(term) == 0 or term in wording.printer.names

    between_names = [each for each in found if all(map(is_name, sides_of(manager, each)))]
    found = between_names if len(between_names) > 2 * _AT_EACH_END else found
    if len(found) <= 2 * _AT_EACH_END:
        return []
    first, last = (
        [Line(wording.literal(each), 1) for each in part]
        for part in (found[:_AT_EACH_END], found[-_AT_EACH_END:])
    )
    heading = Line(f"In outline, it shows {len(found):,} equations, each from those before:")
    return [heading, *first, Line("…", 1), *last]
