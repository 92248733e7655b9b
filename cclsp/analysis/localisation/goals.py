"""Which of a file's failing goals get a search for their fault: one fault can break a hundred."""

from typing import TYPE_CHECKING, NamedTuple

from cclsp.analysis.localisation.cones import Cones
from cclsp.analysis.meanings import Signs
from cclsp.logic import step_limits
from cclsp.logic.budget import Budget
from cclsp.logic.formulas import split_goal
from cclsp.program.model import Assumption, Claim, Program
from cclsp.prover.cache import QueryCache
from cclsp.source.diagnostics import Fix, Related

if TYPE_CHECKING:
    from cclsp.analysis.localisation.locator import Locator


class Location(NamedTuple):
    """What a failing goal's diagnostic says of the fault. Each of `fixes` is a proved repair."""

    sentences: list[str]
    related: tuple[Related, ...]
    fixes: tuple[Fix, ...]
    inputs: tuple[set[int], set[int]]  # those that only one side uses, for each side


class FailingGoals:
    def __init__(
        self, program: Program, cache: QueryCache | None, signs: Signs | None = None
    ) -> None:
        self._signs = signs or Signs(program)
        self._program = program
        self._cache = cache
        self._cones: Cones | None = None
        self._steps = 0
        self._blamed: dict[Assumption, tuple[Claim, Location]] = {}

    def locate(self, claim: Claim, budget: Budget) -> "tuple[Locator | None, Location | None]":
        if self._steps > step_limits.FIRST_FAULTS and self._blamed:
            cone = self._cones_for(claim).cone([claim.formula])
            if blamed := next((each for each in self._blamed if each in cone), None):
                earlier, location = self._blamed[blamed]
                text = f"It depends on line {blamed.line}, as the goal on line {earlier.line} does."
                related = Related("The goal depends on this.", location.related[0].span)
                return None, Location([text], (related,), (), location.inputs)
        if self._steps > step_limits.ALL_FAULTS:
            return None, None
        before, locator = budget.spent, self.locator(claim, budget)
        found = None if locator is None else locator.locate()
        self._steps += budget.spent - before
        if (
            found
            and found.related
            and (blamed := self._program.assumption_at(found.related[0].span.start))
        ):
            self._blamed.setdefault(blamed, (claim, found))
        return locator, found

    def locator(self, claim: Claim, budget: Budget) -> "Locator | None":
        """A goal's locator, if it calls a procedure or equates values that other lines compute."""
        if not claim.calls and not split_goal(self._program.manager, claim.formula)[1]:
            return None
        cones, has_lets = self._cones_for(claim), any(each.lets for each in claim.block.scope())
        if not has_lets and not cones.cone([claim.formula]):
            return None
        from cclsp.analysis.localisation.locator import locator_for

        assumed = cones.assumptions if has_lets else cones.needed_for(claim.formula)
        return locator_for(self._signs, claim, assumed, self._cache, budget)

    def _cones_for(self, claim: Claim) -> Cones:
        """A claim's cones. Blocks with no assumptions share those of the block around them."""
        block = next((x for x in reversed(claim.block.scope()) if x.assumptions), claim.block)
        if self._cones is None or self._cones.block is not block:
            self._cones = Cones(self._program.manager, block)
            self._steps += len(self._cones.assumptions) // 4
        return self._cones
