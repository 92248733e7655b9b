"""The syntax tree: how it nests, broken or not, and that nothing changes it."""

import pytest

from cclsp.logic.budget import Budget
from cclsp.program.build import read_program
from cclsp.syntax.formatter import format_text
from cclsp.syntax.parser import parse
from cclsp.syntax.statements import Statement
from support.generators.any_program import any_program, with_a_slip


def written(statement):
    return statement and statement.tokens.text[slice(*statement.span)]


def nested(body):
    """A compound statement is a list: each head, its clauses and its body, and then the closer."""
    return [
        written(item)
        if isinstance(item, Statement)
        else [
            *(
                part
                for each in item.branches
                for part in (written(each.head), *map(written, each.clauses), nested(each.body))
            ),
            written(item.closer),
        ]
        for item in body
    ]


def leaves(items):
    return [leaf for each in items for leaf in (leaves(each) if isinstance(each, list) else [each])]


@pytest.mark.parametrize(
    ("text", "tree"),
    [
        ("goal p\nproblem s { goal q }", ["goal p", ["problem s {", ["goal q"], "}"]]),
        ("problem s {\ngoal q", [["problem s {", ["goal q"], None]]),
        ("goal q\n}", ["goal q", "}"]),
        ("procedure g {\n  return a\ngoal p", [["procedure g {", ["return a"], None], "goal p"]),
    ],
)
def test_blocks_and_procedures(text, tree):
    assert nested(parse(text, Budget()).body) == tree


@pytest.mark.parametrize(
    ("steps", "body"),
    [
        (
            "if p { x := a } else if q { } else { return b }",
            [["if p {", ["x := a"], "} else if q {", [], "} else {", ["return b"], "}"]],
        ),
        ("repeat 2 { if p { x := ( } }", [["repeat 2 {", [["if p {", ["x := ("], "}"]], "}"]]),
        ("if p {\n    x := a", [["if p {", ["x := a"], None]]),
        ("if p\n    x := a\n  }\n  return x", [["if p", ["x := a"], "}"], "return x"]),
        (
            "while p invariant q; decreases n\n  invariant r { break }",
            [["while p", "invariant q;", "decreases n", "invariant r", "{", ["break"], "}"]],
        ),
        ("while p invariant (\n  { }", [["while p", "invariant (", "{", [], "}"]]),
        ("while p invariant q\n  x := a", [["while p", "invariant q", [], None], "x := a"]),
        ("x := a\n  }\n  return x", ["x := a", "}", "return x"]),
    ],
)
def test_the_body_of_a_procedure(steps, body):
    tree = parse(f"procedure g {{\n  {steps}\n}}", Budget())
    assert nested(tree.body) == [["procedure g {", body, "}"]]


def test_every_statement_is_in_the_tree_once_and_a_program_adds_nothing_to_it():
    for seed in range(200):
        text = with_a_slip(any_program(seed), seed)
        tree, read = parse(text, Budget()), read_program(text).tree
        assert list(filter(None, leaves(nested(tree.body)))) == list(map(written, tree.statements))
        assert nested(read.body) == nested(tree.body)
        assert list(map(written, read.malformed)) == list(map(written, tree.malformed))


def test_a_program_knows_what_it_left_out_and_why():
    program = read_program("let d := (\ngoal d = a\ngoal car(a, a) = a\ngoal p")
    causes = {each.line: why and why.code.name for each, why in program.left_out.causes.items()}
    assert causes == {1: "syntax-error", 2: None, 3: "symbol-misuse"}
    assert [each.line for each in program.tree.malformed] == [1]


def test_braces_may_nest_deeper_than_any_stack():
    depth = 5000
    text = "procedure g(x) {\n" + "repeat 1 { if p {\n" * depth + "} }\n" * depth + "return x\n}\n"
    program = read_program(text + "goal g(a) = a")
    assert not program.diagnostics and len(program.tree.compounds) == 2 * depth + 1
    assert format_text(text).split() == text.split()
