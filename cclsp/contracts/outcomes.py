"""What the verification of a task finds, as data."""

from collections.abc import Hashable
from typing import NamedTuple, TypeAlias

from cclsp.contracts.conditions import Fact, Goal, Part
from cclsp.contracts.tasks import Contract, Place
from cclsp.logic.numbers import Number
from cclsp.logic.terms import TermManager


class Array(NamedTuple):
    entries: "dict[Shown, Shown]"
    default: "Shown"


# A value as people read it. A tuple is a list, and a string names a value that is nothing else.
Shown: TypeAlias = "bool | Number | str | Array | tuple[Shown, ...]"


class Application(NamedTuple):
    name: str
    arguments: "tuple[Shown, ...]"
    value: "Shown"


class Row(NamedTuple):
    """What a loop changes, each time that a run is at its head."""

    call: int  # which of the run's calls it is in, counted from 1, or 0 for none
    loop: Place
    rounds: int  # that it has made since it was reached
    values: "dict[str, Shown]"


class Parting(NamedTuple):
    """The first value on which one call's result depends, and which the other never computes."""

    variable: str
    place: Place
    round: int  # counted from 1, or 0 outside loops
    other: int  # that routine
    slice: tuple[Place, ...]  # its place, and then those of the values that it is made from


class Run(NamedTuple):
    inputs: "dict[str, Shown]"  # the parameters, and then the constants that it reads
    functions: list[Application]  # what it reads of uninterpreted ones
    calls: list[Application]  # those that the claim's own routine makes
    rows: list[Row]  # A long run has only its first and its last.
    rounds: int  # in all, counting one that is left part way
    last: (
        "dict[str, Shown]"  # the claim's variables as it breaks, or a measure `before` and `after`
    )
    parting: Parting | None
    indexes_a_list: bool  # Something is used both as a list and as an array.


class Proved:
    """Every goal of the claim is proved, from facts that are all proved too."""


class Broken(NamedTuple):
    """A run breaks the claim, and the checker has replayed it."""

    run: Run


class Vacuous(NamedTuple):
    """No run reaches the claim. With no field set, steps such as `return` keep runs from it."""

    is_assumed: bool = False  # Nothing meets the assumptions and the `requires`.
    requires: tuple[Place, ...] = ()  # that cannot be met
    endless: Place | None = None  # a loop that never ends


class Leaning(NamedTuple):
    """The claim follows from some clauses that are not proved."""

    clauses: tuple[Place, ...]


class Unproved(NamedTuple):
    """Neither a proof nor a run. `state` obeys the invariants, and the claim breaks from it."""

    part: Part
    loop: Place | None  # the last that comes before the claim, whose head the state is at
    is_inside: bool  # whether the claim is in that loop
    state: "dict[str, Shown] | None"  # None if the solver found neither a proof nor such a state
    calls: list[Application]  # results that the callees' contracts allow in that state
    rounds: int  # No run in which each loop goes round at most so often breaks it. It may be -1.


Outcome: TypeAlias = Proved | Broken | Vacuous | Leaning | Unproved


class Condition(NamedTuple):
    """A goal that is proved, with the facts that it could use."""

    goal: Goal
    facts: list[Fact]
    tests: tuple[Place, ...]  # by condition of the goal's path
    holders: dict[int, tuple[str, Place]]  # by value: the variable and the step that first hold it


class Inferred(NamedTuple):
    """An invariant that a proof uses."""

    key: Hashable
    loops: tuple[Place, ...]  # two, if it relates loops in lock step
    text: str
    formula: int  # over the constants in `heads`


class Report(NamedTuple):
    """All that is known of a task so far. It does not change, so any thread may read it."""

    manager: TermManager
    outcomes: dict[int, Outcome]  # by claim, unless it is still being checked
    proofs: dict[Hashable, list[Condition]]  # by claim, and by the key of an inferred invariant
    inferred: list[Inferred]
    heads: dict[int, Place]  # for each constant that stands for a variable at a loop's head
    is_certified: bool | None  # whether the checker has replayed every proof
    always_ends: bool
    may_be_vacuous: bool  # It is not known whether the `requires` can be met.
    is_final: bool = False
    is_out_of_time: bool = False
    traps: tuple[Place, ...] = ()  # the routine's loops that never end once they go round
    endings: frozenset[int] = frozenset()  # the formulas that say that a call ends

    def contract(self) -> Contract:
        proved = [claim for claim, each in self.outcomes.items() if isinstance(each, Proved)]
        return Contract(frozenset(proved), self.always_ends)
