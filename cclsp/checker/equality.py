# Compiled by mypyc.
"""Checks a clause of the theory of equality, with a small congruence closure of its own."""

from itertools import combinations
from typing import final

from mypy_extensions import i64

from cclsp.checker.clock import Clock
from cclsp.checker.column import Column
from cclsp.checker.literals import Literals
from cclsp.logic.symbols import NUMERAL
from cclsp.logic.terms import AND, DISTINCT, EQUAL, FALSE, IFF, ITE, NOT, OR, TRUE


@final
class Closure:
    """The classes of the terms in the supposed literals. Connectives are functions too.

    A term is a constant until it is *opened*. Terms are opened from the top down, and only until
    there is a contradiction, so a lemma costs little however much lies below it.
    """

    def __init__(self, literals: Literals, clock: Clock) -> None:
        self._literals = literals
        self._manager = literals.manager
        self._clock = clock
        self._terms = Column()  # in the order they were met
        self._leaders = Column()  # by term: 1 + another of its class, or 0 if it was not met
        self._weights = Column()  # by leader: how many uses its class has
        self._first_uses = Column()  # by leader: a place in `_uses`, or 0
        self._uses = Column()  # pairs of an opened term and the place of the next use
        self._pending = Column()  # pairs to merge
        self._signatures: dict[tuple[int, ...], int] = {}  # each with the first term that had it
        self._has_comparison = False

    def is_contradictory(self) -> bool:
        """Whether the literals that are supposed false cannot all be."""
        manager, false, terms = self._manager, self._literals.false, self._terms
        while terms.size > 0:
            self._leaders.set(terms.pop(), 0)
        self._signatures.clear()
        self._pending.size, self._uses.size, self._has_comparison = 0, 2, False
        self._meet(TRUE)
        self._meet(FALSE)
        for at in range(false.size):
            atom = false.get(at) >> 1
            if not self._is_comparison(atom):
                self._meet(atom)
                continue
            for index in range(manager.arity(atom)):
                self._meet(manager.argument(atom, index))
            if false.get(at) & 1 and manager.kind(atom) != DISTINCT:
                self._equate(manager.argument(atom, 0), manager.argument(atom, 1))
        opened: i64 = 0
        while opened < terms.size:
            limit = max(terms.size, 2 * opened)
            while opened < min(limit, terms.size):
                self._open(terms.get(opened))
                opened += 1
            if self._has_comparison:  # Only now could a supposed one be congruent to anything.
                for at in range(false.size):
                    self._meet(false.get(at) >> 1)
            if not self._merge_pending() or self._refutes_a_comparison():
                return True
        return False

    def _is_comparison(self, term: i64) -> bool:
        kind = self._manager.kind(term)
        return kind in (EQUAL, IFF, DISTINCT)

    def _is_value(self, term: i64) -> bool:
        """Any two of these differ. Each leads its class."""
        return term <= FALSE or self._manager.role(term) == NUMERAL

    def _meet(self, term: i64) -> None:
        if self._leaders.get(term) == 0:
            self._terms.push(term)
            self._leaders.set(term, term + 1)
            self._weights.set(term, 0)
            self._first_uses.set(term, 0)
            if self._manager.is_formula(term):
                self._has_comparison = self._has_comparison or self._is_comparison(term)
                literal = self._literals.of(term)
                if self._literals.is_false(literal):
                    self._equate(term, FALSE)
                if self._literals.is_false(literal ^ 1):
                    self._equate(term, TRUE)

    def _open(self, term: i64) -> None:
        arity = self._manager.arity(term)
        for index in range(arity):
            argument = self._manager.argument(term, index)
            self._meet(argument)
            self._uses.push(term)
            self._uses.push(0)
            self._add_use(self._find(argument), self._uses.size - 2)
        if arity > 0:
            self._review(term)

    def _add_use(self, leader: i64, use: i64) -> None:
        self._uses.set(use + 1, self._first_uses.get(leader))
        self._first_uses.set(leader, use)
        self._weights.set(leader, self._weights.get(leader) + 1)

    def _review(self, term: i64) -> None:
        """Equate it with one of the same signature, and work out a `not` or `if` that is known."""
        manager, kind = self._manager, self._manager.kind(term)
        row: list[int] = [
            self._find(manager.argument(term, at)) for at in range(manager.arity(term))
        ]
        if kind == NOT and row[0] <= FALSE:
            self._equate(term, TRUE + FALSE - row[0])
        elif kind == ITE and row[0] <= FALSE:
            self._equate(term, row[1] if row[0] == TRUE else row[2])
        elif kind in (EQUAL, IFF, AND, OR):
            row.sort()
        row.append(manager.head(term))
        self._clock.tick(len(row))
        self._equate(term, self._signatures.setdefault(tuple(row), term))

    def _equate(self, one: i64, other: i64) -> None:
        self._pending.push(one)
        self._pending.push(other)

    def _find(self, term: i64) -> i64:
        leaders = self._leaders
        while leaders.get(term) != term + 1:
            leaders.set(term, leaders.get(leaders.get(term) - 1))
            term = leaders.get(term) - 1
        return term

    def _merge_pending(self) -> bool:
        """False if two values would be equal."""
        while self._pending.size > 0:
            small = self._find(self._pending.pop())
            large = self._find(self._pending.pop())
            if small == large:
                continue
            is_heavier = self._weights.get(small) > self._weights.get(large)
            if self._is_value(small) or (is_heavier and not self._is_value(large)):
                small, large = large, small
            if self._is_value(small):
                return False
            self._leaders.set(small, large + 1)
            use = self._first_uses.get(small)
            while use != 0:
                following = self._uses.get(use + 1)
                self._add_use(large, use)
                self._review(self._uses.get(use))
                use = following
        return True

    def _refutes_a_comparison(self) -> bool:
        manager, false = self._manager, self._literals.false
        for at in range(false.size):
            atom, is_true = false.get(at) >> 1, false.get(at) & 1 == 1
            if manager.kind(atom) == DISTINCT:
                classes = self._classes(atom)
                if len(classes) < manager.arity(atom):
                    if is_true:
                        return True
                elif not is_true and self._are_apart(classes):
                    return True
            elif not is_true and self._is_comparison(atom):
                left = self._find(manager.argument(atom, 0))
                if left == self._find(manager.argument(atom, 1)):
                    return True
        return False

    def _classes(self, comparison: i64) -> set[int]:
        return {self._find(side) for side in self._manager.arguments(comparison)}

    def _are_apart(self, classes: set[int]) -> bool:
        """Whether each two of the classes are together in a set of classes that all differ."""
        widest = {each for each in classes if self._is_value(each)}
        pairs: set[frozenset[int]] = set()
        for literal in self._literals.false.to_list():
            kind = self._manager.kind(literal >> 1)
            if kind == (DISTINCT if literal & 1 else EQUAL):
                group = self._classes(literal >> 1) & classes
                pairs.add(frozenset(group))
                widest = group if len(group) > len(widest) else widest
        outside = classes - widest
        return all(
            frozenset((one, other)) in pairs for one in outside for other in widest
        ) and pairs.issuperset(map(frozenset, combinations(outside, 2)))
