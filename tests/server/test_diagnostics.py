import json
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import pytest

from support.editor import PUBLISH, Editor, pigeonhole
from support.process import CASES, ROOT, run

SEVERITIES = [None, "error", "warning", "information", "hint"]


def test_the_compiler_case_has_two_failing_goals_and_r1_is_a_square(any_editor):
    document = any_editor.open((ROOT / "tests" / "cases" / "compiler.eq").read_text("utf-8"))
    assert document.findings() == [("goal-fails", "y3 = y5'"), ("goal-fails", "R1 + 1 = 1 + R1")]
    assert "x0 * x0\n" in document.hover("R1 = x0'")


def test_a_contradiction_relates_its_minimal_set(editor):
    document = editor.open("assume a = b\nassume c = d\nassume f(a) != f(b)\ngoal a = d\n")
    contradiction, vacuous = document.diagnostics()
    assert (contradiction["code"], contradiction["severity"]) == ("contradictory-assumptions", 1)
    related = [each["location"]["range"] for each in contradiction["relatedInformation"]]
    assert list(map(document.text_of, related)) == ["a = b"]
    assert (vacuous["code"], vacuous["severity"]) == ("claim-vacuous", 3)
    assert document.status()["problems"] == 1


def test_status_lists_each_claim(editor):
    document = editor.open("goal same: a = a\nexpect unsat p\n")
    status = document.status()
    assert (status["done"], status["problems"]) == (True, 0)
    assert [(c["label"], c["kind"], c["status"]) for c in status["claims"]] == [
        ("same", "goal", "holds"),
        (None, "expect unsat", "fails"),
    ]
    assert document.text_of(status["claims"][0]["range"]) == "goal"


def test_success_does_not_outlast_a_syntax_error(any_editor):
    document = any_editor.open("assume a = b\ngoal f(a) = f(b)\n")
    assert document.statuses() == ["holds"]
    document.replace("a = b", "a = ")
    assert [code for code, _ in document.findings()] == ["syntax-error"]
    assert document.statuses() == ["unchecked"]
    assert document.status()["problems"] == 1
    assert "holds" not in document.ask("inlayHint")[0]["label"]
    assert "holds" not in document.hover("goal")


def test_a_hard_goal_keeps_no_old_error_and_hides_no_new_one(any_editor):
    any_editor.configure(timeout=1000)
    document = any_editor.open("goal a = b\n" + pigeonhole())
    assert document.findings(document.first_diagnostics()) == [("goal-fails", "a = b")]
    document.replace("goal a = b\n", "goal a = a\ngoal (\ngoal c = d\n")
    codes = [each["code"] for each in document.first_diagnostics()]
    assert codes == ["syntax-error", "goal-fails"]
    status = document.status(lambda status: not status["done"])
    statuses = [claim["status"] for claim in status["claims"]]
    assert statuses == ["holds", "unchecked", "fails", "pending"]


def test_squiggles_and_hints_do_not_blink_while_typing(editor):
    text = "problem x {\n  goal a = b\n}\nproblem y {\n  assume c = d\n  goal e = e\n}\n# "
    document = editor.open(text)
    for letter in "typing":
        document.diagnostics()
        document.append(letter)
    document.diagnostics()
    publications = document.publications()
    assert [each["version"] for each in publications] == list(range(1, 8))
    for each in publications:
        assert [found["code"] for found in each["diagnostics"]] == [
            "goal-fails",
            "unused-assumption",
        ]
    hint = publications[-1]["diagnostics"][1]
    assert (hint["severity"], hint["tags"]) == (4, [1])


def test_thousands_of_hints_come_after_the_errors(editor):
    unused = "".join(f"assume x{n} = y{n}\n" for n in range(2000))
    document = editor.open(
        f"problem wrong {{\ngoal a = b\n}}\nproblem idle {{\n{unused}goal c = c\n}}"
    )
    assert [each["code"] for each in document.first_diagnostics()] == ["goal-fails"]
    assert len(document.diagnostics()) == 2001


def test_nothing_comes_back_after_a_close(any_editor):
    any_editor.configure(timeout=0.4)
    slow = any_editor.open("goal a = b\n" + pigeonhole())
    slow.first_diagnostics()
    quick = any_editor.open("goal a = b\n")
    quick.append("goal c = d\n")
    slow.close()
    quick.close()
    # This one starts later, so its time runs out after that of the closed one would have.
    assert any_editor.open(pigeonhole()).statuses() == ["unknown"]
    for document in (slow, quick):
        *before, last = document.publications()
        assert last == {"uri": document.uri, "diagnostics": []}
        assert all("version" in each for each in before)


def test_a_document_can_be_opened_again(editor):
    first = editor.open("goal a = b\n")
    first.diagnostics()
    first.close()
    editor.wait_for_params(PUBLISH, lambda params: "version" not in params)
    editor.received.clear()
    assert editor.open("goal c = d\n", first.uri).findings() == [("goal-fails", "c = d")]


def test_a_diagnostic_links_to_its_entry_in_the_manual(editor):
    (diagnostic,) = editor.open("goal a = b\n").diagnostics()
    link = urlsplit(diagnostic["codeDescription"]["href"])
    assert link.scheme == "file"
    lines = Path(url2pathname(link.path)).read_text("utf-8").splitlines()
    assert lines[int(link.fragment.removeprefix("L")) - 1] == "## goal-fails"


FAULTY_SERVER = """
from cclsp.analysis.document import Analysis
from cclsp.server.hosts.process import serve

decide = Analysis.decide

def faulty(self, budget, progress, memory):
    if "boom" in self.program.text:
        raise IndexError("planted")
    if "vast" in self.program.text:
        raise MemoryError
    while "stuck" in self.program.text:
        budget.checkpoint()
    decide(self, budget, progress, memory)

Analysis.decide = faulty
serve(None)
"""


@pytest.fixture(scope="module")
def faulty():
    with Editor(command=[sys.executable, "-P", "-c", FAULTY_SERVER]) as editor:
        yield editor


def test_an_exception_in_the_analysis_is_loud_and_the_server_goes_on(faulty):
    document = faulty.open("goal boom = boom\n")
    (diagnostic,) = document.diagnostics()
    assert (diagnostic["code"], diagnostic["severity"]) == ("internal-error", 1)
    assert "IndexError: planted" in diagnostic["message"]
    assert (document.status()["problems"], document.statuses()) == (1, [])
    assert document.ask("inlayHint") is None
    document.replace("boom = boom", "a = a")
    assert document.statuses() == ["holds"]


def test_running_out_of_memory_is_a_limit_and_no_fault(faulty):
    (diagnostic,) = faulty.open("goal vast = vast\n").diagnostics()
    assert diagnostic["code"] == "limit-exceeded"
    assert "Memory ran out" in diagnostic["message"]


def test_a_check_with_no_news_of_its_claims_still_reports_syntax_errors(faulty):
    document = faulty.open("goal (\ngoal stuck\n")
    assert [each["code"] for each in document.first_diagnostics()] == ["syntax-error"]
    assert document.status(lambda _: True)["claims"][1]["status"] == "pending"
    document.close()


def _as_check_prints_it(diagnostic):
    def counted_from_one(covered):
        return {
            end: {"line": place["line"] + 1, "column": place["character"] + 1}
            for end, place in covered.items()
        }

    return {
        "code": diagnostic["code"],
        "severity": SEVERITIES[diagnostic["severity"]],
        "message": diagnostic["message"],
        "range": counted_from_one(diagnostic["range"]),
        "related": [
            {"message": each["message"], "range": counted_from_one(each["location"]["range"])}
            for each in diagnostic.get("relatedInformation", [])
        ],
    }


def test_serve_with_no_editor_reports_what_check_does_on_every_example():
    paths = [*sorted((ROOT / "examples").rglob("*.eq")), *CASES]
    script = ROOT / "examples" / "drive_server.py"
    driven = subprocess.run(
        [sys.executable, script, *paths], capture_output=True, encoding="utf-8", timeout=300
    )
    assert (driven.returncode, driven.stderr) == (0, "")
    served = {
        Path(file["path"]): list(map(_as_check_prints_it, file["diagnostics"]))
        for file in map(json.loads, driven.stdout.splitlines())
    }
    fields = ("code", "severity", "message", "range", "related")
    checked = {
        Path(file["path"]).resolve(): [{f: each[f] for f in fields} for each in file["diagnostics"]]
        for file in json.loads(run("check", "--format", "json", *paths).stdout)["files"]
    }
    assert served == checked
    assert len(paths) > len(CASES) and any(served.values())
