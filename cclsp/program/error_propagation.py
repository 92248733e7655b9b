# Compiled by mypyc.
"""Error propagation: what else a broken statement puts in doubt.

An assumption is read whole and into the right block, or not at all. Leaving one out can only make
a scope weaker, so a proof there stands, but a counterexample does not: the block is `incomplete`.
"""

from cclsp.program.binding import Bindings
from cclsp.program.left_out import LeftOut
from cclsp.program.model import Program
from cclsp.syntax.spellings import ASSUME, AT_LEAST, CLOSE_CURLY, IFF, LET, NAME, PROBLEM, PROCEDURE
from cclsp.syntax.statements import NO_TOKEN, UNKNOWN, Statement


def leave_out_uncertain(bindings: Bindings, left_out: LeftOut) -> None:
    """Leave out whatever a missing brace may put in another block, and what uses such a `let`."""
    tree = bindings.tree
    if not tree.unopened and not tree.unclosed:
        return
    tokens = bindings.tokens
    uncertain_words = {
        int(tokens.word(name))
        for name, definition in bindings.definitions.items()
        if not tree.is_certain(definition.statement)
    }
    for statement in tree.statements:
        if statement.kind == PROBLEM or statement.kind == CLOSE_CURLY:
            continue
        if not tree.is_certain(statement):
            left_out.add(statement)
        elif uncertain_words:
            for token in range(statement.after_label(), statement.end):
                if tokens.word(token) in uncertain_words:
                    left_out.add(statement)


def mark_incomplete(program: Program) -> None:
    for statement in program.left_out.causes:
        if _may_assume(statement):
            block = statement.block if program.tree.is_certain(statement) else 0
            program.blocks[block].incomplete = True


def _may_assume(statement: Statement) -> bool:
    """Whether a broken statement may be an assumption, or define a name that is read as free."""
    if statement.header != NO_TOKEN:
        second, third = [statement.kind_at(statement.first + at) for at in (1, 2)]
        is_foreign = statement.kind_at(statement.first) == NAME  # as in `static int f(x) {`
        return statement.kind == PROCEDURE and (second != NAME or (is_foreign and third == NAME))
    if statement.kind == ASSUME or statement.kind == UNKNOWN:
        return True
    if statement.parses():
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
