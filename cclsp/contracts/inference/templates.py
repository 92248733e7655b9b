"""Features that a loop suggests, though its code does not spell them out."""

from itertools import combinations, product
from math import gcd
from typing import Final

from cclsp.contracts.conditions import Cut
from cclsp.logic import numbers
from cclsp.logic.numbers import COMPARISONS, numeral, operation, sign_of
from cclsp.logic.quantifiers import substitute
from cclsp.logic.symbols import NUMERAL, SELECT, STORE
from cclsp.logic.terms import EQUAL, ITE, TermManager
from cclsp.theories.arithmetic.polynomials import CONSTANT, Polynomial, Polynomials

_MOST_BRANCHES: Final = 8


class Templates:
    """`counters` are the numbers that the loop changes, and `terms` all that its code has."""

    def __init__(
        self, manager: TermManager, cut: Cut, counters: list[int], terms: list[int], meaning: str
    ) -> None:
        self._manager = manager
        self._cut = cut
        self._counters = counters
        self._terms = terms
        self._meaning = meaning
        # What each branch of a round adds to each counter, and the numbers among those.
        self._steps = {each: self._increments(each) for each in counters if meaning}
        self._strides = {
            counter: sorted({int(x[CONSTANT]) for x in steps if list(x) == [CONSTANT]} - {0})
            for counter, steps in self._steps.items()
        }

    def _increments(self, counter: int) -> list[Polynomial]:
        manager, polynomials = self._manager, Polynomials(self._manager, self._meaning)
        ends, found = [self._cut.returning.get(counter, counter)], list[Polynomial]()
        for term in ends:  # which grows meanwhile
            choice = next(
                (x for x in manager.subterms([term])[::-1] if manager.kind(x) == ITE), None
            )
            if choice is None:
                for each in manager.subterms([term]):
                    polynomials.learn(each)
                found.append(polynomials.difference(term, counter))
            elif len(ends) < 2 * _MOST_BRANCHES:
                ends += [
                    substitute(manager, term, {choice: x}) for x in manager.arguments(choice)[1:]
                ]
        return found

    def residues(self) -> list[int]:
        """For a counter that moves by 3, say: that it is a multiple of 3 from where it started."""
        manager, found = self._manager, list[int]()
        for counter, strides in self._strides.items():
            if self._meaning == numbers.INTEGERS and (stride := gcd(*strides)) > 1:
                size, start = numeral(manager, stride), self._cut.entering[counter]
                rests = [operation(manager, "%", [term, size]) for term in (counter, start)]
                if manager.role(start) == NUMERAL:
                    rests[1] = numeral(manager, numbers.number_of(manager, start) % stride)
                found.append(manager.equal(*rests))
        return found

    def races(self) -> list[int]:
        """For two counters: that one gains on the other at most, or at least, as in a branch."""
        manager, found = self._manager, list[int]()
        for (x, own), (y, other) in combinations(self._strides.items(), 2):
            for a, b in product(own, other):
                # b * x - a * y, which that branch leaves alone, against what it was on entry
                parts = [(b, x), (-a, y), (-b, self._cut.entering[x]), (a, self._cut.entering[y])]
                sides = [
                    weighted(manager, [(s * c, t) for c, t in parts if s * c > 0]) for s in (1, -1)
                ]
                found += [operation(manager, "<=", sides), operation(manager, "<=", sides[::-1])]
        return found

    def products(self) -> list[int]:
        """Where one variable counts the rounds and another grows by `y`: their product."""
        manager, found = self._manager, list[int]()
        addends = {x for steps in self._steps.values() for step in steps for x in step} - {CONSTANT}
        for counter, addend in product(self._strides, sorted(addends)):
            is_growing = bool(self._strides.get(addend))  # Then the sum is quadratic.
            is_fixed = set(self._cut.entering).isdisjoint(manager.subterms([addend]))
            if self._strides[counter] and (is_growing or is_fixed):
                start = self._cut.entering[counter]
                factors = [counter, *([start] if manager.role(start) != NUMERAL else [])]
                found += [
                    operation(manager, "*", sorted([x, addend], reverse=True)) for x in factors
                ]
        return found

    def up_to_counters(self, claims: list[int]) -> list[int]:
        """The claims, with a counter in place of the bound that the loop compares it with."""
        manager, found = self._manager, list[int]()
        for atom in manager.subterms([*self._cut.back_path]):
            is_comparison = manager.kind(atom) == EQUAL or sign_of(manager, atom) in COMPARISONS
            sides = manager.arguments(atom) if is_comparison else []
            for counter, bound in zip(sides, sides[::-1], strict=True):
                if counter in self._counters and bound not in self._counters:
                    found += [substitute(manager, claim, {bound: counter}) for claim in claims]
        return found

    def registers(self) -> list[int]:
        """Each array as it would be if a variable were written back to a cell that is fixed."""
        manager, changed = self._manager, set(self._cut.entering)
        arrays = [x for each in self._cut.activations for x in each.values.values()]
        cells = [term for term in self._terms if manager.head(term) in (SELECT, STORE)]
        return [
            manager.apply(STORE, [array, index, counter])
            for array, index in dict.fromkeys(tuple(manager.arguments(x)[:2]) for x in cells)
            if array in arrays and changed.isdisjoint(manager.subterms([index]))
            for counter in self._counters
        ]


def weighted(manager: TermManager, parts: list[tuple[numbers.Number, int]]) -> int:
    """The sum of some terms, each times a positive number. A negative term stands for 1."""
    summands, constant = list[int](), sum(factor for factor, term in parts if term < 0)
    for factor, term in parts:
        if term >= 0 and manager.role(term) == NUMERAL:
            constant += factor * numbers.number_of(manager, term)
        elif term >= 0:
            scaled = [numeral(manager, factor), term]
            summands.append(term if factor == 1 else operation(manager, "*", scaled))
    if not summands:
        return numeral(manager, constant)
    total = summands[0]
    for term in summands[1:]:
        total = operation(manager, "+", [total, term])
    sign, size = ("+", constant) if constant > 0 else ("-", -constant)
    return operation(manager, sign, [total, numeral(manager, size)]) if constant else total
