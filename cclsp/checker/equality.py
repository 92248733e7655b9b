"""Checks a clause of the theory of equality, with a small congruence closure of its own."""

from itertools import combinations

from cclsp.checker.literals import Literals
from cclsp.logic.symbols import NUMERAL
from cclsp.logic.terms import APPLY, DISTINCT, EQUAL, FALSE, TRUE, Store


class _Closure:
    """The classes of some terms and their arguments. Only applications are looked into."""

    def __init__(self, store: Store, roots: list[int]) -> None:
        self._store = store
        self.leader: dict[int, int] = {}
        self._parents: dict[int, list[int]] = {}
        self._signatures: dict[tuple[int, ...], int] = {}
        stack = list(roots)
        while stack:
            term = stack.pop()
            if term not in self.leader:
                self.leader[term] = term
                if store.kind(term) == APPLY:
                    self._signatures[store.head(term), *store.arguments(term)] = term
                    for argument in store.arguments(term):
                        self._parents.setdefault(argument, []).append(term)
                        stack.append(argument)

    def find(self, term: int) -> int:
        leader = self.leader
        while leader[term] != term:
            leader[term] = leader[leader[term]]
            term = leader[term]
        return term

    def merge(self, one: int, other: int) -> None:
        store, parents = self._store, self._parents
        pending = [(one, other)]
        while pending:
            small, large = map(self.find, pending.pop())
            if small == large:
                continue
            if len(parents.get(small, ())) > len(parents.get(large, ())):
                small, large = large, small
            self.leader[small] = large
            for parent in parents.pop(small, ()):
                signature = (store.head(parent), *map(self.find, store.arguments(parent)))
                pending.append((parent, self._signatures.setdefault(signature, parent)))
                parents.setdefault(large, []).append(parent)


def is_valid(literals: Literals, clause: frozenset[int]) -> bool:
    """Suppose that every literal is false, and look for a contradiction."""
    store = literals.store
    supposed = {literal ^ 1 for literal in clause}
    atoms = [literal >> 1 for literal in supposed]
    comparisons = {
        literal: store.arguments(literal >> 1)
        for literal in supposed
        if store.kind(literal >> 1) in (EQUAL, DISTINCT)
    }
    compared = [term for sides in comparisons.values() for term in sides]
    closure = _Closure(store, [TRUE, FALSE, *atoms, *compared])

    for term in list(closure.leader):
        if store.is_formula(term):
            if literals.of(term) in supposed:
                closure.merge(term, TRUE)
            if literals.of(term) ^ 1 in supposed:
                closure.merge(term, FALSE)

    numerals = [t for t in closure.leader if store.head(t) >= 0 and store.symbol(t).role == NUMERAL]
    all_different = [[TRUE, FALSE], numerals]
    not_all_different = []
    for literal, sides in comparisons.items():
        is_equation, is_true = store.kind(literal >> 1) == EQUAL, literal & 1 == 0
        if is_equation and is_true:
            closure.merge(*sides)
        elif is_equation or is_true:
            all_different.append(sides)
        else:
            not_all_different.append(sides)

    apart = [{closure.find(term) for term in group} for group in all_different]
    if any(len(classes) < len(group) for classes, group in zip(apart, all_different, strict=True)):
        return True
    return any(_all_apart([*map(closure.find, group)], apart) for group in not_all_different)


def _all_apart(classes: list[int], apart: list[set[int]]) -> bool:
    """Whether each two of the classes are together in a set of classes that all differ."""
    if len(set(classes)) < len(classes):
        return False
    widest = max(apart, key=lambda group: len(group.intersection(classes)))
    pairs = {frozenset(group) for group in apart if len(group) == 2}
    inside = [one for one in classes if one in widest]
    outside = [one for one in classes if one not in widest]
    return all({one, other} in pairs for one in outside for other in inside) and all(
        {one, other} in pairs for one, other in combinations(outside, 2)
    )
