"""On the cases and on seeded random documents, each explanation is checked by other means."""

import re
from itertools import chain, islice, takewhile

import pytest

from cclsp.analysis.meanings import is_numeric
from cclsp.analysis.verdicts import Status
from cclsp.explain.assertions import Assertion, disjunctive_form
from cclsp.explain.connectives import ABSURD, literal_of
from cclsp.explain.explanation import explain, render
from cclsp.explain.lines import Line
from cclsp.explain.proofs.tableau import find_proof
from cclsp.explain.suggestions.abduction import suggest
from cclsp.explain.traces.cases import Splitter
from cclsp.explain.wording import Wording
from cclsp.logic.budget import Budget
from cclsp.logic.numbers import meaning_named
from cclsp.logic.printing import UNLIMITED, Printer, show
from cclsp.logic.symbols import BOUND
from cclsp.logic.terms import APPLY
from cclsp.program.value_names import value_names
from support.generators.problems import z3_satisfiable
from support.generators.small_documents import (
    claims_to_try,
    decided,
    last_claim,
    problem_of,
    question_of,
)
from support.printed_models import PrintedModel
from support.printed_proofs import verify_printed
from support.proof_steps import verify

DOCUMENTS = 400
PREAMBLE = ("The claim is about", "Its ", "Written out")


def claims(satisfiable):
    found = [
        (analysis, claim)
        for analysis, claim in claims_to_try(DOCUMENTS)
        if bool(analysis.verdicts[claim.index].satisfiable) == satisfiable
    ]
    assert len(found) > DOCUMENTS // 5
    return found


def renamings(lines):
    return dict(re.findall(r"Its (\S+) is written (\S+) here", "\n".join(x.text for x in lines)))


def as_printed(analysis, formula, lines):
    manager, renamed = analysis.manager, renamings(lines)
    names = {
        term: renamed.get(manager.symbol(term).name, manager.symbol(term).name)
        for term in manager.subterms([formula])
        if manager.kind(term) == APPLY and manager.symbol(term).role == BOUND
    }
    return Printer(manager, names).show(formula, UNLIMITED)


def with_values_written_out(analysis, claim, lines):
    """The readers know terms, and not the names of what procedures compute."""
    names = value_names(analysis.program, claim.block, claim)
    terms = {name: f"({show(analysis.manager, term, UNLIMITED)})" for term, name in names.items()}
    if not terms:
        return lines
    pattern = re.compile(rf"\b({'|'.join(map(re.escape, sorted(terms, key=len, reverse=True)))})")
    return [
        Line(pattern.sub(lambda name: terms[name[0]], each.text), each.indent) for each in lines
    ]


def under(heading, lines):
    start = next((at for at, line in enumerate(lines) if line.text.startswith(heading)), None)
    return [] if start is None else list(takewhile(lambda line: line.indent, lines[start + 1 :]))


def test_each_step_of_a_proof_follows_by_its_own_rule():
    for analysis, claim in claims(satisfiable=False):
        question = question_of(analysis, claim)
        manager = analysis.manager.copy()
        premises = [each.formula for each in analysis.core(claim, Budget()).assumptions]
        vacuous = analysis.verdicts[claim.index].status is Status.VACUOUS
        goal = ABSURD if vacuous else literal_of(manager, question, False)
        verify(manager, premises, goal, find_proof(manager, premises, goal, Budget()))


def test_each_printed_step_follows_from_just_what_it_cites():
    for analysis, claim in claims_to_try(DOCUMENTS):
        explanation = explain(analysis, claim, Budget())
        lines = with_values_written_out(analysis, claim, explanation.lines)
        verdict = analysis.verdicts[claim.index]
        question = as_printed(analysis, question_of(analysis, claim), lines)
        if verdict.status is Status.VACUOUS:
            proof, goal = under("The assumptions contradict", lines), "false"
        elif verdict.satisfiable:
            proof, goal = under("No further assumption", lines), question
        else:
            proof = [line for line in lines if not line.text.startswith(PREAMBLE)]
            goal = f"not ({question})"
        assert proof or verdict.satisfiable
        if proof and not any("…" in line.text for line in proof):
            print(analysis.program.text, render(explanation), sep="\n")
            verify_printed(analysis, claim, proof, goal)


@pytest.mark.parametrize(
    ("right", "wrong"),
    [("line 1", "line 2"), ("f(a)", "f(c)"), ("case 1", "case 2"), ("= d", "= b")],
)
def test_a_damaged_printed_proof_is_noticed(right, wrong):
    text = "assume f(a) = d\nassume f(b) = d\nassume x = a or x = b\ngoal f(x) = d"
    analysis, claim = last_claim(text)
    lines = explain(analysis, claim, Budget()).lines
    verify_printed(analysis, claim, lines, "f(x) = d")
    damaged = [Line(line.text.replace(right, wrong), line.indent) for line in lines]
    with pytest.raises((AssertionError, KeyError)):
        verify_printed(analysis, claim, damaged, "f(x) = d")


def test_each_printed_model_makes_the_problem_true_and_says_only_what_is_so():
    without_model = 0
    for analysis, claim in claims(satisfiable=True):
        explanation = explain(analysis, claim, Budget())
        text, lines = (
            render(explanation),
            with_values_written_out(analysis, claim, explanation.lines),
        )
        print(analysis.program.text, text, sep="\n")
        if analysis.verdicts[claim.index].location and "A counterexample:" not in text:
            without_model += 1  # The facts about the fault stand in its place.
            continue
        model = PrintedModel(["  " * x.indent + x.text for x in lines], claim.block.meaning)
        manager, renamed = analysis.manager, renamings(lines)
        assert model.value(manager, question_of(analysis, claim), renamed) is True
        left_out = "".join(re.findall(r"Left out.*", text))
        for each in analysis.assumptions(claim.block):
            if not re.search(rf"line {each.line}\b| more", left_out):
                assert model.value(manager, each.formula, renamed) is True
        for name, member in model.members:
            assert "…" in member or model.value_of_text(member, is_formula=False) == name
        for line in under("Here the", lines):
            if said := re.fullmatch(r"([^…]*) is (true|false)(, as .*)?", line.text):
                assert model.value_of_text(said[1], is_formula=True) is (said[2] == "true")
    assert without_model < DOCUMENTS // 20


def test_each_suggestion_is_consistent_and_proves_the_goal_without_restating_it():
    offered = 0
    for analysis, claim in claims(satisfiable=True):
        text = analysis.program.text
        fixes = suggest(analysis, claim, Budget())
        assert len({fix.title for fix in fixes}) == len(fixes) <= 3
        for fix in fixes:
            ((span, inserted),) = fix.edits
            mended = decided(text[: span.start] + inserted + text[span.end :])
            print(mended.program.text)
            goal = mended.program.claims[claim.index]
            *assumptions, question = problem_of(mended, goal)
            assert not mended.program.diagnostics
            assert z3_satisfiable(mended.manager, assumptions)
            assert not z3_satisfiable(mended.manager, [*assumptions, question])
            assert fix.title != f"Assume {show(mended.manager, goal.formula)}"
            offered += 1
    assert offered > DOCUMENTS // 10


@pytest.mark.parametrize("rewrites", [True, False])
def test_the_textbook_procedure_agrees_with_the_solver(rewrites):
    for analysis, claim in claims_to_try(DOCUMENTS):
        formulas = problem_of(analysis, claim)
        manager, budget = analysis.manager.copy(), Budget()
        problem = [
            Assertion(literal_of(manager, f), None)
            for f in formulas
            if not meaning_named(manager, f)
        ]
        meaning = claim.block.meaning if is_numeric(claim.block) else ""
        splitter = Splitter(Wording(manager, {}, 3), budget, rewrites, meaning)
        cases = chain.from_iterable(map(splitter.cases, disjunctive_form(manager, problem, budget)))
        found = any(not case.is_refuted() for case in islice(cases, 100))
        if found or next(cases, None) is None:
            assert found == bool(analysis.verdicts[claim.index].satisfiable), analysis.program.text
