# Compiled by mypyc.
"""Making quantified formulas, and their instances. `symbols.Binder` says how they are stored."""

from cclsp.logic.symbols import BOOL, BOUND, QUANTIFIER, Binder
from cclsp.logic.terms import TermManager


def quantify(
    manager: TermManager,
    is_universal: bool,
    variables: list[int],
    body: int,
    patterns: list[list[int]] | None = None,
) -> int:
    """`forall variables. body`, or `exists`. The variables are constants with the role BOUND.

    The formula's symbol is followed by one for `record`, and a Skolem function for each variable.
    """
    patterns = patterns or []
    terms = manager.subterms([body, *[term for pattern in patterns for term in pattern]])
    own = set(variables)
    free = [term for term in terms if manager.role(term) == BOUND and term not in own]
    sorts = tuple([int(manager.sort(term)) for term in free])
    symbol = manager.declare("forall" if is_universal else "exists", sorts, BOOL, QUANTIFIER)
    manager.symbols[symbol].binder = Binder(is_universal, variables, free, body, patterns)
    own_sorts = tuple([int(manager.sort(variable)) for variable in variables])
    manager.declare("instance", sorts + own_sorts, BOOL)
    for variable in variables:
        manager.declare(manager.symbol(variable).name, sorts, manager.sort(variable), QUANTIFIER)
    return manager.apply(symbol, free)


def binder_of(manager: TermManager, term: int) -> Binder | None:
    return manager.symbol(term).binder if manager.head(term) >= 0 else None


def instantiate(manager: TermManager, formula: int, values: list[int]) -> int:
    """A quantified formula's body, with these terms for its variables."""
    binder = manager.symbol(formula).binder
    assert binder is not None
    names = binder.parameters + binder.variables
    images = dict(zip(names, manager.arguments(formula) + values, strict=True))
    return substitute(manager, binder.body, images)


def record(manager: TermManager, formula: int, values: list[int]) -> int:
    """A term that tells a proof's reader which instance was taken. It is part of no formula."""
    return manager.apply(manager.head(formula) + 1, manager.arguments(formula) + values)


def witnesses(manager: TermManager, formula: int) -> list[int]:
    """Its Skolem terms: values that bear out an `exists` or refute a `forall`, if any do."""
    binder = manager.symbol(formula).binder
    assert binder is not None
    first, arguments = manager.head(formula) + 2, manager.arguments(formula)
    return [manager.apply(first + at, arguments) for at in range(len(binder.variables))]


def skolemised(manager: TermManager, formula: int) -> int:
    return instantiate(manager, formula, witnesses(manager, formula))


def all_terms(manager: TermManager, roots: list[int]) -> list[int]:
    """Like `TermManager.subterms`, but with the bodies of quantified formulas too, in no order."""
    found: dict[int, None] = {}
    stack = roots.copy()
    while stack:
        term = stack.pop()
        if term not in found:
            found[term] = None
            stack.extend(manager.arguments(term))
            if (binder := binder_of(manager, term)) is not None:
                stack.append(binder.body)
    return list(found)


def substitute(manager: TermManager, root: int, images: dict[int, int]) -> int:
    """Replace the keys of `images` all at once. It is filled with the other subterms' images."""
    for term in manager.subterms([root]):
        if term not in images:
            images[term] = manager.rebuild(term, [images[each] for each in manager.arguments(term)])
    return images[root]
