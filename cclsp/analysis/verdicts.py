"""What is concluded about a claim."""

from enum import StrEnum
from typing import TYPE_CHECKING, NamedTuple

from cclsp.program.model import Claim
from cclsp.source.diagnostics import Fix

if TYPE_CHECKING:
    from cclsp.analysis.localisation.locator import Location


class Status(StrEnum):
    HOLDS = "holds"
    FAILS = "fails"
    VACUOUS = "vacuous"
    UNKNOWN = "unknown"
    UNCHECKED = "unchecked"
    PENDING = "pending"  # only while the analysis runs


class Verdict(NamedTuple):
    """`satisfiable` is the answer to the claim's question, if the claim holds or fails."""

    claim: Claim
    status: Status
    satisfiable: bool | None
    summary: str
    is_consistency_open: bool = False  # It holds, but quantified assumptions may be contradictory.
    location: "Location | None" = None  # of the fault, if a goal about computed values fails
    laws: Fix | None = None  # the laws of operators with which a failing claim would hold
    is_certified: bool | None = None  # None if it is undecided, or the checker has had no turn
