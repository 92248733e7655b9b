"""The missing assumption: what could be added to make a failing goal hold.

The counterexample suggests some literals, and the solver finds which of them are enough.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Final

from cclsp.analysis.document import Analysis
from cclsp.analysis.failures.missing_laws import assuming, laws_fix
from cclsp.analysis.failures.reasons import Failure
from cclsp.analysis.meanings import NumberProver, is_numeric
from cclsp.analysis.minimising import fewest
from cclsp.explain.connectives import formula_of
from cclsp.explain.query import Query
from cclsp.explain.suggestions.abducibles import Abducibles
from cclsp.logic import step_limits
from cclsp.logic.budget import Budget, OutOfTime, TooLarge
from cclsp.logic.formulas import split_goal
from cclsp.logic.printing import UNLIMITED, Printer
from cclsp.logic.terms import AND, FALSE
from cclsp.program.model import Claim
from cclsp.prover.obligations import Obligation
from cclsp.prover.service import Prover
from cclsp.solver.engine import Answer
from cclsp.source.diagnostics import Fix

_MOST_OFFERED: Final = 3
_MOST_TRIED: Final = 40
_MOST_COMBINED: Final = 8
_MOST_CONJUNCTS: Final = 3


def suggest(analysis: Analysis, claim: Claim, budget: Budget) -> list[Fix]:
    """Up to three assumptions, deepest cause first, each consistent and enough for the goal."""
    failure = analysis.verdicts[claim.index].cause
    if claim.kind != "goal" or not isinstance(failure, Failure):
        return []
    if failure.laws:
        return [laws_fix(analysis.program, claim, failure.laws)]
    if failure.lacks:  # What it lacks is a meaning, which its diagnostic offers.
        return []
    query = Query(analysis, claim)
    fixes: list[Fix] = []
    with suppress(OutOfTime, TooLarge):
        for formula in islice(_missing_assumptions(query, budget), _MOST_OFFERED):
            text = Printer(query.manager).show(formula, UNLIMITED)
            fixes.append(assuming(analysis.program, claim, [text]))
    return fixes


def _missing_assumptions(query: Query, budget: Budget) -> Iterator[int]:
    """Each abducible that is enough alone. Until one is, those that are not are tried together."""
    manager, goal = query.manager, query.claim.formula
    prover, premises = Prover(manager, proofs=False), split_goal(manager, goal)[0]

    def answer(hypotheses: list[int], goal: int) -> Answer:
        if budget.expired():
            raise OutOfTime
        part = budget.at_most(
            math.inf, step_limits.MAIN_POINT, step_limits.DETAIL_UNDER_QUANTIFIERS
        )
        return prover.check(Obligation(query.claim.block, tuple(hypotheses), goal), part).answer

    def is_enough(hypotheses: list[int]) -> bool:
        return answer(hypotheses, goal) is Answer.UNSAT

    def is_fair(parts: list[int]) -> bool:
        """It must not prove `a -> b` by ruling `a` out, nor be false of numbers."""
        if answer(parts + premises, FALSE) is not Answer.SAT:
            return False
        if has_numbers:
            return not any(answer(parts, weaker) is Answer.UNSAT for weaker in found)
        if not (unstated := signs.unstated(query.claim.block, goal)):
            return True
        asked = Obligation(query.claim.block, (*parts, *premises))
        return not numbers.ask(asked, unstated, budget.at_most(steps=step_limits.DETAIL)).refutes

    signs, has_numbers = query.analysis.findings.signs, is_numeric(query.claim.block)
    numbers = NumberProver(signs, manager, None)
    found: list[int] = []
    too_weak: list[int] = []  # even all together
    abducibles = Abducibles(query, budget)
    offered: set[object] = set()
    for literal in islice(abducibles, _MOST_TRIED):
        if abducibles.meaning(literal) in offered:
            continue
        parts = [formula_of(manager, literal)]
        if not is_enough(parts):
            if offered or has_numbers or len(too_weak) == _MOST_COMBINED:
                continue
            if not too_weak or not is_enough(too_weak + parts):
                too_weak += parts
                continue
            parts = fewest(too_weak + parts, is_enough)
        if len(parts) <= _MOST_CONJUNCTS and is_fair(parts):
            offered.add(abducibles.meaning(literal))
            found.append(parts[0] if len(parts) == 1 else manager.make(AND, parts))
            yield found[-1]
