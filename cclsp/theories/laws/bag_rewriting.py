# Compiled by mypyc.
"""Completion of equations between multisets (Kapur, 2021), which decides what they imply.

An equation becomes a rule from its greater side to its smaller. Where two rules' left sides
overlap, their union can be rewritten in two ways, and the results give a new equation. Once none is
new, equal multisets have one normal form. That always happens, but can take very long.
"""

from typing import NamedTuple, final

from cclsp.logic import step_limits
from cclsp.logic.budget import Budget

Bag = dict[int, int]  # how many times each member occurs


class TooLong(Exception):
    """Completion was given up."""


class Equation(NamedTuple):
    left: Bag
    right: Bag
    sources: int  # the given equations that it rests on, as a set of bits


def replaced(bag: Bag, old: Bag, new: Bag, times: int = 1) -> Bag:
    result = bag.copy()
    for member, count in old.items():
        result[member] -= count * times
        if result[member] == 0:
            del result[member]
    for member, count in new.items():
        result[member] = result.get(member, 0) + count * times
    return result


def ordered(bag: Bag) -> list[tuple[int, int]]:
    """A multiset's sort key: greatest members first, so that a definition unfolds its name."""
    return sorted(bag.items(), reverse=True)


@final
class Rules:
    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._steps = 0
        self._by_greatest: dict[int, list[Equation]] = {}
        self._by_member: dict[int, list[Equation]] = {}

    def afresh(self) -> "Rules":
        """Allow as many steps again."""
        self._steps = 0
        return self

    def add(self, equation: Equation) -> None:
        waiting = [equation]
        for left, right, sources in waiting:  # which grows meanwhile
            left, used = self.normal_form(left)
            right, also_used = self.normal_form(right)
            if left == right:
                continue
            if ordered(left) < ordered(right):
                left, right = right, left
            rule = Equation(left, right, sources | used | also_used)
            for member in left:
                for other in self._by_member.setdefault(member, []):
                    if member == max([each for each in left if each in other.left]):
                        self._spend(len(left))
                        waiting.append(_overlap(rule, other))
                self._by_member[member].append(rule)
            self._by_greatest.setdefault(max(left), []).append(rule)

    def normal_form(self, bag: Bag) -> tuple[Bag, int]:
        """A multiset's normal form, and the sources of the rules used."""
        sources = 0
        while (found := self._rule_for(bag)) is not None:
            rule, times = found
            bag = replaced(bag, rule.left, rule.right, times)
            sources |= rule.sources
        return bag, sources

    def _rule_for(self, bag: Bag) -> tuple[Equation, int] | None:
        for member in bag:
            rules = self._by_greatest.get(member, [])
            self._spend(1 + len(rules))
            for rule in rules:
                times = min([bag.get(each, 0) // count for each, count in rule.left.items()])
                if times > 0:
                    return rule, times
        return None

    def _spend(self, steps: int) -> None:
        if (self._steps + steps) >> 12 != self._steps >> 12:
            self._budget.spend(1 << 12)
            if self._budget.expired():
                raise TooLong
        self._steps += steps
        if self._steps > step_limits.COMPLETION:
            raise TooLong


def _overlap(one: Equation, other: Equation) -> Equation:
    union = one.left | other.left
    for member, count in one.left.items():
        union[member] = max(union[member], count)
    results = replaced(union, one.left, one.right), replaced(union, other.left, other.right)
    return Equation(results[0], results[1], one.sources | other.sources)
