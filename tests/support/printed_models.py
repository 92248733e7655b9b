"""Reads a counterexample from its printed lines alone, and works out the formulas in it."""

import re
from dataclasses import dataclass
from fractions import Fraction
from itertools import product, takewhile

from cclsp.logic import terms as kinds
from cclsp.logic.numbers import meaning_named, sign_of, spelling
from cclsp.logic.quantifiers import binder_of
from cclsp.logic.symbols import BOUND, NUMERAL
from cclsp.program.build import read_program

_NUMBER = r"-?\d+(?:[./]\d+)?"
_VALUE = rf"@\d+|{_NUMBER}|\[\]|_|true|false"
_ROW = re.compile(r"(.*?) +(?:=|is) (\S+)( otherwise| for any other atom)?")


@dataclass(frozen=True)
class _Array:
    entries: frozenset
    default: str


class PrintedModel:
    """A value is its name, or else a tuple for a pair, or an `_Array`. None is not shown.

    With a `meaning`, or one in the heading, the signs are worked out on the names.
    """

    def __init__(self, texts, meaning=""):
        texts = [text.removeprefix("  " * ("needs arithmetic" in "".join(texts))) for text in texts]
        over = re.search(r"^A \w+, over the (\w+):", "\n".join(texts), re.MULTILINE)
        self.meaning = over[1] if over else meaning * (meaning != "uninterpreted")
        heading = next((at for at, text in enumerate(texts) if text.startswith("A ")), len(texts))
        self.rows, self.pairs, self.atoms, self.members = {}, {}, [], []
        self.arrays, introduced = {}, set()
        body = takewhile(lambda text: text == "where" or text[0] == " ", texts[heading + 1 :])
        in_classes, grid = True, None
        for text in map(str.strip, body):
            if re.search("is a (further )?value|are (further )?values", text):
                introduced.update(re.findall(_VALUE, text))
                continue
            if "|" in text or "-+-" in text:
                grid = self._read_grid(text, grid)
                continue
            numbered = rf"([A-Za-z_][\w']*|\[]|\(.*?\)) = ({_NUMBER})(?:, |,?$)"
            if in_classes and self.meaning and re.fullmatch(f"(?:{numbered})+", text):
                self.rows |= {(name,): number for name, number in re.findall(numbered, text)}
                self.members += [(number, name) for name, number in re.findall(numbered, text)]
                continue
            is_named = self.meaning and re.match(r"([\w']+|\[]) = ", text) and not text[0].isdigit()
            in_classes &= (
                bool(is_named or re.fullmatch(rf"({_VALUE})( = .*)?", text)) and text != "where"
            )
            if in_classes:
                name, *members = _equated(text)
                introduced.add(name)
                self.members += [(name, member) for member in members if member != "…"]
                self.rows |= {
                    (each,): name for each in members if re.fullmatch(r"[\w']+|\[]", each)
                }
            elif text != "where":
                self._read_meaning(text)
        self.universe = sorted(introduced) if "There is no other value." in texts else None
        if "There are endlessly many other values." in texts:
            self.universe = [*sorted(introduced), "other", "another"]
        if self.meaning == "integers":  # A sample, in which every number that is shown lies.
            self.universe = [str(number) for number in range(-12, 13)]
        other = re.search(r"every other number counts as (\S+)\.", " ".join(texts))
        self.other = other and other[1]
        assert heading == len(texts) or introduced >= set(re.findall(r"@\d+", " ".join(texts)))
        assert len(set(self.arrays.values())) == len(self.arrays)
        assert len(set(self.pairs.values())) == len(self.pairs)
        assert self.pairs.keys().isdisjoint([*self.atoms, self.rows.get(("[]",), "[]")])

    def _read_grid(self, text, grid):
        """Returns the name and the columns of the table that the line is part of."""
        label, _, cells = map(str.strip, text.partition("|"))
        if cells and not re.fullmatch(_VALUE, label):
            return label.removesuffix("(row, column)"), cells.split()
        for column, cell in zip(grid[1], cells.split(), strict=bool(cells)):
            self.rows[grid[0], label, column] = {"true": True, "false": False}.get(cell, cell)
        return grid

    def _read_meaning(self, text):
        if pair := re.fullmatch(r"(\S+) is the pair cons\((.*), (.*)\)", text):
            assert pair[1] not in self.pairs
            self.pairs[pair[1]] = (pair[2], pair[3])
        elif array := re.fullmatch(r"(\S+) is the array \{(.*)otherwise: (.*)}", text):
            entries = re.findall(r"(\S+): (\S+), ", array[2])
            self.arrays[array[1]] = _Array(frozenset(entries), array[3])
        elif text.endswith(("is an atom", "are atoms")):
            self.atoms += re.findall(r"[^, ]+", text)
        else:
            left, value, _ = _ROW.fullmatch(text).groups()
            if infix := re.fullmatch(rf"({_VALUE}) (\S+) ({_VALUE})", left):
                key = (infix[2], infix[1], infix[3])
            else:
                key = tuple(re.findall(r"[^(), ]+", left))
            assert key not in self.rows
            self.rows[key] = {"true": True, "false": False}.get(value, value)

    def value_of_text(self, text, is_formula):
        program = read_program(f"goal {text}" if is_formula else f"goal ({text}) = a")
        formula = program.claims[0].formula
        term = formula if is_formula else program.manager.argument(formula, 0)
        return self.value(program.manager, term, {})

    def value(self, manager, root, renamed, variables=()):
        values = dict(variables)
        for term in manager.subterms([root]):
            if term in values:
                continue
            parts = [values[argument] for argument in manager.arguments(term)]
            if manager.kind(term) != kinds.APPLY:
                values[term] = _connective(manager.kind(term), term, parts)
            elif binder := binder_of(manager, term):
                values[term] = self._quantified(manager, binder, parts, renamed)
            elif meaning_named(manager, term):
                values[term] = True
            elif self.meaning and sign_of(manager, term):
                values[term] = self._operate(sign_of(manager, term), parts)
            elif (symbol := manager.symbol(term)).role == NUMERAL or symbol.name == "[]":
                values[term] = self.rows.get((symbol.name,), symbol.name)
            elif not parts and symbol.name in [*self.arrays, *self.pairs]:
                values[term] = symbol.name
            else:
                name = renamed.get(symbol.name) if symbol.role == BOUND else None
                values[term] = None if None in parts else self._apply(name or symbol.name, parts)
        return values[root]

    def _quantified(self, manager, binder, arguments, renamed):
        if self.universe is None:
            return None
        names = binder.parameters + binder.variables
        results = [
            self.value(manager, binder.body, renamed, zip(names, [*arguments, *row], strict=True))
            for row in product(self.universe, repeat=len(binder.variables))
        ]
        return _connective(kinds.AND if binder.is_universal else kinds.OR, None, results)

    def _operate(self, sign, parts):
        if not all(isinstance(part, str) and re.fullmatch(_NUMBER, part) for part in parts):
            return None
        x, y = [0, *map(Fraction, parts)][-2:]
        if sign in ("<", "<="):
            return x < y or (sign == "<=" and x == y)
        if sign in ("+", "-", "*"):
            return spelling({"+": x + y, "-": x - y, "*": x * y}[sign])
        if y == 0:
            return self.rows.get((sign, *parts))
        rest = x % abs(y) if self.meaning == "integers" else 0
        return spelling(rest if sign == "%" else (x - rest) / y)

    def _apply(self, name, parts):
        if name in ("select", "store"):
            array = parts[0] if isinstance(parts[0], _Array) else self.arrays.get(parts[0])
            if array is None:
                return None
            entries = dict(array.entries)
            if name == "select":
                return entries.get(parts[1], array.default)
            entries[parts[1]] = parts[2]
            kept = frozenset(each for each in entries.items() if each[1] != array.default)
            named = {contents: value for value, contents in self.arrays.items()}
            return named.get(written := _Array(kept, array.default), written)
        if name == "cons":
            named = {pair: value for value, pair in self.pairs.items()}
            return named.get(tuple(parts), tuple(parts))
        if name in ("car", "cdr", "atom"):
            pair = parts[0] if isinstance(parts[0], tuple) else self.pairs.get(parts[0])
            if pair:
                return {"car": pair[0], "cdr": pair[1], "atom": False}[name]
            if name == "atom":
                return parts[0] in self.atoms or None
        if self.other and (name, *parts) not in self.rows:
            listed = {value for row in self.rows if row[0] == name for value in row[1:]}
            parts = [part if part in listed else self.other for part in parts]
        return self.rows.get((name, *parts), self.rows.get((name, *"_" * len(parts))))


def _equated(text):
    """Split at each `=` that is not within brackets."""
    items = []
    for piece in text.split(" = "):
        if items and len(re.findall(r"[(\[]", items[-1])) > len(re.findall(r"[)\]]", items[-1])):
            items[-1] += f" = {piece}"
        else:
            items.append(piece)
    return items


def _connective(kind, term, parts):
    """Kleene's three-valued logic."""
    if kind == kinds.TRUTH:
        return term == kinds.TRUE
    if kind == kinds.ITE:
        return {True: parts[1], False: parts[2], None: None}[parts[0]]
    if kind == kinds.IMPLIES:
        kind, parts = kinds.OR, [_connective(kinds.NOT, term, parts[:1]), parts[1]]
    if kind in (kinds.AND, kinds.OR):
        decisive = kind == kinds.OR
        return decisive if decisive in parts else None if None in parts else not decisive
    shown = [part for part in parts if part is not None]
    if kind == kinds.DISTINCT and len(set(shown)) < len(shown):
        return False
    if None in parts:
        return None
    return not parts[0] if kind == kinds.NOT else kind == kinds.DISTINCT or parts[0] == parts[1]
