# Compiled by mypyc.
"""Rewritings of `if` that compilers make. The search would find each, but by a case split."""

from typing import final

from mypy_extensions import i64

from cclsp.logic.evidence import CASES, FALSE_VALUE, TRUE_VALUE
from cclsp.logic.literals import affirm
from cclsp.logic.terms import ITE, NOT
from cclsp.theories.lemmas import Lemma, unless_equal
from cclsp.theories.rewriting.numbering import Numbering, Rewriter


@final
class Conditionals(Rewriter):
    def __init__(self, numbering: Numbering) -> None:
        self._numbering = numbering
        self._manager = numbering.manager
        self._negations: dict[int, int] = {}  # by number: a `not` in that class

    def visit(self, term: int) -> None:
        numbering, manager = self._numbering, self._manager
        if manager.kind(term) == NOT:
            # Of two classes that deny each other, only the younger is rewritten.
            if numbering.number(manager.argument(term, 0)) not in self._negations:
                self._negations.setdefault(numbering.number(term), term)
        elif manager.kind(term) == ITE and not manager.is_formula(term):
            self._rewrite(term)

    def _rewrite(self, term: i64) -> None:
        numbering, manager = self._numbering, self._manager
        condition, then, otherwise = manager.arguments(term)
        truth = numbering.number(condition)
        if truth in (TRUE_VALUE, FALSE_VALUE):
            numbering.merge(term, then if truth == TRUE_VALUE else otherwise)
        elif numbering.number(then) == numbering.number(otherwise):
            self._conclude(term, then, condition, then, otherwise)
        elif truth in self._negations:
            negation = self._negations[truth]
            turned = manager.make(ITE, [manager.argument(negation, 0), otherwise, then])
            self._conclude(term, turned, manager.argument(negation, 0), condition, negation)
            numbering.visit_next([turned])

    def _conclude(self, term: i64, result: i64, case: i64, one: i64, other: i64) -> None:
        """Equate an `if` with its result in either case, given that `one` and `other` are equal."""
        if self._numbering.number(term) != self._numbering.number(result):
            clause: dict[int, None] = {}
            unless_equal(self._manager, clause, one, other)
            equation = self._manager.equal(term, result)
            self._numbering.conclude(Lemma(CASES, [*clause, affirm(equation)], case))
