"""The commands and the reports, on claims about runs."""

import json
from xml.etree import ElementTree

import pytest

import cclsp
from support.process import run

COUNT = """assume integers
procedure count(n) {
  i := 0
  while i < n { i := i + 1 }
  return i
}
"""
CALLS = """assume integers
procedure positive(x) requires 0 < x { return x }
procedure sum(x)
  requires 0 < x
  ensures big: 0 < result
{
  return positive(x - 1) + positive(x) + positive(x - 2)
}
"""


def test_junit_gives_each_call_on_a_line_its_own_name_and_its_own_run():
    done = run("check", "--format=junit", "-", stdin=CALLS)
    cases = {
        x.get("name"): x.find("failure") for x in ElementTree.XML(done.stdout).iter("testcase")
    }
    assert done.returncode == 1
    assert cases.pop("sum / call positive(x)") is None
    assert {name: failure.text.split(": ")[0] for name, failure in cases.items()} == {
        "sum / ensures big": "-:5:16",
        "sum / call positive(x - 1)": "-:7:10",
        "sum / call positive(x - 2)": "-:7:42",
    }


def test_sarif_tells_two_calls_on_a_line_apart():
    [log] = json.loads(run("check", "--format=sarif", "-", stdin=CALLS).stdout)["runs"]
    rules = log["tool"]["driver"]["rules"]
    results = [each for each in log["results"] if each["ruleId"] == "contract-fails"]
    assert len({json.dumps(each["partialFingerprints"]) for each in results}) == 3
    assert {rules[each["ruleIndex"]]["id"] for each in results} == {"contract-fails"}
    assert "claim-unchecked" in [rule["id"] for rule in rules]


@pytest.mark.parametrize(
    ("form", "table"),
    [
        ("text", "        rounds  i\n        0       0\n        1       1\n"),
        ("github", "%0A  rounds  i%0A  0       0%0A  1       1%0A"),
    ],
)
def test_the_table_of_a_run_stays_aligned(form, table):
    done = run("check", "--format", form, "-", stdin=COUNT + "goal count(1) = 0")
    assert table in done.stdout
    assert done.stdout.endswith("Failed: 1 claim fails (1 file).\n")


@pytest.mark.parametrize(("choice", "count"), [("big", 1), ("5", 1), ("7", 3), ("sum", 4)])
def test_a_claim_is_chosen_by_its_label_its_line_or_its_procedure(choice, count):
    done = run("explain", "-", choice, stdin=CALLS)
    assert (done.returncode, len(done.stdout.split("\n\n"))) == (0, count)


@pytest.mark.parametrize(
    ("arguments", "text", "why"),
    [
        (["reduce", "-"], CALLS, "Line 5 has a claim about a procedure's runs."),
        (["reduce", "-"], COUNT + "goal count(1) = 1", "Line 7 calls `count`, which runs a loop."),
        (["reduce", "-"], COUNT + "assume count(1) = a", "Line 7 calls `count`"),
        (["graph", "-", "big"], CALLS, "this one fails"),
    ],
)
def test_a_refusal_names_its_cause(arguments, text, why):
    done = run(*arguments, stdin=text)
    assert (done.returncode, done.stdout) == (1, "")
    assert why in done.stderr


def test_classes_beside_a_call_of_a_loop_are_not_called_complete():
    text = COUNT + "problem p { goal count(1) = 1 }\nproblem q { goal a = b }"
    assert [each.incomplete for each in cclsp.classes(text)] == [False, True, False]
    assert run("classes", "-", stdin=text).stdout.count("ignore what loops compute") == 1


def test_the_api_has_the_claims_of_procedures():
    found = [(each.kind, each.status) for each in cclsp.check(CALLS).claims]
    assert found == [("ensures", "fails"), ("call", "fails"), ("call", "holds"), ("call", "fails")]


def test_fix_does_not_answer_an_exercise_by_ignoring_a_loop():
    done = run("fix", "--problems=lines", "-", stdin=COUNT + "count(2) = 3\n")
    assert done.stdout == COUNT + "expect sat count(2) = 3\n"
    assert "line 7: It is not decided" in done.stderr


def test_fix_puts_no_problem_round_a_step():
    procedure = "procedure f(x) {\n  assert g(x) = g(x)\n  return x\n}\n"
    done = run("fix", "--problems=lines", "-", stdin=procedure + "g(a, b) = a\n")
    assert done.stdout.startswith(procedure)
