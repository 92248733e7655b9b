"""Lark, given only grammar/eq.lark, reads whole files as cclsp does."""

import re
from random import Random
from textwrap import dedent

import pytest
from lark import Lark, Token, UnexpectedInput

from cclsp.logic.budget import Budget
from cclsp.syntax import grammar, shapes
from cclsp.syntax.groups import shape_of
from cclsp.syntax.lark_parser import parse_kinds
from cclsp.syntax.parser import parse
from cclsp.syntax.spellings import KEYWORDS, KINDS, RESERVED_WORDS, STEP_WORDS, TERMINALS
from support.generators.any_program import any_program, with_a_slip
from support.generators.documents import Document
from support.process import ROOT

LARK = Lark.open(ROOT / "grammar" / "eq.lark", parser="lalr", propagate_positions=True)
COMPOUNDS = ("problem", "procedure", "choice", "loop")


def by_lark(text):
    """Each token with its kind, and where each node and each compound statement starts and ends."""
    try:
        tree = LARK.parse(text)
    except UnexpectedInput:
        return None
    tokens = {(each.start_pos, each.type) for each in tree.scan_values(Token.__instancecheck__)}
    parts = {
        (getattr(shapes, each.data.upper(), "compound"), each.meta.start_pos, each.meta.end_pos)
        for each in tree.iter_subtrees()
        if each.data in COMPOUNDS or hasattr(shapes, each.data.upper())
    }
    for each in tree.find_data("operation"):
        if len(each.children) == 2 and (number := each.children[1]).data == "number":
            start, end = each.meta.start_pos, each.meta.end_pos  # `-1` is one numeral.
            parts -= {(shapes.NUMBER, number.meta.start_pos, end), (shapes.OPERATION, start, end)}
            parts.add((shapes.NUMBER, start, end))
    return tokens, parts


def is_stuck_at_a_minus(text):
    """The grammar alone takes `-p`, `--` and `<-`, which are other tools' signs."""
    stuck = [(each, each.first + each.shape.stuck_at) for each in parse(text, Budget()).malformed]
    return any(at < each.end and each.tokens.spelling(at) == "-" for each, at in stuck)


def by_cclsp(text):
    tree = parse(text, Budget())
    if tree.malformed or tree.unopened or tree.unclosed:
        return None
    kinds = enumerate(tree.tokens.kinds)
    tokens = {(tree.tokens.start(token), TERMINALS[kind][0]) for token, kind in kinds}
    parts = {(n.form, *each.node_span(n)) for each in tree.statements for n in each.shape.nodes}
    for each in tree.compounds.values():
        parts.add(("compound", each.head.span.start, each.closer.span.end))
    return tokens, parts


def is_read(text):
    """Whether both read the text. They must agree on that, and on what it says."""
    reading = None if is_stuck_at_a_minus(text) else by_lark(text)
    assert reading == by_cclsp(text), text
    return reading is not None


def test_every_example_and_case():
    files = [*(ROOT / "examples").rglob("*.eq"), *(ROOT / "tests" / "cases").rglob("*.eq")]
    unread = [each.name for each in files if not is_read(each.read_text(encoding="utf-8"))]
    assert len(files) > 15 and unread == ["mistakes.eq"]


def test_every_example_in_the_manual():
    pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    text = "".join(page.read_text(encoding="utf-8") for page in pages)
    assert sum(is_read(dedent(each)) for each in re.findall(r"```eq\n(.*?) *```", text, re.S)) > 30


def test_generated_programs():
    assert sum(is_read(any_program(seed)) for seed in range(70)) > 65
    assert all(is_read(Document(seed).text.replace("\u200b", "")) for seed in range(40))


def test_programs_with_a_slip():
    texts = [with_a_slip(any_program(seed % 100), seed) for seed in range(500)]
    # The grammar does not know whether a bracket is open, so it lets such a line go on.
    read = [is_read(text) for text in texts if not re.search(r"\n *[(\[]", text)]
    assert 50 < sum(read) < 450


@pytest.mark.parametrize("word", [*KEYWORDS, *RESERVED_WORDS])
def test_keywords_are_told_from_names(word):
    assert is_read(f"goal {word}x = x{word} or {word}'")
    assert is_read(f"goal a = f({word}(b))") == (
        word in ("sat", "unsat", "procedure", "not", *STEP_WORDS)
    )
    assert not is_read(f"goal p {word}q") and not is_read(f"{word}p")


def test_every_spelling_is_one_terminal_of_the_grammar():
    for spelling in KINDS.keys() - RESERVED_WORDS:
        kind = KINDS[spelling]
        assert re.fullmatch(LARK.get_terminal(TERMINALS[kind][0]).pattern.to_regexp(), spelling)


@pytest.mark.parametrize(
    "text",
    [
        *("", "# only this", "\ufeffgoal p\r\ngoal q\r", "goal p # or\n\n# and\n  or q", "goal p;"),
        *("goal f(a\n, g\n(b)\n) = c\ngoal l:\np", "goal a =\nb\norder", "problem p\n{ } goal q"),
        *("problem p { goal q; }; procedure g { return a } procedure h() { return a; }",),
        "procedure g(x) {\nif p\n{ x := a } y := x\nif q { }\nelse if r { } else { }\n}",
        "procedure g {\n  procedure, return := a, b\nrepeat 2 { returns := if p\nthen a\nelse b }}",
        *("goal p goal q", "goal p;;", "goal p;\nor q", "goal\np", "expect\nsat p", "let\nd := a"),
        *("goal p\nnot q", "goal p // q\nr", "goal p }", "problem p {", "return a", "goal (p\nq)"),
        *("procedure g { return\na }", "procedure g { x := a y := b }", "procedure g { goal p }"),
        "procedure g(ensures) requires a: p; ensures q\nensures r { return a }",
        "procedure g\nrequires forall x. p(x)\nensures (q);\nensures [a] = b\n{\nreturn a\n}",
        "procedure g {while (p) invariant q decreases -a {break; continue\nassert [a[i], b] = c}}",
        "procedure g{while invariant\ninvariant invariant or\ndecreases\ndecreases 1\n{break\n}}",
        "procedure g{assert:=1\nbreak[m[i]][j]:=a +\nassert(b)\nrequires, y:=1,\ncontinue\n}",
        *("procedure g { requires p }", "procedure g invariant p { }", "procedure g requires p"),
        *("procedure g { repeat 2 invariant p { } }", "procedure g { while p { } else { } }"),
        *("procedure g { assert\np }", "procedure g { while := a }", "procedure g { break a }"),
        *("procedure g { if p { } else { } else { } }", "procedure g { repeat 2 { } else { } }"),
    ],
)
def test_where_statements_and_braces_end(text):
    is_read(text)


def described(shape):
    nodes = [(node.form, node.operands, node.first, node.last, node.own) for node in shape.nodes]
    return nodes, shape.stuck_at, shape.expected


def test_a_shape_that_is_made_from_groups_is_that_of_the_whole_statement():
    random, parsed = Random(0), 0
    texts = [*map(any_program, range(70)), *(Document(seed).text for seed in range(40))]
    pieces = [
        *"apf1(),[]+-=",
        " and ",
        " not ",
        " if p then ",
        " else ",
        " forall x. ",
        "^2",
        " := ",
    ]
    texts += ["goal " + " ".join(random.choices(pieces, k=6)) for _ in range(3000)]
    texts += ["goal if p then a + b else c + d = e or x = if q then a else b * c and r"]
    for statement in (each for text in texts for each in parse(text, Budget()).statements):
        kinds = statement.tokens.kinds[statement.first : statement.end]
        rule = grammar.STEP if statement.is_step() else grammar.STATEMENT
        at = random.randrange(len(kinds))
        for each in (kinds, kinds[:at] + bytes([random.choice(kinds)]) + kinds[at + 1 :]):
            whole = parse_kinds(each, rule, Budget())
            assert described(shape_of(each, rule, Budget())) == described(whole)
            parsed += bool(whole.nodes)
    assert parsed > 1000
