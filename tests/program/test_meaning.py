"""What sound statements mean."""

import pytest

from cclsp.logic import symbols
from cclsp.logic.printing import show
from support.programs import goal_of, sound, stated


@pytest.mark.parametrize(
    ("short", "long"),
    [
        ("not a = b or p and q -> r <-> s", "(((not (a = b)) or (p and q)) -> r) <-> s"),
        ("p -> q -> r", "p -> (q -> r)"),
        ("a - b + c * d / e = x", "((a - b) + ((c * d) / e)) = x"),
        ("x = if p then a else b + c", "x = (if p then a else (b + c))"),
        ("if p then a else b = c", "(if p then a else b) = c"),
        ("a = b != c < d", "a = b and not b = c and c < d"),
        ("a > b and a >= b", "b < a and b <= a"),
        ("f^3(a) = f³(b)", "f(f(f(a))) = f(f(f(b)))"),
        ("f^0(a) = cdr^2(b)", "a = cdr(cdr(b))"),
        ("x = [a, [b]]", "x = cons(a, cons(cons(b, []), []))"),
        ("007 = 00", "7 = 0"),
        ("e\u0301 = x′ − y″", "é = x' - y''"),
        ("a =\u0338 b", "a != b"),
        ("na\u200bme =\u200b> p", "name -> p"),
    ],
)
def test_two_ways_to_write_one_formula(short, long):
    assert goal_of(f"goal {short}") == goal_of(f"goal {long}")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("goal d = e\nlet d := f(e)\nlet e := a", ["f(a) = a"]),
        ("let twice(v) := g(g(v))\ngoal twice^2(a) = v", ["g^4(a) = v"]),
        ("let both(u, v) := u and v\ngoal both(p, a = b)", ["p and a = b"]),
        ("let same(v) := v\ngoal same(p) and same(a) = b", ["p and a = b"]),
        ("let first(u, v) := u\ngoal first(a, p or q) = first(b, c)", ["a = b"]),
        ("let d(u, v) := f(v, u)\nlet e(u, v) := d(v, g(u))\ngoal e(v, u) = a", ["f(g(v), u) = a"]),
        ("let d := a\nproblem p {\nlet d := b\ngoal d = c\n}\ngoal d = c", ["b = c", "a = c"]),
        ("let d := a\nproblem p {\nlet a := b\ngoal d = a\n}", ["a = b"]),
        ("problem p { let d := a }\ngoal d = a", ["d = a"]),
        ("let d := p\nproblem x { goal d }\nproblem y { goal d = a }", ["p", "p = a"]),
        (
            "problem x { goal f(a) }\nproblem y { goal f(a, a) = f(a, b) }",
            ["f(a)", "f(a, a) = f(a, b)"],
        ),
        ("goal sat = unsat\nexpect sat nil = []", ["sat = unsat", "nil = []"]),
    ],
)
def test_names(text, expected):
    sound(text)
    assert stated(text) == expected


def test_the_names_of_a_forall_are_fresh():
    assert goal_of("let d := u\ngoal forall u. u = d") == ("=", ("?u",), ("u",))
    program = sound("goal forall u. u = u\ngoal forall u. u = u\ngoal u = u\ngoal forall u. u")
    assert len({claim.formula for claim in program.claims}) == 4


def test_symbols_have_their_roles():
    manager = sound("goal 1 + car(a) < " + "9" * 5000).manager
    assert {each.name[:3]: each.role for each in manager.symbols[symbols.NIL + 1 :]} == {
        "1": symbols.NUMERAL,
        "999": symbols.NUMERAL,
        "a": symbols.PLAIN,
        "+": symbols.OPERATOR,
        "<": symbols.OPERATOR,
    }


@pytest.mark.parametrize(
    ("text", "is_formula"),
    [
        ("let d := p", False),
        ("let d := p\nassume p", True),
        ("let d := p\nproblem inner { goal d }", True),
        ("let d := e\nlet e := p(a)\nlet both := e and e", True),
    ],
)
def test_use_decides_what_a_let_is(text, is_formula):
    program = sound(text)
    assert program.manager.is_formula(program.lets[0].term) == is_formula


def test_blocks_labels_and_spans():
    text = "goal a = a\nproblem p {\n  problem q { expect unsat l: r; }\n}\nproblem s {}"
    program = sound(text)
    assert [(each.name, each.parent and each.parent.index) for each in program.blocks] == [
        (None, None),
        ("p", 0),
        ("q", 1),
        ("s", 0),
    ]
    claim = program.claims[1]
    assert (claim.kind, claim.label, claim.line, claim.block.name) == ("expect unsat", "l", 3, "q")
    spans = [claim.keyword_span, claim.span, claim.block.span]
    assert [text[slice(*each)] for each in spans] == [
        "expect unsat",
        "r",
        "problem q { expect unsat l: r; }",
    ]


@pytest.mark.parametrize(
    ("marked", "written", "term"),
    [
        ("goal f(‸a, b) = c", "a", "a"),
        ("goal f(a‸, b) = c", "f(a, b)", "f(a, b)"),
        ("goal a ‸* b + c = d", "a * b", "a * b"),
        ("goal a = b‸", "b", "b"),
        ("let d(v) := g(v, v)\ngoal ‸d(a) = c", "d(a)", "g(a, a)"),
        ("let d := ‸g(a)", "g(a)", "g(a)"),
    ],
)
def test_every_term_keeps_its_span(marked, written, term):
    program = sound(marked.replace("‸", ""))
    found = program.occurrence_at(marked.index("‸"))
    assert (program.text[slice(*found.span)], show(program.manager, found.term)) == (written, term)
