# Compiled by mypyc.
"""Where theories that follow the search plug into it, beside the closure."""

from mypy_extensions import i64

from cclsp.solver.containers import NONE, Stack


class Extension:
    """The search leaves it alone unless it `is_active`."""

    def __init__(self) -> None:
        self.is_active = False
        self.clause = Stack()  # the latest conflict or explanation: a valid clause
        self.step: i64 = NONE  # which proves that clause

    def is_behind(self) -> bool:
        raise NotImplementedError

    def propagate(self) -> bool:
        """Take in new literals and merges. False means a conflict: `clause`."""
        raise NotImplementedError

    def explain(self, literal: i64) -> None:
        """Put in `clause` a literal that it implied, and the negations of those that imply it."""
        raise NotImplementedError

    def phase(self, literal: i64) -> i64:
        """The literal that is about to be decided, or its negation if that is likelier to last."""
        raise NotImplementedError

    def push(self) -> None:
        """Open a decision level."""
        raise NotImplementedError

    def pop(self, count: i64) -> None:
        raise NotImplementedError
