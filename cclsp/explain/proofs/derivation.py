"""A readable proof as data: natural deduction, with chains of equalities."""

from enum import Enum, auto
from typing import NamedTuple

from cclsp.logic.literals import Literal
from cclsp.theories.lemmas import Axiom


class Rule(Enum):
    ASSUMED = auto()  # one of the premises
    SUPPOSED = auto()  # true within one `Case`, and nowhere else
    PART = auto()  # a conjunct of its one use, or that use turned round
    SAME = auto()  # an equality or equivalence whose sides are one and the same
    AXIOM = auto()  # an instance of a theory's, whose conditions are the uses
    INSTANCE = auto()  # what its use says of all values, said of these `values`
    EXAMPLE = auto()  # something exists, as the uses are about these `values`
    NUMERALS = auto()  # two numerals differ
    CONDITIONAL = auto()  # an if-then-else equals one branch, as the uses decide its condition
    EQUAL_BRANCHES = auto()  # it equals its first branch, as the use equates the two
    SWAPPED_BRANCHES = auto()  # the use says that its condition is the `not` of the other one's
    SHARED_FUNCTION = auto()  # both branches apply one function, so the `if` can go inside it
    CHAIN = auto()  # an equality or equivalence, by its links
    SUM = auto()  # by adding up its uses, but for the first, which gives the signs their meaning
    SUBSTITUTION = auto()  # its first use, with equals put for equals by the others
    SEPARATION = auto()  # two terms differ, as a built-in predicate is true of just one
    ELIMINATION = auto()  # what is left of its first use, given the others
    COMBINATION = auto()  # true because of the truth of its parts
    CLASH = auto()  # absurd: the later uses make the first one false
    DISCHARGE = auto()  # true because its one case's suppositions lead to that case's result
    CHOICE = auto()  # its one case's result, for new `values` that its use says exist, or for any
    GENERALISATION = auto()  # true of all values, as its one case shows it of the new `values`
    CASES = auto()  # true in each case, and the uses (or the excluded middle) leave no other


class Link(NamedTuple):
    """The next term of a chain. Its one reason is this very equality, unless by congruence.

    By congruence, the two terms differ only in subterms, at any depth, that the reasons equate.
    """

    term: int
    reasons: tuple[int, ...]
    by_congruence: bool


class Case(NamedTuple):
    suppositions: tuple[int, ...]
    result: int


class Step(NamedTuple):
    """A literal and why it is true. Steps refer to earlier steps by number."""

    rule: Rule
    conclusion: Literal
    uses: tuple[int, ...] = ()
    links: tuple[Link, ...] = ()
    cases: tuple[Case, ...] = ()
    premise: int = -1
    axiom: Axiom | None = None
    values: tuple[int, ...] = ()  # for the variables of a quantifier
    within: tuple[int, ...] = ()  # the suppositions that introduce the names in those
    rows: tuple[tuple[Literal, str], ...] = ()  # of a sum: each multiple of a use, and which it is
    total: Literal = -1  # what they add up to


class Derivation:
    """Numbered steps. The same argument for the same conclusion is one step, however often made."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self._numbers: dict[Step, int] = {}
        # For each step, bit d is set if it rests on something supposed d levels deep.
        self._levels: list[int] = []

    def add(self, step: Step) -> int:
        if step not in self._numbers:
            levels = 0
            for use in step.uses + step.within:
                levels |= self._levels[use]
            for case in step.cases:
                levels |= self._levels[case.result] & ~self._levels[case.suppositions[0]]
            self._numbers[step] = self._append(step, levels)
        return self._numbers[step]

    def suppose(self, literal: Literal, level: int) -> int:
        return self._append(Step(Rule.SUPPOSED, literal), 1 << level)

    def _append(self, step: Step, levels: int) -> int:
        self.steps.append(step)
        self._levels.append(levels)
        return len(self.steps) - 1

    def needs_suppositions(self, case: Case) -> bool:
        return self._levels[case.result] & self._levels[case.suppositions[0]] != 0

    def outlives(self, number: int, level: int) -> bool:
        """Does the step rest on nothing that is supposed at this level or deeper?"""
        return self._levels[number] >> level == 0

    def needed_by(self, last: int) -> list[int]:
        """The steps that `last` rests on, then itself: each just before its first use."""
        order: list[int] = []
        seen: set[int] = set()
        stack = [last]
        while stack:
            number = stack.pop()
            if number < 0:
                order.append(~number)
            elif number not in seen:
                seen.add(number)
                step = self.steps[number]
                stack.append(~number)
                stack += reversed([*step.uses, *(case.result for case in step.cases)])
        return order


class ReadableProof(NamedTuple):
    """The step `result` concludes the goal, or absurdity. Steps it does not need are left over."""

    derivation: Derivation
    result: int
