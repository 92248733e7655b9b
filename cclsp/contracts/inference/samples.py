# Compiled by mypyc.
"""Sample runs: a routine's conditions, worked out on made-up inputs, round by round."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Final, final

from cclsp.contracts.conditions import Conditions, Cut, Goal, Return, Source
from cclsp.contracts.inference.interpretation import Interpretation, Node, Unfit
from cclsp.contracts.tasks import Task
from cclsp.logic.budget import Budget
from cclsp.logic.connectives import conjunction, implication
from cclsp.logic.evidence import Model
from cclsp.logic.numbers import number_of
from cclsp.logic.symbols import NUMERAL

_SMALL: Final = [-3, -2, -1, 0, 0, 1, 1, 2, 2, 3, 3, 4, 5, 6, 7, 8]
_MOST_EDGES: Final = 9
_WORK_OF_AN_EVENT: Final = 6

# The kinds of event.
_ASSUMED: Final = 0
_ENTRY: Final = 1
_HEAD: Final = 2
_BACK: Final = 3
_RETURN: Final = 4
_GOAL: Final = 5


class OutOfStep(Exception):
    """In some run, one loop of a pair goes round again and the other does not."""


@final
class _Event:
    def __init__(self, time: int, kind: int, subject: object, terms: list[int]) -> None:
        self.time = time
        self.kind = kind
        self.subject = subject
        self.terms = terms
        self.nodes: list[Node] = []  # the terms that no earlier event works out


@final
class Sampler:
    """Runs conditions in which every call has its code in place, and watches for some goals."""

    def __init__(self, task: Task, conditions: Conditions, goals: list[Goal]) -> None:
        self.left: set[Cut] = set()  # the loops that some run has come out of
        self.endings = 0  # how many runs have come to the end
        self._task = task
        self._held = conditions.holders
        self._manager = manager = task.manager
        self._events = sorted(self._schedule(conditions, goals), key=lambda event: event.time)
        self._heads = {x.subject: at for at, x in enumerate(self._events) if x.kind == _HEAD}
        self._given = {each.call for each in conditions.returns}
        self._given.update([constant for cut in conditions.cuts for constant in cut.entering])
        done: set[int] = set()
        for event in self._events:
            event.nodes = [each for each in self.nodes(event.terms) if each.term not in done]
            done.update([each.term for each in event.nodes])
        written = [number_of(manager, x) for x in task.terms if manager.role(x) == NUMERAL]
        self._large = [
            int(each) + step for each in written for step in (-1, 0, 1) if not -8 < each < 8
        ]

    def _schedule(self, conditions: Conditions, goals: list[Goal]) -> Iterator[_Event]:
        manager = self._manager
        for fact in conditions.facts:
            if fact.source in (Source.ASSUMPTION, Source.REQUIRES):
                yield _Event(fact.time, _ASSUMED, None, [fact.formula])
        for each in conditions.returns:
            made = conjunction(manager, [*each.path])
            yield _Event(
                each.time, _RETURN, each, [made, each.result, *manager.arguments(each.call)]
            )
        for goal in goals:
            yield _Event(goal.time, _GOAL, goal, [implication(manager, [*goal.path], goal.formula)])
        paired = {member for cut in conditions.cuts for member in cut.members}
        for cut in conditions.cuts:
            if not cut.members:
                yield _Event(cut.entry_time, _ENTRY, cut, list(cut.entering.values()))
            if cut not in paired:
                members = cut.members or (cut,)
                entered = [conjunction(manager, [*each.path]) for each in members]
                again = [conjunction(manager, [*each.back_path]) for each in members]
                yield _Event(cut.head_time, _HEAD, cut, entered)
                yield _Event(cut.back_time, _BACK, cut, [*again, *entered, *cut.returning.values()])

    def nodes(self, terms: list[int]) -> list[Node]:
        """What must be worked out for some terms, but for what a run gives values to."""
        nodes = [
            Node(self._manager, x) for x in self._manager.subterms(terms) if x not in self._given
        ]
        for node in nodes:
            node.constant = True if self._task.is_ending(node.term) else node.constant
        return nodes

    def start(self, seed: int) -> Interpretation:
        """The inputs of one run. Under quantifiers, only small ones can be judged."""
        is_small = seed % 2 == 0 or self._task.has_quantifiers
        pool = _SMALL if is_small else _SMALL + self._large * (1 + 16 // (1 + len(self._large)))
        world = Interpretation(self._manager, self._task.meaning, seed, pool)
        world.edges = sorted(set(self._large))[-_MOST_EDGES:]
        world.values = dict.fromkeys(self._given, 0)
        return world

    def run(self, world: Interpretation, rounds: int, budget: Budget) -> Iterator[Cut | Goal]:
        """Each loop when the run is at its head, and each goal that it breaks.

        It ends early if it is `Unfit` or has made so many rounds. May raise `OutOfStep`.
        """
        events, values = self._events, world.values
        at = 0
        while at < len(events) and rounds > 0:
            event, subject = events[at], events[at].subject
            at += 1
            try:
                world.work_out(event.nodes, values)
            except Unfit:
                return
            world.work += _WORK_OF_AN_EVENT
            if world.work > 500 or at == len(events):
                budget.charge(world.work // 3)
                world.work = 0
            found = [values[term] for term in event.terms]
            if event.kind == _ASSUMED and not found[0]:
                return
            if isinstance(subject, Goal) and not found[0]:
                yield subject
            elif isinstance(subject, Return) and found[0]:
                values[subject.call] = found[1]
                world.tables[self._manager.head(subject.call), tuple(found[2:])] = found[1]
            elif isinstance(subject, Cut) and event.kind == _ENTRY:
                values.update(zip(subject.entering, found, strict=True))
            elif isinstance(subject, Cut) and event.kind == _HEAD and all(found):
                yield subject
            elif (
                isinstance(subject, Cut)
                and event.kind == _BACK
                and self._back(subject, found, world)
            ):
                at, rounds = self._heads[subject], rounds - 1
        self.endings += int(at == len(events))

    def model(self, world: Interpretation) -> Model:
        """For the checker, which carries out every step, whether a condition needs it or not."""
        with suppress(Unfit):
            world.work_out(self.nodes([*self._task.parameters(), *self._held]), world.values)
        return world.model()

    def _back(self, cut: Cut, found: list[object], world: Interpretation) -> bool:
        """Start another round, if there is one."""
        members = cut.members or (cut,)
        again, entered = found[: len(members)], found[len(members) : 2 * len(members)]
        if all(entered) and any(again) and not all(again):
            raise OutOfStep
        returned = dict(zip(cut.returning, found[2 * len(members) :], strict=True))
        for at, member in enumerate(members):
            if again[at]:
                world.values.update({each: returned[each] for each in member.returning})
            elif entered[at]:
                self.left.add(member)
        return any(again)
