"""The numerals and operators of Int and Real."""

import random
from collections import Counter

import pytest

from support.smtlib import PRELUDE, ask_z3, respond, run_session

NUMBERS = """(declare-const x Int) (declare-const y Int) (declare-const u Real)
    (declare-fun k (Int) Int) (declare-fun w (Real) Real)"""


@pytest.mark.parametrize(
    ("formula", "answer"),
    [
        ("(= 1 2)", "unsat"),
        ("(distinct 1.0 1.00)", "unsat"),
        ("(distinct (w 1) (w 1.0))", "unsat"),
        ("(distinct 0 (- 0))", "unsat"),
        ("(distinct 1 (- (- 1)))", "unsat"),
        ("(distinct -1 (- 1))", "unsat"),
        ("(= 1 (- 1))", "unsat"),
        ("(distinct 0.5 (/ 2 4))", "unsat"),
        ("(distinct (/ 1 (- 2)) (- (/ 1.0 2.0)))", "unsat"),
        ("(= 0.3333333333333333 (/ 1 3))", "unsat"),
        ("(= 100000000000000000000 100000000000000000001)", "unsat"),
        ("(and (= x (- 1)) (= u (- (/ 5.0 2.0))) (distinct x y (k x) 0 1))", "sat"),
        ("(= u (ite (= x y) 1 2.5))", "sat"),
        ("(and (= x y) (distinct (+ x 1) (+ y 1)))", "unsat"),
        ("(and (< x y) (>= x y))", "unsat"),
        ("(and (> y x 0) (<= x 0))", "unsat"),
        ("(= (+ x 1) x)", "unsat"),
        ("(< x x)", "unsat"),
        ("(= (- x) 1 x)", "unsat"),
        ("(= x 0.5)", "unsat"),
        ("(= u (/ 1 0))", "sat"),
    ],
)
def test_answers(formula, answer):
    script = f"{NUMBERS} (assert {formula}) (check-sat)"
    responses, session = run_session(script, certify=True)
    assert (responses, session.failed) == ([answer], False)
    assert ask_z3(script) == [answer]


def test_an_operator_is_evaluated_in_a_model_that_needed_none():
    script = """(define-fun next ((n Int)) Int (+ n 1)) (assert (= x 4))
        (check-sat-assuming ((= (next x) x))) (check-sat) (get-value ((next x)))"""
    assert respond(NUMBERS + script) == ["unsat", "sat", "(((next x) 5))"]


def test_values_are_numbers_and_agree_with_numerals_that_come_later():
    script = """(assert (and (distinct x y 0 1) (= y (- 7)) (= u (- 2.50)))) (check-sat)
        (get-value (x y u)) (get-value ((= x 2) (= x 3) 3))"""
    assert respond(NUMBERS + script)[1:] == [
        "((x 2) (y (- 7)) (u (- (/ 5.0 2.0))))",
        "(((= x 2) true) ((= x 3) false) (3 3))",
    ]


def test_numerals_are_real_in_a_logic_with_no_int():
    script = """(set-logic QF_UFLRA) (declare-const p Bool) (declare-const u Real)
        (assert (and p (= u (ite p 1 2)))) (check-sat) (get-value (u))"""
    assert respond(script) == ["sat", "((u 1.0))"]


def test_a_script_may_declare_the_names_of_arithmetic_for_itself():
    script = """(declare-sort Int 0) (declare-const -1 Int) (declare-fun < (Int Int) Bool)
        (assert (< -1 -1)) (check-sat) (get-value (-1))"""
    assert respond(PRELUDE + script) == ["sat", "((-1 (as @Int_0 Int)))"]


def random_number(choose, sort, depth):
    leaves = ["x", "y", "0", "1", "2"] + (["u", "u", "1.0", "0.50"] if sort == "Real" else [])
    if depth == 0 or choose.random() < 0.6:
        return choose.choice(leaves)
    forms = ["(- {})", "(- {} {})", "(+ {} {} {})", "(* 2 {})"]
    forms += ["(w {})", "(/ {} 2)"] if sort == "Real" else ["(k {})", "(mod {} 2)", "(abs {})"]
    return choose.choice(forms).format(*(random_number(choose, sort, depth - 1) for _ in range(3)))


def test_z3_never_disagrees_on_random_arithmetic():
    choose = random.Random(1)
    script = NUMBERS
    for _ in range(300):
        sort = choose.choice(["Int", "Int", "Real"])
        script += "(push)"
        for _ in range(choose.randint(1, 5)):
            relation = choose.choice(["=", "distinct"] * 4 + ["<", "<=", ">", ">="])
            sides = (random_number(choose, sort, choose.randint(0, 2)) for _ in range(2))
            script += f"(assert ({relation} {' '.join(sides)}))"
        script += "(check-sat) (pop)"
    seen = Counter(zip(respond(script, certify=True), ask_z3(script), strict=True))
    assert seen.keys() == {("sat", "sat"), ("unsat", "unsat")} and min(seen.values()) >= 10
