"""The answer to each pasted exercise, and the claim that says it.

An answer that was pasted with the exercise becomes the claim, so that a wrong one fails.
"""

import re
from collections.abc import Iterator
from enum import StrEnum
from typing import Final, NamedTuple

from cclsp.analysis.meanings import NumberProver, Signs
from cclsp.analysis.settings import Settings
from cclsp.analysis.unstated import meaning_fixes
from cclsp.fixing.draft import Draft
from cclsp.logic import step_limits
from cclsp.logic.terms import NO_TERM
from cclsp.program.model import Claim
from cclsp.prover.obligations import Obligation
from cclsp.prover.service import Prover
from cclsp.solver.engine import Answer
from cclsp.source.diagnostics import Edit, Fix
from cclsp.source.positions import Span
from cclsp.syntax import spellings as kinds
from cclsp.syntax.hints.hint import insertion


class Status(StrEnum):
    """What a formula is, beside the assumptions that it sees."""

    UNSAT = "unsatisfiable"
    SAT = "satisfiable"
    VALID = "valid"
    INVALID = "not valid"
    CONTINGENT = "satisfiable, but not valid"
    DEPENDENT = "a matter of what the signs mean"  # It is left with no keyword.


_KEYWORDS: Final = {
    Status.UNSAT: "expect unsat",
    Status.VALID: "goal",
    Status.INVALID: "expect sat not",
}
_IMPLIED: Final = {
    Status.UNSAT: (Status.INVALID,),
    Status.VALID: (Status.SAT,),
    Status.CONTINGENT: (Status.SAT, Status.INVALID),
}
_WORD: Final = (
    r"(?P<negation>not\s+|un|in)?(?:sat(?:isfiable)?|(?P<valid>valid))"
    r"(?![a-z-]|\s+(?!(?:in|by|as|because|since)\b)\w)"
)
# Beside a formula, the word is its answer. In a heading, it may only be the topic.
_BESIDE: Final = re.compile(rf"(?<![a-z]){_WORD}", re.IGNORECASE)
_APART: Final = re.compile(
    rf"(?:^|\b(?:is|be|result|answer|expected|status|solution)\b)[\W_]*(?:\w+-)?{_WORD}",
    re.IGNORECASE,
)
_ASKS: Final = re.compile(r"\?|\b(?:whether|if|or|decide|determine)\b|sat\w*/", re.IGNORECASE)


class Outcome(NamedTuple):
    """A claim that was made. It is `expect sat` if nothing is known or stated."""

    line: int
    offset: int
    found: Status | None
    stated: Status | None

    @property
    def keyword(self) -> str:
        return _KEYWORDS.get(self.stated or self.found or Status.SAT, "expect sat")

    @property
    def holds(self) -> bool:
        """Whether a check would say so."""
        return self.found not in (None, Status.DEPENDENT) and self.stated in (
            None,
            self.found,
            *_IMPLIED.get(self.found or Status.SAT, ()),
        )

    @property
    def verdict(self) -> str:
        """The outcome in words, such as `unsatisfiable, though it is marked as satisfiable`."""
        if self.found is None:
            return "not decided"
        return self.found + f", though it is marked as {self.stated}" * (not self.holds)


def decide(
    draft: Draft, claims: list[Claim], settings: Settings, meaning: str = ""
) -> list[Outcome]:
    """Give each of these claims, which start with `expect sat`, its right keyword.

    A `meaning`, which the user has chosen, is first assumed. If it cannot be, nothing is answered.
    """
    if not claims:
        return []
    stated = _stated(draft, claims)
    if meaning:
        blocks = {each.block: [x for x in claims if x.block is each.block] for each in claims}
        fixes = [meaning_fixes(draft.program, [x], own).get(meaning) for x, own in blocks.items()]
        if None in fixes:
            return []
        draft.edit([edit for fix in fixes if fix for edit in fix.edits])
        claims = [draft.program.claims[each.index] for each in claims]
    outcomes: list[Outcome] = []
    edits: list[Edit] = []
    shift = 0
    for claim, said, found in zip(claims, stated, _solve(draft, claims, settings), strict=True):
        if found is Status.CONTINGENT and said is None and not _is_implication(claim):
            found = Status.SAT
        elif found is Status.SAT and said in (Status.VALID, Status.INVALID):
            found = None
        outcomes.append(Outcome(claim.line, claim.keyword_span.start + shift, found, said))
        if found is Status.DEPENDENT:
            edits.append(Edit(Span(claim.keyword_span.start, claim.keyword_span.end + 1), ""))
            shift -= len("expect sat ")
        elif said is Status.INVALID:
            edits += [insertion(claim.span.start, "not ("), insertion(claim.span.end, ")")]
            shift += len("not ()")
        else:
            edits.append(Edit(claim.keyword_span, outcomes[-1].keyword))
            shift += len(outcomes[-1].keyword) - len("expect sat")
    draft.apply([Fix("", tuple(edits))])
    return outcomes


def _is_implication(claim: Claim) -> bool:
    """Whether a claim has an arrow, so that its writer may well be asking if it is valid."""
    inside = claim.statement.token_kinds()
    return kinds.IMPLIES in inside or kinds.IFF in inside


def _stated(draft: Draft, claims: list[Claim]) -> list[Status | None]:
    """The answers in comments. Between formulas they follow, unless one precedes the first."""
    tokens = draft.program.tokens
    beside: dict[int, Status] = {}  # by line
    apart: dict[int, Status] = {}  # by the token before
    for span, before in tokens.comments():
        line, text = draft.line_of(span.start), draft.text[slice(*span)]
        is_beside = before >= 0 and tokens.line(before) == line
        found = (_BESIDE if is_beside else _APART).search(text[:200])
        if found and not _ASKS.search(text):
            pair = (Status.VALID, Status.INVALID) if found["valid"] else (Status.SAT, Status.UNSAT)
            (beside if is_beside else apart)[line if is_beside else before] = pair[
                bool(found["negation"])
            ]
    precedes = claims[0].statement.first - 1 in apart
    stated = []
    for claim in claims:
        first, last = claim.statement.first, claim.statement.end - 1
        lines = range(claim.line, tokens.line(last) + 1)
        own = next((beside[line] for line in lines if line in beside), None)
        stated.append(own or apart.get(first - 1 if precedes else last))
    return stated


def _solve(draft: Draft, claims: list[Claim], settings: Settings) -> Iterator[Status | None]:
    """The status of each claim's formula, or None unless a check that says so would agree."""
    prover = Prover(draft.program.manager.copy())
    numbers = NumberProver(Signs(draft.program), prover.manager, None)
    consistent: dict[int, bool] = {}

    def ask(obligation: Obligation) -> Answer:
        return prover.check(obligation, draft.budget.at_most(settings.timeout)).answer

    def is_refuted(obligation: Obligation) -> bool:
        limits = step_limits.OVER_NUMBERS, step_limits.DETAIL_UNDER_QUANTIFIERS
        return numbers.refutes(obligation, draft.budget.at_most(settings.timeout, *limits))

    for claim in claims:
        block = claim.block
        if claim.formula == NO_TERM or claim.is_about_runs:  # The prover alone runs no loop.
            yield None
            continue
        can_hold = ask(Obligation(block, (claim.formula,)))
        valid = Obligation(block, goal=claim.formula)
        can_fail = Answer.UNKNOWN if can_hold is Answer.UNSAT else ask(valid)
        modelled = [Obligation(block, (claim.formula,) * (can_hold is Answer.SAT))]
        modelled += [valid] * (can_fail is Answer.SAT)
        if Answer.UNSAT in (can_hold, can_fail) and block.index not in consistent:
            consistent[block.index] = ask(Obligation(block)) is Answer.SAT
        if consistent.get(block.index, True) and any(map(is_refuted, modelled)):
            yield Status.DEPENDENT
        elif Answer.UNSAT in (can_hold, can_fail):
            proved = Status.UNSAT if can_hold is Answer.UNSAT else Status.VALID
            yield proved if consistent[block.index] else None
        elif can_hold is Answer.SAT and not any(outer.incomplete for outer in block.scope()):
            yield Status.CONTINGENT if can_fail is Answer.SAT else Status.SAT
        else:
            yield None
