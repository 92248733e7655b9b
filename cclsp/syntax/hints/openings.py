"""Hints for how a statement starts: its keyword, its label, and what precedes its formula."""

from collections.abc import Iterator
from difflib import get_close_matches
from typing import Final

from cclsp.source.diagnostics import Edit, Fix
from cclsp.source.positions import Span
from cclsp.syntax import spellings as kinds
from cclsp.syntax.ambiguity.foreign import meant_kinds
from cclsp.syntax.characters import quoted
from cclsp.syntax.hints.error_context import ErrorContext
from cclsp.syntax.hints.hint import GUESS, LIKELY, SURE, Hint, insertion, replacement, rewrite
from cclsp.syntax.hints.notation import PREFIX_WORDS, lower_case
from cclsp.syntax.hints.prose import commenting, is_formal, is_sentence, is_word
from cclsp.syntax.spellings import ATOMS, CONNECTIVES, QUANTIFIERS, RELATIONS
from cclsp.syntax.statements import NO_TOKEN, UNKNOWN, Statement

NEEDS_KEYWORD: Final = "A formula needs `assume`, `goal`, `expect sat` or `expect unsat` before it."

IS_SMTLIB: Final = "This is SMT-LIB, not .eq."

_ASK: Final = "In an editor, the first quick fix says whether it is satisfiable or valid."
_STATEMENT_KEYWORDS: Final = ("assume", "goal", "expect", "let", "problem")
_STARTS: Final = "A statement starts with `assume`, `goal`, `expect`, `let` or `problem`"
_SYNONYMS: Final = {
    "assert": ("assume", "goal"),
    **dict.fromkeys(("assumption", "axiom", "given", "hypothesis", "suppose"), ("assume",)),
    "check": ("goal", "expect sat"),
    "assure": ("goal", "assume"),
    **dict.fromkeys(("claim", "lemma", "prove", "show", "theorem"), ("goal",)),
    **dict.fromkeys(("def", "define"), ("let",)),
    "sat": ("expect sat",),
    "unsat": ("expect unsat",),
}
_INFIX: Final = (*kinds.FOREIGN_CONNECTIVES, "!")
_DECLARATIONS: Final = ("const", "declare", "fun", "function", "predicate", "sort", "var")
_SMTLIB_COMMANDS: Final = (
    *("assert", "check-sat", "declare-", "define-", "exit)", "get-", "set-"),
    *("pop)", "pop ", "push)", "push "),
)


def first_word_hints(context: ErrorContext) -> Iterator[Hint]:
    """Hints for a statement that starts with no keyword. The last always applies."""
    statement = context.statement
    yield from _meant_otherwise(context)
    start = statement.span.start
    fixes = tuple(
        Fix(f"Insert `{keyword}`", (insertion(start, keyword + " "),))
        for keyword in ("assume", "goal", "let")[: 3 if statement.defining_signs() else 2]
    )
    yield Hint(f"{NEEDS_KEYWORD}\n{_ASK}", statement.span, fixes, GUESS, is_choice=True)
    yield Hint(f"{_STARTS}, but this starts with {context.found()}.", context.span)


def is_bare(statement: Statement) -> bool:
    """Whether a statement seems to be a formula, sound or not, with no keyword before it."""
    if statement.kind != UNKNOWN or statement.shape.stuck_at != 0:
        return False
    return next(_meant_otherwise(ErrorContext(statement)), None) is None


def is_smtlib(statement: Statement) -> bool:
    tokens, first = statement.tokens, statement.first
    return (
        tokens.kind(first) == kinds.OPEN_ROUND
        and statement.kind_at(first + 1) == kinds.NAME
        and tokens.text.startswith(_SMTLIB_COMMANDS, tokens.start(first + 1))
    )


def is_opening_word(word: str) -> bool:
    """Whether a word says what to do with a formula, as `goal`, `Given` and `prove` do."""
    return word.lower().removesuffix("s") in (*_STATEMENT_KEYWORDS[:-1], *_SYNONYMS, "premise")


def _meant_otherwise(context: ErrorContext) -> Iterator[Hint]:
    """The signs that what stands here is no formula."""
    statement, tokens, first = context.statement, context.tokens, context.token
    word = context.written(first).lower()
    end = statement.lines()[0][1]
    is_plain_text = is_sentence(tokens, first, end)
    # `Problem 1` and `Lemma 2` are headings, though a keyword would make them parse.
    is_heading = is_plain_text and context.following in kinds.NUMERALS
    if statement.kind != UNKNOWN and not is_heading:
        doubt = GUESS if is_plain_text else SURE
        yield lower_case(context, first)._replace(doubt=doubt, is_choice=_may_be_title(context))
    if context.written(first) == "return" and context.following in ATOMS:
        yield Hint("A `return` is a step, so it stands only in a `procedure`.", context.span)
    if is_smtlib(statement):
        yield Hint(
            f"{IS_SMTLIB}\nHere, write `assume a = b` for `(assert (= a b))`.", statement.span
        )
    if context.kind == kinds.NAME and not is_heading:
        yield from _other_word_hints(context, word, is_plain_text)
    if is_plain_text and tokens.starts_line(first):
        message = f"{_STARTS}, not with {context.found()}.\nPlain text needs `#` before it."
        yield Hint(message, context.span, (commenting(statement.span.start),), SURE, True)
    if statement.defining_signs() and not is_named_exercise(statement, first):
        fix = Fix("Insert `let`", (insertion(statement.span.start, "let "),))
        yield Hint("A definition needs `let` before it.", statement.span, (fix,), GUESS)


def is_named_exercise(statement: Statement, name: int) -> bool:
    """Whether a statement goes on as `φ := a = b ∧ p` does, with a name that nothing uses."""
    return (
        (statement.kind_at(name), statement.kind_at(name + 1)) == (kinds.NAME, kinds.DEFINE)
        and _is_formula(statement, name + 2)
        and statement.tokens.uses(name) == 1
    )


def _is_formula(statement: Statement, first: int) -> bool:
    """Whether the signs from this token on show a formula, and not a term."""
    meant = meant_kinds(statement.tokens, first, statement.end)
    signs = (*CONNECTIVES, *RELATIONS, *QUANTIFIERS, kinds.NOT)
    return meant[:1] != [kinds.IF] and any(kind in signs for kind in meant)


def _other_word_hints(context: ErrorContext, word: str, is_plain_text: bool) -> Iterator[Hint]:
    tokens, first = context.tokens, context.token
    if context.following == kinds.COLON and word in _SYNONYMS:
        pass
    elif context.following not in (*ATOMS, kinds.NOT, *QUANTIFIERS, kinds.DISTINCT):
        # `assert(a = b)` is no formula, but `check(a) = b` is.
        whole = context.statement.closer(first + 1) == context.statement.end - 1
        if not (context.following == kinds.OPEN_ROUND and whole and len(word) > 3):
            return
    elif word in PREFIX_WORDS or context.written(first + 1).lower() in _INFIX:
        return
    if word in _DECLARATIONS:
        yield Hint("Names need no declaration: their use decides what they are.", context.span)
    meant = _SYNONYMS.get(word) or get_close_matches(word[:20], _STATEMENT_KEYWORDS, 1, 0.65)
    if meant:
        choices = " or ".join(f"`{keyword}`" for keyword in meant)
        message = f"{context.found()} does not start a statement: write {choices}."
        fixes = tuple(
            Fix(f"Write `{keyword}`", (replacement(tokens, first, first, keyword),))
            for keyword in meant
        )
        # `given(a)` may be a predicate, and `resume` is a word of its own.
        is_choice = context.following == kinds.OPEN_ROUND or not (
            word in _SYNONYMS or get_close_matches(word[:20], meant, 1, 0.8)
        )
        doubt = GUESS if is_plain_text else LIKELY
        yield Hint(message, context.span, fixes, doubt, is_choice or _may_be_title(context))
    # Not `f a = b`, which is a formula with two mistakes.
    elif context.following == kinds.NAME and not is_plain_text and is_word(tokens, first):
        yield Hint(f"{_STARTS}, not with {context.found()}.", context.span)


def _may_be_title(context: ErrorContext) -> bool:
    """Whether a word follows the first that is no name elsewhere, as in `Given formulas`."""
    tokens, second = context.tokens, context.token + 1
    end = context.statement.lines()[0][1]
    if second == end or not is_word(tokens, second) or is_formal(tokens, second, end):
        return False
    return tokens.uses(second) == 1 and context.statement.kind_at(second + 1) != kinds.OPEN_CURLY


def heading_hints(context: ErrorContext) -> Iterator[Hint]:
    """Hints for what stands between the keyword and the formula."""
    statement, tokens, token = context.statement, context.tokens, context.token
    if kinds.SAT in context.expected:
        start = tokens.end(token - 1)
        fixes = tuple(
            Fix(f"Insert `{word}`", (insertion(start, " " + word),)) for word in ("sat", "unsat")
        )
        yield Hint("Expected `sat` or `unsat` after `expect`.", context.span, fixes)
    if statement.kind == kinds.LET and kinds.DEFINE in context.expected:
        if context.kind in (kinds.EQUAL, kinds.IFF):
            hint = rewrite("A `let` defines with `:=`.", tokens, token, token, ":=", SURE)
            # `Let f(a) = b` and `Let a = b and c = d` are how a text states assumptions.
            body = [context.written(each) for each in range(token + 1, statement.end)]
            listed = [context.written(each) for each in range(statement.first + 3, token, 2)]
            is_equation = context.kind == kinds.EQUAL and "=" in body and body[0] != "if"
            yield hint._replace(is_choice=is_equation or not set(listed) <= set(body))
        elif context.kind == kinds.NAME:
            yield Hint("Parameters go in parentheses: `let d(u, v) := …`.", context.span)
    if statement.kind == kinds.PROBLEM and context.previous == kinds.NAME and not context.at_end:
        message = f"Expected `{{` after the problem's name, but found {context.found()}."
        yield Hint(f"{message}\nThe name is one word, such as `exercise_1`.", context.span)
    if statement.kind == kinds.ASSUME or statement.is_claim() or statement.is_specification():
        yield from _label_hints(context)


def _label_hints(context: ErrorContext) -> Iterator[Hint]:
    statement, tokens, token = context.statement, context.tokens, context.token
    start = statement.after_keyword()
    keyword = tokens.text[slice(*statement.keyword_span)]
    if token == start and context.at_end:
        wanted = "a term" if statement.kind == kinds.DECREASES else "a formula"
        yield Hint(f"Expected {wanted} after {quoted(keyword)}, on the same line.", context.span)
    if token == start and context.kind == kinds.COLON:
        message = f"No `:` follows {quoted(keyword)}, unless a label comes between."
        fix = Fix("Remove `:`", (replacement(tokens, token, token, ""),))
        if context.written(token + 1) and tokens.end(token) == tokens.start(token + 1):
            fix = Fix(fix.title, (replacement(tokens, token, token, " "),))
        yield Hint(message, context.span, (fix,))
    if token == start + 1 and context.kind == kinds.DEFINE and _is_formula(statement, token + 1):
        fix = Fix("Make it a label", (Edit(Span(tokens.end(start), context.span.end), ":"),))
        message = "Only a `let` has `:=`. A label has `:`."
        yield Hint(message, context.span, (fix,), is_choice=statement.kind == kinds.ASSUME)
    colon = start
    while statement.kind_at(colon) in (kinds.NAME, *kinds.NUMERALS, kinds.MINUS, kinds.DOT):
        colon += 1
    is_label = statement.kind_at(colon) == kinds.COLON and statement.label_token() == NO_TOKEN
    if is_label and colon > start and context.written(start).lower() != "forall":
        yield Hint("A label is one name, such as `step_1`.", tokens.between(start, colon - 1))
