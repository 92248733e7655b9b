"""Arithmetic beside Z3, with the checker on, under both front ends and through push and pop."""

import random
from collections import Counter
from fractions import Fraction

import pytest

import cclsp
from cclsp.logic import numbers
from cclsp.logic.budget import Budget
from cclsp.program.build import read_program
from cclsp.prover.certifying import Certifier
from cclsp.solver.engine import Answer, Solver
from support.generators.smtlib_arithmetic import answers_beside_z3
from support.process import ROOT
from support.smtlib import respond

LINEAR = ["plain", "large", "division", "functions", "arrays", "mixed"]
DECLARATIONS = """(declare-const x Int) (declare-const y Int) (declare-const z Int)
    (declare-const u Real) (declare-const v Real) (declare-fun f (Int) Int)
    (declare-const a (Array Int Int))"""


def tally(sort, feature, seeds, seconds=60):
    runs = [answers_beside_z3(seed, sort, feature, seconds=seconds) for seed in seeds]
    return Counter(pair for run in runs for pair in run)


@pytest.mark.parametrize("sort", ["Int", "Real"])
@pytest.mark.parametrize("feature", LINEAR)
def test_random_linear_problems_are_decided_as_z3_decides_them(feature, sort):
    seen = tally(sort, feature, range(3))
    assert all(ours != "unknown" or theirs == "unknown" for ours, theirs in seen)
    assert min(seen["sat", "sat"], seen["unsat", "unsat"]) >= seen.total() // 5


@pytest.mark.parametrize("sort", ["Int", "Real"])
@pytest.mark.parametrize("feature", ["products", "guarded"])
def test_random_products_and_quantifiers_are_never_wrong(feature, sort):
    seen = tally(sort, feature, range(2), seconds=1)
    assert seen["sat", "sat"] > 0 and seen["unsat", "unsat"] > 0


@pytest.mark.parametrize(
    ("formula", "answer"),
    [
        # Nothing wraps round, at the edge of any machine word.
        *[(f"(and (= x {2**n - 1}) (<= (+ x 1) x))", "unsat") for n in (30, 31, 32, 62, 63, 64)],
        *[(f"(and (= x {2**n}) (= (* {2**n} x) 0))", "unsat") for n in (15, 16, 31, 32)],
        # Strict bounds
        ("(< 0 x 1)", "unsat"),
        ("(< 0 u v 0.000000000000000000001)", "sat"),
        ("(and (< u v) (<= v u))", "unsat"),
        ("(and (< 0 u 1) (is_int u))", "unsat"),
        ("(and (< u x) (< x v) (< (- v u) 0.001))", "sat"),
        # With no bound, splits on the unknowns alone would never end.
        ("(and (= (+ x y) (* 2 z)) (= (- x y) (+ (* 2 (f z)) 1)))", "unsat"),
        ("(= (+ (* 1000003 x) (* 999983 y)) 1)", "sat"),
        ("(and (<= 27 (+ (* 11 x) (* 13 y)) 45) (<= (- 10) (- (* 7 x) (* 9 y)) 4))", "unsat"),
        ("(and (= u x) (= (* 2 u) (+ (* 2 y) 1)))", "unsat"),
        # Equalities pass both ways.
        ("(and (<= x y x) (distinct (f x) (f y)))", "unsat"),
        ("(and (= x y) (< (f x) (f y)))", "unsat"),
        ("(and (<= 1 x 2) (distinct (f x) (f 1) (f 2)))", "unsat"),
        ("(and (<= 0 x 1) (<= 0 y 1) (<= 0 z 1) (distinct x y z))", "unsat"),
        ("(and (<= x y x) (distinct (select (store a x 1) y) 1))", "unsat"),
        # A division by zero is some function of the dividend.
        ("(and (= (div 1 0) 5) (= (div 2 0) 7) (= (mod 1 0) 9) (= (/ u 0.0) 0.5))", "sat"),
        ("(and (<= x y x) (<= 0 z 0) (distinct (div x z) (div y 0)))", "unsat"),
        ("(and (= (* x y) 6) (< 1 x y))", "sat"),
        ("(and (= x z) (distinct (* x y) (* y z)))", "unsat"),
        ("(= (* x x) 2)", "unknown"),
        # Constant arrays, and quantifiers over indices
        ("(distinct (select ((as const (Array Int Int)) 7) x) 7)", "unsat"),
        ("(= (store ((as const (Array Int Int)) 0) x 1) ((as const (Array Int Int)) 1))", "unsat"),
        ("(= a (store ((as const (Array Int Int)) 0) 3 1))", "sat"),
        ("(and (> x 1000000) (forall ((k Int)) (=> (<= 0 k x) (= (select a k) 5))))", "sat"),
        ("(forall ((k Int)) (<= k x))", "unsat"),
        ("(and (< u v) (forall ((r Real)) (not (< u r v))))", "unsat"),
    ],
)
def test_hard_cases(formula, answer):
    assert respond(f"{DECLARATIONS} (assert {formula}) (check-sat)", certify=True) == [answer]


def test_values_and_cores():
    script = """(assert (! (< 2 x) :named low)) (assert (! (= (* 3 u) x) :named third))
        (assert (! (< x 5) :named high)) (assert (distinct x 3)) (check-sat)
        (get-value (x u (+ x 1) (div (- x) 3) (select ((as const (Array Int Int)) x) 9)))
        (assert (! (< x 4) :named higher)) (check-sat) (get-unsat-core)"""
    values = "(x 4) (u (/ 4.0 3.0)) ((+ x 1) 5) ((div (- x) 3) (- 2))"
    assert respond(DECLARATIONS + script) == [
        "sat",
        f"({values} ((select ((as const (Array Int Int)) x) 9) 4))",
        "unsat",
        "(low higher)",
    ]


@pytest.mark.parametrize("frontend", ["dag", "ackermann"])
@pytest.mark.parametrize(
    ("text", "answers"),
    [
        ("1 <= x <= 2 and f(x) != f(1) and f(x) != f(2)", "sat unsat sat"),
        ("x <= y and y + z <= x and 0 <= z and f(f(x) - f(y)) != f(z)", "sat unsat unsat"),
        ("car([x + 1, y]) <= x", "sat unsat unsat"),
        ("x / 2 * 2 != x", "sat sat unsat"),
    ],
)
def test_signs_have_a_meaning_only_while_that_is_assumed(frontend, text, answers):
    program = read_program(f"assume {text}")
    manager, formula = program.manager.copy(), program.assumptions[0].formula
    solver, certifier = (
        Solver(manager, Budget(), frontend=frontend, proofs=True),
        Certifier(manager),
    )
    solver.add(formula)
    free, integers, reals = answers.split()
    for name, expected in [("", free), ("integers", integers), ("", free), ("reals", reals)]:
        meanings = [numbers.meaning(manager, name)] if name else []
        certifier.premises.keep(0)
        certifier.premises.add([formula, *meanings])
        solver.push()
        answer = solver.check(meanings)
        assert answer.value == expected and certifier.confirm(solver, answer, Budget())
        solver.pop()


def test_a_number_has_one_spelling_which_reads_back():
    choose = random.Random(1)
    for _ in range(200):
        number = Fraction(choose.randint(-999, 999), choose.randint(1, 200))
        assert numbers.read(numbers.spelling(number)) == number
    spelled = [numbers.spelling(numbers.read(each)) for each in ("0.50", "-0", "010.0", "2/6")]
    assert spelled == ["0.5", "0", "10", "1/3"]
    assert numbers.spelling(numbers.read("9" * 9_000) + 1) == "1" + "0" * 9_000


def test_a_quantifier_over_a_new_array_is_never_given_a_wrong_value():
    script = """(assert (< (select a 0) 1)) (check-sat)
        (get-value ((exists ((i Int)) (= (select (store a 9 7) i) 7))))"""
    _, value = respond(DECLARATIONS + script)
    assert value.endswith("true))") or "does not settle" in value


@pytest.mark.parametrize("steps", [100, 1_000, 5_000, 20_000])
def test_a_search_ends_wherever_its_budget_does(steps):
    choose, names = random.Random(3), [f"x{at}" for at in range(16)]
    sums = [" + ".join(f"{choose.randint(-99, 99)} * {x}" for x in names) for _ in range(12)]
    program = read_program("assume integers\n" + "".join(f"assume 1 <= {x} <= 3\n" for x in sums))
    solver = Solver(program.manager.copy(), Budget(steps=steps))
    for each in program.assumptions:
        solver.add(each.formula)
    assert solver.check() is not Answer.UNSAT


def test_a_law_that_numbers_break_gives_no_model():
    program = read_program("assume integers\nassume forall x, y. x - y = y - x")
    solver = Solver(program.manager.copy(), Budget(steps=200_000))
    for each in program.assumptions:
        solver.add(each.formula)
    assert solver.check() is Answer.UNSAT


@pytest.mark.parametrize(
    ("text", "status"),
    [
        # `b + b` is a number that the finite model of the assumptions has no term for.
        (
            "assume forall x. h(x, a) = a and h(x, b) = b\nassume a = 1 and b = 2 and m[a] = a\n"
            "goal h(b + b, b) = b",
            "holds",
        ),
        ("assume forall x, y. x + y = y + x\ngoal f(a + b) = f(a + a)", "fails"),
        (
            "let sorted(a, n) := forall j, k. 0 <= j <= k < n -> a[j] <= a[k]\n"
            "goal sorted(a, n) and 0 < n and a[0] <= v -> sorted(a[n := v], n + 1)",
            "fails",
        ),
    ],
)
def test_quantifiers_beside_numbers(text, status):
    [claim] = cclsp.check(f"assume integers\n{text}", timeout=120).claims
    assert claim.status == status


@pytest.mark.parametrize(
    ("name", "statuses"), [("lock", "holds holds holds fails"), ("cache", "fails holds")]
)
def test_a_bug_under_guarded_quantifiers_has_a_checked_counterexample(name, statuses):
    text = (ROOT / "tests" / "cases" / "faults" / f"{name}.eq").read_text(encoding="utf-8")
    claims = cclsp.check(text, timeout=120, certify=True).claims
    assert [(each.status, each.certified) for each in claims] == [
        (x, True) for x in statuses.split()
    ]


@pytest.mark.parametrize("modulus", [3, 5, 7])
@pytest.mark.parametrize("beside", ["", "p < n and", "n < p and"])
def test_splits_do_not_drift_along_a_remainder(modulus, beside):
    text = f"""assume integers
procedure f(p, n) requires {beside} p % {modulus} != 0 ensures 2 * p % {modulus} != 0 {{ return 0 }}
goal {beside} p % {modulus} != 0 -> 4 * p % {modulus} != 0"""
    assert [each.status for each in cclsp.check(text).claims] == ["holds", "holds"]
