"""Ways to look at what `read_program` makes of a text."""

from cclsp.logic import terms
from cclsp.logic.printing import UNLIMITED, show
from cclsp.logic.symbols import BOUND
from cclsp.program.build import read_program
from cclsp.source.diagnostics import apply_edits

_HEADS = {
    terms.NOT: "not",
    terms.AND: "and",
    terms.OR: "or",
    terms.IMPLIES: "->",
    terms.IFF: "<->",
    terms.EQUAL: "=",
    terms.DISTINCT: "distinct",
    terms.ITE: "if",
}


def tree(manager, term):
    """Nested tuples, head first. A name of a `forall` starts with `?`."""
    if term == terms.NO_TERM:
        return None
    if manager.kind(term) == terms.TRUTH:
        return ("true" if term == terms.TRUE else "false",)
    if manager.kind(term) == terms.APPLY:
        head = "?" * (manager.symbol(term).role == BOUND) + manager.symbol(term).name
    else:
        head = _HEADS[manager.kind(term)]
    return (head, *(tree(manager, each) for each in manager.arguments(term)))


def meaning(program):
    """All that the verdicts depend on, and the codes of the diagnostics, but no positions."""

    def shown(each):
        formula = each.formula
        text = None if formula == terms.NO_TERM else show(program.manager, formula, 2000)
        return each.block.index, each.label, text

    return (
        [(b.name, b.parent and b.parent.index, b.incomplete) for b in program.blocks],
        [shown(each) for each in program.assumptions],
        [(each.kind, *shown(each)) for each in program.claims],
        [each.code.name for each in program.diagnostics],
    )


def sound(text):
    program = read_program(text)
    assert [each for each in program.diagnostics if each.code.severity != "hint"] == []
    return program


def goal_of(text):
    """The last claim of a sound text, as a tree."""
    program = sound(text)
    return tree(program.manager, program.claims[-1].formula)


def stated(text):
    """The assumptions that are read, and then the claims, as text. A broken claim is None."""
    program = read_program(text)
    return [
        None if each.formula == terms.NO_TERM else show(program.manager, each.formula, UNLIMITED)
        for each in [*program.assumptions, *program.claims]
    ]


def only_problem(text):
    """The one diagnostic, the text under it, and the text after each of its fixes."""
    [diagnostic] = read_program(text).diagnostics
    fixed = [apply_edits(text, fix.edits) for fix in diagnostic.fixes]
    return diagnostic, text[slice(*diagnostic.span)], fixed
