"""Lowering a routine to verification conditions. This pass is trusted: no checker sees behind it.

It runs the code once, on terms. A loop gets Hoare's rule, in the form that Boogie gives it:

    while c invariant I { B }     becomes     prove I
                                              forget each variable that B assigns
                                              assume I
                                              if c { B; prove I; stop }

So a run that leaves by `break`, by `return` or by the test has the values of its last round.

A call stands for its result, of which its callee's contract speaks. Its code may be put in place
too. Two calls in one formula can then go in *lock step*: if two loops go round equally often, a
relation between them that each round keeps is still true in their last.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import count
from typing import Final, NamedTuple

from cclsp.contracts.conditions import (
    Activation,
    Conditions,
    Cut,
    Fact,
    Goal,
    Part,
    Path,
    Promise,
    Return,
    Source,
)
from cclsp.contracts.states import State, joined
from cclsp.contracts.tasks import Place, Task
from cclsp.logic.budget import Budget
from cclsp.logic.call_sites import CallSite
from cclsp.logic.connectives import conjunction, disjunction, implication, negation
from cclsp.logic.quantifiers import quantify, substitute
from cclsp.logic.routines import CLAIMS, Instruction, Op
from cclsp.logic.symbols import BOUND
from cclsp.logic.terms import FALSE

Code = tuple[Instruction, ...]
# A walk yields the walk of a call where it would call itself, and a loop when it opens or closes.
Walk = Iterator["Walk | Cut"]

ENDS: Final = "ends"  # the key of the goals that each of the routine's calls ends
NOWHERE: Final = -2  # where unrolled code jumps, in place of one more round
_STEPS_AN_INSTRUCTION: Final = 60


class Inlining(NamedTuple):
    """How to put the callees' code in place of calls."""

    code: Callable[[int, int], Code]  # by routine and side, which is 1 for the second of a pair
    # Two calls go in lock step once for each of these. So many of the second's first loops run
    # alone, or of the first's if it is negative.
    lags: tuple[int, ...] = ()


def lower(task: Task, code: Code, inlining: Inlining | None, budget: Budget) -> Conditions:
    """The conditions of the task's own code. May raise `TooLarge` or `OutOfTime`."""
    lowering = _Lowering(task, inlining, budget)
    walks: list[Walk] = [lowering.own(code)]
    while _advance(walks) is not None:
        pass
    return lowering.conditions


def _advance(walks: list[Walk]) -> Cut | None:
    while walks:
        found = next(walks[-1], None)
        if isinstance(found, Cut):
            return found
        if found is None:
            walks.pop()
        else:
            walks.append(found)
    return None


class _Lowering:
    def __init__(self, task: Task, inlining: Inlining | None, budget: Budget) -> None:
        self.conditions = Conditions(task.manager)
        self._task = task
        self._manager = task.manager
        self._inlining = inlining
        self._budget = budget
        self._clock = count(1)

    def own(self, code: Code) -> Walk:
        start = State((), {})
        for symbol in sorted(self._task.hidden_callees()):
            self._promise_everywhere(self._task.callees[symbol])
        for at, formula in enumerate(self._task.assumed):
            self._assume(formula, Source.ASSUMPTION, Place(0, at))
        yield self._calls(start, tuple(self._task.assumed), Place(0, 0), 0, True)
        yield self._walk(0, code, start, 0, [])

    def _walk(self, routine: int, code: Code, start: State, side: int, ends: list[State]) -> Walk:
        """Follow every path through some code. Only routine 0 has claims."""
        manager = self._manager
        state: State | None = start  # None where no path leads
        jumps: dict[int, list[State]] = {}  # by label
        loops: list[tuple[int, Cut, set[State]]] = []  # open ones, with the jumps made before
        for at, (op, step, terms, variables, number) in enumerate(code):
            self._budget.charge(_STEPS_AN_INSTRUCTION)
            place = Place(routine, step)
            if op is Op.LABEL:
                state = joined(manager, [*jumps.pop(number, []), *([state] if state else [])])
                if state and state.path and state.path[-1] not in self.conditions.tests:
                    self._tested(state.path[-1], place)
                self._held(state.values.items() if state else (), place)
            elif op is Op.BACK and loops and code[loops[-1][0]].number == number:
                head, cut, earlier = loops.pop()
                leaving = [x for each in jumps.values() for x in each if x not in earlier]
                cut.exit = disjunction(manager, [conjunction(manager, [*x.path]) for x in leaving])
                yield self._close(cut, state, _invariants(code, head) if routine == 0 else [])
                state = None
            elif state is None or (routine != 0 and (op in CLAIMS or op is Op.REQUIRES)):
                continue
            elif op is Op.HEAD:
                for invariant in _invariants(code, at) if routine == 0 else []:
                    yield self._claim(state, invariant, Part.ENTRY)
                state, cut = self._open(place, code, at, state)
                loops.append((at, cut, {x for each in jumps.values() for x in each}))
                yield cut
            elif op is Op.INVARIANT and loops:
                yield self._claim(state, code[at], None)
            elif op in CLAIMS:
                yield self._claim(state, code[at], Part.HERE)
            elif op is Op.JUMP and number == NOWHERE:
                time, part = next(self._clock), Part.NO_MORE_ROUNDS
                self.conditions.goals.append(Goal(time, state.path, FALSE, None, part, place))
                state = None
            elif op is Op.JUMP:
                jumps.setdefault(number, []).append(state)
                state = None
            else:
                yield self._calls(state, terms, place, side, True)
                values = state.values_of(manager, terms)
                self.conditions.computed += values
                if op is Op.REQUIRES:
                    self._assume(values[0], Source.REQUIRES, place)
                elif op is Op.ASSIGN:
                    state = state.assigning(variables, values)
                    self._held(zip(variables, values, strict=True), place)
                else:
                    jumps.setdefault(number, []).append(state.given(negation(manager, values[0])))
                    state = state.given(values[0])
                    self._tested(values[0], place)
                    self._tested(negation(manager, values[0]), place)
        ends += [state] if state else []

    def _tested(self, condition: int, place: Place) -> None:
        self.conditions.tests.setdefault(condition, []).append((next(self._clock), place))

    def _held(self, values: Iterable[tuple[int, int]], place: Place) -> None:
        for variable, value in values:
            if value not in self.conditions.holders and self._task.is_written(variable):
                self.conditions.holders[value] = self._manager.symbol(variable).name, place

    def _assume(self, formula: int, source: Source, place: Place, key: Hashable = None) -> None:
        self.conditions.facts.append(Fact(next(self._clock), formula, source, place, key))

    def _claim(self, state: State, claim: Instruction, part: Part | None) -> Walk:
        """Prove a claim, or with no part assume it, or HERE both. It speaks of calls that end."""
        manager, place = self._manager, Place(0, claim.step)
        yield self._calls(state, claim.terms, place, 0, False)
        ends = conjunction(manager, self._endings(claim.terms))
        formula, ends = state.values_of(
            manager, (implication(manager, [ends], claim.terms[0]), ends)
        )
        if part is not None:
            goal = Goal(next(self._clock), state.path, formula, claim.number, part, place, ends)
            self.conditions.goals.append(goal)
        if part is None or part is Part.HERE:
            held = implication(manager, [*state.path], formula)
            self._assume(held, Source.CLAIM, place, claim.number)

    # Loops

    def _open(self, place: Place, code: Code, head: int, state: State) -> tuple[State, Cut]:
        manager, fresh = self._manager, dict[int, int]()
        for instruction in code[head : end_of_loop(code, head)]:
            for variable in instruction.variables:
                if variable in state.values and variable not in fresh:
                    name, sort = manager.symbol(variable).name, manager.sort(variable)
                    fresh[variable] = manager.apply(manager.declare(name, (), sort, BOUND), [])
        entering = {constant: state.values[variable] for variable, constant in fresh.items()}
        self._task.heads |= dict.fromkeys(entering, place)
        state = state.assigning(tuple(fresh), list(fresh.values()))
        cut = Cut(place, state.path, entering, [Activation(place.routine, code, state.values)])
        return state, self._opened(cut)

    def _opened(self, cut: Cut) -> Cut:
        cut.entry_time, cut.head_time = next(self._clock), next(self._clock)
        self.conditions.cuts.append(cut)
        return cut

    def _close(self, cut: Cut, state: State | None, invariants: list[Instruction]) -> Walk:
        if state is not None:
            cut.back_path, held = state.path, cut.activations[0].values
            cut.returning = {held[x]: state.values[x] for x in held if held[x] in cut.entering}
            for invariant in invariants:
                yield self._claim(state, invariant, Part.ROUND)
        cut.back_time = next(self._clock)
        yield cut
        if self._inlining is not None and self._inlining.lags:
            is_last_round = implication(self._manager, [*cut.back_path], FALSE)
            self._assume(is_last_round, Source.CONTROL, cut.place)

    def _in_lock_step(self, walks: list[list[Walk]], lag: int) -> None:
        """Run two walks in turns. Loops that they reach together are paired."""
        pairs: list[Cut] = []
        one, other = map(_advance, walks)
        while one or other:
            opening = [cut is not None and cut.back_time == 0 for cut in (one, other)]
            if opening[0] != opening[1] or (lag and opening[0]):  # One runs to its end alone.
                side = int(lag > 0) if all(opening) else opening.index(True)
                lag += int(lag < 0) - int(lag > 0)
                while _advance(walks[side]) is not (one, other)[side]:
                    pass
                one, other = (one, _advance(walks[1])) if side else (_advance(walks[0]), other)
                continue
            assert one is not None and other is not None
            if opening[0]:
                activations = one.activations + other.activations
                pair = Cut(
                    one.place, one.path + other.path, one.entering | other.entering, activations
                )
                pair.members = one, other
                pairs.append(self._opened(pair))
            else:
                pair = pairs.pop()
                pair.back_path = one.back_path + other.back_path
                pair.returning, pair.back_time = one.returning | other.returning, next(self._clock)
            one, other = map(_advance, walks)

    # Calls

    def _calls(
        self, state: State, terms: tuple[int, ...], place: Place, side: int, are_made: bool
    ) -> Walk:
        """State what is known of the calls in some terms. A run goes on only if its own end."""
        manager, calls = self._manager, self._task.calls.within(terms)
        if calls.hidden and place.routine == 0:
            self.conditions.goals.append(Goal(0, (), FALSE, ENDS, Part.HERE, place))
        waiting: list[tuple[Path, int]] = []
        for site in calls.sites:
            guard, call = state.values_of(manager, site)
            path, ends = state.given(guard).path, self._task.ends(call)
            self._tested(guard, place)
            self._tested(ends, place)
            for formula, source, key in self._contract(call):
                self._assume(formula, Source.CONTRACT, source, key)
            if place.routine == 0:
                goal = Goal(next(self._clock), path, ends, ENDS, Part.HERE, place)
                self.conditions.goals.append(goal)
            if are_made:
                self._assume(implication(manager, [*path], ends), Source.CONTROL, place)
            waiting.append(((*path, ends), call))
        while waiting and self._inlining is not None:
            path, call = waiting.pop(0)
            may_pair = self._inlining.lags and place.routine == 0 and waiting
            if may_pair and call not in manager.subterms([*waiting[0][0], waiting[0][1]]):
                both = (path, call), waiting.pop(0)
                for lag in self._inlining.lags:
                    walks = [[self._inline(*each, at, place)] for at, each in enumerate(both)]
                    self._in_lock_step(walks, lag)
            else:
                yield self._inline(path, call, side, place)

    def _inline(self, path: Path, call: int, side: int, place: Place) -> Walk:
        assert self._inlining is not None
        manager, number = self._manager, self._task.callees[self._manager.head(call)]
        callee, ends = self._task.routines[number], list[State]()
        start = State(path, self._passed(number, call))
        yield self._walk(number, self._inlining.code(number, side), start, side, ends)
        returned = FALSE
        for end in ends:
            result = end.values[callee.result]
            returned = conjunction(manager, [*end.path[len(path) :], manager.equal(call, result)])
            self.conditions.returns.append(Return(next(self._clock), path, call, result))
        self._assume(implication(manager, [*path], returned), Source.CONTROL, place)

    def _passed(self, routine: int, call: int) -> dict[int, int]:
        parameters = self._manager.arguments(self._task.routines[routine].call)
        return dict(zip(parameters, self._manager.arguments(call), strict=True))

    def _contract(self, call: int) -> Iterator[tuple[int, Place, Promise | None]]:
        """What the callee's contract says of a call, with a key for each part that is unproved."""
        manager, number = self._manager, self._task.callees[self._manager.head(call)]
        callee, contract = self._task.routines[number], self._task.contracts[number]
        images = self._passed(number, call) | {callee.result: call}
        required = tuple(x.terms[0] for x in callee.code if x.op is Op.REQUIRES)
        premises, ends = [*self._endings(required), *required], self._task.ends(callee.call)
        if contract.always_ends:
            formula = implication(manager, premises, ends)
            yield substitute(manager, formula, images), Place(number, 0), None
        for each in callee.code:
            if each.op is Op.ENSURES:
                given = [*premises, ends, *self._endings(each.terms)]
                formula = substitute(manager, implication(manager, given, each.terms[0]), images)
                key = None if each.number in contract.claims else Promise(number, each.number)
                yield formula, Place(number, each.step), key

    def _promise_everywhere(self, routine: int) -> None:
        """State a contract for all arguments, as calls under a quantifier need."""
        manager, call = self._manager, self._task.routines[routine].call
        if self._task.contracts[routine].always_ends:
            (ending, _, _), *rest = self._contract(call)
            for formula, place, key in rest:
                body = conjunction(manager, [ending, formula])
                general = quantify(manager, True, manager.arguments(call), body, [[call]])
                self._assume(general, Source.CONTRACT, place, key)

    def _endings(self, terms: tuple[int, ...]) -> list[int]:
        """Formulas that say that the calls which the terms make all end."""
        sites: list[CallSite] = self._task.calls.within(terms).sites
        return [implication(self._manager, [guard], self._task.ends(call)) for guard, call in sites]


def end_of_loop(code: Code, head: int) -> int:
    """The place of a loop's BACK."""
    number = code[head].number
    return next(
        i for i in range(head, len(code)) if code[i].op is Op.BACK and code[i].number == number
    )


def _invariants(code: Code, head: int) -> list[Instruction]:
    end = head + 1
    while code[end].op is Op.INVARIANT:
        end += 1
    return list(code[head + 1 : end])
