"""Terminals, signals, closed pipes and workers that die."""

import errno
import os
import re
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

from cclsp.cli.console import is_closed_pipe
from support.commands import FAILS, HOLDS, pigeonhole, write_tree
from support.process import CCLSP, run
from support.systems import WINDOWS, not_on_windows

HANG_GUARD = 120
needs_proc = pytest.mark.skipif(sys.platform != "linux", reason="finds processes in /proc")
needs_terminals = not_on_windows("Unix terminals")


@contextmanager
def started(*arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **keywords):
    """The command in a process group of its own, as a shell would start it."""
    process = subprocess.Popen(
        [*CCLSP, *arguments],
        stdout=stdout,
        stderr=stderr,
        start_new_session=True,
        preexec_fn=None if WINDOWS else lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        **keywords,
    )
    with process:
        try:
            yield process
        finally:
            process.kill()


def living_members(group):
    members = []
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            state, _, member_of = stat.read_text().rpartition(")")[2].split()[:3]
        except (OSError, ValueError):
            continue
        if int(member_of) == group and state != "Z":
            members.append(int(stat.parent.name))
    return members


def wait_until(condition):
    deadline = time.monotonic() + HANG_GUARD
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@contextmanager
def endless_check(folder, jobs):
    """A check that has reported its first file, and will never finish the other two."""
    write_tree(folder, {"a.eq": FAILS, "b.eq": pigeonhole(), "c.eq": pigeonhole()})
    with started("check", "--timeout=inf", f"--jobs={jobs}", ".", cwd=folder) as process:
        assert process.stdout.readline().startswith(b"a.eq:2:6: error: ")
        wait_until(lambda: len(living_members(process.pid)) == (1 if jobs == 1 else 1 + jobs))
        yield process


@needs_proc
@pytest.mark.parametrize(
    ("jobs", "send", "name"),
    [
        (1, "killpg", "SIGINT"),
        (2, "killpg", "SIGINT"),
        (2, "kill", "SIGINT"),
        (2, "kill", "SIGTERM"),
        (2, "kill", "SIGKILL"),
    ],
)
def test_a_signal_ends_it_with_no_traceback_and_no_stray_worker(tmp_path, jobs, send, name):
    number = signal.Signals[name]
    with endless_check(tmp_path, jobs) as process:
        getattr(os, send)(process.pid, number)
        assert process.wait(HANG_GUARD) == -number
        wait_until(lambda: not living_members(process.pid))
        assert process.stderr.read() == b""


@needs_proc
@pytest.mark.parametrize("jobs", [1, 2])
def test_a_closed_pipe_ends_it_even_while_it_has_nothing_to_write(tmp_path, jobs):
    with endless_check(tmp_path, jobs) as process:
        process.stdout.close()
        assert process.wait(HANG_GUARD) == 141
        assert not living_members(process.pid)
        assert process.stderr.read() == b""


@pytest.mark.parametrize("command", ["check", "explain", "export", "fmt", "--help"])
def test_writing_to_a_closed_pipe_is_quiet(tmp_path, command):
    write_tree(tmp_path, {"a.eq": HOLDS})
    reader, writer = os.pipe()
    os.close(reader)
    with started(
        command, "a.eq", stdout=writer, cwd=tmp_path, env={**os.environ, "PYTHONUNBUFFERED": ""}
    ) as process:
        os.close(writer)
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_on_windows_a_closed_pipe_is_an_invalid_argument(monkeypatch):
    closed = OSError(errno.EINVAL, "Invalid argument")
    monkeypatch.setattr(sys, "platform", "linux")
    assert not is_closed_pipe(closed)
    monkeypatch.setattr(sys, "platform", "win32")
    assert is_closed_pipe(closed)
    assert not is_closed_pipe(OSError(errno.EINVAL, "Invalid argument", "a?.eq"))


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_a_full_disk_is_an_error(tmp_path):
    write_tree(tmp_path, {"a.eq": HOLDS})
    with (
        open("/dev/full", "w") as full,
        started("check", "a.eq", stdout=full, cwd=tmp_path) as process,
    ):
        assert (process.stderr.read(), process.wait()) == (b"cclsp: No space left on device\n", 1)


@needs_proc
def test_a_worker_that_dies_fails_its_own_file_only(tmp_path):
    write_tree(tmp_path, {"d.eq": HOLDS})
    with endless_check(tmp_path, 2) as process:
        for worker in set(living_members(process.pid)) - {process.pid}:
            os.kill(worker, signal.SIGKILL)
        output = process.stdout.read().decode()
        assert process.wait() == 1
    assert output.count("killed by signal 9. [internal-error]") == 2
    assert output.endswith("Failed: 1 claim holds, 1 fails; 2 other errors (4 files).\n")


@pytest.mark.parametrize("command", ["check", "explain"])
def test_a_fault_in_cclsp_is_loud_and_never_success(command):
    sabotaged = (
        "from cclsp.analysis.document import Analysis; Analysis.decide = lambda *_: 1 / 0;"
        "from cclsp.cli.main import main; main()"
    )
    done = subprocess.run(
        [sys.executable, "-P", "-c", sabotaged, command, "-"],
        input=HOLDS,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 1
    assert "ZeroDivisionError" in done.stderr
    assert (
        ("[internal-error]" in done.stdout)
        if command == "check"
        else ("internal error" in done.stderr)
    )


def read_to_end(screen):
    shown, deadline = b"", time.monotonic() + HANG_GUARD
    with suppress(OSError):  # How Linux reports the end of a terminal.
        while chunk := os.read(screen, 4096):
            assert time.monotonic() < deadline
            shown += chunk
    os.close(screen)
    return shown


def on_a_terminal(folder, *arguments, **variables):
    screen, terminal = os.openpty()
    environment = {**os.environ, "TERM": "xterm", **variables}
    with started(*arguments, stdout=terminal, stderr=terminal, cwd=folder, env=environment):
        os.close(terminal)
        return read_to_end(screen).decode()


@needs_terminals
def test_colour_is_for_terminals_that_want_it(tmp_path):
    write_tree(tmp_path, {"a.eq": FAILS})
    red = "\x1b[1;31merror:\x1b[0m"
    assert red in on_a_terminal(tmp_path, "check", "a.eq")
    assert red in run("check", tmp_path, env={"FORCE_COLOR": "1"}).stdout
    assert "\x1b[1" not in on_a_terminal(tmp_path, "check", "a.eq", NO_COLOR="1")
    assert "\x1b" not in on_a_terminal(tmp_path, "check", "a.eq", TERM="dumb")
    assert "\x1b" not in run("check", tmp_path).stdout


@needs_terminals
@pytest.mark.parametrize(("path", "count"), [("hard.eq", "1/2 claims"), (".", "1/2 files")])
def test_a_long_check_shows_a_bar_on_a_terminal_and_erases_it(tmp_path, path, count):
    write_tree(tmp_path, {"quick.eq": HOLDS, "hard.eq": pigeonhole() + "goal a = a\n"})
    write_tree(tmp_path, {"cclsp.toml": "timeout = inf"})
    screen, terminal = os.openpty()
    environment = {**os.environ, "TERM": "xterm", "PYTHONIOENCODING": "utf-8"}
    with started(
        "check", "--jobs=2", path, stderr=terminal, cwd=tmp_path, env=environment
    ) as process:
        os.close(terminal)
        shown = bytearray()
        wait_until(lambda: shown.extend(os.read(screen, 4096)) or count.encode() in shown)
        assert f"Checking |{'█' * 12:24}|".encode() in shown
        process.stdout.close()
        assert re.search(rb"\r {30,}\r+$", shown + read_to_end(screen))
