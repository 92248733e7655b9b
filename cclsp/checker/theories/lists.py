# Compiled by mypyc.
"""The checker's own reading of lists."""

from cclsp.checker.literals import Literals
from cclsp.checker.rejection import require
from cclsp.logic.evidence import TRUE_VALUE, Model
from cclsp.logic.symbols import ATOM, CAR, CDR, CONS, NIL


def axioms(literals: Literals, term: int) -> list[list[int]]:
    """The instances of the list axioms for `[]`, `cons(x, y)` or `atom(x)`."""
    manager = literals.manager
    head, arguments = manager.head(term), manager.arguments(term)
    if head == NIL:
        return [[literals.of(manager.apply(ATOM, [term]))]]
    if head == CONS:
        return [
            [literals.equal(manager.apply(CAR, [term]), arguments[0])],
            [literals.equal(manager.apply(CDR, [term]), arguments[1])],
            [literals.of(manager.apply(ATOM, [term])) ^ 1],
        ]
    if head == ATOM:
        rebuilt = manager.apply(
            CONS, [manager.apply(CAR, arguments), manager.apply(CDR, arguments)]
        )
        return [[literals.of(term), literals.equal(rebuilt, arguments[0])]]
    return []


def check_model(model: Model) -> None:
    """Check that the tables can be completed to obey the list axioms.

    They can if the rows of `cons` are undone by `car` and `cdr`, and its results are exactly the
    values that are not atoms: every missing row of `cons` then gets a new value of its own.
    """
    cons, car, cdr, atom, nil = (model.tables.get(name, {}) for name in (CONS, CAR, CDR, ATOM, NIL))
    pairs = set(cons.values())
    for parts, pair in cons.items():
        require((car.get((pair,)), cdr.get((pair,))) == parts, "car and cdr do not undo cons")
    for (value,), is_atom in atom.items():
        require((is_atom == TRUE_VALUE) != (value in pairs), "atom disagrees with cons")
    require(pairs.isdisjoint(nil.values()), "[] is a pair")
