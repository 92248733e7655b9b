"""Tells a proof in words. Each step is told once: where it is used, or as a numbered lemma."""

from collections import Counter, defaultdict
from typing import Final

from cclsp.explain.derivation import Case, Link, ReadableProof, Rule, Step
from cclsp.explain.effort import TooLarge
from cclsp.explain.lines import Line, in_words, indented
from cclsp.explain.literals import ABSURD
from cclsp.explain.wording import Wording, cite, name_of
from cclsp.logic.symbols import ATOM, CAR, NIL
from cclsp.logic.terms import OR
from cclsp.program.model import Assumption
from cclsp.source.positions import Span

MOST_LINES: Final = 1200

_WIDEST_LINE: Final = 92
_WIDEST_COLUMN: Final = 36

# A chain used once is told under the link that uses it, if it is this short and this shallow.
_LONGEST_NESTED: Final = 6
_TALLEST_NESTED: Final = 2

# Steps that can be the whole reason for a link, or a mere mention.
_MENTIONED: Final = (Rule.ASSUMED, Rule.SUPPOSED, Rule.PART, Rule.NUMERALS)
_ONE_PHRASE: Final = (Rule.LIST_AXIOM, Rule.CONDITIONAL, Rule.ELIMINATION)

# The cases that a place is inside, outermost first, each by its first supposition.
_Scope = tuple[int, ...]


def narrate(proof: ReadableProof, premises: list[Assumption], wording: Wording) -> list[Line]:
    """Raises `TooLarge` if that takes more than `MOST_LINES`."""
    lines = _Narrator(proof, premises, wording).tell_scope((), proof.result, "")
    if len(lines) > MOST_LINES:
        raise TooLarge
    return lines


class _Narrator:
    """Recurses once for each scope and nested chain, and the search keeps those shallow."""

    def __init__(self, proof: ReadableProof, premises: list[Assumption], wording: Wording) -> None:
        self._steps = proof.derivation.steps
        self._premises = premises
        self._wording = wording
        self._result = proof.result
        needed = proof.derivation.needed_by(proof.result)
        if len(needed) + sum(len(self._steps[number].links) for number in needed) > 4 * MOST_LINES:
            raise TooLarge
        self._needed = set(needed)
        self._in_place = self._told_in_place(needed)
        self._lemmas = self._lemmas_by_scope(needed)
        self._numbers: dict[int, int] = {}
        self._case_names: dict[int, str] = {}

    # Where each step is told

    def _told_in_place(self, needed: list[int]) -> set[int]:
        """The steps that are told within their one user, and so need no number."""
        users: Counter[int] = Counter()
        heights: dict[int, int] = {}
        for number in needed:
            step = self._steps[number]
            users.update([*step.uses, *(case.result for case in step.cases)])
            if step.links:
                heights[number] = 1 + max(heights.get(use, 0) for use in step.uses)
        candidates = []
        for number in needed:
            step = self._steps[number]
            candidates += [case.result for case in step.cases]
            if step.rule in (Rule.CLASH, Rule.PART) and len(step.uses) <= 2:
                candidates += [step.uses[-1]] if self._leads_into(step) else []
            for link in step.links:
                told = [reason for reason in link.reasons if not self._is_mentioned(reason)]
                if not link.by_congruence:
                    candidates += [use for use in told if self._steps[use].rule in _ONE_PHRASE]
                elif len(told) == 1 and 0 < heights.get(told[0], 0) <= _TALLEST_NESTED:
                    candidates += told if len(self._steps[told[0]].links) <= _LONGEST_NESTED else []
        once = {number for number in candidates if users[number] == 1}
        return {self._result, *(number for number in once if not self._is_mentioned(number))}

    def _leads_into(self, step: Step) -> bool:
        """Is the step a clash that is best told as an argument followed by "but"?"""
        if step.rule != Rule.CLASH or len(step.uses) != 2:
            return False
        return self._steps[step.uses[1]].rule == Rule.CHAIN

    def _is_mentioned(self, number: int) -> bool:
        step = self._steps[number]
        return step.rule in _MENTIONED or (step.rule == Rule.LIST_AXIOM and not step.uses)

    def _lemmas_by_scope(self, needed: list[int]) -> dict[_Scope, list[int]]:
        """Each lemma goes in the innermost scope that holds all of its uses."""
        homes: dict[int, _Scope] = {self._result: ()}
        for number in reversed(needed):
            step, home = self._steps[number], homes[number]
            places = [(use, home) for use in step.uses]
            places += [(case.result, (*home, case.suppositions[0])) for case in step.cases]
            for use, place in places:
                while homes.setdefault(use, place) != place[: len(homes[use])]:
                    homes[use] = homes[use][:-1]
        lemmas: dict[_Scope, list[int]] = defaultdict(list)
        for number in needed:
            if number not in self._in_place and not self._is_mentioned(number):
                lemmas[homes[number]].append(number)
        return lemmas

    # Telling

    def tell_scope(self, scope: _Scope, result: int, case_name: str) -> list[Line]:
        lines = []
        for number in self._lemmas[scope]:
            self._numbers[number] = len(self._numbers) + 1
            label = f"({self._numbers[number]}) "
            step = self._steps[number]
            if step.cases or len(step.links) > 1 or self._has_nested(step):
                lines.append(Line(f"{label}{self._says(number)}:"))
                lines += indented(self._argument(number, scope, case_name), 2)
            else:
                lines += self._sentence(label, number)
        step = self._steps[result]
        if result not in self._in_place or not (step.cases or step.links or self._leads_into(step)):
            opening = "So " if lines else "Then " if scope else ""
            return lines + self._sentence("" if step.rule == Rule.CLASH else opening, result)
        if lines and step.links:
            lines.append(Line("Then:"))
        return lines + self._argument(result, scope, case_name)

    def _has_nested(self, step: Step) -> bool:
        return any(use in self._in_place and self._steps[use].links for use in step.uses)

    def _argument(self, number: int, scope: _Scope, case_name: str) -> list[Line]:
        """The lines for a step that takes more than a sentence."""
        step = self._steps[number]
        if step.rule == Rule.CHAIN:
            return self._chain(step)
        if step.rule == Rule.DISCHARGE:
            return self._supposition(step, scope, case_name)
        if step.rule == Rule.CASES:
            return self._cases(step, scope, case_name)
        fact, equality = step.uses
        if equality not in self._in_place:
            return self._sentence("", number)
        but = Line(f"But {self._mention(fact)}: a contradiction.", 0, self._span(fact))
        opening = [Line("Then:")] if self._lemmas[scope] else []
        return [*opening, *self._chain(self._steps[equality]), but]

    def _supposition(self, step: Step, scope: _Scope, case_name: str) -> list[Line]:
        (case,) = step.cases
        used = [number for number in case.suppositions if number in self._needed]
        supposed = in_words([self._says(number) for number in used], 8)
        store = self._wording.store
        if self._steps[case.suppositions[0]].conclusion == step.conclusion ^ 1:
            opening = f"Suppose, for a contradiction, that {supposed}."
        elif store.kind(step.conclusion >> 1) == OR:
            opening = f"Suppose {supposed} (otherwise there is nothing to prove)."
        else:
            opening = f"Suppose {supposed}."
        return [Line(opening), *self._inside(case, scope, case_name)]

    def _inside(self, case: Case, scope: _Scope, case_name: str) -> list[Line]:
        return self.tell_scope((*scope, case.suppositions[0]), case.result, case_name)

    def _cases(self, step: Step, scope: _Scope, case_name: str) -> list[Line]:
        if step.uses:
            fact, *others = step.uses
            start = f"There are {len(step.cases)} cases, by {self._source(fact)}"
            lines = self._since(start, others, ".", self._span(fact))
        else:
            lines = [Line(f"Either {self._says(step.cases[0].suppositions[0])}, or not.")]
        for count, case in enumerate(step.cases, 1):
            name = f"{case_name}.{count}" if case_name else str(count)
            self._case_names[case.suppositions[0]] = f"case {name}"
            lines.append(
                Line(f"Case {name}: {self._says(case.suppositions[0])}.", 0, lines[0].span)
            )
            lines += indented(self._inside(case, scope, name))
        return lines

    def _sentence(self, opening: str, number: int) -> list[Line]:
        step = self._steps[number]
        if step.rule == Rule.CLASH:
            fact, *others = step.uses
            if not others:
                text = f"{opening}Contradiction: {self._mention(fact)} is never true."
                return [Line(text, 0, self._span(fact))]
            start = f"{opening}Contradiction: {self._mention(fact)}"
            return self._since(start, others, ".", self._span(fact), "but")
        if number == self._result and step.rule in (Rule.COMBINATION, Rule.SAME):
            if step.rule == Rule.SAME:
                return [Line("The two sides are one and the same.")]
            return self._since(
                "The goal follows" if step.uses else "It is true outright", step.uses, "."
            )
        return self._because(f"{opening}{self._says(number)}, ", number, ".")

    def _because(self, start: str, number: int, end: str) -> list[Line]:
        """`start`, then the reason for a step that fits in a phrase."""
        step = self._steps[number]
        if number in self._numbers and not start.startswith(f"({self._numbers[number]}) "):
            return [Line(f"{start}by {self._source(number)}{end}")]
        if step.rule == Rule.LIST_AXIOM:
            return self._since(f"{start}by the axiom {self._axiom(step)}", step.uses, end)
        if self._is_mentioned(number):
            return [Line(f"{start}by {self._source(number)}{end}", 0, self._span(number))]
        if step.rule == Rule.CHAIN:
            return self._link(start, step.links[0], end)
        if step.rule == Rule.ELIMINATION:
            fact, *others = step.uses
            return self._since(f"{start}by {self._source(fact)}", others, end, self._span(fact))
        if step.rule == Rule.SAME:
            return [Line(f"{start}since the two sides are one and the same{end}")]
        if not step.uses:
            return [Line(f"{start}outright{end}")]
        return self._since(start, step.uses, end)

    def _since(
        self,
        start: str,
        uses: list[int] | tuple[int, ...],
        end: str,
        span: Span | None = None,
        word: str = "since",
    ) -> list[Line]:
        """`start, since A and B`, with a line for each reason if one line would be too wide."""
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
            return [
                Line(text, 0, span or next(filter(None, map(self._span, ordered)), None)),
                *nested,
            ]
        ends = [*[","] * (len(mentions) - 2), " and", end]
        items = [
            Line(mention + ending, 2, self._span(use))
            for mention, ending, use in zip(mentions, ends, ordered, strict=True)
        ]
        return [Line(lead, 0, span), *items, *indented(nested)]

    def _chain(self, step: Step) -> list[Line]:
        show = self._wording.term
        terms = [show(link.term) for link in step.links]
        width = max((len(term) for term in terms if len(term) <= _WIDEST_COLUMN), default=0)
        lines = [Line(f"  {show(self._wording.store.argument(step.conclusion >> 1, 0))}")]
        for term, link in zip(terms, step.links, strict=True):
            lines += self._link(f"= {term:<{width}}   ", link, "")
        return lines

    def _link(self, start: str, link: Link, end: str) -> list[Line]:
        if link.by_congruence:
            return self._since(f"{start}by congruence", link.reasons, end)
        return self._because(start, link.reasons[0], end)

    # Phrases

    def _says(self, number: int) -> str:
        conclusion = self._steps[number].conclusion
        return (
            "A contradiction"
            if conclusion == ABSURD and number in self._numbers
            else self._wording.literal(conclusion)
        )

    def _origin(self, number: int) -> int:
        while self._steps[number].rule == Rule.PART:
            number = self._steps[number].uses[0]
        return number

    def _span(self, number: int) -> Span | None:
        step = self._steps[self._origin(number)]
        return self._premises[step.premise].span if step.rule == Rule.ASSUMED else None

    def _source(self, number: int) -> str:
        """What comes after "by"."""
        origin = self._origin(number)
        step = self._steps[origin]
        if origin in self._numbers:
            return f"({self._numbers[origin]})"
        if step.rule == Rule.ASSUMED:
            return name_of(self._premises[step.premise])
        if step.rule == Rule.SUPPOSED:
            return self._case_names.get(origin, "supposition")
        return "the rule that numerals differ" if step.rule == Rule.NUMERALS else "a list axiom"

    def _mention(self, number: int) -> str:
        """A step's conclusion, and where to find it."""
        says = self._says(number)
        origin = self._origin(number)
        step = self._steps[origin]
        if number in self._in_place:
            return says
        if origin in self._numbers:
            return f"{says} by ({self._numbers[origin]})"
        if step.rule == Rule.ASSUMED:
            return f"{says} ({cite(self._premises[step.premise])})"
        if step.rule == Rule.SUPPOSED:
            return f"{says} ({self._case_names.get(origin, 'supposed')})"
        return f"{says} ({'numerals differ' if step.rule == Rule.NUMERALS else 'list axiom'})"

    def _axiom(self, step: Step) -> str:
        store = self._wording.store
        formula = step.conclusion >> 1
        first = store.head(store.argument(formula, 0))
        if store.head(formula) == ATOM:
            return "atom([])" if first == NIL else "not atom(cons(x, y))"
        if step.uses:
            return "that every non-atom is a pair"
        return "car(cons(x, y)) = x" if first == CAR else "cdr(cons(x, y)) = y"
