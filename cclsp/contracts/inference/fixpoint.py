"""The search for invariants: guess all that samples allow, and refine until a round keeps it."""

from collections.abc import Hashable
from contextlib import suppress
from typing import Final

from cclsp.contracts.conditions import Conditions, Cut, Goal, Invariant, Part
from cclsp.contracts.inference.features import Features
from cclsp.contracts.inference.grounding import Grounder
from cclsp.contracts.inference.interpretation import Interpretation, Node, Unfit
from cclsp.contracts.inference.quantified import quantified_guesses
from cclsp.contracts.inference.regions import Region, State
from cclsp.contracts.inference.samples import Sampler
from cclsp.contracts.shapes import Shapes
from cclsp.contracts.tasks import Task
from cclsp.logic import step_limits
from cclsp.logic.budget import Budget, TooLarge
from cclsp.logic.connectives import conjunction, implication, negation
from cclsp.logic.numbers import sign_of
from cclsp.logic.quantifiers import substitute
from cclsp.logic.terms import EQUAL, TRUE
from cclsp.prover.obligations import Obligation
from cclsp.prover.service import Prover
from cclsp.solver.engine import Answer

_SEEDS: Final = 150
_ROUNDS: Final = 24  # in one sample
_STATES: Final = 120  # of one loop
_STATES_FOR_QUANTIFIERS: Final = 40
_STEPS_A_FORMULA: Final = 100


class _Guesses:
    """What may yet be true at one loop's head."""

    def __init__(self, task: Task, features: Features, is_guarded: bool) -> None:
        self.features = features
        guards = [(x, value) for x in features.guards for value in (True, False) if is_guarded]
        self.regions = [Region(features, guard, value) for guard, value in [(TRUE, True), *guards]]
        self.quantified = quantified_guesses(features, bool(task.meaning))
        self.states: set[tuple[object, ...]] = set()
        self._known: list[list[int]] | None = None

    def join(self, state: State) -> None:
        self._known = None
        for region in self.regions:
            region.join(state)

    def plain(self) -> list[list[int]]:
        """The formulas with no quantifier: those with no guard, and then those with one."""
        if self._known is None:
            manager, always = self.features.manager, self.regions[0].formulas()
            self._known = [always, []]
            for region in self.regions[1:] if not self.regions[0].is_empty else []:
                guard = region.guard if region.value else negation(manager, region.guard)
                own = [each for each in region.formulas() if each not in always]
                self._known[1] += [implication(manager, [guard], each) for each in own]
        return self._known


class Fixpoint:
    """The strongest invariants of the guessed forms, for some loops of some conditions."""

    def __init__(
        self,
        task: Task,
        shapes: Shapes,
        conditions: Conditions,
        cuts: list[Cut],
        goals: list[Goal],
        granted: set[Hashable],
        is_guarded: bool,
    ) -> None:
        self.prover = Prover(task.manager, proofs=False)
        self.grounder = Grounder(task.manager)
        self._manager = task.manager
        self._conditions = conditions
        self._granted = granted
        self._guesses = {
            cut: _Guesses(task, Features(task, shapes, conditions, cut, goals), is_guarded)
            for cut in cuts
        }

    def sample(self, sampler: Sampler, budget: Budget) -> None:
        """Discard what sample runs break. May raise `OutOfStep`."""
        nodes = {cut: sampler.nodes(each.features.terms) for cut, each in self._guesses.items()}
        with suppress(TooLarge):
            for seed in range(_SEEDS):
                world = sampler.start(seed)
                with suppress(Unfit):
                    for cut in sampler.run(world, _ROUNDS, budget):
                        if isinstance(cut, Cut) and cut in nodes:
                            self._visit(self._guesses[cut], nodes[cut], sampler, world)
                if all(len(each.states) >= _STATES for each in self._guesses.values()):
                    return

    def _visit(
        self, guesses: _Guesses, nodes: list[Node], sampler: Sampler, world: Interpretation
    ) -> None:
        values = world.values.copy()
        world.work_out(nodes, values)
        state = tuple(values[term] for term in guesses.features.terms)
        if state in guesses.states or len(guesses.states) >= 2 * _STATES:
            return
        guesses.states.add(state)
        try:
            guesses.join(values)
        except TypeError:  # A number is an array here.
            raise Unfit from None
        if guesses.quantified and len(guesses.states) <= _STATES_FOR_QUANTIFIERS:
            world.work_out(sampler.nodes(guesses.quantified), values)
            guesses.quantified = [each for each in guesses.quantified if values[each]]

    def refine(self, budget: Budget) -> None:
        """Weaken the guesses until they hold on entry, and rounds keep them. Raises `TooLarge`."""
        places = [(cut.entry_time, cut, Part.ENTRY) for cut in self._guesses]
        places += [(cut.back_time, cut, Part.ROUND) for cut in self._guesses]
        places.sort(key=lambda place: place[0])
        proved: set[Obligation] = set()
        count = -1
        while count != len(proved):
            count = len(proved)
            for _, cut, part in places:
                while self._weaken(cut, part, proved, budget):
                    count = -1

    def _weaken(self, cut: Cut, part: Part, proved: set[Obligation], budget: Budget) -> bool:
        """Whether some guess at a loop's head is lost on entry, or in a round."""
        manager, guesses = self._manager, self._guesses[cut]
        is_entry = part is Part.ENTRY
        time, path = (cut.entry_time, cut.path) if is_entry else (cut.back_time, cut.back_path)
        images = (cut.entering if is_entry else cut.returning).copy()
        given = (*self.facts(time), *path)

        def ask(formula: int, terms: list[int]) -> tuple[Answer, list[object]]:
            obligation = Obligation(None, given, substitute(manager, formula, images))
            if obligation in proved:
                return Answer.UNSAT, []
            ground = self.grounder.grounded(obligation)
            budget.charge(_STEPS_A_FORMULA * (len(ground.hypotheses) + manager.arity(formula)))
            terms = [self.grounder.image(substitute(manager, term, images)) for term in terms]
            answer, values = self.prover.candidate(
                ground, terms, budget.at_most(steps=step_limits.GUESS)
            )
            proved.update([obligation] if answer is Answer.UNSAT else [])
            return answer, [*values]

        terms = guesses.features.terms
        answer, values = ask(
            conjunction(manager, [x for each in guesses.plain() for x in each]), terms
        )
        if answer is Answer.UNKNOWN:
            raise TooLarge
        if answer is Answer.SAT:
            before = guesses.plain()
            guesses.join(dict(zip(terms, values, strict=True)))
            if guesses.plain() == before:  # A wrong product may break a guess and no feature.
                raise TooLarge
            return True
        kept = [each for each in guesses.quantified if ask(each, [])[0] is Answer.UNSAT]
        is_weaker, guesses.quantified = len(kept) < len(guesses.quantified), kept
        return is_weaker

    def facts(self, time: int) -> list[int]:
        """What is known or guessed at some time."""
        manager = self._manager
        found = [fact.formula for fact in self._conditions.facts_for(time, self._granted)]
        for cut, guesses in self._guesses.items():
            if cut.head_time < time:
                guessed = [*(x for each in guesses.plain() for x in each), *guesses.quantified]
                found.append(implication(manager, [*cut.path], conjunction(manager, guessed)))
        return found

    def invariants(self) -> list[list[Invariant]]:
        """In tiers, the plainest first: of variables alone, with no guard, and the rest."""
        manager, tiers = self._manager, [list[Invariant]() for _ in range(3)]
        for cut, guesses in self._guesses.items():
            always, guarded = guesses.plain()
            names = guesses.features.names
            for formula in always:
                inner = [x for x in manager.subterms([formula])[:-1] if x not in names]
                is_equation = manager.kind(formula) == EQUAL
                is_plain = all(
                    manager.arity(x) == 0 or (is_equation and sign_of(manager, x)) for x in inner
                )
                tiers[not is_plain].append(Invariant(cut, formula))
            tiers[1] += [Invariant(cut, formula) for formula in guesses.quantified]
            tiers[2] += [Invariant(cut, formula) for formula in guarded]
        return [
            sorted(dict.fromkeys(tier), key=lambda x: manager.size(x.formula)) for tier in tiers
        ]
