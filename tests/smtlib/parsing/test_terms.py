"""What terms mean, and which are refused."""

import pytest

from cclsp.logic.printing import show
from support.smtlib import PRELUDE, Assertions, respond, run_session


@pytest.mark.parametrize(
    ("setup", "formula"),
    [
        ("", "(= (=> p q r) (=> p (=> q r)))"),
        ("", "(= (xor p q r) (= p (= q r)))"),
        ("", "(= (= p q r) (and (= p q) (= q r)))"),
        ("", "(= (= a b c) (and (= a b) (= b c)))"),
        ("", "(= (distinct a b c) (not (or (= a b) (= b c) (= a c))))"),
        ("", "(= (distinct p q) (xor p q))"),
        ("", "(not (distinct p q r))"),
        ("", "(not (distinct (h p) (h q) (h r)))"),
        ("", "(= (ite p q r) (or (and p q) (and (not p) r)))"),
        ("", "(= (f (ite p a b)) (ite p (f a) (f b)))"),
        ("", "(= (and p) (or p) (and (and p)))"),
        ("", "(and and (not or) (distinct a) (= p (xor p)))"),
        ("", "(iff (implies p q) (if p q true))"),
        ("(declare-fun implies (U) U) (declare-const if U)", "(= (implies if) (implies if))"),
        ("", "(= ((_ at-most 1) p q) (not (and p q)) ((_ pbge -2 -1 -2) p q))"),
        ("(define-const half Real 1) (declare-const t bool)", "(or t (= half 1.0))"),
        ("", "(= (let ((a b) (b a)) (g a b)) (g b a))"),
        ("", "(= (g (let ((a b)) a) a) (g b a))"),
        ("", "(let ((x a)) (let ((x (f x))) (= x (f a))))"),
        ("", "(let ((f a)) (= f a))"),
        ("", "(= (g (let ((a b) (a c)) a) a) (g c a))"),
        ("", "(= (and p (let ((p q)) (and p r))) (and p q r))"),
        ("", "(= |a| a (as a U) (! a :weight 1 :pattern (1 (2)) :flag))"),
        ("", "(|=| ((as f U) a) (f a))"),
        ("", "(= (! (f a) :named n) n)"),
        ("(declare-const |let| U) (declare-const || U)", "(=> (= |let| ||) (= || |let|))"),
        ("(declare-const |; ( é| U)", "(= |; ( é| ; a comment )\n |; ( é|)"),
        ("(declare-const push U) (declare-const + U)", "(=> (= push +) (= + |push|))"),
        ("(define-fun d ((a U) (x U)) U (g x a))", "(= (d b a) (g a b))"),
        ("(define-fun d ((x U)) U (g x a))", "(= (let ((a b)) (d a)) (g b a))"),
        ("(define-fun d ((x U) (y U)) U y) (define-fun e ((x U)) U (d x c))", "(= (e a) c)"),
        ("(define-const d U (f a))", "(= d (f a))"),
        ("(define-sort V () U) (declare-const v V)", "(=> (= v a) (= (f v) (f a)))"),
        (
            "(declare-sort P 2) (define-sort Flip (U Y) (P Y U))"
            " (declare-const s (Flip Bool U)) (declare-const t (P U Bool))",
            "(= (= s t) (= t s))",
        ),
    ],
)
def test_valid_formulas(setup, formula):
    script = f"{PRELUDE} {setup} (check-sat) (assert (not {formula})) (check-sat)"
    assert respond(script, certify=True) == ["sat", "unsat"]


def test_a_connective_directly_inside_itself_is_one_node():
    declarations = "".join(f"(declare-const {name} Bool)" for name in "pqr")
    read = Assertions(f"{declarations} (assert (and (and p (and q (or p (or q r)))) r))")
    assert show(read.manager, read.formulas()[-1]) == "p and q and (p or q or r) and r"


PARALLEL = (
    "is not declared here: let binds in parallel, so its names hold only in its body."
    " Nest a second let"
)


# The error is at the ^, which is no part of the command.
@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("(assert ^x)", "x is not declared"),
        ("(assert (^k a))", "k is not declared"),
        ("(assert (and (let ((x p)) x) ^x))", "x is not declared"),
        ("(assert (let ((x p) (y ^x)) y))", f"x {PARALLEL}"),
        ("(assert (let ((x p) (y (let ((z q)) (and z (not ^x))))) y))", f"x {PARALLEL}"),
        ("(assert (let ((x p) (y (not ^z))) y))", "z is not declared"),
        ("(assert (select ^a b))", "select needs an array here, but this argument has sort U"),
        ("(assert (forall (^) p))", "expected a variable and its sort, in brackets, but found ')'"),
        ("(assert (forall ((x U)) ^x))", "this term must have sort Bool, but has sort U"),
        ("(assert (and (exists ((x Bool)) x) ^x))", "x is not declared"),
        ("(assert (forall ((x U)) (! p :pattern ((f ^y)))))", "y is not declared"),
        (
            "(assert (forall ((x Bool)) (! x :named ^n)))",
            "a named term may not contain a bound variable",
        ),
        (
            "(declare-const m (Array U U)) (assert ^(store m b))",
            "store takes 3 arguments, but has 2",
        ),
        (
            "(declare-const m (Array U Bool)) (assert (select m ^p))",
            "select needs sort U here, but this argument has sort Bool",
        ),
        ("(declare-const m (^Array U))", "Array takes 2 sorts, but has 1"),
        ("(assert (< ^a b))", "< needs sort Int or Real here, but this argument has sort U"),
        ("(assert (= 1 (mod 1 ^2.0)))", "mod needs sort Int here, but this argument has sort Real"),
        ("(assert (= a ^1))", "= needs sort U here, but this argument has sort Int"),
        ("(assert ^((_ pbeq 1 1 1) p))", "pbeq has 2 weights, but 1 argument"),
        ("(assert ^(f a))", "this term must have sort Bool, but has sort U"),
        ("(assert (= a ^p))", "= needs sort U here, but this argument has sort Bool"),
        ("(assert (and p (and q ^a)))", "and needs sort Bool here, but this argument has sort U"),
        ("(assert (ite ^a p q))", "ite needs sort Bool here, but this argument has sort U"),
        ("(assert (ite p q ^a))", "ite needs sort Bool here, but this argument has sort U"),
        (
            "(assert (= a (f ^(let ((x p)) x))))",
            "f needs sort U here, but this argument has sort Bool",
        ),
        ("(assert (= a ^(g a)))", "g takes 2 arguments, but has 1"),
        ("(assert ^(not p q))", "not takes 1 argument, but has 2"),
        ("(assert ^(= a))", "= takes at least 2 arguments, but has 1"),
        ("(assert (and p ^(and)))", "and takes at least 2 arguments, but has 0"),
        ("(assert (= ^f f))", "f is a function, and needs arguments"),
        ("(assert (^p))", "p takes no arguments, and is written without brackets"),
        (
            "(assert (let ((f a)) (= a (^f a))))",
            "f takes no arguments, and is written without brackets",
        ),
        ("(assert (= a ^(as b Bool)))", "this term must have sort Bool, but has sort U"),
        ("(assert (= a ^((as f Bool) a)))", "this term must have sort Bool, but has sort U"),
        ("(assert (let (^) p))", "expected a name and its term, in brackets, but found ')'"),
        ("(assert (let ((x p)) x ^x))", "expected ')' after the body of the let, but found x"),
        ("(assert (! p^))", "expected an attribute, such as :named, but found ')'"),
        ("(assert (! p :named ^q))", "q is already declared"),
        ("(assert (^))", "expected the name of a function, but found ')'"),
        ("(assert^)", "expected a term, but found ')'"),
        ("(assert p ^q)", "expected ')' to end the command, but found q"),
        ("(assert ^1a)", "expected a term, but found 1a"),
        (
            "(assert ^é)",
            "expected a term, but found the character U+00E9,"
            " which a symbol may hold only between bars",
        ),
        ('(assert ^|say "hi"\n|)', '|say ""hi"" | is not declared'),
        ("(declare-const ^a U)", "a is already declared"),
        ("(declare-const ^|and| U)", "and is built in"),
        ("(declare-const ^let U)", "expected a new name, but found let"),
        ("(declare-const x ^V)", "V is not a declared sort"),
        ("(declare-const x (^U U))", "U is a sort that takes no arguments"),
        ("(declare-sort ^Bool 0)", "the sort Bool already exists"),
        ("(declare-sort P 2) (declare-const x (^P U))", "P takes 2 sorts, but has 1"),
        ("(declare-sort P 1) (declare-const x ^P)", "P takes 1 sort"),
        ("(define-sort V () ^V)", "V is not a declared sort"),
        ("(define-sort V (X ^X) X)", "X is already a sort or a parameter"),
        ("(define-fun d ((x U)) U (^d x))", "d is not declared"),
        ("(define-fun d ((x U) (^x U)) U x)", "x is already a parameter"),
        ("(define-fun d ((x U)) Bool ^x)", "this term must have sort Bool, but has sort U"),
        (
            "(define-fun d ((x U)) U (! (f x) :named ^n))",
            "a named term may not contain a parameter",
        ),
        ("(define-fun ^d () U (! a :named d))", "d is already declared"),
        ("(define-fun d ((x U)) U x) (assert (= ^x a))", "x is not declared"),
    ],
)
def test_errors_name_the_place_and_the_cause(command, message):
    responses, session = run_session(PRELUDE + command.replace("^", ""))
    assert responses == [f'(error "line 2 column {command.index("^") + 1}: {message}")']
    assert session.failed


def test_sorts_with_different_arguments_do_not_mix():
    script = """(declare-sort P 1) (declare-sort U 0)
        (declare-const s (P U)) (declare-const t (P Bool)) (assert (= s t))"""
    assert respond(script)[0].endswith('sort (P U) here, but this argument has sort (P Bool)")')


def test_a_failed_command_leaves_no_name_behind():
    script = """(define-const d Bool (let ((a p)) (and (! a :named n) oops)))
        (declare-const n U) (assert (distinct n a)) (check-sat) (get-assignment)"""
    assert respond(PRELUDE + script)[1:] == ["sat", "()"]
