"""A name that may be meant as a built-in is an error with both fixes. Others are left alone."""

import pytest

import cclsp
from cclsp.program.build import read_program
from cclsp.source.diagnostics import apply_edits
from support.programs import sound


def statuses(text):
    return " ".join(claim.status for claim in cclsp.check(text).claims)


@pytest.mark.parametrize(
    ("text", "ours"),
    [
        ("expect sat Car(Cons(a, b)) != a", "expect sat car(cons(a, b)) != a"),
        ("expect sat Select(Store(m, i, v), i) != v", "expect sat select(store(m, i, v), i) != v"),
        ("expect sat SELECT(m[i := v], i) != v", "expect sat select(m[i := v], i) != v"),
        ("expect sat Cdr^2([a, b]) != []", "expect sat cdr^2([a, b]) != []"),
        ("expect sat Atom([a])", "expect sat atom([a])"),
        ("expect sat False", "expect sat false"),
        ("expect sat p & Not(q) & Not(True)", "expect sat p & not(q) & not(True)"),
        ("expect sat Distinct(a, b, a)", "expect sat distinct(a, b, a)"),
        ("expect sat And(p, q) & Or(r,s)", "expect sat (p and q) & (r or s)"),
        ("assume x = Cons(a, b)\nexpect sat atom(x)", "assume x = cons(a, b)\nexpect sat atom(x)"),
        (
            "let d(v) := Car(v)\nexpect sat d([a]) != a",
            "let d(v) := car(v)\nexpect sat d([a]) != a",
        ),
        ("let F := FALSE\nexpect sat F", "let F := false\nexpect sat F"),
        (
            "procedure g(m) {\n  return Store(m, 0, 1)\n}\nexpect sat g(a)[0] = 2",
            "procedure g(m) {\n  return store(m, 0, 1)\n}\nexpect sat g(a)[0] = 2",
        ),
        ("expect sat read(write(m, k, v), k) != v", "expect sat select(store(m, k, v), k) != v"),
        ("expect sat Load(m[k := v], k) != v", "expect sat select(m[k := v], k) != v"),
        (
            "expect sat write(write(m, k, v), k, v) = n",
            "expect sat store(store(m, k, v), k, v) = n",
        ),
        ("expect sat head(cons(u, v)) != u", "expect sat car(cons(u, v)) != u"),
        ("expect sat snd(pair(u, v)) != v", "expect sat cdr(cons(u, v)) != v"),
        (
            "assume n = write(m, k, v)\nproblem s { expect sat read(n, k) != v }",
            "assume n = store(m, k, v)\nproblem s { expect sat select(n, k) != v }",
        ),
    ],
)
def test_a_name_with_two_readings(text, ours):
    [error] = read_program(text).diagnostics
    assert error.code.name == "ambiguous-notation" and statuses(text) == "unchecked"
    assert not any(fix.certain for fix in error.fixes)
    built_in, own = (apply_edits(text, fix.edits) for fix in error.fixes)
    assert built_in == ours
    assert own.replace("my_", "") == text and sound(own) and statuses(own) == "holds"


@pytest.mark.parametrize(
    "text",
    [
        "goal Car = True",
        "goal Car(x) and Store(y) and Select(u, v)",
        "goal Cons(a) = Atom(a)",
        "goal AND(x, y) = Not(x)",
        "let Car(v) := v\ngoal Car(a) = a",
        "let owns(v) := Car(v)\ngoal owns(a)",
        "goal forall True. True or q",
        "goal Store: p",
        "expect sat head(x) = first(y) and read(m, k) = get(m, k)",
        "expect sat read = write and head(x, y) = cons(x, y)",
        "expect sat write(m, k, v) and read(m, k)",
        "problem s { goal x = [a] }\nproblem t { expect sat head(x) = a }",
        "assume forall m, v. read(write(m, 0, v), 0) = v\nexpect sat read(write(a, i, x), j) = x",
        "let head(l) := car(l)\nexpect sat head([a]) = a",
        "goal i = j -> read(write(m, i, v), i) = read(write(m, j, v), j)",
    ],
)
def test_other_names_are_the_writers_own(text):
    sound(text)


def test_one_fix_mends_every_use_and_takes_no_name_that_is_in_use():
    text = "assume my_Car = Car(x)\n" + "goal Car(y) = y\n" * 300
    errors = read_program(text).diagnostics
    assert len(errors) == 100 and set(statuses(text).split()) == {"unchecked"}
    built_in, own = (apply_edits(text, fix.edits) for fix in errors[-1].fixes)
    assert built_in == text.replace("Car(", "car(") and own == text.replace("Car(", "my_Car'(")


def test_a_failing_goal_is_told_of_the_built_ins():
    [error] = cclsp.check("goal read(write(m, k, v), k) = v").diagnostics
    assert "did you mean `select`?" in error.message and "did you mean `store`?" in error.message
