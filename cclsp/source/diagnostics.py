"""Diagnostics, their fixes, and the one registry of their codes."""

from collections.abc import Iterable
from typing import Final, Literal, NamedTuple

from cclsp.source.positions import Span

Severity = Literal["error", "warning", "information", "hint"]


class Code(NamedTuple):
    """A kind of diagnostic. Names are a contract, and docs/diagnostics.md has an entry for each."""

    name: str
    severity: Severity
    summary: str


SYNTAX_ERROR: Final = Code("syntax-error", "error", "A statement cannot be read.")
AMBIGUOUS_NOTATION: Final = Code(
    "ambiguous-notation", "error", "A statement can be read in two ways."
)
SYMBOL_MISUSE: Final = Code("symbol-misuse", "error", "Uses of a name disagree.")
LIMIT_EXCEEDED: Final = Code("limit-exceeded", "error", "The input is too large.")
NOTHING_TO_CHECK: Final = Code("nothing-to-check", "error", "A file states nothing.")
UNREADABLE_FILE: Final = Code("unreadable-file", "error", "A file cannot be read as text.")
CONTRADICTORY_ASSUMPTIONS: Final = Code(
    "contradictory-assumptions", "error", "The assumptions contradict each other."
)
GOAL_FAILS: Final = Code("goal-fails", "error", "A goal does not follow from the assumptions.")
EXPECTATION_FAILS: Final = Code("expectation-fails", "error", "An expectation is wrong.")
CONTRACT_FAILS: Final = Code("contract-fails", "error", "A run breaks a claim in a procedure.")
MEANING_NEEDED: Final = Code("meaning-needed", "error", "A verdict depends on what the signs mean.")
INTERNAL_ERROR: Final = Code("internal-error", "error", "cclsp has a fault of its own.")
CLAIM_UNKNOWN: Final = Code("claim-unknown", "warning", "A claim was not decided.")
ENDLESS_LOOP: Final = Code("endless-loop", "warning", "A loop that goes round never ends.")
CLAIM_UNCHECKED: Final = Code(
    "claim-unchecked", "information", "A claim relies on a clause that is not proved."
)
CLAIM_VACUOUS: Final = Code(
    "claim-vacuous", "information", "A claim stands under contradictory assumptions."
)
CONSISTENCY_UNKNOWN: Final = Code(
    "consistency-unknown", "information", "A claim holds, but its assumptions may be contradictory."
)
UNUSED_ASSUMPTION: Final = Code("unused-assumption", "hint", "No proof uses an assumption.")
UNUSED_VARIABLE: Final = Code("unused-variable", "hint", "A variable is assigned and never read.")

FAILURES: Final = (GOAL_FAILS, EXPECTATION_FAILS, CONTRACT_FAILS)  # of a claim that fails

CODES: Final = (
    SYNTAX_ERROR,
    AMBIGUOUS_NOTATION,
    SYMBOL_MISUSE,
    LIMIT_EXCEEDED,
    NOTHING_TO_CHECK,
    UNREADABLE_FILE,
    CONTRADICTORY_ASSUMPTIONS,
    GOAL_FAILS,
    EXPECTATION_FAILS,
    CONTRACT_FAILS,
    MEANING_NEEDED,
    INTERNAL_ERROR,
    CLAIM_UNKNOWN,
    ENDLESS_LOOP,
    CLAIM_UNCHECKED,
    CLAIM_VACUOUS,
    CONSISTENCY_UNKNOWN,
    UNUSED_ASSUMPTION,
    UNUSED_VARIABLE,
)


class Edit(NamedTuple):
    span: Span
    text: str


class Fix(NamedTuple):
    """A change to offer. Its edits do not overlap.

    One that is certain may be made unasked: it keeps the meaning, and its statement then parses.
    """

    title: str
    edits: tuple[Edit, ...]
    certain: bool = False


class Related(NamedTuple):
    message: str
    span: Span


class Diagnostic(NamedTuple):
    """Something to tell the user. The message is plain text: a headline, then lines of notes."""

    code: Code
    message: str
    span: Span
    related: tuple[Related, ...] = ()
    fixes: tuple[Fix, ...] = ()


def apply_edits(text: str, edits: Iterable[Edit]) -> str:
    pieces = []
    done = 0
    for (start, end), replacement in sorted(edits, key=lambda edit: edit.span):
        pieces += [text[done:start], replacement]
        done = end
    return "".join([*pieces, text[done:]])
