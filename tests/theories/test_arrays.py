"""Untyped arrays, as .eq files have them, judged by Z3's own theory of arrays and the checker."""

import itertools
import random

import pytest

from cclsp.logic import terms
from cclsp.logic.budget import Budget
from cclsp.logic.symbols import ARRAY, NUMERAL, PLAIN, SELECT, STORE, VALUE
from cclsp.solver.cores import minimal_core
from cclsp.solver.engine import Answer, Solver
from cclsp.solver.entailment import entailed_partition
from cclsp.theories.registry import axioms_for
from support.generators.problems import ArrayVocabulary, certified_answer, z3_satisfiable


def denied_goal(words):
    """Two terms that are nearly the same, said to differ."""
    side = words.random.choice([words.array, words.array, words.element])(3)
    return words.manager.negate(words.manager.equal(side, words.rewritten(side)))


def uninterpreted_answer(manager, formulas):
    """Satisfiability with no theory of arrays."""
    manager = manager.copy()
    for number, symbol in enumerate(manager.symbols):
        if symbol.role == ARRAY:
            manager.symbols[number] = type(symbol)(symbol.name, symbol.domain, symbol.sort, PLAIN)
    solver = Solver(manager, Budget())
    for formula in formulas:
        solver.add(formula)
    return solver.check() is Answer.SAT


@pytest.mark.parametrize("frontend", ["dag", "ackermann"])
def test_incremental_answers(frontend):
    refuted_by_arrays = asked = 0
    for seed in range(100):
        words = ArrayVocabulary(random.Random(seed), lists=seed % 2)
        solver = Solver(words.manager, Budget(), frontend=frontend, proofs=True)
        outer = [words.formula(1) for _ in range(seed % 3)]
        for formula in outer:
            solver.add(formula)
        for _ in range(4):
            inner, assuming = [denied_goal(words)], [words.formula(0)]
            solver.push()
            solver.add(inner[0])
            formulas = outer + inner + assuming
            expected = z3_satisfiable(words.manager, formulas)
            assert certified_answer(solver, outer + inner, assuming) == expected, seed
            solver.pop()
            asked += 1
            refuted_by_arrays += not expected and uninterpreted_answer(words.manager, formulas)
    assert asked / 10 < refuted_by_arrays < asked / 2


def test_eager_instances_leave_nothing_to_the_theory():
    answers = []
    for seed in range(80):
        words = ArrayVocabulary(random.Random(seed), lists=False)
        formulas = [denied_goal(words), words.formula(1)]
        answers.append(z3_satisfiable(words.manager, formulas))
        axioms = axioms_for(words.manager, formulas)
        assert uninterpreted_answer(words.manager, formulas + axioms) == answers[-1], seed
    assert answers.count(False) > 20


def test_cores_are_minimal():
    found = 0
    for seed in range(60):
        words = ArrayVocabulary(random.Random(seed))
        manager, goal = words.manager, [denied_goal(words)]
        candidates = [words.formula(1) for _ in range(6)]
        core = minimal_core(manager, goal, candidates, Budget())
        assert (core is None) == z3_satisfiable(manager, goal + candidates)
        if core is not None:
            members = [candidates[position] for position in core.members]
            assert not z3_satisfiable(manager, goal + members)
            for dropped in members:
                assert z3_satisfiable(manager, goal + [each for each in members if each != dropped])
            found += len(members) > 0
    assert found >= 5


def test_classes_are_the_entailed_ones():
    merged = 0
    for seed in range(15):
        words = ArrayVocabulary(random.Random(seed))
        manager, formulas = words.manager, [words.atom(2)]
        sides = [words.array(2), words.element(2), words.array(2)]
        seen = list({*sides, *map(words.rewritten, sides), *map(words.rewritten, sides)})
        solver = Solver(manager, Budget())
        solver.add(formulas[0])
        if solver.check() is Answer.UNSAT:
            continue
        class_of = {t: each for each in entailed_partition(solver, seen).classes for t in each}
        for one, other in itertools.combinations(seen, 2):
            can_differ = z3_satisfiable(
                manager, [*formulas, manager.negate(manager.equal(one, other))]
            )
            assert (other in class_of[one]) == (not can_differ), seed
            merged += not can_differ
    assert merged >= 10


def test_a_read_through_many_branches_needs_few_steps():
    """There are 2^40 ways from the read to the array that it reads."""
    words = ArrayVocabulary(random.Random(0))
    manager, (index, other, first, _) = words.manager, words.constants
    array = first
    for number in range(40):
        written = manager.apply(STORE, [array, other, words.constant(f"v{number}")])
        branch = manager.apply(words.p, [words.constant(f"c{number}")])
        array = manager.make(terms.ITE, [branch, written, array])
    reads = [manager.apply(SELECT, [each, index]) for each in (array, first)]
    formulas = [manager.negate(manager.equal(*reads)), manager.negate(manager.equal(index, other))]
    solver = Solver(manager, Budget(steps=2_000_000), proofs=True)
    for formula in formulas:
        solver.add(formula)
    assert not certified_answer(solver, formulas, [])


def test_reads_through_a_long_chain_come_under_the_limit():
    """Each of the n reads would pass the stores below it, with no step of the search between."""
    words = ArrayVocabulary(random.Random(0))
    manager, first = words.manager, words.constants[0]
    array = first
    for number in range(3, 1500):
        index = manager.apply(manager.declare(str(number), (), VALUE, NUMERAL), [])
        array = manager.apply(STORE, [array, index, words.constant(f"v{number}")])
    reads = [
        manager.apply(SELECT, [array, term])
        for term in manager.subterms([array])
        if manager.role(term) == NUMERAL
    ]
    solver = Solver(manager, Budget(steps=20_000))
    solver.observe(reads)
    before = manager.count()
    assert solver.check() is Answer.UNKNOWN
    assert manager.count() - before < len(reads)
