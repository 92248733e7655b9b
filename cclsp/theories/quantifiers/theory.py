# Compiled by mypyc.
"""Quantified formulas for people. Only the laws are theirs to cite: instances come from a proof."""

from typing import final

from cclsp.theories.lemmas import Lemma
from cclsp.theories.rewriting.numbering import Numbering
from cclsp.theories.theory import Facts, Theory


@final
class Quantifiers(Theory):
    def steps(self, facts: Facts) -> list[Lemma]:
        from cclsp.theories.laws.citations import Known, citable
        from cclsp.theories.laws.operators import law_rewriters

        numbering = Numbering(Known(facts))
        return citable(facts, numbering.run(law_rewriters(numbering, facts.quantified)))
