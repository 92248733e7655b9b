# Compiled by mypyc.
"""The part of a candidate that makes the formulas true. The rest was decided for no reason.

A quantified formula outside that part needs no instances, and its terms should start no matches.
"""

from mypy_extensions import i64

from cclsp.logic.evidence import TRUE_VALUE
from cclsp.logic.quantifiers import binder_of, skolemised
from cclsp.logic.terms import AND, IMPLIES, ITE, NOT, OR
from cclsp.theories.candidate import Candidate


def says_all(candidate: Candidate, formula: i64) -> bool:
    """Whether a quantified formula is a true `forall` or a false `exists`."""
    binder = binder_of(candidate.manager, formula)
    return binder is not None and binder.is_universal == (candidate.value(formula) == TRUE_VALUE)


def relevant_terms(
    candidate: Candidate, terms: list[int], instances: dict[int, list[int]]
) -> dict[int, None]:
    """From the formulas and these terms, and through each quantified formula to its instances."""
    manager = candidate.manager
    found: dict[int, None] = {}
    # Literals: the outermost connectives have no value but the one that is required of them.
    stack = [2 * term for term in reversed(candidate.formulas() + terms)]
    while stack:
        literal: i64 = stack.pop()
        term = literal >> 1
        if term in found:
            continue
        found[term] = None
        kind = manager.kind(term)
        parts = manager.arguments(term)
        if kind == NOT:
            stack.append(2 * parts[0] + (1 - (literal & 1)))
        elif kind in (AND, OR, IMPLIES):
            is_true = (
                candidate.value(term) == TRUE_VALUE if candidate.has(term) else literal & 1 == 0
            )
            wanted: list[int] = [2 * part + (0 if is_true else 1) for part in parts]
            if kind == IMPLIES:
                wanted[0] ^= 1
            if is_true != (kind == AND) and len(wanted) > 1:
                wanted = [_one_true(candidate, wanted, found)]
            stack.extend(wanted)
        elif kind == ITE:
            stack.append(2 * parts[1 if candidate.value(parts[0]) == TRUE_VALUE else 2])
            stack.append(2 * parts[0])
        else:
            for part in parts:
                stack.append(2 * part)
            if says_all(candidate, term):
                for body in instances.get(term, []):
                    stack.append(2 * body)
            elif binder_of(manager, term) is not None and candidate.has(skolemised(manager, term)):
                stack.append(2 * skolemised(manager, term))
    return found


def _one_true(candidate: Candidate, literals: list[int], found: dict[int, None]) -> int:
    """One that is relevant already, or else the one that is simplest."""
    manager = candidate.manager
    best: i64 = -1
    for literal in literals:
        if (candidate.value(literal >> 1) == TRUE_VALUE) == (literal & 1 == 0):
            if literal >> 1 in found:
                return literal
            if best < 0 or manager.size(literal >> 1) < manager.size(best >> 1):
                best = literal
    return best
