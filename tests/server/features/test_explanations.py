"""What the panel is sent, and how an editor with no panel gets the same."""

from support.editor import Editor

PROBLEM = "assume f(𝑎, b) = 𝑎\n\ngoal f(f(𝑎, b), b) = 𝑎\n"


def test_the_trace_comes_when_asked_for_and_leads_to_the_source(any_editor):
    document = any_editor.open(PROBLEM)
    assert document.ask("cclsp/explanation")["trace"] is None
    lines = document.ask("cclsp/explanation", trace=True)["trace"]
    assert lines[-1]["text"].startswith("Unsatisfiable")
    cited = {document.text_of(line["range"]) for line in lines if line["range"]}
    assert cited == {"assume f(𝑎, b) = 𝑎", "goal f(f(𝑎, b), b) = 𝑎"}


def test_there_is_a_frame_for_each_step(editor):
    answer = editor.open(PROBLEM).ask("cclsp/explanation")
    assert [frame["apart1"] for frame in answer["frames"]] == ["apart", "apart", "violated"]


def test_assumptions_with_no_claim_are_explained(editor):
    for text, outcome in (("a != c", "satisfiable"), ("f(a) != f(b)", "unsatisfiable")):
        document = editor.open(f"assume a = b\nassume {text}\n")
        document.status()
        answer = document.ask("cclsp/explanation", trace=True)
        assert (answer["implied"], answer["headline"]) == (True, f"The assumptions are {outcome}")
        assert answer["trace"][-1]["text"].startswith(outcome.capitalize())
        assert len(answer["steps"]) == (1 if outcome == "satisfiable" else 2)


def test_code_actions_lead_to_the_proof_and_the_trace(editor):
    def offered(document, at):
        start = document.text.index(at)
        return document.ask("codeAction", range=document.range(start, start))

    assert offered(editor.open(PROBLEM), "goal") == []
    with Editor({}) as plain:
        document = plain.open(PROBLEM)
        assert offered(document, "assume") == []
        proof, trace = offered(document, "goal")
        assert (proof["title"], trace["title"]) == ("Show proof", "Show trace")
        assert "by congruence" in plain.request("workspace/executeCommand", proof)
        assert "Unsatisfiable" in plain.request("workspace/executeCommand", trace)
        _, trace = offered(plain.open("assume a = b\nassume b != c\n"), "assume")
        assert "Satisfiable" in plain.request("workspace/executeCommand", trace)


def test_of_two_claims_on_a_line_the_one_at_the_cursor_is_explained(any_editor):
    first, second = "  goal f(𝑎) = f(𝑎); ", "goal 𝑎 = c ; # no"
    document = any_editor.open(f"{first}{second}\n")
    document.status()
    answers = [document.ask("cclsp/explanation", at) for at in range(len(document.text))]
    explained = [document.text_of(answer["extent"]) for answer in answers]
    assert explained == ["goal f(𝑎) = f(𝑎);"] * len(first) + ["goal 𝑎 = c ;"] * (len(second) + 1)
