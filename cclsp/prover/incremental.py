"""The solvers behind one prover: one that has a block's whole scope, and one for slices of it.

The first follows the nesting of the blocks with push and pop, so outer assumptions are encoded once
for all. But each of its checks goes through every open case, related to the question or not. So
where there are many, a few slices are tried first, each four times as large as the last.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from cclsp.logic import step_limits
from cclsp.logic.budget import Budget
from cclsp.logic.terms import TermManager
from cclsp.program.model import Block
from cclsp.prover.certifying import Certifier
from cclsp.prover.definitions import set_definitions_aside
from cclsp.prover.patches import Patch
from cclsp.prover.results import Result
from cclsp.prover.slicing import Slice, Slicer
from cclsp.solver.engine import Answer, Solver
from cclsp.solver.entailment import Entailed, entailed_partition

_Found = TypeVar("_Found")


class IncrementalSolver:
    """Call its methods within `asking`. It is of no use after any exception."""

    def __init__(self, manager: TermManager, frontend: str, proofs: bool) -> None:
        self.certifier = Certifier(manager)
        self._premises = self.certifier.premises
        self._manager = manager
        self._has_proofs = proofs
        self._slicer = Slicer(manager, self._premises)
        self._path: dict[Block, int] = {}  # the scope: each block, with the premises before it
        self._own: list[int] = []  # the premises after the assumptions
        self._observed: set[int] = set()  # in the innermost block
        self._whole = Solver(manager, Budget(), frontend=frontend, proofs=proofs)
        self._loaded = 0  # how many blocks of the path it has
        self._checks = 0  # that it has made
        self._scratch = Solver(manager, Budget(), frontend=frontend, proofs=proofs)

    @contextmanager
    def asking(self, block: Block | None, own: list[int]) -> Iterator[None]:
        """Make the premises the block's assumptions and some more. Preorder adds each one once."""
        missing: list[Block] = []
        while block is not None and block not in self._path:
            missing.append(block)
            block = block.parent
        while self._path and next(reversed(self._path)) is not block:
            self._premises.keep(self._path.popitem()[1])
            self._observed = set()
            if self._loaded > len(self._path):
                self._loaded -= 1
                self._whole.pop()
        for each in reversed(missing):
            self._path[each] = self._premises.count()
            self._premises.add([assumption.formula for assumption in each.assumptions])
            self._observed = set()
        count, self._own = self._premises.count(), own
        self._premises.add(own)
        yield
        self._premises.keep(count)

    def whole(self, budget: Budget) -> Solver:
        """The solver that has the assumptions."""
        solver = self._whole
        solver.budget = budget
        for block in list(self._path)[self._loaded :] if self._loaded < len(self._path) else []:
            solver.push()
            for assumption in block.assumptions:
                solver.add(assumption.formula)
        self._loaded = len(self._path)
        return solver

    def observe(self, terms: list[int], budget: Budget) -> None:
        """Let classes have these terms too, for as long as the block stays the same."""
        self.whole(budget).observe(terms)
        self._observed.update(terms)

    # Satisfiability

    def check(self, budget: Budget, checking: Budget | None) -> Result:
        """With a budget for `checking`, a model is certified. That may raise `Rejected`."""
        if self.certifier.has_model():
            return Result(Answer.SAT, True)
        return (
            self._ask_slices(self._check_slice, budget)
            or self._check_rest(budget, checking)
            or self._check_whole(budget, checking)
        )

    def _check_slice(self, part: Slice) -> Result | None:
        assuming = self._add_own(part.solver)
        if (answer := part.check(assuming)) is Answer.UNSAT:
            return self._refuted(part.solver, part.assumed, assuming)
        return Result(answer, True) if answer is Answer.SAT else None

    def _add_own(self, solver: Solver) -> list[int]:
        """Under quantifiers it returns them to be assumed, so that a core says if they matter."""
        if self._own and solver.may_be_undecidable():
            return self._own
        for formula in self._own:
            solver.add(formula)
        return []

    def _refuted(self, solver: Solver, formulas: list[int] | None, assuming: list[int]) -> Result:
        """A symmetry needs every premise, and an instance may need an unused one's numerals."""
        refutation, premises = solver.refutation() if self._has_proofs else None, None
        if refutation is None or solver.strategies or refutation.symmetries:
            premises = self._assumed() if formulas is None else formulas
        return Result(Answer.UNSAT, None, refutation, premises, not assuming or bool(solver.core()))

    def _assumed(self) -> list[int]:
        return self._premises.formulas.to_list()[: self._premises.count() - len(self._own)]

    def _check_whole(self, budget: Budget, checking: Budget | None) -> Result:
        solver = self.whole(budget)
        self._checks += 1
        if checking is None and self._is_worth_slicing(solver):
            checking = budget  # The slices need a model that the checker has.
        if self._own:  # With none, what the search learns is kept.
            solver.push()
        assuming = self._add_own(solver)
        answer = solver.check(assuming) if assuming else solver.check_alone()
        result = Result(answer, is_nonlinear=solver.is_nonlinear)
        if answer is Answer.UNSAT:
            result = self._refuted(solver, None, assuming)
        elif answer is Answer.SAT and checking is not None:
            result = Result(answer, self._confirm_model(solver, checking))
        elif answer is Answer.UNKNOWN and solver.strategies:
            from cclsp.theories.quantifiers.postmortem import outcome_of

            formulas = self._premises.formulas.to_list()
            outcome = outcome_of(self._manager, formulas, solver.strategies, budget)
            result = Result(answer, outcome=outcome)
        if self._own:
            solver.pop()
        return result

    def _confirm_model(self, solver: Solver, budget: Budget) -> bool:
        first, count = self._first_unsatisfied(), self._premises.count()
        patch = None if first is None else self._patch(list(range(first, count)))
        if patch and patch.fit(solver.valuation()) and self.certifier.confirm_change(patch, budget):
            return True
        return self.certifier.confirm_model(solver, budget)

    def _check_rest(self, budget: Budget, checking: Budget | None) -> Result | None:
        """Assumptions that only define names are consistent just if the rest are.

        None if there are none such, or the whole is easier: it is mostly known to have a model.
        """
        if self._own or not self._path:
            return None
        is_mostly_old = 2 * next(reversed(self._path.values())) > self._premises.count()
        if is_mostly_old and self.certifier.values.applies():
            return None
        assumed = self._assumed()
        rest, definitions = set_definitions_aside(self._manager, assumed)
        if not definitions:
            return None
        solver = Solver(self._manager, budget, proofs=checking is not None)
        for formula in rest:
            solver.add(formula)
        answer, is_certified = solver.check_alone(), None
        if checking is not None:
            apart = Certifier(self._manager)
            apart.premises.add(rest)
            is_certified = self.certifier.confirm_definitions(rest, definitions, checking)
            is_certified = is_certified and apart.confirm(solver, answer, checking)
        premises = assumed if answer is Answer.UNSAT else None
        return Result(answer, is_certified, premises=premises, is_nonlinear=solver.is_nonlinear)

    # Slices

    def _is_worth_slicing(self, whole: Solver) -> bool:
        return min(self._premises.count(), whole.unsettled()) > step_limits.SMALL_SCOPE

    def _first_unsatisfied(self) -> int | None:
        """The first premise that the checker's model may not satisfy, if a patch is in reach."""
        values = self.certifier.values
        if values.checks == 0 or not values.applies() or values.satisfied == 0:
            return None
        is_near = self._premises.count() - values.satisfied <= step_limits.SMALL_SCOPE
        return values.satisfied if is_near else None

    def _patch(self, positions: list[int]) -> Patch:
        return Patch(self._manager, self.certifier.values, positions)

    def _ask_slices(self, ask: Callable[[Slice], _Found | None], budget: Budget) -> _Found | None:
        """The first answer that a slice gives. The first claim, often the only one, gets none."""
        if self._checks < 2 or not self._is_worth_slicing(whole := self.whole(budget)):
            return None
        count, solver = self._premises.count(), self._scratch
        assumed, unsatisfied = count - len(self._own), self._first_unsatisfied()
        first = next(reversed(self._path.values()), assumed)
        first = first if assumed - first <= step_limits.SMALL_SCOPE else assumed
        first = first if unsatisfied is None else min(first, unsatisfied)
        size, last = 4, -1
        while 4 * size <= count and len(positions := self._slicer.nearest(first, size)) > last:
            steps = min(step_limits.SLICE_A_FORMULA * len(positions), 16 * whole.unsettled())
            solver.budget = budget.at_most(steps=steps)
            formulas = [self._premises.formulas.get(at) for at in positions if at < assumed]
            patch = None if self._first_unsatisfied() is None else self._patch(positions)
            solver.push()
            found = ask(Slice(solver, formulas, self.certifier, patch))
            solver.pop()
            if found is not None:
                return found
            size, last = 4 * size, len(positions)
        return None

    # Classes

    def class_of(self, term: int, beside: list[int], budget: Budget) -> Entailed:
        """Among the premises' terms and the observed ones, or for a formula, those `beside`.

        In a slice, the class is whole if none of its members is a term of the rest: each term of
        the rest has kept one value in all the patched models, and the class has not kept that one.
        """

        def in_slice(part: Slice) -> Entailed | None:
            if part.patch is None or part.patch.is_shared(term):
                return None
            found = self._class_in(part, term, beside)
            is_whole = found.exact and not any(map(part.patch.is_shared, found.classes[0]))
            return found if is_whole else None

        can_patch = not self._observed and self._first_unsatisfied() is not None
        if can_patch and (found := self._ask_slices(in_slice, budget)):
            return found
        solver = self.whole(budget)
        solver.push()
        found = self._class_in(solver, term, beside)
        solver.pop()
        return found

    def _class_in(self, asked: Solver | Slice, term: int, beside: list[int]) -> Entailed:
        solver = asked.solver if isinstance(asked, Slice) else asked
        for formula in self._own:
            solver.add(formula)
        others = beside
        if not self._manager.is_formula(term):
            alike = solver.class_of(term) if asked.check([]) is Answer.SAT else solver.terms()
            self.certifier.values.applies()
            known = [x for x in alike if self.certifier.values.has(x) or x in self._observed]
            others = [each for each in known if not self._manager.is_formula(each)]
        return entailed_partition(solver, list(dict.fromkeys([term, *others])), True, asked.check)
