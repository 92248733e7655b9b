# Compiled by mypyc.
"""Quantified formulas in the search, to which each is an atom.

Their theory is undecidable. So, unless all of them are laws, a search for a proof takes turns with
a search for a model. Each turn starts afresh, with more steps than the last.

The methods import what they need, so that a file with no quantifier loads none of it.
"""

from collections.abc import Iterator
from typing import Final, final

from cclsp.logic import step_limits
from cclsp.logic.evidence import TRUE_VALUE, Model
from cclsp.logic.quantifiers import all_terms, binder_of
from cclsp.logic.symbols import NUMERAL
from cclsp.logic.terms import TermManager
from cclsp.theories.candidate import Candidate
from cclsp.theories.lemmas import Lemma
from cclsp.theories.rewriting.numbering import Numbering, Rewriter
from cclsp.theories.theory_solver import Context, Strategy, TheorySolver

_TURNS: Final = 7  # The last one bounds the memory.
_TURNS_OF_DEFAULTS: Final = 3  # A search that has found no such model by then is chasing values.
_FEW_FORMULAS: Final = 8
_SIZES: Final = (1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 24, 32)


def is_decidable(manager: TermManager, formulas: list[int]) -> bool:
    if not formulas:
        return True
    from cclsp.theories.laws.operators import left_to_laws

    return len(left_to_laws(manager, formulas)) == len(formulas)


@final
class QuantifierSolver(TheorySolver):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._has_numbers = False  # in the latest candidate

    def register(self, term: int) -> list[Lemma]:
        """Make known the numerals in a quantifier's body: a model needs a value for each."""
        from cclsp.theories.quantifiers.instances import exists

        manager = self.manager
        terms = all_terms(manager, [term]) if binder_of(manager, term) is not None else []
        return [exists(manager, each) for each in terms if manager.role(each) == NUMERAL]

    def rewriters(self, numbering: Numbering) -> list[Rewriter]:
        if not self.terms:
            return []
        from cclsp.theories.laws.operators import law_rewriters

        return law_rewriters(numbering, self.terms)

    def final_check(self, candidate: Candidate) -> list[Lemma]:
        self._has_numbers = candidate.has_numbers
        if self.strategy is not None:
            return self.strategy.final_check(candidate, self.terms)
        if not self.terms:
            return []
        from cclsp.theories.laws.operators import built_in_laws, law_lemmas

        are_true = all(candidate.value(formula) == TRUE_VALUE for formula in self.terms)
        if are_true and len(built_in_laws(candidate, self.terms)) == len(self.terms):
            return law_lemmas(candidate, self.terms)
        candidate.is_doubtful = True
        return []

    def extend_model(self, candidate: Candidate, model: Model) -> None:
        if self.strategy is not None:
            self.strategy.extend_model(candidate, model)

    def strategies(self, size: int) -> Iterator[Strategy]:
        from cclsp.theories.quantifiers.finite import FiniteModel
        from cclsp.theories.quantifiers.instances import Plan
        from cclsp.theories.quantifiers.instantiation import Instantiation
        from cclsp.theories.quantifiers.model_based import ModelBased, methods_for

        plans: dict[int, Plan] = {}
        sizes = list(_SIZES)
        methods = methods_for(self.manager, self.terms, self._has_numbers)
        for turn in range(_TURNS):
            steps = (step_limits.FIRST_TURN + 10 * size) << 2 * turn
            matching = Instantiation(steps, plans, False)
            yield matching
            left = steps // 2
            while sizes and left > 0:
                finite = FiniteModel(left, plans, sizes[0])
                yield finite
                left -= finite.steps_taken
                if finite.is_hopeless:
                    sizes.clear()
                elif finite.was_refuted:
                    del sizes[0]
                else:
                    break
            # Each of its rounds evaluates every formula, which seldom pays among many axioms.
            share = steps if matching.ran_dry else steps // (1 + len(self.terms) // _FEW_FORMULAS)
            for method in methods.copy() if share >= step_limits.FIRST_TURN else []:
                guided = ModelBased(share, plans, method)
                yield guided
                if guided.is_stuck or guided.was_refuted:
                    methods.remove(method)
            if turn == _TURNS_OF_DEFAULTS:
                methods.clear()
            if matching.ran_dry and not sizes and not methods:
                return
            yield Instantiation(steps // 2, plans, True)
