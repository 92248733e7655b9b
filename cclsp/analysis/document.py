"""One version of one document, and all that can be asked about it.

One thread calls `decide`, `certify` and `find_unused`, in that order. Any thread may call the rest
meanwhile. Each prover has its own copy of the term manager, and no two threads share a prover.
"""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import TypeVar, cast

from cclsp.analysis.causes import Contradiction
from cclsp.analysis.classes import ClassFinder, Partition, TermClass, TermFacts
from cclsp.analysis.findings import Findings
from cclsp.analysis.implied import is_implied
from cclsp.analysis.meanings import Agreement, OverNumbers, is_numeric, with_meaning
from cclsp.analysis.settings import Settings
from cclsp.analysis.unused import unused_assumptions
from cclsp.analysis.verdicts import Status, Verdict
from cclsp.analysis.verifier import Verifier
from cclsp.logic import step_limits
from cclsp.logic.budget import Budget
from cclsp.logic.faults import contained
from cclsp.program.build import read_program
from cclsp.program.model import Assumption, Block, Claim, Program
from cclsp.prover.cache import QueryCache
from cclsp.prover.obligations import Obligation, assumptions_in_scope
from cclsp.prover.results import Result, UnsatCore
from cclsp.prover.service import Prover
from cclsp.solver.engine import Answer
from cclsp.source.diagnostics import INTERNAL_ERROR, Diagnostic
from cclsp.source.positions import Span

_Found = TypeVar("_Found")


class Analysis:
    def __init__(self, program: Program, settings: Settings) -> None:
        self.program = program
        self.settings = settings
        self.manager = program.manager.copy()  # with the obligations' terms: copy it to add more
        self.findings = Findings(program, self.manager, settings)
        self.verdicts = self.findings.verdicts
        self._prover = Prover(self.manager.copy(), None, settings.frontend)  # the checking thread's
        self._hints: list[Diagnostic] = []
        self._cores: dict[Claim, UnsatCore] = {}
        self._memo: dict[Hashable, object] = {}
        # At most one prover that is ready and not in use, with the last finder that used it.
        self._idle: list[tuple[Prover, ClassFinder | None]] = []

    def decide(
        self,
        budget: Budget,
        progress: Callable[[], None] = lambda: None,
        cache: QueryCache | None = None,
    ) -> None:
        """Give every claim its verdict and reason. `progress` is called before slow work."""
        prover, frontend = self._prover, self.settings.frontend
        prover.cache = cache
        Verifier(self.findings, prover, budget, progress).decide()
        self._prover, prover.cache = Prover(prover.manager.copy(), cache, frontend), None
        self._idle = [(prover, None)] if frontend == "dag" else []

    def certify(self, budget: Budget) -> None:
        Verifier(self.findings, self._prover, budget, lambda: None).certify()

    def find_unused(self, budget: Budget) -> None:
        def report(message: str) -> None:
            self._hints = [Diagnostic(INTERNAL_ERROR, message, Span(0, 0))]

        with contained("the search for unused assumptions", report):
            budget = budget.at_most(self.settings.timeout)
            self._hints = unused_assumptions(self.findings, self._prover, budget)

    def diagnostics(self) -> list[Diagnostic]:
        """The diagnostics that are known so far, in file order."""
        found = [*self.program.diagnostics, *self.findings.diagnostics, *self._hints]
        found += [each for verdict in self.verdicts if (each := verdict.diagnostic) is not None]
        return sorted(found, key=lambda diagnostic: diagnostic.span)

    # Claims

    def verdict(self, claim: Claim) -> Verdict:
        """The verdict of a written claim or an implied one."""
        return self.findings.verdict(claim) if is_implied(claim) else self.verdicts[claim.index]

    def is_settled(self, claim: Claim) -> bool:
        """Whether it has its verdict, and the reason for that."""
        verdict = self.verdict(claim)
        if verdict.status is Status.FAILS and not claim.is_about_runs:
            return claim in self.findings.failures
        return verdict.status is not Status.PENDING and verdict.cause != Contradiction(None)

    def over_numbers(self, claim: Claim) -> OverNumbers | None:
        """What the numbers make of a claim's model, if it has signs with no stated meaning."""
        return self.findings.over_numbers.get(self.findings.question(claim))

    def numeric_obligation(self, claim: Claim) -> Obligation | None:
        """A claim's obligation with the meaning that it does not state, if that has a model too."""
        found = self.over_numbers(claim)
        if found is None or found.agreement is not Agreement.AGREE:
            return None
        return with_meaning(self.manager, self.findings.question(claim), found.meaning)

    def signs_are_free(self, claim: Claim) -> bool:
        """Whether the signs of a claim and its scope are declared uninterpreted, or the user's."""
        signs = self.findings.signs
        return not is_numeric(claim.block) and not signs.unstated(claim.block, claim.formula)

    def assumptions(self, block: Block) -> list[Assumption]:
        """The assumptions in a block's scope, in file order."""
        return assumptions_in_scope(block)

    def core(self, claim: Claim, budget: Budget) -> UnsatCore | None:
        """The assumptions that prove a claim's obligation, or that make it vacuous.

        None if there are none, or time ran out.
        """
        if isinstance(cause := self.verdict(claim).cause, Contradiction) and cause.core is not None:
            return cause.core
        if claim not in self._cores and (result := self._refutation(claim)) is not None:
            obligation = self.findings.obligations[claim.index]
            core = Prover(self.manager.copy()).core(obligation, budget, result)
            if core is None or not (core.minimal or len(core.assumptions) > step_limits.LARGE_CORE):
                return core
            self._cores[claim] = core
        return self._cores.get(claim)

    def proof_size(self, claim: Claim) -> int | None:
        """How many formulas the solver's proof of it uses, if there is one."""
        result = self._refutation(claim)
        return None if result is None else len(result.used())

    def _refutation(self, claim: Claim) -> Result | None:
        findings = self.findings
        result = (
            None if is_implied(claim) else findings.results.get(findings.obligations[claim.index])
        )
        return result if isinstance(result, Result) and result.answer is Answer.UNSAT else None

    def once(self, key: Hashable, compute: Callable[[], _Found]) -> _Found:
        """The result of some work on this version, which is done once unless it raises."""
        if key not in self._memo:
            self._memo.setdefault(key, compute())
        return cast(_Found, self._memo[key])

    def is_large(self) -> bool:
        """Whether loading all the assumptions into a new solver would keep a person waiting."""
        return len(self.program.assumptions) > step_limits.LARGE_FILE

    # Classes

    def prepare(self, block: Block, budget: Budget) -> None:
        """Do ahead of time what the first query about the block's terms would have to."""
        with self._finder(block, budget):
            pass

    def classes(self, block: Block, budget: Budget) -> Partition:
        with self._finder(block, budget) as finder:
            return finder.partition(budget)

    def term_class(
        self, block: Block, term: int, budget: Budget, beside: list[int] | None = None
    ) -> TermClass:
        with self._finder(block, budget) as finder:
            return finder.term_class(term, budget, beside or [])

    def facts(self, block: Block, term: int, members: list[int], budget: Budget) -> TermFacts:
        """What is entailed of a term, given the `members` of its class."""
        with self._finder(block, budget) as finder:
            return finder.facts(term, members, budget)

    @contextmanager
    def _finder(self, block: Block, budget: Budget) -> Iterator[ClassFinder]:
        """Lend the idle prover, or a new one: no thread waits, and an interrupted one is lost."""
        try:
            prover, finder = self._idle.pop()
        except IndexError:
            prover, finder = Prover(self.manager.copy()), None
        if finder is None or finder.block is not block:
            consistency = self.findings.is_consistent(block)
            finder = ClassFinder(self.program, block, prover, consistency, budget)
        yield finder
        self._idle = [(prover, finder)]


def analyse(text: str, settings: Settings | None = None, budget: Budget | None = None) -> Analysis:
    """Read a document and find all there is to report."""
    budget = budget or Budget()
    analysis = Analysis(read_program(text, budget=budget), settings or Settings())
    analysis.decide(budget)
    analysis.certify(budget)
    analysis.find_unused(budget)
    return analysis
