"""Wildcards that reach cclsp unexpanded, as all do on Windows."""

import os

import pytest

from cclsp.cli.arguments import COMMANDS, parse_arguments
from cclsp.cli.exits import UsageError
from support.commands import FAILS, check_json, write_tree
from support.systems import CAN_LINK, native, needs_pipes

FILES = "b.eq|a.eq|.c.eq|one.smt2|x[1].eq|x1.eq|week [1]/d.eq|sub/deep/e.eq|.git/f.eq"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    write_tree(tmp_path, dict.fromkeys(FILES.split("|"), FAILS))
    if CAN_LINK:
        for name in ("up", "back"):
            (tmp_path / "sub" / "deep" / name).symlink_to("..", target_is_directory=True)
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        ("*.eq", "a.eq|b.eq|x1.eq|x[1].eq"),
        ("./?.eq", "a.eq|b.eq"),
        ("[ab].eq", "a.eq|b.eq"),
        (".*.eq", ".c.eq"),
        ("x[1].eq", "x[1].eq"),
        ("week [1]/*.eq", "week [1]/d.eq"),
        ("*/d.eq", "week [1]/d.eq"),
        ("*/", "sub|week [1]"),
        ("sub/../a*", "sub/../a.eq"),
        ("**/?.eq", "a.eq|b.eq|sub/deep/e.eq|week [1]/d.eq"),
        ("sub/**", "sub"),
        ("week [1]/../[!a].eq", "week [1]/../b.eq"),
        ("sub/**/*.eq", "sub/deep/e.eq"),
    ],
)
def test_a_pattern_stands_for_its_matches_and_a_real_name_for_itself(pattern, expected):
    assert parse_arguments(["check", pattern]).paths == native(expected).split("|")


def test_every_command_that_takes_a_path_expands_it(tmp_path):
    path = str(tmp_path / "one.smt2")
    for name in COMMANDS.keys() - {"serve"}:
        options = vars(parse_arguments([name, f"{tmp_path}/o*.smt2"]))
        assert options.get("paths", [options.get("path")]) == [path]


def test_a_claim_is_no_pattern():
    assert parse_arguments(["explain", "a.eq", "*"]).claim == "*"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("check a.eq *.txt", r"no file matches \*\.txt"),
        ("solve nowhere/*", r"no file matches nowhere/\*"),
        ("explain ?.eq", "matches 2 files, and only one is taken"),
    ],
)
def test_a_pattern_that_cannot_serve_is_named(arguments, message):
    with pytest.raises(UsageError, match=message):
        parse_arguments(arguments.split())


@needs_pipes
def test_a_pattern_that_matches_a_pipe_is_refused():
    os.mkfifo("pipe.eq")
    with pytest.raises(UsageError, match=r"matches pipe\.eq, which is not a regular file"):
        parse_arguments(["check", "p*"])


def test_the_matches_are_checked():
    code, files = check_json("?.eq", "a*")
    assert (code, [file["path"] for file in files]) == (1, ["a.eq", "b.eq"])
