"""The search for a failing run: bounded model checking, with one more round at a time."""

from typing import Final

from cclsp.checker.runs import Unsettled
from cclsp.contracts.conditions import Conditions
from cclsp.contracts.lowering import Code, Inlining, lower
from cclsp.contracts.outcomes import Run
from cclsp.contracts.rewriting import unrolled
from cclsp.contracts.runs.transcript import replayed
from cclsp.contracts.shapes import Shapes
from cclsp.contracts.tasks import Task
from cclsp.logic import step_limits
from cclsp.logic.budget import Budget
from cclsp.logic.connectives import conjunction, implication
from cclsp.logic.evidence import Model
from cclsp.logic.formulas import is_name
from cclsp.logic.numbers import numeral
from cclsp.logic.quantifiers import all_terms
from cclsp.logic.routines import CLAIMS, Instruction, Op
from cclsp.logic.symbols import PLAIN, SELECT
from cclsp.prover.obligations import Obligation
from cclsp.prover.preferences import keeping_small
from cclsp.prover.service import Prover
from cclsp.solver.engine import Answer

_NEXT: Final = -3  # no other label's number
_MOST_KEPT_SMALL: Final = 12
_RANGES: Final = ((-1000, 1000), (-10, 10), (0, 10))


class Unrolling:
    def __init__(self, task: Task, shapes: Shapes, prover: Prover) -> None:
        # By claim: no run in which each loop goes round at most so often breaks it.
        self.safe = dict.fromkeys(task.claims, -1)
        self._task = task
        self._shapes = shapes
        self._prover = prover
        self._has_loops = any(x.op is Op.HEAD for each in task.routines for x in each.code)
        self._lowered: dict[tuple[int, Code], Conditions] = {}

    def search(self, claim: int, rounds: int, budget: Budget) -> Run | None:
        """A run of at most so many rounds. May raise `Rejected`, `TooLarge` or `OutOfTime`."""
        if self.safe[claim] >= (rounds if self._has_loops else 0):
            return None
        manager, conditions = self._task.manager, self._conditions(claim, rounds, budget)
        # A run may end at any of the claim's places, so it owes nothing to the facts after that.
        kept = [
            implication(manager, [*each.hypotheses], each.goal)
            for goal in conditions.goals
            if goal.key == claim and (each := conditions.obligation(goal, ()))
        ]
        common = [fact.formula for fact in conditions.facts_for(self._first(conditions, claim), ())]
        obligation = Obligation(None, tuple(common), conjunction(manager, kept))
        answer = self._prover.check(obligation, budget).answer
        if answer is Answer.UNSAT:
            self.safe[claim] = rounds
        if answer is not Answer.SAT:
            return None
        observed = [*self._task.parameters(), *conditions.computed]
        model = small_model(self._task, self._shapes, self._prover, obligation, observed, budget)
        try:
            return model and replayed(self._task, self._shapes, model, claim, budget)
        except Unsettled:
            return None

    def _first(self, conditions: Conditions, claim: int) -> int:
        return min((goal.time for goal in conditions.goals if goal.key == claim), default=0)

    def _conditions(self, claim: int, rounds: int, budget: Budget) -> Conditions:
        task, own = self._task, list[Instruction]()
        for each in task.routines[0].code:
            if each.op in CLAIMS and task.calls.within(each.terms).sites:
                if each.number != claim:
                    continue
                # The replay makes these calls each time that it passes, as it does a test's.
                own += [each._replace(op=op, number=_NEXT) for op in (Op.BRANCH, Op.LABEL)]
            own.append(each)
        return self.lowered(tuple(own), rounds, budget)

    def lowered(self, own: Code, rounds: int, budget: Budget) -> Conditions:
        """The conditions of some code and its callees', with every loop unrolled."""
        task, key = self._task, (rounds, own)
        if key not in self._lowered:
            codes = [unrolled(each.code, rounds, budget) for each in task.routines[1:]]
            inlining = Inlining(lambda routine, _: codes[routine - 1])
            self._lowered[key] = lower(task, unrolled(own, rounds, budget), inlining, budget)
        return self._lowered[key]


def small_model(
    task: Task,
    shapes: Shapes,
    prover: Prover,
    obligation: Obligation,
    observed: list[int],
    budget: Budget,
) -> Model | None:
    """A counterexample with values for the `observed` terms, and with small numbers if it can."""
    manager = task.manager
    if task.meaning:
        roots = [*observed, *obligation.hypotheses, obligation.goal]
        shapes.learn(roots)
        named = [x for x in all_terms(manager, roots) if manager.role(x) == PLAIN]
        unknowns = [
            term
            for term in dict.fromkeys([*manager.subterms(roots), *sorted(named)])
            if manager.head(term) >= 0 and shapes.is_scalar(term) and manager.size(term) < 30
            if manager.role(term) == PLAIN or manager.head(term) == SELECT or is_name(manager, term)
        ]
        unknowns.sort(key=manager.arity)
        small = keeping_small(manager, unknowns[:_MOST_KEPT_SMALL], _RANGES)
        if len(task.callees) > 1:  # Where two calls part is plainest if few values coincide.
            cells = [term for term in unknowns if manager.arity(term) > 0][:_MOST_KEPT_SMALL]
            apart = [manager.equal(x, numeral(manager, 10 * at)) for at, x in enumerate(cells, 2)]
            small = apart + small
        allowed = budget.at_most(steps=min(step_limits.MAIN_POINT, budget.steps_left() / 2))
        if (model := prover.model(obligation, allowed, small, observed)[1]) is not None:
            return model
    return prover.model(obligation, budget, None, observed)[1]
