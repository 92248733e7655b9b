"""Definition, references, highlights and rename. `«…»` marks the spans that are expected."""

import pytest

from cclsp.analysis.document import analyse
from cclsp.analysis.settings import Settings
from cclsp.ide.navigation import definition, highlights, names_in, references
from cclsp.ide.rename import Refusal, rename
from cclsp.logic.budget import Budget
from cclsp.program.build import read_program
from cclsp.source.diagnostics import apply_edits
from cclsp.source.positions import Span
from support.editing import CURSOR, without_cursor


def check(marked, find):
    text, offset = without_cursor(marked.replace("«", "").replace("»", ""))
    spans = find(text, offset)
    marks = [(start, "«") for start, _ in spans] + [(end, "»") for _, end in spans]
    for at, mark in sorted(marks, reverse=True):
        text = text[:at] + mark + text[at:]
    assert text == marked.replace(CURSOR, "")


@pytest.mark.parametrize(
    "marked",
    [
        "goal ‸d(a) = a\nlet «d»(v) := v",
        "assume «a» = b\ngoal b = ‸a",
        "let d(«v») := f(‸v)\nassume v = v",
        "assume u = a\ngoal forall «u». ‸u = a",
        "problem p { assume a = b }\nproblem q { goal «a» = ‸a }",
    ],
)
def test_definition(marked):
    check(marked, lambda text, offset: [definition(read_program(text), offset)])


def test_references_keep_to_their_scope():
    marked = "assume a: «‸a» = b\nproblem p { goal f(«a») = b }\ngoal forall a. a = b # a"
    check(marked, lambda text, offset: references(read_program(text), offset, True))


@pytest.mark.parametrize(
    "marked",
    [
        "assume «‸a» = «b»\nassume f(«a») = c\ngoal f(«b») = c",
        "assume a = b\nassume «‸f(a)» = «c»\ngoal «f(b)» = d",
        "assume «‸a» = b or «a» = c",
        "assume «‸a» = «b»\nproblem p { assume «b» = c }",
        "assume «a» = «b»\nproblem p { assume «‸b» = «c» }\nproblem q { goal a = c }",
        "assume «‸p»(a)\ngoal «p»(b)",
    ],
)
def test_highlights(marked):
    check(marked, lambda text, offset: highlights(analyse(text, Settings()), offset, Budget()))


def test_each_name_of_a_long_text_is_listed_once():
    names = [f"name{'x' * (n % 50)}{n}" for n in range(1000)]
    text = f"assume distinct({', '.join(names)})"
    assert [
        each.text for each in names_in(read_program(text), Span(0, len(text)), Budget())
    ] == names


def renamed(marked, new):
    text, offset = without_cursor(marked)
    return apply_edits(text, rename(read_program(text), offset, new, Budget()))


@pytest.mark.parametrize(
    ("marked", "new", "result"),
    [
        ("assume ‸f^2(a) = f(a) # f", "g'", "assume g'^2(a) = g'(a) # f"),
        ("assume ‸é = e\u0301", "e", "assume e = e"),
        ("assume ‸a = b\ngoal a = (", "c", "assume c = b\ngoal c = ("),
        ("assume ‸a: a = b", "car", "assume car: a = b"),
        ("let d(‸v) := v\ngoal d(w) = v", "w", "let d(w) := w\ngoal d(w) = v"),
        (
            "problem p { goal ‸a = a }\nproblem q { goal a = b }",
            "b",
            "problem p { goal b = b }\nproblem q { goal a = b }",
        ),
    ],
)
def test_rename(marked, new, result):
    assert renamed(marked, new) == result


@pytest.mark.parametrize(
    ("marked", "new", "reason"),
    [
        ("assume ‸a = b", "b", "already means something else"),
        ("assume ‸a = é", "e\u0301", "already means something else"),
        ("assume ‸a = c\nproblem p { goal b = c }", "b", "on line 2"),
        ("goal forall u. u = ‸a", "u", "already means something else"),
        ("goal forall ‸u. u = a", "a", "already means something else"),
        ("let d(‸v) := f(v, a)", "a", "already means something else"),
        ("let d(‸v, w) := a", "w", "line 1"),
        ("let d := a\nlet ‸e := b", "d", "line 2"),
        ("let d := a\nproblem p { goal ‸b = a }", "d", "already means something else"),
        ("assume ‸car(a) = b", "first", "`car` is built in"),
        ("assume ‸f(a) = b", "cdr", "`cdr` is built in"),
        ("assume ‸a = b", "goal", "reserved"),
        ("assume ‸a = b", "import", "reserved"),
        ("assume ‸a = b", "x y", "not a name"),
        ("assume ‸a = b", "", "not a name"),
        ("assume ‸1 = b", "c", "no name here"),
        ("assume ‸integers\ngoal integers = a", "c", "no name here"),
        ("assume ‸p\ngoal p", "integers", "means something else"),
    ],
)
def test_a_rename_that_would_change_the_meaning_is_refused(marked, new, reason):
    with pytest.raises(Refusal, match=reason):
        renamed(marked, new)
