"""Explanations with arithmetic. On random claims, Z3 and the readers of printed text judge them."""

import re
from functools import cache
from random import Random

import pytest

from cclsp.analysis.verdicts import Status
from cclsp.explain.connectives import ABSURD, literal_of
from cclsp.explain.counterexamples.description import value_of
from cclsp.explain.explanation import explain, render
from cclsp.explain.lines import Line
from cclsp.explain.pictures.graph import picture
from cclsp.explain.proofs.tableau import find_proof
from cclsp.explain.suggestions.abduction import suggest
from cclsp.explain.traces.trace import trace
from cclsp.logic.budget import Budget, TooLarge
from cclsp.logic.printing import UNLIMITED, show
from support.generators.problems import z3_satisfiable
from support.generators.small_documents import (
    decided,
    explained,
    last_claim,
    problem_of,
    question_of,
    seeds,
)
from support.printed_models import PrintedModel
from support.printed_proofs import verify_printed
from support.process import ROOT
from support.proof_steps import verify

DOCUMENTS = 120
EXERCISE = "expect unsat 1 <= x <= 2 and f(x) != f(1) and f(x) != f(2)"
CONVEX = "expect unsat x <= y and y + z <= x and 0 <= z and f(f(x) - f(y)) != f(z)"


def random_document(seed):
    """Few names and many bounds, so that about half of the goals hold."""
    random = Random(seed)
    meaning = random.choice(["integers", "integers", "reals"])
    forms = ["{} + {}", "{} - {}", "2 * {}", "-3 * {}", "{} + 1"]
    forms += random.choice(
        [
            [],
            ["f({})"] * 6,
            ["{} / 2", "{} / -3", "{} % 3" if meaning == "integers" else "0.5 * {}"],
            ["a[{}]", "a[{} := {}][{}]", "a[x := 1][{}]"],
            ["if x < {} then {} else y", "car([{}])"],
        ]
    )

    def term(depth):
        if depth == 0 or random.random() < 0.4:
            return random.choice(["x", "x", "x", "y", "y", "z", "0", "1", "2"])
        form = random.choice(forms)
        return f"({form.format(*(term(depth - 1) for _ in range(form.count('{}'))))})"

    def atom():
        sign = random.choice(["<", "<=", "<=", "=", "=", "!="])
        return f"{term(random.choice([0, 1, 2]))} {sign} {term(1)}"

    def fact():
        either, between = f"{atom()} or {atom()}", f"0 <= {random.choice('xy')} <= 1"
        return random.choice([atom(), atom(), atom(), either, between])

    lines = [f"assume {fact()}" for _ in range(random.randint(2, 5))]
    return "\n".join([f"assume {meaning}", *lines, f"goal {atom()}", ""])


@cache
def random_claims(satisfiable):
    found = [
        (analysis, claim)
        for analysis, claim in _random_claims()
        if bool(analysis.verdicts[claim.index].satisfiable) == satisfiable
    ]
    assert len(found) > DOCUMENTS // 4
    return found


@cache
def _random_claims():
    return [last_claim(random_document(seed)) for seed in seeds(DOCUMENTS)]


def proof_in(analysis, claim):
    """The lines of a claim's proof, and what they prove."""
    lines = explain(analysis, claim, Budget()).lines
    if analysis.verdicts[claim.index].status is Status.VACUOUS:
        return [x for x in lines if x.indent and not x.text.startswith("Comment out")], "false"
    lines = [line for line in lines if not line.text.startswith("Written out")]
    return lines, f"not ({show(analysis.manager, question_of(analysis, claim), UNLIMITED)})"


def model_in(analysis, claim):
    lines = explain(analysis, claim, Budget()).lines
    return PrintedModel(["  " * line.indent + line.text for line in lines], claim.block.meaning)


def offered(text):
    return [fix.title for fix in suggest(*last_claim(text), Budget())]


def test_nearly_every_claim_gets_a_proof_and_each_step_follows_by_its_rule():
    missing = 0
    for analysis, claim in random_claims(satisfiable=False):
        print(analysis.program.text)
        question = question_of(analysis, claim)
        manager = analysis.manager.copy()
        premises = [each.formula for each in analysis.core(claim, Budget()).assumptions]
        vacuous = analysis.verdicts[claim.index].status is Status.VACUOUS
        goal = ABSURD if vacuous else literal_of(manager, question, False)
        try:
            verify(manager, premises, goal, find_proof(manager, premises, goal, Budget()))
        except TooLarge:
            missing += 1
            continue
        lines, proved = proof_in(analysis, claim)
        if not any("…" in line.text for line in lines):
            verify_printed(analysis, claim, lines, proved)
    assert missing <= len(random_claims(satisfiable=False)) // 50


@pytest.mark.parametrize(
    ("right", "wrong"), [("0 <= -1", "x <= -1"), ("line 3", "line 2"), ("line 1", "line 2")]
)
def test_a_damaged_sum_is_noticed(right, wrong):
    analysis, claim = last_claim("assume reals\nassume x <= 1\nassume 3 <= 2 * x\ngoal p")
    lines, proved = proof_in(analysis, claim)
    verify_printed(analysis, claim, lines, proved)
    assert any("twice x <= 1 (line 2)" in line.text for line in lines)
    damaged = [Line(line.text.replace(right, wrong), line.indent) for line in lines]
    with pytest.raises(AssertionError):
        verify_printed(analysis, claim, damaged, proved)


@pytest.mark.parametrize(
    ("goal", "reason"),
    [
        ("x = 2 * a -> x != 2 * b + 1", "counting the integers"),
        ("2 * x < 5 -> x <= 2", "rounding to integers"),
        ("x = 2 * a and y = 2 * b + 1 and z = 4 * c -> x + z != y", "Add up"),
        ("0 < y -> 0 <= x % y < y", "the definition of / and %"),
        ("y != 0 -> x - x % y = y * (x / y)", "the definition of / and %"),
        ("x <= y and x != y -> x + 1 <= y", "trichotomy"),
        ("0 <= x <= 1 -> x * x = x", "counting the integers"),
        ("0 <= x <= 1 and 0 <= y <= 1 and 0 <= z <= 1 -> not distinct(f(x), f(y), f(z))", "Case"),
    ],
)
def test_a_proof_names_what_it_uses(goal, reason):
    analysis, claim = last_claim(f"assume integers\ngoal {goal}")
    lines, proved = proof_in(analysis, claim)
    verify_printed(analysis, claim, lines, proved)
    assert any(reason in line.text for line in lines)


def test_the_exercise_has_a_proof_by_two_cases():
    text = explained(f"assume integers\n{EXERCISE}")
    assert re.findall(r"Case \d.*", text) == ["Case 1: x = 1.", "Case 2: x = 2."]


def test_where_no_proof_is_found_it_says_so_and_the_trace_gives_the_verdict():
    text = "assume integers\nexpect unsat a[i := a[i]] < a"
    assert "No short proof was found. It rests on 1 assumption:" in explained(text)
    assert "The solver, which goes further, says" in trace(*last_claim(text), Budget())


def test_each_printed_model_is_one_and_its_numbers_are_small():
    large = 0
    for analysis, claim in random_claims(satisfiable=True):
        text = render(explain(analysis, claim, Budget()))
        print(analysis.program.text, text, sep="\n")
        if "A counterexample:" not in text:
            assert analysis.verdicts[claim.index].location or "never true" in text
            continue
        model, left_out = model_in(analysis, claim), "".join(re.findall(r"Left out.*", text))
        assert model.value(analysis.manager, claim.formula, {}) is False
        for each in analysis.assumptions(claim.block):
            if f"line {each.line}" not in left_out:
                assert model.value(analysis.manager, each.formula, {}) is True
        large += bool(re.search(r"\b[xyz] = -?\d{3}", text))
    assert not large


@pytest.mark.parametrize(
    "text",
    [
        "assume integers\ngoal (forall k. 0 <= k < n -> a[k] = 0) and 1 < n -> a[n] = 0",
        "assume integers\ngoal (forall k. k < n -> 0 < f(k)) -> forall k. k <= n -> 0 < f(k)",
        "assume integers\ngoal (forall k. 0 <= f(k)) -> 0 < f(n)",
        "goal (forall k. a[k] = 1 -> p(g(k))) -> forall k. a[j := 1][k] = 1 -> p(g(k))",
        "let safe(m) := forall c, d, s. m[c][s] = 1 and m[d][s] = 1 -> c = d\n"
        "goal safe(L) -> safe(L[x := L[x][y := 1]])",
    ],
)
def test_a_model_with_defaults_is_shown_whole(text):
    analysis, claim = last_claim(text)
    assert not re.search(r"other\b(?! value| number)|such that", explained(text))
    assert model_in(analysis, claim).value(analysis.manager, claim.formula, {}) is False


def test_a_hover_gives_a_term_its_number():
    analysis, claim = last_claim("assume integers\ngoal x < 7")
    assert value_of(analysis, claim, analysis.manager.argument(claim.formula, 0), Budget()) == "7"


def test_with_no_meaning_it_says_what_the_integers_make_of_the_claim():
    assert "over the integers:\n    x = 0, y = 1\n" in explained("goal y <= x")
    assert explained("goal 3 < 5").splitlines()[1].startswith("  It needs arithmetic")
    assert "cannot be true over the integers" in explained("expect sat 2 < 1")
    assert "would be unsatisfiable" in trace(*last_claim("goal 3 < 5"), Budget())
    assert "Satisfiable" not in trace(*last_claim("expect sat 2 < 1"), Budget())
    own = "assume forall x. x * e = x\ngoal a * b + 1 = a"
    assert "The signs are uninterpreted" in explained(own)
    assert "uninterpreted" not in explained("assume uninterpreted\ngoal 3 < 5")


def test_a_suggestion_is_never_false_of_numbers_unless_the_signs_are_free():
    assert "Assume i + 1 = i" in offered("assume uninterpreted\ngoal f(i + 1) = f(i)")
    assert offered("goal f(i + 1) = f(i)") == offered("goal f(i + 1) = f(1 + i - 0)") == []
    assert offered("goal f(i + 1) = f(j + 1)")[0] == "Assume i = j"
    assert offered("assume integers\ngoal a <= a + n") == ["Assume 0 <= n"]
    assert offered("assume integers\ngoal f(i + 1) = f(i)") == []


def test_each_suggestion_is_consistent_and_proves_the_goal():
    count = 0
    for analysis, claim in random_claims(satisfiable=True)[::2]:
        text = analysis.program.text
        for fix in suggest(analysis, claim, Budget()):
            ((span, inserted),) = fix.edits
            mended, goal = last_claim(text[: span.start] + inserted + text[span.end :])
            *assumptions, question = problem_of(mended, goal)
            assert z3_satisfiable(mended.manager, assumptions)
            assert not z3_satisfiable(mended.manager, [*assumptions, question])
            count += 1
    assert count > DOCUMENTS // 20


@pytest.mark.parametrize("method", ["dnf", "dpll"])
def test_the_combination_reaches_the_verdict_by_itself(method):
    for analysis, claim in _random_claims()[method == "dnf" :: 2]:
        last = trace(analysis, claim, Budget(), method).splitlines()[-1]
        wanted = "^Satisfiable" if analysis.verdicts[claim.index].satisfiable else "nsatisfiable"
        assert re.search(wanted, last), analysis.program.text


def test_the_traces_of_the_textbooks(snapshot):
    problems = [("integers", EXERCISE, "dnf"), ("reals", CONVEX, "dnf"), ("reals", EXERCISE, "dnf")]
    problems.append(("integers", "goal x < 1 and 0 <= x or x = 0 -> f(x) = f(0)", "dpll"))
    texts = [
        trace(*last_claim(f"assume {meaning}\n{claim}"), Budget(), method)
        for meaning, claim, method in problems
    ]
    snapshot("trace-combination.txt", "\n".join(texts))


def test_every_case_is_traced_and_drawn_in_keeping_with_its_verdict():
    analysis = decided((ROOT / "tests" / "cases" / "integers.eq").read_text(encoding="utf-8"))
    for claim in analysis.program.claims:
        satisfiable = analysis.verdicts[claim.index].satisfiable
        last = trace(analysis, claim, Budget()).splitlines()[-1]
        assert re.search("^Satisfiable|^The solver" if satisfiable else "nsatisfiable", last)
        drawn = picture(analysis, claim, Budget())
        is_contradictory = "violated" in drawn.dot() or "is arithmetic's" in (drawn.note or "")
        assert is_contradictory != bool(satisfiable), claim.line
