# Compiled by mypyc.
"""What each connective means, as clauses (Tseitin's conversion).

These clauses are over formulas: the literal `2 * f` affirms f, and `2 * f + 1` denies it.
"""

from mypy_extensions import i64

from cclsp.logic.terms import AND, DISTINCT, IFF, IMPLIES, ITE, NOT, OR, TermManager
from cclsp.solver.containers import NONE, Stack


def without_negations(manager: TermManager, literal: i64) -> i64:
    while manager.kind(literal >> 1) == NOT:
        literal = 2 * manager.argument(literal >> 1, 0) + (1 - (literal & 1))
    return literal


def define(manager: TermManager, term: i64, out: Stack) -> None:
    """Push the clauses that define a compound term, each followed by NONE.

    Where the term is a formula, its own literal comes first in each clause.
    """
    kind = manager.kind(term)
    yes = 2 * term
    no = yes + 1
    if kind in (AND, OR):
        # `or` is `and` with every literal negated.
        flip: i64 = 1 if kind == OR else 0
        for index in range(manager.arity(term)):
            _clause(out, no ^ flip, 2 * manager.argument(term, index) ^ flip, NONE)
        out.push(yes ^ flip)
        for index in range(manager.arity(term)):
            out.push((2 * manager.argument(term, index) + 1) ^ flip)
        out.push(NONE)
    elif kind == DISTINCT:
        _define_distinct(manager, term, out)
    else:
        first = 2 * manager.argument(term, 0)
        second = 2 * manager.argument(term, 1)
        if kind == IMPLIES:
            _clause(out, no, first + 1, second)
            _clause(out, yes, first, NONE)
            _clause(out, yes, second + 1, NONE)
        elif kind == IFF:
            _clause(out, no, first + 1, second)
            _clause(out, no, first, second + 1)
            _clause(out, yes, first, second)
            _clause(out, yes, first + 1, second + 1)
        elif manager.is_formula(term):
            assert kind == ITE
            third = 2 * manager.argument(term, 2)
            _clause(out, no, first + 1, second)
            _clause(out, no, first, third)
            _clause(out, yes, first + 1, second + 1)
            _clause(out, yes, first, third + 1)
        else:
            _clause(out, first + 1, 2 * manager.equal(term, manager.argument(term, 1)), NONE)
            _clause(out, first, 2 * manager.equal(term, manager.argument(term, 2)), NONE)


def _define_distinct(manager: TermManager, term: i64, out: Stack) -> None:
    equations = Stack()
    for later in range(manager.arity(term)):
        for earlier in range(later):
            equation = manager.equal(manager.argument(term, earlier), manager.argument(term, later))
            equations.push(equation)
            _clause(out, 2 * term + 1, 2 * equation + 1, NONE)
    out.push(2 * term)
    for index in range(equations.size):
        out.push(2 * equations.items[index])
    out.push(NONE)


def _clause(out: Stack, first: i64, second: i64, third: i64) -> None:
    out.push(first)
    out.push(second)
    if third != NONE:
        out.push(third)
    out.push(NONE)
