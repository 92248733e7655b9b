# Compiled by mypyc.
"""The statements that a program leaves out, and why. The syntax tree knows nothing of this."""

from typing import final

from cclsp.source.diagnostics import Diagnostic
from cclsp.syntax.statements import Statement


@final
class LeftOut:
    """The broken statements, each with its first error.

    That is None if the cause has its message elsewhere: in a `let` that the statement uses, a step
    of the procedure that it heads, or a brace without a partner.
    """

    def __init__(self) -> None:
        self.causes: dict[Statement, Diagnostic | None] = {}
        self.errors: list[Diagnostic] = []

    def has(self, statement: Statement) -> bool:
        return len(self.causes) > 0 and statement in self.causes

    def add(self, statement: Statement, error: Diagnostic | None = None) -> None:
        if error is not None:
            self.errors.append(error)
            self.causes[statement] = self.causes.get(statement) or error
        else:
            self.causes.setdefault(statement, None)
