"""What a counterexample shows and leaves out."""

import pytest

from cclsp.explain.counterexamples.description import value_of
from cclsp.logic.budget import Budget
from support.generators.small_documents import explained, ladder, last_claim


def hovered(text):
    """The value of the term that starts at the mark."""
    analysis, claim = last_claim(text.replace("‸", ""))
    term = analysis.program.occurrence_at(text.index("‸")).term
    return value_of(analysis, claim, term, Budget())


def test_assumptions_that_have_no_bearing_are_left_out():
    text = explained("assume a = b\nassume other: h(u) = v\ngoal a = c")
    assert "h(" not in text
    assert "Left out, as no name links it to the claim: other (line 2)." in text


def test_only_the_false_part_of_a_conjunction_is_blamed():
    text = explained("assume a = b\ngoal a = b and b = c and f(a) = f(b)")
    assert text.partition("the goal is false:\n")[2].startswith("    b = c is false")
    assert text.count(" is false,") == 1


def test_the_conclusion_of_a_long_implication_is_shown():
    text = explained(f"goal {' -> '.join(f'p{n}' for n in range(30))} -> a = b")
    assert "… 23 more …" in text
    assert "a = b is false" in text


def test_a_large_counterexample_is_cut_and_says_so():
    text = explained(ladder(100).replace("goal ", "goal p or "))
    assert "Part of a counterexample:" in text
    assert "The whole is too large to show" in text
    assert len(text.splitlines()) < 40


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("assume a = b or a = c\ngoal ‸a = b", "@1, like c"),
        ("assume a = b or a = c\ngoal a = ‸b", "@2, a value of its own"),
        ("assume a = 1\ngoal ‸a = b", "1"),
        ("goal ‸p(a)", "false"),
        ("assume a = b\ngoal ‸a = b", None),
        ("assume ‸c = d\ngoal a = b", None),
    ],
)
def test_a_term_has_the_value_that_the_counterexample_prints(text, value):
    assert hovered(text) == value
