# Compiled by mypyc.
"""Checks the one rule that draws no consequence: it keeps some model, if there is any.

Let the formulas say the same however some constants are permuted, and let a term have none of them
in it. If the term equals one of them in a model, swap that one's value with the first's: this is a
model too, in which the term equals the first.
"""

from cclsp.checker.clock import Clock
from cclsp.checker.rejection import require
from cclsp.logic.evidence import Symmetry
from cclsp.logic.symbols import PLAIN, QUANTIFIER
from cclsp.logic.terms import AND, APPLY, DISTINCT, EQUAL, IFF, OR, TermManager


def breaking(
    manager: TermManager, formulas: list[int], symmetry: Symmetry, clock: Clock
) -> list[int]:
    """What may be added to the formulas: the term is the first constant if it is any of them."""
    term, constants = symmetry.term, symmetry.constants
    require(
        0 <= min([term, *constants]) <= max([term, *constants]) < manager.count(), "no such term"
    )
    require(len(set(constants)) == len(constants) > 1, "a symmetry needs different constants")
    for each in constants:
        is_name = (
            manager.kind(each) == APPLY and manager.arity(each) == 0 and manager.role(each) == PLAIN
        )
        require(
            is_name and manager.sort(each) == manager.sort(term), "a symmetry permutes no names"
        )
    require(set(constants).isdisjoint(manager.subterms([term])), "a symmetry moves its own term")
    terms = manager.subterms([*formulas, term])
    require(all(manager.role(each) != QUANTIFIER for each in terms), "a body may break a symmetry")
    parts, scratch = conjuncts(manager, formulas), manager.copy()
    original = _forms(scratch, terms, parts, {}, clock)
    for cycle in (constants[:2], constants):  # These two generate every permutation.
        images = dict(zip(cycle, cycle[1:] + cycle[:1], strict=True))
        is_kept = _forms(scratch, terms, parts, images, clock) == original
        require(is_kept, "the formulas tell apart the constants of a symmetry")
    first = manager.equal(term, constants[0])
    return [
        manager.make(OR, [manager.negate(manager.equal(term, c)), first]) for c in constants[1:]
    ]


def conjuncts(manager: TermManager, formulas: list[int]) -> set[int]:
    """Formulas, none of them an `and`, that together say just what these do."""
    waiting, seen = formulas.copy(), set(formulas)
    while waiting:
        formula = waiting.pop()
        if manager.kind(formula) == AND:
            waiting += [each for each in manager.arguments(formula) if each not in seen]
            seen.update(manager.arguments(formula))
    return {each for each in seen if manager.kind(each) != AND}


def _forms(
    manager: TermManager, terms: list[int], roots: set[int], images: dict[int, int], clock: Clock
) -> set[int]:
    """The renamed roots, with narrow `and`s and `or`s flattened, and sorted where order is free."""
    forms = images.copy()
    for term in terms:
        kind = manager.kind(term)
        parts: list[int] = []
        for part in [forms[each] for each in manager.arguments(term)]:
            is_alike = kind in (AND, OR) and manager.kind(part) == kind
            parts += (
                manager.arguments(part) if is_alike and 0 < manager.arity(part) <= 64 else [part]
            )
        if kind in (AND, OR, EQUAL, IFF, DISTINCT):
            parts.sort()
        forms.setdefault(term, manager.rebuild(term, parts))
        clock.tick(1 + len(parts))
    return {forms[root] for root in roots}
