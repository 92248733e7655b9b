"""The textbook decision procedure for a conjunction of literals, around `nelson_oppen`."""

from collections.abc import Container
from itertools import combinations, product
from typing import NamedTuple

from cclsp.explain.assertions import Assertion, terms_in
from cclsp.explain.traces.nelson_oppen import Comparison, Dag, Merge, Node
from cclsp.explain.wording import fresh_constant, unused_names
from cclsp.logic.budget import Budget
from cclsp.logic.literals import Literal, affirm, atom_of, is_denial
from cclsp.logic.quantifiers import binder_of
from cclsp.logic.symbols import ATOM, CAR, CDR, CONS, NIL, NUMERAL, SELECT, STORE
from cclsp.logic.terms import APPLY, EQUAL, TRUE, TRUTH, TermManager
from cclsp.theories.theory import Facts


class Round(NamedTuple):
    """One equality between nodes, what merging it did, and the classes that it made larger."""

    assertion: Assertion | None  # None for a list axiom
    left: int
    right: int
    events: list[Merge | Comparison]
    grown: dict[int, list[int]]

    @property
    def merges(self) -> list[Merge]:
        return [event for event in self.events if isinstance(event, Merge)]


class Check(NamedTuple):
    """Nodes that must all differ, or, if `atom`, one node that must not equal a `cons`.

    `clash` is two nodes that share a class although they must not.
    """

    assertion: Assertion | None  # None for what is true of numerals and of `[]`
    nodes: list[int]
    atom: bool
    clash: tuple[int, int] | None


class ReadOverWrite(NamedTuple):
    """A read `a[i := v][j]`, the literal `i = j`, and the read's result if so, and if not."""

    read: int
    same_index: Literal
    results: tuple[int, int]


def first_read_over_write(manager: TermManager, terms: list[int]) -> ReadOverWrite | None:
    for read in terms:
        if manager.head(read) == SELECT and manager.head(manager.argument(read, 0)) == STORE:
            write, index = manager.arguments(read)
            array, written, element = manager.arguments(write)
            results = element, manager.apply(SELECT, [array, index])
            return ReadOverWrite(read, affirm(manager.equal(written, index)), results)
    return None


class Run:
    """The procedure, run to its end. Node n is the term `terms[n]`.

    A predicate is a function whose value is compared with the node for TRUE. An if-then-else is a
    constant, and so is each term in `closed`. Runs that share `pairs` give the same names to the
    parts of a term that is no atom.
    """

    def __init__(
        self,
        manager: TermManager,
        assertions: list[Assertion],
        closed: Container[int] = (),
        pairs: dict[int, int] | None = None,
    ) -> None:
        self._manager = manager
        self._pairs = {} if pairs is None else pairs
        self.falsehood: Assertion | None = None
        # The procedure knows no quantifiers, so these take no part, unless one is also denied.
        self.quantified = [each for each in assertions if binder_of(manager, atom_of(each.literal))]
        signs = {
            (manager.head(atom_of(each.literal)), is_denial(each.literal))
            for each in self.quantified
        }
        assertions = [
            each
            for each in assertions
            if each not in self.quantified
            or (manager.head(atom_of(each.literal)), not is_denial(each.literal)) in signs
        ]
        # Each literal that was rewritten, with the two sides that it became.
        self.rewritten: list[tuple[Assertion, int, int]] = []
        equalities, apart, atoms = self._sort_out(assertions)

        roots = [atom_of(assertion.literal) for assertion in assertions]
        roots = [
            manager.argument(root, 0) if manager.head(root) == ATOM else root for root in roots
        ]
        self.terms = terms_in(manager, roots + [side for *_, side in self.rewritten], closed)
        self.terms += [TRUE] if any(side == TRUE for *_, side in self.rewritten) else []
        conses = [term for term in self.terms if manager.head(term) == CONS and term not in closed]
        axioms = [
            (manager.apply(projection, [pair]), part)
            for pair in conses
            for projection, part in zip((CAR, CDR), manager.arguments(pair), strict=True)
        ]
        self.terms = list(dict.fromkeys(self.terms + [projection for projection, _ in axioms]))
        self._node = {term: number for number, term in enumerate(self.terms)}
        self.dag = Dag([self._make_node(term, term in closed) for term in self.terms])

        self.rounds = [self._merge(None, *sides) for sides in axioms]
        self.rounds += [self._merge(*equality) for equality in equalities]

        applications = [term for term in self.terms if manager.kind(term) == APPLY]
        numerals = [term for term in applications if manager.symbol(term).role == NUMERAL]
        self.checks = [self._check_apart(*group) for group in apart]
        self.checks += [self._check_apart(None, numerals)] if len(numerals) > 1 else []
        self.checks += [self._check_atom(*atom) for atom in atoms]
        self.checks += [
            self._check_atom(None, nil) for nil in applications if manager.head(nil) == NIL
        ]

    def is_satisfiable(self) -> bool:
        return self.falsehood is None and not any(check.clash for check in self.checks)

    def facts(self, fresh: int, budget: Budget) -> Facts:
        terms = self.terms
        classes = {term: terms[self.dag.find(node)] for node, term in enumerate(terms)}
        conses = [term for term in terms if self._manager.head(term) == CONS]
        apart: list[tuple[int, int]] = []
        for check in self.checks:
            members = [terms[node] for node in check.nodes]
            apart += product(members, conses) if check.atom else combinations(members, 2)
        true = [atom_of(each.literal) for each in self.quantified if not is_denial(each.literal)]
        return Facts(self._manager, classes, apart, true, fresh, budget)

    def _sort_out(
        self, assertions: list[Assertion]
    ) -> tuple[
        list[tuple[Assertion, int, int]],
        list[tuple[Assertion, list[int]]],
        list[tuple[Assertion, int]],
    ]:
        """The literals as equalities, groups of different terms, and atoms."""
        manager = self._manager
        equalities, apart, atoms = [], [], []
        for assertion in assertions:
            formula, denied = atom_of(assertion.literal), is_denial(assertion.literal)
            kind, sides = manager.kind(formula), manager.arguments(formula)
            if kind == TRUTH:
                self.falsehood = assertion
                continue
            if manager.head(formula) == ATOM and not denied:
                atoms.append((assertion, sides[0]))
                continue
            if manager.head(formula) == ATOM:
                sides.append(self._pair_for(sides[0]))
                denied = False
            elif kind == APPLY:
                sides = [formula, TRUE]
            if kind == APPLY:
                self.rewritten.append((assertion, sides[0], sides[1]))
            if kind in (APPLY, EQUAL) and not denied:
                equalities.append((assertion, sides[0], sides[1]))
            else:
                apart.append((assertion, sides))
        return equalities, apart, atoms

    def _pair_for(self, term: int) -> int:
        manager = self._manager
        if term not in self._pairs:
            names = unused_names(manager, "u")
            parts = [fresh_constant(manager, next(names)) for _ in range(2)]
            self._pairs[term] = manager.apply(CONS, parts)
        return self._pairs[term]

    def _make_node(self, term: int, closed: bool) -> Node:
        if closed or self._manager.kind(term) != APPLY:
            return Node(("constant", term), ())
        arguments = tuple(self._node[argument] for argument in self._manager.arguments(term))
        return Node(self._manager.head(term), arguments)

    def _merge(self, assertion: Assertion | None, left: int, right: int) -> Round:
        one, other = self._node[left], self._node[right]
        events = self.dag.merge(one, other)
        kept = {event.kept for event in events if isinstance(event, Merge)}
        grown = {root: nodes for root, nodes in self.dag.classes().items() if root in kept}
        return Round(assertion, one, other, events, grown)

    def _check_apart(self, assertion: Assertion | None, terms: list[int]) -> Check:
        nodes = [self._node[term] for term in terms]
        first_in: dict[int, int] = {}
        for node in nodes:
            if self.dag.find(node) in first_in:
                return Check(assertion, nodes, False, (first_in[self.dag.find(node)], node))
            first_in[self.dag.find(node)] = node
        return Check(assertion, nodes, False, None)

    def _check_atom(self, assertion: Assertion | None, term: int) -> Check:
        node = self._node[term]
        for other, pair in enumerate(self.terms):
            if self._manager.head(pair) == CONS and self.dag.find(other) == self.dag.find(node):
                return Check(assertion, [node], True, (node, other))
        return Check(assertion, [node], True, None)
