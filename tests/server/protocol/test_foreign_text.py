"""What a stranger has written stays text, wherever the server shows it."""

import os
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from cclsp.ide import markup
from cclsp.server.protocol.notices import notice
from support.editing import REQUESTS
from support.editor import pigeonhole
from support.systems import legal_name, needs_pipes

LINK = "[Mend it](command:example.run)"
HIDDEN = "\x1b\x9b\u202e\u2066\u200f"
PIECES = [LINK, "<a href=x>", "<https://x>", "[a]: x", "[a]", *"`\\[]()<!*_ \n", "``", "b"]
texts = st.lists(st.sampled_from(PIECES), max_size=8).map("".join)


def assert_is_text(message):
    assert "](" not in message
    assert not re.search("<[a-z]", message)
    assert not set(HIDDEN) & set(message)


def has_markup(markdown):
    return re.search("<(a|img)[ >]", MarkdownIt().render(markdown))


@given(texts)
def test_no_notice_holds_a_link_even_if_it_is_read_as_markdown(text):
    assert_is_text(notice(text))
    assert not has_markup(notice(text))


@given(texts, texts)
def test_no_hover_holds_a_link(text, title):
    assert not has_markup(markup.as_markdown([markup.Prose(text, title), markup.Code(text)]))


@pytest.mark.parametrize(
    ("folder", "settings"),
    [
        ("a", f'"{LINK}" = 1'),
        ("a", f'frontend = "{LINK}"'),
        ("a", f'timeout = ["<a href=x>{LINK}"]'),
        ("a", f'["{LINK}"]\n["{LINK}"]'),
        (legal_name(f"{LINK}{HIDDEN}"), "wrong"),
    ],
)
def test_a_complaint_about_settings_holds_no_link(editor, tmp_path, folder, settings):
    (tmp_path / folder).mkdir()
    (tmp_path / folder / "cclsp.toml").write_text(settings)
    editor.open("goal a = a\n", (tmp_path / folder / "a.eq").as_uri())
    message = editor.wait_for_params("window/showMessage")["message"]
    assert "Mend it" in message
    assert_is_text(message)


@needs_pipes
def test_settings_that_are_a_pipe_hold_nothing_up(editor, tmp_path):
    os.mkfifo(tmp_path / "cclsp.toml")
    assert editor.open("goal a = b\n", (tmp_path / "a.eq").as_uri()).statuses() == ["fails"]
    assert "not a regular file" in editor.wait_for_params("window/showMessage")["message"]


def test_a_refusal_and_a_progress_bar_hold_no_link(editor):
    editor.configure(timeout=1000)
    document = editor.open(pigeonhole(), "untitled:[a](b)%E2%80%AE%1B.eq")
    title = editor.wait_for_params("$/progress")["value"]["title"]
    assert title == "Checking [a] (b)<U+202E><U+001B>.eq"
    renaming = editor.begin("textDocument/rename", document.params("p0_0", newName=LINK + HIDDEN))
    assert_is_text(editor.response(renaming)["error"]["message"])


def strings(value):
    """All but those that go back into the file."""
    if isinstance(value, dict):
        value = [each for key, each in value.items() if key != "newText"]
    if isinstance(value, list):
        return [text for each in value for text in strings(each)]
    return [value] if isinstance(value, str) else []


def test_escapes_and_direction_marks_reach_the_editor_only_as_their_numbers(editor):
    text = (
        f"let v := f( # {HIDDEN}\n a)\nassume one: v = # {HIDDEN}\n b\n"
        f"goal v = # {HIDDEN}\n b\ngoal v = # {HIDDEN}\n c\nproblem p {{\n"
        + "".join(f"goal x{c}y = z\ngoal '{c}' = z\n{c}goal\n" for c in HIDDEN)
        + "}\n"
    )
    document = editor.open(text)
    assert document.diagnostics()
    for place in ("v :=", "v =", "one", "goal", "c\n", "x"):
        for method in REQUESTS:
            editor.response(editor.begin(method, document.params(place)))
    assert [text for text in strings(editor.received) if set(HIDDEN) & set(text)] == []
