"""Quantified formulas: random ones against Z3, and those that need each part of the method."""

import random

import pytest

from cclsp.logic.budget import Budget
from cclsp.program.build import read_program
from cclsp.prover.obligations import assumptions_in_scope
from cclsp.solver.engine import Answer, Solver
from cclsp.solver.preprocessing.symmetry import find_symmetries
from support.generators.problems import FirstOrderVocabulary, certify, z3_satisfiable

GROUP = """
assume forall x, y, z. (x * y) * z = x * (y * z)
assume forall x. e * x = x and x * e = x
assume forall x. inv(x) * x = e and x * inv(x) = e
"""
LAWS = "assume forall x, y. x + y = y + x\nassume forall x, y, z. (x + y) + z = x + (y + z)\n"
ORDER = "assume forall x, y, z. x < y and y < z -> x < z\n"


def answer(text, steps=600_000, frontend="dag"):
    """To the last claim, which is a goal. The checker has accepted it."""
    program = read_program(text)
    assert not program.diagnostics
    manager, claim = program.manager.copy(), program.claims[-1]
    formulas = [each.formula for each in assumptions_in_scope(claim.block)]
    formulas.append(manager.negate(claim.formula))
    solver = Solver(manager, Budget(steps=steps), frontend=frontend, proofs=True)
    for formula in formulas:
        solver.add(formula)
    return certify(solver, solver.check(), formulas), solver


@pytest.mark.parametrize("frontend", ["dag", "ackermann"])
def test_random_problems_agree_with_z3(frontend):
    judged, decided = [], []
    for seed in range(60 if frontend == "dag" else 15):
        words = FirstOrderVocabulary(random.Random(seed))
        solver = Solver(words.manager, Budget(), frontend=frontend, proofs=True)
        outer = [words.formula(1) for _ in range(seed % 3)]
        for formula in outer:
            solver.add(formula)
        for _ in range(2):
            inner, assuming = words.formula(2), [words.formula(1)]
            solver.budget = Budget(steps=150_000)
            solver.push()
            solver.add(inner)
            ours = certify(solver, solver.check(assuming), [*outer, inner], assuming)
            solver.pop()
            expected = z3_satisfiable(words.manager, [*outer, inner, *assuming], effort=200_000)
            if expected is not None:
                judged.append(expected)
                if ours is not Answer.UNKNOWN:
                    assert (ours is Answer.SAT) == expected, seed
                    decided.append(expected)
    assert len(decided) >= 0.95 * len(judged)
    assert min(decided.count(True), decided.count(False)) >= len(judged) / 5


@pytest.mark.parametrize(
    "text",
    [
        GROUP + "goal inv(a * b) = inv(b) * inv(a)",
        GROUP + "assume forall x. x * x = e\ngoal a * b = b * a",
        LAWS + "assume forall x. x + 0 = x\ngoal a + (0 + b) + 0 = b + a",
        LAWS + "assume forall x. x + neg(x) = 0 and x + 0 = x\ngoal a + b + neg(a) = b",
        "assume forall i. a[i] = b[i]\ngoal a = b",
        "assume forall i. a[i] = b[i]\ngoal f(a) = f(b)",
        "assume forall i. p(a[i])\nassume p(v)\ngoal forall j. p(a[k := v][j])",
        "assume forall i. p(a[k := v][i])\ngoal j != k -> p(a[j])",
        "assume len([]) = 0\nassume forall x, l. len(cons(x, l)) = s(len(l))\n"
        "goal len([a, b]) = s(s(0))",
        "goal not atom(l) -> exists x, y. l = cons(x, y)",
        "assume forall x. x = a\ngoal p and forall y. f(y) = 1 or f(y) = 2",
        "goal (forall x, y. x + y = y + x) -> a + b = b + a",
        "goal (forall x. p(x)) <-> not exists y. not p(y)",
        "goal (if forall x. p(x) then a else b) = a or exists y. not p(y)",
        "goal not exists b. forall x. shaves(b, x) <-> not shaves(x, x)",
    ],
)
def test_these_are_proved(text):
    assert answer(text)[0] is Answer.UNSAT


@pytest.mark.parametrize(
    "text",
    [
        GROUP + "goal a * b = b * a",
        LAWS + "assume forall x. x + 0 = x\ngoal a + a = a",
        LAWS + "goal exists x. forall y. x + y = y",
        "assume forall x, y, z. (x * y) * z = x * (y * z)\ngoal a * b = b * a",
        "assume forall x. f(x) = g(f(h(x)))\ngoal f(a) = a",
        "goal p or forall x, y. x + y = y + x",
        "goal p or forall x. car(cons(x, a)) = a",
        ORDER + "goal m[i] < m[j] -> m[i := v][i] < car([m[j]])",
        "assume forall x. x = a or x = b or x = c\ngoal f(1) = f(2) or f(2) = f(3)",
    ],
)
def test_these_have_a_checked_counterexample(text):
    assert answer(text, steps=3_000_000)[0] is Answer.SAT


@pytest.mark.parametrize(
    "text",
    [
        # Only an infinite model would do.
        ORDER + "assume forall x. x < s(x) and not x < x\ngoal false",
        # Each has a finite model of what is written out, but none of the theory.
        "assume forall x. x = a or x = b\ngoal a = b or a[a] = b",
        "assume forall x. atom(x)\ngoal false",
        "assume forall x. x = a or x = b\ngoal a = b or car(a) = b",
    ],
)
def test_no_model_is_guessed(text):
    assert answer(text, steps=100_000)[0] is not Answer.SAT


def test_a_loop_ends_after_the_same_steps_and_is_found():
    text = ORDER + "assume forall x. x < s(x) and not x < x\ngoal false"
    first, second = (answer(text, steps=100_000)[1] for _ in range(2))
    assert first.budget.spent == second.budget.spent < 200_000
    looping = first.manager.head(read_program(text).assumptions[1].formula)
    assert looping in first.strategies[0].instances.loop()


def test_constants_that_a_body_tells_apart_are_not_taken_for_symmetric():
    ground = "assume t = a or t = b or t = c\nassume distinct(a, b, c)\n"
    for text, is_broken in [(ground, True), (ground + "assume forall x. x = t -> x = c", False)]:
        program = read_program(text)
        formulas = [each.formula for each in program.assumptions]
        assert bool(find_symmetries(program.manager, formulas, Budget())) == is_broken
