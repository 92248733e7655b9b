"""What each keyword and connective means, for a hover."""

from typing import Final

from cclsp.ide.markup import Code, Piece, Prose
from cclsp.logic import numbers
from cclsp.source.positions import Span
from cclsp.syntax import spellings as kinds
from cclsp.syntax.boundaries import statement_end
from cclsp.syntax.spellings import TERMINALS
from cclsp.syntax.tokens import Tokens

_CONDITIONAL: Final = (
    "chooses by a formula: between two terms, or in a procedure between steps in braces.",
    "goal (if true then a else b) = a",
)
_EXPECTATION: Final = (
    "claims that a formula can be true together with the assumptions (`sat`), or that it cannot"
    " (`unsat`).",
    "expect unsat a = b and f(a) != f(b)",
)

# By the usual spelling: the rest of a sentence about it, and an example.
MEANINGS: Final = {
    "assume": (
        "takes a formula as true, for every claim in its block and in the blocks inside it.",
        "assume same: a = b",
    ),
    numbers.INTEGERS: (
        "makes every value an integer, with no bound or overflow, and gives the signs their usual"
        " meaning. `/` and `%` are Euclidean: a remainder is never negative.",
        "assume integers; goal -7 / 2 = -4 and -7 % 2 = 1",
    ),
    numbers.REALS: (
        "makes every value a real number, and gives the signs but `%` their usual meaning.",
        "assume reals; goal 1 / 2 = 0.5",
    ),
    numbers.UNINTERPRETED: (
        "says that the signs mean nothing, so that a proof is as good for floats as for machine"
        " words. Numerals still differ.",
        "assume uninterpreted; expect sat a + b != b + a",
    ),
    "goal": ("claims that a formula follows from the assumptions.", "goal a = b -> f(a) = f(b)"),
    **dict.fromkeys(("expect", "sat", "unsat"), _EXPECTATION),
    "let": (
        "names a term or a formula. Each use stands for the body, with the arguments put in.",
        "let twice(v) := f(f(v))",
    ),
    "procedure": (
        "names some steps. A call stands for the term or formula that they return.",
        "procedure square(x) { y := x * x; return y }",
    ),
    "repeat": ("runs the steps in its braces as many times as its numeral says.", ""),
    "return": ("ends a path through a procedure, and gives the result.", ""),
    "while": ("runs the steps in its braces for as long as its condition is true.", ""),
    "break": ("leaves the innermost loop.", ""),
    "continue": ("goes on to the next round of the innermost loop.", ""),
    "assert": ("claims that a formula is true whenever a run gets here.", ""),
    "requires": ("says what a procedure's arguments must meet.", ""),
    "ensures": ("claims that a formula is true of `result`, which is what is returned.", ""),
    "invariant": ("claims that a formula is true each time a loop's condition is tested.", ""),
    "decreases": ("claims that a term is a natural number that falls in each round.", ""),
    "problem": (
        "opens a block. It sees the statements around it, and nothing outside sees its own.",
        "problem one { assume a = b; goal b = a }",
    ),
    "forall": (
        "says that a formula is true whatever values its names have.",
        "goal forall u, v. u = v -> f(u) = f(v)",
    ),
    "exists": ("says that some values of its names make a formula true.", ""),
    **dict.fromkeys(("if", "then", "else"), _CONDITIONAL),
    "distinct": ("says that no two of its terms are equal.", "goal distinct(a, b, c) -> a != c"),
    "true": ("is the formula that always holds.", ""),
    "false": ("is the formula that never holds.", ""),
    "not": ("negates a formula. It binds tighter than `and`, and looser than `=`.", ""),
    "and": ("is true when both sides are. It binds tighter than `or`.", ""),
    "or": ("is true when either side is, or both. It binds tighter than `->`.", ""),
    "->": ("is true unless its left side is true and its right false. It groups to the right.", ""),
    "<->": ("is true when both sides are true, or both false. It binds loosest.", ""),
}


def _is_meaning(tokens: Tokens, token: int) -> bool:
    """Whether a token is the word of `assume integers` or the like, and no `let` defines it."""
    if tokens.kind(token) != kinds.NAME or tokens.name(token) not in numbers.MEANINGS:
        return False
    first = token - (3 if token > 2 and tokens.kind(token - 1) == kinds.COLON else 1)
    if first < 0 or tokens.kind(first) != kinds.ASSUME:
        return False
    rest = tokens.kinds[token + 1 : statement_end(tokens, kinds.ASSUME, first)]
    return set(rest) <= {kinds.SEMICOLON} and not any(
        kind in (kinds.LET, kinds.PROCEDURE) and tokens.word(at + 1) == tokens.word(token)
        for at, kind in enumerate(tokens.kinds[:-1])
    )


def about_keyword(tokens: Tokens, offset: int) -> tuple[Span, list[Piece]] | None:
    token = tokens.last_from(offset)
    if token < 0 or offset >= tokens.end(token):
        return None
    spellings = TERMINALS[tokens.kind(token)][1]
    if _is_meaning(tokens, token):
        spellings = (tokens.name(token),)
    if not spellings or spellings[0] not in MEANINGS:
        return None
    meaning, example = MEANINGS[spellings[0]]
    written = tokens.spelling(token)
    subject = "expect" if MEANINGS[spellings[0]] is _EXPECTATION else written
    text = f"`{subject}` {meaning}"
    if others := [f"`{each}`" for each in spellings if each != written]:
        text += f"\nAlso written {', '.join(others)}."
    return tokens.span(token), [Prose(text), *([Code(example)] if example else [])]
