"""After a command that might have ruled a model out is refused, the answer is never `sat`."""

import pytest

from support.smtlib import PRELUDE, respond, run_session

SLIPS = [
    "(assert (let ((x p) (y (not x))) (and x y)))",
    "(assert (and p (not p) typo))",
    "(assert p (not p))",
    "(assert (f a))",
    "(asert false)",
    "(Assert false)",
    "((assert false))",
    "assert false",
    "(assert (and p q)) (not p))",
    "(assert (and p q)) false)",
    "(declare-const x U (assert false))",
    "(set-info :status unsat (assert false))",
    "(declare-const x V) (assert (distinct x x))",
    "(define-fun d () Bool (and p (not p) typo)) (assert d)",
    "(define-fun d () Bool true) (define-fun d () Bool false) (assert d)",
    "(declare-const a Bool) (declare-const b Bool) (assert (distinct a b))",
    "(define-sort U () Bool)",
    "(assert (! true :named n)) (assert (! false :named n))",
]
BEYOND = [
    "(declare-const n (_ BitVec 8))",
    "(declare-const n (Array U String))",
    "(declare-datatype D ((one)))",
    "(define-fun-rec d ((x Bool)) Bool (not (d x)))",
    "(assert (match a ((x false))))",
    "(assert (= #b0 #b1))",
    '(assert (= "a" "b"))',
    "(assert ((_ extract 0 0) a))",
    f"(assert (= 1 {'9' * 5000}))",
]


def answers(script):
    return [each for each in respond(PRELUDE + script) if each in ("sat", "unsat", "unknown")]


@pytest.mark.parametrize("command", SLIPS + BEYOND, ids=lambda command: command[:60])
def test_sat_waits_for_the_level_to_be_popped_and_unsat_stands(command):
    script = f"""(push 1) {command} (check-sat) (get-info :reason-unknown)
        (push 1) (check-sat-assuming (r)) (pop 1) (check-sat) (check-sat-assuming (r (not r)))
        (pop 1) (check-sat)"""
    responses, session = run_session(PRELUDE + script)
    assert responses[-6] == "unknown"
    assert responses[-5].startswith('(:reason-unknown "a command was refused at line 2 column')
    assert responses[-4:] == ["unknown", "unknown", "unsat", "sat"]
    assert session.failed


@pytest.mark.parametrize("command", SLIPS)
def test_a_client_that_reads_each_reply_knows_what_was_refused(command):
    assert answers(f"(set-option :print-success true) {command} (check-sat)") == ["sat"]


@pytest.mark.parametrize("command", BEYOND, ids=lambda command: command[:60])
def test_what_is_beyond_us_costs_sat_for_every_client(command):
    assert answers(f"(set-option :print-success true) {command} (check-sat)") == ["unknown"]


def test_asking_for_replies_afterwards_is_too_late():
    assert answers("(assert typo) (set-option :print-success true) (check-sat)") == ["unknown"]


@pytest.mark.parametrize(
    "command",
    [
        "(declare-const x V)",
        "(define-fun d () Bool typo)",
        "(declare-const a U)",
        "(declare-sort U 0)",
        "(assert p))",
        "(get-model)",
        "(get-objectives)",
        "(simplify p)",
        "(check-sat-assuming (typo))",
        "(pop 1)",
    ],
)
def test_an_error_that_loses_no_assertion_leaves_sat(command):
    responses, session = run_session(f"{PRELUDE} {command} (check-sat)")
    assert (responses[1:], session.failed) == (["sat"], True)


@pytest.mark.parametrize("reset", ["(reset)", "(reset-assertions)"])
def test_a_reset_starts_afresh(reset):
    assert answers(f"(assert typo) (check-sat) {reset} (check-sat)") == ["unknown", "sat"]


def test_after_a_refused_push_a_pop_takes_the_wrong_level():
    assert answers("(push) (assert false) (push one) (pop) (check-sat)") == ["unknown"]


def test_a_refused_global_definition_outlives_its_level():
    script = """(set-option :global-declarations true) (define-const d Bool true)
        (push) (define-const d Bool false) (pop) (assert d) (check-sat)"""
    assert respond(script)[1:] == ["unknown"]


def test_a_refused_check_leaves_no_earlier_model():
    responses = respond(PRELUDE + "(check-sat) (check-sat-assuming (p typo)) (get-value (p))")
    assert "there is no model" in responses[2]


UNSUPPORTED = """(declare-const x (_ BitVec 8)) (declare-const y (_ BitVec 16))
    (define-sort Word () (_ BitVec 32)) (declare-fun k (Word) U) (define-fun d () Bool (bvult x x))
    (assert (= x (bvadd x #x01))) (assert (and p d)) (assert (= a (k z)))"""


def test_an_unsupported_sort_gets_one_error():
    script = f"{PRELUDE}{UNSUPPORTED} (assert typo) (declare-const s String) (check-sat)"
    assert respond(script) == [
        '(error "line 2 column 21: the sort BitVec is not supported")',
        '(error "line 4 column 83: typo is not declared")',
        '(error "line 4 column 106: the sort String is not supported")',
        "unknown",
    ]


def test_a_datatype_gets_one_reply():
    script = """(declare-datatypes ((Colour 0)) (((red) (green)))) (declare-const x Colour)
        (assert (distinct x red)) (assert (distinct red green)) (check-sat)"""
    assert respond(script) == ["unsupported", "unknown"]


def test_whoever_waits_for_a_reply_gets_one():
    responses = respond(f"{PRELUDE} (set-option :print-success true) {UNSUPPORTED}")
    assert [each[:6] for each in responses[1:]] == ["(error"] * 8
    responses = respond(f"{PRELUDE} {UNSUPPORTED} (check-sat-assuming (d)) (get-value (x))")
    assert [each[:6] for each in responses] == ["(error"] * 3


def test_an_unsupported_sort_is_reported_again_once_its_error_has_been_popped():
    level = "(push) (declare-const x String) (declare-const y String) (check-sat) (pop)"
    assert [each[:7] for each in respond(level * 2)] == ["(error ", "unknown"] * 2
