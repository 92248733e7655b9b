"""Running out of time or room, being called off, and a solver that is wrong."""

import pytest

from cclsp.analysis.document import Analysis, analyse
from cclsp.analysis.reduction import reduce_program
from cclsp.analysis.settings import Settings
from cclsp.checker.rejection import Rejected
from cclsp.logic.budget import Budget, Cancelled
from cclsp.logic.printing import UNLIMITED, show
from cclsp.logic.terms import AND, TermManager
from cclsp.program.build import read_program
from cclsp.solver.encoding.ackermann import TooManyConstraints
from support.generators.problems import boolean_pigeonhole


def impossible(holes):
    manager = TermManager()
    return show(manager, manager.make(AND, boolean_pigeonhole(manager, holes)), UNLIMITED)


HARD = impossible(14)


def statuses(analysis):
    return [verdict.status for verdict in analysis.verdicts]


def codes(analysis):
    return [each.code.name for each in analysis.diagnostics()]


def test_a_hard_claim_is_unknown_and_names_the_limit():
    analysis = analyse(f"expect unsat {HARD}\ngoal a = a", Settings(timeout=0.05))
    assert statuses(analysis) == ["unknown", "holds"]
    (warning,) = analysis.diagnostics()
    assert warning.code.name == "claim-unknown"
    assert warning.message.endswith("limit of 0.05 s.\nMore time might decide it.")


def test_no_claim_holds_until_its_assumptions_are_known_to_be_consistent():
    analysis = analyse(f"assume {HARD}\ngoal a = a", Settings(timeout=0.05))
    assert statuses(analysis) == ["unknown"]
    assert codes(analysis) == ["claim-unknown"]


def test_undecided_assumptions_are_not_passed_in_silence():
    assert codes(analyse(f"assume {HARD}", Settings(timeout=0.05))) == ["claim-unknown"]


def test_a_claim_too_hard_for_the_first_round_is_decided_in_the_second():
    analysis = Analysis(read_program(f"expect unsat {impossible(7)}"), Settings(timeout=600))
    seen = []
    analysis.decide(Budget(), lambda: seen.append(statuses(analysis)))
    assert seen == [["pending"]]
    assert statuses(analysis) == ["holds"]


def test_a_hard_contradiction_hides_an_easy_one_inside_it():
    text = f"assume {impossible(7)}\nproblem inner {{ assume a != a }}"
    (error,) = analyse(text, Settings(timeout=600)).diagnostics()
    assert (error.code.name, error.span.start) == ("contradictory-assumptions", len("assume "))


def test_quick_claims_are_shown_before_a_hard_one_is_called_off():
    program = read_program(f"expect unsat {HARD}\ngoal a = a\ngoal a = b")
    analysis = Analysis(program, Settings(timeout=600))
    seen = []
    with pytest.raises(Cancelled):
        analysis.decide(Budget(cancelled=lambda: bool(seen)), lambda: seen.append(codes(analysis)))
    assert seen == [["goal-fails"]]
    assert statuses(analysis) == ["pending", "holds", "fails"]


def test_a_class_cut_short_says_so_and_is_still_true():
    analysis = Analysis(read_program(f"assume a = b\nassume a = c or ({HARD})"), Settings())
    block = analysis.program.blocks[0]
    found = analysis.term_class(block, analysis.program.visible_terms(block)[0], Budget(0.05))
    assert not found.exact
    assert [show(analysis.manager, term) for term in found.members] == ["a", "b"]


def test_a_reduction_past_the_limit_is_refused_where_it_arises():
    text = "goal a = a\nproblem large {\nassume f^700(a) = a\ngoal a = b\n}\ngoal f^700(a) = a"
    analysis = analyse(text + "\ngoal a = b -> f(a) = f(b)", Settings(frontend="ackermann"))
    assert statuses(analysis) == ["holds", "unchecked", "unchecked", "holds"]
    assert codes(analysis) == ["limit-exceeded", "limit-exceeded"]
    with pytest.raises(TooManyConstraints, match="200,000"):
        reduce_program(analysis.program)


def test_a_reduction_shares_what_would_be_written_exponentially_often():
    lets = [f"let p{n + 1} := p{n} and (p{n} or f(a) = b)" for n in range(60)]
    reduced = reduce_program(read_program("\n".join([*lets, "goal p0 -> p60", "goal p60"])))
    assert len(reduced) < 10_000
    assert statuses(analyse(reduced)) == ["holds", "fails"]


@pytest.mark.parametrize(
    ("checker", "expected"),
    [
        ("confirm_proof", ["unchecked", "holds"]),
        ("confirm_model", ["holds", "unchecked"]),
    ],
)
def test_a_rejected_answer_is_an_internal_error(monkeypatch, checker, expected):
    def reject(*arguments):
        raise Rejected("step 3 does not follow")

    monkeypatch.setattr(f"cclsp.prover.certifying.Certifier.{checker}", reject)
    analysis = analyse("goal a = a\nexpect sat a = b", Settings(certify=True))
    assert statuses(analysis) == expected
    (error,) = analysis.diagnostics()
    assert error.code.name == "internal-error"
    assert "step 3 does not follow" in error.message


def test_blocks_may_nest_deeply():
    depth = 3000
    opening = [f"problem b{n} {{\nassume x{n} = x{n + 1}" for n in range(depth)]
    text = "\n".join([*opening, f"goal x0 = x{depth}", *depth * ["}"], "goal x0 = x1"])
    assert statuses(analyse(text)) == ["holds", "fails"]
