# Compiled by mypyc.
"""Error propagation: what else a broken statement puts in doubt.

An assumption is read whole and into the right block, or not at all. Leaving one out can only make
a scope weaker, so a proof there stands, but a counterexample does not: the block is `incomplete`.
"""

from cclsp.program.binding import Bindings
from cclsp.program.model import Program
from cclsp.syntax.nesting import Nesting
from cclsp.syntax.shapes import PARSED
from cclsp.syntax.spellings import ASSUME, AT_LEAST, CLOSE_CURLY, IFF, LET, NAME, PROBLEM, PROCEDURE
from cclsp.syntax.statements import NO_TOKEN, UNKNOWN, Statement


def break_uncertain(bindings: Bindings, nesting: Nesting) -> None:
    """Where braces do not match: whatever may be in another block, or use a `let` that may."""
    if not nesting.unopened and not nesting.unclosed:
        return
    tokens = bindings.tokens
    uncertain_words = {
        int(tokens.word(name))
        for name, definition in bindings.definitions.items()
        if not nesting.is_certain(definition.statement)
    }
    for statement in bindings.statements:
        if statement.kind == PROBLEM or statement.kind == CLOSE_CURLY:
            continue
        if not nesting.is_certain(statement):
            statement.broken = True
        elif uncertain_words:
            for token in range(statement.after_label(), statement.end):
                if tokens.word(token) in uncertain_words:
                    statement.broken = True


def mark_incomplete(program: Program, nesting: Nesting) -> None:
    for statement in program.statements:
        if statement.broken and _may_assume(statement):
            block = statement.block if nesting.is_certain(statement) else 0
            program.blocks[block].incomplete = True


def _may_assume(statement: Statement) -> bool:
    """Or may define a name that cannot be told, which is then read as a free one."""
    if statement.header != NO_TOKEN:
        return statement.kind == PROCEDURE and statement.kind_at(statement.first + 1) != NAME
    if statement.kind == ASSUME or statement.kind == UNKNOWN:
        return True
    if statement.shape.stuck_at == PARSED:
        return False
    tokens = statement.tokens
    if statement.kind == LET and statement.kind_at(statement.first + 1) != NAME:
        return True
    kinds = tokens.kinds[statement.first + 1 : statement.end]
    if len(statement.defining_signs()) > int(statement.kind == LET):
        return True
    if LET in kinds or ASSUME in kinds:
        return True
    if statement.kind == PROBLEM and any(IFF <= kind <= AT_LEAST for kind in kinds):
        return True
    return any(
        tokens.spelling(token).lower() == "assume"
        for token in range(statement.first, statement.end)
    )
