"""Which files a folder stands for, and cclsp.toml."""

import os

import pytest

from cclsp.cli.arguments import Options
from cclsp.cli.single_file import settings_for
from cclsp.project.configuration import ConfigurationError, find_configuration
from cclsp.project.discovery import Search
from support.commands import FAILS, HOLDS, check_json, pigeonhole, statuses, write_tree
from support.process import run
from support.systems import CAN_LINK, native, needs_links, needs_pipes


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def found(*paths):
    search = Search()
    for path in paths:
        search.add(path)
    return [file.path.replace(os.sep, "/") for file in search.found]


def test_folders_are_searched_in_order_but_not_hidden_ones_or_environments(tmp_path):
    wanted = [".draft.eq", "C.EQ", "a/z.eq", "b.eq", "env/x.eq", "folder.eq/y.eq"]
    others = [
        ".git/x.eq",
        "v/pyvenv.cfg",
        "v/lib/x.eq",
        "c/conda-meta/h",
        "c/x.eq",
        "._b.eq",
        "n.txt",
    ]
    write_tree(tmp_path, dict.fromkeys(wanted + others, ""))
    if CAN_LINK:
        os.symlink("someone@somewhere.1234", ".#b.eq")
    assert found(".") == wanted
    assert found("n.txt", ".git", "v") == ["n.txt", ".git/x.eq", "v/lib/x.eq"]


@needs_links
def test_links_are_followed_and_no_file_is_taken_twice(tmp_path):
    write_tree(tmp_path, {"inside/a.eq": "", "outside/b.eq": ""})
    os.symlink(native("../outside"), "inside/link", target_is_directory=True)
    os.symlink(".", "inside/loop", target_is_directory=True)
    assert found("inside", "inside/a.eq", "./outside") == ["inside/a.eq", "inside/link/b.eq"]


@needs_pipes
def test_a_pipe_in_a_folder_is_reported_and_not_waited_for():
    os.mkfifo("pipe.eq")
    code, [file] = check_json(".")
    assert code == 1
    assert "not a regular file" in file["diagnostics"][0]["message"]


def test_a_folder_that_cannot_be_listed_is_reported(tmp_path, monkeypatch):
    write_tree(tmp_path, {"locked/a.eq": "", "open/b.eq": ""})
    listdir = os.listdir

    def guarded(folder):  # Permissions would not stop root.
        if folder == "locked":
            raise PermissionError(13, "Permission denied")
        return listdir(folder)

    monkeypatch.setattr(os, "listdir", guarded)
    search = Search()
    search.add(".")
    [locked, readable] = search.found
    assert (locked.path, readable) == ("locked", (native("open/b.eq"), None))
    assert "Permission denied" in locked.problem


def test_excludes_read_like_gitignore_and_the_nearest_file_decides(tmp_path):
    names = ["top.eq", "a/top.eq", "a/x.old.eq", "a/keep.old.eq", "a/drafts/d.eq", "own/y.old.eq"]
    write_tree(tmp_path, dict.fromkeys(names, ""))
    patterns = 'exclude = ["/top.eq", "drafts/", "*.old.eq", "!keep.old.eq"]'
    write_tree(tmp_path, {"cclsp.toml": patterns, "own/cclsp.toml": ""})
    assert found(".") == ["a/keep.old.eq", "a/top.eq", "own/y.old.eq"]
    assert found("top.eq", "a/drafts") == ["top.eq", "a/drafts/d.eq"]
    os.chdir("a")
    assert found(".") == ["keep.old.eq", "top.eq"]


def test_what_is_excluded_is_counted(tmp_path):
    write_tree(tmp_path, {"cclsp.toml": 'exclude = ["bad*"]', "a.eq": HOLDS, "sub/bad.eq": FAILS})
    assert (
        run("check", ".").stdout == "Passed: 1 claim holds (1 file; cclsp.toml excludes 1 path).\n"
    )
    assert "apart from what cclsp.toml excludes" in run("check", "sub").stderr


def test_a_flag_overrides_the_nearest_file_which_overrides_the_default(tmp_path):
    outer = 'timeout = 3\r\nfrontend = "ackermann"\r\n'.encode("utf-8-sig")
    write_tree(tmp_path, {"cclsp.toml": outer, "inner/cclsp.toml": "timeout = 0.5"})
    options = Options()

    def settings(path):
        chosen = settings_for(path, options)
        return chosen.timeout, chosen.frontend

    assert settings("deep/er/a.eq") == settings("-") == (3, "ackermann")
    assert settings("inner/a.eq") == (0.5, "dag")
    options.timeout, options.frontend = 7, "dag"
    assert settings("a.eq") == (7, "dag")


def test_check_applies_the_time_limit_of_the_project(tmp_path):
    write_tree(tmp_path, {"sub/cclsp.toml": "timeout = 0.03", "sub/hard.eq": pigeonhole()})
    _, [file] = check_json(".")
    assert statuses(file) == ["unknown"]
    assert "0.03" in file["diagnostics"][0]["message"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("timeout = ", "Invalid value"),
        ("time_limit = 3", "unknown setting 'time_limit'"),
        ("[cclsp]\ntimeout = 3", "outside any"),
        ("timeout = true", "timeout must be a number"),
        ("timeout = -1", "timeout must be a number"),
        ("timeout = 1" + "0" * 400, "too large"),
        ('frontend = "fast"', "frontend must be 'dag' or 'ackermann'"),
        ('exclude = "drafts"', "exclude must be a list"),
        ('exclude = ["!"]', "exclude"),
        pytest.param("exclude = " + "[" * 5000, "nest", id="deep"),
    ],
)
def test_a_wrong_configuration_names_the_file_and_the_cause(tmp_path, content, message):
    write_tree(tmp_path, {"cclsp.toml": content})
    with pytest.raises(ConfigurationError, match=f"cclsp.toml: .*{message}"):
        found(".")


def test_a_wrong_configuration_stops_the_check(tmp_path):
    write_tree(tmp_path, {"cclsp.toml": "timeot = 1", "a.eq": HOLDS})
    for path in ("a.eq", "."):
        done = run("check", path)
        assert (done.returncode, done.stdout) == (2, "")
        assert "timeot" in done.stderr


def test_a_configuration_is_read_afresh(tmp_path):
    assert find_configuration("a.eq").path is None
    write_tree(tmp_path, {"cclsp.toml": "timeout = inf"})
    assert find_configuration("a.eq").timeout == float("inf")
