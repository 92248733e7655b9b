# Compiled by mypyc.
"""The checker's own reading of arrays."""

from collections.abc import Callable

from cclsp.checker.literals import Literals
from cclsp.checker.rejection import require
from cclsp.logic.evidence import FALSE_VALUE, TRUE_VALUE, ArrayValue, Model
from cclsp.logic.symbols import ARRAY, BOOL, DIFF, NUMERAL, SELECT, STORE
from cclsp.logic.terms import DISTINCT, EQUAL, IFF, TermManager


def _is(manager: TermManager, term: int, operation: int) -> bool:
    """Whether the term applies SELECT, STORE or DIFF, for any sort of arrays."""
    if manager.role(term) != ARRAY:
        return False
    return manager.head(term) - manager.symbol(term).family == operation - SELECT


def _read(manager: TermManager, array: int, index: int) -> int:
    return manager.apply(manager.array_sorts.get(manager.sort(array), SELECT), [array, index])


def axioms(literals: Literals, term: int) -> list[list[int]]:
    """For `store(a, i, v)`, that it holds v at i. For `diff(a, b)`, extensionality."""
    manager = literals.manager
    parts = manager.arguments(term)
    if _is(manager, term, STORE):
        return [[literals.equal(_read(manager, term, parts[1]), parts[2])]]
    if _is(manager, term, DIFF):
        agree = literals.equal(_read(manager, parts[0], term), _read(manager, parts[1], term))
        return [[agree ^ 1, literals.equal(*parts)]]
    return []


def reads_agree(literals: Literals, clause: frozenset[int], equation: int) -> bool:
    """With the clause false, the two sides read one index, which no store between them writes."""
    manager = literals.manager
    sides = _sides(literals, clause, equation)
    if not all(_is(manager, side, SELECT) for side in sides):
        return False
    (one, index), (other, its_index) = map(manager.arguments, sides)
    denied = [literal >> 1 for literal in clause if literal & 1]
    groups = [manager.arguments(each) for each in denied if manager.kind(each) == DISTINCT]
    apart = {term for group in groups if index in group for term in group}

    def is_elsewhere(written: int) -> bool:
        numerals = manager.role(written) == manager.role(index) == NUMERAL
        plainly = written != index and (numerals or written in apart)
        return plainly or literals.equal(written, index) in clause

    is_one_index = index == its_index or literals.equal(index, its_index) ^ 1 in clause
    return is_one_index and _are_linked(manager, clause, one, other, is_elsewhere)


def arrays_agree(literals: Literals, clause: frozenset[int], equation: int) -> bool:
    """With the clause false, the two sides agree at the index of each store between them."""
    manager = literals.manager
    one, other = _sides(literals, clause, equation)

    def agree_at(index: int) -> bool:
        return (
            literals.equal(_read(manager, one, index), _read(manager, other, index)) ^ 1 in clause
        )

    return _are_linked(manager, clause, one, other, agree_at)


def _sides(literals: Literals, clause: frozenset[int], equation: int) -> list[int]:
    is_stated = literals.of(equation) in clause and literals.manager.kind(equation) in (EQUAL, IFF)
    require(is_stated, "a lemma about arrays lacks its conclusion")
    return literals.manager.arguments(equation)


def _are_linked(
    manager: TermManager,
    clause: frozenset[int],
    one: int,
    other: int,
    may_pass: Callable[[int], bool],
) -> bool:
    """By equations that the clause denies, and stores at indices that may be passed.

    It goes down from all their sides in step, so it need not reach the bottom of a long chain.
    """
    denied = [literal >> 1 for literal in clause if literal & 1]
    pairs = [manager.arguments(each) for each in denied if manager.kind(each) == EQUAL]
    terms = list(dict.fromkeys([one, other, *(side for pair in pairs for side in pair)]))
    leaders = {term: term for term in terms}

    def find(term: int) -> int:
        while leaders[term] != term:
            leaders[term] = leaders[leaders[term]]
            term = leaders[term]
        return term

    for left, right in pairs:
        leaders[find(left)] = find(right)
    for term in terms:  # which grows meanwhile
        if find(one) == find(other):
            break
        if _is(manager, term, STORE) and may_pass(manager.argument(term, 1)):
            below = manager.argument(term, 0)
            if below not in leaders:
                leaders[below] = below
                terms.append(below)
            leaders[find(below)] = find(term)
    return find(one) == find(other)


class _Contents:
    """Maps from indices to elements, as shared binary trees: equal maps get equal numbers.

    0 is the tree that holds only the default, and `~element` is a leaf.
    """

    def __init__(self, indices: list[int]) -> None:
        require(min(indices, default=0) >= 0, "an index is no value")
        self._bits = range(max(indices, default=0).bit_length())
        self._halves = [(0, 0)]
        self._numbers = {(0, 0): 0}

    def put(self, contents: tuple[int, int], index: int, element: int) -> tuple[int, int]:
        require(element >= 0, "an element is no value")
        default, tree = contents
        path = []
        for bit in self._bits:
            path.append(self._halves[tree])
            tree = path[-1][index >> bit & 1]
        tree = 0 if element == default else ~element
        for bit in reversed(self._bits):
            halves = (path[bit][0], tree) if index >> bit & 1 else (tree, path[bit][1])
            tree = self._numbers.setdefault(halves, len(self._halves))
            if tree == len(self._halves):
                self._halves.append(halves)
        return default, tree


def check_model(manager: TermManager, model: Model) -> None:
    """Check that `select` and `store` do what they should to the arrays, and that these all differ.

    Any other value of a .eq file can then be an array with a default of its own, and each missing
    row of `store` a new value.
    """
    selects = manager.array_sorts.values() or [SELECT]
    reads = [row for each in selects for row in model.tables.get(each, {}).items()]
    writes = [row for each in selects for row in model.tables.get(each + 1, {}).items()]
    changed = [index for array in model.arrays.values() for index in array.changes]
    maps = _Contents([row[1] for row, _ in reads + writes] + changed)
    found: dict[ArrayValue, tuple[int, int]] = {}
    for array in model.arrays.values():
        contents = (array.default, 0) if array.base is None else found.get(array.base, (-1, 0))
        require(
            contents[0] == array.default >= 0, "an array lacks its base, or has its own default"
        )
        for index, element in array.changes.items():
            contents = maps.put(contents, index, element)
        found[array] = contents
    of = {value: found[array] for value, array in model.arrays.items()}
    used = [row[0] for row, _ in reads + writes] + [result for _, result in writes]
    require(all(value in of for value in used), "a value is used as an array, and has no contents")
    for (value, index), element in reads:
        require(maps.put(of[value], index, element) == of[value], "select misreads an array")
    for (value, index, element), result in writes:
        require(maps.put(of[value], index, element) == of[result], "store miswrites an array")
    sorts = _check_sorts(manager, model) if manager.array_sorts else {}
    different = {(sorts.get(value), contents) for value, contents in of.items()}
    require(len(different) == len(of), "two values are the same array")


def _check_sorts(manager: TermManager, model: Model) -> dict[int, int]:
    """The sort of each value. Where a sort may have few values, all of them must be real ones."""
    sorts = {FALSE_VALUE: BOOL, TRUE_VALUE: BOOL}

    def has_sort(value: int, sort: int) -> None:
        require(sorts.setdefault(value, sort) == sort, "a value has two sorts")
        require(sort != BOOL or value in (FALSE_VALUE, TRUE_VALUE), "there is a third truth value")
        require(
            sort not in manager.array_sorts or value in model.arrays, "an array has no contents"
        )

    for number, table in model.tables.items():
        for value in table.values():
            has_sort(value, manager.symbols[number].sort)
    defaults: dict[int, int] = {}
    by_array: dict[ArrayValue | None, int] = {}
    for value, array in model.arrays.items():
        sort = by_array[array] = sorts.get(value, BOOL)
        require(sort in manager.array_sorts, "a value has contents, and is no array")
        require(by_array.get(array.base, sort) == sort, "an array has a base of another sort")
        select = manager.symbols[manager.array_sorts[sort]]
        for index in array.changes:
            has_sort(index, select.domain[1])
        for element in (array.default, *array.changes.values()):
            has_sort(element, select.sort)
        if select.domain[1] == BOOL or select.domain[1] in manager.array_sorts:
            is_shared = defaults.setdefault(sort, array.default) == array.default
            require(is_shared, "arrays differ in a default that no index may be left to hold")
    return sorts
