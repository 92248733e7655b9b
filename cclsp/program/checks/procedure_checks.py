# Compiled by mypyc.
"""Checking a procedure. Each step may have one error, and any error breaks the procedure."""

from collections.abc import Iterator

from cclsp.logic.budget import Budget
from cclsp.program.binding import FREE, Bindings, Definition
from cclsp.program.checks import misuses, step_misuses
from cclsp.program.checks.flow import check_flow
from cclsp.program.checks.misuses import Broken
from cclsp.program.checks.uses import Uses
from cclsp.program.checks.variable_sorts import VariableSorts
from cclsp.program.left_out import LeftOut
from cclsp.syntax.limits import MOST_RUN
from cclsp.syntax.shapes import APPLICATION
from cclsp.syntax.spellings import ASSERT, BUILT_INS, DEFINE, REPEAT, RETURN
from cclsp.syntax.statements import Statement
from cclsp.syntax.tree import SyntaxTree


def check_procedure(definition: Definition, uses: Uses, left_out: LeftOut, budget: Budget) -> None:
    """Give a procedure its signature, or else leave it out. Then it has settled nothing.

    Raises `Broken` for a fault in its first line.
    """
    signature = uses.start_definition(definition)
    steps, tree = definition.steps, uses.bindings.tree
    sorts = VariableSorts(definition, uses.expected_sorts)
    for step in _sound(steps, left_out, budget):
        try:
            _check_form(step)
            if step.is_specification():
                _check_specification(step, definition, uses.bindings)
            sorts.learn(step)
        except Broken as broken:
            left_out.add(step, broken.diagnostic)
    uses.locals.update(sorts.settled())
    for step in _sound(steps, left_out, budget):
        try:
            if step.shape.nodes:
                uses.check(step, sorts.expected_in(step))
        except Broken as broken:
            left_out.add(step, broken.diagnostic)
    if all(_has_clear_braces(step, tree) for step in steps):
        check_flow(definition, uses.bindings, left_out, budget)
    if any(left_out.has(step) for step in steps):
        left_out.add(definition.statement)
        for step in steps:
            uses.forget(step)
    else:
        signature.result = sorts.sort(definition.result)
        signature.parameters = [sorts.of_parameter(each) for each in definition.parameters]
        if definition.has_routine:
            signature.variables = {each: sorts.sort(each) for each in definition.variables}
        uses.expected_sorts.signatures[definition.name] = signature


def _sound(steps: list[Statement], left_out: LeftOut, budget: Budget) -> Iterator[Statement]:
    for count, step in enumerate(steps):
        if count % 1024 == 0:
            budget.checkpoint()
        if not left_out.has(step):
            yield step


def _has_clear_braces(step: Statement, tree: SyntaxTree) -> bool:
    if step in tree.unpaired:
        return False
    is_plain = step.kind in (DEFINE, RETURN, ASSERT) and step.first not in tree.compounds
    return step.parses() or is_plain


def _check_specification(step: Statement, definition: Definition, bindings: Bindings) -> None:
    """Check that each name has a value at the moment that it speaks of."""
    tokens = step.tokens
    for node in step.shape.nodes:
        token = step.first + node.anchor
        if bindings.olds.get(token) in bindings.definitions:
            raise step_misuses.two_olds(tokens, token, bindings.olds[token])
        if node.form != APPLICATION or node.operands > 0:
            continue
        binder = bindings.binder(token)
        # Parameters are listed before anything is assigned.
        is_local = binder in definition.variables and binder >= definition.statement.end
        if token in bindings.initial and (is_local or binder == definition.result):
            raise step_misuses.not_passed(step, token, binder)
        if binder == definition.result:
            for parameter in definition.parameters:
                if tokens.word(parameter) == tokens.word(token):
                    raise step_misuses.two_results(tokens, token, parameter)
        elif binder == FREE and tokens.name(token) == "result":
            raise step_misuses.no_result_yet(step, token)


def _check_form(step: Statement) -> None:
    tokens = step.tokens
    if step.kind == REPEAT:
        digits = tokens.name(step.first + 1)
        if len(digits) > 10 or int(digits) > MOST_RUN:
            raise step_misuses.too_many_rounds(tokens, step.first + 1)
    if step.kind != DEFINE:
        return
    roots, targets = step.shape.roots, step.shape.targets
    if 2 * len(targets) != len(roots):
        raise step_misuses.uneven(step, len(targets), len(roots) - len(targets))
    firsts: dict[int, int] = {}
    for at, target in enumerate(targets):
        token = step.first + target.first
        if tokens.word(token) < len(BUILT_INS):
            raise misuses.redefined_built_in(tokens, token)
        first = targets[firsts.setdefault(tokens.word(token), at)]
        # Two elements of one array may be assigned together.
        if first is not target and (first.operands == 0 or target.operands == 0):
            raise misuses.listed_twice(tokens, token, step.first + first.first)
