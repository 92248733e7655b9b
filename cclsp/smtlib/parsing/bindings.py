# Compiled by mypyc.
"""The names that `let` and parameters bind, innermost last."""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from cclsp.smtlib.parsing.interning import ABSENT, NameMap

# The fields of a binding. _HIDDEN is where the same name's outer binding is, or ABSENT.
_NAME: Final = 0
_TERM: Final = 1
_HIDDEN: Final = 2
_BINDING_SIZE: Final = 3


@final
class Bindings:
    """A stack. A value that `mark` once had stands for the bindings made since."""

    def __init__(self) -> None:
        self.mark: i64 = 0
        self._stack = vec[i64]()
        self._places = NameMap()

    def term(self, name: i64) -> i64:
        """ABSENT if the name is not bound."""
        place = self._places.get(name)
        if place == ABSENT:
            return ABSENT
        return self._stack[place + _TERM]

    def bind(self, name: i64, term: i64) -> None:
        place = self.mark
        self.mark = place + _BINDING_SIZE
        while len(self._stack) < self.mark:
            self._stack = append(self._stack, 0)
        self._stack[place + _NAME] = name
        self._stack[place + _TERM] = term
        self._stack[place + _HIDDEN] = self._places.get(name)
        self._places.set(name, place)

    def unbind_since(self, mark: i64) -> None:
        while self.mark > mark:
            self.mark -= _BINDING_SIZE
            self._places.set(self._stack[self.mark + _NAME], self._stack[self.mark + _HIDDEN])
