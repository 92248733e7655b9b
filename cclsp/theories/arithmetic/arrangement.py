# Compiled by mypyc.
"""Model-based theory combination (de Moura and Bjørner, 2007).

Classes that the simplex gives the same number are taken to be one value. That is a model unless it
breaks congruence or a false equation. Where it does, the search gets the equation between the two
classes to decide, and tries it true first.
"""

from typing import final

from cclsp.logic.evidence import FALSE_VALUE
from cclsp.logic.numbers import Number, sign_of
from cclsp.logic.terms import EQUAL, mix
from cclsp.theories.arithmetic.simplex import Simplex
from cclsp.theories.arithmetic.tableau import Variable
from cclsp.theories.candidate import Candidate


@final
class Arrangement:
    """Which classes of a candidate are equal, given the numbers of some terms."""

    def __init__(self, candidate: Candidate, numbers: dict[int, Number]) -> None:
        self.aliases: dict[int, int] = {}  # by class: an older one with the same number
        self.torn: list[tuple[int, int]] = []  # terms of one class that have different numbers
        self._candidate = candidate
        self._terms: dict[int, int] = {}  # by class: one that has a number
        firsts: dict[tuple[int, Number], int] = {}
        for term, number in numbers.items():
            value = candidate.value(term)
            known = self._terms.setdefault(value, term)
            if numbers[known] != number:
                self.torn.append((known, term))
            elif firsts.setdefault((candidate.manager.sort(term), number), value) != value:
                self.aliases[value] = firsts[candidate.manager.sort(term), number]

    def crowded(self) -> list[int]:
        """Arguments of functions that have their number in common with another such argument."""
        candidate, manager = self._candidate, self._candidate.manager
        groups: dict[int, dict[int, None]] = {}
        for term in candidate.terms() if self.aliases else []:
            is_function = manager.head(term) >= 0 and not sign_of(manager, term)
            if is_function or self._is_false_equation(term):
                for argument in manager.arguments(term):
                    if (value := candidate.value(argument)) in self._terms:
                        groups.setdefault(self._alias(value), {})[value] = None
        return [
            self._terms[value] for group in groups.values() if len(group) > 1 for value in group
        ]

    def disputed(self) -> list[tuple[int, int]]:
        """Pairs of terms that have the same number, and cannot simply be taken as equal."""
        candidate, manager = self._candidate, self._candidate.manager
        pairs: dict[tuple[int, int], None] = {}
        rows: dict[tuple[int, ...], int] = {}
        for term in candidate.terms() if self.aliases else []:
            if manager.arity(term) == 0 or not (
                manager.head(term) >= 0 or manager.kind(term) == EQUAL
            ):
                continue
            values = [candidate.value(each) for each in manager.arguments(term)]
            row: list[int] = [self._alias(value) for value in values]
            if manager.kind(term) == EQUAL:
                if row[0] == row[1] and values[0] != values[1]:
                    pairs[values[0], values[1]] = None
                continue
            key = (int(manager.head(term)), *row)
            twin, rows[key] = rows.get(key, term), term
            if self._alias(candidate.value(twin)) != self._alias(candidate.value(term)):
                for value, argument in zip(values, manager.arguments(twin), strict=True):
                    if value != candidate.value(argument):
                        pairs[candidate.value(argument), value] = None
        return [(self._terms[one], self._terms[other]) for one, other in pairs]

    def _alias(self, value: int) -> int:
        return self.aliases.get(value, value)

    def _is_false_equation(self, term: int) -> bool:
        candidate = self._candidate
        return candidate.manager.kind(term) == EQUAL and candidate.value(term) == FALSE_VALUE


def scatter(simplex: Simplex, variables: list[Variable], seed: int) -> None:
    """Move these variables by whole numbers, within all bounds, to part what is equal by chance."""
    moved: set[Variable] = set()
    for variable in variables:
        free = [entry.variable for entry in variable.row] if variable.is_basic else [variable]
        for each in free:
            is_new = each not in moved
            moved.add(each)
            if is_new and _try_moving(simplex, each, mix(seed, each.index), 2 * len(variables)):
                break


def _try_moving(simplex: Simplex, variable: Variable, chance: int, farthest: int) -> bool:
    """Shift a nonbasic variable by some whole number, if one leaves every bound met."""
    low, high = -farthest, farthest
    parts = [(variable, 1)] + [(entry.basic, entry.coefficient) for entry in variable.column]
    for each, coefficient in parts:
        if each.is_integer and coefficient % each.denominator != 0:
            return False
        for bound in (each.lower, each.upper):
            if bound is not None:
                room = abs(bound.real * each.denominator - each.real)
                if bound.delta != 0 or each.delta != 0:
                    room = max(0, room - 1)
                steps = room // (abs(coefficient) * simplex.unit)
                if bound.is_upper == (coefficient > 0):
                    high = min(high, steps)
                else:
                    low = max(low, -steps)
        if low == high:
            return False
    low = 0 if high > 0 and variable.real == 0 else low  # People expect numbers to be natural.
    shift = low + chance % (high - low + 1)
    simplex.tableau.move(variable, variable.real + shift * simplex.unit, variable.delta)
    return True
