"""Minus signs with no term before them, which other tools write for `not`."""

from typing import Final

from cclsp.source.diagnostics import Fix
from cclsp.syntax import spellings as kinds
from cclsp.syntax.ambiguity.foreign import meant_kinds
from cclsp.syntax.ambiguity.roles import AFTER_TERMS
from cclsp.syntax.hints.hint import insertion, replacement
from cclsp.syntax.spellings import CLOSERS, OPENERS, OPERAND_ENDS, OPERATORS, RELATIONS
from cclsp.syntax.statements import Statement

_BEFORE_A_TERM: Final = (*RELATIONS, *OPERATORS, kinds.THEN, kinds.ELSE)
_OF_NUMBERS: Final = {*OPERATORS, *range(kinds.LESS, kinds.AT_LEAST + 1), kinds.NUMERAL}

MAY_NEGATE: Final = "A `-` before an equation may negate it, or may be the sign of its first term."


def leading_minuses(statement: Statement) -> tuple[list[int], list[tuple[int, int]]]:
    """The signs before formulas, and those that may be, as in `-a = b`, each with its term's end.

    None is in doubt if the statement has other arithmetic.
    """
    first = statement.first
    meant = [*meant_kinds(statement.tokens, first, statement.end), -1, -1, -1]
    closers: dict[int, int] = {}
    opened: list[int] = []
    in_term = [False]  # for each open bracket, whether it holds terms
    signs = []
    for at, kind in enumerate(meant):
        previous = meant[at - 1]
        if kind in OPENERS:
            opened.append(at)
            is_call = previous in (kinds.NAME, kinds.DISTINCT, *CLOSERS)
            in_term.append(in_term[-1] or is_call or previous in _BEFORE_A_TERM)
        elif kind in CLOSERS and opened:
            closers[opened.pop()] = at
            in_term.pop()
        elif kind == kinds.MINUS and previous not in OPERAND_ENDS:
            is_in_term = in_term[-1] or previous in _BEFORE_A_TERM
            if not is_in_term:
                signs.append(at)
                meant[at] = kinds.NOT
    negations, doubtful = [], []
    for at in signs:
        last = at + 1 + (meant[at + 1] == kinds.NAME and meant[at + 2] == kinds.OPEN_ROUND)
        last = after = closers.get(last, last)
        while meant[after + 1] in CLOSERS:
            after += 1
        is_term = meant[at + 1] == kinds.NUMERAL or meant[after + 1] in AFTER_TERMS
        if meant[at + 1] == kinds.NOT or not is_term:
            negations.append(first + at)
        elif meant[last + 1] in (kinds.EQUAL, kinds.UNEQUAL):
            doubtful.append((first + at, first + last))
    return negations, doubtful if _OF_NUMBERS.isdisjoint(meant) else []


def minus_fixes(
    statement: Statement, negations: list[int], doubtful: list[tuple[int, int]]
) -> tuple[Fix, ...]:
    """The fix that writes `not` for these signs, and another that keeps any `doubtful` ones."""
    tokens = statement.tokens
    sure = [replacement(tokens, sign, sign, "not") for sign in negations]
    others = [replacement(tokens, sign, sign, "not") for sign, _ in doubtful]
    brackets = [insertion(tokens.start(sign), "(") for sign, _ in doubtful]
    brackets += [insertion(tokens.end(last), ")") for _, last in doubtful]
    negated = Fix("Write `not`", tuple(sorted(sure + others)))
    kept = Fix("Keep the sign of a term: write parentheses", tuple(sorted(sure + brackets)))
    return (negated, kept) if doubtful else (negated,)
