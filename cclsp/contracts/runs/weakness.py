"""Why a claim is not proved, when no run is known to break it."""

from collections.abc import Hashable
from contextlib import suppress

from cclsp.checker.clock import Clock
from cclsp.checker.models import UNKNOWN, Evaluator, check_model
from cclsp.checker.rejection import Rejected
from cclsp.contracts.conditions import Conditions, Cut, Goal, Part, Promise
from cclsp.contracts.outcomes import Application, Leaning, Unproved
from cclsp.contracts.runs.display import Display
from cclsp.contracts.runs.tidying import with_small_numbers
from cclsp.contracts.runs.unrolling import small_model
from cclsp.contracts.shapes import Shapes
from cclsp.contracts.tasks import START, Place, Task
from cclsp.logic import step_limits
from cclsp.logic.budget import Budget
from cclsp.logic.evidence import TRUE_VALUE, Model
from cclsp.logic.quantifiers import all_terms
from cclsp.logic.symbols import SELECT, STORE
from cclsp.prover.service import Prover
from cclsp.solver.engine import Answer


class Weakness:
    """Looks into goals with every written clause taken as true, beside what is `granted`."""

    def __init__(
        self, task: Task, shapes: Shapes, conditions: Conditions, granted: set[Hashable]
    ) -> None:
        self._task = task
        self._shapes = shapes
        self._conditions = conditions
        self._granted = granted
        self._prover = Prover(task.manager, proofs=False)
        keys = {fact.key for fact in conditions.facts}
        self._written = {x for x in keys if isinstance(x, Promise) or x in task.claims}
        self._written -= {*granted, START}

    def of(self, claim: int, rounds: int, budget: Budget) -> Leaning | Unproved:
        conditions = self._conditions
        goals = [goal for goal in conditions.goals if goal.key == claim]
        leaning: list[Place] = []
        for goal in goals:
            allowed = budget.at_most(steps=step_limits.FIRST_ROUNDS)
            given = conditions.obligation(goal, self._granted | {claim})
            facts = conditions.facts_for(goal.time, self._written - {claim})
            facts = [fact for fact in facts if fact.key is not None]
            core = self._prover.needed(given, [fact.formula for fact in facts], allowed)
            if core is None:
                return self._unproved(goal, rounds, budget)
            leaning += [facts[at].place for at in core]
        if leaning:
            return Leaning(tuple(sorted(set(leaning))))
        return Unproved(goals[-1].part, None, False, None, [], rounds)

    def _unproved(self, goal: Goal, rounds: int, budget: Budget) -> Unproved:
        task, manager = self._task, self._task.manager
        cuts = [
            x for x in self._conditions.cuts if x.place.routine == 0 and x.head_time < goal.time
        ]
        if goal.part is Part.ROUND:
            cuts = [cut for cut in cuts if cut.back_time > goal.time]
        obligation = self._conditions.obligation(goal, self._granted | self._written)
        allowed, model = budget.at_most(steps=step_limits.FIRST_ROUNDS), None
        held = [term for cut in cuts for term in (*cut.path, *cut.activations[0].values.values())]
        if self._prover.check(obligation, allowed).answer is Answer.SAT:
            observed = [*(x for cut in cuts[::-1] for x in cut.entering), *task.parameters(), *held]
            allowed = budget.at_most(steps=step_limits.MORE_ROUNDS)
            model = small_model(task, self._shapes, self._prover, obligation, observed, allowed)
        if model is None:
            cut = cuts[-1] if cuts else None
            is_inside = cut is not None and goal.time < cut.back_time
            return Unproved(goal.part, cut.place if cut else None, is_inside, None, [], rounds)
        check_model(manager, obligation.own_formulas(manager), model, Clock(budget))
        with suppress(Rejected):
            plainer = with_small_numbers(model)
            check_model(manager, obligation.own_formulas(manager), plainer, Clock(budget))
            model = plainer
        return self._state(goal, cuts, model, [*held, *task.parameters()], rounds)

    def _state(
        self, goal: Goal, cuts: list[Cut], model: Model, held: list[int], rounds: int
    ) -> Unproved:
        task, manager, shapes = self._task, self._task.manager, self._shapes
        roots, values = [*held, *goal.path, goal.formula], dict[int, int]()
        evaluator = Evaluator(manager, roots, model, Clock())
        evaluator.run(evaluator.fill(roots, values))
        display, terms = Display(manager, model, evaluator, shapes), manager.subterms(roots)
        cut = next((x for x in cuts[::-1] if all(values[y] == TRUE_VALUE for y in x.path)), None)
        variables = {} if cut is None else cut.activations[0].values
        for pair in variables.items():
            shapes.unite(*pair)
        for term in terms:
            if (
                manager.head(term) in (SELECT, STORE)
                and values[manager.argument(term, 1)] != UNKNOWN
            ):
                array = shapes.class_of(manager.argument(term, 0))
                display.cells.setdefault(array, set()).add(values[manager.argument(term, 1)])
        named = {
            manager.symbol(x).name: (x, term) for x, term in variables.items() if task.is_written(x)
        }
        used = set(all_terms(manager, [goal.formula]))
        for each in task.parameters():
            if cut is None or (each in used and each not in variables.values()):
                named[manager.symbol(each).name if cut else task.name_of(each)] = each, each
        state = {
            name: display.show(values[term], variable)
            for name, (variable, term) in named.items()
            if values[term] != UNKNOWN
        }
        calls = [
            Application(
                manager.symbol(call).name,
                tuple(display.show(values[x], x) for x in manager.arguments(call)),
                display.show(values[call], call),
            )
            for call in manager.subterms([*goal.path, goal.formula])
            if manager.head(call) in task.callees and values[call] != UNKNOWN
        ]
        is_inside = cut is not None and goal.time < cut.back_time
        return Unproved(goal.part, cut.place if cut else None, is_inside, state, calls, rounds)
