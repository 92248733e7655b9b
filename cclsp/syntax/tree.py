# Compiled by mypyc.
"""The syntax tree. Any text has one, it holds no meanings, and it does not change once it is made.

Braces may nest deeper than a stack allows, so a walk over the tree is a generator. Where it would
call itself for a body, it yields that walk, and `advance` runs it to its end first.
"""

from collections.abc import Iterator
from typing import Final, TypeAlias, final

from mypy_extensions import i64

from cclsp.syntax.statements import Statement
from cclsp.syntax.tokens import Tokens

Body: TypeAlias = "tuple[Statement | Compound, ...]"
Walk: TypeAlias = "Iterator[Walk | Statement]"

# Why a line of a procedure has no partner.
UNCLOSED: Final = 0
UNOPENED: Final = 1  # a `}` that closes nothing, or an `else` that follows no `if`
MISPLACED: Final = 2  # a clause that follows no head that takes it
BODILESS: Final = 3  # the last clause of a head, if no `{` follows


@final
class Branch:
    """A line that opens a brace, and what stands inside."""

    def __init__(
        self, head: Statement, clauses: list[Statement], body: Body, end: Statement | None
    ) -> None:
        self.head: Final = head
        self.clauses: Final = tuple(clauses)  # If there are any, the `{` is the last of these.
        self.body: Final = body
        self.end: Final = end  # the head of the next branch, or the `}`, unless that is missing


@final
class Compound:
    """A `problem`, a procedure or a loop, with one branch, or an `if` with its `else`s."""

    def __init__(self, branches: list[Branch], block: i64) -> None:
        self.branches: Final = tuple(branches)
        self.block: Final = block  # that of the statements inside
        self.head: Final = branches[0].head
        self.clauses: Final = branches[0].clauses
        self.body: Final = branches[0].body
        self.closer: Final = branches[-1].end


@final
class SyntaxTree:
    """A text's statements, nested. Its blocks are numbered in preorder, from 0 for the file."""

    def __init__(
        self,
        tokens: Tokens,
        body: Body,
        statements: list[Statement],
        compounds: dict[int, Compound],
        block_ends: list[int],
        unpaired: dict[Statement, int],
        unopened: list[Statement],
    ) -> None:
        self.tokens: Final = tokens
        self.body: Final = body
        self.statements: Final = statements  # the leaves, for work to which nesting is nothing
        self.compounds: Final = compounds  # by first token
        self.block_ends: Final = block_ends  # one past the last block inside each
        self.unpaired: Final = unpaired  # the lines of procedures with no partner, and why
        self.unopened: Final = unopened  # each `}` outside a procedure that closes nothing
        # The `problem`s, and any other line outside a procedure that ends in `{`: blocks 1 and on.
        self.problems: Final = [
            compounds[first] for first in sorted(compounds) if compounds[first].head.header < 0
        ]
        self.unclosed: Final = [each for each in self.problems if each.closer is None]
        self.malformed: Final = [
            each for each in statements if not each.parses() or (unpaired and each in unpaired)
        ]

    def is_certain(self, statement: Statement) -> bool:
        """Whether a statement's block is known. A missing brace could belong almost anywhere."""
        if self.unopened and statement.first < self.unopened[-1].end:
            return False
        return not self.unclosed or statement.first < self.unclosed[0].head.first


def advance(walks: list[Walk]) -> Statement | None:
    """Run a stack of walks up to the next statement that one yields, or else to their end."""
    while walks:
        found = next(walks[-1], None)
        if found is None:
            walks.pop()
        elif isinstance(found, Statement):
            return found
        else:
            walks.append(found)
    return None
