"""Obligations with no quantifiers, for guessing. A guess that is wrong must be refuted at once.

Each quantified formula becomes an atom, tied to its instances at the terms that are at hand and to
its body at a witness. What follows from those is true. A counterexample may be a false one.
"""

from itertools import islice, product
from typing import Final

from cclsp.logic.connectives import implication, negation
from cclsp.logic.numbers import sign_of
from cclsp.logic.quantifiers import binder_of, instantiate
from cclsp.logic.symbols import BOOL, SELECT, STORE
from cclsp.logic.terms import AND, IMPLIES, NOT, OR, TRUE, TermManager
from cclsp.prover.obligations import Obligation
from cclsp.theories.laws.recognition import laws_in

_ROUNDS: Final = 2
_MOST_INSTANCES: Final = 100  # of one formula

Position = tuple[int, int]  # a symbol, and one of its arguments


class Grounder:
    def __init__(self, manager: TermManager) -> None:
        self._manager = manager
        self._predicates: dict[int, int] = {}  # by the symbol of a quantifier
        self._witnesses: dict[int, list[int]] = {}
        self._instances: dict[tuple[int, ...], int] = {}
        self._positions: dict[int, list[set[Position]]] = {}
        self._images: dict[int, int] = {}

    def grounded(self, obligation: Obligation) -> Obligation:
        """The images of its hypotheses come first, in their order."""
        manager = self._manager
        formulas = [*obligation.hypotheses, negation(manager, obligation.goal)]
        lemmas: dict[int, None] = {}
        for _ in range(_ROUNDS):
            universal, existential = self._quantifiers([*formulas, *lemmas])
            if not universal and not existential and not lemmas:
                return obligation
            lemmas |= {self._lemma(each, self._witness(each), False): None for each in existential}
            at_hand = self._arguments([*formulas, *lemmas], universal)
            witnesses = [term for each in existential for term in self._witness(each)]
            for formula in universal:
                choices = [
                    [
                        *dict.fromkeys(
                            [*(x for at in sorted(each) for x in at_hand.get(at, ())), *witnesses]
                        )
                    ]
                    for each in self._positions_of(formula)
                ]
                for values in islice(product(*choices), _MOST_INSTANCES):
                    lemmas[self._lemma(formula, list(values), True)] = None
            if not any(binder_of(manager, x) for x in self._inner(universal + existential)):
                break
        images = [self.image(each) for each in [*obligation.hypotheses, *lemmas]]
        return Obligation(None, tuple(images), self.image(obligation.goal))

    def _inner(self, formulas: list[int]) -> list[int]:
        binders = [binder_of(self._manager, each) for each in formulas]
        return self._manager.subterms([binder.body for binder in binders if binder])

    def _quantifiers(self, formulas: list[int]) -> tuple[list[int], list[int]]:
        """The quantified formulas that may need instances, and those that may need a witness."""
        manager, found = self._manager, (list[int](), list[int]())
        waiting, seen = [(each, True) for each in formulas], set[tuple[int, bool]]()
        while waiting:
            term, value = item = waiting.pop()
            if item in seen or (manager.arity(term) == 0 and binder_of(manager, term) is None):
                continue
            seen.add(item)
            kind, parts = manager.kind(term), manager.arguments(term)
            if (binder := binder_of(manager, term)) is not None and not self._is_law(term):
                found[binder.is_universal != value].append(term)
            if kind in (AND, OR, NOT, IMPLIES):
                is_denied = [
                    kind == NOT or (kind == IMPLIES and at == 0) for at in range(len(parts))
                ]
                waiting += [
                    (x, value != denied) for x, denied in zip(parts, is_denied, strict=True)
                ]
            else:
                waiting += product(parts, (True, False))
        return found

    def _is_law(self, formula: int) -> bool:
        return laws_in(self._manager, formula)[1]

    def _lemma(self, formula: int, values: list[int], is_instance: bool) -> int:
        manager, binder = self._manager, binder_of(self._manager, formula)
        assert binder is not None
        if list(map(manager.sort, values)) != list(map(manager.sort, binder.variables)):
            return TRUE
        key = formula, *values
        if key not in self._instances:
            self._instances[key] = instantiate(manager, formula, values)
        atom, body = self._atom(formula), self._instances[key]
        premise, conclusion = (atom, body) if binder.is_universal == is_instance else (body, atom)
        return implication(manager, [premise], conclusion)

    def _witness(self, formula: int) -> list[int]:
        manager, binder = self._manager, binder_of(self._manager, formula)
        assert binder is not None
        if formula not in self._witnesses:
            symbols = [manager.declare("witness", (), manager.sort(x)) for x in binder.variables]
            self._witnesses[formula] = [manager.apply(symbol, []) for symbol in symbols]
        return self._witnesses[formula]

    def _positions_of(self, formula: int) -> list[set[Position]]:
        """For each variable, the arguments that it is, or is part of by way of arithmetic."""
        manager, binder = self._manager, binder_of(self._manager, formula)
        assert binder is not None
        if binder.body not in self._positions:
            within = {variable: {variable} for variable in binder.variables}
            found: dict[int, set[Position]] = {variable: set() for variable in binder.variables}
            for term in manager.subterms([binder.body]):
                for at, part in enumerate(manager.arguments(term)):
                    for variable in within.get(part, ()):
                        if sign_of(manager, term):
                            within.setdefault(term, set()).add(variable)
                        if manager.head(term) >= 0 and (
                            not sign_of(manager, term) or not found[variable]
                        ):
                            found[variable].add(self._position(term, at))
            self._positions[binder.body] = [
                {at for at in each if not self._is_sign(at[0])} or each for each in found.values()
            ]
        return self._positions[binder.body]

    def _is_sign(self, symbol: int) -> bool:
        return not self._manager.symbols[symbol].name[0].isalpha()

    def _position(self, term: int, at: int) -> Position:
        head = self._manager.head(term)
        return SELECT if head == STORE and at < 2 else head, at

    def _arguments(self, formulas: list[int], universal: list[int]) -> dict[Position, list[int]]:
        """The terms at each position: in the formulas, and in bodies if they have no variable."""
        manager, found = self._manager, dict[Position, list[int]]()
        varying: set[int] = set()
        bodies: list[int] = []
        for formula in universal:
            binder = binder_of(manager, formula)
            assert binder is not None
            varying.update(binder.variables)
            bodies.append(instantiate(manager, formula, binder.variables))
        for term in manager.subterms([*formulas[::-1], *bodies]):
            for at, part in enumerate(manager.arguments(term)):
                if part in varying:
                    varying.add(term)
                elif manager.head(term) >= 0:
                    found.setdefault(self._position(term, at), []).append(part)
        return found

    def _atom(self, formula: int) -> int:
        manager, head = self._manager, self._manager.head(formula)
        if head not in self._predicates:
            self._predicates[head] = manager.declare("holds", manager.symbols[head].domain, BOOL)
        return manager.apply(self._predicates[head], manager.arguments(formula))

    def image(self, formula: int) -> int:
        """The term with an atom for each quantified formula."""
        manager, images = self._manager, self._images
        for term in [] if formula in images else manager.subterms([formula]):
            if term not in images:
                images[term] = manager.rebuild(term, [images[x] for x in manager.arguments(term)])
                if binder_of(manager, term) is not None and not self._is_law(term):
                    images[term] = self._atom(images[term])
        return images[formula]
