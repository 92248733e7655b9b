import math

import pytest

from cclsp.logic.budget import Budget


@pytest.fixture(autouse=True)
def no_time_limits(monkeypatch):
    """What a hover says must not depend on how busy the machine is."""
    at_most = Budget.at_most

    def in_steps(budget, seconds=None, *limits, **named):
        return at_most(budget, math.inf, *limits, **named)

    monkeypatch.setattr(Budget, "at_most", in_steps)
