"""An edited document is the same as a freshly opened one, however it got there."""

import json
import random
import runpy
from contextlib import closing

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from support.editing import ENCODINGS
from support.process import CASES, ROOT

TEXTS = [path.read_text("utf-8") for path in CASES]
LINES = sorted({line for text in TEXTS for line in text.splitlines(keepends=True)})
SCRAPS = ["", "a", "𝑥", "é", "\n", "\r", "\r\n", "\f", "(", ")", "}", "#", " = b", "not ", " or p"]


def last_word(document):
    """All that a user can see, apart from the document's name."""
    seen = [
        document.diagnostics(),
        document.status()["claims"],
        document.ask("semanticTokens/full"),
        document.ask("documentSymbol"),
    ]
    return json.loads(json.dumps(seen).replace(json.dumps(document.uri), '""'))


def assert_same_as_fresh(document):
    assert last_word(document) == last_word(document.editor.open(document.text))
    versions = [each["version"] for each in document.publications()]
    assert versions == sorted(versions)


def test_a_burst_of_edits_ends_as_opening_the_final_text_does(any_editor):
    document = any_editor.open("")
    for character in "# 🎓\nassume 𝑥 = b\nassume f(b) = é\ngoal f(𝑥) = é\ngoal 𝑥 = é\ngoal (\n":
        document.append(character)
    assert [code for code, _ in document.findings()] == ["goal-fails", "syntax-error"]
    assert_same_as_fresh(document)


edits = st.tuples(
    st.floats(0, 1),
    st.sampled_from([0, 0, 1, 3, 40]),
    st.sampled_from(SCRAPS) | st.sampled_from(LINES),
    st.sampled_from(["anywhere", "line start"]),
    st.sampled_from(["burst", "burst", "wait"]),
)


@settings(
    max_examples=30,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
@given(st.sampled_from(ENCODINGS), st.sampled_from(TEXTS), st.lists(edits, min_size=1, max_size=8))
def test_any_edits_end_as_opening_the_final_text_does(editor_for, encoding, text, steps):
    editor = editor_for(encoding)
    try:
        document = editor.open(text)
        for share, length, inserted, where, pace in steps:
            start = int(share * len(document.text))
            if where == "line start":
                start = document.text.rfind("\n", 0, start) + 1
            document.change({"range": document.range(start, start + length), "text": inserted})
            if pace == "wait":
                document.status()
        assert_same_as_fresh(document)
    finally:
        editor.reset()


TYPED = """let t(v) := 𝑓²(v) # 🎓
problem p {
 assume l: t(a) ≠ [1]
 goal ∀ u. atom(u) → u = a
}"""


def test_every_prefix_of_a_file_survives_every_request(any_editor):
    document = any_editor.open("")
    for character in TYPED:
        document.append(character)
        assert "internal-error" not in [each["code"] for each in document.diagnostics()]
        document.ask_everything(len(document.text))
        any_editor.received.clear()


def test_seeded_fuzzing():
    chance = random.Random(1)
    with closing(runpy.run_path(str(ROOT / "tests/fuzz/server_edits.py"))["Fuzzer"]()) as fuzzer:
        for _ in range(100):
            fuzzer.try_input(chance.randbytes(200))
