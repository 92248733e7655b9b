"""Hints for separators and brackets that are missing, or are where none belongs."""

from collections.abc import Iterator
from itertools import pairwise

from cclsp.source.diagnostics import Edit, Fix
from cclsp.source.positions import Span
from cclsp.syntax import spellings as kinds
from cclsp.syntax.characters import quoted
from cclsp.syntax.hints.error_context import ErrorContext
from cclsp.syntax.hints.hint import (
    GUESS,
    Hint,
    as_conjunct,
    compares,
    insertion,
    replacement,
    rewrite,
)
from cclsp.syntax.spellings import ATOMS, CLOSERS, OPENERS, QUANTIFIERS, RELATIONS
from cclsp.syntax.statements import NO_TOKEN, Statement


def separator_hints(context: ErrorContext) -> Iterator[Hint]:
    statement, tokens, token = context.statement, context.tokens, context.token
    is_outermost = context.after_operand and context.waiting == NO_TOKEN
    if is_outermost and token + 1 == statement.end and context.kind in (kinds.COMMA, kinds.DOT):
        yield rewrite(f"No {context.found()} ends a statement.", tokens, token, token, "")
    if context.written(token) == "&" and (
        context.previous == kinds.AND or token == statement.after_label()
    ):
        # As LaTeX leaves it, in a formula that was set in columns.
        yield rewrite("This `&` has no formula before it.", tokens, token, token, "", GUESS)
    if context.kind == kinds.DOT and context.wants_operand and context.following == kinds.NUMERAL:
        message = "A decimal has a digit on each side of its point."
        yield rewrite(message, tokens, token, token + 1, f"0.{context.written(token + 1)}")
    if is_outermost and 0 <= context.kind <= kinds.LAST_STATEMENT_KEYWORD:
        fix = Fix("Insert `;`", (insertion(tokens.end(token - 1), ";"),))
        message = f"{context.found()} starts a statement: put it on a new line, or after `;`."
        yield Hint(message, context.span, (fix,))
    if statement.kind == kinds.ASSUME or statement.is_claim() or statement.is_specification():
        if context.previous == kinds.SEMICOLON and context.kind != kinds.SEMICOLON:
            yield _conjunction(context, token - 1)
        elif is_outermost and context.kind == kinds.COMMA:
            yield _conjunction(context, token)
    if context.kind == kinds.COMMA and context.after_operand:
        if statement.kind_at(context.waiting - 1) in (kinds.NUMERAL, kinds.SUPERSCRIPT):
            yield Hint("A power such as `f^3(a)` takes one argument.", context.span)
        elif statement.kind_at(context.waiting) == kinds.OPEN_ROUND:
            message = "Expected `)`, but found `,`. Join formulas with `and`; a list is `[a, b]`."
            yield Hint(message, context.span)


def _conjunction(context: ErrorContext, separator: int) -> Hint:
    statement, tokens = context.statement, context.tokens
    message = f"`{tokens.spelling(separator)}` does not join formulas: write `and`."
    cuts = _cuts(statement)
    # `a, b = c` may be meant to say that both equal `c`.
    if any(kind in RELATIONS for kind in statement.token_kinds()) and any(
        end - start == 2 and kinds.COMMA in (statement.kind_at(start), statement.kind_at(end))
        for start, end in pairwise(cuts)
    ):
        return Hint(message, tokens.span(separator))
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
    return Hint(message, tokens.span(separator), tuple(fixes))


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


def bracket_hints(context: ErrorContext) -> Iterator[Hint]:
    statement, tokens, token = context.statement, context.tokens, context.token
    caller = statement.kind_at(token - 2)
    if (caller, context.previous, context.kind) == (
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
        yield Hint(
            "A name with no arguments has no parentheses.", span, (Fix("Remove `()`", edits),)
        )
    if context.kind in CLOSERS and context.after_operand and context.waiting == NO_TOKEN:
        sign = context.written(token)
        message = f"This `{sign}` closes nothing: it is one too many, or its opening is missing."
        yield rewrite(message, tokens, token, token, "")._replace(is_choice=True)
    if (
        (
            context.kind == kinds.CLOSE_ROUND
            and statement.kind_at(context.waiting - 1) == kinds.DISTINCT
        )
        and context.after_operand
        and statement.kind_at(context.waiting) == kinds.OPEN_ROUND
    ):
        yield Hint("`distinct` takes at least two terms.", tokens.span(context.waiting - 1))
    if context.wants_operand and context.kind == kinds.IF:
        yield Hint("An `if` needs parentheses around it here.", context.span)
    if context.wants_operand and context.kind in (kinds.FORALL, kinds.EXISTS):
        yield Hint(f"Expected a term, but {context.found()} starts a formula.", context.span)
    opens_body = statement.kind == kinds.PROBLEM or statement.has_condition()
    if context.kind == kinds.OPEN_CURLY and not opens_body:
        yield Hint("A formula has no braces: use parentheses to group.", context.span)
    if context.previous in (kinds.NUMERAL, kinds.SUPERSCRIPT) and not context.after_operand:
        message = "A power applies a function, so an argument must follow it: `f^3(a)`."
        yield Hint(f"{message}\nFor a square, write `x * x`.", tokens.span(token - 1))
    if context.after_operand and context.kind in (*ATOMS, *OPENERS):
        yield from _side_by_side(context)


def _side_by_side(context: ErrorContext) -> Iterator[Hint]:
    statement, tokens, token = context.statement, context.tokens, context.token
    if context.previous in kinds.NUMERALS and tokens.end(token - 1) == tokens.start(token):
        message = "A name cannot start with a digit, and a product needs `*`."
        yield Hint(message, tokens.between(token - 1, token))
    if compares(statement, token - 1, -1) and compares(statement, token, 1):
        message = f"Expected `and`, `or` or another connective before {context.found()}."
        yield Hint(message, context.span)
    if context.previous != kinds.NAME:
        return
    name = quoted(context.written(token - 1))
    if context.in_arguments() or statement.kind_at(context.waiting) == kinds.OPEN_SQUARE:
        message = f"Expected `,` after {name}, or parentheses around its arguments."
        yield Hint(message, context.span)
    if tokens.starts_line(token):
        return
    last = context.statement.closer(token)
    while statement.kind_at(last + 1) in ATOMS:
        last += 1
    fixes: tuple[Fix, ...] = ()
    # `f g a` could be `f(g, a)` or `f(g(a))`.
    if last == token and context.kind in ATOMS and context.following not in OPENERS:
        edit = Edit(Span(tokens.end(token - 1), tokens.end(token)), f"({context.written(token)})")
        fixes = (Fix("Put the argument in parentheses", (edit,)),)
    message = "Arguments go in parentheses, as in `f(a, b)`."
    # `that a = b` is from a sentence, and `x y` or `p q` may lack an operator.
    function = context.written(token - 1)
    is_function = function in kinds.BUILT_INS or function.rstrip("0123456789'") in ("f", "g", "h")
    yield Hint(message, tokens.between(token - 1, last), fixes, is_choice=not is_function)
