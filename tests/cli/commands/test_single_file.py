"""The commands that take one file. What they compute is tested with the modules behind them."""

import json
import re
import subprocess

import pytest

from support.commands import FILE_COMMANDS, HOLDS, check_json, pigeonhole, statuses
from support.process import CCLSP, ROOT, run

TWO_PROBLEMS = """\
assume a = b
problem first {
  goal same: f(a) = f(b)
  goal other: f(a) =
    c
}
problem second {
  assume b = c
  problem inner {
    goal same: g(a) = g(c)
  }
}
"""


def output_of(*arguments, stdin):
    done = run(*arguments, stdin=stdin)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def test_classes_as_json_lists_the_files_own_block_first():
    assert json.loads(output_of("classes", "--format=json", "-", stdin=TWO_PROBLEMS)) == {
        "version": 1,
        "problems": [
            {"name": None, "classes": [["a", "b"]]},
            {"name": "first", "classes": [["a", "b"], ["c"], ["f(a)", "f(b)"]]},
            {"name": "second", "classes": [["a", "b", "c"]]},
            {"name": "inner", "classes": [["a", "b", "c"], ["g(a)", "g(c)"]]},
        ],
    }


def test_classes_as_text_elides_long_ones_and_tells_of_contradiction():
    chain = " = ".join(f"x{n}" for n in range(60))
    text = f"problem long {{\nassume {chain}\n}}\nproblem bad {{\nassume a = b and a != b\n}}\n"
    long, bad = output_of("classes", "-", stdin=text).split("\n\n")
    assert re.fullmatch(r"problem long \(line 1\):\n  \{(x\d+, ){50}… and 10 more\}", long)
    assert re.fullmatch(r"problem bad \(line 4\):\n  .*contradictory.*\n  \{a, b\}\n", bad)
    problems = json.loads(output_of("classes", "--format=json", "-", stdin=text))["problems"]
    assert [problem.get("contradictory") for problem in problems] == [None, None, True]


@pytest.mark.parametrize(
    ("claim", "chosen"),
    [
        ([], ["f(a) = f(b)", "f(a) = c", "g(a) = g(c)"]),
        (["other"], ["f(a) = c"]),
        (["5"], ["f(a) = c"]),
        (["same"], ["f(a) = f(b)", "g(a) = g(c)"]),
        (["second"], ["g(a) = g(c)"]),
    ],
)
def test_a_claim_is_chosen_by_label_line_or_problem(claim, chosen):
    shown = output_of("explain", "-", *claim, stdin=TWO_PROBLEMS)
    headlines = [row for row in shown.splitlines() if row.startswith("goal")]
    for headline, formula in zip(headlines, chosen, strict=True):
        assert formula in headline


@pytest.mark.parametrize(
    ("command", "claim", "message"),
    [
        ("explain", "sane", "or one of same, other"),
        ("trace", "8", "the nearest is on line 10"),
        ("graph", "same", "one of these lines: 3, 10"),
    ],
)
def test_a_wrong_choice_of_claim_lists_the_right_ones(command, claim, message):
    done = run(command, "-", claim, stdin=TWO_PROBLEMS)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr


def test_trace_and_graph_show_the_chosen_claim():
    for command in ("trace", "graph"):
        shown = output_of(command, "-", "10", stdin=TWO_PROBLEMS)
        assert "g(c)" in shown
        assert "f(b)" not in shown
    assert output_of("graph", "-", stdin=HOLDS).startswith("digraph")


@pytest.mark.parametrize("command", ["explain", "trace", "graph"])
def test_a_chosen_claim_does_not_wait_for_a_hard_one(command):
    text = f"problem hard {{\n{pigeonhole()}}}\nproblem easy {{\n{HOLDS}}}\n"
    assert "f(b)" in output_of(command, "--timeout=inf", "-", "easy", stdin=text)


def test_a_chosen_vacuous_claim_is_explained_by_its_contradiction():
    text = "assume one: a = b\nassume other: f(a) != f(b)\ngoal p\n"
    shown = output_of("explain", "-", "3", stdin=text)
    assert all(word in shown for word in ("vacuous", "one", "other"))


def test_the_reduction_has_the_same_verdicts():
    case = ROOT / "tests" / "cases" / "lists.eq"
    reduced = output_of("reduce", case, stdin="")
    _, [original, translated] = check_json(case, "-", stdin=reduced)
    assert statuses(translated) == statuses(original)


def test_what_export_writes_solve_answers():
    script = output_of("export", "-", stdin=TWO_PROBLEMS)
    answers = re.findall(r"^(?:un)?sat$", output_of("solve", "--certify", "-", stdin=script), re.M)
    assert answers == ["unsat", "sat", "unsat"]


@pytest.mark.parametrize("command", FILE_COMMANDS)
def test_a_broken_statement_is_reported_and_never_translated_away(command):
    done = run(command, "-", stdin=HOLDS + "assume c = ) d\n")
    assert done.returncode == 1
    assert done.stderr.startswith("-:3:12: error: ")
    assert (done.stdout == "") == (command in ("reduce", "export"))


@pytest.mark.parametrize("command", FILE_COMMANDS)
def test_an_empty_file_is_fine(command):
    assert run(command, "-").returncode == 0


def test_solve_answers_each_command_as_it_arrives():
    pipe = subprocess.PIPE
    with subprocess.Popen([*CCLSP, "solve", "-"], stdin=pipe, stdout=pipe, bufsize=0) as solver:
        solver.stdin.write(b"(declare-const p Bool)(assert p)(check-sat)")
        assert solver.stdout.readline() == b"sat\n"
        solver.stdin.write(b"(assert (not p))(check-sat)(exit)")
        assert solver.stdout.readline() == b"unsat\n"
        assert solver.wait(120) == 0


def test_solve_fails_after_an_error():
    done = run("solve", "-", stdin="(assert undeclared)")
    assert (done.returncode, done.stdout[:7]) == (1, "(error ")
