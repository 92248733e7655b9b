"""The trace of DPLL(T): its search, its abstraction and its words."""

import itertools
from random import Random

import pytest

from cclsp.explain.traces.dpll import Assigned, Checked, Conflict, Learnt, Search
from cclsp.explain.traces.trace import trace
from cclsp.logic.budget import Budget
from support.generators.small_documents import last_claim, seeds
from support.process import run

FIVE_CLAUSES = "expect sat (A | B | C) & (~A | ~B | ~C) & (~A | B | C) & (~B | C) & (B | ~C)"
TEXTBOOK = "expect unsat g(a) = c & (f(g(a)) != f(c) | g(a) = d) & c != d"


def traced(text, method="dpll"):
    return trace(*last_claim(text), Budget(), method)


def test_five_clauses_are_traced_by_dpll_unasked_and_in_a_page(snapshot):
    snapshot("trace-five-clauses.txt", traced(FIVE_CLAUSES, None))


def test_cores_come_back_from_congruence_closure(snapshot):
    snapshot("trace-dpll-textbook.txt", traced(TEXTBOOK))


def test_the_command_chooses_by_the_number_of_disjuncts_or_as_it_is_told():
    def method(text, *flags):
        output = run("trace", "-", *flags, stdin=text).stdout
        return ["dnf"] * ("=== Disjunct" in output) + ["dpll"] * ("DPLL(T)" in output)

    assert method(TEXTBOOK) == method(FIVE_CLAUSES, "--method", "dnf") == ["dnf"]
    assert method(FIVE_CLAUSES) == method(TEXTBOOK, "--method=dpll") == ["dpll"]
    assert run("trace", "-", "--method", "cdcl", stdin=TEXTBOOK).returncode == 2


def test_every_step_of_the_search_is_justified():
    """The theory forbids two sets of literals."""
    for random in map(Random, seeds(150)):
        literals = [sign * variable for variable in range(1, 7) for sign in (1, -1)]
        clauses = [tuple(random.sample(literals, 3)) for _ in range(random.randint(10, 40))]
        cores = [random.sample(literals, 2) for _ in range(2)]
        models = [
            model
            for signs in itertools.product((1, -1), repeat=6)
            for model in [{sign * at for at, sign in enumerate(signs, 1)}]
            if all(model & set(each) for each in clauses)
        ]
        allowed = [model for model in models if not any(model >= set(core) for core in cores)]

        def theory(assignment, cores=cores):
            return next((core for core in cores if set(assignment) >= set(core)), None)

        search = Search(clauses, theory)
        for event in search.run():
            if isinstance(event, Assigned) and event.reason is not None:
                others = set(search.clauses[event.reason]) - {event.literal}
                assert all(-literal in search.trail for literal in others)
            elif isinstance(event, Conflict):
                assert all(-literal in search.trail for literal in search.clauses[event.clause])
            elif isinstance(event, Learnt):
                assert all(model & set(search.clauses[-1]) for model in allowed)
        if isinstance(event, Checked):
            assert all(set(event.assignment) & set(clause) for clause in clauses)
        else:
            assert not allowed


def test_it_ends_as_the_solver_does_on_random_formulas():
    def term(random, depth):
        forms = ["f({})", "m[{}]", "m[a := {}][b]", "car(cons({}, c))", "(if P then {} else a)"]
        if depth == 0 or random.random() < 0.5:
            return random.choice("abc1")
        return random.choice(forms).format(term(random, depth - 1))

    def formula(random, depth):
        if depth == 0:
            atoms = ["{} = {}", "{} != {}", "p({})", "P", "distinct({}, {}, c)", "true"]
            return random.choice(atoms).format(term(random, 2), term(random, 1))
        form = random.choice(["({} & {})", "({} & {})", "({} | {})", "({} -> {})", "~({} <-> {})"])
        return form.format(formula(random, depth - 1), formula(random, random.randrange(depth)))

    answers = []
    for random in map(Random, seeds(120)):
        analysis, claim = last_claim(f"expect sat {formula(random, 3)} & {formula(random, 2)}")
        last = trace(analysis, claim, Budget(), "dpll").splitlines()[-1]
        answers.append(analysis.verdicts[0].satisfiable)
        assert ("Satisfiable, as" if answers[-1] else "Unsatisfiable, not as") in last
    assert min(answers.count(True), answers.count(False)) >= 15


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("expect sat (a = b | a = c) & b != a", "  p1   a = b\n  p2   a = c\n\n"),
        ("expect sat p1 & (a = b | q)", "  p2   a = b\n"),
        ("goal (a = b & p | a = b & q) -> f(a) = f(b)", "  q1   a = b and p\n"),
        ("assume forall x. p(x) or q(x)\ngoal p(a) or q(a)", "line 1, with x := a"),
        ("assume forall x, y. x + y = y + x\ngoal a + b = b + a", "axioms and laws"),
        ("expect unsat false", "C1   false"),
        ("expect sat true", "every clause is true\n"),
    ],
)
def test_the_abstraction(text, said):
    assert said in traced(text)
