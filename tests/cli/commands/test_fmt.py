"""`cclsp fmt` and the files that it writes."""

import codecs
import os

import pytest

from cclsp.cli.saving import replace_contents
from support.commands import run_bytes, write_tree
from support.process import run
from support.systems import needs_links

UNTIDY = "assume  é=b # café\r\ngoal f( é )=f(b)\r\n"
TIDY = "assume é = b  # café\r\ngoal f(é) = f(b)\r\n"


@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "cp1252"),
    ],
)
def test_the_encoding_and_line_ends_are_kept(tmp_path, mark, encoding):
    before, after = (mark + text.encode(encoding) for text in (UNTIDY, TIDY))
    write_tree(tmp_path, {"a.eq": before})
    assert run("fmt", tmp_path).returncode == 0
    assert (tmp_path / "a.eq").read_bytes() == after
    assert run_bytes("fmt", "-", stdin=before).stdout == after


@pytest.mark.parametrize("name", ["voilà", "aquí", "Π"])
def test_utf_8_beside_a_stray_byte_is_never_broken_up(tmp_path, name):
    mixed = f"goal {name}=b # caf".encode() + b"\xe9\n"
    write_tree(tmp_path, {"a.eq": mixed})
    done = run("fmt", tmp_path)
    assert (done.returncode, (tmp_path / "a.eq").read_bytes()) == (1, mixed)
    assert "mixes UTF-8" in done.stderr


def test_check_names_the_files_and_changes_nothing(tmp_path):
    write_tree(tmp_path, {"tidy.eq": TIDY, "untidy.eq": UNTIDY})
    done = run("fmt", "--check", ".", cwd=tmp_path)
    assert done.stdout == "Would format untidy.eq\n1 file would change, 1 already formatted.\n"
    assert done.returncode == 1
    assert (tmp_path / "untidy.eq").read_bytes() == UNTIDY.encode()
    assert run("fmt", "--check", "tidy.eq", cwd=tmp_path).returncode == 0
    assert run("fmt", "--check", "-", stdin=UNTIDY).returncode == 1


@needs_links
def test_links_and_permissions_survive_and_tidy_files_are_not_touched(tmp_path):
    write_tree(tmp_path, {"real/a.txt": UNTIDY, "tidy.eq": TIDY})
    real, tidy = tmp_path / "real" / "a.txt", tmp_path / "tidy.eq"
    real.chmod(0o741)
    mode = real.stat().st_mode
    for path in (real, tidy):
        os.utime(path, (1000, 1000))
    (tmp_path / "link.eq").symlink_to(real)
    assert run("fmt", tmp_path).returncode == 0
    assert (tmp_path / "link.eq").is_symlink()
    assert real.read_bytes() == TIDY.encode()
    assert real.stat().st_mode == mode
    assert real.stat().st_mtime > tidy.stat().st_mtime == 1000
    assert os.listdir(real.parent) == ["a.txt"]


def test_a_file_that_cannot_be_read_or_written_is_kept_and_the_others_are_done(tmp_path):
    resource = pytest.importorskip("resource")
    files = {"a.eq": b"\0\1\2\3" * 9, "b.eq": (UNTIDY * 100).encode(), "c.eq": UNTIDY}
    write_tree(tmp_path, files)
    done = run_bytes(
        "fmt",
        ".",
        cwd=tmp_path,
        env={**os.environ, "PYTHONDONTWRITEBYTECODE": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)),
    )
    assert done.returncode == 1
    assert b"[unreadable-file]" in done.stderr
    assert b"b.eq is left as it was: File too large" in done.stderr
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == files | {
        "c.eq": TIDY.encode()
    }


def test_a_read_only_file_is_refused(tmp_path, monkeypatch):
    write_tree(tmp_path, {"a.eq": "old"})
    monkeypatch.setattr(os, "access", lambda *_: False)  # Permissions would not stop root.
    with pytest.raises(PermissionError):
        replace_contents(str(tmp_path / "a.eq"), b"new")
    assert (tmp_path / "a.eq").read_text() == "old"
