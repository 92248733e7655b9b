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
    "windows-1252 with an unassigned byte": CLEAN.encode("cp1252") + b"# \x81",
    "utf-32": CLEAN.encode("utf-32"),
    "windows-1252": CLEAN.encode("cp1252"),
    "windows-1252 from Word": CLEAN.replace("'", "’").replace("-", "–").encode("cp1252"),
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
    for encoding in ("utf-8", "cp1252"):
        with suppress(UnicodeEncodeError):
            files.append(text.encode(encoding))
    for data in files:
        decoded = decode(data)
        assert (decoded.text, decoded.encode(text)) == (text, data)


@pytest.mark.parametrize("data", [b"", codecs.BOM_UTF8, codecs.BOM_UTF16_LE])
def test_an_empty_file_is_fine(data):
    assert sound(decode(data).text).statements == []


def test_any_utf_8_is_read_as_utf_8():
    chance = random.Random(1)
    for _ in range(500):
        text = "".join(chance.choices("ab1 =≠∧¬∀→()#éÃ©αβ练🎓\n\x1a", k=chance.randint(1, 20)))
        assert decode(text.encode()) == (text, "utf_8", "")


NOT_TEXT = {
    "zeros": b"\0" * 100,
    "picture": b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\1\0",
    "noise": random.Random(1).randbytes(2_000),
    "late zero": b"goal p\n" * 5000 + b"\0",
    "cut short": CLEAN.encode("utf-16")[:-1],
}


@pytest.mark.parametrize("name", NOT_TEXT)
def test_what_is_not_text_is_refused(name):
    with pytest.raises(Unreadable, match="not text") as refusal:
        decode(NOT_TEXT[name])
    assert refusal.value.code.name == "unreadable-file"


def test_a_missing_file_and_a_large_one_are_refused(tmp_path):
    path = tmp_path / "a.eq"
    with pytest.raises(Unreadable, match="No such file"):
        read_file(str(path))
    with open(path, "wb") as file:
        file.truncate(LARGEST_FILE + 1)
    with pytest.raises(Unreadable, match="larger than 64 MB"):
        read_file(str(path))


def test_utf_8_with_a_stray_byte_comes_back_as_it_was():
    data = "goal a = b  # ≠\r\n# caf".encode() + b"\xe9"
    decoded = decode(data)
    assert decoded.encode(decoded.text) == data
