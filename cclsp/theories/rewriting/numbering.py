# Compiled by mypyc.
"""Value numbering: one pass over the terms, oldest first, in which theories rewrite them.

In a compiler's output, each equality rests on the one before. A round of the search for each would
be quadratic. So this pass keeps classes of its own, on top of the solver's, in which a lemma's
conclusion counts at once. Only the lemmas leave it, and they are valid whatever it believed.
"""

from typing import Final, final

from mypy_extensions import i64

from cclsp.logic.evidence import FALSE_VALUE, TRUE_VALUE
from cclsp.logic.literals import atom_of
from cclsp.logic.terms import EQUAL, IFF, TRUE
from cclsp.theories.candidate import Candidate
from cclsp.theories.lemmas import Lemma
from cclsp.theories.rewriting.differences import Differences

_TERMS_BETWEEN_CHECKPOINTS: Final = 1024


class Rewriter:
    """A theory's part in one pass of value numbering."""

    def visit(self, term: int) -> None:
        """Rewrite a term. Its arguments have been visited, and no term congruent to it has."""

    def catch_up(self) -> None:
        """Do what was put off, after each of the solver's terms and its rewritings."""

    def finish(self) -> None:
        """Do what is left, when every term has been visited."""

    def premises(self) -> list[int]:
        """The true formulas that it relies on."""
        return []

    def samples(self, term: int, parts: list[list[int]]) -> list[int]:
        """Values for a term of its own that obey its axioms: see `simulation.py`."""
        return []


@final
class Numbering:
    def __init__(self, candidate: Candidate) -> None:
        self.candidate = candidate
        self.manager = candidate.manager
        self.lemmas: list[Lemma] = []
        self._by_value: dict[int, int] = {FALSE_VALUE: FALSE_VALUE, TRUE_VALUE: TRUE_VALUE}
        self._by_term: dict[int, int] = {TRUE: TRUE_VALUE}
        self._leaders = [FALSE_VALUE, TRUE_VALUE]  # by number: an older one of its class, or itself
        self._signatures: dict[tuple[int, ...], int] = {}
        self._visited: set[int] = set()
        self._waiting: list[int] = []
        self._differences: Differences | None = None

    def differences(self) -> Differences:
        if self._differences is None:
            self._differences = Differences(self.candidate)
        return self._differences

    def number(self, term: i64) -> i64:
        """The number of a term's class. A class keeps it unless it joins an older one."""
        leaders = self._leaders
        number: i64 = self._by_term.get(term, -1)
        if number < 0:
            number = len(leaders)
            if self.candidate.has(term):
                number = self._by_value.setdefault(self.candidate.value(term), number)
            if number == len(leaders):
                leaders.append(number)
            self._by_term[term] = number
        while leaders[number] != number:
            leaders[number] = leaders[leaders[number]]
            number = leaders[number]
        return number

    def merge(self, one: i64, other: i64) -> None:
        """Join the classes of terms that the search will find equal, given the lemmas so far."""
        first, second = self.number(one), self.number(other)
        self._leaders[max(first, second)] = min(first, second)

    def conclude(self, lemma: Lemma) -> None:
        """Keep a lemma that ends in an equation, and take that as true."""
        equation = atom_of(lemma.clause[-1])
        self.lemmas.append(lemma)
        self.merge(self.manager.argument(equation, 0), self.manager.argument(equation, 1))

    def visit_next(self, terms: list[int]) -> None:
        """Have these visited in order, before any other."""
        self._waiting.extend(reversed(terms))

    def run(self, rewriters: list[Rewriter]) -> list[Lemma]:
        for term in self.candidate.terms():
            self._waiting.append(term)
            self._visit_waiting(rewriters)
            for rewriter in rewriters:
                rewriter.catch_up()
        for rewriter in rewriters:
            rewriter.finish()
        return self.lemmas

    def _visit_waiting(self, rewriters: list[Rewriter]) -> None:
        while self._waiting:
            term = self._waiting.pop()
            if term not in self._visited:
                self._visited.add(term)
                if self._is_new(term):
                    for rewriter in rewriters:
                        rewriter.visit(term)
                if len(self._visited) % _TERMS_BETWEEN_CHECKPOINTS == 0:
                    self.candidate.budget.checkpoint()

    def _is_new(self, term: i64) -> bool:
        """Whether it has arguments, and is congruent to no earlier term."""
        manager = self.manager
        self.number(term)
        if manager.arity(term) == 0:
            return False
        parts: list[int] = [self.number(each) for each in manager.arguments(term)]
        if manager.kind(term) in (EQUAL, IFF):
            parts.sort()
            if parts[0] == parts[1]:
                self.merge(term, TRUE)
                return False
        parts.append(manager.head(term))
        twin = self._signatures.setdefault(tuple(parts), term)
        self.merge(term, twin)
        return twin == term
