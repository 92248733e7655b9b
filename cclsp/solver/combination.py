# Compiled by mypyc.
"""The theory solvers of one search. They share nothing but the closure, so each is asked alone."""

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import i64

from cclsp.logic.evidence import EQUALITY, RESOLUTION, Model, Proof
from cclsp.logic.symbols import ARITHMETIC, ARRAY, LIST, PLAIN, QUANTIFIER
from cclsp.logic.terms import EQUAL, NO_TERM, TermManager
from cclsp.solver.containers import NONE
from cclsp.solver.preprocessing.sweeping import Refuter, Sweeping
from cclsp.solver.sat.extension import Extension
from cclsp.solver.sat.search import Search
from cclsp.solver.watching import Watches
from cclsp.theories.arrays.solver import ArraySolver
from cclsp.theories.candidate import Candidate
from cclsp.theories.distinct import WideDistinct
from cclsp.theories.lemmas import Lemma
from cclsp.theories.lists import ListSolver
from cclsp.theories.quantifiers.solver import QuantifierSolver
from cclsp.theories.rewriting.conditionals import Conditionals
from cclsp.theories.rewriting.numbering import Numbering, Rewriter
from cclsp.theories.theory_solver import Context, TheorySolver

# By the role of their terms, which for a `distinct` is PLAIN. In the final check, each may take the
# word of those before it as true. Arithmetic comes before all, once there is any.
THEORY_SOLVERS: Final[dict[int, Callable[[Context], TheorySolver]]] = {
    PLAIN: WideDistinct,
    LIST: ListSolver,
    ARRAY: ArraySolver,
    QUANTIFIER: QuantifierSolver,
}


@final
class _Member:
    def __init__(self, watches: Watches, solver: TheorySolver) -> None:
        self.watches = watches
        self.solver = solver


@final
class Combination(Extension):
    def __init__(self, manager: TermManager, search: Search) -> None:
        super().__init__()
        self.doubter: TheorySolver | None = (
            None  # that found a candidate doubtful, to try strategies
        )
        self.has_arithmetic = False  # If so, it registers every sign, numeral and equation too.
        self._manager = manager
        self._search = search
        self._equality = search.equality
        self._codes = search.codes
        self._formulas = search.formulas
        self._proof: Proof | None = None if search.log is None else search.log.proof
        self._members: dict[int, _Member] = {}
        self._watching: list[_Member] = []
        self._depth = 0  # in scopes
        for role, make in THEORY_SOLVERS.items():
            watches = Watches(manager, search)
            self._members[role] = _Member(watches, make(watches))
        self._solvers = [member.solver for member in self._members.values()]

    def start_arithmetic(self, first: i64) -> None:
        """Make the solver that this term calls for. Until then, none of its code is loaded."""
        from cclsp.theories.arithmetic.solver import ArithmeticSolver

        watches = Watches(self._manager, self._search)
        member = self._members[ARITHMETIC] = _Member(watches, ArithmeticSolver(watches, first))
        for _ in range(self._depth):
            watches.push()
            member.solver.push()
        self._solvers.insert(0, member.solver)
        self.has_arithmetic = True

    def register(self, term: i64, role: i64) -> list[Lemma]:
        """Tell the theory of a role of a new term."""
        member = self._members[role]
        member.solver.terms.append(term)
        lemmas = member.solver.register(term)
        if member.watches.is_any() and member not in self._watching:
            self._note_watchers()
        return lemmas

    def _note_watchers(self) -> None:
        self._watching = [member for member in self._members.values() if member.watches.is_any()]
        self.is_active = self._equality.is_overheard = len(self._watching) > 0

    def has_terms(self) -> bool:
        return any(solver.terms for solver in self._solvers)

    def terms_of(self, role: int) -> list[int]:
        return self._members[role].solver.terms

    def push_scope(self) -> None:
        self._depth += 1
        for member in self._members.values():
            member.watches.push()
            member.solver.push()

    def pop_scope(self) -> None:
        self._depth -= 1
        for member in self._members.values():
            member.watches.pop(1)
            member.solver.pop(1)
            member.solver.strategy = None
        if self.has_arithmetic and not self.terms_of(ARITHMETIC):
            self._solvers.remove(self._members.pop(ARITHMETIC).solver)
            self.has_arithmetic = False
        if self.is_active:
            self._note_watchers()

    # During the search

    def push(self) -> None:
        for member in self._watching:
            member.watches.push()
            member.solver.push()

    def pop(self, count: i64) -> None:
        for member in self._watching:
            member.watches.pop(count)
            member.solver.pop(count)

    def is_behind(self) -> bool:
        for member in self._watching:
            if member.watches.has_news():
                return True
        return self._equality.merges.size > 0

    def propagate(self) -> bool:
        for member in self._watching:
            member.watches.tell(member.solver)
        self._equality.merges.size = 0
        for member in self._watching:
            if (conflict := member.solver.propagate()) is not None:
                self._take(conflict)
                return False
        return True

    def explain(self, literal: i64) -> None:
        for member in self._watching:
            if member.watches.stated(literal) != NONE:
                self._take(member.solver.explain(member.watches.stated(literal)))

    def phase(self, literal: i64) -> i64:
        for member in self._watching:
            stated = member.watches.stated(literal)
            if stated != NONE and member.solver.prefers_opposite(stated):
                return literal ^ 1
        return literal

    def _take(self, lemma: Lemma) -> None:
        """An equation among its conditions may have no variable, so the closure explains that."""
        manager, graph, codes, proof = self._manager, self._equality.graph, self._codes, self._proof
        literals: dict[int, None] = {}
        uses: list[int] = []
        for each in lemma.clause:
            formula: i64 = each >> 1
            if manager.kind(formula) != EQUAL:
                literals[(codes.items[formula] - 1) ^ (each & 1)] = None
                continue
            left, right = manager.argument(formula, 0), manager.argument(formula, 1)
            self.clause.size = 0
            graph.ask_why(codes.items[left] - 1, codes.items[right] - 1)
            graph.explain(self.clause)
            literals.update(dict.fromkeys(self.clause.to_list()))
            if proof is not None:
                uses.append(proof.add(EQUALITY, [*self._stated_clause(), each ^ 1], NO_TERM, []))
        self.clause.size = 0
        for literal in literals:
            self.clause.push(literal)
        if proof is not None:
            self.step = proof.add(lemma.rule, lemma.clause, lemma.subject, [])
            if uses:
                self.step = proof.add(
                    RESOLUTION, self._stated_clause(), NO_TERM, [*uses, self.step]
                )

    def _stated_clause(self) -> list[int]:
        return [2 * self._formulas.items[x >> 1] + (x & 1) for x in self.clause.to_list()]

    # Whole candidates

    def rewritings(self, candidate: Candidate, refute: Refuter | None) -> list[Lemma] | None:
        """None for an easy problem in which no theory wants the pass: it is not worth making.

        A hard one comes with a way to `refute`, for sweeping.
        """
        numbering = Numbering(candidate)
        rewriters: list[Rewriter] = []
        for solver in self._solvers:
            rewriters += solver.rewriters(numbering)
        if rewriters or refute is not None:
            rewriters = [Conditionals(numbering), *rewriters]
            if refute is not None:
                rewriters.append(Sweeping(numbering, rewriters.copy(), refute))
        return numbering.run(rewriters) if rewriters else None

    def final_check(self, candidate: Candidate) -> list[Lemma]:
        """The lemmas of the first theory that has any, unless one before it is in doubt."""
        for solver in self._solvers:
            if (lemmas := solver.final_check(candidate)) or candidate.is_doubtful:
                if candidate.is_doubtful and (self.doubter is None or not self.doubter.strategy):
                    self.doubter = solver
                return lemmas
        return []

    def trigger_terms(self, candidate: Candidate) -> list[Lemma]:
        return [lemma for solver in self._solvers for lemma in solver.trigger_terms(candidate)]

    def extend_model(self, candidate: Candidate, model: Model) -> None:
        for solver in reversed(self._solvers):  # Arithmetic numbers the values that others add.
            solver.extend_model(candidate, model)
