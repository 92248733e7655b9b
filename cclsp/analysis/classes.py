# Compiled by mypyc.
"""What the assumptions in one block's scope entail about its terms."""

from typing import Final, NamedTuple, final

from mypy_extensions import i64

from cclsp.analysis.scopes import assumptions_in_scope
from cclsp.logic.budget import Budget
from cclsp.logic.evidence import PREMISE
from cclsp.logic.symbols import ATOM, NIL, NUMERAL
from cclsp.logic.terms import AND, DISTINCT, EQUAL, NOT, Store
from cclsp.program.model import Assumption, Block, Program
from cclsp.solver.cores import shrink
from cclsp.solver.engine import Answer, Solver
from cclsp.solver.entailment import certain_partition, entailed_partition, plain_closure

_MOST_MEMBERS_SUPPORTED: Final = 50
_LARGEST_SUPPORT_SHRUNK: Final = 30
_MOST_TERMS_COMPARED: Final = 200


class TermClass(NamedTuple):
    members: list[int]  # smallest first
    exact: bool  # False if time ran out, so that there may be more
    contradictory: bool  # if so, the members are equal by the plain equalities alone


class Partition(NamedTuple):
    classes: list[list[int]]
    exact: bool
    contradictory: bool


class TermFacts(NamedTuple):
    """Each fact is entailed. In a large scope, or when time runs out, some are missing."""

    support: tuple[Assumption, ...]  # enough to make the term equal to the rest of its class
    differs_from: list[int]  # one term for each class, smallest first
    is_atom: bool | None


def smallest_first(store: Store, terms: list[int]) -> list[int]:
    """By size, and then in the order in which they were made."""
    keys: list[int] = [int(min(store.size(term), 1 << 24) << 32 | term) for term in terms]
    keys.sort()
    return [key & 0xFFFFFFFF for key in keys]


@final
class Inquiry:
    """A solver kept ready for questions about one block. For one thread at a time."""

    def __init__(self, program: Program, block: Block, frontend: str, budget: Budget) -> None:
        self.block = block
        self.consistency = Answer.UNKNOWN
        store = program.store.copy()
        self._store = store
        self._assumptions = assumptions_in_scope(block)
        self._terms = program.visible_terms(block)
        self._visible = set(self._terms)
        # The proofs tell which assumptions an equality rests on.
        self._solver = Solver(store, budget, frontend=frontend, proofs=True)
        self._equations: list[int] = []
        self._all_different: list[list[int]] = []
        self._has_lists = False
        self._positions: dict[int, int] = {}
        for position, assumption in enumerate(self._assumptions):
            self._solver.add(assumption.formula)
            self._positions.setdefault(assumption.formula, position)
        self._solver.observe(self._terms)
        self._note_plain_facts()

    def _note_plain_facts(self) -> None:
        store = self._store
        seen: set[int] = set()
        waiting = [assumption.formula for assumption in self._assumptions]
        while waiting:
            formula = waiting.pop()
            kind = store.kind(formula)
            if kind == EQUAL:
                self._equations.append(formula)
            elif kind == AND and formula not in seen:
                seen.add(formula)
                waiting.extend(store.arguments(formula))
            elif kind == DISTINCT:
                self._all_different.append(store.arguments(formula))
            elif kind == NOT and store.kind(store.argument(formula, 0)) == EQUAL:
                self._all_different.append(store.arguments(store.argument(formula, 0)))
        numerals = [
            term
            for term in self._terms
            if store.head(term) >= 0 and store.symbol(term).role == NUMERAL
        ]
        self._all_different.append(numerals)
        term: i64 = 0
        while term < store.count() and not self._has_lists:
            self._has_lists = 0 <= store.head(term) <= NIL
            term += 1

    def _start(self, budget: Budget) -> None:
        self._solver.budget = budget
        if self.consistency is Answer.UNKNOWN:
            self.consistency = self._solver.check()

    def partition(self, budget: Budget) -> Partition:
        self._start(budget)
        exact = False
        if self.consistency is Answer.SAT:
            found, exact = entailed_partition(self._solver, self._terms)
        elif self.consistency is Answer.UNSAT:
            found = plain_closure(self._store, self._equations, self._terms)
        else:
            found = certain_partition(self._solver, self._terms)
        classes = {}
        for members in found:
            ordered = smallest_first(self._store, members)
            classes[ordered[0]] = ordered
        leaders = smallest_first(self._store, list(classes))
        return Partition(
            [classes[each] for each in leaders], exact, self.consistency is Answer.UNSAT
        )

    def term_class(self, term: int, budget: Budget) -> TermClass:
        """The term itself need not be visible: it may hold a name that `forall` binds."""
        self._start(budget)
        store, solver = self._store, self._solver
        if self.consistency is Answer.UNSAT:
            terms = self._terms if term in self._visible else [*self._terms, term]
            closure = plain_closure(store, self._equations, terms)
            members = next(members for members in closure if term in members)
            return TermClass(smallest_first(store, members), False, True)
        solver.push()
        solver.observe([term])
        has_model = self.consistency is Answer.SAT and solver.check() is Answer.SAT
        if not has_model:
            solver.certain_classes([])
        alike = [each for each in solver.class_of(term) if each == term or each in self._visible]
        members, exact = alike, False
        if has_model:
            found = entailed_partition(solver, alike, term)
            members, exact = found.classes[0], found.exact
        solver.pop()
        return TermClass(smallest_first(store, members), exact, False)

    def facts(self, term: int, budget: Budget) -> TermFacts:
        found = self.term_class(term, budget)
        if self.consistency is not Answer.SAT:
            return TermFacts((), [], None)
        support = self._support(term, found.members)
        is_atom: bool | None = None
        if self._has_lists:
            atom = self._store.apply(ATOM, [term])
            if self._refutes(atom):
                is_atom = False
            elif self._refutes(self._store.negate(atom)):
                is_atom = True
        return TermFacts(support, self._different_terms(term, found.members), is_atom)

    def _refutes(self, formula: int) -> bool:
        solver = self._solver
        solver.push()
        solver.add(formula)
        refuted = not solver.budget.expired() and solver.check() is Answer.UNSAT
        solver.pop()
        return refuted

    def _support(self, term: int, members: list[int]) -> tuple[Assumption, ...]:
        store, solver = self._store, self._solver
        if len(members) > _MOST_MEMBERS_SUPPORTED:
            return ()
        equations = [store.equal(term, each) for each in members if each != term]
        if not equations:
            return ()
        parted = store.negate(store.make(AND, equations))
        solver.push()
        solver.add(parted)
        steps = solver.proof().steps if solver.check() is Answer.UNSAT else []
        solver.pop()
        premises = {step.clause[0] >> 1 for step in steps if step.rule == PREMISE}
        used = sorted([self._positions[each] for each in premises if each in self._positions])
        if 1 < len(used) <= _LARGEST_SUPPORT_SHRUNK:
            formulas = [self._assumptions[position].formula for position in used]
            core = shrink(store, [parted], formulas, list(range(len(used))), solver.budget)
            used = [used[at] for at in core.members]
        return tuple([self._assumptions[position] for position in used])

    def _different_terms(self, term: int, members: list[int]) -> list[int]:
        """In a small scope, all. In a large one, those that are said to differ in so many words."""
        store, solver = self._store, self._solver
        own = set(members)
        is_small = len(self._terms) <= _MOST_TERMS_COMPARED
        candidates = self._terms
        if not is_small:
            groups = [group for group in self._all_different if not own.isdisjoint(group)]
            candidates = [each for group in groups for each in group]
        others = [each for each in candidates if each not in own]
        leaders = [smallest_first(store, each)[0] for each in certain_partition(solver, others)]
        if is_small:
            leaders = [each for each in leaders if self._refutes(store.equal(term, each))]
        return smallest_first(store, leaders)
