"""How explanations write terms, and refer to assumptions."""

from collections.abc import Iterator
from itertools import chain, count
from typing import Final

from cclsp.explain.connectives import formula_of, literal_of
from cclsp.logic.literals import Literal, atom_of, is_denial
from cclsp.logic.printing import Printer
from cclsp.logic.symbols import VALUE
from cclsp.logic.terms import EQUAL, ITE, TermManager

# The forms of a citation: `three (line 13)` and `three, line 13`.
IN_A_SENTENCE: Final = "{} ({})"
IN_PARENTHESES: Final = "{}, {}"

_LONGEST_TERM: Final = 80
_LONGEST_FORMULA: Final = 120


class Wording:
    """Writes the terms of a term manager that it may add to. `names` overrides particular terms."""

    def __init__(self, manager: TermManager, names: dict[int, str], power_from: int) -> None:
        self.manager = manager
        self.printer = Printer(manager, names, power_from)

    def has_named_terms(self) -> bool:
        return any(map(self.manager.arity, self.printer.names))

    def term(self, term: int) -> str:
        return self.printer.show(term, _LONGEST_TERM)

    def formula(self, formula: int) -> str:
        return self.literal(literal_of(self.manager, formula))

    def literal(self, literal: Literal) -> str:
        manager, formula = self.manager, atom_of(literal)
        if manager.kind(formula) == EQUAL and formula not in self.printer.names:
            # Side by side, so that a long left side does not use up the room of the right.
            sign = " != " if is_denial(literal) else " = "
            return sign.join(map(self.operand, manager.arguments(formula)))
        return self.printer.show(formula_of(manager, literal), _LONGEST_FORMULA)

    def operand(self, term: int) -> str:
        """A term as an operand. Bare, `if p then a else b = c` would seem to end in `b = c`."""
        is_bare = self.manager.kind(term) == ITE and term not in self.printer.names
        return f"({self.term(term)})" if is_bare else self.term(term)


def unused_names(manager: TermManager, stem: str, first: tuple[str, ...] = ()) -> Iterator[str]:
    """New names: `u1`, `u2` and so on, but for those that a symbol has now."""
    taken = {symbol.name for symbol in manager.symbols}
    names = chain(first, (f"{stem}{number}" for number in count(1)))
    return (name for name in names if name not in taken)


def witness_names(manager: TermManager) -> Iterator[str]:
    return unused_names(manager, "k", ("k",))


def fresh_constant(manager: TermManager, name: str) -> int:
    return manager.apply(manager.declare(name, (), VALUE), [])
