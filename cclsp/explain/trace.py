"""`cclsp trace`: the textbook procedure on a claim, told step by step."""

import textwrap
from collections.abc import Iterator
from typing import Final

from cclsp.analysis.document import Analysis
from cclsp.explain.assertions import Assertion, assertions_of, disjunctive_form
from cclsp.explain.effort import Effort, OutOfTime, TooLarge
from cclsp.explain.lines import counted, in_words
from cclsp.explain.literals import literal_of
from cclsp.explain.subject import Subject
from cclsp.explain.textbook import Check, Round, Run
from cclsp.explain.wording import Wording, cite
from cclsp.logic.budget import Budget
from cclsp.logic.symbols import ATOM
from cclsp.logic.terms import NO_TERM, TRUE
from cclsp.program.model import Claim

MOST_DISJUNCTS: Final = 32
MOST_SUBTERMS: Final = 200
_MOST_LINES: Final = 10_000
_WIDTH: Final = 100
_GLUE: Final = "\0"  # stands for a space at which a line must not break


def trace(analysis: Analysis, claim: Claim, budget: Budget) -> str:
    subject = Subject(analysis, claim, power_from=2)
    lines = [f"{subject.title()}, line {claim.line}"]
    if claim.formula == NO_TERM:
        lines.append("The claim cannot be read, so there is nothing to trace.")
    else:
        try:
            lines += _trace_problem(subject, budget)
        except TooLarge:
            lines.append(
                f"This is too large to trace: the limit is {MOST_SUBTERMS} subterms and "
                "subformulas, counting the assumptions."
            )
        except OutOfTime:
            lines.append("Time ran out.")
    return "\n".join(lines) + "\n"


def _trace_problem(subject: Subject, budget: Budget) -> Iterator[str]:
    store, claim = subject.store, subject.claim

    def fits(formulas: list[int]) -> bool:
        return len(store.subterms([subject.question, *formulas])) <= MOST_SUBTERMS

    assumptions = subject.assumptions
    if not fits([assumption.formula for assumption in assumptions]):
        refuted = fits([]) and subject.verdict.satisfiable is False
        support = subject.analysis.support(claim, budget) if refuted else None
        if support is None or not fits([each.formula for each in support.assumptions]):
            raise TooLarge
        assumptions = list(support.assumptions)
        yield f"The whole is too large to trace. This is the part that decides it: {counted(len(assumptions), 'assumption')}."
    if any(block.incomplete for block in claim.block.scope()):
        yield "Statements that cannot be read are left out."
    if claim.kind == "goal":
        yield "The goal follows if the assumptions and its negation cannot all be true."
    problem = [
        *assertions_of(store, assumptions),
        Assertion(literal_of(store, subject.question), None),
    ]

    effort = Effort(budget)
    cases = disjunctive_form(store, problem, effort)
    case: list[Assertion] | None = next(cases)
    number = written = 0
    while case is not None:
        if number == MOST_DISJUNCTS or written > _MOST_LINES:
            yield ""
            yield f"Stopped after {counted(number, 'disjunct')}, all unsatisfiable, with more to go."
            return
        number += 1
        following = next(cases, None)
        alone = number == 1 and following is None
        yield ""
        if not alone:
            yield f"=== Disjunct {number} of the disjunctive normal form ==="
        run = Run(store, case)
        for line in _RunTeller(run, subject.wording).tell(case):
            effort.spend(10)
            written += 1
            yield line
        if run.is_satisfiable():
            yield ""
            yield f"Satisfiable{_consequence(claim, True)}."
            return
        case = following
    yield ""
    opening = "Unsatisfiable" if number == 1 else f"All {number} disjuncts are unsatisfiable"
    yield f"{opening}{_consequence(claim, False)}."


def _consequence(claim: Claim, satisfiable: bool) -> str:
    if claim.kind == "goal":
        return (
            f": the goal {'does not follow' if satisfiable else 'follows'} from these assumptions"
        )
    return ", as expected" if satisfiable == (claim.kind == "expect sat") else ", not as expected"


class _RunTeller:
    def __init__(self, run: Run, wording: Wording) -> None:
        self._run = run
        self._wording = wording
        self._labels = [self._term(term) for term in run.terms]

    def tell(self, case: list[Assertion]) -> Iterator[str]:
        run = self._run
        yield "Literals:"
        texts = [self._wording.literal(assertion.literal) for assertion in case]
        width = min(max(map(len, texts), default=0), 50)
        for text, assertion in zip(texts, case, strict=True):
            yield f"  {text:<{width}}   {cite(assertion.source) if assertion.source else 'the claim'}"
        if run.falsehood is not None:
            yield "Contradiction: one of them is false outright."
            return
        if run.rewritten:
            yield "Rewritten:"
        for assertion, left, right in run.rewritten:
            is_list = self._wording.store.head(assertion.literal >> 1) == ATOM
            sign = "!=" if assertion.literal & 1 and not is_list else "="
            before = self._wording.literal(assertion.literal)
            yield f"  {before}   becomes   {self._term(left)} {sign} {self._term(right)}"
        yield from self._wrapped("Subterms: ", self._set(range(len(run.terms)), breakable=True))
        yield from self._partition("Initial partition: ", run.initial)
        for each in run.rounds:
            yield ""
            yield from self._round(each)
        yield ""
        if not run.checks:
            yield "There is no disequality or atom to check."
        for check in run.checks:
            yield self._check(check)
            if check.clash is not None:
                return

    def _round(self, each: Round) -> Iterator[str]:
        labels = self._labels
        kind = "Projection" if each.assertion is None else "Literal"
        yield f"{kind} {labels[each.left]} = {labels[each.right]}:"
        if not each.merges:
            yield "  the two are in one class already"
        for merge in each.merges:
            # A cascade may be as long as the problem, so the margin stops growing.
            margin = "  " * min(1 + merge.depth, 12)
            why = "congruent, so " if merge.depth else ""
            yield f"{margin}{why}merge {labels[merge.left]} and {labels[merge.right]}"
            parents = f"{self._set(merge.left_parents)} and {self._set(merge.right_parents)}"
            yield from self._wrapped(f"{margin}  parents: ", parents)
        yield from self._partition("  partition: ", each.partition)

    def _check(self, check: Check) -> str:
        labels = [self._labels[node] for node in check.nodes]
        if check.atom:
            subject = f"atom({labels[0]})"
        else:
            subject = " != ".join(labels) if len(labels) == 2 else f"distinct({', '.join(labels)})"
        if check.assertion is None:
            subject += " (an axiom)" if check.atom else " (numerals differ)"
        if check.clash is not None:
            both = in_words([self._labels[node] for node in check.clash])
            return f"Check {subject}: contradiction, since {both} are in one class."
        return f"Check {subject}: {'no cons is in its class' if check.atom else 'their classes differ'}."

    def _term(self, term: int) -> str:
        store = self._wording.store
        if term == TRUE:
            return "•"
        if not store.is_formula(term):
            return self._wording.term(term)
        arguments = ", ".join(map(self._wording.term, store.arguments(term)))
        return f"f_{store.symbol(term).name}" + (f"({arguments})" if arguments else "")

    def _set(self, nodes: list[int] | range, breakable: bool = False) -> str:
        labels = [self._labels[node].replace(" ", _GLUE) for node in nodes]
        short = not breakable and sum(map(len, labels)) < _WIDTH // 2
        return "{" + (f",{_GLUE}" if short else ", ").join(labels) + "}"

    def _partition(self, heading: str, classes: list[list[int]]) -> list[str]:
        return self._wrapped(heading, " ".join(map(self._set, classes)))

    def _wrapped(self, heading: str, text: str) -> list[str]:
        lines = textwrap.wrap(
            text,
            _WIDTH,
            initial_indent=heading,
            subsequent_indent=" " * len(heading),
            break_long_words=False,
            break_on_hyphens=False,
        )
        return [line.replace(_GLUE, " ") for line in lines]
