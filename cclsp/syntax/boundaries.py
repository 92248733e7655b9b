# Compiled by mypyc.
"""Where each statement and each step ends, found from its tokens, whether or not it parses."""

import unicodedata
from typing import Final

from mypy_extensions import i64

from cclsp.syntax import spellings as kinds
from cclsp.syntax.statements import UNKNOWN
from cclsp.syntax.tokens import FIXED_WORDS, Tokens, bracket_change

_KINDS_OF_WORDS: Final = {FIXED_WORDS.index(word): kind for word, kind in kinds.STEP_WORDS.items()}
HEAD_KINDS: Final = (
    kinds.PROCEDURE,
    kinds.IF,
    kinds.ELSE,
    kinds.REPEAT,
    kinds.WHILE,
)  # Their lines end at a `{`.
NO_CLAUSE: Final = -1
# What may start a formula, but cannot follow a name in one.
_NEVER_AFTER_NAME: Final = frozenset(
    [*kinds.ATOMS, *kinds.QUANTIFIERS, kinds.NOT, kinds.IF, kinds.DISTINCT]
)
_FARTHEST_LOOK: Final = 1000  # in tokens


def statement_kind_at(tokens: Tokens, first: i64) -> i64:
    """The kind that the statement which starts here seems meant to have, outside a procedure."""
    kind = tokens.kind(first)
    if kind <= kinds.LAST_STATEMENT_KEYWORD or kind == kinds.CLOSE_CURLY:
        return kind
    kind = _miscased_keyword(tokens, first)
    return kinds.PROCEDURE if kind == UNKNOWN and _is_foreign_head(tokens, first) else kind


def _is_foreign_head(tokens: Tokens, first: i64) -> bool:
    """Whether a line is like `method f(x) {` or `static int f(x) {`, whose steps are no errors."""
    at = first
    while at < tokens.count() and tokens.kind(at) == kinds.NAME and at < first + 4:
        if at > first and tokens.starts_line(at):
            return False
        at += 1
    if at < first + 2 or at == tokens.count() or tokens.kind(at) != kinds.OPEN_ROUND:
        return False
    if tokens.kind(statement_end(tokens, UNKNOWN, first) - 1) == kinds.OPEN_CURLY:
        return True
    # Pasted text may have braces further on, so a line that only seems a clause is not enough.
    clause = clause_kind_at(tokens, kinds.PROCEDURE, step_end(tokens, kinds.PROCEDURE, first))
    is_method = tokens.name(first).lower() in ("method", "procedure")
    return clause != NO_CLAUSE and (clause != kinds.RESERVED or is_method)


def _miscased_keyword(tokens: Tokens, token: i64) -> i64:
    """The statement keyword that a name such as `Goal` stands for, unless it is an operand."""
    if tokens.kind(token) != kinds.NAME:
        return UNKNOWN
    kind: i64 = kinds.KINDS.get(tokens.name(token).lower(), UNKNOWN)
    if kind > kinds.LAST_STATEMENT_KEYWORD:
        return UNKNOWN
    is_operand = token + 1 < tokens.count() and is_binary(tokens.kind(token + 1))
    if kind == kinds.PROCEDURE and token + 1 < tokens.count() and not tokens.starts_line(token + 1):
        # `procedure(a) = b` is a formula, but `procedure (a) {` lacks a name.
        is_operand = tokens.kind(statement_end(tokens, UNKNOWN, token) - 1) != kinds.OPEN_CURLY
    return UNKNOWN if is_operand else kind


def is_binary(kind: i64) -> bool:
    return kinds.FIRST_BINARY <= kind <= kinds.LAST_BINARY


def statement_end(tokens: Tokens, statement_kind: i64, first: i64) -> i64:
    """The token after a statement that stands outside a procedure."""
    count = tokens.count()
    if statement_kind == kinds.CLOSE_CURLY:
        return first + (2 if first + 1 < count and tokens.kind(first + 1) == kinds.SEMICOLON else 1)
    brackets: i64 = 0
    # Braces in a formula are an error, but they must not be taken for those of a block.
    braces: i64 = 0
    at = first + 1
    while at < count:
        previous = tokens.kind(at - 1)
        kind = tokens.kind(at)
        is_keyword = kind <= kinds.LAST_STATEMENT_KEYWORD
        brackets = max(brackets + bracket_change(previous), 0)
        if previous == kinds.CLOSE_CURLY:
            braces -= 1
        elif previous == kinds.OPEN_CURLY:
            if statement_kind == kinds.PROBLEM or is_keyword or tokens.starts_line(at):
                break
            braces += 1
        if tokens.starts_line(at):
            if is_keyword or kind == kinds.CLOSE_CURLY or _starts_miscased_statement(tokens, at):
                break
            opens = kind == kinds.OPEN_CURLY and statement_kind in (kinds.PROBLEM, UNKNOWN)
            if brackets == 0 and not opens and not _goes_on(tokens, at):
                break
        elif (is_keyword and previous == kinds.SEMICOLON) or (
            kind == kinds.CLOSE_CURLY and braces == 0
        ):
            break
        at += 1
    return at


def _goes_on(tokens: Tokens, token: i64) -> bool:
    """Whether an operator joins the line that this token starts to the one before."""
    previous = tokens.kind(token - 1)
    if kinds.FIRST_BINARY <= previous <= kinds.LAST_UNFINISHED:
        return True
    is_operator = is_binary(tokens.kind(token)) or _is_meant_as_binary(tokens, token)
    return is_operator and previous != kinds.SEMICOLON


def _is_meant_as_binary(tokens: Tokens, token: i64) -> bool:
    """Whether a line starts with a foreign operator, such as `OR`, and so goes with the last."""
    if (
        not kinds.CLOSE_ROUND <= tokens.kind(token - 1) <= kinds.FALSE
    ):  # No operand ends the line before.
        return False
    if tokens.kind(token) == kinds.STRAY:
        return unicodedata.category(tokens.spelling(token)) == "Sm"
    if tokens.kind(token) != kinds.NAME or token + 1 == tokens.count():
        return False
    following = tokens.kind(token + 1)
    return (
        tokens.name(token).lower() in kinds.FOREIGN_CONNECTIVES
        and not is_binary(following)
        and not (following == kinds.OPEN_ROUND and tokens.name(token) in ("v", "V"))
    )


def _starts_miscased_statement(tokens: Tokens, token: i64) -> bool:
    """Whether a line starts as `Goal a` does. Two names in a row are never part of a formula."""
    return (
        token + 1 < tokens.count()
        and tokens.kind(token + 1) == kinds.NAME
        and not tokens.starts_line(token + 1)
        and tokens.kind(token) == kinds.NAME
        and kinds.KINDS.get(tokens.name(token).lower(), UNKNOWN) <= kinds.LAST_STATEMENT_KEYWORD
    )


def step_kind_at(tokens: Tokens, first: i64) -> i64:
    """The kind of the step that starts here. Whatever is no other is taken for an assignment."""
    kind = tokens.kind(first)
    if (
        kind == kinds.CLOSE_CURLY
        and first + 1 < tokens.count()
        and tokens.kind(first + 1) == kinds.ELSE
    ):
        return kinds.ELSE
    if kind == kinds.NAME:
        kind = _KINDS_OF_WORDS.get(tokens.word(first), kinds.DEFINE)
        return kinds.DEFINE if kind > kinds.WHILE and _is_assigned(tokens, first) else kind
    if kind in (kinds.IF, kinds.ELSE, kinds.CLOSE_CURLY):
        return kind
    return kinds.DEFINE


def _is_assigned(tokens: Tokens, name: i64) -> bool:
    """Whether a name starts an assignment, as in `assert := 1` and `break[i], x := 1, 2`."""
    depth: i64 = 0
    for at in range(name + 1, min(name + _FARTHEST_LOOK, tokens.count())):
        kind = tokens.kind(at)
        if kind == kinds.CLOSE_CURLY or (depth == 0 and kind != kinds.OPEN_SQUARE):
            return kind in (kinds.DEFINE, kinds.COMMA)
        depth += bracket_change(kind)
    return name + _FARTHEST_LOOK < tokens.count()


def _is_clause(kind: i64) -> bool:
    return kinds.REQUIRES <= kind <= kinds.RESERVED


def _is_lone_word(tokens: Tokens, token: i64) -> bool:
    """Whether a name is all of its statement, as a keyword is while it is being typed."""
    return tokens.kind(token) == kinds.NAME and step_end(tokens, kinds.DEFINE, token) == token + 1


def clause_kind_at(tokens: Tokens, head_kind: i64, first: i64) -> i64:
    """The kind of the clause that starts here, after a head with no `{` yet. Or else NO_CLAUSE.

    A lone word is meant as one, and so is a line that does nothing and leads on to a clause or the
    `{`. Those are RESERVED.
    """
    depth: i64 = 0
    for at in range(first, min(first + _FARTHEST_LOOK, tokens.count())):
        kind = tokens.kind(at)
        depth += bracket_change(kind)
        starts = at == first or tokens.starts_line(at)
        step_kind = step_kind_at(tokens, at) if starts else kinds.DEFINE
        if at == first and _is_clause(step_kind):
            return step_kind
        if head_kind not in kinds.CLAUSES_OF:
            break
        if kind == kinds.OPEN_CURLY or _is_clause(step_kind):
            return NO_CLAUSE if at == first else kinds.RESERVED
        if at == first and step_kind == kinds.DEFINE and _is_lone_word(tokens, at):
            return kinds.RESERVED
        is_step = step_kind not in (kinds.DEFINE, kinds.ASSERT)
        is_step = is_step or (kind == kinds.DEFINE and depth <= 0)
        if is_step or kind <= kinds.LAST_STATEMENT_KEYWORD or kind == kinds.CLOSE_CURLY:
            break
    return NO_CLAUSE


def step_end(tokens: Tokens, step_kind: i64, first: i64) -> i64:
    """The token after a step, a clause, or the first line of a procedure."""
    at = first + 1
    if step_kind == kinds.CLOSE_CURLY:
        return at + int(at < tokens.count() and tokens.kind(at) == kinds.SEMICOLON)
    if tokens.kind(first) == kinds.CLOSE_CURLY:
        at += 1
    opens = step_kind in HEAD_KINDS
    is_clause = _is_clause(step_kind)
    ends_at_clause = is_clause or (opens and step_kind != kinds.ELSE)
    has_sign = has_jml = False
    brackets: i64 = 0
    braces: i64 = 0  # in a formula, where they are an error
    while at < tokens.count():
        previous = tokens.kind(at - 1)
        kind = tokens.kind(at)
        brackets = max(brackets + bracket_change(previous), 0)
        has_sign = has_sign or (previous == kinds.DEFINE and brackets == 0)
        braces += int(previous == kinds.OPEN_CURLY) - int(previous == kinds.CLOSE_CURLY)
        if previous == kinds.OPEN_CURLY and (opens or tokens.starts_line(at)):
            break
        # JML's `\forall int k; p; q` is one mistake.
        has_jml = has_jml or (previous == kinds.STRAY and kinds.FORALL <= kind <= kinds.EXISTS)
        if (previous == kinds.SEMICOLON and brackets == 0 and not has_jml) or (
            kind == kinds.CLOSE_CURLY and braces <= 0
        ):
            break
        if is_clause and kind == kinds.OPEN_CURLY:
            break
        follows_operand = at > first + 1 and kinds.CLOSE_ROUND <= previous <= kinds.FALSE
        if ends_at_clause and follows_operand and _is_clause(step_kind_at(tokens, at)):
            break
        if tokens.starts_line(at):
            lists_targets = step_kind == kinds.DEFINE and previous == kinds.COMMA and not has_sign
            if kind <= kinds.LAST_STATEMENT_KEYWORD or (
                not (lists_targets and brackets == 0) and _starts_step(tokens, at, brackets > 0)
            ):
                break
            if brackets == 0 and kind != kinds.OPEN_CURLY and not _goes_on(tokens, at):
                break
        at += 1
    return at


def _starts_step(tokens: Tokens, first: i64, in_brackets: bool) -> bool:
    """Whether a line is a step of its own, even though the one before may be unfinished."""
    step_kind = step_kind_at(tokens, first)
    last = min(first + _FARTHEST_LOOK, tokens.count())
    depth: i64 = 0
    signs: i64 = 0
    at = first
    while at < last and (at == first or not tokens.starts_line(at)):
        depth += bracket_change(tokens.kind(at))
        signs += int(depth == 0 and tokens.kind(at) == kinds.DEFINE)
        at += 1
    if step_kind in (kinds.IF, kinds.ELSE):
        return kinds.OPEN_CURLY in tokens.kinds[first:at]
    if tokens.kind(first) != kinds.NAME or depth < 0 or at == first + 1:
        return False
    if step_kind >= kinds.WHILE and tokens.kind(first + 1) in _NEVER_AFTER_NAME:
        return True
    may_be_name = step_kind == kinds.DEFINE or step_kind > kinds.WHILE
    if signs == 0 and (may_be_name or is_binary(tokens.kind(first + 1))):
        return False
    # In `a[⏎ i := v ⏎]`, the bracket is closed before anything else is assigned.
    while in_brackets and at < last:
        kind = tokens.kind(at)
        depth += bracket_change(kind)
        if depth < 0:
            return False
        if kind in (kinds.OPEN_CURLY, kinds.CLOSE_CURLY) or (depth == 0 and kind == kinds.DEFINE):
            return True
        at += 1
    return not in_brackets or at == tokens.count()
