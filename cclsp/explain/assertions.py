"""A problem as a list of literals, and the cases into which it falls."""

from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from typing import NamedTuple

from cclsp.checker.models import UNKNOWN
from cclsp.explain.connectives import (
    agreeing_sides,
    as_conjunction,
    as_disjunction,
    deciding_parts,
    leaves,
    literal_of,
    sides_of,
)
from cclsp.logic.budget import Budget, TooLarge
from cclsp.logic.evidence import FALSE_VALUE, TRUE_VALUE
from cclsp.logic.literals import Literal, affirm, atom_of, is_denial, opposite
from cclsp.logic.numbers import meaning_named
from cclsp.logic.terms import APPLY, DISTINCT, EQUAL, ITE, TermManager
from cclsp.program.model import Assumption


class Assertion(NamedTuple):
    literal: Literal
    source: Assumption | None  # None for what the claim itself asks
    why: str = ""  # unless it is neither's, but a case's or an axiom's
    bindings: str = ""  # if it is part of an instance: `, with x := a`
    is_case: bool = False  # It is one half of a split.


# By quantified literal: its instances, or what its witness is, each with its `bindings`.
Expansions = Mapping[int, list[tuple[int, str]]]


def assertions_of(manager: TermManager, assumptions: Iterable[Assumption]) -> list[Assertion]:
    return [Assertion(literal_of(manager, each.formula), each) for each in assumptions]


def without_meaning(manager: TermManager, assumptions: Iterable[Assumption]) -> list[Assumption]:
    """The assumptions, but for any that says what the signs mean."""
    return [each for each in assumptions if not meaning_named(manager, each.formula)]


def terms_in(manager: TermManager, atoms: Iterable[int], closed: Container[int] = ()) -> list[int]:
    """The terms and predicates in atomic formulas, arguments first.

    It looks inside no if-then-else, and inside none of the terms in `closed`.
    """
    order: list[int] = []
    seen: set[int] = set()
    stack = list(atoms)[::-1]
    while stack:
        term = stack.pop()
        if term < 0:
            order.append(~term)
        elif term not in seen:
            seen.add(term)
            kind = manager.kind(term)
            if kind in (APPLY, ITE):
                stack.append(~term)
            if kind != ITE and term not in closed:
                stack += reversed(manager.arguments(term))
    return order


def branch_literals(manager: TermManager, conditional: int, is_first: bool) -> list[Literal]:
    """The literals that say that an if-then-else takes its first branch, or else its second."""
    condition, then, otherwise = manager.arguments(conditional)
    taken = manager.equal(conditional, then if is_first else otherwise)
    return [literal_of(manager, condition, is_first), affirm(taken)]


def truth_under(manager: TermManager, values: dict[int, int]) -> Callable[[int], bool]:
    """Whether a literal is true, given the values of terms and formulas."""

    def holds(literal: Literal) -> bool:
        formula = atom_of(literal)
        if manager.kind(formula) == EQUAL:  # The pairs of a `distinct` have no value of their own.
            left, right = manager.arguments(formula)
            is_known = UNKNOWN not in (values[left], values[right])
            return is_known and (values[left] == values[right]) != is_denial(literal)
        return values[formula] == (FALSE_VALUE if is_denial(literal) else TRUE_VALUE)

    return holds


def deciding_atoms(
    manager: TermManager, literals: list[Literal], values: dict[int, int]
) -> list[int]:
    """Atomic literals that are true under the values, and enough to make `literals` true."""
    holds = truth_under(manager, values)

    def parts_of(literal: Literal) -> list[int] | None:
        if manager.kind(atom_of(literal)) == DISTINCT and is_denial(literal):
            first_with: dict[int, int] = {}
            for term in sides_of(manager, literal):
                if values[term] in first_with:
                    return [affirm(manager.equal(first_with[values[term]], term))]
                first_with[values[term]] = term
        return deciding_parts(manager, literal, holds)

    atoms: dict[int, None] = {}
    looked_at: set[int] = set()
    while literals:
        found = [atom for atom in leaves(literals, parts_of) if atom not in atoms]
        atoms |= dict.fromkeys(found)
        literals = []
        for term in terms_in(manager, [atom_of(atom) for atom in found], looked_at):
            if manager.kind(term) == ITE and term not in looked_at:
                literals += taken_branch(manager, term, values)
            looked_at.add(term)
    return list(atoms)


def taken_branch(manager: TermManager, conditional: int, values: dict[int, int]) -> list[int]:
    return branch_literals(
        manager, conditional, values[manager.argument(conditional, 0)] == TRUE_VALUE
    )


def disjunctive_form(
    manager: TermManager,
    assertions: list[Assertion],
    budget: Budget,
    expansions: Expansions | None = None,
) -> Iterator[list[Assertion]]:
    """The disjuncts of the DNF, one at a time: lists of atomic literals, or of `false`."""
    stack: list[tuple[list[Assertion], list[Assertion], set[int]]] = [(assertions[::-1], [], set())]
    while stack:
        todo, done, seen = stack.pop()
        while todo:
            budget.charge()
            assertion = todo.pop()
            if assertion.literal in seen:
                continue
            seen.add(assertion.literal)
            ways = _ways(manager, assertion.literal)
            if ways is None:
                done.append(assertion)
                for body, bindings in reversed((expansions or {}).get(assertion.literal, [])):
                    todo.append(
                        assertion._replace(literal=body, bindings=assertion.bindings + bindings)
                    )
                terms = terms_in(manager, [atom_of(assertion.literal)])
                budget.charge(len(terms))
                # An `if` is no formula, so its literal can stand for the choice of a branch.
                # Those are made last, so that the disjuncts start alike.
                choices = [affirm(term) for term in terms[::-1] if manager.kind(term) == ITE]
                todo[:0] = [Assertion(choice, assertion.source) for choice in choices]
                continue
            first, *others = ([assertion._replace(literal=part) for part in way] for way in ways)
            for way in reversed(others):
                budget.charge(len(todo) + len(seen))
                stack.append((todo + way[::-1], done.copy(), seen.copy()))
            todo += first[::-1]
        yield done


def _ways(manager: TermManager, literal: Literal) -> list[list[int]] | None:
    """The conjunctions whose disjunction the literal is, or None if it is atomic."""
    formula = atom_of(literal)
    if manager.kind(formula) == ITE:
        return [branch_literals(manager, formula, is_first) for is_first in (True, False)]
    if (parts := as_conjunction(manager, literal)) is not None:
        return [parts]
    if options := as_disjunction(manager, literal):
        return [[option] for option in options]
    if (sides := agreeing_sides(manager, literal)) is not None:
        return [list(sides), list(map(opposite, sides))]
    if manager.kind(formula) == DISTINCT and is_denial(literal) and options is None:
        raise TooLarge
    return None
