"""Asking again over the numbers, where a scope has signs and does not say what they mean.

Such signs are uninterpreted, so a proof stands. But a model may be one in which 2 < 1.
"""

from enum import Enum, auto
from typing import NamedTuple

from cclsp.logic import numbers, step_limits
from cclsp.logic.budget import Budget
from cclsp.logic.excerpts import Excerpt
from cclsp.logic.quantifiers import all_terms, binder_of
from cclsp.logic.symbols import NUMERAL, OPERATOR, PLAIN, Symbol
from cclsp.logic.terms import NO_TERM, TermManager
from cclsp.program.model import Assumption, Block, Program
from cclsp.prover.cache import QueryCache
from cclsp.prover.obligations import Obligation, assumptions_in_scope, count_in_scope
from cclsp.prover.service import Prover
from cclsp.solver.engine import Answer
from cclsp.syntax.spellings import DECIMAL, REMAINDER


class Agreement(Enum):
    AGREE = auto()  # There is a model with real arithmetic.
    REFUTE = auto()  # There is none.
    UNDECIDED = auto()  # Or there is one only while some signs stay uninterpreted.


class OverNumbers(NamedTuple):
    """What the integers or the reals make of a model in which the signs are uninterpreted."""

    meaning: str
    agreement: Agreement

    @property
    def refutes(self) -> bool:
        return self.agreement is Agreement.REFUTE


class Signs:
    """The signs of each scope, as symbols. Any thread may ask."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.has_any = any(
            each.role == OPERATOR and each.domain for each in program.manager.symbols
        )
        self._assumed: dict[Block, tuple[set[int], set[int]]] = {}
        self._holders = {kind: blocks_with(program, kind) for kind in (DECIMAL, REMAINDER)}

    def assumed(self, block: Block) -> set[int]:
        """The signs that the assumptions in scope use."""
        return {sign for each in block.scope() for sign in self._of_block(each)[0]}

    def own(self, block: Block) -> set[int]:
        """The user's own signs: those that an assumption in scope uses under a quantifier."""
        return {sign for each in block.scope() for sign in self._of_block(each)[1]}

    def within(self, formulas: list[int]) -> set[int]:
        manager = self.program.manager
        terms = all_terms(manager, formulas) if self.has_any and NO_TERM not in formulas else []
        return {manager.head(term) for term in terms if numbers.sign_of(manager, term)}

    def _of_block(self, block: Block) -> tuple[set[int], set[int]]:
        if block not in self._assumed:
            manager, formulas = self.program.manager, [x.formula for x in block.assumptions]
            used = self.within(formulas)
            may_own = used and self.program.names.has_quantifiers()
            binders = [binder_of(manager, x) for x in manager.subterms(formulas if may_own else [])]
            self._assumed[block] = used, self.within([each.body for each in binders if each])
        return self._assumed[block]

    def unstated(self, block: Block, *formulas: int) -> str:
        """The meaning to ask about, if some formulas or their scope have a sign with none."""
        if block.meaning or not self.has_any:
            return ""
        if self.within([*formulas]) | self.assumed(block) <= self.own(block):
            return ""
        return numbers.REALS if self.has_token(block, DECIMAL) else numbers.INTEGERS

    def has_token(self, block: Block, kind: int) -> bool:
        """Whether a statement in scope has a DECIMAL, or a REMAINDER."""
        return any(each.index in self._holders[kind] for each in block.scope())

    def may_mislead(self, block: Block) -> bool:
        """Whether `<` is the user's own beside numerals, as in the guard `0 <= k < n`."""
        symbols = self.program.manager.symbols
        compares = any(symbols[sign].name in numbers.COMPARISONS for sign in self.own(block))
        return compares and not block.meaning and any(each.role == NUMERAL for each in symbols)


def blocks_with(program: Program, kind: int) -> set[int]:
    """The indices of the blocks whose own statements have a kind of token."""
    statements = program.statements if kind in program.tokens.kinds else []
    return {each.block for each in statements if kind in each.token_kinds()}


def is_numeric(block: Block) -> bool:
    """Whether a block's scope gives the signs their usual meaning."""
    return block.meaning in (numbers.INTEGERS, numbers.REALS)


def is_too_large_to_ask(block: Block) -> bool:
    """Whether merely loading a scope into the simplex would take more steps than a detail has."""
    return count_in_scope(block) > step_limits.LARGE_FILE


def with_meaning(manager: TermManager, obligation: Obligation, meaning: str) -> Obligation:
    hypotheses = (numbers.meaning(manager, meaning), *obligation.hypotheses)
    return obligation._replace(hypotheses=hypotheses)


class NumberProver:
    """A prover for obligations with a meaning added. It adds terms to `manager`."""

    def __init__(self, signs: Signs, manager: TermManager, cache: QueryCache | None) -> None:
        self.signs = signs
        self.prover = Prover(manager, cache, proofs=False)
        self._inner: dict[tuple[Block, str], Block] = {}

    def ask(self, obligation: Obligation, meaning: str, budget: Budget) -> OverNumbers:
        """Whether an obligation has a counterexample with a meaning for all but the own signs."""
        block, manager = obligation.block, self.prover.manager
        assert block is not None
        own, stated = self.signs.own(block), obligation.own_formulas(manager)
        is_part = bool(stated) and is_too_large_to_ask(block)  # Then the claim is asked alone.
        if own or is_part:
            formulas = stated if is_part else obligation.assumed() + stated
            excerpt = _with_plain_symbols(manager, formulas, own)
            whole = with_meaning(excerpt.manager, Obligation(None, (*excerpt.formulas,)), meaning)
            answer = Prover(excerpt.manager, self.prover.cache, proofs=False).check(whole, budget)
        else:
            answer = self.prover.check(self.inside(obligation, meaning), budget)
        if answer.answer is Answer.UNSAT:
            return OverNumbers(meaning, Agreement.REFUTE)
        is_unfit = meaning == numbers.REALS and self.signs.has_token(block, REMAINDER)
        agrees = answer.answer is Answer.SAT and not (own or is_part or is_unfit)
        return OverNumbers(meaning, Agreement.AGREE if agrees else Agreement.UNDECIDED)

    def refutes(self, obligation: Obligation, budget: Budget) -> bool:
        """Whether the meaning that an obligation's scope leaves unstated would prove it."""
        assert obligation.block is not None
        own = [*obligation.hypotheses, obligation.goal]
        meaning = self.signs.unstated(obligation.block, *own)
        return bool(meaning) and self.ask(obligation, meaning, budget).refutes

    def core(self, block: Block, meaning: str, budget: Budget) -> list[Assumption]:
        """Some of a block's assumptions, of which a meaning is known to refute the whole."""
        found = self.prover.core(self.inside(Obligation(block), meaning), budget)
        if found is None or self.signs.own(block):
            return assumptions_in_scope(block)
        return [each for each in found.assumptions if each.index >= 0]

    def inside(self, obligation: Obligation, meaning: str) -> Obligation:
        """An obligation in a made-up inner block that assumes a meaning, and is loaded once."""
        outer = obligation.block
        assert outer is not None
        if (outer, meaning) not in self._inner:
            inner = self._inner[outer, meaning] = Block(-1, outer, outer.span, outer.name, None)
            formula = numbers.meaning(self.prover.manager, meaning)
            inner.assumptions.append(
                Assumption(-1, inner, self.signs.program.statements[0], formula)
            )
        return obligation._replace(block=self._inner[outer, meaning])


def _with_plain_symbols(manager: TermManager, formulas: list[int], signs: set[int]) -> Excerpt:
    """A copy of the formulas in which some signs are functions like any other."""
    source = manager.copy()
    for sign in signs:
        old = source.symbols[sign]
        source.symbols[sign] = Symbol(old.name, old.domain, old.sort, PLAIN)
    return Excerpt(source, formulas)
