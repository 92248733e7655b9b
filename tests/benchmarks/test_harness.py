"""The benchmarks run, at their smallest, and refuse to time a wrong answer."""

import os
import runpy
import shlex
import subprocess
import sys

import pytest

from support.process import CCLSP, ROOT
from support.smtlib import ask_z3, respond

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the benchmarks need Linux")

KERNEL = "assume t_a = f(x, y)\nassume t_b = f(x, y)\ngoal t_a = t_b\n"


def script(path, body):
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)
    return path


def measure(folder, *arguments, ours=None):
    """Each folder has one problem. Where Yices is not installed, cclsp stands in for it."""
    real = shlex.join(CCLSP)
    program = script(folder / "ours", ours or f'exec {real} "$@"')
    script(folder / "yices-smt2", f'for last; do :; done; exec {real} solve "$last"')
    (folder / "benchmarks" / "tiny").mkdir(parents=True)
    (folder / "benchmarks" / "tiny" / "a-5-.smt2").write_text("(set-logic QF_UF) (check-sat)")
    (folder / "expected.tsv").write_text("path\texpected\nbenchmarks/tiny/a-5-.smt2\tsat\n")
    for part, formula in [("quantified", "(exists ((p Bool)) p)"), ("arithmetic", "(< 1 2)")]:
        (folder / part).mkdir()
        (folder / part / "b-5-.smt2").write_text(f"(assert {formula}) (check-sat)")
        (folder / part / "expected.tsv").write_text("path\texpected\nb-5-.smt2\tsat\n")
    for size in ("small", "large"):
        (folder / f"k-5-{size}.smt2").write_text("(assert false) (check-sat)")
        for form in ("", "-assumed"):
            (folder / f"k-5-{size}{form}.eq").write_text(KERNEL)
    small = ["--lines=400", "--edits=4", "--repeats=1", "--limit=300", f"--cclsp={program}"]
    path = f"{folder}{os.pathsep}{os.environ['PATH']}"
    return subprocess.run(
        [sys.executable, "-m", "benchmarks", *small, "--match=-5-", *arguments],
        cwd=ROOT,
        env={**os.environ, "CCLSP_CORPUS": str(folder), "CCLSP_KERNELS": str(folder), "PATH": path},
        capture_output=True,
        encoding="utf-8",
        timeout=900,
    )


def test_every_measure_reports_on_its_targets(tmp_path):
    done = measure(tmp_path)
    assert done.returncode == 0, done.stderr
    targets = done.stdout.partition("## Targets")[2]
    for name in (
        "Edit to",
        "Hover",
        "A hard claim",
        "lines, varied",
        "400 lines",
        "4,000 lines",
        "Ten times the size: axioms",
        "memory after",
        "Corpus",
        "diamonds",
        "Quantifiers: solved",
        "Arithmetic: time",
        "Changed line",
        "times the procedures",
        "Slip among",
        "Arrays: total time",
        "Kernels: the slowest",
        "Kernels: the steepest",
    ):
        assert name in targets


@pytest.mark.parametrize(
    ("name", "ours", "complaint"),
    [
        ("corpus", "echo unsat", "wrong answer from cclsp"),
        ("corpus", "echo sat; exit 1", "cclsp failed"),
        ("diamonds", "echo sat", "wrong answer from cclsp solve"),
        ("arrays", "echo sat", "wrong answer from cclsp"),
        ("quantified", "echo unsat", "wrong answer from cclsp"),
        ("quantified", "echo Traceback; exit 1", "cclsp failed"),
        ("kernels", "echo fails; exit 1", "wrong answer from cclsp check"),
    ],
)
def test_a_wrong_answer_or_a_crash_gives_no_figure(tmp_path, name, ours, complaint):
    done = measure(tmp_path, name, ours=ours)
    assert done.returncode == 1
    assert complaint in done.stderr
    assert "## " not in done.stdout


@pytest.mark.parametrize("family", ["commuting_stores", "swaps", "exchanges"])
@pytest.mark.parametrize("size", [2, 3, 4])
def test_the_array_families_have_the_answers_that_they_claim(family, size):
    generate = runpy.run_path(str(ROOT / "benchmarks" / "array_families.py"))[family]
    for valid, answer in ((True, "unsat"), (False, "sat")):
        script = generate(size, valid)
        assert ask_z3(script) == respond(script, certify=True) == [answer]
