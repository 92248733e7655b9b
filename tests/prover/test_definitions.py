"""Definitions are consistent with no search, and nothing else is taken for one."""

import pytest

from cclsp.analysis.document import analyse
from cclsp.analysis.settings import Settings
from cclsp.checker.clock import Clock
from cclsp.checker.definitions import check_definitions
from cclsp.checker.rejection import Rejected
from cclsp.logic.budget import Budget
from cclsp.program.build import read_program
from cclsp.prover.definitions import set_definitions_aside
from cclsp.prover.obligations import Obligation
from cclsp.prover.service import Prover
from cclsp.solver.engine import Answer

LAW = "forall x, y. x + y = y + x"


def assuming(*formulas):
    return "".join(f"assume {each}\n" for each in formulas)


def read(*formulas):
    program = read_program(assuming(*formulas))
    assert not program.diagnostics
    return program.manager.copy(), [each.formula for each in program.assumptions]


def chain(side, count):
    return [
        formula
        for n in range(count)
        for formula in (
            f"c{side}{n} <-> t{side}{n} < p",
            f"t{side}{n + 1} = if c{side}{n} then m[t{side}{n} := p][q] else t{side}{n} + q",
        )
    ]


@pytest.mark.parametrize("certify", [False, True])
def test_definitions_take_no_search_in_any_order_and_beside_other_assumptions(certify):
    program = read_program(assuming(LAW, "distinct(p, q)", *reversed(chain("a", 300))))
    budget = Budget(steps=100)
    prover, checking = Prover(program.manager), Budget() if certify else None
    result = prover.check(Obligation(program.blocks[0]), budget, checking)
    assert result[:2] == (Answer.SAT, certify or None) and budget.spent < 100


@pytest.mark.parametrize(
    "formulas",
    [
        ["t = 0", "t = 1"],
        ["t = 0 and u = t", "u != 0"],
        ["c <-> not c"],
        ["c <-> d", "d <-> not c"],
        ["t = if t = 0 then 1 else 0"],
        ["0 = 1"],
        ["[] = cons(a, b)"],
        ["t = 0", "t = 0 -> p", "not p"],
        ["t = 0", "u = 1", "forall x. x = a"],
        ["t = 0", "forall x. f(x) != t", "f(a) = 0"],
    ],
)
def test_what_only_looks_like_a_definition_can_contradict(formulas):
    for certify in (False, True):
        analysis = analyse(assuming(*formulas) + "goal z = z", Settings(certify=certify))
        assert analysis.verdicts[0].status == "vacuous"


def test_the_checker_rejects_false_definitions():
    manager, formulas = read("a != b", "t = f(a)", "u = f(t)")
    rest, definitions = set_definitions_aside(manager, formulas)
    assert rest == formulas[:1]
    check_definitions(manager, formulas, rest, definitions, Clock())
    t, u = (name for name, _ in definitions)
    for wrong_rest, wrong_definitions in [
        (rest, definitions[::-1]),
        (rest, definitions[:1]),
        ([], definitions),
        ([*rest, manager.negate(rest[0])], definitions),
        ([*rest, formulas[2]], definitions[:1]),
        (rest, [(u, formulas[1]), (t, formulas[2])]),
    ]:
        with pytest.raises(Rejected):
            check_definitions(manager, formulas, wrong_rest, wrong_definitions, Clock())
    manager, formulas = read("t = 0", "forall x. x != t")
    with pytest.raises(Rejected, match="quantifier"):
        check_definitions(
            manager,
            formulas,
            formulas[1:],
            [(manager.argument(formulas[0], 0), formulas[0])],
            Clock(),
        )


@pytest.mark.parametrize(
    ("formulas", "reason"),
    [
        (["t = 0", "p or forall x. x != t"], "quantifier"),
        (["c <-> forall x. c and p(x)"], "quantifier"),
        (["c -> false"], "no equation"),
        (["0 = 1"], "no name"),
        (["[] = cons(a, b)"], "no name"),
        (["f(a) = b"], "no name"),
        (["c <-> not c"], "before it is defined"),
    ],
)
def test_the_checker_knows_a_definition_when_it_sees_one(formulas, reason):
    manager, (first, *rest) = read(*formulas)
    with pytest.raises(Rejected, match=reason):
        check_definitions(
            manager, [first, *rest], rest, [(manager.argument(first, 0), first)], Clock()
        )


def test_a_large_support_is_not_cut_down_by_a_search_for_each_member():
    text = assuming("ta0 = tb0", *chain("a", 80), *chain("b", 80), "spare = f(ta9)")
    analysis = analyse(text + "goal ta80 = tb80")
    assert [text[each.span.start : each.span.end] for each in analysis.diagnostics()] == [
        "assume spare = f(ta9)"
    ]
    support = analysis.core(analysis.program.claims[0], Budget(steps=50_000))
    assert (len(support.assumptions), support.minimal) == (321, False)
