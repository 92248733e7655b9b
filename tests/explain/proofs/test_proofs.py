"""Readable proofs, and what is said of a claim that has none."""

import pytest

from cclsp.analysis.document import Analysis
from cclsp.analysis.settings import Settings
from cclsp.explain.explanation import explain, render
from cclsp.logic.budget import Budget, Cancelled
from cclsp.program.build import read_program
from support.generators.small_documents import decided, explained, ladder, last_claim
from support.printed_proofs import verify_printed


def checked_proof(text, goal):
    analysis, claim = last_claim(f"{text}goal {goal}")
    lines = explain(analysis, claim, Budget()).lines
    verify_printed(analysis, claim, lines, goal)
    return lines


def test_a_chain_names_the_reason_for_each_link():
    assert explained("assume f(a, b) = a\ngoal f(f(a, b), b) = a").splitlines() == [
        "goal f(f(a, b), b) = a holds:",
        "    f(f(a, b), b)",
        "  = f(a, b)         by congruence, since f(a, b) = a (line 1)",
        "  = a               by line 1",
    ]


def test_shared_steps_keep_the_proof_of_a_hundred_levels_linear():
    def size(levels):
        rungs = ladder(levels).partition("goal")[0]
        lines = checked_proof(f"assume x0 = y0\n{rungs}", f"x{levels} = y{levels}")
        assert len(lines) <= 5 * levels
        return sum(len(line.text) for line in lines)

    assert size(100) < 2.2 * size(50)


def test_a_chain_of_diamonds_takes_one_split_each():
    way = "(x{0} = {1}{0} and {1}{0} = x{2})"
    text = "".join(
        f"assume {way.format(n, 'y', n + 1)} or {way.format(n, 'z', n + 1)}\n" for n in range(20)
    )
    lines = checked_proof(text, "x0 = x20")
    assert sum(line.text.startswith("Case") for line in lines) == 40


def test_the_shortest_way_through_the_equalities_is_taken():
    lines = checked_proof("assume a = b = c = d = e and a = x and x = e\n", "a = e")
    assert [line.text.split()[1] for line in lines[1:]] == ["x", "e"]


def test_a_step_that_two_cases_need_is_stated_once():
    text = "assume a = b = c\nassume x = f(a, d) or x = f(a, e)\nassume d = e\n"
    lines = checked_proof(text, "x = f(c, d)")
    assert sum(line.text.startswith("(") for line in lines) == 1
    assert lines[0].text == "(1) a = c:"


def test_each_line_points_at_the_assumption_that_it_cites():
    text = "assume one: a = b\nassume two: b = c\ngoal a = c"
    lines = explain(*last_claim(text), Budget()).lines
    assert [text[slice(*line.span)] for line in lines if line.span] == ["a = b", "b = c"]


def test_an_if_is_taken_case_by_case():
    lines = checked_proof("assume f(a) = f(b)\n", "f(if p then a else b) = f(a)")
    assert lines[0].text == "Either p, or not."


@pytest.mark.parametrize(
    ("text", "goal"),
    [
        ("assume a = b\n", "(if a < c then a else c) = (if b < c then b else c)"),
        ("assume a = b\n", "(if a = c then x else y) = (if c = b then x else y)"),
        (
            "assume a = b\nassume c <-> a < x\nassume d <-> b < x\n"
            "assume s = if not c or p then a else x\nassume t = if not d or p then b else x\n",
            "s = t",
        ),
        ("assume a = b\nassume c <-> p(a) or q\nassume d <-> p(b) or q\n", "c <-> d"),
        ("", "(if a = c then x else y) = (if c = a then x else y)"),
        ("assume c <-> not p\n", "(if c then a else b) = (if p then b else a)"),
        ("assume a = b\n", "f(if p then a else b) = f(b)"),
        ("assume s = if p then a else b\n", "s - z = (if not p then b - z else a - z)"),
        ("assume a = b\nassume p(a) or q\nassume (p(b) or q) -> r\n", "r"),
    ],
)
def test_ifs_connectives_and_equations_with_equal_parts_need_no_cases(text, goal):
    lines = checked_proof(text, goal)
    assert not any(line.text.startswith(("Case", "Suppose")) for line in lines)


def test_a_proof_that_is_too_large_gives_way_to_the_minimal_assumptions():
    holes = "".join(
        f"assume {' or '.join(f'p{pigeon} = h{hole}' for hole in range(6))}\n"
        for pigeon in range(7)
    )
    text = f"assume a = b\n{holes}expect unsat distinct(p0, p1, p2, p3, p4, p5, p6)"
    _, excuse, *listed = explained(text).splitlines()
    assert "too large to read. It rests on 7 assumptions, none of which can be left out" in excuse
    assert [line.split(":")[0].strip() for line in listed] == [f"line {n}" for n in range(2, 9)]


def test_a_long_minimal_set_is_given_by_its_lines():
    links = [f"assume x{n} = x{n + 1}\n" for n in range(2500)]
    links.insert(100, "assume a = b\n")
    last = explained("".join(links) + "goal x0 = x2500").splitlines()[-1]
    assert last == "    and 2,480 more, on lines 21-100, 102-2501"


def test_a_long_proof_is_given_in_outline():
    lines = explained("assume x0 = y0\n" + ladder(400)).splitlines()
    assert "too large to read. It rests on 801 assumptions" in lines[1]
    assert "it shows 400 equations" in lines[-12]
    assert (lines[-11].strip(), lines[-1].strip()) == ("x1 = y1", "x400 = y400")


def test_a_procedure_s_values_go_by_their_names():
    source = "procedure {0}(a) {{\n  t := if p({1}) then f(a) else a\n  return g(t, t)\n}}\n"
    text = source.format("one", "b") + source.format("two", "c")
    assert explained(f"{text}goal b = c -> one(x) = two(x)").splitlines()[-2:] == [
        "    one(x)",
        "  = two(x)   by congruence, since b = c (supposed)",
    ]


def test_long_procedures_get_an_outline_in_their_variables():
    source = "procedure {}(a) {{\n  repeat 300 {{\n    a := f({})\n  }}\n  return a\n}}\n"
    text = source.format("one", "a + b") + source.format("two", "b + a")
    lines = explained(f"assume forall x, y. x + y = y + x\n{text}goal one(x) = two(x)").splitlines()
    assert len(lines) < 20
    assert "In outline" in lines[-12]
    assert "(line 4, round 300)" in lines[-1]


def test_a_long_abbreviation_keeps_its_name():
    lets = "".join(f"let {v}{n + 1} := f({v}{n}, {v}{n})\n" for n in range(80) for v in "de")
    assert explained(f"{lets}assume d0 = e0\ngoal g(d80) = g(e80)").splitlines()[1:] == [
        "    g(d80)",
        "  = g(e80)   by congruence, since d0 = e0 (line 161)",
    ]


def test_a_goal_that_contradicts_the_assumptions_is_refuted():
    text = explained("assume a = b\ngoal f(a) != f(b)")
    assert "No further assumption can help" in text
    assert "= f(b)   by congruence, since a = b (line 1)" in text


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("goal a = ", "The claim has an error:\n    line 1: "),
        ("let d := f(\ngoal d = a", "The claim uses something that has an error:\n    line 1: "),
        ("assume a = \ngoal a = b", "could change the verdict:\n    line 1: "),
    ],
)
def test_an_unchecked_claim_is_traced_to_its_cause(text, said):
    explanation = explained(text)
    assert "is unchecked:" in explanation
    assert said in explanation


def test_a_claim_that_is_not_decided_says_so():
    waiting = Analysis(read_program("goal a = b"), Settings())
    assert render(explain(waiting, waiting.program.claims[0], Budget())) == (
        "goal a = b is still being checked."
    )
    pigeons = [f"p{n}" for n in range(16)]
    places = "".join(f"assume {' or '.join(f'{p} = h{n}' for n in range(15))}\n" for p in pigeons)
    hard = decided(f"{places}expect unsat distinct({', '.join(pigeons)})", timeout=1e-9)
    assert "time limit of 1e-09 s" in render(explain(hard, hard.program.claims[0], Budget()))


@pytest.mark.parametrize("goal", ["f(a) = f(b)", "a = c"])
def test_lack_of_time_is_admitted_and_cancellation_is_obeyed(goal):
    analysis, claim = last_claim(f"assume a = b\ngoal {goal}")
    assert "Time ran out" in render(explain(analysis, claim, Budget(0)))
    with pytest.raises(Cancelled):
        explain(analysis, claim, Budget(cancelled=lambda: True))
