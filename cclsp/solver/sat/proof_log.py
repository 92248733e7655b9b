# Compiled by mypyc.
"""The proof log: every clause the search relies on, in terms of formulas, with its reason."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from cclsp.logic.evidence import CASES, EQUALITY, RESOLUTION, Proof
from cclsp.logic.terms import NO_TERM, TermManager
from cclsp.solver.closure.equality import EqualitySolver
from cclsp.solver.containers import NONE, Stack, grown, pair_key
from cclsp.solver.sat.assignment import BY_CLOSURE, BY_THEORY, Assignment
from cclsp.solver.sat.clauses import LITERALS, STEP, Clauses
from cclsp.solver.sat.extension import Extension

# Facts that need no decision are explained whole, until so many literals have gone into long
# explanations. From then on each congruence is a step, which later explanations can share.
_LONG: Final = 32
_LITERALS_BEFORE_SHARING: Final = 1000


@final
class ProofLog:
    def __init__(
        self,
        manager: TermManager,
        assignment: Assignment,
        clauses: Clauses,
        equality: EqualitySolver,
        formulas: Stack,
        terms: Stack,
    ) -> None:
        self.proof = Proof([])
        self.extension = Extension()
        self._manager = manager
        self._assignment = assignment
        self._clauses = clauses
        self._equality = equality
        self._formulas = formulas  # what each variable stands for
        self._terms = terms  # and each node
        # A *fact* holds without a decision. It is a variable, or an edge of the proof forest that
        # congruence made: the complement of its ends' `pair_key`.
        self._units = vec[i64]()  # by variable: 1 + the step that proves it, or 0
        self._edges: dict[int, int] = {}  # the same
        self._proved_edges = Stack()  # in the order they were proved
        self._marks = Stack()
        self._long_literals: i64 = 0
        self._stamps = vec[i64]()  # by variable: the last replay that reached it
        self._stamp: i64 = 0
        self._waiting = Stack()
        self._uses = Stack()
        self._frames = Stack()  # triples: a fact, its clause's step, where its `_needs` start
        self._needs = Stack()
        self._path = Stack()

    def record(self, rule: str, clause: list[int], subject: i64, uses: list[int]) -> i64:
        """Add a step over formulas, and return its number."""
        if rule == CASES:
            cases: list[list[int]] = [[*clause, 2 * subject], [*clause, 2 * subject + 1]]
            rule, uses = RESOLUTION, [self.proof.add(EQUALITY, each, NO_TERM, []) for each in cases]
        return self.proof.add(rule, clause, subject, uses)

    def include(self, proof: Proof) -> i64:
        """Add another solver's steps, and return the number of the last."""
        shift = self.proof.count()
        for step in proof.steps():
            self.record(step.rule, step.clause, step.subject, [shift + used for used in step.uses])
        return self.proof.count() - 1

    def lemma(self, literals: Stack) -> i64:
        """Add a clause of the closure's."""
        return self._begin(EQUALITY, literals)

    def derive(self, literals: Stack, conflict: i64) -> i64:
        """Add a clause whose literals, by all being false now, have led to `conflict`."""
        self._start_replay(literals, NONE)
        self._push_variables(conflict, NONE, self._waiting)
        self._replay()
        self._uses.push(self._clauses.memory[conflict + STEP])
        return self._resolve(literals)

    def derive_denial(self, assumed: list[int], refuted: i64) -> i64:
        """Add the clause that denies the assumed literals, which have made `refuted` false."""
        literals = Stack()
        for literal in assumed:
            literals.push(literal ^ 1)
        self._start_replay(literals, refuted ^ 1)
        self._waiting.push(refuted >> 1)
        self._replay()
        return self._resolve(literals)

    def fix_units(self, start: i64) -> None:
        """Prove the trail from `start` on, before the clauses that are its reasons go."""
        for at in range(start, self._assignment.size):
            self._prove(self._assignment.trail[at] >> 1)

    def push(self) -> None:
        self._marks.push(self._proved_edges.size)

    def forget_unit(self, variable: i64) -> None:
        if variable < len(self._units):
            self._units[variable] = 0

    def pop(self) -> None:
        """For after the closure has popped. An edge that is left has only reasons that are."""
        graph, edges = self._equality.graph, self._proved_edges
        kept = self._marks.pop()
        for at in range(kept, edges.size):
            edge = edges.items[at]
            if ~edge & 0x7FFFFFFF < graph.count and self._lower_end(edge) != NONE:
                edges.items[kept] = edge
                kept += 1
            else:
                del self._edges[edge]
        edges.size = kept

    # Steps

    def _begin(self, rule: str, literals: Stack) -> i64:
        step = self.proof.begin(rule, NO_TERM, literals.size)
        for at in range(literals.size):
            self.proof.put(self._translate(literals.items[at]))
        return step

    def _resolve(self, literals: Stack) -> i64:
        step = self._begin(RESOLUTION, literals)
        for at in range(self._uses.size):
            self.proof.put(self._uses.items[at])
        return step

    def _translate(self, literal: i64) -> i64:
        return 2 * self._formulas.items[literal >> 1] + (literal & 1)

    def _start_replay(self, known: Stack, unless: i64) -> None:
        if len(self._stamps) < self._assignment.variable_count:
            self._stamps = grown(self._stamps, self._assignment.variable_count)
        self._stamp += 1
        self._uses.size = 0
        for at in range(known.size):
            if known.items[at] != unless:
                self._stamps[known.items[at] >> 1] = self._stamp

    def _replay(self) -> None:
        """Find the steps that, in order, propagate from the known variables to those waiting."""
        waiting = self._waiting
        while waiting.size > 0:
            variable = waiting.pop()
            if variable < 0:
                self._uses.push(~variable)
            elif self._stamps[variable] != self._stamp:
                self._stamps[variable] = self._stamp
                if self._assignment.levels[variable] == 0:
                    self._uses.push(self._prove(variable))
                else:
                    place = waiting.size
                    waiting.push(0)
                    step = self._reason(variable, waiting)
                    waiting.items[place] = ~step

    def _reason(self, variable: i64, causes: Stack) -> i64:
        """The step of the clause that set the variable. Pushes that clause's other variables."""
        reason = self._assignment.reasons[variable]
        if reason >= 0:
            self._push_variables(reason, variable, causes)
            return self._clauses.memory[reason + STEP]
        if reason == BY_THEORY:
            self.extension.explain(self._assignment.true_literal(variable))
            _push_others(self.extension.clause, variable, causes)
            return self.extension.step
        assert reason == BY_CLOSURE, "a decision has no reason"
        self._equality.explain(self._assignment.true_literal(variable))
        clause = self._equality.clause
        _push_others(clause, variable, causes)
        if clause.size > _LONG:
            self._long_literals += clause.size
        return self.lemma(clause)

    def _push_variables(self, clause: i64, unless: i64, out: Stack) -> None:
        for at in range(clause + LITERALS, self._clauses.after(clause)):
            if self._clauses.memory[at] >> 1 != unless:
                out.push(self._clauses.memory[at] >> 1)

    # Facts

    def _known(self, fact: i64) -> i64:
        """The step that proves it, or NONE."""
        if fact < 0:
            return self._edges.get(fact, NONE)
        if fact >= len(self._units):
            self._units = grown(self._units, fact + 1)
        return self._units[fact] - 1

    def _prove(self, goal: i64) -> i64:
        frames, needs, proof = self._frames, self._needs, self.proof
        if self._known(goal) == NONE:
            self._add_frame(goal)
        while frames.size > 0:
            start, step, fact = frames.pop(), frames.pop(), frames.pop()
            if step == NONE:
                if self._known(fact) == NONE:
                    frames.size += 3
                    self._open_frame(fact)
                continue
            unit = proof.begin(RESOLUTION, NO_TERM, 1)
            proof.put(self._stated(fact))
            while needs.size > start:
                proof.put(self._known(needs.pop()))
            proof.put(step)
            if fact < 0:
                self._edges[fact] = unit
                self._proved_edges.push(fact)
            else:
                self._units[fact] = unit + 1
        return self._known(goal)

    def _add_frame(self, fact: i64) -> None:
        self._frames.push(fact)
        self._frames.push(NONE)
        self._frames.push(0)

    def _open_frame(self, fact: i64) -> None:
        """Give the top frame its clause, and add a frame for each fact that this needs."""
        needs, equality, start = self._needs, self._equality, self._needs.size
        if fact < 0:
            equality.graph.ask_about_edge(self._lower_end(fact), needs)
            step = self._follow_paths(fact)
        elif self._assignment.reasons[fact] == BY_CLOSURE and self._is_to_be_shared(fact):
            equality.ask_why(self._assignment.true_literal(fact))
            step = self._follow_paths(fact)
        else:
            step = self._reason(fact, needs)
        self._frames.items[self._frames.size - 2] = step
        self._frames.items[self._frames.size - 1] = start
        for at in range(start, needs.size):
            if self._known(needs.items[at]) == NONE:
                self._add_frame(needs.items[at])

    def _is_to_be_shared(self, variable: i64) -> bool:
        is_denial = (
            self._assignment.true_literal(variable) & 1 and self._equality.rights[variable] != NONE
        )
        return self._long_literals >= _LITERALS_BEFORE_SHARING and not is_denial

    def _follow_paths(self, fact: i64) -> i64:
        """A lemma that draws the fact from the edges between the pairs that were asked about."""
        graph, needs, path, start = self._equality.graph, self._needs, self._path, self._needs.size
        graph.forest.start_explanation()
        path.size = 0
        while graph.questions.size > 0:
            graph.forest.path(graph.questions.pop(), graph.questions.pop(), path)
        for at in range(path.size):
            node = path.items[at]
            reason = graph.forest.reasons[node]
            needs.push(reason >> 1 if reason >= 0 else ~pair_key(node, graph.forest.parents[node]))
        step = self.proof.begin(EQUALITY, NO_TERM, path.size + 1)
        self.proof.put(self._stated(fact))
        for at in range(start, needs.size):
            self.proof.put(self._stated(needs.items[at]) ^ 1)
        return step

    def _stated(self, fact: i64) -> i64:
        """As a literal over formulas."""
        if fact >= 0:
            return self._translate(self._assignment.true_literal(fact))
        one, other = self._terms.items[~fact >> 31], self._terms.items[~fact & 0x7FFFFFFF]
        return 2 * self._manager.equal(min(one, other), max(one, other))

    def _lower_end(self, edge: i64) -> i64:
        """NONE if the forest no longer has it."""
        one, other = ~edge >> 31, ~edge & 0x7FFFFFFF
        parents = self._equality.graph.forest.parents
        return one if parents[one] == other else other if parents[other] == one else i64(NONE)


def _push_others(clause: Stack, variable: i64, out: Stack) -> None:
    for at in range(clause.size):
        if clause.items[at] >> 1 != variable:
            out.push(clause.items[at] >> 1)
