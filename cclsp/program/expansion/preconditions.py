# Compiled by mypyc.
"""What the calls in a step must meet: the callee's `requires`, where the call is reached.

This is trusted, as `lowering.py` is.
"""

from cclsp.logic.quantifiers import substitute
from cclsp.logic.routines import Op, Routine
from cclsp.logic.terms import AND, IMPLIES, NOT, TRUE
from cclsp.program.binding import Bindings
from cclsp.program.expansion.expander import Expander
from cclsp.program.expansion.term_builder import Builder
from cclsp.syntax import shapes
from cclsp.syntax.shapes import Node
from cclsp.syntax.statements import Statement


def checked_calls(step: Statement, bindings: Bindings) -> list[Node]:
    """The calls in a step whose callees have a `requires`, in the order in which they are made."""
    calls: list[Node] = []
    for node in step.shape.nodes if step.is_step() and not step.is_specification() else ():
        if node.form == shapes.APPLICATION or node.form == shapes.POWER:
            callee = bindings.definitions.get(bindings.binder(step.first + node.first))
            if callee is not None and callee.has_requires:
                calls.append(node)
    return calls


def precondition(callee: Routine, calls: list[list[int]], guard: int, builder: Builder) -> int:
    """That the guard implies the callee's `requires`, at each of these lists of arguments."""
    manager = builder.manager
    parts: list[int] = []
    for arguments in calls:
        images = dict(zip(manager.arguments(callee.call), arguments, strict=True))
        for instruction in callee.code:
            if instruction.op is not Op.REQUIRES:
                break
            parts.append(substitute(manager, instruction.terms[0], images))
        builder.expand(len(images))
    required = builder.make(-AND, parts) if len(parts) > 1 else parts[0] if parts else TRUE
    return required if guard == TRUE else builder.make(-IMPLIES, [guard, required])


def guards(step: Statement, expander: Expander) -> dict[Node, int]:
    """For each node of a step that has just been evaluated: when short-circuiting reaches it."""
    make = expander.builder.make
    operands: dict[Node, list[Node]] = {}
    stack: list[Node] = []
    for node in step.shape.nodes:
        start = len(stack) - node.operands
        operands[node] = stack[start:]
        stack[start:] = [node]
    found: dict[Node, int] = dict.fromkeys(stack, TRUE)
    for node in reversed(step.shape.nodes):
        terms: list[int] = [
            expander.written_terms[step.first + each.anchor] for each in operands[node]
        ]
        guard = found[node]
        for at, operand in enumerate(operands[node]):
            if at > 0 and node.form in (shapes.CONJUNCTION, shapes.IMPLICATION):
                guard = _both(guard, terms[at - 1], expander.builder)
            elif at > 0 and node.form == shapes.DISJUNCTION:
                guard = _both(guard, make(-NOT, [terms[at - 1]]), expander.builder)
            elif at > 0 and node.form == shapes.CONDITIONAL:
                taken = terms[0] if at == 1 else make(-NOT, [terms[0]])
                guard = _both(found[node], taken, expander.builder)
            found[operand] = guard
    return found


def _both(guard: int, condition: int, builder: Builder) -> int:
    return condition if guard == TRUE else builder.make(-AND, [guard, condition])
