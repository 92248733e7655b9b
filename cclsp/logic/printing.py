# Compiled by mypyc.
"""Terms and formulas in .eq syntax, at a bounded length whatever their size."""

import re
from typing import Final, final

from cclsp.logic.numbers import COMPARISONS, sign_of
from cclsp.logic.symbols import ARITHMETIC, CONS, NIL, NUMERAL, OPERATOR, Binder
from cclsp.logic.terms import (
    AND,
    APPLY,
    DISTINCT,
    EQUAL,
    IFF,
    IMPLIES,
    ITE,
    NOT,
    OR,
    TRUE,
    TRUTH,
    TermManager,
)

ELISION: Final = "…"
UNLIMITED: Final = 1 << 60

_WORD: Final = re.compile(r"[\w']+")
# How far into nested quantifiers a clash of names is looked for.
_MOST_VARIABLES: Final = 100

# How tightly each form binds, loosest first.
_ANY: Final = 0
_IFF: Final = 1
_IMPLIES: Final = 2
_OR: Final = 3
_AND: Final = 4
_NOT: Final = 5
_COMPARISON: Final = 6
_CONDITIONAL: Final = 7
_SUM: Final = 8
_PRODUCT: Final = 9
_NEGATIVE: Final = 10
_PRIMARY: Final = 11

# Text to write as it is, a term with the binding strength that its place demands, or the texts that
# a quantifier's parameters have from here on.
_Piece = str | tuple[int, int] | dict[int, str]


@final
class Printer:
    """Prints the terms of one term manager. Keep it while printing many: it remembers long spines.

    `names` gives text to print in place of particular terms. A function applied at least
    `power_from` times in a row is written `f^3(a)`.
    """

    def __init__(
        self, manager: TermManager, names: dict[int, str] | None = None, power_from: int = 3
    ) -> None:
        self.manager = manager
        self.names: dict[int, str] = {} if names is None else names
        self.chains = False  # whether to write `a <= b and b < c` as `a <= b < c`
        self._parameters: dict[int, str] = {}
        self._power_from = power_from
        self._spines: dict[int, tuple[int, int]] = {}

    def show(self, term: int, limit: int = 200, clipped: bool = False) -> str:
        """The term's text. After about `limit` characters, the subterms left become `…`.

        Long names can take it far past that, unless it is `clipped`.
        """
        written: list[str] = []
        stack: list[_Piece] = [(term, _ANY)]
        room = limit
        while stack:
            piece = stack.pop()
            if isinstance(piece, str):
                written.append(piece)
                continue
            if isinstance(piece, dict):
                self._parameters = piece
                continue
            subterm, demanded = piece
            if room <= 0 and self.manager.arity(subterm) > 0 and subterm not in self.names:
                written.append(ELISION)
                continue
            strength, pieces = self._layout(subterm, room)
            if strength < demanded:
                pieces = ["(", *pieces, ")"]
            for part in reversed(pieces):
                stack.append(part)
                if isinstance(part, str):
                    room -= len(part)
        text = "".join(written)
        return text[: 3 * limit] + ELISION if clipped and len(text) > 3 * limit else text

    def _layout(self, term: int, room: int) -> tuple[int, list[_Piece]]:
        manager = self.manager
        if term in self.names:
            return _PRIMARY, [self.names[term]]
        kind = manager.kind(term)
        if kind == TRUTH:
            return _PRIMARY, ["true" if term == TRUE else "false"]
        if kind == APPLY:
            return self._application(term, room)
        parts = manager.arguments(term)
        if kind == NOT:
            if manager.kind(parts[0]) == EQUAL and parts[0] not in self.names:
                return _COMPARISON, _joined(manager.arguments(parts[0]), " != ", _SUM, room)
            return _NOT, ["not ", (parts[0], _NOT)]
        if kind == EQUAL:
            # `if p then a else b = c` would be read rightly, but not by a person.
            return _COMPARISON, [(parts[0], _SUM), " = ", (parts[1], _CONDITIONAL)]
        if kind == DISTINCT:
            return _PRIMARY, ["distinct(", *_joined(parts, ", ", _ANY, room), ")"]
        if kind == ITE:
            condition, then, otherwise = (
                (parts[0], _ANY),
                (parts[1], _SUM),
                (parts[2], _CONDITIONAL),
            )
            return _CONDITIONAL, ["if ", condition, " then ", then, " else ", otherwise]
        if kind == IMPLIES:
            return _IMPLIES, [(parts[0], _OR), " -> ", (parts[1], _IMPLIES)]
        if kind == IFF:
            return _IFF, _joined(parts, " <-> ", _IMPLIES, room)
        if not parts:
            return _PRIMARY, ["true" if kind == AND else "false"]
        if kind == OR:
            # `and` binds tighter, but a reader should not have to remember that.
            return _OR, _joined(parts, " or ", _NOT, room)
        if self.chains and (chain := self._chain(parts)):
            return _COMPARISON, chain
        return _AND, _joined(parts, " and ", _NOT, room)

    def _chain(self, links: list[int]) -> list[_Piece]:
        """Some comparisons as one, if each starts where the last one ends."""
        manager = self.manager
        pieces: list[_Piece] = []
        for link in links:
            if sign_of(manager, link) not in COMPARISONS or link in self.names:
                return []
            left, right = manager.arguments(link)
            pieces = pieces or [(left, _SUM)]
            if pieces[-1] != (left, _SUM):
                return []
            pieces += [f" {manager.symbol(link).name} ", (right, _SUM)]
        return pieces

    def _application(self, term: int, room: int) -> tuple[int, list[_Piece]]:
        manager = self.manager
        symbol = manager.symbol(term)
        parts = manager.arguments(term)
        if symbol.binder is not None:
            return _ANY, self._quantified(symbol.binder, parts, room)
        if symbol.role == NUMERAL:
            strength = _NEGATIVE if symbol.name[0] == "-" else _PRIMARY
            return _PRODUCT if "/" in symbol.name else strength, [symbol.name]
        if not parts:
            return _PRIMARY, [self._parameters.get(term, symbol.name)]
        if symbol.bracket:
            return _PRIMARY, _indexed(parts, symbol.bracket)
        if symbol.role in (OPERATOR, ARITHMETIC) and not symbol.name[0].isalpha():
            if len(parts) == 1:
                # `-(1)` is not the numeral `-1`, where the signs have no meaning.
                is_numeral = manager.role(parts[0]) == NUMERAL
                return _NEGATIVE, ["-", (parts[0], _PRIMARY + int(is_numeral))]
            sign = f" {symbol.name} "
            if manager.is_formula(term):
                return _COMPARISON, _joined(parts, sign, _SUM, room)
            strength = _SUM if symbol.name in ("+", "-") else _PRODUCT
            return strength, [
                (parts[0], strength),
                sign,
                *_joined(parts[1:], sign, strength + 1, room),
            ]
        if manager.head(term) == CONS:
            length, end = self._spine(term)
            if manager.head(end) == NIL:
                items: list[int] = []
                while len(items) < length and len(items) <= max(room, 0) + 2:
                    items.append(manager.argument(term, 0))
                    term = manager.argument(term, 1)
                return _PRIMARY, ["[", *_joined(items, ", ", _ANY, room), "]"]
        elif len(parts) == 1:
            length, end = self._spine(term)
            if length >= self._power_from:
                return _PRIMARY, [f"{symbol.name}^{length}(", (end, _ANY), ")"]
        return _PRIMARY, [f"{symbol.name}(", *_joined(parts, ", ", _ANY, room), ")"]

    def _quantified(self, binder: Binder, arguments: list[int], room: int) -> list[_Piece]:
        """The terms may be shared, so the arguments are put into the text of the body."""
        if room <= 0:
            return [ELISION]
        outer = self._parameters
        inner = outer.copy()
        for parameter, argument in zip(binder.parameters, arguments, strict=True):
            if argument != parameter:
                is_bare = self._layout(argument, 0)[0] == _PRIMARY
                text = self.show(argument, room // 2)
                inner[parameter] = text if is_bare else f"({text})"
        names: list[str] = []
        taken = self._free_names(binder, inner)
        for variable in binder.variables:
            name = self.manager.symbol(variable).name
            while name in taken:
                name += "'"
            taken.add(name)
            names.append(name)
            inner[variable] = name
        keyword = "forall" if binder.is_universal else "exists"
        return [f"{keyword} {', '.join(names)}. ", inner, (binder.body, _ANY), outer]

    def _free_names(self, binder: Binder, parameters: dict[int, str]) -> set[str]:
        """Those that a variable must not hide. A `let` or an instance may have brought them in."""
        manager = self.manager
        own = set(binder.variables)
        found: set[str] = set()
        waiting = [binder.body]
        while waiting:
            for term in manager.subterms([waiting.pop()]):
                if manager.head(term) < 0 or term in own:
                    continue
                symbol = manager.symbol(term)
                if symbol.binder is None:
                    found.update(_WORD.findall(parameters.get(term, symbol.name)))
                elif len(own) < _MOST_VARIABLES:
                    own.update([term, *symbol.binder.variables])
                    waiting.append(symbol.binder.body)
        return found

    def _spine(self, term: int) -> tuple[int, int]:
        """Follow last arguments while the head stays the same: how many steps, and to where."""
        manager = self.manager
        head = manager.head(term)
        path: list[int] = []
        while manager.head(term) == head and term not in self._spines and term not in self.names:
            path.append(term)
            term = manager.argument(term, manager.arity(term) - 1)
        length, end = 0, term
        if manager.head(term) == head and term in self._spines:
            length, end = self._spines[term]
        for step in reversed(path):
            length += 1
            self._spines[step] = (length, end)
        return length, end


def _indexed(parts: list[int], bracket: str) -> list[_Piece]:
    array, index = (parts[0], _PRIMARY), (parts[1], _ANY)
    if len(parts) == 2:
        return [array, "[", index, "]"]
    sign, closer = (" ◁ ", "⟩") if bracket == "⟨" else (" := ", "]")
    return [array, bracket, index, sign, (parts[2], _ANY), closer]


def _joined(terms: list[int], separator: str, strength: int, room: int) -> list[_Piece]:
    """The terms between separators: as many as could fit in `room`, but at least two."""
    shown = max(2, room // (len(separator) + 3))
    pieces: list[_Piece] = []
    for term in terms[:shown]:
        pieces.append((term, strength))
        pieces.append(separator)
    if len(terms) > shown:
        pieces.append(ELISION)
    elif pieces:
        pieces.pop()
    return pieces


def show(manager: TermManager, term: int, limit: int = 200) -> str:
    """One term's text; see `Printer.show`."""
    return Printer(manager).show(term, limit)
