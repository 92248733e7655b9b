# Compiled by mypyc.
"""Checks a failing run, by carrying out a routine's instructions one by one on a model's values.

It knows nothing of how the run was found: no unrolling, no paths and no invariants.
"""

from collections.abc import Callable, Iterator
from typing import Final, final

from cclsp.checker.clock import Clock
from cclsp.checker.models import UNKNOWN, Evaluator, check_model
from cclsp.checker.rejection import Rejected, require
from cclsp.logic.call_sites import CallFinder
from cclsp.logic.evidence import TRUE_VALUE, Model
from cclsp.logic.routines import CLAIMS, Instruction, Op, Routine
from cclsp.logic.terms import TermManager

_WORK_OF_AN_INSTRUCTION: Final = 40


class Unsettled(Rejected):
    """The model leaves open something that the run needs, so the run shows nothing."""


@final
class Frame:
    """One call in a run. `routine` is a place in the list of routines."""

    def __init__(self, routine: int, variables: dict[int, int], caller: "Frame | None") -> None:
        self.routine = routine
        self.variables = variables
        self.caller = caller


# It hears of each instruction that takes effect, with the values of all the subterms of its terms.
Watcher = Callable[[Frame, Instruction, dict[int, int]], None]


class _Broken(Exception):
    pass


@final
class Replay:
    """A run of the first routine, which may call the others. It adds terms to `manager`."""

    def __init__(
        self, manager: TermManager, routines: list[Routine], model: Model, clock: Clock
    ) -> None:
        self._manager = manager
        self._routines = routines
        self._model = model
        self._clock = clock
        self._callees = {manager.head(each.call): at for at, each in enumerate(routines) if at > 0}
        self._calls = CallFinder(manager, self._callees)
        terms = [term for each in routines for step in each.code for term in step.terms]
        self.evaluator = Evaluator(manager, terms, model, clock)

    def check(self, assumed: list[int], claim: int, watcher: Watcher) -> None:
        """Raise `Rejected` unless the assumptions and the `requires` hold, and the claim breaks.

        A run that never ends meets the clock's limit.
        """
        check_model(self._manager, assumed, self._model, self._clock)
        top = Frame(0, {}, None)
        # Each frame yields the calls that it makes, and goes on when they have returned.
        stack = [self._run(top, claim, watcher), self._make_calls(top, tuple(assumed), watcher)]
        try:
            while stack:
                inner = next(stack[-1], None)
                if inner is None:
                    stack.pop()
                else:
                    stack.append(inner)
        except _Broken:
            return
        raise Rejected("the run does not break the claim")

    def _run(self, frame: Frame, claim: int, watcher: Watcher) -> "Iterator[Iterator]":  # type: ignore[type-arg]
        code, is_top = self._routines[frame.routine].code, frame.caller is None
        heads: dict[int, int] = {}
        at = 0
        while at < len(code):
            instruction, op = code[at], code[at].op
            at += 1
            self._clock.tick(_WORK_OF_AN_INSTRUCTION)
            is_claimed = is_top and op in CLAIMS and instruction.number == claim
            if (op in CLAIMS and not is_claimed) or (op is Op.REQUIRES and not is_top):
                continue
            if self._callees:
                yield self._make_calls(frame, instruction.terms, watcher)
            values = self._values(frame, instruction.terms)
            results = [values[term] for term in instruction.terms]
            watcher(frame, instruction, values)
            if op is Op.REQUIRES:
                require(results[0] == TRUE_VALUE, "the run does not meet a `requires`")
            elif op is Op.ASSIGN:
                frame.variables.update(zip(instruction.variables, results, strict=True))
            elif op is Op.HEAD:
                heads[instruction.number] = at - 1
            elif op is Op.BACK:
                at = heads[instruction.number]
            elif op is Op.JUMP or (op is Op.BRANCH and results[0] != TRUE_VALUE):
                while code[at].op is not Op.LABEL or code[at].number != instruction.number:
                    at += 1
            elif is_claimed and results[0] != TRUE_VALUE:
                raise _Broken

    def _make_calls(
        self, frame: Frame, terms: tuple[int, ...], watcher: Watcher
    ) -> "Iterator[Iterator]":  # type: ignore[type-arg]
        """Run each call that the terms make. The model must give it the result that it returns."""
        manager, calls = self._manager, self._calls.within(terms)
        if calls.hidden:
            raise Unsettled("a call under a quantifier cannot be run")
        for guard, call in calls.sites:
            if self._values(frame, (guard,))[guard] == TRUE_VALUE:
                values, number = self._values(frame, (call,)), self._callees[manager.head(call)]
                callee = self._routines[number]
                arguments = [values[each] for each in manager.arguments(call)]
                passed = dict(zip(manager.arguments(callee.call), arguments, strict=True))
                inner = Frame(number, passed, frame)
                yield self._run(inner, -1, watcher)
                require(inner.variables[callee.result] == values[call], "a call has another result")

    def _values(self, frame: Frame, terms: tuple[int, ...]) -> dict[int, int]:
        values = frame.variables.copy()
        for term in terms:
            self.evaluator.run(self.evaluator.fill([term], values))
            if values[term] == UNKNOWN:
                raise Unsettled("the model leaves a value of the run open")
        return values
