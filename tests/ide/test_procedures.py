"""The editor inside procedures."""

import pytest

from cclsp.analysis.document import analyse
from cclsp.ide.completion import complete
from cclsp.ide.hover import hover
from cclsp.ide.markup import as_plain_text
from cclsp.ide.navigation import definition, highlights, names_in
from cclsp.ide.rename import Refusal, rename
from cclsp.ide.signature_help import signature_at
from cclsp.ide.structure import Fold, folds, outline
from cclsp.logic.budget import Budget
from cclsp.program.build import read_program
from cclsp.source.diagnostics import apply_edits
from cclsp.source.positions import Span
from support.editing import without_cursor

PAIR = """\
procedure source(m, i) {
  m[i] := f(i)
  x := m[i]
  small := x < k
  repeat 2 {
    x := g(x)
  }
  dead := h(i)
  return x
}
procedure target(m, i) {
  r1 := f(i)
  flag := k > r1
  r2 := g(r1)
  r3 := g(r2)
  return r3
}
"""
GOAL = "goal source(a, j) = target(a, j)"


def hover_lines(text, place):
    return as_plain_text(hover(analyse(text), text.index(place), Budget()).pieces).splitlines()


@pytest.mark.parametrize("goal", [GOAL, GOAL.replace("goal", "goal forall a, j.")])
@pytest.mark.parametrize(
    ("place", "holders", "rounds"),
    [
        ("x := m", ["r1 (line 12)  # in target", "x (line 3)  # in source"], ""),
        ("small", ["flag (line 13)  # in target", "small (line 4)  # in source"], ""),
        (
            "x := g",
            ["r3 (line 15)  # in target", "x (line 6, round 2)  # in source"],
            ", in round 2, the last",
        ),
        (
            "x)\n  }",
            ["r2 (line 14)  # in target", "x (line 6, round 1)  # in source"],
            ", in round 2, the last",
        ),
    ],
)
def test_a_hover_shows_which_variables_hold_the_value(goal, place, holders, rounds):
    lines = hover_lines(PAIR + goal, place)
    assert lines[0].endswith("`: 2 variables")
    assert [line.strip() for line in lines[1:3]] == holders
    assert lines[3] == f"In `source(a, j)`, as first called from line 18{rounds}."


def test_a_hover_says_when_the_other_side_lacks_the_value():
    assert "No variable of `target` is sure to hold this value." in hover_lines(PAIR + GOAL, "dead")


def test_a_hover_goes_by_the_assumptions_of_the_first_claim_to_call():
    text = f"{PAIR}problem p {{ assume h(j) = f(j); {GOAL} }}\ngoal source(b, b) = b"
    lines = hover_lines(text, "dead")
    assert "  r1 (line 12)  # in target" in lines and "Equal by line 18." in lines


def test_with_no_claim_the_arguments_are_fresh():
    lines = hover_lines(PAIR + "assume h(i) = f(i)", "dead")
    assert lines[1:3] == [
        "  dead (line 8)  # in source",
        "In `source(m, i)`, for any arguments, as no claim calls it.",
    ]


def test_an_inner_procedure_shows_the_call_that_a_claim_leads_to():
    text = "procedure inner(x) { y := f(x); return y }\nprocedure idle(x) { return inner(x) }\n"
    text += "procedure outer(x) { return inner(g(x)) + inner(x) }\ngoal p(outer(a))"
    assert "In `inner(g(a))`, as first called from line 4." in hover_lines(text, "y :=")
    assert hover_lines(text, "x); return")[1:3] == ["  x (line 1)  # in inner(g(a))", "  g(a)"]


def test_in_a_broken_procedure_a_hover_says_what_a_name_is():
    assert hover_lines(PAIR.replace("h(i)", "h(") + GOAL, "small") == ["`small` is a variable."]


@pytest.mark.parametrize(
    ("assumption", "sentence"),
    [
        ("c: forall y, x. x + y = y + x", "`+` is commutative by `c` (line 1)."),
        ("forall x, y. x * y = y * x", "it has no laws but those that are assumed."),
        ("p", "`+` is uninterpreted: it has no laws."),
    ],
)
def test_an_operator_shows_its_laws(assumption, sentence):
    text = f"assume {assumption}\nassume a + b = c\nassume uninterpreted"
    assert hover_lines(text, "+ b")[-1].endswith(sentence)


def test_the_highlight_lights_the_other_side_and_earlier_rounds():
    text = PAIR + GOAL
    analysis = analyse(text)
    spans = highlights(analysis, text.index("r2"), Budget())
    lit = [(analysis.program.lines.line_of(a) + 1, text[a:b]) for a, b in spans]
    assert lit == [(6, "x"), (6, "x"), (14, "r2"), (14, "g(r1)"), (15, "r2")]


def test_a_variable_belongs_to_its_procedure():
    text = f"{PAIR}assume x = m\n{GOAL}"
    program = read_program(text)
    assert definition(program, text.index("x\n}")).start == text.index("x := m")
    assert definition(program, text.index("m[i] :=")).start == text.index("m, i")
    assert definition(program, text.index("target(a")).start == text.index("target")
    edits = rename(program, text.index("x := g"), "y", Budget())
    assert apply_edits(text, edits) == f"{PAIR.replace('x', 'y')}assume x = m\n{GOAL}"


@pytest.mark.parametrize("new", ["k", "small", "return", "while", "select"])
def test_a_rename_that_would_change_a_procedure_is_refused(new):
    with pytest.raises(Refusal):
        rename(read_program(PAIR), PAIR.index("dead"), new, Budget())


def test_names_have_their_roles():
    text = "procedure p(x) { y := f(x, k); return y }"
    found = names_in(read_program(text), Span(0, len(text)), Budget())
    roles = ["procedure", "parameter", "variable", "function", "parameter", "constant", "variable"]
    assert [name.role for name in found] == roles


@pytest.mark.parametrize(
    ("line", "offered", "withheld"),
    [
        ("‸", {"m", "dead", "if", "return"}, {"assume", "r1", "f"}),
        ("re‸", {"return", "repeat"}, {"re"}),
        ("y := ‸", {"x", "f", "target", "select"}, {"return", "r1"}),
        ("y := f(\n‸", {"x", "k"}, {"return"}),
        ("if small { } ‸", {"else"}, {"x"}),
        ("return x }\n‸\nprocedure other(x) {", {"goal", "source"}, {"x", "return"}),
    ],
)
def test_completion(line, offered, withheld):
    text, offset = without_cursor(PAIR.replace("  return x", f"  {line}\n  return x"))
    labels = {item.label for item in complete(read_program(text), offset).items}
    assert offered <= labels and not withheld & labels


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("goal source(‸", ("source", ("m", "i"), 0)),
        ("goal source([a, b], f(a, ‸", ("source", ("m", "i"), 1)),
        ("goal source(target(a, ‸b), c) = d", ("target", ("m", "i"), 1)),
        ("goal source(a, b) = f(‸", None),
        ("let d(u, ‸", None),
    ],
)
def test_signature_help(line, expected):
    text, offset = without_cursor(PAIR + line)
    assert signature_at(read_program(text), offset) == expected


def test_the_outline_and_the_folds():
    text = "procedure p(x) {\n  if c {\n    x := a\n  } else {\n    x := b\n  }\n  return x\n}"
    program = read_program(text)
    [entry] = outline(program, Budget())
    assert (entry.name, entry.kind, entry.span) == ("p", "procedure", (0, len(text)))
    assert sorted(folds(program, Budget())) == [Fold(0, 6), Fold(1, 2), Fold(3, 4)]
