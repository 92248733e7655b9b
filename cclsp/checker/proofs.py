# Compiled by mypyc.
"""Checks a refutation: only the steps that it needs, and each of those only once."""

from typing import Final, final

from mypy_extensions import i64

from cclsp.checker import connectives
from cclsp.checker.clock import Clock
from cclsp.checker.column import Column
from cclsp.checker.equality import Closure
from cclsp.checker.literals import Literals
from cclsp.checker.premises import ALWAYS, Premises
from cclsp.checker.rejection import Rejected, require
from cclsp.checker.symmetry import breaking
from cclsp.checker.theories import arrays, laws, lists, quantifiers
from cclsp.checker.theories.arithmetic import Arithmetic, meaning_assumed
from cclsp.logic import evidence
from cclsp.logic.evidence import Proof, Refutation
from cclsp.logic.terms import TermManager

# For each of these rules, the valid clauses about a subject.
_AXIOMS: Final = {
    evidence.DEFINITION: connectives.definitions,
    evidence.LIST_AXIOM: lists.axioms,
    evidence.ARRAY_AXIOM: arrays.axioms,
    evidence.INSTANCE: quantifiers.instance_axioms,
    evidence.SKOLEM: quantifiers.skolem_axioms,
}
_WIDE: Final = 8


@final
class ProofChecker:
    """Follows a proof that grows, under premises that change.

    A checked step's *ground* is the highest serial of a premise that it rests on. While that is in
    force, the step need not be checked again.
    It adds terms to the term manager.
    """

    def __init__(
        self, manager: TermManager, premises: Premises, proof: Proof, clock: Clock
    ) -> None:
        literals = Literals(manager)
        self.proof = proof
        self._manager = manager
        self._clock = clock
        self._literals = literals
        self._closure = Closure(literals, clock)
        self._premises = premises
        self._grounds = Column()  # by step
        self._wide: dict[tuple[str, int], set[frozenset[int]]] = {}  # the axioms of wide terms
        self._laws = laws.Laws(manager, clock)
        self._arithmetic: dict[str, Arithmetic] = {}  # by the meaning of the signs

    def check(self, refutation: Refutation) -> None:
        """Raise `Rejected` unless it shows that the premises cannot all be true."""
        premises, count = self._premises, self._premises.count()
        try:
            for symmetry in refutation.symmetries:
                formulas = premises.formulas.to_list()
                premises.add(breaking(self._manager, formulas, symmetry, self._clock))
            self._check_steps(refutation.last)
        finally:
            premises.keep(count)

    def _check_steps(self, last: i64) -> None:
        proof, waiting = self.proof, Column()
        is_empty = 0 <= last < proof.count() and proof.width(last) == 0
        require(is_empty, "the proof does not end in the empty clause")
        waiting.push(last)
        while waiting.size > 0:
            step = waiting.pop()
            if step < 0:
                self._check_step(~step)
            elif not self._is_proved(step):
                waiting.push(~step)
                for index in range(proof.use_count(step)):
                    used = proof.use(step, index)
                    if used < 0 or used >= step:
                        raise Rejected("a step uses one that does not come before it")
                    if not self._is_proved(used):
                        waiting.push(used)

    def _is_proved(self, step: i64) -> bool:
        return self._premises.is_in_force(self._grounds.get(step))

    def _check_step(self, step: i64) -> None:
        """The steps that it uses are proved."""
        proof, literals, rule = self.proof, self._literals, self.proof.rule(step)
        self._clock.tick(4 + proof.width(step) + proof.use_count(step))
        literals.keep(0)
        follows = False
        for index in range(proof.width(step)):
            literal = literals.normal(proof.literal(step, index))
            follows = follows or literals.is_false(literal ^ 1)
            literals.suppose_false(literal)
        ground: i64 = ALWAYS
        for index in range(proof.use_count(step)):
            ground = max(ground, self._grounds.get(proof.use(step, index)))
        if rule == evidence.RESOLUTION:
            follows = follows or self._propagates_to_conflict(step)
        elif rule == evidence.EQUALITY:
            follows = follows or self._closure.is_contradictory()
        elif rule == evidence.PREMISE:
            if proof.width(step) == 1 and proof.literal(step, 0) & 1 == 0:
                serial = self._premises.serial_of(proof.literal(step, 0) >> 1)
                follows, ground = self._premises.is_in_force(serial), max(ground, serial)
        elif not follows:
            follows = self._is_lemma(step, rule, proof.subject(step))
        if not follows:
            raise Rejected(f"step {step} does not follow by the rule '{rule}'")
        self._grounds.set(step, ground)

    def _propagates_to_conflict(self, step: i64) -> bool:
        """With the clause false, the steps used force literals, until one of them is false."""
        proof, literals = self.proof, self._literals
        for index in range(proof.use_count(step)):
            used = proof.use(step, index)
            forced: i64 = -1  # the one literal that is not false. -2 if there are more.
            for at in range(proof.width(used)):
                literal = literals.normal(proof.literal(used, at))
                if literal != forced and not literals.is_false(literal):
                    forced = literal if forced == -1 else i64(-2)
            if forced == -1:
                return True
            if forced >= 0:
                literals.suppose_false(forced ^ 1)
        return False

    def _is_lemma(self, step: i64, rule: str, subject: i64) -> bool:
        literals = self._literals
        require(0 <= subject < self._manager.count(), f"step {step} is about no term")
        if rule in (evidence.FARKAS, evidence.ARITHMETIC_AXIOM):
            return self._is_arithmetic(self.proof.clause(step), rule, subject)
        if rule in _AXIOMS and self._manager.arity(subject) < _WIDE:
            return any(self._has_all(axiom) for axiom in _AXIOMS[rule](literals, subject))
        clause = frozenset(literals.false.to_list())
        if rule in _AXIOMS:
            if (rule, subject) not in self._wide:
                self._wide[rule, subject] = set(map(frozenset, _AXIOMS[rule](literals, subject)))
            return clause in self._wide[rule, subject]
        self._clock.tick(self._manager.depth(subject))  # It may walk down a chain of stores.
        if rule == evidence.READ_OVER_WRITES:
            return arrays.reads_agree(literals, clause, subject)
        if rule == evidence.AGREEMENT:
            return arrays.arrays_agree(literals, clause, subject)
        return rule == evidence.LAW and self._laws.follows(self.proof.clause(step), subject)

    def _is_arithmetic(self, clause: list[int], rule: str, subject: i64) -> bool:
        meaning = meaning_assumed(self._manager, clause)
        if meaning not in self._arithmetic:
            self._arithmetic[meaning] = Arithmetic(self._manager, meaning, self._clock)
        arithmetic = self._arithmetic[meaning]
        if rule == evidence.FARKAS:
            return arithmetic.refutes([each ^ 1 for each in clause[bool(meaning) :]], subject)
        return any(self._has_all(axiom) for axiom in arithmetic.axioms(self._literals, subject))

    def _has_all(self, clause: list[int]) -> bool:
        return all(self._literals.is_false(each) for each in clause)
