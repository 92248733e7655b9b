"""Explanations as lines of plain text."""

from collections.abc import Iterable
from typing import NamedTuple

from cclsp.source.positions import Span


class Line(NamedTuple):
    """A line of an explanation. `indent` counts levels of two spaces, and `span` is what it cites.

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
