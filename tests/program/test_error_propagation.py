"""What is left of a file with errors. Nothing is half read, or read into the wrong block."""

import pytest

from cclsp.program.build import read_program
from support.programs import stated


@pytest.mark.parametrize(
    ("text", "read", "incomplete"),
    [
        ("assume a = b\nassume f(\ngoal a = b", ["a = b", "a = b"], [None]),
        ("assume a = b\ngoal a =\ngoal a = c", ["a = b", None, "a = c"], []),
        ("problem p {\nassume (\n}\nproblem q { goal r }", ["r"], ["p"]),
        ("a = b\ngoal r", ["r"], [None]),
        ("Assume a = b\nGoal r", [None], [None]),
        ("assume a = b; b = c", [], [None]),
        ("assume a = b\nOR a = c", [], [None]),
        ("assume a = b\n  ⊕ a = c", [], [None]),
        ("assume a = b\nv = c\nv(c) = a", ["a = b"], [None]),
        ("goal p assume q", [None], [None]),
        ("assume f(a) = a\ngoal f(a, a) = a\ngoal f(a) = a", ["f(a) = a", None, "f(a) = a"], []),
        # Broken abbreviations matter only where they are used.
        ("let d := (\ngoal a = b", ["a = b"], []),
        ("let d := (\nlet e := d\ngoal e = a", [None], []),
        ("let d = a\nproblem p { assume d = b }", [], ["p"]),
        ("let d := a\nlet d := b\ngoal d = a", [None], []),
        ("let d := e\nlet e := d\nassume e = a", [], [None]),
        ("d := a\ngoal d = a", [None], [None]),
        ("let := a\ngoal d = a", ["d = a"], [None]),
        ("let d := a, e(v) := b\ngoal e(a) = b\ngoal v = b", [None, "v = b"], [None]),
        ("let s := {\n  a\n}\ngoal s = a", [None], [""]),
        ("let c := x\nproblem p {\nlet a := b let c := d\ngoal c = x\n}", [None], ["p"]),
        ("let c := x\nproblem p {\nlet (c) := d\ngoal c = x\n}", [None], ["p"]),
        ("let c := x\nproblem p {\nlet my c := d\ngoal c = x\n}", [None], []),
        ("let d := a\nproblem p {\ngoal q let d := b\ngoal d = a\n}", [None, None], ["p"]),
        ("let d := f^999999(a)\nlet e(v) := d\nassume e(a) = a", [], [None]),
        # A broken first line still opens its block.
        ("problem {\nassume p\ngoal q\n}\ngoal r", ["p", "q", "r"], []),
        ("problem p\nassume p\n}", ["p"], []),
        ("prolem p {\nassume p\n}", ["p"], [None]),
        ("problem p a = b {\ngoal a = b\n}", ["a = b"], ["p"]),
        # Where braces do not match, nothing says which block a statement is in.
        ("goal r\nproblem p {\nassume p\nproblem q { goal p }", ["r", None], [None]),
        ("goal r\nproblem p {\ngoal p", ["r", None], []),
        ("goal p\nassume p\n}\nassume q\ngoal q", ["q", None, "q"], [None]),
        ("goal d = a\ngoal b = a\nproblem p {\nlet d := a", [None, "b = a"], []),
    ],
)
def test_what_is_read_and_which_blocks_are_incomplete(text, read, incomplete):
    program = read_program(text)
    assert program.diagnostics
    assert stated(text) == read
    assert [block.name for block in program.blocks if block.incomplete] == incomplete


def test_what_is_broken_only_by_another_statement_has_no_message():
    program = read_program("let d := (\nlet e := d\nassume e = a\ngoal d = e")
    assert [program.lines.line_of(each.span.start) for each in program.diagnostics] == [0]
