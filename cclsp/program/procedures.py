"""A procedure that has a specification, a claim or a loop: its routine, tied to its text."""

from typing import TYPE_CHECKING, final

from cclsp.logic.routines import Routine
from cclsp.syntax.statements import Statement

if TYPE_CHECKING:
    from cclsp.program.model import Block, Claim


@final
class Procedure:
    """A sound procedure, with one sort of result.

    If the text leaves that sort open and a call wants the other, there is a second `Procedure`,
    with no claims and no instructions for any. A claim in a `repeat 0` has no instruction either.
    """

    def __init__(
        self, name: str, block: "Block", routine: Routine, steps: list[Statement], is_opaque: bool
    ) -> None:
        self.name = name
        self.block = block
        self.routine = routine
        self.steps = steps  # by an instruction's `step`. The first is the head.
        self.claims: list[Claim] = []  # by an instruction's `number`, and so in file order
        # A call is not expanded, but applies the symbol of `routine.call`. Otherwise nothing does.
        self.is_opaque = is_opaque
