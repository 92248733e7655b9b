"""Arrays in proofs, counterexamples and suggestions. The property tests check many more."""

import pytest

from cclsp.explain.explanation import explain
from cclsp.explain.pictures.graph import picture
from cclsp.explain.suggestions.abduction import suggest
from cclsp.logic.budget import Budget
from support.generators.small_documents import explained, last_claim
from support.printed_proofs import verify_printed

SWAP = "[i := {0}[j]][j := {0}[i]]"


@pytest.mark.parametrize(
    ("text", "goal"),
    [
        ("", "a[i := a[j]][j := a[i]] = a[j := a[i]][i := a[j]]"),
        (f"assume b = a{SWAP.format('a')}\nassume c = b{SWAP.format('b')}\n", "c = a"),
        ("assume a[i := b[i]] = b[i := a[i]]\n", "a = b"),
        ("assume distinct(i, j, n)\n", "a[i := u][j := v][n := w] = a[n := w][j := v][i := u]"),
        ("", "m[i := m[i][j := m[i][j]]] = m"),
        ("assume a[i := v] = 1\nassume a = 2\n", "a[i] != v"),
        ("assume a[i] = cons(x, y)\nassume atom(a[j := v][i])\n", "i = j"),
        ("assume f(a[i := v]) != f(a)\n", "a[i] != v"),
        ("assume a[i := x] = a[j := y]\nassume i != j\n", "cons(x, y) = cons(a[i], a[j])"),
    ],
)
def test_an_exercise_gets_a_proof_that_can_be_followed(text, goal):
    analysis, claim = last_claim(f"{text}goal {goal}")
    lines = explain(analysis, claim, Budget()).lines
    assert len(lines) < 100
    verify_printed(analysis, claim, lines, goal)


def test_a_witness_takes_no_name_that_the_file_uses():
    text = explained("let k1 := a\ngoal k1[k := a[k]] = a")
    assert "Call it k2, so that a[k := a[k]][k2] != a[k2]." in text


@pytest.mark.parametrize(
    ("goal", "first"),
    [
        ("a[i := v][j] = a[j]", "i != j"),
        ("a[i := v][j] = v", "i = j"),
        ("a[i := v] = a", "a[i] = v"),
        ("a[i := u][j := v] = a[j := v][i := u]", "i != j"),
    ],
)
def test_the_first_suggestion_is_what_the_axioms_turn_on(goal, first):
    assert suggest(*last_claim(f"goal {goal}"), Budget())[0].title == f"Assume {first}"


def test_two_writes_may_both_have_to_miss():
    fixes = suggest(*last_claim("goal a[i := u][j := v][n] = a[n]"), Budget())
    assert "Assume i != n and j != n" in [fix.title for fix in fixes]


def test_a_large_counterexample_shows_some_entries_of_an_array():
    writes = "".join(f"assume a{n + 1} = a{n}[{n} := x{n}]\n" for n in range(100))
    text = explained(f"{writes}goal a100[0] = y")
    assert "Part of a counterexample" in text
    assert ", …}" in text
    assert len(text) < 3000


def test_the_graph_shows_the_axioms_that_make_the_contradiction():
    graph = picture(*last_claim("goal a[i := a[i]] = a"), Budget())
    assert "they differ at some index. Call it k." in graph.note
    assert "one of 2 cases" in graph.note
    assert any("by read over write at" in step.text for step in graph.steps)


def test_the_graph_of_a_counterexample_takes_the_same_case():
    graph = picture(*last_claim("goal a[i := v][j] = a[j]"), Budget())
    assert [step.text.partition(", since")[0] for step in graph.steps] == [
        "i = j, by the model",
        "a[i := v][i] = a[i := v][j], by congruence",
        "a[i := v][i] = v, by read over write at the same index",
    ]
