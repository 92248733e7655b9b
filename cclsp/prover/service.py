"""The prover: `check`, `core`, `model`, `proof` and `classes` for an obligation."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypeVar

from cclsp.logic import step_limits
from cclsp.logic.budget import Budget
from cclsp.logic.evidence import Model, Refutation
from cclsp.logic.numbers import Number
from cclsp.logic.symbols import VALUE
from cclsp.logic.terms import TermManager
from cclsp.program.model import Assumption, Block
from cclsp.prover.cache import QueryCache, Search
from cclsp.prover.incremental import IncrementalSolver
from cclsp.prover.obligations import Obligation, count_in_scope
from cclsp.prover.results import Result, UnsatCore
from cclsp.solver.cores import Core, minimal_core
from cclsp.solver.engine import Answer, Solver
from cclsp.solver.entailment import Entailed, entailed_partition

_Found = TypeVar("_Found")


class Prover:
    """For one thread at a time. It adds terms to `manager`, in which its callers build theirs.

    With the Ackermann front end, `check` and the classes may raise `TooManyConstraints`.
    Without `proofs`, an UNSAT is quicker, but cannot be certified and rests on every assumption.
    """

    def __init__(
        self,
        manager: TermManager,
        cache: QueryCache | None = None,
        frontend: str = "dag",
        proofs: bool = True,
    ) -> None:
        self.manager = manager
        self.cache = cache
        self._frontend = frontend
        self._proofs = proofs
        self._solver: IncrementalSolver | None = None
        self._owners: dict[Block, dict[int, Assumption]] = {}

    @contextmanager
    def _asking(self, block: Block | None, own: list[int]) -> Iterator[IncrementalSolver]:
        """A solver that an exception interrupts is lost, and the next question loads another."""
        solver, self._solver = (
            self._solver or IncrementalSolver(self.manager, self._frontend, self._proofs),
            None,
        )
        with solver.asking(block, own):
            yield solver
        self._solver = solver

    def _run(self, search: Search[_Found], budget: Budget) -> _Found:
        return search.run() if self.cache is None else self.cache.run(self.manager, search, budget)

    def check(
        self, obligation: Obligation, budget: Budget, checking: Budget | None = None
    ) -> Result:
        """With a budget for `checking`, the checker confirms a model, and may raise `Rejected`.

        A proof waits for `certify`, unless it is to be cached: the next version will not have it.
        """
        own = obligation.own_formulas(self.manager)

        def solve() -> Result:
            before = budget.spent
            with self._asking(obligation.block, own) as solver:
                result = solver.check(budget, checking)
            if checking and self.cache and self.cache.is_hard(self.manager, budget.spent - before):
                return self.certify(obligation, result, checking)
            return result

        def core(result: Result) -> list[int] | None:
            is_refuted = result.answer is Answer.UNSAT
            return [each for each in result.used() if each not in own] if is_refuted else None

        def is_final(result: Result) -> bool:
            return not result.is_cut_short()

        purpose = "check", self._frontend, checking is None, _key(obligation, own)
        search = Search(purpose, own, obligation.assumed, solve, is_final, Result.renumbered, core)
        return self._run(search, budget)

    def certify(self, obligation: Obligation, result: Result, budget: Budget) -> Result:
        """Have the checker replay a proof that it has not seen. May raise `Rejected`.

        The result may be another prover's, if this one's store is a later copy of that one's.
        """
        if result.is_certified is not None or result.refutation is None:
            return result
        with self._asking(obligation.block, obligation.own_formulas(self.manager)) as solver:
            is_certified = solver.certifier.confirm_proof(result.refutation, budget)
        return result._replace(is_certified=is_certified)

    def used(
        self, block: Block | None, result: Result, seen: set[int] | None = None
    ) -> list[Assumption]:
        """The assumptions that an UNSAT rests on, in file order. See `Result.used`."""
        found: dict[int, Assumption] = {}
        formulas = result.used(seen)
        for each in [] if block is None else reversed(block.scope()):
            if each not in self._owners:
                self._owners[each] = {one.formula: one for one in reversed(each.assumptions)}
            owners = self._owners[each]
            found |= {formula: owners[formula] for formula in formulas if formula in owners}
        return sorted(found.values(), key=lambda assumption: assumption.index)

    def core(
        self,
        obligation: Obligation,
        budget: Budget,
        result: Result | None = None,
        thrifty: bool = True,
    ) -> UnsatCore | None:
        """Assumptions that are enough for it, none of which can be dropped.

        None if it does not hold, or the budget ran out first. A large scope is first cut down to
        what a proof uses: that of `result`, if there is one at hand.
        """
        if count_in_scope(obligation.block) <= step_limits.SMALL_SCOPE:
            candidates = obligation.assumptions()
        elif (result := result or self.check(obligation, budget)).answer is Answer.UNSAT:
            candidates = self.used(obligation.block, result)
        else:
            return None
        own, formulas = obligation.own_formulas(self.manager), [each.formula for each in candidates]
        search: Search[Core | None] = Search(
            ("core", thrifty, len(formulas), _key(obligation, own)),
            own,
            lambda: formulas,
            lambda: minimal_core(self.manager, own, formulas, budget, thrifty),
            lambda core: core is not None and core.minimal,
        )
        core = self._run(search, budget)
        return core and UnsatCore(tuple(candidates[at] for at in core.members), core.minimal)

    def needed(
        self, obligation: Obligation, candidates: list[int], budget: Budget
    ) -> list[int] | None:
        """The places of some further hypotheses that prove it, none of which can be dropped."""
        given = obligation.assumed() + obligation.own_formulas(self.manager)
        core = minimal_core(self.manager, given, candidates, budget)
        return None if core is None else core.members

    def candidate(
        self, obligation: Obligation, terms: list[int], budget: Budget
    ) -> tuple[Answer, list[Number]]:
        """The terms' numbers or values in a counterexample that is unchecked, as guesses need.

        Its products of unknowns may be wrong.
        """
        solver = self._new_solver(self.manager, obligation, budget, terms)
        if (answer := solver.check()) is not Answer.SAT and not solver.is_nonlinear:
            return answer, []
        found = solver.model().numbers.get(VALUE, {})
        return Answer.SAT, [found.get(value, value) for value in map(solver.value, terms)]

    # Classes

    def observe(self, block: Block, terms: list[int], budget: Budget) -> None:
        """Let classes have these terms too, until a question is about another block."""
        with self._asking(block, []) as solver:
            solver.observe(terms, budget)

    def classes(self, block: Block, terms: list[int], budget: Budget) -> Entailed:
        with self._asking(block, []) as solver:
            return entailed_partition(solver.whole(budget), terms)

    def class_of(
        self, obligation: Obligation, term: int, beside: list[int], budget: Budget
    ) -> Entailed:
        """What equals the term under the hypotheses, among their terms and those `beside`."""
        own = [
            *obligation.hypotheses,
            *[self.manager.equal(each, each) for each in [term, *beside]],
        ]

        def find() -> Entailed:
            with self._asking(obligation.block, own) as solver:
                return solver.class_of(term, beside, budget)

        search = Search(
            ("class", len(beside)),
            own,
            obligation.assumed,
            find,
            lambda found: found.exact,
            lambda found, image: Entailed([list(map(image, found.classes[0]))], found.exact),
        )
        return self._run(search, budget)

    # What is shown to people comes from a new solver, so it depends on no earlier question.

    def model(
        self,
        obligation: Obligation,
        budget: Budget,
        preferred: list[int] | None = None,
        observed: list[int] | None = None,
    ) -> tuple[Answer, Model | None]:
        """A counterexample, if one is found, with values for the `observed` terms too.

        Each `preferred` formula is true in it, unless those before it that are rule that out.
        """
        solver = self._new_solver(self.manager.copy(), obligation, budget, observed)
        answer = _check_preferring(solver, preferred or [])
        if answer is not Answer.SAT:
            return answer, None
        # The solver may have made symbols of its own, such as numerals, in its copy of the terms.
        model, count = solver.model(), len(self.manager.symbols)
        tables = {symbol: table for symbol, table in model.tables.items() if symbol < count}
        return answer, model._replace(tables=tables)

    def values(
        self, obligation: Obligation, terms: list[int], preferred: list[int], budget: Budget
    ) -> list[int] | None:
        """Those of the terms in such a model."""

        def find() -> list[int] | None:
            solver = self._new_solver(self.manager.copy(), obligation, budget, terms)
            has_model = _check_preferring(solver, preferred) is Answer.SAT
            return list(map(solver.value, terms)) if has_model else None

        own = obligation.own_formulas(self.manager)
        purpose = "values", len(own), len(terms)
        return self._run(
            Search(purpose, own + terms + preferred, obligation.assumed, find, bool), budget
        )

    def numbers(
        self, obligation: Obligation, terms: list[int], preferred: list[int], budget: Budget
    ) -> list[Number] | None:
        """The numbers of the terms in such a model, if the signs have a meaning. True is 1."""

        def find() -> list[Number] | None:
            solver = self._new_solver(self.manager.copy(), obligation, budget, terms)
            answer = _check_preferring(solver, preferred)
            if answer is Answer.UNKNOWN and preferred and not budget.expired():
                answer = solver.check()
            if answer is not Answer.SAT:
                return None
            found = solver.model().numbers[VALUE]
            return [found.get(value, value) for value in map(solver.value, terms)]

        own = obligation.own_formulas(self.manager)
        purpose = "numbers", len(own), len(terms)
        return self._run(
            Search(purpose, own + terms + preferred, obligation.assumed, find, bool), budget
        )

    def proof(
        self, obligation: Obligation, budget: Budget, observed: list[int]
    ) -> Refutation | None:
        """One that may take instances at the `observed` terms. None if none is found."""
        solver = self._new_solver(self.manager, obligation, budget, observed, proofs=True)
        return solver.refutation() if solver.check() is Answer.UNSAT else None

    def _new_solver(
        self,
        manager: TermManager,
        obligation: Obligation,
        budget: Budget,
        observed: list[int] | None,
        proofs: bool = False,
    ) -> Solver:
        solver = Solver(manager, budget, proofs=proofs)
        for formula in obligation.assumed() + obligation.own_formulas(manager):
            solver.add(formula)
        solver.observe(observed or [])
        return solver


def _key(obligation: Obligation, own: list[int]) -> str | None:
    """What tells apart the cache's entries for questions that have no formula of their own."""
    return None if own or obligation.block is None else obligation.block.name


def _check_preferring(solver: Solver, preferred: list[int]) -> Answer:
    """A core's last formula is ruled out by the earlier ones, unless one of those must go too."""
    wanted = list(dict.fromkeys(preferred))
    left_out: dict[int, list[int]] = {}  # each with its core
    while True:
        kept = [formula for formula in wanted if formula not in left_out]
        answer = solver.check(kept) if wanted else solver.check_alone()
        if answer is not Answer.UNSAT or not (core := solver.core()):
            return answer
        left_out = {each: why for each, why in left_out.items() if core[-1] not in why}
        left_out[core[-1]] = core
