"""Contracts and loops: routines, claims, errors, and what their words leave alone."""

import random

import pytest

from cclsp.logic.printing import show
from cclsp.logic.routines import CLAIMS
from cclsp.logic.symbols import BOOL, VALUE
from cclsp.logic.terms import NO_TERM
from cclsp.program.build import read_program
from cclsp.source.positions import Span
from cclsp.syntax.formatter import format_text
from cclsp.syntax.limits import MOST_LOOPS
from support.fuzzing.eq import WORDS, check_any_text
from support.programs import only_problem, sound, stated

SEARCH = """\
procedure find(a, n)
  requires 0 < n
  ensures found: a[result] = 0
{
  i := 0
  while i < n
    invariant i <= old(n)
    decreases n - i
  {
    if a[i] = 0 { break }
    assert p(i)
    i := i + 1
  }
  return i
}
"""
POSITIVE = "procedure pos(v) requires 0 < v { return f(v) }\n"


def body(steps, clauses=""):
    return f"procedure g(x, y) {clauses} {{\n{steps}\n}}\n"


def listing(program, procedure):
    def texts(terms):
        return ", ".join(show(program.manager, each, 200) for each in terms)

    return [
        (procedure.steps[step].line, op.name, texts(variables), texts(terms), number)
        for op, step, terms, variables, number in procedure.routine.code
    ]


def test_a_routine():
    program = sound(SEARCH)
    [procedure] = program.procedures
    assert listing(program, procedure) == [
        (2, "REQUIRES", "", "0 < old(n)", -1),
        (1, "ASSIGN", "a, n", "old(a), old(n)", -1),
        (5, "ASSIGN", "i", "0", -1),
        (6, "HEAD", "", "", 1),
        (7, "INVARIANT", "", "i <= old(n)", 1),
        (8, "ASSIGN", "(decreases)", "n - i", -1),
        (6, "BRANCH", "", "i < n", 3),
        (10, "BRANCH", "", "a[i] = 0", 4),
        (10, "JUMP", "", "", 3),
        (10, "LABEL", "", "", 4),
        (11, "ASSERT", "", "p(i)", 3),
        (12, "ASSIGN", "i", "i + 1", -1),
        (13, "LABEL", "", "", 2),
        (8, "DECREASES", "", "0 <= (decreases) and n - i <= (decreases) - 1", 2),
        (13, "BACK", "", "", 1),
        (13, "LABEL", "", "", 3),
        (14, "ASSIGN", "result", "i", -1),
        (14, "JUMP", "", "", 0),
        (15, "LABEL", "", "", 0),
        (3, "ENSURES", "", "old(a)[result] = 0", 0),
    ]
    assert program.opaque == {program.manager.head(procedure.routine.call): procedure}
    assert procedure.claims == program.claims == program.blocks[0].claims and not program.shown


def test_each_claim_has_its_place():
    text = POSITIVE + body("assert l: p\nreturn h(pos(\n  pos(x)), y)", "ensures q") + "goal r"
    program = sound(text)
    assert [
        (each.index, each.kind, each.line, each.label, text[slice(*each.keyword_span)])
        for each in program.claims
    ] == [
        *[(0, "ensures", 2, None, "ensures"), (1, "assert", 3, "l", "assert")],
        *[(2, "call", 4, None, "pos"), (3, "call", 5, None, "pos"), (4, "goal", 7, None, "goal")],
    ]
    spans = [text[slice(*each.span)] for each in program.claims]
    assert spans == ["q", "p", "pos(\n  pos(x))", "pos(x)", "r"]
    assert [program.claim_at(each.keyword_span.start) for each in program.claims] == program.claims
    assert program.claim_at(text.index("return h")) is None


@pytest.mark.parametrize(
    ("step", "claims"),
    [
        ("x := pos(pos(y))", ["0 < f(y)", "0 < y"]),
        ("x[pos(y)] := 0", ["0 < y"]),
        ("x := pos^2(y)", ["0 < y and 0 < f(y)"]),
        ("x := pos^0(y)", ["true"]),
        ("x := if p then pos(x) else pos(y)", ["p -> 0 < x", "not p -> 0 < y"]),
        ("if p and q(pos(x)) { }", ["p -> 0 < x"]),
        ("if q(pos(x)) and p { }", ["0 < x"]),
        ("if p { } else if r or q(pos(x)) { }", ["not r -> 0 < x"]),
        ("while p -> r or q(pos(x)) { }", ["p and not r -> 0 < x"]),
        ("if p <-> q(pos(x)) { }", ["0 < x"]),
        ("if forall k. q(k) -> q(pos(k)) { }", ["q(k) -> 0 < k"]),
        ("x := through(y)", []),
        ("assert q(pos(x))", ["q(f(x))"]),
    ],
)
def test_what_a_call_must_meet(step, claims):
    assert stated(POSITIVE + "let through(v) := pos(v)\n" + body(f"{step}\nreturn x")) == claims


def test_which_procedures_are_opaque():
    program = sound(
        "procedure caller(x) { return d(x) }\nlet d(v) := leaves(v)\n"
        "procedure leaves(x) { repeat 2 { break }\nreturn x + 1 }\n"
        "procedure speaks(x) ensures result = leaves(x) { assert p\nreturn x + 1 }\n"
        "procedure plain(x) { return speaks(x) }\ngoal plain(a) = caller(a)"
    )
    found = [(each.name, each.is_opaque) for each in program.procedures]
    assert found == [("leaves", True), ("caller", True), ("speaks", False)]
    assert stated(program.text)[-1] == "a + 1 = caller(a)"


def test_which_claims_are_about_runs():
    program = sound(
        "procedure w(x) { while p(x) { }\nreturn x }\ngoal q\ngoal exists k. w(k) = k\n"
        "problem s { assume forall k. w(k) = k\nproblem t { expect sat q } }\nproblem u { goal q }"
    )
    assert [each.is_about_runs for each in program.claims] == [False, True, True, False]


def test_a_procedure_that_is_called_at_both_sorts_has_a_symbol_for_each():
    text = "procedure w(x) { while p invariant q { }\nreturn x }\nprocedure v(x) { return w(x) }\n"
    assert len(sound(text + "goal v(a) = a").procedures) == 2
    program = sound(text + "goal v(a = b)")
    sort = program.manager.sort
    assert [(e.name, sort(e.routine.call), len(e.claims)) for e in program.procedures] == [
        *[("w", VALUE, 1), ("w", BOOL, 0), ("v", VALUE, 0), ("v", BOOL, 0)]
    ]
    assert not CLAIMS & {each.op for each in program.procedures[1].routine.code}
    assert list(program.opaque.values()) == program.procedures
    check_any_text(program.text)


def test_clauses_change_nothing_of_what_a_call_shows():
    steps = "t := f(x)\nreturn t\nt := y"
    plain, specified = (
        sound(body(steps, clauses) + "goal g(a, b) = a") for clauses in ("", "ensures result = x")
    )
    written = [
        [show(p.manager, each.term, 99) for s in p.statements for each in p.occurrences_in(s)]
        for p in (plain, specified)
    ]
    assert written[0] == written[1] and "f(a)" in written[0]


@pytest.mark.parametrize(
    ("steps", "result"),
    [
        ("assert := x\nreturn assert", "a"),
        ("break := x\nbreak[y] := k\nreturn break", "a[b := k]"),
        ("requires, y := y, x\nreturn requires + y", "b + a"),
        ("x,\n  continue := y, x\nreturn continue", "a"),
        ("invariant\n  := x\nreturn invariant", "a"),
        ("x := y +\n  assert(x) *\n  ensures - 1\nreturn x", "b + assert(a) * ensures - 1"),
        ("x := f(y,\n  break\n)\nreturn x +\n  decreases[y]", "f(b, break) + decreases[b]"),
        ("if\n  requires {\nx := old(x) }\nreturn x", "if requires then old(a) else a"),
        ("x := y // continue\nreturn x + result", "b + result"),
    ],
)
def test_the_words_are_names_where_no_clause_or_step_starts(steps, result):
    program = sound(body(steps) + "goal h(g(a, b))")
    assert stated(program.text) == [f"h({result})"] and not program.procedures


def test_parameters_may_have_the_words_as_names():
    text = "procedure requires(ensures,\n  old) requires ensures < old(old) { return ensures }"
    program = sound(text)
    assert listing(program, program.procedures[0])[0][3] == "old(ensures) < old(old)"


@pytest.mark.parametrize(
    "steps",
    [
        "while true { t := x\nif p { break } }\nreturn t",
        "while (true) { if p { return x } }",
        "while true { if p { continue }\nt := x\nwhile q { break }\nbreak }\nreturn t",
        "repeat 2 { t := x\nif p { continue }\nif q { break } }\nreturn t",
        "t := x\nwhile p invariant q(t) { }\nreturn x",
    ],
)
def test_paths_that_assign_and_return(steps):
    assert not read_program(body(steps)).diagnostics


@pytest.mark.parametrize(
    ("text", "underlined", "message"),
    [
        (body("if p { break }\nreturn x"), "break", "in no `while` or `repeat`"),
        (body("while p { }\ncontinue"), "continue", "in no `while` or `repeat`"),
        (body("while p { t := x }\nreturn t"), "t", "Assign it before the loop"),
        (body("while p invariant q(t) { t := x }\nreturn x"), "t", "before it is assigned"),
        (body("while true { if p { break }\nt := x }\nreturn t"), "t", "some path"),
        (body("while true { if p { t := x\nbreak }\nbreak }\nreturn t"), "t", "some path"),
        (body("repeat 2 { if p { continue }\nt := x }\nreturn t"), "t", "some path"),
        (body("while p { return x }"), "g", "no `return`"),
        (body("while true { if p { break }\nreturn x }"), "g", "no `return`"),
        (body("t := x\nassert old(t) = x\nreturn t"), "t", "no parameter"),
        (body("t := x\nreturn t", "requires t = x"), "t", "sees only the parameters"),
        (body("t := x\nreturn t", "ensures t = x"), "t", "Write `result`"),
        (body("return x", "ensures old(result) = x"), "result", "when the call begins"),
        (body("return x", "requires result = x"), "result", "Only an `ensures`"),
        (body("assert result = x\nreturn x"), "result", "Only an `ensures`"),
        ("procedure g(result) ensures result = a { return a }", "result", "Rename the parameter"),
        (body("return x", "ensures old(x, y) = x"), "old", "takes 1 argument"),
        (body("return x", "ensures old(x) = x") + "let old(v) := v", "old", "also defined"),
        (body("return x", "ensures g(x, y) = x"), "g", "what it returns is `result`"),
        (body("return x + y", "ensures result"), "return", "the result is a formula"),
        (body("return x + 1", "requires x"), "x", "as a formula on line 1"),
        (body("assert x + y\nreturn x"), "x + y", "Expected a formula"),
        (body("while p { }\nreturn x") + "goal g(a, a = b) = a", "a = b", "Expected a term"),
        ("assume integers\n" + body("return x", "ensures x = 0.5"), "0.5", "no decimals"),
        (body("repeat 999 { repeat 999 { assert p } }\nreturn x"), "g", "the limit"),
    ],
)
def test_an_error_names_its_cause(text, underlined, message):
    diagnostic, under, _ = only_problem(text)
    assert under == underlined and message in diagnostic.message


def test_the_claims_of_a_broken_procedure_stay_claims():
    program = read_program(POSITIVE + SEARCH.replace("p(i)", "p(").replace("i + 1", "pos(i)"))
    assert [(each.kind, each.formula, each.procedure) for each in program.claims] == [
        (kind, NO_TERM, None) for kind in ("ensures", "invariant", "decreases", "assert", "call")
    ]
    assert len(program.diagnostics) == 1 and [each.name for each in program.procedures] == ["pos"]
    assert stated("assume integers\nassume reals\n" + SEARCH)[1:] == [None] * 4


def test_result_is_what_is_returned_even_if_a_variable_has_that_name():
    text = body("result := x\nassert result = x\nreturn y", "ensures result = y")
    program = sound(text)
    ensured, asserted = (program.manager.argument(each.formula, 0) for each in program.claims)
    assert ensured == program.procedures[0].routine.result != asserted
    variable = program.names.at(text.index("result :="))
    assert len(program.names.references(variable)) == 2


def test_names_reach_into_clauses():
    names = sound(SEARCH).names
    roles = {(each.text, each.role) for each in names.within(Span(0, len(SEARCH)))}
    assert roles == {
        *[("find", "procedure"), ("a", "parameter"), ("n", "parameter"), ("found", "label")],
        *[("i", "variable"), ("p", "predicate")],
    }
    uses = names.references(names.at(SEARCH.index("n)")))
    assert [SEARCH.count("\n", 0, each.span.start) + 1 for each in uses] == [1, 2, 6, 7, 8]


def test_the_layout_of_clauses():
    assert format_text("".join(map(str.lstrip, SEARCH.splitlines(keepends=True)))) == SEARCH


def is_contained(typed, before, after):
    """Whatever is typed, it has few errors, and nothing around it is affected."""
    text = f"assume a = b\n{before}{typed}{after}\ngoal s"
    program = read_program(text)
    claims = [each for each in program.claims if each.kind == "goal"]
    assert [show(program.manager, each.formula, 9) for each in claims] == ["r", "s"], text
    assert len(program.assumptions) == 1 and not any(b.incomplete for b in program.blocks), text
    assert len(program.diagnostics) <= 2, text
    check_any_text(text)


@pytest.mark.parametrize("closes_braces", [False, True], ids=["by hand", "with braces paired"])
@pytest.mark.parametrize(
    ("before", "after"), [("", "\ngoal r"), ("problem q {\n  goal r\n", "\n}")]
)
def test_every_prefix_as_it_is_typed(before, after, closes_braces):
    margin = "  " * bool(before)
    for length in range(len("procedure f"), len(SEARCH)):
        typed = SEARCH[:length]
        for depth in reversed(range(typed.count("{") - typed.count("}")) if closes_braces else []):
            typed += "\n" + "  " * depth + "}"
        is_contained(margin + typed.replace("\n", "\n" + margin), before, after)


def test_each_line_as_it_is_typed_into_the_rest():
    lines = SEARCH.splitlines()
    for at in (1, 2, 5, 6, 7, 10):
        for length in range(lines[at].index(lines[at].strip()) + 1, len(lines[at])):
            typed = "\n".join([*lines[:at], lines[at][:length], *lines[at + 1 :]])
            is_contained(typed, "", "\ngoal r")
            assert len(read_program(typed).diagnostics) <= 1, typed


@pytest.mark.parametrize("seed", range(2))
def test_broken_contracts(seed):
    choose = random.Random(seed)
    for _ in range(150):
        text = POSITIVE + SEARCH.replace("i + 1", "pos(i)") + "goal find(m, k) = 0"
        for _ in range(choose.randrange(1, 3)):
            at = choose.randrange(len(text))
            text = text[:at] + choose.choice(["", *WORDS]) + text[at + choose.randrange(6) :]
        check_any_text(text)


def nested_loops(depth):
    return body("while p invariant q {\n" * depth + "break\n" + "}\n" * depth + "return x")


def test_loops_may_nest_up_to_the_limit():
    assert len(sound(nested_loops(MOST_LOOPS)).claims) == MOST_LOOPS


def test_loops_that_nest_deeper_than_any_stack_are_refused():
    codes = [each.code.name for each in read_program(nested_loops(1500)).diagnostics]
    assert codes == ["limit-exceeded"]
