"""Asking with a slice of the assumptions gives what asking with them all does, for less."""

import random
import runpy

import pytest

from cclsp.analysis.document import analyse
from cclsp.analysis.settings import Settings
from cclsp.logic import step_limits
from cclsp.logic.budget import Budget
from support.process import ROOT

FAMILIES = runpy.run_path(str(ROOT / "benchmarks" / "families.py"))["FAMILIES"]


def loose_document(seed):
    """Many small formulas, each about its neighbours, a few common names and two numerals."""
    rng = random.Random(seed)

    def term(near, depth=1):
        if depth and rng.random() < 0.3:
            return f"{rng.choice('fg')}({term(near, depth - 1)})"
        return rng.choice([f"x{near + rng.randrange(3)}"] * 9 + ["a", "b", "0", "1"])

    def literal(near):
        if rng.random() < 0.2:
            return f"{rng.choice(['', 'not '])}p({term(near)})"
        return f"{term(near)} {rng.choice(['=', '=', '!='])} {term(near)}"

    def formula(near, widths):
        return " or ".join(literal(near) for _ in range(rng.choice(widths)))

    def claims(count):
        kinds = ["goal", "goal", "expect sat", "expect unsat"]
        return [
            f"{rng.choice(kinds)} {formula(rng.randrange(60), [1, 1, 2])}" for _ in range(count)
        ]

    lines = [f"assume {formula(near, [2, 2, 2, 3, 3, 1])}" for near in range(0, 60, 2)] + claims(12)
    for number in range(6):
        own = [f"assume {formula(rng.randrange(60), [1, 2])}" for _ in range(2)]
        lines += [f"problem p{number} {{", *own, *claims(2), f"problem q {{ {claims(1)[0]} }}", "}"]
    return "\n".join(lines)


@pytest.mark.parametrize("seed", range(40))
def test_verdicts_and_reasons_are_those_of_the_whole(monkeypatch, seed):
    found = []
    for small in (10**9, 8):
        monkeypatch.setattr(step_limits, "SMALL_SCOPE", small)
        analysis = analyse(loose_document(seed), Settings(timeout=600, certify=seed % 4 > 0))
        found.append([(each.is_certified, each.diagnostic) for each in analysis.verdicts])
        assert not analysis.program.diagnostics
    assert found[0] == found[1]


@pytest.mark.parametrize("name", FAMILIES)
def test_four_times_the_claims_and_assumptions_take_under_six_times_the_steps(name):
    steps = []
    for size in (150, 600):
        budget = Budget()
        analysis = analyse("\n".join(FAMILIES[name].lines(size)), Settings(timeout=600), budget)
        found = {(each.status, each.is_certified) for each in analysis.verdicts}
        assert found == {(FAMILIES[name].status, True)}
        steps.append(budget.spent + 20_000)  # The search pays in instalments.
    assert steps[1] < 6 * steps[0]


def test_a_quantifier_that_bounds_the_values_bears_on_names_that_it_does_not_mention():
    lines = [f"assume p{i}(c{i}) or q{i}(c{i})" for i in range(80)]
    lines += ["assume forall x. x = u or x = v", *["goal a = b or b = c or a = c"] * 3]
    lines += ["expect sat distinct(d, e, f)", "expect sat d != e", "goal g(d) = d"]
    statuses = [each.status for each in analyse("\n".join(lines), Settings(timeout=600)).verdicts]
    assert statuses == ["holds"] * 3 + ["fails", "holds", "fails"]
