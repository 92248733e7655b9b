"""A model written out: its values with their terms, and a table for each symbol."""

import textwrap
from collections import Counter
from typing import Final

from cclsp.explain.counterexamples.finite import grid, is_endless, total_rows
from cclsp.explain.counterexamples.valuation import Excerpt, Valuation
from cclsp.explain.lines import Line
from cclsp.logic.english import in_words
from cclsp.logic.evidence import FALSE_VALUE, TRUE_VALUE
from cclsp.logic.numbers import Number, sign_of
from cclsp.logic.quantifiers import all_terms, binder_of
from cclsp.logic.symbols import NUMERAL, OPERATOR, PLAIN, VALUE, Symbol
from cclsp.logic.terms import APPLY
from cclsp.theories.registry import terms_by_theory, theory_of
from cclsp.theories.theory import Display

_WIDEST_CLASS: Final = 90
_MOST_ROWS: Final = 260

_Rows = dict[tuple[int, ...], int]


class Tables:
    def __init__(self, valuation: Valuation, excerpt: Excerpt) -> None:
        self._manager = manager = valuation.manager
        self._values = valuation.values
        self._name = valuation.name
        self._number = valuation.number
        self._has_numbers = bool(valuation.query.meaning)
        self._open_tables = valuation.open_tables() if excerpt.whole else {}
        self._is_quantified = excerpt.whole and valuation.is_quantified
        self._self_named = valuation.self_named
        self._wording = valuation.query.wording
        self._excerpt = excerpt
        self._model = valuation.model
        self._formulas = valuation.query.formulas()
        self._is_total = excerpt.whole and bool(self._model.universe)
        self._members: dict[int, list[int]] = {}
        for term in sorted(excerpt.terms, key=manager.depth):
            if not manager.is_formula(term):
                self._members.setdefault(self._values[term], []).append(term)
        self._order = sorted(self._members, key=self._place)
        self._order += sorted(excerpt.others, key=self._place)
        if self._has_numbers:
            self._order.sort(key=self._place)

    def _place(self, value: int) -> tuple[int, Number, str]:
        """A value's sort key: numbers, `@9`, `@10`, and then the values that name themselves."""
        name, number = self._name(value), self._number(value)
        return (
            (1 + (value in self._self_named), len(name), name)
            if number is None
            else (0, number, "")
        )

    def classes(self) -> list[Line]:
        order = [value for value in self._order if self._number(value) is None]
        texts = {value: self._class(value) for value in order if value in self._members}
        lines = [Line(x) for v, x in texts.items() if x != self._name(v) or not self._has_numbers]
        lines[:0] = self._numbers()
        if others := [self._name(value) for value in order if value not in self._members]:
            are = "is a further value" if len(others) == 1 else "are further values"
            are = are if lines else "is a value" if len(others) == 1 else "are values"
            lines.append(Line(f"{in_words(others)} {are}"))
        return lines

    def _numbers(self) -> list[Line]:
        """The number of each term that has a name, as in `x = 0, y = 1`."""
        manager, wording = self._manager, self._wording
        texts = [
            f"{wording.term(term)} = {self._name(self._values[term])}".replace(" ", "\0")
            for term in sorted(
                self._excerpt.terms, key=lambda x: (manager.depth(x), wording.term(x))
            )
            if self._number(self._values[term]) is not None and manager.role(term) != NUMERAL
            if not manager.arity(term) or term in wording.printer.names
        ]
        lines = textwrap.wrap(
            ", ".join(texts), _WIDEST_CLASS, break_long_words=False, break_on_hyphens=False
        )
        return [Line(line.replace("\0", " ")) for line in lines]

    def _class(self, value: int) -> str:
        manager = self._manager
        text = name = self._name(value)
        members = self._members[value]
        for term in sorted(
            members, key=lambda term: (manager.kind(term) != APPLY, manager.size(term))
        ):
            shown = self._wording.operand(term)
            if shown == name or (manager.kind(term) != APPLY and text != name):
                continue
            # Every constant must show. The tables give the other terms their values anyway.
            if manager.arity(term) and text != name and len(text + shown) > _WIDEST_CLASS:
                return f"{text} = …"
            text += f" = {shown}"
        return text

    def meanings(self) -> list[Line]:
        rows, total = self._rows() | self._open_tables, []
        for head in self._total_symbols():
            rows.pop(head, None)
            total += self._total_table(head)
        tables = [line for each in rows.items() for line in self._table(*each)]
        return [*self._sentences(), *tables, *total]

    def extent(self) -> list[Line]:
        """Lines on whether there are other values, and what those do, for quantifiers."""
        if not self._is_total:
            is_endless_model = self._is_quantified and not self._has_numbers
            return [Line("There are endlessly many other values.")] * is_endless_model
        universe = self._model.universe[VALUE]
        if self._has_numbers:
            other = f"In the tables, every other number counts as {self._name(universe[0])}."
            return [Line(other)] * bool(self._total_symbols())
        if not is_endless(self._manager, self._formulas):
            return [Line("There is no other value.")]
        listed = in_words([self._name(value) for value in self._order if value in universe])
        return [
            Line(
                f"This is the finite core of an infinite model, as lists and arrays need: {listed}."
            ),
            Line(f"In the tables, every other value counts as {self._name(universe[0])}."),
        ]

    def _total_symbols(self) -> list[int]:
        manager = self._manager
        terms = all_terms(manager, self._formulas) if self._is_total else []
        roles = (PLAIN,) if self._has_numbers else (PLAIN, OPERATOR)
        plain = [x for x in terms if manager.kind(x) == APPLY and manager.role(x) in roles]
        return sorted({manager.head(term) for term in plain if manager.arity(term)})

    def _total_table(self, head: int) -> list[Line]:
        symbol, universe = self._manager.symbols[head], self._model.universe[VALUE]
        values = [value for value in self._order if value in universe]
        if (lines := grid(self._model, symbol, head, values, self._name)) is not None:
            return lines
        rows, usual = total_rows(self._model, symbol, head, values)
        lines = self._aligned(symbol, rows, usual, " otherwise")
        if len(lines) > _MOST_ROWS:
            lines[_MOST_ROWS - 2 : -1] = [Line(f"… {len(lines) - _MOST_ROWS + 1:,} more rows …")]
        return lines

    def _sentences(self) -> list[Line]:
        """What the theories that are in sight say of the values."""
        excerpt = self._excerpt
        terms = all_terms(self._manager, self._formulas) if self._is_quantified else excerpt.terms
        applied = [term for term in terms if self._manager.arity(term) > 0]
        return [
            Line(sentence)
            for theory in terms_by_theory(self._manager, applied)
            for sentence in excerpt.displays[theory].sentences(
                self._order, self._name, excerpt.whole
            )
        ]

    def _display(self, head: int) -> Display:
        theory = theory_of(self._manager.symbols[head])
        return Display() if theory is None else self._excerpt.displays[theory]

    def _rows(self) -> dict[int, _Rows]:
        """The rows of each symbol's table, but for what `_sentences` has said."""
        manager, excerpt = self._manager, self._excerpt
        tables: dict[int, _Rows] = {}
        for term in excerpt.terms:
            head, arguments = manager.head(term), manager.arguments(term)
            is_applied = manager.kind(term) == APPLY and binder_of(manager, term) is None
            if not is_applied or not (arguments or manager.is_formula(term)):
                continue
            row = tuple(self._values[argument] for argument in arguments)
            said = self._display(head).has_said(head, row, excerpt.whole)
            if self._has_numbers and (sign := sign_of(manager, term)):
                said = sign not in ("/", "%") or self._number(row[1]) != 0
            if not said and all(each in excerpt.terms for each in arguments):
                tables.setdefault(head, {})[row] = self._values[term]
        return tables

    def _table(self, head: int, rows: _Rows) -> list[Line]:
        symbol = self._manager.symbols[head]
        is_open = head in self._excerpt.quantified_over() and symbol.domain
        default = self._model.defaults.get(head) if head in self._open_tables else None
        if head in self._open_tables and len(symbol.domain) != 2:
            is_open = False  # Only a law could tell what the missing rows are.
        if default is not None or (self._has_numbers and symbol.role == OPERATOR):
            is_open = False
        elif self._excerpt.whole and symbol.domain and rows and not is_open:
            results = Counter(rows.values())
            default = results.most_common(1)[0][0] if min(results) > TRUE_VALUE else FALSE_VALUE
        lines = self._aligned(symbol, rows, default, f" {self._display(head).other_rows()}")
        if is_open:
            others = _applied(symbol, ["_"] * len(symbol.domain))
            lines.append(Line(f"{others} is otherwise such that the quantified formulas are true"))
        return lines

    def _aligned(self, symbol: Symbol, rows: _Rows, default: int | None, others: str) -> list[Line]:
        table = [
            (_applied(symbol, list(map(self._name, row))), rows[row], "")
            for row in sorted(rows, key=lambda row: list(map(self._place, row)))
        ]
        if default is not None:
            table.append((_applied(symbol, ["_"] * len(symbol.domain)), default, others))
        width = max((len(left) for left, _, _ in table), default=0)
        return [
            Line(
                f"{left:<{width}} {'is' if value <= TRUE_VALUE else '='} {self._name(value)}{rest}"
            )
            for left, value, rest in table
        ]


def _applied(symbol: Symbol, arguments: list[str]) -> str:
    if symbol.role == OPERATOR and len(arguments) == 1:
        return f"{symbol.name}({arguments[0]})"
    if symbol.role == OPERATOR:
        return f" {symbol.name} ".join(arguments)
    return f"{symbol.name}({', '.join(arguments)})" if arguments else symbol.name
