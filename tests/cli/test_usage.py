"""Arguments, help, and what each command loads."""

import re
from math import inf

import pytest

from cclsp.cli.arguments import COMMANDS, parse_arguments
from cclsp.cli.exits import UsageError
from cclsp.logic import terms
from support.commands import HOLDS, write_tree
from support.process import run
from support.systems import WINDOWS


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


def on_unix(cause):
    """Windows has its own words, in the user's language."""
    return "" if WINDOWS else cause


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "required: COMMAND"),
        ("chek a.eq", "invalid choice: 'chek' (choose from"),
        ("check --certify --no-certify a.eq", "not allowed with argument --certify"),
        ("check --jobs 0 a.eq", "not '0'\nSee `cclsp check --help`."),
        ("check a.eq missing.eq", "missing.eq: " + on_unix("No such file")),
        ("check a.eq/b.eq", "a.eq/b.eq: " + on_unix("Not a directory")),
        ("check notes", "no .eq file found in notes"),
        ("fmt notes", "no .eq file found in notes"),
        ("fmt - a.eq", "must stand alone"),
        ("explain notes", "notes is a folder"),
        ("classes missing.eq", "missing.eq: " + on_unix("No such file")),
        ("solve missing.smt2", "missing.smt2: No such file"),
        ("solve a.eq", "try `cclsp check a.eq`"),
        ("solve notes", "notes: Is a directory"),
    ],
)
def test_wrong_usage_exits_with_two_and_names_the_cause(tmp_path, arguments, message):
    write_tree(tmp_path, {"a.eq": HOLDS, "notes/readme.txt": ""})
    done = run(*arguments.split(), cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--strict check a.eq", "required: COMMAND"),
        ("check", "required: PATH"),
        ("explain --timeout 1", "required: FILE"),
        ("explain a.eq 3 4", "unrecognized arguments: 4"),
        ("serve a.eq", "unrecognized arguments: a.eq"),
        ("check --form json a.eq", "unrecognized arguments: --form"),
        ("export --certify a.eq", "unrecognized arguments: --certify"),
        ("check --strict=no a.eq", "--strict: ignored explicit argument 'no'"),
        ("check a.eq --timeout", "--timeout: expected one argument"),
        ("check --timeout= a.eq", "seconds above 0, such as 2.5 or inf, not ''"),
        ("check --timeout 0 a.eq", "seconds above 0"),
        ("check --timeout nan a.eq", "seconds above 0"),
        ("check --jobs -1 a.eq", "a whole number above 0"),
        ("check --frontend z3 a.eq", "--frontend: invalid choice: 'z3'"),
        ("classes --format sarif a.eq", "--format: invalid choice: 'sarif'"),
        ("serve --clientProcessId me", "--clientProcessId: invalid int"),
    ],
)
def test_wrong_arguments_are_named(arguments, message):
    with pytest.raises(UsageError, match=re.escape(message)):
        parse_arguments(arguments.split())


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("check a --strict - b=c", {"paths": ["a", "-", "b=c"], "strict": True}),
        ("check --jobs=2 -- --help --", {"paths": ["--help", "--"], "jobs": 2}),
        ("explain a --timeout 1 b --timeout=inf", {"path": "a", "claim": "b", "timeout": inf}),
        ("serve --stdio --clientProcessId=7", {"stdio": True, "clientProcessId": 7}),
        ("serve --clientProcessId 7", {"clientProcessId": 7}),
        ("explain --timeout 1 -- -a -b", {"path": "-a", "claim": "-b"}),
    ],
)
def test_flags_stand_anywhere_and_take_values_either_way(arguments, expected):
    assert expected.items() <= vars(parse_arguments(arguments.split())).items()


def loaded_by(*arguments, stdin):
    done = run(*arguments, stdin=stdin, env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert done.returncode == 0
    return set(re.findall(r"\| +([\w.]+)$", done.stderr, re.MULTILINE))


def test_the_commonest_calls_load_nothing_slow():
    slow = {
        "asyncio",
        "multiprocessing",
        "pathspec",
        "pygls",
        "tomllib",
        "tqdm",
        "wcmatch",
        "cclsp.explain",
    }
    checking = loaded_by("check", "--strict", "-", stdin=HOLDS)
    assert "cclsp.cli.reports.findings" in checking
    assert not checking & slow
    solving = loaded_by("solve", "--timeout=100", "-", stdin="(check-sat)")
    assert not solving & {
        *slow,
        "charset_normalizer",
        "dataclasses",
        "json",
        "lark",
        "cclsp.syntax",
    }
