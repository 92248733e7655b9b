"""Hints for LaTeX, as it comes with formulas copied from the source of lecture notes."""

import re
from collections.abc import Iterator
from typing import Final

from cclsp.source.diagnostics import Edit, Fix
from cclsp.source.positions import Span
from cclsp.syntax import spellings as kinds
from cclsp.syntax.characters import quoted
from cclsp.syntax.hints.hint import SURE, Hint
from cclsp.syntax.hints.latex_commands import COMMANDS, INFIX
from cclsp.syntax.statements import Statement

_FONTS: Final = r"math(?:it|rm|sf|tt|bf|cal|op)|text(?:it|rm|sf|tt|bf|sc)?|operatorname|mbox"
_ANY_INFIX: Final = "|".join(" ".join(INFIX.values()).split())
_PIECE: Final = re.compile(
    r"(?P<ours>/\\(?!neg|lnot)|\\[/=])"
    r"|(?P<unequal>\\not ?(?:=|\\(?:approx|simeq|doteq)\b))"
    rf"|\\(?:{_FONTS}) ?\{{(?P<styled>(?:[\w' ]|\\_)*)\}}"
    r"|_(?:\{ *(?P<lowered>\w+) *\})"
    r"|\^\{\(?(?P<raised>\d+)\)?\}"
    r"|(?P<prime>\^\\prime\b|\^\{(?:\\prime)+\})"
    r"|(?P<layout>\$+|\{\}|\\(?:begin|end)\{[a-z]+\*?\})"
    # An `&` that aligns columns stands where no `and` could.
    rf"|(?P<column>(?<!&)&(?= *(?:=|\\not\b|\\(?:{_ANY_INFIX})(?![A-Za-z]))))"
    r"|\\(?P<command>[A-Za-z]+|[^\r\n])"
    r"|(?P<tie>~)"
)
_TELLTALE: Final = re.compile(r"(?<!/)\\(?![/=])|\$|[_^]\{")
# With any of these about, a `~` may be LaTeX's space, and not a negation.
_TIES: Final = re.compile(r"\$|\\neg|\\lnot|[\w)\].]~")
# Where no negation could stand, and where it is the second of a pair around an operator.
_SURE_TIES: Final = re.compile(
    rf"~\\(?:{_ANY_INFIX})~|(?<=[.=])~|(?<! )~(?==)"
    rf"|~+(?=\s*(?:$|[$)]|\\(?:\\|{_ANY_INFIX})(?![A-Za-z])))"
)


def latex_hints(statement: Statement) -> Iterator[Hint]:
    """One hint for all the LaTeX in a statement, wherever the parser stopped."""
    text = statement.tokens.text
    if not _TELLTALE.search(text, *statement.span):
        return
    stretches = [statement.tokens.between(first, end - 1) for first, end in statement.lines()]
    if not any(_TELLTALE.search(text, *stretch) for stretch in stretches):
        return
    has_ties = any(_TIES.search(text, *stretch) for stretch in stretches)
    ties = {
        at
        for each in stretches
        for tie in _SURE_TIES.finditer(text, *each)
        for at in range(*tie.span())
    }
    pieces = [
        (piece, _ours(piece))
        for stretch in stretches
        for piece in _PIECE.finditer(text, *stretch)
        if not piece["ours"] and (has_ties or not piece["tie"] or piece.start() in ties)
    ]
    for piece, ours in pieces:
        if ours is None and piece["command"].isalpha():
            advice = "nothing here stands for it"
            if piece["command"] == "equiv":
                advice = "write `=` between terms, or `<->` between formulas"
            yield Hint(f"{quoted(piece[0])} is LaTeX: {advice}.", Span(*piece.span()))
    known = [(piece, ours) for piece, ours in pieces if ours is not None]
    if known:
        piece, ours = next((each for each in known if each[1].strip()), known[0])
        advice = f"write {quoted(ours)}" if ours.strip() else "leave it out"
        fixes = [Fix("Translate the LaTeX", _edits(text, known))]
        sure = [each for each in known if not each[0]["tie"] or each[0].start() in ties]
        if len(sure) < len(known):
            fixes = [
                Fix("Translate the LaTeX, and keep `~` as a negation", _edits(text, sure)),
                Fix("Translate the LaTeX, with `~` as a space", fixes[0].edits),
            ]
        yield Hint(
            f"{quoted(piece[0])} is LaTeX: {advice}.", Span(*piece.span()), tuple(fixes), SURE
        )
    for stretch in stretches:
        if script := re.compile(r"[_^]\{").search(text, *stretch):
            message = (
                f"`{script[0]}` is LaTeX. A name has no braces: `x_1`. Nor has a power: `f^3(a)`."
            )
            yield Hint(message, Span(*script.span()))


def _ours(piece: re.Match[str]) -> str | None:
    match piece.lastgroup:
        case "unequal":
            return "!="
        case "styled":
            return piece["styled"].replace("\\_", "_")
        case "lowered":
            return "_" + piece["lowered"]
        case "raised":
            return "^" + piece["raised"]
        case "prime":
            return "'" * piece[0].count("prime")
        case "layout" | "column":
            return ""
        case "tie":
            return " "
    return COMMANDS.get(piece["command"])


def _edits(text: str, pieces: list[tuple[re.Match[str], str]]) -> tuple[Edit, ...]:
    """The edits, with a space wherever two words or signs would run together, and no second."""
    edits: list[Edit] = []
    before, done = "", -1
    for piece, ours in pieces:
        start, end = piece.span()
        if start != done:
            before = text[start - 1 : start]
        after = text[end : end + 1]
        if ours in INFIX or ours in kinds.KEYWORDS:
            ours = " " * (before.strip() not in "([") + ours + " " * bool(after.strip())
        elif not ours.strip() and before.isspace():
            ours = ""
        elif not ours and before.isalnum() and after.isalnum():
            ours = " "
        edits.append(Edit(Span(start, end), ours))
        before, done = ours[-1:] or before, end
    return tuple(edits)
