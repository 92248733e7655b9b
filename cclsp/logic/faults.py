"""Containing a fault of cclsp's own, where the work that it stops is not needed for a verdict."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from cclsp.logic.budget import Cancelled


@contextmanager
def contained(work: str, report: Callable[[str], object]) -> Iterator[None]:
    """An exception ends the block, and `report` gets a message that names the `work`."""
    try:
        yield
    except Cancelled:
        raise
    except Exception as error:
        sys.excepthook(*sys.exc_info())
        report(
            f"A fault in cclsp stopped {work}: {type(error).__name__}: {error}\n"
            "No verdict depends on that. Please report it, with this file."
        )
