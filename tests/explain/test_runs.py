"""Claims about runs: their proofs, runs, traces and graphs."""

import re

import pytest

from cclsp.explain.explanation import explain, render
from cclsp.explain.pictures.graph import picture
from cclsp.explain.runs import proofs
from cclsp.explain.suggestions.abduction import suggest
from cclsp.explain.traces.trace import trace
from cclsp.logic.budget import Budget
from support.generators.small_documents import decided, explained, last_claim
from support.process import ROOT

FILES = [ROOT / "tests" / "cases" / "loops" / name for name in ("integers.eq", "pairs.eq")]
COUNT = """assume integers
procedure count(n)
  requires 0 <= n
  ensures result = n
{
  i := 0
  while i < n { i := i + 1 }
  return i
}
"""


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_every_claim_is_explained_and_every_cited_invariant_is_proved(path):
    analysis = decided(path.read_text("utf-8"))
    source = analysis.program.text.splitlines()
    for verdict in analysis.verdicts:
        told = explain(analysis, verdict.claim, Budget())
        text = render(told)
        assert told.headline.endswith(verdict.status.value) and told.lines
        cited = set(re.findall(r"inferred invariant (\d+)", text))
        assert cited == set(re.findall(r"Inferred invariant (\d+)", text)), text
        for word, line in re.findall(r"the (invariant|requires|assert)(?:, | \()line (\d+)", text):
            assert word in source[int(line) - 1], text
        for line in re.findall(r"the test(?:, | \()line (\d+)", text):
            assert re.search(r"\b(if|while|and|or)\b|->", source[int(line) - 1]), text


def test_a_trace_or_a_graph_is_of_a_proof_or_says_why_there_is_none():
    analysis = decided((ROOT / "tests" / "cases" / "loops.eq").read_text("utf-8"))
    for verdict in analysis.verdicts:
        traced = trace(analysis, verdict.claim, Budget())
        drawn = picture(analysis, verdict.claim, Budget())
        if verdict.status == "holds":
            assert "This is a condition of the proof." in traced
            assert traced.endswith("the goal follows from these assumptions.\n"), traced
            assert "This is a condition of the proof." in drawn.note and drawn.drawing.labels
        else:
            assert "this one fails" in traced and len(traced.splitlines()) == 2
            assert "this one fails" in drawn.note and not drawn.drawing.labels
            assert suggest(analysis, verdict.claim, Budget()) == []


def test_the_variables_of_two_loops_have_different_names():
    text = explained("""assume integers
procedure twice(n) requires 0 <= n {
  i, s := 0, 0
  while i < n { i, s := i + 1, s + 1 }
  i := 0
  while i < n invariant s = n + i { i, s := i + 1, s + 1 }
  return s
}""")
    assert "i' and s' stand for i and s at the head of the loop on line 4" in text
    assert "i and s stand for their values at the head of the loop on line 6" in text
    assert "old(" not in text


def test_a_made_up_name_is_never_one_of_the_writers():
    text = explained(COUNT + "goal count_ends(2) -> count(2) = 2")
    assert "count_ends' says that a call ends." in text


def test_a_condition_that_is_tested_twice_is_cited_where_it_matters():
    text = explained(
        "procedure f(x) {\n  if p(x) { y := x }\n  if p(x) { assert p(x) }\n  return x\n}"
    )
    assert text.endswith("At the assert, p(x), by the test (line 3).")


def test_a_run_has_more_rows_than_its_message_and_leads_to_its_loop():
    analysis, claim = last_claim(COUNT + "goal count(11) = 0")
    lines = explain(analysis, claim, Budget()).lines
    rows = [line.text.split() for line in lines if line.indent]
    assert rows == [["rounds", "i"], *([str(at)] * 2 for at in range(12))]
    assert "…" in analysis.verdict(claim).diagnostic.message
    [heading] = [line for line in lines if line.text.startswith("At the head")]
    assert "while i < n" in analysis.program.text[slice(*heading.span)]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (
            COUNT + "expect sat count(k) = 2",
            "holds:\n  This is true, as expected, in a run with k = 2",
        ),
        (COUNT + "expect sat count(1) = 2", "fails:\n  No run that ends makes it true."),
        (COUNT.replace("0 <= n", "n < n"), "no arguments meet the requires.\n    line 3: "),
        (COUNT.replace("assume integers", ""), "fails:\n  This needs arithmetic"),
        (COUNT + "assume a != a", "is vacuous:\n  The assumptions contradict each other"),
        (COUNT.replace("result = n", "result = = n"), "is unchecked:\n  The claim has an error"),
        (COUNT + "goal count(2) =  # two\n  2", "goal count(2) = 2 holds:"),
    ],
)
def test_each_kind_of_verdict_has_its_reason(text, said):
    assert said in explained(text)


def test_a_long_proof_says_what_it_leaves_out(monkeypatch):
    monkeypatch.setattr(proofs, "_MOST_CONDITIONS", 2)
    text = explained(
        "procedure f(x) requires p(x) { repeat 5 { assert p(x) }; return x }".replace("; ", "\n")
    )
    assert text.endswith("This is long already, so it leaves out 3 conditions.")
