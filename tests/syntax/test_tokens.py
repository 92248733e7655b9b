"""What the lexer takes for a name, and where statements end."""

import pytest

from cclsp.logic.budget import Budget
from cclsp.syntax.lexer import is_name
from cclsp.syntax.parser import parse


@pytest.mark.parametrize("text", ["a", "_", "x''", "α₁", "名前", "e\u0301", "ifs", "sat", "Goal"])
def test_names(text):
    assert is_name(text)


@pytest.mark.parametrize("text", ["", "1a", "'a", "₁", "a²", "a b", "a-b", "if", "exists", "😀"])
def test_what_is_not_a_name(text):
    assert not is_name(text)


@pytest.mark.parametrize(
    "statements",
    [
        ["assume a = b", "goal p;"],
        ["assume f(a,\n\n  # note\n  b) = c", "goal p"],
        ["assume p or\nq", "goal a\n= b\n-> p"],
        ["goal x = if p\nthen a\nelse b", "let d :=\na", "goal label:\nforall u.\np"],
        ["assume f(a", "goal p and", "let d := [", "expect sat (", "problem p {", "goal (", "}"],
        ["assume a⟨i\n◁ v\n⟩ = a[\ni]", "[a] = b"],
        ["assume p;", "or q"],
        ["assume p", "not q", "(r)"],
        ["problem p\n{", "}"],
        ["assume (a", "Goal a = b"],
        ["assume a =\nGoal", "goal\u200bp"],
    ],
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_where_statements_end(statements, line_end):
    text = "\n".join(statements).replace("\n", line_end)
    found = [text[slice(*each.span)] for each in parse(text, Budget()).statements]
    assert found == [each.replace("\n", line_end) for each in statements]


def test_statements_may_share_a_line():
    statements = ["problem p {", "assume a = b;", "goal a = b", "}", "goal q"]
    text = " ".join(statements)
    assert [text[slice(*each.span)] for each in parse(text, Budget()).statements] == statements
