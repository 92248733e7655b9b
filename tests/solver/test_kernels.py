"""Compiler output takes steps in proportion to its size, and every lemma on the way is checked."""

import random

import pytest

from cclsp.checker.models import check_model
from cclsp.logic.budget import Budget
from cclsp.program.build import read_program
from cclsp.solver.engine import Answer, Solver
from support.evidence import check_proof
from support.generators.optimisations import CHANGES, kernel
from support.generators.problems import z3_satisfiable


def denied_goal(text):
    program = read_program(text)
    assert not program.diagnostics
    manager = program.manager.copy()
    return manager, manager.negate(program.claims[0].formula)


def certified(manager, formula, steps):
    solver = Solver(manager, Budget(steps=steps), proofs=True)
    solver.add(formula)
    answer = solver.check()
    if answer is Answer.SAT:
        check_model(manager, [formula], solver.model())
    elif answer is Answer.UNSAT:
        check_proof(manager, [formula], solver.refutation())
    return answer


@pytest.mark.parametrize("change", CHANGES)
def test_each_change_is_proved_on_its_own(change):
    assert certified(*denied_goal(kernel([change] * 30, 1)), 150_000) is Answer.UNSAT


@pytest.mark.parametrize("change", CHANGES)
def test_one_changed_operand_is_found(change):
    assert certified(*denied_goal(kernel([change] * 12, 2, slip=10)), 100_000) is Answer.SAT


def test_mixed_changes_agree_with_z3():
    answers = []
    for seed in range(16):
        choose = random.Random(seed)
        changes = choose.choices(list(CHANGES), k=4)
        manager, formula = denied_goal(kernel(changes, seed, choose.randrange(8)))
        expected = Answer.SAT if z3_satisfiable(manager, [formula]) else Answer.UNSAT
        answers.append(certified(manager, formula, 1_000_000))
        assert answers[-1] is expected, seed
    assert 4 < answers.count(Answer.UNSAT) < 13


@pytest.mark.parametrize("relation", ["=", "!="])
def test_many_stores_at_unknown_places_may_change_an_array_or_not(relation):
    stores = "".join(f"[i{n} := e{n}]" for n in range(200))
    assert certified(*denied_goal(f"goal a{stores} {relation} a"), 30_000) is Answer.SAT
