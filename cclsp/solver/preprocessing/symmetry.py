# Compiled by mypyc.
"""Symmetry breaking, after Déharbe, Fontaine, Merz and Woltzenlogel Paleo.

Suppose that the formulas say the same however some constants are permuted, and that a term t has
none of them in it. If t equals one of those constants in some model, then swapping two names gives
a model in which it equals the first. So we may demand that; the others are still interchangeable,
and the argument repeats with another term.

The added clauses keep *some* model, not all. They are no consequences of the formulas, so no core
or later assertion may rest on them. A proof names the symmetries, and the checker confirms each.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from cclsp.logic.budget import Budget
from cclsp.logic.evidence import Symmetry
from cclsp.logic.symbols import PLAIN, QUANTIFIER
from cclsp.logic.terms import AND, DISTINCT, EQUAL, IFF, NO_TERM, OR, TermManager

_MOST_TERM_VISITS: Final = 3_000_000
_WIDEST_FLATTENED: Final = 64


def breaking_formulas(manager: TermManager, symmetries: list[Symmetry]) -> list[int]:
    added: list[int] = []
    for symmetry in symmetries:
        is_first = manager.equal(symmetry.term, symmetry.constants[0])
        for constant in symmetry.constants[1:]:
            not_this = manager.negate(manager.equal(symmetry.term, constant))
            added.append(manager.make(OR, [not_this, is_first]))
    return added


def find_symmetries(manager: TermManager, formulas: list[int], budget: Budget) -> list[Symmetry]:
    """Some whose `breaking_formulas` do not change whether `formulas` are satisfiable."""
    if any(manager.role(term) == QUANTIFIER for term in manager.subterms(formulas)):
        return []  # A body may tell apart constants that look interchangeable from outside.
    conjuncts = _conjuncts(manager, formulas)
    domains = _domains(manager, conjuncts)
    swaps = _Swaps(manager, conjuncts, budget)
    added: list[Symmetry] = []
    taken: set[int] = set()  # constants that the added formulas mention
    for domain in sorted(domains, key=lambda constants: -len(domains[constants])):
        for group in swaps.interchangeable([term for term in domain if term not in taken]):
            free = [constant for constant in group if constant not in taken]
            found = _break(manager, free, sorted(domains[domain], key=swaps.rank))
            taken.update(manager.subterms(breaking_formulas(manager, found)))
            added.extend(found)
    return added


def _conjuncts(manager: TermManager, formulas: list[int]) -> list[int]:
    found: list[int] = []
    seen: set[int] = set()
    stack = formulas[::-1]
    while stack:
        formula = stack.pop()
        if formula not in seen:
            seen.add(formula)
            if manager.kind(formula) == AND:
                stack.extend(manager.arguments(formula)[::-1])
            else:
                found.append(formula)
    return found


def _domains(manager: TermManager, conjuncts: list[int]) -> dict[tuple[int, ...], list[int]]:
    """For each conjunct `t = c1 or ... or t = cn`, the term t under its constants."""
    domains: dict[tuple[int, ...], list[int]] = {}
    for formula in conjuncts:
        if manager.kind(formula) != OR or manager.arity(formula) < 2:
            continue
        cases = manager.arguments(formula)
        if any(manager.kind(case) != EQUAL for case in cases):
            continue
        for term in manager.arguments(cases[0]):
            constants = {_constant_equated(manager, case, term) for case in cases}
            if NO_TERM not in constants and len(constants) > 1:
                domains.setdefault(tuple(sorted(constants)), []).append(term)
    return domains


def _constant_equated(manager: TermManager, equation: int, term: int) -> int:
    left = manager.argument(equation, 0)
    right = manager.argument(equation, 1)
    other = right if left == term else left if right == term else NO_TERM
    if other == NO_TERM or manager.head(other) < 0 or manager.arity(other) > 0:
        return NO_TERM
    return other if manager.symbol(other).role == PLAIN else NO_TERM


def _break(manager: TermManager, free: list[int], terms: list[int]) -> list[Symmetry]:
    """Use up the interchangeable constants `free`, taking the terms that cost fewest first."""
    added: list[Symmetry] = []
    mentions = {term: set(manager.subterms([term])).intersection(free) for term in terms}
    while len(free) > 1 and mentions:
        term = min(mentions, key=lambda candidate: len(mentions[candidate]))
        mentioned = mentions.pop(term)
        free = [constant for constant in free if constant not in mentioned]
        if len(free) < 2:
            break
        added.append(Symmetry(term, free.copy()))
        first = free.pop(0)
        for constants in mentions.values():
            constants.difference_update(mentioned)
            constants.discard(first)
    return added


@final
class _Swaps:
    """Tells exactly whether swapping two constants leaves the conjuncts as they were.

    It compares normal forms, in which the order and grouping of `and`, `or`, `=` and `distinct` are
    fixed. Equal normal forms mean the same, so a yes is certain; a no only costs speed.
    """

    def __init__(self, manager: TermManager, conjuncts: list[int], budget: Budget) -> None:
        self._manager = manager.copy()
        self._conjuncts = conjuncts
        self._budget = budget
        self._order = manager.subterms(conjuncts)
        plain = [formula for formula in conjuncts if manager.kind(formula) != OR]
        self._outside_cases = set(manager.subterms(plain))
        self._images = vec[i64]([0] * manager.count())
        self._visits: i64 = 0
        self._original: set[int] = set()
        self._uses = vec[i64]([0] * manager.count())
        for term in self._order:
            for index in range(manager.arity(term)):
                self._uses[manager.argument(term, index)] += 1

    def rank(self, term: int) -> tuple[bool, int, int]:
        """First the terms that matter in every case; of those, the small and then the most used."""
        return term not in self._outside_cases, self._manager.size(term), -self._uses[term]

    def interchangeable(self, constants: list[int]) -> list[list[int]]:
        """Groups within which every permutation is a symmetry: swaps with one member give all."""
        if not self._original:
            self._original = self._normal_forms(NO_TERM, NO_TERM)
        groups: list[list[int]] = []
        for constant in constants:
            for group in groups:
                if self._visits > _MOST_TERM_VISITS:
                    return groups
                if self._normal_forms(group[0], constant) == self._original:
                    group.append(constant)
                    break
            else:
                groups.append([constant])
        return groups

    def _normal_forms(self, one: i64, other: i64) -> set[int]:
        self._budget.checkpoint()
        self._visits += len(self._order)
        manager = self._manager
        for term in self._order:
            if manager.arity(term) == 0:
                self._images[term] = one + other - term if term in (one, other) else term
                continue
            kind = manager.kind(term)
            parts: list[int] = []
            for index in range(manager.arity(term)):
                part = self._images[manager.argument(term, index)]
                nested = kind in (AND, OR) and manager.kind(part) == kind
                if nested and manager.arity(part) <= _WIDEST_FLATTENED:
                    parts.extend(manager.arguments(part))
                else:
                    parts.append(part)
            if kind in (AND, OR, EQUAL, IFF, DISTINCT):
                parts.sort()
            self._images[term] = manager.rebuild(term, parts)
        return {self._images[formula] for formula in self._conjuncts}
