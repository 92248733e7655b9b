"""Answers, cores and classes on random problems, each judged by Z3 and by the checker."""

import itertools
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cclsp.logic import terms
from cclsp.logic.budget import Budget
from cclsp.solver.cores import minimal_core
from cclsp.solver.engine import Solver
from cclsp.solver.entailment import entailed_partition
from support.generators.problems import Vocabulary, certified_answer, z3_satisfiable

randoms = st.integers(0, 2**32).map(random.Random)
FRONTENDS = ["dag", "ackermann"]


def seeded(examples):
    return settings(max_examples=examples, derandomize=True, deadline=None, database=None)


@pytest.mark.parametrize("frontend", FRONTENDS)
@seeded(120)
@given(randoms)
def test_incremental_answers(frontend, random):
    words = Vocabulary(random, lists=random.random() < 0.5)
    proofs = random.random() < 0.7
    solver = Solver(words.manager, Budget(), frontend=frontend, proofs=proofs)
    scopes = [[]]
    assuming = []
    for _ in range(25):
        roll = random.random()
        if roll < 0.45:
            scopes[-1].append(words.formula(2))
            solver.add(scopes[-1][-1])
        elif roll < 0.65:
            scopes.append([])
            solver.push()
        elif roll < 0.78 and len(scopes) > 1:
            scopes.pop()
            solver.pop()
        else:
            kept = assuming[: random.randrange(4)]
            assuming = kept + [words.formula(1) for _ in range(random.randrange(3))]
            formulas = [formula for scope in scopes for formula in scope]
            expected = z3_satisfiable(words.manager, formulas + assuming)
            assert certified_answer(solver, formulas, assuming, proofs) == expected


def random_clauses(words, count):
    """Near the threshold between sat and unsat, where the search has to learn."""
    manager, random = words.manager, words.random
    pool = words.constants + [manager.apply(words.f, [c]) for c in words.constants]

    def literal():
        equation = manager.equal(*random.sample(pool, 2))
        return equation if random.random() < 0.75 else manager.negate(equation)

    apart = manager.make(terms.DISTINCT, words.constants[:5])
    return [apart] + [manager.make(terms.OR, [literal() for _ in range(3)]) for _ in range(count)]


@pytest.mark.parametrize("frontend", FRONTENDS)
@seeded(25)
@given(randoms)
def test_answers_that_need_search(frontend, random):
    words = Vocabulary(random, constants=12)
    formulas = random_clauses(words, random.randrange(70, 130))
    solver = Solver(words.manager, Budget(), frontend=frontend, proofs=True)
    for formula in formulas[:-20]:
        solver.add(formula)
    expected = z3_satisfiable(words.manager, formulas)
    assert certified_answer(solver, formulas[:-20], formulas[-20:]) == expected


@seeded(100)
@given(randoms)
def test_cores_are_unsatisfiable_and_minimal(random):
    words = Vocabulary(random, constants=3)
    manager = words.manager
    background = [words.formula(1)]
    candidates = [words.formula(1) for _ in range(14)]
    core = minimal_core(manager, background, candidates, Budget())
    if core is None:
        assert z3_satisfiable(manager, background + candidates)
        return
    members = [candidates[position] for position in core.members]
    assert core.minimal
    assert not z3_satisfiable(manager, background + members)
    for dropped in range(len(members)):
        assert z3_satisfiable(manager, background + members[:dropped] + members[dropped + 1 :])


@pytest.mark.parametrize("frontend", FRONTENDS)
@seeded(40)
@given(randoms)
def test_classes_are_the_entailed_ones(frontend, random):
    words = Vocabulary(random, constants=3)
    manager = words.manager
    formulas = [words.formula(1) for _ in range(4)]
    formulas += [manager.make(terms.OR, [words.atom(0), words.atom(0)]) for _ in range(3)]
    if not z3_satisfiable(manager, formulas):
        return
    seen = [term for term in manager.subterms(formulas) if not manager.is_formula(term)][:7]

    def partition(focus):
        solver = Solver(manager, Budget(), frontend=frontend)
        for formula in formulas:
            solver.add(formula)
        found = entailed_partition(
            solver, seen if focus is None else sorted(seen, key=focus.__ne__), focus is not None
        )
        assert found.exact
        return [set(members) for members in found.classes]

    class_of = {term: members for members in partition(None) for term in members}
    for one, other in itertools.combinations(seen, 2):
        can_differ = z3_satisfiable(manager, [*formulas, manager.negate(manager.equal(one, other))])
        assert (other in class_of[one]) == (not can_differ)
    for term in seen:
        assert partition(term) == [class_of[term]]
