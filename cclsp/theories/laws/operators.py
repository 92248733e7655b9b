# Compiled by mypyc.
"""Operators that obey laws, rewritten without matching, which would explode on them.

Commutativity needs one instance for each term. With associativity, a term is the sequence of its
operands however deep, and with both it is their multiset. We say *sum* for any such term.
"""

from heapq import heappop, heappush
from typing import Final, final

from mypy_extensions import i64

from cclsp.logic.evidence import LAW, TRUE_VALUE
from cclsp.logic.literals import affirm, deny
from cclsp.logic.numbers import sign_of
from cclsp.logic.quantifiers import all_terms
from cclsp.logic.terms import TermManager, mix
from cclsp.theories.candidate import Candidate
from cclsp.theories.laws.bag_rewriting import Bag, Equation, Rules, TooLong, ordered, replaced
from cclsp.theories.laws.recognition import ASSOCIATIVE, COMMUTATIVE, Law, laws_in
from cclsp.theories.lemmas import Lemma, unless_equal
from cclsp.theories.rewriting.numbering import Numbering, Rewriter
from cclsp.theories.rewriting.simulation import arbitrary

_PRIME: Final = (1 << 61) - 1
_BASE: Final = 0x1F3D5B79A1C3E5
_MOST_UNFOLDINGS: Final = 100_000


def law_rewriters(numbering: Numbering, formulas: list[int]) -> list[Rewriter]:
    """Rewriters for the laws among those of the formulas that are true."""
    stated: dict[int, dict[str, int]] = {}  # by symbol and law: a formula that says so
    for formula in formulas:
        if numbering.candidate.value(formula) == TRUE_VALUE:
            for law in laws_in(numbering.manager, formula)[0]:
                stated.setdefault(law.symbol, {}).setdefault(law.kind, formula)
    found: list[Rewriter] = []
    for symbol, laws in stated.items():
        if ASSOCIATIVE in laws:
            found.append(Regrouping(numbering, symbol, list(laws.values()), len(laws) == 2))
        else:
            found.append(Commuting(numbering, symbol, laws[COMMUTATIVE]))
    return found


def law_lemmas(candidate: Candidate, formulas: list[int]) -> list[Lemma]:
    """The final check of the laws: instances that a candidate breaks."""
    numbering = Numbering(candidate)
    rewriters = law_rewriters(numbering, formulas)
    lemmas = numbering.run(rewriters) if rewriters else []
    if any(isinstance(each, Regrouping) and not each.is_decided for each in rewriters):
        candidate.is_doubtful = True
    return lemmas


def built_in_laws(candidate: Candidate, universals: list[int]) -> set[int]:
    """`left_to_laws`, but for laws about signs that have a meaning and do not obey them."""
    manager = candidate.manager
    if candidate.has_numbers:
        universals = [
            formula
            for formula in universals
            if all(
                sign_of(manager, term) in ("", "+", "*") for term in all_terms(manager, [formula])
            )
        ]
    return left_to_laws(manager, universals)


def left_to_laws(manager: TermManager, universals: list[int]) -> set[int]:
    """The laws that need no instances. Associativity does, alone or if others use its symbol."""
    stated = {formula: laws_in(manager, formula) for formula in universals}
    laws = {law for its_laws, _ in stated.values() for law in its_laws}
    others = [formula for formula in universals if not stated[formula][1]] if laws else []
    used = {int(manager.head(term)) for term in all_terms(manager, others)}
    return {
        formula
        for formula, (its_laws, is_all) in stated.items()
        if is_all
        and all(
            kind == COMMUTATIVE or (Law(COMMUTATIVE, symbol) in laws and symbol not in used)
            for kind, symbol in its_laws
        )
    }


@final
class Commuting(Rewriter):
    """The rewriter for a symbol that the true formula `law` makes commutative."""

    def __init__(self, numbering: Numbering, symbol: int, law: int) -> None:
        self._numbering = numbering
        self._symbol = symbol
        self._law = law

    def premises(self) -> list[int]:
        return [self._law]

    def samples(self, term: int, parts: list[list[int]]) -> list[int]:
        sums = _sums(self._numbering.manager, self._symbol, term, parts)
        is_formula = self._numbering.manager.is_formula(term)
        return arbitrary(self._symbol, is_formula, [sums]) if sums else []

    def visit(self, term: int) -> None:
        numbering, manager = self._numbering, self._numbering.manager
        if manager.head(term) == self._symbol:
            turned = manager.rebuild(term, manager.arguments(term)[::-1])
            if numbering.number(term) != numbering.number(turned):
                equation = manager.equal(term, turned)
                numbering.conclude(Lemma(LAW, [deny(self._law), affirm(equation)], equation))
                numbering.visit_next([turned])


@final
class _Operand:
    """A class. If its first use comes after a sum in it, that sum defines it, and is its `term`."""

    def __init__(
        self, term: i64, rank: i64, parts: list["_Operand"], code: int, shift: int
    ) -> None:
        self.term = term
        self.rank = rank  # greater than those of its parts
        self.parts = parts
        self.code = code  # a hash of the operands that it unfolds to
        self.shift = shift  # for a sequence, the base of that hash to the power of its length


@final
class Regrouping(Rewriter):
    """The rewriter for a symbol that the true `laws` make associative, and maybe commutative."""

    def __init__(self, numbering: Numbering, symbol: int, laws: list[int], commutes: bool) -> None:
        self.is_decided = commutes  # if so, and it finds no lemma, the laws can be met
        self._numbering = numbering
        self._manager = numbering.manager
        self._symbol = symbol
        self._laws = laws
        self._commutes = commutes
        self._classes: dict[int, _Operand] = {}
        self._ranked: list[_Operand] = []
        self._by_code: dict[int, _Operand] = {}
        self._sums: list[tuple[_Operand, _Operand]] = []  # each with its class
        self._has_relations = False  # a class with sums that unfold differently

    def premises(self) -> list[int]:
        return self._laws

    def samples(self, term: int, parts: list[list[int]]) -> list[int]:
        return _sums(self._numbering.manager, self._symbol, term, parts)

    def visit(self, term: int) -> None:
        if self._manager.head(term) != self._symbol:
            return
        left, right = [self._class_of(each) for each in self._manager.arguments(term)]
        code = (left.code * right.shift + right.code) % _PRIME
        total = self._add(term, [left, right], code, left.shift * right.shift % _PRIME)
        twin = self._by_code.setdefault(code, total)
        if self._numbering.number(term) != self._numbering.number(twin.term):
            unfolded = self._unfold(total, twin)
            if unfolded is None:
                self._has_relations = True
            else:
                self._conclude(total, twin, [(each, each) for each in unfolded])
        own = self._classes.setdefault(self._numbering.number(term), total)
        self._sums.append((total, own))
        self._has_relations = self._has_relations or own.code != code

    def _add(self, term: i64, parts: list[_Operand], code: int, shift: int) -> _Operand:
        self._ranked.append(_Operand(term, len(self._ranked), parts, code, shift))
        return self._ranked[-1]

    def _class_of(self, term: i64) -> _Operand:
        number = self._numbering.number(term)
        if number not in self._classes:
            code = int(mix(mix(1, number), number)) << 29 ^ int(mix(mix(2, number), number))
            self._classes[number] = self._add(term, [], code, 1 if self._commutes else _BASE)
        return self._classes[number]

    def _unfold(self, one: _Operand, other: _Operand) -> list[_Operand] | None:
        """The fewest sums to unfold before the two are the same. None if they never are."""
        unfolded: dict[int, _Operand] = {}
        if self._commutes:
            surplus: Bag = {one.rank: 1, other.rank: -1}
            greatest = sorted([-one.rank, -other.rank])
            while greatest:
                total = self._ranked[-heappop(greatest)]
                count = surplus.pop(total.rank)
                if count == 0:
                    continue
                if not total.parts:
                    return None
                unfolded[total.rank] = total
                for part in total.parts:
                    if part.rank not in surplus:
                        heappush(greatest, -part.rank)
                    surplus[part.rank] = surplus.get(part.rank, 0) + count
            return list(unfolded.values())
        ones, others = [one], [other]
        for _ in range(_MOST_UNFOLDINGS):
            if not ones or not others:
                return None if ones or others else list(unfolded.values())
            if ones[-1] is others[-1]:
                ones.pop()
                others.pop()
                continue
            stack = ones if ones[-1].rank > others[-1].rank else others
            total = stack.pop()
            if not total.parts:
                return None
            unfolded[total.rank] = total
            stack.extend(total.parts)
        return None

    def _conclude(
        self, one: _Operand, other: _Operand, sums: list[tuple[_Operand, _Operand]]
    ) -> None:
        manager = self._manager
        clause: dict[int, None] = {deny(law): None for law in self._laws}
        for total, own in sums:
            unless_equal(manager, clause, total.term, own.term)
            for operand, part in zip(manager.arguments(total.term), total.parts, strict=True):
                unless_equal(manager, clause, operand, part.term)
        equation = manager.equal(one.term, other.term)
        self._numbering.conclude(Lemma(LAW, [*clause, affirm(equation)], equation))

    def finish(self) -> None:
        """Complete the relations between sums. With none, unfolding has found all there is."""
        if not self._commutes or not self._has_relations:
            return
        rules = Rules(self._numbering.candidate.budget)
        try:
            for at, (total, own) in enumerate(self._sums):
                left, right = total.parts
                operands = replaced({left.rank: 1}, {}, {right.rank: 1})
                rules.add(Equation({own.rank: 1}, operands, 1 << at))
        except TooLong:
            self.is_decided = False
        try:
            self._equate_alike(rules.afresh())
        except TooLong:
            self.is_decided = False

    def _equate_alike(self, rules: Rules) -> None:
        alike: dict[str, tuple[_Operand, int]] = {}
        for own in self._classes.values():
            bag, sources = rules.normal_form({own.rank: 1})
            twin, its_sources = alike.setdefault(repr(ordered(bag)), (own, sources))
            if self._numbering.number(own.term) != self._numbering.number(twin.term):
                used = sources | its_sources
                self._conclude(
                    own, twin, [two for at, two in enumerate(self._sums) if used >> at & 1]
                )


def _sums(manager: TermManager, symbol: int, term: int, parts: list[list[int]]) -> list[int]:
    """Samples for a symbol's application, as sums: addition obeys both laws."""
    if manager.head(term) != symbol:
        return []
    mask = 1 if manager.is_formula(term) else 0xFFFFFFFF
    return [(x + y + symbol) & mask for x, y in zip(parts[0], parts[1], strict=True)]
