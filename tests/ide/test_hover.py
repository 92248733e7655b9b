import pytest
from markdown_it import MarkdownIt

from cclsp.analysis.document import analyse
from cclsp.analysis.settings import Settings
from cclsp.ide.hover import hover
from cclsp.ide.markup import Code, Prose, as_markdown, as_plain_text
from cclsp.logic.budget import Budget
from support.editing import without_cursor


def hover_text(marked):
    text, offset = without_cursor(marked)
    found = hover(analyse(text, Settings()), offset, Budget())
    return found and as_plain_text(found.pieces)


def test_the_class_smallest_first_with_its_reasons_and_what_it_differs_from():
    text = "assume one: a = b\nassume c = d\nassume f(a, a) = e\nassume e != c\ngoal ‸f(b, b) = e"
    assert hover_text(text).splitlines() == [
        "Class of `f(b, b)`: 3 terms",
        "  e",
        "  f(a, a)",
        "  f(b, b)",
        "Equal by `one` (line 1) and line 3.",
        "Differs from `c`.",
    ]


def test_the_class_is_the_entailed_one():
    assert hover_text("assume ‸a = b or a = c") == "Class of `a`: 1 term\n  a"
    assert ": 3 terms" in hover_text("assume ‸a = b or a = c\nassume b = c")


def test_a_long_class_is_elided_with_a_count():
    lines = hover_text("assume ‸" + " = ".join(f"x{n}" for n in range(100))).splitlines()
    assert (lines[0], lines[13]) == ("Class of `x0`: 100 terms", "  # and 88 more")


def test_under_a_contradiction_it_says_so():
    text = hover_text("assume ‸a = b\nassume f(a) != f(b)\nassume c = d")
    assert text.startswith("The assumptions contradict each other.")
    assert text.endswith("2 terms\n  a\n  b")


def test_a_broken_assumption_in_scope_is_mentioned():
    assert "A broken statement in scope is left out." in hover_text("assume ‸a = b\nassume a = (")


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("assume ‸x = [a]", "It is a pair."),
        ("assume ‸x = []", "It is an atom."),
        ("assume ‸car(x) = a", "  car(cons(x, y)) = x\n"),
        ("assume ‸atom(x)", "  not atom(cons(x, y))\n"),
        ("assume ‸cdr(", "  cdr(cons(x, y)) = y\n"),
        ("assume a ‸+ b = c", "`+` is uninterpreted"),
        ("assume ‸p(a, b)", "`p` is a predicate of 2 arguments."),
        ("let d(v) := f(v)\nassume ‸d(a) = b", "let d(v) := f(v)\n\nClass of `f(a)`: 2 terms"),
        ("let ‸d := f(a)\nassume d = b", "Class of `f(a)`: 2 terms"),
        ("assume u = a\ngoal forall u. f(‸u) = f(u)", "Class of `u`: 1 term"),
        ("assume x = y\ngoal f(x, ‸y) = f(y, y)", "Class of `y`: 2 terms"),
        ("assume a = b\ngoal f(‸a) = (", "Class of `a`: 2 terms"),
        ("let d(v) := f(v, ‸a)\nassume a = b", "Class of `a`: 2 terms"),
        ("let d(v) := f(‸v, a)", "`v` is a parameter."),
        ("let d(v) := ‸f(v, a)", "`f` is a function of 2 arguments."),
        ("problem p { assume a = b }\ngoal f(‸a", "`a` is a constant."),
        ("assume x = y‸", "Class of `y`: 2 terms"),
    ],
)
def test_what_else_is_said(text, said):
    assert said in hover_text(text)


@pytest.mark.parametrize("text", ["‸", "# a‸ b", "assume a = b  ‸ ", "goal (‸"])
def test_nothing_is_said_of_nothing(text):
    assert hover_text(text) is None


@pytest.mark.parametrize("claim", ["‸goal twice:", "goal tw‸ice:"])
def test_a_claim_shows_its_status_and_a_short_proof(claim):
    text = hover_text(f"assume f(a, b) = a\n{claim} f(f(a, b), b) = a")
    assert text.startswith("✓ holds")
    assert "by congruence" in text


def test_a_long_proof_is_pointed_to():
    steps = "".join(f"assume x{n} = x{n + 1}\n" for n in range(30))
    assert "has 31 lines: open it" in hover_text(f"{steps}‸goal x0 = x30")


def test_the_value_in_a_counterexample_stands_apart_from_the_class():
    entailed, possible = hover_text("assume a = b or a = c\ngoal ‸a = b").split("\n\n")
    assert entailed == "Class of `a`: 1 term\n  a"
    assert possible.startswith("In the counterexample")
    assert possible.endswith("like c`")
    assert "counterexample" not in hover_text("assume ‸a = b or a = c\ngoal a = b")


@pytest.mark.parametrize(
    "text",
    ["_a_ and __b__", "a * b * c", "[a](b)", "a <b> c", "&amp;", "~~a~~", "# a", "- a", "12. a"],
)
def test_what_users_wrote_stays_text_in_markdown(text):
    parse = MarkdownIt("commonmark").enable("strikethrough").parse
    opening, inline, _ = parse(as_markdown([Prose(text)]))
    assert opening.type == "paragraph_open"
    assert [(child.type, child.content) for child in inline.children] == [("text", text)]
    (_, inline, _) = parse(as_markdown([Prose(f"`{text}`")]))
    assert [(child.type, child.content) for child in inline.children] == [("code_inline", text)]
    (fence,) = parse(as_markdown([Code(f"{text}\n```\n{text}")]))
    assert fence.content == f"{text}\n```\n{text}\n"


def test_in_a_large_file_only_a_short_proof_is_shown():
    chain = "".join(f"assume x{n} = x{n + 1}\n" for n in range(2100))
    assert "= x6   by line 6" in hover_text(chain + "‸goal x4 = x6")
    assert "too long for a hover" in hover_text(chain + "‸goal x4 = x600")


@pytest.mark.parametrize("term", ["‸store(a, i, v)", "a‸[i := v]", "a⟨i ‸◁ v⟩"])
def test_every_spelling_of_a_write_shows_its_axioms(term):
    text = hover_text(f"assume b = {term}")
    assert "2 terms" in text and "Built-in `store`" in text
