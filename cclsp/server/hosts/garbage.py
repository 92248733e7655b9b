"""Collecting cyclic garbage between checks, and not in the middle of one.

A check keeps nearly all that it builds, so Python's own schedule would search it again and again
and find nothing. The garbage is the versions before: a block and its statements form cycles.
"""

import asyncio
import contextlib
import ctypes
import gc
import sys
from typing import Final

# Python's own schedule stays as a safety net, for a check that builds this many objects.
_MOST_NEW_OBJECTS: Final = 2_000_000
# A collection waits for a pause in the typing, unless this many objects have piled up.
_PILE: Final = 50_000
_PAUSE_SECONDS: Final = 1.0
# From glibc's malloc.h.
_M_TRIM_THRESHOLD: Final = -1
_M_MMAP_THRESHOLD: Final = -3
_M_ARENA_MAX: Final = -8
_SPARE_BYTES: Final = 32 << 20


def take_over_collection() -> None:
    """Put off Python's collections, and exempt the modules, which must all be loaded by now."""
    gc.freeze()
    gc.set_threshold(_MOST_NEW_OBJECTS)


def share_one_heap() -> None:
    """Have all threads share one heap, before any starts: each would keep a large one of its own.

    Some freed memory is kept too: the next check would only have to fault the same pages in again.
    """
    if sys.platform == "linux":
        with contextlib.suppress(OSError, AttributeError):  # Not every C library has mallopt.
            mallopt = ctypes.CDLL(None).mallopt
            mallopt(_M_ARENA_MAX, 1)
            mallopt(_M_TRIM_THRESHOLD, _SPARE_BYTES)
            mallopt(_M_MMAP_THRESHOLD, _SPARE_BYTES)


class Collector:
    def __init__(self) -> None:
        self._timer: asyncio.TimerHandle | None = None

    def schedule(self) -> None:
        """Collect garbage, if possible when no keystroke is waiting for its diagnostics."""
        if self._timer is not None:
            self._timer.cancel()
        delay = 0.0 if gc.get_count()[0] > _PILE else _PAUSE_SECONDS
        self._timer = asyncio.get_running_loop().call_later(delay, gc.collect)
