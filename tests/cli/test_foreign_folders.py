"""A folder that someone else made: nothing in it runs, hangs cclsp or steers the terminal."""

import os
import subprocess
import sys

import pytest

from cclsp.cli.arguments import COMMANDS, parse_arguments
from support.commands import FAILS, FILE_COMMANDS, HOLDS, check_json, pigeonhole, write_tree
from support.process import run
from support.systems import legal_name, needs_pipes

MARKER = "print('this ran:', __file__, flush=True)\n"
# Workers as on Windows and macOS.
SPAWNING = """\
import multiprocessing
from cclsp.cli.main import main

if __name__ == "__main__":
    multiprocessing.set_start_method("spawn")
    main()
else:
    print("spawned", flush=True)
"""
HIDDEN = "\x1b\x9b\u202e\u2066\u200f\u2028"


def python(*arguments, cwd):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, cwd=cwd, input="", capture_output=True, text=True, timeout=300)


@pytest.mark.parametrize("flags", [[], ["-E"]])
def test_spawned_workers_run_nothing_in_the_working_folder(tmp_path, flags):
    modules = {f"work/{name}.py": MARKER for name in (*sys.stdlib_module_names, "cclsp", "lark")}
    slow = dict.fromkeys(["work/a.eq", "work/b.eq"], pigeonhole())
    write_tree(tmp_path, {"start.py": SPAWNING, **slow, **modules})
    arguments = ["check", "--jobs=2", "--timeout=1", "."]
    done = python(*flags, tmp_path / "start.py", *arguments, cwd=tmp_path / "work")
    assert (done.stdout.count("spawned"), done.stderr) == (2, "")
    assert "this ran" not in done.stdout
    assert done.stdout.endswith("Failed: 2 claims are unknown (2 files).\n")


@pytest.mark.parametrize("command", ["check a.eq", "explain a.eq", "serve"])
def test_python_dash_m_imports_nothing_from_the_working_folder(tmp_path, command):
    # Python imports these itself, before the first line of cclsp.
    early = python("-c", "import runpy, sys; print(*sys.modules)", cwd=tmp_path).stdout.split()
    names = {*sys.stdlib_module_names, "lark", "pygls"}.difference(early)
    write_tree(tmp_path, {"a.eq": HOLDS, **{f"{name}.py": MARKER for name in names}})
    done = python("-m", "cclsp", *command.split(), cwd=tmp_path)
    assert "this ran" not in done.stdout
    assert (done.returncode, done.stderr) == (command == "serve", "")


@pytest.mark.parametrize(
    "arguments",
    [
        *(f"check --format={form} ." for form in ("text", "json", "github", "sarif", "junit")),
        *(f"{command} NAME.eq" for command in FILE_COMMANDS),
        "fmt --check .",
        "fix --check .",
        "check NAME.missing",
        "check NAME.*.missing",
        "solve NAME.eq",
        "NAME.eq",
    ],
)
def test_escapes_and_direction_marks_are_never_printed(tmp_path, arguments):
    name = legal_name(f"a{HIDDEN}b")
    claims = "".join(f"goal x{c}y = z\ngoal a=  # {c}\n  b\n" for c in HIDDEN)
    write_tree(tmp_path, {f"{name}.eq": f"assume c = # {HIDDEN[:-1]}\n d\n{claims}"})
    done = run(*(word.replace("NAME", name) for word in arguments.split()), cwd=tmp_path)
    output = done.stdout + done.stderr
    assert "202e" in output.lower() or "%E2%80%AE" in output
    assert not set(HIDDEN) & set(output)


@needs_pipes
@pytest.mark.parametrize("kind", ["pipe", "device"])
@pytest.mark.parametrize("arguments", ["check .", "check sub/a.eq", "explain sub/a.eq", "fmt ."])
def test_settings_that_are_a_pipe_or_a_device_are_refused(tmp_path, kind, arguments):
    write_tree(tmp_path, {"sub/a.eq": HOLDS})
    settings = tmp_path / "sub" / "cclsp.toml"
    if kind == "pipe":
        os.mkfifo(settings)
    else:
        settings.symlink_to("/dev/zero")
    done = run(*arguments.split(), cwd=tmp_path)
    assert done.returncode == 2
    assert "cclsp.toml: This is not a regular file." in done.stderr


def test_a_file_that_looks_like_a_flag_is_checked(tmp_path, monkeypatch):
    names = ["-a.eq", "--timeout=1.EQ", "-sub/b.eq"]
    write_tree(tmp_path, dict.fromkeys(names, FAILS))
    # As pre-commit calls it: the hook's arguments, then the files.
    code, files = check_json("--strict", *names, cwd=tmp_path)
    assert (code, [file["path"] for file in files]) == (1, names)
    monkeypatch.chdir(tmp_path)
    for name in COMMANDS.keys() - {"serve"}:
        options = vars(parse_arguments([name, "-a.eq"]))
        assert options.get("paths", [options.get("path")]) == ["-a.eq"]
