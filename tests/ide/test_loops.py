import pytest
from markdown_it import MarkdownIt

from cclsp.analysis.document import analyse
from cclsp.ide.actions import quick_fixes
from cclsp.ide.claims import claim_near, extent, hint_offset
from cclsp.ide.completion import complete
from cclsp.ide.hover import hover
from cclsp.ide.markup import as_markdown, as_plain_text
from cclsp.ide.navigation import highlights
from cclsp.ide.rename import Refusal, rename
from cclsp.ide.signature_help import signature_at
from cclsp.ide.structure import folds, outline
from cclsp.logic.budget import Budget, Cancelled
from cclsp.program.build import read_program
from cclsp.source.diagnostics import apply_edits
from cclsp.source.positions import Span
from support.editing import without_cursor

DOUBLE = """assume integers
procedure double(n, x)
  requires 0 <= n
  ensures result = 2 * n
{
  i, j, s, t := 0, 0, 0, f(x)
  while i < n
    invariant i <= n
  {
    u := g(t)
    i, s := i + 1, s + 2
    assert j < i
    j := j + 1
  }
  return s
}
"""
CALLS = """assume integers
procedure less(x) requires 0 < x ensures result < x ensures result = x { return x - 1 }
procedure both(y) { return less(less(1)) + less(2) }
"""


def at(text, marked):
    """The offset of the cursor in the first match of a marked piece of the text."""
    piece, offset = without_cursor(marked)
    return text.index(piece) + offset


def pieces(text, marked):
    return hover(analyse(text), at(text, marked), Budget()).pieces


def told(text, marked):
    return as_plain_text(pieces(text, marked))


def listed(text, marked):
    return {line.strip() for line in told(text, marked).splitlines() if line.startswith(" ")}


@pytest.mark.parametrize(
    ("marked", "present", "absent"),
    [
        ("g(‸t)", {"f(x)"}, {"u", "s"}),
        ("while ‸i", {"j"}, {"n", "0"}),
        ("invariant ‸i", {"j"}, {"n", "0"}),
        ("‸i + 1", {"j"}, {"n", "0"}),
        ("‸i, s :=", {"j + 1"}, {"j"}),
        ("j < ‸i", {"j + 1"}, {"j"}),
        ("‸j := j", {"i"}, {"n"}),
        ("return ‸s", {"2 * old(n)"}, {"i", "u"}),
        ("ensures ‸result", {"2 * n"}, {"s", "2 * old(n)"}),
    ],
)
def test_a_hover_gives_what_is_equal_at_that_step(marked, present, absent):
    found = listed(DOUBLE, marked)
    assert present <= found and not absent & found


def test_a_hover_gives_a_relation_only_where_it_is_true():
    assert "in every round" in told(DOUBLE, "‸s + 2")
    assert "2 * i" in listed(DOUBLE, "‸s + 2")
    assert listed(DOUBLE, "while ‸i") & {"s = 2 * i", "2 * i = s"}
    apart = DOUBLE.replace("i, s := i + 1, s + 2", "i := i + 1; s := s + 2")
    assert not listed(apart, "‸i := i + 1") & {"s = 2 * i", "2 * i = s"}


def test_a_hover_rests_on_no_clause_that_is_not_proved():
    text = DOUBLE.replace("invariant i <= n", "invariant t = i")
    assert "i" not in listed(text, "g(‸t)")


def test_a_hover_speaks_of_every_copy_of_a_step_in_a_repeat():
    text = "assume integers\nprocedure p(n) {\nk := 0\nrepeat 2 { y := k; k := 1 }\n"
    assert listed(text + "while y < n { y := y + 1 }\nreturn y }", "y := ‸k") == set()


def test_a_hover_uses_a_callees_proved_contract():
    text = DOUBLE + "procedure q(m) requires 0 <= m { y := double(m, m); z := m + m; return z }"
    assert "y" in listed(text, "return ‸z")
    assert "y" not in listed(text.replace("s + 2", "s + 3"), "return ‸z")


def test_a_hover_where_no_run_comes_says_so():
    assert "No run gets here" in told(DOUBLE.replace("0 <= n", "n = 0"), "g(‸t)")


def test_a_hover_in_a_loop_can_be_cancelled():
    with pytest.raises(Cancelled):
        hover(analyse(DOUBLE), at(DOUBLE, "g(‸t)"), Budget(cancelled=lambda: True))


def test_a_call_with_a_loop_shows_its_contract_and_no_whole_class():
    text = DOUBLE.replace("    u :=", "    u := 0\n" * 40 + "    u :=") + "goal double(1, c) = 2"
    found = told(text, "goal ‸double")
    assert "requires 0 <= n\n    ensures result = 2 * n\n  { … }" in found
    assert "at least 1 term" in found


def test_a_failing_run_is_a_table_and_names_stay_text():
    text = DOUBLE.replace("s + 2", "s + 3").replace("n", "_n_").replace("_n_t", "nt")
    text = text.replace("e_n_s", "ens").replace("i_n_v", "inv").replace("retur_n_", "return")
    html = MarkdownIt().render(as_markdown(pieces(text, "‸ensures")))
    assert "<code>_n_ = 1</code>" in html and "<em>" not in html
    head, *rows = html.split('language-text">')[1].split("</code>")[0].splitlines()
    assert [row[head.index(" s") + 1] for row in rows] == ["0", "3"]


def test_a_goal_tells_what_was_inferred_for_its_calls():
    loop = "(n) { i := 0; while i < n { i := f(i) }; return i }\n"
    text = f"assume uninterpreted\nprocedure p{loop}procedure q{loop}goal p(c) = q(c)"
    assert "line 2 of `p` and line 3 of `q`, in lock step" in told(text, "‸goal")
    assert listed(text, "‸goal") & {"i = i'", "i' = i"}


def test_claims_on_one_line_are_told_apart():
    program = read_program(CALLS)
    assert len({hint_offset(program, claim) for claim in program.claims}) == 5
    for claim in program.claims:
        assert claim_near(program, claim.keyword_span.start) is claim
        assert claim_near(program, extent(program, claim).end) is claim
    assert told(CALLS, "‸less(less").startswith("✗ fails")
    assert told(CALLS, "‸less(1)").startswith("✓ holds")
    assert "requires 0 < x" in told(CALLS, "‸less(1)")
    assert "quantifier" not in told(CALLS, "return ‸x")


def test_in_a_procedure_the_claim_near_is_its_own():
    program = read_program(DOUBLE + "goal p")
    assert claim_near(program, at(DOUBLE, "‸return")).kind == "assert"


def test_no_assumption_is_suggested_for_a_claim_about_runs():
    text = "procedure p(x) { while c(x) { x := f(x) }; return x }\ngoal p(a) = p(b)\n"
    analysis = analyse(text)
    assert analysis.verdicts[0].status == "fails"
    assert quick_fixes(analysis, Span(0, len(text)), Budget()) == []


def test_the_outline_has_claims_under_their_procedures():
    entries = outline(read_program(CALLS + "goal p"), Budget())
    children = [(each.detail, each.name, each.parent) for each in entries[2:]]
    assert children == [
        ("ensures", "result < x", 1),
        ("ensures", "result = x", 1),
        ("procedure", "both", None),
        *(("call", name, 4) for name in ("less(less(1))", "less(1)", "less(2)")),
        ("goal", "p", None),
    ]


def test_a_body_folds_with_its_clauses_or_without():
    found = [each[:2] for each in folds(read_program(DOUBLE), Budget())]
    assert found == [(1, 14), (4, 14), (6, 12), (8, 12)]


CLAUSES = {"requires", "ensures", "invariant", "decreases"}
WORDS = {*CLAUSES, "while", "assert", "break", "continue", "result", "old"}
STEPS = {"while", "assert"}
BODY = "procedure p(x) {\n  y := x\n  "


@pytest.mark.parametrize(
    ("marked", "words"),
    [
        ("‸", set()),
        ("goal ‸", set()),
        ("procedure p(x‸", set()),
        ("procedure p‸", set()),
        ("procedure p ‸", {"requires", "ensures"}),
        ("procedure p(x) ‸", {"requires", "ensures"}),
        ("procedure p(x)\n  en‸", {"requires", "ensures"}),
        ("procedure p(x)\n  en‸\n{ return x }", {"requires", "ensures"}),
        ("procedure p(x)\n  requires q(x)\n  ‸\n{ return x }", {"requires", "ensures"}),
        ("procedure p(x) requires q(x ‸", set()),
        ("procedure p(x) requires ‸", set()),
        ("procedure p(x) ensures ‸", {"result"}),
        ("procedure p(x) ensures x = r‸ { return x }", {"result"}),
        ("procedure p(x) ensures q(x) {\n‸\n}", STEPS),
        (BODY + "‸\n}", STEPS),
        (BODY + "assert ‸\n}", {"old"}),
        (BODY + "while ‸\n}", set()),
        (BODY + "while q(y) ‸\n}", {"invariant", "decreases"}),
        (BODY + "while q(y)\n  in‸\n  {\n  }\n}", {"invariant", "decreases"}),
        (BODY + "while q(y)\n  in‸\n}", {"invariant", "decreases"}),
        (BODY + "while q(y) invariant q(x)\n  ‸\n  {\n  }\n}", {"invariant", "decreases"}),
        (BODY + "while q(y) invariant ‸ {\n  }\n}", {"old"}),
        (BODY + "while q(y) {\n  ‸\n  }\n}", {*STEPS, "break", "continue"}),
        (BODY + "while q(y) invariant q(x) { if q(x) { ‸ } }\n}", {*STEPS, "break", "continue"}),
        (BODY + "while q(y) invariant q(x) { ‸ }\n}", {*STEPS, "break", "continue"}),
        (BODY + "repeat 2 {\n  if q(x) { y := x }\n  ‸", {*STEPS, "break", "continue"}),
        (BODY + "while q(y) {\n  }\n  ‸\n}", STEPS),
    ],
)
def test_the_words_of_contracts_and_loops_are_offered_just_where_they_fit(marked, words):
    text, offset = without_cursor(marked)
    assert {each.label for each in complete(read_program(text), offset).items} & WORDS == words


@pytest.mark.parametrize(
    ("marked", "names"), [("ensures ‸result", {"n", "x"}), ("invariant ‸i", {"n", "x", "i", "s"})]
)
def test_a_clause_is_offered_the_variables_that_it_can_use(marked, names):
    items = complete(read_program(DOUBLE), at(DOUBLE, marked)).items
    assert {each.label for each in items} & {"n", "x", "i", "s"} == names


def test_names_are_followed_into_clauses():
    text = DOUBLE.replace("i <= n", "i <= old(n)")
    program, offset = read_program(text), at(text, "old(‸n)")
    edits = rename(program, offset, "size", Budget())
    assert apply_edits(text, edits).count("size") == 5
    assert highlights(analyse(text), offset, Budget()) == [edit.span for edit in edits]
    with pytest.raises(Refusal):
        rename(program, offset, "result", Budget())


@pytest.mark.parametrize("line", ["ensures f(x, ‸", "{ while p(x) invariant f(x, ‸"])
def test_signature_help_works_in_clauses(line):
    text, offset = without_cursor(f"let f(u, v) := u = v\nprocedure q(x) {line}")
    assert signature_at(read_program(text), offset) == ("f", ("u", "v"), 1)
