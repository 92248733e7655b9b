"""Arrays: Z3's own theory confirms each answer, and Z3 evaluates each printed model."""

import itertools
import re
from collections import Counter

import pytest

from cclsp.checker.models import check_model
from cclsp.logic.budget import Budget
from cclsp.smtlib.interpreter import Interpreter
from cclsp.solver.engine import Answer, Solver
from support.evidence import check_proof
from support.generators.smtlib_arrays import FAMILIES, RandomArrays, with_arrays
from support.smtlib import PRELUDE, Assertions, ask_z3, parse, respond, unparse

SORTS = "(declare-sort U 0) (declare-sort V 0)"
ACKERMANN_STEPS = 3_000
Z3_LIMIT = "(set-option :rlimit 200000)"


class Conversation:
    """A session, and beside it a solver with the other front end that is given the same terms."""

    def __init__(self, family, seed):
        self.random = RandomArrays(family, seed)
        self.responses = []
        self.session = Interpreter(self.responses.append, certify=seed % 2 == 1)
        self.assertions = Assertions()
        self.manager = self.assertions.manager
        self.ackermann = Solver(self.manager, Budget(), frontend="ackermann", proofs=True)
        self.levels = [[]]
        self.script = ""
        self.seen = Counter()
        self.say(SORTS + self.random.sort_definitions() + self.random.declarations())

    def say(self, command):
        self.responses.clear()
        self.script += with_arrays(command) + "\n"
        self.session.feed(with_arrays(command))
        if not command.startswith(("(check-sat", "(get-")):
            self.assertions.run(with_arrays(command))
        assert not self.session.failed, (self.script, self.responses)
        return "".join(self.responses).strip()

    def push(self, formula):
        self.levels.append([formula])
        self.say(f"(push) (assert {formula})")
        self.ackermann.push()
        self.ackermann.add(self.assertions.formulas()[-1])

    def pop(self):
        self.levels.pop()
        self.say("(pop)")
        self.ackermann.pop()

    def step(self):
        choose = self.random.choose
        while len(self.levels) > choose.randint(2, 2 * self.random.deepest):
            self.pop()
        self.push(self.random.fact())
        self.push(self.random.question())
        self.check()
        if choose.random() < 0.8:
            self.pop()

    def check(self):
        formulas = [formula for level in self.levels for formula in level]
        answer = self.say("(check-sat)")
        problem = f"{self.random.declarations()} (assert (and {' '.join(formulas)})) (check-sat)"
        (real,) = ask_z3(Z3_LIMIT + SORTS + self.random.sort_definitions() + with_arrays(problem))
        assert real in (answer, "unknown"), self.script
        self.seen["left by Z3"] += real == "unknown"
        self.check_by_ackermann(answer)
        self.seen[answer] += 1
        if answer == "sat":
            self.confirm_model(formulas)
        elif ask_z3(SORTS + self.random.uninterpreted_arrays() + problem) == ["sat"]:
            self.seen["unsat by the axioms"] += 1

    def check_by_ackermann(self, answer):
        formulas = self.assertions.formulas()
        # Over arrays of a finite sort it can take minutes. Steps end it alike on any machine.
        self.ackermann.budget = Budget(steps=ACKERMANN_STEPS)
        found = self.ackermann.check()
        if found == Answer.UNKNOWN:
            self.seen["left by Ackermann"] += 1
            return
        assert found == Answer(answer), self.script
        if answer == "sat":
            check_model(self.manager, formulas, self.ackermann.model())
        else:
            check_proof(self.manager, formulas, self.ackermann.refutation())

    def confirm_model(self, formulas):
        """Abstract values become integers, so that Z3 has only closed terms to evaluate."""
        terms = [self.random.term(sort, 2) for sort in self.random.sorts]
        terms += [self.random.question() for _ in range(3)]
        values = parse(self.say(f"(get-value ({' '.join(terms)}))"))
        model = " ".join(map(unparse, parse(self.say("(get-model)"))))
        facts = formulas + [f"(= {unparse(term)} {unparse(value)})" for term, value in values]
        script = f"{model} (assert (not (and {' '.join(facts)}))) (check-sat)"
        script = re.sub(r"\(as @[UV]_(\d+) [UV]\)", r"\1", with_arrays(script))
        integers = "(define-sort U () Int) (define-sort V () Int)"
        assert ask_z3(integers + script) == ["unsat"], self.script + script


@pytest.mark.parametrize("family", FAMILIES)
def test_z3_confirms_random_scripts(family):
    seen = Counter()
    for seed in range(8):
        conversation = Conversation(family, seed)
        for _ in range(6):
            conversation.step()
        seen += conversation.seen
    checks = seen["sat"] + seen["unsat"]
    assert min(seen["sat"], seen["unsat by the axioms"]) >= checks / 5
    assert seen["left by Ackermann"] <= checks / 2
    assert seen["left by Z3"] <= checks / 10


@pytest.mark.parametrize(
    ("sort", "count"),
    [
        ("(Array Bool Bool)", 4),
        ("(Array Bool (Array Bool Bool))", 6),
    ],
)
def test_a_finite_sort_has_room_for_so_many_values(sort, count):
    names = [f"x{k}" for k in range(count)]
    script = "".join(f"(declare-const {name} {sort})" for name in names)
    script += f"(assert (distinct {' '.join(names)})) (check-sat)"
    assert respond(script, certify=True) == ["sat"]


def test_a_finite_sort_has_no_more_values_even_as_an_argument():
    script = PRELUDE + "(declare-fun k ((Array Bool Bool)) U)"
    script += "".join(f"(declare-const x{k} (Array Bool Bool))" for k in range(5))
    script += "(assert (distinct (k x0) (k x1) (k x2) (k x3) (k x4))) (check-sat)"
    assert respond(script, certify=True) == ["unsat"]


def test_arrays_with_different_defaults_are_equal_once_every_index_is_written():
    script = """(declare-const m (Array Bool Int)) (declare-const n (Array Bool Int))
        (assert (distinct (select m true) (select m false) (select n true) (select n false)))
        (check-sat)"""
    for first, second in itertools.permutations(["true", "false"]):
        half = f"(store m {first} (select n {first}))"
        whole = f"(store {half} {second} (select n {second}))"
        asked = f"(eval (= n {half})) (eval (= n {whole}))"
        assert respond(script + asked) == ["sat", "false", "true"]


def test_array_sorts_come_through_definitions_and_outlive_a_pop():
    script = """(define-sort Table (K E) (Array K (Array K E)))
        (push) (declare-const m (Table U Bool)) (check-sat) (pop)
        (declare-const m (Array U (Array U Bool)))
        (define-fun at ((t (Table U Bool)) (x U)) Bool (select (select t x) x))
        (assert (not (at (store m a (store (select m a) a true)) a))) (check-sat)"""
    assert respond(PRELUDE + script, certify=True) == ["sat", "unsat"]


def test_an_array_that_nothing_constrains_has_a_value():
    script = "(declare-const m (Array Int (Array U Bool))) (check-sat) (eval m) (eval (select m 3))"
    inner = "((as const (Array U Bool)) false)"
    outer = f"((as const (Array Int (Array U Bool))) {inner})"
    assert respond(PRELUDE + script) == ["sat", outer, inner]


def test_a_core_over_arrays_is_minimal():
    script = """(declare-const m (Array U U))
        (assert (! (distinct a b) :named apart)) (assert (! (= (select m a) c) :named idle))
        (assert (! (distinct (select (store m a c) b) (select m b)) :named changed))
        (check-sat) (get-unsat-core)"""
    assert respond(PRELUDE + script) == ["unsat", "(apart changed)"]


def test_a_script_may_declare_the_names_of_arrays_for_itself():
    script = """(declare-sort Array 0) (declare-const m Array)
        (declare-fun select (Array U) U) (declare-fun store (Array U U) Array)
        (assert (distinct (select (store m a b) a) b)) (check-sat)"""
    assert respond(PRELUDE + script) == ["sat"]


def test_formulas_that_differ_say_nothing_of_the_predicates_equal_to_them():
    script = """(declare-const m (Array Bool Bool)) (declare-const n (Array Bool Bool)) (assert r)
        (assert (distinct (store (store m true q) q p) (store (store n true q) q p))) (check-sat)"""
    assert respond(PRELUDE + script, certify=True) == ["sat"]
