"""The values that a model gives to terms, and the part of it that is worth showing."""

from typing import Final

from cclsp.checker.clock import Clock
from cclsp.checker.models import UNKNOWN, Evaluator
from cclsp.explain.assertions import deciding_atoms, terms_in
from cclsp.explain.connectives import literal_of
from cclsp.explain.counterexamples.finite import decisive_values
from cclsp.explain.counterexamples.models import closed_terms, model_of
from cclsp.explain.query import Query
from cclsp.logic.budget import Budget
from cclsp.logic.evidence import FALSE_VALUE, TRUE_VALUE
from cclsp.logic.literals import atom_of
from cclsp.logic.numbers import Number, spelling
from cclsp.logic.quantifiers import all_terms, binder_of, witnesses
from cclsp.logic.symbols import (
    BOOL,
    CONS,
    FIRST_THEORY,
    NIL,
    NUMERAL,
    OPERATOR,
    PLAIN,
    QUANTIFIER,
    VALUE,
    Symbol,
)
from cclsp.logic.terms import APPLY, NO_TERM
from cclsp.program.model import Assumption
from cclsp.theories.registry import THEORIES

# A model is shown whole up to the first number of terms, and else cut to the second.
_MOST_TERMS: Final = 60
_TERMS_WHEN_CUT: Final = 24


class Valuation:
    """The values of the claim's terms, and a name for each. Raises `OutOfTime`."""

    def __init__(self, query: Query, budget: Budget) -> None:
        self.query = query
        self.manager = manager = query.manager
        self.model = model_of(query, budget)
        self.values: dict[int, int] = {}
        # One for all terms, as each makes up its own values for numbers that the model lacks.
        self._evaluator = Evaluator(manager, query.formulas(), self.model, Clock())
        self.is_quantified = bool(self.model.universe) or query.has_quantifiers()
        self.claim_atoms = self.atoms_for(query.formula)
        self.terms = terms_in(manager, [atom_of(atom) for atom in self.claim_atoms])
        if self.is_quantified:  # It is shown whole, so every constant shows.
            self.terms = list(dict.fromkeys([*self._terms_outside_tables(), *self.terms]))
        self.cut = len(self.terms) > _MOST_TERMS
        if self.cut:
            # What the claim compares matters most, and then the small terms, which can be read.
            sides = [side for atom in self.claim_atoms for side in self._sides(atom_of(atom))]
            sides = sides[: _TERMS_WHEN_CUT // 2]
            small = sorted(self.terms, key=manager.size)[: _TERMS_WHEN_CUT // 2]
            self.terms = list(dict.fromkeys([*small, *sides]))
        self._structures = self._lists_and_arrays() if query.meaning else set()
        self.names = {
            rows[()]: manager.symbols[head].name
            for head, rows in self.model.tables.items()
            if () in rows and _is_own_name(manager.symbols[head]) and self.number(rows[()]) is None
        }
        for term in self.terms:
            if self.values[term] in self._structures and not manager.arity(term):
                self.names.setdefault(self.values[term], query.wording.term(term))
        self.self_named = set(self.names)  # the values of numerals and `[]`, or of those constants
        for term in sorted(self.terms, key=manager.depth):
            self.name(self.values[term])

    def _terms_outside_tables(self) -> list[int]:
        """The constants, and what theories make of them, within quantifiers too."""
        manager = self.manager
        closed = closed_terms(
            self.query, [self.query.formula, *(x.formula for x in self.query.facts())]
        )
        wanted = [t for t in closed if not manager.arity(t) or manager.role(t) >= FIRST_THEORY]
        values = self.evaluate(wanted, {})
        known = {term: value for term, value in values.items() if value != UNKNOWN}
        self.values |= known
        return list(known)

    def _lists_and_arrays(self) -> set[int]:
        """The values that are such and meet no sign, so that their numbers would say nothing."""
        tables, symbols = self.model.tables, self.manager.symbols
        found = {*self.model.arrays, *(x for h in (CONS, NIL) for x in tables.get(h, {}).values())}
        for head, rows in tables.items():
            if symbols[head].role in (OPERATOR, NUMERAL):
                found -= {value for row, result in rows.items() for value in (*row, result)}
        return found

    def evaluate(self, roots: list[int], values: dict[int, int]) -> dict[int, int]:
        """The values of all terms in `roots`, added to those that are given."""
        self._evaluator.run(self._evaluator.fill(roots, values))
        return values

    def number(self, value: int) -> Number | None:
        """The number that a value is shown as, if it is one."""
        span = self._evaluator.numbers.ranges.get(value)
        return None if span is None or value in self._structures else span.number()

    def open_tables(self) -> dict[int, dict[tuple[int, ...], int]]:
        """Under quantifiers with no universe, each function's rows that differ from its default."""
        manager, model = self.manager, self.model
        if model.universe or not self.is_quantified:
            return {}
        roles = (PLAIN,) if self.query.meaning else (PLAIN, OPERATOR)
        terms = all_terms(manager, self.query.formulas())
        applied = [x for x in terms if manager.kind(x) == APPLY and manager.arity(x)]
        return {
            head: {
                row: result
                for row, result in model.tables.get(head, {}).items()
                if result != model.defaults.get(head)
            }
            for head in sorted({manager.head(x) for x in applied if manager.role(x) in roles})
        }

    def unnamed_values(self) -> list[int]:
        """The values that are to be shown even if no term has them."""
        found = [*self.model.universe.get(VALUE, [])]
        for head, rows in self.open_tables().items():
            found += [value for row, result in rows.items() for value in (*row, result)]
            found.append(self.model.defaults.get(head, TRUE_VALUE))
        for atom in map(atom_of, self.claim_atoms):
            found += self._decisive_values(atom) if binder_of(self.manager, atom) else ()
        return [value for value in dict.fromkeys(found) if value > TRUE_VALUE]

    def _sides(self, atom: int) -> list[int]:
        return [atom] if self.manager.kind(atom) == APPLY else self.manager.arguments(atom)

    def atoms_for(self, formula: int) -> list[int]:
        """The atomic literals that make a true formula true."""
        self.values |= self.evaluate([formula], {})
        return deciding_atoms(self.manager, [literal_of(self.manager, formula)], self.values)

    def example_for(self, formula: int) -> str:
        """Words for the values that bear out a true `exists`, or refute a false `forall`."""
        binder = binder_of(self.manager, formula)
        assert binder is not None
        pairs = zip(binder.variables, self._decisive_values(formula), strict=False)
        taken = [f"{self.manager.symbol(x).name} := {self.name(value)}" for x, value in pairs]
        return f", as {', '.join(taken)} shows" if taken else ""

    def _decisive_values(self, formula: int) -> tuple[int, ...]:
        """Those values, if it has any. Without a universe they are its Skolem functions'."""
        manager, binder = self.manager, binder_of(self.manager, formula)
        assert binder is not None
        wanted = FALSE_VALUE if binder.is_universal else TRUE_VALUE
        if self.values[formula] != wanted:
            return ()
        if self.model.universe:
            return decisive_values(manager, formula, self.model) or ()
        row = [self.values[each] for each in manager.arguments(formula)]
        tables = [self.model.tables.get(manager.head(x), {}) for x in witnesses(manager, formula)]
        chosen = [table.get(tuple(row), UNKNOWN) for table in tables]
        given = dict(zip(binder.parameters + binder.variables, row + chosen, strict=True))
        is_borne_out = self.evaluate([binder.body], given)[binder.body] == wanted
        return tuple(chosen) if is_borne_out and UNKNOWN not in chosen else ()

    def name(self, value: int) -> str:
        if value <= TRUE_VALUE:
            return "true" if value == TRUE_VALUE else "false"
        if (number := self.number(value)) is not None:
            return spelling(number)
        if value not in self.names:
            self.names[value] = f"@{len(self.names) - len(self.self_named) + 1}"
        return self.names[value]


def _is_own_name(constant: Symbol) -> bool:
    return constant.role == NUMERAL or (
        FIRST_THEORY <= constant.role < QUANTIFIER and constant.sort != BOOL
    )


class Excerpt:
    """The terms to show, and for each assumption shown the atomic literals that make it true.

    If it is `whole`, they decide the claim and every assumption that is linked to it. The `others`
    are then the values that are shown although no term has them.
    """

    def __init__(self, valuation: Valuation) -> None:
        self._valuation = valuation
        query = valuation.query
        self._related = query.nearest_first(query.facts())
        if valuation.is_quantified:  # A quantifier ties everything to everything.
            self._related = list(dict.fromkeys([*self._related, *query.facts()]))
        self.displays = {
            each: each.display(query.manager, valuation.model) for each in THEORIES.values()
        }
        self.atoms: dict[Assumption, list[int]] = {}
        self.others: list[int] = []
        self.terms = dict.fromkeys(valuation.terms)
        self.whole = not valuation.cut and self._add_assumptions(_MOST_TERMS) and self._add_parts()
        if not self.whole:
            self.atoms, self.terms = {}, dict.fromkeys(valuation.terms)
            self._add_assumptions(_TERMS_WHEN_CUT)

    def quantified_over(self) -> set[int]:
        """The symbols of which a quantified formula speaks: no one value may fill their tables."""
        manager = self._valuation.manager
        formulas = [term for term in self.terms if binder_of(manager, term)]
        return set(map(manager.head, all_terms(manager, formulas)))

    def _add_assumptions(self, most_terms: int) -> bool:
        """Show what makes each related assumption true, while there is room. Was there?"""
        for assumption in self._related:
            atoms = self._valuation.atoms_for(assumption.formula)
            more = terms_in(self._valuation.manager, [atom_of(atom) for atom in atoms])
            terms = self.terms | dict.fromkeys(more)
            if len(terms) > most_terms or len(self.atoms) > 4 * most_terms:
                return False
            self.atoms[assumption], self.terms = atoms, terms
        return True

    def _add_parts(self) -> bool:
        """Show the parts of each value that has any, while there is room. Was there?"""
        values = self._valuation.values
        manager = self._valuation.manager
        shown = {values[term]: term for term in sorted(self.terms, key=manager.size, reverse=True)}
        order = list(dict.fromkeys(values[term] for term in self.terms))
        order += [each for each in self._valuation.unnamed_values() if each not in shown]
        shown = dict.fromkeys(order, NO_TERM) | shown
        added: dict[int, None] = {}
        for whole in order:
            for display in self.displays.values():
                for part, value in display.parts(whole, shown):
                    if value not in shown:
                        order.append(value)
                    if shown.setdefault(value, NO_TERM) == NO_TERM and part != NO_TERM:
                        shown[value], values[part], added[part] = part, value, None
            if len(order) > 2 * _MOST_TERMS:
                return False
        self.terms |= added
        self.others = [value for value in order if shown[value] == NO_TERM]
        return True
