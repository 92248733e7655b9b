# Compiled by mypyc.
"""What the assumptions in one block's scope entail about its terms.

Two terms are equal if the goal that says so would hold. But no loop is run here: to this module a
call with one is only a function of its arguments, so beside it no class is known to be whole.
"""

from typing import NamedTuple, final

from cclsp.analysis.meanings import is_numeric
from cclsp.logic import step_limits
from cclsp.logic.budget import Budget
from cclsp.logic.formulas import conjuncts
from cclsp.logic.numbers import Number, number_of, numeral
from cclsp.logic.quantifiers import all_terms
from cclsp.logic.symbols import NUMERAL
from cclsp.logic.terms import AND, DISTINCT, EQUAL, NOT, TermManager
from cclsp.program.model import Assumption, Block, Program
from cclsp.prover.obligations import Obligation, count_in_scope
from cclsp.prover.service import Prover
from cclsp.solver.engine import Answer
from cclsp.solver.entailment import plain_closure
from cclsp.theories.registry import theories_in

_MOST_MEMBERS_WITH_A_CORE = 50
_MOST_COMPARED = 40  # under quantifiers


class TermClass(NamedTuple):
    members: list[int]  # smallest first
    exact: (
        bool  # False if an obligation was undecided or a loop is called, so that there may be more
    )
    contradictory: bool  # if so, the members are equal by the plain equalities alone


class Partition(NamedTuple):
    classes: list[list[int]]
    exact: bool
    contradictory: bool
    values: dict[int, Number]  # by first member: a class's number, if fixed and not among them


class TermFacts(NamedTuple):
    """What is entailed of a term. In a large scope, or when time runs out, some is missing."""

    core: tuple[Assumption, ...]  # enough to make the term equal to the rest of its class
    differs_from: list[int]  # one term for each class, smallest first
    kind: str | None  # of value, such as "a pair"
    value: Number | None = None  # if that is fixed, and no member of its class


def smallest_first(manager: TermManager, terms: list[int]) -> list[int]:
    """The terms sorted by size, and then in the order in which they were made."""
    keys: list[int] = [int(min(manager.size(term), 1 << 24) << 32 | term) for term in terms]
    keys.sort()
    return [key & 0xFFFFFFFF for key in keys]


def calls_loops(program: Program, block: Block, terms: list[int]) -> bool:
    """Whether some terms, or the assumptions in a block's scope, call a procedure with a loop."""
    if not program.opaque:
        return False
    manager = program.manager
    assumed = [each.formula for outer in block.scope() for each in outer.assumptions]
    roots = assumed + [term for term in terms if term < manager.count()]
    return any(manager.head(term) in program.opaque for term in all_terms(manager, roots))


@final
class ClassFinder:
    """The finder of one block's classes, with a prover that is not in use elsewhere.

    A first answer costs little more than the size of the class, since the prover is usually the one
    that decided the claims. `consistency` is None if that has not been asked yet.
    """

    def __init__(
        self,
        program: Program,
        block: Block,
        prover: Prover,
        consistency: Answer | None,
        budget: Budget,
    ) -> None:
        self.block = block
        self._consistency = consistency
        self._program = program
        self._prover = prover
        self._manager = prover.manager
        self._assumed = Obligation(block)
        self._terms: list[int] | None = None
        self._plain_facts: list[int] | None = None
        self._has_quantifiers = program.names.has_quantifiers()
        prover.observe(block, program.visible_terms(block, self._has_quantifiers), budget)

    def _visible(self) -> list[int]:
        if self._terms is None:
            self._terms = self._program.visible_terms(self.block)
        return self._terms

    def _plain(self, kind: int) -> list[int]:
        """What the assumptions say outright, under no connective but `and`."""
        if self._plain_facts is None:
            self._plain_facts = conjuncts(self._manager, self._assumed.assumed())
        return [fact for fact in self._plain_facts if self._manager.kind(fact) == kind]

    def _is_contradictory(self, budget: Budget) -> bool:
        if self._consistency is None:
            self._consistency = self._prover.check(self._assumed, _bounded(budget)).answer
        return self._consistency is Answer.UNSAT

    def partition(self, budget: Budget) -> Partition:
        manager, terms, is_contradictory = (
            self._manager,
            self._visible(),
            self._is_contradictory(budget),
        )
        if is_contradictory:
            found, exact = plain_closure(manager, self._plain(EQUAL), terms), False
        else:
            found, exact = self._prover.classes(self.block, terms, _bounded(budget))
        exact = exact and not calls_loops(self._program, self.block, terms)
        ordered = [smallest_first(manager, members) for members in found]
        classes = {members[0]: members for members in ordered}
        leaders = smallest_first(manager, list(classes))
        ordered = [classes[each] for each in leaders]
        values = {} if is_contradictory else self._fixed(ordered, _bounded(budget))
        return Partition(ordered, exact, is_contradictory, values)

    def _fixed(self, classes: list[list[int]], budget: Budget) -> dict[int, Number]:
        """By first member, the number that a class has in every model, unless it has a numeral."""
        manager = self._manager
        if not is_numeric(self.block):
            return {}
        terms = [each[0] for each in classes if NUMERAL not in [manager.role(x) for x in each]]
        found = self._prover.numbers(self._assumed, terms, [], budget) if terms else None
        if found is None:
            return {}
        guesses = {
            term: numeral(manager, number) for term, number in zip(terms, found, strict=True)
        }
        together = list(dict.fromkeys([*guesses.values(), *terms]))
        return {
            term: number_of(manager, guesses[term])
            for members in self._prover.classes(self.block, together, budget).classes
            for term in members
            if term in guesses and guesses[term] in members
        }

    def term_class(self, term: int, budget: Budget, beside: list[int]) -> TermClass:
        """A term's class, among the visible terms and those `beside`: a formula's among the latter.

        Neither they nor the term need be visible: they may hold a name that `forall` binds.
        """
        manager = self._manager
        if self._is_contradictory(budget):
            terms = list(dict.fromkeys([term, *beside, *self._visible()]))
            closure = plain_closure(manager, self._plain(EQUAL), terms)
            return TermClass(smallest_first(manager, closure[0]), False, True)
        found = self._prover.class_of(self._assumed, term, beside, _bounded(budget))
        exact = found.exact
        if exact and self._program.opaque:
            exact = not calls_loops(self._program, self.block, [term, *beside, *self._visible()])
        return TermClass(smallest_first(manager, found.classes[0]), exact, False)

    def facts(self, term: int, members: list[int], budget: Budget) -> TermFacts:
        if self._is_contradictory(budget):
            return TermFacts((), [], None)
        budget = _bounded(budget)
        core = self._core(term, [each for each in members if each != term], budget)
        value = self._fixed([members], budget).get(members[0])
        different = self._different(term, members, budget)
        return TermFacts(core, different, self._kind(term, budget), value)

    def _follows(self, goal: int, budget: Budget) -> bool:
        obligation = self._assumed._replace(goal=goal)
        return (
            not budget.expired() and self._prover.check(obligation, budget).answer is Answer.UNSAT
        )

    def _kind(self, term: int, budget: Budget) -> str | None:
        for theory in theories_in(self._program.manager):
            for formula, words in theory.kinds(self._manager, term):
                if self._follows(formula, budget):
                    return words
        return None

    def _core(self, term: int, others: list[int], budget: Budget) -> tuple[Assumption, ...]:
        """The assumptions that equate a term with others: a minimal set, unless that is slow."""
        if not 0 < len(others) <= _MOST_MEMBERS_WITH_A_CORE:
            return ()
        manager, prover = self._manager, self._prover
        alike = self._assumed._replace(
            goal=manager.make(AND, [manager.equal(term, x) for x in others])
        )
        result = prover.check(alike, budget)
        if result.answer is not Answer.UNSAT:
            return ()
        used = prover.used(self.block, result)
        is_few = len(used) <= step_limits.SMALL_SCOPE or self._has_quantifiers
        core = prover.core(alike, budget, result) if is_few else None
        return tuple(used) if core is None else core.assumptions

    def _different(self, term: int, members: list[int], budget: Budget) -> list[int]:
        """A term for each class known to differ: in a large scope, only where that is stated."""
        manager, own = self._manager, set(members)
        most = _MOST_COMPARED if self._has_quantifiers else step_limits.FEW_TERMS
        is_small = count_in_scope(self.block) <= most and len(self._visible()) <= most
        others = self._visible() if is_small else self._said_to_differ(own)
        others = list(dict.fromkeys([each for each in others if each not in own]))
        part = budget if is_small else budget.at_most(steps=0)
        classes = self._prover.classes(self.block, others, part).classes if others else []
        leaders = smallest_first(manager, [smallest_first(manager, each)[0] for each in classes])
        if not is_small:
            return leaders
        return [x for x in leaders if self._follows(manager.negate(manager.equal(term, x)), budget)]

    def _said_to_differ(self, own: set[int]) -> list[int]:
        manager = self._manager
        denied = [manager.argument(fact, 0) for fact in self._plain(NOT)]
        facts = self._plain(DISTINCT) + [each for each in denied if manager.kind(each) == EQUAL]
        groups = [manager.arguments(fact) for fact in facts]
        if any(manager.role(each) == NUMERAL for each in own):
            groups.append([each for each in self._visible() if manager.role(each) == NUMERAL])
        return [each for group in groups if not own.isdisjoint(group) for each in group]


def _bounded(budget: Budget) -> Budget:
    return budget.at_most(quantifier_steps=step_limits.DETAIL_UNDER_QUANTIFIERS)
