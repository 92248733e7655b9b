"""The public Python functions."""

import dataclasses
import json
import subprocess
import sys

import pytest

import cclsp
from support.commands import FAILS, HOLDS, check_json, pigeonhole
from support.process import ROOT, run

MISTAKES = ROOT / "examples" / "mistakes" / "mistakes.eq"


def as_json(value):
    return json.loads(json.dumps(dataclasses.asdict(value)))


def test_check_gives_what_the_command_gives():
    _, [file] = check_json(MISTAKES)
    file["claims"] = [{"consistency_unknown": False, **claim} for claim in file["claims"]]
    assert {"path": str(MISTAKES), **as_json(cclsp.check(MISTAKES.read_text("utf-8")))} == file


def test_classes_gives_what_the_command_gives():
    printed = json.loads(run("classes", "--format=json", MISTAKES).stdout)["problems"]
    returned = cclsp.classes(MISTAKES.read_text("utf-8"))
    unraised = {"contradictory": False, "incomplete": False}
    assert list(map(as_json, returned)) == [unraised | problem for problem in printed]
    assert [problem.name for problem in returned if problem.contradictory] == ["contradiction"]
    assert [problem.name for problem in returned if problem.incomplete] == [
        "two_arities",
        "other_notation",
    ]


def test_an_empty_block_has_the_classes_around_it():
    outer, inner = cclsp.classes("assume a = b\nassume (\nproblem empty {\n}")
    assert (outer.classes, outer.incomplete) == ((("a", "b"),), True)
    assert inner == dataclasses.replace(outer, name="empty")


@pytest.mark.parametrize(
    ("text", "ok"),
    [
        ("", False),
        ("\ufeff" + HOLDS, True),
        (HOLDS + "assume c = d", True),
        (FAILS, False),
        ("assume (", False),
        ("assume false", False),
    ],
)
def test_a_result_is_true_only_if_the_check_passes(text, ok):
    result = cclsp.check(text, frontend="ackermann", certify=True)
    assert result.ok is bool(result) is ok


def test_the_time_limit_applies():
    result = cclsp.check(pigeonhole(), timeout=0.02)
    assert ([claim.status for claim in result.claims], result.ok) == (["unknown"], False)


def test_results_are_immutable_values():
    result = cclsp.check(FAILS)
    assert {result} == {cclsp.check(FAILS)}
    with pytest.raises(AttributeError):
        result.claims[0].status = "holds"


@pytest.mark.parametrize("function", ["check", "classes"])
def test_wrong_arguments_are_named(function):
    function = getattr(cclsp, function)
    with pytest.raises(TypeError, match="str, not bytes"):
        function(b"goal p")
    with pytest.raises(ValueError, match="timeout"):
        function("", timeout=0)
    with pytest.raises(ValueError, match="frontend"):
        function("", frontend="z3")


def test_importing_the_package_loads_nothing_until_a_name_is_used():
    script = (
        "import sys; before = set(sys.modules); import cclsp; print(*set(sys.modules) - before);"
        "from cclsp import *; print(check.__name__, hasattr(cclsp, 'analyse'))"
    )
    done = subprocess.run([sys.executable, "-P", "-c", script], capture_output=True, text=True)
    assert done.stdout == "cclsp\ncheck False\n"
