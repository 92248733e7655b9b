"""The commands, their modes and their responses."""

import itertools

import pytest

from cclsp.checker.rejection import Rejected
from cclsp.logic.budget import Cancelled
from cclsp.prover import certifying
from cclsp.version import VERSION
from support.smtlib import PRELUDE, parse, respond, run_session


def pigeonhole(holes):
    """Unsatisfiable, exponentially hard, and with no symmetry between constants to break."""
    pigeons = range(holes + 1)
    lines = [f"(declare-const s{p}_{h} Bool)" for p in pigeons for h in range(holes)]
    lines += [f"(assert (or {' '.join(f's{p}_{h}' for h in range(holes))}))" for p in pigeons]
    for p, q in itertools.combinations(pigeons, 2):
        lines += [f"(assert (not (and s{p}_{h} s{q}_{h})))" for h in range(holes)]
    return "\n".join(lines)


@pytest.mark.parametrize(
    ("script", "responses"),
    [
        ("(push 1) (assert false) (check-sat) (pop 1) (check-sat)", ["unsat", "sat"]),
        ("(push 3) (assert false) (check-sat) (pop 1) (check-sat) (pop 2)", ["unsat", "sat"]),
        ("(assert p) (push) (assert (not p)) (push 0) (pop 0) (check-sat)", ["unsat"]),
        ("(push 1) (declare-const x U) (pop 1) (declare-const x Bool) (assert x)", []),
        ("(push 1) (declare-sort V 0) (pop 1) (declare-sort V 1)", []),
        ("(push 1) (assert (! p :named n)) (pop 1) (check-sat) (get-assignment)", ["sat", "()"]),
        (
            "(assert false) (check-sat) (reset-assertions) (declare-sort U) (check-sat)",
            ["unsat", "sat"],
        ),
        ("(assert false) (reset) (set-logic QF_UF) (declare-sort U 0) (check-sat)", ["sat"]),
        (
            "(push 999999999999) (pop 9) (get-info :assertion-stack-levels)",
            ["(:assertion-stack-levels 999999999990)"],
        ),
        ("(check-sat-assuming (p (not p))) (check-sat-assuming ())", ["unsat", "sat"]),
        (
            "(assert (=> p r)) (check-sat-assuming (p q (not r))) (get-unsat-assumptions)",
            ["unsat", "(p (not r))"],
        ),
        (
            "(assert (! p :named |a b|)) (assert (! q :named n)) (assert (not p)) (check-sat)"
            " (get-unsat-core) (get-unsat-assumptions)",
            ["unsat", "(|a b|)", "()"],
        ),
        (
            "(assert (and (! p :named m) q)) (assert (not (! p :named n)))"
            " (check-sat) (get-unsat-core)",
            ["unsat", "()"],
        ),
        (
            "(assert (not (! (= (! a :named t) b) :named n))) (check-sat) (get-assignment)",
            ["sat", "((n false))"],
        ),
        (
            "(assert (distinct a b)) (check-sat) (get-value (a b (= a |b|)))"
            " (get-value ((= b (as @U_1 U))))",
            [
                "sat",
                "((a (as @U_0 U)) (b (as @U_1 U)) ((= a |b|) false))",
                "(((= b (as @U_1 U)) true))",
            ],
        ),
        (
            "(assert p) (check-sat) (define-fun d () Bool (not p)) (get-value (d))"
            " (define-fun e ((x Bool)) Bool (or x d)) (declare-sort V) (declare-const v V)"
            " (get-value ((e p) v)) (eval (e d) :completion true)",
            ["sat", "((d false))", "(((e p) true) (v (as @V_0 V)))", "false"],
        ),
        (
            "(assert false) (check-sat) (define-const d Bool p) (get-unsat-core)",
            ["unsat", "()"],
        ),
        (
            "(define-fun d ((x Bool)) Bool (not x)) (assert (! (d p) :named n)) (check-sat)"
            " (get-assignment) (check-sat-assuming ((d (d p))))",
            ["sat", "((n true))", "unsat"],
        ),
        ("(assert p) (push 1) (assert (or  p q)) (get-assertions)", ["(p\n (or  p q))"]),
        ('(echo "a ""b"" ; )")', ['"a ""b"" ; )"']),
        ("(set-info :status unsat) (set-info :x (a (b))) (set-info :y) (check-sat)", ["sat"]),
        ("(get-info :name) (get-info :version)", ['(:name "cclsp")', f'(:version "{VERSION}")']),
        ("(get-info :error-behavior)", ["(:error-behavior continued-execution)"]),
        ("(set-option :random-seed 7) (get-option :random-seed)", ["7"]),
        ("(set-option :x 1) (get-option :x) (get-info :x) (get-proof)", ["unsupported"] * 4),
        (
            "(set-option :produce-proofs true) (get-option :produce-proofs)",
            ["unsupported", "false"],
        ),
        ('(set-option :regular-output-channel "out.txt")', ["unsupported"]),
        (
            "(set-option :print-success true) (assert p) (check-sat) (exit) (check-sat)",
            ["success", "success", "sat", "success"],
        ),
        ("(set-option :print-success true) (reset) (push 1)", ["success", "success"]),
    ],
)
def test_responses(script, responses):
    found, session = run_session(PRELUDE + script)
    assert found == responses
    assert not session.failed


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("(push 1) (pop 2)", "cannot pop 2 levels: 1 pushed"),
        (f"(push {'9' * 5000})", "is too large"),
        ("(get-model)", "there is no model: there has been no check-sat"),
        (
            "(check-sat) (assert p) (get-value (p))",
            "there is no model: there has been no check-sat",
        ),
        ("(assert false) (check-sat) (get-model)", "the last check-sat answered unsat"),
        ("(check-sat) (get-unsat-core)", "the last check-sat answered sat"),
        ("(check-sat) (get-value ())", "expected a term"),
        ("(check-sat) (get-value (a)) (assert (= a @U_0))", "@U_0 is not declared"),
        ("(check-sat) (get-info :reason-unknown)", "did not answer unknown"),
        ("(check-sat-assuming (a))", "must have sort Bool"),
        ("(check-sat p)", "expected ')' to end the command"),
        ("(set-option :produce-models false) (check-sat) (get-model)", "needs :produce-models"),
        ("(set-option :print-success 1)", ":print-success takes true or false"),
        ("(set-option :global-declarations true)", "must be set before set-logic"),
        ("(set-logic QF_UF)", "set-logic may come only once"),
        ("(reset-assertions) (assert p)", "p is not declared"),
        ("(simplify p)", "simplify is not a command of SMT-LIB 2.6"),
        ("()", "expected the name of a command"),
        ("assume a = b\ngoal b = a\n", "expected a command, in brackets, but found assume"),
        (")", "expected a command, in brackets, but found ')'"),
    ],
)
def test_one_error_and_the_script_goes_on(script, message):
    responses, session = run_session(PRELUDE + script + '(echo "on")')
    assert [each for each in responses if each.startswith("(error")] == [responses[-2]]
    assert message in responses[-2]
    assert responses[-1] == '"on"'
    assert session.failed


def test_global_declarations_outlive_their_level():
    script = """(set-option :global-declarations true) (push 1) (declare-const p Bool)
        (assert (! p :named n)) (pop 1) (reset-assertions) (assert (not p)) (check-sat)
        (get-assignment)"""
    assert respond(script) == ["sat", "((n false))"]


def test_the_model_defines_every_declared_symbol_and_no_other():
    script = """(declare-sort |my sort| 0) (declare-sort Unused 0) (declare-const |@my sort_0| Bool)
        (declare-const x |my sort|) (declare-fun |let| (|my sort| Bool) Bool)
        (declare-const u Unused) (define-fun d () Bool (|let| x true))
        (assert (and d (not (|let| x false)) |@my sort_0|)) (check-sat) (get-model)"""
    definitions = parse(respond(script)[1])
    assert [each[1] for each in definitions] == ["|@my sort_0|", "x", "|let|", "u"]
    assert definitions[1][2:] == [[], "|my sort|", ["as", "|@my sort_1|", "|my sort|"]]
    assert definitions[3][2:] == [[], "Unused", ["as", "@Unused_0", "Unused"]]


@pytest.mark.parametrize(
    "logic",
    [
        "ALL",
        "QF_AX",
        "QF_AUF",
        "QF_ALIA",
        "QF_AUFLIA",
        "QF_UFLRA",
        "QF_UFIDL",
        "QF_NIA",
        "UF",
        "AUFLIRA",
    ],
)
def test_logics(logic):
    assert respond(f"(set-logic {logic}) (check-sat)") == ["sat"]


def test_reset_assertions_leaves_the_logic_to_be_set():
    assert respond("(reset-assertions) (set-logic QF_UF) (check-sat)") == ["sat"]


def test_in_another_logic_any_unknown_name_may_be_built_in():
    responses, session = run_session(
        "(set-logic QF_S) (check-sat) (assert (str.lt x x)) (check-sat)"
    )
    assert responses[:2] + responses[3:] == ["unsupported", "sat", "unknown"]
    assert session.failed


@pytest.mark.parametrize(
    ("option", "timeout"), [("", 0.3), ("(set-option :timeout 300)", None)], ids=["flag", "option"]
)
def test_running_out_of_time_is_unknown_and_the_script_goes_on(option, timeout):
    script = f"(push 1) {pigeonhole(14)} (check-sat) (get-info :reason-unknown) (pop 1) (check-sat)"
    responses, session = run_session(option + script, timeout=timeout)
    assert responses == ["unknown", "(:reason-unknown timeout)", "sat"]
    assert not session.failed


def test_a_search_can_be_called_off():
    with pytest.raises(Cancelled):
        respond(pigeonhole(14) + "(check-sat)", cancelled=lambda: True)


@pytest.mark.parametrize(("check", "formula"), [("confirm_model", "p"), ("confirm_proof", "false")])
def test_a_rejection_is_an_error_and_never_an_answer(monkeypatch, check, formula):
    def reject(*_):
        raise Rejected("a reason")

    monkeypatch.setattr(certifying.Certifier, check, reject)
    responses, session = run_session(f"{PRELUDE} (assert {formula}) (check-sat)", certify=True)
    assert len(responses) == 1
    assert responses[0].startswith("(error") and "internal error" in responses[0]
    assert session.failed
