"""Proof obligations: the one form in which anything is asked of the solver."""

from operator import attrgetter
from typing import NamedTuple

from cclsp.logic.terms import FALSE, TermManager
from cclsp.program.model import Assumption, Block, Claim


class Obligation(NamedTuple):
    """Does the goal follow from the hypotheses and the assumptions in the block's scope?

    With the goal `false`, that asks whether they are unsatisfiable. `origin` is the claim that it
    was made for, if any.
    """

    block: Block | None
    hypotheses: tuple[int, ...] = ()
    goal: int = FALSE
    origin: Claim | None = None

    def assumptions(self) -> list[Assumption]:
        return [] if self.block is None else assumptions_in_scope(self.block)

    def assumed(self) -> list[int]:
        return [each.formula for each in self.assumptions()]

    def own_formulas(self, manager: TermManager) -> list[int]:
        """What is true in a counterexample, besides the assumptions."""
        return [*self.hypotheses, *([] if self.goal == FALSE else [manager.negate(self.goal)])]


def assumptions_in_scope(block: Block) -> list[Assumption]:
    """In file order."""
    scope = block.scope()
    found = [assumption for each in scope for assumption in each.assumptions]
    return found if len(scope) == 1 else sorted(found, key=attrgetter("index"))


def count_in_scope(block: Block | None) -> int:
    """How many assumptions it sees."""
    return 0 if block is None else sum(len(each.assumptions) for each in block.scope())
