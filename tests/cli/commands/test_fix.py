"""`cclsp fix`."""

import errno
import os

import pytest

from cclsp.cli.arguments import parse_arguments
from cclsp.cli.commands import fix
from support.commands import run_bytes, write_tree
from support.process import run

PASTE = "Exercise 1\nf(a,b) = a; f(f(a,b),b) # a\n"
FIXED = "# Exercise 1\nexpect unsat f(a,b) = a and f(f(a,b),b) != a\n"


def test_it_fixes_a_folder_and_says_what_it_did(tmp_path):
    write_tree(tmp_path, {"a.eq": PASTE, "b.eq": FIXED})
    checked = run("fix", "--check", ".", cwd=tmp_path)
    assert (checked.returncode, (tmp_path / "a.eq").read_text()) == (1, PASTE)
    assert "Would fix" in checked.stdout
    done = run("fix", ".", cwd=tmp_path)
    assert (done.returncode, done.stderr, (tmp_path / "a.eq").read_text()) == (0, "", FIXED)
    assert "line 1: Make it a comment" in done.stdout
    assert "line 2: It is unsatisfiable" in done.stdout
    assert done.stdout.endswith("1 file changed, 1 with nothing to fix.\n")
    assert run("fix", "--check", ".", cwd=tmp_path).returncode == 0


def test_a_choice_is_put_to_the_user(tmp_path):
    write_tree(tmp_path, {"a.txt": "a = b\nf(a) != f(b)\n"})
    asked = run("fix", "a.txt", cwd=tmp_path)
    assert (asked.returncode, asked.stderr.count("needs a choice")) == (1, 1)
    assert "--problems one" in asked.stderr and "--problems lines" in asked.stderr
    assert run("fix", "--problems", "one", "a.txt", cwd=tmp_path).returncode == 0
    assert (tmp_path / "a.txt").read_text() == "expect unsat a = b\n  and f(a) != f(b)\n"


def test_a_wrong_answer_is_kept_and_reported():
    done = run("fix", "-", stdin="a != a #SAT\n")
    assert (done.returncode, done.stdout) == (1, "expect sat a != a #SAT\n")
    assert "It is unsatisfiable, though it is marked as satisfiable" in done.stderr


@pytest.mark.parametrize("encoding", ["utf-16", "windows-1252"])
def test_the_encoding_and_the_line_ends_are_kept(encoding):
    done = run_bytes("fix", "-", stdin="Übung 1\r\né \\neq é\r\n".encode(encoding))
    assert done.returncode == 0
    assert done.stdout == "# Übung 1\r\nexpect unsat é != é\r\n".encode(encoding)


def test_a_file_that_fails_is_kept_and_does_not_stop_the_others(tmp_path, monkeypatch, capfd):
    write_tree(tmp_path, {"a.eq": PASTE, "b.eq": b"\0\1\2", "c.eq": PASTE})
    replace = os.replace

    def full_for_one(source, target):
        if target.endswith("a.eq"):
            raise OSError(errno.ENOSPC, "No space left on device")
        replace(source, target)

    monkeypatch.setattr(os, "replace", full_for_one)
    assert fix.run(parse_arguments(["fix", str(tmp_path)])) == 1
    out, err = capfd.readouterr()
    assert out.endswith("1 file changed, 2 failed.\n") and "left as it was: No space" in err
    assert [(tmp_path / name).read_text() for name in ("a.eq", "c.eq")] == [PASTE, FIXED]
    assert len(list(tmp_path.iterdir())) == 3
