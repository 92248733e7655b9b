# Compiled by mypyc.
"""The order in which definitions depend on each other, and the faults in what they define."""

from typing import Final

from cclsp.logic.budget import Budget
from cclsp.program.binding import Bindings, Definition
from cclsp.program.left_out import LeftOut
from cclsp.source.diagnostics import SYMBOL_MISUSE, Diagnostic, Related
from cclsp.syntax.characters import quoted
from cclsp.syntax.shapes import APPLICATION, POWER
from cclsp.syntax.spellings import ENSURES

_MOST_STEPS_SHOWN: Final = 10


def refuse_duplicates(bindings: Bindings, left_out: LeftOut) -> None:
    """Leave out both definitions of one name in a block, since either may be the one meant."""
    tokens = bindings.tokens
    firsts: dict[tuple[int, int], Definition] = {}
    for definition in bindings.definitions.values():
        statement = definition.statement
        first = firsts.setdefault((statement.block, int(tokens.word(definition.name))), definition)
        if first is definition:
            continue
        if first.statement.parses() and not left_out.has(statement):
            message = f"{quoted(tokens.name(definition.name))} is defined twice in this block."
            related = (Related("The other definition.", tokens.span(first.name)),)
            span = tokens.span(definition.name)
            left_out.add(statement, Diagnostic(SYMBOL_MISUSE, message, span, related))
        left_out.add(statement)
        left_out.add(first.statement)


def in_dependency_order(bindings: Bindings, left_out: LeftOut, budget: Budget) -> list[Definition]:
    """The definitions, each after those that it uses. The members of a cycle are left out."""
    definitions = bindings.definitions
    ordered: list[Definition] = []
    seen: set[int] = set()
    places: dict[int, int] = {}  # of those on the path
    for root in definitions.values():
        if root.name in seen:
            continue
        seen.add(root.name)
        places[root.name] = 0
        path = [root]
        waiting = [_used_by(root, bindings, left_out)]
        while path:
            if not waiting[-1]:
                waiting.pop()
                del places[path[-1].name]
                ordered.append(path.pop())
                if len(ordered) % 1024 == 0:
                    budget.checkpoint()
                continue
            used = waiting[-1].pop()
            if used not in seen:
                seen.add(used)
                places[used] = len(path)
                path.append(definitions[used])
                waiting.append(_used_by(path[-1], bindings, left_out))
            elif used in places and not left_out.has(definitions[used].statement):
                # The rest of the cycle will be found to use something that is broken.
                left_out.add(definitions[used].statement, _cycle(bindings, path, places[used]))
    return ordered


def _used_by(definition: Definition, bindings: Bindings, left_out: LeftOut) -> list[int]:
    used: list[int] = []
    for statement in (
        [] if left_out.has(definition.statement) else [definition.statement, *definition.steps]
    ):
        for node in statement.shape.nodes:
            if node.form == APPLICATION or node.form == POWER:
                binder = bindings.binder(statement.first + node.first)
                if binder in bindings.definitions:
                    used.append(binder)
    return used


def _cycle(bindings: Bindings, path: list[Definition], start: int) -> Diagnostic:
    tokens = bindings.tokens
    name = path[start].name
    steps = [each.name for each in path[start + 1 : start + 1 + _MOST_STEPS_SHOWN]]
    is_procedure = path[start].is_procedure()
    message = quoted(tokens.name(name))
    message += " calls itself" if is_procedure else " is defined in terms of itself"
    if steps:
        message += ", through " + ", ".join([quoted(tokens.name(step)) for step in steps])
    if (hidden := len(path) - start - 1 - len(steps)) > 0:
        message += f" and {hidden:,} more"
    if is_procedure:
        message += ".\nA procedure cannot recur: for a loop, use `while` or `repeat`."
        message += " Define a recursive function with `assume forall`."
        if any(step.kind == ENSURES for step in path[start].steps):
            message += " In an `ensures`, what it returns is `result`."
    else:
        message += ".\nA `let` only abbreviates, so it cannot form a cycle."
        message += " Use `assume` for an equation."
    related = [
        Related(f"{quoted(tokens.name(step))} is part of the cycle.", tokens.span(step))
        for step in steps
    ]
    return Diagnostic(SYMBOL_MISUSE, message, tokens.span(name), tuple(related))
