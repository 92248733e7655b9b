# Compiled by mypyc.
"""Making a formula true. Its outermost connectives need no variables of their own."""

from typing import final

from mypy_extensions import i64

from cclsp.logic.evidence import DEFINITION, PREMISE, RESOLUTION
from cclsp.logic.terms import APPLY, DISTINCT, EQUAL, IFF, NO_TERM, OR, TRUTH
from cclsp.solver.containers import NONE, Stack, Table
from cclsp.solver.encoding.encoder import Encoder
from cclsp.solver.encoding.tseitin import define, without_negations
from cclsp.solver.preprocessing.diamonds import common_equalities, prove_common


@final
class Requirements:
    def __init__(self, encoder: Encoder) -> None:
        self._encoder = encoder
        self._manager = encoder.manager
        self._search = encoder.search
        self._required = Table()  # the claims that are known to be true
        self._marks = Stack()
        self._consequences = Stack()  # pairs of a claim and its step in the proof log
        self._literals = Stack()

    def add(self, formula: i64) -> None:
        log = self._search.log
        step: i64 = NONE if log is None else log.record(PREMISE, [2 * formula], NO_TERM, [])
        waiting = self._consequences
        waiting.push(2 * formula)
        waiting.push(step)
        done: i64 = 0
        while done < waiting.size:
            claim = without_negations(self._manager, waiting.items[done])
            step = waiting.items[done + 1]
            done += 2
            if self._required.find(claim) == NONE:
                self._required.add(claim, 0)
                self._require_claim(claim, step)
        waiting.size = 0

    def _require_claim(self, claim: i64, step: i64) -> None:
        term = claim >> 1
        kind = self._manager.kind(term)
        is_atom = kind in (APPLY, EQUAL, TRUTH, DISTINCT) or (kind == IFF and claim & 1 == 0)
        if is_atom or self._encoder.code(term) != NONE:
            literal = self._encoder.encode(term) ^ (claim & 1)
            self._literals.size = 0
            self._literals.push(literal)
            self._search.add_clause(self._literals, step)
            self._search.settle()
            return
        clauses = Stack()
        define(self._manager, term, clauses)
        start: i64 = 0
        for end in range(clauses.size):
            if clauses.items[end] == NONE:
                if clauses.items[start] == claim ^ 1:
                    self._require_rest(clauses, start, end, step)
                start = end + 1
        log = self._search.log
        if kind == OR and claim & 1 == 0:
            for equation in common_equalities(self._manager, term):
                self._consequences.push(2 * equation)
                if log is None:
                    self._consequences.push(NONE)
                else:
                    uses: list[int] = [step, prove_common(self._manager, log, term, equation)]
                    self._consequences.push(log.record(RESOLUTION, [2 * equation], NO_TERM, uses))

    def _require_rest(self, claims: Stack, start: i64, end: i64, step: i64) -> None:
        """The clause's first claim is false by `step`: so one of the others is true."""
        log = self._search.log
        if log is not None:
            whole: list[int] = [claims.items[at] for at in range(start, end)]
            uses: list[int] = [step, log.record(DEFINITION, whole, whole[0] >> 1, [])]
            step = log.record(RESOLUTION, whole[1:], NO_TERM, uses)
        if end - start == 2:
            self._consequences.push(claims.items[start + 1])
            self._consequences.push(step)
            return
        for at in range(start + 1, end):
            self._encoder.encode(claims.items[at] >> 1)
        self._encoder.add_clause(claims, start + 1, end, step)

    def push(self) -> None:
        self._encoder.push()
        self._marks.push(self._required.mark)

    def pop(self) -> None:
        self._encoder.pop()
        self._required.undo_to(self._marks.pop())
