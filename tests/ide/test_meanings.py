"""Hovers and pasted exercises, where the signs have a meaning or need one."""

import pytest

import cclsp
from cclsp.analysis.document import analyse
from cclsp.ide.actions import quick_fixes
from cclsp.ide.hover import hover
from cclsp.ide.markup import as_plain_text
from cclsp.logic.budget import Budget
from cclsp.source.diagnostics import apply_edits
from cclsp.source.positions import Span
from support.editing import without_cursor
from support.process import run

EXERCISE = "1 ≤ x ∧ x ≤ 2 ∧ f(x) ≠ f(1) ∧ f(x) ≠ f(2)\n"


def hovered(marked):
    text, offset = without_cursor(marked)
    return as_plain_text(hover(analyse(text), offset, Budget()).pieces)


def test_a_hover_shows_the_class_that_arithmetic_entails():
    assert "2 terms\n  x\n  y\nEqual by line 1 and line 2." in hovered(
        "assume integers\nassume ‸x <= y <= x"
    )
    assert "1 term" in hovered("assume ‸x <= y <= x")


def test_a_hover_shows_a_value_only_if_it_is_fixed():
    assert "Its value is `3`." in hovered("assume integers\nassume 2 < ‸x < 4")
    assert "Its value is `1/3`." in hovered("assume reals\nassume 3 * ‸x = 1")
    assert "Its value" not in hovered("assume reals\nassume 2 < ‸x < 4")


@pytest.mark.parametrize(
    ("marked", "sentence"),
    [
        ("assume integers\ngoal a ‸+ b = c", "`+` is addition of integers, by line 1."),
        ("assume integers\ngoal a ‸/ b = c", "The remainder is never negative"),
        ("assume reals\ngoal ‸-a = c", "`-` is negation of reals"),
        ("assume reals\ngoal a ‸< c", "`<` is the strict order of reals"),
        ("goal a ‸< c", "`assume integers` or `assume reals` gives it its usual meaning."),
    ],
)
def test_a_hover_on_a_sign_says_what_it_means(marked, sentence):
    assert sentence in hovered(marked)


def answers(text):
    actions = quick_fixes(analyse(text), Span(len(text) - 2, len(text) - 2), Budget())
    return [each for each in actions if each.explains is not None]


def test_a_paste_whose_answer_depends_on_the_meaning_has_an_answer_for_each():
    found = answers(EXERCISE)
    assert [each.fix.title for each in found] == [
        "Assume integers. It is unsatisfiable: write `expect unsat`",
        "Assume reals. It is satisfiable: write `expect sat`",
        "Assume uninterpreted. It is satisfiable: write `expect sat`",
    ]
    for each in found:
        text = apply_edits(EXERCISE, each.fix.edits)
        assert cclsp.check(text).ok and text[each.explains :].startswith("expect")
        assert not each.preferred


@pytest.mark.parametrize(
    ("text", "title"),
    [
        ("x < y and f(x) = 3\n", "It is satisfiable: write `expect sat`"),
        ("x = y and x + 1 != y + 1\n", "It is unsatisfiable: write `expect unsat`"),
        ("assume integers\n" + EXERCISE, "It is unsatisfiable: write `expect unsat`"),
        ("x < y -> x + 1 <= y\n", "Assume integers. It is valid: write `goal`"),
    ],
)
def test_a_paste_asks_only_where_the_meaning_matters(text, title):
    first = answers(text)[0]
    assert first.fix.title == title and first.preferred == title.startswith("It")


def test_the_fix_command_answers_only_once_the_user_has_chosen(tmp_path):
    path = tmp_path / "homework.eq"
    path.write_text(EXERCISE, encoding="utf-8")
    first = run("fix", path.name, cwd=tmp_path)
    assert first.returncode == 1 and "[meaning-needed]" in first.stderr
    assert "syntax-error" not in first.stderr and path.read_text(encoding="utf-8") == EXERCISE
    path.write_text("assume integers\n" + EXERCISE, encoding="utf-8")
    assert run("fix", path.name, cwd=tmp_path).returncode == 0
    assert path.read_text(encoding="utf-8") == f"assume integers\nexpect unsat {EXERCISE}"
