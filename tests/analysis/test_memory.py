"""Nothing hard starts again after an edit in another block, and old versions are not kept."""

import gc
import itertools
import runpy
from types import SimpleNamespace

import pytest

from cclsp.analysis.document import Analysis
from cclsp.analysis.localisation.circuit import Gate
from cclsp.analysis.memory import Memory
from cclsp.analysis.scoped_solver import ScopedSolver
from cclsp.analysis.settings import Settings
from cclsp.logic.budget import Budget
from cclsp.program.build import read_program
from support.process import ROOT

HARD = runpy.run_path(str(ROOT / "benchmarks" / "hard_claims.py"))["hard_claims"](6)
TWO_SIDES = "assume x = f(a)\nassume y = f(b)\nassume u = g(x)\nassume v = g(y)\ngoal u = v\n"
LARGE_CLASS = "".join(f"assume x{at} = x{at + 1}\n" for at in range(70)) + "goal x0 = y\n"


def checked(text, memory):
    """All that is found, and the steps that it took."""
    analysis, budget = Analysis(read_program(text), Settings(timeout=600)), Budget()
    analysis.decide(budget, memory=memory)
    analysis.certify()
    analysis.find_unused(budget)
    verdicts = [(each.status, each.summary, each.is_certified) for each in analysis.verdicts]
    return verdicts, analysis.diagnostics(), budget.meter.steps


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
    hard, memory = "\n".join(["problem hard {", *lines, "}"]), Memory()
    verdicts, diagnostics, steps = checked(
        f"problem easy {{ goal q(zzzz) or true }}\n{hard}", memory
    )
    assert verdicts[1][::2] == (status, True) and steps > 15_000
    again = checked(f"problem easy {{ goal q(z, w) or true }}\n{hard}", memory)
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
def test_what_is_recalled_is_told_in_the_present_terms(monkeypatch, texts):
    monkeypatch.setattr("cclsp.analysis.memory._HARD_STEPS", -(10**9))
    memory = Memory()
    for text in texts * 2:
        assert checked(text, memory)[:2] == checked(text, None)[:2]


def test_a_search_for_hints_that_ran_out_of_time_is_made_again(monkeypatch):
    """All blocks share that time, so the next edit may leave more of it."""
    monkeypatch.setattr("cclsp.analysis.memory._HARD_STEPS", -(10**9))
    text = "assume a = b or p\nassume q\nassume not p\ngoal f(a) = f(b)\n"
    analysis, memory = Analysis(read_program(text), Settings(timeout=600)), Memory()
    analysis.decide(Budget(), memory=memory)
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
        return sum(isinstance(each, (Gate, ScopedSolver)) for each in gc.get_objects())

    gc.collect()
    gc.disable()
    before = count()
    try:
        listener = Listener()
        listener.analysis = Analysis(read_program(TWO_SIDES), Settings())
        listener.analysis.decide(Budget(), listener.hear, Memory())
        assert listener.analysis.verdicts[0].location is not None
        assert count() > before
        del listener
        assert count() == before
    finally:
        gc.enable()
