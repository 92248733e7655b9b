# Compiled by mypyc.
"""Taking a goal or an assumption apart, as far as its outermost connectives go."""

from cclsp.logic.symbols import BOUND, PLAIN
from cclsp.logic.terms import AND, APPLY, EQUAL, IFF, IMPLIES, Store


def conjuncts(store: Store, formulas: list[int]) -> list[int]:
    """What the formulas say under no connective but `and`, once each, from left to right."""
    found: dict[int, None] = {}
    waiting = formulas[::-1]
    while waiting:
        part = waiting.pop()
        if part not in found:
            found[part] = None
            if store.kind(part) == AND:
                waiting += store.arguments(part)[::-1]
    return [part for part in found if store.kind(part) != AND]


def is_equation(store: Store, formula: int) -> bool:
    return store.kind(formula) in (EQUAL, IFF)


def split_goal(store: Store, goal: int) -> tuple[list[int], list[int]]:
    """A goal's hypotheses, and the equations among the conjuncts that it concludes."""
    hypotheses: list[int] = []
    while store.kind(goal) == IMPLIES:
        hypotheses.append(store.argument(goal, 0))
        goal = store.argument(goal, 1)
    equations: list[int] = []
    for part in conjuncts(store, [goal]):
        while store.kind(part) == IMPLIES:
            part = store.argument(part, 1)
        equations += [each for each in conjuncts(store, [part]) if is_equation(store, each)]
    return hypotheses, equations


def is_name(store: Store, term: int) -> bool:
    is_constant = store.kind(term) == APPLY and store.arity(term) == 0
    return is_constant and store.role(term) in (PLAIN, BOUND)
