"""Hints for a procedure's first line and its steps: mostly the habits of other languages."""

from collections.abc import Iterator
from typing import Final

from cclsp.source.diagnostics import SYNTAX_ERROR, Diagnostic, Edit, Fix
from cclsp.syntax import spellings as kinds
from cclsp.syntax.hints.contract_hints import NO_RETURNS, misplaced_clause, stray_line_hint
from cclsp.syntax.hints.error_context import ErrorContext
from cclsp.syntax.hints.hint import GUESS, SURE, Hint, insertion, removal, replacement, rewrite
from cclsp.syntax.hints.notation import lower_case
from cclsp.syntax.hints.type_hints import declaration_hints, head_without_types
from cclsp.syntax.spellings import ATOMS, OPERATORS
from cclsp.syntax.statements import NO_TOKEN, Statement
from cclsp.syntax.tree import BODILESS, MISPLACED, UNCLOSED

_FIRST_LINE: Final = "A procedure starts as in `procedure name(x, y) {`."
_STEPS: Final = "A step is `x := …`, `if … {`, `while … {`, `assert …` or `return …`"
_LOOPS: Final = ("for", "do", "loop", "foreach")
_BLOCK_ENDS: Final = ("od", "done", "end", "fi", "endif", "endwhile")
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
    "bool",
    "void",
)


def mismatch(statement: Statement, why: int) -> Diagnostic:
    """The error for a line of a procedure that parses, but has no partner."""
    if why == MISPLACED:
        return misplaced_clause(statement)
    if why == UNCLOSED:
        message = f"This `{kinds.TERMINALS[statement.kind][1][0]}` is never closed: expected `}}`."
    elif why == BODILESS:
        message = "Expected `{` or another clause after this one.\nThe steps inside go in braces."
    elif statement.kind == kinds.ELSE:
        message = "This `else` follows no `if`."
    else:
        message = "This `}` closes nothing."
    return Diagnostic(SYNTAX_ERROR, message, statement.span)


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


def update_hints(context: ErrorContext) -> Iterator[Hint]:
    """Hints for `i++`, `++i` and `a[i] += 1`."""
    statement, tokens, token = context.statement, context.tokens, context.token
    if statement.kind != kinds.DEFINE or context.waiting != NO_TOKEN or statement.defining_signs():
        return
    sign, second = context.written(token), context.written(token + 1)
    if context.kind not in OPERATORS or second not in ("=", sign):
        return
    first, last = statement.first, statement.end - 1
    last -= statement.kind_at(last) == kinds.SEMICOLON
    start, end = (token + 2, last) if token == first else (first, token - 1)
    target = tokens.text[slice(*tokens.between(start, end))] if start <= end else ""
    span, fixes = tokens.between(token, token + 1), tuple[Fix, ...]()
    amount = (
        "1" if second == sign and sign in "+-" and (token == first or last == token + 1) else ""
    )
    if second == "=" and first < token < last - 1:
        amount = tokens.text[slice(*tokens.between(token + 2, last))]
        is_operand = statement.closer(token + 3) == last
        is_operand = is_operand and statement.kind_at(token + 3) in kinds.OPENERS
        amount = amount if last == token + 2 or is_operand else f"({amount})"
    if target and amount and kinds.COMMA not in statement.token_kinds()[: token - first]:
        edit = Edit(tokens.between(first, last), f"{target} := {target} {sign} {amount}")
        fixes = (Fix(f"Write `:=`, in place of `{sign}{second}`", (edit,)),)
    example = f"`x := x {sign} {'1' if second == sign else '…'}`"
    if second == "=" or sign in "+-":
        yield Hint(f"There is no `{sign}{second}`: write {example}.", span, fixes)


def procedure_hints(context: ErrorContext) -> Iterator[Hint]:
    """Hints for a step or a first line. If none applies, the trouble is in a formula."""
    statement = context.statement
    if statement.kind == kinds.PROCEDURE:
        yield from _first_line_hints(context)
    elif statement.kind == kinds.RESERVED:
        yield stray_line_hint(context)
    elif statement.kind in (kinds.BREAK, kinds.CONTINUE):
        word = context.written(statement.first)
        yield Hint(f"Nothing follows `{word}`, which is about the innermost loop.", context.span)
    elif statement.kind == kinds.REPEAT and context.token == statement.first + 1:
        yield Hint("`repeat` takes a numeral, as in `repeat 3 {`.", context.span)
    elif statement.kind == kinds.RETURN:
        yield from _return_hints(context)
    elif statement.kind == kinds.DEFINE:
        yield from _assignment_hints(context)
    elif not statement.is_specification():
        yield from _brace_hints(context)


def _first_line_hints(context: ErrorContext) -> Iterator[Hint]:
    statement, token = context.statement, context.token
    yield from _foreign_head_hints(context)
    if token > statement.first:
        yield from _brace_hints(context)
        if context.kind == context.previous == kinds.NAME and context.waiting != NO_TOKEN:
            yield Hint("Parameters have commas between them, and no types.", context.span)
        message, span = context.plain_complaint()
        yield Hint(f"{message}\n{_FIRST_LINE}", span)
    if context.following == kinds.NAME:
        message = f"Expected `procedure`, but found {context.found()}."
        yield Hint(f"{message}\n{_FIRST_LINE}", context.span)
    yield Hint(f"Expected a name after {context.found()}.\n{_FIRST_LINE}", context.span)


def _foreign_head_hints(context: ErrorContext) -> Iterator[Hint]:
    """One hint for all that is foreign in `method p(x: int) returns (r: int)`."""
    statement, tokens, first = context.statement, context.tokens, context.statement.first
    remarks: list[str] = []
    edits: list[Edit] = []
    title = "Remove the types"
    if context.token == first:
        is_named = context.following == kinds.NAME != statement.kind_at(first + 2)
        if not is_named or context.written(first).lower() not in _FUNCTION_WORDS:
            return
        remarks.append(f"Write `procedure` for {context.found()}.")
        edits.append(replacement(tokens, first, first, "procedure"))
        title = f"Change {context.found()} to `procedure`"
    if (typed := head_without_types(statement)) is not None:
        remarks.append("Parameters and results have no types.")
        title += ", and remove the types" if edits else ""
        edits += typed.edits
    is_choice = typed is not None and not typed.is_sure
    fixes: tuple[Fix, ...] = (Fix(title, tuple(edits)),)
    if remarks and "returns" in map(context.written, range(first + 2, statement.end)):
        yield Hint("\n".join([*remarks, NO_RETURNS]), context.span)
    if remarks:
        yield Hint("\n".join([*remarks, _FIRST_LINE]), context.span, fixes, SURE, is_choice)


def _brace_hints(context: ErrorContext) -> Iterator[Hint]:
    statement, token = context.statement, context.token
    if token == statement.first:
        yield Hint("An `else` follows the `}` of its `if`: write `} else {`.", context.span)
    if context.waiting != NO_TOKEN or context.wants_operand:
        return
    if context.written(token) in ("do", "then") and context.following == kinds.OPEN_CURLY:
        fix = Fix(f"Remove {context.found()}", (removal(context.tokens, token),))
        yield Hint(f"No {context.found()} comes before the `{{`.", context.span, (fix,))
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
        return
    if context.waiting != NO_TOKEN:
        return
    if token == first + 1 and word in _LOOPS:
        message = f"There is no `{word}`: write `while i < n {{`, with `i := i + 1` inside."
        if word == "do":
            message = "There is no `do`: write `while true {`, and leave it with `break`."
        yield Hint(message, tokens.span(first))
    if token == first + 1 and word == "goto":
        message = "There is no `goto`: use `if`, `while`, `break`, `continue` and `return`."
        yield Hint(message, tokens.span(first))
    if token == first + 1 and word in _BLOCK_ENDS and kind in (-1, kinds.SEMICOLON):
        yield Hint(f"There is no `{word}`: the steps inside go in braces.", tokens.span(first))
    if token == first + 1 and word.lower() in (*kinds.STEP_WORDS, "if") and not word.islower():
        yield lower_case(context, first)
    yield from declaration_hints(context)
    if word == "call" and kind == kinds.NAME:
        fix = Fix("Remove `call`", (removal(tokens, first),))
        message = "There is no `call`: assign the result, as in `x := p(a)`."
        yield Hint(message, tokens.span(first), (fix,))
    if token == first:
        if kind == kinds.ASSUME:
            message = "A procedure holds only steps, and `assume` is none: move it out, or state"
            yield Hint(f"{message} what the arguments must meet in a `requires`.", context.span)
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
    if kind == kinds.OPEN_ROUND and token == first + 1 and not statement.defining_signs():
        message = "A call changes nothing, so it is no step: assign its result, as in `x := f(x)`."
        yield Hint(message, statement.span)
    wanted = "a variable" if context.previous == kinds.COMMA else "`:=`"
    yield Hint(f"{context.complaint(wanted)}\n{_STEPS}.", context.span)
