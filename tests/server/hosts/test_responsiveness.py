"""Hard goals block nothing. Their time limit is far beyond the tests', so order of events tells."""

import os
import sys
import time

import pytest

from support.editor import HANG_SECONDS, STATUS, Editor, capable, pigeonhole
from support.process import CCLSP, ROOT

EASY = "assume a = b\ngoal f(a) = f(b)\n"
CANCELLED, CONTENT_MODIFIED = -32800, -32801
EMBEDDED = (sys.executable, "-P", str(ROOT / "tests" / "support" / "embedded_server.py"))
SERVERS = {"threads": (*CCLSP, "serve"), "cooperative": EMBEDDED, "deaf": (*EMBEDDED, "deaf")}


@pytest.fixture(scope="module", params=SERVERS)
def shared_editor(request):
    with Editor(capable(), SERVERS[request.param]) as editor:
        yield editor


@pytest.fixture
def editor(shared_editor):
    yield shared_editor
    shared_editor.reset()


def open_hard(editor):
    editor.configure(timeout=1000)
    document = editor.open(EASY + pigeonhole())
    document.status(lambda status: not status["done"])
    return document


def test_hovers_and_other_files_do_not_wait_for_a_hard_goal(editor):
    hard = open_hard(editor)
    assert "f(b)" in hard.hover("f(a)")
    assert "being checked" in hard.hover("hard")
    assert [hint["label"] for hint in hard.ask("inlayHint")] == ["  ✓ holds", "  … checking"]
    other = editor.open(EASY)
    assert other.statuses() == ["holds"]
    assert "f(b)" in other.hover("f(a)")
    assert not any(s["done"] for s in editor.sent(STATUS) if s["uri"] == hard.uri)


def test_many_hard_files_starve_nothing(editor):
    editor.configure(timeout=1000)
    hard = [editor.open(EASY + pigeonhole(11)) for _ in range(12)]
    assert "f(b)" in hard[-1].hover("f(a)")
    assert editor.open(EASY).statuses() == ["holds"]
    assert sum(status["done"] for status in editor.sent(STATUS)) == 1


def test_requests_during_a_check_never_take_its_news_back(editor):
    editor.configure(timeout=0.5)
    document = editor.open(EASY + pigeonhole() + pigeonhole(13).replace("hard", "other"))
    document.status(lambda status: status["claims"][1]["status"] == "unknown")
    for _ in range(3):
        assert document.ask("inlayHint")[1]["label"] == "  ? unknown"
    assert document.statuses() == ["holds", "unknown", "unknown"]
    told = [each["claims"] for each in editor.sent(STATUS) if each["uri"] == document.uri]
    pending = [sum(claim["status"] == "pending" for claim in claims) for claims in told]
    assert pending == sorted(pending, reverse=True)


def test_an_edit_cancels_the_hard_goal(editor):
    document = open_hard(editor)
    document.change({"text": "goal a = b\n"})
    assert document.statuses() == ["fails"]


COUNT = """assume integers
procedure count(n) requires 0 <= n ensures result = n {
  i, j := 0, 0
  while i < n { i, j := i + 1, j + 1 }
  return i
}
"""


def open_hard_loop(editor):
    editor.configure(timeout=1000)
    formula = pigeonhole(11).removeprefix("goal hard: ").strip()
    loop = f"while c(x) invariant hard: {formula} {{ x := f(x) }}"
    hard = f"problem hard {{ procedure p(x) {{ {loop}; return x }} }}\n"
    document = editor.open(f"{hard}problem easy {{\n{COUNT}}}\n{EASY}")
    wanted = ["pending", "holds", "holds"]
    document.status(lambda status: [each["status"] for each in status["claims"]] == wanted)
    return document


def test_hovers_and_other_claims_do_not_wait_for_a_hard_loop(editor):
    document = open_hard_loop(editor)
    assert "\nj\n" in document.hover("i < n")
    assert "being checked" in document.hover("invariant")
    assert "  invariant i <= n" in [hint["label"] for hint in document.ask("inlayHint")]
    assert not any(s["done"] for s in editor.sent(STATUS) if s["uri"] == document.uri)
    document.change({"text": COUNT})
    assert document.statuses() == ["holds"]


def open_hard_assumption(editor):
    """Even hovers have to search here."""
    editor.configure(timeout=1000)
    formula = pigeonhole().removeprefix("goal hard: ").strip()
    return editor.open(f"assume a = b\nassume c = d or not ({formula})\ngoal f(c) = f(d)\n")


def test_a_hover_that_runs_out_of_time_says_so(editor):
    document = open_hard_assumption(editor)
    text = document.hover("c = d")
    assert "may be more" in text
    assert "\nd\n" not in text


def test_cancelled_requests_do_not_pile_up(editor):
    document = open_hard_assumption(editor)
    params = document.params("c = d")
    numbers = [editor.begin("textDocument/hover", params) for _ in range(100)]
    for number in numbers:
        editor.notify("$/cancelRequest", {"id": number})
    assert "\nb\n" in document.hover("a = b")
    answers = [m for m in editor.received if m.get("id") in numbers]
    assert len(answers) == len(numbers)
    assert sum(m.get("error", {}).get("code") == CANCELLED for m in answers) > len(numbers) / 2


@pytest.mark.parametrize("overtake", ["edit", "close"])
def test_a_request_is_never_answered_from_an_old_version(editor, overtake):
    document = open_hard_assumption(editor)
    number = editor.begin("textDocument/hover", document.params("c = d"))
    if overtake == "edit":
        document.change({"text": "\n\n" + EASY})
    else:
        document.close()
    assert editor.response(number)["error"]["code"] == CONTENT_MODIFIED


def test_a_request_straight_after_an_edit_sees_it(editor):
    document = editor.open(EASY)
    document.diagnostics()
    document.replace("a = b", "a = fresh")
    assert "\nfresh\n" in document.hover("a =")


def test_a_long_check_shows_progress_until_it_is_called_off(editor):
    document = open_hard(editor)
    begun = editor.wait_for_params("$/progress", lambda p: p["value"]["kind"] == "begin")
    assert begun["value"]["title"] == f"Checking {document.uri.removeprefix('untitled:')}"
    document.close()
    ended = editor.wait_for_params("$/progress", lambda p: p["value"]["kind"] == "end")
    assert ended["token"] == begun["token"]


def test_hints_given_out_while_pending_are_refreshed(editor):
    document = open_hard(editor)
    assert document.ask("inlayHint")[1]["label"] == "  … checking"
    since = len(editor.received)
    editor.configure(timeout=0.05)
    for method in ("workspace/inlayHint/refresh", "workspace/codeLens/refresh"):
        editor.wait_for(lambda message, method=method: message.get("method") == method, since)
    document.status()
    assert document.ask("inlayHint")[1]["label"] == "  ? unknown"


@pytest.mark.skipif(sys.platform != "linux", reason="counts threads in /proc")
@pytest.mark.parametrize("shared_editor", ["threads"], indirect=True)
def test_closing_a_file_stops_its_work(editor):
    document = open_hard_assumption(editor)
    document.first_diagnostics()
    editor.begin("cclsp/explanation", document.params("goal"))
    document.close()
    deadline = time.monotonic() + HANG_SECONDS
    # What is left is the event loop, and the thread that reads stdin.
    while len(os.listdir(f"/proc/{editor.process.pid}/task")) > 2:
        assert time.monotonic() < deadline
        editor.catch_up()


def fixes_at(document, text, **context):
    place = document.text.index(text)
    context = {"diagnostics": [], "only": ["quickfix"], **context}
    params = document.params(place, range=document.range(place, place), context=context)
    return document.editor.begin("textDocument/codeAction", params)


def test_fixes_that_a_user_asks_for_wait_for_their_own_claim_alone(editor):
    editor.configure(timeout=1000)
    # Only a search of some length shows that `p` is true.
    slow = pigeonhole(6).removeprefix("goal hard: ").strip()
    failing = f"problem one {{\nassume ({slow}) -> p\ngoal slow: p -> f(x) = f(y)\n}}\n"
    document = editor.open(EASY + failing + pigeonhole())
    waiting = fixes_at(document, "goal hard")
    assert editor.response(fixes_at(document, "goal slow"))["result"]
    assert editor.response(fixes_at(document, "goal f(a)"))["result"] == []
    assert editor.response(fixes_at(document, "goal hard", triggerKind=2))["result"] == []
    assert not any(each.get("id") == waiting and "method" not in each for each in editor.received)
    editor.configure(timeout=0.05)
    assert editor.response(waiting)["result"] == []
    assert document.statuses()[-1] == "unknown"


def test_an_edit_ends_the_wait_for_fixes(editor):
    document = open_hard(editor)
    waiting = fixes_at(document, "goal hard")
    document.hover("f(a)")
    document.change({"text": EASY})
    assert editor.response(waiting)["error"]["code"] == CONTENT_MODIFIED
