"""Files as people save them."""

import codecs
import random
from contextlib import suppress

import pytest

from cclsp.source.decoding import LARGEST_FILE, Unreadable, decode, read_file
from support.programs import meaning, sound

CLEAN = "assume café = x' - y  # naïve\nproblem p {\n  goal même: f(café) != x'\n}\n"
SAVED = {
    "utf-8": CLEAN.encode(),
    "utf-8 with a mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 big-endian": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    "utf-16 with no mark": CLEAN.encode("utf-16-le"),
    "utf-16 big-endian with no mark": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "windows-1252": CLEAN.encode("cp1252"),
    "windows-1252 from Word": CLEAN.replace("'", "’").replace("-", "–").encode("cp1252"),
    "windows-1252 with an unassigned byte": CLEAN.encode("cp1252") + b"# \x81",
    "two files joined": ("\ufeff" + CLEAN.replace("\nproblem", "\n\ufeffproblem")).encode(),
    "crlf": CLEAN.replace("\n", "\r\n").encode(),
    "cr": CLEAN.replace("\n", "\r").encode(),
    "no final newline": CLEAN.rstrip().encode(),
    "ctrl-z": CLEAN.encode() + b"\x1a",
    "tabs": CLEAN.replace(" ", "\t").encode(),
    "no-break spaces": CLEAN.replace(" ", "\xa0").encode(),
    "zero-width spaces": "\u200b".join(CLEAN).encode(),
    "decomposed accents": CLEAN.replace("é", "e\u0301", 1).replace("ê", "e\u0302").encode(),
    "minus and prime": CLEAN.replace("-", "−").replace("'", "′", 1).encode(),
}


@pytest.mark.parametrize("name", SAVED)
def test_the_meaning_is_the_same_and_the_bytes_come_back(name):
    decoded = decode(SAVED[name])
    assert meaning(sound(decoded.text)) == meaning(sound(CLEAN))
    assert decoded.encode(decoded.text) == SAVED[name]


SHORT = [
    *("p", "¬p", "#é", "goal é", "goal é=è", "# Übung\n", "goal ¬p\n", "  k := 0", "goal x’ = y"),
    *("a≠b", "α=β", "∀x.p(x)", "# 🎓\n", "# 练习一\n", "# coding: latin-1\ngoal é = é"),
]
MARKED = ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]


@pytest.mark.parametrize("text", SHORT)
def test_a_short_file_opens_whole_and_comes_back(text):
    files = [f"\ufeff{text}".encode(each) for each in MARKED]
    for encoding in ("utf-8", "utf-16-le", "utf-16-be", "cp1252"):
        with suppress(UnicodeEncodeError):
            files.append(text.encode(encoding))
    for data in files:
        decoded = decode(data)
        assert (decoded.text, decoded.encode(text)) == (text, data)


@pytest.mark.parametrize("data", [b"", codecs.BOM_UTF8, codecs.BOM_UTF16_LE])
def test_an_empty_file_is_fine(data):
    assert sound(decode(data).text).statements == []


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"\0" * 100, "binary"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\1\0", "binary"),
        (bytes(random.Random(1).choices(range(1, 256), k=500)), "binary"),
        (b"goal p\n" * 5000 + b"\0", "binary"),
        (b"goal p\n" * 5000 + b"\n\0", "binary"),
        (CLEAN.encode("utf-16")[:-1], "damaged"),
        (codecs.BOM_UTF8 + b"goal \xe9", "0xE9 on line 1"),
    ],
    ids=["zeros", "picture", "noise", "late zero", "even length", "cut short", "wrong mark"],
)
def test_what_is_not_text_is_refused(data, cause):
    with pytest.raises(Unreadable) as refusal:
        decode(data)
    assert refusal.value.code.name == "unreadable-file"
    assert cause in refusal.value.message


def test_a_missing_file_and_a_large_one_are_refused(tmp_path):
    path = tmp_path / "a.eq"
    with pytest.raises(Unreadable, match="No such file"):
        read_file(str(path))
    with open(path, "wb") as file:
        file.truncate(LARGEST_FILE + 1)
    with pytest.raises(Unreadable, match="larger than 64 MB"):
        read_file(str(path))


def test_a_stray_byte_in_utf_8_is_pointed_out():
    with pytest.raises(Unreadable, match="0xE9 on line 2"):
        decode("goal a ≠ b\r\n# caf".encode() + b"\xe9")
