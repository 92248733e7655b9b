"""Hints for types and declarations, which other languages have and this one does not."""

import re
from collections.abc import Iterator
from typing import Final, NamedTuple

from cclsp.logic.numbers import INTEGERS
from cclsp.source.diagnostics import Edit, Fix
from cclsp.source.positions import Span
from cclsp.syntax import spellings as kinds
from cclsp.syntax.characters import quoted
from cclsp.syntax.hints.error_context import ErrorContext
from cclsp.syntax.hints.hint import Hint, removal
from cclsp.syntax.statements import Statement
from cclsp.syntax.tokens import bracket_change

_DECLARATION: Final = re.compile(
    r"let|var|val|const|auto|local|bool|float|double|long|(?:[us]?int|[iuf])\d*|\w+_t"
)
# Types that say no more of a value than its use here does. `nat` says that it is not negative.
_PLAIN_TYPE: Final = re.compile(r"(?i:int|integer|real|bool|boolean|array|seq|map|const|[^\w*&]+)")
_NO_TYPES: Final = "For integers, write `assume integers`."


class Untyped(NamedTuple):
    """A list of names, and the edits that leave out their types."""

    names: list[int]
    edits: list[Edit]
    is_sure: bool  # that the types say nothing more


def untyped(statement: Statement, first: int, end: int) -> Untyped | None:
    """What stands between two tokens, if that is a list such as `x: int, y` or `int a[]`."""
    tokens = statement.tokens
    cuts, depth = [first - 1], 0
    for token in range(first, end):
        kind = tokens.kind(token)
        depth += bracket_change(kind) + (kind == kinds.LESS) - (kind == kinds.GREATER)
        cuts += [token] if kind == kinds.COMMA and depth == 0 else []
    found = Untyped([], [], True)
    for before, after in zip(cuts, [*cuts[1:], end], strict=True):
        names = [each for each in range(before + 1, after) if tokens.kind(each) == kinds.NAME]
        if names[:1] != [before + 1]:
            return None
        name = names[0]
        if statement.kind_at(name + 1) != kinds.COLON and after > name + 1:
            word = tokens.spelling(name)
            if len(names) < 2 or not (_DECLARATION.fullmatch(word) or _PLAIN_TYPE.fullmatch(word)):
                return None
            name = names[-1]
        found.names.append(name)
        if name > before + 1:
            found.edits.append(Edit(Span(tokens.start(before + 1), tokens.start(name)), ""))
        if name < after - 1:
            found.edits.append(Edit(Span(tokens.end(name), tokens.end(after - 1)), ""))
        others = [tokens.spelling(each) for each in range(before + 1, after) if each != name]
        found = found._replace(is_sure=found.is_sure and all(map(_PLAIN_TYPE.fullmatch, others)))
    return found


def head_without_types(statement: Statement) -> Untyped | None:
    """The parameters of a procedure's first line, if they or its result have types."""
    tokens, opener = statement.tokens, statement.first + 2
    closer = statement.closer(opener) if statement.kind_at(opener) == kinds.OPEN_ROUND else opener
    if closer == opener or statement.kind_at(closer) != kinds.CLOSE_ROUND:
        return None
    found = untyped(statement, opener + 1, closer) if closer > opener + 1 else Untyped([], [], True)
    last = statement.end - 1 - (statement.kind_at(statement.end - 1) == kinds.OPEN_CURLY)
    if found and last > closer + 1 and tokens.spelling(closer + 1) in (":", "->"):
        result = [tokens.spelling(each) for each in range(closer + 1, last + 1)]
        found.edits.append(Edit(Span(tokens.end(closer), tokens.end(last)), ""))
        found = found._replace(is_sure=found.is_sure and all(map(_PLAIN_TYPE.fullmatch, result)))
    return found if found and found.edits else None


def declaration_hints(context: ErrorContext) -> Iterator[Hint]:
    """Hints for a step such as `var x: int := 0`, or `int x = 0`."""
    statement, tokens, first = context.statement, context.tokens, context.statement.first
    word = context.written(first)
    if not _DECLARATION.fullmatch(word) or statement.kind_at(first + 1) != kinds.NAME:
        return
    ends = (kinds.DEFINE, kinds.EQUAL, kinds.SEMICOLON, -1)
    end = next(each for each in range(first, statement.end + 1) if statement.kind_at(each) in ends)
    found = untyped(statement, first + 1, end)
    if found is None:
        return
    title = f"Remove {quoted(word)}" if not found.edits else "Remove the declaration"
    fix = Fix(title, (removal(tokens, first), *found.edits))
    # In braces, it may be meant to hide a variable of its name, and not to change it.
    earlier = map(tokens.word, range(statement.header, first))
    words = {tokens.word(name) for name in found.names}
    may_hide = statement.parent != statement.header and not words.isdisjoint(earlier)
    message = "A variable needs no declaration: just assign it."
    yield Hint(message, tokens.span(first), (fix,), is_choice=may_hide or not found.is_sure)


def typed_quantifier_hints(context: ErrorContext) -> Iterator[Hint]:
    """Hints for `forall k: int :: …` and `forall k | 0 <= k :: …`."""
    statement, tokens = context.statement, context.tokens
    head = context.token - 1
    while statement.kind_at(head) in (kinds.NAME, kinds.COMMA):
        head -= 1
    if kinds.DOT not in context.expected or statement.kind_at(head) not in kinds.QUANTIFIERS:
        return
    end = context.token
    while statement.kind_at(end) not in (-1, kinds.DOT, *kinds.QUANTIFIERS) and not (
        statement.kind_at(end) == statement.kind_at(end + 1) == kinds.COLON
    ):
        end += 1
    if statement.kind_at(end) not in (kinds.DOT, kinds.COLON):
        return
    word = kinds.TERMINALS[tokens.kind(head)][1][0]
    if statement.kind_at(end) == kinds.COLON and "|" in map(context.written, range(head, end)):
        joint = "->" if word == "forall" else "and"
        message = f"A quantifier has no type or range: write `{word} k. 0 <= k < n {joint} …`."
        yield Hint(message, tokens.between(context.token, end + 1))
    found = untyped(statement, head + 1, end)
    is_type = kinds.OPEN_ROUND not in tokens.kinds[head:end] and end + 1 < statement.end
    if found and found.edits and is_type:
        last = end + (statement.kind_at(end) == kinds.COLON)
        listed = ", ".join(map(tokens.spelling, found.names))
        edit = Edit(tokens.between(head + 1, last), f"{listed}.")
        message = f"A quantified name has no type: write `{word} k. …`.\n{_NO_TYPES}"
        fixes = (Fix("Remove the types", (edit,)),)
        # With no type, it ranges over every value.
        types = {tokens.spelling(each) for each in range(head + 1, end) if each not in found.names}
        is_sure = types <= {":", ",", "int", "integer"} and INTEGERS in tokens.words
        yield Hint(message, tokens.between(context.token, end - 1), fixes, is_choice=not is_sure)
