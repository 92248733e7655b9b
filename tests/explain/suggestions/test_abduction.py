"""The assumptions that would make a failing goal hold."""

import pytest

from cclsp.explain.suggestions.abduction import suggest
from cclsp.logic.budget import Budget
from support.generators.small_documents import explained, ladder, last_claim


def suggested(text):
    return [fix.title.removeprefix("Assume ") for fix in suggest(*last_claim(text), Budget())]


@pytest.mark.parametrize(
    ("text", "assumptions"),
    [
        ("assume x = f(a, c)\nassume y = f(b, c)\ngoal g(x) = g(y)", ["a = b"]),
        (ladder(100), ["x0 = y0"]),
        ("goal f(a, c) = f(b, d)", ["a = b and c = d"]),
        ("assume p(a)\ngoal p(b)", ["a = b"]),
        ("assume p -> a = b\ngoal f(a) = f(b)", ["a = b", "p"]),
        ("assume a = b\nassume c = d\ngoal a = d", ["b = c"]),
        ("goal cons(car(x), cdr(x)) = x", ["not atom(x)"]),
        ("goal f(x) = f(0)", ["x = 0"]),
        # Each of these would be inconsistent, the goal again, or about a name that is not there.
        ("assume a != b\ngoal f(a) = f(b)", []),
        ("goal a = b", []),
        ("goal forall x. f(x) = f(a)", []),
        ("goal a != b -> f(a) = f(b)", []),
        ("expect unsat f(a) != f(b)", []),
    ],
    ids=lambda value: value.splitlines()[-1] if isinstance(value, str) else "",
)
def test_the_deepest_cause_comes_first(text, assumptions):
    assert suggested(text) == assumptions


@pytest.mark.parametrize(
    ("text", "mended"),
    [
        (
            "problem p {\r\n\tgoal f(a) = f(b)\r\n}",
            "problem p {\r\n\tassume a = b\r\n\tgoal f(a) = f(b)\r\n}",
        ),
        ("problem p { goal f(a) = f(b) }", "problem p { assume a = b\ngoal f(a) = f(b) }"),
    ],
)
def test_the_edit_goes_into_the_block_in_the_style_of_the_file(text, mended):
    ((span, inserted),) = suggest(*last_claim(text), Budget())[0].edits
    assert text[: span.start] + inserted + text[span.end :] == mended


def test_a_mistyped_name_is_pointed_out():
    assert "A name may be mistyped:" in explained("assume x1 = a\ngoal f(x_1) = f(a)")


COMPUTED = "assume s = f(a, b)\nassume t = {}\ngoal g(s) = g(t)"


@pytest.mark.parametrize(
    ("text", "assumptions"),
    [
        # The sides have two names for an input, or need two indices to differ.
        (COMPUTED.format("f(a, c)"), ["b = c"]),
        ("assume s = m[i := v][j]\nassume t = m[j]\ngoal s = t", ["i != j"]),
        # Each of these has a bug that an assumption could hide.
        (COMPUTED.format("f(a, a)"), []),
        (COMPUTED.format("f(a, 7)"), []),
        (COMPUTED.format("f(a, b + 1)"), []),
        (COMPUTED.format("if p then s else a"), []),
        (COMPUTED.format("if a = b then a else s"), []),
        ("assume i1 = i + 1\nassume r = i\ngoal p(r) -> p(i1)", []),
        ("procedure s(x, y) {\n  return f(x, y)\n}\ngoal s(a, b) = s(a, a)", []),
    ],
)
def test_no_suggestion_hides_a_bug(text, assumptions):
    assert suggested(text) == assumptions
