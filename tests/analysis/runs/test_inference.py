"""Loops as people write them are decided with no more invariants than they have."""

import re

import pytest

from cclsp.analysis.document import analyse
from cclsp.analysis.settings import Settings
from support.process import ROOT

PATIENT = Settings(timeout=1000.0, waits_for_checker=True)


@pytest.mark.parametrize("name", ["integers", "arrays", "pairs"])
def test_every_claim_has_its_true_status_and_is_certified(name):
    text = (ROOT / "tests" / "cases" / "loops" / f"{name}.eq").read_text("utf-8")
    marks = [re.search(r"# => (\w+)", line) for line in text.splitlines()]
    expected = [(at, mark[1], True) for at, mark in enumerate(marks, 1) if mark]
    verdicts = analyse(text, PATIENT).verdicts
    assert [(x.claim.line, x.status, x.is_certified) for x in verdicts] == expected


@pytest.mark.parametrize(
    ("contract", "body", "inferred"),
    [
        (
            "requires 0 <= n ensures result = n",
            "i := 0; while i < n { i := i + 1 }; return i",
            ["i <= n"],
        ),
        (
            "requires 0 <= n ensures result = n * y",
            "s := 0; while 0 < n { s, n := s + y, n - 1 }; return s",
            ["0 <= n", "s + n * y = y * old(n)"],
        ),
        (
            "ensures result = 100",
            "i := 0; while i < 100 { i := i + 4 }; return i",
            ["i <= 100", "i % 4 = 0"],
        ),
        (
            "ensures 0 < n -> result <= y",
            "i, m := 0, n; while i < n { i := i + 1; if y < m { m := y } }; return m",
            ["0 < i -> m <= y"],
        ),
        (
            "ensures forall k. 0 <= k < n -> result[k] = 0",
            "i := 0; while i < n { y[i], i := 0, i + 1 }; return y",
            ["forall k. 0 <= k < i -> y[k] = 0"],
        ),
        ("ensures n <= result", "i := 0; while i < n { i := i + 1 }; return i", []),
    ],
)
def test_only_the_invariants_that_a_proof_needs_are_reported(contract, body, inferred):
    text = f"assume integers\nprocedure p(n, y) {contract} {{ {body} }}"
    (verdict,) = analyse(text, PATIENT).verdicts
    assert verdict.status == "holds"
    assert [each.text for each in verdict.cause.report.inferred] == inferred


def test_reals_get_strict_bounds():
    text = """assume reals
procedure halve(x) requires 0 < x ensures 0 < result <= x {
  while 1 < x { x := x / 2 }
  return x
}"""
    assert [each.status for each in analyse(text, PATIENT).verdicts] == ["holds"]
