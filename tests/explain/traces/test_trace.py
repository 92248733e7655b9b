"""The textbook procedure, and how it is rendered."""

import re
from random import Random

import pytest

from cclsp.explain.assertions import assertions_of
from cclsp.explain.traces.textbook import Run
from cclsp.explain.traces.trace import MOST_DISJUNCTS, trace
from cclsp.logic.budget import Budget
from support.generators.small_documents import decided, last_claim, seeds
from support.process import ROOT


def traced(text, method=None):
    return trace(*last_claim(text), Budget(), method)


def traced_case(name, line):
    analysis = decided((ROOT / "tests" / "cases" / f"{name}.eq").read_text(encoding="utf-8"))
    (claim,) = [claim for claim in analysis.program.claims if claim.line == line]
    return trace(analysis, claim, Budget())


def test_the_partitions_of_cycles_are_those_of_its_comment():
    source = (ROOT / "tests" / "cases" / "equality.eq").read_text(encoding="utf-8")
    after_three = re.search(r"after three: (.*); after five: one class", source)[1]
    assert re.findall(r"  now: (.*)", re.sub(r"\d+:{", "{", traced_case("equality", 15))) == [
        after_three,
        "{a, f(a), f^2(a), f^3(a), f^4(a), f^5(a)}",
    ]


@pytest.mark.parametrize(
    ("name", "line"), [("equality", 15), ("equality", 42), ("lists", 11), ("boolean", 7)]
)
def test_whole_traces(name, line, snapshot):
    snapshot(f"trace-{name}-{line}.txt", traced_case(name, line))


@pytest.mark.parametrize(
    ("text", "ending"),
    [
        ("goal a = b", "Satisfiable: the goal does not follow from these assumptions."),
        ("expect sat a != a", "Unsatisfiable, not as expected."),
        ("assume 1 = 2\ngoal a = b", "the claim is vacuous."),
        ("goal a =", "The claim cannot be read, so there is nothing to trace."),
        (
            "goal f^300(a) = a",
            "the limit is 200 subterms and subformulas, counting the assumptions.",
        ),
    ],
)
def test_the_last_line_gives_the_outcome(text, ending):
    assert traced(text).endswith(f"{ending}\n")


def test_the_disjuncts_stop_at_the_stated_limit():
    text = traced("".join(f"assume p{n} or q{n}\n" for n in range(6)) + "goal a = a", "dnf")
    assert text.count("=== Disjunct") == MOST_DISJUNCTS
    assert f"Stopped at the limit, after {MOST_DISJUNCTS} disjuncts" in text


def test_of_a_large_file_the_deciding_part_is_traced():
    text = traced("".join(f"assume x{n} = y{n}\n" for n in range(100)) + "goal f(x7) = f(y7)")
    assert "Partition: 2:{x7, y7} 4:{f(x7), f(y7)}\n" in text


def test_the_parts_of_a_pair_get_names_that_the_file_does_not_use():
    assert "u1 = cons(u2, u4), with new names u2 and u4" in traced(
        "assume u3 = u3\nexpect sat not atom(u1)"
    )


def test_the_tests_that_fail_are_told_with_their_reasons():
    text = traced("assume a = b\nexpect sat g(a, c) != g(b, d) and f(a) != c")
    assert "ccpar 1 = {4, 7}, ccpar 2 = {6}; after union, find 1 = 2, ccpar 2 = {4, 6, 7}" in text
    assert "congruent 4 6? No: find 3 = 3, but find 5 = 5" in text
    assert "congruent 7 6? No: different functions" in text
    assert "Check f(a) != c: find 7 = 7 and find 3 = 3, which differ." in text


def test_a_long_problem_repeats_neither_its_classes_nor_what_its_disjuncts_share():
    steps = "".join(f"assume {v}{n + 1} = f({v}{n})\n" for n in range(15) for v in "xy")
    text = traced(f"{steps}assume x0 = y0\ngoal (if p then x15 else y15) = x15")
    assert text.count("Literal x1 = f(x0):") == text.count("Nodes, each") == 1
    assert "The nodes, and the merges for the first 31 equations, are as in disjunct 1." in text
    assert len(text.splitlines()) < 500


def test_the_last_partition_is_the_analysis_s_classes():
    def term(random, depth):
        if depth == 0 or random.random() < 0.3:
            return random.choice("abcd")
        form = random.choice(["f({})", "f({})", "g({}, {})"])
        return form.format(term(random, depth - 1), term(random, depth - 1))

    for random in map(Random, seeds(100)):
        equations = [f"assume {term(random, 3)} = {term(random, 1)}\n" for _ in range(5)]
        analysis = decided("".join(equations))
        manager, block = analysis.manager.copy(), analysis.program.blocks[0]
        run = Run(manager, assertions_of(manager, block.assumptions))
        found = {frozenset(run.terms[node] for node in each) for each in run.dag.classes().values()}
        assert found == set(map(frozenset, analysis.classes(block, Budget()).classes))


def test_each_read_over_a_write_is_split_as_in_the_textbook(snapshot):
    text = "expect unsat i1 = j and i1 != i2 and a[j] = v1 and a[i1 := v1][i2 := v2][j] != a[j]"
    snapshot("trace-two-writes.txt", traced(text))


def test_lists_and_arrays_are_traced_together():
    text = traced("assume not atom(a[j]) and v = cons(x, y)\ngoal not atom(a[i := v][j])")
    assert "Split on i = j, as a[i := v][j] is a read over a write." in text
    assert text.count("is the pair cons(") == 2
    assert text.endswith("Both cases are unsatisfiable: the goal follows from these assumptions.\n")


def test_an_equality_between_arrays_is_said_to_go_beyond_the_textbook():
    text = " ".join(traced("assume k = k\ngoal a[i := a[i]] = a").split())
    assert "The textbook's rules end here" in text
    assert "they differ at some index. Call it k1, and add a[i := a[i]][k1] != a[k1]." in text
    assert "Both cases are unsatisfiable" in text
