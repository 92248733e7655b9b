# Compiled by mypyc.
"""The places at which one edit could repair a goal, in the order in which to try them.

An edit can help only at a place on which the result depends in every failing run. Of those, the
first to try are nearest to the *symptoms*: the first results that only one side computes.
"""

from heapq import heappop, heappush
from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from cclsp.analysis.localisation.circuit import BOTH, COPY, LEFT, RIGHT, Circuit
from cclsp.analysis.localisation.runs import Run
from cclsp.analysis.localisation.trials import NO_SUM, Trials
from cclsp.logic.symbols import STORE
from cclsp.logic.terms import ITE, mix

GOAL: Final = 4  # in place of a side, for the arguments that the goal itself passes


def fingerprints(circuit: Circuit, runs: list[Run]) -> list[int]:
    """A hash of each gate's values, which is equal for gates that agree in every run."""
    found = vec[i64]([0] * len(circuit.gates))
    for run in runs:
        for number in range(i64(len(found))):
            found[number] = mix(found[number], run.values[number])
    return [found[number] for number in range(len(found))]


def slices(circuit: Circuit, rows: list[list[int]]) -> list[int]:
    """The dynamic slices: by gate, a bit for each run in which the conclusion depends on it."""
    gates = circuit.gates
    found = [0] * len(gates)
    found[circuit.conclusion] = (1 << len(rows)) - 1
    for number in range(circuit.conclusion, -1, -1):
        gate, runs = gates[number], found[number]
        if runs and gate.head == -ITE:
            condition, then, otherwise = gate.operands
            taken = 0
            for bit, values in enumerate(rows):
                taken |= values[condition] << bit
            found[condition] |= runs
            found[then] |= runs & taken
            found[otherwise] |= runs & ~taken
        elif runs:
            for operand in gate.operands:
                found[operand] |= runs
    return found


def suspects(circuit: Circuit, failing: list[Trials], fingerprints: list[int]) -> list[list[int]]:
    """The places to try: the sides' in turn, the right first; then shared ones; last the goal's."""
    gates = circuit.gates
    places: dict[int, list[int]] = {}
    for number, gate in enumerate(gates):
        if gate.written is not None:
            places.setdefault(gate.written.token, []).append(number)
    needed = slices(circuit, [list(each.run.values) for each in failing])
    distances = _distances(circuit, failing[0], needed, fingerprints) if failing else {}
    ranked: list[tuple[int, int, int, list[int]]] = []
    for place in places.values():
        runs = 0
        for number in place:
            runs |= needed[number]
        if runs == needed[circuit.conclusion]:
            distance = min([distances.get(number, len(gates)) for number in place])
            ranked.append((distance, -place[-1], sides_of(circuit, place), place))
    ranked.sort()
    right = [place for _, _, sides, place in ranked if sides == RIGHT]
    left = [place for _, _, sides, place in ranked if sides == LEFT]
    found: list[list[int]] = []
    for turn in range(max(len(left), len(right))):
        found += right[turn : turn + 1] + left[turn : turn + 1]
    return found + [
        place for each in (BOTH, GOAL) for _, _, sides, place in ranked if sides == each
    ]


def sides_of(circuit: Circuit, place: list[int]) -> int:
    """The side that a place is on: LEFT, RIGHT, BOTH or GOAL."""
    sides: i64 = 0
    for number in place:
        gate = circuit.gates[number]
        if gate.written is not None and circuit.is_in_goal(gate.written):
            return GOAL
        sides |= gate.sides
    return sides or BOTH


def _distances(
    circuit: Circuit, first: Trials, needed: list[int], fingerprints: list[int]
) -> dict[int, int]:
    """How far each gate is before a symptom of the `first` failing run. A sum is one operation."""
    gates = circuit.gates
    waiting = sorted(_symptoms(circuit, first, needed, fingerprints))
    found: dict[int, int] = {}
    while waiting:
        distance, number = heappop(waiting)
        if number not in found and needed[number] & 1:
            found[number] = distance
            for operand in gates[number].operands:
                is_free = gates[number].head == COPY or first.landmarks.operators[operand] != NO_SUM
                heappush(waiting, (distance + int(not is_free), operand))
    return found


def _symptoms(
    circuit: Circuit, first: Trials, needed: list[int], fingerprints: list[int]
) -> list[tuple[int, int]]:
    """The landmarks that only one side has in this run, each after how many such it comes from.

    One does no harm if it leads only to values that always have an equal on the other side.
    """
    gates = circuit.gates
    sides: dict[int, int] = {}
    for number, gate in enumerate(gates):
        sides[fingerprints[number]] = sides.get(fingerprints[number], 0) | gate.owners
    results = [operand for each in circuit.equations for operand in gates[each].operands]
    harmful: set[int] = set()
    stack = results.copy()
    while stack:
        number = stack.pop()
        is_alone = sides[fingerprints[number]] != BOTH or gates[number].head == COPY
        if is_alone and needed[number] & 1 and number not in harmful:
            harmful.add(number)
            stack += gates[number].operands
    stores = sorted([number for number in harmful if gates[number].head == STORE])
    last = {(gates[at].sides, first.run.values[gates[at].operands[1]]): at for at in stores}
    # A store may be unmatched merely because a later one makes it needless.
    needless = {at for at in stores if sides[fingerprints[gates[at].operands[2]]] == BOTH}
    needless.difference_update(last.values())
    found: list[tuple[int, int]] = []
    depths: dict[int, int] = {}
    for number in sorted(harmful):
        gate = gates[number]
        depths[number] = max([0, *[depths.get(operand, 0) for operand in gate.operands]])
        if number in results or (first.is_unmatched(number) and number not in needless):
            found.append((depths[number], number))
            depths[number] += 1
    return found
