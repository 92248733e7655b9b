"""Each technique that exists for speed: it takes effect, and it changes no answer.

Effect is measured in search steps, which are the same on every machine.
"""

import itertools
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cclsp.checker.models import check_model
from cclsp.logic.budget import Budget, Cancelled
from cclsp.logic.terms import DISTINCT, OR, TermManager
from cclsp.program.build import read_program
from cclsp.solver.engine import Answer, Solver
from cclsp.solver.preprocessing.symmetry import breaking_formulas, find_symmetries
from support.evidence import check_proof
from support.generators.problems import Vocabulary, boolean_pigeonhole, pigeonhole, z3_satisfiable

randoms = st.integers(0, 2**32).map(random.Random)


def loaded(manager, formulas, budget=None, proofs=False):
    solver = Solver(manager, budget or Budget(), proofs=proofs)
    for formula in formulas:
        solver.add(formula)
    return solver


def certified(manager, formulas, budget=None):
    solver = loaded(manager, formulas, budget, proofs=True)
    answer = solver.check()
    if answer is Answer.SAT:
        check_model(manager, formulas, solver.model())
    elif answer is Answer.UNSAT:
        check_proof(manager, formulas, solver.refutation())
    return answer.value


def read(*formulas):
    program = read_program("\n".join(f"assume {each}" for each in formulas))
    assert not program.diagnostics
    return program.manager, [each.formula for each in program.assumptions]


def diamond(n):
    return f"(x{n} = y{n} and y{n} = x{n + 1}) or (x{n} = z{n} and z{n} = x{n + 1})"


@pytest.mark.parametrize(
    ("rest", "expected"),
    [
        ([diamond(99)], "unsat"),
        (["p", f"p -> ({diamond(99)})"], "unsat"),
        ([f"p -> ({diamond(99)})"], "sat"),
        ([f"{diamond(99)} or (x99 = y99 and z99 = x100)"], "sat"),
    ],
)
def test_a_chain_of_diamonds_needs_no_exponential_search(rest, expected):
    problem = read(*map(diamond, range(99)), "x0 != x100", *rest)
    assert certified(*problem, Budget(steps=50_000)) == expected


NAMES = [f"x{n}" for n in range(150)]
WIDE = f"distinct({', '.join(NAMES)})"


@pytest.mark.parametrize(
    ("formulas", "expected"),
    [
        ([WIDE], "sat"),
        ([WIDE, "x3 = x140 or x5 = x6"], "unsat"),
        ([WIDE, "x3 = x140 or x5 = y"], "sat"),
        ([f"not {WIDE}"], "sat"),
        ([WIDE, f"not distinct({', '.join(reversed(NAMES))})"], "unsat"),
        ([WIDE, f"not distinct({', '.join(NAMES)}, y)"], "sat"),
        ([f"not distinct({', '.join(map(str, range(150)))})"], "unsat"),
        ([f"{WIDE} <-> p", "x1 = x2", "p"], "unsat"),
    ],
)
def test_a_wide_distinct(formulas, expected):
    assert certified(*read(*formulas)) == expected


@pytest.mark.parametrize("width", [40, 41, 121])
def test_a_long_clause_whose_literals_each_fail_alone_takes_linear_search(width):
    names = NAMES[:width]
    results = f"distinct({', '.join(f'f({name})' for name in names)})"
    problem = read(results, f"not distinct({', '.join(names)})")
    assert certified(*problem, Budget(steps=100 * width**2)) == "unsat"


def test_symmetry_breaking_settles_pigeons_that_search_alone_does_not():
    manager = TermManager()
    formulas = pigeonhole(manager, 14)
    assert loaded(manager, formulas, Budget(steps=100_000)).check() is Answer.UNKNOWN
    assert loaded(manager, formulas, Budget(steps=100_000)).check_alone() is Answer.UNSAT


def finite_model_problem(random):
    """A few laws, stated for every element of a small domain, and perhaps one that is not."""
    words = Vocabulary(random, constants=2)
    manager = words.manager
    domain = [words.constant(f"e{n}") for n in range(3)]
    cells = [manager.apply(words.f, [x]) for x in domain]
    cells += [manager.apply(words.g, list(two)) for two in itertools.product(domain, repeat=2)]
    formulas = [manager.make(DISTINCT, domain)]
    formulas += [
        manager.make(OR, [manager.equal(term, each) for each in domain])
        for term in cells + words.constants
    ]

    def side(variables, choose):
        x, y = choose.choice(variables), choose.choice(variables)
        fx = manager.apply(words.f, [x])
        return choose.choice(
            [x, fx, manager.apply(words.g, [x, y]), manager.apply(words.g, [fx, y])]
        )

    def law(seed, variables):
        choose = type(random)(seed)
        equation = manager.equal(side(variables, choose), side(variables, choose))
        return equation if choose.random() < 0.6 else manager.negate(equation)

    for seed in random.sample(range(10**6), 2):
        pairs = itertools.permutations(domain, 2)
        formulas += [law(seed, [*two, *words.constants[:1]]) for two in pairs]
    formulas.append(law(random.random(), random.choice([words.constants, domain])))
    return manager, formulas


def test_symmetry_breaking_keeps_some_model():
    broken = 0
    for seed in range(120):
        manager, formulas = finite_model_problem(random.Random(seed))
        added = breaking_formulas(manager, find_symmetries(manager, formulas, Budget()))
        if added and z3_satisfiable(manager, formulas):
            broken += 1
            assert z3_satisfiable(manager, formulas + added), seed
    assert broken > 20


@settings(max_examples=3)
@given(randoms)
def test_no_later_formula_meets_a_broken_symmetry(random):
    manager = TermManager()
    *placed, apart = pigeonhole(manager, 9)
    pigeons = manager.arguments(apart)
    holes = [manager.argument(case, 1) for case in manager.arguments(placed[0])]
    solver = loaded(manager, [*placed, manager.make(DISTINCT, holes)])
    solver.push()
    solver.add(apart)
    assert solver.check_alone() is Answer.UNSAT
    solver.pop()
    for pigeon in pigeons:
        solver.add(manager.equal(pigeon, random.choice(holes[1:])))
    assert solver.check_alone() is Answer.SAT


def test_a_proof_survives_the_deletion_of_learned_clauses():
    manager = TermManager()
    assert certified(manager, boolean_pigeonhole(manager, 7)) == "unsat"


def test_a_search_that_ran_out_can_go_on():
    manager = TermManager()
    solver = loaded(manager, boolean_pigeonhole(manager, 6), Budget(steps=1))
    assert solver.check() is Answer.UNKNOWN
    solver.budget = Budget()
    assert solver.check() is Answer.UNSAT


def test_a_hard_search_can_be_called_off():
    manager = TermManager()
    solver = loaded(manager, boolean_pigeonhole(manager, 14))
    solver.budget = Budget(cancelled=lambda: True)
    with pytest.raises(Cancelled):
        solver.check()


def test_shortcuts_are_added_and_certify():
    """There is no idempotent quasigroup of order 6 with ((y * x) * y) * y = x."""
    domain = [f"e{n}" for n in range(6)]
    laws = [f"distinct({', '.join(domain)})", *(f"{x} * {x} = {x}" for x in domain)]
    for x, y in itertools.product(domain, repeat=2):
        laws.append(" or ".join(f"{x} * {y} = {z}" for z in domain))
        laws.append(f"{y} * {x} * {y} * {y} = {x}")
    manager, formulas = read(*laws)
    solver = loaded(manager, formulas, proofs=True)
    before = solver.size()
    assert solver.check() is Answer.UNSAT
    assert solver.size() > before
    check_proof(manager, formulas, solver.refutation())
