"""The lazy DPLL(T) loop with clause learning, as courses teach it.

It scans every clause at every step, and is meant to be read. Variables are numbered from 1, and
the literal -v denies the variable v. Clauses are numbered by their place in the list.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

Clause = tuple[int, ...]
# Given an assignment: some of its literals that the theory cannot all have, or None if it can.
Theory = Callable[[list[int]], list[int] | None]


class Assigned(NamedTuple):
    """An assignment: a decision has no `reason`, and a propagation the clause that forced it."""

    literal: int
    level: int
    reason: int | None


class Checked(NamedTuple):
    """The theory was asked. If there is a `core`, the last clause now denies it."""

    assignment: list[int]
    core: list[int] | None


class Conflict(NamedTuple):
    clause: int


class Learnt(NamedTuple):
    """A learnt clause: the last one is the resolvent of these."""

    sources: list[int]


class Backjump(NamedTuple):
    level: int


Event = Assigned | Checked | Conflict | Learnt | Backjump


class Search:
    def __init__(self, clauses: list[Clause], theory: Theory) -> None:
        self.clauses = list(clauses)
        self.trail: dict[int, Assigned] = {}  # by true literal, oldest first
        self.level = 0
        self._theory = theory

    def run(self) -> Iterator[Event]:
        """The search's events, to a conflict at level 0 or an assignment that the theory takes."""
        while True:
            # The clauses that are not yet true, each with its literals that are not yet false.
            unmet = {
                number: [literal for literal in clause if -literal not in self.trail]
                for number, clause in enumerate(self.clauses)
                if not any(literal in self.trail for literal in clause)
            }
            false = [number for number, left in unmet.items() if not left]
            units = [number for number, left in unmet.items() if len(left) == 1]
            if false:
                yield Conflict(false[0])
                if self._highest_level(self.clauses[false[0]]) == 0:
                    return
                yield from self._learn_from(false[0])
            elif units:
                yield self._assign(unmet[units[0]][0], units[0])
            elif unmet:
                self.level += 1
                yield self._assign(unmet[min(unmet)][0], None)
            else:
                assignment = list(self.trail)
                core = self._theory(assignment)
                if core is not None:
                    self.clauses.append(tuple(-literal for literal in core))
                yield Checked(assignment, core)
                if core is None:
                    return

    def _assign(self, literal: int, reason: int | None) -> Assigned:
        self.trail[literal] = Assigned(literal, self.level, reason)
        return self.trail[literal]

    def _highest_level(self, false_clause: Clause) -> int:
        return max((self.trail[-literal].level for literal in false_clause), default=0)

    def _learn_from(self, conflict: int) -> Iterator[Event]:
        """Resolve until one literal of the highest level is left: the first unique implication
        point. Then go back as far as leaves the others false, so that it is a unit.
        """
        clause, sources = self.clauses[conflict], [conflict]
        level = self._highest_level(clause)
        while True:
            latest = [x for x in self.trail.values() if -x.literal in clause and x.level == level]
            literal, _, reason = latest[-1]
            if len(latest) == 1 or reason is None:
                break
            merged = dict.fromkeys(clause + self.clauses[reason])
            clause = tuple(each for each in merged if abs(each) != abs(literal))
            sources.append(reason)
        if len(sources) > 1:
            self.clauses.append(clause)
            yield Learnt(sources)
        self.level = self._highest_level(tuple(each for each in clause if each != -literal))
        self.trail = {key: each for key, each in self.trail.items() if each.level <= self.level}
        yield Backjump(self.level)
