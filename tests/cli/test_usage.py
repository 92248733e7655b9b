"""Arguments, help, and what each command loads."""

import re

import pytest

from cclsp.cli.arguments import COMMANDS
from cclsp.logic import terms
from support.commands import HOLDS, write_tree
from support.process import run


def test_version_tells_whether_the_core_is_compiled():
    core = "interpreted" if type(terms.mix).__name__ == "function" else "compiled"
    done = run("--version")
    assert done.returncode == 0
    assert re.fullmatch(rf"cclsp \d+\.\d+\.\d+ \({core}\)\n", done.stdout)


def test_help_names_every_command_and_each_has_its_own():
    overview = run("--help").stdout
    for name in COMMANDS:
        assert re.search(rf"^ +{name} +\w", overview, re.MULTILINE)
        assert run(name, "--help").stdout.startswith(f"usage: cclsp {name} ")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "usage: cclsp"),
        ("chek a.eq", "invalid choice: 'chek'"),
        ("a.eq", "try `cclsp check a.eq`"),
        ("check", "required: PATH"),
        ("check --form json a.eq", "unrecognized arguments"),
        ("check --jobs 0 a.eq", "a whole number above 0"),
        ("check --timeout 0 a.eq", "seconds above 0"),
        ("check --timeout nan a.eq", "seconds above 0"),
        ("check --frontend z3 a.eq", "invalid choice: 'z3'"),
        ("check a.eq missing.eq", "missing.eq: No such file"),
        ("check a.eq/b.eq", "a.eq/b.eq: Not a directory"),
        ("check notes", "no .eq file found in notes"),
        ("fmt notes", "no .eq file found in notes"),
        ("fmt - a.eq", "must stand alone"),
        ("explain notes", "notes is a folder"),
        ("classes missing.eq", "missing.eq: No such file"),
        ("solve missing.smt2", "missing.smt2: No such file"),
        ("solve notes", "notes: Is a directory"),
    ],
)
def test_wrong_usage_exits_with_two_and_names_the_cause(tmp_path, arguments, message):
    write_tree(tmp_path, {"a.eq": HOLDS, "notes/readme.txt": ""})
    done = run(*arguments.split(), cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert "Traceback" not in done.stderr


def loaded_by(*arguments, stdin):
    done = run(*arguments, stdin=stdin, env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert done.returncode == 0
    return set(re.findall(r"\| +([\w.]+)$", done.stderr, re.MULTILINE))


def test_the_commonest_calls_load_nothing_slow():
    slow = {
        "argparse",
        "asyncio",
        "multiprocessing",
        "pathspec",
        "pygls",
        "tomllib",
        "cclsp.explain",
    }
    checking = loaded_by("check", "-", stdin=HOLDS)
    assert "cclsp.cli.findings" in checking
    assert not checking & slow
    solving = loaded_by("solve", "-", stdin="(check-sat)")
    assert not solving & {*slow, "dataclasses", "json", "lark", "cclsp.syntax"}
