"""`cclsp check`: verdicts, exit codes and the JSON contract."""

import re

import pytest

import cclsp
from cclsp.analysis.document import analyse
from support.commands import FAILS, HOLDS, check_json, codes, pigeonhole, statuses, write_tree
from support.process import CASES, ROOT, run
from support.systems import needs_links


@pytest.mark.parametrize("frontend", ["dag", "ackermann"])
def test_every_case_gets_its_marked_status(frontend):
    code, files = check_json("--certify", "--frontend", frontend, *CASES)
    assert code == 1
    for case, file in zip(CASES, files, strict=True):
        lines = enumerate(case.read_text(encoding="utf-8").splitlines(), 1)
        marked = {n: mark[1] for n, line in lines if (mark := re.search(r"# => (\w+)", line))}
        assert {claim["line"]: claim["status"] for claim in file["claims"]} == marked
        assert "internal-error" not in codes(file)
    assert sum(len(file["claims"]) for file in files) == 186


def test_json_has_the_documented_shape_and_counts_code_points_from_one():
    _, [file] = check_json("-", stdin="assume 𝑥 = b\r\nassume f(𝑥) != f(b)\r\ngoal same: a = b\r\n")
    assert list(file) == ["path", "claims", "diagnostics"]
    assert file["path"] == "-"
    assert file["claims"] == [
        {"label": "same", "kind": "goal", "line": 3, "status": "vacuous", "certified": True}
    ]
    contradiction = file["diagnostics"][0]
    [related] = contradiction.pop("related")
    assert contradiction.pop("message")
    assert contradiction == {
        "code": "contradictory-assumptions",
        "severity": "error",
        "range": {"start": {"line": 2, "column": 8}, "end": {"line": 2, "column": 20}},
    }
    assert list(related) == ["message", "range"]
    assert related["range"] == {"start": {"line": 1, "column": 8}, "end": {"line": 1, "column": 13}}


@pytest.mark.parametrize(
    ("text", "flags", "code", "summary"),
    [
        ("", [], 1, "Failed: no claims; 1 error"),
        ("# goal p\nlet d := a\nproblem s {}\n", [], 1, "Failed: no claims; 1 error"),
        ("a = (\n", [], 1, "Failed: no claims; 1 error"),
        ("problem s { assume p }\n", [], 0, "Passed: no claims"),
        (HOLDS, [], 0, "Passed: 1 claim holds"),
        (HOLDS + "assume unused = c\n", ["--strict"], 0, "Passed: 1 claim holds"),
        (FAILS + "goal a = a\ngoal b = b\n", [], 1, "Failed: 2 claims hold, 1 fails"),
        ("goal a = a\ngoal (\n", [], 1, "Failed: 1 claim holds, 1 is unchecked; 1 error"),
        (FAILS + "goal (\n", [], 1, "Failed: 1 claim fails, 1 is unchecked; 1 other error"),
        ("assume 0 = 1\n", [], 1, "Failed: no claims; 1 error"),
        ("assume 0 = 1\ngoal p\n", [], 1, "Failed: 1 claim is vacuous; 1 error"),
        ("goal x = Cons(a, b) -> x = x\n", [], 1, "Failed: 1 claim is unchecked; 1 error"),
        pytest.param(
            pigeonhole(), ["--timeout", "0.05"], 1, "Failed: 1 claim is unknown", id="unknown"
        ),
    ],
)
def test_the_exit_code_and_the_summary_agree(text, flags, code, summary):
    done = run("check", *flags, "-", stdin=text)
    assert (done.returncode, done.stderr) == (code, "")
    assert done.stdout.splitlines()[-1] == f"{summary} (1 file)."


def test_an_empty_file_fails_a_check_and_an_editor_says_nothing():
    assert codes(check_json("-", stdin="# later\n")[1][0]) == ["nothing-to-check"]
    result = cclsp.check("let d := a")
    assert not result and [each.code for each in result.diagnostics] == ["nothing-to-check"]
    assert analyse("let d := a").diagnostics() == []


@pytest.mark.parametrize(("text", "command"), [("a = b", "fix"), ("(assert (= a b))", "solve")])
def test_only_the_text_report_names_a_command(text, command):
    assert f"`cclsp {command}`" in run("check", "-", stdin=text).stdout
    assert "cclsp" not in str(check_json("-", stdin=text))


def test_unused_assumptions_are_all_in_json_but_do_not_drown_the_text():
    text = HOLDS + "".join(f"assume x{n} = y{n}\n" for n in range(2000))
    code, [file] = check_json("-", stdin=text)
    assert (code, codes(file)) == (0, ["unused-assumption"] * 2000)
    shown = run("check", "-", stdin=text).stdout
    assert shown.count("[unused-assumption]") == 3
    assert "1,997 more" in shown


def test_output_is_the_same_for_any_number_of_jobs(tmp_path):
    files = {f"{n:02}.eq": FAILS if n % 3 else HOLDS for n in range(1, 12)}
    # The first file finishes last.
    write_tree(tmp_path, {"00.eq": pigeonhole(), **files, "05.eq": b"\0\1\2\3" * 50})
    alone, together = (
        run("check", "--timeout=0.3", f"--jobs={n}", ".", cwd=tmp_path) for n in (1, 4)
    )
    assert alone.stdout == together.stdout
    assert alone.stdout.startswith("00.eq:1:")
    assert alone.stdout.endswith("(12 files).\n")
    assert (alone.returncode, together.returncode, together.stderr) == (1, 1, "")


@needs_links
def test_one_unreadable_file_does_not_stop_the_others(tmp_path):
    write_tree(tmp_path, {"a.eq": b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "c.eq": HOLDS})
    (tmp_path / "b.eq").symlink_to("nowhere")
    code, files = check_json(".", cwd=tmp_path)
    assert code == 1
    assert list(map(codes, files)) == [["unreadable-file"], ["unreadable-file"], []]
    assert statuses(files[2]) == ["holds"]


def test_flags_may_stand_between_paths_and_a_path_may_look_like_a_flag(tmp_path):
    write_tree(tmp_path, {"a.eq": HOLDS, "b.eq": HOLDS, "-c.eq": HOLDS})
    assert run("check", "a.eq", "--strict", "b.eq", cwd=tmp_path).stdout.endswith("(2 files).\n")
    assert run("check", "--", "-c.eq", cwd=tmp_path).returncode == 0


def test_the_examples_pass_cleanly_and_the_mistakes_fail():
    code, files = check_json("--certify", "--strict", "examples", cwd=ROOT)
    assert code == 0
    assert len(files) >= 3
    assert all(file["claims"] and not file["diagnostics"] for file in files)
    code, [_, mistakes] = check_json("examples/mistakes", cwd=ROOT)
    assert code == 1
    assert "holds" not in statuses(mistakes)
    assert run("fmt", "--check", "examples", "examples/mistakes", cwd=ROOT).returncode == 0
