# Compiled by mypyc.
"""Facts about one counterexample to a goal, in the words of the lines that compute it."""

from typing import Final, NamedTuple, final

from cclsp.analysis.failures.examples import structures
from cclsp.analysis.localisation.circuit import BOTH, COPY, LEFT, RIGHT, Circuit
from cclsp.analysis.localisation.suspects import slices
from cclsp.logic.english import in_words, quoted
from cclsp.logic.formulas import is_name
from cclsp.logic.numbers import Number
from cclsp.logic.numbers import spelling as spelt
from cclsp.logic.symbols import NUMERAL, SELECT, STORE
from cclsp.logic.terms import ITE, TRUTH
from cclsp.program.calls import ASSIGNED, CONDITION, Call
from cclsp.program.value_names import call_numbers
from cclsp.source.diagnostics import Related
from cclsp.source.positions import Span
from cclsp.syntax.shapes import CONDITIONAL
from cclsp.syntax.spellings import LET, OPEN_ROUND

_MOST_LISTED: Final = 6
_MOST_NUMBERS: Final = 12


class Spelling(NamedTuple):
    """A gate as the file writes it. `place` is as in "line 4, round 2"."""

    gate: int
    text: str
    place: str
    span: Span

    def cited(self) -> str:
        return f"{quoted(self.text)} ({self.place})"


class Fact(NamedTuple):
    text: str
    span: Span | None


@final
class Counterexample:
    """A failing run in words. Gates with equal `fingerprints` are always equal.

    If it has real arithmetic, `numbers` has each gate's number.
    """

    def __init__(
        self,
        circuit: Circuit,
        values: list[int],
        fingerprints: list[int],
        numbers: list[Number] | None,
    ) -> None:
        self.numbers = numbers
        self.circuit = circuit
        self.values = values
        self._gates = gates = circuit.gates
        self._fingerprints = fingerprints
        self._needed = slices(circuit, [values])
        self._calls = call_numbers(circuit.values)
        self._assignments = {
            int(circuit.numbers[value.term]): value
            for value in circuit.values
            if value.role == ASSIGNED
        }
        self._results = {  # by side
            int(gates[operand].sides): operand
            for equation in circuit.equations
            for operand in gates[equation].operands
            if gates[operand].sides in (LEFT, RIGHT)
        }
        self.focus: list[Spelling] = []  # the values that the first facts speak of
        self.related: list[Related] = []
        self.facts = self._difference() if len(self._results) == 2 else []
        self.facts += [*self._equal_indices(), *self._branches(), *self._inputs()]

    def inputs(self) -> list[int]:
        manager, gates = self.circuit.manager, enumerate(self._gates)
        leaves = [(at, gate.term) for at, gate in gates if not gate.operands and self._needed[at]]
        return [
            at for at, term in leaves if is_name(manager, term) or manager.role(term) == NUMERAL
        ]

    def spelled(self, number: int) -> Spelling | None:
        """A gate's spelling on its own line, if it has one."""
        written = self._gates[number].written
        if written is None:
            return None
        place = self._place(written.line, written.frame.round, written.frame.call)
        return Spelling(number, " ".join(written.text.split()), place, written.span)

    def operation(self, number: int) -> int:
        """The gate that computes a copy's value, if that is on the same line."""
        gate = self._gates[number]
        while gate.written is not None and gate.written.parts and gate.head == COPY:
            number = gate.operands[0]
            gate = self._gates[number]
        return number

    def _named(self, number: int) -> Spelling | None:
        """A gate's spelling as the variable, `let` or name that it defines, or else as written."""
        gates, tokens = self._gates, self.circuit.program.tokens
        value, spelling = self._assignments.get(number), self.spelled(number)
        if value is not None:
            place = self._place(value.line, value.round, value.call)
            return Spelling(number, tokens.name(value.token), place, value.span)
        written = gates[number].written
        if written is None or spelling is None:
            return None
        name = written.statement.first + 1
        is_body = written.statement.kind == LET and written.user is None
        if is_body and tokens.kind(name + 1) != OPEN_ROUND:
            return spelling._replace(text=tokens.name(name), span=tokens.span(name))
        for user in gates[number].users:
            if gates[user].head == COPY and gates[user].written is None:
                return spelling._replace(text=self.circuit.manager.symbol(gates[user].term).name)
        return spelling

    def _place(self, line: int, round: int, call: Call | None) -> str:
        number = 0 if call is None else self._calls.get(call, 0)
        return f"line {line}" + f", round {round}" * (round > 0) + f", call {number}" * (number > 0)

    def _side(self, side: int) -> str:
        """A side's name: its procedure, unless the other is the same or that is not all it does."""
        circuit = self.circuit
        names = {LEFT: "", RIGHT: ""}
        for each, number in self._results.items():
            written = self._gates[number].written
            if written is not None and written.parts and circuit.is_call(written.token):
                inside = range(written.token + 1, written.statement.first + written.node.last)
                if not any(circuit.is_call(token) for token in inside):
                    names[each] = circuit.program.tokens.name(written.token)
        if names[side] and names[LEFT] != names[RIGHT]:
            return quoted(names[side])
        return "the left side" if side == LEFT else "the right side"

    # Where the sides differ

    def _difference(self) -> list[Fact]:
        firsts = [(side, self._first_stray(side)) for side in (RIGHT, LEFT)]
        found = [(side, stray) for side, stray in firsts if stray is not None]
        if not found:
            return self._different_results()
        side, (stray, is_first) = found[0]
        self.focus = [stray]
        own, other = self._side(side), self._side(BOTH - side)
        what = f"is the first value that {other} never computes"
        what = what if is_first else f"reaches the result, and {other} never computes it"
        text = f"In this counterexample, {stray.cited()} {what}."
        facts = [Fact(text, stray.span)]
        self.related = [Related(f"In the counterexample, {other} never computes this.", stray.span)]
        for _, (twin, _) in found[1:]:
            heads = {self._gates[self.operation(each.gate)].head for each in (stray, twin)}
            if len(heads) == 1 and COPY not in heads:
                self.focus.append(twin)
                text = f"Nor does {own} compute {twin.cited()}, which is the same operation."
                facts.append(Fact(text, twin.span))
                self.related.append(Related(f"And {own} never computes this.", twin.span))
        return facts

    def _first_stray(self, side: int) -> tuple[Spelling, bool] | None:
        """The earliest value that the other side lacks, going back from a result through such.

        With it comes whether the side has no such value before it at all.
        """
        gates, values = self._gates, self.values
        own = [gate.owners == side for gate in gates]
        known = {values[at] for at, gate in enumerate(gates) if not own[at] and not gate.is_formula}
        found: set[int] = set()
        stack = [self._results[side]]
        while stack:
            number = stack.pop()
            is_stray = not gates[number].is_formula and values[number] not in known
            if is_stray and number not in found:
                found.add(number)
                stack += self._sources(number)
        # Arrays differ merely for being written in another order, so an element says more.
        arrays = {values[number] for number in found if gates[number].head == STORE}
        inputs = {values[at] for at, gate in enumerate(gates) if not gate.operands}
        for _, number in sorted([(values[each] in arrays, each) for each in found]):
            if values[number] not in inputs and (spelling := self._named(number)) is not None:
                earlier = [at for at in range(number) if own[at] and not gates[at].is_formula]
                others = {values[at] for at in earlier} - known - inputs - {values[number]}
                return spelling, not others
        return None

    def _sources(self, number: int) -> list[int]:
        """The operands that a gate's value is made of in this run."""
        gates, values = self._gates, self.values
        gate = gates[number]
        if gate.head == -ITE:
            return [gate.operands[1 if values[gate.operands[0]] else 2]]
        if gate.head != SELECT:
            return gate.operands
        array, index = gate.operands
        while True:
            head = gates[array].head
            if head == STORE and values[gates[array].operands[1]] == values[index]:
                return [gates[array].operands[2]]
            if head not in (COPY, STORE, -ITE):
                return [array, index]
            array = self._sources(array)[0]

    def _different_results(self) -> list[Fact]:
        """The fact that the sides compute the same values, but return different ones."""
        for side in (RIGHT, LEFT):
            number = self._results[side]
            while self._is_passed_on(number):
                number = self._sources(number)[0]
            if (spelling := self.spelled(number)) is not None:
                self.focus.append(spelling)
        if len(self.focus) < 2:
            return []
        right, left = self.focus
        self.related = [
            Related(f"In the counterexample, {self._side(side)} gives this.", each.span)
            for side, each in ((RIGHT, right), (LEFT, left))
        ]
        text = f"{self._side(RIGHT)} gives {right.cited()}, and {self._side(LEFT)} {left.cited()}"
        return [Fact(f"In this counterexample, {text}, which differ.", right.span)]

    def _is_passed_on(self, number: int) -> bool:
        """Whether it is a call or a choice, so that an earlier line says what the value is."""
        gate = self._gates[number]
        if gate.written is None:
            return gate.head in (COPY, -ITE)
        return gate.written.node.form == CONDITIONAL or self.circuit.is_call(gate.written.token)

    # The circumstances

    def _equal_indices(self) -> list[Fact]:
        """Facts about the indices that are equal in this run, though not always."""
        groups: dict[int, dict[int, Spelling]] = {}
        for number, gate in enumerate(self._gates):
            if self._needed[number] and gate.head in (SELECT, STORE):
                index = gate.operands[1]
                group = groups.setdefault(self.values[index], {})
                if (
                    self._fingerprints[index] not in group
                    and (found := self.spelled(index)) is not None
                ):
                    group[self._fingerprints[index]] = found
        equal = [list(group.values()) for group in groups.values() if len(group) > 1]
        facts: list[Fact] = []
        for spellings in equal[:_MOST_LISTED]:
            texts = [self._with_origin(each) for each in spellings]
            text = f"The indices {in_words(texts, _MOST_LISTED)} are equal."
            facts.append(Fact(text, spellings[0].span))
            self.related += [Related("This index equals another.", x.span) for x in spellings[:2]]
        return facts

    def _with_origin(self, index: Spelling) -> str:
        """An index's citation, with where it was first read if it was kept in an array."""
        written = self._gates[index.gate].written
        if written is not None and written.parts:
            first = self._fingerprints.index(self._fingerprints[index.gate])
            for number in self._gates[first].users:
                origin = self.spelled(number)
                if origin is not None and origin.text != index.text and number != index.gate:
                    return f"{quoted(index.text)} ({index.place}, from {origin.cited()})"
        return index.cited()

    def _branches(self) -> list[Fact]:
        """The conditions on which the result depends. Of many, those nearest to the focus."""
        gates, numbers = self._gates, self.circuit.numbers
        conditions = [int(numbers[v.term]) for v in self.circuit.values if v.role == CONDITION]
        conditions += [gate.operands[0] for gate in gates if gate.head == -ITE]
        centre = self.focus[0].gate if self.focus else len(gates)
        spellings: dict[int, Spelling] = {}
        for _, number in sorted([(abs(each - centre), each) for each in conditions]):
            is_open = self._needed[number] and not self._is_constant(number)
            if (
                is_open
                and self._fingerprints[number] not in spellings
                and (found := self.spelled(number))
            ):
                spellings[self._fingerprints[number]] = found
        shown = sorted(list(spellings.values())[:_MOST_LISTED])
        texts = [f"{each.cited()} is {self._truth(each.gate)}" for each in shown]
        texts += [f"there are {len(spellings) - len(shown):,} more"] * (len(spellings) > len(shown))
        return [Fact(f"The branches: {in_words(texts)}.", shown[0].span)] if shown else []

    def _is_constant(self, number: int) -> bool:
        while self._gates[number].head == COPY:
            number = self._gates[number].operands[0]
        return self._gates[number].head == -TRUTH

    def _truth(self, number: int) -> str:
        return "true" if self.values[number] else "false"

    def _inputs(self) -> list[Fact]:
        manager, gates = self.circuit.manager, self._gates
        classes: dict[int, list[str]] = {}
        texts: list[str] = []
        numbers, others = self.numbers, set[int]()
        if numbers is not None:
            others = structures(manager, self.circuit.plain_terms())
        for number in self.inputs():
            name = manager.symbol(gates[number].term).name
            if gates[number].is_formula:
                texts.append(f"{quoted(name)} is {self._truth(number)}")
            elif numbers is None:
                classes.setdefault(self.values[number], []).append(name)
            elif is_name(manager, gates[number].term) and gates[number].term not in others:
                texts.append(quoted(f"{name} = {spelt(numbers[number])}"))
        if numbers is not None and len(texts) > _MOST_NUMBERS:
            texts[_MOST_NUMBERS:] = [f"and {len(texts) - _MOST_NUMBERS:,} more"]
        texts += [quoted(" = ".join(names)) for names in classes.values() if len(names) > 1]
        alone = [quoted(x[0]) for x in classes.values() if len(x) == 1 and not x[0].isdigit()]
        if len(alone) > 1 or (alone and texts):
            each = "each have a value of their own" if len(alone) > 1 else "has a value of its own"
            texts[_MOST_LISTED:] = [f"{in_words(alone, _MOST_LISTED)} {each}"]
        return [Fact(f"The inputs: {'; '.join(texts)}.", None)] if texts else []
