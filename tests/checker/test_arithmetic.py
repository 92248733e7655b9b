"""Damage to the lemmas and models of arithmetic, which the checker must reject."""

from fractions import Fraction

import pytest

from cclsp.checker.models import check_model
from cclsp.checker.rejection import Rejected
from cclsp.logic import evidence, numbers
from cclsp.logic.budget import Budget
from cclsp.logic.evidence import ArrayValue, Proof, Step
from cclsp.logic.symbols import BOOL, VALUE
from cclsp.logic.terms import NO_TERM, NOT
from cclsp.program.build import read_program
from cclsp.solver.engine import Answer, Solver
from support.evidence import check_proof


def read(meaning, *texts):
    program = read_program("\n".join(f"assume {each}" for each in texts))
    manager = program.manager.copy()
    stated = [numbers.meaning(manager, meaning)] if meaning else []
    return manager, stated + [each.formula for each in program.assumptions]


def is_refuted(manager, formulas, rule, subject):
    denials = [
        2 * manager.argument(f, 0) if manager.kind(f) == NOT else 2 * f + 1 for f in formulas
    ]
    premises = [Step(evidence.PREMISE, [2 * each], NO_TERM, []) for each in formulas]
    end = Step(evidence.RESOLUTION, [], NO_TERM, list(range(len(formulas) + 1)))
    try:
        check_proof(manager, formulas, Proof([*premises, Step(rule, denials, subject, []), end]))
    except Rejected:
        return False
    return True


@pytest.mark.parametrize(
    ("meaning", "texts", "coefficients", "is_right"),
    [
        ("reals", ["x <= y", "2 * y < 2 * x"], [1, 1], True),
        ("reals", ["x <= y", "2 * y < 2 * x"], [2, 1], False),
        ("reals", ["x <= y", "2 * y < 2 * x"], [1], False),
        ("reals", ["x <= y", "2 * y < 2 * x"], [0, 0], False),
        ("reals", ["x <= y", "2 * y <= 2 * x"], [1, 1], False),
        ("", ["x <= y", "2 * y < 2 * x"], [1, 1], False),
        ("uninterpreted", ["x <= y", "2 * y < 2 * x"], [1, 1], False),
        ("reals", ["x <= y", "x < y"], [-1, 1], False),
        ("reals", ["x = y", "x < y"], [-1, 1], True),
        ("reals", ["x = y", "x < y"], [1, 1], False),
        ("reals", ["x != y", "x < y"], [-1, 1], False),
        ("reals", ["x <= 1", "y < z", "1 <= x"], [1, 0, 1], False),
        ("integers", ["0 < x", "x < 1"], [1, 1], True),
        ("reals", ["0 < x", "x < 1"], [1, 1], False),
        ("integers", ["1 <= 3 * x", "3 * x <= 2"], [1, 1], True),
        ("integers", ["1 <= 3 * x", "3 * x <= 3"], [1, 1], False),
        ("reals", ["x / 2 * 2 < x"], [1], True),
        ("integers", ["x / 2 * 2 < x"], [1], False),
        ("reals", ["x / 0 < 0"], [1], False),
        ("integers", ["(x + 1) * y < y * x + y"], [1], True),
        ("integers", ["x * x < x"], [1], False),
    ],
)
def test_a_sum_of_inequalities(meaning, texts, coefficients, is_right):
    manager, formulas = read(meaning, *texts)
    factors = [numbers.numeral(manager, each) for each in coefficients]
    record = manager.apply(manager.declare("record", (), BOOL), factors)
    assert is_refuted(manager, formulas, evidence.FARKAS, record) == is_right


@pytest.mark.parametrize(
    ("meaning", "texts", "is_right"),
    [
        ("integers", ["x <= y", "y <= x", "x != y"], True),
        ("integers", ["x <= y", "x != y"], False),
        ("", ["x <= y", "y <= x", "x != y"], False),
        ("reals", ["y != 0", "x != y * (x / y)"], True),
        ("reals", ["x != y * (x / y)"], False),
        ("integers", ["y != 0", "x != y * (x / y)"], False),
    ],
)
def test_an_axiom(meaning, texts, is_right):
    manager, formulas = read(meaning, *texts)
    subjects = manager.subterms(formulas)
    rule = evidence.ARITHMETIC_AXIOM
    assert any(is_refuted(manager, formulas, rule, each) for each in subjects) == is_right


def model_of(meaning, *texts):
    manager, formulas = read(meaning, *texts)
    solver = Solver(manager, Budget(steps=5_000_000))
    for formula in formulas:
        solver.add(formula)
    assert solver.check() is Answer.SAT
    model = solver.model()
    check_model(manager, formulas, model)
    return manager, formulas, model


def test_a_model_with_other_numbers_is_rejected():
    manager, formulas, model = model_of("integers", "x + y = 7", "x - y = 1", "2 * z < 0")
    values = model.numbers[VALUE]
    x, y, z = (
        next(
            table[()] for head, table in model.tables.items() if manager.symbols[head].name == name
        )
        for name in "xyz"
    )
    changes = [{x: 100}, {x: 3, y: 4}, {z: Fraction(-1, 2)}, {999: 4}]
    for damaged in [{}, {VALUE: {}}, *({VALUE: values | each} for each in changes)]:
        with pytest.raises(Rejected):
            check_model(manager, formulas, model._replace(numbers=damaged))


@pytest.mark.parametrize(
    ("meaning", "true", "false"),
    [
        ("integers", "forall k. 0 <= k < n -> a[k] = 0", "forall k. 0 <= k <= n -> a[k] = 0"),
        ("integers", "forall k. not n < k < n + 1", "forall k. not n < k < n + 2"),
        ("reals", "forall k. k < n or n <= k", "forall k. not n < k < n + 1"),
        ("integers", "exists k. n < k", "forall k. k < 1000 * n"),
        ("", "forall k. k = n or a[k] = 0", "forall j, k. j = k or j = n or k = n or a[j] != a[k]"),
    ],
)
def test_a_quantifier_is_evaluated_at_every_value(meaning, true, false):
    texts = ["a[n] = 1 and 2 < n", true, f"true or {false}"]
    manager, formulas, model = model_of(meaning, *texts)
    with pytest.raises(Rejected):
        check_model(manager, [*formulas, manager.argument(formulas[-1], 1)], model)


def test_an_array_with_another_default_is_no_model():
    manager, formulas, model = model_of("", "forall k. k = n or a[k] = 0", "a[n] = 1")
    [(value, array)] = model.arrays.items()
    with pytest.raises(Rejected):
        check_model(
            manager, formulas, model._replace(arrays={value: ArrayValue(None, array.changes, 99)})
        )
