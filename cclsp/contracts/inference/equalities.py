"""What equals a term at one step of a routine, each time that a run is there.

The loops get the strongest invariants that can be guessed. Counterexamples discard most candidates,
and nothing is told but what is then proved.
"""

from collections.abc import Hashable
from contextlib import suppress
from typing import Final, NamedTuple

from cclsp.checker.rejection import Rejected
from cclsp.contracts.conditions import Goal, Invariant
from cclsp.contracts.induction import inductive
from cclsp.contracts.inference.attempts import Attempt, Inference
from cclsp.contracts.inference.grounding import Grounder
from cclsp.contracts.lowering import lower
from cclsp.contracts.proofs import Options, Proofs
from cclsp.contracts.shapes import Shapes
from cclsp.contracts.tasks import Task
from cclsp.logic import step_limits
from cclsp.logic.budget import Budget, OutOfTime, TooLarge
from cclsp.logic.connectives import conjunction
from cclsp.logic.quantifiers import all_terms, substitute
from cclsp.logic.routines import NONE, Instruction, Op, Routine
from cclsp.logic.symbols import BOOL, BOUND
from cclsp.logic.terms import EQUAL, FALSE, IFF, TRUE
from cclsp.prover.obligations import Obligation
from cclsp.prover.service import Prover
from cclsp.solver.engine import Answer

_EVALUATING: Final = (Op.ASSIGN, Op.BRANCH, Op.ASSERT, Op.INVARIANT, Op.ENSURES)
_MOST_CANDIDATES: Final = 100
_LARGEST: Final = 24  # nodes in a candidate


class Equalities(NamedTuple):
    """All are over the routine's variables, in the task's term manager."""

    members: list[int]  # what equals the term, but for itself
    relations: list[int]  # other equations that have it as a part
    is_unreachable: bool = False


def marked(routine: Routine, step: int, term: int, is_after: bool) -> Routine:
    """The routine with a label that carries the term, before or after each copy of a step."""
    mark, code, is_due = Instruction(Op.LABEL, step, (term,)), list[Instruction](), False
    for each in routine.code:
        is_here = each.step == step and each.op in _EVALUATING
        if (is_due and each.op is not Op.INVARIANT) or (
            is_here and not is_after and each.op is not Op.INVARIANT
        ):
            code.append(mark)
            is_due = False
        code.append(each)
        is_due |= is_here and (is_after or each.op is Op.INVARIANT)
    return routine._replace(code=tuple(code))


def equalities(
    task: Task, proved: frozenset[int], options: Options, budget: Budget
) -> Equalities | None:
    """Those at the marks of a task's routine, given its `proved` claims.

    None if the term has no one value there: it has a quantified name, or a call that may not end.
    """
    with suppress(TooLarge, OutOfTime, Rejected):
        return _Search(task, proved, options, budget).run()
    return Equalities([], [])


class _Search:
    def __init__(
        self, task: Task, proved: frozenset[int], options: Options, budget: Budget
    ) -> None:
        self._task = task
        self._manager = manager = task.manager
        self._budget = budget
        self._seconds = options.timeout
        self._granted: set[Hashable] = set(proved)
        self._proofs = Proofs(task, options._replace(frontend="dag"), budget)
        code = task.routines[0].code
        self._marks = [each for each in code if each.op is Op.LABEL and each.terms]
        variables = [*dict.fromkeys(x for each in code for x in each.variables)]
        self._variables = [*filter(task.is_written, variables)]
        # Lowering puts the variables' values into a claim, from which they are read.
        here = manager.declare("(here)", tuple(map(manager.sort, self._variables)), BOOL)
        claim = Instruction(Op.ASSERT, 0, (manager.apply(here, self._variables),))
        probing = tuple(claim if each in self._marks else each for each in code)
        self._conditions = lower(task, probing, None, budget.at_most(steps=step_limits.INLINING))
        self._visits = {
            goal: dict(zip(self._variables, manager.arguments(goal.formula), strict=True))
            for goal in self._conditions.goals
            if goal.key == NONE
        }
        unset = {x for held in self._visits.values() for x in held if held[x] == x}
        self._known = {*self._variables, *task.parameters()} - unset

    def run(self) -> Equalities | None:
        manager = self._manager
        if not self._marks or not self._has_value(term := self._marks[0].terms[0]):
            return None
        equations = self._infer()
        if self._proves(FALSE):
            return Equalities([], [], True)
        written = [x for each in self._task.routines[0].code for x in each.terms]
        pool = [*self._variables, *self._task.parameters(), TRUE, FALSE]
        if not manager.is_formula(term):
            pool += sorted(manager.subterms([*written, *equations]), key=manager.size)
        candidates = [each for each in dict.fromkeys(pool) if self._may_equal(term, each)]
        likely = self._unrefuted(term, candidates[:_MOST_CANDIDATES])
        members = [each for each in likely if self._proves(self._same(term, each))]
        if not members:  # What it was computed from may have changed since.
            value = substitute(manager, term, next(iter(self._visits.values())).copy())
            if self._may_equal(term, value) and self._proves(self._same(term, value)):
                members = [value]
        relations = [
            each
            for each in equations
            if term not in manager.arguments(each) and term in manager.subterms([each])
            if self._has_value(each) and self._proves(each)
        ]
        return Equalities(members, relations)

    def _may_equal(self, term: int, other: int) -> bool:
        manager = self._manager
        is_fit = manager.sort(other) == manager.sort(term) and manager.size(other) <= _LARGEST
        return is_fit and term not in manager.subterms([other]) and self._has_value(other)

    def _has_value(self, term: int) -> bool:
        manager = self._manager
        return all(
            each in self._known or manager.role(each) != BOUND for each in manager.subterms([term])
        ) and not any(manager.head(x) in self._task.callees for x in all_terms(manager, [term]))

    def _infer(self) -> list[int]:
        """Give the loops the invariants that are proved, and return the equations among them."""
        task, manager, conditions = self._task, self._manager, self._conditions
        last = max((goal.time for goal in self._visits), default=0)
        if not any(cut.head_time < last for cut in conditions.cuts):
            return []
        inference = Inference(task, Shapes(task), conditions, self._budget)
        budget = self._budget.at_most(self._seconds, step_limits.MAIN_POINT)
        attempt = Attempt(conditions, conditions.cuts)
        try:
            fixpoint = inference.fixpoint(attempt, set(), self._granted, False, budget)
        except (TooLarge, OutOfTime):
            return []
        guesses = [each for tier in fixpoint.invariants() for each in tier]
        wholes = [
            Invariant(cut, conjunction(manager, [x.formula for x in guesses if x.cut is cut]))
            for cut in conditions.cuts
        ]
        self._conditions = conditions.with_invariants(wholes)
        self._granted |= inductive(
            self._conditions,
            wholes,
            self._granted,
            lambda each: self._proofs.proves(each, step_limits.DETAIL),
        )
        equations = []
        for cut, formula in guesses:
            held = cut.activations[0].values
            names = {held[x]: x for x in reversed(self._variables) if x in held}
            if manager.kind(formula) == EQUAL:
                names = {x: names[x] for x in names if manager.role(x) == BOUND or manager.arity(x)}
                equations.append(substitute(manager, formula, names))
        return [*dict.fromkeys(equations)]

    def _unrefuted(self, term: int, candidates: list[int]) -> list[int]:
        """Those that differ from the term in no counterexample that is soon found."""
        manager = self._manager
        prover, grounder = Prover(manager, proofs=False), Grounder(manager)
        for goal, held in self._visits.items():
            count = -1
            while candidates and count != len(candidates):
                count = len(candidates)
                alike = conjunction(manager, [self._same(term, each) for each in candidates])
                ground = grounder.grounded(self._obligation(goal, alike))
                images = held.copy()
                terms = [substitute(manager, each, images) for each in (term, *candidates)]
                budget = self._budget.at_most(self._seconds, step_limits.DETAIL)
                answer, values = prover.candidate(ground, [*map(grounder.image, terms)], budget)
                if answer is Answer.SAT:
                    pairs = zip(candidates, values[1:], strict=True)
                    candidates = [each for each, value in pairs if value == values[0]]
        return candidates

    def _same(self, one: int, other: int) -> int:
        manager = self._manager
        if manager.is_formula(one):
            return manager.make(IFF, [one, other])
        return manager.equal(one, other)

    def _obligation(self, goal: Goal, formula: int) -> Obligation:
        there = substitute(self._manager, formula, self._visits[goal].copy())
        return self._conditions.obligation(goal._replace(formula=there), self._granted)

    def _proves(self, formula: int) -> bool:
        return not self._budget.expired() and all(
            self._proofs.proves(self._obligation(goal, formula), step_limits.QUICK)
            for goal in self._visits
        )
