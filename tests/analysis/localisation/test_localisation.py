"""Locating the fault when a goal about computed values fails, and what is offered to mend it."""

import runpy
from itertools import islice
from random import Random

import pytest
import z3

import cclsp
from cclsp.analysis.document import analyse
from cclsp.analysis.settings import Settings
from cclsp.explain.explanation import explain, render
from cclsp.explain.pictures.graph import picture
from cclsp.ide.actions import quick_fixes
from cclsp.logic.budget import Budget
from cclsp.source.diagnostics import apply_edits
from support.generators.kernels import as_z3_goal, kernel
from support.generators.small_documents import ladder
from support.process import ROOT

mutants = runpy.run_path(str(ROOT / "benchmarks" / "mutants.py"))["mutants"]
SLIPS = runpy.run_path(str(ROOT / "benchmarks" / "slips.py"))

LOADS = """\
assume p0 = gep(B, i)
assume b0 = load(mem, p0)
assume i1 = i + 1
assume p1 = gep(B, i1)
assume b1 = load(mem, p1)
assume sum = b0 * b1
assume ret = if sum < lim then sum else lim
assume rsi = B and rdx = i
assume v1 = rdx + 1
assume v4 = load(mem, gep(rsi, rdx))
assume v5 = load(mem, gep(rsi, rdx))
assume v6 = v4 * v5
assume rax = if v6 < lim then v6 else lim
goal rax = ret
"""
SUMS = "assume forall x, y. x + y = y + x\nassume forall x, y, z. (x + y) + z = x + (y + z)\n"


def failure(text, **settings):
    (found,) = (
        d for d in analyse(text, Settings(**settings)).diagnostics() if d.code.name == "goal-fails"
    )
    return found


def lines_of(text):
    return [text.count("\n", 0, each.span.start) + 1 for each in failure(text).related]


def offered(text):
    analysis = analyse(text)
    return [each.fix for each in quick_fixes(analysis, analysis.program.claims[-1].span, Budget())]


def explained(text):
    analysis = analyse(text)
    return render(explain(analysis, analysis.program.claims[-1], Budget()))


def procedures(one, other, goal="one(a, b, m) = other(a, b, m)"):
    """The steps of the first start on line 2."""
    one, other = (steps.replace("; ", "\n") for steps in (one, other))
    first = f"procedure one(a, b, m) {{\n{one}\n}}\n"
    return first + f"procedure other(a, b, m) {{\n{other}\n}}\ngoal {goal}\n"


def case(name):
    return (ROOT / "tests" / "cases" / "faults" / f"{name}.eq").read_text(encoding="utf-8")


def with_line(text, number, line):
    lines = text.split("\n")
    return "\n".join([*lines[: number - 1], line, *lines[number:]])


@pytest.mark.parametrize(
    ("text", "repair"),
    [
        (with_line(case("pair-square"), 13, "    r := x"), "`y` for `x` on line 13"),
        (with_line(case("pair-square"), 15, "  s := r * x"), "`r` for `x` on line 15"),
        (
            with_line(case("pair-distance"), 18, "  d := lo - hi"),
            "`lo` and `hi` exchanged on line 18",
        ),
        (with_line(case("pair-hoisted"), 14, "  if x <= y {"), "`<` for `<=` on line 14"),
        (
            with_line(case("pair-sign"), 12, "  m := if x < 1 then n else x"),
            "`0` for `1` on line 12",
        ),
        (case("crash-nested-read"), "`i` for the second `t` on line 2"),
        (LOADS.replace("rax = ret", "ret = rax"), "`v1` for `rdx` on line 11"),
        (
            "let s := f(a, b)\nlet t := f(a, c)\nlet u := g(s)\ngoal u = g(t)",
            "`b` for `c` on line 2",
        ),
        (
            "let s(x, y) := g(x - y)\nlet t(x, y) := g(x - x)\ngoal forall u. s(u, b) = t(u, b)",
            "`y` for the third `x` on line 2",
        ),
        ("assume s = a + b\nassume t = a - b\ngoal f(s) = f(t)", "`+` for `-` on line 2"),
        (
            "assume s = f(a, x)\nassume t = f(b, y)\ngoal a = b -> h(a) = h(b) and g(s) = g(t)",
            "`x` for `y` on line 2",
        ),
        ("assume c <-> a < b\nassume d <-> a < e\ngoal c <-> d", "`b` for `e` on line 2"),
        (
            procedures(
                "m[0] := a; m[1] := b; return [a, m]", "m[1] := a; m[0] := a; return [a, m]"
            ),
            "`b` for `a` on line 7",
        ),
        (
            procedures("repeat 3 {; a := f(a); }; return a", "repeat 2 {; a := f(a); }; return a"),
            "`3` for `2` on line 8",
        ),
        (
            procedures("return a - b", "return a - b", "one(a, b, m) = other(b, a, m)"),
            "`a` and `b` exchanged on line 5",
        ),
        (
            SUMS + procedures("x := a + b; return f(x + m)", "x := m + a; return f(x + a)"),
            "`b` for `a` on line 9",
        ),
        (  # An assumption, not the code, makes the first steps equal.
            "assume forall x. x * 2 = x + x\n"
            + procedures("x := a * 2; return f(x, a)", "x := a + a; return f(x, b)"),
            "`a` for `b` on line 8",
        ),
        (  # No made-up run meets this assumption.
            "assume h(a) = k(a)\n" + procedures("return f(h(a), a)", "return f(k(a), b)"),
            "`a` for `b` on line 6",
        ),
    ],
    ids=range(18),
)
def test_the_message_leads_with_a_repair_and_each_repair_makes_the_goal_hold(text, repair):
    found = failure(text)
    headline = found.message.splitlines()[0]
    assert headline == f"This goal's sides can differ. With {repair}, the goal holds."
    assert lines_of(text)[0] == int(repair.rpartition(" ")[2])
    assert failure(text, frontend="ackermann") == failure(text, certify=True) == found
    assert found.fixes and not any(fix.certain for fix in found.fixes)
    for fix in found.fixes:
        assert cclsp.check(apply_edits(text, fix.edits), certify=True).claims[-1].status == "holds"


def test_a_goal_that_is_no_equation_is_repaired_too():
    text = procedures("return a", "x := f(a); return b", "good(f(a)) -> good(other(a, b, m))")
    assert failure(text).message == (
        "This goal can be false. With `x` for `b` on line 6, the goal holds."
    )


def test_no_repair_borrows_the_other_side_s_result_or_empties_the_assumptions():
    text = "assume x = f(g(a))\nassume y = h(k(b))\nassume u = p(x)\nassume v = p(y)\ngoal u = v"
    assert not failure(text).fixes
    text = procedures("return f(a)", "return g(b)", "other(a, b, m) != g(a) -> one(a, b, m) = g(b)")
    assert not failure(text).fixes


@pytest.mark.parametrize(
    ("text", "facts"),
    [
        (
            case("crash-swapped-stores"),
            [
                "In this counterexample, the right side gives `a[j := y][i := x]` (line 2), and "
                "the left side `a[i := x][j := y]` (line 1), which differ.",
                "The indices `i` (line 1) and `j` (line 1) are equal.",
                "The inputs: `i = j`; `a`, `x` and `y` each have a value of their own.",
            ],
        ),
        (
            case("crash-hoisted-load"),
            [
                "In this counterexample, `a` (line 7, round 2) is the first value that `inside` "
                "never computes.",
                "The indices `p` (line 2, round 1) and `i` (line 2, round 1) are equal.",
                "The inputs: `i = p`; `a` has a value of its own.",
            ],
        ),
        (
            procedures("if a < b {; a := f(a); }; return g(a)", "s := h(a); return g(s)"),
            [
                "In this counterexample, `s` (line 8) is the first value that `one` never "
                "computes.",
            ],
        ),
        (
            procedures("i := 0; return f(m[i], 0)", "x := f(g(a), 0); return x"),
            [
                "In this counterexample, `g(a)` (line 6) is the first value that `one` "
                "never computes."
            ],
        ),
    ],
    ids=range(4),
)
def test_with_no_repair_it_states_facts_of_one_run(text, facts):
    lines = failure(text).message.removeprefix("This goal's sides can differ. ").splitlines()
    assert lines[: len(facts)] == facts and not failure(text).fixes
    assert all(fact.replace("`", "") in explained(text) for fact in lines)


def test_a_counterpart_is_named_only_if_it_is_the_same_operation():
    same = failure(procedures("return f(a, a)", "return f(b, m)")).message
    assert "Nor does `other` compute `f(a, a)` (line 2), which is the same operation." in same
    assert "Nor does" not in failure(procedures("return g(a, a)", "return f(b, m)")).message


def test_a_hazard_in_a_pipeline_is_shown_as_two_equal_indices():
    assert (
        "The indices `src2(i)` (line 22, call 1) and `s[WD]` (line 16, call 2, from `s[ED]` "
        "(line 18, call 1)) are equal."
    ) in failure(case("pipeline")).message.splitlines()


def test_the_explanation_s_model_is_the_counterexample_of_the_message():
    assert "    @2 = i = j\n" in explained(case("crash-swapped-stores"))


@pytest.mark.parametrize("path", SLIPS["PAIRS"], ids=lambda path: path.stem)
def test_a_mistake_in_a_small_procedure_is_among_the_first_three_places(path):
    slips = list(SLIPS["slips"](path.read_text(encoding="utf-8")))
    Random(0).shuffle(slips)
    failing = (each for each in slips if cclsp.check(each[0]).claims[0].status == "fails")
    found = [line in lines_of(text)[:3] for text, line in islice(failing, 4)]
    assert found == [True] * 4


def test_a_fault_on_a_path_that_is_seldom_taken_is_found():
    guard = " and ".join(f"p{n}" for n in range(30))
    text = procedures(*(f"x := f({x}); return if {guard} then x else m" for x in "ab"))
    assert lines_of(text)[:2] == [6, 2]


@pytest.mark.parametrize(
    "text",
    [
        "goal f(a) = f(b)",
        "assume t = f(a)\ngoal t + 1 = t + 2",
        "assume a = f(a)\nassume b = f(b)\ngoal a = b",
        "assume f(a) = b\nassume f(c) = d\ngoal b = d",
        "let l := f(t)\nassume u = h(l)\nassume t = g(l)\ngoal u = t",
    ],
)
def test_with_no_other_line_to_point_at_there_is_no_place(text):
    assert "sides can differ" not in failure(text).message and not failure(text).related


@pytest.mark.parametrize("as_procedures", [True, False])
def test_a_changed_operand_is_pointed_at_and_never_holds_unless_it_is_harmless(as_procedures):
    found = missed = 0
    for seed in range(3):
        text = kernel(seed, as_procedures)
        assert cclsp.check(text).claims[0].status == "holds"
        for mutant in islice(mutants(text, seed), 15):
            solver = z3.Solver()
            solver.add(z3.Not(as_z3_goal(mutant.text)))
            is_harmless = solver.check() == z3.unsat
            assert cclsp.check(mutant.text).claims[0].status == (
                "holds" if is_harmless else "fails"
            )
            if not is_harmless:
                is_found = mutant.line in lines_of(mutant.text)[:3]
                found, missed = found + is_found, missed + (not is_found)
    assert found >= 25 and found >= 9 * missed


def test_the_graph_centres_on_the_place():
    analysis = analyse(procedures("x := f(a, b); return g(x)", "y := f(a, m); return g(y)"))
    graph = picture(analysis, analysis.program.claims[0], Budget())
    assert graph.drawing.labels == ["y (line 6)", "x (line 2)", "a", "m", "a", "b"]
    assert list(graph.drawing.apart) == [(0, 1)] and "y (line 6) is the first value" in graph.note
    assert [step.text for step in graph.steps] == [
        "a (line 6) = a (line 2), in this counterexample"
    ]


def test_they_stay_short_on_a_long_program():
    analysis = analyse(ladder(200))
    claim = analysis.program.claims[0]
    assert "y1 (line 2) is the first value" in render(explain(analysis, claim, Budget()))
    assert len(explain(analysis, claim, Budget()).lines) < 15
    assert len(picture(analysis, claim, Budget()).drawing.labels) < 10


@pytest.mark.parametrize(
    ("text", "laws"),
    [
        ("goal a + b = b + a", ["x, y. x + y = y + x"]),
        ("goal a * b * c = a * (b * c)", ["x, y, z. (x * y) * z = x * (y * z)"]),
        ("goal max(a, b) - c = max(b, a) - c", ["x, y. max(x, y) = max(y, x)"]),
        ("goal x(a, b) = x(b, a)", ["y, z. x(y, z) = x(z, y)"]),
        ("assume p(a + b)\nassume p(b + a) -> q\ngoal q", ["x, y. x + y = y + x"]),
        (
            procedures("return a * b + b + m", "x := m + a * b; return x + b"),
            ["x, y. x + y = y + x", "x, y, z. (x + y) + z = x + (y + z)"],
        ),
    ],
)
def test_a_law_that_would_help_is_the_fix(text, laws):
    fix = offered(text)[-1]
    assert failure(text).fixes[-1] == fix and "is uninterpreted" in failure(text).message
    assert fix.title in explained(text)
    mended = apply_edits(text, fix.edits)
    added = [line for line in mended.splitlines() if line not in text.splitlines()]
    assert added == [f"assume forall {law}" for law in laws]
    assert cclsp.check(mended, certify=True).claims[0].status == "holds"


@pytest.mark.parametrize(
    "text",
    [
        LOADS,
        "goal a - b = b - a",
        "goal a + b = b + c",
        "assume uninterpreted\nassume c + d != d + c\ngoal a + b = b + a",
    ],
)
def test_a_law_that_would_not_help_is_not_mentioned(text):
    assert "uninterpreted" not in failure(text).message and "forall" not in explained(text)


DOT_PRODUCT = """\
# Source (SSA): a dot product unrolled twice, then clamped
assume s1: p0 = gep(A, i)
assume s2: q0 = gep(B, i)
assume s3: a0 = load(mem, p0)
assume s4: b0 = load(mem, q0)
assume s5: acc1 = acc + a0 * b0
assume s6: i1 = i + 1
assume s7: p1 = gep(A, i1)
assume s8: q1 = gep(B, i1)
assume s9: a1 = load(mem, p1)
assume s10: b1 = load(mem, q1)
assume s11: acc2 = acc1 + a1 * b1
assume s12: ret = if acc2 < lim then acc2 else lim
assume s13: mem1 = write(mem, out, ret)

# Target: after scheduling and register allocation
assume abi: rdi = A and rsi = B and rdx = i and rcx = acc and r8 = lim
assume t1: v1 = rdx + 1
assume t2: v2 = load(mem, gep(rdi, rdx))
assume t3: v3 = load(mem, gep(rdi, v1))
assume t4: v4 = load(mem, gep(rsi, rdx))
assume t5: v5 = load(mem, gep(rsi, rdx))
assume t6: v6 = v2 * v4
assume t7: v7 = v3 * v5
assume t8: v8 = rcx + v6
assume t9: v9 = v8 + v7
assume t10: rax = if v9 < r8 then v9 else r8
assume t11: mem1' = write(mem, out, rax)

goal same_ret: rax = ret
goal same_mem: mem1' = mem1
"""


def test_a_load_that_repeats_another_is_blamed_and_no_fix_hides_it():
    titles = [fix.title for fix in offered(DOT_PRODUCT)]
    assert "Replace rdx with v1 on line 22" in titles[:3]
    assert not any(fix.title.startswith("Assume") for fix in offered(DOT_PRODUCT))


def test_in_a_large_file_the_goals_that_one_fault_breaks_all_lead_to_its_line():
    lines = ["assume x0 = h(a, b)", "assume y0 = h(a, a)"]
    lines += [f"assume {v}{n + 1} = f({v}{n})" for n in range(200) for v in "xy"]
    lines += [f"assume z{n + 1} = g(z{n})" for n in range(2_000)]
    lines += [f"goal x{n} = y{n}" for n in range(150, 200)]
    first, *others = cclsp.check("\n".join(lines)).diagnostics
    assert "With `b` for the second `a` on line 2, the goal holds." in first.message
    assert len(others) == 49 and all("line 2" in each.message for each in others)
    assert "as the goal on line 2403 does" in others[-1].message
