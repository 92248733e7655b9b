"""Large scripts are decided, and those past a limit are refused."""

import pytest

from support.smtlib import PRELUDE, Assertions, respond, run_session


def nested(opening, core, closing, depth):
    return opening * depth + core + closing * depth


def doubling(body, count):
    """Definitions d1, d2, ..., each of which applies the one before, {d}, twice."""
    lines = ["(define-fun d0 ((x U)) U (f x))"]
    lines += [f"(define-fun d{i + 1} ((x U)) U {body.format(d=f'd{i}')})" for i in range(count)]
    return "\n".join(lines)


@pytest.mark.parametrize(
    "formula",
    [
        f"(and (= (f a) a) (distinct a {nested('(f ', 'a', ')', 50_000)}))",
        nested("(not ", "false", ")", 50_000),
        nested("(and p ", "(not p)", ")", 50_000),
        nested("(let ((p (and p p))) ", "(xor p p)", ")", 20_000),
        nested("(let ((x ", "false", ")) x)", 20_000),
        nested("(! ", "false", " :k)", 20_000),
    ],
    ids=["applications", "negations", "conjunctions", "let bodies", "let bindings", "annotations"],
)
def test_deep_terms_are_decided(formula):
    assert respond(f"{PRELUDE} (assert {formula}) (check-sat)") == ["unsat"]


def test_a_deep_term_has_a_value():
    term = nested("(f ", "a", ")", 50_000)
    responses = respond(f"{PRELUDE} (assert (= (f a) a)) (check-sat) (get-value ({term}))")
    assert responses == ["sat", f"(({term} (as @U_0 U)))"]


def test_distinct_over_5000_names():
    names = [f"x{i}" for i in range(5000)]
    script = "".join(f"(declare-const {name} U)" for name in names)
    script += f"(assert (distinct {' '.join(names)})) (check-sat) (assert (= x7 x4000)) (check-sat)"
    assert respond(PRELUDE + script) == ["sat", "unsat"]


def test_definitions_share_their_terms():
    script = doubling("(g ({d} x) ({d} x))", 60)
    script += "(assert (= a b)) (assert (distinct (d60 a) (d60 b))) (check-sat)"
    assert respond(PRELUDE + script) == ["unsat"]


@pytest.mark.parametrize("body", ["(f ({d} x))", "({d} (f x))"])
def test_a_chain_of_definitions_costs_only_what_is_used(body):
    script = doubling(body, 5000)
    script += "".join(f"(define-const unused{i} U (d{i} (g b c)))" for i in range(5000))
    script += "(assert (= a (f a))) (check-sat) (assert (distinct a (d5000 a))) (check-sat)"
    assert respond(PRELUDE + script) == ["sat", "unsat"]
    assert Assertions(PRELUDE + script).manager.count() < 10 * 5000


def test_a_definition_that_is_too_large_to_expand_does_no_harm_unused():
    script = doubling("({d} ({d} x))", 60) + "(define-const huge U (d60 a)) (check-sat)"
    assert respond(PRELUDE + script) == ["sat"]


@pytest.mark.parametrize(
    ("script", "limit"),
    [
        (f"(assert {nested('(not ', 'p', ')', 100_001)})", "nests more than 100,000 deep"),
        (doubling("({d} ({d} x))", 60) + "(assert (= a (d60 a)))", "nests more than 100,000 deep"),
        (doubling("(g ({d} (f x)) ({d} (g x x)))", 60) + "(assert (= a (d60 a)))", "500,000 terms"),
        (f"(declare-sort L 1) (declare-const x {nested('(L ', 'U', ')', 5000)})", "1,000 parts"),
        (
            "(declare-sort P 2) (define-sort S0 (X) (P X X))"
            + "".join(f"(define-sort S{i + 1} (X) (S{i} (S{i} X)))" for i in range(60)),
            "1,000 parts",
        ),
    ],
    ids=["brackets", "deep definitions", "wide definitions", "deep sort", "sort definitions"],
)
def test_past_a_limit_nothing_is_guessed(script, limit):
    responses, session = run_session(PRELUDE + script + "(check-sat)")
    assert limit in responses[0]
    assert responses[-1] == "unknown"
    assert session.failed


def test_two_million_open_brackets():
    (error,) = respond("(assert " + "(" * 2_000_000)
    assert "it lacks a closing bracket" in error


def test_a_command_that_never_ends_is_given_up():
    megabyte = "x" * (1 << 20)
    responses = respond('(check-sat) (echo "', *[megabyte] * 65, '") (check-sat)')
    message = "line 1 column 13: this command is longer than 64 MB, the limit"
    assert responses == ["sat", f'(error "{message}")']


def test_a_long_command_in_many_pieces_is_read_once():
    pieces = [PRELUDE, "(assert (and", *[" (or p q)"] * 50_000, " (not p) (not q))) (check-sat)"]
    assert respond(*pieces) == ["unsat"]


def test_many_errors_on_one_line():
    errors = respond("(pop 1)" * 20_000)
    assert len(errors) == 20_000
    assert errors[-1].startswith(f'(error "line 1 column {7 * 19_999 + 1}: ')
