# Compiled by mypyc.
"""Trying a change to a circuit in one run, by evaluating again just the gates that it alters."""

from heapq import heappop, heappush
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from cclsp.analysis.localisation.circuit import BOTH, COPY, Circuit, Gate
from cclsp.analysis.localisation.edits import Change
from cclsp.analysis.localisation.runs import BUILT_IN, SUM, Run
from cclsp.logic.symbols import STORE
from cclsp.logic.terms import mix

NO_SUM: Final = -1

# The other side may compute a value or two that are not needed, but not more in a row.
_MOST_MISSES: Final = 3
_LONGEST_GUESS: Final = 400  # in gates
_GATES_AFTER_A_MISS: Final = 80
_WORK_OF_A_STORE: Final = 8  # It copies a path in a tree.


@final
class Landmarks:
    """The gates that two equal computations can be expected to share, however they are arranged.

    Those are the uninterpreted functions, the stores and whole sums: not a choice or part of a sum.
    """

    def __init__(self, circuit: Circuit, meanings: list[int]) -> None:
        gates = circuit.gates
        self.is_landmark = [False] * len(gates)
        # By gate: the sum of which it is a part, if it has no other use.
        self.sums = vec[i64]([NO_SUM] * len(gates))
        # By gate: the operator of the sums that use it, if nothing else does.
        self.operators = vec[i64]([NO_SUM] * len(gates))
        for number in range(len(gates) - 1, -1, -1):
            gate = gates[number]
            meaning: i64 = meanings[gate.head] if gate.head >= 0 else BUILT_IN
            heads = {self._summed_by(gates[user].head, user, meanings) for user in gate.users}
            head: i64 = heads.pop() if len(heads) == 1 else NO_SUM
            if head != NO_SUM and (meaning != SUM or gate.head == head):
                self.operators[number] = head
                user = gate.users[0]
                if (
                    len(gate.users) == 1
                    and self.sums[user] != NO_SUM
                    and self.operators[user] == head
                ):
                    self.sums[number] = self.sums[user]
                elif len(gate.users) == 1 and gates[user].head == head:
                    self.sums[number] = user
            is_function = meaning < SUM and len(gate.operands) > 0
            is_whole = meaning == SUM and self.operators[number] == NO_SUM
            self.is_landmark[number] = is_function or is_whole or gate.head == STORE

    def _summed_by(self, head: i64, user: i64, meanings: list[int]) -> i64:
        if head == COPY:
            return self.operators[user]
        return head if head >= 0 and meanings[head] == SUM else i64(NO_SUM)


@final
class Trials:
    def __init__(self, circuit: Circuit, landmarks: Landmarks, run: Run) -> None:
        self.run = run
        self.work: i64 = 0  # how many gates have been evaluated
        self._gates = circuit.gates
        self._goal = circuit.goal
        self.landmarks = landmarks
        self._waiting: list[int] = []
        self._undo: list[int] = []
        self._signatures: dict[int, int] = {}  # by landmark
        self._sides: dict[int, int] = {}  # by signature: those that have it

    def passes(self, change: Change) -> bool:
        """Whether the goal is true with the change."""
        changed = dict(zip(change.targets, change.gates, strict=True))
        self._waiting += sorted(changed)
        while self._waiting:
            number = self._next()
            self._set(number, self.run.evaluate(changed.get(number, self._gates[number])))
        return self._finish(self.run.values[self._goal] == 1)

    def is_promising(self, number: i64, value: i64, rival: i64) -> bool:
        """A quick guess at whether the goal is true if one gate has another value.

        It is, if one of the first landmarks that this alters becomes one of the `rival` side's.
        """
        gates, run, landmarks = self._gates, self.run, self.landmarks
        if not self._sides:
            self._note_signatures()
        misses: i64 = 0
        start = self.work
        totals: dict[int, int] = {}  # A long sum is adjusted at once, and not part by part.
        while True:
            if landmarks.is_landmark[number]:
                signature = self._signature(gates[number], value)
                if signature != self._signatures[number]:
                    if self._sides.get(signature, 0) & rival:
                        return self._finish(True)
                    misses += 1
            whole = landmarks.sums[number]
            if whole == NO_SUM:
                self._set(number, value)
            else:
                total = totals.get(whole, run.values[whole])
                totals[whole] = run.sum(gates[whole].head, total, value, run.values[number])
                heappush(self._waiting, whole)
                self.work += 1
            is_long = self.work - start > (_GATES_AFTER_A_MISS if misses else _LONGEST_GUESS)
            if misses == _MOST_MISSES or is_long or not self._waiting:
                return self._finish(not self._waiting and run.values[self._goal] == 1)
            number = self._next()
            value = totals[number] if number in totals else run.evaluate(gates[number])

    def is_unmatched(self, number: i64) -> bool:
        """Whether a gate is a landmark that only its own side has in this run."""
        if not self._sides:
            self._note_signatures()
        return number in self._signatures and self._sides[self._signatures[number]] != BOTH

    def _note_signatures(self) -> None:
        for number, gate in enumerate(self._gates):
            if self.landmarks.is_landmark[number]:
                signature = self._signatures[number] = self._signature(
                    gate, self.run.values[number]
                )
                self._sides[signature] = self._sides.get(signature, 0) | gate.owners

    def _signature(self, gate: Gate, value: i64) -> i64:
        """What is stored where, whatever the array held before; or what a predicate is asked."""
        if gate.head == STORE:
            return mix(mix(1, self.run.values[gate.operands[1]]), self.run.values[gate.operands[2]])
        return self.run.application(gate) if gate.is_formula else value

    def _next(self) -> i64:
        number = heappop(self._waiting)
        while self._waiting and self._waiting[0] == number:
            heappop(self._waiting)
        return number

    def _set(self, number: i64, value: i64) -> None:
        values = self.run.values
        self.work += _WORK_OF_A_STORE if self._gates[number].head == STORE else 1
        if value != values[number]:
            self._undo.append(values[number])
            self._undo.append(number)
            values[number] = value
            for user in self._gates[number].users:
                heappush(self._waiting, user)

    def _finish(self, result: bool) -> bool:
        """Leave the run as it was."""
        self._waiting.clear()
        while self._undo:
            number: i64 = self._undo.pop()
            self.run.values[number] = self._undo.pop()
        return result
