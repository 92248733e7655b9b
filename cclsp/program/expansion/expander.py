# Compiled by mypyc.
"""From checked statements to terms, with `let`s, procedures and powers expanded, within the limits.

A shape lists operands first, so it is a program for a stack machine, and a `let` is a call. So is
a procedure, whose `Execution` hands the machine one step after another. An opaque procedure is
not run: its call is the application of a symbol.
"""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from cclsp.logic import numbers, terms
from cclsp.logic.budget import Budget
from cclsp.logic.quantifiers import quantify
from cclsp.logic.symbols import VALUE
from cclsp.logic.terms import NO_TERM, TermManager
from cclsp.program.binding import FREE, Definition, name_list
from cclsp.program.calls import ASSIGNED, CALLED, Call, Value
from cclsp.program.checks.expected_sorts import IGNORED, OPEN, ExpectedSorts
from cclsp.program.checks.misuses import Broken
from cclsp.program.expansion.execution import Execution
from cclsp.program.expansion.recorder import NO_FRAME, Frame, Recorder
from cclsp.program.expansion.term_builder import Builder, PastLimit
from cclsp.program.expansion.vocabulary import EMPTY_LIST, PAIR, Vocabulary
from cclsp.program.left_out import LeftOut
from cclsp.source.diagnostics import LIMIT_EXCEEDED, Diagnostic
from cclsp.syntax import shapes, spellings
from cclsp.syntax.limits import DEEPEST, TOO_DEEP
from cclsp.syntax.shapes import Node
from cclsp.syntax.statements import NO_TOKEN, Statement

_STEPS_A_CALL: Final = 10
_MOST_REMEMBERED: Final = 1_000_000
_KINDS: Final[dict[int, int]] = {
    shapes.CONDITIONAL: terms.ITE,
    shapes.DISTINCTION: terms.DISTINCT,
    shapes.NEGATION: terms.NOT,
    shapes.CONJUNCTION: terms.AND,
    shapes.DISJUNCTION: terms.OR,
    shapes.IMPLICATION: terms.IMPLIES,
    shapes.EQUIVALENCE: terms.IFF,
}


@final
class Variables:
    """The constants that stand for a procedure's variables, under the tokens that define them."""

    def __init__(self, sort: i64) -> None:
        self.sort = sort  # of the result
        self.current: dict[int, int] = {}  # the result too
        self.initial: dict[int, int] = {}  # the parameters
        # By the token of its name: the arguments of a call. A power has several lists.
        self.arguments: dict[int, list[list[int]]] = {}


@final
class _Call:
    """A statement that is being run. A `let` has its arguments on the stack, from `base`."""

    def __init__(self, statement: Statement, sort: i64, base: i64, key: tuple[int, ...]) -> None:
        self.statement = statement
        self.sort = sort
        self.base = base
        self.key = key
        self.next: i64 = 0  # the node to run
        self.applied: i64 = 0  # how often its `let` has been, if that node is a power
        self.execution: Execution | None = None
        self.variables: Variables | None = None  # if it is a step that is evaluated alone
        self.record: Call | None = None  # unless it is no procedure, and has called none


@final
class Expander:
    def __init__(
        self, sorts: ExpectedSorts, left_out: LeftOut, manager: TermManager, budget: Budget
    ) -> None:
        self.tokens = tokens = sorts.bindings.tokens
        self.bindings = sorts.bindings
        self.expected_sorts = sorts
        self.left_out = left_out
        self.manager = manager
        self.builder = Builder(manager, budget, tokens.count())
        self.record: Call | None = None  # of the procedures that the last formula called
        self.vocabulary = Vocabulary(tokens, manager)
        self.written_terms = vec[i64]([NO_TERM] * tokens.count())
        self.recorder: Recorder | None = None
        self._stack = vec[i64]()
        self._top: i64 = 0
        self._pair = vec[i64]([0, 0])
        # Half of all nodes are constants, and this finds them sooner than the term manager does.
        self._constants = vec[i64]([NO_TERM] * len(tokens.words))
        # What each call gave, by the let's name token, the sort and the arguments.
        self._results: dict[tuple[int, ...], int] = {}
        self._records: dict[tuple[int, ...], Call] = {}
        self._shown: dict[int, Call] = {}  # by first token: the call that `written_terms` has
        self._fresh: set[int] = set()  # the `forall`s that only give a goal fresh names

    def recording(self, budget: Budget) -> "Expander":
        """A second expander, which adds to a copy of the term manager and has a `recorder`."""
        other = Expander(self.expected_sorts, self.left_out, self.manager.copy(), budget)
        other.vocabulary = self.vocabulary.for_copy(other.manager)
        other.recorder = Recorder(other.manager)
        return other

    def formula(self, statement: Statement) -> i64:
        """The formula of an assumption or a claim. Raises `Broken`."""
        word = self.bindings.meaning_token(statement)
        if word != NO_TOKEN:
            self.record = None
            self.written_terms[word] = numbers.meaning(self.manager, self.tokens.name(word))
            return self.written_terms[word]
        if statement.kind == spellings.GOAL:
            for node in reversed(statement.shape.nodes):
                token = statement.first + node.anchor
                if self.tokens.kind(token) == spellings.FORALL:
                    self._fresh.add(token)
                elif node.form != shapes.GROUP:
                    break
        return self._run(_Call(statement, VALUE, 0, ()))

    def let(self, definition: Definition, sort: i64) -> i64:
        """The term of a `let` or a procedure that has no parameters. Raises `Broken`."""
        if definition.is_opaque:
            return self.manager.apply(self._opaque_symbol(definition, sort), [])
        if (definition.name, sort) in self._results and self.recorder is not None:
            return self._results[definition.name, sort]
        if not definition.is_procedure():
            return self._run(_Call(definition.statement, sort, 0, (definition.name, sort)))
        self.builder.start_statement()
        try:
            return self._run_alone(definition, [], sort).result
        except PastLimit as limit:
            span = self.tokens.span(definition.name)
            raise Broken(Diagnostic(LIMIT_EXCEEDED, str(limit), span)) from None

    def terms_of(self, step: Statement, variables: Variables) -> list[int]:
        """What a step's indices and then its values are, over the variables. Raises `Broken`."""
        call = _Call(step, variables.sort, 0, ())
        call.variables = variables
        self._shown.pop(step.header, None)
        self._evaluate(call)
        return [self._stack[at] for at in range(self._top)]

    def show(self, definition: Definition, call: Call | None, sort: i64) -> Call | None:
        """Have a procedure's `written_terms` be those of this call, or else of a fresh one.

        That may change those of the procedures that it calls. None, if it is past a limit.
        """
        if call is None:
            sorts = self.expected_sorts.signatures[definition.name].parameters
            arguments: list[int] = [
                self.manager.apply(self.vocabulary.bound(name, settled(each, sort)), [])
                for name, each in zip(definition.parameters, sorts, strict=True)
            ]
        elif self._shown.get(definition.statement.first) is call:
            return call
        else:
            arguments, sort = call.arguments, self.manager.sort(call.result)
            self.builder.start_statement()
        try:
            again = self._run_alone(definition, arguments, sort)
        except (PastLimit, Broken):
            return None
        return call or again

    def _run_alone(self, definition: Definition, arguments: list[int], sort: i64) -> Call:
        self._top = 0
        for argument in arguments:
            self._push(argument)
        call = self._new_call(definition, 0, (definition.name, sort, *arguments))
        self._run_call(call)
        assert call.record is not None
        return call.record

    def _run(self, root: _Call) -> i64:
        self.builder.start_statement()
        self._evaluate(root)
        self._record(root, None)
        if root.key:
            self._remember(root, self._stack[0])
        self.record = root.record
        return self._stack[0]

    def _evaluate(self, root: _Call) -> None:
        self._top = 0
        statement = root.statement
        for node in statement.shape.nodes:
            try:
                call = self._step(root, node)
                while call is not None:
                    self._run_call(call)
                    self._note_call(root, node, call.record)
                    call = self._resume(root, node)
            except PastLimit as limit:
                span = statement.node_span(node)
                raise Broken(Diagnostic(LIMIT_EXCEEDED, str(limit), span)) from None
            if node.form != shapes.TARGET:
                self.written_terms[statement.first + node.anchor] = self._stack[self._top - 1]

    def _run_call(self, first: _Call) -> None:
        """Replace the arguments on the stack with the result."""
        calls = [first]
        while calls:
            call = calls[-1]
            nodes = call.statement.shape.nodes
            execution = call.execution
            if (
                execution is not None
                and call.next > 0
                and nodes[call.next - 1].form != shapes.TARGET
            ):
                anchor = call.statement.first + nodes[call.next - 1].anchor
                self.written_terms[anchor] = self._stack[self._top - 1]
            if call.next < len(nodes):
                call.next += 1
                inner = self._step(call, nodes[call.next - 1])
            elif execution is not None and self._next_step(call, execution):
                continue
            else:
                calls.pop()
                if execution is None:
                    self._record(call, None)
                result = self._stack[self._top - 1] if execution is None else execution.call.result
                self._top = call.base
                self._push(result)
                self._remember(call, result)
                if not calls:
                    return
                node = calls[-1].statement.shape.nodes[calls[-1].next - 1]
                self._note_call(calls[-1], node, call.record)
                inner = self._resume(calls[-1], node)
            if inner is not None:
                calls.append(inner)

    def _next_step(self, call: _Call, execution: Execution) -> bool:
        """Go to a procedure's next step, if any, and take the last one's values off the stack."""
        self._record(call, None)
        values: list[int] = [self._stack[at] for at in range(call.base, self._top)]
        self._top = call.base
        recorded = execution.call.values
        before = len(recorded)
        goes_on = execution.finish_step(values)
        for at in range(before, len(recorded)):
            if recorded[at].role <= ASSIGNED:
                self.written_terms[recorded[at].token] = recorded[at].term
        call.statement, call.next = execution.step, 0
        return goes_on

    def _record(self, call: _Call, user: Node | None) -> None:
        """Replace a node's operands on the stack, or else a statement's results, with copies."""
        recorder, statement, execution = self.recorder, call.statement, call.execution
        if recorder is None:
            return
        children, frame = recorder.children(statement.shape, user), NO_FRAME
        if execution is not None:
            frame = Frame(execution.call, execution.round, execution.history)
        elif len(call.key) > 2:
            pairs = zip(
                self.bindings.definitions[call.key[0]].parameters, call.key[2:], strict=True
            )
            frame = Frame(None, 0, [each for pair in pairs for each in pair])
        start = self._top - len(children)
        terms: list[int] = [self._stack[at] for at in range(start, self._top)]
        self._top = start
        for copy in recorder.copies(statement, user, frame, terms):
            self._push(copy)

    def _remember(self, call: _Call, result: i64) -> None:
        if len(self._results) >= _MOST_REMEMBERED:
            self._results.clear()
        self._results[call.key] = result
        if call.record is not None:
            call.record.result = result
            self._records[call.key] = call.record

    def _note_call(self, caller: _Call, node: Node, called: Call | None) -> None:
        if called is None:
            return
        token = caller.statement.first + node.first
        if caller.execution is not None:
            caller.execution.record(CALLED, called.result, token).called = called
            return
        if caller.record is None:
            caller.record = Call("", caller.statement, [])
        value = Value(CALLED, called.result, token, caller.statement, caller.record)
        value.called = called
        caller.record.values.append(value)

    def _step(self, call: _Call, node: Node) -> _Call | None:
        """Replace the node's operands with its term, or else return the call that will."""
        self.builder.work(1)
        if self.recorder is not None and node.operands > 0:
            self._record(call, node)
        form = node.form
        token = call.statement.first + node.anchor
        if form == shapes.APPLICATION:
            return self._application(call, node, token)
        if form == shapes.COMPARISON:
            self._comparison(call.statement, node)
        elif form == shapes.POWER:
            call.applied = 0
            return self._resume(call, node)
        elif form == shapes.NUMBER and node.first == node.last:
            self._build(self.vocabulary.numeral(token), 0)
        elif form == shapes.NUMBER:
            self._build(self.vocabulary.negative(token + 1), 0)
        elif form == shapes.OPERATION and node.operands == 1:
            self._build(self.vocabulary.minus(), 1)
        elif form == shapes.OPERATION:
            self._build(self.vocabulary.operator(self.tokens.kind(token)), 2)
        elif form == shapes.LIST:
            self._build(EMPTY_LIST, 0)
            for _ in range(node.operands):
                self._build(PAIR, 2)
        elif form == shapes.READ:
            self._build(self.vocabulary.read(), 2)
        elif form == shapes.WRITE:
            self._build(self.vocabulary.write(self.tokens.kind(token)), 3)
        elif form == shapes.QUANTIFIER:
            self._quantifier(call.statement, token)
        elif form == shapes.TRUTH:
            self._push(terms.TRUE if self.tokens.kind(token) == spellings.TRUE else terms.FALSE)
        elif form != shapes.GROUP and form != shapes.TARGET:
            self._build(-_KINDS[form], node.operands)
        return None

    def _application(self, call: _Call, node: Node, token: i64) -> _Call | None:
        sort = settled(self.expected_sorts.at(token), call.sort)
        binder = self.bindings.binder(token)
        if binder == FREE and node.operands == 0 and sort == VALUE:
            self._constant(token)
        elif binder == FREE:
            self._build(self.vocabulary.name(token, node.operands, sort), node.operands)
        elif binder in self.bindings.definitions:
            return self._enter(call, node, binder, sort)
        elif binder in self.bindings.quantified:
            self._build(self.vocabulary.bound(binder, sort), 0)
        elif call.execution is not None:
            self._push(call.execution.variables[binder])
        elif call.variables is not None:
            if token in self.bindings.initial:
                self._push(call.variables.initial[binder])
            elif token not in self.bindings.olds:
                self._push(call.variables.current[binder])
        else:
            # The tokens are `let d ( u , v )`.
            self._push(self._stack[call.base + ((binder - call.statement.first - 3) >> 1)])
        return None

    def _quantifier(self, statement: Statement, token: i64) -> None:
        if token in self._fresh:
            return
        manager = self.manager
        body = self._stack[self._top - 1]
        self.builder.expand(_STEPS_A_CALL * min(manager.size(body), manager.count()))
        variables: list[int] = [
            manager.apply(self.vocabulary.variable(name), [])
            for name in name_list(statement, token + 1)
        ]
        is_universal = self.tokens.kind(token) == spellings.FORALL
        self._stack[self._top - 1] = quantify(manager, is_universal, variables, body)

    def _constant(self, token: i64) -> None:
        word = self.tokens.word(token)
        if self._constants[word] == NO_TERM:
            symbol = self.vocabulary.name(token, 0, VALUE)
            self._constants[word] = self.builder.term(symbol, self._pair, 0, 0)
        self._push(self._constants[word])

    def _resume(self, call: _Call, node: Node) -> _Call | None:
        """Go on with a power, after a call or from its start."""
        if node.form != shapes.POWER:
            return None
        token = call.statement.first + node.first
        digits = self.tokens.name(call.statement.first + node.own[-3])
        times: i64 = int(digits) if len(digits) < 10 else DEEPEST + 1
        if times > DEEPEST:
            raise PastLimit(f"{TOO_DEEP}\nA power `f^n` counts as n levels.")
        binder = self.bindings.binder(token)
        while call.applied < times:
            call.applied += 1
            self.builder.expand(1)
            if binder == FREE:
                self._build(self.vocabulary.name(token, 1, VALUE), 1)
            elif (inner := self._enter(call, node, binder, VALUE)) is not None:
                return inner
        return None

    def _enter(self, caller: _Call, node: Node, name: i64, sort: i64) -> _Call | None:
        definition = self.bindings.definitions[name]
        if self.left_out.has(definition.statement):
            raise Broken(None)
        self.builder.expand(_STEPS_A_CALL + node.operands)
        base = self._top - node.operands
        parts: list[int] = [name, sort]
        for at in range(base, self._top):
            parts.append(self._stack[at])
        key = tuple(parts)
        if caller.variables is not None and definition.has_requires:
            token = caller.statement.first + node.first
            caller.variables.arguments.setdefault(token, []).append(parts[2:])
        if definition.is_opaque:
            self._build(self._opaque_symbol(definition, sort), node.operands)
            return None
        known = self._results.get(key)
        if known is None:
            return self._new_call(definition, base, key)
        self._top = base
        self._push(known)
        self._note_call(caller, node, self._records.get(key))
        return None

    def _opaque_symbol(self, definition: Definition, sort: i64) -> int:
        result = self.expected_sorts.signatures[definition.name].result
        return self.vocabulary.opaque[definition.name, settled(result, sort)]

    def _new_call(self, definition: Definition, base: i64, key: tuple[int, ...]) -> _Call:
        call = _Call(definition.statement, key[1], base, key)
        if definition.is_procedure():
            call.execution = Execution(
                definition, list(key[2:]), self.bindings, self.builder, self.vocabulary
            )
            call.record = self._shown[definition.statement.first] = call.execution.call
        return call

    def _comparison(self, statement: Statement, node: Node) -> None:
        """Build a comparison, or a chain of them: `a = b = c` is `a = b and b = c`."""
        base = self._top - node.operands
        links = node.operands - 1
        for link in range(links):
            relation = self.tokens.kind(statement.first + node.own[link])
            self._stack[base + link] = self._link(
                relation, self._stack[base + link], self._stack[base + link + 1]
            )
        self._top -= 1
        if links > 1:
            self._build(-terms.AND, links)

    def _link(self, relation: i64, left: i64, right: i64) -> i64:
        pair = self._pair
        is_reversed = relation == spellings.GREATER or relation == spellings.AT_LEAST
        pair[0] = right if is_reversed else left
        pair[1] = left if is_reversed else right
        if relation == spellings.EQUAL:
            return self.builder.term(-terms.EQUAL, pair, 0, 2)
        if relation == spellings.UNEQUAL:
            pair[0] = self.builder.term(-terms.EQUAL, pair, 0, 2)
            return self.builder.term(-terms.NOT, pair, 0, 1)
        is_strict = relation == spellings.LESS or relation == spellings.GREATER
        symbol = self.vocabulary.operator(spellings.LESS if is_strict else spellings.AT_MOST)
        return self.builder.term(symbol, pair, 0, 2)

    def _build(self, head: i64, count: i64) -> None:
        self._top -= count
        self._push(self.builder.term(head, self._stack, self._top, self._top + count))

    def _push(self, term: i64) -> None:
        if self._top == len(self._stack):
            self._stack = append(self._stack, term)
        self._stack[self._top] = term
        self._top += 1


def settled(expected: i64, result: i64) -> i64:
    """The sort of what is expected, in a call whose result has this sort."""
    if expected == OPEN:
        return result
    if expected == IGNORED:
        return VALUE
    return expected
