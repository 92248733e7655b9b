"""The proof of an equality whose sides differ only where the premises equate them.

That is one step, however large the sides are, and finding it takes no closure.
"""

from cclsp.explain.connectives import is_equality, sides_of
from cclsp.explain.proofs.derivation import Derivation, Link, Rule, Step
from cclsp.logic.budget import Budget
from cclsp.logic.literals import Literal
from cclsp.logic.terms import TermManager


def rewrite(
    manager: TermManager, derivation: Derivation, facts: list[int], goal: Literal, budget: Budget
) -> int | None:
    """The step that proves the literal `goal` by congruence from the steps `facts`, if any."""
    if not is_equality(manager, goal):
        return None
    conclusions = {derivation.steps[fact].conclusion: fact for fact in facts}
    equated = {
        frozenset(sides_of(manager, literal)): fact
        for literal, fact in conclusions.items()
        if is_equality(manager, literal)
    }
    left, right = sides_of(manager, goal)
    if left == right or frozenset((left, right)) in equated:
        return None
    reasons: dict[int, None] = {}
    seen: set[tuple[int, int]] = set()
    stack = [(left, right)]
    while stack:
        budget.charge()
        one, other = pair = stack.pop()
        if one == other or pair in seen:
            continue
        seen.add(pair)
        if (fact := equated.get(frozenset(pair))) is not None:
            reasons[fact] = None
        elif (
            manager.head(one) == manager.head(other)
            and manager.arity(one) == manager.arity(other) > 0
        ):
            stack += zip(manager.arguments(one)[::-1], manager.arguments(other)[::-1], strict=True)
        else:
            return None
    link = Link(right, tuple(reasons), by_congruence=True)
    return derivation.add(Step(Rule.CHAIN, goal, link.reasons, (link,)))
