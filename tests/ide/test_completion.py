import pytest

from cclsp.ide.completion import KEYWORD, complete
from cclsp.program.build import read_program
from cclsp.syntax.spellings import BUILT_INS, KEYWORDS
from support.editing import without_cursor


def completions(marked):
    text, offset = without_cursor(marked)
    return complete(read_program(text), offset)


def labels(marked):
    return [item.label for item in completions(marked).items]


def test_names_in_scope_come_with_their_arity():
    text = "assume f(a, b) = a and p(a)\nlet d(v) := v\nproblem q { assume hidden = a }\ngoal ‸"
    items = {item.label: (item.detail, item.template) for item in completions(text).items}
    assert items["f"] == ("function, 2 arguments", "f($1, $2)")
    assert items["p"] == ("predicate, 1 argument", "p($1)")
    assert items["d"] == ("abbreviation, 1 argument", "d($1)")
    assert items["a"] == ("constant", None)
    assert not {"hidden", "v", "q", "assume"} & set(items)


@pytest.mark.parametrize("text", ["‸", "assume a = b\nas‸", "problem p { ‸", "assume p; ‸"])
def test_a_statement_starts_with_a_keyword(text):
    assert labels(text)[0] == "assume"


def test_the_meanings_are_offered_only_after_assume():
    for text in ("assume ‸", "assume in‸", "assume signs: re‸", "assume integers‸"):
        assert {"integers", "reals", "uninterpreted"} <= set(labels(text))
    for text in ("assume integers\ngoal ‸", "assume a = ‸"):
        assert "integers" not in labels(text)


def test_every_keyword_and_built_in_is_offered_somewhere():
    places = ("‸", "goal l: ‸", "expect ‸", "procedure p {\n‸", "procedure p(x) ‸")
    places += ("procedure p {\nwhile q ‸", "procedure p {\nwhile q {\n‸")
    items = [item for text in places for item in completions(text).items]
    assert {item.label for item in items if item.kind == KEYWORD} == set(KEYWORDS)
    assert set(BUILT_INS) < {item.label for item in items}


@pytest.mark.parametrize(
    "text", ["goal forall bound. ‸", "let d(bound) := f(‸", "goal forall bound.\n  p(b‸)"]
)
def test_bound_names_are_offered_in_their_statement(text):
    assert "bound" in labels(text)


@pytest.mark.parametrize(
    "text",
    [
        *("assume a = b # ‸", "// a‸", "let ‸", "problem na‸", "procedure ‸"),
        *("goal forall c‸", "goal exists x, c‸", "let d(u, c‸) := u", "procedure p(s‸) {\n}"),
    ],
)
def test_nothing_is_offered_in_a_comment_or_for_a_new_name(text):
    assert labels(text) == []


NAMES = "assume alpha = g(f(a), hash(tail)) and p(e)\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("goal f‸", "f($1)"),
        ("expect sat f‸", "f($1)"),
        ("assume label: ha‸", "hash($1)"),
        ("goal a‸", "a"),
        ("goal not al‸", "alpha"),
        ("goal m[t‸]", "tail"),
        ("goal if p(a) then t‸", "tail"),
        ("let d(v) := f‸", "f($1)"),
        ("goal p(a) and\n  p‸", "p($1)"),
        ("goal g(a,\n  t‸)", "tail"),
        ("problem q { goal f‸ }", "f($1)"),
        ("procedure q(x) {\n  return f‸\n}", "f($1)"),
        ("procedure q(total) {\n  if t‸\n}", "total"),
        # A name that only the unfinished statement has.
        ("goal merge(a, b) = f(me‸", "merge($1, $2)"),
        ("goal zero = a and z‸ =", "zero"),
        # Where no name can stand, a keyword is meant.
        ("goal p(a) a‸", "and"),
        ("goal if p(a) t‸", "then"),
        ("goal a = if p(a) then a e‸", "else"),
        ("g‸", "goal"),
        ("a‸", "assume"),
        ("goal p(a)\n  an‸", "and"),
        ("goal p(a\ng‸", "goal"),
        ("goal p(a) and\ngo‸", "goal"),
        ("procedure q(x) {\n  re‸\n}", "return"),
        ("ha‸", "hash($1)"),
    ],
)
def test_the_first_match_is_what_was_meant(text, expected):
    marked = NAMES + text
    found = completions(marked)
    word = marked[found.span.start : found.span.end]
    matches = [item for item in found.items if item.label.startswith(word)]
    first = min(matches, key=lambda item: item.label != word)
    assert (first.template or first.label) == expected


def test_a_name_that_is_typed_above_its_uses_has_their_arity():
    assert completions("goal f‸\nassume f(a, b) = a").items[0].template == "f($1, $2)"


@pytest.mark.parametrize("text", ["‸", "goal ‸", "goal a ‸", "expect ‸", "procedure p {\n‸"])
def test_no_label_can_match_past_the_end_of_a_word(text):
    assert labels(text)
    assert not [label for label in labels(text) if " " in label]


def test_the_word_being_typed_is_not_offered():
    assert "lon" not in labels("assume long = lon‸")
    assert "long" in labels("assume long‸ = long")


def test_no_brackets_are_added_before_brackets():
    assert not any(item.template for item in completions("assume f(a) = ‸(a)").items)


def test_among_very_many_names_the_typed_prefix_chooses():
    text = f"assume distinct({', '.join(f'x{n}' for n in range(3000))})\ngoal a = x299‸"
    assert completions(text).partial
    assert [label for label in labels(text) if label.startswith("x")] == [
        "x299",
        *(f"x299{n}" for n in range(10)),
    ]
