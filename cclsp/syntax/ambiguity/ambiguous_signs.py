# Compiled by mypyc.
"""Signs that other tools read differently: `x # y`, `x // 2`, and a line that starts `-p(a)`.

Each is an error where the other reading fits its place, and what follows it looks like an operand.
"""

import re
from itertools import pairwise
from typing import Final

from cclsp.logic.budget import Budget
from cclsp.source.diagnostics import AMBIGUOUS_NOTATION, SYNTAX_ERROR, Diagnostic, Edit, Fix
from cclsp.source.positions import Span
from cclsp.syntax import spellings as kinds
from cclsp.syntax.ambiguity.comments import WORD, Operand, leading_operands, term_start
from cclsp.syntax.ambiguity.roles import FORMULA, TERM, VALUE, Roles
from cclsp.syntax.hints.hint import as_conjunct, insertion, replacement
from cclsp.syntax.spellings import CLOSERS, CONNECTIVES, OPENERS, OPERAND_ENDS, OPERATORS, RELATIONS
from cclsp.syntax.statements import UNKNOWN, Statement, statement_of
from cclsp.syntax.tokens import Tokens, bracket_change

_TWO_NAMES: Final = re.compile(r"\W+\w+ (?:and|or) (\w+)\s*")  # No formula ends in a term.
_KEEP: Final = "Keep it as a comment: write `##`"


def question_signs(
    statements: list[Statement],
    comments: list[tuple[Span, int]],
    minuses: list[int],
    budget: Budget,
) -> list[tuple[Statement, Diagnostic]]:
    """Errors for comments, each given with the token before it, and for minuses that start lines.

    A `syntax-error` has one fix, since in pasted text only the other tools' reading makes sense.
    """
    tokens = statements[0].tokens
    words = set(tokens.words)
    texts = [tokens.text[start:end].lstrip("#/") for (start, end), _ in comments]
    suspects = [
        (comment, last, operand)
        for (comment, last), operand in zip(comments, leading_operands(texts), strict=True)
        if operand is not None
    ]
    if not suspects and not minuses:
        return []
    unsure = {
        last
        for _, last, each in suspects
        if (
            "(" in each.text
            if each.is_prose
            else each.text in words or not WORD.fullmatch(each.text)
        )
    }
    roles = Roles(
        tokens, statements, unsure | {sign + step for sign in minuses for step in (-1, 1)}
    )
    found = []
    for comment, last, operand in suspects:
        budget.checkpoint()
        statement = statements[statement_of(statements, last)]
        first = term_start(roles.kinds, last, max(statement.first, _line_start(tokens, last)))
        if first < 0 or (operand.follower in CLOSERS and not _is_unclosed(statement)):
            continue
        listed = _TWO_NAMES.fullmatch(tokens.text, comment.start, comment.end)
        if listed is not None and listed[1] in roles.terms:
            continue
        is_hash = tokens.text[comment.start] == "#"
        if _is_code(operand, roles, words) or (is_hash and tokens.spelling(first) in roles.terms):
            question = _hash if is_hash else _slashes
            if (error := question(roles, statement, first, last, comment, operand)) is not None:
                found.append((statement, error))
    negations: dict[Statement, list[int]] = {}
    for sign in minuses:
        statement = statements[statement_of(statements, sign)]
        if _may_negate(roles, statement, sign):
            negations.setdefault(statement, []).append(sign)
    return found + [(each, _minus(roles, each, signs)) for each, signs in negations.items()]


def _line_start(tokens: Tokens, token: int) -> int:
    while not tokens.starts_line(token):
        token -= 1
    return token


def _is_unclosed(statement: Statement) -> bool:
    return sum(map(bracket_change, statement.tokens.kinds[statement.first : statement.end])) > 0


def _is_code(operand: Operand, roles: Roles, words: set[str]) -> bool:
    """Whether it has a numeral, a term of the file, or a new name that reads as no word."""
    for atom in operand.atoms:
        if atom in roles.constants:
            is_term = atom in roles.terms or atom not in roles.formulas or not WORD.fullmatch(atom)
        elif f"{atom}(" in operand.text:
            is_term = atom in words or not atom.isupper()  # not `TODO(bob)`
        else:  # A name that the file has only as a function or a label is being cited.
            is_term = atom.isdigit() or not (atom in words or WORD.fullmatch(atom))
        if is_term:
            return True
    return operand.goes_on or not operand.atoms


def _hash(
    roles: Roles, statement: Statement, first: int, last: int, comment: Span, operand: Operand
) -> Diagnostic | None:
    tokens, is_pasted = statement.tokens, statement.kind == UNKNOWN
    name, place = tokens.spelling(first), roles.place(statement, first, last)
    # In `g(c) # g(d) …`, no words that follow make the second `g` part of a remark.
    left = _text(tokens, first, last)
    is_alike = operand.text.startswith(f"{name}(") and operand.text != left
    if (
        not (place == FORMULA or (place == VALUE and operand.goes_on))
        or operand.follower in RELATIONS
        or (operand.is_prose and not is_alike)
        or name in kinds.BUILT_IN_PREDICATES
        or (roles.is_only_formula(name, statement) and not operand.goes_on)
        or (is_pasted and first == last and name.istitle() and len(name) > 3)  # `Exercise #2`
    ):
        return None
    edits = _row_of_hashes(tokens.text, comment)
    differs, sign = Fix("Write `!=`", tuple(edits)), edits[0].span
    is_term = name in roles.terms or name in kinds.BUILT_INS or tokens.kind(first) == kinds.NUMERAL
    is_term = is_term and (operand.text in roles.terms or not WORD.fullmatch(operand.text))
    if is_pasted and (is_term or is_alike or operand.goes_on or len(edits) > 1):
        message = "`#` starts a comment here: for “differs from”, write `!=`."
        return Diagnostic(SYNTAX_ERROR, message, sign, (), (differs,))
    message = "This `#` may mean “differs from”, or may start a comment."
    return Diagnostic(
        AMBIGUOUS_NOTATION, message, sign, (), (differs, Fix(_KEEP, (Edit(sign, "##"),)))
    )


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


def _slashes(
    roles: Roles, statement: Statement, first: int, last: int, comment: Span, operand: Operand
) -> Diagnostic | None:
    tokens, sign = statement.tokens, Span(comment.start, comment.start + 2)
    place = roles.place(statement, first, last)
    if operand.follower not in RELATIONS:
        is_joined = operand.follower in CONNECTIVES or (
            operand.follower == kinds.COMMA != statement.kind_at(statement.first + 1)
        )
        # A formula needs a comparison, which may come after another sign: `n // 2 # n`.
        has_more = "#" in tokens.text[sign.end : comment.end].replace("//", "#")
        fits = place == TERM or (
            not is_joined and (place == VALUE or has_more or not statement.parses())
        )
    elif place == FORMULA:
        fits = not roles.is_only_formula(tokens.spelling(first), statement)
    else:  # As in `0 <= i // 2 < n`, where the comment does not say its line over again.
        is_order = kinds.LESS <= roles.kinds[first - 1] <= kinds.AT_LEAST
        known = ["0", "1", *_text(tokens, _line_start(tokens, last), last).split()]
        fits = place == TERM and (is_order or operand.text.isdigit()) and operand.text not in known
    if not fits or operand.is_prose:
        return None
    fixes = (Fix("Divide: write `/`", (Edit(sign, "/"),)), Fix(_KEEP, (Edit(sign, "##"),)))
    message = "This `//` may be a division, or may start a comment."
    return Diagnostic(AMBIGUOUS_NOTATION, message, sign, (), fixes)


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
    is_value = statement.kind in (kinds.LET, kinds.DEFINE, kinds.RETURN) and not _compares(above)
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


def _minus(roles: Roles, statement: Statement, signs: list[int]) -> Diagnostic:
    tokens, span = statement.tokens, statement.tokens.span(signs[0])
    edits = [replacement(tokens, sign, sign, "not") for sign in signs]
    if statement.kind == UNKNOWN and not any(
        tokens.end(sign) != tokens.start(sign + 1)
        or (tokens.kind(sign + 1) == kinds.NAME and _compares(_literal(roles, statement, sign, 1)))
        for sign in signs
    ):
        message = "`-` subtracts: to negate a formula, write `not`."
        return Diagnostic(SYNTAX_ERROR, message, span, (), (Fix("Write `not`", tuple(edits)),))
    brackets: list[Edit] = []
    start = statement.first if statement.kind == UNKNOWN else statement.after_label()
    before = tokens.kinds[start : signs[0]]
    is_nested = before.count(kinds.OPEN_ROUND) > before.count(kinds.CLOSE_ROUND)
    if not (statement.is_step() or is_nested or kinds.DEFINE in before or kinds.DOT in before):
        end = statement.end - int(statement.kind_at(statement.end - 1) == kinds.SEMICOLON)
        for first, after in pairwise([start, *signs, end]):
            brackets += as_conjunct(tokens, first, after)
    joints = [insertion(tokens.start(sign), "and ") for sign in signs]
    moves = [insertion(tokens.end(sign - 1), " -") for sign in signs]
    moves += [Edit(tokens.span(sign), "  ") for sign in signs]
    fixes = (
        Fix("Write `and not`", (*joints, *brackets, *edits)),
        Fix("Keep it as a subtraction: move `-` to the line before", tuple(moves)),
    )
    message = "This `-` may negate what follows, or may subtract it from the line before."
    return Diagnostic(AMBIGUOUS_NOTATION, message, span, (), fixes)
