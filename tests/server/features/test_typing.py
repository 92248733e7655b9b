"""Requests that the next keystroke overtakes. The file is long, so every one is overtaken."""

import pytest

CONTENT_MODIFIED = -32801
LONG = "".join(f"assume value{n % 50} = f(value{n % 7})\n" for n in range(10_000))


@pytest.fixture
def document(editor):
    return editor.open(LONG + "goal ")


def ask_at_the_end(document, method, back=0):
    return document.editor.begin(
        f"textDocument/{method}", document.params(len(document.text) - back)
    )


def test_each_completion_is_answered_for_what_had_been_typed(editor, document):
    asked = []
    for key in "value1 = val":
        document.append(key)
        asked.append(
            (ask_at_the_end(document, "completion"), document.position(len(document.text)))
        )
    for number, cursor in asked:
        items = {item["label"]: item for item in editor.response(number)["result"]["items"]}
        assert items["value49"]["textEdit"]["range"]["end"] == cursor
        assert items["value49"]["textEdit"]["range"]["start"]["character"] in (5, 12, 13, 14)


def test_a_completion_does_not_wait_for_the_typing_to_stop(editor, document):
    document.append("v")
    number = ask_at_the_end(document, "completion")
    place = document.range(len(document.text))
    identity = {"uri": document.uri}
    for version in range(10, 100_000):
        if any(message.get("id") == number for message in editor.received):
            break
        changes = [{"range": place, "text": "a"}]
        params = {"textDocument": {**identity, "version": version}, "contentChanges": changes}
        editor.notify("textDocument/didChange", params)
        editor.response(editor.begin("cclsp/nothing", None))
    else:
        pytest.fail("no answer came while the typing went on")
    assert editor.response(number)["result"]["items"]


def test_a_request_about_a_place_is_answered_from_the_text_typed_after_it(editor, document):
    document.append("fresh")
    numbers = [ask_at_the_end(document, method, 1) for method in ("references", "hover")]
    document.append(" = fresh")
    references, hover = (editor.response(number)["result"] for number in numbers)
    assert [document.text_of(each["range"]) for each in references] == ["fresh", "fresh"]
    assert document.text_of(hover["range"]) == "fresh"


@pytest.mark.parametrize("method", ["rename", "formatting"])
def test_edits_are_never_given_for_another_text(editor, document, method):
    document.append("fresh")
    number = ask_at_the_end(document, method)
    document.append(" = fresh")
    assert editor.response(number)["error"]["code"] == CONTENT_MODIFIED
