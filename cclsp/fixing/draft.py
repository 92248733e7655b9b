"""A text in the course of being fixed."""

from collections.abc import Iterable
from copy import copy
from functools import cached_property
from typing import NamedTuple

from cclsp.logic.budget import Budget
from cclsp.program.build import read_program
from cclsp.program.model import Program
from cclsp.source.diagnostics import Diagnostic, Edit, Fix, apply_edits
from cclsp.source.positions import LineIndex
from cclsp.syntax.ambiguity.ambiguous_signs import ambiguous_signs
from cclsp.syntax.changes import line_ends
from cclsp.syntax.hints.diagnosis import Diagnoser
from cclsp.syntax.parser import ParseCache, parse
from cclsp.syntax.statements import Statement
from cclsp.syntax.tree import SyntaxTree


class Change(NamedTuple):
    title: str
    line: int  # counted from 1


class Draft:
    """A text and the changes made to it. Only what starts on `lines` is fixed.

    Every line keeps its number.
    """

    def __init__(self, text: str, lines: range, budget: Budget) -> None:
        self.text = text
        self.original = LineIndex(text)
        self.lines = lines
        self.budget = budget
        self.changes: list[Change] = []
        self.diagnoser = Diagnoser(budget, thorough=True, stepwise=True)
        self._cache = ParseCache()

    @cached_property
    def index(self) -> LineIndex:
        return LineIndex(self.text)

    @cached_property
    def tree(self) -> SyntaxTree:
        """The syntax tree, which is much quicker than `program` while much of it is broken."""
        return parse(self.text, self.budget, self._cache)

    @cached_property
    def doubts(self) -> dict[Statement, list[Diagnostic]]:
        """The ambiguous signs of each statement that has any."""
        return ambiguous_signs(self.tree, self.budget)

    @cached_property
    def program(self) -> Program:
        return read_program(self.text, self._cache, self.budget, thorough=True)

    def unparsed(self) -> list[Statement]:
        return [
            statement
            for statement in self.tree.malformed
            if not statement.parses() and statement.line in self.lines
        ]

    def is_formula(self, statement: Statement) -> bool:
        """Whether a statement lacks only its keyword, and has only one reading."""
        return statement not in self.doubts and self.diagnoser.is_formula(statement)

    def line_of(self, offset: int) -> int:
        return self.index.line_of(offset) + 1

    def apply(self, fixes: Iterable[Fix]) -> bool:
        """Make one round of fixes, and say if the text changed. Of two that overlap, one waits."""
        edits: list[Edit] = []
        done = 0
        for fix in sorted(fixes, key=_start):
            if _start(fix) >= done and all(map(self._keeps_lines, fix.edits)):
                done = max(edit.span.end for edit in fix.edits)
                edits += fix.edits
                if fix.title:
                    self.changes.append(Change(fix.title, self.line_of(_start(fix))))
        return self.edit(edits)

    def _keeps_lines(self, edit: Edit) -> bool:
        return line_ends(self.text, *edit.span) == line_ends(edit.text, 0, len(edit.text))

    def take_back_unparsed(self) -> None:
        """Put back each changed line of a statement that does not parse, until there is none."""
        while True:
            lines = {
                statement.tokens.line(token) - 1
                for statement in self.tree.malformed
                if not statement.parses()
                for token in range(statement.first, statement.end)
            }
            self.changes = [each for each in self.changes if each.line - 1 not in lines]
            if not self.edit(
                [Edit(self.index.line_span(n), self.original.line_text(n)) for n in lines]
            ):
                return

    def copy(self) -> "Draft":
        other = copy(self)
        other.changes = self.changes.copy()
        return other

    def edit(self, edits: list[Edit]) -> bool:
        """Make some edits, and say if the text changed. They are not held to keep the lines."""
        text = apply_edits(self.text, edits)
        if text == self.text:
            return False
        self.text = text
        for stale in ("index", "tree", "doubts", "program"):
            vars(self).pop(stale, None)
        return True


def _start(fix: Fix) -> int:
    return min(edit.span.start for edit in fix.edits)
