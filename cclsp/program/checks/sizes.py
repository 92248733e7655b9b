# Compiled by mypyc.
"""The limits on what is verified as runs, where work may grow with the square of each size."""

from collections import Counter
from typing import final

from cclsp.logic.quantifiers import all_terms
from cclsp.logic.routines import CLAIMS, Op, Routine
from cclsp.logic.terms import TermManager
from cclsp.program.checks.misuses import Broken
from cclsp.source.diagnostics import LIMIT_EXCEEDED, Diagnostic
from cclsp.source.positions import Span
from cclsp.syntax.limits import MOST_CALLEES, MOST_CLAIMS, MOST_LOOPS, MOST_POINTS, MOST_VERIFIED


@final
class Sizes:
    """Each method raises `Broken` past a limit. Callees come first."""

    def __init__(self, manager: TermManager) -> None:
        self._manager = manager
        self._reached: dict[int, set[int]] = {}  # by an opaque symbol: it, and all that it calls

    def check_routine(self, routine: Routine, is_opaque: bool, span: Span) -> None:
        ops = Counter([each.op for each in routine.code])
        _at_most(ops[Op.HEAD], MOST_LOOPS, "loops", span)
        _at_most(ops[Op.BRANCH], MOST_POINTS, "tests", span)
        _at_most(sum([ops[op] for op in CLAIMS]), MOST_CLAIMS, "claims", span)
        _at_most(ops[Op.ASSIGN], MOST_VERIFIED, "assignments", span)
        reached = self._check_calls(Counter([each.terms for each in routine.code]), span)
        if is_opaque:
            symbol = int(self._manager.head(routine.call))
            self._reached[symbol] = reached | {symbol}

    def check_formula(self, formula: int, span: Span) -> None:
        self._check_calls({(formula,): 1}, span)

    def _check_calls(self, steps: dict[tuple[int, ...], int], span: Span) -> set[int]:
        """`steps` says how often some terms stand in the code. Returns the symbols reached."""
        reached: set[int] = set()
        calls = 0
        for terms in steps if self._reached else {}:
            for term in all_terms(self._manager, list(terms)):
                if (symbols := self._reached.get(self._manager.head(term))) is not None:
                    reached |= symbols
                    calls += steps[terms]
        _at_most(calls, MOST_POINTS, "calls of procedures with loops", span)
        _at_most(len(reached), MOST_CALLEES, "procedures with loops among its callees", span)
        return reached


def _at_most(count: int, limit: int, what: str, span: Span) -> None:
    if count > limit:
        message = (
            f"This has more than {limit:,} {what}, the limit where there are contracts or loops."
        )
        raise Broken(Diagnostic(LIMIT_EXCEEDED, f"{message}\nA `repeat` counts in full.", span))
