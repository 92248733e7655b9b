"""Every verdict is certified unless that is turned off, and hard questions are remembered."""

import random

import pytest

import cclsp
from cclsp.analysis import oracle
from cclsp.analysis.document import Analysis
from cclsp.analysis.memory import Memory
from cclsp.analysis.settings import Settings
from cclsp.checker.rejection import Rejected
from cclsp.cli.reports.findings import CheckedClaim, CheckedFile, Totals
from cclsp.logic.budget import Budget
from cclsp.program.build import read_program
from cclsp.solver.engine import Answer
from support.commands import check_json
from support.process import CASES, run

MIXED = """assume a = b
goal f(a) = f(b)
goal a = c
expect sat a = c
problem p { assume a != b; goal c = d }
goal (
"""
ENDLESS = (
    "assume forall x, y, z. x < y and y < z -> x < z\nassume forall x. x < s(x) and not x < x\n"
)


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


class Meddling:
    """A scoped solver whose checker is late, or says no to every proof."""

    def __init__(self, real, rejects):
        self.real, self.rejects = real, rejects

    def __getattr__(self, name):
        return getattr(self.real, name)

    def ask(self, formulas, budget, checking):
        if checking is not None and checking.remaining() < float("inf") and not self.rejects:
            checking = Budget(0)
        answer = self.real.ask(formulas, budget, checking)
        if checking is not None and self.rejects and formulas and answer is Answer.UNSAT:
            raise Rejected("no")
        return answer


def meddle(monkeypatch, rejects):
    solve = oracle.Oracle._solve
    monkeypatch.setattr(
        oracle.Oracle,
        "_solve",
        lambda self, scoped, *rest: solve(self, Meddling(scoped, rejects), *rest),
    )


def test_a_verdict_stands_if_the_checker_runs_out_of_time(monkeypatch):
    meddle(monkeypatch, rejects=False)
    text = "assume a = b\ngoal f^20000(a) = f^20000(b)"
    (claim,) = cclsp.check(text, timeout=600).claims
    assert (claim.status, claim.certified) == ("holds", False)
    assert cclsp.check(text, timeout=600, certify=True).claims[0].certified


def test_a_rejection_is_an_internal_error(monkeypatch):
    meddle(monkeypatch, rejects=True)
    text = "assume a = b\ngoal f(a) = f(b)\nexpect sat a != b\nexpect sat a = c"
    analysis = in_editor(text)
    analysis.certify()
    result = cclsp.check(text)
    assert marks(analysis) == [("unchecked", None), ("unchecked", None), ("holds", True)]
    assert [claim.status for claim in result.claims] == ["unchecked", "unchecked", "holds"]
    assert [each.code.name for each in analysis.diagnostics()] == ["internal-error"] * 2
    assert [each.code for each in result.diagnostics] == ["internal-error"] * 2


def in_editor(text, remembered=None, timeout=600):
    analysis = Analysis(read_program(text), Settings(timeout=timeout))
    analysis.decide(Budget(), memory=Memory() if remembered is None else remembered)
    return analysis


def marks(analysis):
    return [(verdict.status, verdict.is_certified) for verdict in analysis.verdicts]


def test_in_an_editor_verdicts_come_first():
    analysis = in_editor(MIXED)
    statuses = ["holds", "fails", "holds", "vacuous"]
    assert marks(analysis)[:4] == [(status, None) for status in statuses]
    analysis.certify()
    assert marks(analysis)[:4] == [(status, True) for status in statuses]


def test_a_summary_counts_what_was_not_certified():
    totals = Totals(strict=True, excluded=0)
    claim = CheckedClaim(None, "goal", 1, "holds", "", None, (), False, False)
    totals.add(CheckedFile("a.eq", None, [claim], []))
    assert totals.summary() == "Passed: 1 claim holds; 1 not certified in time (1 file)."


@pytest.fixture
def all_hard(monkeypatch):
    """No question is answered quickly. Returns the list of those that the solver is asked."""
    asked, solve = [], oracle.Oracle._solve

    def slowly(self, scoped, question, quick, checks):
        if quick:
            return oracle.Reply(Answer.UNKNOWN)
        asked.append(question)
        return solve(self, scoped, question, quick, checks)

    monkeypatch.setattr(oracle.Oracle, "_solve", slowly)
    monkeypatch.setattr("cclsp.analysis.memory._HARD_STEPS", -(10**9))
    monkeypatch.setattr("cclsp.logic.budget._PATIENCE_A_SECOND", 50)
    return asked


def found(analysis):
    analysis.certify()
    analysis.find_unused(Budget())
    summaries = [verdict.summary for verdict in analysis.verdicts]
    return marks(analysis), summaries, analysis.diagnostics()


def test_an_edit_elsewhere_asks_nothing_again(all_hard):
    text = f"problem one {{\n{ENDLESS}goal a < b\ngoal a < s(a)\n}}\nproblem two {{ goal p or q }}"
    remembered = Memory()
    found(in_editor(text, remembered))
    all_hard.clear()
    edited = "# A new line.\nproblem first { goal g(z) = g(z) }\n" + text.replace("a < b", "a < c")
    again = found(in_editor(edited, remembered))
    assert {question.block.name for question in all_hard} == {"first"}
    assert again == found(in_editor(edited))
    all_hard.clear()
    in_editor(edited, remembered, timeout=601)
    assert {question.block.name for question in all_hard} == {"first", "one", "two"}


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("goal f(a) = f(a)", "goal f(a) = f(b)"),
        ("goal 1 != 2", "goal a != b"),
        ("goal car(cons(a, b)) = a", "goal cdr(cons(a, b)) = a"),
        ("goal car(cons(a, b)) = a", "goal f(g(a, b)) = a"),
        ("goal p or true", "goal p or false"),
        ("goal (forall x. p(x)) -> p(a)", "goal (exists x. p(x)) -> p(a)"),
        ("goal (forall x. p(x)) -> p(a)", "goal (forall x. q(x)) -> p(a)"),
        ("goal (forall x. p(x)) -> p(a)", "goal (forall x. p(b)) -> p(a)"),
        ("assume a = b\ngoal a = b", "assume a = c\ngoal a = b"),
    ],
)
def test_a_question_is_not_taken_for_its_neighbour(all_hard, before, after):
    remembered = Memory()
    assert marks(in_editor(before, remembered)) == [("holds", None)]
    assert marks(in_editor(after, remembered)) == [("fails", None)]


def test_an_edited_document_equals_a_fresh_one(all_hard):
    rng, remembered = random.Random(0), Memory()
    lines = next(path for path in CASES if path.name == "lists.eq").read_text("utf-8").split("\n")
    statements = [line for line in lines if line.strip().startswith(("assume", "goal", "expect"))]
    for _ in range(25):
        lines[lines.index(rng.choice([each for each in lines if each in statements]))] = rng.choice(
            statements
        )
        text = "\n".join(lines)
        assert found(in_editor(text, remembered)) == found(in_editor(text))


def test_the_memory_is_bounded_and_keeps_what_is_in_use():
    remembered = Memory()
    for number in range(20_000):
        remembered.put(number, b"", [number] * 10)
        assert remembered.get(0, b"").result == [0] * 10
    kept = [number for number in range(20_000) if remembered.get(number, b"")]
    assert 1_000 < len(kept) < 10_000 and kept[1] == 20_001 - len(kept)
    assert not remembered.may_have(1)
    remembered.put("huge", b"", [0] * 2_000_000)
    assert not remembered.may_have("huge")


def test_in_a_large_file_the_place_where_sides_part_follows_the_verdict():
    padding = "".join(f"assume p{n}\n" for n in range(5001))
    text = (
        "assume x = f(a)\nassume y = f(b)\nassume u = g(x)\nassume v = g(y)\ngoal u = v\n" + padding
    )
    analysis = in_editor(text)
    assert "does not follow" in analysis.verdicts[0].summary
    analysis.certify()
    assert marks(analysis) == [("fails", True)]
    (final,) = analysis.diagnostics()
    assert "sides can differ" in final.message
    assert final.message == cclsp.check(text).diagnostics[0].message


def test_in_a_large_file_every_detail_of_a_failure_follows_the_verdict():
    text = "assume total != b\ngoal total = b\ngoal c + d = d + c\ngoal f(totla) = f(total)\n"
    text += "".join(f"assume p{n}\n" for n in range(2001))
    analysis = in_editor(text)
    assert len({each.message for each in analysis.diagnostics()}) == 1
    analysis.certify()
    final = analysis.diagnostics()
    assert "contradicts" in final[0].message and final[1].fixes and final[2].fixes
    assert [e.message for e in final] == [e.message for e in cclsp.check(text).diagnostics]


def test_when_many_goals_fail_only_the_first_wait_for_where_their_sides_part():
    text = "assume x0 = h(a)\nassume y0 = h(b)\n"
    text += "".join(f"assume {v}{n + 1} = f({v}{n})\n" for n in range(200) for v in "xy")
    text += "".join(f"goal x{n} = y{n}\n" for n in range(180, 200))
    analysis = in_editor(text)
    assert "sides can differ" in analysis.verdicts[0].summary
    assert "does not follow" in analysis.verdicts[-1].summary
    analysis.certify()
    final = [each.message for each in analysis.diagnostics()]
    assert "sides can differ" in final[-1]
    assert final == [each.message for each in cclsp.check(text).diagnostics]
