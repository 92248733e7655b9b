"""The error for signs that need a meaning, and the fixes that state one."""

from typing import Final

from cclsp.analysis.failures.missing_laws import assuming
from cclsp.analysis.meanings import blocks_with
from cclsp.analysis.messages.citations import cite_all
from cclsp.logic.numbers import INTEGERS, MEANINGS, REALS
from cclsp.program.model import Assumption, Block, Claim, Program
from cclsp.source.diagnostics import MEANING_NEEDED, Diagnostic, Fix, Related
from cclsp.syntax.hints.hint import insertion
from cclsp.syntax.spellings import DECIMAL, REMAINDER

UNINTERPRETED_NOTE: Final = (
    "The signs are uninterpreted: `assume integers` or `assume reals` gives the usual meaning."
)
CHOOSE: Final = "Say what they mean: `assume integers`, `assume reals` or `assume uninterpreted`."
_UNFIT: Final = {INTEGERS: DECIMAL, REALS: REMAINDER}
_MOST_CITED: Final = 5


def claim_needs_meaning(program: Program, claim: Claim, meaning: str) -> Diagnostic:
    message = f"This cannot be true over the {meaning}, but can while the signs are uninterpreted."
    fixes = meaning_fixes(program, [claim.block], [claim])
    return Diagnostic(MEANING_NEEDED, f"{message}\n{CHOOSE}", claim.span, (), (*fixes.values(),))


def assumptions_need_meaning(
    program: Program, block: Block, core: list[Assumption], meaning: str
) -> Diagnostic:
    """The error for a block's assumptions, of which a meaning refutes those in `core`."""
    *others, last = core
    beside = f" together with {cite_all(others, _MOST_CITED)}" if others else ""
    message = f"Over the {meaning}, this assumption cannot hold{beside}. "
    message += f"But the signs are uninterpreted.\n{CHOOSE}"
    related = tuple(Related("Part of the contradiction.", each.span) for each in others)
    home = max((each.block for each in core), key=lambda each: each.index)
    fixes = meaning_fixes(program, [home, block], block.claims)
    return Diagnostic(MEANING_NEEDED, message, last.span, related, (*fixes.values(),))


def meaning_fixes(program: Program, homes: list[Block], claims: list[Claim]) -> dict[str, Fix]:
    """For each meaning that the claims can have, the fix that assumes it.

    The line goes into the first of `homes` whose inner blocks can all have that meaning too.
    Failing that, each claim gets a block of its own.
    """
    fixes: dict[str, Fix] = {}
    for meaning in MEANINGS:
        unfit = blocks_with(program, _UNFIT[meaning]) if meaning in _UNFIT else set()
        if any(each.index in unfit for each in homes[-1].scope()):
            continue
        if home := next((each for each in homes if _can_have(each, meaning, unfit)), None):
            stated = [*home.assumptions[:1], *home.claims[:1]]
            first = min(stated, key=lambda each: each.statement.first)
            fixes[meaning] = assuming(program, first, [meaning])
        elif claims and not any(claim.statement.is_step() for claim in claims):
            edits = []
            for claim in claims:
                start, end = claim.statement_span
                edits.append(insertion(start, f"problem line_{claim.line} {{ assume {meaning}; "))
                edits.append(insertion(end, " }"))
            fixes[meaning] = Fix(f"Assume {meaning}, in a new `problem`", tuple(edits))
    return fixes


def _can_have(block: Block, meaning: str, unfit: set[int]) -> bool:
    inside = [block]
    for each in inside:
        inside += each.children
    return all(each.meaning in ("", meaning) and each.index not in unfit for each in inside)
