# Compiled by mypyc.
"""What each name refers to: a `let`, a procedure, a variable, a quantified name, or nothing.

This reads tokens, not parses, so that it works in broken statements too.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64

from cclsp.logic.budget import Budget
from cclsp.logic.numbers import MEANINGS
from cclsp.syntax.ambiguity.roles import Roles
from cclsp.syntax.spellings import (
    ASSUME,
    CLOSE_ROUND,
    COMMA,
    DEFINE,
    ENSURES,
    EQUAL,
    EXISTS,
    FORALL,
    IF,
    LET,
    NAME,
    OPEN_ROUND,
    PROBLEM,
    PROCEDURE,
    REQUIRES,
    THEN,
)
from cclsp.syntax.statements import NO_TOKEN, UNKNOWN, Statement
from cclsp.syntax.tokens import bracket_change
from cclsp.syntax.tree import Body, SyntaxTree, Walk, advance

FREE: Final = -1


@final
class Definition:
    """A `let`, a procedure, or a broken statement that may be one. The numbers are tokens."""

    def __init__(self, statement: Statement, name: i64) -> None:
        self.statement = statement
        self.name = name
        self.parameters: list[int] = []
        if statement.kind_at(name + 1) == OPEN_ROUND:
            self.parameters = name_list(statement, name + 2)
        self.steps: list[Statement] = []
        self.variables: set[int] = set()  # each where it is listed, or else first assigned
        self.is_opaque = False  # A call is not expanded: it has a loop, or calls one that does.
        self.has_requires = False
        self.has_routine = False

    def is_procedure(self) -> bool:
        return self.statement.kind == PROCEDURE

    @property
    def result(self) -> int:
        """The token that stands for a procedure's result, as those of `variables` do for them."""
        return self.statement.first


@final
class Bindings:
    """For each name token, the token that defines it (itself, for a definition), or FREE.

    In a specification, the `old` of `old(X)` defines itself, and what defines the `result` of an
    `ensures` is the keyword `procedure`.
    """

    def __init__(self, tree: SyntaxTree) -> None:
        self.tree = tree
        self.tokens = tokens = tree.tokens
        self.definitions: dict[int, Definition] = {}  # by name token, in file order
        self.quantified: set[int] = set()  # the name tokens that a quantifier lists
        self.olds: dict[int, int] = {}  # the `old` of each `old(X)`, with what it hides
        self.initial: set[int] = set()  # the name tokens that speak of the start of a call
        self._by_block: dict[int, list[int]] = {}  # the definitions of blocks not yet entered
        self._parameters: dict[int, list[int]] = {}  # by the first token of a definition
        self._pause: i64 = 0
        self._roles: Roles | None = None
        self._binders = vec[i32]([FREE] * tokens.count())
        # The definition in force for each word, as the statements go by.
        self._current = vec[i32]([FREE] * len(tokens.words))

    def binder(self, token: i64) -> i64:
        return i64(self._binders[token])

    def meaning_token(self, statement: Statement) -> i64:
        """The word of `assume integers` or the like, unless a `let` defines it. Else NO_TOKEN."""
        if statement.kind != ASSUME:
            return NO_TOKEN
        token = statement.lone_name()
        if token != NO_TOKEN and self.binder(token) == FREE and self.tokens.name(token) in MEANINGS:
            return token
        return NO_TOKEN

    def roles(self) -> Roles:
        """What the tokens around each name show of it. Only a few messages need this."""
        if self._roles is None:
            self._roles = Roles(self.tree, set())
        return self._roles

    def procedure_of(self, statement: Statement) -> Definition | None:
        """The procedure of a step or a first line. One with no name has no definition."""
        return None if statement.header == NO_TOKEN else self.definitions.get(statement.header + 1)

    def sees(self, block: int, other: int) -> bool:
        """Whether `other` is the block or is around it."""
        return other <= block < self.tree.block_ends[other]

    def bind(self, budget: Budget) -> None:
        for statement in self.tree.statements:
            if statement.is_step():
                if (procedure := self.procedure_of(statement)) is not None:
                    procedure.steps.append(statement)
            elif statement.kind in (LET, PROCEDURE) or not statement.parses():
                for name in defined_names(statement):
                    self.definitions[name] = Definition(statement, name)
                    self._parameters.setdefault(statement.first, self.definitions[name].parameters)
                    self._by_block.setdefault(statement.block, []).append(name)
        advance([self._bind_body(0, self.tree.body, budget)])
        for name in self.definitions:
            self._binders[name] = i32(name)

    def _bind_body(self, block: int, body: Body, budget: Budget) -> Walk:
        hidden = self._define(self._by_block.pop(block, []))
        for item in body:
            if isinstance(item, Statement):
                self._bind_statement(item, budget)
            elif (procedure := self.procedure_of(item.head)) is not None:
                self._bind_procedure(procedure, budget)
            else:
                self._bind_statement(item.head, budget)
                for branch in item.branches:
                    yield self._bind_body(item.block, branch.body, budget)
                    if branch.end is not None:
                        self._bind_statement(branch.end, budget)
        self._restore(hidden)

    def _bind_procedure(self, procedure: Definition, budget: Budget) -> None:
        """Bind a procedure's names. A variable has its name even before it is assigned."""
        firsts: dict[int, int] = {}
        for name in procedure.parameters + [
            at for step in procedure.steps for at in _targets(step)
        ]:
            firsts.setdefault(self.tokens.word(name), name)
        procedure.variables.update(firsts.values())
        hidden = self._define(list(firsts.values()))
        for statement in [procedure.statement, *procedure.steps]:
            self._bind_statement(statement, budget)
            if statement.is_specification():
                self._bind_specification(statement)
        self._restore(hidden)

    def _bind_specification(self, statement: Statement) -> None:
        """Bind `old` and `result`. In a contract, a parameter is what was passed."""
        tokens = self.tokens
        is_contract = statement.kind == REQUIRES or statement.kind == ENSURES
        old_end: i64 = NO_TOKEN
        for token in range(statement.after_label(), statement.end):
            if tokens.kind(token) != NAME or self.binder(token) in self.quantified:
                continue
            name, is_applied = tokens.name(token), statement.kind_at(token + 1) == OPEN_ROUND
            if name == "old" and is_applied:
                self.olds[token] = self.binder(token)
                self._binders[token] = i32(token)
                if token > old_end:
                    old_end = statement.closer(token + 1)
            elif name == "result" and statement.kind == ENSURES and not is_applied:
                self._binders[token] = i32(statement.header)
                if token < old_end:
                    self.initial.add(token)
            elif is_contract or token < old_end:
                self.initial.add(token)

    def _bind_statement(self, statement: Statement, budget: Budget) -> None:
        tokens = self.tokens
        if statement.kind == PROBLEM:
            return
        if statement.first >= self._pause:
            budget.checkpoint()
            self._pause = statement.first + 50_000
        parameters = self._parameters.get(statement.first) if self._parameters else None
        hidden = self._define(parameters) if parameters else None
        for token in range(statement.first, statement.end):
            kind = tokens.kind(token)
            if kind == NAME:
                self._binders[token] = self._current[tokens.word(token)]
            elif kind in (FORALL, EXISTS):
                self._bind_quantified(statement, token)
                break
        if hidden:
            self._restore(hidden)

    def _bind_quantified(self, statement: Statement, first: i64) -> None:
        """Bind names from the first quantifier on. Each reaches to the end of its part."""
        tokens = self.tokens
        scopes: list[tuple[int, list[tuple[int, int]]]] = []  # each with its depth
        depth: i64 = 0
        for token in range(first, statement.end):
            kind = tokens.kind(token)
            change = bracket_change(kind) + int(kind == IF) - int(kind == THEN)
            if change < 0 or (kind == COMMA and token - 1 not in self.quantified):
                while scopes and scopes[-1][0] == depth:
                    self._restore(scopes.pop()[1])
            depth += change
            if kind == NAME:
                self._binders[token] = self._current[tokens.word(token)]
            elif kind in (FORALL, EXISTS):
                names = name_list(statement, token + 1)
                self.quantified.update(names)
                scopes.append((depth, self._define(names)))
        while scopes:
            self._restore(scopes.pop()[1])

    def _define(self, names: list[int]) -> list[tuple[int, int]]:
        """Put names in force, and return what they hide. Of two alike, the first wins."""
        hidden: list[tuple[int, int]] = []
        for name in reversed(names):
            word = self.tokens.word(name)
            hidden.append((word, int(self._current[word])))
            self._current[word] = i32(name)
        return hidden

    def _restore(self, hidden: list[tuple[int, int]]) -> None:
        for word, binder in reversed(hidden):
            self._current[word] = i32(binder)


def defined_names(statement: Statement) -> list[int]:
    """The name that a `let` defines, or each that a broken statement may be meant to.

    None may be missed: its uses would silently mean what the name means further out.
    """
    if statement.kind == PROCEDURE:
        return [statement.first + 1] if statement.kind_at(statement.first + 1) == NAME else []
    if statement.is_step():
        return []
    if statement.parses():
        return [statement.first + 1] if statement.kind == LET else []
    names: dict[int, int] = {}  # by word
    may_define = statement.kind in (LET, UNKNOWN)
    after_let = statement.kind == LET
    latest: i64 = NO_TOKEN  # the last name that is not in a list of parameters
    in_parameters = False
    signs = set(statement.defining_signs())
    for token in range(statement.first + int(after_let), statement.end):
        kind = statement.kind_at(token)
        if kind == LET:
            may_define = after_let = True
            in_parameters = False
        elif kind in (OPEN_ROUND, CLOSE_ROUND):
            in_parameters = kind == OPEN_ROUND and statement.kind_at(token - 1) == NAME
        elif kind == NAME and not in_parameters:
            latest = token
        if token in signs:
            in_parameters = False
        if (kind == NAME and after_let and latest == token) or (token in signs and may_define):
            if latest != NO_TOKEN:
                names.setdefault(statement.tokens.word(latest), latest)
            after_let = False
    return list(names.values())


def _targets(step: Statement) -> list[int]:
    """The names that a step assigns, or seems meant to."""
    found: list[int] = []
    if step.kind != DEFINE:
        return found
    depth: i64 = 0
    for token in range(step.first, step.end):
        kind = step.tokens.kind(token)
        depth += bracket_change(kind)
        if depth == 0 and kind == NAME:
            found.append(token)
        elif depth == 0 and kind in (DEFINE, EQUAL):
            return found
    return []


def name_list(statement: Statement, token: i64) -> list[int]:
    names: list[int] = []
    while statement.kind_at(token) == NAME:
        names.append(token)
        if statement.kind_at(token + 1) != COMMA:
            break
        token += 2
    return names
