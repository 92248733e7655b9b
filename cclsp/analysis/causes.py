"""Why a claim has its verdict, as data. `wording.py` puts each cause into words."""

from enum import Enum, auto
from typing import TYPE_CHECKING, NamedTuple

from cclsp.analysis.failures.reasons import Failure
from cclsp.prover.results import UnsatCore
from cclsp.theories.quantifiers.outcome import Outcome

if TYPE_CHECKING:  # A file with no contract or loop loads none of these.
    from cclsp.analysis.localisation.wording import Worded
    from cclsp.analysis.runs.subjects import Subject
    from cclsp.contracts.outcomes import Report, Run


class Plain(Enum):
    """The causes that have nothing more to say."""

    PENDING = auto()
    AS_CLAIMED = auto()
    PROVED_IF_CONSISTENT = auto()  # The assumptions have quantifiers, and no model is known.
    SAT_IF_UNINTERPRETED = auto()  # Whether the numbers have a model too is undecided.
    BROKEN_CLAIM = auto()
    BROKEN_SCOPE = auto()  # A broken assumption could rule out the model that was found.


class Contradiction(NamedTuple):
    """The assumptions in scope contradict each other."""

    core: UnsatCore | None  # until it is found


class MeaningNeeded(NamedTuple):
    """No meaning is stated, and this one would refute an `expect sat`, or else its assumptions."""

    is_own: bool
    meaning: str


class Undecided(NamedTuple):
    """The search ended with no answer: for the claim, or for whether its scope is consistent."""

    is_own: bool
    seconds: float  # its time limit
    outcome: Outcome | None  # if there are quantifiers
    is_nonlinear: bool = False  # Products of unknowns ended it, and not the time.


class Stopped(NamedTuple):
    """The checker rejected an answer, or the front end refused: for the claim, or for its scope."""

    is_own: bool
    is_rejection: bool
    reason: str


class OfRuns:
    """The outcome of a claim about runs. `report` speaks of the `subject`'s routines and steps."""

    def __init__(self, subject: "Subject", report: "Report", number: int) -> None:
        self.subject = subject
        self.report = report
        self.number = number
        self.outcome = report.outcomes.get(number)  # None for a `decreases` with no numbers
        self.lacks = ""  # the meaning for the signs with which it would be proved
        self.would_be_vacuous = False  # with that meaning
        self.is_uninterpreted = False  # Its signs have no meaning, and that may be the cause.
        self.repaired: list[Worded] = []  # edits with which it is proved

    @property
    def run(self) -> "Run | None":
        """The run that breaks it, or that bears out an `expect sat`."""
        return getattr(self.outcome, "run", None)


Cause = Plain | Failure | Contradiction | MeaningNeeded | Undecided | Stopped | OfRuns
