# Compiled by mypyc.
"""Running a circuit in a made-up interpretation, in which a function is a hash of its arguments.

A run obeys the axioms of arrays and lists, and the laws that it is given. So unless other
quantifiers are assumed, a run in which the goal is false is a real counterexample.

Over the numbers, a run computes modulo a prime, which keeps their laws. It is a real counterexample
only if it is exact: no result has wrapped round, or been a fraction.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from cclsp.analysis.localisation.circuit import COPY, Circuit, Gate
from cclsp.logic import terms
from cclsp.logic.numbers import INTEGERS, Number, ratio, read
from cclsp.logic.symbols import ATOM, CAR, CDR, CONS, NUMERAL, OPERATOR, SELECT, STORE
from cclsp.logic.terms import mix
from cclsp.theories.arrays.samples import UNWRITTEN, ArrayValues
from cclsp.theories.laws.recognition import ASSOCIATIVE, COMMUTATIVE, Law
from cclsp.theories.rewriting.simulation import some_value

# What a run knows of a symbol.
FREE: Final = 0
COMMUTES: Final = 1
SUM: Final = 2  # associative too
NUMBER: Final = 3
BUILT_IN: Final = 4

_PRIME: Final = (1 << 32) - 5
_NO_GUIDE: Final = -1
_SMALL: Final = 30  # Over the numbers, unknowns are below this.


def residue(number: Number) -> int:
    """The value that stands for a number in a run."""
    return number.numerator * pow(number.denominator, _PRIME - 2, _PRIME) % _PRIME


def number_for(value: int) -> int:
    """The number that a value stands for in an exact run."""
    return value - _PRIME if _PRIME // 2 < value < _PRIME else value


def meanings(circuit: Circuit, laws: set[Law]) -> list[int]:
    """What a run knows of each symbol. It ignores associativity without commutativity."""
    symbols = circuit.manager.symbols
    found: list[int] = [NUMBER if symbol.role == NUMERAL else FREE for symbol in symbols]
    for symbol in (CONS, CAR, CDR, ATOM, SELECT, STORE):
        found[symbol] = BUILT_IN
    for kind, symbol in laws:
        if kind == COMMUTATIVE:
            found[symbol] = SUM if Law(ASSOCIATIVE, symbol) in laws else COMMUTES
    return found


@final
class Run:
    """A value for each gate. An even seed makes values equal only if they must be; an odd, many.

    A `guide` has a model's value for each gate, which the run imitates as far as it can. With a
    `meaning` the signs have that, and the guide's values are residues.
    """

    def __init__(
        self,
        circuit: Circuit,
        meanings: list[int],
        seed: i64,
        meaning: str,
        guide: list[int] | None = None,
    ) -> None:
        self.seed = seed
        self.is_exact = True
        self._meaning = meaning
        self._symbols = circuit.manager.symbols
        self._meanings = meanings
        self._arrays = ArrayValues()
        self._pairs: dict[int, tuple[int, int]] = {}
        self._numerals: dict[int, int] = {}
        self._chosen: dict[int, int] = {}  # by hash: the values that follow the guide
        self._wanted: i64 = _NO_GUIDE
        self.values = vec[i64]([0] * len(circuit.gates))
        imitations: dict[int, int] = {}  # by value in the guide
        for number in range(i64(len(circuit.gates))):
            gate = circuit.gates[number]
            if guide is not None:
                wanted = guide[number]
                is_literal = gate.is_formula or meaning != ""
                self._wanted = wanted if is_literal else imitations.get(wanted, _NO_GUIDE)
            self.values[number] = self.evaluate(gate)
            if guide is not None:
                imitations.setdefault(guide[number], self.values[number])
        self._wanted = _NO_GUIDE
        self.fails = self.values[circuit.goal] == 0

    def evaluate(self, gate: Gate) -> i64:
        head, operands, values = gate.head, gate.operands, self.values
        if head == COPY:
            return values[operands[0]]
        if head < 0:
            return self._choose(gate) if head == -terms.ITE else i64(self._is_true(gate))
        meaning = self._meanings[head]
        if self._meaning and meaning == NUMBER:
            return self._value(read(self._symbols[head].name))
        if self._meaning and self._symbols[head].role == OPERATOR:
            return self._operate(gate)
        if meaning == NUMBER:  # They are small, so that other values sometimes equal them.
            return self._numerals.setdefault(head, len(self._numerals))
        if meaning == BUILT_IN:
            return self._built_in(gate)
        if meaning == SUM:
            return self.sum(head, values[operands[0]], values[operands[1]], self._hash(head))
        return self._unknown(self.application(gate), gate.is_formula)

    def _operate(self, gate: Gate) -> i64:
        sign = self._symbols[gate.head].name
        left: int = number_for(self.values[gate.operands[0]]) if len(gate.operands) > 1 else 0
        right: int = number_for(self.values[gate.operands[-1]])
        if gate.is_formula:
            return i64(left < right if sign == "<" else left <= right)
        if sign in ("+", "-"):
            return self._value(left + right if sign == "+" else left - right)
        if sign == "*":
            return self._value(left * right)
        if right == 0 or (sign == "%" and self._meaning != INTEGERS):
            return self._unknown(self.application(gate), False)
        rest: int = left % max(right, -right) if self._meaning == INTEGERS else 0
        return self._value(rest if sign == "%" else ratio(left - rest, right))

    def _value(self, number: Number) -> i64:
        value: int = number % _PRIME if isinstance(number, int) else residue(number)
        self.is_exact = self.is_exact and number_for(value) == number
        return value

    def application(self, gate: Gate) -> i64:
        """A hash of an uninterpreted symbol and the values of its arguments."""
        code, values = self._hash(gate.head), self.values
        if self._meanings[gate.head] == COMMUTES:
            one, other = values[gate.operands[0]], values[gate.operands[1]]
            return mix(mix(code, min(one, other)), max(one, other))
        for operand in gate.operands:
            code = mix(code, values[operand])
        return code

    def sum(self, head: i64, one: i64, other: i64, less: i64) -> i64:
        """An operator's `one + other - less`. Each is addition in a disguise of its own."""
        code = self._hash(head)
        return ((one ^ code) + (other ^ code) - (less ^ code)) % _PRIME ^ code

    def _hash(self, head: i64) -> i64:
        return mix(mix(1, head), self.seed)

    def _unknown(self, code: i64, is_formula: bool) -> i64:
        """The result of an uninterpreted function, given a hash of it and its arguments."""
        if self._chosen and code in self._chosen:
            return self._chosen[code]
        if self._wanted != _NO_GUIDE:
            self._chosen[code] = self._wanted
            return self._wanted
        value = some_value(code, self.seed, is_formula)
        if not self._meaning or is_formula:
            return value
        return (value % _SMALL - (_SMALL // 3 if self.seed & 2 else 0)) % _PRIME

    def _choose(self, gate: Gate) -> i64:
        if self.values[gate.operands[0]]:
            return self.values[gate.operands[1]]
        return self.values[gate.operands[2]]

    def _is_true(self, gate: Gate) -> bool:
        kind = -gate.head
        if kind == terms.TRUTH:
            return gate.term == terms.TRUE
        parts = [self.values[operand] for operand in gate.operands]
        if kind == terms.NOT:
            return parts[0] == 0
        if kind == terms.AND:
            return 0 not in parts
        if kind == terms.OR:
            return 1 in parts
        if kind == terms.IMPLIES:
            return parts[0] <= parts[1]
        if kind == terms.DISTINCT:
            return len(set(parts)) == len(parts)
        return parts[0] == parts[1]

    def _built_in(self, gate: Gate) -> i64:
        head, first = gate.head, self.values[gate.operands[0]]
        if head == ATOM:
            return i64(first not in self._pairs)
        if head in (CAR, CDR):
            if first in self._pairs:
                return self._pairs[first][0] if head == CAR else self._pairs[first][1]
            return self._unknown(mix(mix(2, head), first), False)
        second = self.values[gate.operands[1]]
        if head == CONS:
            pair = mix(mix(mix(2, head), first), second)
            self._pairs[pair] = (int(first), int(second))
            return pair
        element = self._arrays.written(first, second)
        if element == UNWRITTEN:
            if head == STORE:  # The guide speaks of the array, and not of the element that goes.
                self._wanted = _NO_GUIDE
            element = self._unknown(self._arrays.cell(first, second), False)
        if head == SELECT:
            return element
        return self._arrays.write(first, second, element, self.values[gate.operands[2]])
