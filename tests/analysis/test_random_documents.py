"""Random documents with nested blocks, judged by Z3."""

import itertools
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cclsp.analysis.document import analyse
from cclsp.analysis.reduction import reduce_program
from cclsp.analysis.settings import Settings
from cclsp.logic import step_limits
from cclsp.logic.budget import Budget
from cclsp.logic.printing import UNLIMITED, show
from cclsp.logic.symbols import ATOM
from cclsp.source.diagnostics import CONTRADICTORY_ASSUMPTIONS, UNUSED_ASSUMPTION, Edit, apply_edits
from support.generators.problems import Vocabulary, z3_satisfiable

randoms = st.integers(0, 2**32).map(random.Random)


def document(random, keywords=("goal", "goal", "goal forall c0.", "expect sat", "expect unsat")):
    words = Vocabulary(random, constants=3, lists=random.random() < 0.4, eq_only=True)
    lines, depth = [], 0
    for number in range(random.randrange(6, 16)):
        roll = random.random()
        if roll < 0.15:
            lines.append(f"problem block{number} {{")
            depth += 1
        elif roll < 0.27 and depth:
            lines.append("}")
            depth -= 1
        else:
            keyword = "assume" if roll < 0.7 else random.choice(keywords)
            formula = words.formula(random.randrange(3))
            lines.append(f"{keyword} {show(words.manager, formula, UNLIMITED)}")
    return "\n".join(lines + depth * ["}"])


def formulas(assumptions):
    return [each.formula for each in assumptions]


def scope(block):
    return formulas(each for around in block.scope() for each in around.assumptions)


def expected_status(manager, claim):
    if not z3_satisfiable(manager, scope(claim.block)):
        return "vacuous"
    asked = manager.negate(claim.formula) if claim.kind == "goal" else claim.formula
    satisfiable = z3_satisfiable(manager, [*scope(claim.block), asked])
    return "holds" if satisfiable == (claim.kind == "expect sat") else "fails"


def statuses(analysis):
    return [verdict.status for verdict in analysis.verdicts]


@settings(max_examples=80)
@given(randoms)
def test_verdicts(random):
    text = document(random)
    direct = analyse(text, Settings(certify=True))
    reduced = analyse(text, Settings(frontend="ackermann", certify=True))
    manager = direct.manager.copy()
    assert not direct.program.diagnostics
    assert statuses(direct) == [expected_status(manager, claim) for claim in direct.program.claims]
    assert statuses(reduced) == statuses(analyse(text)) == statuses(direct)
    assert statuses(analyse(reduce_program(direct.program))) == statuses(direct)
    assert reduced.diagnostics() == direct.diagnostics()
    for verdict in direct.verdicts:
        if verdict.status == "fails" and verdict.claim.kind == "goal":
            possible = z3_satisfiable(manager, [*scope(verdict.claim.block), verdict.claim.formula])
            said = ["does not follow"] if possible else ["contradicts the", "false by itself"]
            assert any(words in verdict.summary for words in said)


@settings(max_examples=80)
@given(randoms)
def test_each_outermost_contradiction_has_one_minimal_set(random):
    analysis = analyse(document(random))
    program, manager = analysis.program, analysis.manager
    consistent = {block: z3_satisfiable(manager, scope(block)) for block in program.blocks}
    outermost = [b for b in program.blocks if not consistent[b] and consistent.get(b.parent, True)]
    errors = [each for each in analysis.diagnostics() if each.code == CONTRADICTORY_ASSUMPTIONS]
    assert len(errors) == len(outermost)
    for error in errors:
        spans = [*(related.span for related in error.related), error.span]
        assert spans == sorted(spans)
        members = formulas(program.assumption_at(span.start) for span in spans)
        assert not z3_satisfiable(manager, members)
        for rest in itertools.combinations(members, len(members) - 1):
            assert z3_satisfiable(manager, list(rest))


@pytest.mark.parametrize("many_claims", [False, True])
@settings(max_examples=25)
@given(random=randoms)
def test_every_claim_still_holds_without_the_unused_assumptions(many_claims, random):
    first = analyse(document(random, ["goal"]))
    unproved = [each.claim.statement_span for each in first.verdicts if each.status != "holds"]
    text = apply_edits(first.program.text, [Edit(span, "") for span in unproved])
    # A large document is treated in another way.
    if many_claims:
        text += "\ngoal true" * (
            1 + step_limits.SMALL_FILE // (len(first.program.assumptions) or 1)
        )
    analysis = analyse(text)
    hints = [each.span for each in analysis.diagnostics() if each.code == UNUSED_ASSUMPTION]
    without = analyse(apply_edits(text, [Edit(span, "") for span in hints]))
    assert statuses(without) == statuses(analysis)


@settings(max_examples=25)
@given(randoms)
def test_classes_and_facts(random):
    analysis = analyse(document(random), Settings(frontend=random.choice(["dag", "ackermann"])))
    block = random.choice(analysis.program.blocks)
    manager, known = analysis.manager.copy(), scope(block)
    visible = analysis.program.visible_terms(block)
    partition = analysis.classes(block, Budget())
    assert sorted(term for members in partition.classes for term in members) == sorted(visible)
    assert partition.contradictory == (not z3_satisfiable(manager, known))
    if partition.contradictory or not visible:
        return

    def entails(premises, formula):
        return not z3_satisfiable(manager, [*premises, manager.negate(formula)])

    term = random.choice(visible)
    members = analysis.term_class(block, term, Budget()).members
    assert members in partition.classes
    assert set(members) == {each for each in visible if entails(known, manager.equal(term, each))}
    facts = analysis.facts(block, term, members, Budget())
    assert all(entails(formulas(facts.core), manager.equal(term, each)) for each in members)
    apart = {each for each in visible if entails(known, manager.negate(manager.equal(term, each)))}
    assert facts.differs_from == [each[0] for each in partition.classes if each[0] in apart]
    if facts.kind is not None:
        atom = manager.apply(ATOM, [term])
        assert entails(known, atom if facts.kind == "an atom" else manager.negate(atom))
