"""Verdicts under quantifiers: each says what is known, and no more."""

import pytest

import cclsp
from cclsp.analysis.document import Analysis, analyse
from cclsp.analysis.settings import Settings
from cclsp.logic.budget import Budget
from cclsp.program.build import read_program
from support.commands import check_json
from support.process import run

# These have a model, but only an infinite one.
ENDLESS = """assume transitive: forall x, y, z. x < y and y < z -> x < z
assume onwards: forall x. x < s(x)
assume forall x. not x < x
"""


@pytest.fixture(autouse=True)
def few_steps(monkeypatch):
    """Fewer steps in each second, so that interpreted code meets that limit before the clock."""
    monkeypatch.setattr("cclsp.logic.step_limits.QUANTIFIER_STEPS_A_SECOND", 100)


def checked(text):
    return cclsp.check(text, timeout=600, certify=True)


def statuses(result):
    return [claim.status for claim in result.claims]


def test_a_claim_holds_although_consistency_is_open_and_says_so(tmp_path):
    text = ENDLESS + "goal a < s(s(a))\nproblem inner { goal a != s(a) }"
    analysis = analyse(text, Settings(timeout=600))
    assert [verdict.status for verdict in analysis.verdicts] == ["holds", "holds"]
    assert all(
        "not known whether the assumptions are consistent" in v.summary for v in analysis.verdicts
    )
    assert checked(text).claims[0].consistency_unknown
    code, (file,) = check_json("--timeout", "600", "-", stdin=ENDLESS + "goal a < s(a)")
    assert code == 0 and file["claims"][0]["consistency_unknown"] is True


def test_nothing_is_said_of_consistency_that_is_known():
    _, (file,) = check_json("-", stdin="assume forall x. f(f(x)) = x\ngoal f^4(a) = a")
    assert file["claims"][0]["status"] == "holds" and "consistency_unknown" not in file["claims"][0]


def test_an_undecided_claim_says_what_was_tried():
    result = checked(ENDLESS + "goal a < b")
    assert statuses(result) == ["unknown"]
    (found,) = result.diagnostics
    for words in [
        "limit of 60,000 steps",
        "loop in `onwards` (line 2)",
        "candidate has `not a < b`",
    ]:
        assert words in found.message
    assert "no model with up to" in found.message
    assert found.related[0].range.start.line == 2
    assert checked(ENDLESS + "goal a < b") == result


def test_a_loop_is_blamed_on_what_makes_the_terms():
    text = "assume forall x. x < f(x)\nassume forall x, y, z. x < y and y < z -> x < z\n"
    (found,) = checked(text + "assume forall x. not x < x\ngoal a < b").diagnostics
    assert "loop in line 1:" in found.message


def test_an_assumption_is_used_if_the_proof_needs_its_numeral():
    analysis = analyse("assume q\nassume p(0)\ngoal exists x. x != 1", Settings())
    assert [analysis.program.text[slice(*each.span)] for each in analysis.diagnostics()] == [
        "assume q"
    ]


def test_instances_can_run_out():
    result = checked("assume forall x. x = a or x = b or atom(x)\ngoal p")
    assert statuses(result) == ["unknown"]
    assert "no finite model would do" in result.diagnostics[0].message


def test_a_looping_claim_delays_no_other():
    analysis = Analysis(read_program(ENDLESS + "goal a < b\ngoal a < s(a)"), Settings(timeout=600))
    seen = []
    analysis.decide(Budget(), lambda: seen.append([v.status for v in analysis.verdicts]))
    assert seen[-1] == ["pending", "holds"]


def test_a_contradiction_that_only_a_claim_brings_out_makes_every_claim_vacuous():
    deep = "g(h(g(h(g(h(g(h(c))))))))"
    hidden = f"assume forall x. q(x) -> x != {deep}\nassume forall x. q(x)\n"
    result = checked(
        ENDLESS + hidden + f"goal a < s(a)\ngoal r({deep})\nproblem p {{ goal b = b }}"
    )
    assert statuses(result) == ["vacuous"] * 3
    (found,) = [each for each in result.diagnostics if each.code == "contradictory-assumptions"]
    assert [found.range.start.line, *(each.range.start.line for each in found.related)] == [5, 4]


def test_a_claim_with_more_numerals_than_there_are_values_is_vacuous():
    result = checked("assume forall x. x = a\ngoal f(1) = f(2)\ngoal b = c")
    assert statuses(result) == ["vacuous", "vacuous"]


def test_unused_assumptions_are_found():
    result = checked(ENDLESS + "goal a < s(s(a))")
    assert [(each.code, each.range.start.line) for each in result.diagnostics] == [
        ("unused-assumption", 3),
        ("consistency-unknown", 4),
    ]


def test_reduce_refuses():
    done = run("reduce", "-", stdin="assume a = b\nassume forall x. f(x) = x\ngoal f(a) = b")
    assert done.returncode == 1 and "Line 2 has a quantifier" in done.stderr


@pytest.mark.parametrize("command", ["reduce", "export"])
def test_too_many_array_instances_are_refused(command):
    writes = "".join(f"[i{n} := v]" for n in range(200))
    done = run(command, "-", stdin=f"goal a{writes} = a")
    assert done.returncode == 1 and "limit-exceeded" in done.stderr
