# Compiled by mypyc.
"""The body of a `define-fun` or `define-sort`, ready to have arguments put in."""

from typing import final

from cclsp.logic.terms import Store


@final
class Template:
    """A term over parameters, which are constants that were made just before it was read."""

    def __init__(self, store: Store, parameters: list[int], body: int) -> None:
        self._store = store
        self._parameters = parameters
        self._body = body
        self._steps = dependents(store, parameters, body)
        self.size = len(self._steps)

    def instantiate(self, arguments: list[int]) -> int:
        """Build the body over these arguments."""
        store = self._store
        images = dict(zip(self._parameters, arguments, strict=True))
        for term in self._steps:
            images[term] = store.rebuild(term, [images.get(it, it) for it in store.arguments(term)])
        return images.get(self._body, self._body)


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
