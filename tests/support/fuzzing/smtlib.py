"""What must hold for any text at all. The fuzzer and the tests share it."""

import re

from support.smtlib import PRELUDE, run_session

SEEDS = [
    "(assert (let ((x (f a)) (y b)) (=> (= x y c) (distinct (g x y) (h p) a)))) (check-sat)",
    "(define-fun d ((x U) (y Bool)) U (ite y x (f x))) (assert (= (d a p) (as b U)))"
    " (check-sat) (get-model) (get-value ((d c q) (xor p q)))",
    "(assert (! (and p (or q r)) :named n :k (1 #x2 3.0))) (push 2) (assert (! (not p) :named m))"
    " (check-sat-assuming (q (not r))) (get-unsat-core) (get-unsat-assumptions) (pop 1)"
    " (check-sat) (get-assignment) (get-assertions)",
    "(declare-sort P 2) (define-sort S (X) (P X Bool)) (declare-fun |k k| ((S U)) U) ; note\r\n"
    '(set-option :print-success true) (echo "a ""b""") (get-info :name) (reset-assertions)'
    " (reset) (set-logic QF_UF) (set-info :source |x\ny|) (get-option :verbosity) (exit)",
    "(declare-const m (Array U (Array Bool Bool))) (declare-const n (Array U (Array Bool Bool)))"
    " (assert (distinct n (store m a (store (select n b) p q)))) (check-sat) (get-model)"
    " (eval (select (store m c (select m a)) b))",
    "(declare-const x Int) (declare-fun k (Int) Real) (assert (implies (= x (- 1)) (= (k 2) 0.50)))"
    " (assert (iff or ((_ pbeq 2 1 -3) p q))) (set-option :plain-values true) (check-sat)"
    " (get-value (x a (k x) (/ 1 3))) (check-sat-assuming ((<= (+ x 1) (to_real (mod x 2)))))",
    "(assert (forall ((x U)) (! (exists ((y U)) (= (f x) y)) :pattern ((g x x) (f x)) :qid n)))"
    " (check-sat) (get-model) (get-value ((forall ((z U)) (= z a))))",
]

_ERROR = re.compile(r'\(error "line [1-9]\d* column [1-9]\d*: (?:[^"\n]|"")+"\)')


def check_any_text(text, piece_length):
    """No crash, no rejected evidence, well-formed errors, and no effect of how the text is cut."""
    responses, session = run_session(PRELUDE, text, certify=True)
    errors = [response for response in responses if response.startswith("(error ")]
    for error in errors:
        assert _ERROR.fullmatch(error) and len(error) < 600, error
        assert ": internal error in cclsp" not in error
    assert session.failed or not errors
    pieces = [text[at : at + piece_length] for at in range(0, len(text), piece_length)]
    assert run_session(PRELUDE, *pieces, certify=True)[0] == responses
    return responses
