"""Hints for quantifiers as textbooks and other verifiers write them: `∀x p(x)`, `forall x :: …`."""

from collections.abc import Iterator
from typing import Final

from cclsp.source.diagnostics import Edit, Fix
from cclsp.source.positions import Span
from cclsp.syntax import spellings as kinds
from cclsp.syntax.ambiguity.foreign import meant_kinds
from cclsp.syntax.hints.error_context import ErrorContext
from cclsp.syntax.hints.hint import Hint, insertion
from cclsp.syntax.spellings import CONNECTIVES, OPENERS, QUANTIFIERS
from cclsp.syntax.statements import Statement
from cclsp.syntax.tokens import bracket_change

_SEPARATORS: Final = (".", ":", ",", "•", "·", "⋅")
_ENDINGS: Final = (kinds.THEN, kinds.OPEN_CURLY, kinds.SEMICOLON)
_MOST_FIXED: Final = 100


def quantifier_hints(context: ErrorContext) -> Iterator[Hint]:
    """One hint for all the quantifiers of a statement."""
    statement, tokens = context.statement, context.tokens
    own = context.token - 1
    while statement.kind_at(own) in (kinds.NAME, kinds.COMMA):
        own -= 1
    if kinds.DOT not in context.expected or statement.kind_at(own) not in QUANTIFIERS:
        return
    meant = dict(enumerate(meant_kinds(tokens, statement.first, statement.end), statement.first))
    heads = [token for token in meant if tokens.kind(token) in QUANTIFIERS]
    edits: list[Edit] = []
    brackets: list[Edit] = []
    is_in_doubt = False
    for head in heads[:_MOST_FIXED]:
        names = _names(statement, meant, head)
        edits += [insertion(tokens.end(n), ",") for n in names[:-1] if meant[n + 1] != kinds.COMMA]
        body = names[-1] + 1
        while context.written(body) in _SEPARATORS:
            body += 1
        if context.written(body - 1) != "." and body in meant:
            gap = Span(tokens.end(names[-1]), tokens.end(body - 1))
            edits.append(Edit(gap, "." + " " * (gap.end == tokens.start(body))))
        # With no sign after its names, a textbook's quantifier ends at the next connective.
        joints, end = _connectives(meant, body)
        if body == names[-1] + 1 and joints:
            brackets += [
                insertion(tokens.start(head), "("),
                insertion(tokens.end(joints[0] - 1), ")"),
            ]
            is_in_doubt |= (
                meant.get(head - 1) == kinds.NOT
                or any(meant[joint] != kinds.AND for joint in joints)
                or any(_is_used(statement, name, joints[0], end) for name in names)
            )
    word = kinds.TERMINALS[tokens.kind(own)][1][0]
    message = f"`{word}` has commas between its names and a dot after them: `{word} u, v. …`."
    fixes = [Fix("Write `.`", (*edits, *brackets))]
    if is_in_doubt:
        message += "\nIt then reaches as far right as it can, unless parentheses end it sooner."
        fixes = [
            Fix("Write `.`, and end the quantifier at the next connective", fixes[0].edits),
            Fix("Write `.`, so that the quantifier reaches to the end", tuple(edits)),
        ]
    yield Hint(message, context.span, tuple(fixes) if edits else ())


def _names(statement: Statement, meant: dict[int, int], head: int) -> list[int]:
    """The names that a quantifier lists, as `x` and `y` in `∀x y p(x, y)`."""
    tokens, names = statement.tokens, [min(head + 1, statement.end - 1)]
    while (
        meant.get(name := names[-1] + 1 + (meant.get(names[-1] + 1) == kinds.COMMA)) == kinds.NAME
    ):
        after = meant.get(name + 1)
        is_apart = after in OPENERS and tokens.end(name) != tokens.start(name + 1)
        is_listed = is_apart or after in (kinds.NAME, kinds.COMMA, kinds.NOT, *QUANTIFIERS)
        if after not in (kinds.DOT, kinds.COLON) and not (
            is_listed and _is_used(statement, name, name + 1, statement.end)
        ):
            break
        names.append(name)
    return names


def _is_used(statement: Statement, name: int, start: int, end: int) -> bool:
    """Whether the name stands again between two tokens, before a quantifier binds it anew."""
    tokens = statement.tokens
    again = next((each for each in range(start, end) if tokens.word(each) == tokens.word(name)), 0)
    return again > 0 and tokens.kind(again - 1) not in QUANTIFIERS


def _connectives(meant: dict[int, int], token: int) -> tuple[list[int], int]:
    """The outermost connectives from a token to the end of the part that it is in, and that end."""
    joints, depth = [], 0
    while token in meant and not (depth == 0 and meant[token] in _ENDINGS):
        if (depth := depth + bracket_change(meant[token])) < 0:
            break
        if depth == 0 and meant[token] in CONNECTIVES:
            joints.append(token)
        token += 1
    return joints, token
