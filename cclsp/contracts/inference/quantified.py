"""Guesses at quantified invariants: what is claimed or done for every index, up to a counter."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import Final

from cclsp.contracts.inference.features import Features
from cclsp.logic.connectives import conjunction, implication, negation
from cclsp.logic.numbers import COMPARISONS, numeral, operation, sign_of
from cclsp.logic.quantifiers import all_terms, binder_of, instantiate, quantify, substitute
from cclsp.logic.symbols import BOUND, SELECT, STORE, VALUE
from cclsp.logic.terms import APPLY, EQUAL, ITE

_MOST_COUNTERS: Final = 5
_MOST_INDICES: Final = 3
_MOST_GUESSES: Final = 120

_Quantifier = Callable[[bool, tuple[int, ...], int], int]


def quantified_guesses(features: Features, has_numbers: bool) -> list[int]:
    @cache  # `quantify` makes a new formula each time.
    def quantifier(is_universal: bool, variables: tuple[int, ...], body: int) -> int:
        return quantify(features.manager, is_universal, [*variables], body)

    found = [*_from_claims(features, quantifier, has_numbers)]
    found += _from_steps(features, quantifier) if has_numbers else []
    return [each for each in features.usable(found) if each in features.moving][:_MOST_GUESSES]


def _from_claims(features: Features, quantifier: _Quantifier, has_numbers: bool) -> Iterator[int]:
    """Each claim with a quantifier, as it is and with a counter for one of its bounds."""
    manager = features.manager
    counters = [each for each in features.scalars if each in features.moving][:_MOST_COUNTERS]
    counters += [operation(manager, "+", [x, numeral(manager, 1)]) for x in counters if has_numbers]
    for claim in features.claimed:
        for formula in manager.subterms([claim]):
            if (binder := binder_of(manager, formula)) is None or not features.usable([formula]):
                continue
            body, own = instantiate(manager, formula, binder.variables), set(binder.variables)
            bodies = [body]
            for atom in manager.subterms([body]):
                sides = manager.arguments(atom) if sign_of(manager, atom) in COMPARISONS else []
                for at, side in enumerate(sides):
                    if sides[1 - at] in own and own.isdisjoint(manager.subterms([side])):
                        moved = [[*sides[:at], each, *sides[at + 1 :]] for each in counters]
                        atoms = [manager.rebuild(atom, each) for each in moved]
                        bodies += [substitute(manager, body, {atom: each}) for each in atoms]
            for each in bodies:
                guess = quantifier(binder.is_universal, (*binder.variables,), each)
                yield guess
                yield substitute(manager, claim, {formula: guess})
                yield from [] if binder.is_universal else [negation(manager, guess)]


def _from_steps(features: Features, quantifier: _Quantifier) -> Iterator[int]:
    """What a round tests or writes at a moving index, for the indices that it has passed."""
    manager, cut = features.manager, features.cut
    done = manager.subterms([*cut.back_path[len(cut.path) :], *cut.returning.values()])
    cells = [term for term in done if manager.head(term) in (SELECT, STORE)]
    indices = features.usable([manager.argument(term, 1) for term in cells])
    taken = {*features.names.values(), *(manager.symbol(x).name for x in _names(features, done))}
    name = next(each for each in ("k", "j", "h", "k'") if each not in taken or each == "k'")
    variable = manager.apply(manager.declare(name, (), VALUE, BOUND), [])
    starts = {x: cut.entering[x] for x in cut.entering if x not in features.scalars}
    for index in [each for each in indices if each in features.moving][:_MOST_INDICES]:
        first = substitute(manager, index, cut.entering.copy())
        reads = {term for term in cells if manager.argument(term, 1) == index}
        for low, sign, other, high in ((first, "<=", "<", index), (index, "<", "<=", first)):
            limits = [
                operation(manager, sign, [low, variable]),
                operation(manager, other, [variable, high]),
            ]
            passed, claims = conjunction(manager, limits), list[tuple[int, int]]()
            for atom in done:
                is_atom = manager.is_formula(atom) and manager.kind(atom) in (APPLY, EQUAL)
                if is_atom and not reads.isdisjoint(manager.arguments(atom)):
                    tested = substitute(manager, atom, {index: variable})
                    claims += [(passed, tested), (passed, negation(manager, tested))]
            for array, start in starts.items():
                if (written := _cell(features, cut.returning.get(array, array), array, index)) >= 0:
                    now, before = (manager.apply(SELECT, [x, variable]) for x in (array, start))
                    value = substitute(manager, written, starts | {index: variable})
                    claims.append((passed, manager.equal(now, value)))
                    claims.append((negation(manager, passed), manager.equal(now, before)))
            for premise, conclusion in claims:
                body = implication(manager, [premise], conclusion)
                yield quantifier(True, (variable,), body)


def _cell(features: Features, term: int, array: int, index: int) -> int:
    """What a round leaves at an index of an array that it writes only there, or else -1."""
    manager = features.manager
    images: dict[int, int] = {array: manager.apply(SELECT, [array, index])}
    for each in manager.subterms([term]):
        parts = manager.arguments(each)
        if manager.head(each) == STORE and parts[0] in images and parts[1] == index:
            images[each] = parts[2]
        elif manager.kind(each) == ITE and parts[1] in images and parts[2] in images:
            images[each] = manager.make(ITE, [parts[0], images[parts[1]], images[parts[2]]])
    return -1 if term == array else images.get(term, -1)


def _names(features: Features, terms: list[int]) -> list[int]:
    manager = features.manager
    return [x for x in all_terms(manager, terms) if manager.head(x) >= 0 and not manager.arity(x)]
