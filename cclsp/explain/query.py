"""The claim that is being explained, with a term manager of its own to build terms in."""

from typing import Final

from cclsp.analysis.document import Analysis
from cclsp.analysis.implied import is_implied
from cclsp.analysis.lowering import obligation_of
from cclsp.analysis.meanings import Agreement, is_numeric
from cclsp.analysis.verdicts import Status
from cclsp.checker.premises import Premises
from cclsp.explain.assertions import without_meaning
from cclsp.explain.grounding import needs_instances
from cclsp.explain.lines import Line
from cclsp.explain.wording import Wording
from cclsp.logic.budget import Budget, OutOfTime
from cclsp.logic.english import clipped, in_words
from cclsp.logic.symbols import BOUND, VALUE
from cclsp.logic.terms import AND, APPLY, NO_TERM
from cclsp.program.model import Assumption, Claim
from cclsp.program.value_names import value_names
from cclsp.prover.results import UnsatCore
from cclsp.prover.slicing import Slicer

_LONGEST_QUOTE: Final = 100
_LARGEST_WRITTEN_OUT: Final = 40
_MOST_ASSUMPTIONS_IF_SMALL: Final = 200
_MOST_NODES_IF_SMALL: Final = 2_000
_REVERSED_SIGNS: Final = frozenset({">", ">=", "≥"})


class Query:
    def __init__(self, analysis: Analysis, claim: Claim) -> None:
        self.implied = is_implied(claim)
        self.verdict = analysis.verdict(claim)
        self.is_vacuous = self.verdict.status is Status.VACUOUS
        self.is_refuted = self.is_vacuous or self.verdict.satisfiable is False
        self.analysis = analysis
        self.claim = claim
        self.obligation = obligation_of(claim)
        self.assumptions = analysis.assumptions(claim.block)
        self.manager = manager = analysis.manager.copy()
        self.formula = claim.formula  # what is true in a counterexample or a witness
        if claim.formula != NO_TERM:
            self.formula = claim.formula if claim.kind != "goal" else manager.negate(claim.formula)
        self.terms = [] if claim.formula == NO_TERM else manager.subterms([claim.formula])
        self.bound = [
            term
            for term in self.terms
            if manager.head(term) >= 0 and manager.symbol(term).role == BOUND
        ]
        # The meaning under which a model is shown, if it has numbers. It may not be stated.
        over = analysis.over_numbers(claim)
        self.meaning = over.meaning if over and over.agreement is Agreement.AGREE else ""
        self.meaning = claim.block.meaning if is_numeric(claim.block) else self.meaning
        for name in self.let_names():  # So that no name that we make up is one of these.
            manager.declare(name, (), VALUE)
        self._renamed = self._rename_clashes()
        names = value_names(analysis.program, claim.block, claim) | self._long_lets()
        if analysis.program.names.has_quantifiers():
            names = {term: names[term] for term in self._without_inner_variables(list(names))}
        self.wording = Wording(manager, names | self._renamed, self._power_from())

    def formulas(self) -> list[int]:
        """The formulas whose satisfiability decides the claim."""
        return [self.formula, *(assumption.formula for assumption in self.assumptions)]

    def facts(self) -> list[Assumption]:
        """The assumptions, but for any that says what the signs mean."""
        return without_meaning(self.manager, self.assumptions)

    def hints(self) -> list[int]:
        """Formulas with the terms that a contradiction among the assumptions may need."""
        return [
            self.formula,
            *self.analysis.findings.consistency[self.claim.block.index].hypotheses,
        ]

    def nearest_first(self, assumptions: list[Assumption]) -> list[Assumption]:
        """The assumptions that shared symbols link to the claim, in ever wider slices round it."""
        premises = Premises()
        premises.add([*(each.formula for each in assumptions), self.formula])
        slicer, own = Slicer(self.manager, premises), len(assumptions)
        found: dict[int, None] = {}
        for power in range(own.bit_length() + 1):
            found |= dict.fromkeys(slicer.nearest(own, 2**power))
        return [assumptions[at] for at in found if at != own]

    def core(self, budget: Budget) -> UnsatCore:
        """The assumptions that a refuted claim's proof needs. Raises `OutOfTime`."""
        if not self.assumptions:
            return UnsatCore((), True)
        # Making the set minimal can use any amount of time, and what it is for needs some too.
        core = self.analysis.core(self.claim, budget.at_most(0.7 * budget.remaining()))
        if core is None:
            raise OutOfTime
        return core

    def conjoin_assumptions(self) -> None:
        """Put the assumptions in the claim's place: a model is shown as far as it bears on that."""
        self.formula = self.manager.make(AND, [each.formula for each in self.facts()])
        self.terms = self.manager.subterms([self.formula])
        self.assumptions = []

    def has_quantifiers(self) -> bool:
        """Whether the problem has quantifiers, other than those of built-in laws."""
        is_any = self.analysis.program.names.has_quantifiers()
        return is_any and needs_instances(self.manager, self.formulas())

    def lacks_meaning(self) -> bool:
        """Whether its signs have no stated meaning, and the numbers may not have its model."""
        found = self.analysis.over_numbers(self.claim)
        return found is not None and found.agreement is not Agreement.AGREE

    def is_small(self) -> bool:
        if self.formula == NO_TERM or len(self.assumptions) > _MOST_ASSUMPTIONS_IF_SMALL:
            return False
        return sum(map(self.manager.size, self.formulas())) <= _MOST_NODES_IF_SMALL

    def _without_inner_variables(self, terms: list[int]) -> list[int]:
        """The terms that can keep a name. One with an inner variable differs in each instance."""
        manager = self.manager
        varying: set[int] = set()
        for term in manager.subterms(terms):
            is_variable = manager.role(term) == BOUND and term not in self.bound
            if is_variable or not varying.isdisjoint(manager.arguments(term)):
                varying.add(term)
        return [term for term in terms if term not in varying]

    def _long_lets(self) -> dict[int, str]:
        """The abbreviations that are too long to write out, so that they keep their names."""
        terms = {let.name: let.term for block in self.claim.block.scope() for let in block.lets}
        return {
            term: name
            for name, term in terms.items()
            if term != NO_TERM and self.manager.size(term) > _LARGEST_WRITTEN_OUT
        }

    def _power_from(self) -> int:
        """The least power to write as one: `f(f(a))` is best, but beside `f^3(a)`, `f^2(a)`."""
        manager = self.manager
        for term in manager.subterms(self.formulas()) if self.is_small() else []:
            if manager.kind(term) == APPLY and manager.arity(term) == 1 and manager.depth(term) > 2:
                inner = manager.argument(term, 0)
                if (
                    manager.head(term)
                    == manager.head(inner)
                    == manager.head(manager.argument(inner, 0))
                ):
                    return 2
        return 3

    def _rename_clashes(self) -> dict[int, str]:
        """New names for those bound by `forall` that the problem also uses for something else."""
        if not self.bound:
            return {}
        manager = self.manager
        heads = set(map(manager.head, manager.subterms(self.formulas())))
        symbols = [manager.symbols[head] for head in heads if head >= 0]
        free = {symbol.name for symbol in symbols if symbol.role != BOUND}
        taken = {symbol.name for symbol in symbols}
        renamed = {}
        for term in self.bound:
            name = manager.symbol(term).name
            if name in free:
                while name in taken:
                    name += "'"
                taken.add(name)
                renamed[term] = name
        return renamed

    def _quote(self) -> str | None:
        """The formula as the user wrote it, if that is one short line."""
        start, end = self.claim.span
        text = self.analysis.program.text[start : min(end, start + _LONGEST_QUOTE + 1)]
        fits = len(text) <= _LONGEST_QUOTE and len(text.splitlines()) == 1
        return " ".join(text.split()) if fits else None

    def _cut_quote(self) -> str | None:
        """The start of a long claim that calls procedures: their results' names would not do."""
        text = self.analysis.program.text[slice(*self.claim.span)]
        if self.claim.is_about_runs:  # Its formula is not in the writer's names.
            rows = (row.partition("#")[0] for row in text.splitlines())
            return clipped(" ".join(" ".join(rows).split()), _LONGEST_QUOTE + 1)
        text = clipped(text, _LONGEST_QUOTE + 1)
        return text if self.claim.calls and "#" not in text else None

    def title(self) -> str:
        """The claim as a heading, such as `goal a = b`, with its label if it has one."""
        claim = self.claim
        if self.implied:
            return "The assumptions" + (f" of {claim.block.name}" if claim.block.name else "")
        if claim.formula == NO_TERM:
            return f"{claim.kind} {claim.label}" if claim.label else f"the {claim.kind.split()[0]}"
        text = self._quote() or self._cut_quote() or self.wording.formula(claim.formula)
        return f"{claim.kind} {text}" + (f" ({claim.label})" if claim.label else "")

    def preamble(self) -> list[Line]:
        """What a reader needs to get from the claim as written to the terms that follow."""
        lines = []
        span = self.claim.span
        if self.bound:
            names = in_words([self.manager.symbol(term).name for term in self.bound], 8)
            lines.append(Line(f"The claim is about any {names}.", 0, span))
        for term, name in list(self._renamed.items())[:8]:
            old = self.manager.symbol(term).name
            lines.append(Line(f"Its {old} is written {name} here, as it is not the {old} outside."))
        if self._quote() is not None and self._uses_shorthand():
            formula = self.wording.formula(self.claim.formula)
            sides = self.manager.arguments(self.claim.formula)
            is_plain = self.claim.calls and len(sides) == 2 and sides[0] == sides[1]
            if formula != self._quote() and not is_plain:
                lines.append(Line(f"Written out, the claim is {formula}.", 0, span))
        return lines

    def let_names(self) -> set[str]:
        return {let.name for block in self.claim.block.scope() for let in block.lets}

    def _uses_shorthand(self) -> bool:
        statement = self.claim.statement
        written = map(statement.tokens.spelling, range(statement.after_label(), statement.end))
        return not (self.let_names() | _REVERSED_SIGNS).isdisjoint(written)
