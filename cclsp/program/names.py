# Compiled by mypyc.
"""The names in a document, for an editor: what each is, and where else it stands.

Names in broken statements are included, as far as their tokens tell. Nothing is worked out until
it is asked for.
"""

from typing import Final, NamedTuple, final

from mypy_extensions import i64

from cclsp.program.binding import FREE, Bindings, defined_names
from cclsp.program.left_out import LeftOut
from cclsp.source.positions import Span
from cclsp.syntax.spellings import (
    BUILT_INS,
    CARET,
    COMMA,
    LET,
    NAME,
    OPEN_ROUND,
    PROBLEM,
    SUPERSCRIPT,
)
from cclsp.syntax.statements import NO_TOKEN, UNKNOWN, Statement, statement_of
from cclsp.syntax.tokens import bracket_change

# The roles of a name.
CONSTANT: Final = "constant"
FUNCTION: Final = "function"
PREDICATE: Final = "predicate"  # with or without arguments
BUILT_IN: Final = "built-in"
ABBREVIATION: Final = "let"
PROCEDURE_NAME: Final = "procedure"
VARIABLE: Final = "variable"  # of a procedure, if it is no parameter
PARAMETER: Final = "parameter"
QUANTIFIED: Final = "forall"
LABEL: Final = "label"
BLOCK_NAME: Final = "problem"


class Name(NamedTuple):
    """One name where it is written. `text` is in the form in which names are compared.

    `definition` is the name in its `let`, parameter list or quantifier, or else its first use. Two
    names mean the same just when their texts and definitions are equal. A built-in has none.
    """

    text: str
    span: Span
    role: str
    arity: int
    definition: Span | None
    block: int


@final
class Names:
    """The index of a document's names. `predicates` has the tokens that stand as formulas."""

    def __init__(self, bindings: Bindings, predicates: set[int], left_out: LeftOut) -> None:
        self._bindings = bindings
        self._tokens = bindings.tokens
        self._statements = bindings.tree.statements
        self._predicates = predicates
        self._left_out = left_out
        self._index: _Index | None = None

    def at(self, offset: int) -> Name | None:
        """The name that has the offset in it or at its end."""
        tokens = self._tokens
        last = tokens.last_from(offset)
        for token in (last, last - 1):
            if token >= 0 and offset <= tokens.end(token) and self._is_name(token):
                return self._name(token)
        return None

    def within(self, span: Span) -> list[Name]:
        """The names that overlap the span, in file order."""
        tokens = self._tokens
        return [
            self._name(token)
            for token in range(
                max(tokens.last_from(span.start), 0), tokens.last_from(span.end - 1) + 1
            )
            if tokens.end(token) > span.start and self._is_name(token)
        ]

    def references(self, name: Name) -> list[Name]:
        """Every name that means the same, the definition too, in file order."""
        tokens = self._tokens
        origins = self._indexed().origins
        own = tokens.last_from(name.span.start)
        return [
            self._name(token)
            for token in range(tokens.count())
            if origins[token] == origins[own]
            and tokens.word(token) == tokens.word(own)
            and self._is_name(token)
        ]

    def in_scope(self, block: int, statement: Statement | None = None) -> list[Name]:
        """One of each name that a formula in the block could use, but for the built-ins.

        In `statement`, its parameters, variables and quantified names are among them. A name that
        stands only in broken statements is not: it may be half typed.
        """
        bindings = self._bindings
        chosen: dict[int, int] = {}
        for each in self._statements:
            is_formula = bool(each.shape.nodes) and bindings.meaning_token(each) == NO_TOKEN
            if is_formula and bindings.sees(block, each.block):
                for token in range(each.after_label(), each.end):
                    if self._tokens.kind(token) == NAME and bindings.binder(token) == FREE:
                        chosen.setdefault(self._tokens.word(token), token)
        outermost_first = [(each.statement.block, at) for at, each in bindings.definitions.items()]
        defined = [at for home, at in sorted(outermost_first) if bindings.sees(block, home)]
        if statement is not None:
            procedure = bindings.procedure_of(statement)
            defined += [] if procedure is None else sorted(procedure.variables)
            own = defined_names(statement)
            defined += bindings.definitions[own[0]].parameters if own else []
            defined += [
                at for at in range(statement.first, statement.end) if at in bindings.quantified
            ]
        for name in defined:
            chosen[self._tokens.word(name)] = name
        return [self._name(name) for word, name in chosen.items() if word >= len(BUILT_INS)]

    def meaning_token(self, statement: Statement) -> int:
        """The word of `assume integers` or the like, which is no name. Else NO_TOKEN."""
        return self._bindings.meaning_token(statement)

    def has_quantifiers(self) -> bool:
        return bool(self._bindings.quantified)

    def _is_name(self, token: i64) -> bool:
        """Whether a token is a name, and no meaning, `old`, `result` or miscased keyword."""
        if self._tokens.kind(token) != NAME:
            return False
        statement = self._statement(token)
        if token == self._bindings.meaning_token(statement):
            return False
        if statement.is_specification() and token != statement.label_token():
            is_result = self._bindings.binder(token) == statement.header
            return not is_result and token not in self._bindings.olds
        return statement.kind == UNKNOWN or token >= statement.after_keyword()

    def _statement(self, token: i64) -> Statement:
        return self._statements[statement_of(self._statements, token)]

    def _indexed(self) -> "_Index":
        if self._index is None:
            self._index = _Index(self._bindings)
        return self._index

    def _name(self, token: i64) -> Name:
        tokens = self._tokens
        statement = self._statement(token)
        index = self._indexed()
        origin = index.origins[token]
        arity = index.arities[token]
        if statement.kind == PROBLEM:
            role = BLOCK_NAME
        elif token == statement.label_token():
            role = LABEL
        elif origin == NO_TOKEN:
            role = BUILT_IN
        elif origin in self._bindings.definitions:
            defined = self._bindings.definitions[origin]
            role = PROCEDURE_NAME if defined.is_procedure() else ABBREVIATION
            arity = len(defined.parameters)
        elif origin in self._bindings.quantified:
            role = QUANTIFIED
        elif self._bindings.binder(token) != FREE:
            role = VARIABLE if self._statement(origin).is_step() else PARAMETER
        elif token in self._predicates or (
            origin in self._predicates
            and (self._left_out.has(statement) or statement.kind == LET or statement.is_step())
        ):
            role = PREDICATE
        else:
            role = FUNCTION if arity else CONSTANT
        definition = None if origin == NO_TOKEN else tokens.span(origin)
        return Name(
            tokens.name(token), tokens.span(token), role, arity, definition, statement.block
        )


@final
class _Index:
    """For each name token: how many arguments it is given, and the token of its definition."""

    def __init__(self, bindings: Bindings) -> None:
        self.arities = [0] * bindings.tokens.count()
        self.origins = [NO_TOKEN] * bindings.tokens.count()
        free_by_block: dict[int, list[int]] = {}
        for statement in bindings.tree.statements:
            self._count_arguments(statement, bindings.quantified)
            self._find_definitions(
                bindings, statement, free_by_block.setdefault(statement.block, [])
            )
        self._find_first_uses(bindings, free_by_block)

    def _count_arguments(self, statement: Statement, quantified: set[int]) -> None:
        callers: list[int] = []
        for token in range(statement.first, statement.end):
            kind = statement.kind_at(token)
            if bracket_change(kind) > 0:
                caller = _caller(statement, token) if kind == OPEN_ROUND else NO_TOKEN
                callers.append(caller)
                if caller != NO_TOKEN:
                    self.arities[caller] = 1
            elif callers and kind == COMMA and callers[-1] != NO_TOKEN:
                self.arities[callers[-1]] += int(token - 1 not in quantified)
            elif callers and bracket_change(kind) < 0:
                callers.pop()

    def _find_definitions(self, bindings: Bindings, statement: Statement, free: list[int]) -> None:
        label, meaning = statement.label_token(), bindings.meaning_token(statement)
        first = statement.first if statement.kind == UNKNOWN else statement.after_keyword()
        for token in range(first, statement.end):
            if bindings.tokens.kind(token) != NAME or token == meaning:
                continue
            if token == label or statement.kind == PROBLEM:
                self.origins[token] = token
            elif bindings.binder(token) != FREE:
                self.origins[token] = bindings.binder(token)
            elif bindings.tokens.word(token) >= len(BUILT_INS):
                free.append(token)

    def _find_first_uses(self, bindings: Bindings, free_by_block: dict[int, list[int]]) -> None:
        """A use belongs with those in the outermost block around it that has any."""
        latest: dict[int, tuple[int, list[int]]] = {}
        groups: list[list[int]] = []
        for block in sorted(free_by_block):
            for token in free_by_block[block]:
                word = bindings.tokens.word(token)
                if word not in latest or not bindings.sees(block, latest[word][0]):
                    groups.append([])
                    latest[word] = (block, groups[-1])
                latest[word][1].append(token)
        for group in groups:
            first = min(group)
            for token in group:
                self.origins[token] = first


def _caller(statement: Statement, bracket: i64) -> i64:
    """The name whose arguments start at this bracket, past any exponent."""
    token = bracket - 1
    if statement.kind_at(token) == SUPERSCRIPT:
        token -= 1
    elif statement.kind_at(token - 1) == CARET:
        token -= 2
    return token if statement.kind_at(token) == NAME else NO_TOKEN
