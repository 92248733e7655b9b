"""What the prover answers."""

from collections.abc import Callable
from typing import NamedTuple

from cclsp.logic.evidence import Refutation
from cclsp.program.model import Assumption
from cclsp.solver.engine import Answer
from cclsp.theories.quantifiers.outcome import Outcome


class Result(NamedTuple):
    """Whether an obligation has a counterexample: UNSAT means that its goal follows."""

    answer: Answer
    is_certified: bool | None = None  # None until the checker has had its turn
    refutation: Refutation | None = None  # for as long as the solver's log is at hand
    premises: list[int] | None = None  # enough to refute it, unless the refutation's are
    was_needed: bool = True  # whether a refutation used more than the block's assumptions
    outcome: Outcome | None = None  # of the search, if quantifiers left it undecided
    is_nonlinear: bool = False  # if products of unknowns did

    def is_cut_short(self) -> bool:
        """Whether it is undecided, and a larger budget might change that."""
        return self.answer is Answer.UNKNOWN and not self.is_nonlinear

    def used(self, seen: set[int] | None = None) -> list[int]:
        """The formulas that an UNSAT rests on, leaving out those under the steps `seen` before."""
        if self.premises is not None:
            return self.premises
        assert self.refutation is not None
        return self.refutation.premises(set() if seen is None else seen)

    def renumbered(self, image: Callable[[int], int]) -> "Result":
        """With other numbers for the terms, and so without its refutation."""
        return self._replace(
            refutation=None,
            premises=list(map(image, self.used())) if self.answer is Answer.UNSAT else None,
            outcome=self.outcome and self.outcome.renumbered(image),
        )


class UnsatCore(NamedTuple):
    assumptions: tuple[Assumption, ...]  # in file order
    minimal: bool  # False if some may be needless: finding out took too long
