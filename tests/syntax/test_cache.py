"""A cache changes no result, and does not grow with the number of edits."""

import random
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from cclsp.logic.budget import Budget, Cancelled
from cclsp.program.build import read_program
from cclsp.syntax.parser import ParseCache, parse
from support.generators.documents import Document
from support.programs import meaning


def test_statements_of_one_shape_are_parsed_once():
    cache = ParseCache()
    first, second = read_program("assume a = f(b)\nassume x ≈ g(y)", cache).statements
    [third] = read_program("assume  u = h(v) # again", cache).statements
    assert first.shape is second.shape is third.shape


def test_it_stays_small_whether_readings_end_or_not():
    cache = ParseCache()
    for length in range(100):
        answers = iter([False] * (3 + length % 9))
        with suppress(Cancelled):
            budget = Budget(cancelled=lambda answers=answers: next(answers, True))
            read_program("goal p" + " or p" * length + "\ngoal q = q", cache, budget)
        assert len(cache.shapes) <= 3
    assert len(cache.shapes) > 0


def test_threads_share_the_parser():
    texts = [Document(seed).text for seed in range(60)]
    expected = [meaning(read_program(text)) for text in texts]
    with ThreadPoolExecutor(4) as threads:
        assert list(map(meaning, threads.map(read_program, texts))) == expected


def test_threads_may_all_be_the_first_to_read():
    """The parser and the messages are loaded on first use, so this takes a new process."""
    script = """
from concurrent.futures import ThreadPoolExecutor
from cclsp.program.build import read_program
with ThreadPoolExecutor(4) as threads:
    programs = threads.map(read_program, ["goal a = b\\ngoal (\\ngoal a # b"] * 4)
    print([len(each.diagnostics) for each in programs])
"""
    done = subprocess.run([sys.executable, "-P", "-c", script], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("[2, 2, 2, 2]\n", "")


def described(tokens):
    columns = (tokens.starts, tokens.ends, tokens.lines, tokens.numbers, tokens.comment_marks)
    return tokens.kinds, tokens.words, [list(each) for each in columns]


PIECES = [
    *("\n", "\n", "\n", "\r", "\r\n", " ", "expect\n", "sat", "unsat\n", "procedure p() {\n", "}"),
    *(
        "return x\n",
        "repeat",
        "requires ",
        "while ",
        "# c",
        "//",
        "a",
        "b′",
        "007",
        "²",
        "\u200b",
        "=",
        "\u0338",
        "<-",
        ">",
    ),
]


def test_the_tokens_of_an_edited_text_are_those_of_a_new_one():
    chance, cache, pieces = random.Random(0), ParseCache(), []
    for _ in range(3000):
        start = chance.randint(0, len(pieces))
        end = start + chance.randint(0, len(pieces) // 8)
        pieces[start:end] = chance.choices(PIECES, k=chance.randint(0, 3))
        text = "".join(pieces)
        tokens = parse(text, Budget(), cache).tokens
        assert described(tokens) == described(parse(text, Budget()).tokens), text
