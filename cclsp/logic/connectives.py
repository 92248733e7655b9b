"""Building formulas with no needless `true`, `false`, repetition or double negation."""

from cclsp.logic.terms import AND, FALSE, IMPLIES, NOT, OR, TRUE, TermManager


def conjunction(manager: TermManager, formulas: list[int]) -> int:
    parts = [each for each in dict.fromkeys(formulas) if each != TRUE]
    if FALSE in parts or len(parts) < 2:
        return FALSE if FALSE in parts else parts[0] if parts else TRUE
    return manager.make(AND, parts)


def disjunction(manager: TermManager, formulas: list[int]) -> int:
    parts = [each for each in dict.fromkeys(formulas) if each != FALSE]
    if TRUE in parts or len(parts) < 2:
        return TRUE if TRUE in parts else parts[0] if parts else FALSE
    return manager.make(OR, parts)


def negation(manager: TermManager, formula: int) -> int:
    if formula in (TRUE, FALSE):
        return TRUE if formula == FALSE else FALSE
    return manager.argument(formula, 0) if manager.kind(formula) == NOT else manager.negate(formula)


def implication(manager: TermManager, premises: list[int], conclusion: int) -> int:
    premise = conjunction(manager, premises)
    if premise == FALSE or conclusion in (TRUE, FALSE):
        return TRUE if conclusion == TRUE else negation(manager, premise)
    return conclusion if premise == TRUE else manager.make(IMPLIES, [premise, conclusion])
