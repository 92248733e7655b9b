"""What is said, where, and what is offered."""

import pytest

from cclsp.analysis.document import analyse
from cclsp.source.diagnostics import apply_edits


def found(text, code):
    return [each for each in analyse(text).diagnostics() if each.code.name == code]


def only(text, code):
    (diagnostic,) = found(text, code)
    return diagnostic


def places(text, code):
    return [text[slice(*each.span)] for each in found(text, code)]


def statuses(text):
    return [verdict.status for verdict in analyse(text).verdicts]


@pytest.mark.parametrize(
    ("text", "notes"),
    [
        (
            "assume f(a) = b\ngoal b = c",
            ["Its sides fall in different classes: {b, f(a)} and {c}."],
        ),
        (
            "assume a = b or a = c\nassume b = c\ngoal a = d",
            ["Its sides fall in different classes: {a, b, c} and {d}."],
        ),
        (
            "assume a = b = c = d = e\ngoal a = z",
            ["Its sides fall in different classes: {a, b, c, d, …} and {z}."],
        ),
        (
            "assume a = b\ngoal b = a and a = c and p",
            ["Nothing forces `a = c`.", "Its sides fall in different classes: {a, b} and {c}."],
        ),
        (
            "goal f(a) = c -> f(a) = f(b)",
            [
                "Even with `f(a) = c`, nothing forces `f(a) = f(b)`.",
                "Its sides fall in different classes: {f(a), c} and {f(b)}.",
            ],
        ),
        ("goal a != b", ["They do not rule out `a = b`."]),
        (
            "assume uninterpreted\ngoal a < b or b <= a",
            ["They can all be true while it is false."],
        ),
        (
            "assume not atom(x)\ngoal x = y",
            ["Its sides fall in different classes: {x} and {y}."],
        ),
    ],
)
def test_a_goal_that_does_not_follow_says_why(text, notes):
    headline, *rest = only(text, "goal-fails").message.split("\n")
    assert headline == "This goal does not follow from the assumptions."
    assert rest == notes


def test_a_class_is_not_shown_as_longer_because_one_model_makes_it_so():
    chain = " = ".join(f"x{n}" for n in range(60))
    text = f"assume {chain}\nassume a = x0 or p\nassume not p or q\nassume not p or r\ngoal a = b"
    assert "{a} and {b}" in only(text, "goal-fails").message


def test_helper_terms_do_not_show_though_another_block_writes_them():
    text = "assume not atom(x)\ngoal x = y\nproblem one { goal x = cons(car(x), cdr(x)) }"
    assert "{x} and {y}" in only(text, "goal-fails").message


def test_a_goal_may_contradict_the_assumptions():
    message = only("assume f(a) != f(b)\ngoal a = b", "goal-fails").message
    assert message.startswith("This goal contradicts the assumptions")


def test_expectations():
    text = "assume a = b\nexpect sat f(a) != f(b)\nexpect unsat a = c"
    assert places(text, "expectation-fails") == ["f(a) != f(b)", "a = c"]


@pytest.mark.parametrize(
    ("text", "mended"),
    [
        ("goal can(cons(a, b)) = a", "goal car(cons(a, b)) = a"),
        ("assume x1 = y\ngoal f(x_1, x_1) = f(y, y)", "assume x1 = y\ngoal f(x1, x1) = f(y, y)"),
        ("assume x1 = y\ngoal x₁ = y", "assume x1 = y\ngoal x1 = y"),
        ("assume total = y\ngoal totla = y", "assume total = y\ngoal total = y"),
        ("let twice(v) := v\ngoal twise(a) = a", "let twice(v) := v\ngoal twice(a) = a"),
    ],
)
def test_a_lone_name_close_to_another_gets_a_fix(text, mended):
    diagnostic = only(text, "goal-fails")
    assert "occurs nowhere else" in diagnostic.message
    assert [apply_edits(text, fix.edits) for fix in diagnostic.fixes] == [mended]


@pytest.mark.parametrize(
    "text",
    [
        "assume a = y\ngoal b = y",
        "assume sum1 = y\ngoal sum2 = y",
        "assume can(z) = z\ngoal can(cons(a, b)) = a",
        "goal can(a, b) = a",
        "assume total(y) = y\ngoal totla = y",
        "problem other { assume total = y }\nproblem this { goal totla = y }",
        "assume x1 = y\ngoal forall x_1. x_1 = y",
        "assume total: x = y\ngoal totla = y",
    ],
)
def test_other_names_get_none(text):
    assert only(text, "goal-fails").fixes == ()


def test_a_contradiction_is_reported_once_on_the_last_of_a_minimal_set():
    text = """
        problem outer {
          assume f(a) != f(b)
          assume c = d
          problem inner { assume a != a; goal p }
          goal q
        }
        assume a = b
        goal a = b
    """
    error = only(text, "contradictory-assumptions")
    assert text[slice(*error.span)] == "a = b"
    assert [text[slice(*each.span)] for each in error.related] == ["f(a) != f(b)"]
    assert statuses(text) == ["vacuous", "vacuous", "holds"]
    assert places(text, "claim-vacuous") == ["p", "q"]


@pytest.mark.parametrize(
    "text",
    [
        "assume a = b\nassume a != b\ngoal c = c",
        "assume a = b and\n  p # and why\nassume (a != b\n\n  or not p)\ngoal c = c",
        "problem one { assume a = b; assume a != b; goal c = c }",
        "problem one { goal c = c\r\n assume a = b\r\n assume a != b }\r\n",
    ],
)
def test_commenting_out_any_member_mends_a_contradiction_and_nothing_else(text):
    fixes = only(text, "contradictory-assumptions").fixes
    assert len(fixes) == 2
    for fix in fixes:
        mended = analyse(apply_edits(text, fix.edits))
        assert not mended.program.diagnostics
        assert len(mended.program.assumptions) == 1
        assert [verdict.status for verdict in mended.verdicts] == ["holds"]


def test_a_broken_assumption_leaves_proofs_standing_but_not_models():
    claims = "goal a = a\ngoal a = b\nexpect sat a = b\nexpect unsat a = b\nexpect sat a != a"
    expected = ["holds", "unchecked", "unchecked", "unchecked", "fails"]
    assert statuses(f"assume f(a\nproblem inner {{\n{claims}\n}}") == expected
    assert statuses("problem one {\nassume f(a\n}\ngoal a = b") == ["fails"]


@pytest.mark.parametrize(
    ("rest", "faded"),
    [
        ("goal f(a) = f(b)", ["assume c = d"]),
        ("expect unsat a != b", ["assume c = d"]),
        ("goal a = b\nproblem one { goal d = c }", []),
        ("goal a = b\ngoal a = c", []),
        ("goal a = b\nexpect sat a = c", []),
        ("goal a = b\ngoal a =", []),
        ("goal a = b\nproblem one { assume c != d }", []),
        ("", []),
        ("goal a = c\nproblem one { assume p; goal a = b }", ["assume p;"]),
        ("goal a = b\nproblem one { assume p }", ["assume c = d"]),
    ],
)
def test_unused_assumptions(rest, faded):
    assert places(f"assume a = b\nassume c = d\n{rest}", "unused-assumption") == faded


def test_unused_assumptions_among_thousands():
    chain = [f"assume x{n + 1} = f(x{n})\nassume y{n + 1} = f(y{n})" for n in range(1500)]
    text = "\n".join(["assume x0 = y0", *chain, "goal x700 = y700", "goal x1000 = y1000"])
    assert places(text, "unused-assumption") == "\n".join(chain[1000:]).split("\n")


@pytest.mark.parametrize("assumed", ["", "assume a = b\n"])
def test_a_claim_that_is_false_alone_does_not_blame_the_assumptions(assumed):
    assert "false by itself" in only(assumed + "goal a != a", "goal-fails").message
    assert "false by itself" in only(assumed + "expect sat p & !p", "expectation-fails").message
