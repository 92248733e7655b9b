"""A sign that other tools read differently is an error with both fixes. A remark is left alone."""

import pytest

import cclsp
from cclsp.program.build import read_program
from cclsp.source.diagnostics import apply_edits
from cclsp.syntax.formatter import format_text
from support.programs import sound, stated


def procedure(steps):
    body = "".join(f"  {line}\n" for line in steps.split("\n"))
    return f"procedure h(x, n, size) {{\n{body}  return y\n}}\ngoal h(a, b, c) = a\n"


def readings(text):
    """The text after each fix. No claim may hold as it is, and formatting must not hide that."""
    for each in (format_text(text), text):
        found = [e for e in read_program(each).diagnostics if e.code.name == "ambiguous-notation"]
        assert found, each
    assert {claim.status for claim in cclsp.check(text).claims} == {"unchecked"}
    assert len(found[0].fixes) >= 2 and not any(fix.certain for fix in found[0].fixes)
    return [apply_edits(text, fix.edits) for fix in found[0].fixes]


@pytest.mark.parametrize(
    "text",
    [
        *(
            procedure(f"y := {value}")
            for value in (
                *("x // 2", "x//2", "x //2", "x // n", "x // k", "x // size", "x // -1"),
                *("(x + n) // 2", "x // 2 + 1", "x // (n + 1)", "x[n] // x[0]", "x // len(x)"),
                *("x // 2 ** n", "x // 0.5", "x // block_size", "x // blockSize", "x // 2 * width"),
                *("x // 2  # halve it", "x // 2;", "x // 2; n := y", "x // 2 (rounded down)"),
                *("f(x // 2)", "x[n // 2]", "if p(x) then x // 2 else x", "x // n % 2", "x // N"),
                *(
                    "x +\n  n // 2",
                    "x // 2 -- why not",
                    "x // 1_000",
                    "x // 2u",
                    "x // n << 1",
                    "x // 2 & 1",
                    "x // len(items)",
                    "x // 0x10",
                    "x // 2.0",
                ),
            )
        ),
        procedure("y := x\nassert y = x // 2"),
        procedure("y := x\nwhile y < n\n  decreases n // 2\n{ }"),
        "procedure h(x)\n  ensures result = x // 2\n{ return x }",
        procedure("n, y := x, x // 2"),
        procedure("y, n := x // 2, x"),
        procedure("y := x\nif x // 2 = n {\n  y := n\n}"),
        procedure("c := x // 2 < n\ny := if c then x else n"),
        "procedure h(x) {\n  return x // 2\n}\ngoal h(a) = a",
        "let half(v) := v // 2\ngoal half(a) = a",
        "let width := 8\nassume y = x // width\ngoal y = x",
        "assume y1 = x1 // x2\ngoal y1 = x1",
        "goal x = x // 2",
        "goal x = x // 2 and p",
        "expect sat x // 2 != x // 2",
        "expect sat count // 2 = 0",
        "assume 0 <= i // k < n\ngoal 0 <= i",
    ],
)
def test_slashes_that_may_divide(text):
    divided, kept = readings(text)
    assert (divided, kept) == (text.replace("//", "/", 1), text.replace("//", "##", 1))


@pytest.mark.parametrize(
    "text",
    [
        *(
            f"expect sat {formula}"
            for formula in (
                *("x # x", "x#y", "a # b & a = b", "a # b AND a = b", "x # 0", "x # []", "x1 # x2"),
                "a = b AND c # a",
                *("left # left", "foo # bar & foo = bar", "f(a) # f(b)", "x + 1 # y", "car(x) # y"),
                *("not x # g(y)", "c = d & g(c) # g(d) (question 2)", "x # y // why", "x' # x'"),
                *("c = d & g(c) # g(d) is the claim", "a = b & a # b UNSAT", "a = b & a # b."),
                *("(x # y) & p", "p; c # d | q", "x # y\n  or p", "a[i] # a[j]", "α # β", "0 # 1"),
                *(
                    "a = b -> f(a) # f(b)",
                    r"a # b \land a = b",
                    "x # x, p",
                    "f^2(a) # a",
                    "(x) # y",
                ),
                *(
                    "a # b ∧ a = b is unsatisfiable",
                    "forall x. x # c",
                    "if x # y then a else b = c",
                ),
            )
        ),
        "assume x # y\ngoal x = y",
        "assume low # high\ngoal f(high) = c",
        "assume low = c\nexpect sat low # high",
        "let F := x # x\nexpect sat F",
        "let F := a # b & a = b\nexpect sat F",
        "let differ(u, v) := u # v\nlet F := differ(a, a)\nexpect sat F",
        "procedure differ(u, v) {\n  t := u # v\n  return t\n}\nexpect sat differ(a, a)",
        procedure("y := x\nif x # n {\n  y := n\n}"),
        procedure("c := x # n\ny := if c then x else n"),
        "problem s { assume x | y }\nproblem t {\n  expect sat x # x\n}",
    ],
)
def test_a_hash_that_may_mean_differs(text):
    differs, kept = readings(text)
    assert (differs, kept) == (text.replace("#", "!=", 1), text.replace("#", "##", 1))


def test_one_fix_takes_a_whole_row_of_hashes():
    differs, _ = readings("goal a#b & (b # c | d # e) & p = q # why // x # y")
    assert differs == "goal a!=b & (b != c | d != e) & p = q # why // x # y"
    assert readings("goal a # b & p # why")[0] == "goal a != b & p # why"


REMARKS = [
    *("a equals b", "checked", "TODO", "by congruence", "=> holds", "x is odd", "the changed line"),
    *("(1)", "(a)", "[3]", "1.", "1) first", "a)", "2nd case", "3 marks", "32-bit", "read-only"),
    *("load", "store", "select", "load + store", "TODO(bob)", "TODO: x", "H1", "r3", "i32", "I/O"),
    *("O(1)", "(see above)", "10%", "2024-01-05", "https://example.org", "x: the input", "step1"),
    *("a and b are equal", "a, b are inputs", "-- note", "- item", "* item", "", "ok?", "why"),
    *(
        "x = n",
        "y = x + 1",
        "left or right",
        "don't",
        "2(b)",
        "true",
        "not yet",
        "über",
        "注释",
        "`x`",
        "'n'",
        "#2",
    ),
]


@pytest.mark.parametrize("sign", ["#", "//"])
@pytest.mark.parametrize("remark", REMARKS)
def test_an_ordinary_comment_stays_one(sign, remark):
    comment = f" {sign} {remark}"
    sound(procedure(f"y := f(x, n, size){comment}") + f"assume a = b{comment}\n")
    if "=" not in remark[1:]:
        sound(f"assume ready{comment}\ngoal p(a){comment}\n")


@pytest.mark.parametrize(
    "text",
    [
        "assume p # a\ngoal p and a = b",
        "assume p // a\ngoal a = b",
        "assume p\n# a\ngoal a = b",
        "assume p # a = b",
        "assume a = b // a and b",
        "assume a = b # a",
        "assume a = b # 1",
        "assume atom(a) # a",
        "assume atom(a) // k < n",
        "assume (a = b) # c",
        "assume not (p or q) // 1",
        "assume distinct(a, b) # c",
        "assume in_bounds(i) # a[i]\ngoal in_bounds(j)",
        "assume sorted(a) // a[i] <= a[j]\ngoal sorted(a)",
        "assume ready # done\ngoal done",
        "assume first: a = b\ngoal b = a // first",
        "assume step_1: a = b\ngoal b = a // step_1",
        "assume i < n // 0 <= i",
        "assume i < n // i <= n - 1",
        "goal f(a) = f(b) // a = b",
        "goal f(a) = f(b) // f",
        "let d := a = b\ngoal d # a",
        "let d := f(a) # b\ngoal d = b",
        "assume y = x; // 2",
        "problem p // 1\n{\n}",
        "goal x = a + c\n  - b",
        "goal x = a -\nb",
        "goal x = f(b)\n-b",
        "goal x = a\n-1",
        "goal total + tax\n  - discount = net",
        "goal x = a\n  - (b + c)",
        "goal x = f(a\n  - b)",
        procedure("y := x # max(x, n)"),
        procedure("y := x + 1 # n"),
        procedure("y := x // x -> y"),
        procedure("y := x\n  - k"),
        procedure("y := f(x, // n\n  n)"),
        procedure("c := x < n // x < n\ny := if c then x else n"),
        procedure("y := x\nrepeat 3 { // n\n}"),
        "assume x5=y and x6=y and x = y",
    ],
)
def test_a_sign_with_one_reading_is_no_error(text):
    sound(text)
    sound(format_text(text))


@pytest.mark.parametrize(
    ("text", "negated"),
    [
        ("expect sat c = d\n-p(c)", "expect sat c = d\nand not p(c)"),
        ("expect sat c = d\n  - p(c)", "expect sat c = d\n  and not p(c)"),
        ("expect sat c + 1 = d\n-p(c)", "expect sat c + 1 = d\nand not p(c)"),
        ("expect sat c = d # why\n\n−p(c)", "expect sat c = d # why\n\nand not p(c)"),
        ("goal a = b\n  -q\n  -r(a)", "goal a = b\n  and not q\n  and not r(a)"),
        ("goal p | a = b\n-q(a)", "goal (p | a = b)\nand not q(a)"),
        ("goal f(a) = b\n-f(b) = c", "goal f(a) = b\nand not f(b) = c"),
        ("goal a = b\n-atom(a)", "goal a = b\nand not atom(a)"),
        ("goal a = b\n-(a = c)", "goal a = b\nand not(a = c)"),
        ("goal (a = b\n-p) | q", "goal (a = b\nand not p) | q"),
        ("expect sat p(a)\n-f(a) = f(a)", "expect sat p(a)\nand not f(a) = f(a)"),
        ("assume c = d\n-p\ngoal c = d - q", "assume c = d\nand not p\ngoal c = d - q"),
        ("let F := c = d\n-p(c)\nexpect sat F", "let F := c = d\nand not p(c)\nexpect sat F"),
    ],
)
def test_a_line_that_starts_with_a_minus(text, negated):
    fixed, kept, *signed = readings(text)
    assert signed == [text.replace("-", "and -")] * ("\n-f" in text)
    assert fixed == negated and sound(fixed)
    assert "ambiguous-notation" not in {each.code.name for each in read_program(kept).diagnostics}
    assert " -\n" in kept or " - #" in kept


@pytest.mark.parametrize("separator", "\v\f\x85\u2028\u2029")
@pytest.mark.parametrize("start", ["# a note", "assume a = b // why", "problem s { } # done"])
def test_no_statement_is_lost_after_a_separator_in_a_comment(start, separator):
    text = f"{start}{separator}goal a = c\r\n"
    [error] = read_program(text).diagnostics
    assert error.code.name == "ambiguous-notation" and f"U+{ord(separator):04X}" in error.message
    parted, kept = (apply_edits(text, fix.edits) for fix in error.fixes)
    assert parted == f"{start}\r\ngoal a = c\r\n" and stated(parted)[-1] == "a = c"
    assert not sound(kept).claims
    assert separator in format_text(text)
    sound(
        f"{start}{separator}  \n{start.replace('s {', 't {')}{separator}# more\n{separator}goal p"
    )


@pytest.mark.parametrize("rest", ["Goal p", "  or q", "x := y", "}", "-p", "words\u2028goal p"])
def test_any_code_after_a_separator_is_an_error_and_words_are_not(rest):
    [error, *_] = read_program(f"assume p # why\u2028{rest}").diagnostics
    assert error.code.name == "ambiguous-notation"
    sound("assume p # why\u2028it was said so, twice.")


def test_an_assumption_after_a_separator_leaves_models_unchecked():
    result = cclsp.check("# note\u2028assume not p\nexpect sat p")
    assert [claim.status for claim in result.claims] == ["unchecked"]


def test_a_name_that_may_end_in_the_stroke_of_a_pasted_sign():
    assert readings("expect sat a = b ∧ a6=b") == [
        "expect sat a = b ∧ a!=b",
        "expect sat a = b ∧ a6 =b",
    ]
