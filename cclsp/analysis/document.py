"""One version of one document, and every question that can be asked about it.

Only the results of hard searches are carried over from an earlier version: see `memory.py`. One
thread calls `decide`, `certify` and `find_unused`; any thread may call the rest meanwhile. Each
solver has its own copy of the store, and no two threads share a solver.
"""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Final, TypeVar

from cclsp.analysis.classes import ClassFinder, Partition, TermClass, TermFacts
from cclsp.analysis.contradictions import Support, find_support, recalled_support
from cclsp.analysis.deciding import Findings, Judge
from cclsp.analysis.memory import Inquiry, Memory, Recall
from cclsp.analysis.scoped_solver import ScopedSolver
from cclsp.analysis.scopes import assumptions_in_scope, vocabulary_formulas
from cclsp.analysis.settings import Settings
from cclsp.analysis.unused import unused_assumptions
from cclsp.analysis.verdicts import Status
from cclsp.analysis.wording import HOLDS_IF_CONSISTENT
from cclsp.logic.budget import Budget
from cclsp.logic.evidence import Model
from cclsp.logic.faults import contained
from cclsp.logic.terms import EQUAL, NO_TERM
from cclsp.program.build import read_program
from cclsp.program.model import Assumption, Block, Claim, Program
from cclsp.solver.cores import MANY_MEMBERS
from cclsp.solver.encoding.ackermann import TooManyConstraints
from cclsp.solver.engine import Answer, Solver
from cclsp.source.diagnostics import (
    CONSISTENCY_UNKNOWN,
    INTERNAL_ERROR,
    UNUSED_ASSUMPTION,
    Diagnostic,
)
from cclsp.source.positions import Span

if TYPE_CHECKING:
    from cclsp.analysis.proved_classes import ProvedClasses

_Result = TypeVar("_Result")

_MANY_ASSUMPTIONS: Final = 2_000


class Analysis:
    def __init__(self, program: Program, settings: Settings) -> None:
        self.program = program
        self.settings = settings
        # The program's terms, and the claims' questions. To add to it, take a copy.
        self.store = program.store.copy()
        self._questions = [
            self.store.negate(claim.formula)
            if claim.formula != NO_TERM and claim.kind == "goal"
            else claim.formula
            for claim in program.claims
        ]
        self.vocabularies = vocabulary_formulas(program, self.store)
        self._findings = Findings(program)
        self.verdicts = self._findings.verdicts
        self._recall = Recall(self.store, settings, None)
        self._judge: Judge | None = None  # between `decide` and `certify`
        self._hints: list[Diagnostic] = []
        self._supports: dict[int, Support] = {}
        # At most one solver that is ready and not in use, with the last finder that used it.
        self._idle: list[tuple[ScopedSolver, ClassFinder | None]] = []

    def decide(
        self,
        budget: Budget,
        progress: Callable[[], None] | None = None,
        memory: Memory | None = None,
    ) -> None:
        """Give every claim its verdict. `progress` is called with news, before slow work.

        With a `memory`, as in an editor, the checker waits for `certify`.
        """
        self._recall = Recall(self.store, self.settings, memory)
        judge = Judge(
            self.program, self._questions, self.vocabularies, self._findings, budget, self._recall
        )
        judge.decide(progress)
        self._idle = [(judge.oracle.scoped, None)]
        self._judge = judge if memory is not None and self.settings.certify else None

    def certify(self) -> None:
        judge, self._judge = self._judge, None
        if judge is not None:
            judge.certify()

    def find_unused(self, budget: Budget) -> None:
        """Add the hints, after `decide`."""

        def report(message: str) -> None:
            self._hints = [Diagnostic(INTERNAL_ERROR, message, Span(0, 0))]

        with contained("the search for unused assumptions", report):
            self._hints = self._unused(budget)

    def _unused(self, budget: Budget) -> list[Diagnostic]:
        doubted: list[Block] = []

        def support(claim: Claim, budget: Budget) -> Support | None:
            inquiry = Inquiry(self._recall, None, [self.question(claim)], shares_time=True)
            purpose = f"support of {claim.kind}" + " in a large file" * self.is_large()
            search = partial(self.support, claim, budget)
            found = recalled_support(inquiry, purpose, claim.block, budget, search)
            if found is not None and not found.minimal:
                doubted.extend(claim.block.scope())
            return found

        unused = unused_assumptions(
            self.program,
            self._recall,
            self._questions,
            self._is_proved,
            support,
            budget.at_most(self.settings.timeout),
        )
        message = "No proof uses this assumption."
        doubt = "\nOthers may be needless too: not every proof could be shown to be minimal."
        return [
            Diagnostic(
                UNUSED_ASSUMPTION, message + doubt * (each.block in doubted), each.statement_span
            )
            for each in unused
        ]

    def _is_proved(self, block: Block) -> bool:
        verdicts = [self.verdicts[claim.index] for claim in block.claims]
        return (
            not block.incomplete
            and (
                self._findings.consistency[block.index] is Answer.SAT
                or block.index in self._findings.open
            )
            and all(each.status is Status.HOLDS and not each.satisfiable for each in verdicts)
        )

    def diagnostics(self) -> list[Diagnostic]:
        """All that are known so far, in file order."""
        found = [*self.program.diagnostics, *self._findings.diagnostics, *self._hints]
        found += [
            Diagnostic(CONSISTENCY_UNKNOWN, HOLDS_IF_CONSISTENT, verdict.claim.keyword_span)
            for verdict in self.verdicts
            if verdict.is_consistency_open
        ]
        return sorted(found, key=lambda diagnostic: diagnostic.span)

    # Claims

    def assumptions(self, block: Block) -> list[Assumption]:
        """Those in scope, in file order."""
        return assumptions_in_scope(block)

    def question(self, claim: Claim) -> int:
        """The formula whose satisfiability, beside the assumptions, decides the claim."""
        return self._questions[claim.index]

    def support(self, claim: Claim, budget: Budget) -> Support | None:
        """The assumptions that refute the claim's question, or that make it vacuous.

        None if the question is satisfiable, or time ran out.
        """
        found = self.contradiction(claim.block) or self._supports.get(claim.index)
        if found is None and claim.formula != NO_TERM:
            candidates = self.plain_support(claim, budget) if self.is_large() else None
            if candidates is None:
                candidates = self.assumptions(claim.block)
            found = find_support(self.store, candidates, [self.question(claim)], budget)
            if found is not None and (found.minimal or len(found.assumptions) > MANY_MEMBERS):
                self._supports[claim.index] = found
        return found

    def is_large(self) -> bool:
        """Whether loading all the assumptions into a new solver would keep a person waiting."""
        return len(self.program.assumptions) > _MANY_ASSUMPTIONS

    def plain_support(self, claim: Claim, budget: Budget) -> list[Assumption] | None:
        """Quickly, and not minimal. None unless the goal is an equation that congruence proves."""
        if claim.kind != "goal" or self.store.kind(claim.formula) != EQUAL:
            return None
        left, right = self.store.arguments(claim.formula)
        return self._with_finder(
            claim.block, budget, lambda each: each.plain_support(left, [right])
        )

    def contradiction(self, block: Block) -> Support | None:
        return self._findings.contradictions.get(block.index)

    def model(self, claim: Claim, budget: Budget) -> Model | None:
        """A model of the assumptions and the question. None if there is none, or no time.

        It comes from a new solver: the idle one's would depend on what had been hovered before.
        """
        solver = Solver(self.store.copy(), budget)
        for assumption in self.assumptions(claim.block):
            solver.add(assumption.formula)
        solver.add(self.question(claim))
        return solver.model() if solver.check_alone() is Answer.SAT else None

    # Classes

    def prepare(self, block: Block, budget: Budget) -> None:
        """Do ahead of time what the first question about the block's terms would have to."""
        self._with_finder(block, budget, lambda finder: None)

    def classes(self, block: Block, budget: Budget) -> Partition:
        return self._with_finder(block, budget, lambda finder: finder.partition(budget))

    def term_class(
        self, block: Block, term: int, budget: Budget, beside: list[int] | None = None
    ) -> TermClass:
        return self._with_finder(block, budget, lambda each: each.term_class(term, budget, beside))

    def facts(self, block: Block, term: int, members: list[int], budget: Budget) -> TermFacts:
        """`members` are those of the term's class."""
        return self._with_finder(block, budget, lambda finder: finder.facts(term, members, budget))

    def _with_finder(
        self, block: Block, budget: Budget, ask: "Callable[[ClassFinder | ProvedClasses], _Result]"
    ) -> _Result:
        """A solver is not idle while in use, so no thread waits and an interrupted one is lost."""
        consistency = self._findings.consistency[block.index]
        if self.program.names.has_quantifiers() and consistency is not Answer.UNSAT:
            from cclsp.analysis.proved_classes import ProvedClasses, are_needed

            if are_needed(self.store, block):
                proved = ProvedClasses(self.program, self.store, block, budget)
                is_settled = consistency is Answer.SAT or block.index in self._findings.open
                if is_settled or not proved.refutes([], budget):
                    return ask(proved)
                consistency = Answer.UNSAT
        try:
            scoped, finder = self._idle.pop()
        except IndexError:
            scoped, finder = ScopedSolver(self.store, self.settings, budget), None
        scoped.solver.budget = budget
        try:
            if finder is None or finder.block is not block:
                finder = self._new_finder(block, scoped, consistency)
            result = ask(finder)
        except TooManyConstraints:  # The front ends agree, so the other can stand in.
            scoped = ScopedSolver(self.store, Settings(), budget)
            finder = self._new_finder(block, scoped, consistency)
            result = ask(finder)
        self._idle = [(scoped, finder)]
        return result

    def _new_finder(self, block: Block, scoped: ScopedSolver, consistency: Answer) -> ClassFinder:
        finder = ClassFinder(self.program, block, scoped)
        finder.consistency = consistency
        return finder


def analyse(text: str, settings: Settings | None = None) -> Analysis:
    """Read a document and find all there is to report."""
    analysis = Analysis(read_program(text), settings or Settings())
    analysis.decide(Budget())
    analysis.find_unused(Budget())
    return analysis
