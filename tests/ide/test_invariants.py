import pytest

from cclsp.analysis.document import analyse
from cclsp.ide.actions import quick_fixes
from cclsp.ide.invariants import invariant_hints, writing_in
from cclsp.logic.budget import Budget
from cclsp.source.diagnostics import apply_edits
from cclsp.source.positions import Span
from cclsp.syntax.formatter import format_text
from support.generators.small_documents import seeds
from support.process import ROOT

HEAD = "assume integers\nprocedure count(n) requires 0 <= n ensures result = n {"
CASES = ROOT / "tests" / "cases"
# With CCLSP_SEEDS=2, all of them.
FILES = ["loops.eq", "loops/integers.eq", "loops/arrays.eq"]


def written(analysis):
    text = analysis.program.text
    fixes = writing_in(analysis, Span(0, len(text)), Budget())
    return apply_edits(text, [edit for fix in fixes for edit in fix.edits])


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("while i < n {\n", "while i < n\n    invariant i <= n\n  {\n"),
        ("while i < n {  # up\n", "while i < n  # up\n    invariant i <= n\n  {\n"),
        ("while i < n  # up\n  {\n", "while i < n  # up\n    invariant i <= n\n  {\n"),
        (
            "while i < n decreases n - i {\n",
            "while i < n decreases n - i\n    invariant i <= n\n  {\n",
        ),
        (
            "while i < n\n    invariant 0 <= i\n    # more\n  {\n",
            "while i < n\n    invariant 0 <= i\n    # more\n    invariant i <= n\n  {\n",
        ),
    ],
)
def test_the_clauses_are_laid_out_as_the_formatter_has_them(before, after, line_end):
    before, after = (
        f"{HEAD}\n  i := 0\n  {loop}    i := i + 1\n  }}\n  return i\n}}\n".replace("\n", line_end)
        for loop in (before, after)
    )
    assert written(analyse(before)) == after == format_text(after)


@pytest.mark.parametrize("block", ["{}", "problem p {{ {} }}"])
def test_a_loop_on_one_line_gets_its_clauses_too(block):
    procedure = HEAD.replace("\n", "; ") + " i := 0; while i < n { i := i + 1 }; return i }"
    text = written(analyse(block.format(procedure) + "\n"))
    assert text == format_text(text)
    assert [each.status for each in analyse(text).verdicts] == ["holds", "holds"]


def test_the_hint_and_the_action_are_at_the_loops_head():
    text = f"{HEAD}\ni := 0\nwhile i < n {{\ni := i + 1\n}}\nreturn i\n}}\n"
    analysis = analyse(text)
    assert invariant_hints(analysis) == [(text.index(" {\ni := i"), ["i <= n"])]
    starts = analysis.program.lines.starts
    offered = [bool(quick_fixes(analysis, Span(at, at), Budget())) for at in starts]
    assert offered == [line == 3 for line in range(len(starts))]


def test_what_is_true_of_one_copy_of_a_loop_is_not_written():
    loop = "repeat 2 { j := 0; while j < n { i, j := i + 1, j + 1 } }"
    analysis = analyse(f"{HEAD.replace('= n {', '= 2 * n {')} i := 0; {loop}; return i }}")
    assert {each.status for each in analyse(written(analysis)).verdicts} == {"holds"}


@pytest.mark.parametrize("name", FILES if len(seeds(1)) > 1 else FILES[:1])
def test_written_invariants_hold_and_leave_nothing_to_infer(name):
    before = analyse((CASES / name).read_text(encoding="utf-8"))
    count = sum(len(texts) for _, texts in invariant_hints(before))
    after = analyse(written(before))
    assert count > 0 and len(after.verdicts) == len(before.verdicts) + count
    assert len(after.program.diagnostics) == len(before.program.diagnostics)

    def is_marked(verdict):
        lines = after.program.lines
        last = lines.line_of(verdict.claim.span.end)
        return "# =>" in lines.text[slice(*lines.line_span(last))]

    assert [x.status for x in after.verdicts if is_marked(x)] == [x.status for x in before.verdicts]
    assert {x.status for x in after.verdicts if not is_marked(x)} == {"holds"}
    assert invariant_hints(after) == []
