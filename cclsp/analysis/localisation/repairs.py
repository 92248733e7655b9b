# Compiled by mypyc.
"""The search for one small edit with which a failing goal holds.

Runs discard nearly every edit. The solver has the last word, on the edited text itself, so what
is reported is true whatever the runs and their order made of it.
"""

from collections.abc import Callable
from typing import Final, NamedTuple, final

from cclsp.analysis.localisation.circuit import BOTH, LEFT, RIGHT, Circuit
from cclsp.analysis.localisation.edits import Change, Changes
from cclsp.analysis.localisation.suspects import GOAL, sides_of
from cclsp.analysis.localisation.trials import Trials
from cclsp.logic import step_limits
from cclsp.logic.budget import Budget
from cclsp.source.diagnostics import Edit

_MOST_LINES: Final = 4
_MOST_LINES_A_SIDE: Final = 2  # if the other has any, so that both are among the first three
# In a larger circuit, an edit gets a full trial only if a quick guess favours it.
_FEW_GATES: Final = 600
_GATES_A_STEP: Final = 10


class Repair(NamedTuple):
    change: Change
    line: int
    sides: int


@final
class RepairSearch:
    """A search for repairs. `proves` checks some edits, and spends from the budget if they fail."""

    def __init__(
        self, circuit: Circuit, proves: Callable[[tuple[Edit, ...]], bool], budget: Budget
    ) -> None:
        self._circuit = circuit
        self._changes = Changes(circuit)
        self._proves = proves
        self._budget = budget
        self._last_step = float("inf")
        self._found: list[Repair] = []
        self._work = 0  # in gates, not yet spent from the budget

    def run(self, places: list[list[int]], runs: list[Trials]) -> list[Repair]:
        """Repairs, at most one a line, the right side's first. With no runs, all are tried."""
        circuit = self._circuit
        runs = [each for each in runs if each.run.fails] + [x for x in runs if not x.run.fails]
        for place in places:
            if self._is_over() or (self._found and sides_of(circuit, place) == GOAL):
                break
            written = circuit.gates[place[0]].written
            assert written is not None
            if all(repair.line != written.line for repair in self._found):
                self._try(place, written.line, runs)
        self._found.sort(key=self._rank)
        right = [repair for repair in self._found if repair.sides == RIGHT]
        left = [repair for repair in self._found if repair.sides == LEFT]
        shared = [repair for repair in self._found if repair.sides not in (LEFT, RIGHT)]
        most = _MOST_LINES_A_SIDE if left else _MOST_LINES
        return [*right[:most], *left, *shared][:_MOST_LINES]

    def _rank(self, repair: Repair) -> tuple[bool, bool]:
        """A repair's sort key: an operand before a sign, and first of all one that nothing used."""
        if not repair.change.is_operand():
            return True, True
        sources = repair.change.gates[0].operands  # A new numeral has none.
        return False, any(self._circuit.gates[each].sides != 0 for each in sources)

    def try_other_counts(self) -> list[Repair]:
        """The rounds of a `repeat` decide the circuit's very shape, so no run can try these."""
        program = self._circuit.program
        for change in self._changes.counts():
            if not self._is_over() and self._proves(change.edits(program.text)):
                line = program.lines.line_of(change.spans[0].start) + 1
                self._found.insert(0, Repair(change, line, BOTH))
        return self._found[:_MOST_LINES]

    def _is_over(self) -> bool:
        return self._budget.expired() or self._budget.spent > self._last_step

    def _try(self, place: list[int], line: int, runs: list[Trials]) -> None:
        sides = sides_of(self._circuit, place)
        is_large = len(self._circuit.gates) > _FEW_GATES and sides in (LEFT, RIGHT)
        guessing = [each for each in runs if each.run.fails and is_large]
        guesses: list[dict[int, bool]] = [{} for _ in guessing]  # by the value at the place
        for change in self._changes.at(place):
            is_likely = True
            for at in range(len(guessing) if change.targets is place and len(place) == 1 else 0):
                value = guessing[at].run.evaluate(change.gates[0])
                if value not in guesses[at]:
                    guesses[at][value] = guessing[at].is_promising(place[0], value, BOTH - sides)
                    self._charge(guessing[at])
                if not guesses[at][value]:
                    is_likely = False
                    break
            for each in runs if is_likely else []:
                is_likely = is_likely and each.passes(change)
                self._charge(each)
            if is_likely and self._proves(change.edits(self._circuit.program.text)):
                self._found.append(Repair(change, line, sides))
                spent = self._budget.spent
                self._last_step = min(self._last_step, spent + max(spent, step_limits.MORE_REPAIRS))
                return
            self._work += _GATES_A_STEP // 2
            if is_likely or self._work > 100 * _GATES_A_STEP:
                self._budget.spend(self._work // _GATES_A_STEP)
                self._work = 0
                if self._is_over():
                    return

    def _charge(self, trials: Trials) -> None:
        self._work += trials.work
        trials.work = 0
