"""Slips in a procedure's first line and in its steps: mostly the habits of other languages."""

import re
from collections.abc import Iterator
from typing import Final

from cclsp.source.diagnostics import Edit, Fix
from cclsp.source.positions import Span
from cclsp.syntax import spellings as kinds
from cclsp.syntax.characters import quoted
from cclsp.syntax.obstacle import ATOMS, OPERATORS, Obstacle
from cclsp.syntax.slips.slip import GUESS, SURE, Slip, insertion, rewrite
from cclsp.syntax.statements import NO_TOKEN, UNCLOSED, Statement, is_binary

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


def mismatch(statement: Statement) -> str:
    """For a line of a procedure that parses, but whose brace has no partner."""
    if statement.mismatch == UNCLOSED:
        keyword = kinds.TERMINALS[statement.kind][1][0]
        return f"This `{keyword}` is never closed: expected `}}`."
    if statement.kind == kinds.ELSE:
        return "This `else` follows no `if`."
    return "This `}` closes nothing."


def contract_slips(obstacle: Obstacle) -> Iterator[Slip]:
    """The words with which other verifiers state claims in code. No fix keeps their meaning."""
    statement = obstacle.statement
    token = obstacle.token if statement.kind == kinds.PROCEDURE else statement.first
    word, after = obstacle.written(token), statement.kind_at(token + 1)
    # Outside a procedure, `assert` may be meant as `assume` or as `goal`.
    is_inside = statement.header != NO_TOKEN or (word.islower() and word != "assert")
    is_name = is_binary(after) or after in (kinds.COMMA, kinds.OPEN_SQUARE)
    if CONTRACT_WORDS.fullmatch(word) and is_inside and not is_name:
        message = f"There is no `{word}`: a procedure states no claims or conditions."
        advice = "Write a `goal` about a call, such as `goal p(a) -> f(a) = a`."
        yield Slip(f"{message}\n{advice}", obstacle.tokens.span(token))


def compiler_slips(obstacle: Obstacle) -> Iterator[Slip]:
    """Names and operators as compilers write them. Elsewhere, these signs are other slips."""
    statement, tokens, token = obstacle.statement, obstacle.tokens, obstacle.token
    written = obstacle.written(token)
    is_joined = obstacle.following in ATOMS and tokens.end(token) == tokens.start(token + 1)
    if is_joined and (
        (written == "." and obstacle.previous == kinds.NAME)
        or (written in ("%", "@", "$") and not obstacle.after_operand)
    ):
        message = f"A name has no `{written}`: write `v1` for `%1`, and `x_addr` for `x.addr`."
        yield Slip(message, obstacle.span)
    if written == "%" and obstacle.after_operand:
        yield Slip("There is no `%`: write it as a function, such as `rem(x, y)`.", obstacle.span)
    if written in ("<", ">") and obstacle.written(token - 1) == written:
        message = f"There is no `{2 * written}`: write it as a function, such as `shift(x, y)`."
        yield Slip(message, tokens.between(token - 1, token))
    if written == "-" and obstacle.previous in (kinds.DEFINE, kinds.RETURN):
        yield Slip("`-` needs a term on each side: write `0 - x` for a negative.", obstacle.span)
    if token == statement.first + 1 and obstacle.written(token - 1) in ("elif", "elsif"):
        word = token - 1
        yield rewrite(
            f"Write `else if` for `{obstacle.written(word)}`.", tokens, word, word, "else if", SURE
        )


def procedure_slips(obstacle: Obstacle) -> Iterator[Slip]:
    """If none applies, the trouble is in a formula."""
    statement = obstacle.statement
    if statement.kind == kinds.PROCEDURE:
        yield from _first_line_slips(obstacle)
    elif statement.kind == kinds.RESERVED:
        word = obstacle.written(statement.first)
        yield Slip(f"`{word}` is reserved for later: {_ONLY_REPEAT}.", statement.keyword_span)
    elif statement.kind == kinds.REPEAT and obstacle.token == statement.first + 1:
        yield Slip("`repeat` takes a numeral, as in `repeat 3 {`.", obstacle.span)
    elif statement.kind == kinds.RETURN:
        yield from _return_slips(obstacle)
    elif statement.kind == kinds.DEFINE:
        yield from _assignment_slips(obstacle)
    else:
        yield from _brace_slips(obstacle)


def _first_line_slips(obstacle: Obstacle) -> Iterator[Slip]:
    statement, tokens, token = obstacle.statement, obstacle.tokens, obstacle.token
    if token > statement.first:
        yield from _brace_slips(obstacle)
        if obstacle.kind == obstacle.previous == kinds.NAME and obstacle.waiting != NO_TOKEN:
            yield Slip("Parameters have commas between them, and no types.", obstacle.span)
        message, span = obstacle.plain_complaint()
        yield Slip(f"{message}\n{_FIRST_LINE}", span)
    if obstacle.following == kinds.NAME:
        if obstacle.written(token).lower() not in _FUNCTION_WORDS:
            yield Slip(
                f"Expected `procedure`, but found {obstacle.found()}.\n{_FIRST_LINE}", obstacle.span
            )
        message = f"Write `procedure` for {obstacle.found()}.\n{_FIRST_LINE}"
        yield rewrite(message, tokens, token, token, "procedure", SURE)
    yield Slip(f"Expected a name after {obstacle.found()}.\n{_FIRST_LINE}", obstacle.span)


def _brace_slips(obstacle: Obstacle) -> Iterator[Slip]:
    statement, token = obstacle.statement, obstacle.token
    if token == statement.first:
        yield Slip("An `else` follows the `}` of its `if`: write `} else {`.", obstacle.span)
    if obstacle.waiting != NO_TOKEN or obstacle.wants_operand:
        return
    if kinds.OPEN_CURLY in obstacle.expected or statement.has_condition():
        after = quoted(obstacle.written(token - 1))
        if obstacle.at_end:
            yield Slip(
                f"Expected `{{` after {after}: the steps inside go in braces.", obstacle.span
            )
        if obstacle.kind in (kinds.THEN, kinds.COLON, kinds.NAME) and not _is_connective(obstacle):
            message = f"Expected `{{` after {after}, but found {obstacle.found()}."
            yield Slip(f"{message}\nThe steps inside go in braces.", obstacle.span)


def _is_connective(obstacle: Obstacle) -> bool:
    return obstacle.written(obstacle.token).lower() in kinds.FOREIGN_CONNECTIVES


def _return_slips(obstacle: Obstacle) -> Iterator[Slip]:
    statement, tokens, token = obstacle.statement, obstacle.tokens, obstacle.token
    if token == statement.first + 1 and obstacle.kind in (-1, kinds.SEMICOLON, kinds.DEFINE):
        message = "Expected a term or formula after `return`, on the same line."
        yield Slip(f"{message}\nA call stands for what it returns.", statement.keyword_span)
    if obstacle.kind == kinds.COMMA and obstacle.after_operand and obstacle.waiting == NO_TOKEN:
        last = statement.end - 1 - (statement.kind_at(statement.end - 1) == kinds.SEMICOLON)
        edits = (
            insertion(tokens.start(statement.first + 1), "["),
            insertion(tokens.end(last), "]"),
        )
        message = "Several results are returned as a list: `return [x, y]`."
        yield Slip(message, obstacle.span, (Fix("Return a list", edits),))


def _assignment_slips(obstacle: Obstacle) -> Iterator[Slip]:
    statement, tokens, token = obstacle.statement, obstacle.tokens, obstacle.token
    first, kind = statement.first, obstacle.kind
    word = obstacle.written(first)
    if any(sign < token for sign in statement.defining_signs()):
        if kind == kinds.DEFINE and obstacle.waiting == NO_TOKEN:
            yield Slip(
                "A step has one `:=`. Put steps on lines of their own, or `;` between them.",
                obstacle.span,
            )
        if obstacle.written(token) == "?":
            yield Slip("Write `if c then a else b` for `c ? a : b`.", obstacle.span)
        return
    if obstacle.waiting != NO_TOKEN:
        return
    if token == first + 1 and word in (*_LOOPS, *_JUMPS):
        lack = _ONLY_REPEAT if word in _LOOPS else "branch with `if`, and leave with `return`"
        yield Slip(f"There is no `{word}`: {lack}.", tokens.span(first))
    if token == first + 1 and word.lower() in ("return", "repeat", "if") and not word.islower():
        message = f"Keywords are lower case: write `{word.lower()}`."
        yield rewrite(message, tokens, first, first, word.lower(), SURE)
    if _DECLARATION.fullmatch(word) and (
        statement.kind_at(first + 1) == kinds.NAME
        and statement.kind_at(first + 2) in (kinds.DEFINE, kinds.EQUAL, kinds.SEMICOLON)
    ):
        span = Span(tokens.start(first), tokens.start(first + 1))
        fix = Fix(f"Remove {quoted(word)}", (Edit(span, ""),))
        # In braces, it may be meant to hide a variable of its name, and not to change it.
        earlier = map(tokens.word, range(statement.header, first))
        may_hide = statement.depth > 1 and tokens.word(first + 1) in earlier
        message = "A variable needs no declaration: just assign it."
        yield Slip(message, tokens.span(first), (fix,), is_choice=may_hide)
    if token == first:
        if kind <= kinds.LAST_STATEMENT_KEYWORD:
            yield Slip(
                f"A procedure holds only steps: move this `{word}` out of it.", obstacle.span
            )
        yield Slip(f"{_STEPS}, but this starts with {obstacle.found()}.", obstacle.span)
    if obstacle.written(token) in ("=", "←", "≔"):
        slip = rewrite("A step assigns with `:=`.", tokens, token, token, ":=", SURE)
        # `x = y = 0` may assign both.
        rest = range(token + 1, statement.end)
        yield slip._replace(is_choice=any(obstacle.written(each) == "=" for each in rest))
    if obstacle.written(token) + obstacle.written(token + 1) == "<-":
        yield rewrite("A step assigns with `:=`.", tokens, token, token + 1, ":=", GUESS)
    if obstacle.at_end and tokens.text.startswith(("//=", " //="), obstacle.span.end):
        yield Slip(
            "There is no `//=`, and `//` starts a comment: write `x := x / …`.", obstacle.span
        )
    if kind in OPERATORS and obstacle.following in (kinds.EQUAL, kind):
        sign = obstacle.written(token)
        message = f"There is no `{sign}{obstacle.written(token + 1)}`: write `x := x {sign} …`."
        yield Slip(message, tokens.between(token, token + 1))
    if kind == kinds.OPEN_ROUND and token == first + 1 and not statement.defining_signs():
        message = "A call changes nothing, so it is no step: assign its result, as in `x := f(x)`."
        yield Slip(message, statement.span)
    found = "the step ends" if obstacle.at_end else f"found {obstacle.found()}"
    wanted = "a variable" if obstacle.previous == kinds.COMMA else "`:=`"
    after = quoted(obstacle.written(token - 1))
    yield Slip(f"Expected {wanted} after {after}, but {found}.\n{_STEPS}.", obstacle.span)
