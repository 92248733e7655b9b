"""Random procedures, against a path-by-path evaluation and Z3."""

import pytest

from cclsp.analysis.document import analyse
from cclsp.analysis.settings import Settings
from support.fuzzing.eq import check_formatting
from support.generators.procedures import Maker, call, evaluate, in_z3, is_valid, text_of, written
from support.programs import sound


def text_with_goal(procedures, left, right, is_formula):
    goal = f"goal {text_of(call(left))} {'<->' if is_formula else '='} {text_of(call(right))}\n"
    return "".join(written(name, steps) for name, steps in procedures.items()) + goal


@pytest.mark.parametrize("gives_formula", [False, True])
def test_a_call_stands_for_what_its_paths_return(gives_formula):
    for seed in range(60):
        procedures = {
            "inner": Maker(-seed, False).procedure(),
            "outer": Maker(seed, gives_formula, "inner" if seed % 4 == 0 else None).procedure(),
        }
        text = text_with_goal(procedures, "outer", "outer", gives_formula)
        program = sound(text)
        ours = in_z3(program.manager, program.claims[0].calls[0].result)
        assert is_valid(ours == evaluate(call("outer"), {}, procedures)), text
        check_formatting(program)


def test_dropping_a_step_changes_the_verdict_just_when_z3_says_so():
    statuses = []
    for seed in range(80):
        maker = Maker(seed, seed % 4 == 0)
        whole = maker.procedure()
        dropped = maker.random.randrange(1, max(len(whole) - 1, 2))
        procedures = {"whole": whole, "less": whole[:dropped] + whole[dropped + 1 :] + whole[-1:]}
        text = text_with_goal(procedures, "whole", "less", seed % 4 == 0)
        [verdict] = analyse(text, Settings(certify=True)).verdicts
        sides = [evaluate(call(name), {}, procedures) for name in procedures]
        assert verdict.status == ("holds" if is_valid(sides[0] == sides[1]) else "fails"), text
        statuses.append(verdict.status)
    assert min(statuses.count("holds"), statuses.count("fails")) >= 10
