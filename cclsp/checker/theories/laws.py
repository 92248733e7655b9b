"""The checker's own reading of commutativity and associativity."""

from collections import Counter
from functools import cache, partial
from graphlib import CycleError, TopologicalSorter
from itertools import permutations

from cclsp.checker.clock import Clock
from cclsp.checker.rejection import require
from cclsp.logic.quantifiers import binder_of, instantiate
from cclsp.logic.symbols import OPERATOR, PLAIN
from cclsp.logic.terms import AND, EQUAL, IFF, TermManager

COMMUTATIVE, ASSOCIATIVE = "commutative", "associative"
NO_LAW = ("", -1)
_Bag = Counter[int]


def stated(manager: TermManager, formula: int) -> set[tuple[str, int]]:
    """Each conjunct under the formula's `forall`s, as a law and its symbol, or else as no law."""
    found, variables, parts = set(), set(), {formula: None}
    for part in (waiting := [formula]):
        binder = binder_of(manager, part)
        if binder is not None and binder.is_universal:
            variables.update(binder.variables)
            inner = [instantiate(manager, part, binder.variables)]
        elif manager.kind(part) == AND:
            inner = manager.arguments(part)
        else:
            found.add(_law(manager, part, variables))
            continue
        waiting += [each for each in inner if each not in parts]
        parts.update(dict.fromkeys(inner))
    return found


def _law(manager: TermManager, formula: int, variables: set[int]) -> tuple[str, int]:
    """Write each law out, for the formula's own symbol and variables, and compare."""
    sides = manager.arguments(formula) if manager.kind(formula) in (EQUAL, IFF) else []
    used = variables.intersection(manager.subterms(sides))
    if len(used) not in (2, 3) or manager.head(sides[0]) < 0 or manager.arity(sides[0]) != 2:
        return NO_LAW
    if any(manager.is_formula(each) or manager.sort(each) in manager.array_sorts for each in used):
        return NO_LAW  # `check_table` may need more values than such a sort has.
    symbol = manager.head(sides[0])

    def f(left: int, right: int) -> int:
        return manager.apply(symbol, [left, right])

    for x, y, *z in permutations(used) if manager.role(sides[0]) in (PLAIN, OPERATOR) else ():
        if set(sides) == ({f(f(x, y), *z), f(x, f(y, *z))} if z else {f(x, y), f(y, x)}):
            return (ASSOCIATIVE if z else COMMUTATIVE, symbol)
    return NO_LAW


class Laws:
    def __init__(self, manager: TermManager, clock: Clock) -> None:
        self._manager, self._clock = manager, clock
        self._stated = cache(partial(stated, manager))

    def follows(self, clause: list[int], equation: int) -> bool:
        """Whether the laws and the equations that the clause denies make the equation true."""
        manager = self._manager
        self._clock.tick(100)
        is_stated = 2 * equation in clause and manager.kind(equation) in (EQUAL, IFF)
        require(is_stated, "a lemma about a law lacks its conclusion")
        denied = [literal >> 1 for literal in clause if literal & 1]
        laws = {law for each in denied if binder_of(manager, each) for law in self._stated(each)}
        pairs = [manager.arguments(each) for each in denied if manager.kind(each) in (EQUAL, IFF)]
        one, other = manager.arguments(equation)
        for symbol in {symbol for _, symbol in laws - {NO_LAW}}:
            if (ASSOCIATIVE, symbol) not in laws:
                turned = manager.rebuild(one, manager.arguments(one)[::-1])
                if manager.head(one) == symbol and turned == other:
                    return True
                continue
            if (COMMUTATIVE, symbol) in laws:
                rows = _sums(
                    manager, symbol, [one, other, *(side for pair in pairs for side in pair)]
                )
                rules = _complete(
                    sorted(
                        [((min(two),), max(two)) for two in pairs] + rows, key=lambda row: row[1]
                    ),
                    self._clock,
                )
                if _normal(rules, Counter([one])) == _normal(rules, Counter([other])):
                    return True
            elif _same_sequence(manager, symbol, pairs, one, other):
                return True
        return False


def _sums(manager: TermManager, symbol: int, terms: list[int]) -> list[tuple[tuple[int, ...], int]]:
    """The operands of each sum among the terms, and of each sum among those."""
    found: dict[int, tuple[int, ...]] = {}
    for term in terms:
        if manager.head(term) == symbol and term not in found:
            found[term] = tuple(manager.arguments(term))
            terms += found[term]
    return [(found[term], term) for term in sorted(found)]


def _same_sequence(
    manager: TermManager, symbol: int, pairs: list[list[int]], one: int, other: int
) -> bool:
    """Whether they unfold alike, once each operand that is first in a pair becomes the second."""
    renamed = {pair[0]: pair[1] for pair in pairs}
    parts = {
        term: [renamed.get(each, each) for each in operands]
        for operands, term in _sums(manager, symbol, [one, other, *renamed.values()])
    }
    lengths: dict[int, int] = {}
    try:
        for term in TopologicalSorter(parts).static_order():
            lengths[term] = sum(lengths[each] for each in parts.get(term, [])) or 1
    except CycleError:
        return False
    ones, others = [one], [other]
    while ones and others:
        longer = max(ones, others, key=lambda stack: lengths.get(stack[-1], 1))
        if ones[-1] == others[-1]:
            del ones[-1], others[-1]
        elif longer[-1] in parts:
            longer += parts[longer.pop()]
        else:
            return False
    return ones == others


_Rules = dict[int, list[tuple[_Bag, _Bag]]]  # under each member of the left side


def _complete(rows: list[tuple[tuple[int, ...], int]], clock: Clock) -> _Rules:
    """Rules under which two multisets have one normal form just if the rows make them equal."""
    rules: _Rules = {}
    for operands, result in rows:
        for sides in (waiting := [(Counter(operands), Counter([result]))]):
            clock.tick(100)
            small, large = sorted((_normal(rules, side) for side in sides), key=_order)
            if small == large:
                continue
            for left, right in {
                id(each): each for m in large for each in rules.get(m, [])
            }.values():
                union = left | large
                waiting.append((union - left + right, union - large + small))
            rule = (large, small)
            for member in large:
                rules.setdefault(member, []).append(rule)
    return rules


def _order(bag: _Bag) -> list[tuple[int, int]]:
    return sorted(bag.items(), reverse=True)


def _normal(rules: _Rules, bag: _Bag) -> _Bag:
    while rule := next((each for m in bag for each in rules.get(m, []) if each[0] <= bag), None):
        times = min(bag[member] // count for member, count in rule[0].items())
        for sign, side in zip((-times, times), rule, strict=True):
            bag.update({member: sign * count for member, count in side.items()})
        bag = +bag
    return bag


def check_table(table: dict[tuple[int, ...], int], associates: bool, clock: Clock) -> None:
    """Check that the table is part of one, maybe over more values, that commutes.

    If that associates too, its values are the normal forms of multisets.
    """
    for row, value in table.items():
        require(table.get(row[::-1], value) == value, "an operator does not commute")
    if associates:
        met = dict.fromkeys(each for row, value in table.items() for each in (*row, value))
        rank = {value: at for at, value in enumerate(met)}
        rules = _complete(
            [(tuple(rank[each] for each in row), rank[table[row]]) for row in table], clock
        )
        forms = {frozenset(_normal(rules, Counter([at])).items()) for at in rank.values()}
        require(len(forms) == len(rank), "the laws of an operator make two values equal")
