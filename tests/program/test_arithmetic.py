"""Signs, numerals, and the assumptions that say what they mean."""

from fractions import Fraction

import pytest

from cclsp.logic import numbers
from cclsp.logic.printing import show
from cclsp.logic.terms import TermManager
from cclsp.program.build import read_program
from cclsp.syntax.formatter import format_text
from support.programs import goal_of, only_problem, sound, stated


@pytest.mark.parametrize(
    ("written", "printed"),
    [
        *[(same, same) for same in ("-x", "-1", "-(1)", "x - -1", "-(a + b)", "-x * y", "x * -y")],
        *[(same, same) for same in ("-(x * y)", "-a[i]", "(-a)[i]", "(-1)[i]", "-(-1)", "-0.5")],
        *[(same, same) for same in ("x % 2 * y", "x * (y % 2)", "a + b % 2", "f^3(a) - b")],
        *[("- -x", "-(-x)"), ("(-x) * y", "-x * y"), ("x -1", "x - 1"), ("− 1", "-1")],
        *[("00.50", "0.5"), ("10.0", "10"), ("-0", "0"), ("-0.0", "0"), ("0\u200b.5", "0.5")],
    ],
)
def test_terms_are_printed_as_they_are_read(written, printed):
    assert stated(f"goal p({written})") == [f"p({printed})"]
    assert goal_of(f"goal p({written})") == goal_of(f"goal p({printed})")


def test_a_number_is_one_term_however_it_is_written():
    program = sound("goal p(0.50, 0.5, 1.0, 01, -0, 0, -2.50)")
    manager, half = program.manager, Fraction(1, 2)
    values = [half, half, 1, 1, 0, 0, -5 * half]
    expected = [numbers.numeral(manager, each) for each in values]
    assert manager.arguments(program.claims[0].formula) == expected


def test_a_fraction_is_printed_as_a_quotient():
    manager = TermManager()
    third, two = numbers.numeral(manager, Fraction(-1, 3)), numbers.numeral(manager, 2)
    terms = [("/", [two, third]), ("*", [third, two]), ("-", [two, third]), ("-", [third])]
    printed = [show(manager, numbers.operation(manager, *each)) for each in terms]
    assert printed == ["2 / (-1/3)", "-1/3 * 2", "2 - -1/3", "-(-1/3)"]


def test_the_dot_of_a_quantifier_is_no_decimal_point():
    assert stated("assume forall x1.5 < x1\nassume forall x.0.5 < x") == [
        "forall x1. 5 < x1",
        "forall x. 0.5 < x",
    ]


def test_a_meaning_has_the_scope_of_an_assumption():
    program = sound(
        "problem a { problem b { }; assume whole: integers; assume (integers) }\n"
        "problem c { assume reals }\nproblem d { assume uninterpreted }\nproblem e { }"
    )
    meanings = [block.meaning for block in program.blocks]
    assert meanings == ["", "integers", "integers", "reals", "uninterpreted", ""]
    for each in program.assumptions:
        assert each.formula == numbers.meaning(program.manager, each.block.meaning)


@pytest.mark.parametrize(
    "text",
    [
        "let integers := 1 < 2\nassume integers",
        "assume integers -> 1 < 2\ngoal integers",
        "assume reals(1)\nassume integers = 1",
        "assume real\ngoal real or 1 < 2",
        "assume real\ngoal a = a",
    ],
)
def test_elsewhere_the_words_are_names(text):
    assert sound(text).blocks[0].meaning == ""


def test_a_meaning_does_not_settle_what_its_word_is():
    assert goal_of("assume integers\ngoal p(integers(1))") == ("p", ("integers", ("1",)))


HALF = "procedure half(x) {\n  return x * 0.5\n}\nlet quarter(x) := half(half(x))\n"


@pytest.mark.parametrize(
    ("text", "underlined", "message", "left"),
    [
        ("assume integers\nassume reals\ngoal p", "reals", "one meaning", ["integers", None]),
        (
            "problem a { assume uninterpreted; problem b { goal p } }\nassume reals\ngoal q",
            "uninterpreted",
            "but `reals` on line 2",
            ["reals", None, "q"],
        ),
        ("goal x % 2 = 0\nassume reals", "%", "no remainder", ["reals", None]),
        ("assume integers\nproblem a { assume x = 2.0 }", "2.0", "no decimals", ["integers"]),
        (f"assume integers\n{HALF}goal quarter(x) = x", "0.5", "no decimals", ["integers", None]),
        (
            f"{HALF}goal half(1) = x\nproblem a {{ assume integers; goal quarter(x) = x }}",
            "quarter",
            "`quarter` uses `0.5` on line 2",
            ["integers", "1 * 0.5 = x", None],
        ),
        (
            "let odd := x % 2 = 1\nassume odd\nproblem a { assume reals; goal odd }",
            "reals",
            "around this block uses `%` on line 1",
            ["x % 2 = 1", None],
        ),
    ],
)
def test_what_does_not_fit_a_meaning(text, underlined, message, left):
    diagnostic, under, _ = only_problem(text)
    assert (diagnostic.code.name, under, stated(text)) == ("symbol-misuse", underlined, left)
    assert message in diagnostic.message


@pytest.mark.parametrize(
    ("text", "first", "count"),
    [
        *[(f"assume {word}", "assume integers", 2) for word in ("integer", "ints", "Int", "ℤ")],
        ("assume r: real", "assume r: reals", 2),
        ("goal integers", "assume integers", 2),
        ("assume integers and 0 < x", "assume integers; assume 0 < x", 2),
        ("goal x mod 2 = 0", "goal x % 2 = 0", 1),
        ("goal x div 2 = y", "goal x / 2 = y", 1),
        ("goal x = y % given", "goal x = y ## given", 2),
        ("goal x = y % (1)", "goal x = y ## (1)", 2),
        ("goal x = y % as shown above", "goal x = y # % as shown above", 1),
        ("goal x = y -- z", "goal x = y # -- z", 2),
        ("goal -p & -a = b", "goal not p & not a = b", 2),
        ("goal x < 3\n-1 < x", "goal x < 3\nand not 1 < x", 3),
    ],
)
def test_a_slip_has_a_fix_for_each_reading(text, first, count):
    diagnostic, _, fixed = only_problem(f"{text}\ngoal x < x + 1")
    assert (fixed[0], len(fixed)) == (f"{first}\ngoal x < x + 1", count)
    assert not any(fix.certain for fix in diagnostic.fixes)
    for each in fixed:
        sound(format_text(each))


def test_a_line_that_starts_with_a_percent_sign_goes_on_with_nothing():
    comment, remainder = only_problem("goal x = y\n% 2")[2]
    assert (stated(comment), stated(remainder)) == (["x = y"], ["x = y % 2"])


@pytest.mark.parametrize(
    ("text", "is_ambiguous"),
    [("-f(a) = b", True), ("p & -a = b", True), ("x < 3\n-1 < x", True), ("-x = y + 1", False)],
)
def test_a_pasted_minus_is_not_guessed_at(text, is_ambiguous):
    codes = [each.code.name for each in read_program(text).diagnostics]
    assert codes == ["ambiguous-notation" if is_ambiguous else "syntax-error"]


def test_formatting():
    text = "goal - x+ - ( a-1 )%2<-0.50* - - y[ - 1 ]"
    assert format_text(text) == "goal -x + -(a - 1) % 2 < -0.50 * - -y[-1]\n"
