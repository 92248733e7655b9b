# Compiled by mypyc.
"""The part of a candidate that makes the formulas true. The rest was decided for no reason.

A quantified formula outside that part needs no instances, and its terms should start no matches.
"""

from mypy_extensions import i64

from cclsp.logic.evidence import TRUE_VALUE
from cclsp.logic.literals import affirm, atom_of, is_denial, opposite, signed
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
    """The terms reached from the formulas and these, and through quantifiers to their instances."""
    manager = candidate.manager
    found: dict[int, None] = {}
    # Literals: the outermost connectives have no value but the one that is required of them.
    stack = [affirm(term) for term in reversed(candidate.formulas() + terms)]
    while stack:
        literal = stack.pop()
        term = atom_of(literal)
        if term in found:
            continue
        found[term] = None
        kind = manager.kind(term)
        parts = manager.arguments(term)
        if kind == NOT:
            stack.append(signed(parts[0], is_denial(literal)))
        elif kind in (AND, OR, IMPLIES):
            is_true = (
                candidate.value(term) == TRUE_VALUE
                if candidate.has(term)
                else not is_denial(literal)
            )
            wanted = [signed(part, is_true) for part in parts]
            if kind == IMPLIES:
                wanted[0] = opposite(wanted[0])
            if is_true != (kind == AND) and len(wanted) > 1:
                wanted = [_one_true(candidate, wanted, found)]
            stack.extend(wanted)
        elif kind == ITE:
            stack.append(affirm(parts[1 if candidate.value(parts[0]) == TRUE_VALUE else 2]))
            stack.append(affirm(parts[0]))
        else:
            for part in parts:
                stack.append(affirm(part))
            if says_all(candidate, term):
                for body in instances.get(term, []):
                    stack.append(affirm(body))
            elif binder_of(manager, term) is not None and candidate.has(skolemised(manager, term)):
                stack.append(affirm(skolemised(manager, term)))
    return found


def _one_true(candidate: Candidate, literals: list[int], found: dict[int, None]) -> int:
    """A true literal of these: one that is relevant already, or else the simplest."""
    manager = candidate.manager
    best = -1
    for literal in literals:
        if (candidate.value(atom_of(literal)) == TRUE_VALUE) != is_denial(literal):
            if atom_of(literal) in found:
                return literal
            if best < 0 or manager.size(atom_of(literal)) < manager.size(atom_of(best)):
                best = literal
    return best
