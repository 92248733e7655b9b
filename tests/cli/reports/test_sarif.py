"""What GitHub's code scanning asks of a SARIF log, and the most that it takes."""

import gzip
import json
from base64 import b64encode
from random import Random

import pytest

from cclsp.cli.reports import sarif
from cclsp.cli.reports.findings import CheckedFile, Totals
from cclsp.cli.reports.fingerprints import line_hashes
from cclsp.source.diagnostics import CODES, GOAL_FAILS, UNUSED_ASSUMPTION, Diagnostic, Related
from cclsp.source.positions import LineIndex, Span
from support.systems import needs_links

TEXT = "goal a = b\n"
HINT = Diagnostic(UNUSED_ASSUMPTION, "unused", Span(0, 4))
ERROR = Diagnostic(GOAL_FAILS, "fails", Span(5, 10))


def log_of(diagnostics, text=TEXT, path="a.eq"):
    files = [CheckedFile(path, LineIndex(text), [], diagnostics)]
    return "".join(sarif.render(files, Totals(False, 0)))


def run_of(*arguments, **keywords):
    return json.loads(log_of(*arguments, **keywords))["runs"][0]


def test_every_rule_has_the_texts_that_are_required():
    rules = run_of([])["tool"]["driver"]["rules"]
    for rule, code in zip(rules, CODES, strict=True):
        assert 0 < len(rule["shortDescription"]["text"]) <= 1024
        assert 0 < len(rule["fullDescription"]["text"]) <= 1024
        assert len(rule["help"]["text"]) > len(code.summary)
        assert ".md)" not in rule["help"]["markdown"]


def test_fingerprints_stay_when_a_line_moves_and_differ_within_it():
    def fingerprints(above):
        moved = [
            found._replace(span=Span(*(end + len(above) for end in found.span)))
            for found in (HINT, ERROR)
        ]
        return [each["partialFingerprints"] for each in run_of(moved, above + TEXT)["results"]]

    first, second = fingerprints("")
    assert first != second
    assert fingerprints("# a note\r\n\r\n  ") == [first, second]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", ["c129715d7a2bc9a3:1"]),
        (
            " a\nb\n  \t\tc\n d",
            ["271789c17abda88f:1", "54703d4cd895b18:1", "180aee12dab6264:1", "a23a3dc5e078b07b:1"],
        ),
    ],
)
def test_line_hashes_are_those_of_the_upload_action(text, expected):
    assert list(line_hashes(LineIndex(text), set(range(4))).values()) == expected


def test_lines_that_are_alike_have_different_hashes():
    assert len(set(line_hashes(LineIndex(TEXT * 50), set(range(50))).values())) == 50


def test_past_the_most_results_the_least_severe_go_and_the_log_says_so():
    run = run_of([HINT] * 25_999 + [ERROR])
    assert len(run["results"]) == 25_000
    assert run["results"][-1]["level"] == "error"
    [note] = run["invocations"][0]["toolExecutionNotifications"]
    assert "1,000 least severe of 26,000" in note["message"]["text"]


def test_a_log_is_cut_to_the_largest_upload():
    noise = (b64encode(Random(n).randbytes(36_000)).decode() for n in range(300))
    log = log_of([*(HINT._replace(message=each) for each in noise), ERROR])
    assert 1_000_000 < len(gzip.compress(log.encode(), 1)) <= 10_000_000
    assert json.loads(log)["runs"][0]["results"][-1]["level"] == "error"


def test_related_places_are_limited():
    [result] = run_of([ERROR._replace(related=(Related("here", Span(0, 1)),) * 1500)])["results"]
    assert len(result["relatedLocations"]) == 100
    assert "1,400 more" in result["message"]["text"]


@needs_links
def test_a_file_is_not_named_through_a_link(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "real").mkdir()
    (tmp_path / "link").symlink_to("real", target_is_directory=True)
    [result] = run_of([ERROR], path="link/a.eq")["results"]
    assert result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"] == "real/a.eq"
