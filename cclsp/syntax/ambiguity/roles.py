# Compiled by mypyc.
"""Which names stand as terms and which as formulas, judged by the tokens beside them.

This needs no parse, so it works in broken statements and in pasted text too.
"""

from typing import Final, final

from mypy_extensions import i64

from cclsp.syntax import spellings as kinds
from cclsp.syntax.ambiguity.foreign import meant_kinds
from cclsp.syntax.shapes import TRUTH
from cclsp.syntax.spellings import ATOMS, OPENERS, OPERATORS, QUANTIFIERS, RELATIONS
from cclsp.syntax.statements import NO_TOKEN, Statement
from cclsp.syntax.tokens import bracket_change
from cclsp.syntax.tree import SyntaxTree

TERM: Final = 0
FORMULA: Final = 1
VALUE: Final = 2  # all that a `let`, an assignment or a `return` gives, which may be either

AFTER_TERMS: Final = {*RELATIONS, *OPERATORS, *OPENERS, kinds.CARET, kinds.SUPERSCRIPT}
_BEFORE_TERMS: Final = {
    *AFTER_TERMS,
    *ATOMS,
    kinds.DISTINCT,
    kinds.THEN,
    kinds.ELSE,
    kinds.DECREASES,
}


def term_edge(written: bytes, start: i64, step: i64, limit: i64) -> i64:
    """The far end of the longest term that runs one way from `start`, short of `limit`."""
    at = start
    depth: i64 = 0
    while at != limit:
        kind = written[at]
        change = step * bracket_change(kind)
        if depth == 0:
            is_of_term = (
                kinds.PLUS <= kind <= kinds.CARET or kinds.NAME <= kind <= kinds.SUPERSCRIPT
            )
            right = max(at, at - step)
            if (change <= 0 and not is_of_term) or (at != start and _starts_anew(written, right)):
                break
        depth += change
        at += step
    return at - step if depth == 0 else start - step


def _starts_anew(written: bytes, token: i64) -> bool:
    return written[token] in ATOMS and written[token - 1] in kinds.OPERAND_ENDS


@final
class Roles:
    """The uses of a file's names. An operand with one of the `unsure` tokens shows nothing."""

    def __init__(self, tree: SyntaxTree, unsure: set[int]) -> None:
        tokens = tree.tokens
        self.kinds = list(tokens.kinds)
        self.terms: set[str] = set()
        self.constants: set[str] = set()  # written with no arguments, and not as a label
        self.formulas: set[str] = set()  # those too whose values are given to one
        self._formulas_by_scope: set[tuple[str, int]] = set()
        given: dict[str, list[str]] = {}
        for statement in tree.statements:
            first, end, label = statement.first, statement.end, statement.label_token()
            if not statement.parses():
                self.kinds[first:end] = meant_kinds(tokens, first, end)
                self.kinds[first] = (
                    statement.kind if statement.kind <= kinds.LET else self.kinds[first]
                )
            for token in range(first, first if statement.kind == kinds.PROBLEM else end):
                if self.kinds[token] == kinds.NAME and token != label:
                    self._note(statement, token, unsure, given)
        waiting = list(self.formulas)
        while waiting:
            self.formulas.add(waiting[-1])
            waiting += given.pop(waiting.pop(), [])

    def _note(
        self, statement: Statement, token: i64, unsure: set[int], given: dict[str, list[str]]
    ) -> None:
        name, last = statement.tokens.name(token), token
        if statement.kind_at(token + 1) != kinds.OPEN_ROUND:
            self.constants.add(name)
        elif self._beside(statement, token, -1) not in _BEFORE_TERMS:
            last = statement.closer(token + 1)
        is_defined = statement.kind_at(last + 1) in (kinds.DEFINE, kinds.OPEN_CURLY)
        is_defined = is_defined and not statement.has_condition()
        is_defined = is_defined or token == statement.header + 1 == statement.first + 1
        nodes = statement.shape.nodes
        if is_defined and statement.kind == kinds.LET and nodes and nodes[-1].form >= TRUTH:
            self._formulas_by_scope.add((name, statement.block))
        is_target = statement.kind == kinds.DEFINE and token == statement.first
        is_listed = is_target or statement.kind_at(token - 1) in QUANTIFIERS
        is_unsure = token in unsure or last in unsure
        if is_defined or is_listed or (is_unsure and statement.kind_at(token - 1) not in RELATIONS):
            return
        role = self.role(statement, token, last)
        if role == TERM:
            beyond = (statement.kind_at(token - 2), statement.kind_at(last + 2))
            if kinds.TRUE not in beyond and kinds.FALSE not in beyond:  # as in `p = true`
                self.terms.add(name)
        elif role == VALUE:
            given.setdefault(_receiver(statement), []).append(name)
        else:
            self.formulas.add(name)
            self._formulas_by_scope.add((name, _scope(statement)))

    def _beside(self, statement: Statement, token: i64, step: i64) -> int:
        """The kind of the next token one way, past parentheses that open or close that way."""
        token += step
        while statement.kind_at(token) == (kinds.CLOSE_ROUND if step > 0 else kinds.OPEN_ROUND):
            token += step
        return self.kinds[token] if statement.kind_at(token) >= 0 else -1

    def role(self, statement: Statement, first: i64, last: i64) -> int:
        """The role of the operand from `first` to `last`."""
        before, after = self._beside(statement, first, -1), self._beside(statement, last, 1)
        is_listed = before == kinds.COMMA and (
            statement.parses() or statement.kind_at(last + 1) == kinds.CLOSE_ROUND
        )
        if before in _BEFORE_TERMS or after in AFTER_TERMS or is_listed:
            return TERM
        is_whole = before in (kinds.DEFINE, kinds.RETURN) and not kinds.IFF <= after <= kinds.AND
        return VALUE if is_whole else FORMULA

    def place(self, statement: Statement, first: i64, last: i64) -> int:
        """The role of an operand, but a value is a FORMULA if the name that takes it is one."""
        role = self.role(statement, first, last)
        return FORMULA if role == VALUE and _receiver(statement) in self.formulas else role

    def is_only_formula(self, name: str, statement: Statement) -> bool:
        """Whether the statement's scope uses the name as a formula, and nothing as a term."""
        scopes = self._formulas_by_scope
        is_used = (name, _scope(statement)) in scopes or (name, 0) in scopes
        return is_used and name not in self.terms


def _receiver(statement: Statement) -> str:
    """The name that a `let`, an assignment or a `return` gives its value to."""
    token = statement.first + int(statement.kind == kinds.LET)
    token = statement.header + 1 if statement.kind == kinds.RETURN else token
    return statement.tokens.name(token)


def _scope(statement: Statement) -> int:
    """A statement's block, or a negative number for its procedure."""
    return statement.block if statement.header == NO_TOKEN else -1 - statement.header
