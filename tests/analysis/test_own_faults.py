"""A fault of cclsp's own, while it words, locates or draws, is reported and costs no verdict."""

import subprocess
import sys

import pytest

import cclsp

TEXT = """\
problem located { let p := f(a); let q := f(b); goal p = q }
problem vacuous { assume a != a; goal a = b }
problem proved { assume a = b; assume c = d; goal f(a) = f(b) }
"""


def fault(*_, **__):
    raise KeyError("planted")


@pytest.mark.parametrize(
    "place",
    [
        "cclsp.analysis.failures.reasons.Reasons.find",
        "cclsp.analysis.failures.rendering.split_goal",
        "cclsp.prover.service.Prover.core",
        "cclsp.analysis.document.unused_assumptions",
    ],
)
def test_every_verdict_stands(monkeypatch, place):
    monkeypatch.setattr(place, fault)
    result = cclsp.check(TEXT)
    assert [claim.status for claim in result.claims] == ["fails", "vacuous", "holds"]
    reported, *_ = [each for each in result.diagnostics if each.code == "internal-error"]
    assert "KeyError: 'planted'\nNo verdict depends on that." in reported.message
    assert {"goal-fails", "contradictory-assumptions"} < {each.code for each in result.diagnostics}


def test_the_other_claims_are_still_explained():
    script = (
        "import cclsp.explain.explanation as e, cclsp.cli.main as m\n"
        "e.describe_model = None\n"
        "m.main()"
    )
    command = [sys.executable, "-P", "-c", script, "explain", "-"]
    done = subprocess.run(command, input=TEXT, capture_output=True, text=True)
    assert done.returncode == 1 and "goal f(a) = f(b) holds" in done.stdout
    assert (
        "-:1:54: error: A fault in cclsp stopped this claim's explanation"
        in done.stderr.replace("<stdin>", "-")
    )
