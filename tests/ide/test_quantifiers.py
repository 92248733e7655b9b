"""Hovers and classes under quantifiers."""

import cclsp
from cclsp.analysis.document import analyse
from cclsp.analysis.settings import Settings
from cclsp.ide.hover import hover
from cclsp.ide.markup import as_plain_text
from cclsp.logic.budget import Budget
from support.editing import without_cursor

ENDLESS = """assume forall x. exists y. x < y
assume forall x, y, z. x < y and y < z -> x < z
assume forall x. not x < x
"""


def hover_lines(marked):
    text, offset = without_cursor(marked)
    return as_plain_text(hover(analyse(text, Settings()), offset, Budget()).pieces).splitlines()


def test_a_quantifier_shows_its_patterns_and_the_instances_that_proofs_use():
    lines = hover_lines("assume ‸forall x. g(f(x)) = x\ngoal f(a) = f(b) -> a = b\ngoal c = c")
    assert lines[0] == "Patterns: `f(x)`"
    assert sorted(lines[3:5]) == ["  x := a  # line 2", "  x := b  # line 2"]
    assert "No proof uses an instance of it." in hover_lines("assume ‸forall x. p(x)\ngoal a = a")


def test_a_term_in_a_body_has_the_class_that_it_has_for_any_value():
    lines = hover_lines("assume forall x. ‸g(f(x)) = x\nassume exists x. x = c")
    assert lines[:4] == [
        "Class of `g(f(x))`: 2 terms",
        "  x",
        "  g(f(x))",
        "`x` is bound by a quantifier. This holds whatever its value.",
    ]
    assert hover_lines("assume exists x. ‸x = c")[:2] == ["Class of `x`: 1 term", "  x"]


def test_instances_count_though_consistency_is_open():
    lines = hover_lines(ENDLESS + "assume forall x. f(x) = x\ngoal ‸f(a) = a")
    assert lines[:3] == ["Class of `f(a)`: at least 2 terms", "  a", "  f(a)"]
    said = " ".join(hover_lines(ENDLESS + "‸goal a < b -> a != b"))
    assert said.count("It is not known whether the assumptions are consistent") == 1


def test_claims_with_too_many_numerals_make_nothing_equal_but_show_the_contradiction():
    claims = "".join(f"goal p({n}) -> p({n})\n" for n in range(3))
    lines = hover_lines(f"assume forall x. x = a or x = b\n{claims}goal ‸a = b")
    assert "  a" in lines and "  b" not in lines and "contradict" in " ".join(lines)


def test_no_term_of_another_block_or_of_the_solver_is_in_a_class():
    text = "assume forall x. f(x) = c\nproblem { goal f(d) = c }\nproblem { goal ‸f(a) = c }"
    assert hover_lines(text)[:4] == [
        "Class of `f(a)`: 2 terms",
        "  c",
        "  f(a)",
        "Equal by line 1.",
    ]
    text = (
        "assume forall x, y. x + y = y + x\nproblem { goal p(b + a) }\nproblem { goal p(‸a + b) }"
    )
    assert hover_lines(text.replace("‸a +", "a ‸+"))[0] == "Class of `a + b`: 1 term"


def test_classes_are_incomplete_unless_a_model_shows_that_they_are_all():
    text = "assume forall x. f(x) = x\ngoal f(a) = b\n"
    (closed,), (endless,) = cclsp.classes(text), cclsp.classes(ENDLESS + text)
    assert closed.classes == endless.classes == (("a", "f(a)"), ("b",))
    assert (closed.incomplete, endless.incomplete) == (False, True)
    assert cclsp.classes("assume forall x. f(x) = a\nassume f(b) != a")[0].contradictory


def test_an_unused_assumption_says_where_minimality_was_not_shown():
    text = ENDLESS + "assume q\nassume r\ngoal r and exists z. a < z and z != b"
    hint, _ = analyse(text, Settings()).diagnostics()
    assert hint.message.endswith("not every proof could be shown to be minimal.")
