# Compiled by mypyc.
"""The clauses that are true by the meaning of a connective."""

from itertools import combinations

from cclsp.checker.literals import Literals
from cclsp.logic import terms


def definitions(literals: Literals, term: int) -> list[list[int]]:
    """The clauses that say what a connective or an if-then-else means."""
    manager = literals.manager
    kind, arguments = manager.kind(term), manager.arguments(term)
    if kind == terms.TRUTH:
        return [[2 * terms.TRUE], [2 * terms.FALSE + 1]]
    if kind == terms.ITE and not manager.is_formula(term):
        condition: int = literals.of(arguments[0])
        return [
            [condition ^ 1, literals.equal(term, arguments[1])],
            [condition, literals.equal(term, arguments[2])],
        ]
    if kind not in (terms.AND, terms.OR, terms.IMPLIES, terms.IFF, terms.ITE, terms.DISTINCT):
        return []
    whole: int = literals.of(term)
    if kind == terms.DISTINCT:
        return _conjunction(whole, [literals.equal(*two) ^ 1 for two in combinations(arguments, 2)])
    parts: list[int] = [literals.of(argument) for argument in arguments]
    if kind == terms.AND:
        return _conjunction(whole, parts)
    if kind == terms.OR:
        return _conjunction(whole ^ 1, [part ^ 1 for part in parts])
    if kind == terms.IMPLIES:
        return _conjunction(whole ^ 1, [parts[0], parts[1] ^ 1])
    # `p <-> q` is `if p then q else not q`.
    condition, then, otherwise = parts if kind == terms.ITE else [*parts, parts[1] ^ 1]
    return [
        [whole ^ 1, condition ^ 1, then],
        [whole ^ 1, condition, otherwise],
        [whole, condition ^ 1, then ^ 1],
        [whole, condition, otherwise ^ 1],
    ]


def _conjunction(whole: int, parts: list[int]) -> list[list[int]]:
    """The clauses for `whole <-> (all the parts)`."""
    return [[whole ^ 1, part] for part in parts] + [[whole, *(part ^ 1 for part in parts)]]
