"""Routines: procedures with contracts or loops, as flat lists of instructions over terms.

A variable is a constant with the role BOUND, so a substitution reaches it under quantifiers too.
Every jump goes forward, to the next LABEL with its number. Only BACK goes the other way.

    while c invariant I decreases d { B }        if c { A } else { B }      return X

    HEAD 1                                       BRANCH c, 1                ASSIGN result := X
    INVARIANT I                                  A                          JUMP to the LABEL that
    ASSIGN before := d                           JUMP 2                     the ENSURES follow
    BRANCH c, 3                                  LABEL 1
    B                                            B
    LABEL 2          # for `continue`            LABEL 2
    DECREASES 0 <= before and d <= before - 1
    BACK 1
    LABEL 3          # for `break`
"""

from enum import Enum, auto
from typing import Final, NamedTuple

NONE: Final = -1


class Op(Enum):
    REQUIRES = auto()  # These come first.
    ASSIGN = auto()  # Works out every term, and then gives each to its variable.
    BRANCH = auto()  # Goes on if its formula is true, and otherwise jumps.
    JUMP = auto()
    LABEL = auto()
    HEAD = auto()  # The loop's invariants follow it at once.
    BACK = auto()  # To the latest HEAD with its number.
    # The rest state a claim, and change nothing. A run goes on even if it breaks one.
    INVARIANT = auto()
    ASSERT = auto()
    DECREASES = auto()
    PRECONDITION = auto()  # The `requires` of a call that the next step makes.
    ENSURES = auto()  # These come last.


CLAIMS: Final = frozenset([Op.INVARIANT, Op.ASSERT, Op.DECREASES, Op.PRECONDITION, Op.ENSURES])


class Instruction(NamedTuple):
    """`step` and the `number` of a claim count within the routine, so they outlast other edits."""

    op: Op
    step: int  # the statement that it comes from
    terms: tuple[int, ...] = ()
    variables: tuple[int, ...] = ()
    number: int = NONE  # of a label, a loop or a claim


class Routine(NamedTuple):
    """A procedure's meaning. Its code starts by assigning each parameter to its variable."""

    call: int  # its symbol applied to its parameters: constants, named `old(x)`, that never change
    result: int  # the variable that `return` assigns
    code: tuple[Instruction, ...]
