# Compiled by mypyc.
"""The small edits that could be made at one place: to the text, and to the circuit."""

from typing import Final, final

from cclsp.analysis.localisation.circuit import COPY, Circuit, Gate
from cclsp.logic import terms
from cclsp.logic.terms import NO_TERM
from cclsp.program.expansion.recorder import Operand
from cclsp.source.diagnostics import Edit
from cclsp.source.positions import Span
from cclsp.syntax import shapes
from cclsp.syntax import spellings as signs

_COMPARISONS: Final = [
    signs.EQUAL,
    signs.UNEQUAL,
    signs.LESS,
    signs.AT_MOST,
    signs.GREATER,
    signs.AT_LEAST,
]
# A sign may become another of its group, which binds as tightly.
SIGN_GROUPS: Final = [
    _COMPARISONS,
    [signs.PLUS, signs.MINUS],
    [signs.TIMES, signs.DIVIDE, signs.REMAINDER],
    [signs.AND, signs.OR],
]
_KINDS: Final[dict[int, int]] = {
    signs.EQUAL: terms.EQUAL,
    signs.UNEQUAL: terms.DISTINCT,
    signs.AND: terms.AND,
    signs.OR: terms.OR,
}
_CONVERSES: Final[dict[int, int]] = {signs.GREATER: signs.LESS, signs.AT_LEAST: signs.AT_MOST}
_MOST_EXCHANGED: Final = 8


@final
class Change:
    """One small edit: `text` in place of the span, or else two spans exchanged.

    In the circuit, that puts `gates` in place of those that `targets` numbers.
    """

    def __init__(self, spans: list[Span], text: str, targets: list[int], gates: list[Gate]) -> None:
        self.spans = spans
        self.text = text
        self.targets = targets
        self.gates = gates
        self.grouped: tuple[Span, ...] = ()  # those that need parentheses where they go

    def is_operand(self) -> bool:
        """Whether it puts one name or numeral for another."""
        return self.text != "" and self.text not in signs.KINDS

    def edits(self, source: str) -> tuple[Edit, ...]:
        if self.text:
            return (Edit(self.spans[0], self.text),)
        texts = [source[start:end] for start, end in self.spans]
        texts = [f"({texts[at]})" if self.spans[at] in self.grouped else texts[at] for at in (0, 1)]
        return Edit(self.spans[0], texts[1]), Edit(self.spans[1], texts[0])


@final
class Changes:
    """A *place* is the list of the gates that evaluate one written operand."""

    def __init__(self, circuit: Circuit) -> None:
        self._circuit = circuit
        self._gates = circuit.gates
        self._copies: dict[int, Gate] = {}
        self._names = sorted([(number, name) for name, number in circuit.names.items()])[::-1]

    def at(self, place: list[int]) -> list[Change]:
        """The changes at a place, first those with the variable that was assigned last."""
        circuit = self._circuit
        uses = [self._written(number) for number in place]
        first = uses[0]
        if circuit.is_in_goal(first):  # It may pass other arguments, but not claim something else.
            called = first.node if first.parts else first.user
            if called is None or not circuit.is_call(first.statement.first + called.anchor):
                return []
        if first.parts:
            return self._exchanges(uses) + self._other_signs(place, uses)
        if first.node.form not in (shapes.APPLICATION, shapes.NUMBER):
            return []
        near = self._near_numerals(place, first) if first.node.form == shapes.NUMBER else []
        return near + self._other_variables(place, uses) + self._other_names(place, first)

    def counts(self) -> list[Change]:
        """Changes to each `repeat` that is run: a round more or fewer, or another's count."""
        circuit, tokens = self._circuit, self._circuit.program.tokens
        headers = {value.call.header.first for value in circuit.values}
        loops = {
            step.first + 1: int(tokens.name(step.first + 1))
            for step in circuit.program.statements
            if step.kind == signs.REPEAT and step.header in headers
        }
        return [
            Change([tokens.span(token)], str(count), [], [])
            for token, rounds in loops.items()
            for count in sorted({rounds - 1, rounds + 1, *loops.values()} - {rounds, -1})
        ]

    def _written(self, number: int) -> Operand:
        written = self._gates[number].written
        assert written is not None
        return written

    def _copy(self, source: int) -> Gate:
        if source not in self._copies:
            self._copies[source] = Gate(COPY, [source], self._gates[source].is_formula, NO_TERM)
        return self._copies[source]

    def _near_numerals(self, place: list[int], use: Operand) -> list[Change]:
        manager, found = self._circuit.manager, []
        old = self._gates[self._gates[place[0]].operands[0]].term
        for term in self._circuit.neighbours.get(old, []):
            gates = [Gate(manager.head(term), [], False, term)] * len(place)
            found.append(Change([use.span], manager.symbol(term).name, place, gates))
        return found

    def _other_variables(self, place: list[int], uses: list[Operand]) -> list[Change]:
        numbers, tokens = self._circuit.numbers, self._circuit.program.tokens
        is_formula = self._gates[place[0]].is_formula
        frames = [use.frame.variables() for use in uses]
        spans = [uses[0].span]
        found: list[Change] = []
        for variable in reversed(frames[0]):
            gates: list[Gate] = []
            for frame in frames:
                term = frame.get(variable, NO_TERM)
                if term != NO_TERM and self._gates[numbers[term]].is_formula == is_formula:
                    gates.append(self._copy(numbers[term]))
            if len(gates) == len(place):
                found.append(Change(spans, tokens.name(variable), place, gates))
        return found

    def _other_names(self, place: list[int], use: Operand) -> list[Change]:
        """Constants, numerals and `let`s. A procedure must not come to name its caller's inputs.

        Nor may a side borrow the other's values, which would "repair" anything.
        """
        gate, spans = self._gates[place[0]], [use.span]
        is_in_body = use.frame.time > 0
        return [
            Change(spans, name, place, [self._copy(source)] * len(place))
            for source, name in self._names
            if source < place[0]
            and self._gates[source].is_formula == gate.is_formula
            and self._gates[source].owners & gate.sides == gate.sides
            and (not is_in_body or name in self._circuit.names_in_bodies)
        ]

    def _exchanges(self, uses: list[Operand]) -> list[Change]:
        numbers, gates = self._circuit.numbers, self._gates
        parts = [[int(numbers[part]) for part in use.parts[:_MOST_EXCHANGED]] for use in uses]
        found: list[Change] = []
        for second in range(len(parts[0])):
            for first in range(second):
                pair = [parts[0][first], parts[0][second]]
                if gates[pair[0]].is_formula != gates[pair[1]].is_formula:
                    continue
                operands = [self._written(number) for number in pair]
                targets = [each[at] for each in parts for at in (first, second)]
                sources = [gates[each[at]].operands[0] for each in parts for at in (second, first)]
                copies = [self._copy(source) for source in sources]
                change = Change([operand.span for operand in operands], "", targets, copies)
                if uses[0].node.form == shapes.OPERATION:
                    inner = [x.span for x in operands if x.node.form == shapes.OPERATION]
                    change.grouped = tuple(inner)
                found.append(change)
        return found

    def _other_signs(self, place: list[int], uses: list[Operand]) -> list[Change]:
        circuit, token = self._circuit, uses[0].token
        old = circuit.program.tokens.kind(token)
        found: list[Change] = []
        for sign in [
            each for group in SIGN_GROUPS if old in group for each in group if each != old
        ]:
            kind = _KINDS.get(sign)
            head = circuit.operators[_CONVERSES.get(sign, sign)] if kind is None else -kind
            gates: list[Gate] = []
            for use in uses:
                operands = [int(circuit.numbers[part]) for part in use.parts]
                operands = operands[::-1] if sign in _CONVERSES else operands
                gates.append(Gate(head, operands, self._gates[place[0]].is_formula, NO_TERM))
            spans = [circuit.program.tokens.span(token)]
            found.append(Change(spans, signs.TERMINALS[sign][1][0], place, gates))
        return found if len(uses[0].parts) == 2 else []
