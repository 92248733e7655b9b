"""Verdicts and messages where the signs have a meaning, and where they may lack one."""

import re

import pytest

import cclsp
from cclsp.analysis.document import Analysis, analyse
from cclsp.analysis.implied import implied_claims
from cclsp.analysis.meanings import NumberProver
from cclsp.analysis.settings import Settings
from cclsp.logic import step_limits
from cclsp.logic.budget import Budget
from cclsp.program.build import read_program
from cclsp.prover.service import Prover
from cclsp.solver.engine import Answer
from cclsp.source.diagnostics import apply_edits

EXERCISE = "1 <= x <= 2 and f(x) != f(1) and f(x) != f(2)"
GROUP = "assume forall x. e * x = x\n"


def statuses(text):
    return [each.status for each in analyse(text).verdicts]


def error(text):
    (found,) = (each for each in analyse(text).diagnostics() if each.code.severity != "hint")
    return found


def fixed(text):
    return {fix.title: apply_edits(text, fix.edits) for fix in error(text).fixes}


def test_a_file_with_no_sign_or_a_stated_meaning_is_not_asked_again(monkeypatch):
    monkeypatch.setattr(NumberProver, "ask", None)
    assert statuses("assume a != 1\nexpect sat a = 2\ngoal a = b") == ["holds", "fails"]
    assert statuses("assume uninterpreted\nassume 2 < 1\nexpect sat a < a") == ["holds"]
    assert statuses("goal a = b -> a + 1 = b + 1") == ["holds"]


@pytest.mark.parametrize("frontend", ["dag", "ackermann"])
def test_nothing_passes_on_a_model_that_the_integers_refute(frontend):
    result = cclsp.check(f"expect sat {EXERCISE}", frontend=frontend)
    assert [each.status for each in result.claims] == ["unchecked"]
    assert [each.code for each in result.diagnostics] == ["meaning-needed"]


def test_such_a_claim_is_never_seen_to_hold_on_the_way():
    analysis, seen = Analysis(read_program("expect sat 2 < 1"), Settings()), set()
    analysis.decide(Budget(cancelled=lambda: seen.add(analysis.verdicts[0].status)))
    assert seen <= {"pending", "unchecked"} and analysis.verdicts[0].status == "unchecked"


def test_there_is_a_fix_for_each_meaning_and_none_is_certain():
    text = f"expect sat {EXERCISE}"
    assert {title: statuses(each) for title, each in fixed(text).items()} == {
        "Assume integers": ["fails"],
        "Assume reals": ["holds"],
        "Assume uninterpreted": ["holds"],
    }
    assert not any(fix.certain for fix in error(text).fixes)


def test_a_meaning_that_does_not_fit_is_neither_asked_about_nor_offered():
    assert statuses("expect sat 0 < x < 1 and y = 0.5") == ["holds"]
    assert list(fixed("expect sat 1.0 < 0")) == ["Assume reals", "Assume uninterpreted"]
    assert "signs are uninterpreted" in error("goal x % 2 = 0.5").message
    assert list(fixed("expect sat x % 2 = 2")) == ["Assume integers", "Assume uninterpreted"]


def test_refuted_assumptions_are_reported_once_and_mended_in_their_own_block():
    text = "assume x < y\nassume p\nassume y < x\nproblem a { goal p }\nproblem b { goal q }\n"
    found = error(text)
    assert found.code.name == "meaning-needed" and "together with line 1." in found.message
    assert text[slice(*found.span)] == "y < x" and statuses(text) == ["unchecked"] * 2
    assert fixed(text)["Assume uninterpreted"] == "assume uninterpreted\n" + text


def test_assumptions_with_no_claim_are_asked_about_unless_an_inner_block_has_the_meaning():
    analysis = analyse("assume 0 < x < 1")
    assert analysis.verdict(implied_claims(analysis.program)[0]).status == "unchecked"
    assert not cclsp.check("assume 0 < x < 1").ok
    assert cclsp.check("assume 0 < x < 1\nproblem p { assume reals; goal x < 2 }").ok


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("goal i < i + 1", "integers"),
        ("expect unsat 2 * x = 1", "integers"),
        ("goal 0.5 + 0.5 = 1", "reals"),
        ("assume x < y\nproblem p {\n  goal x != y\n}\nproblem q { assume reals }", "integers"),
        ("goal 1 < 2\nproblem p { assume uninterpreted; expect sat 2 < 1 }", "integers"),
        ("goal 1 < 2\nproblem p { expect sat x = 0.5 }", "integers"),
        ("assume exists x. p(x - a)\ngoal 1 + 1 = 2", "integers"),
    ],
)
def test_a_claim_that_lacks_only_arithmetic_leads_with_that(text, meaning):
    found = error(text)
    assert re.match(rf"This (goal )?needs arithmetic: .* over the {meaning},", found.message)
    assert found.fixes[0].title.startswith(f"Assume {meaning}")
    assert cclsp.check(apply_edits(text, found.fixes[0].edits)).ok


def test_the_user_s_own_signs_are_not_asked_about_but_the_others_are():
    assert statuses(GROUP + "expect sat a * b != b * a") == ["holds"]
    assert statuses(GROUP + "expect sat a + b != b + a") == ["unchecked"]
    assert statuses(GROUP + "expect sat a * b < b * a") == ["holds"]
    assert not error("assume forall x, y. x * y = x\ngoal 1 + 1 = 2").fixes


def test_a_guard_whose_signs_mean_nothing_is_pointed_out():
    found = error("assume forall k. 0 <= k < n -> p(k)\ngoal 0 < n -> p(0)")
    assert "The signs are uninterpreted: `assume integers`" in found.message


def test_if_the_integers_are_undecided_the_verdict_stands_and_says_so(monkeypatch):
    monkeypatch.setattr(step_limits, "OVER_NUMBERS", 0)
    monkeypatch.setattr(step_limits, "DETAIL", 0)
    analysis = analyse("expect sat 3 * x + 5 * y = 1\ngoal 3 * x + 5 * y != 1")
    passed, failed = analysis.verdicts
    assert passed.status == "holds" and "signs uninterpreted" in passed.summary
    assert failed.status == "fails" and "signs are uninterpreted" in failed.diagnostic.message
    assert analysis.numeric_obligation(failed.claim) is None


def test_if_they_agree_there_is_an_obligation_with_real_arithmetic():
    analysis = analyse("goal x + 1 > y -> x > y\nproblem p { assume uninterpreted; goal x < y }")
    unstated, free = analysis.program.claims
    prover, obligation = Prover(analysis.manager.copy()), analysis.numeric_obligation(unstated)
    assert prover.check(obligation, Budget()).answer is Answer.SAT
    assert prover.model(obligation, Budget())[1].numbers
    assert analysis.numeric_obligation(free) is None
    assert [analysis.signs_are_free(each) for each in (unstated, free)] == [False, True]


@pytest.mark.parametrize(
    ("text", "example"),
    [
        ("goal x + 1 > y -> x > y", "`x = 0` and `y = 0`, it can be false"),
        ("assume integers\nassume 500 < y\ngoal x != y - 501", "`x = 0` and `y = 501`, it can"),
        ("assume integers\ngoal a[i] != 3", "`i = 0` and `a[i] = 3`, it can be false"),
        ("assume reals\nexpect unsat 2 * x = -1", "`x = -0.5`, it can be true"),
    ],
)
def test_a_failing_claim_shows_small_numbers(text, example):
    assert f". With {example}" in error(text).message.splitlines()[0]


def test_the_part_that_is_blamed_is_false_of_numbers_too():
    assert "Nothing forces `x < y`." in error("goal 3 < 5 and x < y").message


def test_no_law_is_offered_that_the_numbers_rule_out():
    text = "assume f(a, b) < f(b, a)\ngoal p(f(c, d)) -> p(f(d, c))"
    assert not error(text).fixes and error("assume uninterpreted\n" + text).fixes
    assert not error("goal a % b = b % a").fixes


@pytest.mark.parametrize("statement", ["goal 0 <= x * x", "assume x * x < 0\ngoal p"])
def test_an_unknown_from_products_does_not_blame_the_time(statement):
    message = error(f"assume integers\n{statement}").message
    assert "Products of unknowns" in message and "time limit" not in message


@pytest.mark.parametrize(
    ("text", "unused"),
    [
        ("assume integers\ngoal a = b -> a + 1 = b + 1", [1]),
        ("assume integers\nassume p\ngoal a < a + 1", [2]),
        ("assume uninterpreted\ngoal a = a", [1]),
        ("assume uninterpreted\nassume 2 < 1\ngoal 2 < 1", []),
        ("assume reals\nassume 0 < x and x < 1\ngoal 0 < x", []),
    ],
)
def test_a_meaning_is_unused_only_if_it_can_go(text, unused):
    assert [each.range.start.line for each in cclsp.check(text).diagnostics] == unused


def test_classes_hold_what_arithmetic_entails_and_a_fixed_value():
    (problem,) = cclsp.classes("assume integers\nassume x <= y <= x\nassume 4 < 2 * z < 8")
    assert {("x", "y"), ("3", "z"), ("6", "2 * z")} <= set(problem.classes)


def test_slices_and_reused_models_do_not_forget_the_meaning(monkeypatch):
    chain = [f"assume x{n} < x{n + 1} or p{n}" for n in range(20)]
    claims = [
        f"{kind} not p{n} and x{n + 1} {sign} x{n} + 1"
        for n in range(0, 20, 7)
        for kind, sign in [("expect unsat", "<"), ("expect sat", "=")]
    ]
    between = "expect sat not p3 and x4 < x3 + 1"
    text = "\n".join(
        [
            *chain,
            f"problem a {{ assume uninterpreted; {between}; {between}; {between} }}",
            "problem b { assume integers",
            *claims,
            f"}}\nproblem c {{ assume reals; {between} }}",
            f"problem d {{ assume integers; {between} }}",
            f"problem e {{ {between} }}",
        ]
    )
    monkeypatch.setattr(step_limits, "SMALL_SCOPE", 4)
    assert statuses(text) == ["holds"] * 10 + ["fails", "unchecked"]


def integer_procedure(steps, goal):
    return f"assume integers\nprocedure p(x, y) {{\n{steps}\n}}\ngoal {goal}"


@pytest.mark.parametrize(
    ("steps", "goal", "repair"),
    [
        ("if x < y { return y + x }\nreturn x - y", "0 <= p(a, b)", "`-` for `+`"),
        ("if x <= y { return x }\nreturn y - 1", "p(a, b) < b", "`<` for `<=`"),
        ("if x <= 1000 { return 1 }\nreturn 2", "p(a, b) = 1 <-> a < 1000", "`<` for `<=`"),
        ("return 3 * x + y", "p(a, b) = b + a + a", "`2` for `3`"),
        ("return x / 2", "p(2 * a + 1, b) = 1", "`%` for `/`"),
    ],
)
def test_a_slip_in_an_integer_procedure_gets_its_repair(steps, goal, repair):
    text = integer_procedure(steps, goal)
    assert f"With {repair} on line 3, the goal holds." in error(text).message
    assert all(cclsp.check(each).ok for each in fixed(text).values())


def test_no_repair_makes_an_assumption_false_of_numbers():
    text = "assume x = f(a)\nassume y = f(b)\nassume a < b\nassume x < y\ngoal g(x) = g(y)"
    assert not error(text).fixes and error("assume uninterpreted\n" + text).fixes


@pytest.mark.parametrize("meaning", ["assume integers", "assume reals", ""])
@pytest.mark.parametrize("guard", ["x < y", "x + 777 = y"])
def test_the_facts_of_a_run_are_true_of_its_numbers(meaning, guard):
    steps = f"if {guard} {{ return x * 5 + 7 }}\nreturn y"
    text = integer_procedure(steps, f"{guard} -> p(x, y) = g(x)").replace(
        "assume integers", meaning
    )
    message = error(text).message
    x, y = (float(re.search(rf"`{name} = (\S+)`", message)[1]) for name in "xy")
    assert f"`{guard}` (line 3) is true" in message
    assert x < y if "<" in guard else x == y - 777


def test_under_very_many_assumptions_a_claim_is_still_asked_about_alone():
    many = "".join(f"assume x{at + 1} = f(x{at})\n" for at in range(2_100))
    result = cclsp.check(many + "expect sat 2 < 1\nexpect sat x0 < x1")
    assert [claim.status for claim in result.claims] == ["unchecked", "holds"]
