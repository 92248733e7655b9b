"""Each request, in the protocol's terms. What the answers say is tested in tests/ide."""

import pytest

from support.editing import ENCODINGS, units
from support.editor import REQUEST_FAILED, Editor, capable

SAMPLE = """# 🎓 one
# two
let twice(v) := 𝑓(𝑓(v))
problem outer {
  assume fixed: 𝑓(é) = é
  goal again: twice(é) = é
  goal p(é) and
    atom(é)
}
"""


def test_definition_references_and_highlights(any_editor):
    document = any_editor.open(SAMPLE)
    found = document.ask("definition", "twice(é)")
    assert (found["range"]["start"]["line"], document.text_of(found["range"])) == (2, "twice")
    assert len(document.ask("references", "twice(é)")) == 2
    assert len(document.ask("references", "twice(é)", context={"includeDeclaration": False})) == 1
    lit = {document.text_of(each["range"]) for each in document.ask("documentHighlight", "é\n")}
    assert lit == {"é", "𝑓(é)", "twice(é)"}


def test_a_refused_rename_says_why(editor):
    document = editor.open(SAMPLE)
    for method, params, reason in (
        ("prepareRename", document.params("atom"), "`atom` is built in"),
        ("rename", document.params("é", newName="p"), "`p` already means something else"),
    ):
        error = editor.response(editor.begin(f"textDocument/{method}", params))["error"]
        assert error["code"] == REQUEST_FAILED
        assert reason in error["message"]


def test_semantic_tokens(any_editor):
    legend = any_editor.introduction["capabilities"]["semanticTokensProvider"]["legend"]
    document = any_editor.open(SAMPLE)

    def decode(data):
        line = column = 0
        for at in range(0, len(data), 5):
            down, across, length, kind, bits = data[at : at + 5]
            line, column = line + down, across + (0 if down else column)
            start, end = ({"line": line, "character": column + n} for n in (0, length))
            modifiers = [name for n, name in enumerate(legend["tokenModifiers"]) if bits >> n & 1]
            text = document.text_of({"start": start, "end": end})
            yield " ".join([text, legend["tokenTypes"][kind], *modifiers])

    assert list(dict.fromkeys(decode(document.ask("semanticTokens/full")["data"]))) == [
        "twice macro declaration",
        "v parameter declaration",
        "𝑓 function",
        "v parameter",
        "outer namespace declaration",
        "fixed label declaration",
        "é variable",
        "again label declaration",
        "twice macro",
        "p method",
        "atom function defaultLibrary",
    ]
    last = document.ask("semanticTokens/range", range=document.range(SAMPLE.index("atom")))
    assert list(decode(last["data"])) == ["atom function defaultLibrary", "é variable"]


def test_outline_and_folding(editor):
    document = editor.open(SAMPLE)
    let, outer = document.ask("documentSymbol")
    assert (let["name"], document.text_of(outer["selectionRange"])) == ("twice", "outer")
    assert [each["name"] for each in outer["children"]] == ["fixed", "again", "p(é) and atom(é)"]
    assert document.ask("foldingRange") == [
        {"startLine": 0, "endLine": 1, "kind": "comment"},
        {"startLine": 3, "endLine": 7},
        {"startLine": 6, "endLine": 7},
    ]


def test_completion_replaces_what_was_typed(any_editor):
    document = any_editor.open("assume 𝑓un(a, b) = a\ngoal a = 𝑓u‸")
    (item,) = (each for each in document.ask("completion")["items"] if each["label"] == "𝑓un")
    assert (item["detail"], item["insertTextFormat"]) == ("function, 2 arguments", 2)
    document.apply([item["textEdit"]])
    assert document.text.endswith("goal a = 𝑓un($1, $2)")


def test_formatting(any_editor):
    document = any_editor.open("# 🎓\r\nassume 𝑥=b\r\ngoal f( 𝑥 )≠b\r\n")
    document.apply(document.ask("formatting"))
    assert document.text == "# 🎓\r\nassume 𝑥 = b\r\ngoal f(𝑥) ≠ b\r\n"
    assert document.ask("formatting") == []


def test_each_claim_has_a_hint_and_a_lens(any_editor):
    document = any_editor.open("goal 𝑥 = 𝑥 # note\ngoal a = b\nexpect sat p\n")
    document.status()
    hints = document.ask("inlayHint")
    assert [hint["label"] for hint in hints] == ["  ✓ holds", "  ✗ fails", "  ✓ holds"]
    assert hints[0]["position"] == document.position(document.text.index("\ngoal a"))
    assert hints[1]["position"] == document.position(document.text.index("\nexpect"))
    assert len(document.ask("inlayHint", range=document.range(0, 17))) == 1
    commands = [lens["command"] for lens in document.ask("codeLens")]
    assert [c["title"] for c in commands] == ["Show proof", "Show counterexample", "Show example"]
    assert commands[1]["command"] == "cclsp.showExplanation"
    assert commands[1]["arguments"] == [document.uri, {"line": 1, "character": 0}]


def test_the_missing_assumption_is_a_quick_fix_that_carries_its_edit(any_editor):
    document = any_editor.open("assume x = f(𝑎, c)\nassume y = f(b, c)\n‸goal g(x) = g(y)\n")
    assert document.statuses() == ["fails"]
    at_cursor = document.range(document.cursor, document.cursor)
    actions = document.ask("codeAction", range=at_cursor)
    assert [each["title"] for each in actions[::2]] == [
        "Replace b with 𝑎 on line 2",
        "Assume 𝑎 = b",
    ]
    assert actions[2]["diagnostics"] == document.diagnostics()
    others = {"diagnostics": [], "only": ["source"]}
    assert document.ask("codeAction", range=at_cursor, context=others) == []
    document.apply(actions[2]["edit"])
    assert document.statuses() == ["holds"]


def test_a_certain_fix_is_preferred(editor):
    document = editor.open("Assume a = b\ngoal a = b\n")
    (action,) = document.ask("codeAction")
    assert action["isPreferred"]
    document.apply(action["edit"])
    assert document.diagnostics() == []


def test_the_explanation_request(any_editor):
    document = any_editor.open("assume fixed: f(𝑎, b) = 𝑎\n\ngoal twice: f(f(𝑎, b), b) = 𝑎\n")
    document.status()
    answer = document.ask("cclsp/explanation", "twice")
    assert answer["version"] == 1
    claim = answer["claim"]
    assert (claim["label"], claim["kind"], claim["status"]) == ("twice", "goal", "holds")
    assert "holds" in answer["headline"]
    cited = {document.text_of(line["range"]) for line in answer["lines"] if line["range"]}
    assert any("f(𝑎, b) = 𝑎" in text for text in cited)
    assert len(answer["steps"]) == 2
    drawn = {document.text_of(covered) for covered in answer["nodes"].values()}
    assert drawn == {"𝑎", "b", "f(𝑎, b)", "f(f(𝑎, b), b)"}
    assert all(f'id="{node}"' in answer["dot"] for node in answer["nodes"])

    def dot_at(step):
        return document.ask("cclsp/explanation", "twice", step=step)["dot"]

    assert len({dot_at(0), dot_at(1), dot_at(2)}) == 3
    assert (dot_at(-1), dot_at(99)) == (dot_at(0), dot_at(2))
    assert document.ask("cclsp/explanation", "fixed")["claim"] == claim
    assert any_editor.open("let a := b\n").ask("cclsp/explanation") is None


def test_signature_help(editor):
    found = editor.open(SAMPLE).ask("signatureHelp", "é) = é\n  goal p")
    assert found["signatures"] == [{"label": "twice(v)", "parameters": [{"label": "v"}]}]
    assert found["activeParameter"] == 0


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_a_client_that_takes_offsets_gets_each_parameter_by_its_place(encoding):
    capabilities = capable(encoding)
    offsets = {"parameterInformation": {"labelOffsetSupport": True}}
    capabilities["textDocument"]["signatureHelp"] = {"signatureInformation": offsets}
    with Editor(capabilities) as editor:
        document = editor.open("let sw𝑎p(𝑎, p) := g(p, 𝑎)\ngoal sw𝑎p(x, y) = z\n")
        (signature,) = document.ask("signatureHelp", "x, y")["signatures"]
    assert signature["label"] == "sw𝑎p(𝑎, p)"
    assert [each["label"] for each in signature["parameters"]] == [
        [units(before, encoding), units(before + name, encoding)]
        for before, name in (("sw𝑎p(", "𝑎"), ("sw𝑎p(𝑎, ", "p"))
    ]
