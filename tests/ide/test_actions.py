import pytest

from cclsp.analysis.document import analyse
from cclsp.analysis.settings import Settings
from cclsp.ide.actions import formatting, quick_fixes
from cclsp.logic.budget import Budget
from cclsp.program.build import read_program
from cclsp.source.diagnostics import apply_edits
from cclsp.source.positions import Span
from cclsp.syntax.formatter import format_text
from support.editing import without_cursor


def fixed_texts(marked):
    text, offset = without_cursor(marked)
    actions = quick_fixes(analyse(text, Settings()), Span(offset, offset), Budget())
    return [apply_edits(text, action.fix.edits) for action in actions]


@pytest.mark.parametrize(
    ("marked", "fixed"),
    [
        ("a = b‸", "assume a = b"),
        ("a = b‸", "goal a = b"),
        ("Goal a = ‸a", "goal a = a"),
        ("‸assume CAR(x) = a", "assume car(x) = a"),
        ("assume car(x) = a\n‸goal can(x) = a", "assume car(x) = a\ngoal car(x) = a"),
        ("‸goal f(a) = f(b)\n", "assume a = b\ngoal f(a) = f(b)\n"),
        ("assume ‸p\nassume not p\n", "# assume p\nassume not p\n"),
    ],
)
def test_a_fix_is_offered_anywhere_on_its_line(marked, fixed):
    assert fixed in fixed_texts(marked)


def test_no_fix_is_offered_for_another_line():
    assert fixed_texts("Goal a = a\n‸\ngoal f(a) = f(b)\n") == []


@pytest.mark.parametrize(
    "text",
    ["", "goal a=b", "goal p\n\n\n\n\ngoal q\n", "\n\n\n", "goal p\r\ngoal a=b\r\ngoal q\r\n"],
)
def test_formatting_edits_give_the_formatted_text(text):
    assert apply_edits(text, formatting(read_program(text), Budget())) == format_text(text)


def test_formatting_leaves_tidy_lines_alone():
    (edit,) = formatting(read_program("goal p\ngoal a=b\ngoal q\n"), Budget())
    assert edit == (Span(7, 16), "goal a = b\n")
