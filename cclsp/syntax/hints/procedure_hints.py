"""Hints for a procedure's first line and its steps: mostly the habits of other languages."""

import re
from collections.abc import Iterator
from typing import Final

from cclsp.source.diagnostics import Edit, Fix
from cclsp.source.positions import Span
from cclsp.syntax import spellings as kinds
from cclsp.syntax.boundaries import is_binary
from cclsp.syntax.characters import quoted
from cclsp.syntax.hints.error_context import ErrorContext
from cclsp.syntax.hints.hint import GUESS, SURE, Hint, insertion, rewrite
from cclsp.syntax.hints.notation import lower_case
from cclsp.syntax.spellings import ATOMS, OPERATORS
from cclsp.syntax.statements import NO_TOKEN, Statement
from cclsp.syntax.tree import BODILESS, MISPLACED, UNCLOSED

_FIRST_LINE: Final = "A procedure starts as in `procedure name(x, y) {`."
_STEPS: Final = "A step is `x := …`, `if … {`, `repeat 3 {` or `return …`"
_ONLY_REPEAT: Final = "the only loop is `repeat`, with a numeral, as in `repeat 3 {`"
_LOOPS: Final = ("for", "do", "loop", "foreach")
_JUMPS: Final = ("goto", "break", "continue")
CONTRACT_WORDS: Final = re.compile(r"(?i:assert|requires?|ensures?|invariant|decreases)")
_DECLARATION: Final = re.compile(
    r"let|var|val|const|auto|local|bool|float|double|long|(?:[us]?int|[iuf])\d*|\w+_t"
)
_FUNCTION_WORDS: Final = (
    "procedure",
    "function",
    "def",
    "fn",
    "fun",
    "func",
    "proc",
    "method",
    "int",
)


def mismatch(statement: Statement, why: int) -> str:
    """The message for a line of a procedure that parses, but whose brace has no partner."""
    if why == UNCLOSED:
        keyword = kinds.TERMINALS[statement.kind][1][0]
        return f"This `{keyword}` is never closed: expected `}}`."
    if why == BODILESS:
        return "Expected `{` or another clause after this one.\nThe steps inside go in braces."
    if why == MISPLACED:
        keyword = kinds.TERMINALS[statement.kind][1][0]
        head = "procedure" if statement.kind <= kinds.ENSURES else "while"
        return f"`{keyword}` belongs to a `{head}`, and stands before its `{{`."
    if statement.kind == kinds.ELSE:
        return "This `else` follows no `if`."
    return "This `}` closes nothing."


def contract_hints(context: ErrorContext) -> Iterator[Hint]:
    """The words with which other verifiers state claims in code. No fix keeps their meaning."""
    statement = context.statement
    token = context.token if statement.kind == kinds.PROCEDURE else statement.first
    word, after = context.written(token), statement.kind_at(token + 1)
    # Outside a procedure, `assert` may be meant as `assume` or as `goal`.
    is_inside = statement.header != NO_TOKEN or (word.islower() and word != "assert")
    is_name = is_binary(after) or after in (kinds.COMMA, kinds.OPEN_SQUARE)
    if CONTRACT_WORDS.fullmatch(word) and is_inside and not is_name:
        message = f"There is no `{word}`: a procedure states no claims or conditions."
        advice = "Write a `goal` about a call, such as `goal p(a) -> f(a) = a`."
        yield Hint(f"{message}\n{advice}", context.tokens.span(token))


def compiler_hints(context: ErrorContext) -> Iterator[Hint]:
    """Hints for names and operators as compilers write them, which apply only in steps."""
    statement, tokens, token = context.statement, context.tokens, context.token
    written = context.written(token)
    is_joined = context.following in ATOMS and tokens.end(token) == tokens.start(token + 1)
    if is_joined and (
        (written == "." and context.previous == kinds.NAME)
        or (written in ("%", "@", "$") and not context.after_operand)
    ):
        message = f"A name has no `{written}`: write `v1` for `%1`, and `x_addr` for `x.addr`."
        yield Hint(message, context.span)
    if written in ("<", ">") and context.written(token - 1) == written:
        message = f"There is no `{2 * written}`: write it as a function, such as `shift(x, y)`."
        yield Hint(message, tokens.between(token - 1, token))
    if token == statement.first + 1 and context.written(token - 1) in ("elif", "elsif"):
        word = token - 1
        yield rewrite(
            f"Write `else if` for `{context.written(word)}`.", tokens, word, word, "else if", SURE
        )


def procedure_hints(context: ErrorContext) -> Iterator[Hint]:
    """Hints for a step or a first line. If none applies, the trouble is in a formula."""
    statement = context.statement
    if statement.kind == kinds.PROCEDURE:
        yield from _first_line_hints(context)
    elif statement.kind == kinds.RESERVED:
        yield Hint("Expected a clause or `{`.", context.tokens.span(statement.first))
    elif statement.kind == kinds.REPEAT and context.token == statement.first + 1:
        yield Hint("`repeat` takes a numeral, as in `repeat 3 {`.", context.span)
    elif statement.kind == kinds.RETURN:
        yield from _return_hints(context)
    elif statement.kind == kinds.DEFINE:
        yield from _assignment_hints(context)
    else:
        yield from _brace_hints(context)


def _first_line_hints(context: ErrorContext) -> Iterator[Hint]:
    statement, tokens, token = context.statement, context.tokens, context.token
    if token > statement.first:
        yield from _brace_hints(context)
        if context.kind == context.previous == kinds.NAME and context.waiting != NO_TOKEN:
            yield Hint("Parameters have commas between them, and no types.", context.span)
        message, span = context.plain_complaint()
        yield Hint(f"{message}\n{_FIRST_LINE}", span)
    if context.following == kinds.NAME:
        if context.written(token).lower() not in _FUNCTION_WORDS:
            yield Hint(
                f"Expected `procedure`, but found {context.found()}.\n{_FIRST_LINE}", context.span
            )
        message = f"Write `procedure` for {context.found()}.\n{_FIRST_LINE}"
        yield rewrite(message, tokens, token, token, "procedure", SURE)
    yield Hint(f"Expected a name after {context.found()}.\n{_FIRST_LINE}", context.span)


def _brace_hints(context: ErrorContext) -> Iterator[Hint]:
    statement, token = context.statement, context.token
    if token == statement.first:
        yield Hint("An `else` follows the `}` of its `if`: write `} else {`.", context.span)
    if context.waiting != NO_TOKEN or context.wants_operand:
        return
    may_open = kinds.OPEN_CURLY in context.expected or statement.has_condition()
    is_connective = context.written(token).lower() in kinds.FOREIGN_CONNECTIVES
    if may_open and context.kind in (-1, kinds.THEN, kinds.COLON, kinds.NAME) and not is_connective:
        yield Hint(context.complaint("`{`") + "\nThe steps inside go in braces.", context.span)


def _return_hints(context: ErrorContext) -> Iterator[Hint]:
    statement, tokens, token = context.statement, context.tokens, context.token
    if token == statement.first + 1 and context.kind in (-1, kinds.SEMICOLON, kinds.DEFINE):
        message = "Expected a term or formula after `return`, on the same line."
        yield Hint(f"{message}\nA call stands for what it returns.", statement.keyword_span)
    if context.kind == kinds.COMMA and context.after_operand and context.waiting == NO_TOKEN:
        last = statement.end - 1 - (statement.kind_at(statement.end - 1) == kinds.SEMICOLON)
        edits = (
            insertion(tokens.start(statement.first + 1), "["),
            insertion(tokens.end(last), "]"),
        )
        message = "Several results are returned as a list: `return [x, y]`."
        yield Hint(message, context.span, (Fix("Return a list", edits),))


def _assignment_hints(context: ErrorContext) -> Iterator[Hint]:
    statement, tokens, token = context.statement, context.tokens, context.token
    first, kind = statement.first, context.kind
    word = context.written(first)
    if any(sign < token for sign in statement.defining_signs()):
        if kind == kinds.DEFINE and context.waiting == NO_TOKEN:
            yield Hint(
                "A step has one `:=`. Put steps on lines of their own, or `;` between them.",
                context.span,
            )
        if context.written(token) == "?":
            yield Hint("Write `if c then a else b` for `c ? a : b`.", context.span)
        return
    if context.waiting != NO_TOKEN:
        return
    if token == first + 1 and word in (*_LOOPS, *_JUMPS):
        lack = _ONLY_REPEAT if word in _LOOPS else "branch with `if`, and leave with `return`"
        yield Hint(f"There is no `{word}`: {lack}.", tokens.span(first))
    if token == first + 1 and word.lower() in ("return", "repeat", "if") and not word.islower():
        yield lower_case(context, first)
    if _DECLARATION.fullmatch(word) and (
        statement.kind_at(first + 1) == kinds.NAME
        and statement.kind_at(first + 2) in (kinds.DEFINE, kinds.EQUAL, kinds.SEMICOLON)
    ):
        span = Span(tokens.start(first), tokens.start(first + 1))
        fix = Fix(f"Remove {quoted(word)}", (Edit(span, ""),))
        # In braces, it may be meant to hide a variable of its name, and not to change it.
        earlier = map(tokens.word, range(statement.header, first))
        may_hide = statement.parent != statement.header and tokens.word(first + 1) in earlier
        message = "A variable needs no declaration: just assign it."
        yield Hint(message, tokens.span(first), (fix,), is_choice=may_hide)
    if token == first:
        if kind <= kinds.LAST_STATEMENT_KEYWORD:
            yield Hint(f"A procedure holds only steps: move this `{word}` out of it.", context.span)
        yield Hint(f"{_STEPS}, but this starts with {context.found()}.", context.span)
    if context.written(token) in ("=", "←", "≔"):
        hint = rewrite("A step assigns with `:=`.", tokens, token, token, ":=", SURE)
        # `x = y = 0` may assign both.
        rest = range(token + 1, statement.end)
        yield hint._replace(is_choice=any(context.written(each) == "=" for each in rest))
    if context.written(token) + context.written(token + 1) == "<-":
        yield rewrite("A step assigns with `:=`.", tokens, token, token + 1, ":=", GUESS)
    if context.at_end and tokens.text.startswith(("//=", " //="), context.span.end):
        yield Hint(
            "There is no `//=`, and `//` starts a comment: write `x := x / …`.", context.span
        )
    if kind in OPERATORS and context.written(token + 1) in ("=", context.written(token)):
        sign = context.written(token)
        message = f"There is no `{sign}{context.written(token + 1)}`: write `x := x {sign} …`."
        yield Hint(message, tokens.between(token, token + 1))
    if kind == kinds.OPEN_ROUND and token == first + 1 and not statement.defining_signs():
        message = "A call changes nothing, so it is no step: assign its result, as in `x := f(x)`."
        yield Hint(message, statement.span)
    wanted = "a variable" if context.previous == kinds.COMMA else "`:=`"
    yield Hint(f"{context.complaint(wanted)}\n{_STEPS}.", context.span)
