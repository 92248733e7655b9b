# Compiled by mypyc.
"""The body of a `define-fun` or `define-sort`, ready to have arguments put in."""

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from cclsp.logic.terms import Store


@final
class Template:
    """A term over parameters, which are constants that were made just before it was read."""

    def __init__(self, store: Store, parameters: list[int], body: int) -> None:
        self._store = store
        # Each step builds one term, and is: its head, its arity, its operands. An operand is a
        # finished term, or ~n for the nth of the arguments followed by the steps' results.
        self._steps = vec[i64]()
        places = {parameter: place for place, parameter in enumerate(parameters)}
        for term in dependents(store, parameters, body):
            self._steps = append(append(self._steps, store.head(term)), store.arity(term))
            for argument in store.arguments(term):
                operand = ~places[argument] if argument in places else argument
                self._steps = append(self._steps, operand)
            places[term] = len(places)
        self._result: i64 = ~places[body] if body in places else body
        self.size = len(places) - len(parameters)

    def instantiate(self, arguments: list[int]) -> i64:
        """Build the body over these arguments."""
        steps = self._steps
        made = vec[i64](arguments)
        operands = vec[i64]()
        at: i64 = 0
        while at < len(steps):
            arity = steps[at + 1]
            while len(operands) < arity:
                operands = append(operands, 0)
            for index in range(arity):
                operand = steps[at + 2 + index]
                operands[index] = operand if operand >= 0 else made[~operand]
            made = append(made, self._store.build(steps[at], operands, 0, arity))
            at += 2 + arity
        return self._result if self._result >= 0 else made[~self._result]


def dependents(store: Store, parameters: list[int], body: int) -> list[int]:
    """The subterms of `body` that have a parameter below them, arguments first."""
    if not parameters:
        return []
    # A term that is older than the parameters cannot contain them.
    newer: set[int] = set()
    stack = [body]
    while stack:
        term = stack.pop()
        if term > parameters[0] and term not in newer:
            newer.add(term)
            stack.extend(store.arguments(term))
    reached = set(parameters)
    found: list[int] = []
    for term in sorted(newer):
        if not reached.isdisjoint(store.arguments(term)):
            reached.add(term)
            found.append(term)
    return found
