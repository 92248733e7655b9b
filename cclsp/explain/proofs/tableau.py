"""The search for a proof that a person would write.

It takes the goal apart, draws the conclusions that need no guess, and splits into cases only when
stuck. It recurses, but never more than `_DEEPEST` levels: a deeper proof could not be read.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Final, NamedTuple

from cclsp.explain.connectives import (
    ABSURD,
    agreeing_sides,
    as_conjunction,
    as_disjunction,
    formula_of,
    literal_of,
)
from cclsp.explain.grounding import Use
from cclsp.explain.inequalities import Algebra
from cclsp.explain.proofs.arithmetic import Arithmetic
from cclsp.explain.proofs.conditionals import evaluations, rewritings
from cclsp.explain.proofs.derivation import Case, Derivation, ReadableProof, Rule, Step
from cclsp.explain.proofs.knowledge import Knowledge, instance_step
from cclsp.explain.proofs.quantifiers import Uses
from cclsp.explain.proofs.rewriting import rewrite
from cclsp.explain.wording import fresh_constant, witness_names
from cclsp.logic import step_limits
from cclsp.logic.budget import Budget, TooLarge
from cclsp.logic.literals import Literal, affirm, atom_of, both_ways, is_denial, opposite
from cclsp.logic.numbers import INTEGERS, REALS, meaning_named
from cclsp.logic.terms import AND, DISTINCT, IMPLIES, TermManager
from cclsp.theories.lemmas import Lemma

_DEEPEST: Final = 24
_MOST_SPLITS: Final = 150

# A direct proof with more steps than this gives way to one by contradiction of half its length.
_SHORT: Final = 30


class _Split(NamedTuple):
    """A case split: an option is true, by the fact (if any) and the falsity of its other parts.

    Or there is a `naming`, a lemma about a new name. The one option is then its conclusion, or if
    its condition is open, the two options are that and its opposite.
    """

    subject: int
    options: list[Literal]
    fact: int | None = None
    excluded: tuple[int, ...] = ()
    naming: Lemma | None = None


def find_proof(
    manager: TermManager,
    premises: list[int],
    goal: Literal,
    budget: Budget,
    uses: Sequence[Use] = (),
) -> ReadableProof:
    """Prove the literal `goal`, which the formulas `premises` entail by way of the `uses`.

    Adds terms to the term manager. Raises `TooLarge` or `OutOfTime` if it finds no proof in bounds.
    """
    derivation = Derivation()
    budget = budget.at_most(steps=step_limits.EXPLANATION)
    facts = [
        derivation.add(Step(Rule.ASSUMED, literal_of(manager, premise), premise=index))
        for index, premise in enumerate(premises)
    ]
    if (step := rewrite(manager, derivation, facts, goal, budget)) is not None:
        return ReadableProof(derivation, step)
    used = [atom_of(literal) for use in uses for literal in (use.condition, use.conclusion)]
    knowledge = Knowledge(manager, [*premises, atom_of(goal), *used], derivation, budget)
    arithmetic = None
    for premise, fact in zip(premises, facts, strict=True):
        knowledge.learn(fact)
        if (meaning := meaning_named(manager, premise)) in (INTEGERS, REALS):
            arithmetic = Arithmetic(Algebra(manager, meaning, budget), knowledge, derivation, fact)

    def may_split() -> bool:
        """Whether to go on looking for cases: with many premises they are unlikely to be read."""
        return len(premises) <= _MOST_SPLITS or budget.spent < step_limits.EXPLANATION // 5

    tableau = _Tableau(manager, knowledge, derivation, list(uses), may_split, arithmetic)
    return ReadableProof(derivation, tableau.prove(goal, 0))


class _Tableau:
    """The proof search. Each method that proves a goal may return a step of absurdity instead."""

    def __init__(
        self,
        manager: TermManager,
        knowledge: Knowledge,
        derivation: Derivation,
        uses: list[Use],
        may_split: Callable[[], bool],
        arithmetic: Arithmetic | None,
    ) -> None:
        self._arithmetic = arithmetic
        self._may_split = may_split
        self._manager = manager
        self._knowledge = knowledge
        self._derivation = derivation
        self._uses = Uses(manager, knowledge, derivation, uses)
        self._splits_left = 0
        self._lemmas: list[Lemma] = []  # those that the last `_settle` could not use
        self._unused_names = witness_names(manager)
        self._names: list[str] = []
        self._named = 0  # how many of them are in use here
        self._fresh = self._next_witness()

    def _next_witness(self) -> int:
        """A new symbol each time, so that no step about it can leave the case that names it."""
        if self._named == len(self._names):
            self._names.append(next(self._unused_names))
        return fresh_constant(self._manager, self._names[self._named])

    def prove(self, goal: Literal, level: int) -> int:
        if level > _DEEPEST:
            raise TooLarge
        manager = self._manager
        if (settled := self._settle(goal)) is not None:
            return settled
        if (quantified := self._prove_by_names(goal, level)) is not None:
            return quantified
        parts = as_conjunction(manager, goal)
        if (sides := agreeing_sides(manager, goal)) is not None and not is_denial(goal):
            left, right = (formula_of(manager, side) for side in sides)
            parts = [affirm(manager.make(IMPLIES, pair)) for pair in ([left, right], [right, left])]
        if parts is not None:
            return self._prove_each(goal, parts, level)
        if manager.kind(atom_of(goal)) in (AND, DISTINCT) and is_denial(goal):
            return self._suppose(goal, [opposite(goal)], ABSURD, level)
        if options := as_disjunction(manager, goal):
            suppositions = [opposite(option) for option in options[:-1]]
            return self._suppose(goal, suppositions, options[-1], level)
        return self._prove_whole(goal, level)

    def _prove_by_names(self, goal: Literal, level: int) -> int | None:
        """Name what exists. Prove `forall` of new names, and `exists` of its one example."""
        uses = self._uses
        if (use := uses.next_witness()) is not None:
            return uses.choose(use, level, partial(self.prove, goal, level + 1))
        if (use := uses.exception_to(goal)) is not None:
            return uses.generalise(
                use, level, partial(self.prove, opposite(use.conclusion), level + 1)
            )
        if (use := uses.only_example(goal)) is not None:
            step = self.prove(opposite(use.conclusion), level + 1)
            return step if self._is_absurd(step) else uses.exemplify(use, [step])
        return None

    def _prove_each(self, goal: Literal, parts: list[int], level: int) -> int:
        steps = []
        for part in parts:
            steps.append(self.prove(part, level + 1))
            if self._is_absurd(steps[-1]):
                return steps[-1]
        return self._derivation.add(Step(Rule.COMBINATION, goal, tuple(steps)))

    def _suppose(
        self, goal: Literal, suppositions: list[Literal], rest: Literal, level: int
    ) -> int:
        """Prove a goal that says: if the suppositions are true, then so is the rest."""
        # `a -> b -> c` supposes a and b at once.
        while self._manager.kind(atom_of(rest)) == IMPLIES and (
            parts := as_disjunction(self._manager, rest)
        ):
            suppositions.append(opposite(parts[0]))
            rest = parts[1]
        case = self._within(suppositions, level, partial(self.prove, rest, level + 1))
        assert case is not None
        return self._discharge(goal, case)

    def _discharge(self, goal: Literal, case: Case) -> int:
        if self._derivation.needs_suppositions(case):
            return self._derivation.add(Step(Rule.DISCHARGE, goal, cases=(case,)))
        if self._is_absurd(case.result):
            return case.result
        return self._derivation.add(Step(Rule.COMBINATION, goal, (case.result,)))

    def _prove_whole(self, goal: Literal, level: int) -> int:
        """Prove a goal that does not come apart: directly if possible, else by contradiction."""
        self._splits_left = _MOST_SPLITS
        best = self._by_cases(goal, level)
        if goal != ABSURD and (best is None or self._length(best) > _SHORT):
            self._splits_left = _MOST_SPLITS
            case = self._within([opposite(goal)], level, partial(self._by_cases, ABSURD, level + 1))
            if case and (best is None or 2 * self._length(case.result) < self._length(best)):
                best = self._discharge(goal, case)
        if best is None:
            raise TooLarge
        return best

    def _within(
        self, literals: list[Literal], level: int, argue: Callable[[], int | None]
    ) -> Case | None:
        with self._knowledge.temporarily(level):
            suppositions = tuple(self._derivation.suppose(literal, level) for literal in literals)
            for supposition in suppositions:
                self._knowledge.learn(supposition)
            result = argue()
        return None if result is None else Case(suppositions, result)

    def _settle(self, goal: Literal) -> int | None:
        """Draw conclusions without splitting, until the goal holds or nothing more follows."""
        knowledge = self._knowledge
        while (clash := knowledge.review()) is None:
            if knowledge.holds(goal):
                return knowledge.justify(goal)
            if (example := self._uses.known_example(goal)) is not None:
                return example
            steps = [*self._forced_disjuncts(), *evaluations(self._manager, knowledge)]
            steps = self._uses.instances() or steps or rewritings(self._manager, knowledge)
            if not steps and not self._use_instances() and not self._use_arithmetic():
                return self._arithmetic.contradiction if self._arithmetic else None
            for step in steps:
                knowledge.learn(self._derivation.add(step))
        return clash

    def _open_facts(self) -> list[_Split]:
        """The disjunctions and equivalences that are facts, but are not yet true by their parts."""
        manager, holds = self._manager, self._knowledge.holds
        found = []
        for literal, fact in self._knowledge.facts.items():
            if literal in self._knowledge.evident:
                continue
            if (options := as_disjunction(manager, literal)) is not None:
                excluded = tuple(opposite(option) for option in options if holds(opposite(option)))
                possible = [
                    option for option in dict.fromkeys(options) if not holds(opposite(option))
                ]
                found.append(_Split(atom_of(literal), possible, fact, excluded))
            elif (sides := agreeing_sides(manager, literal)) is not None:
                left, right = sides
                directions = ((left, right), (opposite(left), opposite(right)))
                for cause, effect in (*directions, *(pair[::-1] for pair in directions)):
                    if holds(cause):
                        found.append(_Split(atom_of(literal), [effect], fact, (cause,)))
                        break
                else:
                    found.append(_Split(atom_of(literal), both_ways(left)))
        return found

    def _forced_disjuncts(self) -> list[Step]:
        return [
            Step(Rule.ELIMINATION, split.options[0], self._reasons_for(split))
            for split in self._open_facts()
            if len(split.options) == 1
        ]

    def _reasons_for(self, split: _Split) -> tuple[int, ...]:
        if split.fact is None:
            return ()
        return (split.fact, *self._knowledge.grounds(list(split.excluded)))

    def _use_instances(self) -> bool:
        """Learn each whose conditions hold, if only by those before it. Was there any?"""
        knowledge, known = self._knowledge, len(self._knowledge.facts)
        self._lemmas = knowledge.lemmas(self._fresh)
        for lemma in self._lemmas:
            if lemma.subject != self._fresh and all(map(knowledge.shows, lemma.conditions())):
                step = instance_step(lemma, knowledge.grounds(lemma.conditions()))
                knowledge.learn(self._derivation.add(step))
        return len(knowledge.facts) > known

    def _use_arithmetic(self) -> bool:
        if self._arithmetic is None:
            return False
        lemmas = [lemma for lemma in self._lemmas if lemma.subject != self._fresh]
        return self._arithmetic.advance([each for lemma in lemmas for each in lemma.conditions()])

    def _possible_splits(self, goal: Literal) -> list[_Split]:
        knowledge = self._knowledge
        splits = self._open_facts()
        for term in knowledge.conditionals:
            condition = literal_of(self._manager, self._manager.argument(term, 0))
            if not knowledge.holds(condition) and not knowledge.holds(opposite(condition)):
                splits.append(_Split(term, both_ways(condition)))
        on_conditions: dict[int, _Split] = {}
        for lemma in self._lemmas:
            unknown = [each for each in lemma.conditions() if not knowledge.shows(each)]
            conclusion = lemma.clause[-1]
            if not unknown:
                splits.append(_Split(atom_of(conclusion), [conclusion], naming=lemma))
            elif lemma.subject == self._fresh:
                splits.append(_Split(atom_of(unknown[0]), both_ways(unknown[0]), naming=lemma))
            else:
                affirmed = affirm(atom_of(unknown[0]))
                on_conditions.setdefault(affirmed, _Split(atom_of(conclusion), both_ways(affirmed)))
        splits = [each for each in [*splits, *on_conditions.values()] if self._can_say(each)]
        splits = splits or [
            _Split(atom_of(at), both_ways(at)) for at in self._uses.open_conditions(goal)
        ]
        cases = self._arithmetic.cases() if self._arithmetic else []
        numeric = [_Split(atom_of(options[0]), options, fact) for fact, options in cases]
        return splits + list(filter(self._can_say, numeric))

    def _can_say(self, split: _Split) -> bool:
        return self._uses.can_say([atom_of(option) for option in split.options])

    def _by_cases(self, goal: Literal, level: int) -> int | None:
        """Split until each case is settled. None if one cannot be, or there are too many."""
        while (settled := self._settle(goal)) is None:
            if level <= _DEEPEST and (use := self._uses.next_witness()) is not None:
                return self._uses.choose(use, level, partial(self._by_cases, goal, level + 1))
            self._splits_left -= 1
            splits = self._possible_splits(goal)
            if not splits or self._splits_left < 0 or level > _DEEPEST:
                return None
            ranked: list[tuple[int, int, int]] = []
            lemmas: list[int] = []
            for split in splits:
                if not self._may_split():
                    raise TooLarge
                if len(split.options) == 1:  # A new name costs no cases.
                    ranked.append((1, 1, len(ranked)))
                    continue
                unsettled, common = self._try_out(split, goal, level)
                ranked.append((unsettled, len(split.options), len(ranked)))
                if unsettled == 0:
                    lemmas = []
                    break
                lemmas += [self._lemma(split, *pair, level) for pair in common]
            if not lemmas:
                argue = partial(self._by_cases, goal, level + 1)
                best = splits[min(ranked)[2]]
                take = self._name if len(best.options) == 1 else self._split
                return take(best, goal, level, argue)
            for lemma in lemmas:
                self._knowledge.learn(lemma)
        return settled

    def _try_out(
        self, split: _Split, goal: Literal, level: int
    ) -> tuple[int, list[tuple[int, int]]]:
        """How many cases would need another split, and new equalities that are true in them all.

        Proving those once, as lemmas, spares repeating the rest of the proof in every case.
        """
        manager, root = self._manager, self._knowledge.closure.root
        terms = [term for term in manager.subterms([split.subject]) if not manager.is_formula(term)]
        terms = [term for term in terms if term in root]
        outcomes: list[list[int]] = []
        unsettled = 0

        def look() -> None:
            nonlocal unsettled
            result = self._settle(goal)
            unsettled += result is None
            if result is None or not self._is_absurd(result):
                outcomes.append([root[term] for term in terms])

        for option in split.options:
            self._within([option], level, look)
        if unsettled < 2:
            return unsettled, []
        groups: dict[tuple[int, ...], dict[int, int]] = {}
        for term, *classes in zip(terms, *outcomes, strict=True):
            groups.setdefault(tuple(classes), {}).setdefault(root[term], term)
        members = [list(group.values()) for group in groups.values()]
        return unsettled, [(first, other) for first, *others in members for other in others]

    def _lemma(self, split: _Split, left: int, right: int, level: int) -> int:
        def argue() -> int:
            clash = self._settle(ABSURD)
            return self._knowledge.equalities.prove(left, right) if clash is None else clash

        lemma = self._split(split, affirm(self._manager.equal(left, right)), level, argue)
        assert lemma is not None
        return lemma

    def _split(
        self, split: _Split, goal: Literal, level: int, argue: Callable[[], int | None]
    ) -> int | None:
        self._knowledge.review()
        reasons = self._reasons_for(split)
        cases: list[Case] = []
        for option in split.options:
            case = self._within([option], level, argue)
            if case is None:
                return None
            if not self._derivation.needs_suppositions(case):
                return case.result
            if split.naming is not None and not cases and self._is_absurd(case.result):
                self._knowledge.learn(self._discharge(opposite(option), case))
                return argue()
            cases.append(case)
        if all(self._is_absurd(case.result) for case in cases):
            goal = ABSURD
        return self._derivation.add(Step(Rule.CASES, goal, reasons, cases=tuple(cases)))

    def _name(
        self, split: _Split, goal: Literal, level: int, argue: Callable[[], int | None]
    ) -> int | None:
        """Give a name to what the lemma says there is, and argue on."""
        knowledge, steps, lemma = self._knowledge, self._derivation.steps, split.naming
        assert lemma is not None
        knowledge.review()
        reasons = knowledge.grounds(list(filter(knowledge.shows, lemma.conditions())))
        self._named += 1
        self._fresh = self._next_witness()
        case = self._within(split.options, level, argue)
        self._named -= 1
        self._fresh = self._next_witness()
        if case is None:
            return None
        said = [atom_of(steps[each].conclusion) for each in self._derivation.needed_by(case.result)]
        if lemma.subject not in self._manager.subterms(said):
            return case.result
        step = Step(Rule.CHOICE, steps[case.result].conclusion, tuple(reasons), cases=(case,))
        return self._derivation.add(step._replace(values=(lemma.subject,)))

    def _is_absurd(self, step: int) -> bool:
        return self._derivation.steps[step].conclusion == ABSURD

    def _length(self, step: int) -> int:
        return len(self._derivation.needed_by(step))
