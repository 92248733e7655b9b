"""Assumptions with no claim are asked whether they can all be true."""

import pytest

from cclsp.analysis.document import Analysis
from cclsp.analysis.implied import implied_claims, implied_near
from cclsp.analysis.settings import Settings
from cclsp.explain.explanation import explain, render
from cclsp.logic.budget import Budget
from cclsp.program.build import read_program
from support.generators.small_documents import decided, random_document, seeds
from support.process import run

CONTRADICTORY = "assume f(a, b) = a\nassume f(f(a, b), b) != a\n"
CONSISTENT = "assume f(x) = f(y)\nassume x != y\nassume p or z = w\n"
BLOCKS = f"""assume c = d
problem no {{
{CONTRADICTORY}}}
problem asked {{ assume a = b; goal b = a }}
problem yes {{
{CONSISTENT}}}
"""


def told(analysis):
    (claim,) = implied_claims(analysis.program)
    return render(explain(analysis, claim, Budget()))


def printed(*arguments, stdin):
    done = run(*arguments, stdin=stdin)
    assert done.returncode == 0
    return done.stdout


def test_a_contradiction_gets_its_proof():
    shown = printed("explain", "-", stdin=CONTRADICTORY)
    assert shown.startswith("The assumptions are unsatisfiable:\n")
    assert all(word in shown for word in ("congruence", "line 1", "line 2"))
    assert printed("trace", "-", stdin=CONTRADICTORY).endswith("contradict each other.\n")
    assert "violated" in printed("graph", "-", stdin=CONTRADICTORY)


def test_the_witness_covers_every_assumption():
    shown = printed("explain", "-", stdin=CONSISTENT)
    assert shown.startswith("The assumptions are satisfiable:\n")
    assert all(part in shown for part in ("A witness", "= f(x) = f(y)", "p is true"))
    assert printed("trace", "-", stdin=CONSISTENT).endswith("can all be true.\n")


def test_the_graph_finds_a_contradiction_that_needs_cases():
    text = "assume a = b or a = c\nassume f(a) != f(b)\nassume f(a) != f(c)\n"
    assert "violated" in printed("graph", "-", stdin=text)


@pytest.mark.parametrize(
    ("choice", "headlines"),
    [
        ([], ["of no are unsatisfiable", "goal b = a holds", "of yes are satisfiable"]),
        (["yes"], ["of yes are satisfiable"]),
        (["2"], ["of no are unsatisfiable"]),
        (["3"], ["of no are unsatisfiable"]),
    ],
)
def test_a_block_is_chosen_by_its_name_or_any_of_its_lines(choice, headlines):
    shown = printed("explain", "-", *choice, stdin=BLOCKS)
    found = [line for line in shown.splitlines() if line and not line.startswith(" ")]
    assert [line.removeprefix("The assumptions ")[:-1] for line in found] == headlines


@pytest.mark.parametrize(
    ("place", "name"), [("c = d", "no"), ("!= a", "no"), ("z = w", "yes"), ("goal", None)]
)
def test_the_block_near_the_cursor(place, name):
    claim = implied_near(read_program(BLOCKS), BLOCKS.index(place))
    assert (claim and claim.block.name) == name


def test_a_broken_statement_spoils_a_witness_but_not_a_proof():
    assert told(decided(CONSISTENT + "assume x =\n")).startswith("The assumptions are unchecked")
    assert "unsatisfiable:" in told(decided(CONTRADICTORY + "assume x =\n"))


def test_undecided_assumptions_are_called_so():
    assert "still being checked" in told(Analysis(read_program(CONSISTENT), Settings()))
    holes = [f"h{n}" for n in range(12)]
    text = "".join(f"assume {' or '.join(f'x{n} = {h}' for h in holes)}\n" for n in range(13))
    text += f"assume distinct({', '.join(f'x{n}' for n in range(13))})\n"
    text += "".join(f"assume p{n}(x{n}, h{n})\n" for n in range(12))
    assert "undecided" in told(decided(text, timeout=1e-6))


def test_the_verdict_is_that_of_a_written_expectation():
    for seed in seeds(60):
        *assumptions, _ = random_document(seed).splitlines(keepends=True)
        analysis = decided("".join(assumptions))
        (written,) = decided("".join(assumptions) + "expect sat true").verdicts
        for claim in implied_claims(analysis.program):
            assert analysis.verdict(claim).status == written.status
            assert (" are satisfiable" in told(analysis)) == bool(written.satisfiable)
