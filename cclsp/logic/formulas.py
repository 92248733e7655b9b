# Compiled by mypyc.
"""Taking a goal or an assumption apart, as far as its outermost connectives go."""

from cclsp.logic.symbols import BOUND, PLAIN
from cclsp.logic.terms import AND, APPLY, EQUAL, IFF, IMPLIES, TermManager


def conjuncts(manager: TermManager, formulas: list[int]) -> list[int]:
    """What the formulas say under no connective but `and`, once each, from left to right."""
    found: dict[int, None] = {}
    waiting = formulas[::-1]
    while waiting:
        part = waiting.pop()
        if part not in found:
            found[part] = None
            if manager.kind(part) == AND:
                waiting += manager.arguments(part)[::-1]
    return [part for part in found if manager.kind(part) != AND]


def is_equation(manager: TermManager, formula: int) -> bool:
    return manager.kind(formula) in (EQUAL, IFF)


def split_goal(manager: TermManager, goal: int) -> tuple[list[int], list[int]]:
    """A goal's hypotheses, and the equations among the conjuncts that it concludes."""
    hypotheses: list[int] = []
    while manager.kind(goal) == IMPLIES:
        hypotheses.append(manager.argument(goal, 0))
        goal = manager.argument(goal, 1)
    equations: list[int] = []
    for part in conjuncts(manager, [goal]):
        while manager.kind(part) == IMPLIES:
            part = manager.argument(part, 1)
        equations += [each for each in conjuncts(manager, [part]) if is_equation(manager, each)]
    return hypotheses, equations


def is_name(manager: TermManager, term: int) -> bool:
    is_constant = manager.kind(term) == APPLY and manager.arity(term) == 0
    return is_constant and manager.role(term) in (PLAIN, BOUND)
