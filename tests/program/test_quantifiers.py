"""How far a quantifier reaches, and how it prints."""

import pytest

from cclsp.program.build import read_program
from support.programs import only_problem, stated


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("∀b, a. a + b = b + a", "forall b, a. a + b = b + a"),
        ("forall x. forall y. max(y, x) = max(x, y)", "forall x. forall y. max(y, x) = max(x, y)"),
        ("p and ∃x. q(x) or r -> s <-> t", "p and (exists x. q(x) or r -> s <-> t)"),
        ("not forall x. q(x) and r", "not (forall x. q(x) and r)"),
        ("(forall x. q(x)) and q(x)", "(forall x. q(x)) and q(x)"),
        ("a = if exists x. q(x) then x else a", "a = if exists x. q(x) then x else a"),
        ("forall p. p or not p", "forall p. p or not p"),
        ("d(x)\nlet d(u) := forall x. r(x, u)", "forall x'. r(x', x)"),
        ("forall x. d(x)\nlet d(u) := exists x. r(x, u)", "forall x. exists x'. r(x', x)"),
        ("g(a)\nprocedure g(u) { v := f(u); return forall u. r(u, v) }", "forall u. r(u, f(a))"),
    ],
)
def test_a_quantified_formula_prints_so_that_it_means_the_same(text, printed):
    assert stated(f"assume {text}") == [printed] == stated(f"assume {printed}")


@pytest.mark.parametrize(
    "text",
    [
        "(forall x. q(x)) and q(x)",
        "d(forall x, y. r(x, y), x)\nlet d(u, v) := u and q(v)",
        "a = if exists x. q(x) then x else a",
    ],
)
def test_past_its_reach_a_name_is_free_again(text):
    names = read_program(f"assume {text}").names
    outside = len("assume ") + text.rindex("x")
    assert (names.at(outside).role, names.at(outside).definition.start) == ("constant", outside)


@pytest.mark.parametrize(
    ("text", "underlined", "message"),
    [
        ("assume exists x: p(x)", ":", "a dot after them"),
        ("assume p and forall x, x. q", "x", "listed twice"),
        ("assume a = forall x. p(x)", "forall", "Expected a term"),
        ("assume f(forall x. p(x)) = a", "forall x. p(x)", "Expected a term"),
        ("assume exists x. x + a", "x + a", "Expected a formula"),
        ("assume exists g. g(a) = a", "g", "is quantified, so it cannot take arguments"),
    ],
)
def test_misuses(text, underlined, message):
    diagnostic, under, _ = only_problem(text)
    assert under == underlined and message in diagnostic.message
