"""The proof of a claim about runs: its conditions, and then the inferred invariants they use."""

from collections.abc import Callable, Hashable
from typing import Final

from cclsp.contracts.conditions import Part
from cclsp.explain.lines import Line, indented
from cclsp.explain.query import Query
from cclsp.explain.runs.conditions import Sequent, Sequents
from cclsp.logic.budget import Budget, OutOfTime
from cclsp.logic.english import counted
from cclsp.logic.terms import FALSE, TRUE

# Past either, no further condition's proof is begun.
_MOST_CONDITIONS: Final = 40
_MOST_LINES: Final = 600

Prove = Callable[[Query, Budget], list[Line]]


def proof_of_runs(sequents: Sequents, prove: Prove, budget: Budget) -> list[Line]:
    """`prove` gives the readable proof of a goal."""
    writer = _Writer(sequents, prove, budget)
    lines = writer.conditions(sequents.own)
    parts: dict[Hashable, list[Line]] = {}
    pairs: dict[int, list[Line]] = {}  # by the goal that two loops go in step
    for key in writer.used:  # which grows meanwhile
        conditions = sequents.inferred[key]
        writer.formulas.append(sequents.formula_of(key))
        heading = Line(sequents.invariant(key), 0, conditions[0].statement.span)
        own = [each for each in conditions if each.part is not Part.IN_STEP]
        parts[key] = [heading, *indented(writer.conditions(own))]
        for each in conditions:
            if each.part is Part.IN_STEP and each.goal not in pairs:
                pairs[each.goal] = writer.conditions([each])
    lines += [line for key in sequents.inferred for line in parts.get(key, [])]
    lines += [line for each in pairs.values() for line in each]
    return [*sequents.names.legend(writer.formulas), *lines]


class _Writer:
    def __init__(self, sequents: Sequents, prove: Prove, budget: Budget) -> None:
        self.used: list[Hashable] = []  # the inferred invariants that the proofs so far cite
        self.formulas: list[int] = []  # that they show
        self._sequents = sequents
        self._prove = prove
        self._budget = budget
        self._conditions = self._lines = 0

    def conditions(self, conditions: list[Sequent]) -> list[Line]:
        lines: list[Line] = []
        for at, sequent in enumerate(conditions):
            rest = counted(len(conditions) - at, "condition")
            if self._conditions >= _MOST_CONDITIONS or self._lines >= _MOST_LINES:
                return [*lines, Line(f"This is long already, so it leaves out {rest}.")]
            try:
                own = self._condition(sequent)
            except OutOfTime:
                return [*lines, Line(f"Time ran out, so this leaves out {rest}.")]
            self._conditions, self._lines = self._conditions + 1, self._lines + len(own)
            lines += own
        return lines

    def _condition(self, sequent: Sequent) -> list[Line]:
        span = sequent.statement.span
        if any(each.formula == FALSE for each in sequent.premises):
            return [Line(f"{sequent.heading}: no run comes this way.", 0, span)]
        if sequent.goal == TRUE:
            return [Line(f"{sequent.heading}: there is nothing to prove.", 0, span)]
        query = self._sequents.query(sequent, self._budget)
        core = [sequent.premises[each.index] for each in query.core(self._budget).assumptions]
        for premise in core:
            if premise.key in self._sequents.inferred and premise.key not in self.used:
                self.used.append(premise.key)
        shown = [sequent.goal, *(each.formula for each in core)]
        self.formulas += shown
        goal, proof = query.wording.formula(sequent.goal), self._prove(query, self._budget)
        proof = [*self._sequents.definitions(sequent, shown), *proof]
        if len(proof) > 1:
            return [Line(f"{sequent.heading}, {goal}:", 0, span), *indented(proof)]
        text = proof[0].text
        if not text.startswith(goal):
            text = f"{goal}. {text}"
        return [Line(f"{sequent.heading}, {text}", 0, proof[0].span or span)]
