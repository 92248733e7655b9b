# Compiled by mypyc.
"""Equalities that every branch of a disjunction implies.

`(a = b and b = d) or (a = c and c = d)` implies `a = d`. The search cannot learn that, for it
learns only clauses over the atoms it has. So a chain of n such diamonds would take 2^n conflicts.
"""

from cclsp.logic.evidence import DEFINITION, EQUALITY, RESOLUTION
from cclsp.logic.terms import AND, EQUAL, NO_TERM, TermManager
from cclsp.solver.sat.proof_log import ProofLog


def common_equalities(manager: TermManager, disjunction: int) -> list[int]:
    """Equations that follow from each branch's own equations, by transitivity."""
    has_conjunction = False
    for index in range(manager.arity(disjunction)):
        kind = manager.kind(manager.argument(disjunction, index))
        if kind == AND:
            has_conjunction = True
        elif kind != EQUAL:
            return []
    if not has_conjunction:
        return []
    groups: list[list[int]] | None = None
    for branch in manager.arguments(disjunction):
        leaders = _partition(manager, branch)
        refined: list[list[int]] = []
        for group in [list(leaders)] if groups is None else groups:
            parts: dict[int, list[int]] = {}
            for term in group:
                if term in leaders:
                    parts.setdefault(_leader(leaders, term), []).append(term)
            refined.extend([part for part in parts.values() if len(part) > 1])
        groups = refined
        if not groups:
            break
    return [manager.equal(group[0], term) for group in groups or [] for term in group[1:]]


def _equations(manager: TermManager, branch: int) -> list[int]:
    if manager.kind(branch) == EQUAL:
        return [branch]
    return [part for part in manager.arguments(branch) if manager.kind(part) == EQUAL]


def _partition(manager: TermManager, branch: int) -> dict[int, int]:
    leaders: dict[int, int] = {}
    for equation in _equations(manager, branch):
        left = manager.argument(equation, 0)
        right = manager.argument(equation, 1)
        leaders.setdefault(left, left)
        leaders.setdefault(right, right)
        leaders[_leader(leaders, left)] = _leader(leaders, right)
    return leaders


def _leader(leaders: dict[int, int], term: int) -> int:
    while leaders[term] != term:
        leaders[term] = leaders[leaders[term]]
        term = leaders[term]
    return term


def prove_common(manager: TermManager, log: ProofLog, disjunction: int, equation: int) -> int:
    """Log a proof that the disjunction implies one of its `common_equalities`."""
    branches = manager.arguments(disjunction)
    cases: list[int] = []
    for branch in branches:
        parts = _equations(manager, branch)
        uses = [
            log.record(DEFINITION, [2 * branch + 1, 2 * part], branch, [])
            for part in parts
            if part != branch
        ]
        transitivity = [*[2 * part + 1 for part in parts], 2 * equation]
        uses.append(log.record(EQUALITY, transitivity, NO_TERM, []))
        cases.append(log.record(RESOLUTION, [2 * branch + 1, 2 * equation], NO_TERM, uses))
    some_branch = [2 * disjunction + 1, *[2 * branch for branch in branches]]
    cases.append(log.record(DEFINITION, some_branch, disjunction, []))
    return log.record(RESOLUTION, [2 * disjunction + 1, 2 * equation], NO_TERM, cases)
