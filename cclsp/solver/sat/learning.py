# Compiled by mypyc.
"""Conflict analysis: from a false clause to the clause that the search should have known."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from cclsp.solver.closure.equality import EqualitySolver
from cclsp.solver.containers import NONE, Stack, grown
from cclsp.solver.sat.assignment import BY_CLOSURE, BY_THEORY, DECIDED, Assignment
from cclsp.solver.sat.clauses import LAST_USE, LITERALS, UNWATCHED, Clauses
from cclsp.solver.sat.extension import Extension
from cclsp.solver.sat.order import VariableOrder
from cclsp.solver.sat.proof_log import ProofLog

# Marks on variables during one analysis.
_UNSEEN: Final = 0
_SEEN: Final = 1  # in the clause, resolved away, or implied by literals in the clause
_ESSENTIAL: Final = 2  # found not to be implied by the literals in the clause

_LONGEST_WATCHED_EXPLANATION: Final = 12


@final
class Learner:
    def __init__(
        self,
        assignment: Assignment,
        clauses: Clauses,
        equality: EqualitySolver,
        order: VariableOrder,
        log: ProofLog | None,
    ) -> None:
        self.learned = Stack()
        self.glue: i64 = 0  # how many decision levels the learned clause spans
        self.conflicts: i64 = 0
        self._assignment = assignment
        self._clauses = clauses
        self._equality = equality
        self.extension = Extension()
        self._order = order
        self._log = log
        self._marks = vec[i64]()
        self._marked = Stack()
        self._level_stamps = vec[i64]()  # the last conflict whose clause had a literal of the level
        self._work = Stack()

    def keep_closure_clause(self) -> i64:
        """Store the closure's latest conflict or explanation like any other clause."""
        literals = self._equality.clause
        return self.keep(literals, i64(NONE) if self._log is None else self._log.lemma(literals))

    def keep(self, literals: Stack, step: i64) -> i64:
        if not 2 <= literals.size <= _LONGEST_WATCHED_EXPLANATION:
            return self._clauses.add(literals, UNWATCHED, step)
        # A short one is worth watching: it propagates faster than the closure, and in all ways.
        places = self._assignment.places
        for front in range(2):
            for index in range(front + 1, literals.size):
                literal = literals.items[index]
                if places[literal >> 1] > places[literals.items[front] >> 1]:
                    literals.items[index] = literals.items[front]
                    literals.items[front] = literal
        clause = self._clauses.add(literals, literals.size + 1, step)
        self._clauses.memory[clause + LAST_USE] = self.conflicts
        return clause

    def _reason(self, variable: i64) -> i64:
        """The clause that forced a variable. The closure or a theory explains now, and once."""
        assignment = self._assignment
        if assignment.reasons[variable] == BY_CLOSURE:
            self._equality.explain(assignment.true_literal(variable))
            assignment.reasons[variable] = self.keep_closure_clause()
        elif assignment.reasons[variable] == BY_THEORY:
            self.extension.explain(assignment.true_literal(variable))
            assignment.reasons[variable] = self.keep(self.extension.clause, self.extension.step)
        return assignment.reasons[variable]

    def analyse(self, conflict: i64) -> i64:
        """Fill `learned`, and return the level at which it forces its first literal.

        The conflict must have a literal of the current level.
        """
        self.conflicts += 1
        self._make_room()
        self._resolve_to_first_cut(conflict)
        self._stamp_levels()
        self._minimise()
        self._clear_marks()
        self._order.decay()
        return self._move_latest_second()

    def _resolve_to_first_cut(self, clause: i64) -> None:
        """Resolve backwards along the trail until one literal of the current level is left."""
        assignment = self._assignment
        clauses = self._clauses
        self.learned.size = 0
        self.learned.push(NONE)
        open_count: i64 = 0
        position = assignment.size
        while True:
            clauses.memory[clause + LAST_USE] = self.conflicts
            for at in range(clause + LITERALS, clauses.after(clause)):
                literal = clauses.memory[at]
                variable = literal >> 1
                if self._marks[variable] == _UNSEEN and assignment.levels[variable] > 0:
                    self._mark(variable, _SEEN)
                    self._order.bump(variable)
                    if assignment.levels[variable] == assignment.level:
                        open_count += 1
                    else:
                        self.learned.push(literal)
            position -= 1
            while self._marks[assignment.trail[position] >> 1] == _UNSEEN:
                position -= 1
            open_count -= 1
            if open_count == 0:
                self.learned.items[0] = assignment.trail[position] ^ 1
                return
            clause = self._reason(assignment.trail[position] >> 1)

    def _stamp_levels(self) -> None:
        self.glue = 0
        for index in range(self.learned.size):
            level = self._assignment.levels[self.learned.items[index] >> 1]
            if self._level_stamps[level] != self.conflicts:
                self._level_stamps[level] = self.conflicts
                self.glue += 1

    def _minimise(self) -> None:
        """Drop each literal that the others imply."""
        learned = self.learned
        kept: i64 = 1
        for index in range(1, learned.size):
            literal = learned.items[index]
            if not self._is_implied(literal >> 1):
                learned.items[kept] = literal
                kept += 1
        learned.size = kept

    def _is_implied(self, variable: i64) -> bool:
        """Whether every way back through the variable's reasons ends in the learned clause.

        It gives up at a literal that the closure has not explained yet: asking costs too much.
        """
        assignment = self._assignment
        clauses = self._clauses
        if assignment.reasons[variable] < 0:
            return False
        path = self._work  # a variable, and the place reached in its reason, for each step back
        path.size = 0
        at = assignment.reasons[variable] + LITERALS
        while True:
            if at == clauses.after(assignment.reasons[variable]):
                if path.size == 0:
                    return True
                self._mark(variable, _SEEN)
                at = path.pop()
                variable = path.pop()
                continue
            cause = clauses.memory[at] >> 1
            at += 1
            level = assignment.levels[cause]
            if cause == variable or level == 0 or self._marks[cause] == _SEEN:
                continue
            if (
                self._marks[cause] == _ESSENTIAL
                or assignment.reasons[cause] < 0
                or self._level_stamps[level] != self.conflicts
            ):
                while path.size > 0:
                    self._mark(variable, _ESSENTIAL)
                    path.pop()
                    variable = path.pop()
                return False
            path.push(variable)
            path.push(at)
            variable = cause
            at = assignment.reasons[variable] + LITERALS

    def _move_latest_second(self) -> i64:
        """The second literal is watched, so it must be the last to have become false."""
        literals = self.learned.items
        latest: i64 = 0
        for index in range(1, self.learned.size):
            literal = literals[index]
            if self._assignment.levels[literal >> 1] > latest:
                latest = self._assignment.levels[literal >> 1]
                literals[index] = literals[1]
                literals[1] = literal
        return latest

    def decisions_behind(self, literal: i64) -> list[int]:
        """The decisions from which this literal's value follows."""
        assignment = self._assignment
        clauses = self._clauses
        self._make_room()
        decisions: list[int] = []
        self._mark(literal >> 1, _SEEN)
        done: i64 = 0
        while done < self._marked.size:
            variable = self._marked.items[done]
            done += 1
            if assignment.levels[variable] == 0:
                continue
            if assignment.reasons[variable] == DECIDED:
                decisions.append(assignment.true_literal(variable))
                continue
            clause = self._reason(variable)
            for at in range(clause + LITERALS, clauses.after(clause)):
                if self._marks[clauses.memory[at] >> 1] == _UNSEEN:
                    self._mark(clauses.memory[at] >> 1, _SEEN)
        self._clear_marks()
        return decisions

    def _make_room(self) -> None:
        if len(self._marks) < self._assignment.variable_count:
            self._marks = grown(self._marks, self._assignment.variable_count)
        if len(self._level_stamps) <= self._assignment.level:
            self._level_stamps = grown(self._level_stamps, self._assignment.level + 1)

    def _mark(self, variable: i64, mark: i64) -> None:
        self._marks[variable] = mark
        self._marked.push(variable)

    def _clear_marks(self) -> None:
        while self._marked.size > 0:
            self._marks[self._marked.pop()] = _UNSEEN
