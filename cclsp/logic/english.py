"""Lists and counts in words, for any message."""

from collections.abc import Sequence


def in_words(items: Sequence[str], most: int | None = None) -> str:
    """`a, b and c`, or after `most` of them `a, b and 7 more`."""
    if most is not None and len(items) > most + 1:
        items = [*items[:most], f"{len(items) - most:,} more"]
    return " and ".join([", ".join(items[:-1]), items[-1]] if len(items) > 1 else items)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def clipped(text: str, width: int = 60) -> str:
    """Some of a file's text, on one short line."""
    text = " ".join(text[: 20 * width].split())
    return text if len(text) <= width else text[: width - 1] + "…"


def quoted(text: str) -> str:
    """The same in backticks, which a comment in it must not be able to close."""
    return f"`{clipped(text).replace('`', chr(39))}`"
