"""The traps in pygls's own text handling, each tried on the real server in every encoding."""

import pytest

FAILING = "goal a = b"


@pytest.mark.parametrize("character", ["\f", "\v", "\x1c", "\x85", "\u2028", "\u2029"])
def test_only_lf_and_cr_end_a_line(any_editor, character):
    document = any_editor.open(f"# one{character}two\nassume a = c\n{FAILING}\n")
    assert document.diagnostics()[0]["range"]["start"] == {"line": 2, "character": 5}
    document.replace("= c", "= b")
    assert document.diagnostics() == []


def test_mixed_line_ends(any_editor):
    document = any_editor.open(f"assume a = c\r\nassume d = e\rassume x = y\n\r{FAILING}\r")
    assert document.diagnostics()[0]["range"]["start"] == {"line": 4, "character": 5}
    document.replace("c\r\nassume d = e\rassume x = y", "b")
    assert document.diagnostics() == []


def test_an_edit_can_join_cr_and_lf_into_one_line_end(any_editor):
    document = any_editor.open(f"assume a = c\r#\n{FAILING}\n")
    document.replace("#", "")
    document.replace("a = b", "a = d")
    assert document.findings() == [("goal-fails", "a = d")]
    assert document.diagnostics()[0]["range"]["start"]["line"] == 1


@pytest.mark.parametrize("name", ["x", "é", "変", "𝑥"])
def test_a_column_past_the_end_means_the_end(any_editor, name):
    document = any_editor.open(f"assume {name} = c\ngoal {name} = f({name}")
    for line, text in ((1, ")"), (0, "d"), (7, " or p")):
        far = {"line": line, "character": 999}
        document.change({"range": {"start": far, "end": far}, "text": text})
    assert document.findings() == [("goal-fails", f"{name} = f({name}) or p")]
    assert "cd" in document.hover(name)


def test_edits_and_ranges_at_the_very_end(any_editor):
    document = any_editor.open("goal 𝑥 = é")
    assert document.findings() == [("goal-fails", "𝑥 = é")]
    document.append("𝑦")
    assert document.findings() == [("goal-fails", "𝑥 = é𝑦")]
    assert document.text_of(document.ask("hover", len(document.text))["range"]) == "é𝑦"


def test_names_outside_ascii_are_words(any_editor):
    document = any_editor.open("assume größe₁ = 𝛼'\ngoal f(𝛼') = f(grö‸ße₁)\n")
    assert document.text_of(document.ask("hover")["range"]) == "größe₁"
    assert document.text_of(document.ask("prepareRename")["range"]) == "größe₁"


def test_ranges_and_renames_after_astral_characters_form_feeds_and_mixed_line_ends(any_editor):
    text = "# 🎓\f🎓\rassume 𝑓(𝑥, {0}) = {0}\r\ngoal 𝑓(𝑓(𝑥, {0}), 𝑥) = {0} # 🎓 a\n"
    document = any_editor.open(text.format("a"))
    assert document.findings() == [("goal-fails", "𝑓(𝑓(𝑥, a), 𝑥) = a")]
    document.apply(document.ask("rename", "a)", newName="𝑦é"))
    assert document.text == text.format("𝑦é")
    assert document.findings() == [("goal-fails", "𝑓(𝑓(𝑥, 𝑦é), 𝑥) = 𝑦é")]


def test_thousands_of_ranges_in_a_long_file(any_editor):
    count = 2000
    document = any_editor.open("".join(f"assume 𝑥{n} = é\n" for n in range(count)))
    ranges = [location["range"] for location in document.ask("references", "é")]
    assert [each["start"]["line"] for each in ranges] == list(range(count))
    assert document.text_of(ranges[0]) == document.text_of(ranges[-1]) == "é"


def test_a_file_that_is_not_open_is_not_read_from_the_disk(any_editor, tmp_path):
    path = tmp_path / "closed.eq"
    path.write_text(FAILING)
    params = {"textDocument": {"uri": path.as_uri()}, "position": {"line": 0, "character": 5}}
    assert any_editor.request("textDocument/hover", params) is None
    assert any_editor.open(FAILING, path.as_uri()).ask("hover", "a =") is not None


@pytest.mark.parametrize(
    "uri",
    [
        "file:///c%3A/My%20Files/caf%C3%A9.eq",
        "file:///C:/a+b/x.eq",
        "untitled:Untitled-1",
        "vscode-vfs://host/a.eq?ref=1#part",
        "file://[odd/%00.eq",
        "file:///%00.eq",
    ],
)
def test_answers_keep_the_spelling_of_the_uri(any_editor, uri):
    document = any_editor.open("assume a = b\nassume a != b\n", uri)
    (contradiction,) = document.diagnostics()
    assert [each["location"]["uri"] for each in contradiction["relatedInformation"]] == [uri]
    assert document.ask("definition", "a !=")["uri"] == uri
    document.apply(document.ask("rename", "a !=", newName="c"))
    assert document.text == "assume c = b\nassume c != b\n"


def test_a_request_may_spell_the_uri_another_way(any_editor):
    document = any_editor.open(FAILING, "file:///c%3A/x.eq")
    other = {"uri": "file:///C:/x.eq"}
    assert document.ask("definition", "b", textDocument=other)["uri"] == document.uri
