# Compiled by mypyc.
"""The solver as its callers see it: formulas in; answers, models, cores and proofs out."""

from enum import Enum
from typing import Final, final

from mypy_extensions import i64

from cclsp.logic import step_limits
from cclsp.logic.budget import Budget
from cclsp.logic.evidence import PREMISE, RESOLUTION, Model, Proof, Refutation, Symmetry, Valuation
from cclsp.logic.symbols import QUANTIFIER
from cclsp.logic.terms import NO_TERM, TermManager, mix
from cclsp.solver.containers import NONE
from cclsp.solver.encoding.encoder import Encoder
from cclsp.solver.encoding.requirements import Requirements
from cclsp.solver.preprocessing.sweeping import Refuter
from cclsp.solver.preprocessing.symmetry import breaking_formulas, find_symmetries
from cclsp.solver.sat.search import OUT_OF_TIME, PAUSED, REFUTED, SATISFIED, Search
from cclsp.theories.candidate import Candidate
from cclsp.theories.lemmas import Lemma
from cclsp.theories.quantifiers.solver import is_decidable
from cclsp.theories.theory_solver import Strategy

_CONFLICTS_A_ROUND: Final = 200
_UNLIMITED: Final = 1 << 60
_EASY_CONFLICTS: Final = 10  # A problem that has met no more is not worth sweeping.
_STEPS_A_FORMULA: Final = 20


class Answer(Enum):
    SAT = "sat"
    UNSAT = "unsat"
    UNKNOWN = "unknown"


@final
class _Candidate(Candidate):
    def __init__(self, encoder: Encoder, added: list[int], assumed: list[int], round: int) -> None:
        super().__init__(encoder.manager, encoder.search.budget, round)
        self._encoder = encoder
        self._added = added
        self._assumed = assumed

    def formulas(self) -> list[int]:
        return self._added + self._assumed

    def generic(self, sort: int) -> int:
        doubter = self._encoder.theories.doubter
        strategy = None if doubter is None else doubter.strategy
        return NO_TERM if strategy is None else strategy.generics.get(sort, NO_TERM)

    def identify(self, aliases: dict[int, int]) -> None:
        self._encoder.aliases = aliases

    def model(self) -> Model:
        manager = self.manager
        tables: dict[int, dict[tuple[int, ...], int]] = {}
        for term in self._encoder.encoded.to_list():
            if manager.head(term) >= 0:
                row = tuple([self.value(argument) for argument in manager.arguments(term)])
                tables.setdefault(manager.head(term), {})[row] = self.value(term)
        model = Model(tables, {}, {}, {}, {})
        self._encoder.theories.extend_model(self, model)
        return model

    def trigger_terms(self) -> list[Lemma]:
        return self._encoder.theories.trigger_terms(self)

    def value(self, term: int) -> int:
        return self._encoder.value(term)

    def has(self, term: int) -> bool:
        return self._encoder.code(term) != NONE

    def terms(self) -> list[int]:
        terms, constants = self._encoder.encoded.to_list(), self._encoder.constants
        return [term for term in terms if term not in constants] if constants else terms

    def first_fresh_value(self) -> int:
        return self._encoder.search.equality.graph.count


@final
class _Valuation(Valuation):
    def __init__(self, encoder: Encoder) -> None:
        self._encoder = encoder

    def value(self, term: i64) -> i64:
        return NONE if self._encoder.code(term) == NONE else self._encoder.value(term)


@final
class Solver:
    """An incremental solver. It adds helper terms to `manager`.

    Any method may raise `Cancelled`, or with the Ackermann front end `TooManyConstraints`. The
    solver is of no use after that.
    """

    def __init__(
        self, manager: TermManager, budget: Budget, *, frontend: str = "dag", proofs: bool = False
    ) -> None:
        if frontend not in ("dag", "ackermann"):
            raise ValueError(f"there is no front end called {frontend!r}")
        search = Search(budget, manager if proofs else None)
        self.manager = manager
        self._search = search
        encoder = Encoder(manager, search, frontend == "ackermann")
        self._encoder = encoder
        self._requirements = Requirements(encoder)
        self._formulas: list[int] = []
        self._marks: list[int] = []
        self._assuming: list[int] = []
        self._has_own_scope = False  # for what one check adds for itself. The next change pops it.
        self._symmetries: list[Symmetry] = []  # those that are broken in that scope
        self._seed: i64 = 0
        self._helper: Solver | None = None  # for sweeping
        self._is_helper = False
        self._accepted = self._candidate(0)
        self.strategies: list[Strategy] = []  # those of the latest check
        self.is_nonlinear = False  # Its last candidate was a model, but for products of unknowns.

    @property
    def budget(self) -> Budget:
        return self._search.budget

    @budget.setter
    def budget(self, budget: Budget) -> None:
        self._search.budget = budget

    def size(self) -> int:
        """How many terms and formulas it holds."""
        return self._encoder.encoded.size

    def terms(self) -> list[int]:
        """Those that it holds, oldest first."""
        return self._encoder.encoded.to_list()

    def steps(self) -> int:
        """How much work it has done."""
        return self._search.steps

    def may_be_undecidable(self) -> bool:
        """Whether it holds a quantified formula that is more than a built-in law."""
        return not is_decidable(self.manager, self._encoder.theories.terms_of(QUANTIFIER))

    def unsettled(self) -> int:
        """About the least work that a check takes: the open variables, or with theories all."""
        assignment = self._search.assignment
        if self._encoder.theories.has_terms():
            return self.size()
        return assignment.variable_count - self._search.fixed_count()

    def add(self, formula: int) -> None:
        self._prepare_change()
        self._formulas.append(formula)
        self._requirements.add(formula)

    def observe(self, terms: list[int]) -> None:
        """Make later models give these terms values too."""
        for term in terms:
            if self._has_own_scope or self._encoder.code(term) == NONE:
                self._prepare_change()
                self._encoder.encode(term)

    def push(self) -> None:
        self._prepare_change()
        self._marks.append(len(self._formulas))
        self._requirements.push()

    def pop(self) -> None:
        self._prepare_change()
        del self._formulas[self._marks.pop() :]
        self._requirements.pop()

    def _prepare_change(self) -> None:
        self._encoder.aliases = {}
        self._search.backtrack(0)
        if self._has_own_scope:
            self._has_own_scope = False
            self._symmetries = []
            self._requirements.pop()

    def check(self, assuming: list[int] | None = None) -> Answer:
        """Whether the formulas added and those in `assuming` can all be true.

        Successive checks share the work on a common prefix of `assuming`.
        """
        return self._check([] if assuming is None else assuming.copy(), False)

    def check_alone(self) -> Answer:
        """`check()` for when no core will be asked for, so symmetries may be broken."""
        return self._check([], True)

    def _check(self, assuming: list[int], may_break_symmetry: bool) -> Answer:
        if self._has_own_scope:
            self._prepare_change()
        self._assume(assuming)
        self.strategies = []
        answer = self._solve(may_break_symmetry)
        return self._try_strategies() if answer is None else answer

    def _assume(self, formulas: list[int]) -> None:
        self.observe(formulas)
        self._assuming = formulas
        self._search.assume([self._encoder.code(formula) for formula in formulas])

    def _try_strategies(self) -> Answer:
        """The one that finds the answer leaves its scope open, with the model or the proof."""
        whole = self.budget
        budget = whole.at_most(steps=whole.quantifier_steps)
        doubter = self._encoder.theories.doubter
        assert doubter is not None
        for strategy in doubter.strategies(self.size()):
            self._open_own_scope()
            doubter.strategy = strategy
            self.strategies.append(strategy)
            self.budget = budget.at_most(steps=strategy.steps)
            answer = self._solve(False)
            strategy.steps_taken, strategy.was_refuted = self.budget.spent, answer is Answer.UNSAT
            self.budget = whole
            if answer is Answer.SAT or (answer is Answer.UNSAT and not strategy.restricts):
                return answer
            self._prepare_change()
            if budget.expired():
                break
        return Answer.UNKNOWN

    def _open_own_scope(self) -> None:
        self._prepare_change()
        self._requirements.push()
        self._has_own_scope = True

    def _solve(self, may_break_symmetry: bool) -> Answer | None:
        """None if a theory can neither accept a candidate nor refute it."""
        search = self._search
        round = pauses = 0
        self._encoder.aliases, self.is_nonlinear = {}, False
        self._rewrite(0)
        is_own = not self._is_helper and not self.strategies
        may_sweep = is_own and search.order.is_program
        easy_steps = step_limits.BEFORE_SWEEPING + step_limits.BEFORE_SWEEPING_A_TERM * self.size()
        first_step, first_conflict = search.steps, search.learner.conflicts
        pause_at = first_conflict + _CONFLICTS_A_ROUND
        while True:
            is_long = search.steps >= first_step + easy_steps
            if (
                may_sweep
                and is_long
                and search.learner.conflicts >= first_conflict + _EASY_CONFLICTS
            ):
                may_sweep = False
                self._rewrite(1, self._refute_locally)
            outcome = search.solve(pause_at, easy_steps if may_sweep else _UNLIMITED)
            if outcome == REFUTED:
                return Answer.UNSAT
            if outcome == OUT_OF_TIME:
                return Answer.UNKNOWN
            if outcome == SATISFIED:
                candidate = self._candidate(round)
                if not self._add_lemmas(self._encoder.theories.final_check(candidate)):
                    if candidate.is_doubtful:
                        return None
                    self._accepted, self.is_nonlinear = candidate, candidate.is_inexact
                    return Answer.UNKNOWN if candidate.is_inexact else Answer.SAT
                round += 1
                if self.budget.expired():
                    return Answer.UNKNOWN
                self._rewrite(round)
                pause_at = search.learner.conflicts + _CONFLICTS_A_ROUND
            elif search.learner.conflicts >= pause_at:
                pause_at = search.learner.conflicts + _CONFLICTS_A_ROUND
                pauses += 1
                if pauses == 1 and may_break_symmetry:
                    self._break_symmetry()
                else:
                    self._encoder.add_shortcuts()

    def _rewrite(self, round: int, refute: Refuter | None = None) -> None:
        """Add the lemmas that value numbering finds. At the start, a quick pass comes first."""
        theories = self._encoder.theories
        if refute is None and not theories.has_terms():
            return
        for each in [0, 1] if round == 0 else [round]:
            if self._search.solve(0, 0) == PAUSED:
                lemmas = theories.rewritings(self._candidate(each), refute)
                if lemmas is None:
                    return
                self._search.steps += self.size()
                self._add_lemmas(lemmas)

    def _refute_locally(self, constants: list[int], formulas: list[int]) -> Lemma | None:
        """Have another solver, which knows nothing else, try to deny some of the formulas."""
        self.budget.spend(_STEPS_A_FORMULA * len(formulas))
        helper = self._helper
        if helper is None:
            helper = Solver(self.manager, self.budget, proofs=self._search.log is not None)
            helper._is_helper = True
            helper._encoder.knows_arithmetic = False  # It takes compound terms as constants.
            self._helper = helper
        helper.budget = self.budget.at_most(steps=step_limits.SWEEPING_WINDOW)
        helper.push()
        helper._encoder.take_as_constants(constants)
        helper._assume(formulas)
        lemma = None
        if helper._solve(False) is Answer.UNSAT:
            lemma = Lemma(RESOLUTION, [2 * each + 1 for each in helper.core()], NO_TERM)
            if (log := helper._search.log) is not None:
                lemma.proof = Proof(log.proof.steps(helper._search.final_step))
        helper.pop()
        return lemma

    def _candidate(self, round: int) -> Candidate:
        return _Candidate(self._encoder, self._formulas, self._assuming, round)

    def _add_lemmas(self, lemmas: list[Lemma]) -> bool:
        if lemmas:
            self._encoder.aliases = {}
            self._search.backtrack(0)
            self.budget.spend(self.size())
        for lemma in lemmas:
            self._encoder.add_lemma(lemma)
        return len(lemmas) > 0

    def _break_symmetry(self) -> None:
        found = find_symmetries(self.manager, self._formulas, self.budget)
        if found:
            self._open_own_scope()
            self._symmetries = found
            for formula in breaking_formulas(self.manager, found):
                self._requirements.add(formula)

    # After SAT

    def value(self, term: int) -> int:
        """The value, in the model, of a term that was observed or is part of an atom."""
        return self._encoder.value(term)

    def class_of(self, term: int) -> list[int]:
        """Every term, helpers too, that has this observed term's value in the model."""
        return self._encoder.class_of(term)

    def valuation(self) -> Valuation:
        """Good until the next change or check."""
        return _Valuation(self._encoder)

    def model(self) -> Model:
        return self._accepted.model()

    def vary(self) -> None:
        """Make the next model unlike the last, by choosing the phases anew, pseudo-randomly."""
        self._prepare_change()
        self._seed += 1
        for variable in range(self._search.assignment.variable_count):
            coin = (mix(mix(self._seed, variable), self._seed) >> 7) & 1
            self._search.order.phases[variable] = 2 * variable + coin

    def certain_classes(self, terms: list[int]) -> list[int]:
        """A number for each observed term's class, as far as it is known without any case split."""
        self._prepare_change()
        self._search.settle()
        return [self.value(term) for term in terms]

    # After UNSAT

    def core(self) -> list[int]:
        """Those of `assuming` that the refutation used, in their order."""
        blamed = set(self._search.core)
        used: list[int] = []
        for formula in self._assuming:
            literal = self._encoder.code(formula)
            if literal in blamed:
                blamed.remove(literal)
                used.append(formula)
        return used

    def refutation(self) -> Refutation:
        """Of the formulas added and the core. Needs `proofs=True`.

        Its proof is the whole log, which goes on growing with the next change or check.
        """
        log = self._search.log
        assert log is not None, "this solver keeps no proofs"
        uses: list[int] = [
            log.record(PREMISE, [2 * formula], NO_TERM, []) for formula in self.core()
        ]
        uses.append(self._search.final_step)
        return Refutation(log.proof, log.record(RESOLUTION, [], NO_TERM, uses), self._symmetries)
