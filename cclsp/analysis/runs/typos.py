"""Names in a procedure's claim that mean nothing, and look like one of its variables."""

from difflib import get_close_matches
from typing import Final

from cclsp.analysis.failures.near_misses import NearMiss
from cclsp.program.model import Claim, Program
from cclsp.program.names import CONSTANT
from cclsp.source.diagnostics import Edit, Fix

_CLOSE: Final = 0.75


def typos_in(program: Program, claim: Claim) -> list[NearMiss]:
    if claim.procedure is None or claim.call is not None:
        return []
    steps = claim.procedure.steps[: 1 if claim.kind == "ensures" else None]
    known = [x.tokens.name(x.first + node.first) for x in steps for node in x.shape.targets]
    known += ["result"] * (claim.kind == "ensures")
    free = [each for each in program.names.within(claim.span) if each.role == CONSTANT]
    return [
        NearMiss(
            f"`{text}` is no variable of this procedure: did you mean `{guess}`?",
            [
                Fix(
                    f"Change `{text}` to `{guess}`",
                    (*(Edit(x.span, guess) for x in free if x.text == text),),
                )
            ],
        )
        for text in dict.fromkeys(each.text for each in free if each.text not in known)
        for guess in get_close_matches(text[:60], known, 1, _CLOSE)
    ]
