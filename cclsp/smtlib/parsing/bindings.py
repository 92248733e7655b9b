# Compiled by mypyc.
"""The names that `let`, quantifiers and parameters bind."""

from typing import final

from mypy_extensions import i64

from cclsp.smtlib.parsing.interning import NameMap
from cclsp.solver.containers import Stack


@final
class Bindings:
    """Each bound name's term, with a trail on which bindings are undone."""

    def __init__(self) -> None:
        self.terms = NameMap()
        self._trail = Stack()  # for each binding, the term that it hides and then its name

    def mark(self) -> i64:
        return self._trail.size

    def bind(self, name: i64, term: i64) -> None:
        self._trail.push(self.terms.get(name))
        self._trail.push(name)
        self.terms.set(name, term)

    def unbind_since(self, mark: i64) -> None:
        while self._trail.size > mark:
            name = self._trail.pop()
            self.terms.set(name, self._trail.pop())
