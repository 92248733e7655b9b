"""The terms that the list axioms speak of."""

from cclsp.logic.symbols import CAR, CDR, CONS
from cclsp.logic.terms import Store


def projections(store: Store, pair: int) -> list[tuple[int, int]]:
    """For `cons(x, y)`, the equal terms `car(cons(x, y))` and `x`, and `cdr(…)` and `y`."""
    first, rest = store.arguments(pair)
    return [(store.apply(CAR, [pair]), first), (store.apply(CDR, [pair]), rest)]


def rebuilt(store: Store, term: int) -> int:
    """`cons(car(term), cdr(term))`, which equals the term unless that is an atom."""
    return store.apply(CONS, [store.apply(CAR, [term]), store.apply(CDR, [term])])
