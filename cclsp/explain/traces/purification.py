"""Purification: new variables for alien subterms, so that each literal is of one theory."""

from typing import NamedTuple

from cclsp.explain.assertions import Assertion, terms_in
from cclsp.explain.wording import fresh_constant, unused_names
from cclsp.logic.literals import affirm, atom_of, with_atom
from cclsp.logic.numbers import sign_of
from cclsp.logic.quantifiers import binder_of
from cclsp.logic.symbols import FIRST_THEORY, NUMERAL
from cclsp.logic.terms import EQUAL, ITE, TermManager


class Sides(NamedTuple):
    """A conjunction, parted between arithmetic and congruence closure."""

    names: dict[int, int]  # by new variable: the term that it stands for
    arithmetic: list[Assertion]
    closure: list[Assertion]
    shared: list[int]  # the variables of both


def has_signs(manager: TermManager, assertions: list[Assertion]) -> bool:
    terms = terms_in(manager, [atom_of(each.literal) for each in assertions])
    return any(sign_of(manager, term) for term in terms)


class Purifier:
    """Purifies conjunctions. A term has the same new variable in all of them."""

    def __init__(self, manager: TermManager) -> None:
        self._manager = manager
        self._unused = unused_names(manager, "w")
        self._variables: dict[int, int] = {}  # by term

    def _is_numeric(self, term: int) -> bool:
        return bool(sign_of(self._manager, term)) or self._manager.role(term) == NUMERAL

    def _is_variable(self, term: int) -> bool:
        role = self._manager.role(term)
        return self._manager.arity(term) == 0 and role != NUMERAL and role < FIRST_THEORY

    def sides(self, assertions: list[Assertion]) -> Sides:
        manager = self._manager
        names: dict[int, int] = {}
        pure: dict[int, int] = {}  # by term: itself, with variables for its alien subterms

        def within(term: int, is_numeric: bool) -> int:
            """A term as it stands in a literal of arithmetic, or else of the closure."""
            is_own = self._is_numeric(term) == is_numeric and manager.kind(term) != ITE
            if is_own or self._is_variable(term):
                return pure[term]
            if term not in self._variables:
                self._variables[term] = fresh_constant(manager, next(self._unused))
            names[self._variables[term]] = term
            return self._variables[term]

        # Under None are the equations between variables, which belong to both sides.
        parted: list[tuple[bool | None, Assertion]] = []
        for assertion in assertions:
            atom = atom_of(assertion.literal)
            if binder_of(manager, atom):
                parted.append((False, assertion))
                continue
            for term in terms_in(manager, [atom]):
                parts = [] if manager.kind(term) == ITE else manager.arguments(term)
                pure[term] = manager.rebuild(
                    term, [within(x, self._is_numeric(term)) for x in parts]
                )
            parts, is_equation = manager.arguments(atom), manager.kind(atom) == EQUAL
            is_numeric = any(map(self._is_numeric, parts if is_equation else [atom]))
            parts = [within(part, is_numeric) for part in parts]
            side = None if is_equation and all(map(self._is_variable, parts)) else is_numeric
            literal = with_atom(assertion.literal, manager.rebuild(atom, parts))
            parted.append((side, assertion._replace(literal=literal)))
        for variable, term in names.items():
            if manager.kind(term) != ITE:  # The literals say which branch it equals.
                definition = affirm(manager.equal(variable, pure[term]))
                parted.append((self._is_numeric(term), Assertion(definition, None, "purification")))

        arithmetic = [each for side, each in parted if side is not False]
        closure = [each for side, each in parted if side is not True]
        closure *= any(side is False for side, _ in parted)
        ours, theirs = (
            terms_in(manager, [atom_of(each.literal) for each in side])
            for side in (arithmetic, closure)
        )
        # A quantified formula is not purified, and may have a term such as `i + 1` in it.
        shared = filter(self._is_variable, set(ours).intersection(theirs))
        return Sides(names, arithmetic, closure, sorted(shared))
