"""Why a claim fails, in a few lines.

Everything said here is a consequence of the formulas, and no accident of the model that was found.
So the message is the same under either front end, and after any history of edits.
"""

from typing import TYPE_CHECKING, Final, NamedTuple

from cclsp.analysis.classes import smallest_first
from cclsp.analysis.goals import split_goal
from cclsp.analysis.memory import Inquiry, Recall, each_term
from cclsp.analysis.missing_laws import assuming, helpful_laws, law_note, law_text, possible_laws
from cclsp.analysis.near_misses import NearMisses
from cclsp.analysis.scoped_solver import ScopedSolver
from cclsp.analysis.scopes import Scope, assumptions_in_scope
from cclsp.analysis.settings import Settings
from cclsp.logic.budget import Budget
from cclsp.logic.printing import ELISION, Printer
from cclsp.logic.terms import AND, EQUAL, IMPLIES, NOT
from cclsp.program.model import Claim, Program
from cclsp.program.value_names import value_names
from cclsp.solver.engine import Answer, Solver
from cclsp.solver.entailment import entailed_partition
from cclsp.source.diagnostics import EXPECTATION_FAILS, GOAL_FAILS, Diagnostic, Fix
from cclsp.theories.quantifiers.laws import Law

if TYPE_CHECKING:
    from cclsp.analysis.localisation.locator import Location, Locator

# The verdict is in, so these further questions must not keep it waiting long.
_STEPS_TO_REFUTE: Final = 2_000_000
_STEPS_FOR_DETAIL: Final = 100_000
# Past either, an editor gets the verdicts before it is told why goals fail.
_ASSUMPTIONS_IN_A_HURRY: Final = 2_000
_STEPS_IN_A_HURRY: Final = 10_000
# One fault can break a hundred goals, and locating it a hundred times would help nobody.
_STEPS_FOR_LOCATING: Final = 400_000

_FEW_ASSUMPTIONS: Final = 200
_FEW_CANDIDATES: Final = 50
_MOST_MEMBERS: Final = 4
_TERM_WIDTH: Final = 50
_HEADLINES: Final = {
    "goal": "This goal does not follow from the assumptions.",
    "expect sat": "Expected sat, but this cannot be true under the assumptions.",
    "expect unsat": "Expected unsat, but this is consistent with the assumptions.",
}


class Failure(NamedTuple):
    diagnostic: Diagnostic
    location: "Location | None"
    laws: Fix | None  # that would make the claim hold


def bare_failure(claim: Claim) -> Failure:
    """With no reason."""
    code = GOAL_FAILS if claim.kind == "goal" else EXPECTATION_FAILS
    return Failure(Diagnostic(code, _HEADLINES[claim.kind], claim.span), None, None)


class Failures:
    def __init__(self, program: Program, recall: Recall, is_hurried: bool) -> None:
        """If it `is_hurried`, it says why a goal fails only while that is cheap."""
        self.has_skipped = False
        self._is_hurried = is_hurried
        self._program = program
        self._store = program.store
        self._printer = Printer(program.store)
        self._near_misses = NearMisses(program)
        self._recall = recall
        self._steps_locating = 0
        self._scope = Scope(program, program.blocks[0])
        self._unassuming: ScopedSolver | None = None  # It enters no block.

    def describe(
        self, claim: Claim, scoped: ScopedSolver, budget: Budget, inquiry: Inquiry
    ) -> Failure:
        """`scoped` has entered the claim's block, whose assumptions are consistent."""
        if claim.kind == "expect sat":
            if not self._is_false_alone(claim, budget, inquiry):
                return bare_failure(claim)
            message = "Expected sat, but this cannot be true: it is false by itself."
            return Failure(Diagnostic(EXPECTATION_FAILS, message, claim.span), None, None)
        is_goal = claim.kind == "goal"
        if is_goal and self._is_hurried and self._is_dear():
            self.has_skipped = True
            return bare_failure(claim)
        locator, location = self._locate(claim, budget) if is_goal else (None, None)
        if location is not None:
            is_equation = bool(split_goal(self._store, claim.formula)[1])
            opening = "This goal's sides can differ." if is_equation else "This goal can be false."
            lines = [f"{opening} {location.sentences[0]}", *location.sentences[1:]]
        elif is_goal:
            lines = self._why_not(claim, scoped, budget, inquiry)
        else:
            lines = [_HEADLINES[claim.kind]]
        mending: Fix | None = None
        if laws := self._missing_laws(claim, locator, scoped, budget, inquiry):
            lines.append(law_note(self._store, laws, is_goal))
            mending = assuming(self._program, claim, [law_text(self._store, law) for law in laws])
        misses = self._near_misses.in_claim(claim)
        lines += [miss.note for miss in misses]
        fixes = [] if location is None else list(location.fixes)
        fixes += [] if mending is None else [mending]
        fixes += [fix for miss in misses for fix in miss.fixes]
        diagnostic = Diagnostic(
            GOAL_FAILS if is_goal else EXPECTATION_FAILS,
            "\n".join(lines),
            claim.span,
            () if location is None else location.related,
            tuple(fixes),
        )
        return Failure(diagnostic, location, mending)

    def _locate(self, claim: Claim, budget: Budget) -> "tuple[Locator | None, Location | None]":
        from cclsp.analysis.localisation.locator import locator_for

        if self._steps_locating > _STEPS_FOR_LOCATING:
            return None, None
        before = budget.meter.steps
        locator = locator_for(self._program, claim, self._recall, budget)
        location = None if locator is None else locator.locate()
        self._steps_locating += budget.meter.steps - before
        return locator, location

    def _is_dear(self) -> bool:
        is_large = len(self._program.assumptions) > _ASSUMPTIONS_IN_A_HURRY
        return is_large or self._steps_locating > _STEPS_IN_A_HURRY

    def _why_not(
        self, claim: Claim, scoped: ScopedSolver, budget: Budget, inquiry: Inquiry
    ) -> list[str]:
        def is_refuted() -> bool:
            return scoped.ask([claim.formula], budget.for_steps(_STEPS_TO_REFUTE)) is Answer.UNSAT

        def narrow() -> list[list[int]]:
            scoped.solver.budget = budget.for_steps(_STEPS_FOR_DETAIL)
            scoped.solver.push()
            found = self._narrowed(scoped.solver, claim)
            scoped.solver.pop()
            return found

        def stands(found: list[list[int]]) -> bool:
            return all(each == smallest_first(self._store, each) for each in found[2::2])

        if inquiry.run("goal refuted", [], budget, is_refuted):
            if self._is_false_alone(claim, budget, inquiry):
                return ["This goal is false by itself, whatever is assumed."]
            return ["This goal contradicts the assumptions: it is false whenever they are true."]
        if self._program.shown:
            self._printer = Printer(self._store, value_names(self._program, claim.block, claim))
        if self._scope.block is not claim.block:
            self._scope = Scope(self._program, claim.block)
        helpers = self._scope.unassumed_helpers()
        found = inquiry.run("failing part", helpers, budget, narrow, each_term, stands)
        details = self._details(claim, found[0][0], found[0][1:], found[1::2]) if found else []
        return [_HEADLINES["goal"], *details]

    def _missing_laws(
        self,
        claim: Claim,
        locator: "Locator | None",
        scoped: ScopedSolver,
        budget: Budget,
        inquiry: Inquiry,
    ) -> list[Law]:
        store = self._store
        if locator is not None:
            applied = locator.symbols()
        else:
            formulas = [claim.formula]
            if sum([len(each.assumptions) for each in claim.block.scope()]) <= _FEW_ASSUMPTIONS:
                formulas += [each.formula for each in assumptions_in_scope(claim.block)]
            applied = [store.head(t) for t in store.subterms(formulas) if store.head(t) >= 0]
        laws = possible_laws(store, [head for head in applied if head < len(store.symbols)])
        if not laws or (locator is not None and not locator.may_hold_with(laws)):
            return []
        goal = claim.formula if claim.kind == "goal" else scoped.solver.store.negate(claim.formula)

        def helpful() -> list[int]:
            return [laws.index(law) for law in helpful_laws(scoped, goal, laws, budget)]

        examples: dict[int, int] = {store.head(term): term for term in range(store.count())}
        uses = [examples[law.symbol] for law in laws]
        return [laws[at] for at in inquiry.run(f"laws for {claim.kind}", uses, budget, helpful)]

    def _is_false_alone(self, claim: Claim, budget: Budget, inquiry: Inquiry) -> bool:
        """Of a formula that is false under the assumptions: whether they play no part in that."""

        def is_refuted() -> bool:
            if self._unassuming is None:
                self._unassuming = ScopedSolver(self._store, Settings(), budget)
            answer = self._unassuming.ask([claim.formula], budget.for_steps(_STEPS_FOR_DETAIL))
            return answer is Answer.UNSAT

        if not any(block.assumptions for block in claim.block.scope()):
            return True
        return inquiry.run(f"{claim.kind} false alone", [], budget, is_refuted)

    def _narrowed(self, solver: Solver, claim: Claim) -> list[list[int]]:
        """A part of the goal that fails, followed by its hypotheses; then `_class_of` each side."""
        store = self._store
        part, hypotheses = claim.formula, []
        while store.kind(part) in (IMPLIES, AND):
            if store.kind(part) == IMPLIES:
                hypotheses.append(store.argument(part, 0))
                solver.add(hypotheses[-1])
                part = store.argument(part, 1)
            elif (failing := _first_unproved(solver, store.arguments(part))) is not None:
                part = failing
            else:
                return []
        sides: list[int] = store.arguments(part) if store.kind(part) == EQUAL else []
        classes = [each for side in sides for each in self._class_of(solver, claim, side)]
        return [[part, *hypotheses], *classes]

    def _details(
        self, claim: Claim, part: int, hypotheses: list[int], classes: list[list[int]]
    ) -> list[str]:
        lines = []
        if part != claim.formula:
            granted = f"Even with `{self._show(hypotheses[0])}`" if hypotheses else ""
            granted += " and the other premises" if len(hypotheses) > 1 else ""
            nothing = f"{granted}, nothing" if granted else "Nothing"
            lines.append(f"{nothing} forces `{self._show(part)}`.")
        if classes and all(classes):
            one, other = [self._class_text(each) for each in classes]
            lines.append(f"Its sides fall in different classes: {one} and {other}.")
        elif not classes and not lines:
            lines.append(self._what_is_possible(part))
        return lines

    def _what_is_possible(self, goal: int) -> str:
        store = self._store
        if store.kind(goal) != NOT:
            return "They can all be true while it is false."
        denied = store.argument(goal, 0)
        return f"They do not rule out `{self._show(denied)}`."

    def _class_of(self, solver: Solver, claim: Claim, term: int) -> tuple[list[int], list[int]]:
        """The term, then its equals among those of the assumptions and the goal. Empty if hard.

        With them come the candidates in order, if that order decided which were looked at.
        """
        solver.observe([term])
        if solver.check() is not Answer.SAT:
            return [], []
        alike = self._written(claim, [other for other in solver.class_of(term) if other != term])
        candidates = smallest_first(self._store, alike)
        # Only a few members are shown, so the smallest candidates are usually enough.
        found = entailed_partition(solver, [term, *candidates[:_FEW_CANDIDATES]], focus=term)
        if len(found.classes[0]) <= _MOST_MEMBERS and len(candidates) > _FEW_CANDIDATES:
            found = entailed_partition(solver, [term, *candidates], focus=term)
        if not found.exact:
            return [], []
        members = [term, *[each for each in found.classes[0] if each != term]]
        return members, candidates if len(candidates) > _FEW_CANDIDATES else []

    def _class_text(self, members: list[int]) -> str:
        others = smallest_first(self._store, members[1:])
        texts = [self._show(each) for each in [members[0], *others[: _MOST_MEMBERS - 1]]]
        if len(others) >= _MOST_MEMBERS:
            texts.append(ELISION)
        return f"{{{', '.join(texts)}}}"

    def _written(self, claim: Claim, terms: list[int]) -> list[int]:
        own = set(self._store.subterms([claim.formula]))
        return list(own.intersection(terms).union(self._scope.written(terms)))

    def _show(self, term: int) -> str:
        return self._printer.show(term, _TERM_WIDTH, clipped=True)


def _first_unproved(solver: Solver, formulas: list[int]) -> int | None:
    for formula in formulas:
        answer = solver.check([solver.store.negate(formula)])
        if answer is not Answer.UNSAT:
            return formula if answer is Answer.SAT else None
    return None
