"""The verification of one task, in stages: the cheap ones first, and proofs and runs in turns."""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import Final

from cclsp.checker.rejection import Rejected
from cclsp.contracts.conditions import Goal, Invariant, Part
from cclsp.contracts.inference.attempts import Inference
from cclsp.contracts.lowering import ENDS, end_of_loop, lower
from cclsp.contracts.outcomes import Broken, Outcome, Proved, Report, Unproved, Vacuous
from cclsp.contracts.proofs import Options, Proofs
from cclsp.contracts.reports import report_of
from cclsp.contracts.runs.transcript import replayed
from cclsp.contracts.runs.unrolling import Unrolling
from cclsp.contracts.runs.weakness import Weakness
from cclsp.contracts.shapes import Shapes
from cclsp.contracts.tasks import START, Contract, Task
from cclsp.contracts.vacuity import Endless, can_start, requirements, suspect, traps, vacuity
from cclsp.logic import step_limits
from cclsp.logic.budget import Budget, OutOfTime, TooLarge
from cclsp.logic.numbers import number_of
from cclsp.logic.routines import Op
from cclsp.logic.symbols import NUMERAL
from cclsp.prover.service import Prover
from cclsp.solver.engine import Answer

FIRST_STAGES: Final = 3  # up to the first inference, which is as far as most procedures need

_SHARE_FOR_REASONS: Final = 0.3  # of the time limit, and on top of it
_SEEDS: Final = 200
_SOME_ROUNDS: Final = 300


class Verification:
    """Any stage may raise `Rejected` or `TooManyConstraints`, after which nothing stands."""

    def __init__(self, task: Task, options: Options, budget: Budget) -> None:
        self._task = task
        self._options = options
        self._shapes = Shapes(task)
        self._modular = lower(task, task.routines[0].code, None, budget)
        self._spare = budget
        self._budget = budget = budget.of_own_time(options.timeout * max(1, len(task.claims)))
        self._proofs = Proofs(task, options, budget)
        self._inference = Inference(task, self._shapes, self._modular, budget)
        self._unrolling = Unrolling(task, self._shapes, Prover(task.manager, proofs=False))
        self._outcomes: dict[int, Outcome] = {}
        # Signs that mean nothing have no natural numbers to fall through.
        falls = {x.number for x in task.routines[0].code if x.op is Op.DECREASES}
        self._claims = [each for each in task.claims if task.meaning or each not in falls]
        self._suspects: list[Endless] = []
        self._is_doubted = True  # A claim that is proved may yet turn out to be vacuous.
        self._can_start = Answer.UNKNOWN
        self._seeming: list[Invariant] = []  # the last that were inferred for the whole code
        self._chosen: list[Invariant] = []  # and those of them that seemed to be needed

    def stages(self) -> Iterator[Report]:
        """What is known after each. In the last, every claim has its outcome."""
        for stage in (
            self._begin,
            partial(self._unroll, range(3), step_limits.FIRST_ROUNDS),
            partial(self._infer, False),
            partial(self._insist, step_limits.MAIN_POINT // 2),
            partial(self._unroll, range(6), step_limits.FIRST_ROUNDS),
            partial(self._sample, _SOME_ROUNDS, step_limits.SAMPLES * 5),
            partial(self._infer, True),
            partial(self._unroll, [*range(9), 12, 16], step_limits.MORE_ROUNDS),
            self._sample_long_runs,
            partial(self._insist, math.inf),  # Only the time limit bounds it, so nothing waits.
        ):
            with suppress(OutOfTime):
                stage()
            is_impossible = self._can_start is Answer.UNSAT or START in self._proofs.conditions
            if is_impossible:
                vacuous = Vacuous(True, requirements(self._task))
                self._outcomes, self._is_doubted = dict.fromkeys(self._claims, vacuous), False
            if (not self._open() and not self._is_doubted) or not self._budget.remaining():
                break
            report = self._report()
            with self._budget.paused():
                yield report
        is_out_of_time = not self._budget.remaining()
        endless = () if self._always_ends() else (*traps(self._modular, self._proofs),)
        self._explain()
        yield self._report()._replace(is_final=True, is_out_of_time=is_out_of_time, traps=endless)

    def refutations(self, claims: Iterable[int], rounds: int) -> Report:
        """Only a search for failing runs."""
        self._claims = [each for each in self._claims if each in claims]
        self._unroll(range(rounds + 1), step_limits.FIRST_ROUNDS)
        return self._report()

    def samples(self, seeds: Iterable[int], rounds: int) -> Iterator[tuple[bool, bool]]:
        """For each sample run, whether it ends in so many rounds, and seems to break a claim."""
        whole = self._inference.whole
        goals = [goal for goal in whole.goals if goal.key in self._claims]
        if (sampler := self._inference.sampler(whole, goals)) is None:
            return
        for seed in seeds:
            endings = sampler.endings
            met = list(sampler.run(sampler.start(seed), rounds, self._budget))
            yield sampler.endings > endings, any(isinstance(each, Goal) for each in met)

    def first_contract(self) -> Contract:
        """What the first stages prove."""
        *_, last = islice(self.stages(), FIRST_STAGES)
        return last.contract()

    def _open(self) -> list[int]:
        settled = {*self._outcomes, *self._proofs.conditions}
        return [each for each in self._claims if each not in settled]

    def _limited(self, steps: float) -> Budget:
        return self._budget.at_most(self._options.timeout, steps)

    # Proofs

    def _begin(self) -> None:
        """Prove what the written invariants and the callees' contracts are enough for."""
        task = self._task
        self._can_start = can_start(task, self._modular, self._proofs)
        if self._can_start is not Answer.UNSAT:
            self._proofs.prove(self._modular, [*self._open(), ENDS], step_limits.DETAIL)
        if self._can_start is not Answer.UNSAT and self._claims and not self._always_ends():
            whole, bounded = self._inference.whole, self._bounded_loops()
            cuts = [x for x in whole.cuts if not task.contracts[x.place.routine].always_ends]
            cuts = [cut for cut in cuts if cut.place.routine or cut.place.step not in bounded]
            self._suspects = suspect(whole, self._inference.not_seen_to_end(cuts))
            self._proofs.prove(whole, [*self._open(), *self._suspects], step_limits.QUICK)
        self._is_doubted = not self._proofs.granted().issuperset(self._suspects)

    def _infer(self, is_guarded: bool) -> None:
        whole = self._inference.whole
        for attempt in self._inference.attempts() if self._open() or self._is_doubted else []:
            is_whole = attempt.conditions is whole
            if self._open() or (self._is_doubted and attempt.cuts is whole.cuts):
                granted = self._proofs.granted()
                keys = {*self._open(), ENDS, *(self._suspects if is_whole else [])} - granted
                budget = self._limited(step_limits.INFERENCE)
                if found := self._inference.infer(attempt, keys, granted, is_guarded, budget):
                    if is_whole:
                        self._seeming, self._chosen = found.unguarded, found.chosen
                    steps = step_limits.MAIN_POINT
                    self._proofs.prove(attempt.conditions, found.keys, steps, found.chosen)
        self._is_doubted = False

    def _insist(self, steps: float) -> None:
        if self._proofs.is_cut_short:
            self._proofs.prove(self._inference.whole, self._open(), steps, self._chosen)

    def _bounded_loops(self) -> set[int]:
        """The steps of the own loops that have a `decreases` which is proved."""
        code, bounded, unbounded = self._task.routines[0].code, set[int](), set[int]()
        for head in [at for at, each in enumerate(code) if each.op is Op.HEAD]:
            at = end_of_loop(code, head) - 1
            while code[at].op is Op.DECREASES and code[at].number not in self._proofs.conditions:
                at -= 1
            (bounded if code[at].op is Op.DECREASES else unbounded).add(code[head].step)
        return bounded - unbounded

    def _always_ends(self) -> bool:
        loops = {each.step for each in self._task.routines[0].code if each.op is Op.HEAD}
        return ENDS in self._proofs.conditions and loops <= self._bounded_loops()

    # Runs

    def _unroll(self, depths: Iterable[int], steps: int) -> None:
        for claim in self._open():
            budget = self._limited(steps)
            with suppress(TooLarge, OutOfTime):
                for rounds in depths:
                    if budget.expired():
                        break
                    if run := self._unrolling.search(claim, rounds, budget):
                        self._outcomes[claim] = Broken(run)
                        break
        self._exhaust()

    def _exhaust(self) -> None:
        """If no run goes round more often than has been tried, that proves the claims."""
        safe = {claim: self._unrolling.safe[claim] for claim in self._open()}
        for rounds in {each for each in safe.values() if each > 0}:
            with suppress(TooLarge):
                budget, own = self._limited(step_limits.INLINING), self._task.routines[0].code
                conditions = self._unrolling.lowered(own, rounds, budget)
                claims = [claim for claim in safe if safe[claim] == rounds]
                self._proofs.prove_unrolled(conditions, claims, step_limits.DETAIL)

    def _sample(self, rounds: int, steps: int) -> None:
        """Look for failing runs that are too long to unroll."""
        task, whole = self._task, self._inference.whole
        goals = [goal for goal in whole.goals if goal.key in self._open()]
        sampler = self._inference.sampler(whole, goals) if whole.cuts and task.meaning else None
        budget = self._limited(steps)
        with suppress(TooLarge, OutOfTime):
            for seed in range(_SEEDS if sampler else 0):
                assert sampler is not None
                world = sampler.start(seed)
                for goal in sampler.run(world, rounds, budget):
                    if isinstance(goal, Goal) and goal.key in self._open():
                        assert isinstance(goal.key, int)
                        with suppress(Rejected):  # A sample only guesses at a quantifier's value.
                            model, replay = sampler.model(world), self._limited(math.inf)
                            run = replayed(task, self._shapes, model, goal.key, replay)
                            self._outcomes[goal.key] = Broken(run)
                        break

    def _sample_long_runs(self) -> None:
        """Follow loops for as long as the largest number in the code might keep them going."""
        manager = self._task.manager
        written = [number_of(manager, x) for x in self._task.terms if manager.role(x) == NUMERAL]
        if (rounds := 2 * max((abs(int(each)) for each in written), default=0)) > _SOME_ROUNDS:
            self._sample(rounds, step_limits.LONG_RUNS)

    # Outcomes

    def _explain(self) -> None:
        self._is_doubted, claims = False, [each for each in self._open() if each != START]
        if claims:
            conditions = self._inference.whole.with_invariants(self._seeming)
            granted = {*self._proofs.granted(), *self._seeming}
            weakness = Weakness(self._task, self._shapes, conditions, granted)
            budget = self._spare.at_most(self._options.timeout * len(claims) * _SHARE_FOR_REASONS)
        for claim in claims:
            rounds = self._unrolling.safe[claim]
            self._outcomes[claim] = Unproved(Part.HERE, None, False, None, [], rounds)
            with suppress(TooLarge, OutOfTime):
                self._outcomes[claim] = weakness.of(claim, rounds, budget)
        self._claims = [each for each in self._claims if each != START]

    def _report(self) -> Report:
        task, proofs, outcomes = self._task, self._proofs, self._outcomes.copy()
        if not self._is_doubted and START not in self._open():
            conditions = self._inference.whole if self._suspects else self._modular
            for claim in [x for x in self._claims if x in proofs.conditions and x not in outcomes]:
                outcomes[claim] = vacuity(task, conditions, proofs, claim) or Proved()
        has_started = self._can_start is Answer.SAT and START not in task.claims
        may_be_vacuous = not has_started and not any(
            isinstance(x, Broken) for x in outcomes.values()
        )
        return report_of(task, proofs, outcomes, self._always_ends(), may_be_vacuous)
