# Compiled by mypyc.
"""Names for the values that procedures compute. Written out, one such term could fill a book."""

from typing import Final

from cclsp.logic.printing import ELISION, Printer
from cclsp.program.calls import ASSIGNED, JOINED, Call, Value
from cclsp.program.model import Block, Claim, Program
from cclsp.syntax.shapes import GROUP

_ARGUMENT_WIDTH: Final = 20
_MOST_ARGUMENTS: Final = 10


def value_names(
    program: Program, block: Block, claim: Claim | None = None, values: list[Value] | None = None
) -> dict[int, str]:
    """Names for a `Printer`, as in `t (line 4)`: the first variable to hold a value, or the call.

    They cover `values`, or else `program.values(block, claim)`, and no two are alike. A term that a
    statement spells out needs none.
    """
    names: dict[int, str] = {}
    values = program.values(block, claim) if values is None else values
    if not values:
        return names
    manager = program.manager
    numbers = call_numbers(values)
    written = _written_out(program, block, claim)
    counts: dict[str, int] = {}
    for value in values:
        term = value.term
        is_new = manager.arity(term) > 0 and term not in names and term not in written
        if is_new and value.role in (ASSIGNED, JOINED):
            names[term] = _unique(f"{value.variable} ({place_of(value, numbers)})", counts)
    printer = Printer(manager, names)
    for call in sorted(dict.fromkeys([value.call for value in values]), key=_result):
        term = call.result
        if call.name and manager.arity(term) > 0 and term not in names and term not in written:
            names[term] = _unique(call_text(call, printer), counts)
    return names


def call_numbers(values: list[Value]) -> dict[Call, int]:
    """A number from 1 for each call of a procedure that has several among these values."""
    by_header: dict[int, list[Call]] = {}
    for call in dict.fromkeys([value.call for value in values]):
        by_header.setdefault(call.header.first, []).append(call)
    return {
        call: at + 1
        for calls in by_header.values()
        if len(calls) > 1
        for at, call in enumerate(calls)
    }


def place_of(value: Value, numbers: dict[Call, int]) -> str:
    """Where a value is computed, as in "line 4, round 2, call 1"."""
    number = numbers.get(value.call)
    return value.place if number is None else f"{value.place}, call {number}"


def call_text(call: Call, printer: Printer) -> str:
    arguments = [
        printer.show(each, _ARGUMENT_WIDTH, clipped=True)
        for each in call.arguments[:_MOST_ARGUMENTS]
    ]
    if len(call.arguments) > _MOST_ARGUMENTS:
        arguments.append(ELISION)
    return f"{call.name}({', '.join(arguments)})" if arguments else call.name


def _result(call: Call) -> int:
    return call.result


def _unique(name: str, counts: dict[str, int]) -> str:
    counts[name] = counts.get(name, 0) + 1
    return name if counts[name] == 1 else f"{name}#{counts[name]}"


def _written_out(program: Program, block: Block, claim: Claim | None) -> set[int]:
    """The terms of the statements, but for those that a call stands for."""
    found: set[int] = set()
    for stated in program.stated(block, claim):
        statement = stated.statement
        calls = [] if stated.record is None else stated.record.values
        callers = {int(value.token) for value in calls}
        for node in statement.shape.nodes:
            token = statement.first + node.anchor
            if node.form != GROUP and token not in callers:
                found.add(program.written_terms[token])
    return found
