# Compiled by mypyc.
"""Checking a procedure. Each step may have one error, and any error breaks the procedure."""

from cclsp.logic.budget import Budget
from cclsp.program.binding import Definition
from cclsp.program.checks import misuses, step_misuses
from cclsp.program.checks.expected_sorts import roots_of
from cclsp.program.checks.flow import Flow
from cclsp.program.checks.misuses import Broken
from cclsp.program.checks.uses import Uses
from cclsp.program.checks.variable_sorts import VariableSorts
from cclsp.source.diagnostics import Diagnostic
from cclsp.syntax.limits import MOST_RUN
from cclsp.syntax.shapes import PARSED, TARGET
from cclsp.syntax.spellings import BUILT_INS, DEFINE, OPEN_CURLY, REPEAT, RETURN
from cclsp.syntax.statements import MATCHED, Statement


def check_procedure(definition: Definition, uses: Uses, budget: Budget) -> list[Diagnostic]:
    """Gives the procedure its signature, or else breaks it. Then it has settled nothing.

    Raises `Broken` for a fault in its first line.
    """
    signature = uses.start_definition(definition)
    errors: list[Diagnostic] = []
    steps = definition.steps
    sorts = VariableSorts(definition, uses.expected_sorts)
    flow = Flow(definition, uses.bindings) if all(map(_has_clear_braces, steps)) else None
    for count, step in enumerate(steps):
        if count % 1024 == 0:
            budget.checkpoint()
        try:
            if not step.broken:
                _check_form(step)
                sorts.learn(step)
        except Broken as broken:
            _break(step, broken, errors)
    uses.locals.update(sorts.settled())
    for count, step in enumerate(steps):
        if count % 1024 == 0:
            budget.checkpoint()
        try:
            if not step.broken and step.shape.nodes:
                uses.check(step, sorts.expected_in(step))
        except Broken as broken:
            _break(step, broken, errors)
        fault = None if flow is None else flow.follow(step)
        if fault is not None and not step.broken:
            _break(step, fault, errors)
    if any(step.broken for step in steps):
        definition.statement.broken = True
        for step in steps:
            uses.forget(step)
    else:
        signature.result = sorts.sort(definition.name)
        signature.parameters = [sorts.of_parameter(each) for each in definition.parameters]
        uses.expected_sorts.signatures[definition.name] = signature
    return errors


def _break(step: Statement, broken: Broken, errors: list[Diagnostic]) -> None:
    step.broken = True
    if broken.diagnostic is not None:
        errors.append(broken.diagnostic)


def _has_clear_braces(step: Statement) -> bool:
    if step.mismatch != MATCHED:
        return False
    is_plain = step.kind in (DEFINE, RETURN) and step.kind_at(step.end - 1) != OPEN_CURLY
    return step.shape.stuck_at == PARSED or is_plain


def _check_form(step: Statement) -> None:
    tokens = step.tokens
    if step.kind == REPEAT:
        digits = tokens.name(step.first + 1)
        if len(digits) > 10 or int(digits) > MOST_RUN:
            raise step_misuses.too_many_rounds(tokens, step.first + 1)
    if step.kind != DEFINE:
        return
    roots = roots_of(step)
    targets = [node for node in roots if node.form == TARGET]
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
