"""Contracts and loops in other tools' spellings: one message that names ours, and sound fixes."""

import pytest

from cclsp.program.build import read_program
from support.fixes import check_fix
from support.programs import only_problem, sound, stated

AFTER = "assume integers\ngoal r"
PLACES = {
    "head": "{}\n  requires 0 < i\n{{\n  return i\n}}\n",
    "contract": "procedure g(i, a, n)\n  {}\n{{\n  return i\n}}\n",
    "loop": "procedure g(i, a, n) {{\n  while i < n\n    {}\n  {{ i := n }}\n  return i\n}}\n",
    "step": "procedure g(i, a, n) {{\n  {}\n  return i\n}}\n",
}
# What is written, part of the message, and what its certain fix writes.
HEADS = [
    ("method g(i)", "Write `procedure` for `method`", "procedure g(i)"),
    ("function g(i: int, a: array<int>): int", "no types", "procedure g(i, a)"),
    ("procedure g(i: int, m: map<int, int>, a: [int]int)", "no types", "procedure g(i, m, a)"),
    ("int g(int i, const int a[])", "no types", "procedure g(i, a)"),
    ("procedure g(i) require p", "Write `requires`", "procedure g(i) requires p"),
    ("method g(i: nat)", "no types", None),
    ("void g(int *i)", "no types", None),
    ("method g(i: int) returns (r: int)", "call it `result`", None),
    ("procedure g(i) returns (r)", "call it `result`", None),
    ("static int g(int i)", "Expected `procedure`", None),
]
CONTRACTS = [
    ("precondition: i > 0", "Write `requires`", "requires i > 0"),
    ("postcondition i > 0", "Write `ensures`", "ensures i > 0"),
    ("require (i > 0)", "Write `requires`", "requires (i > 0)"),
    ("ensure i > 0", "Write `ensures`", "ensures i > 0"),
    ("ensures \\result == \\old(i);", "Write `result`", "ensures result == old(i);"),
    ("ensures forall k :: a[k] > 0", "a dot after them", "ensures forall k. a[k] > 0"),
    ("ensures forall j: int, k :: j < k", "no type", "ensures forall j, k. j < k"),
    ("requires i > 0, n > 0", "does not join", "requires i > 0 and n > 0"),
    ("ensures -p(i)", "write `not`", "ensures not p(i)"),
    ("reads a", "arguments are values", ""),
    ("ensures forall k: nat :: a[k] > 0", "no type", None),
    ("ensures forall k | 0 <= k :: a[k] > 0", "no type or range", None),
    ("ensures \\forall integer k; 0 <= k ==> a[k] > 0;", "`forall k. ", None),
    ("requirse i > 0", "Write `requires`", None),
    ("returns (r: int)", "call it `result`", None),
    ("modifies a;", "Return the new array", None),
    ("free requires i > 0", "every clause is checked", None),
    ("requires i < a.Length", "no length", None),
    ("requires i < |a|", "no length", None),
    ("ensures result = (p ? 1 : 0)", "`if c then a else b`", None),
    ("invariant i > 0", "A `procedure` takes `requires` and `ensures`", None),
    ("assert i > 0", "Expected `requires`, `ensures` or `{`", None),
    ("/*@ requires i > 0 */", "stand by themselves", None),
    ("requires", "Expected a formula after `requires`", None),
]
LOOPS = [
    ("loop invariant i <= n;", "Write `invariant`", "invariant i <= n;"),
    ("Invariant i <= n", "Write `invariant`", "invariant i <= n"),
    ("loop variant n - i", "Write `decreases`", "decreases n - i"),
    ("decreasing n - i", "Write `decreases`", "decreases n - i"),
    ("decreases *", "need not end", ""),
    ("decreases n, i", "takes one term", None),
    ("decreases i < n", "Expected a term", None),
    ("ensures i <= n", "A `while` takes `invariant` and `decreases`", None),
    ("i <= n", "Expected `invariant`, `decreases` or `{`", None),
]
STEPS = [
    ("var i, n := n, i", "no declaration", "i, n := n, i"),
    ("var i: int := 0;", "no declaration", "i := 0;"),
    ("call i := f(i)", "no `call`", "i := f(i)"),
    ("i++", "`x := x + 1`", "i := i + 1"),
    ("i--;", "`x := x - 1`", "i := i - 1;"),
    ("++i", "`x := x + 1`", "i := i + 1"),
    ("a[i] -= n + 1", "no `-=`", "a[i] := a[i] - (n + 1)"),
    ("i *= f(n)", "no `*=`", "i := i * f(n)"),
    ("i *= f(n) + f(i)", "no `*=`", "i := i * (f(n) + f(i))"),
    ("i *= -(n)", "no `*=`", "i := i * -(n)"),
    ("while (i < n) do { }", "No `do`", "while (i < n) { }"),
    ("While p\n  invariant q\n  { }", "lower case", "while p\n  invariant q\n  { }"),
    ("while p { invariant q }", "inside the braces", "while p invariant q { }"),
    (
        "while p {\n    invariant q  ## why\n  }",
        "inside the braces",
        "while p\n    invariant q  ## why\n  {\n  }",
    ),
    ("i := 0\n  requires p", "inside the braces", None),
    ("invariant p\n  while q { }", "write `assert`", None),
    ("repeat 3 invariant p { }", "written out in full", None),
    ("for i := 0 to n\n    invariant p\n  {\n  }", "no `for`", None),
    ("havoc i", "`x := any(i)`", None),
    ("while (*) { }", "`while more(i) {`", None),
    ("while {\n  }", "Expected a formula after `while`", None),
    ("assume i > 0", "in a `requires`", None),
    ("while p { break outer }", "Nothing follows `break`", None),
    ("while p {\n  } else {\n  }", "follows no `if`", None),
    ("while p\n    invariant q\n  i := 0", "Expected `{` or another clause", None),
]
CASES = [
    (place, *case)
    for place, cases in zip(PLACES, (HEADS, CONTRACTS, LOOPS, STEPS), strict=True)
    for case in cases
]


@pytest.mark.parametrize(("place", "written", "message", "ours"), CASES, ids=[c[1] for c in CASES])
def test_one_message_names_our_spelling(place, written, message, ours):
    text = PLACES[place].format(written) + AFTER
    diagnostic, _, fixed = only_problem(text)
    assert message in diagnostic.message
    assert stated(text)[-1] == "r"
    certain = [after for fix, after in zip(diagnostic.fixes, fixed, strict=True) if fix.certain]
    assert certain == ([] if ours is None else [PLACES[place].format(ours) + AFTER])
    for fix, after in zip(diagnostic.fixes, fixed, strict=True):
        check_fix(fix.title, text, after, False)
        sound(after)


def test_semicolons_and_parentheses_simply_work():
    sound(
        "procedure g(i, n)\n  requires (0 <= i);\n  ensures (result == n);\n{\n"
        "  while (i != n)\n    invariant (i <= n);\n    decreases (n - i);\n  {\n"
        "    assert(i < n);\n    i := i + 1;\n    continue;\n  };\n  return i;\n}"
    )


def test_a_head_whose_name_is_not_read_leaves_its_block_in_doubt():
    assert read_program("static int g(int i) {\n  return i\n}\ngoal g(a) = a").blocks[0].incomplete
