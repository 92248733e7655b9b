import re

import pytest

from cclsp.analysis.document import Analysis
from cclsp.analysis.runs import scheduler
from cclsp.analysis.settings import Settings
from cclsp.logic.budget import Budget
from cclsp.program.build import read_program
from cclsp.prover.cache import QueryCache
from cclsp.syntax.parser import ParseCache

COUNT = """assume integers
procedure count(n)
  requires 0 <= n
  ensures result = n
{
  i := 0
  while i < n {
    i := i + 1
  }
  return i
}
"""
CALLERS = """procedure twice(m) requires 0 <= m ensures result = 2 * m {
  return count(m) + count(m + 0)
}
procedure down(k) ensures result <= 0 {
  while 0 < k { k := k - 1 }
  return k
}
goal down(c) < 1
"""


def test_every_claim_has_its_status_hint_lens_and_explanation(editor):
    document = editor.open(COUNT + CALLERS)
    claims = document.status()["claims"]
    kinds = ["ensures", "ensures", "call", "call", "ensures", "goal"]
    assert [(x["kind"], x["status"], x["certified"]) for x in claims] == [
        (kind, "holds", True) for kind in kinds
    ]
    marks = [str(x["position"]) for x in document.ask("inlayHint") if x["label"] == "  ✓ holds"]
    assert len(set(marks)) == len(claims)
    for claim, lens in zip(claims, document.ask("codeLens"), strict=True):
        place = lens["command"]["arguments"][1]
        assert document.ask("cclsp/explanation", position=place)["claim"] == claim


def test_an_inferred_invariant_is_a_hint_until_it_is_written_in(any_editor):
    document = any_editor.open(re.sub(r"\bi\b", "î", COUNT))
    place = document.position(document.text.index(" {\n    î"))
    assert document.status()["inferred"] == [{"position": place, "invariants": ["î <= n"]}]
    hint = document.ask("inlayHint")[-1]
    assert (hint["position"], hint["label"]) == (place, "  invariant î <= n")
    (action,) = document.ask("codeAction", range={"start": place, "end": place})
    document.apply(action["edit"])
    assert "  while î < n\n    invariant î <= n\n  {\n" in document.text
    assert document.status()["inferred"] == []
    assert [hint["label"] for hint in document.ask("inlayHint")] == ["  ✓ holds"] * 2


def test_a_hint_follows_its_loop_and_goes_with_its_proof(editor):
    document = editor.open(COUNT)
    document.status()
    document.replace("procedure", "\n\nprocedure")
    assert [each["position"]["line"] for each in document.status()["inferred"]] == [8]
    document.replace("i + 1", "i + 2")
    assert document.statuses() == ["fails"]
    assert [hint["label"] for hint in document.ask("inlayHint")] == ["  ✗ fails"]


@pytest.mark.parametrize(
    ("old", "new", "again"),
    [
        ("procedure count", "# A remark.\n\nprocedure count", []),
        ("procedure count", "goal f(a) + 7 = g(b)\nprocedure count", []),
        ("  i := 0", "  # A remark.\n  i  :=  0", []),
        ("count(m + 0)", "count(0 + m)", ["twice"]),
        ("i + 1", "1 + i", ["count", "twice"]),
        ("k - 1", "k - 2", ["down", "goal"]),
        ("down(c) < 1", "down(c) < 2", ["goal"]),
    ],
)
def test_an_edit_verifies_again_only_what_it_changes_and_the_callers(old, new, again, monkeypatch):
    verified, verification = [], scheduler.Verification

    def counting(task, *arguments):
        call = task.routines[0].call
        verified.append(task.manager.symbol(call).name if task.parameters() else "goal")
        return verification(task, *arguments)

    monkeypatch.setattr(scheduler, "Verification", counting)
    parses, queries = ParseCache(), QueryCache()
    for text in (COUNT + CALLERS, (COUNT + CALLERS).replace(old, new)):
        verified.clear()
        analysis = Analysis(read_program(text, parses), Settings(timeout=600))
        analysis.decide(Budget(), cache=queries)
        assert {x.status for x in analysis.verdicts if x.claim.is_about_runs} == {"holds"}
    assert sorted(verified) == again
