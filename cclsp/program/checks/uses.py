# Compiled by mypyc.
"""The check that the uses of a name agree, where they see each other. Use decides what it is."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64

from cclsp.logic.symbols import BOOL, NAMED_BUILT_INS, VALUE
from cclsp.program.binding import FREE, Bindings, Definition, name_list
from cclsp.program.checks import misuses
from cclsp.program.checks.expected_sorts import IGNORED, OPEN, ExpectedSorts, Signature, sort_of
from cclsp.program.checks.misuses import Broken
from cclsp.syntax.shapes import APPLICATION, POWER, QUANTIFIER, Node
from cclsp.syntax.spellings import BUILT_INS
from cclsp.syntax.statements import NO_TOKEN, Statement

_BUILT_INS: Final[i64] = len(BUILT_INS)


@final
class _Facts:
    """One fact for each word, with the token and the block of the use that settled it.

    Blocks are checked in preorder, so a fact from a block that is out of sight is never needed
    again, and is simply replaced.
    """

    def __init__(self, bindings: Bindings) -> None:
        count = len(bindings.tokens.words)
        self.values = vec[i32]([0] * count)
        self.tokens = vec[i32]([NO_TOKEN] * count)
        self._blocks = vec[i32]([0] * count)
        self._ends = vec[i64](bindings.tree.block_ends)

    def knows(self, word: i64, block: i64) -> bool:
        return self.tokens[word] != NO_TOKEN and block < self._ends[i64(self._blocks[word])]

    def agrees(self, word: i64, value: i64, token: i64, block: i64) -> bool:
        """Whether a use agrees with the fact. The first use settles it."""
        if self.knows(word, block):
            return i64(self.values[word]) == value
        self.values[word] = i32(value)
        self.tokens[word] = i32(token)
        self._blocks[word] = i32(block)
        return True

    def forget(self, word: i64, statement: Statement) -> None:
        if statement.first <= i64(self.tokens[word]) < statement.end:
            self.tokens[word] = NO_TOKEN


@final
class Uses:
    """What uses have settled. Check outer blocks first, and each `let` before what uses it."""

    def __init__(self, bindings: Bindings) -> None:
        self.bindings = bindings
        self.tokens = bindings.tokens
        self.expected_sorts = ExpectedSorts(bindings)
        self.predicates: set[int] = set()  # the name tokens that stand where a formula must
        self._arities = _Facts(bindings)
        self._sorts = _Facts(bindings)
        # For each parameter, variable and quantified name, its sort and the use that settled it.
        self.locals: dict[int, tuple[int, int]] = {}
        # The sort that the head of each open `let` has in its block, or else at its first use.
        self._head_sorts: dict[int, int] = {}
        # What is known so far of the `let` being checked, and the parameters that it gives back.
        self._signature = Signature()
        self._returned: set[int] = set()

    def start_definition(self, definition: Definition) -> Signature:
        self._check_new_names([definition.name])
        self._check_new_names(definition.parameters)
        self._signature = Signature()
        self._returned = set()
        return self._signature

    def check_let(self, definition: Definition) -> None:
        signature = self.start_definition(definition)
        self.check(definition.statement)
        for parameter in self._returned:
            if parameter in self.locals:
                signature.result = self.locals[parameter][0]
        if signature.result != OPEN and (self._returned or signature.heads):
            # A procedure that it calls may give back any of several things. Now all have a sort.
            signature.heads.clear()
            self.check(definition.statement, [signature.result])
        for parameter in definition.parameters:
            unused = OPEN if parameter in self._returned else IGNORED
            signature.parameters.append(self.locals.get(parameter, (unused, NO_TOKEN))[0])
        self.expected_sorts.signatures[definition.name] = signature

    def settle(self, definition: Definition) -> None:
        """Settle the sorts that a `let` leaves open, once the rest of its block is checked."""
        for word, head in self.expected_sorts.signatures[definition.name].heads.items():
            if head not in self._head_sorts and self._sorts.knows(word, definition.statement.block):
                self._head_sorts[head] = int(self._sorts.values[word])

    def sort_of_let(self, definition: Definition) -> i64:
        """The sort of a `let` where it is defined: a term, if nothing says otherwise."""
        signature = self.expected_sorts.signatures[definition.name]
        if signature.result != OPEN:
            return signature.result
        heads = list(signature.heads.values())
        if not any(self._head_sorts.get(head) == BOOL for head in heads):
            return VALUE
        self.predicates.update(heads)
        return BOOL

    def _check_new_names(self, names: list[int]) -> None:
        seen: dict[int, int] = {}
        for name in names:
            word = self.tokens.word(name)
            if word < _BUILT_INS:
                raise misuses.redefined_built_in(self.tokens, name)
            if seen.setdefault(word, name) != name:
                raise misuses.listed_twice(self.tokens, name, seen[word])

    def check(self, statement: Statement, outermost: list[int] | None = None) -> None:
        """Check the uses in a statement. If that raises `Broken`, it has settled nothing."""
        sorts = self.expected_sorts
        sorts.work_out(statement, outermost)
        nodes = statement.shape.nodes
        for node in nodes:
            sort = sort_of(node.form)
            if node.form == QUANTIFIER:
                self._check_new_names(name_list(statement, statement.first + node.first + 1))
            if sort != OPEN:
                expected = sorts.on(statement, node)
                if expected == OPEN:
                    self._signature.result = sort
                elif expected != sort and expected != IGNORED:
                    raise misuses.misplaced(statement, node, sorts)
        try:
            for node in nodes:
                if node.form == APPLICATION:
                    self._use(statement, node, sorts.on(statement, node))
                elif node.form == POWER:
                    self._use(statement, node, VALUE)
        except Broken:
            self.forget(statement)
            raise

    def _use(self, statement: Statement, node: Node, expected: i64) -> None:
        token = statement.first + node.first
        binder = self.bindings.binder(token)
        word = self.tokens.word(token)
        if expected == BOOL:
            self.predicates.add(token)
        if binder != FREE and binder in self.bindings.definitions:
            self._use_let(statement, node, expected, binder)
        elif binder != FREE and binder in self.bindings.olds:
            if node.operands != 1:
                raise misuses.wrong_count(statement, node, 1, NO_TOKEN)
        elif binder != FREE:
            self._use_local(statement, node, expected, binder)
        elif word < _BUILT_INS:
            symbol = NAMED_BUILT_INS[word]
            arity: i64 = len(symbol.domain)
            if node.operands != arity:
                raise misuses.wrong_count(statement, node, arity, NO_TOKEN)
            self._give(statement, node, expected, symbol.sort, NO_TOKEN)
        else:
            arities = self._arities
            if not arities.agrees(word, node.operands, token, statement.block):
                other = i64(arities.tokens[word])
                raise misuses.two_arities(statement, node, other, i64(arities.values[word]))
            self._use_head(statement, node, expected, token)

    def _use_head(self, statement: Statement, node: Node, expected: i64, head: i64) -> None:
        """The node is an application of `head`, or a `let` that stands for one."""
        word = self.tokens.word(head)
        if expected == OPEN:
            self._signature.heads.setdefault(word, head)
        elif expected != IGNORED and not self._sorts.agrees(
            word, expected, statement.first + node.first, statement.block
        ):
            raise misuses.two_sorts(statement, node, expected, head, i64(self._sorts.tokens[word]))

    def _use_let(self, statement: Statement, node: Node, expected: i64, binder: i64) -> None:
        signature = self.expected_sorts.signatures.get(binder)
        if signature is None:
            raise Broken(None)
        if node.operands != len(signature.parameters):
            raise misuses.wrong_count(statement, node, len(signature.parameters), binder)
        if node.form == POWER and signature.parameters[0] == BOOL:
            raise misuses.power_of_formula(statement, node, binder)
        if signature.result != OPEN:
            self._give(statement, node, expected, signature.result, binder)
        for head in signature.heads.values():
            self._use_head(statement, node, expected, head)
            if expected < OPEN:
                self._head_sorts.setdefault(head, expected)

    def _use_local(self, statement: Statement, node: Node, expected: i64, binder: i64) -> None:
        if node.operands > 0:
            role = "a variable" if statement.is_step() else "a parameter"
            role = "quantified" if binder in self.bindings.quantified else role
            raise misuses.applied_local(statement, node, binder, role)
        if expected == OPEN:
            self._returned.add(binder)
        elif expected != IGNORED:
            token = statement.first + node.first
            sort, other = self.locals.setdefault(binder, (int(expected), int(token)))
            if sort != expected:
                raise misuses.two_sorts(statement, node, expected, token, other)

    def _give(
        self, statement: Statement, node: Node, expected: i64, sort: i64, binder: i64
    ) -> None:
        if expected == OPEN:
            self._signature.result = sort
        elif expected != sort and expected != IGNORED:
            raise misuses.wrong_sort(statement, node, sort, binder)

    def forget(self, statement: Statement) -> None:
        for node in statement.shape.nodes:
            if node.form == APPLICATION or node.form == POWER:
                token = statement.first + node.first
                self._arities.forget(self.tokens.word(token), statement)
                signature = self.expected_sorts.signatures.get(self.bindings.binder(token))
                for word in [] if signature is None else list(signature.heads):
                    self._sorts.forget(word, statement)
                self._sorts.forget(self.tokens.word(token), statement)
