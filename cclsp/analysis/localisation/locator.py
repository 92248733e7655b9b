"""Locating the fault when a goal about computed values fails. All that it says was checked.

First it looks for a repair: one small edit with which the solver proves the goal. If there is
none, it describes one counterexample. Nothing here reads the search that decided the claim, so the
outcome depends on the claim and its scope alone.
"""

from collections.abc import Callable
from functools import cached_property
from typing import Final, TypeVar

from cclsp.analysis.localisation.circuit import LEFT, RIGHT, Circuit
from cclsp.analysis.localisation.counterexample import Counterexample, Fact
from cclsp.analysis.localisation.goals import Location
from cclsp.analysis.localisation.repairs import Repair, RepairSearch
from cclsp.analysis.localisation.runs import Run, meanings, number_for, residue
from cclsp.analysis.localisation.suspects import fingerprints, suspects
from cclsp.analysis.localisation.trials import Landmarks, Trials
from cclsp.analysis.localisation.wording import worded
from cclsp.analysis.meanings import (
    NumberProver,
    Signs,
    is_numeric,
    is_too_large_to_ask,
    with_meaning,
)
from cclsp.analysis.unstated import UNINTERPRETED_NOTE
from cclsp.logic import step_limits
from cclsp.logic.budget import Budget
from cclsp.logic.formulas import is_name, split_goal
from cclsp.logic.numbers import Number
from cclsp.logic.symbols import QUANTIFIER
from cclsp.logic.terms import NO_TERM
from cclsp.program.build import read_program
from cclsp.program.checks.misuses import Broken
from cclsp.program.model import Assumption, Claim, Program
from cclsp.prover.cache import QueryCache
from cclsp.prover.obligations import Obligation
from cclsp.prover.preferences import keeping_small
from cclsp.prover.service import Prover
from cclsp.solver.engine import Answer
from cclsp.source.diagnostics import Edit, apply_edits
from cclsp.theories.laws.recognition import COMMUTATIVE, Law
from cclsp.theories.registry import theory_cases

_RUNS: Final = 24
_FAILING_RUNS: Final = 6
_MOST_RUNS: Final = 160
_GATES_A_STEP: Final = 50
_FEWEST_PROOFS: Final = 4  # that a search may try, however dear they are
# Under quantifiers, a wrong edit uses all of these up.
_QUANTIFIER_STEPS: Final = 2_000
_STEPS_FOR_A_NEW_SOLVER: Final = 500
_MOST_CASES: Final = 60
_FEW_GATES: Final = 2_000
_MOST_KEPT_SMALL: Final = 6

_Value = TypeVar("_Value")


def locator_for(
    signs: Signs,
    claim: Claim,
    assumed: list[Assumption],
    cache: QueryCache | None,
    budget: Budget,
) -> "Locator | None":
    """A goal's locator, or None if there is no fault to locate."""
    try:
        circuit = Circuit(signs.program, claim, assumed, budget)
    except Broken:
        return None
    budget.spend(len(circuit.gates))
    locator = Locator(circuit, signs, cache, budget)
    return locator if locator.choose_sides() else None


class Locator:
    def __init__(
        self, circuit: Circuit, signs: Signs, cache: QueryCache | None, budget: Budget
    ) -> None:
        self._signs = signs
        self._cache = cache
        self._circuit = circuit
        self._program = circuit.program
        self._claim = circuit.claim
        self._budget = budget
        self._meanings = meanings(circuit, circuit.laws)
        self._stated = circuit.claim.block.meaning if is_numeric(circuit.claim.block) else ""
        self._runs: list[Run] = []
        self._are_runs_models = not circuit.has_other_quantifiers and all(
            Law(COMMUTATIVE, law.symbol) in circuit.laws for law in circuit.laws
        )

    def choose_sides(self) -> bool:
        """Mark the sides of the first equation that fails. Returns whether there is a fault."""
        circuit = self._circuit
        written = [gate for gate in circuit.gates if gate.written and gate.written.parts]
        computing = [x for x in written if x.written and not circuit.is_in_goal(x.written)]
        if not computing and not self._claim.calls:
            return False
        for seed in range(_RUNS):
            self._budget.checkpoint()
            self._runs.append(Run(circuit, self._meanings, seed, self._stated))
        if not any(run.fails for run in self._runs) and (guide := self._guide()) is not None:
            self._runs.append(Run(circuit, self._meanings, 0, self._stated, guide))
        values = self._plainest_values() if len(circuit.equations) > 1 else None
        failing = [each for each in circuit.equations if values is not None and not values[each]]
        circuit.equations = (failing or circuit.equations)[:1]
        for equation in circuit.equations:
            circuit.mark_sides(equation)
        sides = {gate.sides for gate in computing} - {0}
        return bool(self._claim.calls) or len(sides) > 1  # Both compute, and not just the same.

    def locate(self) -> Location | None:
        repairs = self._repairs()
        if repairs:
            repaired = [worded(self._program, each.change) for each in repairs]
            related, fixes = (tuple(x.related for x in repaired), tuple(x.fix for x in repaired))
            return Location([repaired[0].sentence], related, fixes, self._own_inputs())
        counterexample = self.counterexample()
        if counterexample is None or not counterexample.facts:
            return None
        sentences = [fact.text for fact in counterexample.facts]
        return Location(sentences, tuple(counterexample.related), (), self._own_inputs())

    def is_large(self) -> bool:
        """Whether a run costs far less than a question to the solver."""
        return len(self._circuit.gates) > _FEW_GATES

    def symbols(self) -> list[int]:
        """The symbol of each application on which the goal's sides depend."""
        return [gate.head for gate in self._circuit.gates if gate.sides and gate.head >= 0]

    def may_hold_with(self, laws: list[Law]) -> bool:
        """Whether the goal may hold with these laws: not if it fails in a run that obeys them."""
        lawful = meanings(self._circuit, self._circuit.laws | set(laws))
        runs = (
            Run(self._circuit, lawful, run.seed, self._stated) for run in self._runs if run.fails
        )
        return self._circuit.has_other_quantifiers or not any(run.fails for run in runs)

    def _own_inputs(self) -> tuple[set[int], set[int]]:
        inputs = [gate for gate in self._circuit.gates if not gate.operands]
        left, right = ({gate.term for gate in inputs if gate.sides == x} for x in (LEFT, RIGHT))
        return left, right

    # A repair

    def _repairs(self) -> list[Repair]:
        steps = step_limits.REPAIR
        if len(self._circuit.program.assumptions) > step_limits.LARGE_FILE:
            in_proportion = step_limits.REPAIR_A_GATE * len(self._circuit.gates)
            steps = min(steps, step_limits.LEAST_REPAIR + in_proportion)
        budget = self._budget.at_most(steps=steps)
        search = RepairSearch(self._circuit, lambda edits: self._proves(edits, budget), budget)
        circuit, landmarks = self._circuit, Landmarks(self._circuit, self._meanings)
        trials = [Trials(circuit, landmarks, run) for run in self._runs + self._more_failing()]
        failing = [each for each in trials if each.run.fails]
        found = search.run(suspects(circuit, failing, self._fingerprints), trials)
        found = found or search.try_other_counts()
        if found or self._are_runs_models:
            return found
        return search.run(suspects(circuit, [], self._fingerprints), [])

    def _more_failing(self) -> list[Run]:
        """More failing runs: with a fault on a rare path, a few would pass too many edits."""
        found: list[Run] = []
        wanted = _FAILING_RUNS - sum(run.fails for run in self._runs)
        for seed in range(_RUNS, _MOST_RUNS):
            if len(found) >= wanted or self._budget.expired():
                break
            self._budget.spend(len(self._circuit.gates) // _GATES_A_STEP)
            if (run := Run(self._circuit, self._meanings, seed, self._stated)).fails:
                found.append(run)
        return found

    def _proves(self, edits: tuple[Edit, ...], search: Budget) -> bool:
        """Whether the edited file has no new error, and the goal holds there, and not vacuously."""
        instances = _QUANTIFIER_STEPS + 10 * len(self._circuit.gates)
        budget = self._budget.at_most(steps=step_limits.MAIN_POINT, quantifier_steps=instances)
        program = read_program(apply_edits(self._program.text, edits), budget=budget)
        claim = program.claims[self._claim.index]
        if claim.formula != NO_TERM and _errors(program) <= _errors(self._program):
            prover = Prover(program.manager.copy(), self._cache, proofs=False)
            result = prover.check(Obligation(claim.block, goal=claim.formula), budget)
            if result.answer is Answer.UNSAT and result.was_needed:
                hypotheses = split_goal(program.manager, claim.formula)[0]
                premises = Obligation(claim.block, tuple(hypotheses))
                result = prover.check(premises, budget)
                if result.answer is Answer.SAT or result.outcome is not None:
                    numbers = NumberProver(Signs(program), prover.manager, self._cache)
                    if not numbers.refutes(premises, budget.at_most(steps=step_limits.DETAIL)):
                        return True
        cost = budget.spent + _STEPS_FOR_A_NEW_SOLVER + program.tokens.count()
        search.spend(min(cost, round(search.spent + search.steps_left()) // _FEWEST_PROOFS))
        return False

    # A counterexample

    def counterexample(self) -> Counterexample | None:
        values = self._plainest_values()
        if values is None:
            return None
        found = Counterexample(self._circuit, values, self._fingerprints, self._numbers)
        if found.facts and self._numbers is None and self._unstated:
            found.facts.append(Fact(UNINTERPRETED_NOTE, None))
        return found

    def _plainest_values(self) -> list[int] | None:
        """The gates' values in a counterexample with few coincidences: a run's if one will do."""
        if self._numbers is not None:
            values: dict[Number, int] = {0: 0, 1: 1}
            return [values.setdefault(each, len(values)) for each in self._numbers]
        if self._stated:
            return None
        for run in self._runs[:_RUNS:2] if self._are_runs_models else []:
            if run.fails:
                return list(run.values)
        return self._model

    @cached_property
    def _fingerprints(self) -> list[int]:
        return fingerprints(self._circuit, self._runs)

    def _guide(self) -> list[int] | None:
        if not self._stated:
            return self._model
        return None if self._numbers is None else list(map(residue, self._numbers))

    @cached_property
    def _unstated(self) -> str:
        return self._signs.unstated(self._claim.block, self._claim.formula)

    @cached_property
    def _meaning(self) -> str:
        """The meaning that a counterexample should give the signs. With the user's own, none."""
        return self._stated or ("" if self._signs.own(self._claim.block) else self._unstated)

    @cached_property
    def numbers_of_a_run(self) -> list[Number] | None:
        """Each gate's number in a counterexample with real arithmetic, if a run is one."""
        for seed in range(0, _RUNS, 2) if self._meaning and self._are_runs_models else []:
            self._budget.checkpoint()
            run = Run(self._circuit, self._meanings, seed, self._meaning)
            if run.fails and run.is_exact:
                return [number_for(run.values[at]) for at in range(len(self._circuit.gates))]
        return None

    @cached_property
    def _numbers(self) -> list[Number] | None:
        """The same from a run or else from the solver."""
        circuit, meaning = self._circuit, self._meaning
        is_too_large = not self._stated and is_too_large_to_ask(self._claim.block)
        if not meaning or self.numbers_of_a_run is not None or is_too_large:
            return self.numbers_of_a_run
        manager, failed = circuit.manager, Obligation(self._claim.block, goal=self._claim.formula)
        inputs = [x.term for x in circuit.gates if is_name(manager, x.term) and not x.is_formula]
        small = keeping_small(manager, inputs[:_MOST_KEPT_SMALL])
        budget = self._budget.at_most(steps=step_limits.DETAIL)
        prover, failed = Prover(manager, self._cache), with_meaning(manager, failed, meaning)
        return self._by_gate(
            lambda terms, cases: prover.numbers(failed, terms, cases + small, budget)
        )

    @cached_property
    def _model(self) -> list[int] | None:
        """The solver's value for each gate, in a counterexample with few equal indices."""
        failed = Obligation(self._claim.block, goal=self._claim.formula)
        budget = self._budget.at_most(steps=step_limits.MAIN_POINT)
        prover = Prover(self._circuit.manager, self._cache)
        return self._by_gate(lambda terms, cases: prover.values(failed, terms, cases, budget))

    def _by_gate(
        self, find: Callable[[list[int], list[int]], list[_Value] | None]
    ) -> list[_Value | int] | None:
        """The values that `find` gives the gates' terms, when told the plainest cases."""
        manager, terms = self._circuit.manager, self._circuit.plain_terms()
        used = manager.subterms([terms[self._circuit.goal]])
        if any(manager.role(term) == QUANTIFIER for term in used):
            return None
        wanted = [term for term in dict.fromkeys(terms) if manager.role(term) != QUANTIFIER]
        found = find(wanted, theory_cases(manager, wanted, _MOST_CASES))
        values = dict(zip(wanted, found or [], strict=False))
        return None if found is None else [values.get(term, 0) for term in terms]


def _errors(program: Program) -> int:
    return sum(each.code.severity == "error" for each in program.diagnostics)
