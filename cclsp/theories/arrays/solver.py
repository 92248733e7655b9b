# Compiled by mypyc.
"""Arrays in the search.

Each `store` gets `a[i := v][i] = v` at once. The other axioms have too many instances for that, so
they come in the final check. These only ever read an array that a `store` names or changes, at an
index that is already there, so there are finitely many.
"""

from typing import final

from cclsp.logic.evidence import Model
from cclsp.theories.arrays import axioms
from cclsp.theories.arrays.final_check import Arrangement, missing_defaults
from cclsp.theories.arrays.forwarding import Forwarding
from cclsp.theories.arrays.triggers import trigger_reads
from cclsp.theories.candidate import Candidate
from cclsp.theories.lemmas import Lemma
from cclsp.theories.rewriting.numbering import Numbering, Rewriter
from cclsp.theories.theory_solver import TheorySolver


@final
class ArraySolver(TheorySolver):
    def register(self, term: int) -> list[Lemma]:
        return (
            [axioms.same_index(self.manager, term)] if axioms.is_write(self.manager, term) else []
        )

    def rewriters(self, numbering: Numbering) -> list[Rewriter]:
        return [Forwarding(numbering)] if self.terms else []

    def final_check(self, candidate: Candidate) -> list[Lemma]:
        if not self.terms and not candidate.manager.array_sorts:
            return []
        return missing_defaults(candidate) or Arrangement(candidate, self.terms).lemmas()

    def extend_model(self, candidate: Candidate, model: Model) -> None:
        if self.terms or candidate.manager.array_sorts:
            Arrangement(candidate, self.terms).describe(model.arrays)

    def trigger_terms(self, candidate: Candidate) -> list[Lemma]:
        return (
            trigger_reads(candidate, self.terms)
            if self.terms or candidate.manager.array_sorts
            else []
        )
