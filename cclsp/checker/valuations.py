# Compiled by mypyc.
"""Checks one model after another of formulas with no theory's symbol, by what has changed.

Values for their applications make a model if each symbol gives equal results for equal arguments,
no two numerals are equal, and the connectives then work out to true.
"""

from collections import Counter
from typing import Final, final

from mypy_extensions import i64

from cclsp.checker.clock import Clock
from cclsp.checker.column import Column
from cclsp.checker.models import connect
from cclsp.checker.premises import Premises
from cclsp.checker.rejection import Rejected, require
from cclsp.logic.evidence import TRUE_VALUE, Valuation
from cclsp.logic.symbols import FIRST_THEORY, NUMERAL
from cclsp.logic.terms import APPLY, TermManager

_NEW: Final = -1  # the value of a term that has had none


@final
class ValuationChecker:
    def __init__(self, manager: TermManager, premises: Premises, clock: Clock) -> None:
        self.satisfied: i64 = 0  # how many premises, from the first, its values make true
        self.checks: i64 = 0
        self._manager = manager
        self._clock = clock
        self._premises = premises
        self._taken = Column()  # for each premise: its serial, its formula, and the terms before it
        self._terms = Column()  # all of theirs, arguments first
        self._uses = Column()  # by term: how often it is a premise, or an argument in those
        self._values = Column()  # by term, as the next is
        self._changes = Column()  # the latest check that changed its value
        self._row_of: dict[int, tuple[int, ...]] = {}  # a symbol and its arguments' values
        self._results: dict[tuple[int, ...], tuple[int, int]] = {}  # and how many terms give it
        self._theory_terms: i64 = 0
        self._is_midway = False  # An exception has ended a check, so no value can be relied on.

    def applies(self) -> bool:
        """Catch up with the premises. False if values alone cannot show that they hold."""
        premises, taken = self._premises, self._taken
        while taken.size > 0 and not premises.is_in_force(taken.get(taken.size - 3)):
            self._drop_premise()
        self.satisfied = min(self.satisfied, taken.size // 3)
        waiting = Column()
        for at in range(taken.size // 3, premises.count()):
            taken.push(premises.serials.get(at))
            taken.push(premises.formulas.get(at))
            taken.push(self._terms.size)
            waiting.push(premises.formulas.get(at))
            self._clock.tick(self._take_terms(waiting))
        return self._theory_terms == 0

    def _take_terms(self, waiting: Column) -> i64:
        manager, before = self._manager, self._terms.size
        while waiting.size > 0:
            term = waiting.pop()
            if term < 0:
                self._terms.push(~term)
            elif self._use(term, 1) == 1:
                self._values.set(term, _NEW)
                self._theory_terms += int(self._is_interpreted(term))
                waiting.push(~term)
                for index in range(manager.arity(term)):
                    waiting.push(manager.argument(term, index))
        return self._terms.size - before

    def _drop_premise(self) -> None:
        kept = self._taken.pop()
        self._use(self._taken.pop(), -1)
        self._taken.pop()
        while self._terms.size > kept:
            term = self._terms.pop()
            for index in range(self._manager.arity(term)):
                self._use(self._manager.argument(term, index), -1)
            self._release(term)
            self._theory_terms -= int(self._is_interpreted(term))

    def _use(self, term: i64, more: i64) -> i64:
        self._uses.set(term, self._uses.get(term) + more)
        return self._uses.get(term)

    def _is_interpreted(self, term: i64) -> bool:
        """A sort of arrays may have only a few values, even where nothing reads or writes one."""
        manager = self._manager
        return manager.role(term) >= FIRST_THEORY or manager.sort(term) in manager.array_sorts

    def has(self, term: i64) -> bool:
        """Whether it was part of a premise when it last caught up."""
        return self._uses.get(term) > 0

    def shared(self, positions: list[int]) -> dict[int, int]:
        """The values of the terms that these premises have in common with the others."""
        manager = self._manager
        formulas: list[int] = [self._premises.formulas.get(at) for at in set(positions)]
        terms = manager.subterms(formulas)
        uses = Counter(formulas + [part for term in terms for part in manager.arguments(term)])
        return {term: self._values.get(term) for term in terms if self._uses.get(term) > uses[term]}

    def check(self, valuation: Valuation) -> None:
        """Raise `Rejected` unless the values make a model of the premises."""
        require(self.applies(), "values alone are no model of a theory")
        if self._is_midway:
            for at in range(self._terms.size):
                self._values.set(self._terms.get(at), _NEW)
        self._evaluate(self._terms, valuation)
        self._accept(list(range(self._premises.count())))

    def check_change(self, positions: list[int], valuation: Valuation) -> None:
        """The same, where only the terms of these premises get new values.

        The other premises are true already, and stay so if no term of theirs changes.
        """
        count = int(self._premises.count())
        require(self.applies() and not self._is_midway, "there is no model to change")
        require(all(0 <= at < count for at in positions), "there is no such premise")
        require(set(positions).issuperset(range(self.satisfied, count)), "a premise is left out")
        shared, terms = self.shared(positions), Column()
        for term in self._manager.subterms([self._premises.formulas.get(at) for at in positions]):
            terms.push(term)
        self._evaluate(terms, valuation)
        require(self.shared(positions) == shared, "a term of another premise has changed")
        self._accept(positions)

    def _accept(self, positions: list[int]) -> None:
        for position in positions:
            if self._values.get(self._premises.formulas.get(position)) != TRUE_VALUE:
                raise Rejected(f"the model makes formula {position + 1} false")
        self.satisfied, self._is_midway = self._premises.count(), False

    def _evaluate(self, terms: Column, valuation: Valuation) -> None:
        manager, values, moved = self._manager, self._values, Column()
        self.satisfied, self._is_midway = 0, True
        self.checks += 1
        for at in range(terms.size):
            term = terms.get(at)
            old = value = values.get(term)
            is_stale = old == _NEW
            for index in range(manager.arity(term)):
                if self._changes.get(manager.argument(term, index)) == self.checks:
                    is_stale = True
            if manager.kind(term) == APPLY:
                value = valuation.value(term)
                if is_stale or value != old:
                    self._release(term)
                    moved.push(term)
            elif is_stale:
                parts: list[int] = [values.get(each) for each in manager.arguments(term)]
                value = connect(term, manager.kind(term), parts)
            if value != old:
                values.set(term, value)
                self._changes.set(term, self.checks)
            self._clock.tick(1)
        while moved.size > 0:
            self._fill_row(moved.pop())

    def _release(self, term: i64) -> None:
        if (row := self._row_of.pop(term, None)) is not None:
            result, count = self._results.pop(row)
            if count > 1:
                self._results[row] = result, count - 1

    def _fill_row(self, term: i64) -> None:
        manager, result = self._manager, int(self._values.get(term))
        if result < 0 or (result <= TRUE_VALUE) != manager.is_formula(term):
            raise Rejected(f"{manager.symbol(term).name} has a value of another sort")
        row: list[int] = [manager.head(term), *map(self._values.get, manager.arguments(term))]
        if manager.role(term) == NUMERAL:  # Read backwards: a value is one numeral at most.
            row, result = [-1, result], term
        self._clock.tick(len(row))
        key = tuple(row)
        known, count = self._results.get(key, (result, 0))
        if known != result:
            raise Rejected(f"the value of {manager.symbol(term).name} clashes with another")
        self._row_of[term] = key
        self._results[key] = result, count + 1
