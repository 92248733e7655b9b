"""What is said of a claim when its status says nearly all."""

from typing import Final

PENDING: Final = "This claim is still being checked."
HOLDS: Final = {
    "goal": "This goal follows from the assumptions.",
    "expect sat": "This is consistent with the assumptions, as expected.",
    "expect unsat": "This cannot be true under the assumptions, as expected.",
}
CONSISTENCY_OPEN: Final = (
    "It is not known whether the assumptions are consistent: a bounded search found neither a "
    "model of them nor a contradiction."
)
HOLDS_IF_CONSISTENT: Final = f"This claim holds, but might be vacuous.\n{CONSISTENCY_OPEN}"
VACUOUS: Final = "This claim is vacuous: the assumptions in scope contradict each other."
UNDECIDED: Final = "This claim was not decided."
BROKEN_CLAIM: Final = "This claim was not checked: it has an error, or uses a `let` that has one."
BROKEN_SCOPE: Final = "A broken statement in scope could change this claim's verdict."
NOT_CERTIFIED: Final = "This claim has no verdict: the checker rejected the solver's answer."
NOT_REDUCED: Final = "This claim was not checked: its Ackermann reduction is too large."

MORE_TIME: Final = "More time might decide it."


def with_time_advice(message: str, advice: str) -> str:
    """A message with a front end's advice on raising the time limit, if that limit was met."""
    return f"{message} {advice}" if advice and message.endswith(MORE_TIME) else message


def claim_unknown(seconds: float) -> str:
    return f"This claim was not decided within the time limit of {seconds:g} s.\n{MORE_TIME}"


def vacuity_unknown(seconds: float) -> str:
    return (
        f"This claim was not decided within the time limit of {seconds:g} s: "
        f"it is not known whether its assumptions are consistent.\n{MORE_TIME}"
    )


def consistency_unknown(seconds: float) -> str:
    return (
        "Whether these assumptions are consistent was not decided within the time limit of "
        f"{seconds:g} s.\n{MORE_TIME}"
    )


def rejected(error: Exception) -> str:
    return (
        f"The independent checker rejected the solver's answer: {error}.\n"
        "This is a fault in cclsp. Please report it, with this file."
    )


def reduction_too_large(error: Exception) -> str:
    return f"{error}\nThe default front end, `dag`, has no such limit."
