"""The outline of a proof that is too long to read, as of compiled code."""

from typing import Final

from cclsp.explain.connectives import sides_of
from cclsp.explain.lines import Line
from cclsp.explain.proofs.derivation import ReadableProof
from cclsp.explain.proofs.placement import is_mentioned
from cclsp.explain.wording import Wording
from cclsp.logic.literals import atom_of, is_denial
from cclsp.logic.terms import EQUAL, IFF

_AT_EACH_END: Final = 5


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
