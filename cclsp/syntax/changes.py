"""Where two versions of a text differ."""

from collections.abc import Callable


def changed_lines(old: str, new: str) -> tuple[int, int]:
    """Where the changed lines start and end in `new`. Around them, both have the same lines."""
    head, tail = shared_ends(old, new)
    return new.rfind("\n", 0, head) + 1, new.find("\n", len(new) - tail) + 1 or len(new)


def shared_ends(old: str, new: str) -> tuple[int, int]:
    """How many characters the two share at their start, and then at their end."""
    most = min(len(old), len(new))
    head = _longest(most, lambda known, size: new.startswith(old[known:size], known))

    def ends_alike(known: int, size: int) -> bool:
        return new.startswith(old[len(old) - size : len(old) - known], len(new) - size)

    return head, _longest(most - head, ends_alike)


def _longest(most: int, extends: Callable[[int, int], bool]) -> int:
    known = 0
    while known < most:
        size = (known + most + 1) // 2
        if extends(known, size):
            known = size
        else:
            most = size - 1
    return known


def line_ends(text: str, start: int, end: int) -> int:
    count = text.count("\n", start, end)
    if text.find("\r", start, end) >= 0:
        count += text.count("\r", start, end) - text.count("\r\n", start, end)
    return count
