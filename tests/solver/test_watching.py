"""A theory solver that follows the search: it hears of literals and merges, and propagates."""

import itertools
import random

import pytest

from cclsp.logic.budget import Budget
from cclsp.logic.evidence import DEFINITION, PREMISE, RESOLUTION, Proof
from cclsp.logic.symbols import BOOL, LIST, VALUE
from cclsp.logic.terms import AND, OR, TermManager
from cclsp.solver.combination import THEORY_SOLVERS
from cclsp.solver.engine import Answer, Solver
from cclsp.theories.lemmas import Lemma
from cclsp.theories.theory_solver import TheorySolver
from support.evidence import check_proof


class StrictOrder(TheorySolver):
    """`below(x, y)` has no cycles. It never uses the final check."""

    RULE = "no cycles"

    def __init__(self, context):
        super().__init__(context)
        self.edges, self.sizes, self.reasons = [], [], {}

    def register(self, term):
        for each in [term, *self.manager.arguments(term)]:
            self.context.watch(each)
        return []

    def push(self):
        super().push()
        self.sizes.append(len(self.edges))

    def pop(self, count):
        super().pop(count)
        del self.edges[self.sizes[-count] :], self.sizes[-count:]

    def assert_literal(self, literal):
        if not literal & 1:
            self.edges.append((*self.manager.arguments(literal >> 1), literal))

    def merged(self, one, other, cause):
        equation = 2 * self.manager.equal(one, other)
        self.edges += [(one, other, equation), (other, one, equation)]

    def propagate(self):
        for atom in self.terms:
            low, high = self.manager.arguments(atom)
            paths = {high: []}
            for _, (start, end, literal) in itertools.product(self.edges, self.edges):
                if start in paths and end not in paths:
                    paths[end] = [*paths[start], literal ^ 1]
            if low in paths:
                lemma = Lemma(self.RULE, [*paths[low], 2 * atom + 1], atom)
                if self.context.is_open(atom):
                    self.reasons[2 * atom + 1] = lemma
                    self.context.imply(2 * atom + 1)
                elif (low, high, 2 * atom) in self.edges:
                    return lemma
        return None

    def explain(self, literal):
        return self.reasons[literal]


def no_cycles(manager, below, terms):
    """The same, written out: `below` is within a transitive relation with no loops."""
    within = manager.declare("within", (VALUE, VALUE), BOOL)

    def holds(symbol, *pair):
        return manager.apply(symbol, list(pair))

    def implies(conditions, conclusion):
        return manager.make(OR, [*map(manager.negate, conditions), conclusion])

    facts = [manager.negate(holds(within, x, x)) for x in terms]
    for x, y, z in itertools.product(terms, repeat=3):
        facts.append(implies([holds(below, x, y)], holds(within, x, y)))
        facts.append(implies([holds(within, x, y), holds(within, y, z)], holds(within, x, z)))
    return manager.make(AND, facts)


@pytest.mark.parametrize("seed", range(30))
def test_it_decides_what_its_axioms_do_through_push_and_pop(monkeypatch, seed):
    monkeypatch.setitem(THEORY_SOLVERS, LIST, StrictOrder)
    rng, manager = random.Random(seed), TermManager()
    f = manager.declare("f", (VALUE,), VALUE)
    terms = [manager.apply(manager.declare(name, (), VALUE), []) for name in "abc"]
    terms += [manager.apply(f, [term]) for term in terms]
    built_in, plain = (manager.declare("below", (VALUE, VALUE), BOOL, role) for role in (LIST, 0))
    solvers = {built_in: Solver(manager, Budget(), proofs=True), plain: Solver(manager, Budget())}
    solvers[plain].add(no_cycles(manager, plain, terms))
    added, answers = [], []
    while answers.count(Answer.UNSAT) < 4:
        clause = [(rng.random() < 0.7, rng.sample(terms, 2)) for _ in range(rng.choice([1, 2, 2]))]
        for symbol, solver in reversed(solvers.items()):
            atoms = [
                manager.apply(symbol, x) if is_order else manager.equal(*x)
                for is_order, x in clause
            ]
            solver.push()
            solver.add(formula := manager.make(OR, atoms))
        added.append(formula)
        answers.append(solvers[built_in].check())
        assert answers[-1] is solvers[plain].check()
        if answers[-1] is Answer.UNSAT:
            check_with_lemmas_as_premises(manager, added, solvers[built_in].refutation())
            for _ in range(rng.randint(1, len(added))):
                added.pop()
                for solver in solvers.values():
                    solver.pop()


def check_with_lemmas_as_premises(manager, formulas, refutation):
    proof, numbers, formulas = Proof([]), [], list(formulas)
    for rule, clause, subject, uses in refutation.steps():
        uses = [numbers[used] for used in uses]
        if rule == StrictOrder.RULE:
            formulas.append(manager.make(OR, [manager.negate(x >> 1) for x in clause]))
            whole = 2 * formulas[-1]
            uses = [proof.add(PREMISE, [whole], -1, [])]
            uses.append(proof.add(DEFINITION, [whole + 1, *clause], formulas[-1], []))
            rule = RESOLUTION
        numbers.append(proof.add(rule, clause, subject, uses))
    check_proof(manager, formulas, proof)
