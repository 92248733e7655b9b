"""Explanations as lines of plain text, and the English that they share."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cclsp.source.positions import Span


class Line(NamedTuple):
    """`indent` counts levels of two spaces, and `span` is the source that the line cites.

    The text is aligned in columns, so its white space matters.
    """

    text: str
    indent: int = 0
    span: Span | None = None


class Explanation(NamedTuple):
    headline: str
    lines: list[Line]


def indented(lines: Iterable[Line], levels: int = 1) -> list[Line]:
    return [Line(line.text, line.indent + levels, line.span) for line in lines]


def in_words(items: Sequence[str], most: int | None = None) -> str:
    """`a, b and c`, or after `most` of them `a, b and 7 more`."""
    if most is not None and len(items) > most + 1:
        items = [*items[:most], f"{len(items) - most:,} more"]
    return " and ".join([", ".join(items[:-1]), items[-1]] if len(items) > 1 else items)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
