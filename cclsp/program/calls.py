# Compiled by mypyc.
"""What the calls of procedures computed: each value, with its variable and its place."""

from typing import Final, final

from mypy_extensions import i64

from cclsp.logic.terms import NO_TERM
from cclsp.source.positions import Span
from cclsp.syntax.statements import Statement

# What a `Value` is. The first three belong to a variable.
PARAMETER: Final = 0
ASSIGNED: Final = 1
JOINED: Final = 2  # an `if` term over what the branches of a step left in a variable
CONDITION: Final = 3
RETURNED: Final = 4
CALLED: Final = 5


@final
class Call:
    """A procedure, run once on its arguments. Calls with the same arguments share one of these.

    A statement or a `let` that calls procedures has one too, with no name and only CALLED values.
    """

    def __init__(self, name: str, header: Statement, arguments: list[int]) -> None:
        self.name = name
        self.header = header
        self.arguments = arguments
        self.result: i64 = NO_TERM
        self.values: list[Value] = []  # in order of execution


@final
class Value:
    """A term or formula, as a step computed it.

    `token` is the variable where it is assigned or listed, the keyword of a CONDITION or RETURNED
    value, or the name that is CALLED. For a JOINED value it is where the variable is defined,
    and `step` is the `}` at which the branches join.
    """

    def __init__(self, role: i64, term: i64, token: i64, step: Statement, call: Call) -> None:
        self.role = role
        self.term = term
        self.token = token
        self.step = step
        self.call = call
        self.round: i64 = 0  # how often the step has run in this call, if it is in a loop
        self.called: Call | None = None

    @property
    def variable(self) -> str | None:
        return self.step.tokens.name(self.token) if self.role <= JOINED else None

    @property
    def span(self) -> Span:
        return self.step.span if self.role == JOINED else self.step.tokens.span(self.token)

    @property
    def line(self) -> int:
        """The line of the value, counted from 1."""
        return self.step.line if self.role == JOINED else self.step.tokens.line(self.token)

    @property
    def place(self) -> str:
        """Where the value is computed, as in "line 4, round 2"."""
        line = f"{'after line' if self.role == JOINED else 'line'} {self.line}"
        return f"{line}, round {self.round}" if self.round else line


def values_of(calls: list[Call], seen: set[Call] | None = None) -> list[Value]:
    """The values of calls in order of execution, an inner call's before its CALLED value.

    A call's values are listed once. Those in `seen` are left out, and the rest are added to it.
    """
    found: list[Value] = []
    seen = set() if seen is None else seen
    waiting: list[Call | Value] = [*reversed(calls)]
    while waiting:
        each = waiting.pop()
        if isinstance(each, Call):
            waiting += [] if each in seen else each.values[::-1]
            seen.add(each)
        elif each.called is None or each.called in seen:
            found.append(each)
        else:
            waiting += [each, each.called]
    return found


def outermost_calls(call: Call) -> list[Call]:
    """The procedures that a statement calls, itself or through `let`s, from left to right."""
    found: list[Call] = []
    seen: set[Call] = set()
    waiting = [call]
    while waiting:
        each = waiting.pop()
        if each in seen:
            continue
        seen.add(each)
        if each.name:
            found.append(each)
        else:
            waiting += [value.called for value in reversed(each.values) if value.called is not None]
    return found
