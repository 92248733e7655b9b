"""Proofs that cite instances, whole finite tables, and the trace and graph under quantifiers."""

import re
from functools import cache

import pytest

from cclsp.analysis.implied import implied_claims
from cclsp.analysis.verdicts import Status
from cclsp.explain.connectives import formula_of, literal_of
from cclsp.explain.explanation import explain, render
from cclsp.explain.grounding import ground
from cclsp.explain.lines import Line
from cclsp.explain.pictures.graph import picture
from cclsp.explain.proofs.tableau import find_proof
from cclsp.explain.suggestions.abduction import suggest
from cclsp.explain.traces.trace import trace
from cclsp.logic.budget import Budget
from cclsp.logic.literals import opposite
from cclsp.logic.printing import UNLIMITED, show
from support.generators.small_documents import (
    decided,
    explained,
    last_claim,
    quantified_document,
    question_of,
    seeds,
)
from support.printed_models import PrintedModel
from support.printed_proofs import verify_printed
from support.process import ROOT
from support.proof_steps import verify

GROUP = """assume associative: forall x, y, z. (x * y) * z = x * (y * z)
assume unit: forall x. e * x = x and x * e = x
assume inverse: forall x. inv(x) * x = e and x * inv(x) = e
"""
ENDLESS = """assume forall x. exists y. x < y
assume forall x, y, z. x < y and y < z -> x < z
assume forall x. not x < x
"""
PROVED = [
    GROUP + "goal a * b = a * c -> b = c",
    "goal (forall x. p(x)) <-> not exists y. not p(y)",
    "goal not exists b. forall x. shaves(b, x) <-> not shaves(x, x)",
    "goal (forall x. exists y. r(x, y)) -> exists u, v, w. r(u, v) and r(v, w)",
    "goal (if forall x. p(x) then a else b) = a or exists y. not p(y)",
    "goal (forall i. a[i] = b[i]) -> f(a) = f(b)",
    "goal (forall i. p(a[i])) and p(v) -> forall j. p(a[k := v][j])",
    "goal not atom(l) -> exists x, y. l = cons(x, y)",
    "goal (forall x, y. x + y = y + x) -> a + b = b + a",
    "assume forall x, y. x + y = y + x\nassume forall x. x + 0 = x\ngoal f(0 + a) = f(a)",
    "let all := forall x. p(x)\nassume all -> q\nassume not all -> q\ngoal q and (all -> all)",
    "let sub(s, t) := forall x. m(x, s) -> m(x, t)\ngoal sub(a, b) and sub(b, c) -> sub(a, c)",
    "assume forall x. g(f(x)) = x\nprocedure both(v) {\n w := f(v)\n return g(w)\n}\n"
    "goal (forall y. both(y) = y) and true",
]


@cache
def problems():
    random = [decided(quantified_document(seed), quantifier_steps=200_000) for seed in seeds(80)]
    worked = decided((ROOT / "tests" / "cases" / "quantifiers.eq").read_text("utf-8"))
    beyond_laws = [(worked, claim) for claim in worked.program.claims[4:]]
    return [*beyond_laws, *map(last_claim, PROVED), *((a, a.program.claims[0]) for a in random)]


def having(status):
    found = [(a, claim) for a, claim in problems() if a.verdicts[claim.index].status is status]
    assert len(found) > 10
    return found


def test_each_step_of_a_proof_follows_by_its_own_rule():
    for analysis, claim in having(Status.HOLDS):
        print(analysis.program.text)
        manager = analysis.manager.copy()
        premises = [each.formula for each in analysis.core(claim, Budget()).assumptions]
        goal = literal_of(manager, claim.formula)
        uses = ground(manager, [*premises, formula_of(manager, opposite(goal))], [], Budget())
        verify(manager, premises, goal, find_proof(manager, premises, goal, Budget(), uses=uses))


def test_each_printed_step_follows_from_just_what_it_cites():
    for analysis, claim in having(Status.HOLDS):
        explanation = explain(analysis, claim, Budget())
        print(analysis.program.text, render(explanation), sep="\n")
        asides = ("Written out", "It is not known")
        lines = [line for line in explanation.lines if not line.text.startswith(asides)]
        if not any("…" in line.text for line in lines):
            verify_printed(analysis, claim, lines, show(analysis.manager, claim.formula, UNLIMITED))


@pytest.mark.parametrize(("right", "wrong"), [("line 1", "line 2"), ("y0", "a"), ("r(", "p(")])
def test_a_damaged_printed_proof_is_noticed(right, wrong):
    text = "assume forall x. exists y. r(x, y)\nassume forall x, y. r(x, y) -> q(x)\ngoal q(a)"
    analysis, claim = last_claim(text)
    lines = explain(analysis, claim, Budget()).lines
    verify_printed(analysis, claim, lines, "q(a)")
    damaged = [Line(line.text.replace(right, wrong), line.indent) for line in lines]
    with pytest.raises(AssertionError):
        verify_printed(analysis, claim, damaged, "q(a)")


def test_each_printed_model_is_whole_and_makes_the_problem_true():
    for analysis, claim in having(Status.FAILS):
        explanation = explain(analysis, claim, Budget())
        print(analysis.program.text, render(explanation), sep="\n")
        model = PrintedModel(["  " * line.indent + line.text for line in explanation.lines])
        formulas = [each.formula for each in analysis.assumptions(claim.block)]
        for formula in [*formulas, question_of(analysis, claim)]:
            assert model.value(analysis.manager, formula, {}) is True


def test_the_trace_refutes_what_holds_and_every_claim_can_be_drawn():
    for analysis, claim in problems():
        text = trace(analysis, claim, Budget())
        print(analysis.program.text, text, sep="\n")
        if analysis.verdicts[claim.index].status in (Status.HOLDS, Status.VACUOUS):
            assert re.search("nsatisfiable|limit", text.splitlines()[-1])
        assert "digraph" in picture(analysis, claim, Budget()).dot()


def test_the_trace_and_the_graph_cite_the_instances():
    analysis, claim = last_claim(GROUP + "goal a * b = a * c -> b = c")
    assert re.search(
        r"inv\(a\) \* a = e +inverse, line 3, with x := a", trace(analysis, claim, Budget())
    )
    merges = [step.text for step in picture(analysis, claim, Budget()).steps]
    assert "inv(a) * a = e, by inverse (line 3), with x := a" in merges


def test_a_counterexample_is_a_smallest_one():
    text = explained(GROUP + "goal a * a = e")
    assert set(re.findall(r"@\d+", text)) == {"@1", "@2", "@3"}


def test_a_wide_quantifier_that_does_not_matter_is_not_worked_out():
    names = ", ".join(f"x{n}" for n in range(14))
    text = f"assume distinct(a, b, c, d, e)\nassume q or forall {names}. r({names}) -> s\n"
    assert "q is true" in explained(text + "assume forall x. p(x)\ngoal not q")


def test_a_model_with_lists_is_called_a_core():
    text = explained("goal (forall x. p(f(x))) -> p(car(l))")
    assert "finite core of an infinite model" in text
    assert "There is no other value" not in text


@pytest.mark.parametrize("goal", ["p(1) or p(2)", "exists y. r(y, 1) or r(y, 2)"])
def test_a_contradiction_may_need_the_numerals_of_the_claim(goal):
    text = explained(f"assume forall x. x = a\ngoal {goal}")
    assert "is vacuous" in text
    assert "with x := 1" in text


def test_open_consistency_is_said():
    text = explained(ENDLESS + "goal a < b -> a != b")
    assert "holds:" in text
    assert "It is not known whether the assumptions are consistent" in text
    analysis = decided(ENDLESS)
    (implied,) = implied_claims(analysis.program)
    assert explain(analysis, implied, Budget()).headline == "The assumptions are undecided"


def test_an_unknown_claim_says_what_was_tried():
    analysis = decided(ENDLESS + "goal a < b", quantifier_steps=60_000)
    text = render(explain(analysis, analysis.program.claims[0], Budget()))
    assert "neither a proof nor a model was found" in text
    assert "The best candidate has not a < b" in text


def test_a_suggestion_is_consistent_and_proves_the_goal():
    offered = 0
    for analysis, claim in having(Status.FAILS):
        text = analysis.program.text
        for fix in suggest(analysis, claim, Budget()):
            ((span, inserted),) = fix.edits
            (verdict,) = decided(text[: span.start] + inserted + text[span.end :]).verdicts
            assert (verdict.status, verdict.is_consistency_open) == (Status.HOLDS, False)
            offered += 1
    assert offered > 0
