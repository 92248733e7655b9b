# Compiled by mypyc.
"""The other reading of a sign: `x # y` as `!=`, `x // 2` as `/`, and a line `-p(a)` as `and not`.

A sign is an error if that reading fits: what stands beside it is no remark, and can have the role
that it would then have. This goes by tokens, since pasted text parses under neither reading.
"""

import re
from itertools import accumulate, pairwise
from typing import Final, NamedTuple

from cclsp.logic.budget import Budget
from cclsp.source.diagnostics import SYNTAX_ERROR, Diagnostic, Edit, Fix
from cclsp.source.positions import Span
from cclsp.syntax import spellings as kinds
from cclsp.syntax.ambiguity.ambiguous_signs import either
from cclsp.syntax.ambiguity.comments import WORD, Operand, leading_operands
from cclsp.syntax.ambiguity.roles import FORMULA, TERM, VALUE, Roles
from cclsp.syntax.hints.hint import as_conjunct, insertion, replacement
from cclsp.syntax.spellings import CLOSERS, CONNECTIVES, OPENERS, OPERAND_ENDS, OPERATORS, RELATIONS
from cclsp.syntax.statements import UNKNOWN, Statement, statement_of
from cclsp.syntax.tokens import Tokens, bracket_change
from cclsp.syntax.tree import SyntaxTree

_TWO_NAMES: Final = re.compile(r"\W+\w+ (?:and|or) (\w+)\s*")  # No formula ends in a term.
_KEEP: Final = "Keep it as a comment: write `##`"


class _Suspect(NamedTuple):
    """A comment that starts with a term, and follows the term from `first` to `last`."""

    statement: Statement
    first: int
    last: int
    comment: Span
    operand: Operand

    def is_hash(self) -> bool:
        return self.statement.tokens.text[self.comment.start] == "#"

    def is_alike(self) -> bool:
        """Whether both terms apply one function, as in `g(c) # g(d) …`, which is no remark."""
        tokens, right = self.statement.tokens, self.operand.text
        is_call = right.startswith(f"{tokens.spelling(self.first)}(")
        return is_call and right != _text(tokens, self.first, self.last)


def sign_errors(
    tree: SyntaxTree, comments: list[tuple[Span, int, int]], minuses: list[int], budget: Budget
) -> list[Diagnostic]:
    """Errors for comments, each given with the term before it, and for minuses that start lines.

    A `syntax-error` has one fix, since in pasted text only the other tools' reading makes sense.
    """
    tokens, statements = tree.tokens, tree.statements
    words = set(tokens.words)
    texts = [tokens.text[start:end].lstrip("#/") for (start, end), _, _ in comments]
    suspects = [
        _Suspect(statements[statement_of(statements, last)], first, last, comment, operand)
        for (comment, first, last), operand in zip(comments, leading_operands(texts), strict=True)
        if operand is not None
    ]
    if not suspects and not minuses:
        return []
    unsure = {each.last for each in suspects if _may_be_code(each.operand, words)}
    roles = Roles(tree, unsure | {sign + step for sign in minuses for step in (-1, 1)})
    found = []
    for each in suspects:
        budget.checkpoint()
        if not _is_remark(each, roles, words) and _fits(each, roles):
            found.append(_hash(each, roles) if each.is_hash() else _slashes(each))
    negations: dict[Statement, list[int]] = {}
    for sign in minuses:
        statement = statements[statement_of(statements, sign)]
        if _may_negate(roles, statement, sign):
            negations.setdefault(statement, []).append(sign)
    return found + [_minus(roles, each, signs) for each, signs in negations.items()]


def _may_be_code(operand: Operand, words: set[str]) -> bool:
    if operand.is_prose:
        return "(" in operand.text
    return operand.text in words or not WORD.fullmatch(operand.text)


def _is_remark(suspect: _Suspect, roles: Roles, words: set[str]) -> bool:
    """Whether a comment has no numeral, no term of the file, and no new name that is no word."""
    tokens, operand = suspect.statement.tokens, suspect.operand
    name, is_hash = tokens.spelling(suspect.first), suspect.is_hash()
    listed = _TWO_NAMES.fullmatch(tokens.text, *suspect.comment)
    is_title = suspect.statement.kind == UNKNOWN and suspect.first == suspect.last
    if (
        (operand.is_prose and not (is_hash and suspect.is_alike()))
        or (listed is not None and listed[1] in roles.terms)
        or (is_hash and is_title and name.istitle() and len(name) > 3)  # `Exercise #2`
    ):
        return True
    for atom in operand.atoms:
        if atom in roles.constants:
            is_term = atom in roles.terms or atom not in roles.formulas or not WORD.fullmatch(atom)
        elif f"{atom}(" in operand.text:
            is_term = atom in words or not atom.isupper()  # not `TODO(bob)`
        else:  # A name that the file has only as a function or a label is being cited.
            is_term = atom[0].isdigit() or not (atom in words or WORD.fullmatch(atom))
        if is_term:
            return False
    return not (operand.goes_on or not operand.atoms or (is_hash and name in roles.terms))


def _fits(suspect: _Suspect, roles: Roles) -> bool:
    """Whether the other reading makes a term in a term's place, or a comparison in a formula's."""
    statement, first, last, comment, operand = suspect
    tokens, is_hash = statement.tokens, suspect.is_hash()
    name, place = tokens.spelling(first), roles.place(statement, first, last)
    left = roles.kinds[first:last]
    is_formula = kinds.IF not in left and any(kinds.IFF <= each <= kinds.AT_LEAST for each in left)
    is_closed = (
        operand.follower in CLOSERS and sum(map(bracket_change, statement.token_kinds())) <= 0
    )
    comparisons = int(is_hash) + int(operand.follower in RELATIONS)
    if is_formula or is_closed or comparisons == 2:
        return False
    if comparisons == 0:
        is_joined = operand.follower in CONNECTIVES or (
            operand.follower == kinds.COMMA != statement.kind_at(statement.first + 1)
        )
        # A formula needs a comparison, which may come after another sign: `n // 2 # n`.
        has_more = "#" in tokens.text[comment.start + 2 : comment.end].replace("//", "#")
        return place == TERM or (
            not is_joined and (place == VALUE or has_more or not statement.parses())
        )
    if place == FORMULA or (place == VALUE and operand.goes_on):
        return name not in kinds.BUILT_IN_PREDICATES and (
            operand.goes_on or not roles.is_only_formula(name, statement)
        )
    # As in `0 <= i // 2 < n`, where the comment does not say its line over again.
    is_order = kinds.LESS <= roles.kinds[first - 1] <= kinds.AT_LEAST
    known = ["0", "1", *_text(tokens, tokens.line_start(last), last).split()]
    is_link = place == TERM and (is_order or operand.text.isdigit()) and operand.text not in known
    return is_link and not is_hash


def _hash(suspect: _Suspect, roles: Roles) -> Diagnostic:
    statement, first, _, comment, operand = suspect
    tokens, name = statement.tokens, statement.tokens.spelling(first)
    edits = _row_of_hashes(tokens.text, comment)
    differs, sign = Fix("Write `!=`", tuple(edits)), edits[0].span
    is_term = name in roles.terms or name in kinds.BUILT_INS or tokens.kind(first) in kinds.NUMERALS
    is_term = is_term and (operand.text in roles.terms or not WORD.fullmatch(operand.text))
    is_sure = is_term or suspect.is_alike() or operand.goes_on or len(edits) > 1
    if statement.kind == UNKNOWN and is_sure:
        message = "`#` starts a comment here: for “differs from”, write `!=`."
        return Diagnostic(SYNTAX_ERROR, message, sign, (), (differs,))
    message = "This `#` may mean “differs from”, or may start a comment."
    return either(message, sign, differs, Fix(_KEEP, (Edit(sign, "##"),)))


def _row_of_hashes(text: str, comment: Span) -> list[Edit]:
    """`!=` for the `#` that starts a comment, and for each later one that stands between terms."""
    pieces = text[comment.start + 1 : comment.end].split("//")[0].split("#")
    edits = [Edit(Span(comment.start, comment.start + 1), "!=")]
    for at, (left, right) in enumerate(pairwise(leading_operands(pieces))):
        if left is None or right is None or right.is_prose or not left.ends_uncompared:
            break
        if right.follower < 0 and WORD.fullmatch(right.text):  # It may be a remark.
            break
        offset = edits[-1].span.end + len(pieces[at])
        edits.append(Edit(Span(offset, offset + 1), "!="))
    return edits


def _slashes(suspect: _Suspect) -> Diagnostic:
    sign = Span(suspect.comment.start, suspect.comment.start + 2)
    divides, kept = Fix("Divide: write `/`", (Edit(sign, "/"),)), Fix(_KEEP, (Edit(sign, "##"),))
    return either("This `//` may be a division, or may start a comment.", sign, divides, kept)


def _text(tokens: Tokens, first: int, last: int) -> str:
    return tokens.text[tokens.start(first) : tokens.end(last)]


def _may_negate(roles: Roles, statement: Statement, sign: int) -> bool:
    tokens = statement.tokens
    above, below = _literal(roles, statement, sign, -1), _literal(roles, statement, sign, 1)
    if not above or not below or above[0] not in OPERAND_ENDS or below[0] == kinds.MINUS:
        return False
    is_spaced = tokens.end(sign) != tokens.start(sign + 1)
    if _compares(below):
        return _compares(above) or not is_spaced
    at = next((n for n, kind in enumerate(below) if kind not in OPENERS), 0)
    name = tokens.spelling(sign + 1 + at)
    is_term = name in roles.terms or (
        name in kinds.BUILT_INS and name not in kinds.BUILT_IN_PREDICATES
    )
    is_sum = any(kind in OPERATORS for kind in above[:-1] + below)
    is_value = statement.kind in (
        kinds.LET,
        kinds.DEFINE,
        kinds.RETURN,
        kinds.DECREASES,
    ) and not _compares(above)
    return below[at] in (kinds.NAME, kinds.NOT) and not (
        is_term or is_value or (is_spaced and (is_sum or not _compares(above)))
    )


def _literal(roles: Roles, statement: Statement, sign: int, step: int) -> list[int]:
    """The kinds on one side of a sign, nearest first, as far as a connective or a line break."""
    tokens, token, depth = statement.tokens, sign + step, 0
    found: list[int] = []
    while statement.kind_at(token) >= 0 and tokens.line(token) == tokens.line(sign + step):
        depth += step * bracket_change(roles.kinds[token])
        if depth < 0 or (depth == 0 and roles.kinds[token] in CONNECTIVES):
            break
        found.append(roles.kinds[token])
        token += step
    return found


def _compares(literal: list[int]) -> bool:
    return any(kind in RELATIONS for kind in literal)


def _starts_side(literal: list[int]) -> bool:
    """Whether a term starts a comparison, as in `(a + b) = c` but not in `(a = c)`."""
    depths = accumulate(map(bracket_change, literal))
    return any(kind in RELATIONS and not depth for kind, depth in zip(literal, depths, strict=True))


def _minus(roles: Roles, statement: Statement, signs: list[int]) -> Diagnostic:
    tokens, span = statement.tokens, statement.tokens.span(signs[0])
    edits = [replacement(tokens, sign, sign, "not") for sign in signs]
    may_be_signed = [sign for sign in signs if _starts_side(_literal(roles, statement, sign, 1))]
    is_spaced = any(tokens.end(sign) != tokens.start(sign + 1) for sign in signs)
    if statement.kind == UNKNOWN and not may_be_signed and not is_spaced:
        message = "`-` subtracts: to negate a formula, write `not`."
        return Diagnostic(SYNTAX_ERROR, message, span, (), (Fix("Write `not`", tuple(edits)),))
    brackets: list[Edit] = []
    start = statement.first if statement.kind == UNKNOWN else statement.after_label()
    before = tokens.kinds[start : signs[0]]
    is_nested = before.count(kinds.OPEN_ROUND) > before.count(kinds.CLOSE_ROUND)
    is_code = statement.is_step() and not statement.is_specification()
    if not (is_code or is_nested or kinds.DEFINE in before or kinds.DOT in before):
        end = statement.end - int(statement.kind_at(statement.end - 1) == kinds.SEMICOLON)
        for first, after in pairwise([start, *signs, end]):
            brackets += as_conjunct(tokens, first, after)
    joints = [insertion(tokens.start(sign), "and ") for sign in signs]
    moves = [insertion(tokens.end(sign - 1), " -") for sign in signs]
    moves += [Edit(tokens.span(sign), "  ") for sign in signs]
    error = either(
        "This `-` may negate what follows, or may subtract it from the line before.",
        span,
        Fix("Write `and not`", (*joints, *brackets, *edits)),
        Fix("Keep it as a subtraction: move `-` to the line before", tuple(moves)),
    )
    if not may_be_signed:
        return error
    others = [replacement(tokens, sign, sign, "not") for sign in signs if sign not in may_be_signed]
    signed = Fix("Keep it as the sign of a term: write `and`", (*joints, *brackets, *others))
    message = "This `-` may negate a formula, subtract from the line before, or start a new term."
    return error._replace(message=message, fixes=(*error.fixes, signed))
