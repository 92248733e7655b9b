"""A client gets nothing that it has not said that it understands."""

from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import pytest
from pytest_lsp import client_capabilities

from support.editor import CONVERTER, PUBLISH, Editor, pigeonhole

SAMPLE = "problem p {\n  assume f(a) = b\n  goal same: ‸f(a) = b\n}\n"


@pytest.mark.parametrize(
    ("client", "encoding"),
    [("visual-studio-code", "utf-16"), ("neovim@v0.11", "utf-8"), ("emacs", "utf-32")],
)
def test_real_editors_profiles(client, encoding):
    with Editor(CONVERTER.unstructure(client_capabilities(client))) as editor:
        assert editor.encoding == encoding
        document = editor.open(SAMPLE + "goal 𝑥 = b\n")
        assert document.findings(document.first_diagnostics()) == [("goal-fails", "𝑥 = b")]
        if client == "visual-studio-code":  # The protocol's own client, without our extension.
            link = document.first_diagnostics()[0]["codeDescription"]["href"]
            assert link.endswith("/diagnostics.md#goal-fails")
        document.ask_everything()
        # Through pytest-lsp, which compares the result with the capabilities.
        method = "textDocument/completion"
        typed = editor.typed(method, document.params())
        assert editor.run(editor.client.text_document_completion_async(typed)).items
        assert editor.sent("cclsp/status") == []


@pytest.fixture(scope="module")
def plain():
    with Editor({"workspace": {"applyEdit": True}}) as editor:
        yield editor


def test_plain_diagnostics(plain):
    document = plain.open(
        "problem a {\nassume p\nassume not p\n}\nproblem b {\nassume q\ngoal true\n}"
    )
    last = plain.wait_for_params(
        PUBLISH, lambda params: params["uri"] == document.uri and len(params["diagnostics"]) == 2
    )
    for diagnostic in last["diagnostics"]:
        assert set(diagnostic) == {"range", "severity", "code", "source", "message"}


def test_plain_answers(plain):
    document = plain.open(SAMPLE)
    contents = document.ask("hover")["contents"]
    assert contents["kind"] == "plaintext"
    assert contents["value"].startswith("Class of `f(a)`: 2 terms\n  b\n  f(a)")
    items = document.ask("completion")["items"]
    assert items and all(item["textEdit"]["newText"] == item["label"] for item in items)
    symbols = [(s["name"], s.get("containerName")) for s in document.ask("documentSymbol")]
    assert symbols == [("p", None), ("same", "p")]
    assert list(document.ask("rename")) == ["changes"]


def test_a_quick_fix_is_a_command_where_it_cannot_carry_its_edit(plain):
    document = plain.open("Assume a = b\n")
    (action,) = document.ask("codeAction")
    plain.request("workspace/executeCommand", action)
    document.apply(plain.sent("workspace/applyEdit")[-1]["edit"])
    assert document.text == "assume a = b\n"


def test_a_client_that_cannot_refresh_hints_waits_for_the_verdict(plain):
    plain.notify("workspace/didChangeConfiguration", {"settings": {"cclsp": {"timeout": 0.7}}})
    assert plain.open(pigeonhole()).ask("inlayHint")[0]["label"] == "  ? unknown"
    plain.notify("workspace/didChangeConfiguration", {"settings": {"cclsp": {}}})
    asked = {message["method"] for message in plain.received if "method" in message}
    assert not any("refresh" in method or "progress" in method.lower() for method in asked)


def test_a_lens_shows_its_explanation_as_a_message(plain):
    (lens,) = plain.open(SAMPLE).ask("codeLens")
    text = plain.request("workspace/executeCommand", lens["command"])
    assert "holds" in text
    assert plain.sent("window/showMessage")[-1]["message"] == text


def test_a_lens_shows_its_explanation_as_a_document_that_goes_with_the_server():
    with Editor({"window": {"showDocument": {"support": True}}}) as editor:
        (lens,) = editor.open(SAMPLE).ask("codeLens")
        text = editor.request("workspace/executeCommand", lens["command"])
        (shown,) = editor.sent("window/showDocument")
        path = Path(url2pathname(urlsplit(shown["uri"]).path))
        assert path.read_text("utf-8") == text
        assert editor.sent("window/showMessage") == []
        editor.request("shutdown", None)
        editor.notify("exit", None)
        assert editor.exit_code() == 0
        assert not path.parent.exists()
