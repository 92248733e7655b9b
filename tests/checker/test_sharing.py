"""A checker that lives through many answers must forget just what no longer holds."""

import random

import pytest

from cclsp.checker.clock import Clock
from cclsp.checker.premises import Premises
from cclsp.checker.proofs import ProofChecker
from cclsp.checker.rejection import Rejected
from cclsp.checker.valuations import ValuationChecker
from cclsp.logic.budget import Budget, Cancelled, OutOfTime
from cclsp.logic.evidence import EQUALITY, PREMISE, RESOLUTION, Proof, Refutation, Step, Valuation
from cclsp.logic.symbols import BOOL
from cclsp.logic.terms import DISTINCT, NO_TERM, TermManager
from cclsp.program.build import read_program
from cclsp.prover.certifying import Certifier
from cclsp.prover.patches import Patch
from cclsp.solver.engine import Answer, Solver
from support.evidence import check_proof
from support.generators.problems import Vocabulary, boolean_pigeonhole


def read(*formulas):
    program = read_program("\n".join(f"assume {each}" for each in formulas))
    assert not program.diagnostics
    return program.manager, [each.formula for each in program.assumptions]


def loaded(manager, formulas):
    solver = Solver(manager, Budget(), proofs=True)
    for formula in formulas:
        solver.add(formula)
    return solver


def holding(formulas, premises=None):
    """Those that stay in their places keep their serials."""
    premises = premises or Premises()
    while premises.formulas.to_list() != formulas[: premises.count()]:
        premises.keep(premises.count() - 1)
    premises.add(formulas[premises.count() :])
    return premises


class Counting(Budget):
    """The checker looks at its budget once for so much work."""

    looks = 0

    def expired(self):
        self.looks += 1
        return super().expired()


def test_a_step_goes_with_the_premise_that_it_rests_on():
    manager, (p, other, not_p) = read("p", "q", "not p")
    proof = Proof([Step(PREMISE, [2 * each], NO_TERM, []) for each in (p, not_p)])
    proof.add(RESOLUTION, [], NO_TERM, [0, 1])
    premises = Premises()
    checker = ProofChecker(manager, premises, proof, Clock())
    for fewer in ([p], [not_p], [p, other], [other, not_p], [p, p], []):
        holding([p, p, other, not_p], premises)
        checker.check(Refutation(proof, 2, []))
        holding(fewer, premises)
        with pytest.raises(Rejected, match="premise"):
            checker.check(Refutation(proof, 2, []))


def test_only_the_steps_that_are_needed_count():
    manager, (p, not_p) = read("p", "not p")
    steps = [Step(PREMISE, [2 * each], NO_TERM, []) for each in (p, not_p)]
    steps.append(Step(EQUALITY, [], NO_TERM, []))
    check_proof(manager, [p, not_p], Proof([*steps, Step(RESOLUTION, [], NO_TERM, [0, 1])]))
    with pytest.raises(Rejected, match="step 2 "):
        check_proof(manager, [p, not_p], Proof([*steps, Step(RESOLUTION, [], NO_TERM, [0, 2])]))


def two_copies(count):
    """Each line rests on all before it, through functions, conditions and predicates."""
    shapes = [
        "f(@{0}, g(@{1}))",
        "if @{0} = @{1} then g(@{0}) else @{1}",
        "if p(@{0}) then 1 else 2",
    ]
    return [
        f"@{n} = ({shapes[n % 3].format(n - 1, n // 2)})".replace("@", copy)
        for n in range(1, count + 1)
        for copy in "xy"
    ]


def test_claims_share_their_congruences_while_these_hold():
    count, lines = 200, two_copies(200)
    goals = [f"x{n} != y{n}" for n in range(count, count - 30, -1)]
    manager, formulas = read(*lines, "x0 = y0", "x0 = z", "z = y0", *goals)
    outer, (direct, *indirect), denials = formulas[:400], formulas[400:403], formulas[403:]
    solver, certifier = loaded(manager, outer), Certifier(manager)
    for inner in ([direct], indirect, [direct]):
        solver.push()
        for formula in inner:
            solver.add(formula)
        sizes = []
        for denial in denials:
            solver.push()
            solver.add(denial)
            assert solver.check() is Answer.UNSAT
            holding([*outer, *inner, denial], certifier.premises)
            assert certifier.confirm(solver, Answer.UNSAT, Budget())
            proof = solver.refutation().proof
            sizes.append(proof.count())
            solver.pop()
        solver.pop()
    added = range(sizes[-20], sizes[-1])
    assert sum(proof.width(step) for step in added) < 20 * 20


def test_a_lemma_is_checked_without_a_look_at_what_lies_below_it():
    manager, (equation,) = read("f(a) = f(b)")
    symbol, term = manager.head(manager.argument(equation, 0)), manager.argument(equation, 0)
    for _ in range(30_000):
        term = manager.apply(symbol, [term])
    above = [manager.apply(symbol, [each]) for each in (term, manager.argument(equation, 1))]
    formulas = [
        manager.equal(term, manager.argument(equation, 1)),
        manager.negate(manager.equal(*above)),
    ]
    steps = [Step(PREMISE, [2 * each], NO_TERM, []) for each in formulas]
    steps.append(Step(EQUALITY, [2 * each + 1 for each in formulas], NO_TERM, []))
    budget = Counting()
    proof = Proof([*steps, Step(RESOLUTION, [], NO_TERM, [0, 1, 2])])
    ProofChecker(manager, holding(formulas), proof, Clock(budget)).check(Refutation(proof, 3, []))
    assert budget.looks == 0


def test_checking_can_be_called_off_or_run_out_of_time_and_is_not_done_twice():
    manager = TermManager()
    formulas = boolean_pigeonhole(manager, 6)
    solver = loaded(manager, formulas)
    assert solver.check() is Answer.UNSAT
    refutation = solver.refutation()
    for error, budget in [(Cancelled, Budget(cancelled=lambda: True)), (OutOfTime, Budget(0))]:
        with pytest.raises(error):
            ProofChecker(manager, holding(formulas), refutation.proof, Clock(budget)).check(
                refutation
            )
    certifier, budgets = Certifier(manager), [Counting(), Counting()]
    certifier.premises.add(formulas)
    for budget in budgets:
        assert certifier.confirm(solver, Answer.UNSAT, budget)
    assert budgets[0].looks > budgets[1].looks == 0


class Named(Valuation):
    """Values by the names of a term's symbol and of its arguments' symbols."""

    def __init__(self, manager, values):
        self.manager, self.values = manager, values

    def value(self, term):
        parts = [term, *self.manager.arguments(term)]
        return self.values["".join(self.manager.symbol(each).name for each in parts)]


@pytest.mark.parametrize(
    ("damage", "reason"),
    [
        ({"b": 2}, "clashes"),
        ({"fb": 4}, "formula 1 false"),
        ({"2": 6}, "clashes"),
        ({"pa": 0}, "formula 2 false"),
        ({"q": 7}, "another sort"),
        ({"b": 1}, "another sort"),
        ({"b": -1}, "another sort"),
        ({"1": 2, "p1": 0}, "clashes"),
    ],
)
@pytest.mark.parametrize("is_first", [True, False])
def test_damaged_values(damage, reason, is_first):
    manager, formulas = read("f(a) != f(b)", "p(a) or q", "p(1) -> p(2)")
    right = {"a": 2, "b": 3, "fa": 4, "fb": 5, "pa": 1, "q": 0, "1": 6, "2": 7, "p1": 1, "p2": 1}
    checker = ValuationChecker(manager, holding(formulas), Clock())
    if not is_first:
        checker.check(Named(manager, right))
    with pytest.raises(Rejected, match=reason):
        checker.check(Named(manager, right | damage))


def test_values_alone_are_no_model_of_a_theory():
    manager, (plain, *others) = read("a = b", "car(a) = b", "a[b] = b", "forall x. f(x) = x")
    manager.declare_arrays(2, BOOL, BOOL)
    five = [manager.apply(manager.declare(f"a{n}", (), 2), []) for n in range(5)]
    premises = holding([plain])
    checker = ValuationChecker(manager, premises, Clock())
    for formula in [*others, manager.make(DISTINCT, five)]:
        premises.add([formula])
        assert not checker.applies()
        with pytest.raises(Rejected, match="values alone"):
            checker.check(Valuation())
        premises.keep(1)
        assert checker.applies()


def test_a_model_stands_in_only_for_its_premises_and_for_what_it_makes_true():
    manager, (pair, first, second, false, unknown, quantified) = read(
        "x = cons(a, b)", "a != b", "a != b or p", "a = b", "f(a) = a", "a != b or forall y. q(y)"
    )
    certifier, solver = Certifier(manager), loaded(manager, [pair, first])

    def stands_in(*formulas):
        holding([pair, *formulas], certifier.premises)
        return certifier.has_model()

    assert solver.check() is Answer.SAT and not stands_in(first)
    assert certifier.confirm(solver, Answer.SAT, Budget())
    assert stands_in(second)
    assert not any(stands_in(second, each) for each in (false, unknown, quantified))
    assert not stands_in(false, second)


class Guess(Valuation):
    def __init__(self, values):
        self.values = values

    def value(self, term):
        return self.values[term]


def accepts(checker, values):
    try:
        checker.check(Guess(values))
    except Rejected:
        return False
    return True


def test_a_history_of_models_changes_no_judgement():
    judgements = []
    for choose in map(random.Random, range(25)):
        words = Vocabulary(choose, constants=3)
        manager, formulas, premises = words.manager, [], Premises()
        checker = ValuationChecker(manager, premises, Clock())
        for _ in range(12):
            formulas = [*formulas[: choose.randint(1, 4)], words.formula(1)]
            solver = loaded(manager, formulas)
            holding(formulas, premises)
            if not checker.applies() or solver.check() is not Answer.SAT:
                formulas.pop()
                continue
            terms = [term for term in manager.subterms(formulas) if manager.head(term) >= 0]
            values = {term: solver.value(term) for term in terms}
            assert accepts(checker, values)
            if terms and choose.random() < 0.5:
                values[choose.choice(terms)] = values[choose.choice(terms)]
                judgements.append(accepts(ValuationChecker(manager, premises, Clock()), values))
                assert accepts(checker, values) == judgements[-1]
    assert set(judgements) == {True, False}


def test_a_change_is_accepted_only_if_it_leaves_a_model_of_all_the_premises():
    judgements = []
    for choose in map(random.Random, range(400)):
        words = Vocabulary(choose, constants=8)
        manager, formulas = words.manager, [words.formula(choose.randrange(2)) for _ in range(4)]
        checker = ValuationChecker(manager, holding(formulas[:3], premises := Premises()), Clock())
        positions = choose.choice([[3], [2, 3], [1, 2, 3], [2]])
        solvers = [
            loaded(manager, formulas[:3]),
            loaded(manager, [formulas[at] for at in positions]),
        ]
        if any(each.check() is not Answer.SAT for each in solvers) or not checker.applies():
            continue
        checker.check(solvers[0].valuation())
        holding(formulas, premises)
        if not checker.applies():
            continue
        patch = Patch(manager, checker, positions)
        fits = patch.fit(solvers[1].valuation())
        terms = [term for term in manager.subterms(formulas) if manager.head(term) >= 0]
        changed = set(manager.subterms([formulas[at] for at in positions]))
        new = patch if fits or choose.random() < 0.5 else solvers[1].valuation()
        values = {t: (new if t in changed else solvers[0].valuation()).value(t) for t in terms}
        try:
            checker.check_change(positions, Guess(values))
            judgements.append(True)
            assert accepts(ValuationChecker(manager, premises, Clock()), values)
        except Rejected:
            judgements.append(False)
    assert min(judgements.count(True), judgements.count(False)) >= 10
