# Compiled by mypyc.
"""Lowering a procedure that has passed its checks to a routine, as `logic/routines.py` draws it.

This pass is trusted: nothing checks that a routine means what its text does. Each statement is
evaluated once, with each variable standing for a constant of its own.
"""

from typing import Final, final

from mypy_extensions import i64

from cclsp.logic.quantifiers import all_terms
from cclsp.logic.routines import NONE, Instruction, Op, Routine
from cclsp.logic.symbols import BOUND, NUMERAL, VALUE
from cclsp.logic.terms import AND
from cclsp.program.binding import Definition
from cclsp.program.checks.misuses import Broken
from cclsp.program.expansion.execution import stored
from cclsp.program.expansion.expander import Expander, Variables, settled
from cclsp.program.expansion.preconditions import checked_calls, guards, precondition
from cclsp.program.expansion.term_builder import PastLimit
from cclsp.source.diagnostics import LIMIT_EXCEEDED, SYMBOL_MISUSE, Diagnostic
from cclsp.syntax import spellings as kinds
from cclsp.syntax.statements import Statement
from cclsp.syntax.tree import Body, Compound, Walk, advance

_END: Final = 0  # the label that `return` jumps to


@final
class Lowering:
    """`numbers` has each claim's under its first token, and `callees` is by name token."""

    def __init__(
        self,
        definition: Definition,
        sort: i64,
        numbers: dict[int, int],
        callees: dict[int, Routine],
        expander: Expander,
    ) -> None:
        self.formulas: dict[int, int] = {}  # of each claim, under its first token
        self._definition = definition
        self._numbers = numbers
        self._callees = callees
        self._expander = expander
        self._variables = Variables(sort)
        self._steps = {
            step: at for at, step in enumerate([definition.statement, *definition.steps])
        }
        self._code: list[Instruction] = []
        self._labels = _END
        self._loops: list[dict[int, int]] = []  # for each: the labels of CONTINUE and of BREAK

    def routine(self) -> Routine:
        """Raises `Broken` if it is past a limit, or calls something that is."""
        definition, expander = self._definition, self._expander
        expander.builder.start_statement()
        call = self._declare()
        try:
            advance([self._procedure(expander.bindings.tree.compounds[definition.statement.first])])
        except PastLimit as limit:
            span = expander.tokens.span(definition.name)
            raise Broken(Diagnostic(LIMIT_EXCEEDED, str(limit), span)) from None
        return Routine(call, self._variables.current[definition.result], tuple(self._code))

    def _declare(self) -> int:
        """Make the constants and the procedure's symbol. Returns the routine's `call`."""
        definition, expander, variables = self._definition, self._expander, self._variables
        name, manager = expander.tokens.name, expander.manager
        sorts = expander.expected_sorts.signatures[definition.name].variables
        for token in sorted(definition.variables):
            sort = settled(sorts[token], variables.sort)
            variables.current[token] = self._constant(name(token), sort, BOUND)
            if token < definition.statement.end:
                variables.initial[token] = self._constant(f"old({name(token)})", sort, BOUND)
        variables.current[definition.result] = self._constant("result", variables.sort, BOUND)
        parameters = [variables.initial[token] for token in definition.parameters]
        domain = tuple([int(manager.sort(each)) for each in parameters])
        symbol = manager.declare(name(definition.name), domain, variables.sort)
        if definition.is_opaque:
            expander.vocabulary.opaque[definition.name, variables.sort] = symbol
        return manager.apply(symbol, parameters)

    # The walk

    def _procedure(self, procedure: Compound) -> Walk:
        for clause in _of_kind(procedure, kinds.REQUIRES):
            self._emit(Op.REQUIRES, clause, self._terms(clause), [], NONE)
        passed = [self._variables.initial[token] for token in self._definition.parameters]
        self._assign(procedure.head, passed)
        yield self._body(procedure.body)
        self._mark(Op.LABEL, procedure.closer, _END)
        for clause in _of_kind(procedure, kinds.ENSURES):
            self._claim(Op.ENSURES, clause, clause.first, self._terms(clause)[0])

    def _body(self, body: Body) -> Walk:
        for item in body:
            if isinstance(item, Statement):
                self._step(item)
            elif item.head.kind == kinds.WHILE:
                yield self._while(item)
            elif item.head.kind == kinds.REPEAT:
                yield self._repeat(item)
            else:
                yield self._choice(item)

    def _step(self, step: Statement) -> None:
        if step.kind == kinds.DEFINE:
            self._assign(step, self._terms(step))
        elif step.kind == kinds.RETURN:
            result = self._variables.current[self._definition.result]
            self._emit(Op.ASSIGN, step, self._terms(step), [result], NONE)
            self._mark(Op.JUMP, step, _END)
        elif step.kind == kinds.ASSERT:
            self._claim(Op.ASSERT, step, step.first, self._terms(step)[0])
        else:
            self._mark(Op.JUMP, step, self._loops[-1].setdefault(step.kind, self._label()))

    def _choice(self, choice: Compound) -> Walk:
        end = self._label()
        for branch in choice.branches:
            otherwise = end if branch.end is choice.closer else self._label()
            if branch.head.has_condition():
                self._emit(Op.BRANCH, branch.head, self._terms(branch.head), [], otherwise)
            yield self._body(branch.body)
            if otherwise != end:
                self._mark(Op.JUMP, branch.end, end)
            self._mark(Op.LABEL, branch.end, otherwise)

    def _while(self, loop: Compound) -> Walk:
        number, again, after = self._label(), self._label(), self._label()
        self._mark(Op.HEAD, loop.head, number)
        for clause in _of_kind(loop, kinds.INVARIANT):
            self._claim(Op.INVARIANT, clause, clause.first, self._terms(clause)[0])
        falls: list[tuple[Statement, int]] = []
        for clause in _of_kind(loop, kinds.DECREASES):
            measure, before = self._terms(clause)[0], self._constant("(decreases)", VALUE, BOUND)
            self._refuse_calls(clause, measure)
            self._emit(Op.ASSIGN, clause, [measure], [before], NONE)
            falls.append((clause, self._falls(before, measure)))
        condition = self._terms(loop.head)
        if not loop.head.is_while_true():
            self._emit(Op.BRANCH, loop.head, condition, [], after)
        self._loops.append({kinds.CONTINUE: again, kinds.BREAK: after})
        yield self._body(loop.body)
        self._loops.pop()
        self._mark(Op.LABEL, loop.closer, again)
        for clause, formula in falls:
            self._claim(Op.DECREASES, clause, clause.first, formula)
        self._mark(Op.BACK, loop.closer, number)
        self._mark(Op.LABEL, loop.closer, after)

    def _repeat(self, loop: Compound) -> Walk:
        start, rounds = len(self._code), int(loop.head.tokens.name(loop.head.first + 1))
        self._loops.append({})
        yield self._body(loop.body)
        labels = self._loops.pop()
        if kinds.CONTINUE in labels:
            self._mark(Op.LABEL, loop.closer, labels[kinds.CONTINUE])
        if rounds != 1:
            self._expander.builder.count_steps(max(rounds - 1, 0) * (len(self._code) - start))
            self._code[start:] = self._code[start:] * rounds
        if kinds.BREAK in labels:
            self._mark(Op.LABEL, loop.closer, labels[kinds.BREAK])

    # Terms

    def _terms(self, step: Statement) -> list[int]:
        """Evaluate a step, and claim what its calls require."""
        expander = self._expander
        terms = expander.terms_of(step, self._variables)
        calls = checked_calls(step, expander.bindings)
        reached = guards(step, expander) if calls else {}
        for call in calls:
            token = step.first + call.first
            callee = self._callees[expander.bindings.binder(token)]
            arguments = self._variables.arguments.get(token, [])
            formula = precondition(callee, arguments, reached[call], expander.builder)
            self._claim(Op.PRECONDITION, step, token, formula)
        return terms

    def _assign(self, step: Statement, terms: list[int]) -> None:
        """Assign the step's targets. `terms` has all their indices, and then a value for each."""
        expander, targets = self._expander, step.shape.targets
        assigned: dict[int, int] = {}
        used = 0
        for target, value in zip(targets, terms[len(terms) - len(targets) :], strict=True):
            token = step.first + target.first
            variable = self._variables.current[expander.bindings.binder(token)]
            expander.written_terms[token] = variable
            array, indices = assigned.get(variable, variable), terms[used : used + target.operands]
            assigned[variable] = stored(
                expander.builder, expander.vocabulary, array, indices, value
            )
            used += target.operands
        self._emit(Op.ASSIGN, step, list(assigned.values()), list(assigned), NONE)

    def _refuse_calls(self, clause: Statement, measure: int) -> None:
        manager, opaque = self._expander.manager, set(self._expander.vocabulary.opaque.values())
        if any(manager.head(term) in opaque for term in all_terms(manager, [measure])):
            message = "A `decreases` cannot call a procedure with a loop, as that might never end."
            raise Broken(Diagnostic(SYMBOL_MISUSE, message, clause.span))

    def _falls(self, before: int, measure: int) -> int:
        """`0 <= before and measure <= before - 1`."""
        make, operator = self._expander.builder.make, self._expander.vocabulary.operator
        zero, one = self._constant("0", VALUE, NUMERAL), self._constant("1", VALUE, NUMERAL)
        at_most, less = operator(kinds.AT_MOST), make(operator(kinds.MINUS), [before, one])
        return make(-AND, [make(at_most, [zero, before]), make(at_most, [measure, less])])

    def _constant(self, name: str, sort: int, role: int) -> int:
        manager = self._expander.manager
        return manager.apply(manager.declare(name, (), sort, role), [])

    # Instructions

    def _label(self) -> int:
        self._labels += 1
        return self._labels

    def _mark(self, op: Op, step: Statement | None, number: int) -> None:
        assert step is not None
        self._emit(op, step, [], [], number)

    def _claim(self, op: Op, step: Statement, token: int, formula: int) -> None:
        self.formulas[token] = formula
        self._emit(op, step, [formula], [], self._numbers[token])

    def _emit(
        self, op: Op, step: Statement, terms: list[int], variables: list[int], number: int
    ) -> None:
        self._expander.builder.count_steps(1)
        self._code.append(
            Instruction(op, self._steps[step], tuple(terms), tuple(variables), number)
        )


def _of_kind(compound: Compound, kind: int) -> list[Statement]:
    return [clause for clause in compound.clauses if clause.kind == kind]
