# Compiled by mypyc.
"""What some states have in common: a partition, linear equalities, and bounds on differences.

Each new state can only weaken that, and only so often. So refining it with the states that break it
ends, with the strongest invariant of this form.
"""

from bisect import bisect_left
from math import gcd, lcm
from typing import Any, Final, final

from cclsp.contracts.inference.features import Features
from cclsp.contracts.inference.templates import weighted
from cclsp.logic.connectives import negation
from cclsp.logic.numbers import Number, numeral, operation
from cclsp.logic.symbols import NUMERAL
from cclsp.logic.terms import FALSE, NO_TERM, TRUE

State = dict[int, Any]  # by feature

_SMALL: Final = 16  # A difference of two variables is compared with no larger constant.


@final
class Region:
    """The states of one loop's head in which the `guard` has some value."""

    def __init__(self, features: Features, guard: int, value: bool) -> None:
        self.is_empty = True
        self.guard = guard
        self.value = value
        self._features = features
        self._manager = manager = features.manager
        self._classes = [
            [term for term in features.terms if manager.is_formula(term) == is_formula]
            for is_formula in (True, False)
        ]
        self._equalities: list[list[int]] = []  # coefficients of the numbers, and then a constant
        self._pairs = features.pairs
        self._least: list[Number] = []
        self._most: list[Number] = []

    def join(self, state: State) -> None:
        if bool(state[self.guard]) != self.value:
            return
        self._refine_classes(state)
        point: list[Number] = [state[term] for term in self._features.numbers]
        differences = [state[x] - (0 if y == NO_TERM else state[y]) for x, y in self._pairs]
        if self.is_empty:
            self.is_empty, self._least, self._most = False, differences, differences.copy()
            for at, number in enumerate(point):
                self._equalities.append(
                    _whole([*[int(i == at) for i in range(len(point))], -number])
                )
            return
        self._refine_equalities([*point, 1])
        for at, difference in enumerate(differences):
            if difference < self._least[at]:
                self._least[at] = difference
            elif difference > self._most[at]:
                self._most[at] = difference

    def _refine_classes(self, state: State) -> None:
        refined: list[list[int]] = []
        for members in self._classes:
            parts: dict[Any, list[int]] = {}
            for term in members:
                parts.setdefault(state[term], []).append(term)
            refined += [part for part in parts.values() if len(part) > 1 and self._matters(part[0])]
        self._classes = refined

    def _matters(self, first: int) -> bool:
        """Whether a class is worth keeping. That two conditions agree is for guards to say."""
        manager = self._manager
        return not manager.is_formula(first) or first <= FALSE or first in self._features.names

    def _refine_equalities(self, point: list[Number]) -> None:
        """Karr's join: one equality that the point breaks is used up to mend the others."""
        errors = [sum([a * x for a, x in zip(row, point, strict=True)]) for row in self._equalities]
        if any(errors):
            lost = max([at for at, error in enumerate(errors) if error])
            pivot, size = self._equalities.pop(lost), errors.pop(lost)
            self._equalities = [
                _whole([size * a - error * b for a, b in zip(row, pivot, strict=True)])
                for row, error in zip(self._equalities, errors, strict=True)
            ]

    def formulas(self) -> list[int]:
        """What is true of every state so far. With no guard, only what a round could change."""
        if self.is_empty:
            return [FALSE]
        found = [*self._linear(), *self._bounds(), *self._equations()]
        moving = set(self._features.usable(found)) & self._features.moving
        return [each for each in found if self.guard != TRUE or each in moving]

    def _equations(self) -> list[int]:
        manager, found = self._manager, list[int]()
        numbers = set(self._features.numbers)
        for members in self._classes:
            first = members[0]
            for term in members[1:]:
                if first in (TRUE, FALSE):
                    found += [term if first == TRUE else negation(manager, term)] * (
                        term != self.guard
                    )
                elif term not in numbers or not (
                    first in numbers or manager.role(first) == NUMERAL
                ):
                    found.append(manager.equal(term, first))
        return found

    def _linear(self) -> list[int]:
        """The equalities, each solved for a variable that no other has: a moving one if it can."""
        rows, solved = [row.copy() for row in self._equalities], list[list[int]]()
        for column in reversed(range(len(self._features.numbers))):
            pivot = next((row for row in rows if row[column]), None)
            if pivot is not None:
                rows.remove(pivot)
                for row in rows + solved:
                    row[:] = _whole(
                        [
                            pivot[column] * a - row[column] * b
                            for a, b in zip(row, pivot, strict=True)
                        ]
                    )
                solved.append(pivot)
        self._equalities = [row.copy() for row in solved]
        return [self._equation(row) for row in solved]

    def _equation(self, row: list[int]) -> int:
        manager, terms = self._manager, [*self._features.numbers, NO_TERM]
        last = max([at for at in range(len(row) - 1) if row[at]])
        order = [*range(last, -1, -1), len(row) - 1]
        sign = 1 if row[last] > 0 else -1
        left, right = [
            weighted(manager, [(side * row[at], terms[at]) for at in order if side * row[at] > 0])
            for side in (sign, -sign)
        ]
        is_alone = manager.arity(right) == 0 and manager.role(right) != NUMERAL
        return manager.equal(
            *((right, left) if is_alone and manager.arity(left) else (left, right))
        )

    def _bounds(self) -> list[int]:
        features, found = self._features, list[int]()
        ranges = list(zip(self._pairs, self._least, self._most, strict=True))
        fixed = {x for (x, y), least, most in ranges if y == NO_TERM and least == most}
        near = (-1, 0, 1) if features.is_whole else (0,)
        limits = sorted({c + step for c in [0, *features.constants] for step in near})
        small = sorted({sign * c for c in limits if -_SMALL <= c <= _SMALL for sign in (1, -1)})
        for (x, y), least, most in ranges:
            is_linear = x in features.numbers and (y == NO_TERM or y in features.numbers)
            if not (is_linear and (least == most or x in fixed or y in fixed)):
                found += self._at_most(x, y, most, limits if y == NO_TERM else small)
                found += self._at_most(
                    y, x, -least, [-c for c in limits[::-1]] if y == NO_TERM else small
                )
        return found

    def _at_most(self, left: int, right: int, most: Number, limits: list[Number]) -> list[int]:
        """The tightest `left <= right + c` that the limits allow. NO_TERM stands for zero."""
        features, manager, at = self._features, self._manager, bisect_left(limits, most)
        if at == len(limits):
            return []
        limit, is_strict = limits[at], limits[at] > most and not features.is_whole
        sign, spelt = -1 if left == NO_TERM else 1, [0, *features.constants]
        is_plainer = sign * (limit + 1) in spelt and sign * limit not in spelt
        if features.is_whole and (is_plainer if NO_TERM in (left, right) else limit == -1):
            limit, is_strict = limit + 1, True
        if NO_TERM in (left, right):
            sides = (
                [numeral(manager, -limit), right]
                if left == NO_TERM
                else [left, numeral(manager, limit)]
            )
        else:
            sides = [
                weighted(manager, [(1, term), *[(sign * limit, NO_TERM)] * (sign * limit > 0)])
                for sign, term in ((-1, left), (1, right))
            ]
        return [operation(manager, "<" if is_strict else "<=", sides)]


def _whole(row: list[Any]) -> list[int]:
    """The same equality with coprime whole coefficients."""
    scale = lcm(*[each.denominator for each in row])
    wholes = [int(each * scale) for each in row]
    common = gcd(*wholes) or 1
    return [each // common for each in wholes]
