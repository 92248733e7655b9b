# Compiled by mypyc.
"""SAT sweeping (Kuehlmann and others, 2002): proving two programs equal one value at a time.

A compiler merges branches, moves code across them and reorders stores. Each change is easy to
prove, but the search has no atoms for the values between, and so meets all the cases at once.

So, during value numbering, a class whose samples are those of an older one is guessed to equal it.
A second solver gets just the *window* of terms in which the two were computed differently, and
takes all below as constants. What it proves is a lemma, so a bad guess costs only time.
"""

from collections.abc import Callable
from heapq import heappop, heappush
from typing import Final, final

from mypy_extensions import i64

from cclsp.logic.evidence import FALSE_VALUE, TRUE_VALUE
from cclsp.logic.symbols import NUMERAL
from cclsp.logic.terms import EQUAL, FALSE, TRUE
from cclsp.theories.lemmas import Lemma
from cclsp.theories.rewriting.differences import is_apart
from cclsp.theories.rewriting.numbering import Numbering, Rewriter
from cclsp.theories.rewriting.simulation import RUNS, arbitrary, evaluate

# Given terms to take as constants, and formulas: a lemma that denies some of those, if it can.
Refuter = Callable[[list[int], list[int]], Lemma | None]

_WINDOWS: Final = [(16, False), (24, True), (64, False)]  # to try in turn: size, and whether wide
# Guessing stops when too many have missed. Each proof makes up for one.
_FIRST_MISSES: Final = 16
_CLASSES_A_MISS: Final = 64
_MOST_GUESSES_A_CLASS: Final = 3

# A class of a window is reached from one term (1), from the other (2), or from both.
_BOTH: Final = 3


@final
class _Class:
    """`term` stands for it. If it `is_computed`, the term's arguments are in classes before it."""

    def __init__(self, term: i64, rank: i64, samples: list[int], is_computed: bool) -> None:
        self.term = term
        self.rank = rank
        self.samples = samples
        self.is_computed = is_computed
        self.alike: _Class | None = None  # the latest before it with the same samples


@final
class Sweeping(Rewriter):
    def __init__(self, numbering: Numbering, theories: list[Rewriter], refute: Refuter) -> None:
        self._numbering = numbering
        self._manager = numbering.manager
        self._theories = theories
        self._refute = refute
        self._classes: dict[int, _Class] = {}  # by number
        self._ranked: list[_Class] = []
        self._by_samples: dict[tuple[int, ...], _Class] = {}  # the latest
        self._swept: i64 = 0  # how many classes have had their turn
        self._misses_left: i64 = _FIRST_MISSES
        self._constants = 0
        self._add(FALSE, [FALSE_VALUE] * RUNS, False)
        self._add(TRUE, [TRUE_VALUE] * RUNS, False)
        for term in numbering.candidate.terms():
            if self._manager.role(term) == NUMERAL:
                self._class_of(term)

    def visit(self, term: int) -> None:
        known = self._classes.get(self._numbering.number(term))
        if known is not None and not (known.is_computed and known.rank >= self._swept):
            return  # Until a class has had its turn, what it is rewritten to stands for it.
        manager = self._manager
        parts = [self._class_of(each).samples for each in manager.arguments(term)]
        for theory in self._theories:
            if samples := theory.samples(term, parts):
                break
        else:
            samples = evaluate(manager, term, parts)
        if self._classes.get(self._numbering.number(term)) is known:  # It may be its own argument.
            self._add(term, samples, True)

    def _class_of(self, term: i64) -> _Class:
        """One that is used before it is computed is an input."""
        number = self._numbering.number(term)
        if number not in self._classes:
            if self._apart_from(term):
                self._add(term, [self._constants] * RUNS, False)
                self._constants += 1
            else:
                self._add(term, arbitrary(-term, self._manager.is_formula(term), []), False)
        return self._classes[number]

    def _apart_from(self, term: i64) -> list[set[int]]:
        candidate = self._numbering.candidate
        if not candidate.has(term):
            return []
        return self._numbering.differences().apart_from(candidate.value(term))

    def _add(self, term: i64, samples: list[int], is_computed: bool) -> None:
        self._ranked.append(_Class(term, len(self._ranked), samples, is_computed))
        self._classes[self._numbering.number(term)] = self._ranked[-1]

    def catch_up(self) -> None:
        """Only now, as the theories have cheaper ways to find an equality."""
        manager = self._manager
        while self._swept < len(self._ranked):
            new = self._ranked[self._swept]
            self._swept += 1
            # Too many formulas are seldom true, and too many equations are the encoding's own.
            is_dull = manager.is_formula(new.term) and not 3 < sum(new.samples) < RUNS - 3
            if not is_dull and manager.kind(new.term) != EQUAL and self._class_of(new.term) is new:
                key = (int(manager.sort(new.term)), *new.samples)
                new.alike = self._by_samples.get(key)
                if not new.is_computed or not self._joins_another(new):
                    self._by_samples[key] = new

    def _joins_another(self, new: _Class) -> bool:
        numbering = self._numbering
        old = new.alike
        for _ in range(_MOST_GUESSES_A_CLASS):
            if old is None or self._misses_left + len(self._ranked) // _CLASSES_A_MISS <= 0:
                break
            if numbering.number(new.term) == numbering.number(old.term):
                return True
            if numbering.candidate.budget.expired():
                break
            if (lemma := self._prove(new, old)) is not None:
                self._misses_left += 1
                numbering.lemmas.append(lemma)
                numbering.merge(new.term, old.term)
                self._classes[numbering.number(old.term)] = old
                return True
            self._misses_left -= 1
            old = old.alike
        return False

    def _prove(self, one: _Class, other: _Class) -> Lemma | None:
        opened: dict[int, None] = {}
        for most, is_wide in _WINDOWS:
            window = opened | self._window(one, other, most, is_wide)
            if len(window) > len(opened):
                lemma = self._prove_within(one, other, window)
                if lemma is not None:
                    return lemma
            opened = window
        return None

    def _prove_within(self, one: _Class, other: _Class, opened: dict[int, None]) -> Lemma | None:
        manager = self._manager
        used = [
            one.term,
            other.term,
            *[part for term in opened for part in manager.arguments(term)],
        ]
        facts = [law for theory in self._theories for law in theory.premises()]
        members: dict[int, None] = {}
        leaders: dict[int, None] = {}
        for term in used:
            leader: int = self._class_of(term).term
            members[term] = members[leader] = leaders[leader] = None
            if term != leader:
                facts.append(manager.equal(term, leader))
        facts += self._differences(list(leaders))
        facts.append(manager.negate(manager.equal(one.term, other.term)))
        constants = [term for term in members if term not in opened and manager.arity(term) > 0]
        return self._refute(constants, list(dict.fromkeys(facts)))

    def _window(self, one: _Class, other: _Class, most: i64, is_wide: bool) -> dict[int, None]:
        """The terms to look into, latest first: down to those that both use, and those too.

        A wide window goes on below them.
        """
        manager = self._manager
        opened: dict[int, None] = {}
        ways: dict[int, int] = {one.rank: 1, other.rank: 2}
        latest: list[int] = sorted([-one.rank, -other.rank])
        while latest and len(opened) < most:
            each = self._ranked[-heappop(latest)]
            way = 2 if each is other else ways[each.rank]
            if not each.is_computed or way == 0:
                continue
            opened[each.term] = None
            is_connective = manager.head(each.term) < 0 and manager.is_formula(each.term)
            is_shared = way == _BOTH and not (is_connective or is_wide)
            for argument in manager.arguments(each.term):
                rank = self._class_of(argument).rank
                if rank not in ways:
                    heappush(latest, -rank)
                ways[rank] = ways.get(rank, 0) | (0 if is_shared else way)
        return opened

    def _differences(self, terms: list[int]) -> list[int]:
        """The known ones among these terms. Numerals speak for themselves."""
        manager, candidate = self._manager, self._numbering.candidate
        terms = [term for term in terms if self._apart_from(term)]
        return [
            manager.negate(manager.equal(one, other))
            for at, other in enumerate(terms)
            for one in terms[:at]
            if (manager.role(one) != NUMERAL or manager.role(other) != NUMERAL)
            and is_apart(candidate.value(one), candidate.value(other), self._apart_from(other))
        ]
