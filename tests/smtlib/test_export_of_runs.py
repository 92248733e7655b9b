"""Z3 confirms the exported conditions of each claim about runs that holds, and of no other."""

import re

import pytest
import z3

from support.process import ROOT, run
from support.smtlib import respond

CASES = ROOT / "tests" / "cases"
_CLAIM = re.compile(r"^; line (\d+)(?: \(\w+\))?: this \w+ holds if every answer for it", re.M)


def answers_by_line(script):
    """Z3's answers for each claim, within a bound on its steps: it may find no model."""
    _, *pieces = _CLAIM.split(script.removesuffix("(exit)\n"))
    found = {}
    for line, part in zip(pieces[::2], pieces[1::2], strict=True):
        commands = "(set-option :rlimit 300000)\n;" + part
        context = z3.Context()
        found[int(line)] = z3.Z3_eval_smtlib2_string(context.ref(), commands).split()
    return found


@pytest.mark.parametrize("name", ["loops.eq", "loops/pairs.eq"])
def test_every_answer_is_unsat_just_for_the_claims_that_hold(name):
    done = run("export", CASES / name)
    assert done.returncode == 0, done.stderr
    lines = enumerate((CASES / name).read_text("utf-8").splitlines(), 1)
    marked = {at: mark[1] for at, line in lines if (mark := re.search(r"# => (\w+)", line))}
    answers = answers_by_line(done.stdout)
    assert answers.keys() == marked.keys()
    for line, status in marked.items():
        assert answers[line] and set(answers[line]) <= {"sat", "unsat", "unknown"}
        assert (set(answers[line]) == {"unsat"}) == (status == "holds"), line


def test_a_claim_leans_on_no_clause_that_is_not_proved_and_plain_goals_keep_their_place():
    text = """assume integers
goal 1 < 2
procedure f(x)
  ensures 0 < result
{
  assert 0 < x
  return x
}
goal 2 < 1
"""
    script = run("export", "-", stdin=text).stdout
    assert respond(script) == ["unsat", "sat", "sat", "sat"]
    assert script.count("sat means only: not proved") == 2
