"""Nothing hard starts again after an edit in another block, and old versions are not kept."""

import gc
import itertools
import random
import runpy
from types import SimpleNamespace

import pytest

from cclsp.analysis.document import Analysis
from cclsp.analysis.localisation.circuit import Gate
from cclsp.analysis.settings import Settings
from cclsp.logic.budget import Budget
from cclsp.program.build import read_program
from cclsp.prover.cache import QueryCache
from cclsp.solver.engine import Solver
from support.process import CASES, ROOT

HARD = runpy.run_path(str(ROOT / "benchmarks" / "hard_claims.py"))["hard_claims"](6)
TWO_SIDES = "assume x = f(a)\nassume y = f(b)\nassume u = g(x)\nassume v = g(y)\ngoal u = v\n"
LARGE_CLASS = "".join(f"assume x{at} = x{at + 1}\n" for at in range(70)) + "goal x0 = y\n"


def keeping_all():
    return QueryCache(hard=-1)


def checked(text, cache, timeout=600, quantifier_steps=100_000):
    """All that is found, and the steps that it took."""
    analysis = Analysis(read_program(text), Settings(timeout=timeout))
    budget = Budget(quantifier_steps=quantifier_steps)
    analysis.decide(budget, cache=cache)
    analysis.certify(budget)
    analysis.find_unused(budget)
    verdicts = [(each.status, each.summary, each.is_certified) for each in analysis.verdicts]
    return verdicts, analysis.diagnostics(), budget.spent


@pytest.mark.parametrize(
    "name",
    [
        "holds",
        "fails, being false by itself",
        "fails in its second part",
        "fails, and is located",
        "vacuous",
        "arrays",
    ],
)
def test_no_search_about_a_hard_claim_is_made_twice(name):
    lines, status = HARD[name]
    hard, cache = "\n".join(["problem hard {", *lines, "}"]), QueryCache()
    verdicts, diagnostics, steps = checked(
        f"problem easy {{ goal q(zzzz) or true }}\n{hard}", cache
    )
    assert verdicts[1][::2] == (status, True) and steps > 15_000
    again = checked(f"problem easy {{ goal q(z, w) or true }}\n{hard}", cache)
    assert again[:2] == (verdicts, diagnostics) and again[2] < steps / 5


@pytest.mark.parametrize(
    "texts",
    [
        ["assume a = b\nassume c = d\ngoal a = c", "assume c = b\nassume a = d\ngoal c = a"],
        ["assume p\nassume q\nassume not p", "assume q\nassume p\nassume not p"],
        ["assume p\nassume q\ngoal p", "assume q\nassume p\ngoal p"],
        ["goal a + b = b + a", "goal a - b = b - a", "goal a * b = b * a"],
        ["goal a + b * c = a + c * b", "goal a * (b + c) = a * (c + b)"],
        ["assume x = cons(a, b)\ngoal a = c\n" + more for more in ("", "expect sat p(car(x))")],
        ["assume p\nproblem { assume p\ngoal p }", "problem { assume p }\nassume p\ngoal p"],
        [f"{each}assume p or a != b\n{TWO_SIDES}" for each in ("", "expect sat g(y) = f(b)\n")],
        [LARGE_CLASS, f"expect sat p(x69)\n{LARGE_CLASS}"],
    ],
)
def test_what_is_recalled_is_told_in_the_present_terms(texts):
    cache = keeping_all()
    for text in texts * 2:
        assert checked(text, cache)[:2] == checked(text, None)[:2]


def test_a_search_for_hints_that_ran_out_of_time_is_made_again(monkeypatch):
    """All blocks share that time, so the next edit may leave more of it."""
    text = "assume a = b or p\nassume q\nassume not p\ngoal f(a) = f(b)\n"
    analysis, cache = Analysis(read_program(text), Settings(timeout=600)), keeping_all()
    analysis.decide(Budget(), cache=cache)
    clock = SimpleNamespace(monotonic=itertools.count().__next__)
    monkeypatch.setattr("cclsp.logic.budget.time", clock)
    for seconds in range(100):
        analysis.find_unused(Budget(seconds))
    hints = [(text[slice(*each.span)], each.message) for each in analysis.diagnostics()]
    assert hints == [("assume q", "No proof uses this assumption.")]


def test_a_version_is_freed_without_the_collector():
    class Listener:
        def hear(self):
            pass

    def count():
        return sum(isinstance(each, (Gate, Solver)) for each in gc.get_objects())

    gc.collect()
    gc.disable()
    before = count()
    try:
        listener = Listener()
        listener.analysis = Analysis(read_program(TWO_SIDES), Settings())
        listener.analysis.decide(Budget(), listener.hear, QueryCache())
        assert listener.analysis.verdicts[0].location is not None
        assert count() > before
        del listener
        assert count() == before
    finally:
        gc.enable()


def test_a_proof_stands_while_the_assumptions_that_it_uses_do():
    lines, cache = HARD["holds"][0], QueryCache()
    steps = checked("\n".join(["assume a = b", *lines]), cache)[2]
    edited = "\n".join(["assume c != d or q", *lines[:9], "assume f(c) = d", *lines[9:]])
    verdicts, _, again = checked(edited, cache)
    assert verdicts[0][::2] == ("holds", True) and again < steps / 5
    assert checked("\n".join(lines[1:]), cache)[0][0][0] == "fails"


def test_a_search_that_met_its_limit_is_made_again_only_with_a_larger_one():
    text, cache = "\n".join(HARD["quantified, undecided"][0]), QueryCache()
    first = checked(text, cache)
    assert first[0][0][0] == "unknown" and first[2] > 100_000
    assert checked(text, cache) == (*first[:2], 0)
    assert checked(text, cache, quantifier_steps=200_000)[2] > 200_000


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("goal f(a) = f(a)", "goal f(a) = f(b)"),
        ("goal 1 != 2", "goal a != b"),
        ("goal car(cons(a, b)) = a", "goal cdr(cons(a, b)) = a"),
        ("goal car(cons(a, b)) = a", "goal f(g(a, b)) = a"),
        ("goal p or true", "goal p or false"),
        ("goal (forall x. p(x)) -> p(a)", "goal (exists x. p(x)) -> p(a)"),
        ("goal (forall x. p(x)) -> p(a)", "goal (forall x. q(x)) -> p(a)"),
        ("goal (forall x. p(x)) -> p(a)", "goal (forall x. p(b)) -> p(a)"),
        ("assume a = b\ngoal a = b", "assume a = c\ngoal a = b"),
        (
            "assume r or (forall x, y. x = y)\nassume p(1, 2)\ngoal r",
            "assume r or (forall x, y. x = y)\ngoal r",
        ),
    ],
)
def test_a_question_is_not_taken_for_its_neighbour(before, after):
    cache = keeping_all()
    assert checked(before, cache)[0][0][::2] == ("holds", True)
    assert checked(after, cache)[0][0][::2] == ("fails", True)


def test_an_edited_document_equals_a_fresh_one():
    rng, cache = random.Random(0), keeping_all()
    lines = next(path for path in CASES if path.name == "lists.eq").read_text("utf-8").split("\n")
    statements = [line for line in lines if line.strip().startswith(("assume", "goal", "expect"))]
    for _ in range(25):
        place = lines.index(rng.choice([each for each in lines if each in statements]))
        lines[place] = rng.choice(statements)
        text = "\n".join(lines)
        assert checked(text, cache)[:2] == checked(text, None)[:2]


def test_the_cache_is_bounded_and_keeps_what_is_in_use():
    cache, text = QueryCache(most_bytes=20_000), "\n".join(HARD["holds"][0])
    steps = checked(text, cache)[2]
    for number in range(12):
        checked(text.replace("in_", f"in{number}_"), cache)
        assert checked(text, cache)[2] < steps / 5
    assert checked(text.replace("in_", "in0_"), cache)[2] > steps / 2
