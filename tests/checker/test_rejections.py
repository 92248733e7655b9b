"""The checker must say no: to each kind of bad step, and to whatever damage proves too much."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cclsp.checker.models import check_model
from cclsp.checker.rejection import Rejected
from cclsp.logic import evidence
from cclsp.logic.budget import Budget
from cclsp.logic.evidence import Proof, Step
from cclsp.logic.symbols import CONS
from cclsp.logic.terms import NO_TERM
from cclsp.program.build import read_program
from cclsp.solver.cores import minimal_core
from cclsp.solver.engine import Answer, Solver
from support.evidence import check_proof
from support.generators.problems import Vocabulary

randoms = st.integers(0, 2**32).map(random.Random)
RULES = [evidence.DEFINITION, evidence.EQUALITY, evidence.LIST_AXIOM]


def read(*formulas):
    program = read_program("\n".join(f"assume {each}" for each in formulas))
    assert not program.diagnostics
    return program.manager, [each.formula for each in program.assumptions]


def solved(manager, formulas, frontend="dag"):
    solver = Solver(manager, Budget(), frontend=frontend, proofs=True)
    for formula in formulas:
        solver.add(formula)
    return solver, solver.check()


def by_one_lemma(manager, formulas, rule, subject):
    """Refute the formulas by asserting that one of them is false."""
    steps = [Step(evidence.PREMISE, [2 * each], NO_TERM, []) for each in formulas]
    steps.append(Step(rule, [2 * each + 1 for each in formulas], subject, []))
    return Proof([*steps, Step(evidence.RESOLUTION, [], NO_TERM, list(range(len(steps))))])


@pytest.mark.parametrize(
    ("rule", "contradictory", "consistent"),
    [
        (evidence.EQUALITY, ["a = b", "f(a) != f(b)"], ["f(a) = f(b)", "a != b"]),
        (evidence.EQUALITY, ["a = b", "p(a)", "not p(b)"], ["a = b", "p(a)", "not q(b)"]),
        (evidence.EQUALITY, ["a = 1", "a = 2"], ["a = 1", "a = b"]),
        (evidence.EQUALITY, ["distinct(a, b, c)", "a = c"], ["not distinct(a, b, c)", "a != c"]),
        (evidence.EQUALITY, ["not distinct(1, 2, 3)"], ["not distinct(1, 2, c)"]),
        (evidence.EQUALITY, ["a = b", "f(a) != f(b)"], ["a = b", "f(a) != g(b)"]),
        (evidence.EQUALITY, ["a = b", "g(a, c) != g(b, c)"], ["a = b", "g(a, c) != g(b, d)"]),
        (evidence.DEFINITION, ["p and q", "not q"], ["p or q", "not q"]),
        (evidence.DEFINITION, ["p -> q", "p", "not q"], ["p -> q", "q", "not p"]),
        (evidence.DEFINITION, ["p <-> q", "q", "not p"], ["p <-> q", "not q", "not p"]),
        (evidence.LIST_AXIOM, ["car(cons(a, b)) != a"], ["car(cons(a, b)) != b"]),
        (evidence.LIST_AXIOM, ["not atom([])"], ["atom([])"]),
        (
            evidence.LIST_AXIOM,
            ["not atom(x)", "cons(car(x), cdr(x)) != x"],
            ["atom(x)", "cons(car(x), cdr(x)) != x"],
        ),
    ],
)
def test_a_rule_proves_what_it_should_and_not_its_neighbour(rule, contradictory, consistent):
    def is_accepted(texts):
        manager, formulas = read(*texts)
        for subject in manager.subterms(formulas):
            try:
                check_proof(manager, formulas, by_one_lemma(manager, formulas, rule, subject))
            except Rejected:
                continue
            return True
        return False

    assert is_accepted(contradictory)
    assert not is_accepted(consistent)


@pytest.mark.parametrize(
    "steps",
    [
        [],
        [Step(evidence.RESOLUTION, [], NO_TERM, [])],
        [Step(evidence.RESOLUTION, [], NO_TERM, [0])],
        [Step(evidence.RESOLUTION, [], NO_TERM, [-1])],
        [Step(evidence.EQUALITY, [], NO_TERM, [])],
        [Step(evidence.PREMISE, [], NO_TERM, [])],
        [Step(evidence.DEFINITION, [], NO_TERM, [])],
        [
            Step(evidence.EQUALITY, [10**6], NO_TERM, []),
            Step(evidence.RESOLUTION, [], NO_TERM, [0]),
        ],
        [Step(evidence.EQUALITY, [-2], NO_TERM, []), Step(evidence.RESOLUTION, [], NO_TERM, [0])],
        [Step(evidence.CASES, [], 0, [])],
        [Step("trust me", [], NO_TERM, [])],
    ],
)
def test_malformed_proofs(steps):
    with pytest.raises(Rejected):
        check_proof(*read("a = b"), Proof(steps))


def damaged(proof, manager, random):
    steps = proof.steps()
    at = random.randrange(len(steps))
    step = steps[at]
    clause = [each ^ (random.random() < 0.3) for each in step.clause if random.random() < 0.8]
    steps[at] = random.choice(
        [
            step._replace(clause=clause),
            step._replace(rule=random.choice(RULES), subject=random.randrange(manager.count())),
            step._replace(rule=evidence.RESOLUTION, uses=list(range(at))),
        ]
    )
    return Proof(steps)


@settings(max_examples=60)
@given(randoms)
def test_no_damage_makes_a_proof_do_without_a_premise_that_is_needed(random):
    words = Vocabulary(random, constants=3)
    manager = words.manager
    candidates = [words.formula(1) for _ in range(20)]
    core = minimal_core(manager, [], candidates, Budget())
    if core is None:
        return
    formulas = [candidates[position] for position in core.members]
    solver, _ = solved(manager, formulas, random.choice(["dag", "ackermann"]))
    proof = solver.refutation()
    check_proof(manager, formulas, proof)
    formulas.remove(random.choice(formulas))
    for attempt in [proof, *(damaged(proof, manager, random) for _ in range(30))]:
        with pytest.raises(Rejected):
            check_proof(manager, formulas, attempt)


def changed(manager, model, name, change):
    number = next(n for n, symbol in enumerate(manager.symbols) if symbol.name == name)
    return model._replace(tables={**model.tables, number: change(model.tables[number])})


def constantly(value):
    return lambda table: dict.fromkeys(table, value)


@pytest.mark.parametrize(
    ("formula", "name", "change", "reason"),
    [
        ("f(a) != f(b)", "f", constantly(99), "makes formula 1 false"),
        ("f(a) != f(b)", "f", lambda table: {}, "lacks a row for f"),
        ("p(a) or q", "q", constantly(7), "another sort"),
        ("a = a", "a", constantly(evidence.TRUE_VALUE), "another sort"),
        ("a = a", "a", constantly(-1), "no value"),
        ("x = cons(a, b)", "car", constantly(99), "do not undo cons"),
        ("x = cons(a, b)", "atom", constantly(evidence.TRUE_VALUE), "atom disagrees"),
        ("x = []", "atom", constantly(evidence.FALSE_VALUE), "atom disagrees"),
    ],
)
def test_damaged_models(formula, name, change, reason):
    manager, formulas = read(formula)
    model = solved(manager, formulas)[0].model()
    check_model(manager, formulas, model)
    with pytest.raises(Rejected, match=reason):
        check_model(manager, formulas, changed(manager, model, name, change))


def test_a_model_may_not_make_the_empty_list_a_pair():
    manager, formulas = read("x = cons(a, b)", "y = []")
    model = solved(manager, formulas)[0].model()
    (pair,) = model.tables[CONS].values()
    with pytest.raises(Rejected, match="is a pair"):
        check_model(manager, [], changed(manager, model, "[]", constantly(pair)))


@pytest.mark.parametrize("symbol", [-1, 10**6])
def test_a_model_has_only_the_symbols_that_there_are(symbol):
    with pytest.raises(Rejected, match="unknown symbol"):
        check_model(*read("true"), evidence.Model({symbol: {(): 2}}, {}, {}, {}, {}))


def test_a_model_may_not_make_numerals_equal():
    manager, formulas = read("p(1) or p(2)")
    solver, answer = solved(manager, formulas)
    assert answer is Answer.SAT
    model = changed(
        manager, changed(manager, solver.model(), "1", constantly(9)), "2", constantly(9)
    )
    with pytest.raises(Rejected, match="two numerals"):
        check_model(manager, formulas, model)
