"""Verification conditions: the facts and the goals of a routine, in the order of a run.

A goal may use the facts that have an earlier time. A fact with a key may be used only if every goal
with that key is proved too.
"""

from collections.abc import Container, Hashable
from enum import Enum, auto
from typing import NamedTuple

from cclsp.contracts.tasks import Place
from cclsp.logic.connectives import conjunction, implication
from cclsp.logic.quantifiers import substitute
from cclsp.logic.routines import Instruction
from cclsp.logic.terms import FALSE, TRUE, TermManager
from cclsp.prover.obligations import Obligation

Path = tuple[int, ...]  # the conditions that are all true just if a run comes this way


class Source(Enum):
    ASSUMPTION = auto()  # Its place's `step` counts the task's assumptions.
    REQUIRES = auto()
    CLAIM = auto()
    INFERRED = auto()
    CONTRACT = auto()  # a callee's `ensures`, or that it always ends
    CONTROL = auto()  # that a call or a loop has ended, and what the call returned


class Part(Enum):
    HERE = auto()
    ENTRY = auto()  # An invariant holds when its loop is reached.
    ROUND = auto()  # A round keeps it.
    IN_STEP = auto()  # Two loops both go round again, or neither does.
    NO_MORE_ROUNDS = auto()  # No run goes round an unrolled loop more often than it was unrolled.


class Fact(NamedTuple):
    time: int
    formula: int
    source: Source
    place: Place
    key: Hashable = None


class Goal(NamedTuple):
    time: int
    path: Path
    formula: int
    key: Hashable  # for a written claim, its number
    part: Part
    place: Place
    ends: int = TRUE  # that the calls in a written claim end, which its formula takes as given


class Promise(NamedTuple):
    """The key of a callee's `ensures` that is not proved."""

    routine: int
    claim: int


class Activation(NamedTuple):
    """A call's code, and what its variables hold at a loop's head."""

    routine: int
    code: tuple[Instruction, ...]
    values: dict[int, int]


class Cut:
    """A loop, cut open at its head, or two `members` that go round in lock step.

    Each variable that it changes is a fresh constant there, for its value in any round.
    """

    def __init__(
        self, place: Place, path: Path, entering: dict[int, int], activations: list[Activation]
    ) -> None:
        self.place = place
        self.activations = activations
        self.members: tuple[Cut, ...] = ()
        self.path = path
        self.entering = entering  # by fresh constant: its value on entry
        self.back_path: Path = (FALSE,)
        self.returning: dict[int, int] = {}  # and after a round
        self.exit = FALSE  # the condition on which a round leaves the loop
        self.entry_time = self.head_time = self.back_time = 0


class Invariant(NamedTuple):
    """A guess at a formula that is true at a loop's head. It is its own key."""

    cut: Cut
    formula: int


class Return(NamedTuple):
    """The end of a call whose code was put in its place."""

    time: int
    path: Path
    call: int
    result: int


class Conditions:
    def __init__(self, manager: TermManager) -> None:
        self.manager = manager
        self.facts: list[Fact] = []
        self.goals: list[Goal] = []
        self.cuts: list[Cut] = []
        self.returns: list[Return] = []
        self.computed: list[int] = []  # every value that is assigned or tested
        # These are only for people: the times and places at which a path gains each condition,
        # and the variable and the step that first hold each value.
        self.tests: dict[int, list[tuple[int, Place]]] = {}
        self.holders: dict[int, tuple[str, Place]] = {}

    def facts_for(self, time: int, granted: Container[Hashable]) -> list[Fact]:
        usable = (x for x in self.facts if x.time < time and (x.key is None or x.key in granted))
        return [fact for fact in usable if fact.formula != TRUE]

    def tests_for(self, goal: Goal) -> tuple[Place, ...]:
        """Where each condition of a goal's path was last tested before it."""
        places = ([x for time, x in self.tests.get(c, []) if time < goal.time] for c in goal.path)
        return tuple(each[-1] if each else goal.place for each in places)

    def obligation(self, goal: Goal, granted: Container[Hashable]) -> Obligation:
        facts = [fact.formula for fact in self.facts_for(goal.time, granted)]
        return Obligation(None, (*facts, *goal.path), goal.formula)

    def with_invariants(self, invariants: list[Invariant]) -> "Conditions":
        """These conditions and those of some guesses, which get the rule of written invariants."""
        manager, other = self.manager, Conditions(self.manager)
        other.facts, other.goals, other.cuts = self.facts.copy(), self.goals.copy(), self.cuts
        other.tests, other.holders = self.tests, self.holders
        foreign = {cut: self.foreign_to(cut) for cut in {each.cut for each in invariants}}
        for key in invariants:
            cut, formula = key
            assert foreign[cut].isdisjoint(manager.subterms([formula]))
            held = implication(manager, [*cut.path], formula)
            other.facts.append(Fact(cut.head_time, held, Source.INFERRED, cut.place, key))
            entered = substitute(manager, formula, cut.entering.copy())
            other.goals.append(Goal(cut.entry_time, cut.path, entered, key, Part.ENTRY, cut.place))
            kept = substitute(manager, formula, cut.returning.copy())
            other.goals.append(Goal(cut.back_time, cut.back_path, kept, key, Part.ROUND, cut.place))
            if cut.members:
                alike = manager.equal(*(conjunction(manager, [*x.back_path]) for x in cut.members))
                other.goals.append(
                    Goal(cut.back_time, cut.path, alike, key, Part.IN_STEP, cut.place)
                )
        return other

    def foreign_to(self, cut: Cut) -> set[int]:
        """The other loops' constants that may change while this one runs."""
        held = [term for each in cut.activations for term in each.values.values()]
        known = self.manager.subterms([*held, *cut.path, *cut.entering.values()])
        return {constant for each in self.cuts for constant in each.entering}.difference(known)
