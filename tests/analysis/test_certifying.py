"""Every verdict is certified unless that is turned off. Verdicts come before reasons and proofs."""

import pytest

import cclsp
from cclsp.analysis.document import Analysis
from cclsp.analysis.settings import Settings
from cclsp.checker.rejection import Rejected
from cclsp.cli.reports.findings import CheckedClaim, CheckedFile, Totals
from cclsp.logic.budget import Budget
from cclsp.program.build import read_program
from cclsp.prover.certifying import Certifier
from support.commands import check_json
from support.process import run

MIXED = """assume a = b
goal f(a) = f(b)
goal a = c
expect sat a = c
problem p { assume a != b; goal c = d }
goal (
"""


def test_decided_claims_are_certified_by_default():
    expected = [True, True, True, True, False]
    assert [claim.certified for claim in cclsp.check(MIXED).claims] == expected
    assert not any(claim.certified for claim in cclsp.check(MIXED, certify=False).claims)
    for flags, marks in [
        ([], expected),
        (["--certify"], expected),
        (["--no-certify"], [False] * 5),
    ]:
        _, (file,) = check_json(*flags, "-", stdin=MIXED)
        assert [claim["certified"] for claim in file["claims"]] == marks
    assert run("check", "--certify", "--no-certify", "-").returncode == 2


def test_a_verdict_stands_if_the_checker_runs_out_of_time(monkeypatch):
    confirm = Certifier.confirm_proof

    def late(self, refutation, budget):
        return confirm(self, refutation, Budget(0) if budget.remaining() < 1000 else budget)

    monkeypatch.setattr(Certifier, "confirm_proof", late)
    text = "assume a = b\ngoal f^20000(a) = f^20000(b)"
    (claim,) = cclsp.check(text, timeout=600).claims
    assert (claim.status, claim.certified) == ("holds", False)
    assert cclsp.check(text, timeout=600, certify=True).claims[0].certified


def test_a_rejection_is_an_internal_error(monkeypatch):
    def reject(*_):
        raise Rejected("no")

    monkeypatch.setattr(Certifier, "confirm_proof", reject)
    result = cclsp.check("assume a = b\ngoal f(a) = f(b)\nexpect sat a != b\nexpect sat a = c")
    assert [claim.status for claim in result.claims] == ["unchecked", "unchecked", "holds"]
    assert [each.code for each in result.diagnostics] == ["internal-error"] * 2


def marks(analysis):
    return [(verdict.status, verdict.is_certified) for verdict in analysis.verdicts]


def test_a_proof_is_replayed_after_its_verdict_is_given():
    analysis = Analysis(read_program(MIXED), Settings())
    analysis.decide(Budget())
    others = [("fails", True), ("holds", True), ("vacuous", True), ("unchecked", None)]
    assert marks(analysis) == [("holds", None), *others]
    analysis.certify(Budget())
    assert marks(analysis) == [("holds", True), *others]


def test_a_summary_counts_what_was_not_certified():
    totals = Totals(strict=True, excluded=0)
    claim = CheckedClaim(None, "goal", 1, "holds", "", None, (), False, False)
    totals.add(CheckedFile("a.eq", None, [claim], []))
    assert totals.summary() == "Passed: 1 claim holds; 1 not certified in time (1 file)."


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("assume x = f(a)\nassume y = f(b)\ngoal g(x) = g(y)", "sides can differ"),
        ("assume total != b\ngoal total = b", "contradicts"),
        ("goal c + d = d + c", "commutative"),
    ],
)
def test_every_verdict_is_announced_before_the_first_reason(text, reason):
    analysis, news = Analysis(read_program(f"{text}\ngoal p or not p"), Settings()), []
    analysis.decide(Budget(), lambda: news.append([each.summary for each in analysis.verdicts]))
    assert news[0] == [
        "This goal does not follow from the assumptions.",
        "This goal follows from the assumptions.",
    ]
    assert reason in analysis.diagnostics()[0].message
