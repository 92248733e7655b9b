"""What holds for every test."""

import os

from hypothesis import settings

# These build cclsp several times over, so they run only when named: `make test-packaging`.
collect_ignore = ["packaging"]

# A test must give the same result on every run and on a busy machine.
settings.register_profile("cclsp", derandomize=True, deadline=None, database=None)
settings.load_profile("cclsp")

# The processes that tests start should not inherit the developer's taste in colour.
for variable in ("FORCE_COLOR", "NO_COLOR"):
    os.environ.pop(variable, None)
