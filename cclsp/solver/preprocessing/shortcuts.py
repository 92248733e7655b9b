# Compiled by mypyc.
"""Explanations that stop at an equation which the search already knows.

Why is `f(g(a)) = f(b)`? Because `g(a) = b`, which may have a hundred possible causes. A clause that
names the cause holds in one case of the hundred; a clause that names `g(a) = b` covers them all.
So an explanation cites that equation if it has a variable, and an equation that is often missed is
given one. A new variable adds no constraint, so it can change no answer.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from cclsp.solver.closure.egraph import EGraph
from cclsp.solver.containers import NONE, Stack, Table, grown, pair_key
from cclsp.solver.sat.assignment import HOLDS, Assignment

_MISSES_BEFORE_WANTED: Final = 10


@final
class Shortcuts:
    def __init__(self, assignment: Assignment, graph: EGraph, equations: Table) -> None:
        self.wanted = Stack()  # pairs of nodes whose equation should get a variable
        self._assignment = assignment
        self._graph = graph
        self._equations = equations
        self._misses = Table()
        self._stamps = vec[i64]()  # by literal: the last clause that had it
        self._stamp: i64 = 0

    def explain(self, clause: Stack, before: i64) -> None:
        """Like `EGraph.explain`. Only the trail's first `before` literals may be cited."""
        graph = self._graph
        assignment = self._assignment
        graph.forest.start_explanation()
        while graph.questions.size > 0:
            one = graph.questions.pop()
            other = graph.questions.pop()
            key = pair_key(one, other)
            entry = self._equations.find(key)
            if entry == NONE:
                self._note_miss(key, one, other)
            else:
                literal = self._equations.value(entry)
                if assignment.values[literal] == HOLDS and assignment.places[literal >> 1] < before:
                    clause.push(literal ^ 1)
                    continue
            graph.explain_pair(one, other, clause)
        self._drop_repeats(clause)

    def _note_miss(self, key: i64, one: i64, other: i64) -> None:
        entry = self._misses.find(key)
        if entry == NONE:
            self._misses.add(key, 1)
            return
        self._misses.set_value(entry, self._misses.value(entry) + 1)
        if self._misses.value(entry) == _MISSES_BEFORE_WANTED:
            self.wanted.push(one)
            self.wanted.push(other)

    def _drop_repeats(self, clause: Stack) -> None:
        if len(self._stamps) < len(self._assignment.values):
            self._stamps = grown(self._stamps, len(self._assignment.values))
        self._stamp += 1
        kept: i64 = 0
        for index in range(clause.size):
            literal = clause.items[index]
            if self._stamps[literal] != self._stamp:
                self._stamps[literal] = self._stamp
                clause.items[kept] = literal
                kept += 1
        clause.size = kept

    def forget(self) -> None:
        """For when nodes have been removed, whose numbers will be used again."""
        self._misses.undo_to(0)
        self.wanted.size = 0
