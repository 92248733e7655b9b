"""Quantifiers as a script writes them, and the models that are printed for them."""

import random
import re
from collections import Counter

import pytest

from cclsp.logic.printing import show
from cclsp.logic.quantifiers import binder_of
from support.smtlib import PRELUDE, Assertions, ask_z3, parse, respond, unparse

DECLARATIONS = "(declare-fun P (U) Bool) (declare-fun k (Int) U) (declare-const n Int)"


def answers(script):
    return respond(PRELUDE + DECLARATIONS + script, certify=True, timeout=60)


@pytest.mark.parametrize(
    ("script", "answer"),
    [
        ("(assert (forall ((x U)) (= (f x) x))) (assert (distinct a (f (f a))))", "unsat"),
        ("(assert (exists ((a U)) (distinct a b))) (assert (= a b))", "sat"),
        (
            "(assert (P a)) (assert (let ((y a)) (forall ((a U)) (and (= a a) (not (P y))))))",
            "unsat",
        ),
        ("(assert (forall ((x Bool)) (! x)))", "unsat"),
        ("(assert (forall ((x U) (y U)) (! (P y) :pattern (x)))) (assert (not (P a)))", "unsat"),
        ("(assert (forall ((x U)) (! (P x) :pattern ((= x a) 1)))) (assert (not (P a)))", "unsat"),
        ("(assert (forall ((x U) (y U)) (= x y)))", "sat"),
        (
            "(define-fun fixed ((x U)) Bool (= (f x) x)) (assert (forall ((y U)) (fixed y)))"
            " (assert (not (fixed b)))",
            "unsat",
        ),
        (
            "(define-fun other ((x U)) Bool (exists ((y U)) (distinct x y)))"
            " (assert (forall ((y U)) (other y)))",
            "sat",
        ),
        (
            "(declare-const m (Array U U)) (declare-const o (Array U U)) (assert (distinct m o))"
            " (assert (forall ((i U)) (= (select m i) (select o i))))",
            "unsat",
        ),
    ],
)
def test_answers(script, answer):
    assert answers(script + "(check-sat)") == [answer]


@pytest.mark.parametrize(
    "formula",
    [
        "(forall ((x Int)) (= x n))",
        "(forall ((x Int)) (= (+ x 1) n))",
        "(forall ((x Int)) (< x (+ n 1000)))",
    ],
)
def test_no_finite_model_is_taken_for_one_of_the_integers(formula):
    assert answers(f"(assert {formula}) (check-sat)") == ["unsat"]


def test_patterns_reach_the_solver():
    script = """(define-fun d ((x U)) U (f x))
        (assert (! (forall ((x U) (y U)) (let ((z (g x y)))
            (! (= z x) :qid one :pattern (z) :weight 2 :pattern ((d x) (f y))))) :named law))"""
    read = Assertions(PRELUDE + script)
    manager = read.manager
    patterns = binder_of(manager, read.formulas()[-1]).patterns
    assert [[show(manager, term) for term in each] for each in patterns] == [
        ["g(x, y)"],
        ["f(x)", "f(y)"],
    ]


def test_a_core_names_quantified_assertions():
    script = """(assert (! (forall ((x U)) (P x)) :named all)) (assert (! (= a b) :named idle))
        (assert (! (not (P (f c))) :named one)) (check-sat) (get-unsat-core)"""
    assert answers(script) == ["unsat", "(all one)"]


def test_a_model_says_what_a_sort_holds_and_evaluates_quantifiers():
    script = """(assert (forall ((x U)) (or (= x a) (= x b)))) (assert (distinct a b)) (check-sat)
        (get-value ((exists ((x U)) (distinct x a b)) (= c a) (= c b))) (get-model)"""
    _, values, model = answers(script)
    assert sorted(value for _, value in parse(values)) == ["false", "false", "true"]
    assert re.search(r"; The values of U are \(as @U_\d U\) \(as @U_\d U\)\.", model)


def test_a_quantifier_that_the_model_does_not_settle_has_no_value():
    _, error = answers("(check-sat) (get-value ((forall ((x Int)) (= x n))))")
    assert "does not settle" in error


def confirm_model(formulas, model):
    """U becomes a datatype with exactly the values that the model lists."""
    listed = re.search(r"; The values of U are (.*)\.", model)[1]
    constructors = " ".join(f"({name})" for name in re.findall(r"@U_\d+", listed))
    script = f"(declare-datatype U ({constructors})) {' '.join(map(unparse, parse(model)))}"
    script += f"(assert (not (and {' '.join(formulas)}))) (check-sat)"
    assert ask_z3(script) == ["unsat"], script


def test_the_model_of_laws_is_a_whole_table():
    formulas = [
        "(forall ((x U) (y U)) (= (g x y) (g y x)))",
        "(forall ((x U) (y U) (z U)) (= (g (g x y) z) (g x (g y z))))",
        "(distinct a b (g a b))",
    ]
    script = "".join(f"(assert {formula})" for formula in formulas)
    answer, model = answers(script + "(check-sat) (get-model)")
    assert answer == "sat"
    confirm_model(formulas, model)


def random_term(choose, names, depth):
    if depth == 0 or choose.random() < 0.6:
        return choose.choice(["a", "b", *names["U"] * 2])
    if choose.random() < 0.3:
        return f"(k {choose.choice(['n', '1', *names['Int'] * 3])})"
    return f"(f {random_term(choose, names, depth - 1)})"


def random_formula(choose, names, depth):
    if depth == 0:
        form = choose.choice(["(P {})", "(not (P {}))", "(= {} {})", "(distinct {} {})"])
        return form.format(*(random_term(choose, names, 2) for _ in range(2)))
    if choose.random() < 0.5:
        sort = choose.choice(["U", "U", "Int"])
        name = choose.choice("xy" if sort == "U" else "ij")
        body = random_formula(choose, names | {sort: [*names[sort], name]}, depth - 1)
        return f"({choose.choice(['forall', 'forall', 'exists'])} (({name} {sort})) {body})"
    parts = (random_formula(choose, names, depth - 1) for _ in range(2))
    return f"({choose.choice(['and', 'and', 'or', '=>', '='])} {' '.join(parts)})"


def test_z3_confirms_random_scripts_and_their_models():
    seen = Counter()
    for seed in range(60):
        choose = random.Random(seed)
        formulas = [random_formula(choose, {"U": [], "Int": []}, depth) for depth in (1, 2, 3)]
        formulas.append(f"(forall ((x U)) {random_formula(choose, {'U': ['x'], 'Int': []}, 1)})")
        script = "".join(f"(assert {formula})" for formula in formulas) + "(check-sat)"
        answer, model = answers(script + "(get-model)")
        seen[answer] += 1
        if answer == "sat":
            confirm_model(formulas, model)
        elif answer == "unsat":
            assert ask_z3(PRELUDE + DECLARATIONS + script) == ["unsat"], script
    assert min(seen["sat"], seen["unsat"]) >= 15
    assert seen["sat"] + seen["unsat"] >= 57


def test_a_witness_may_be_part_of_a_quantified_definitions_argument():
    script = """
        (declare-sort U 0) (declare-const m (Array U U)) (declare-const a U) (declare-const p Bool)
        (declare-fun r (U U) Bool) (define-fun below ((u U)) Bool (forall ((x U)) (r x u)))
        (assert (exists ((y U)) (below (ite p y a)))) (check-sat)
    """
    assert respond(script, certify=True) == ["sat"]


@pytest.mark.parametrize(
    "idle", ["(or p (forall ((x U)) (= (select m x) a)))", "(exists ((x U)) (= (select m x) b))"]
)
def test_a_quantifier_that_asks_nothing_of_all_values_leaves_an_array_its_model(idle):
    script = f"(declare-const m (Array U U)) (assert {idle}) (assert p)"
    script += "(assert (= (select m a) (f a))) (check-sat) (get-value ((= (select m a) (f a))))"
    assert answers(script + "(get-model)")[:2] == ["sat", "(((= (select m a) (f a)) true))"]
    assert "(define-fun m () (Array U U)" in "".join(answers(script + "(get-model)"))
