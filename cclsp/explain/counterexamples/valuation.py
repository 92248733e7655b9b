"""The values that a model gives to terms, and the part of it that is worth showing."""

from typing import Final

from cclsp.checker.models import UNKNOWN, evaluate
from cclsp.explain.assertions import deciding_atoms, terms_in
from cclsp.explain.connectives import literal_of
from cclsp.explain.counterexamples.finite import decisive_values
from cclsp.explain.counterexamples.models import model_of
from cclsp.explain.query import Query
from cclsp.logic.budget import Budget
from cclsp.logic.evidence import TRUE_VALUE
from cclsp.logic.literals import atom_of
from cclsp.logic.quantifiers import all_terms, binder_of
from cclsp.logic.symbols import BOOL, BOUND, FIRST_THEORY, NUMERAL, QUANTIFIER, VALUE, Symbol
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
        self.claim_atoms = self.atoms_for(query.formula)
        self.terms = terms_in(manager, [atom_of(atom) for atom in self.claim_atoms])
        if self.model.universe:  # It is shown whole, so every constant shows.
            self.terms = list(dict.fromkeys([*self._terms_outside_tables(), *self.terms]))
        self.cut = len(self.terms) > _MOST_TERMS
        if self.cut:
            # What the claim compares matters most, and then the small terms, which can be read.
            sides = [side for atom in self.claim_atoms for side in self._sides(atom_of(atom))]
            sides = sides[: _TERMS_WHEN_CUT // 2]
            small = sorted(self.terms, key=manager.size)[: _TERMS_WHEN_CUT // 2]
            self.terms = list(dict.fromkeys([*small, *sides]))
        self.names = {
            rows[()]: manager.symbols[head].name
            for head, rows in self.model.tables.items()
            if () in rows and _is_own_name(manager.symbols[head])
        }
        self.self_named = set(self.names)  # the values of numerals and `[]`
        for term in sorted(self.terms, key=manager.depth):
            self.name(self.values[term])

    def _terms_outside_tables(self) -> list[int]:
        """The constants, and what theories make of them, within quantifiers too."""
        manager = self.manager
        closed: dict[int, None] = {}
        for term in sorted(all_terms(manager, self.query.formulas())):
            is_free = manager.role(term) != BOUND or term in self.query.bound
            is_plain = manager.kind(term) == APPLY and manager.role(term) != QUANTIFIER
            if is_free and is_plain and all(each in closed for each in manager.arguments(term)):
                closed[term] = None
        wanted = [t for t in closed if not manager.arity(t) or manager.role(t) >= FIRST_THEORY]
        values = evaluate(manager, wanted, self.model)
        known = {term: value for term, value in values.items() if value != UNKNOWN}
        self.values |= known
        return list(known)

    def _sides(self, atom: int) -> list[int]:
        return [atom] if self.manager.kind(atom) == APPLY else self.manager.arguments(atom)

    def atoms_for(self, formula: int) -> list[int]:
        """The atomic literals that make a true formula true."""
        self.values |= evaluate(self.manager, [formula], self.model)
        return deciding_atoms(self.manager, [literal_of(self.manager, formula)], self.values)

    def example_for(self, formula: int) -> str:
        """Words for the values that bear out a true `exists`, or refute a false `forall`."""
        binder = binder_of(self.manager, formula)
        assert binder is not None
        if not self.model.universe or binder.is_universal == (self.values[formula] == TRUE_VALUE):
            return ""
        row = decisive_values(self.manager, formula, self.model) or ()
        pairs = zip(binder.variables, row, strict=False)
        taken = [f"{self.manager.symbol(x).name} := {self.name(value)}" for x, value in pairs]
        return f", as {', '.join(taken)} shows" if taken else ""

    def name(self, value: int) -> str:
        if value <= TRUE_VALUE:
            return "true" if value == TRUE_VALUE else "false"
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
        self._related = query.nearest_first(query.assumptions)
        if valuation.model.universe:  # A quantifier ties everything to everything.
            self._related = list(dict.fromkeys([*self._related, *query.assumptions]))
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
        order += [
            each for each in self._valuation.model.universe.get(VALUE, []) if each not in shown
        ]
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
