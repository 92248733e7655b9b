"""Separators and brackets that are missing, or are where none belongs."""

from collections.abc import Iterator
from itertools import pairwise

from cclsp.source.diagnostics import Edit, Fix
from cclsp.source.positions import Span
from cclsp.syntax import spellings as kinds
from cclsp.syntax.characters import quoted
from cclsp.syntax.obstacle import (
    ATOMS,
    CLOSERS,
    OPENERS,
    QUANTIFIERS,
    RELATIONS,
    Obstacle,
)
from cclsp.syntax.slips.slip import (
    GUESS,
    Slip,
    as_conjunct,
    compares,
    insertion,
    replacement,
    rewrite,
)
from cclsp.syntax.statements import NO_TOKEN, Statement


def separator_slips(obstacle: Obstacle) -> Iterator[Slip]:
    statement, tokens, token = obstacle.statement, obstacle.tokens, obstacle.token
    is_outermost = obstacle.after_operand and obstacle.waiting == NO_TOKEN
    if is_outermost and token + 1 == statement.end and obstacle.kind in (kinds.COMMA, kinds.DOT):
        yield rewrite(f"No {obstacle.found()} ends a statement.", tokens, token, token, "")
    if obstacle.written(token) == "&" and (
        obstacle.previous == kinds.AND or token == statement.after_label()
    ):
        # As LaTeX leaves it, in a formula that was set in columns.
        yield rewrite("This `&` has no formula before it.", tokens, token, token, "", GUESS)
    if obstacle.kind == kinds.DOT and obstacle.previous == obstacle.following == kinds.NUMERAL:
        yield Slip("A numeral is a whole number.", tokens.between(token - 1, token + 1))
    if is_outermost and 0 <= obstacle.kind <= kinds.LAST_STATEMENT_KEYWORD:
        fix = Fix("Insert `;`", (insertion(tokens.end(token - 1), ";"),))
        message = f"{obstacle.found()} starts a statement: put it on a new line, or after `;`."
        yield Slip(message, obstacle.span, (fix,))
    if statement.kind == kinds.ASSUME or statement.is_claim():
        if obstacle.previous == kinds.SEMICOLON and obstacle.kind != kinds.SEMICOLON:
            yield _conjunction(obstacle, token - 1)
        elif is_outermost and obstacle.kind == kinds.COMMA:
            yield _conjunction(obstacle, token)
    if obstacle.kind == kinds.COMMA and obstacle.after_operand:
        if statement.kind_at(obstacle.waiting - 1) in (kinds.NUMERAL, kinds.SUPERSCRIPT):
            yield Slip("A power such as `f^3(a)` takes one argument.", obstacle.span)
        elif statement.kind_at(obstacle.waiting) == kinds.OPEN_ROUND:
            message = "Expected `)`, but found `,`. Join formulas with `and`; a list is `[a, b]`."
            yield Slip(message, obstacle.span)


def _conjunction(obstacle: Obstacle, separator: int) -> Slip:
    statement, tokens = obstacle.statement, obstacle.tokens
    message = f"`{tokens.spelling(separator)}` does not join formulas: write `and`."
    cuts = _cuts(statement)
    # `a, b = c` may be meant to say that both equal `c`.
    if any(kind in RELATIONS for kind in tokens.kinds[statement.first : statement.end]) and any(
        end - start == 2 and kinds.COMMA in (statement.kind_at(start), statement.kind_at(end))
        for start, end in pairwise(cuts)
    ):
        return Slip(message, tokens.span(separator))
    edits: list[Edit] = []
    for start, end in pairwise(cuts):
        edits += as_conjunct(tokens, start + 1, end)
        if end != cuts[-1]:
            edits.append(replacement(tokens, end, end, "and"))
    fixes = [Fix("Write `and`", tuple(edits))]
    # `p, q -> r` is as a sequent is written.
    last = tokens.kinds[cuts[-2] : cuts[-1]]
    if last[0] == kinds.COMMA and kinds.IMPLIES in last and edits[-1].text == ")":
        fixes.insert(0, Fix("Write `and`, so that all are premises", tuple(edits[:-2])))
    return Slip(message, tokens.span(separator), tuple(fixes))


def _cuts(statement: Statement) -> list[int]:
    """The tokens around the formulas of a row."""
    start = statement.after_label()
    if statement.kind_at(start) in QUANTIFIERS:
        start = max(start, statement.tokens.kinds.find(kinds.DOT, start, statement.end) + 1)
    separators = (kinds.COMMA, kinds.SEMICOLON)
    end = statement.end - (statement.kind_at(statement.end - 1) in separators)
    cuts = [start - 1]
    depth, is_binding = 0, False
    for token in range(start, end):
        kind = statement.kind_at(token)
        depth += (kind in OPENERS) - (kind in CLOSERS)
        is_binding = (is_binding and kind != kinds.DOT) or kind in QUANTIFIERS
        if depth == 0 and kind in separators and not is_binding:
            cuts.append(token)
    return [*cuts, end]


def bracket_slips(obstacle: Obstacle) -> Iterator[Slip]:
    statement, tokens, token = obstacle.statement, obstacle.tokens, obstacle.token
    caller = statement.kind_at(token - 2)
    if (caller, obstacle.previous, obstacle.kind) == (
        kinds.NAME,
        kinds.OPEN_ROUND,
        kinds.CLOSE_ROUND,
    ):
        span = tokens.between(token - 1, token)
        empty = tokens.kinds[token - 2 : token + 1]
        edits = tuple(
            Edit(tokens.between(each - 1, each), "")
            for each in range(token, statement.end)
            if tokens.kinds[each - 2 : each + 1] == empty
        )
        yield Slip(
            "A name with no arguments has no parentheses.", span, (Fix("Remove `()`", edits),)
        )
    if obstacle.kind in CLOSERS and obstacle.after_operand and obstacle.waiting == NO_TOKEN:
        sign = obstacle.written(token)
        message = f"This `{sign}` closes nothing: it is one too many, or its opening is missing."
        yield rewrite(message, tokens, token, token, "")._replace(is_choice=True)
    if (
        (
            obstacle.kind == kinds.CLOSE_ROUND
            and statement.kind_at(obstacle.waiting - 1) == kinds.DISTINCT
        )
        and obstacle.after_operand
        and statement.kind_at(obstacle.waiting) == kinds.OPEN_ROUND
    ):
        yield Slip("`distinct` takes at least two terms.", tokens.span(obstacle.waiting - 1))
    if obstacle.wants_operand and obstacle.kind == kinds.IF:
        yield Slip("An `if` needs parentheses around it here.", obstacle.span)
    if obstacle.wants_operand and obstacle.kind in (kinds.FORALL, kinds.EXISTS):
        yield Slip(f"Expected a term, but {obstacle.found()} starts a formula.", obstacle.span)
    if obstacle.kind == kinds.OPEN_CURLY and statement.kind != kinds.PROBLEM:
        yield Slip("Only a `problem` has braces: use parentheses to group.", obstacle.span)
    if obstacle.previous in (kinds.NUMERAL, kinds.SUPERSCRIPT) and not obstacle.after_operand:
        message = "A power applies a function, so an argument must follow it: `f^3(a)`."
        yield Slip(f"{message}\nFor a square, write `x * x`.", tokens.span(token - 1))
    if obstacle.after_operand and obstacle.kind in (*ATOMS, *OPENERS):
        yield from _side_by_side(obstacle)


def _side_by_side(obstacle: Obstacle) -> Iterator[Slip]:
    statement, tokens, token = obstacle.statement, obstacle.tokens, obstacle.token
    if obstacle.previous == kinds.NUMERAL and tokens.end(token - 1) == tokens.start(token):
        message = "A name cannot start with a digit, and a product needs `*`."
        yield Slip(message, tokens.between(token - 1, token))
    if compares(statement, token - 1, -1) and compares(statement, token, 1):
        message = f"Expected `and`, `or` or another connective before {obstacle.found()}."
        yield Slip(message, obstacle.span)
    if obstacle.previous != kinds.NAME:
        return
    name = quoted(obstacle.written(token - 1))
    if obstacle.in_arguments() or statement.kind_at(obstacle.waiting) == kinds.OPEN_SQUARE:
        message = f"Expected `,` after {name}, or parentheses around its arguments."
        yield Slip(message, obstacle.span)
    if tokens.starts_line(token):
        return
    last = obstacle.statement.closer(token)
    while statement.kind_at(last + 1) in ATOMS:
        last += 1
    fixes: tuple[Fix, ...] = ()
    # `f g a` could be `f(g, a)` or `f(g(a))`.
    if last == token and obstacle.kind in ATOMS and obstacle.following not in OPENERS:
        edit = Edit(Span(tokens.end(token - 1), tokens.end(token)), f"({obstacle.written(token)})")
        fixes = (Fix("Put the argument in parentheses", (edit,)),)
    message = "Arguments go in parentheses, as in `f(a, b)`."
    # `that a = b` is from a sentence, and `x y` or `p q` may lack an operator.
    function = obstacle.written(token - 1)
    is_function = function in kinds.BUILT_INS or function.rstrip("0123456789'") in ("f", "g", "h")
    yield Slip(message, tokens.between(token - 1, last), fixes, is_choice=not is_function)
