"""No claim holds on assumptions that contradict each other, as far as a search can tell."""

import pytest

import cclsp
from support.process import run

ONE_VALUE = "assume forall x, y. f(x) = y\n"
ENDLESS = """\
assume forall x, y, z. x < y and y < z -> x < z
assume forall x. not x < x
assume forall x. x < s(x)
"""


def statuses(text):
    return [claim.status for claim in cclsp.check(text, timeout=600, certify=True).claims]


@pytest.mark.parametrize(
    ("claims", "expected"),
    [
        ("goal f(a) = 1\ngoal f(a) = 2\ngoal 1 != 2", ["vacuous"] * 3),
        ("goal f(a) = 1\ngoal f(a) = b", ["holds"] * 2),
        ("goal f(a) = []\ngoal f(a) = [b]", ["vacuous"] * 2),
        ("goal f(a) = 1\nproblem p { goal f(a) = 2 }", ["holds", "vacuous"]),
        ("problem p { goal f(a) = 1 }\nproblem q { goal f(a) = 2 }", ["holds"] * 2),
        ("goal a = b\ngoal exists z. z = 1 or z = 2", ["vacuous"] * 2),
    ],
)
def test_consistency_takes_in_the_numerals_and_theories_of_the_claims(claims, expected):
    assert statuses(ONE_VALUE + claims) == expected


def test_that_contradiction_is_explained():
    explained = run("explain", "-", "2", stdin=ONE_VALUE + "goal f(a) = 1\ngoal f(a) = 2").stdout
    assert "But 2 != 1 (numerals differ): a contradiction." in explained


def test_a_long_cycle_in_an_order_is_found():
    assert statuses(ENDLESS + "assume s^20(a) < a\ngoal s(a) != a") == ["vacuous"]


@pytest.mark.parametrize("name", ["text", "json", "github", "sarif", "junit"])
def test_every_format_says_when_consistency_is_not_known(name):
    text = ENDLESS + "goal s(a) != a"
    done = run("check", "-", "--format", name, "--timeout", "600", stdin=text)
    assert done.returncode == 0
    assert "It is not known whether the assumptions are consistent" in done.stdout


def test_a_long_chain_of_quantifiers_is_opened_at_once():
    chain = "".join(f"forall x{n}. " for n in range(1000))
    assert statuses(f"goal true and {chain}a = a") == ["holds"]
