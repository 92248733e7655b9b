"""The largest inputs are read, larger ones are refused, and neither overflows a stack."""

import pytest

from cclsp.logic.budget import Budget, Cancelled
from cclsp.logic.terms import NO_TERM
from cclsp.program.build import read_program
from cclsp.source.decoding import LARGEST_FILE
from support.programs import sound


def names(count):
    return ", ".join(f"x{n}" for n in range(count))


def lets(first, later, count=60):
    later_ones = (f"let d{n + 1}(x) := {later.replace('D', f'd{n}')}\n" for n in range(count))
    return f"let d0(x) := {first}\n{''.join(later_ones)}goal d{count}(a) = a\n"


WITHIN = {
    "deep term": (lambda: "goal " + "f(" * 50_000 + "a" + ")" * 50_000 + " = a", 50_001),
    "largest power": (lambda: "goal f^100000(a) != a", 100_002),
    "long list": (lambda: f"goal [{names(20_000)}] = a", 20_001),
    "many names": (lambda: f"goal distinct({names(5000)})", 1),
    "long implication": (lambda: "goal " + "p -> " * 10_000 + "p", 10_000),
    "chain of lets": (lambda: lets("x", "f(D(x))", 10_000), 10_001),
    "lets that share": (lambda: lets("x", "g(D(x), D(x))"), 61),
    "lets that make nothing": (lambda: lets("x", "D(D(x))"), 1),
    "deep blocks": (lambda: "problem p {\n" * 10_000 + "goal a = b\n" + "}\n" * 10_000, 1),
}
PAST = {
    "huge power": (lambda: "goal f^99999999999999(a) = a", "100,000 deep"),
    "endless exponent": (lambda: f"goal f^{'9' * 5000}(a) = a", "100,000 deep"),
    "one level too many": (lambda: "goal g(f^100000(a)) = a", "100,000 deep"),
    "open brackets": (lambda: "goal " + "(" * 2_000_000, "100,000 deep"),
    "closed brackets": (lambda: "goal " + "(" * 100_001 + "p" + ")" * 100_001, "100,000 deep"),
    "doubling lets": (lambda: lets("f(x)", "D(D(x))"), "100,000 deep"),
    "many terms": (
        lambda: f"goal distinct({', '.join(f'f^90000(x{n})' for n in range(6))})",
        "500,000 new terms",
    ),
    "many tokens": (lambda: "goal p" + "&p" * 1_000_000, "2,000,000 words"),
}


@pytest.mark.parametrize("name", WITHIN)
def test_the_largest_inputs_are_read(name):
    make, depth = WITHIN[name]
    program = sound(make())
    assert program.manager.depth(program.claims[0].formula) == depth


@pytest.mark.parametrize("name", PAST)
def test_a_statement_past_a_limit_is_refused_and_the_next_is_read(name):
    make, limit = PAST[name]
    program = read_program(make() + "\ngoal a = a")
    [diagnostic] = program.diagnostics
    assert diagnostic.code.name == "limit-exceeded"
    assert limit in diagnostic.message
    assert [claim.formula == NO_TERM for claim in program.claims] == [True, False]


def test_an_error_deep_in_brackets_is_found():
    [error] = read_program("goal " + "f(" * 20_000 + "a +" + ")" * 20_000).diagnostics
    assert error.message == "Expected a term after `+`, but found `)`."


def test_a_text_past_the_size_of_a_file_is_refused():
    program = read_program("goal p" + " " * LARGEST_FILE)
    assert [each.code.name for each in program.diagnostics] == ["limit-exceeded"]
    assert program.claims == []


def test_the_list_of_errors_is_cut_and_says_so():
    program = read_program("goal\n" * 6000 + "goal car\n" * 6000)
    assert len(program.diagnostics) == 10_001
    assert "more than 10,000 errors" in program.diagnostics[-1].message
    assert {claim.formula for claim in program.claims} == {NO_TERM}


@pytest.mark.parametrize(
    "text",
    ["goal f^100000(a) = a", "goal p" + " or p" * 2000, "assume a = b\n" * 20_000],
    ids=["expanding", "parsing", "many statements"],
)
def test_a_long_read_can_be_cancelled_on_the_way(text):
    def checkpoints(text):
        calls = []
        read_program(text, budget=Budget(cancelled=lambda: calls.append(1)))
        return len(calls)

    count = checkpoints(text)
    assert count >= checkpoints("goal a = a") + 4
    answers = iter([False] * (count - 2) + [True])
    with pytest.raises(Cancelled):
        read_program(text, budget=Budget(cancelled=lambda: next(answers)))
