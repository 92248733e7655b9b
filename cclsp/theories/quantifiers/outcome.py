"""What the strategies for quantifiers came to, when none of them found an answer."""

from collections.abc import Callable
from typing import NamedTuple


class Outcome(NamedTuple):
    """Plain data, which can outlive the solver."""

    ran_dry: bool  # no further instance would have added anything
    step_limit: int | None  # if that ended the search
    is_out_of_time: bool
    counts: dict[int, int]  # of instances, by quantified formula
    looping: list[int]  # quantified formulas
    guess: list[tuple[int, bool]]  # atoms, and their values in the best candidate
    largest_refuted: int  # no model has this many values or fewer
    needs_endless_model: bool

    def renumbered(self, image: Callable[[int], int]) -> "Outcome":
        return self._replace(
            counts={image(formula): count for formula, count in self.counts.items()},
            looping=list(map(image, self.looping)),
            guess=[(image(atom), value) for atom, value in self.guess],
        )
