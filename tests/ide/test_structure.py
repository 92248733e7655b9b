import pytest

from cclsp.ide.claims import claim_near
from cclsp.ide.structure import Fold, folds, outline
from cclsp.logic.budget import Budget
from cclsp.program.build import read_program
from support.editing import without_cursor


def test_the_outline_nests_and_leaves_out_unlabelled_assumptions():
    text = "assume a = b\nproblem p {\nassume l: p\nproblem q { expect sat r }\nlet d := a\n}\ngoal"
    assert [(e.name, e.detail, e.parent) for e in outline(read_program(text), Budget())] == [
        ("p", "", None),
        ("l", "assume p", 0),
        ("q", "", 0),
        ("r", "expect sat", 2),
        ("d", "let", 0),
        ("goal", "goal", None),
    ]


@pytest.mark.parametrize("text", ["problem {", "problem p {\n" * 100, "goal :", "let d", "expect"])
def test_every_entry_has_a_name_inside_it_and_a_bounded_depth(text):
    entries = outline(read_program(text), Budget())
    depths = []
    for entry in entries:
        assert entry.name.strip()
        assert entry.span.start <= entry.name_span.start <= entry.name_span.end <= entry.span.end
        depths.append(0 if entry.parent is None else depths[entry.parent] + 1)
    assert 0 <= max(depths) <= 16


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("problem p {\n goal a\n}\n", [Fold(0, 1)]),
        ("problem p {\n goal a\n goal b", [Fold(0, 2)]),
        ("problem p { goal a }\nproblem q {\n}", []),
        ("goal a and\n b\n", [Fold(0, 1)]),
        ("# a\n# b\n\n# c\ngoal p # d\n# e\n", [Fold(0, 1, is_comment=True)]),
    ],
)
def test_folds(text, expected):
    assert folds(read_program(text), Budget()) == expected


@pytest.mark.parametrize(
    ("marked", "label"),
    [
        ("goal one: p # ‸\ngoal two: p", "one"),
        ("goal one: p\nassume ‸q\ngoal two: p", "two"),
        ("problem b {\ngoal one: p\nassume ‸q\n}\ngoal two: p", "one"),
        ("goal one: p\nproblem b {\nassume ‸q\n}\ngoal two: p", None),
        ("goal one: p\n\n‸", "one"),
    ],
)
def test_the_claim_near_the_cursor(marked, label):
    text, offset = without_cursor(marked)
    claim = claim_near(read_program(text), offset)
    assert (claim and claim.label) == label
