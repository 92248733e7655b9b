import pytest

from cclsp.analysis.document import analyse
from cclsp.ide.hover import hover
from cclsp.ide.keywords import MEANINGS
from cclsp.ide.markup import as_plain_text
from cclsp.logic.budget import Budget
from cclsp.syntax.spellings import KEYWORDS
from support.editing import without_cursor


@pytest.mark.parametrize(
    ("marked", "expected"),
    [
        ("‸assume a = b", "`assume` takes a formula as true"),
        ("ass‸ume a = (", "`assume` takes a formula as true"),
        ("‸problem p { }", "`problem` opens a block"),
        ("assume ‸integers", "`integers` makes every value an integer"),
        ("problem p { assume r: re‸als; }", "`reals` makes every value a real"),
        ("‸let d := a", "`let` names"),
        ("expect ‸sat p", "`expect` claims"),
        ("goal p ‸∧ q", "Also written `and`, `&`"),
        ("goal a = ‸if p then a else a", "`if` chooses"),
        ("goal ‸forall x. x = x", "`forall` says"),
    ],
)
def test_a_keyword_says_what_it_means(marked, expected):
    text, offset = without_cursor(marked)
    assert expected in as_plain_text(hover(analyse(text), offset, Budget()).pieces)


def test_a_name_or_a_comment_is_no_keyword():
    assert "claims" not in as_plain_text(hover(analyse("goal sat"), 5, Budget()).pieces)
    for text in ("assume reals = a", "assume reals\nlet reals := p"):
        assert "every value" not in as_plain_text(hover(analyse(text), 8, Budget()).pieces)
    assert hover(analyse("# assume"), 4, Budget()) is None


def test_every_keyword_has_a_meaning_and_every_example_is_right():
    assert set(KEYWORDS) <= MEANINGS.keys()
    for _, example in MEANINGS.values():
        assert not analyse(example).diagnostics()
