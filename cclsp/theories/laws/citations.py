# Compiled by mypyc.
"""The laws for people: the solver's own lemmas, found from what a person knows."""

from typing import final

from cclsp.logic.evidence import TRUE_VALUE
from cclsp.logic.literals import atom_of
from cclsp.theories.candidate import Candidate
from cclsp.theories.laws.recognition import laws_in
from cclsp.theories.lemmas import Axiom, Lemma
from cclsp.theories.theory import Facts


@final
class Known(Candidate):
    """The facts, in the form that rewriting takes."""

    def __init__(self, facts: Facts) -> None:
        super().__init__(facts.manager, facts.budget, 0)
        self._facts = facts
        self._true = set(facts.quantified)

    def value(self, term: int) -> int:
        return TRUE_VALUE if term in self._true else TRUE_VALUE + 1 + self._facts.classes[term]

    def has(self, term: int) -> bool:
        return term in self._true or term in self._facts.classes

    def terms(self) -> list[int]:
        return list(self._facts.classes)


def citable(facts: Facts, lemmas: list[Lemma]) -> list[Lemma]:
    """The lemmas, each with the name of the laws that it uses."""
    manager = facts.manager
    named: list[Lemma] = []
    for lemma in lemmas:
        side = manager.argument(atom_of(lemma.clause[-1]), 0)
        stated = [atom_of(each) for each in lemma.conditions() if atom_of(each) in facts.quantified]
        laws = [law for formula in stated for law in laws_in(manager, formula)[0]]
        kinds = dict.fromkeys([law.kind for law in laws if law.symbol == manager.head(side)])
        name = f"{' and '.join(kinds)} of {manager.symbol(side).name}"
        named.append(Lemma(lemma.rule, lemma.clause, lemma.subject, Axiom("law", "", name)))
    return named
