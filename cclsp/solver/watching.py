# Compiled by mypyc.
"""The atoms and terms that one theory solver watches, and telling it what becomes of them."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from cclsp.logic.budget import Budget
from cclsp.logic.terms import NO_TERM, TermManager
from cclsp.solver.containers import NONE, Stack, grown
from cclsp.solver.sat.assignment import BY_THEORY, UNSET
from cclsp.solver.sat.search import Search
from cclsp.theories.theory_solver import Context, TheorySolver

_UNWATCHED: Final = 0


@final
class Watches(Context):
    def __init__(self, manager: TermManager, search: Search) -> None:
        super().__init__(manager, search.log is not None)
        self._search = search
        self._assignment = search.assignment
        self._equality = search.equality
        self._codes = search.codes
        self._atoms = vec[i64]()  # by variable: 1 + the watched atom
        self._members = vec[i64]()  # by root: 1 + a watched term of its class
        self._trail = Stack()  # a variable that was given an atom, or ~root for a member
        self._marks = Stack()
        self._read: i64 = 0  # how much of the search's trail has been looked at
        self._late = Stack()  # what was so before `watch`: two equal terms, or a literal and NONE

    def budget(self) -> Budget:
        return self._search.budget

    def has(self, term: int) -> bool:
        return term < len(self._codes.items) and self._codes.items[term] != 0

    def is_any(self) -> bool:
        return self._trail.size > 0

    def watch(self, term: i64) -> None:
        code, assignment = self._codes.items[term] - 1, self._assignment
        if not self.manager.is_formula(term):
            member = self._join(self._equality.graph.find(code), term)
            if member != NONE:
                self._late.push(member)
                self._late.push(term)
            return
        variable = code >> 1
        if variable >= len(self._atoms):
            self._atoms = grown(self._atoms, variable + 1)
        self._atoms[variable] = term + 1
        self._trail.push(variable)
        if assignment.values[code] != UNSET and assignment.places[variable] < self._read:
            self._late.push(self.stated(assignment.true_literal(variable)))
            self._late.push(NONE)

    def is_open(self, atom: i64) -> bool:
        return self._assignment.values[self._codes.items[atom] - 1] == UNSET

    def imply(self, literal: i64) -> None:
        self._assignment.assign((self._codes.items[literal >> 1] - 1) ^ (literal & 1), BY_THEORY)

    def stated(self, literal: i64) -> i64:
        """One of the search's literals as a literal over formulas, or NONE if it is not watched."""
        if literal >> 1 >= len(self._atoms) or self._atoms[literal >> 1] == _UNWATCHED:
            return NONE
        return 2 * (self._atoms[literal >> 1] - 1) + (literal & 1)

    def _join(self, root: i64, term: i64) -> i64:
        """Put a watched term in a class. Returns another that was there, or NONE."""
        if root >= len(self._members):
            self._members = grown(self._members, root + 1)
        member = self._members[root] - 1
        if member == NONE:
            self._members[root] = term + 1
            self._trail.push(~root)
        return i64(NONE) if member == term else member

    def has_news(self) -> bool:
        return self._late.size > 0 or self._read < self._assignment.size

    def tell(self, solver: TheorySolver) -> None:
        late, assignment, merges = self._late, self._assignment, self._equality.merges
        for at in range(0, late.size, 2):
            if late.items[at + 1] == NONE:
                solver.assert_literal(late.items[at])
            else:
                solver.merged(late.items[at], late.items[at + 1], NO_TERM)
        late.size = 0
        while self._read < assignment.size:
            literal = self.stated(assignment.trail[self._read])
            self._read += 1
            if literal != NONE:
                solver.assert_literal(literal)
        for at in range(0, merges.size, 3):
            absorbed = merges.items[at]
            if absorbed < len(self._members) and self._members[absorbed] != _UNWATCHED:
                term = self._members[absorbed] - 1
                member = self._join(merges.items[at + 1], term)
                if member != NONE:
                    solver.merged(member, term, self._cause(merges.items[at + 2]))

    def _cause(self, reason: i64) -> i64:
        if reason < 0:
            return self._search.terms.items[~reason]
        literal = self.stated(reason)
        return i64(NO_TERM) if literal == NONE else literal >> 1

    def push(self) -> None:
        self._marks.push(self._trail.size)

    def pop(self, count: i64) -> None:
        """For once the assignment has been taken back as far."""
        self._marks.size -= count
        while self._trail.size > self._marks.items[self._marks.size]:
            entry = self._trail.pop()
            if entry < 0:
                self._members[~entry] = _UNWATCHED
            else:
                self._atoms[entry] = _UNWATCHED
        self._late.size = 0
        self._read = min(self._read, self._assignment.size)
