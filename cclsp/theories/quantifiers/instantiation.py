# Compiled by mypyc.
"""The search for a proof: matching by generations, and enumeration when that runs dry."""

from typing import Final, final

from cclsp.logic.evidence import Model
from cclsp.theories.candidate import Candidate
from cclsp.theories.laws.operators import built_in_laws, law_lemmas
from cclsp.theories.lemmas import Lemma
from cclsp.theories.quantifiers.finite import allows_a_finite_model, describe
from cclsp.theories.quantifiers.instances import Instances, Plan, Universal
from cclsp.theories.quantifiers.matching import Match, enumerated
from cclsp.theories.quantifiers.snapshot import Snapshot
from cclsp.theories.theory_solver import Strategy

_FEWEST_A_ROUND: Final = 20


@final
class Instantiation(Strategy):
    """The strategy of matching. If `eager`, it also enumerates before each new generation."""

    def __init__(self, steps: int, plans: dict[int, Plan], eager: bool) -> None:
        super().__init__(steps, False)
        self.instances = Instances(plans)
        self.ran_dry = False  # there was nothing left to instantiate, and yet no model
        self._eager = eager
        self._has_universe = False
        self._latest = 0  # the generation of the newest terms that may be matched
        self._enumerated = -1  # the generation at which that was last done

    def final_check(self, candidate: Candidate, registered: list[int]) -> list[Lemma]:
        instances = self.instances
        lemmas = instances.look(candidate)
        built_in = built_in_laws(candidate, [each.formula for each in instances.universals])
        universals = [each for each in instances.universals if each.formula not in built_in]
        self._has_universe = len(universals) > 0
        if not universals:
            return lemmas or law_lemmas(candidate, registered)
        lemmas += candidate.trigger_terms()
        snapshot = instances.snapshot(candidate)
        if missing := instances.inhabitants(candidate, snapshot):
            return lemmas + missing
        while not candidate.budget.expired():
            found, is_all = self._match(candidate, snapshot, universals)
            lemmas += found
            if not lemmas and self._eager and self._enumerated < self._latest:
                self._enumerated = self._latest
                lemmas = self._enumerate(candidate, snapshot, universals, self._latest // 2)
            if lemmas:
                return lemmas
            if is_all or self._latest > max(snapshot.generations.values()) + 1:
                break
            self._latest += 1
        return law_lemmas(candidate, registered) or self._when_dry(candidate, snapshot, universals)

    def _match(
        self, candidate: Candidate, snapshot: Snapshot, universals: list[Universal]
    ) -> tuple[list[Lemma], bool]:
        """One round of matching. Each formula has a share, so that none starves another."""
        most = max(_FEWEST_A_ROUND, self.steps // 1000 // (1 + len(universals) // 20))
        lemmas: list[Lemma] = []
        is_all = True
        for universal in universals:
            matches: list[Match] = []
            for matcher in universal.plan.matchers:
                matches += matcher.matches(snapshot, universal.arguments, self._latest, 200 * most)
                candidate.budget.spend(matcher.steps // 2)
                is_all = is_all and not matcher.was_cut
            matches.sort(key=_generation)
            lemmas += self.instances.add(candidate, snapshot, universal, matches, most)
            if candidate.budget.expired():
                break
        return lemmas, is_all

    def _enumerate(
        self, candidate: Candidate, snapshot: Snapshot, universals: list[Universal], latest: int
    ) -> list[Lemma]:
        """Try the oldest values, up to the generation `latest`."""
        manager = candidate.manager
        most = max(2, self.steps // 2000 // max(1, len(universals)))
        lemmas: list[Lemma] = []
        for universal in universals:
            domains: list[list[int]] = []
            for variable in universal.plan.binder.variables:
                values = snapshot.universe[manager.sort(variable)]
                values = values[
                    : min(snapshot.relevant_counts.get(manager.sort(variable), 1), 50 * most)
                ]
                domains.append(
                    [each for each in values if snapshot.generations[each] <= latest] or values[:1]
                )
            tries = len(universal.done) + 20 * most
            matches = enumerated(snapshot, universal.arguments, domains, tries)
            lemmas += self.instances.add(candidate, snapshot, universal, matches, most)
        return lemmas

    def _when_dry(
        self, candidate: Candidate, snapshot: Snapshot, universals: list[Universal]
    ) -> list[Lemma]:
        formulas = [each.formula for each in self.instances.universals]
        lemmas: list[Lemma] | None = None
        if not candidate.budget.expired() and allows_a_finite_model(candidate, formulas):
            lemmas = self.instances.refuting(candidate, snapshot, self.steps // 10, 2)
            if lemmas == []:
                candidate.is_doubtful = False
                return []
        lemmas = (lemmas or []) + self._enumerate(candidate, snapshot, universals, 1 << 20)
        candidate.is_doubtful = not lemmas
        self.ran_dry = not lemmas and not candidate.budget.expired()
        return lemmas

    def extend_model(self, candidate: Candidate, model: Model) -> None:
        describe(self.instances.snapshot(candidate), model, self._has_universe)


def _generation(match: Match) -> int:
    return match.generation
