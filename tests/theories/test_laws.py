"""Commutative and associative operators, judged by the checker, and by Z3 where it can."""

import random

import pytest

from cclsp.logic import terms
from cclsp.logic.budget import Budget
from cclsp.logic.quantifiers import quantify
from cclsp.logic.symbols import BOUND, VALUE
from cclsp.program.build import read_program
from cclsp.solver.engine import Answer, Solver
from cclsp.theories.laws.recognition import laws_in
from support.generators.problems import Vocabulary, certified_answer, z3_satisfiable


class Sums(Vocabulary):
    def plus(self, left, right):
        return self.manager.apply(self.g, [left, right])

    def laws(self, letters):
        manager, plus = self.manager, self.plus
        x, y, z = (manager.apply(manager.declare(name, (), VALUE, BOUND), []) for name in "xyz")
        regrouped = manager.equal(plus(plus(x, y), z), plus(x, plus(y, z)))
        laws = {
            "C": quantify(manager, True, [x, y], manager.equal(plus(x, y), plus(y, x))),
            "A": quantify(manager, True, [x, y, z], regrouped),
        }
        return [laws[letter] for letter in letters]

    def operand(self):
        manager, roll = self.manager, self.random.random()
        if roll < 0.12:
            return manager.apply(self.f, [self.term(1)])
        if roll < 0.18:
            choices = [self.random.choice(self.propositions), self.term(1), self.term(0)]
            return manager.make(terms.ITE, choices)
        return self.random.choice(self.constants)

    def grouped(self, operands):
        if len(operands) == 1:
            return operands[0]
        cut = self.random.randrange(1, len(operands))
        return self.plus(self.grouped(operands[:cut]), self.grouped(operands[cut:]))

    def term(self, depth):
        return self.grouped([self.operand() for _ in range(self.random.randint(1, depth + 1))])

    def problem(self, shuffled):
        """Equations, and a denied goal that one of them may prove after regrouping."""
        manager, rng = self.manager, self.random
        old, new, before, after = ([self.operand() for _ in range(n)] for n in (2, 1, 1, 2))
        facts = [manager.equal(self.term(2), self.term(2)) for _ in range(rng.randrange(3))]
        if rng.random() < 0.6:
            facts.append(manager.equal(self.grouped(old), self.grouped(new)))
        sides = [before + old + after, before + (new if rng.random() < 0.7 else old) + after]
        if shuffled:
            rng.shuffle(sides[1])
        goal = manager.equal(*[manager.apply(self.f, [self.grouped(side)]) for side in sides])
        return rng.sample([*facts, manager.negate(goal)], len(facts) + 1)


@pytest.mark.parametrize("frontend", ["dag", "ackermann"])
@pytest.mark.parametrize("letters", ["C", "AC"])
def test_answers(letters, frontend):
    answers, judged = [], 0
    for seed in range(60):
        words = Sums(random.Random(seed))
        formulas = words.laws(letters) + words.problem(shuffled=seed % 2)
        solver = Solver(words.manager, Budget(), frontend=frontend, proofs=True)
        added = formulas[: seed % 5]
        for formula in added:
            solver.add(formula)
        answers.append(certified_answer(solver, added, formulas[len(added) :]))
        expected = z3_satisfiable(words.manager, formulas, effort=30_000)
        assert expected in (None, answers[-1]), seed
        judged += expected is not None
    assert judged >= 20
    assert answers.count(True) >= 10 and answers.count(False) >= (3 if letters == "C" else 20)


def test_associativity_alone_regroups_but_does_not_reorder():
    for seed in range(30):
        words = Sums(random.Random(seed), constants=9)
        manager, operands = words.manager, [words.operand() for _ in range(7)]
        turned = words.constants[::-1]
        solver = Solver(manager, Budget(steps=20_000), proofs=True)
        law = words.laws("A")
        solver.add(law[0])
        same = manager.equal(words.grouped(operands), words.grouped(operands))
        assert not certified_answer(solver, law, [manager.negate(same)])
        other = manager.equal(words.grouped(words.constants), words.grouped(turned))
        assert solver.check([manager.negate(other)]) is not Answer.UNSAT


@pytest.mark.parametrize(
    ("text", "kinds"),
    [
        ("forall x, y. x + y = y + x", ["commutativity"]),
        ("∀b. ∀a. max(a, b) = max(b, a)", ["commutativity"]),
        ("forall x, y. r(x, y) <-> r(y, x)", ["commutativity"]),
        ("forall x, y, z. z * (x * y) = z * x * y", ["associativity"]),
        (
            "forall x, y, z. x + y = y + x and x + y + z = x + (y + z)",
            ["associativity", "commutativity"],
        ),
    ],
)
def test_spellings(text, kinds):
    program = read_program(f"assume {text}")
    laws, is_all = laws_in(program.manager, program.assumptions[0].formula)
    assert is_all and sorted(law.kind for law in laws) == kinds
