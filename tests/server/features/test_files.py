"""A client that reads files itself gets the text that `cclsp check` gets."""

import codecs
from base64 import b64decode, b64encode

import pytest

from support.editor import REQUEST_FAILED

TEXT = "# Übung für die nächste Woche\r\nassume café = thé\r\ngoal f(café) = f(thé)\r\n"
FORMS = [
    (b"", "utf-8"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (b"", "windows-1252"),
]


def packed(data):
    return b64encode(data).decode()


@pytest.mark.parametrize(("mark", "encoding"), FORMS)
def test_a_file_is_read_and_then_saved_as_it_was(editor, mark, encoding):
    file = packed(mark + TEXT.encode(encoding))
    assert editor.request("cclsp/decode", {"data": file}) == {"text": TEXT}
    edited = TEXT + "goal thé = café\r\n"
    saved = editor.request("cclsp/encode", {"text": edited, "like": file})
    assert b64decode(saved["data"]) == mark + edited.encode(encoding)


@pytest.mark.parametrize("text", [TEXT + "goal a ≠ b", "goal Ã© = a"])
def test_text_that_would_not_come_back_is_not_encoded(editor, text):
    like = packed(TEXT.encode("windows-1252"))
    assert editor.request("cclsp/encode", {"text": text, "like": like}) is None


@pytest.mark.parametrize(
    ("data", "reason"), [(packed(bytes(range(256)) * 4), "not text"), ("é!", "base64")]
)
def test_what_cannot_be_read_is_refused(editor, data, reason):
    error = editor.response(editor.begin("cclsp/decode", {"data": data}))["error"]
    assert error["code"] == REQUEST_FAILED
    assert reason in error["message"]
