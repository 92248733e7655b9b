# Compiled by mypyc.
"""Checks that some formulas are satisfiable if a part of them is, as the others define names."""

from mypy_extensions import i64

from cclsp.checker.clock import Clock
from cclsp.checker.column import Column
from cclsp.checker.rejection import require
from cclsp.checker.symmetry import conjuncts
from cclsp.checker.theories import laws
from cclsp.logic.symbols import PLAIN, QUANTIFIER
from cclsp.logic.terms import APPLY, EQUAL, IFF, TermManager


def check_definitions(
    manager: TermManager,
    formulas: list[int],
    rest: list[int],
    definitions: list[tuple[int, int]],
    clock: Clock,
) -> None:
    """Each name must be new when its equation comes, and the equation must give it a value."""
    said, kept = conjuncts(manager, formulas), conjuncts(manager, rest)
    require(said.issuperset(kept), "a formula was added")  # The rest could then be refuted.
    seen, waiting = Column(), Column()
    for formula in kept:
        said.remove(formula)
        if manager.role(formula) == QUANTIFIER:
            is_law = laws.NO_LAW not in laws.stated(manager, formula)
            require(is_law, "a quantifier may rule out a definition")
            seen.set(formula, 1)
            for argument in manager.arguments(formula):
                _see(manager, argument, seen, waiting, clock)
    for formula in kept:
        _see(manager, formula, seen, waiting, clock)
    for name, equation in definitions:
        require(manager.kind(equation) in (EQUAL, IFF), "a definition is no equation")
        left, right = manager.argument(equation, 0), manager.argument(equation, 1)
        is_name = (
            manager.kind(name) == APPLY and manager.arity(name) == 0 and manager.role(name) == PLAIN
        )
        require(is_name and name in (left, right), "a definition defines no name")
        _see(manager, left + right - name, seen, waiting, clock)
        require(seen.get(name) == 0, "a name is used before it is defined")
        seen.set(name, 1)
        said.discard(equation)
    require(not said, "a formula was left out")


def _see(manager: TermManager, root: i64, seen: Column, waiting: Column, clock: Clock) -> None:
    waiting.push(root)
    while waiting.size > 0:
        term = waiting.pop()
        if seen.get(term) == 0:
            require(manager.role(term) != QUANTIFIER, "a quantifier may rule out a definition")
            seen.set(term, 1)
            clock.tick(1)
            for index in range(manager.arity(term)):
                waiting.push(manager.argument(term, index))
