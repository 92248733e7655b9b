"""The variables of procedures that hold a value: what ties a source to its optimised version."""

from typing import Final

from cclsp.logic.english import in_words
from cclsp.logic.printing import Printer
from cclsp.program.calls import Call, Value, values_of
from cclsp.program.model import Occurrence, Program
from cclsp.program.value_names import call_numbers, call_text, value_names

_MOST_OF_A_CALL: Final = 6
_MOST_CALLS: Final = 4


class Variables:
    """The variables of the calls that can be compared with one place in the text."""

    def __init__(self, program: Program, occurrence: Occurrence) -> None:
        self._program = program
        self._occurrence = occurrence
        self._step = program.statement_at(occurrence.span.start + 1)
        self.shown = None if self._step is None else program.shown.get(self._step.header)
        is_fresh = self.shown is not None and self.shown.claim is None
        self._values = program.values(occurrence.block)
        if self.shown is not None and is_fresh:
            self._values = self._values + values_of([self.shown.call])
        self._numbers = call_numbers(self._values)

    def terms(self) -> list[int]:
        """What they hold, if it has the sort of the term at that place."""
        sort = self._program.manager.sort
        wanted = sort(self._occurrence.term)
        held = (value.term for value in self._values if value.variable is not None)
        return list(dict.fromkeys(term for term in held if sort(term) == wanted))

    def printer(self) -> Printer:
        program = self._program
        return Printer(
            program.manager, value_names(program, self._occurrence.block, None, self._values)
        )

    def holding(self, terms: list[int]) -> list[Value]:
        wanted = set(terms)
        return [each for each in self._values if each.term in wanted and each.variable is not None]

    def listed(self, holders: list[Value], printer: Printer) -> list[str]:
        """Lines for some holders of each call, so that one call does not crowd out another."""
        by_call: dict[Call, list[Value]] = {}
        for value in holders:
            by_call.setdefault(value.call, []).append(value)
        own = None if self.shown is None else self.shown.call
        lines = []
        for call in sorted(by_call, key=lambda call: call is own)[:_MOST_CALLS]:
            where = call_text(call, printer) if call in self._numbers else call.name
            lines += [
                f"{value.variable} ({value.place})  # in {where}"
                for value in by_call[call][:_MOST_OF_A_CALL]
            ]
        hidden = len(holders) - len(lines)
        return [*lines, f"# and {hidden:,} more variables"] if hidden else lines

    def lacking(self, holders: list[Value]) -> str:
        """A sentence about the claim's other calls in which no variable is among the holders."""
        if self.shown is None or self.shown.claim is None:
            return ""
        holding = {self.shown.call, *(value.call for value in holders)}
        names = [
            f"`{call.name}`"
            for call in self.shown.claim.calls
            if all(value.call not in holding for value in values_of([call]))
            and call.name not in (each.name for each in holding)
        ]
        names = list(dict.fromkeys(names))
        return (
            f"No variable of {in_words(names, _MOST_CALLS)} is sure to hold this value."
            if names
            else ""
        )

    def context(self, printer: Printer) -> str:
        """A sentence that says which call, and which round, the place's terms are those of."""
        if self.shown is None:
            return ""
        call, claim = self.shown
        which = "for any arguments, as no claim calls it"
        if claim is not None:
            which = f"as first called from line {claim.line}"
        rounds = (value.round for value in reversed(call.values) if value.step is self._step)
        last = next(rounds, 0)
        loop = f", in round {last:,}, the last" if last else ""
        return f"In `{call_text(call, printer)}`, {which}{loop}."
