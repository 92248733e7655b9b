"""What a hover is told about a term. `|` marks the cursor."""

import pytest

from cclsp.analysis.document import Analysis, analyse
from cclsp.analysis.settings import Settings
from cclsp.logic.budget import Budget
from cclsp.logic.printing import show
from cclsp.program.build import read_program


def ask(marked):
    analysis = Analysis(read_program(marked.replace("|", "")), Settings())
    term, _, block, _ = analysis.program.occurrence_at(marked.index("|"))
    found = analysis.term_class(block, term, Budget())
    facts = analysis.facts(block, term, found.members, Budget())
    return {
        "class": [show(analysis.manager, each) for each in found.members],
        "contradictory": found.contradictory,
        "lines": [each.line for each in facts.core],
        "differs": [show(analysis.manager, each) for each in facts.differs_from],
        "atom": {"an atom": True, "a pair": False, None: None}[facts.kind],
    }


@pytest.mark.parametrize(
    ("marked", "expected"),
    [
        ("assume |a = b or a = c", {"class": ["a"], "lines": []}),
        ("assume |a = b or a = c\nassume p\nassume b = c", {"class": list("abc"), "lines": [1, 3]}),
        ("assume f(a, b) = |c\nassume c = g(a)", {"class": ["c", "g(a)", "f(a, b)"]}),
        ("assume a = b\nproblem inner { assume |b = c }", {"class": ["a", "b", "c"]}),
        ("assume |a = b\nproblem inner { assume b = c }", {"class": ["a", "b"]}),
        ("assume a = b\ngoal forall u. |g(u, a) = g(u, b)", {"class": ["g(u, a)"]}),
        ("assume a = b\ngoal forall u. |f(a) = g(u, f(b))", {"class": ["f(a)", "f(b)"]}),
        ("assume not atom(|x)", {"class": ["x"], "atom": False}),
        ("assume |x = []", {"atom": True}),
        ("assume |x = car(y)", {"atom": None}),
        ("assume f(|a) != f(b)\nassume b = c", {"differs": ["b"]}),
        ("assume |x = 1\ngoal x != 2", {"differs": ["2"]}),
        (
            "assume |x = 0 and x = 1\nassume x = y or p\nassume f(x) = x\ngoal f(1) = 1",
            {"class": ["x", "0", "1", "f(x)", "f(1)"], "contradictory": True},
        ),
    ],
)
def test_facts(marked, expected):
    answer = ask(marked)
    assert {key: answer[key] for key in expected} == expected


@pytest.mark.parametrize(
    ("rest", "lines"),
    [
        ("assume x3 = y and q\nassume |f(x4) = z\ngoal f(y) = y", [4, 501, 502]),
        ("assume q\nassume q -> y = z\ngoal |y = y", [501, 502]),
        ("assume y = z or y = w\nassume w = z\ngoal |y = y", [501, 502]),
    ],
)
def test_a_large_scope_still_tells_why(rest, lines):
    filler = [f"assume x{n} = x{n + 1}" if n == 3 else f"assume p(u{n})" for n in range(500)]
    assert ask("\n".join([*filler, rest]))["lines"] == lines


def test_one_solver_serves_block_after_block():
    text = "assume a = b\nproblem one { assume b = c }\nproblem two { goal f(a) = d; assume d = a }"
    analysis = analyse(text)
    term = analysis.program.occurrence_at(len("assume ")).term
    for index, expected in [(1, "abc"), (0, "ab"), (2, "abd"), (1, "abc")]:
        members = analysis.term_class(analysis.program.blocks[index], term, Budget()).members
        assert "".join(show(analysis.manager, each) for each in members) == expected


def test_a_large_scope_still_tells_what_is_said_to_differ():
    names = [f"x{n}" for n in range(300)]
    answer = ask(f"assume distinct({', '.join(names)})\nassume |y = x7\nassume z != y")
    assert answer["differs"] == [*names[:7], *names[8:], "z"]
