"""The checker accepts only a model whose run really breaks the claim."""

import pytest

from cclsp.analysis.runs.subjects import subjects_of
from cclsp.checker.clock import Clock
from cclsp.checker.rejection import Rejected
from cclsp.checker.runs import Replay
from cclsp.logic.budget import Budget, OutOfTime
from cclsp.logic.evidence import TRUE_VALUE, Model
from cclsp.logic.symbols import VALUE
from cclsp.program.build import read_program

TEXT = """assume integers
assume limit != 5
procedure count(n) {
  i := 0
  while i != n { i := i + 1 }
  return i
}
procedure p(x)
  requires x != 7
  ensures result < 3
{
  return count(x)
}
"""


def replay(x, result, limit=0):
    """Replay `p(x)` in a model that has `count(x) = result`."""
    program = read_program(TEXT)
    task = subjects_of(program, program.manager)[-1].task({})
    values = {number: at for at, number in enumerate({x, result, limit}, 2)}
    symbols = {symbol.name: at for at, symbol in enumerate(task.manager.symbols)}
    rows = {
        "integers": {(): TRUE_VALUE},
        "limit": {(): values[limit]},
        "old(x)": {(): values[x]},
        "count": {(values[x],): values[result]},
    }
    numbers = {VALUE: {value: number for number, value in values.items()}}
    model = Model({symbols[name]: table for name, table in rows.items()}, {}, {}, numbers, {})
    clock = Clock(Budget(steps=20_000), True)
    Replay(task.manager, task.routines, model, clock).check(task.assumed, 0, lambda *_: None)
    return True


def test_a_real_run_is_accepted():
    assert replay(3, 3)


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ((2, 2), "does not break the claim"),
        ((2, 3), "a call has another result"),
        ((7, 7), "does not meet a `requires`"),
        ((3, 3, 5), "makes formula 2 false"),
    ],
)
def test_any_other_is_rejected(arguments, reason):
    with pytest.raises(Rejected, match=reason):
        replay(*arguments)


def test_a_call_that_never_ends_gives_no_run():
    with pytest.raises(OutOfTime):
        replay(-1, 3)
