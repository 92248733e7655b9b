"""The largest inputs that are allowed: each gets a short explanation, trace and picture."""

import pytest

from cclsp.explain.counterexamples.description import value_of
from cclsp.explain.explanation import explain, render
from cclsp.explain.pictures.graph import picture
from cclsp.explain.traces.trace import trace
from cclsp.logic.budget import Budget
from support.generators.small_documents import last_claim


def names(count):
    return ", ".join(f"x{n}" for n in range(count))


def deep(name):
    return f"f^25000(g^25000({name}))"


LARGE = {
    "deep proof": (f"assume a = b\ngoal {deep('a')} = {deep('b')}", "since a = b (line 1)"),
    "deep model": (f"goal {deep('a')} = {deep('b')}", "Assume a = b"),
    "cycles": ("assume f^9973(a) = a\nassume f^10007(a) = a\ngoal f(a) = a", "line 2: f^10007(a)"),
    "even cycles": ("assume f^9972(a) = a\nassume f^10006(a) = a\ngoal f(a) = a", "@2 = f(a)"),
    "list proof": (f"assume l = [{names(20_000)}]\ngoal car(cdr(l)) = x1", "by the axiom cdr"),
    "list model": (f"assume l = [{names(20_000)}]\ngoal car(cdr(l)) = x2", "Part of a counter"),
    "distinct proof": (f"assume distinct({names(5000)})\ngoal x0 != x4999", "by line 1"),
    "distinct model": (f"goal distinct({names(5000)})", "as both sides are @1"),
    "deep formula": ("goal " + "p -> " * 3000 + "not " * 3000 + "p", "Suppose p."),
    "deep if": ("assume p\ngoal b = " + "if p then b else " * 3000 + "c", "evaluating the if"),
}


@pytest.mark.parametrize("name", LARGE)
def test_a_large_claim_is_explained_briefly(name):
    text, said = LARGE[name]
    analysis, claim = last_claim(text)
    explanation = render(explain(analysis, claim, Budget()))
    assert said in explanation
    assert len(explanation) < 4000
    assert "too large to trace" in trace(analysis, claim, Budget())
    assert len(picture(analysis, claim, Budget()).dot()) < 20_000
    value = value_of(analysis, claim, claim.formula, Budget())
    assert value == (None if " holds:" in explanation else "false")
