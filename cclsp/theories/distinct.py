# Compiled by mypyc.
"""`distinct` over very many terms, whose pairs are looked at only as models call for them.

The search treats such a formula as a plain variable. Each candidate is checked against the
formula's meaning, and the clauses or atoms that were missing are added. Once those rounds
have cost as much as all the pairs would, the pairs are written out after all.
"""

from typing import final

from cclsp.logic.evidence import DEFINITION, EQUALITY, TRUE_VALUE
from cclsp.logic.literals import affirm, deny
from cclsp.logic.symbols import NUMERAL
from cclsp.logic.terms import NO_TERM
from cclsp.theories.candidate import Candidate
from cclsp.theories.lemmas import Lemma, split
from cclsp.theories.theory_solver import TheorySolver


@final
class WideDistinct(TheorySolver):
    def final_check(self, candidate: Candidate) -> list[Lemma]:
        affirmed = [formula for formula in self.terms if candidate.value(formula) == TRUE_VALUE]
        lemmas = [lemma for formula in affirmed for lemma in _against_pairs(candidate, formula)]
        if lemmas:
            return lemmas
        for formula in self.terms:
            if candidate.value(formula) != TRUE_VALUE and not _equal_pairs(candidate, formula):
                clause, others = _known_apart(candidate, formula, affirmed)
                terms = candidate.manager.arguments(formula)
                return _seek_equal_pair(candidate, terms, others, clause)
        return []


def _against_pairs(candidate: Candidate, formula: int) -> list[Lemma]:
    manager = candidate.manager
    equations = _equal_pairs(candidate, formula)
    terms = manager.arguments(formula)
    if equations and 2 * candidate.round * len(candidate.terms()) > len(terms) ** 2:
        pairs = [manager.equal(one, other) for at, other in enumerate(terms) for one in terms[:at]]
        return [Lemma(DEFINITION, [deny(formula), deny(each)], formula) for each in pairs]
    return [Lemma(EQUALITY, [deny(formula), deny(each)], NO_TERM) for each in equations]


def _equal_pairs(candidate: Candidate, formula: int) -> list[int]:
    """Equations between the formula's arguments that are true now, enough to link all such."""
    firsts: dict[int, int] = {}
    equations: list[int] = []
    for term in candidate.manager.arguments(formula):
        value = candidate.value(term)
        if value in firsts:
            equations.append(candidate.manager.equal(firsts[value], term))
        else:
            firsts[value] = term
    return equations


def _known_apart(
    candidate: Candidate, formula: int, affirmed: list[int]
) -> tuple[list[int], list[int]]:
    """Find the most arguments that the numerals, or one true `distinct`, keep apart.

    Returns the start of a clause (the formula is true, or they are not kept apart after all), and
    the other arguments.
    """
    manager = candidate.manager
    terms = manager.arguments(formula)
    numerals = [term for term in candidate.terms() if manager.role(term) == NUMERAL]
    clause = [affirm(formula)]
    others = terms
    for keeper in [NO_TERM, *affirmed]:
        apart = numerals if keeper == NO_TERM else manager.arguments(keeper)
        by_value = {candidate.value(term): term for term in apart}
        outside = [term for term in terms if candidate.value(term) not in by_value]
        if len(outside) < len(others):
            others = outside
            clause = [affirm(formula)] if keeper == NO_TERM else [affirm(formula), deny(keeper)]
            for term in terms:
                twin = by_value.get(candidate.value(term), term)
                if twin != term:
                    clause.append(deny(manager.equal(term, twin)))
    return clause, others


def _seek_equal_pair(
    candidate: Candidate, terms: list[int], others: list[int], clause: list[int]
) -> list[Lemma]:
    """Offer the search twice as many pairs as it has had. Once it has all, make it choose one."""
    done: set[int] = set()
    offers: list[Lemma] = []
    for one in others:
        done.add(one)
        for other in terms:
            if other in done:
                continue
            equation = candidate.manager.equal(one, other)
            clause.append(affirm(equation))
            if not candidate.has(equation):
                offers.append(split(affirm(equation)))
                if 2 * len(offers) > len(clause):
                    return offers
        candidate.budget.checkpoint()
    # The first literals are watched, and the oldest are tried first: so keep those apart.
    return [*offers, Lemma(EQUALITY, clause[::-1], NO_TERM)]
