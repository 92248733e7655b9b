"""Statements that parse, but have no meaning."""

import pytest

from support.programs import only_problem, stated


@pytest.mark.parametrize(
    ("marked", "message"),
    [
        (
            "assume ²f(a) = b\nassume ¹f(a, b) = c",
            "`f` has 2 arguments here, but 1 argument on line 1",
        ),
        ("assume ²f = ¹f(a)", "but no arguments elsewhere on this line"),
        ("assume ²p\ngoal ¹p = a", "`p` is used as a term here, but as a formula on line 1"),
        ("goal ¹f(a)\nassume ²f(a) = a", "as a predicate here, but as a function on line 2"),
        ("problem x { assume ¹a }\ngoal ²a = b", "as a formula here, but as a term on line 2"),
        ("assume ²f(a, a) = ¹f^2(a)", "`f` has 1 argument here"),
        ("let d := ²f(a)\nassume ¹f = a", "`f` has no arguments here"),
        ("let d := p\nassume ²p = a\ngoal ¹d", "`p` is used as a formula here (through `d`)"),
        ("let ²d(v) := v\ngoal ¹d = a", "`d` takes 1 argument, but has none here"),
        ("let ²d := a = b\ngoal ¹d = a", "Expected a term, but `d` is a formula"),
        ("let ²d(v) := not v\ngoal ¹d^2(a) = a", "only a function of terms has powers"),
        ("let d(v) := ²v and ¹v = a", "`v` is used as a term here, but as a formula"),
        ("let d(²v) := ¹v(a)", "`v` is a parameter, so it cannot take arguments"),
        ("goal forall ²u. ¹u(a)", "cannot take arguments"),
        ("goal forall ²u, ¹u. u = a", "`u` is listed twice"),
        ("let ²d := a\nlet ¹d := a", "`d` is defined twice"),
        ("let ¹d := f(e)\nlet ²e := d\ngoal e = a", "in terms of itself, through `e`"),
        ("let ¹d(v) := d(v)", "`d` is defined in terms of itself."),
        ("assume ¹cons(a) = b", "`cons` takes 2 arguments, but has 1 here"),
        ("assume ¹car(a)", "Expected a formula, but `car(a)` is a term"),
        ("assume ¹atom(a) = b", "Between formulas, use `<->`"),
        ("let ¹car(v) := v", "`car` is built in"),
        ("goal forall ¹atom. a = a", "`atom` is built in"),
    ],
)
def test_a_misuse_points_at_both_places(marked, message):
    """`¹` marks the error, and `²` the place that it is related to."""
    diagnostic, _, _ = only_problem(marked.replace("¹", "").replace("²", ""))
    assert diagnostic.code.name == "symbol-misuse"
    assert message in diagnostic.message
    assert diagnostic.span.start == marked.replace("²", "").index("¹")
    related = [marked.replace("¹", "").index("²")] if "²" in marked else []
    assert [each.span.start for each in diagnostic.related] == related


def test_a_broken_statement_settles_nothing():
    text = "let d := p\nassume d and f(a) = car\nassume f(a, a) = p"
    assert only_problem(text)[1] == "car"
    assert stated(text) == ["f(a, a) = p"]


def test_claims_that_disagree_are_told_of_problems():
    assert "`problem` block" in only_problem("goal f(a) = a\nexpect sat f(a, b) = a")[0].message
    assert "`problem` block" in only_problem("goal p(a)\ngoal p(a) = a")[0].message
    for text in ("goal q\nassume f(a) = a\ngoal f(a, b) = a", "goal f(a) = f(a, b)"):
        assert "problem" not in only_problem(text)[0].message
