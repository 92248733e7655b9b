"""What can be said of an if-then-else without a split on its condition."""

from collections.abc import Iterator
from typing import Final

from cclsp.explain.closure import Closure
from cclsp.explain.connectives import literal_of
from cclsp.explain.proofs.derivation import Rule, Step
from cclsp.explain.proofs.knowledge import Knowledge
from cclsp.logic.literals import affirm, both_ways
from cclsp.logic.terms import APPLY, ITE, NOT, TermManager

_MOST_MEMBERS: Final = 16


def evaluations(manager: TermManager, knowledge: Knowledge) -> list[Step]:
    """Steps that equate each `if` whose condition is decided with one of its branches."""
    steps = []
    for term in knowledge.conditionals:
        ways = both_ways(literal_of(manager, manager.argument(term, 0)))
        for condition, branch in zip(ways, manager.arguments(term)[1:], strict=True):
            if knowledge.holds(condition):
                conclusion = affirm(manager.equal(term, branch))
                if conclusion not in knowledge.facts:
                    uses = tuple(knowledge.grounds([condition]))
                    steps.append(Step(Rule.CONDITIONAL, conclusion, uses))
    return steps


def rewritings(manager: TermManager, knowledge: Knowledge) -> list[Step]:
    """What compilers do: join equal branches, swap them for a `not`, and sink what they share."""
    root, steps = knowledge.closure.root, []

    def add(rule: Rule, term: int, result: int, one: int, other: int) -> None:
        if root[term] != root.get(result):
            uses = () if one == other else (knowledge.equalities.prove(one, other),)
            steps.append(Step(rule, affirm(manager.equal(term, result)), uses))

    negations = {root[term]: term for term in knowledge.negations}
    for term in knowledge.conditionals:
        condition, then, otherwise = manager.arguments(term)
        if root[then] == root[otherwise]:
            add(Rule.EQUAL_BRANCHES, term, then, then, otherwise)
        elif root[condition] in negations:
            negation = condition if manager.kind(condition) == NOT else negations[root[condition]]
            turned = manager.make(ITE, [manager.argument(negation, 0), otherwise, then])
            add(Rule.SWAPPED_BRANCHES, term, turned, condition, negation)
            condition, then, otherwise = manager.arguments(turned)
        if root[then] != root[otherwise]:
            for outside, inside in _sinkings(
                manager, knowledge.closure, condition, then, otherwise
            ):
                if root[term] != root.get(inside):
                    steps.append(Step(Rule.SHARED_FUNCTION, affirm(manager.equal(outside, inside))))
    return steps


def _sinkings(
    manager: TermManager, closure: Closure, condition: int, then: int, otherwise: int
) -> Iterator[tuple[int, int]]:
    """Pairs of `if c then f(x) else f(y)` and `f(if c then x else y)`, if that `if` is known."""
    ours, theirs = (
        {manager.head(term): term for term in reversed(closure.members(branch)[:_MOST_MEMBERS])}
        for branch in (then, otherwise)
    )
    for head in ours.keys() & theirs.keys():
        one = ours[head]
        if manager.kind(one) != APPLY:
            continue
        others, inner = [], []
        for x, y in zip(manager.arguments(one), manager.arguments(theirs[head]), strict=True):
            is_shared = closure.root[x] == closure.root[y]
            others.append(x if is_shared else y)
            inner.append(x if is_shared else manager.make(ITE, [condition, x, y]))
            if not is_shared and not closure.has_congruent(inner[-1]):
                break
        else:
            outside = manager.make(ITE, [condition, one, manager.rebuild(one, others)])
            yield outside, manager.rebuild(one, inner)
