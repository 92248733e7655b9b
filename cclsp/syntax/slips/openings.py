"""Slips in how a statement starts: its keyword, its label, and what comes before its formula."""

from collections.abc import Iterator
from difflib import get_close_matches
from typing import Final

from cclsp.source.diagnostics import Edit, Fix
from cclsp.source.positions import Span
from cclsp.syntax import spellings as kinds
from cclsp.syntax.characters import quoted
from cclsp.syntax.foreign import meant_kinds
from cclsp.syntax.obstacle import ATOMS, CONNECTIVES, QUANTIFIERS, RELATIONS, Obstacle
from cclsp.syntax.slips.prose import commenting, is_formal, is_sentence, is_word, line_end
from cclsp.syntax.slips.slip import GUESS, LIKELY, SURE, Slip, insertion, replacement, rewrite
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


def first_word_slips(obstacle: Obstacle) -> Iterator[Slip]:
    """The statement does not start with a keyword. The last of these always applies."""
    statement = obstacle.statement
    yield from _meant_otherwise(obstacle)
    start = statement.span.start
    fixes = tuple(
        Fix(f"Insert `{keyword}`", (insertion(start, keyword + " "),))
        for keyword in ("assume", "goal", "let")[: 3 if statement.defining_signs() else 2]
    )
    yield Slip(f"{NEEDS_KEYWORD}\n{_ASK}", statement.span, fixes, GUESS, is_choice=True)
    yield Slip(f"{_STARTS}, but this starts with {obstacle.found()}.", obstacle.span)


def is_bare(statement: Statement) -> bool:
    """Whether it seems to be a formula, sound or not, with no keyword before it."""
    if statement.kind != UNKNOWN or statement.shape.stuck_at != 0:
        return False
    return next(_meant_otherwise(Obstacle(statement)), None) is None


def is_smtlib(statement: Statement) -> bool:
    tokens, first = statement.tokens, statement.first
    return (
        tokens.kind(first) == kinds.OPEN_ROUND
        and statement.kind_at(first + 1) == kinds.NAME
        and tokens.text.startswith(_SMTLIB_COMMANDS, tokens.start(first + 1))
    )


def is_opening_word(word: str) -> bool:
    """Whether it says what to do with a formula, as `goal`, `Given` and `prove` do."""
    return word.lower().removesuffix("s") in (*_STATEMENT_KEYWORDS[:-1], *_SYNONYMS, "premise")


def _meant_otherwise(obstacle: Obstacle) -> Iterator[Slip]:
    """The signs that what stands here is no formula."""
    statement, tokens, first = obstacle.statement, obstacle.tokens, obstacle.token
    word = obstacle.written(first).lower()
    end = line_end(tokens, first, statement.end)
    is_plain_text = is_sentence(tokens, first, end)
    # `Problem 1` and `Lemma 2` are headings, though a keyword would make them parse.
    is_heading = is_plain_text and obstacle.following == kinds.NUMERAL
    if statement.kind != UNKNOWN and not is_heading:
        message = f"Keywords are lower case: write `{word}`."
        slip = rewrite(message, tokens, first, first, word, GUESS if is_plain_text else SURE)
        yield slip._replace(is_choice=_may_be_title(obstacle))
    if obstacle.written(first) == "return" and obstacle.following in ATOMS:
        yield Slip("A `return` is a step, so it stands only in a `procedure`.", obstacle.span)
    if is_smtlib(statement):
        yield Slip(
            f"{IS_SMTLIB}\nHere, write `assume a = b` for `(assert (= a b))`.", statement.span
        )
    if obstacle.kind == kinds.NAME and not is_heading:
        yield from _other_word_slips(obstacle, word, is_plain_text)
    if is_plain_text and tokens.starts_line(first):
        message = f"{_STARTS}, not with {obstacle.found()}.\nPlain text needs `#` before it."
        yield Slip(message, obstacle.span, (commenting(statement.span.start),), SURE, True)
    if statement.defining_signs() and not is_named_exercise(statement, first):
        fix = Fix("Insert `let`", (insertion(statement.span.start, "let "),))
        yield Slip("A definition needs `let` before it.", statement.span, (fix,), GUESS)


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


def _other_word_slips(obstacle: Obstacle, word: str, is_plain_text: bool) -> Iterator[Slip]:
    tokens, first = obstacle.tokens, obstacle.token
    if obstacle.following == kinds.COLON and word in _SYNONYMS:
        pass
    elif obstacle.following not in (*ATOMS, kinds.NOT, *QUANTIFIERS, kinds.DISTINCT):
        # `assert(a = b)` is no formula, but `check(a) = b` is.
        whole = obstacle.statement.closer(first + 1) == obstacle.statement.end - 1
        if not (obstacle.following == kinds.OPEN_ROUND and whole and len(word) > 3):
            return
    elif word in ("not", "if", "forall", "exists") or obstacle.written(first + 1).lower() in _INFIX:
        return
    if word in _DECLARATIONS:
        yield Slip("Names need no declaration: their use decides what they are.", obstacle.span)
    meant = _SYNONYMS.get(word) or get_close_matches(word[:20], _STATEMENT_KEYWORDS, 1, 0.65)
    if meant:
        choices = " or ".join(f"`{keyword}`" for keyword in meant)
        message = f"{obstacle.found()} does not start a statement: write {choices}."
        fixes = tuple(
            Fix(f"Write `{keyword}`", (replacement(tokens, first, first, keyword),))
            for keyword in meant
        )
        # `given(a)` may be a predicate, and `resume` is a word of its own.
        is_choice = obstacle.following == kinds.OPEN_ROUND or not (
            word in _SYNONYMS or get_close_matches(word[:20], meant, 1, 0.8)
        )
        doubt = GUESS if is_plain_text else LIKELY
        yield Slip(message, obstacle.span, fixes, doubt, is_choice or _may_be_title(obstacle))
    # Not `f a = b`, which is a formula with two slips.
    elif obstacle.following == kinds.NAME and not is_plain_text and is_word(tokens, first):
        yield Slip(f"{_STARTS}, not with {obstacle.found()}.", obstacle.span)


def _may_be_title(obstacle: Obstacle) -> bool:
    """As `Given formulas` is: a word follows the first that is no name anywhere else."""
    tokens, second = obstacle.tokens, obstacle.token + 1
    end = line_end(tokens, obstacle.token, obstacle.statement.end)
    if second == end or not is_word(tokens, second) or is_formal(tokens, second, end):
        return False
    return tokens.uses(second) == 1 and obstacle.statement.kind_at(second + 1) != kinds.OPEN_CURLY


def heading_slips(obstacle: Obstacle) -> Iterator[Slip]:
    """Between the keyword and the formula."""
    statement, tokens, token = obstacle.statement, obstacle.tokens, obstacle.token
    if kinds.SAT in obstacle.expected:
        start = tokens.end(token - 1)
        fixes = tuple(
            Fix(f"Insert `{word}`", (insertion(start, " " + word),)) for word in ("sat", "unsat")
        )
        yield Slip("Expected `sat` or `unsat` after `expect`.", obstacle.span, fixes)
    if statement.kind == kinds.LET and kinds.DEFINE in obstacle.expected:
        if obstacle.kind in (kinds.EQUAL, kinds.IFF):
            slip = rewrite("A `let` defines with `:=`.", tokens, token, token, ":=", SURE)
            # `Let f(a) = b` and `Let a = b and c = d` are how a text states assumptions.
            body = [obstacle.written(each) for each in range(token + 1, statement.end)]
            listed = [obstacle.written(each) for each in range(statement.first + 3, token, 2)]
            is_equation = obstacle.kind == kinds.EQUAL and "=" in body and body[0] != "if"
            yield slip._replace(is_choice=is_equation or not set(listed) <= set(body))
        elif obstacle.kind == kinds.NAME:
            yield Slip("Parameters go in parentheses: `let d(u, v) := …`.", obstacle.span)
    if statement.kind == kinds.PROBLEM and obstacle.previous == kinds.NAME and not obstacle.at_end:
        message = f"Expected `{{` after the problem's name, but found {obstacle.found()}."
        yield Slip(f"{message}\nThe name is one word, such as `exercise_1`.", obstacle.span)
    if statement.kind == kinds.ASSUME or statement.is_claim():
        yield from _label_slips(obstacle)


def _label_slips(obstacle: Obstacle) -> Iterator[Slip]:
    statement, tokens, token = obstacle.statement, obstacle.tokens, obstacle.token
    start = statement.after_keyword()
    keyword = tokens.text[slice(*statement.keyword_span)]
    if token == start and obstacle.at_end:
        yield Slip(f"Expected a formula after {quoted(keyword)}, on the same line.", obstacle.span)
    if token == start and obstacle.kind == kinds.COLON:
        message = f"No `:` follows {quoted(keyword)}, unless a label comes between."
        fix = Fix("Remove `:`", (replacement(tokens, token, token, ""),))
        if obstacle.written(token + 1) and tokens.end(token) == tokens.start(token + 1):
            fix = Fix(fix.title, (replacement(tokens, token, token, " "),))
        yield Slip(message, obstacle.span, (fix,))
    if token == start + 1 and obstacle.kind == kinds.DEFINE and _is_formula(statement, token + 1):
        fix = Fix("Make it a label", (Edit(Span(tokens.end(start), obstacle.span.end), ":"),))
        message = "Only a `let` has `:=`. A label has `:`."
        yield Slip(message, obstacle.span, (fix,), is_choice=statement.kind == kinds.ASSUME)
    colon = start
    while statement.kind_at(colon) in (kinds.NAME, kinds.NUMERAL, kinds.MINUS, kinds.DOT):
        colon += 1
    is_label = statement.kind_at(colon) == kinds.COLON and statement.label_token() == NO_TOKEN
    if is_label and colon > start and obstacle.written(start).lower() != "forall":
        yield Slip("A label is one name, such as `step_1`.", tokens.between(start, colon - 1))
