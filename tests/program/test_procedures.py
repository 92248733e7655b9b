"""Procedures: what they stand for, what is said of a broken step, and how far its error reaches."""

import pytest

from cclsp.logic.printing import Printer
from cclsp.program import calls
from cclsp.program.build import read_program
from cclsp.program.value_names import value_names
from support.fuzzing.eq import check_any_text
from support.programs import goal_of, only_problem, sound, stated

CLAMP = """\
procedure clamp(a, i, limit) {
  t := a[i] * 2
  small := t < limit
  if small {
    a[i] := t
  } else if t = limit {
    return a
  } else {
    t, limit := limit, t
  }
  repeat 3 {
    t := f(t)
  }
  return [a, t]
}
"""


def procedure(steps):
    return "procedure g(x, y) {\n" + "".join(f"  {line}\n" for line in steps.split("\n")) + "}\n"


@pytest.mark.parametrize(
    ("steps", "term"),
    [
        ("x, y := y, x\nreturn x - y", "b - a"),
        ("x,\n  y := y,\n  x\nreturn x - y", "b - a"),
        ("x[0],\nx[1] := y, k\nreturn x", "a[0 := b][1 := k]"),
        ("assert := x\nrequires, y := assert, y\nreturn requires - y", "a - b"),
        ("x[y] := k; return x", "a[b := k]"),
        ("x[y][k] := y\nreturn x", "a[b := a[b][k := b]]"),
        ("x[0], x[1] := x[1], x[0]\nreturn x", "a[0 := a[1]][1 := a[0]]"),
        ("if p(x) { t := x } else { t := y }\nreturn t", "if p(a) then a else b"),
        ("if p(x)\n{\n  return x\n}\nelse\n{\n  return y\n}", "if p(a) then a else b"),
        ("c := p(x)\nif c { x := f(x) }\nreturn h(x, y)", "h(if p(a) then f(a) else a, b)"),
        ("repeat 2 { repeat 3 { x := f(x) } }\nreturn x", "f^6(a)"),
        ("repeat 0 { return y }\nreturn x", "a"),
        ("repeat 5 { return y }", "b"),
        ("a := y\nreturn f(a)", "f(b)"),
        ("t := x[\n  y := k\n]\nreturn t +\n  y", "a[b := k] + b"),
        ("t := if p(x)\n  then x\n  else y\nreturn t", "if p(a) then a else b"),
        ("procedure := h(return,\n  repeat)\nreturn procedure", "h(return, repeat)"),
    ],
)
def test_a_call_stands_for_a_term(steps, term):
    assert goal_of(procedure(steps) + "goal z = g(a, b)") == goal_of(f"goal z = {term}")


@pytest.mark.parametrize(
    ("text", "formula"),
    [
        (procedure("t := p(x)\nreturn t") + "goal g(a, b)", "p(a)"),
        (procedure("if x { return false }\nreturn y") + "goal g(a = b, q)", "a != b and q"),
        (
            procedure("if c { return p(x) }\nreturn y") + "goal g(a, q)",
            "(c -> p(a)) and (not c -> q)",
        ),
        (procedure("unused := p(x)\nreturn x") + "goal p(g(a, q or q))", "p(a)"),
        (procedure("if c { x := y }\nreturn x") + "let d(u) := g(u, true)\ngoal d(q)", "c or q"),
        (
            "procedure one() { return 1 }\nprocedure two { return one + one }\ngoal p(two)",
            "p(1 + 1)",
        ),
        ("procedure g(x) { return k }\nproblem q { let k := a; goal p(g(k)) }", "p(k)"),
    ],
)
def test_use_decides_between_terms_and_formulas(text, formula):
    assert goal_of(text) == goal_of(f"goal {formula}")


def test_the_new_keywords_are_still_names():
    text = "let procedure(return) := return\nassume repeat = while +\nprocedure(invariant)"
    assert stated(text) == ["repeat = while + invariant"]


# The steps, the part that is underlined, part of the message, and the steps after each fix.
SYNTAX_ERRORS = [
    ("x = y", "=", "assigns with `:=`", "x := y"),
    ("x <- y", "<-", "assigns with `:=`", "x := y"),
    ("x += y", "+=", "write `x := x + …`", "x := x + y"),
    ("let t := y", "let", "no declaration", "t := y"),
    ("int t = y;", "int", "no declaration", "t := y;"),
    ("x := y <> k", "<>", "Write `!=`", "x := y != k"),
    ("x := f(y\ny := x", "(", "never closed"),
    ("x := y[\ny := x", "[", "Expected a term"),
    ("x := y +\ny := x", "+", "but the step ends"),
    ("x := y y := x", "y y", "Arguments go in parentheses"),
    ("x := {y, k}", "{", "braces"),
    ("x := y := k", ":=", "one `:=`"),
    ("x := p ? y : k", "?", "`if c then a else b`"),
    ("x, y := f(x)", "x, y := f(x)", "the left has 2 and the right 1"),
    ("%1 := x", "%", "A name has no `%`"),
    ("x.addr := y", ".", "A name has no `.`"),
    ("x %= 2", "%=", "`x := x % …`", "x := x % 2"),
    ("x := y << 2", "<<", "as a function"),
    ("repeat 2.5 { }", "2.5", "takes a numeral"),
    ("if p {\n} elif q {\n}", "elif", "Write `else if`", "if p {\n} else if q {\n}"),
    ("x", "x", "Expected `:=` after `x`"),
    ("f(x)", "f(x)", "assign its result"),
    ("3 := x", "3", "A step is"),
    ("assume x = y", "assume", "holds only steps"),
    ("check x = y", "x", "Expected `:=` after `check`"),
    ("x //= 2", "x", "There is no `//=`"),
    ("x := y--", "--", "Comments start with"),
    ("x := y,\ny := x", ",", "but the step ends"),
    ("for (i = 0; i < n; i++) {\n  x := f(x)\n}", "for", "write `while i < n {`"),
    ("repeat y {\n  x := f(x)\n}", "y", "takes a numeral"),
    ("if p(x)", ")", "Expected `{`"),
    ("if p(x)\n  x := y\n}", ")", "Expected `{`"),
    ("if p(x) then x := y", "then", "go in braces"),
    ("if p(x) {\n  x := y", "if p(x) {", "`if` is never closed"),
    ("if x + y {\n}", "x + y", "Expected a formula"),
    ("if p(x) {\n  x := y\nelse {\n  x := k\n}", "else", "follows the `}`"),
    ("repeat 2 {\n} else {\n}", "} else {", "follows no `if`"),
    ("if p {\n} else {\n} else {\n}", "} else {", "follows no `if`"),
    ("x := y\n}", "}", "closes nothing"),
    ("if p { return }", "return", "on the same line"),
    ("if p { return x, y }", ",", "as a list", "if p { return [x, y] }"),
    ("if p { Return x }", "Return", "lower case", "if p { return x }"),
]
MISUSES = [
    ("if p { t := x }\nx := t", "t", "some path has not assigned it"),
    ("if p { t := x } else if q { t := y }\nx := t + t", "t", "some path has not assigned it"),
    ("repeat 0 { t := x }\nx := t", "t", "some path has not assigned it"),
    ("repeat 2 { t := f(t) }", "t", "before it is assigned"),
    ("m[x] := y", "m", "before it is assigned"),
    ("t := x + y\nt := x < y", "t", "holds a formula here, but a term on line 2"),
    ("c := x < y\nx := f(c)", "c", "used as a term here, but as a formula on line 2"),
    ("x := f(x)\nif p { return x < y }\nreturn x", "return", "the result is a formula on line 3"),
    ("x, x := y, y", "x", "listed twice"),
    ("car := x", "car", "built in"),
    ("x := y(k)", "y", "is a variable, so it cannot take arguments"),
    ("x := f(x)\ny := f(x, y)", "f", "2 arguments here"),
    ("x := g(y, x)", "g", "calls itself"),
]


@pytest.mark.parametrize("case", SYNTAX_ERRORS + MISUSES, ids=lambda case: case[0])
def test_a_broken_step_has_one_message_and_breaks_only_its_procedure(case):
    steps, underlined, message, *fixed = case

    def document(steps):
        ending = "" if steps.endswith("return x") else "\nreturn 0"
        return procedure(steps + ending) + "goal g(a, b) = a\ngoal f(a, a, a)"

    diagnostic, under, offered = only_problem(document(steps))
    assert (under, offered) == (underlined, list(map(document, fixed)))
    assert message in diagnostic.message
    assert diagnostic.code.name == ("symbol-misuse" if case in MISUSES else "syntax-error")
    assert stated(document(steps)) == [None, "f(a, a, a)"]
    assert not read_program(document(steps)).blocks[0].incomplete


@pytest.mark.parametrize(
    ("text", "underlined", "message"),
    [
        (procedure("x := y"), "g", "can reach its end with no `return`"),
        (procedure("if p { return x } else if q { return y }"), "g", "no `return`"),
        ("procedure g(x, x) { return x }", "x", "listed twice"),
        ("procedure g(x) { return x }\nlet g := a", "g", "defined twice"),
        ("procedure g(int x) {\n  return x\n}", "x", "no types"),
        ("procedure g(x y) {\n  return x\n}", "y", "commas between them"),
        ("procedure g(x)\n  return x\n}", ")", "Expected `{`"),
        ("procedure g(x):\n  y := x\n  return y\ngoal p", ":", "go in braces"),
        ("while p(x) {\n  x := y\n}", "while", "Expected `procedure`"),
        ("return x", "return", "only in a `procedure`"),
        ("procedure (x) {\n  return x\n}", "procedure", "Expected a name"),
        ("function g(x) {\n  y := x\n  return y\n}", "function", "Write `procedure`"),
        ("procedure g(x) {\n  return x\ngoal p", "procedure g(x) {", "never closed"),
        (procedure("return x") + "goal g(a) = a", "g", "takes 2 arguments"),
        (procedure("return x + y") + "goal g(a, b)", "g", "Expected a formula"),
        (procedure("repeat 99999999999999999999 { }\nreturn x"), "9" * 20, "the limit"),
    ],
)
def test_faults_of_the_whole_procedure(text, underlined, message):
    diagnostic, under, _ = only_problem(text)
    assert under == underlined and message in diagnostic.message


@pytest.mark.parametrize(
    "step",
    ["x = y = 0", "if p { let x = y }", "x := y -- k", "x := y\n% 2", "x := y k"],
)
def test_a_fix_that_may_change_what_a_step_computes_is_not_certain(step):
    fixes = only_problem(procedure(f"{step}\nreturn x"))[0].fixes
    assert fixes and not any(fix.certain for fix in fixes)


@pytest.mark.parametrize(
    ("steps", "unread", "fixed"),
    [
        ("total := x\ntotl := total + y\nreturn total", "totl", "total"),
        ("reslt := f(x)\nreturn result", "reslt", "result"),
        ("t1 := x\nt2 := y\nreturn t1", "t2", None),
        ("y[0] := x\nreturn x", "y", None),
    ],
)
def test_a_variable_that_is_never_read_gets_a_hint(steps, unread, fixed):
    text = procedure(steps) + "procedure other(totl, t2, y) { return f(totl + t2 + y) }"
    hint, under, offered = only_problem(text)
    assert (hint.code.name, hint.code.severity, under) == ("unused-variable", "hint", unread)
    assert offered == ([text.replace(unread, fixed, 1)] if fixed else [])
    assert not any(fix.certain for fix in hint.fixes)


def test_a_variable_that_is_read_or_marked_gets_no_hint():
    assert not read_program(CLAMP + procedure("_spare, i := x, y\nx[i] := k\nreturn x")).diagnostics


def test_a_compilers_dead_code_gets_no_hints():
    dead = "".join(f"t{n} := f(x)\n" for n in range(4))
    assert only_problem(procedure(dead + "z := x\nreturn x"))[1] == "z"


def test_each_broken_step_has_its_own_message():
    program = read_program(procedure("t := (\nif p { u := t }\nx := u\nx = 1\nreturn car(x, x)"))
    assert [program.lines.line_of(each.span.start) for each in program.diagnostics] == [1, 3, 4, 5]


@pytest.mark.parametrize("closes_braces", [False, True], ids=["by hand", "with braces paired"])
@pytest.mark.parametrize(
    ("before", "after"), [("", "\ngoal r"), ("problem q {\n  goal r\n", "\n}")]
)
def test_every_prefix_as_it_is_typed(before, after, closes_braces):
    """Once it has a name, nothing around it is affected."""
    margin = "  " * bool(before)
    for length in range(len("procedure c"), len(CLAMP)):
        typed = CLAMP[:length]
        for depth in reversed(range(typed.count("{") - typed.count("}")) if closes_braces else []):
            typed += "\n" + "  " * depth + "}"
        typed = margin + typed.replace("\n", "\n" + margin)
        text = f"assume a = b\n{before}{typed}{after}\ngoal s"
        program = read_program(text)
        assert stated(text) == ["a = b", "r", "s"], text
        assert not any(block.incomplete for block in program.blocks), text
        lines = [program.lines.line_of(each.span.start) for each in program.diagnostics]
        assert len(set(lines)) == len(lines) <= 2, text
        check_any_text(text)


def test_expansion_is_linear_however_the_branches_lie():
    count = 1500  # deeper than Python recurses
    in_a_row = "if p(x) { x := f(x) } else if q(x) { return x }\n" * count
    nested = "if p(x) {\nx := f(x)\n" * count + "}\n" * count
    chained = "if p(x) { x := y }" + " else if p(y) { x := f(x) }" * count
    for steps in (in_a_row, nested, chained):
        assert (
            sound(procedure(f"{steps}\nreturn x") + "goal g(a, b) = a").manager.count() < 12 * count
        )


def test_a_long_chain_of_calls():
    text = "".join(f"procedure g{n}(x) {{ return f(g{n + 1}(x)) }}\n" for n in range(1500))
    assert stated(text + "let g1500(x) := x\ngoal a = g0(a)") == ["a = f^1500(a)"]


def test_a_run_past_the_limit_breaks_only_its_statement():
    text = procedure("repeat 9999 { repeat 9999 { } }\nreturn x") + "goal g(a, b) = a\ngoal p"
    diagnostic, under, _ = only_problem(text)
    assert (diagnostic.code.name, under) == ("limit-exceeded", "g(a, b)")
    assert stated(text) == [None, "p"]


def test_a_claim_knows_what_its_calls_computed():
    program = sound(CLAMP + "let run(k) := clamp(m, k, top)\ngoal run(j) = z")
    [call] = program.claims[0].calls
    values = calls.values_of([call])
    assert [(each.variable, each.place) for each in values if each.variable][3:] == [
        *[("t", "line 2"), ("small", "line 3"), ("a", "line 5"), ("t", "line 9")],
        *[("limit", "line 9"), *((name, "after line 10") for name in ("a", "t", "limit"))],
        *(("t", f"line 12, round {n}") for n in (1, 2, 3)),
    ]
    show = Printer(program.manager, value_names(program, program.blocks[0])).show
    conditions = [show(each.term) for each in values if each.role == calls.CONDITION]
    assert conditions == ["small (line 3)", "t (line 2) = top"]
    assert show(program.claims[0].formula) == "clamp(m, j, top) = z"


def test_values_of_different_calls_have_different_names():
    program = sound(procedure("t := f(x); t := f(t)\nreturn t") + "goal g(a, a) = g(b, b) = f(b)")
    assert list(value_names(program, program.blocks[0]).values()) == [
        "t (line 2, call 1)",
        "t (line 2, call 1)#2",
        "t (line 2, call 2)",
    ]
