"""The notations for arrays: what they mean, how they print, and what is said of a slip."""

import pytest

from cclsp.logic.printing import UNLIMITED, show
from cclsp.program.build import read_program
from support.programs import goal_of, only_problem, sound, stated


@pytest.mark.parametrize(
    ("short", "long"),
    [
        ("a[i]", "select(a, i)"),
        ("a[i := v]", "store(a, i, v)"),
        ("a⟨i ◁ v⟩[j]", "select(store(a, i, v), j)"),
        ("m[i][j]", "select(select(m, i), j)"),
        ("x * f(x)[i + 1]", "x * select(f(x), i + 1)"),
        ("[a, b][[]]", "select([a, b], [])"),
        ("if p then a else b[i]", "if p then a else select(b, i)"),
        ("g^2(a)[0 := if p then u else v]", "store(g(g(a)), 0, if p then u else v)"),
    ],
)
def test_brackets_stand_for_select_and_store(short, long):
    assert goal_of(f"goal z = {short}") == goal_of(f"goal z = {long}")


@pytest.mark.parametrize(
    "formula",
    [
        "select(store(a, i, v), j) = w",
        "a[i := v][j] = w",
        "a⟨i ◁ v⟩[j] = w",
        "select(a⟨i ◁ v⟩, j) = w",
        "(a + b)[i] = (if p then a else b)[i := [c]]",
    ],
)
def test_arrays_print_as_the_file_spells_them(formula):
    assert stated(f"goal {formula}") == [formula]


def test_ten_thousand_nested_stores_are_read_and_printed():
    formula = "b = a" + "".join(f"[i{n} := {n}]" for n in range(10_000))
    program = sound(f"goal {formula}")
    assert show(program.manager, program.claims[0].formula, UNLIMITED) == formula
    assert len(show(program.manager, program.claims[0].formula)) < 600


@pytest.mark.parametrize(
    "case",
    [
        ("goal select(a) = v", "select", "takes 2 arguments, but has 1 here.\n`select` "),
        ("goal store(a, i) = v", "store", "takes 3 arguments, but has 2 here.\n`store` "),
        ("let select := a", "select", "is built in"),
        ("goal a[i]", "a[i]", "Expected a formula, but `a[i]` is a term"),
        ("goal p or select(a, i)", "select", "compare it with `=`"),
        ("goal a[i := true] = b", "true", "their elements are terms"),
        ("goal a[i = v] = b", "i = v", "write `a[i := v]`"),
        ("goal m[i, j] = v", ",", "one index at a time", "goal m[i][j] = v"),
        ("goal m[i, j := v] = n", ",", "one index at a time"),
        ("goal a[i <- v] = b", "<-", "Write `:=`", "goal a[i := v] = b"),
        ("goal a[i ◁ v] = b", "◁", "Write `:=`", "goal a[i := v] = b"),
        ("goal a⟨i := v⟩ = b", ":=", "Write `◁`", "goal a⟨i ◁ v⟩ = b"),
        ("goal a⟨i⟩ = b", "⟩", "Expected `◁` after `i`"),
        ("goal a[] = b", "]", "Expected an index"),
        ("goal b = a[i", "[", "never closed: expected `:=` or `]`"),
        ("goal b = a[i := v", "[", "never closed: expected `]`"),
        ("assume a[i] := v", ":=", "write `a[i] = v`"),
        ("goal a<i ◁ v> = b", "◁", "only for arrays"),
    ],
    ids=lambda case: case[0],
)
def test_misuses(case):
    text, underlined, message, *fixed = case
    diagnostic, under, offered = only_problem(text)
    assert (under, offered) == (underlined, fixed)
    assert message in diagnostic.message


def test_a_write_in_a_broken_statement_defines_nothing():
    program = read_program("let b := a[i := v])\ngoal a[f(j) := v] = (")
    assert [each.name for each in program.lets] == ["b"]
    assert not program.blocks[0].incomplete


def test_a_definition_after_an_open_bracket_is_not_taken_for_a_write():
    assert stated("let b := a[\nd(u) := c\ngoal d(a) = a") == [None]
