"""A check leaves nothing behind. A server makes thousands, and compiled code can leak."""

import gc
import tracemalloc

import pytest

from cclsp.analysis.document import analyse
from cclsp.analysis.settings import Settings
from support.process import ROOT

PATIENT = Settings(timeout=1000.0, waits_for_checker=True)
CHECKS = 4

NAMES = "".join(f"assume x{at + 1} = f(x{at})\nassume y{at + 1} = f(y{at})\n" for at in range(10))
TEXTS = {
    "a repair": f"{NAMES}assume y = g(y10, a)\nassume x = g(x10, b)\nassume x0 = y0\ngoal x = y",
    "no repair": f"{NAMES}assume y = g(h(y10))\nassume x = k(x10)\nassume x0 = y0\ngoal x = y",
    **{path.name: path.read_text("utf-8") for path in sorted((ROOT / "examples").glob("*.eq"))},
}


@pytest.mark.parametrize("name", TEXTS)
def test_checking_again_keeps_no_more_memory(name):
    def blocks_after(checks):
        for _ in range(checks):
            analyse(TEXTS[name], PATIENT).diagnostics()
        gc.collect()
        ours = tracemalloc.Filter(True, "*/cclsp/*.py")
        return len(tracemalloc.take_snapshot().filter_traces([ours]).traces)

    analyse(TEXTS[name], PATIENT).diagnostics()  # That loads the modules.
    tracemalloc.start()
    try:
        before = blocks_after(1)
        assert blocks_after(CHECKS) - before < CHECKS
    finally:
        tracemalloc.stop()
