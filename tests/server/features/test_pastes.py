"""From a pasted exercise to its proof, as an editor goes."""


def test_the_first_fix_answers_a_paste_and_then_shows_the_proof(any_editor):
    document = any_editor.open("problem 𝑠 { f(𝑎,b) = 𝑎 ∧ f(f(𝑎,b),b) ≠ 𝑎‸\n}\n")
    first, *_ = document.ask("codeAction", range=document.range(document.cursor, document.cursor))
    assert first["title"].startswith("It is unsatisfiable") and first["isPreferred"]
    document.apply(first["edit"])
    assert document.statuses() == ["holds"]
    claim = document.ask("cclsp/explanation", "expect")["claim"]
    assert first["command"]["command"] == "cclsp.showExplanation"
    assert first["command"]["arguments"] == [document.uri, claim["range"]["start"]]


def test_the_fix_of_a_whole_file_is_a_source_action(editor):
    document = editor.open("Assume a = b\nGoal f(a) = f(b) AND a == b\n")
    for kind in ("source", "source.fixAll"):
        (action,) = document.ask("codeAction", context={"diagnostics": [], "only": [kind]})
        assert action["kind"] == "source.fixAll"
    assert document.ask("codeAction", context={"diagnostics": [], "only": ["refactor"]}) == []
    document.apply(action["edit"])
    assert (document.statuses(), document.diagnostics()) == (["holds"], [])
