"""Renaming. It is checked by reading the renamed text, so it cannot change what a file means."""

from cclsp.ide.markup import shorten
from cclsp.logic.budget import Budget
from cclsp.program.build import read_program
from cclsp.program.model import Program
from cclsp.program.names import BLOCK_NAME, BUILT_IN, LABEL, Name
from cclsp.source.diagnostics import Diagnostic, Edit, apply_edits
from cclsp.syntax.characters import plain_word
from cclsp.syntax.lexer import is_name
from cclsp.syntax.spellings import BUILT_INS, KINDS


class Refusal(Exception):
    """A refusal to rename, whose message tells the user why."""


def renamable(program: Program, offset: int) -> Name | None:
    name = program.names.at(offset)
    if name is not None and name.role == BUILT_IN:
        raise Refusal(f"`{name.text}` is built in, and cannot be renamed.")
    return name


def rename(program: Program, offset: int, new: str, budget: Budget) -> list[Edit]:
    name = renamable(program, offset)
    if name is None:
        raise Refusal("There is no name here to rename.")
    _check_spelling(name, new)
    edits = [Edit(use.span, new) for use in program.names.references(name)]
    renamed = read_program(apply_edits(program.text, edits), budget=budget)

    starts = []
    shift = 0
    for (start, end), _ in edits:
        starts.append(start + shift)
        shift += len(new) - (end - start)
    first = renamed.names.at(starts[0])
    found = [] if first is None else [use.span.start for use in renamed.names.references(first)]
    if differences := set(starts).symmetric_difference(found):
        raise Refusal(
            f"`{new}` already means something else in scope: renaming would confuse the two on"
            f" line {renamed.lines.line_of(min(differences)) + 1}."
        )

    known = {program.lines.line_of(error.span.start) for error in _errors(program)}
    for error in _errors(renamed):
        if (line := renamed.lines.line_of(error.span.start)) not in known:
            headline = error.message.partition("\n")[0]
            raise Refusal(f"Renaming would break line {line + 1}: {headline}")
    return edits


def _check_spelling(name: Name, new: str) -> None:
    if not is_name(new):
        if new in KINDS and new.isalpha():
            raise Refusal(f"`{new}` is a reserved word.")
        raise Refusal(
            f"`{shorten(new, 80)}` is not a name. A name starts with a letter or `_`, and goes on"
            " with letters, digits, subscripts, `_` and primes."
        )
    if plain_word(new) in BUILT_INS and name.role not in (LABEL, BLOCK_NAME):
        raise Refusal(f"`{new}` is built in.")


def _errors(program: Program) -> list[Diagnostic]:
    return [each for each in program.diagnostics if each.code.severity == "error"]
