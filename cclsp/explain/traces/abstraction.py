"""The Boolean abstraction of a problem: a variable for each atom, and clauses over those.

A clause that is written as one stays as it is. A part that is nested more deeply gets a variable
too, which implies that part (Tseitin's conversion, in the one direction that is needed).
"""

from cclsp.explain.assertions import Assertion, Expansions, branch_literals, terms_in
from cclsp.explain.connectives import (
    agreeing_sides,
    as_conjunction,
    as_disjunction,
    formula_of,
    leaves,
)
from cclsp.explain.traces.dpll import Clause
from cclsp.logic.budget import Budget, TooLarge
from cclsp.logic.literals import affirm, atom_of, is_denial, opposite
from cclsp.logic.terms import DISTINCT, EQUAL, ITE, OR, TermManager


class Abstraction:
    """A problem's clauses. Variable v stands for `literals[v - 1]`: an atom, or a nested part."""

    def __init__(
        self, manager: TermManager, problem: list[Assertion], expansions: Expansions, budget: Budget
    ) -> None:
        self.literals: list[int] = []
        self.parts: set[int] = set()  # the variables that stand for no atom
        self.clauses: dict[Clause, Assertion] = {}  # each with where it comes from
        self._manager = manager
        self._expansions = expansions
        self._variables: dict[int, int] = {}
        self._defined: set[int] = set()  # the literals of atoms, and the terms `if`, met so far
        # Each is to be true, or else one of the literals beside it.
        self._waiting: list[tuple[Clause, Assertion]] = [((), each) for each in problem]
        for unless, assertion in self._waiting:
            for literal in leaves([assertion.literal], self._conjuncts):
                budget.charge(10)
                self._add(unless, assertion._replace(literal=literal))

    def meaning(self, literal: int) -> int:
        """The literal of the problem for which one of the clauses' stands."""
        meant = self.literals[abs(literal) - 1]
        return opposite(meant) if literal < 0 else meant

    def _conjuncts(self, literal: int) -> list[int] | None:
        return as_conjunction(self._manager, literal)

    def _disjuncts(self, literal: int) -> list[int] | None:
        return as_disjunction(self._manager, literal)

    def _add(self, unless: Clause, assertion: Assertion) -> None:
        sides = agreeing_sides(self._manager, assertion.literal)
        options = [[assertion.literal]]
        if sides is not None:
            options = [[opposite(sides[0]), sides[1]], [sides[0], opposite(sides[1])]]
        for each in options:
            self._add_clause(unless, each, assertion)

    def _add_clause(self, unless: Clause, options: list[int], source: Assertion) -> None:
        literals = [self._abstracted(each, source) for each in leaves(options, self._disjuncts)]
        clause = tuple(dict.fromkeys([*unless, *literals]))
        if not any(-literal in clause for literal in clause):
            self.clauses.setdefault(clause, source)

    def _abstracted(self, literal: int, source: Assertion) -> int:
        manager = self._manager
        if self._conjuncts(literal) is not None or agreeing_sides(manager, literal) is not None:
            if literal not in self._variables:
                self.parts.add(self._variable(literal))
                self._waiting.append(
                    ((-self._variable(literal),), source._replace(literal=literal))
                )
            return self._variable(literal)
        if manager.kind(atom_of(literal)) == DISTINCT and is_denial(literal):
            raise TooLarge
        abstracted = self._variable(self._one_way_round(atom_of(literal))) * (
            -1 if is_denial(literal) else 1
        )
        if literal not in self._defined:
            self._defined.add(literal)
            for body, bindings in self._expansions.get(literal, []):
                instance = source._replace(literal=body, bindings=source.bindings + bindings)
                self._waiting.append(((-abstracted,), instance))
            self._define_conditionals(atom_of(literal))
        return abstracted

    def _one_way_round(self, atom: int) -> int:
        """An atom's literal, spelled as it was first: `a = b` and `b = a` are one atom."""
        manager = self._manager
        turned = (
            manager.equal(*manager.arguments(atom)[::-1]) if manager.kind(atom) == EQUAL else atom
        )
        return affirm(turned if affirm(turned) in self._variables else atom)

    def _define_conditionals(self, atom: int) -> None:
        """An `if` is a constant, which equals the branch that its condition chooses."""
        manager = self._manager
        for term in terms_in(manager, [atom]):
            if manager.kind(term) == ITE and affirm(term) not in self._defined:
                self._defined.add(affirm(term))
                for is_first in (True, False):
                    condition, equation = branch_literals(manager, term, is_first)
                    either = [formula_of(manager, opposite(condition)), atom_of(equation)]
                    meaning = Assertion(affirm(manager.make(OR, either)), None, "the meaning of if")
                    self._waiting.append(((), meaning))

    def _variable(self, literal: int) -> int:
        if literal not in self._variables:
            self.literals.append(literal)
            self._variables[literal] = len(self.literals)
        return self._variables[literal]
