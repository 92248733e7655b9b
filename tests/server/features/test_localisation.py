"""Checking an optimiser in an editor: paste two procedures, change an operand, go to the line."""

from support.process import ROOT

WRONG = (ROOT / "examples" / "mistakes" / "miscompiled.eq").read_text(encoding="utf-8")


def test_one_is_taken_to_the_changed_line(editor):
    document = editor.open("")
    document.append(WRONG.replace("return old +", "return new +"))
    assert document.statuses() == ["holds"]
    assert document.ask("definition", "goal") is None

    document.replace("old * 2", "old * i")
    assert document.statuses() == ["fails"]
    (failure,) = document.diagnostics()
    assert "With `2` for `i` on line 9, the goal holds." in failure["message"]
    place = failure["relatedInformation"][0]["location"]
    assert (place["range"]["start"]["line"] + 1, document.text_of(place["range"])) == (9, "i")
    assert document.ask("definition", "goal") == place

    document.replace("old * i", "old * 2")
    assert (document.statuses(), document.diagnostics()) == (["holds"], [])
