# Compiled by mypyc.
"""A goal and its scope as a data-flow graph, in which each written operand is a gate of its own.

An assumption or a hypothesis that defines a name, as `t = a + b` does, is wired in like an
assignment. The others are *premises*, which a run may or may not meet.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from cclsp.logic.budget import Budget
from cclsp.logic.formulas import conjuncts, is_equation, is_name
from cclsp.logic.numbers import INTEGERS, REALS, meaning_named, number_of, numeral
from cclsp.logic.symbols import NUMERAL, QUANTIFIER
from cclsp.logic.terms import AND, IMPLIES, NO_TERM
from cclsp.program.calls import Call, Value, values_of
from cclsp.program.expansion.recorder import Operand
from cclsp.program.model import Assumption, Claim, Program
from cclsp.syntax.spellings import AT_MOST, DIVIDE, LESS, MINUS, PLUS, REMAINDER, TIMES
from cclsp.theories.laws.recognition import Law, laws_in

COPY: Final = -100  # the head of a gate that only passes a value on

# The sides of an equation, as bits.
LEFT: Final = 1
RIGHT: Final = 2
BOTH: Final = 3

_UNMET: Final = -1
_UNFINISHED: Final = -2
_OPERATORS: Final = (PLUS, MINUS, TIMES, DIVIDE, REMAINDER, LESS, AT_MOST)


@final
class Gate:
    """One operation of a circuit, numbered after its operands. `head` is a term's, or COPY."""

    def __init__(self, head: i64, operands: list[int], is_formula: bool, term: i64) -> None:
        self.head = head
        self.operands = operands
        self.is_formula = is_formula
        self.term = term  # in the circuit's term manager
        self.users: list[int] = []
        self.written: Operand | None = None
        self.sides: i64 = 0  # those that depend on it
        self.owners: i64 = BOTH  # those whose code computes it, whether or not they use it


@final
class Circuit:
    """A goal's data-flow graph. Raises `Broken` if writing every call out is past a limit."""

    def __init__(
        self, program: Program, claim: Claim, assumed: list[Assumption], budget: Budget
    ) -> None:
        assert program.expander is not None
        self.program = program
        self.claim = claim
        self.expander = expander = program.expander.recording(budget)
        assert expander.recorder is not None
        self.manager = expander.manager
        self.gates: list[Gate] = []
        self._written = expander.recorder.operands
        self._definitions: dict[int, int] = {}  # by name: its body
        # An edit may need one that the file does not use.
        self.operators = {sign: int(expander.vocabulary.operator(sign)) for sign in _OPERATORS}

        calls: list[Call] = []
        formulas: list[int] = []
        for stated in [*assumed, claim]:
            formulas.append(expander.formula(stated.statement))
            calls += [] if expander.record is None else [expander.record]
        lets = self._expand_lets()
        self.values: list[Value] = values_of(calls)
        conclusion = self._uncopied(formulas.pop())
        while self.manager.kind(conclusion) == IMPLIES:
            formulas.append(self.manager.argument(conclusion, 0))
            conclusion = self._uncopied(self.manager.argument(conclusion, 1))
        premises = self._define_names(formulas)
        goal = self.manager.make(IMPLIES, [self.manager.make(AND, premises), conclusion])

        self.numbers = vec[i64]([_UNMET] * self.manager.count())  # of the gates, by term
        self._add_gates([*self._definitions, *lets.values(), goal])
        self.goal = self.numbers[goal]  # false in just those runs that are counterexamples
        self.conclusion = self.numbers[conclusion]
        self.equations = [int(self.numbers[each]) for each in self._equations(conclusion)]
        self.names = {name: int(self.numbers[term]) for name, term in lets.items()}
        self.names_in_bodies: set[str] = set()  # those that a procedure or a parameter's `let` uses
        self._note_names()
        self.neighbours: dict[int, list[int]] = {}  # by numeral: one less and one more, if numbers
        for gate in self.gates if claim.block.meaning in (INTEGERS, REALS) else []:
            if self.manager.role(gate.term) == NUMERAL:
                number = number_of(self.manager, gate.term)
                self.neighbours[gate.term] = [numeral(self.manager, number + by) for by in (-1, 1)]
        self.laws: set[Law] = set()
        self.has_other_quantifiers = program.names.has_quantifiers() and self._read_quantifiers(
            assumed
        )

    def mark_sides(self, equation: int) -> None:
        left, right = self.gates[equation].operands
        self.gates[left].sides, self.gates[right].sides = LEFT, RIGHT
        for gate in reversed(self.gates):
            for operand in gate.operands:
                self.gates[operand].sides |= gate.sides
        for gate in self.gates:  # Unused code belongs to the side whose values it uses.
            owners: i64 = gate.sides or BOTH
            for operand in gate.operands if gate.sides == 0 else []:
                owners &= self.gates[operand].owners
            gate.owners = owners if gate.operands else i64(BOTH)

    def is_in_goal(self, written: Operand) -> bool:
        return written.statement is self.claim.statement

    def is_call(self, token: int) -> bool:
        bindings = self.expander.bindings
        return bindings.binder(token) in bindings.definitions

    def plain_terms(self) -> list[int]:
        """Each gate's term without the copies, which is how the solver knows it."""
        terms: list[int] = []
        for gate in self.gates:
            parts = [terms[operand] for operand in gate.operands]
            if gate.head != COPY:
                terms.append(self.manager.rebuild(gate.term, parts))
            else:
                terms.append(int(gate.term) if gate.written is None else parts[0])
        return terms

    def _expand_lets(self) -> dict[str, int]:
        """The terms of all `let`s with no parameters: a repair may need one that nothing uses."""
        terms: dict[str, int] = {}
        for block in self.claim.block.scope():
            for let in block.lets:
                if let.term != NO_TERM and not let.is_procedure:
                    token = self.program.tokens.last_from(let.name_span.start)
                    definition = self.expander.bindings.definitions[token]
                    terms[let.name] = self.expander.let(definition, self.manager.sort(let.term))
        return terms

    def _uncopied(self, term: int) -> int:
        while term in self._written:
            term = self.manager.argument(term, 0)
        return term

    def _conjuncts(self, formulas: list[int]) -> list[int]:
        parts = conjuncts(self.manager, formulas)
        while any(part in self._written for part in parts):
            parts = conjuncts(self.manager, [self._uncopied(part) for part in parts])
        return parts

    def _equations(self, conclusion: int) -> list[int]:
        found: list[int] = []
        parts = self._conjuncts([conclusion])
        for part in parts:
            if self.manager.kind(part) == IMPLIES:
                parts += self._conjuncts([self.manager.argument(part, 1)])
            elif is_equation(self.manager, part):
                found.append(part)
        return found

    def _define_names(self, formulas: list[int]) -> list[int]:
        """Wire in the definitions, and return the premises that a run can evaluate."""
        manager = self.manager
        equations: dict[int, int] = {}
        premises: list[int] = []
        for part in self._conjuncts(formulas):
            name = self._uncopied(manager.argument(part, 0)) if is_equation(manager, part) else part
            if name != part and is_name(manager, name) and name not in equations:
                equations[name] = part
                self._definitions[name] = manager.argument(part, 1)
            elif manager.role(part) != QUANTIFIER and not meaning_named(manager, part):
                premises.append(part)
        cycles: list[int] = []
        self._in_order(list(self._definitions), vec[i64]([_UNMET] * manager.count()), cycles)
        for name in cycles:
            if self._definitions.pop(name, NO_TERM) != NO_TERM:
                premises.append(equations[name])
        return premises

    def _body(self, term: i64) -> i64:
        """The body of a defined name, or else NO_TERM."""
        if self.manager.arity(term) > 0:
            return NO_TERM
        return self._definitions.get(term, NO_TERM)

    def _in_order(self, roots: list[int], marks: vec[i64], cycles: list[int]) -> list[int]:
        """The terms that the roots are computed from, each after its parts.

        `cycles` gets a defined name from each cycle.
        """
        manager = self.manager
        order: list[int] = []
        stack = roots[::-1]
        while stack:
            term: i64 = stack.pop()
            if term < 0:
                marks[~term] = len(order)
                order.append(~term)
            elif marks[term] == _UNFINISHED:
                cycles.append(next(~at for at in reversed(stack) if ~at in self._definitions))
            elif marks[term] == _UNMET:
                marks[term] = _UNFINISHED
                stack.append(~term)
                for at in range(manager.arity(term) - 1, -1, -1):
                    stack.append(manager.argument(term, at))
                if self._body(term) != NO_TERM:
                    stack.append(self._body(term))
        return order

    def _add_gates(self, wanted: list[int]) -> None:
        """Make the gates: the inputs first, and the rest in order of execution."""
        manager, numbers = self.manager, self.numbers
        roots = [*wanted, *[int(value.term) for value in self.values]]
        for term, written in self._written.items():  # An argument counts even if it is not used.
            if written.user is not None and self.is_call(
                written.statement.first + written.user.anchor
            ):
                roots.append(term)
        order = self._in_order(sorted(roots), numbers, [])
        inputs = [
            term for term in order if manager.arity(term) == 0 and self._body(term) == NO_TERM
        ]
        for term in inputs:
            self._add_gate(term, [])
        for term in order:
            if self._body(term) != NO_TERM:
                self._add_gate(term, [numbers[self._body(term)]])
            elif manager.arity(term) > 0:
                self._add_gate(
                    term, [numbers[manager.argument(term, at)] for at in range(manager.arity(term))]
                )

    def _add_gate(self, term: i64, operands: list[int]) -> None:
        manager, number = self.manager, len(self.gates)
        gate = Gate(manager.head(term), operands, manager.is_formula(term), term)
        gate.written = self._written.get(term)
        if gate.written is not None or (len(operands) > 0 and manager.arity(term) == 0):
            gate.head = COPY
        for operand in operands:
            self.gates[operand].users.append(number)
        self.numbers[term] = number
        self.gates.append(gate)

    def _note_names(self) -> None:
        """The constants and numerals, and which of them and of the `let`s a body uses."""
        manager, gates = self.manager, self.gates
        for number, gate in enumerate(gates):
            if (
                gate.written is None
                and manager.head(gate.term) >= 0
                and manager.arity(gate.term) == 0
            ):
                self.names.setdefault(manager.symbol(gate.term).name, number)
        by_gate = {number: name for name, number in self.names.items()}
        for gate in gates:
            if gate.written is not None and gate.written.frame.time > 0:
                name = by_gate.get(gate.operands[0])
                if name is not None and name == gate.written.text:
                    self.names_in_bodies.add(name)

    def _read_quantifiers(self, assumed: list[Assumption]) -> bool:
        """Collect the laws. Returns whether any other quantifier bears on the goal."""
        manager = self.manager
        others = [self.claim.formula]
        for part in conjuncts(manager, [each.formula for each in assumed]):
            laws, is_all = laws_in(manager, part)
            self.laws.update(laws)
            others += [] if is_all else [part]
        return any(manager.role(term) == QUANTIFIER for term in manager.subterms(others))
