"""Text in pieces, damaged text, and text that stops short."""

import random
import re
import subprocess

import pytest

from cclsp.smtlib.interpreter import Interpreter
from support.fuzzing.smtlib import SEEDS, check_any_text
from support.process import CCLSP, run
from support.smtlib import respond, run_session


def test_a_command_is_answered_with_its_last_bracket():
    responses = []
    session = Interpreter(responses.append)
    session.feed('(set-info :x "a)" ; )\n) (check-sat')
    assert responses == []
    session.feed(") (check-")
    assert responses == ["sat\n"]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_places_count_every_kind_of_line_end(line_end):
    text = line_end.join(["\ufeff; a comment", "(set-info :x |é", "|) (assert x)", "", "\t(pop 1)"])
    for pieces in ([text], text):
        places = [re.findall(r"\d+", error)[:2] for error in respond(*pieces)]
        assert places == [["3", "12"], ["5", "2"]]


@pytest.mark.parametrize(
    ("text", "lacks"),
    [
        ("(assert (not true) (check-sat)", "a closing bracket"),
        ("(assert |a) (check-sat)", "the bar that ends a quoted symbol"),
        ('(echo "a) (check-sat)', "the quotation mark that ends a string"),
    ],
)
def test_an_unfinished_command_is_an_error_at_its_start(text, lacks):
    responses, session = run_session("(check-sat)\n " + text)
    message = f"line 2 column 2: the input ends inside this command: it lacks {lacks}"
    assert responses == ["sat", f'(error "{message}")']
    assert session.failed


@pytest.mark.parametrize("text", ["", " \n", "; only a comment", "(exit) (((", "(exit) junk"])
def test_nothing_to_answer(text):
    responses, session = run_session(text)
    assert (responses, session.failed) == ([], False)


def test_binary_data_gets_one_message():
    responses, session = run_session("\udc89PNG\r\n(x)(y)\0\0(z)", "(check-sat)")
    assert responses == ['(error "line 1 column 1: this is binary data, not an SMT-LIB script")']
    assert session.failed


@pytest.mark.parametrize("seed", SEEDS)
def test_every_prefix_of_a_script(seed):
    assert not any(response.startswith("(error") for response in check_any_text(seed, 1))
    for end in range(0, len(seed), 3):
        check_any_text(seed[:end], 7)


def test_damaged_scripts():
    choose = random.Random(1)
    scripts = [re.findall(r"[^\s()]+|.", seed, re.DOTALL) for seed in SEEDS]
    spares = [token for script in scripts for token in script if token != " "]
    spares += ['"', "|", ";", "\r", "\0", "é", "\udcff", "_", "forall", "-1", ":"]
    for _ in range(600):
        tokens = choose.choice(scripts).copy()
        for _ in range(choose.randint(1, 3)):
            at = choose.randrange(len(tokens))
            tokens[at : at + choose.randint(0, 2)] = choose.choices(spares, k=choose.randint(0, 2))
        check_any_text("".join(tokens), choose.randint(1, 20))


def test_the_program_converses_over_a_pipe():
    pipe = subprocess.PIPE
    with subprocess.Popen([*CCLSP, "solve", "-"], stdin=pipe, stdout=pipe, text=True) as program:
        for command, answer in [("(check-sat)", "sat\n"), ("(assert false)(check-sat)", "unsat\n")]:
            program.stdin.write(command)
            program.stdin.flush()
            assert program.stdout.readline() == answer
    assert program.returncode == 0


def test_an_error_shows_in_the_exit_code():
    result = run("solve", "-", stdin="(assert oops) (check-sat) (exit)")
    assert result.stdout == '(error "line 1 column 9: oops is not declared")\nunknown\n'
    assert result.returncode == 1
