"""Damage to the rules and models of arrays, laws and quantifiers, which the checker must reject."""

import pytest

from cclsp.checker.models import check_model
from cclsp.checker.rejection import Rejected
from cclsp.logic import evidence
from cclsp.logic.budget import Budget
from cclsp.logic.evidence import ArrayValue, Model, Proof, Step
from cclsp.logic.quantifiers import instantiate, record
from cclsp.logic.symbols import BOOL, SELECT, STORE, VALUE
from cclsp.logic.terms import NO_TERM, NOT, TermManager
from cclsp.program.build import read_program
from cclsp.solver.engine import Answer, Solver
from support.evidence import check_proof

C = "forall x, y. x + y = y + x"
A = "forall x, y, z. (x + y) + z = x + (y + z)"


def read(*formulas):
    program = read_program("\n".join(f"assume {each}" for each in formulas))
    assert not program.diagnostics
    return program.manager, [each.formula for each in program.assumptions]


def solved(*texts):
    manager, formulas = read(*texts)
    solver = Solver(manager, Budget(steps=500_000), proofs=True)
    for formula in formulas:
        solver.add(formula)
    return manager, formulas, solver, solver.check()


def is_accepted(manager, formulas, proof):
    try:
        check_proof(manager, formulas, proof)
    except Rejected:
        return False
    return True


def one_lemma_refutes(rule, texts):
    manager, formulas = read(*texts)
    denials = [
        2 * manager.argument(f, 0) if manager.kind(f) == NOT else 2 * f + 1 for f in formulas
    ]
    premises = [Step(evidence.PREMISE, [2 * each], NO_TERM, []) for each in formulas]
    end = Step(evidence.RESOLUTION, [], NO_TERM, list(range(len(formulas) + 1)))
    return any(
        is_accepted(manager, formulas, Proof([*premises, Step(rule, denials, subject, []), end]))
        for subject in manager.subterms(formulas)
    )


@pytest.mark.parametrize(
    ("rule", "contradictory", "change"),
    [
        (evidence.ARRAY_AXIOM, ["a[i := v][i] != v"], ("!= v", "!= w")),
        (evidence.READ_OVER_WRITES, ["i != j", "a[i := v][j] != a[j]"], ("i != j", "i != k")),
        (evidence.READ_OVER_WRITES, ["a[1 := v][2] != a[2]"], ("1 :=", "2 :=")),
        (evidence.READ_OVER_WRITES, ["a[1 := v][2] != a[2]"], ("1 :=", "i :=")),
        (evidence.READ_OVER_WRITES, ["a[1 := v][2] != a[2]"], ("a[2]", "a[3]")),
        (evidence.READ_OVER_WRITES, ["b = a[1 := v]", "b[2] != a[2]"], ("b = a", "c = a")),
        (
            evidence.READ_OVER_WRITES,
            ["distinct(i, j, k)", "a[i := v][j] != a[j]"],
            ("j, k", "l, k"),
        ),
        (
            evidence.READ_OVER_WRITES,
            ["distinct(i, j, k)", "a[i := v][j] != a[j]"],
            ("i :=", "j :="),
        ),
        (evidence.AGREEMENT, ["b = a[i := v]", "b[i] = a[i]", "b != a"], ("i :=", "j :=")),
        (evidence.AGREEMENT, ["b = a[i := v]", "b[i] = a[i]", "b != a"], ("a[i :=", "c[i :=")),
        (evidence.EQUALITY, ["not p", "(if p then b else a) != a"], ("b else a", "a else b")),
        (evidence.EQUALITY, ["p", "(if not p then a else b) != b"], ("not p", "not q")),
        (
            evidence.EQUALITY,
            ["p <-> q", "(if p then a else b) != if q then a else b"],
            ("<->", "->"),
        ),
        (evidence.EQUALITY, ["a = b", "p or a = c", "not (c = b or p)"], (" or ", " -> ")),
        (evidence.LAW, [C, "a + b != b + a"], ("b + a", "b + c")),
        (evidence.LAW, [C, "a + b != b + a"], ("y + x", "x + x")),
        (evidence.LAW, [C, "a + b != b + a"], ("forall x, y", "forall x")),
        (evidence.LAW, [C, "a + b != b + a"], ("forall", "exists")),
        (evidence.LAW, [A, "a + b + c != a + (b + c)"], ("(b + c)", "(c + b)")),
        (evidence.LAW, [A, C, "a + b + c != c + (b + a)"], (A, "true")),
        (evidence.LAW, [A, C, "a + b = u", "b + c + a != c + u"], ("a + b = u", "a + a = u")),
        (evidence.LAW, [A, C, "a + a = a", "a + b + a != b + a"], ("a + a = a", "b + b = b")),
    ],
)
def test_a_rule_proves_what_it_should_and_not_its_neighbour(rule, contradictory, change):
    assert one_lemma_refutes(rule, contradictory)
    assert not one_lemma_refutes(rule, [text.replace(*change) for text in contradictory])


PROVED = ["forall x. exists y. r(x, y)", "not exists z. r(a, z)", "b = b"]


@pytest.mark.parametrize("rule", [evidence.INSTANCE, evidence.SKOLEM])
def test_damaged_steps_of_quantifiers(rule):
    manager, formulas, solver, _ = solved(*PROVED)
    steps = solver.refutation().steps()
    assert is_accepted(manager, formulas, Proof(steps))
    b = manager.argument(formulas[2], 0)
    places = [at for at, step in enumerate(steps) if step.rule == rule]
    assert places
    for at in places:
        step = steps[at]
        whole, body = step.clause
        at_b = 2 * instantiate(manager, whole >> 1, [b]) + (body & 1)
        damaged = [
            step._replace(clause=[body]),
            step._replace(clause=[whole, body ^ 1]),
            step._replace(clause=[whole ^ 1, body ^ 1]),
            step._replace(clause=[whole, at_b]),
            step._replace(subject=record(manager, whole >> 1, [b])),
            step._replace(rule=evidence.SKOLEM if rule == evidence.INSTANCE else evidence.INSTANCE),
            step._replace(rule=evidence.RESTRICTION),
        ]
        for each in damaged:
            with pytest.raises(Rejected, match=f"step {at} "):
                check_proof(manager, formulas, Proof([*steps[:at], each, *steps[at + 1 :]]))


def model_of(*texts):
    manager, formulas, solver, answer = solved(*texts)
    assert answer is Answer.SAT
    check_model(manager, formulas, solver.model())
    return manager, formulas, solver.model()


def test_no_cell_of_a_groups_table_can_be_changed():
    unit, inverse = "forall x. e + x = x and x + e = x", "forall x. inv(x) + x = e"
    manager, formulas, model = model_of(A, unit, inverse, "a + a != e")
    plus = next(number for number, symbol in enumerate(manager.symbols) if symbol.name == "+")
    assert len(model.tables[plus]) > len(model.universe[VALUE]) == 3
    for row, value in model.tables[plus].items():
        for other in set(model.universe[VALUE]) - {value}:
            tables = {**model.tables, plus: {**model.tables[plus], row: other}}
            with pytest.raises(Rejected, match="false"):
                check_model(manager, formulas, model._replace(tables=tables))


def test_a_universe_must_hold_every_value():
    manager, formulas, model = model_of("forall x. f(x) != x")
    smaller = {**model.universe, VALUE: model.universe[VALUE][:1]}
    for universe in [smaller, {}, {**model.universe, VALUE: []}, {VALUE: model.universe[VALUE]}]:
        with pytest.raises(Rejected):
            check_model(manager, formulas, model._replace(universe=universe))


@pytest.mark.parametrize(
    "addition", ["car(a) = car(a)", "a[a] = a[a]", "true or forall y. f(y) = 1 or f(y) = 2"]
)
def test_a_finite_model_leaves_no_room_for_lists_arrays_or_more_numerals(addition):
    manager, (few, more) = read("forall x. x = a", f"true or {addition}")
    a = next(number for number, symbol in enumerate(manager.symbols) if symbol.name == "a")
    model = Model({a: {(): 2}}, {}, {BOOL: [0, 1], VALUE: [2]}, {}, {})
    check_model(manager, [few], model)
    with pytest.raises(Rejected):
        check_model(manager, [few, more], model)


@pytest.mark.parametrize(
    ("laws", "texts"),
    [([C], ["a + b != b + a"]), ([C, A], ["a + b + c != b + (c + a)"]), ([A], ["a + b = c"])],
)
def test_a_table_must_obey_its_laws(laws, texts):
    manager, formulas = read(*laws, *texts)
    solver = Solver(manager, Budget())
    solver.add(formulas[-1])
    assert solver.check() is Answer.SAT
    model = solver.model()
    model.tables.update({manager.head(law): {(): 1} for law in formulas[:-1]})
    with pytest.raises(Rejected):
        check_model(manager, formulas, model)


def test_damaged_arrays():
    manager, formulas, model = model_of("b = a[i := v]", "b[j] = w", "distinct(a, b, i, j, v, w)")
    first, second = model.arrays
    alike = ArrayValue(None, model.arrays[first].entries, model.arrays[first].default)
    empty = ArrayValue(None, {}, alike.default)
    for arrays in [{}, {first: alike, second: alike}, {first: empty, second: model.arrays[second]}]:
        with pytest.raises(Rejected):
            check_model(manager, formulas, model._replace(arrays=arrays))
    with pytest.raises(Rejected, match="the same array"):
        check_model(manager, formulas, model._replace(arrays={**model.arrays, 999: alike}))
    for symbol in (SELECT, STORE):
        wrong = dict.fromkeys(model.tables[symbol], first)
        with pytest.raises(Rejected, match="mis"):
            check_model(manager, [], model._replace(tables={**model.tables, symbol: wrong}))


def test_there_are_only_four_arrays_of_two_truth_values():
    manager = TermManager()
    manager.declare_arrays(2, BOOL, BOOL)
    constants = [manager.declare(f"a{n}", (), 2) for n in range(5)]
    tables = {constant: {(): 2 + n} for n, constant in enumerate(constants)}
    four = {2 + n: ArrayValue(None, {0: n & 1, 1: n >> 1}, 0) for n in range(4)}
    check_model(manager, [], Model(dict(list(tables.items())[:4]), four, {}, {}, {}))
    fifths = [ArrayValue(None, {}, 1), ArrayValue(None, {0: 9}, 0), ArrayValue(None, {9: 1}, 0)]
    for arrays in [four, *({**four, 6: fifth} for fifth in fifths)]:
        with pytest.raises(Rejected):
            check_model(manager, [], Model(tables, arrays, {}, {}, {}))


ROW = ArrayValue(None, {}, 20)


@pytest.mark.parametrize(
    ("arrays", "reason"),
    [
        ({10: ArrayValue(None, {-1: 21}, 20)}, "an index is no value"),
        ({10: ArrayValue(None, {21: -1}, 20)}, "an element is no value"),
        ({10: ArrayValue(None, {21: 11}, 20)}, "two sorts"),
        ({10: ROW, 12: ArrayValue(None, {}, 22)}, "is no array"),
        ({10: ROW, 11: ArrayValue(ROW, {}, 20)}, "a base of another sort"),
    ],
)
def test_damaged_arrays_of_several_sorts(arrays, reason):
    manager = TermManager()
    manager.declare_arrays(2, VALUE, VALUE)
    manager.declare_arrays(3, VALUE, VALUE)
    tables = {manager.declare("a", (), 2): {(): 10}, manager.declare("b", (), 3): {(): 11}}
    right = {10: ROW, 11: ArrayValue(None, {}, 20)}
    check_model(manager, [], Model(tables, right, {}, {}, {}))
    with pytest.raises(Rejected, match=reason):
        check_model(manager, [], Model(tables, right | arrays, {}, {}, {}))


def test_an_instance_keeps_to_the_sorts_of_its_variables():
    manager, (formula, other) = read("forall x. p(x)", "q")
    wrong = [2 * formula + 1, 2 * instantiate(manager, formula, [other])]
    steps = [Step(evidence.INSTANCE, wrong, record(manager, formula, [other]), [])]
    with pytest.raises(Rejected, match="step 0 "):
        check_proof(manager, [], Proof([*steps, Step(evidence.RESOLUTION, [], NO_TERM, [0])]))


@pytest.mark.parametrize(
    "needless",
    [
        "big -> forall s, t, u, v, w, x, y. g(g(s, t), g(u, v)) = g(w, g(x, y))",
        "forall z. f(f(z)) = f(z) or exists s, t, u, v, w, x, y. r(s, t, u, v, w, x, y, z)",
    ],
)
def test_a_quantifier_that_the_model_does_not_need_is_not_tried_in_full(needless):
    many = "distinct(a, b, c, d, e, h, i, j, k, l, m, n)"
    model_of(many, "forall x. f(f(x)) = f(x)", "f(a) != a", needless)
