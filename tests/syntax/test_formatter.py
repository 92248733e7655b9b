import pytest

from cclsp.syntax.formatter import format_text
from support.fuzzing.eq import check_formatting
from support.generators.documents import Document
from support.programs import sound


@pytest.mark.parametrize(
    ("untidy", "tidy"),
    [
        ("", ""),
        (" \n\n", ""),
        ("assume  l :f ( a,b )=[ a ,b ] ;", "assume l: f(a, b) = [a, b];\n"),
        ("goal not(p)&&¬ q|! r", "goal not (p) && ¬q | !r\n"),
        ("goal ∀u,v.f ^ 2 (u)≠f ² (v)−1", "goal ∀ u, v. f^2(u) ≠ f²(v) − 1\n"),
        ("goal a [ i:=[ ] ] [j]=f(b) ⟨ 1◁v ⟩ [2]", "goal a[i := []][j] = f(b)⟨1 ◁ v⟩[2]\n"),
        (
            "procedure p ( x,y ){\nif(c){x [ y ],y:=y,x}else if d\n{\n# why\nreturn[x]\n}\n"
            "else{\n}\nreturn(x)\n}",
            "procedure p(x, y) {\n  if (c) { x[y], y := y, x } else if d\n  {\n    # why\n"
            "    return [x]\n  }\n  else {\n  }\n  return (x)\n}\n",
        ),
        (
            "procedure p {\n    if c {\n  return  a\n}\n",
            "procedure p {\n    if c {\n  return a\n}\n",
        ),
        (
            "procedure p(x)\nrequires  l :x>0;\n      ensures old (x)<result\nor q\n# why\n   {\n"
            "while(x>0)invariant[x]=y\ndecreases - x\n{assert(p);break}\nreturn x\n}",
            "procedure p(x)\n  requires l: x > 0;\n  ensures old(x) < result\n    or q\n  # why\n"
            "{\n  while (x > 0) invariant [x] = y\n    decreases -x\n  { assert (p); break }\n"
            "  return x\n}\n",
        ),
        ("procedure p requires q{return a}", "procedure p requires q { return a }\n"),
        ("let d( v ):=distinct (v,a*b)", "let d(v) := distinct(v, a * b)\n"),
        ("\n\ngoal p \r\n\r\n\r\n\r\ngoal q\r\n\r\n", "goal p\r\n\r\ngoal q\r\n"),
        ("goal p\r \ngoal q\n", "goal p\r\rgoal q\n"),
        ("goal p\rgoal q", "goal p\rgoal q\r"),
        ("\ufeff goal p", "\ufeffgoal p\n"),
        ("problem p{goal q;goal r}problem s { }", "problem p { goal q; goal r } problem s {}\n"),
        (
            "problem p {\n# a\nproblem q\n  {\n\tgoal r\n# b\n}\n   }",
            "problem p {\n  # a\n  problem q\n  {\n    goal r\n    # b\n  }\n}\n",
        ),
        ("  goal p\nor q", "goal p\n  or q\n"),
        ("  assume l: p\n         or q", "assume l: p\n       or q\n"),
        ("goal f(\na,\n# why\nb\n) = c", "goal f(\n  a,\n  # why\n  b\n) = c\n"),
        ("goal p#why  \ngoal q // b", "goal p  #why\ngoal q  // b\n"),
        ("goal  x#y\ngoal a=b\n-p", "goal  x#y\ngoal a=b\n-p\n"),
        ("goal a=b      # x\ngoal p        # y\n", "goal a = b    # x\ngoal p        # y\n"),
        ("goal a=b\n   goal  f( a # x \ngoal  p", "goal a = b\n   goal  f( a # x \ngoal p\n"),
        ("problem p {\n     goal a=b\n # x\n", "problem p {\n     goal a = b\n # x\n"),
    ],
)
def test_layout(untidy, tidy):
    assert format_text(untidy) == tidy
    assert format_text(tidy) == tidy


@pytest.mark.parametrize("first", range(0, 200, 100))
def test_formatting_is_idempotent_and_changes_only_spaces(first):
    for seed in range(first, first + 100):
        check_formatting(sound(Document(seed).text))


def test_deep_blocks_stay_small():
    text = "problem p {\n" * 3000 + "}\n" * 3000
    assert len(format_text(text)) < 10 * len(text)
