"""Z3, and our own reader, give an exported file the verdicts of the original."""

import random
import re
from collections import Counter

import pytest

import cclsp
from cclsp.program.build import read_program
from cclsp.smtlib.export import export_program
from support.generators.smtlib_arrays import RandomArrays, with_arrays
from support.process import CASES, run
from support.smtlib import ask_z3, parse, respond


def exported(text):
    program = read_program(text)
    assert not [found for found in program.diagnostics if found.code.severity == "error"], text
    return export_program(program)


def answer_for(kind, status):
    assert status in ("holds", "fails", "vacuous")
    satisfiable = status == ("holds" if kind == "expect sat" else "fails")
    return "sat" if satisfiable else "unsat"


def confirmed(text):
    """The answers, on which `check`, Z3 and `solve` must agree."""
    script = exported(text)
    answers = [answer_for(claim.kind, claim.status) for claim in cclsp.check(text).claims]
    assert ask_z3(script) == answers, text
    assert respond(script, certify=True) == answers, text
    return answers


# Z3 finds no model for some of the quantified cases, and a claim about runs has several answers.
@pytest.mark.parametrize(
    "path", [x for x in CASES if x.stem not in ("quantifiers", "loops")], ids=lambda path: path.name
)
def test_z3_gives_the_cases_their_marked_status(path):
    text = path.read_text(encoding="utf-8")
    marks = re.findall(r"^ *(goal|expect \w+).*?# => (\w+)", text, re.MULTILINE | re.DOTALL)
    assert marks
    assert confirmed(text) == [answer_for(kind, status) for kind, status in marks]


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        ("", ""),
        ("goal true\ngoal false\nexpect sat true", "unsat sat sat"),
        ("goal 1 != 2\ngoal f(1) != f(2)\ngoal a + b = b + a", "unsat sat sat"),
        ("assume a < b\ngoal b > a\ngoal a <= b", "unsat sat"),
        ("assume ite = xor(Bool, Value)\ngoal as(ite) = as(xor(Bool, Value))", "unsat"),
        ("assume é: x' = α₁\ngoal β(x') = β(α₁)\ngoal x = α₁", "unsat sat"),
        ("assume f(u) = u\ngoal forall u. f(u) = u\ngoal f(u) = u", "sat unsat"),
        ("problem p { goal f(a) = a }\nproblem q { assume f(a, a); goal f(a, a) }", "sat unsat"),
        ("goal a = b\nproblem p {\ngoal a = b\nassume a = b\n}\ngoal a = b", "sat unsat sat"),
        ("problem p { goal b = a }\nassume a = b", "unsat"),
        ("goal atom([])\ngoal atom(nil)\ngoal [a] != [a, b]", "unsat sat unsat"),
        ("assume a != a\nexpect sat true\ngoal false", "unsat unsat"),
        ("goal a[i := v][i] = v\ngoal a[i := v][j] = a[j]\nexpect sat a[i] = a", "unsat sat sat"),
        ("goal a[i := a[i]] = a\ngoal a[1 := x][2 := y] = a[2 := y][1 := x]", "unsat unsat"),
        ("goal f(a[i := v][i := a[i]]) = f(a)\ngoal a[i] = b[i] -> a = b", "unsat sat"),
        ("goal rest(a[i := v]) = rest(a)\ngoal a[i := [v]][i] != []", "sat unsat"),
        ("assume forall x, y. x + y = y + x\ngoal a + b = b + a\ngoal a + a = b", "unsat sat"),
        ("assume forall i. a[i] = b[i]\ngoal a = b", "unsat"),
        ("assume forall x. not atom(f(x))\ngoal cons(car(f(a)), cdr(f(a))) = f(a)", "unsat"),
        (
            "problem one { assume forall x. x = a; expect sat true }\n"
            "problem two { assume forall x. x = a; expect unsat 1 = 1 or 2 = 2 }\n"
            "goal [a] != []",
            "sat unsat unsat",
        ),
        (
            "let hit(y) := exists x. f(x) = y\nassume forall x. hit(x)\n"
            "goal hit(g(a))\ngoal forall y. hit(y) and hit(g(y))\ngoal exists x. f(x) != x",
            "unsat unsat sat",
        ),
    ],
)
def test_meaning_is_kept(text, answers):
    assert confirmed(text) == answers.split()


@pytest.mark.parametrize(
    ("text", "logic", "answers"),
    [
        ("assume integers", "QF_UFLIA", ""),
        ("assume uninterpreted\ngoal -1 = -(1)\ngoal x % 0.5 = x % 0.50", "QF_UF", "sat unsat"),
        ("assume integers\ngoal -2 * x < -x -> 0 < x\ngoal f(x) = x", "QF_UFLIA", "unsat sat"),
        ("assume reals\ngoal -0.25 * x * 4 = -x\ngoal 2 * x != 1", "QF_UFLRA", "unsat sat"),
        ("assume integers\ngoal x / 2 * 2 <= x", "QF_UFNIA", "unsat"),
        (
            "assume 0 < x\nproblem i { assume integers; problem j { goal 1 <= x } }\ngoal 1 <= x\n"
            "problem r { assume reals; goal 1 <= x; goal 0 <= x }",
            "ALL",
            "unsat sat sat unsat",
        ),
        (
            "assume integers\nassume forall k. a[k] = b[k]\n"
            "goal a = b\ngoal a[i := v][i + 1] = b[i + 1]",
            "UFLIA",
            "unsat unsat",
        ),
        ("assume integers\ngoal exists m. m[0] = 1", "UFLIA", None),
    ],
)
def test_arithmetic_is_kept(text, logic, answers):
    assert f"(set-logic {logic})" in exported(text)
    if answers is None:  # Only the axioms for all values give such an array.
        assert "$store" in exported(text)
    else:
        assert confirmed(text) == answers.split()


LISTS = ["car({})", "cdr({})", "cons({}, {})", "[{}]", "({} + {})"]
ARRAYS = ["{}[{}]", "{}[{} := {}]", "{0}[{1} := {0}[{2}]]", "{}[{} := c][{}]"]


def random_term(choose, forms, depth):
    if depth == 0 or choose.random() < 0.4:
        return choose.choice(["a", "a", "b", "b", "c", "1", "2", "[]"])
    if choose.random() < 0.1:
        branches = random_term(choose, forms, depth - 1), random_term(choose, forms, depth - 1)
        return "(if {} then {} else {})".format(random_formula(choose, forms, 0), *branches)
    form = choose.choice(["f({})", *forms])
    return form.format(*(random_term(choose, forms, depth - 1) for _ in range(3)))


def random_formula(choose, forms, depth):
    if depth == 0 or choose.random() < 0.4:
        atoms = ["{} = {}"] * 5 + ["{} != {}", "atom({})", "p({})", "distinct({}, {}, {})"]
        return choose.choice(atoms).format(*(random_term(choose, forms, depth) for _ in range(3)))
    form = choose.choice(["not ({})", "({} and {})", "({} or {})", "({} -> {})", "({} <-> {})"])
    return form.format(*(random_formula(choose, forms, depth - 1) for _ in range(2)))


def random_document(choose, forms, length):
    lines, depth = [], 0
    for number in range(length):
        keyword = choose.choice(["assume"] * 5 + ["goal", "goal", "expect sat", "expect unsat"])
        if depth > 0 or keyword != "assume" or choose.random() < 0.3:
            lines.append(f"{keyword} {random_formula(choose, forms, 2)}")
        if choose.random() < 0.25:
            lines.append(f"problem block{number} {{")
            depth += 1
        elif depth > 0 and choose.random() < 0.3:
            lines.append("}")
            depth -= 1
    return "\n".join(lines + ["}"] * depth)


@pytest.mark.parametrize(
    ("forms", "length", "fewest"), [(LISTS, 24, 100), (ARRAYS, 8, 5)], ids=["lists", "arrays"]
)
def test_random_documents(forms, length, fewest):
    seen = Counter()
    for seed in range(60):
        seen.update(confirmed(random_document(random.Random(seed), forms, length)))
    assert min(seen["sat"], seen["unsat"]) >= fewest


def test_z3_agrees_on_claims_that_turn_on_the_axioms_of_arrays():
    seen = Counter()
    for seed in range(60):
        arrays = RandomArrays("one sort", seed)
        sides = arrays.twins(arrays.choose.choice(["U", "A0"]), 2)
        left, right = (as_eq(parse(with_arrays(side))) for side in sides)
        seen.update(confirmed(f"assume u_0 != u_1\ngoal {left} = {right}") * (left != right))
    assert min(seen["sat"], seen["unsat"]) >= 10


def as_eq(term):
    return term if isinstance(term, str) else f"{term[0]}({', '.join(map(as_eq, term[1:]))})"


def test_arrays_that_need_too_many_instances_are_refused():
    text = "goal a" + "".join(f"[i{k} := v]" for k in range(100)) + " = a"
    result = run("export", "-", stdin=text)
    assert (result.stdout, result.returncode) == ("", 1)
    assert "200,000 instances" in result.stderr


def test_shared_terms_under_a_quantifier_are_written_once():
    lets = "".join(f"let d{i + 1}(x) := g(d{i}(x), d{i}(x))\n" for i in range(60))
    text = f"let d0(x) := f(x)\n{lets}assume forall y. p(d60(y))\ngoal p(d60(a))"
    assert len(exported(text)) < 10_000
    assert respond(exported(text)) == ["unsat"]


def test_shared_terms_are_written_once():
    lets = "".join(f"let {v}{i + 1} := g({v}{i}, {v}{i})\n" for i in range(100) for v in "xy")
    text = f"{lets}assume x0 = y0\ngoal x100 = y100\ngoal x100 = y99"
    assert len(exported(text)) < 10_000
    assert respond(exported(text)) == ["unsat", "sat"]


def test_a_deep_term_is_cut_into_shallow_definitions():
    script = exported("assume a = b\ngoal f^5000(a) = f^5000(b)")
    assert max(line.count("(") for line in script.splitlines()) < 100
    assert ask_z3(script) == ["unsat"]
