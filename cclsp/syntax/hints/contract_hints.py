"""Hints for contracts and loops as Dafny, Boogie, JML and ACSL write them."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from typing import Final

from cclsp.source.diagnostics import SYNTAX_ERROR, Diagnostic, Edit, Fix
from cclsp.source.positions import Span
from cclsp.syntax import spellings as kinds
from cclsp.syntax.boundaries import is_binary
from cclsp.syntax.characters import quoted
from cclsp.syntax.hints.error_context import ErrorContext
from cclsp.syntax.hints.hint import SURE, Hint, insertion, replacement
from cclsp.syntax.statements import NO_TOKEN, Statement

CONTRACT_WORDS: Final = re.compile(r"(?i:assert|requires?|ensures?|invariant|decreases)")
NO_RETURNS: Final = (
    "There is no `returns`: give the result with `return`, and call it `result` in an `ensures`."
)

_OURS: Final = {
    word: ours
    for ours, words in {
        "requires": "requires require precondition pre",
        "ensures": "ensures ensure postcondition post",
        "invariant": "invariant invariants inv loop_invariant maintaining maintains",
        "decreases": "decreases decrease decreasing variant loop_variant measure",
    }.items()
    for word in words.split()
}
_FRAMES: Final = ("modifies", "assigns", "assignable", "writes", "reads")
_REMOVE: Final = "Remove this clause"
_LENGTHS: Final = ("length", "len", "size", "count")
_NO_LENGTH: Final = "An array has no length: give the procedure another parameter, such as `n`."
_FREE_CHOICE: Final = "use a name that nothing defines, with an argument that differs each time"


def contract_hints(context: ErrorContext) -> Iterator[Hint]:
    statement = context.statement
    for token in (context.token - 1, context.token):
        if "".join(map(context.written, range(token, token + 3))) == "/*@":
            message = "There is no `/*@`: clauses stand by themselves, between a head and its `{`."
            yield Hint(message, context.tokens.between(token, token + 2))
    if statement.header == NO_TOKEN:
        yield from _outside_hints(context)
    elif statement.kind in (kinds.DEFINE, kinds.RESERVED):
        if not _is_name(statement, statement.first) and _has_no_sign(context):
            yield from _clause_word_hints(context, statement.first)
    elif statement.kind in kinds.CLAUSES_OF or statement.is_specification():
        is_head = statement.kind == kinds.PROCEDURE and context.token > statement.first + 1
        if context.waiting == NO_TOKEN and (is_head or context.after_operand):
            yield from _clause_word_hints(context, context.token)
    if statement.header != NO_TOKEN:
        yield from _backslash_hints(context)
        yield from _star_hints(context)
        if context.written(context.token) == "?" and context.after_operand:
            yield Hint("Write `if c then a else b` for `c ? a : b`.", context.span)
    yield from _length_hints(context)
    is_outermost = context.after_operand and context.waiting == NO_TOKEN
    if statement.kind == kinds.DECREASES and context.kind == kinds.COMMA and is_outermost:
        message = "`decreases` takes one term, a natural number that falls in each round."
        yield Hint(f"{message}\nFor `a, b` with `0 <= b < n`, write `a * n + b`.", context.span)


def _is_name(statement: Statement, token: int) -> bool:
    """Whether what follows a word shows that it is an operand or a variable."""
    after = statement.kind_at(token + 1)
    return (is_binary(after) and after != kinds.MINUS) or after in (kinds.COMMA, kinds.OPEN_SQUARE)


def _has_no_sign(context: ErrorContext) -> bool:
    return context.statement.kind == kinds.RESERVED or not context.statement.defining_signs()


def _outside_hints(context: ErrorContext) -> Iterator[Hint]:
    """Hints for a clause or a step in no procedure. `assert` may be meant as `assume` or `goal`."""
    first = context.statement.first
    word, span = context.written(first), context.tokens.span(first)
    if _is_name(context.statement, first) or context.token != first:
        return
    if CONTRACT_WORDS.fullmatch(word) and word != "assert" and word.islower():
        yield Hint(f"{_home_of(_OURS[word])}\nOutside a procedure, write `assume` or `goal`.", span)
    if word == "while" and context.statement.kind_at(context.statement.end - 1) == kinds.OPEN_CURLY:
        yield Hint("A `while` is a step, so it stands only in a `procedure`.", span)


def _home_of(clause: str) -> str:
    head = "procedure p(x)" if clause in ("requires", "ensures") else "while c"
    return f"`{clause}` stands between `{head}` and its `{{`."


def _clause_word_hints(context: ErrorContext, first: int) -> Iterator[Hint]:
    """Hints for another tool's word, at a token where a clause may be meant to start."""
    statement, tokens = context.statement, context.tokens
    last = first + (context.written(first) in ("loop", "@") and first + 1 < statement.end)
    last += context.written(last) == "loop" and last + 1 < statement.end
    word = context.written(last).lower()
    if statement.kind_at(last) != kinds.NAME:
        return
    span = tokens.between(first, last)
    found = tokens.text[slice(*span)]
    if word == "returns" and statement.kind != kinds.DEFINE:
        yield Hint(NO_RETURNS, span)
    if word == "free":
        message = "There is no `free`: every clause is checked."
        yield Hint(f"{message}\nTo take a fact on trust, `assume` it outside the procedure.", span)
    if word in _FRAMES:
        message = f"There is no `{word}`: arguments are values, and nothing outside changes."
        if word != "reads":
            yield Hint(f"{message}\nReturn the new array, and speak of it as `result`.", span)
        whole = Fix(_REMOVE, (Edit(statement.span, ""),))
        yield Hint(message, span, (whole,) if first == statement.first else ())
    is_guess = word not in _OURS
    is_among_clauses = statement.kind != kinds.DEFINE
    meant = (
        get_close_matches(word[:20], _OURS, 1, 0.75) if is_guess and is_among_clauses else [word]
    )
    if meant and meant[0] in _OURS:
        ours = _OURS[meant[0]]
        fix = Fix(f"Change {quoted(found)} to `{ours}`", (replacement(tokens, first, last, ours),))
        message = f"Write `{ours}` for {quoted(found)}."
        message += "" if is_among_clauses else f"\n{_home_of(ours)}"
        yield Hint(message, span, (fix,), is_choice=is_guess)


def stray_line_hint(context: ErrorContext) -> Hint:
    """The hint for a line among the clauses that is none."""
    statement = context.statement
    head = kinds.PROCEDURE if statement.parent == statement.header else kinds.WHILE
    one, other = (kinds.TERMINALS[kind][1][0] for kind in kinds.CLAUSES_OF[head])
    is_first = context.token == statement.first
    found = context.found() if is_first else quoted(context.written(statement.first))
    message = f"Expected `{one}`, `{other}` or `{{`, but this starts with {found}."
    return Hint(message, context.tokens.span(statement.first))


def _backslash_hints(context: ErrorContext) -> Iterator[Hint]:
    statement, tokens, token = context.statement, context.tokens, context.token
    if context.written(token) != "\\":
        return
    word = context.written(token + 1)
    span = tokens.between(token, min(token + 1, statement.end - 1))
    if word in ("result", "old"):
        edits = tuple(
            Edit(tokens.span(each), "")
            for each in range(token, statement.end)
            if context.written(each) == "\\" and context.written(each + 1) in ("result", "old")
        )
        yield Hint(f"Write `{word}` for `\\{word}`.", span, (Fix("Remove `\\`", edits),), SURE)
    if word in ("forall", "exists") and kinds.SEMICOLON in statement.token_kinds()[:-1]:
        joint = "->" if word == "forall" else "and"
        message = (
            f"Write `{word}` with no `\\`, no type and a dot: `{word} k. 0 <= k < n {joint} …`."
        )
        yield Hint(message, span)
    if word in ("valid", "valid_read", "separated"):
        yield Hint(
            f"There is no `\\{word}`: arrays are values, with an element at every index.", span
        )
    if word == "at":
        yield Hint("There is no `\\at`: `old(X)` is `X` as it was when the call began.", span)
    if word == "length":
        yield Hint(_NO_LENGTH, span)


def _star_hints(context: ErrorContext) -> Iterator[Hint]:
    """Hints for a value that is left open."""
    statement, first = context.statement, context.statement.first
    if context.written(first) == "havoc" and context.kind == kinds.NAME:
        message = f"There is no `havoc`: {_FREE_CHOICE}, as in `x := any(i)`."
        yield Hint(message, context.tokens.span(first))
    is_alone = context.following in (-1, kinds.SEMICOLON, kinds.OPEN_CURLY, kinds.CLOSE_ROUND)
    if context.kind != kinds.TIMES or not is_alone or context.after_operand:
        return
    if statement.kind == kinds.DECREASES:
        message = "There is no `decreases *`: with no `decreases`, a loop need not end."
        yield Hint(message, statement.span, (Fix(_REMOVE, (Edit(statement.span, ""),)),))
    if statement.has_condition() or context.previous == kinds.DEFINE:
        keyword = "while" if statement.kind == kinds.WHILE else "if"
        example = f"{keyword} more(i) {{" if statement.has_condition() else "x := any(i)"
        yield Hint(
            f"There is no `*` for a free choice: {_FREE_CHOICE}, as in `{example}`.", context.span
        )


def _length_hints(context: ErrorContext) -> Iterator[Hint]:
    """Hints for `a.Length` and `|a|`."""
    token, tokens = context.token, context.tokens
    is_field = context.kind == kinds.DOT and context.written(token + 1).lower() in _LENGTHS
    if is_field and context.after_operand:
        yield Hint(_NO_LENGTH, tokens.between(token - 1, token + 1))
    is_barred = context.written(token) == context.written(token + 2) == "|"
    if is_barred and context.wants_operand and context.statement.header != NO_TOKEN:
        yield Hint(_NO_LENGTH, tokens.between(token, token + 2))


def misplaced_clause(clause: Statement) -> Diagnostic:
    """The error for a clause that parses, but follows no head that takes it."""
    tokens, head = clause.tokens, clause.tokens.kind(clause.parent)
    word = tokens.name(clause.first)
    is_inside = tokens.kinds.find(kinds.OPEN_CURLY, clause.parent, clause.first) >= 0
    message, fixes = _home_of(word), tuple[Fix, ...]()
    if head == kinds.REPEAT and clause.kind in kinds.CLAUSES_OF[kinds.WHILE]:
        message = f"A `repeat` is written out in full, so it has no `{word}`."
        message += "\nWrite `assert` among its steps, or make it a `while`."
    elif is_inside and clause.kind in kinds.CLAUSES_OF.get(head, ()):
        message += "\nThis one is inside the braces."
        if tokens.kinds.find(kinds.OPEN_CURLY, clause.parent) == clause.first - 1:
            fixes = (Fix("Put the `{` after this clause", _brace_moved(clause), certain=True),)
    elif is_inside:
        message += "\nAmong the steps, write `assert`."
    elif head in kinds.CLAUSES_OF:
        one, other = (kinds.TERMINALS[kind][1][0] for kind in kinds.CLAUSES_OF[head])
        message += f"\nA `{kinds.TERMINALS[head][1][0]}` takes `{one}` and `{other}`."
    return Diagnostic(SYNTAX_ERROR, message, clause.keyword_span, (), fixes)


def _brace_moved(clause: Statement) -> tuple[Edit, ...]:
    tokens, text = clause.tokens, clause.tokens.text
    brace = tokens.span(clause.first - 1)
    is_plain = not text[tokens.end(clause.first - 2) : brace.start].strip()
    gone = Edit(Span(tokens.end(clause.first - 2), brace.end) if is_plain else brace, "")
    line_end = re.compile(r"\r\n?|\n").search(text, clause.span.end)
    if line_end is None or (clause.end < tokens.count() and not tokens.starts_line(clause.end)):
        return gone, insertion(clause.span.end, " {")
    margin = " " * tokens.indent(tokens.line_start(clause.parent))
    return gone, insertion(line_end.start(), f"{line_end[0]}{margin}{{")
