import pytest

from cclsp.analysis.document import analyse
from cclsp.analysis.settings import Settings
from cclsp.ide.actions import formatting, quick_fixes
from cclsp.logic.budget import Budget
from cclsp.program.build import read_program
from cclsp.source.diagnostics import apply_edits
from cclsp.source.positions import Span
from cclsp.syntax.formatter import format_text
from support.editing import without_cursor


def fixed_texts(marked):
    text, offset = without_cursor(marked)
    actions = quick_fixes(analyse(text, Settings()), Span(offset, offset), Budget())
    return [apply_edits(text, action.fix.edits) for action in actions]


@pytest.mark.parametrize(
    ("marked", "fixed"),
    [
        ("a = b‸", "assume a = b"),
        ("a = b‸", "goal a = b"),
        ("Goal a = ‸a", "goal a = a"),
        ("‸assume CAR(x) = a", "assume car(x) = a"),
        ("assume car(x) = a\n‸goal can(x) = a", "assume car(x) = a\ngoal car(x) = a"),
        ("‸goal f(a) = f(b)\n", "assume a = b\ngoal f(a) = f(b)\n"),
        ("assume ‸p\nassume not p\n", "# assume p\nassume not p\n"),
    ],
)
def test_a_fix_is_offered_anywhere_on_its_line(marked, fixed):
    assert fixed in fixed_texts(marked)


def test_no_fix_is_offered_for_another_line():
    assert fixed_texts("Goal a = a\n‸\ngoal f(a) = f(b)\n") == []


@pytest.mark.parametrize(
    "text",
    ["", "goal a=b", "goal p\n\n\n\n\ngoal q\n", "\n\n\n", "goal p\r\ngoal a=b\r\ngoal q\r\n"],
)
def test_formatting_edits_give_the_formatted_text(text):
    assert apply_edits(text, formatting(read_program(text), Budget())) == format_text(text)


def test_formatting_leaves_tidy_lines_alone():
    (edit,) = formatting(read_program("goal p\ngoal a=b\ngoal q\n"), Budget())
    assert edit == (Span(7, 16), "goal a = b\n")


def offered(marked):
    text, offset = without_cursor(marked)
    actions = quick_fixes(analyse(text, Settings()), Span(offset, offset), Budget())
    return [(action, apply_edits(text, action.fix.edits)) for action in actions]


@pytest.mark.parametrize("marked", ["‸{}", "{}‸", "{}\n‸", "{}‸\n"])
def test_the_first_fix_for_a_pasted_formula_is_the_expectation_that_is_true(marked):
    formula = "f(a,b) = a ∧ f(f(a,b),b) ≠ a"
    (first, fixed), _assume, _goal = offered("# Sheet 1\n" + marked.format(formula))
    assert first.fix.title.startswith("It is unsatisfiable") and first.preferred
    assert fixed[first.explains :].strip() == f"expect unsat {formula}"


def test_a_pasted_formula_is_decided_in_its_block_and_the_other_forms_follow():
    found = offered("problem s {\nassume a = b\nf(a) != f(b)‸\n}\nproblem t {\nGoal p\n}")
    titles = [action.fix.title for action, _ in found]
    assert titles == [
        "It is unsatisfiable: write `expect unsat`",
        "Insert `assume`",
        "Insert `goal`",
    ]
    assert "Goal p" in found[0][1]
    assert offered("f(a) != f(b)‸")[0][0].fix.title.startswith("It is satisfiable")
    [(undecided, _), *_] = offered("assume false\np‸")
    assert undecided.fix.title.startswith("Ask whether") and not undecided.preferred


def test_lines_that_may_be_one_problem_or_many_are_offered_as_both():
    (one, joined), (many, apart), *_ = offered("Exercise 2:\na = b\n-p(a)\np(b)‸\n")
    assert one.fix.title.startswith("As one problem, it is unsatisfiable")
    assert joined == "# Exercise 2:\nexpect unsat a = b\n  and not p(a)\n  and p(b)\n"
    assert many.fix.title == "As 3 problems, one to a line: 3 satisfiable, and mend the notation"
    assert apart[many.explains :] == "expect sat p(b)\n"
    assert not one.preferred and not many.preferred


@pytest.mark.parametrize(
    ("text", "title", "claim", "preferred"),
    [
        ("a = b → f(a) = f(b)", "It is valid: write `goal`", "goal", True),
        (
            "f(a) = f(b) → a = b",
            "It is satisfiable, but not valid: write `expect sat`",
            "expect sat",
            True,
        ),
        (
            "a != a #SAT",
            "It is unsatisfiable, though it is marked as satisfiable: write `expect sat`",
            "expect sat",
            False,
        ),
    ],
)
def test_the_title_of_an_answer_says_what_was_found(text, title, claim, preferred):
    (first, fixed), *_ = offered(f"‸{text}")
    assert (first.fix.title, fixed, first.preferred) == (title, f"{claim} {text}", preferred)


def test_names_that_may_be_built_ins_are_answered_both_ways():
    (ours, built_in), (theirs, own), *_ = offered("‸head(cons(u, v)) != u")
    assert ours.fix.title.startswith("Write `car` for `head`. It is unsatisfiable")
    assert built_in == "expect unsat car(cons(u, v)) != u"
    assert theirs.fix.title.startswith("Keep your own meaning: write `my_head`. It is satisfiable")
    assert own == "expect sat my_head(cons(u, v)) != u"
    assert not ours.preferred and not theirs.preferred


def test_an_ambiguous_paste_gets_both_fixes_and_no_answer():
    assert fixed_texts("‸p # q") == ["p != q", "p ## q"]


def test_claims_that_disagree_can_be_put_apart():
    assert fixed_texts("goal f(a) = a\ngoal p\ngoal ‸f(a, a) = a") == [
        "problem line_1 { goal f(a) = a }\ngoal p\nproblem line_3 { goal f(a, a) = a }"
    ]


def test_the_fix_of_the_whole_file_follows_a_certain_fix():
    assert fixed_texts("Goal p‸\ngoal a <> b") == ["goal p\ngoal a <> b", "goal p\ngoal a != b"]
    assert fixed_texts("Goal p‸\ngoal a = (") == ["goal p\ngoal a = ("]
