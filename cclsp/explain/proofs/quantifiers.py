"""Which instances and witnesses a proof can use at one point: a name comes before its uses."""

from collections.abc import Callable, Iterator

from cclsp.explain.connectives import ABSURD
from cclsp.explain.grounding import Use
from cclsp.explain.proofs.derivation import Case, Derivation, Rule, Step
from cclsp.explain.proofs.knowledge import Knowledge
from cclsp.logic.literals import Literal, affirm, atom_of, opposite
from cclsp.logic.quantifiers import binder_of
from cclsp.logic.terms import TRUE, TermManager


class Uses:
    def __init__(
        self, manager: TermManager, knowledge: Knowledge, derivation: Derivation, uses: list[Use]
    ) -> None:
        self._manager = manager
        self._knowledge = knowledge
        self._derivation = derivation
        self._uses = uses
        self._names = {value for use in uses if use.is_witness for value in use.values}
        self._introduced: dict[int, int] = {}  # by name: the supposition that says what it is

    def choose(self, witness: Use, level: int, argue: Callable[[], int | None]) -> int | None:
        """Name what is known to exist, or else any values, and argue on."""
        knowledge = self._knowledge
        exists = witness.condition != affirm(TRUE) and knowledge.shows(witness.condition)
        reasons = (knowledge.justify(witness.condition),) if exists else ()
        case = self._within(witness, exists, level, argue)
        if case is None or not self._derivation.needs_suppositions(case):
            return None if case is None else case.result
        result = self._derivation.steps[case.result].conclusion
        step = Step(Rule.CHOICE, result, reasons, cases=(case,), values=witness.values)
        return self._derivation.add(step)

    def generalise(self, exception: Use, level: int, argue: Callable[[], int]) -> int:
        """Prove that there is no such exception, by arguing about any values."""
        case = self._within(exception, False, level, argue)
        assert case is not None
        step = Step(Rule.GENERALISATION, opposite(exception.condition), (), cases=(case,))
        if self._derivation.steps[case.result].conclusion == ABSURD:
            if not self._derivation.needs_suppositions(case):
                return case.result
            step = step._replace(rule=Rule.CHOICE, conclusion=ABSURD)
        return self._derivation.add(step._replace(values=exception.values))

    def _within(
        self, witness: Use, exists: bool, level: int, argue: Callable[[], int | None]
    ) -> Case | None:
        with self._knowledge.temporarily(level):
            supposed = self._derivation.suppose(
                witness.conclusion if exists else affirm(TRUE), level
            )
            if exists:
                self._knowledge.learn(supposed)
            self._introduced |= dict.fromkeys(witness.values, supposed)
            result = argue()
            for name in witness.values:
                del self._introduced[name]
        return None if result is None else Case((supposed,), result)

    def _names_in(self, terms: list[int]) -> list[int]:
        return [term for term in self._manager.subterms(terms) if term in self._names]

    def can_say(self, terms: list[int]) -> bool:
        return not self._names or all(name in self._introduced for name in self._names_in(terms))

    def _ready(self, is_witness: bool) -> Iterator[Use]:
        for use in self._uses:
            if use.is_witness != is_witness or not self.can_say([atom_of(use.condition)]):
                continue
            if use.values[0] not in self._introduced if is_witness else self.can_say([*use.values]):
                yield use

    def _step(self, rule: Rule, conclusion: Literal, use: Use, reasons: list[int]) -> Step:
        names = self._names_in([atom_of(use.condition), *use.values])
        within = tuple(self._introduced[name] for name in names)
        return Step(rule, conclusion, tuple(reasons), values=use.values, within=within)

    def instances(self) -> list[Step]:
        """The new ones, of formulas that hold."""
        knowledge = self._knowledge
        return [
            self._step(Rule.INSTANCE, use.conclusion, use, knowledge.grounds([use.condition]))
            for use in self._ready(False)
            if knowledge.holds(use.condition) and not knowledge.holds(use.conclusion)
        ]

    def known_example(self, goal: Literal) -> int | None:
        """The step for a goal that says that something exists, if some values plainly do."""
        for use in self._ready(False):
            if use.condition == opposite(goal) and self._knowledge.holds(opposite(use.conclusion)):
                return self.exemplify(use, self._knowledge.grounds([opposite(use.conclusion)]))
        return None

    def only_example(self, goal: Literal) -> Use | None:
        found = [use for use in self._uses if use.condition == opposite(goal)]
        return found[0] if len(found) == 1 and found[0] in self._ready(False) else None

    def exemplify(self, use: Use, reasons: list[int]) -> int:
        return self._derivation.add(self._step(Rule.EXAMPLE, opposite(use.condition), use, reasons))

    def exception_to(self, goal: Literal) -> Use | None:
        """The witness against a goal that speaks of all values."""
        if binder_of(self._manager, atom_of(goal)) is None:
            return None
        return next((use for use in self._ready(True) if use.condition == opposite(goal)), None)

    def next_witness(self) -> Use | None:
        """A witness whose condition is true, or else false, so that its names may be any values."""
        shows = self._knowledge.shows
        true = (use for use in self._ready(True) if shows(use.condition))
        false = (use for use in self._ready(True) if shows(opposite(use.condition)))
        return next(true, None) or next(false, None)

    def open_conditions(self, goal: Literal) -> list[int]:
        """To split on, when nothing else is left. To split on the goal would be no direct proof."""
        shows = self._knowledge.shows
        ready = [*self._ready(True), *self._ready(False)]
        conditions = dict.fromkeys(affirm(atom_of(use.condition)) for use in ready)
        return [
            each
            for each in conditions
            if each != affirm(atom_of(goal)) and not shows(each) | shows(opposite(each))
        ]
