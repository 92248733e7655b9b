"""Assumptions with no claim ask something all the same: can they all be true?

That is put as an implied claim, `expect sat true`, which stands at the last of them. It is
explained, traced and drawn as a written one is, but is not in the program, so nothing reports it.
"""

from cclsp.logic.quantifiers import all_terms
from cclsp.logic.terms import TRUE
from cclsp.program.model import Block, Claim, Program
from cclsp.syntax.spellings import ASSUME


def implied_claims(program: Program) -> list[Claim]:
    """A claim for each block that has assumptions, unless it or a block inside it has one."""
    asking = {block.index for block in program.blocks if block.claims}
    claims = []
    for block in reversed(program.blocks):
        if block.assumptions and block.index not in asking and not _calls_loops(program, block):
            asking.add(block.index)
            index = len(program.claims) + block.index
            claims.append(Claim(index, block, block.assumptions[-1].statement, TRUE))
        if block.index in asking and block.parent is not None:
            asking.add(block.parent.index)
    return claims[::-1]


def _calls_loops(program: Program, block: Block) -> bool:
    """Whether the assumptions call a procedure with a loop, which a model would not have run."""
    formulas = [x.formula for each in block.scope() for x in each.assumptions if program.opaque]
    return any(
        program.manager.head(x) in program.opaque for x in all_terms(program.manager, formulas)
    )


def is_implied(claim: Claim) -> bool:
    return claim.statement.kind == ASSUME


def implied_near(program: Program, offset: int) -> Claim | None:
    """The implied claim of the block at an offset, else the next inside it, else the last there."""
    block = program.block_at(offset)
    inside = [claim for claim in implied_claims(program) if block in claim.block.scope()]
    following = [claim for claim in inside if offset <= claim.block.span.end]
    return next(iter(following or inside[::-1]), None)
