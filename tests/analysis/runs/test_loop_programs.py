"""The random programs' interpreter and generator, which judge the verifier and so need a judge."""

from collections import Counter

import pytest

from cclsp.program.build import read_program
from support.generators.loop_interpreter import Array, Procedure, Program, Run, Step
from support.generators.loop_programs import random_program

POSITIVE = Procedure(["n"], [Step("requires", ("<", 0, "n"))], [], [Step("return", "n")])


def assign(target, value):
    return Step(":=", [value], targets=[target])


def broken(n, *steps, ensures=()):
    """The text of each line that a run breaks."""
    main = Procedure(["n"], [], list(ensures), [*steps, Step("return", "n")])
    program = Program({"f": POSITIVE, "p": main})
    lines = Run(program.procedures, fuel=20).start("p", {"n": n}).broken
    return [program.text.splitlines()[line - 1].strip() for line in sorted(lines)]


@pytest.mark.parametrize(
    ("dividend", "divisor", "expected"), [(-7, 2, [-4, 1]), (-7, -2, [4, 1]), (7, -2, [-3, 1])]
)
def test_division_is_euclidean(dividend, divisor, expected):
    assert [Run({}, 0).value((sign, dividend, divisor), {}) for sign in "/%"] == expected


def test_arrays_that_agree_are_equal():
    assert Array(0).updated({1: 2}).updated({1: 0}) == Array(0) != Array(0).updated({1: 2})


def test_a_run_goes_on_after_a_broken_claim():
    steps = Step("assert", False), assign("n", ("call", "f", "n")), Step("assert", ("=", "n", 1))
    assert broken(0, *steps) == ["assert false", "n := f(n)", "assert n = 1"]


def test_a_call_that_is_not_made_breaks_nothing():
    test = ("<", ("call", "f", "n"), 5)
    assert not broken(0, assign("flag", ("and", ("<", 0, "n"), test)))
    assert broken(0, assign("flag", ("or", ("<", 0, "n"), test)))


def test_in_ensures_a_parameter_is_what_was_passed():
    ensures = [Step("ensures", ("=", "result", "n")), Step("ensures", ("=", "result", 5))]
    assert broken(0, assign("n", 5), ensures=ensures) == ["ensures result = n"]


@pytest.mark.parametrize(
    ("jump", "expected"), [("break", []), ("continue", ["invariant n = old(n)", "decreases n"])]
)
def test_clauses_speak_of_rounds_that_go_back_to_the_head(jump, expected):
    clauses = [Step("invariant", ("=", "n", ("old", "n"))), Step("decreases", "n")]
    loop = Step("while", True, [assign("n", ("+", "n", 1)), Step(jump)], clauses=clauses)
    assert broken(0, loop, ensures=[Step("ensures", jump == "break")]) == expected


def test_the_programs_are_read_without_error_and_use_the_whole_language():
    programs = [random_program(seed) for seed in range(40)]
    for program in programs:
        read = read_program(program.text)
        assert not [each for each in read.diagnostics if each.code.severity == "error"], (
            program.text
        )
        assert sorted(claim.line for claim in read.claims) == sorted(program.claims), program.text
    words = Counter(word for each in programs for word in each.text.replace("(", " ").split())
    wanted = (
        "requires ensures assert invariant decreases old while repeat break continue forall goal"
    )
    assert all(words[word] > 3 for word in wanted.split()), words
