# Compiled by mypyc.
"""The body of a `define-fun` or `define-sort`, ready to have arguments put in."""

from typing import final

from cclsp.logic.terms import TermManager


@final
class Template:
    """A term over parameters, which are constants that were made just before it was read."""

    def __init__(self, manager: TermManager, parameters: list[int], body: int) -> None:
        self._manager = manager
        self._parameters = parameters
        self._body = body
        self._steps = dependents(manager, parameters, body)
        self.size = len(self._steps)

    def instantiate(self, arguments: list[int]) -> int:
        """Build the body over these arguments."""
        manager = self._manager
        images = dict(zip(self._parameters, arguments, strict=True))
        for term in self._steps:
            images[term] = manager.rebuild(
                term, [images.get(it, it) for it in manager.arguments(term)]
            )
        return images.get(self._body, self._body)


def dependents(manager: TermManager, parameters: list[int], body: int) -> list[int]:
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
            stack.extend(manager.arguments(term))
    reached = set(parameters)
    found: list[int] = []
    for term in sorted(newer):
        if not reached.isdisjoint(manager.arguments(term)):
            reached.add(term)
            found.append(term)
    return found
