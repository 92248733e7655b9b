"""Commutativity and associativity in proofs, counterexamples and the trace."""

from random import Random

import pytest

from cclsp.explain.explanation import explain
from cclsp.explain.traces.trace import trace
from cclsp.logic.budget import Budget
from support.generators.small_documents import explained, last_claim, seeds
from support.printed_proofs import verify_printed

COMMUTATIVE = "assume swap: forall x, y. x + y = y + x\n"
BOTH = COMMUTATIVE + "assume forall x, y, z. (x + y) + z = x + (y + z)\n"


def test_a_law_is_cited_by_its_name_and_its_line():
    text = f"{COMMUTATIVE}assume a = c\ngoal a + b = b + c"
    lines = explain(*last_claim(text), Budget()).lines
    assert lines[1].text == "= b + a   by commutativity of + (swap, line 1)"
    assert text[slice(*lines[1].span)] == "forall x, y. x + y = y + x"


@pytest.mark.parametrize(
    ("text", "goal"),
    [
        (f"{BOTH}assume a + b = c + d\n", "a + e + b = d + (e + c)"),
        (f"{BOTH}assume a + b = e and b + c = d\n", "e + c = a + d"),
        (COMMUTATIVE, "m[a + b := v][b + a] = v"),
        (f"{COMMUTATIVE}assume s = a + b or s = b + a\n", "f(s) = f(a + b)"),
        ("assume forall x, y. r(x, y) <-> r(y, x)\nassume r(a, b)\n", "r(b, a)"),
    ],
)
def test_each_step_follows_from_the_laws_that_it_cites(text, goal):
    analysis, claim = last_claim(f"{text}goal {goal}")
    verify_printed(analysis, claim, explain(analysis, claim, Budget()).lines, goal)


def test_any_regrouping_of_a_sum_gets_a_proof():
    def grouped(random, operands):
        operands = random.sample(operands, len(operands))
        while len(operands) > 1:
            at = random.randrange(len(operands) - 1)
            operands[at : at + 2] = [f"({operands[at]} + {operands[at + 1]})"]
        return operands[0]

    for random in map(Random, seeds(30)):
        inner, outer = random.choices("abcd", k=3), random.choices("abcd", k=3)
        left, right = (grouped(random, [*outer, f"f{grouped(random, inner)}"]) for _ in "lr")
        text = explained(f"{BOTH}assume s = {left}\ngoal g(s) = g{right}")
        assert "holds:" in text
        assert "too large" not in text


def test_a_counterexample_gives_no_default_that_might_break_a_law():
    text = explained(f"{COMMUTATIVE}goal a + b = a + c")
    assert "_ + _ is otherwise such that the quantified formulas are true" in text


def test_the_trace_says_where_it_goes_beyond_the_textbook():
    text = trace(*last_claim(f"{COMMUTATIVE}goal f(a + b) = f(b + a)"), Budget())
    assert "The textbook's rules end here" in text
    assert "By commutativity of +, add a + b = b + a." in text
    assert text.endswith("Unsatisfiable: the goal follows from these assumptions.\n")


def test_under_a_law_the_trace_does_not_call_a_problem_satisfiable():
    text = trace(*last_claim(f"{BOTH}goal a + b = a"), Budget())
    assert "other instances might give one" in text
    assert "Satisfiable" not in text
