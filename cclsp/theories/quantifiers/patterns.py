# Compiled by mypyc.
"""Patterns: the terms of a quantified formula that ground terms must match to call for an instance.

A pattern is a list of applications that have every variable between them.
"""

from typing import Final

from cclsp.logic.quantifiers import binder_of, instantiate
from cclsp.logic.symbols import ARITHMETIC, BOUND, OPERATOR, Binder
from cclsp.logic.terms import TermManager

LARGEST_PATTERN: Final = 40  # in nodes, for each term
_MOST_TERMS: Final = 2_000
_MOST_PATTERNS: Final = 6
_MOST_MULTIPLE: Final = 3


def patterns_of(manager: TermManager, binder: Binder, has_numbers: bool = False) -> list[list[int]]:
    """A quantifier's patterns: those that the input gave, or else inferred ones, if any.

    Every sum would match `x + y`, so a sign of arithmetic is never the whole of an inferred one.
    """
    terms = _opened(manager, binder.body)
    given = [each for each in binder.patterns if _is_usable(manager, each, binder.variables)]
    if given:
        return given
    variables = _variables_by_term(manager, terms, binder.variables)
    everything = (1 << len(binder.variables)) - 1
    usable = [
        term
        for term in variables
        if variables[term] and manager.arity(term) > 0
        if manager.role(term) != ARITHMETIC and not (has_numbers and manager.role(term) == OPERATOR)
    ]
    whole = [term for term in usable if variables[term] == everything]
    calm = [term for term in whole if not _feeds_itself(manager, term, usable)] or whole
    smallest = [
        term for term in calm if not any(each in calm for each in manager.subterms([term])[:-1])
    ]
    if smallest:
        return [[term] for term in smallest[:_MOST_PATTERNS]]
    return _multiple(manager, usable, variables, everything)


def _opened(manager: TermManager, body: int) -> list[int]:
    """A body's terms, with those under its own quantifiers, whose variables match anything."""
    found: dict[int, None] = {}
    bodies = [body]
    while bodies and len(found) < _MOST_TERMS:
        for term in manager.subterms([bodies.pop()]):
            inner = binder_of(manager, term)
            if inner is not None and term not in found:
                bodies.append(instantiate(manager, term, inner.variables))
            found[term] = None
    return list(found)[:_MOST_TERMS]


def _variables_by_term(
    manager: TermManager, terms: list[int], variables: list[int]
) -> dict[int, int]:
    """The variables, as a set of bits, of each term that is made of applications alone."""
    found = {variable: 1 << at for at, variable in enumerate(variables)}
    for term in terms:
        parts = manager.arguments(term)
        is_plain = manager.head(term) >= 0 and binder_of(manager, term) is None
        if (
            is_plain
            and manager.size(term) <= LARGEST_PATTERN
            and all(each in found for each in parts)
        ):
            bits = found.get(term, 0)
            for part in parts:
                bits |= found[part]
            found[term] = bits
    return found


def _is_usable(manager: TermManager, pattern: list[int], variables: list[int]) -> bool:
    terms = manager.subterms(pattern)
    plain = _variables_by_term(manager, terms, variables)
    are_applications = all(term in plain and manager.arity(term) > 0 for term in pattern)
    return are_applications and len(pattern) <= LARGEST_PATTERN and set(variables) <= set(terms)


def _feeds_itself(manager: TermManager, pattern: int, terms: list[int]) -> bool:
    """Whether each instance would hold a larger match, as `f(g(x))` is for `f(x)`."""
    return any(
        manager.head(term) == manager.head(pattern)
        and manager.size(term) > manager.size(pattern)
        and _matches(manager, pattern, term)
        for term in terms
    )


def _matches(manager: TermManager, pattern: int, term: int) -> bool:
    images: dict[int, int] = {}
    pairs = [(pattern, term)]
    while pairs:
        pattern, term = pairs.pop()
        if manager.role(pattern) == BOUND:
            if images.setdefault(pattern, term) != term:
                return False
        elif manager.head(pattern) != manager.head(term):
            return False
        else:
            pairs.extend(zip(manager.arguments(pattern), manager.arguments(term), strict=True))
    return True


def _multiple(
    manager: TermManager, usable: list[int], variables: dict[int, int], everything: int
) -> list[list[int]]:
    """Multi-patterns: to each good first term, keep adding the one with most new variables."""
    usable = [
        term
        for term in usable
        if all(
            variables[each] != variables[term] or manager.arity(each) == 0
            for each in manager.arguments(term)
        )
    ]
    usable.sort(key=lambda term: -variables[term].bit_count())
    found: list[list[int]] = []
    for first in usable[: 2 * _MOST_MULTIPLE]:
        pattern, covered = [first], variables[first]
        while covered != everything and len(pattern) < LARGEST_PATTERN:
            gains = [
                ((variables[term] & ~covered).bit_count(), variables[term] & covered != 0, -term)
                for term in usable
            ]
            gain, _, best = max(gains)
            if gain == 0:
                return []
            pattern.append(-best)
            covered |= variables[-best]
        if covered == everything and all(set(pattern) != set(each) for each in found):
            found.append(pattern)
    return found[:_MOST_MULTIPLE]
