"""One message for each statement that does not parse."""

from cclsp.logic.budget import Budget
from cclsp.source.diagnostics import LIMIT_EXCEEDED, SYNTAX_ERROR, Diagnostic
from cclsp.syntax.limits import TOO_DEEP
from cclsp.syntax.nesting import Nesting
from cclsp.syntax.shapes import OVERSIZED
from cclsp.syntax.statements import Statement


def syntax_errors(broken: list[Statement], nesting: Nesting, budget: Budget) -> list[Diagnostic]:
    return [
        Diagnostic(LIMIT_EXCEEDED, TOO_DEEP, each.span)
        if each.shape.stuck_at == OVERSIZED
        else Diagnostic(SYNTAX_ERROR, "This statement cannot be read.", each.span)
        for each in [*broken, *nesting.unopened, *nesting.unclosed]
    ]
