"""The fuzzer's rules, on seeded inputs."""

import random

import pytest

from support.fuzzing.eq import WORDS, check_any_text
from support.generators.documents import Document

VALID = """\
# Every form of statement.
assume inputs: x = x' and not p(f²(x), [a, 1]) // why
let twice(v) := g(g(v))
problem lists {
  expect unsat distinct(car(x), if q then a + b else twice(c))
    or x ≠ y;
  goal all: forall u, v. u <= v -> h^2(u) = v
}
"""
PIECES = [*WORDS, *"abfpxd12()[]{},;:.=!-^#  \n"]


def test_every_prefix_and_suffix_of_a_valid_file():
    for cut in range(len(VALID) + 1):
        check_any_text(VALID[:cut])
        check_any_text(VALID[cut:])


@pytest.mark.parametrize("seed", range(4))
def test_words_in_any_order(seed):
    choose = random.Random(seed)
    for _ in range(250):
        start = choose.choice(["", "assume ", "goal ", "let d"])
        check_any_text(start + "".join(choose.choices(PIECES, k=choose.randrange(12))))


@pytest.mark.parametrize("seed", range(4))
def test_broken_documents(seed):
    choose = random.Random(seed)
    for number in range(40):
        text = Document(1000 * seed + number).text
        for _ in range(choose.randrange(1, 4)):
            at = choose.randrange(len(text) + 1)
            text = text[:at] + choose.choice(["", *PIECES]) + text[at + choose.randrange(4) :]
        check_any_text(text)
