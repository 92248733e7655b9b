"""A proof in words. Each step appears once: where it is used, or as a numbered lemma."""

from collections.abc import Sequence
from typing import Final

from cclsp.analysis.messages.citations import cite
from cclsp.explain.connectives import ABSURD
from cclsp.explain.grounding import bindings
from cclsp.explain.lines import Line, indented
from cclsp.explain.proofs.derivation import Case, Link, ReadableProof, Rule, Step
from cclsp.explain.proofs.placement import (
    Scope,
    ends_a_chain,
    inlined_steps,
    is_mentioned,
    lemmas_by_scope,
)
from cclsp.explain.wording import IN_A_SENTENCE, IN_PARENTHESES, Wording
from cclsp.logic.budget import TooLarge
from cclsp.logic.english import in_words
from cclsp.logic.literals import atom_of, is_denial, opposite
from cclsp.logic.numbers import meaning_named
from cclsp.logic.quantifiers import binder_of
from cclsp.logic.terms import IFF, OR
from cclsp.program.model import Assumption
from cclsp.source.positions import Span
from cclsp.theories.arrays.axioms import EXTENSIONALITY

_WIDEST_LINE: Final = 92
_WIDEST_COLUMN: Final = 36
# A formula that a step argues from is repeated there, to save looking it up, if it is this short.
_LONGEST_REPEATED: Final = 44

_BY_RULE: Final = {
    Rule.SUBSTITUTION: "by substitution",
    Rule.CONDITIONAL: "by evaluating the if",
    Rule.EQUAL_BRANCHES: "by equal branches",
    Rule.SWAPPED_BRANCHES: "by swapping the branches",
    Rule.SHARED_FUNCTION: "by moving the if inside",
}


def narrate(
    proof: ReadableProof, premises: Sequence[Assumption], wording: Wording, most_lines: int
) -> list[Line]:
    """A proof as lines of text. Raises `TooLarge` if there would be more than `most_lines`."""
    steps, needed = proof.derivation.steps, proof.derivation.needed_by(proof.result)
    if (
        len(needed) + sum(len(steps[number].links) + len(steps[number].rows) for number in needed)
        > 4 * most_lines
    ):
        raise TooLarge
    lines = _Narrator(steps, needed, premises, wording).render_scope((), proof.result, "")
    if len(lines) > most_lines:
        raise TooLarge
    return lines


class _Narrator:
    """The renderer of a proof. It recurses on scopes and nested chains, which are shallow."""

    def __init__(
        self, steps: list[Step], needed: list[int], premises: Sequence[Assumption], wording: Wording
    ) -> None:
        self._steps = steps
        self._premises = premises
        self._wording = wording
        self._needed = set(needed)
        self._in_place = inlined_steps(steps, needed)
        self._lemmas = lemmas_by_scope(steps, needed, self._in_place)
        self._numbers: dict[int, int] = {}
        self._case_names: dict[int, str] = {}

    # Arguments

    def render_scope(self, scope: Scope, result: int, case_name: str) -> list[Line]:
        lines = []
        for number in self._lemmas[scope]:
            lines += self._lemma(number, scope, case_name)
        step = self._steps[result]
        if result in self._numbers:
            opening = "So" if lines else "Then"
            return [*lines, Line(f"{opening} {self._says(result)}, by {self._source(result)}.")]
        if step.cases or step.links or step.rows or self._has_nested(step):
            then = [Line("Then:")] if lines and not step.cases and not step.rows else []
            return lines + then + self._argument(step, scope, case_name)
        if step.rule == Rule.CLASH:
            return lines + self._clash(step)
        if not scope and (whole := self._whole_goal(step)):
            return lines + whole
        opening = "So " if lines else "Then " if scope else ""
        return lines + self._because(f"{opening}{self._says(result)}, ", result, ".")

    def _lemma(self, number: int, scope: Scope, case_name: str) -> list[Line]:
        step = self._steps[number]
        self._numbers[number] = len(self._numbers) + 1
        label = f"({self._numbers[number]}) "
        if step.cases or step.rows or len(step.links) > 1 or self._has_nested(step):
            argument = self._argument(step, scope, case_name)
            return [Line(f"{label}{self._says(number)}:"), *indented(argument, 2)]
        if step.rule == Rule.CLASH:
            return self._clash(step, label)
        return self._because(f"{label}{self._says(number)}, ", number, ".")

    def _has_nested(self, step: Step) -> bool:
        return any(use in self._in_place and self._steps[use].links for use in step.uses)

    def _argument(self, step: Step, scope: Scope, case_name: str) -> list[Line]:
        """The lines for a step that takes more than a sentence."""
        if step.rule == Rule.DISCHARGE:
            return self._supposition(step, scope, case_name)
        if step.rule in (Rule.CHOICE, Rule.GENERALISATION):
            return self._choice(step, scope, case_name)
        if step.rule == Rule.CASES:
            return self._cases(step, scope, case_name)
        if step.rule == Rule.SUM:
            return self._sum(step)
        if ends_a_chain(self._steps, step):
            fact, equality = step.uses
            but = Line(f"But {self._mention(fact)}: a contradiction.", 0, self._span(fact))
            return [*self._chain(self._steps[equality]), but]
        return self._chain(step)

    def _supposition(self, step: Step, scope: Scope, case_name: str) -> list[Line]:
        (case,) = step.cases
        used = [number for number in case.suppositions if number in self._needed]
        supposed = "; and ".join(map(self._says, used))
        if self._steps[case.suppositions[0]].conclusion == opposite(step.conclusion):
            opening = f"Suppose, for a contradiction, that {supposed}."
        elif self._wording.manager.kind(atom_of(step.conclusion)) == OR:
            opening = f"Suppose {supposed} (otherwise there is nothing to prove)."
        else:
            opening = f"Suppose {supposed}."
        return [Line(opening), *self._inside(case, scope, case_name)]

    def _choice(self, step: Step, scope: Scope, case_name: str) -> list[Line]:
        (case,) = step.cases
        names = in_words(list(map(self._wording.term, step.values)))
        is_one = len(step.values) == 1
        lines = [Line(f"Let {names} be any value{'' if is_one else 's'}.")]
        if step.rule == Rule.GENERALISATION:
            aim = self._wording.literal(step.conclusion)
            lines = [Line(f"To show {aim}, take any {names}.")]
        elif step.uses:
            (fact,) = step.uses
            self._case_names[case.suppositions[0]] = f"choice of {names}"
            said = self._steps[fact].conclusion
            binder = binder_of(self._wording.manager, atom_of(said))
            what = "there is an example" if binder else EXTENSIONALITY.witness
            what = "there is an exception" if binder and binder.is_universal else what
            start = "Since" if binder else "By extensionality, since"
            them = "it" if is_one else "its values"
            lines = [
                Line(f"{start} {self._mention(fact)}, {what}.", 0, self._span(fact)),
                Line(f"Call {them} {names}, so that {self._says(case.suppositions[0])}."),
            ]
        return lines + self._inside(case, scope, case_name)

    def _inside(self, case: Case, scope: Scope, case_name: str) -> list[Line]:
        return self.render_scope((*scope, case.suppositions[0]), case.result, case_name)

    def _cases(self, step: Step, scope: Scope, case_name: str) -> list[Line]:
        if step.uses:
            fact, *others = step.uses
            start = f"There are {len(step.cases)} cases, {self._basis(fact)}"
            lines = self._since(start, others, ".", self._span(fact))
        else:
            lines = [Line(f"Either {self._says(step.cases[0].suppositions[0])}, or not.")]
        for count, case in enumerate(step.cases, 1):
            (supposition,) = case.suppositions
            name = f"{case_name}.{count}" if case_name else str(count)
            self._case_names[supposition] = f"case {name}"
            heading = f"Case {name}: {self._says(supposition)}."
            if case.result == supposition:
                lines.append(Line(f"{heading} That is what we want.", 0, lines[0].span))
            else:
                lines.append(Line(heading, 0, lines[0].span))
                lines += indented(self._inside(case, scope, name))
        return lines

    def _chain(self, step: Step) -> list[Line]:
        start = self._wording.manager.argument(atom_of(step.conclusion), 0)
        first, *terms = map(self._wording.term, [start, *(link.term for link in step.links)])
        width = max((len(t) for t in [first, *terms] if len(t) <= _WIDEST_COLUMN), default=0)
        sign = "<->" if self._wording.manager.is_formula(start) else "="
        lines = [Line(f"{' ' * len(sign)} {first}")]
        for term, link in zip(terms, step.links, strict=True):
            lines += self._link(f"{sign} {term:<{width}}   ", link, "")
        return lines

    def _sum(self, step: Step) -> list[Line]:
        meaning, *uses = step.uses
        texts = [self._wording.literal(row) for row, _ in step.rows]
        width = max((len(text) for text in texts if len(text) <= _WIDEST_COLUMN), default=0)
        lines = [Line(f"Add up, as {self._mention(meaning)}:", 0, self._span(meaning))]
        for text, (_, multiple), use in zip(texts, step.rows, uses, strict=True):
            reason = f"{multiple or 'from '}{self._mention(use)}"
            if not multiple and not is_denial(self._steps[use].conclusion):
                reason = f"by {self._source(use)}"
            lines.append(Line(f"{text:<{width}}   {reason}", 1, self._span(use)))
        ending = ": a contradiction"
        if step.conclusion != ABSURD:
            so = f", so {self._wording.literal(step.conclusion)}"
            ending = so * (step.conclusion != step.total)
        return [*lines, Line(f"That gives {self._wording.literal(step.total)}{ending}.")]

    # Sentences

    def _clash(self, step: Step, label: str = "") -> list[Line]:
        fact, *others = step.uses
        start = f"{label}Contradiction: {self._mention(fact)}"
        if not others:
            return [Line(f"{start} is never true.", 0, self._span(fact))]
        return self._since(start, others, ".", self._span(fact), "but")

    def _whole_goal(self, step: Step) -> list[Line]:
        """Other words for a last sentence that would only repeat the headline, if there are any."""
        if step.rule == Rule.SAME:
            side = self._wording.term(self._wording.manager.argument(atom_of(step.conclusion), 0))
            return [Line(f"Both sides are the same: {side}.")]
        if step.axiom is not None and not step.uses:
            return [Line(f"It is an instance of {step.axiom.name}.")]
        if step.rule == Rule.COMBINATION:
            return self._since("That follows" if step.uses else "That is trivial", step.uses, ".")
        return []

    def _because(self, start: str, number: int, end: str) -> list[Line]:
        """The reason for a step that fits in a phrase, between `start` and `end`."""
        step = self._steps[number]
        if step.axiom is not None:
            return self._by_axiom(f"{start}by {step.axiom.name}", step.uses, end)
        if is_mentioned(step):
            return [Line(f"{start}by {self._source(number)}{end}", 0, self._span(number))]
        if step.rule == Rule.CHAIN:
            return self._link(start, step.links[0], end)
        if step.rule == Rule.ELIMINATION:
            fact, *others = step.uses
            basis = self._basis(fact, leaving_one=True)
            return self._since(start + basis, others, end, self._span(fact))
        if step.rule == Rule.EXAMPLE:
            taken = bindings(self._wording, atom_of(step.conclusion), step.values)
            return self._since(f"{start}by taking {taken}", step.uses, end)
        if step.rule in _BY_RULE:
            return self._since(start + _BY_RULE[step.rule], step.uses, end)
        if not step.uses:
            return [Line(f"{start}trivially{end}")]
        return self._since(start, step.uses, end)

    def _by_axiom(self, start: str, uses: Sequence[int], end: str) -> list[Line]:
        """The reason for an axiom's instance. Of a law or a meaning, it says only where it is."""
        manager = self._wording.manager
        said = {use: atom_of(self._steps[use].conclusion) for use in uses}
        laws = [x for x in uses if binder_of(manager, said[x]) or meaning_named(manager, said[x])]
        if laws:
            start += f" ({'; '.join(dict.fromkeys(map(self._citation, laws)))})"
        others = [use for use in uses if use not in laws]
        return self._since(start, others, end, self._span(laws[0]) if laws else None)

    def _link(self, start: str, link: Link, end: str) -> list[Line]:
        if link.by_congruence:
            return self._since(f"{start}by congruence", link.reasons, end)
        if (reason := link.reasons[0]) in self._numbers:
            return [Line(f"{start}by {self._source(reason)}{end}")]
        return self._because(start, reason, end)

    def _since(
        self,
        start: str,
        uses: Sequence[int],
        end: str,
        span: Span | None = None,
        word: str = "since",
    ) -> list[Line]:
        """A sentence `start, since A and B`, with a line for each reason if it is too wide."""
        if not uses:
            return [Line(start + end, 0, span)]
        lead = start + (word if start.endswith(" ") else f", {word}")
        ordered = sorted(dict.fromkeys(uses), key=lambda use: use in self._in_place)
        mentions = [self._mention(use) for use in ordered]
        nested: list[Line] = []
        if ordered[-1] in self._in_place:
            end, nested = ":", indented(self._chain(self._steps[ordered[-1]]), 2)
        text = f"{lead} {in_words(mentions)}{end}"
        if len(text) <= _WIDEST_LINE or len(mentions) == 1:
            span = span or next(filter(None, map(self._span, ordered)), None)
            return [Line(text, 0, span), *nested]
        ends = [*[","] * (len(mentions) - 2), " and", end]
        items = [
            Line(mention + ending, 2, self._span(use))
            for mention, ending, use in zip(mentions, ends, ordered, strict=True)
        ]
        return [Line(lead, 0, span), *items, *indented(nested)]

    # Phrases

    def _says(self, number: int) -> str:
        conclusion = self._steps[number].conclusion
        if conclusion == ABSURD and (number in self._numbers or self._steps[number].axiom):
            return "a contradiction"
        return self._wording.literal(conclusion)

    def _origin(self, number: int) -> int:
        while self._steps[number].rule in (Rule.PART, Rule.INSTANCE):
            number = self._steps[number].uses[0]
        return number

    def _with(self, number: int) -> str:
        """What the variables stand for, if the step is part of an instance."""
        found: list[str] = []
        while (step := self._steps[number]).rule in (Rule.PART, Rule.INSTANCE):
            number = step.uses[0]
            if step.rule == Rule.INSTANCE:
                formula = atom_of(self._steps[number].conclusion)
                found.append(bindings(self._wording, formula, step.values))
        return f", with {', '.join(reversed(found))}" if found else ""

    def _span(self, number: int) -> Span | None:
        step = self._steps[self._origin(number)]
        return self._premises[step.premise].span if step.rule == Rule.ASSUMED else None

    def _source(self, number: int) -> str:
        """What comes after "by"."""
        return self._name(self._origin(number)) + self._with(number)

    def _name(self, origin: int) -> str:
        step = self._steps[origin]
        if origin in self._numbers:
            return f"({self._numbers[origin]})"
        if step.rule == Rule.ASSUMED:
            return cite(self._premises[step.premise], IN_A_SENTENCE)
        if step.rule == Rule.SUPPOSED:
            return self._case_names.get(origin, "supposition")
        return "the rule that numerals differ" if step.axiom is None else step.axiom.name

    def _basis(self, fact: int, leaving_one: bool = False) -> str:
        """The disjunction or equivalence that a step argues from."""
        if self._with(fact):
            return f"by {self._source(fact)}"
        if len(self._says(fact)) <= _LONGEST_REPEATED:
            return f"from {self._mention(fact)}"
        has_cases = self._wording.manager.kind(atom_of(self._steps[fact].conclusion)) != IFF
        return f"by {'what is left of ' if leaving_one and has_cases else ''}{self._source(fact)}"

    def _mention(self, number: int) -> str:
        """A step's conclusion, and where to find it."""
        says = self._says(number)
        if number in self._in_place:
            return says
        if self._origin(number) in self._numbers and not self._with(number):
            return f"{says} by {self._citation(number)}"
        by = "by " * (self._origin(number) in self._numbers)
        return f"{says} ({by}{self._citation(number)}{self._with(number)})"

    def _citation(self, number: int) -> str:
        origin = self._origin(number)
        step = self._steps[origin]
        if origin in self._numbers:
            return f"({self._numbers[origin]})"
        if step.rule == Rule.ASSUMED:
            return cite(self._premises[step.premise], IN_PARENTHESES)
        if step.rule == Rule.SUPPOSED:
            return self._case_names.get(origin, "supposed")
        return f"{step.axiom.theory} axiom" if step.axiom else "numerals differ"
