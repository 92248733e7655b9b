import pytest

from cclsp.logic.budget import Budget


@pytest.fixture(autouse=True)
def no_time_limits(monkeypatch):
    """What a hover says must not depend on how busy the machine is."""
    monkeypatch.setattr(Budget, "at_most", lambda budget, seconds: budget)
