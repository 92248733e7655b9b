"""The transcript of a failing run, taken while the checker replays it."""

from collections import deque
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Final, NamedTuple

from cclsp.checker.clock import Clock
from cclsp.checker.models import UNKNOWN
from cclsp.checker.rejection import Rejected
from cclsp.checker.runs import Frame, Replay
from cclsp.contracts.lowering import end_of_loop
from cclsp.contracts.outcomes import Application, Parting, Row, Run, Shown
from cclsp.contracts.runs.display import Display
from cclsp.contracts.runs.tidying import unread_cells, with_small_numbers, without_cell
from cclsp.contracts.shapes import Shapes
from cclsp.contracts.tasks import Place, Task
from cclsp.logic import step_limits
from cclsp.logic.budget import Budget, OutOfTime
from cclsp.logic.evidence import Model
from cclsp.logic.numbers import sign_of
from cclsp.logic.quantifiers import all_terms, binder_of
from cclsp.logic.routines import Instruction, Op
from cclsp.logic.symbols import BOUND, PLAIN, SELECT, STORE
from cclsp.logic.terms import NO_TERM

_FIRST_ROWS: Final = 24
_LAST_ROWS: Final = 4
_MOST_WATCHED: Final = 5_000  # instructions, in detail
_MOST_APPLICATIONS: Final = 40


def replayed(task: Task, shapes: Shapes, model: Model, claim: int, budget: Budget) -> Run:
    """The run of a model, or of a plainer one.

    Raises `Rejected` if the model's run does not break the claim, or `OutOfTime`.
    """

    def replay(model: Model, budget: Budget) -> _Transcript:
        replay = Replay(task.manager, task.routines, model, Clock(budget, True))
        display = Display(task.manager, model, replay.evaluator, shapes)
        transcript = _Transcript(task, shapes, model, display)
        replay.check(task.assumed, claim, transcript.watch)
        return transcript

    best, spare = replay(model, budget), budget.at_most(steps=step_limits.QUICK)
    cells = unread_cells(model, best.cells())
    changes: list[Callable[[Model], Model]] = [partial(without_cell, index=x) for x in cells]
    for change in [*changes, with_small_numbers]:
        if (plainer := change(model)) is not model:
            with suppress(Rejected, OutOfTime):
                best, model = replay(plainer, spare), plainer
    return best.run()


class _Assigned(NamedTuple):
    variable: int
    value: int
    place: Place
    round: int
    sources: list[int]  # the earlier assignments that it reads


class _Call:
    def __init__(self, number: int, frame: Frame) -> None:
        self.number = number
        self.frame = frame
        self.rounds: dict[int, int] = {}  # by loop, innermost last
        self.is_back = False
        self.assigned: list[_Assigned] = []
        self.latest: dict[int, int] = {}  # by variable, a place in that list
        self.computed: set[int] = set()

    def slice(self, last: int) -> list[int]:
        """An assignment and those that its value depends on, the earliest first."""
        needed = {last}
        for at in range(last, -1, -1):
            needed.update(self.assigned[at].sources if at in needed else [])
        return sorted(needed)


class _Transcript:
    def __init__(self, task: Task, shapes: Shapes, model: Model, display: Display) -> None:
        self._shapes = shapes
        self._task = task
        self._manager = task.manager
        self._model = model
        self._display = display
        self._calls: dict[Frame, _Call] = {}
        self._watched = self._rounds = 0
        self._first: list[tuple[_Call, Instruction, int, dict[int, int]]] = []
        self._latest = deque(self._first, _LAST_ROWS)
        self._applied: dict[tuple[int, tuple[int, ...]], tuple[int, int]] = {}  # term and value
        self._constants: dict[int, None] = {}
        self._last: tuple[Instruction, dict[int, int]] | None = None

    def watch(self, frame: Frame, instruction: Instruction, values: dict[int, int]) -> None:
        if frame not in self._calls:
            self._calls[frame] = _Call(len(self._calls) if frame.caller else 0, frame)
        call, op = self._calls[frame], instruction.op
        if op is Op.HEAD:
            rounds = call.rounds.pop(instruction.number, 0) + 1 if call.is_back else 0
            call.rounds[instruction.number] = rounds
            rows = self._first if len(self._first) < _FIRST_ROWS else self._latest
            rows.append((call, instruction, rounds, values))
        self._rounds += op is Op.BACK
        call.is_back = op is Op.BACK
        self._last = instruction, values
        self._watched += 1
        if self._watched <= _MOST_WATCHED:
            self._note(call, instruction, values)

    def _note(self, call: _Call, instruction: Instruction, values: dict[int, int]) -> None:
        manager, terms = self._manager, self._manager.subterms([*instruction.terms])
        for term in terms:
            parts = tuple(values[each] for each in manager.arguments(term))
            is_sign = bool(sign_of(manager, term)) and not self._model.numbers
            if UNKNOWN in (values[term], *parts) or manager.head(term) in self._task.callees:
                continue
            if manager.head(term) in (SELECT, STORE):
                array = self._shapes.class_of(manager.argument(term, 0))
                self._display.cells.setdefault(array, set()).add(parts[1])
            elif parts and manager.head(term) >= 0 and (is_sign or manager.role(term) == PLAIN):
                self._applied.setdefault((manager.head(term), parts), (term, values[term]))
        self._constants |= dict.fromkeys(instruction.terms)
        outermost = call
        while outermost.frame.caller is not None and outermost.frame.caller.caller is not None:
            outermost = self._calls[outermost.frame.caller]
        outermost.computed.update(values[term] for term in terms)
        place, first = Place(call.frame.routine, instruction.step), len(call.assigned)
        for variable, term in zip(instruction.variables, instruction.terms, strict=False):
            sources = [call.latest[x] for x in manager.subterms([term]) if x in call.latest]
            round = self._round(call, instruction)
            call.assigned.append(_Assigned(variable, values[term], place, round, sources))
        call.latest |= {x: first + at for at, x in enumerate(instruction.variables)}

    def _round(self, call: _Call, instruction: Instruction) -> int:
        """The round of the innermost loop around an instruction, or 0."""
        code = self._task.routines[call.frame.routine].code
        heads = [at for at in range(code.index(instruction)) if code[at].op is Op.HEAD]
        around = [at for at in heads if end_of_loop(code, at) > code.index(instruction)]
        return call.rounds[code[around[-1]].number] + 1 if around else 0

    def cells(self) -> set[int]:
        """The indices that the run reads or writes."""
        return {index for each in self._display.cells.values() for index in each}

    def run(self) -> Run:
        assert self._last is not None
        manager, show, (claim, values) = self._manager, self._display.show, self._last
        inputs = self._inputs()
        functions = [
            Application(
                manager.symbols[head].name,
                tuple(map(show, parts, manager.arguments(term))),
                show(value, term),
            )
            for (head, parts), (term, value) in list(self._applied.items())[:_MOST_APPLICATIONS]
        ]
        made = [x for x in self._calls.values() if x.frame.caller and not x.frame.caller.caller]
        top = self._task.routines[0]
        variables = {variable for each in top.code for variable in each.variables}
        last = {
            manager.symbol(term).name: show(values[term], term)
            for term in manager.subterms([*claim.terms])
            if term in variables
        }
        if claim.op is Op.DECREASES:  # It is `0 <= before and after <= before - 1`.
            natural, falls = manager.arguments(claim.terms[0])
            measures = manager.argument(natural, 1), manager.argument(falls, 0)
            last = dict(zip(("before", "after"), (show(values[x]) for x in measures), strict=True))
        rows = [self._row(*each) for each in [*self._first, *self._latest]]
        calls = [self._application(each.frame) for each in made[:_MOST_APPLICATIONS]]
        parting, is_mixed = self._parting(made), self._shapes.indexes_a_list()
        return Run(inputs, functions, calls, rows, self._rounds, last, parting, is_mixed)

    def _inputs(self) -> dict[str, Shown]:
        task, manager = self._task, self._manager
        terms = all_terms(manager, list(self._constants))
        binders = [binder for term in terms if (binder := binder_of(manager, term))]
        others = {name for binder in binders for name in binder.variables}
        for routine in task.routines:
            others.update(manager.arguments(routine.call), *(x.variables for x in routine.code))
        free = [
            term
            for term in sorted(terms)
            if manager.head(term) >= 0 and manager.role(term) in (PLAIN, BOUND)
            if manager.arity(term) == 0 and term not in others
            if manager.head(term) not in task.callees
        ]
        inputs: dict[str, Shown] = {}
        for term in [*task.parameters(), *free]:
            if (value := self._model.tables.get(manager.head(term), {}).get(())) is not None:
                inputs.setdefault(task.name_of(term), self._display.show(value, term))
        return inputs

    def _application(self, frame: Frame) -> Application:
        routine, show = self._task.routines[frame.routine], self._display.show
        passed = tuple(show(frame.variables[x], x) for x in self._manager.arguments(routine.call))
        result = show(frame.variables[routine.result], routine.result)
        return Application(self._manager.symbol(routine.call).name, passed, result)

    def _row(self, call: _Call, head: Instruction, rounds: int, values: dict[int, int]) -> Row:
        code = self._task.routines[call.frame.routine].code
        start = code.index(head)
        changed = {x for each in code[start : end_of_loop(code, start)] for x in each.variables}
        shown = {
            self._task.name_of(variable): self._display.show(value, variable)
            for variable, value in values.items()
            if variable in changed and self._task.is_written(variable)
        }
        return Row(call.number, Place(call.frame.routine, head.step), rounds, shown)

    def _parting(self, made: list[_Call]) -> Parting | None:
        routines = {each.frame.routine for each in made}
        is_goal = self._manager.head(self._task.routines[0].call) <= NO_TERM
        if len(made) != 2 or len(routines) != 2 or not is_goal or self._watched > _MOST_WATCHED:
            return None
        for call, other in (made[::-1], made):
            for at in call.slice(call.latest[self._task.routines[call.frame.routine].result]):
                variable, value, place, round, sources = call.assigned[at]
                if sources and value not in other.computed:
                    places = dict.fromkeys(call.assigned[x].place for x in call.slice(at)[::-1])
                    name = self._task.name_of(variable)
                    return Parting(name, place, round, other.frame.routine, tuple(places))
        return None
