"""Text for an editor to show, as Markdown or as plain text. What users wrote is never markup."""

import re
from collections.abc import Iterable
from typing import Final, NamedTuple


class Prose(NamedTuple):
    """Plain text, in which backticks may quote code. The title is set in bold before it."""

    text: str
    title: str = ""


class Code(NamedTuple):
    text: str
    language: str = "eq"


class Rule(NamedTuple):
    """A line that keeps two parts apart."""


Piece = Prose | Code | Rule

_QUOTED: Final = re.compile(r"(`[^`\n]+`)")
_MARKUP: Final = re.compile(r"[\\`*_\[\]<>&~|#$]|^[-+=]|:(?=//)", re.MULTILINE)
_LIST_NUMBER: Final = re.compile(r"^(\d+)([.)])", re.MULTILINE)


def as_markdown(pieces: Iterable[Piece]) -> str:
    return "\n\n".join(map(_markdown, pieces))


def as_plain_text(pieces: Iterable[Piece]) -> str:
    return "\n".join(map(_plain_text, pieces))


def _markdown(piece: Piece) -> str:
    if isinstance(piece, Rule):
        return "---"
    if isinstance(piece, Code):
        fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", piece.text))])
        return f"{fence}{piece.language}\n{piece.text}\n{fence}"
    title = f"**{_escape(piece.title)}** " if piece.title else ""
    return f"{title}{_escape(piece.text)}".strip().replace("\n", "  \n")


def _escape(text: str) -> str:
    parts = _QUOTED.split(text)
    parts[::2] = [_MARKUP.sub(r"\\\g<0>", part) for part in parts[::2]]
    return _LIST_NUMBER.sub(r"\1\\\2", "".join(parts))


def _plain_text(piece: Piece) -> str:
    if isinstance(piece, Rule):
        return ""
    if isinstance(piece, Code):
        return "  " + piece.text.replace("\n", "\n  ")
    return f"{piece.title} {piece.text}".strip()


def shorten(text: str, width: int) -> str:
    return text if len(text) <= width else text[: width - 1] + "…"
