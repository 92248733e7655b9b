# Compiled by mypyc.
"""The CDCL search, with the closure inside it.

Decide a literal; propagate through the clauses and the closure; on a conflict, learn a clause and
jump back. The search knows variables and clauses only: `encoding/` makes them from formulas.
"""

from typing import Final, final

from mypy_extensions import i64

from cclsp.logic.budget import Budget
from cclsp.logic.terms import FALSE, TRUE, TermManager
from cclsp.solver.closure.equality import EqualitySolver
from cclsp.solver.containers import NONE, Stack
from cclsp.solver.sat.assignment import DECIDED, FAILS, HOLDS, UNSET, Assignment
from cclsp.solver.sat.clauses import LAST_USE, LITERALS, PERMANENT, SIZE, UNWATCHED, Clauses
from cclsp.solver.sat.extension import Extension
from cclsp.solver.sat.learning import Learner
from cclsp.solver.sat.order import VariableOrder
from cclsp.solver.sat.proof_log import ProofLog
from cclsp.solver.sat.schedule import Schedule

# How `solve` ends.
SATISFIED: Final = 0
REFUTED: Final = 1
OUT_OF_TIME: Final = 2
PAUSED: Final = 3  # it has had its conflicts, and may be called again

_MERGES_AT_ONCE: Final = 4096
_STEPS_BETWEEN_CHECKPOINTS: Final = 8192
_LONG_WAY: Final = 100  # in decisions
_LONG_WAYS_BEFORE_TURNING: Final = 8


@final
class _Scope:
    """The sizes of things at a `push`."""

    def __init__(self, variables: i64, clauses: i64, trail: i64, refuted: bool) -> None:
        self.variables = variables
        self.clauses = clauses
        self.trail = trail
        self.refuted = refuted


@final
class Search:
    def __init__(self, budget: Budget, proofs_about: TermManager | None) -> None:
        assignment = Assignment()
        clauses = Clauses(assignment)
        equality = EqualitySolver(assignment)
        order = VariableOrder()
        formulas, terms = Stack(), Stack()
        terms.push(FALSE)
        terms.push(TRUE)
        log: ProofLog | None = None
        if proofs_about is not None:
            log = ProofLog(proofs_about, assignment, clauses, equality, formulas, terms)
        self.budget = budget
        self.assignment = assignment
        self.equality = equality
        self.order = order
        self.formulas = formulas  # by variable: the formula that it stands for
        self.terms = terms  # by node: the same
        self.codes = Stack()  # by term: 1 + a formula's literal or a term's node; 0 for none
        self.extension = Extension()
        self.log = log
        self.learner = Learner(assignment, clauses, equality, order, log)
        # After REFUTED: assumed literals that cannot all hold, and the step that denies them.
        self.core: list[int] = []
        self.final_step: i64 = NONE
        self._clauses = clauses
        self._schedule = Schedule()
        self._refuted = False  # whatever is assumed
        self._level_starts = Stack()  # where on the trail each decision level starts
        self._assumed = Stack()  # assumption k is decided at level k + 1
        self._scopes = [_Scope(0, 0, 0, False)]
        self.steps: i64 = 0
        self._paid: i64 = 0  # those of them that a budget has been told of
        self._long_ways: i64 = 0  # conflicts in a row that undid all of very many decisions

    def extend_with(self, extension: Extension) -> None:
        self.extension = self.learner.extension = extension
        if self.log is not None:
            self.log.extension = extension

    # The problem. Call `backtrack(0)` before changing it.

    def add_variable(self, formula: i64) -> i64:
        variable = self.assignment.add_variable()
        self._clauses.add_variable(variable)
        self.equality.add_variable(variable)
        self.order.add_variable(variable)
        self.formulas.push(formula)
        return variable

    def add_clause(self, literals: Stack, step: i64) -> None:
        """Add a clause in which no literal is repeated. This reorders `literals`."""
        if self._refuted:
            return
        open_count: i64 = 0
        for index in range(literals.size):
            literal = literals.items[index]
            value = self.assignment.values[literal]
            if value == HOLDS:
                return
            if value == UNSET:
                literals.items[index] = literals.items[open_count]
                literals.items[open_count] = literal
                open_count += 1
        if self.log is None:
            literals.size = open_count  # A proof would need a further step to drop the false ones.
        clause = self._clauses.add(literals, PERMANENT if open_count > 1 else UNWATCHED, step)
        if open_count == 0:
            self._refute(clause)
        elif open_count == 1:
            self.assignment.assign(literals.items[0], clause)

    def settle(self) -> None:
        """Draw every consequence that needs no decision."""
        self.backtrack(0)
        if not self._refuted:
            conflict = self._propagate()
            if conflict != NONE:
                self._refute(conflict)

    def fixed_count(self) -> i64:
        """How many variables have their values with no decision."""
        return self._level_starts.items[0] if self.assignment.level > 0 else self.assignment.size

    def push(self) -> None:
        self.settle()
        self.equality.push()
        assignment = self.assignment
        scope = _Scope(assignment.variable_count, self._clauses.end, assignment.size, self._refuted)
        self._scopes.append(scope)
        if self.log is not None:
            self.log.push()

    def pop(self) -> None:
        """Forget every variable, node and clause since the matching `push`, learned ones too."""
        self.backtrack(0)
        scope = self._scopes.pop()
        assignment = self.assignment
        if self.log is not None:
            for at in range(scope.trail, assignment.size):
                self.log.forget_unit(assignment.trail[at] >> 1)
        self._retract_to(scope.trail)
        self._clauses.truncate(scope.clauses)
        while assignment.variable_count > scope.variables:
            assignment.variable_count -= 1
            self.equality.remove_variable(assignment.variable_count)
            self.order.remove_variable(assignment.variable_count)
        self.formulas.size = scope.variables
        self.equality.pop(1)
        if self.log is not None:
            self.log.pop()
        self._refuted = scope.refuted
        self._schedule = Schedule()

    # The search

    def assume(self, literals: list[int]) -> None:
        """Set the literals to solve under. What was derived from an unchanged prefix is kept."""
        same: i64 = 0
        limit: i64 = min(self._assumed.size, len(literals))
        while same < limit and self._assumed.items[same] == literals[same]:
            same += 1
        self.backtrack(same)
        self._assumed.size = same
        for index in range(same, len(literals)):
            self._assumed.push(literals[index])

    def solve(self, pause_at: i64, steps: i64) -> i64:
        """Search for about this many steps, or until the count of conflicts is past `pause_at`.

        For no steps, it pauses before its first free decision. After SATISFIED, none is left.
        """
        assignment = self.assignment
        last_step = self.steps + steps
        if steps == 0:
            self.backtrack(self._assumed.size)
        while not self._refuted:
            conflict = self._propagate()
            if conflict != NONE:
                self._learn_from(conflict)
            elif assignment.level < self._assumed.size:
                literal = self._assumed.items[assignment.level]
                if assignment.values[literal] == FAILS:
                    self._blame_assumptions(literal)
                    return REFUTED
                self._decide(literal)
            elif self.steps >= last_step:
                return PAUSED
            elif assignment.size == assignment.variable_count:
                return SATISFIED
            elif self._schedule.wants_restart():
                self._restart()
                if self.learner.conflicts >= pause_at:
                    return PAUSED
            else:
                self._decide(self._choose())
            if self.steps - self._paid > _STEPS_BETWEEN_CHECKPOINTS and not self._refuted:
                self.budget.spend(self.steps - self._paid)
                self._paid = self.steps
                if self.budget.expired():
                    self.settle()
                    return OUT_OF_TIME
        self.core = []
        return REFUTED

    def _propagate(self) -> i64:
        """Run the clauses, the closure and the theories to a fixed point. Return any conflict."""
        start = self._clauses.propagated + self.equality.merge_count
        conflict = self._clauses.propagate()
        while conflict == NONE:
            if self.equality.is_behind():
                if not self.equality.propagate(_MERGES_AT_ONCE):
                    conflict = self.learner.keep_closure_clause()
                    break
                if self.equality.is_behind():
                    self.budget.checkpoint()
            elif not self.extension.is_active or not self.extension.is_behind():
                break
            elif not self.extension.propagate():
                conflict = self.learner.keep(self.extension.clause, self.extension.step)
                break
            conflict = self._clauses.propagate()
        self.steps += 1 + self._clauses.propagated + self.equality.merge_count - start
        return conflict

    def _choose(self) -> i64:
        literal = self.order.take()
        while self.assignment.values[literal] != UNSET:
            literal = self.order.take()
        return self.extension.phase(literal) if self.extension.is_active else literal

    def _decide(self, literal: i64) -> None:
        """Open a level. An assumption that holds already gets an empty one."""
        self._level_starts.push(self.assignment.size)
        self.assignment.level += 1
        self.equality.push()
        if self.extension.is_active:
            self.extension.push()
        if self.assignment.values[literal] == UNSET:
            self.assignment.assign(literal, DECIDED)

    def backtrack(self, level: i64) -> None:
        undone = self.assignment.level - level
        if undone > 0:
            self._retract_to(self._level_starts.items[level])
            self._level_starts.size = level
            self.assignment.level = level
            self.equality.pop(undone)
            if self.extension.is_active:
                self.extension.pop(undone)

    def _retract_to(self, size: i64) -> None:
        while self.assignment.size > size:
            literal = self.assignment.retract()
            if self.equality.lefts[literal >> 1] != NONE:
                # An atom is tried false first, as that asks least of the closure. One that was to
                # be tried true is still owed its turn.
                if self.assignment.reasons[literal >> 1] == DECIDED:
                    literal |= 1
                else:
                    literal = self.order.phases[literal >> 1]
            self.order.release(literal)
        self._clauses.propagated = size

    def _learn_from(self, conflict: i64) -> None:
        latest: i64 = 0
        for at in range(conflict + LITERALS, self._clauses.after(conflict)):
            latest = max(latest, self.assignment.levels[self._clauses.memory[at] >> 1])
        self.backtrack(latest)
        if latest == 0:
            self._refute(conflict)
            return
        end = self._clauses.end - self._clauses.memory[conflict + SIZE]
        level = self.learner.analyse(conflict)
        learned = self.learner.learned
        step: i64 = NONE if self.log is None else self.log.derive(learned, conflict)
        is_long_way = level <= self._assumed.size and latest > self._assumed.size + _LONG_WAY
        self._long_ways = self._long_ways + 1 if is_long_way else i64(0)
        if self._long_ways == _LONG_WAYS_BEFORE_TURNING:
            self._long_ways = 0
            self._backtrack_and_turn(self._assumed.size)
        self.backtrack(level)
        glue = self.learner.glue
        clause = self._clauses.add(learned, glue if learned.size > 1 else i64(UNWATCHED), step)
        self._clauses.memory[clause + LAST_USE] = self.learner.conflicts
        self.assignment.assign(learned.items[0], clause)
        self._schedule.note_conflict(glue)
        self.steps += 16 + (self._clauses.end - end) // 4  # Explanations can be long.

    def _backtrack_and_turn(self, level: i64) -> None:
        """Have the decisions above the level tried the other way next.

        Without this, a long clause whose literals each fail alone takes quadratic time: the search
        denies all but one before it learns that this one is false, and then starts again.
        """
        starts = self._level_starts
        decisions = [self.assignment.trail[starts.items[at]] for at in range(level, starts.size)]
        self.backtrack(level)
        for literal in decisions:
            self.order.phases[literal >> 1] = literal ^ 1

    def _restart(self) -> None:
        self._schedule.note_restart()
        thin_out = self._schedule.take_thinning()
        if not thin_out and 2 * self._clauses.unwatched_size < self._clauses.end + 500_000:
            self.backtrack(self._assumed.size)
            return
        self.backtrack(0)
        # Outer scopes keep their clauses: the facts that satisfy them here may be popped.
        scope = self._scopes[-1]
        if self.log is not None:
            self.log.fix_units(scope.trail)
        self._clauses.compact(scope.clauses, thin_out)

    def _refute(self, conflict: i64) -> None:
        self._refuted = True
        if self.log is not None:
            self.final_step = self.log.derive(Stack(), conflict)

    def _blame_assumptions(self, refuted: i64) -> None:
        self.core = [*self.learner.decisions_behind(refuted), refuted]
        if self.log is not None:
            self.final_step = self.log.derive_denial(self.core, refuted)
