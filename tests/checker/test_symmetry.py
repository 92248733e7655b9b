"""The rule for symmetry breaking, which must never lose the last model."""

import pytest

from cclsp.checker.clock import Clock
from cclsp.checker.rejection import Rejected
from cclsp.checker.symmetry import breaking
from cclsp.logic.budget import Budget
from cclsp.logic.evidence import Symmetry
from cclsp.logic.terms import APPLY, DISTINCT
from cclsp.program.build import read_program
from cclsp.solver.engine import Answer, Solver
from support.evidence import check_proof
from support.generators.problems import pigeonhole

ALIKE = ["distinct(a, b, c)", "t = a or (b = t or t = c)", "u = c or u = b or u = a"]


def read(*formulas):
    program = read_program("\n".join(f"assume {each}" for each in formulas))
    assert not program.diagnostics
    return program.manager, [each.formula for each in program.assumptions]


def extended(texts, *symmetries):
    """The last of the texts only supplies terms. Each is known by its symbol's name."""
    manager, formulas = read(*texts, "f(a, b) = t or p or 1 = 2")
    terms = {manager.symbol(t).name: t for t in range(manager.count()) if manager.kind(t) == APPLY}
    formulas.pop()
    for term, *constants in symmetries:
        symmetry = Symmetry(terms[term], [terms[each] for each in constants])
        formulas += breaking(manager, formulas, symmetry, Clock())
    return formulas


def test_each_symmetry_leaves_fewer_constants_for_the_next():
    assert len(extended([*ALIKE, "car(x) = y[x]"], "tabc", "ubc")) == len(ALIKE) + 1 + 3


@pytest.mark.parametrize(
    ("more", "symmetries", "reason"),
    [
        (["t != a"], ["tabc"], "tell apart"),
        (["t != c"], ["tabc"], "tell apart"),
        (["r(a, b)", "r(b, c)", "r(c, a)"], ["tabc"], "tell apart"),
        (["q(a) -> q(b)"], ["tab"], "tell apart"),
        (["q(a) or (q(b) and q(c))"], ["tabc"], "tell apart"),
        (["(q(a) and true) or (q(b) and false)"], ["tab"], "tell apart"),
        (["t != u"], ["tabc", "uabc"], "tell apart"),
        ([], ["tabc", "tbca"], "tell apart"),
        ([], ["fabc"], "its own term"),
        ([], ["abca"], "its own term"),
        ([], ["t12"], "no names"),
        ([], ["tap"], "no names"),
        ([], ["pab"], "no names"),
        ([], ["taf"], "no names"),
        ([], ["taa"], "different"),
        ([], ["t"], "different"),
        (["forall x. x = a -> x != t"], ["tabc"], "a body"),
    ],
)
def test_false_symmetries(more, symmetries, reason):
    with pytest.raises(Rejected, match=reason):
        extended([*ALIKE, *more], *symmetries)


@pytest.mark.parametrize("symmetry", [Symmetry(-1, [2, 3]), Symmetry(2, [3, 10**6])])
def test_a_symmetry_is_about_terms_that_there_are(symmetry):
    with pytest.raises(Rejected, match="no such term"):
        breaking(*read(*ALIKE), symmetry, Clock())


def test_a_proof_rests_on_its_symmetries_beside_unrelated_assumptions():
    manager, formulas = read("x = cons(y, z)", "y != z or m[x := y][z] = 1")
    *placed, apart = pigeonhole(manager, 12)
    holes = [manager.argument(case, 1) for case in manager.arguments(placed[0])]
    formulas += [*placed, apart, manager.make(DISTINCT, holes)]
    solver = Solver(manager, Budget(steps=1_000_000), proofs=True)
    for formula in formulas:
        solver.add(formula)
    assert solver.check_alone() is Answer.UNSAT
    proof = solver.refutation()
    check_proof(manager, formulas, proof)
    special = manager.negate(manager.equal(holes[0], manager.argument(formulas[0], 0)))
    with pytest.raises(Rejected, match="tell apart"):
        check_proof(manager, [*formulas, special], proof)
    proof.symmetries = []
    with pytest.raises(Rejected, match="premise"):
        check_proof(manager, formulas, proof)
