"""One run of the textbook procedure in words, with the book's node numbers, `find` and `ccpar`."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from typing import Final, NamedTuple

from cclsp.analysis.messages.citations import cite
from cclsp.explain.assertions import Assertion
from cclsp.explain.traces.nelson_oppen import Comparison, Dag, Merge
from cclsp.explain.traces.textbook import Check, Round, Run
from cclsp.explain.wording import IN_PARENTHESES, Wording
from cclsp.logic.english import counted, in_words
from cclsp.logic.literals import is_denial
from cclsp.logic.terms import TRUE

_WIDTH: Final = 100
_WIDEST_COLUMN: Final = 50
_GLUE: Final = "\0"  # stands for a space at which a line must not break
_MOST_FAILURES: Final = 8  # of each sort, for one merge
# A run that starts as the one before did refers back to it, if that saves more lines than this.
_MOST_REPEATED: Final = 60


class RenderedRun(NamedTuple):
    """A run's lines, in the parts that another run may share."""

    literals: list[str]
    rewritings: list[str]
    nodes: list[str]
    rounds: list[list[str]]
    checks: list[str]

    def lines(self, before: "RenderedRun | None", its_name: str) -> list[str]:
        literals, nodes, rounds = self.literals, self.nodes, self.rounds
        if before is not None:
            same = _shared(literals, before.literals)
            if same > _MOST_REPEATED // 4:
                literals = [f"  the first {same} as in {its_name}, then", *literals[same:]]
            same = _shared(rounds, before.rounds)
            if nodes == before.nodes and sum(map(len, [nodes, *rounds[:same]])) > _MOST_REPEATED:
                done = f", and the merges for the first {counted(same, 'equation')}," * (same > 0)
                nodes, rounds = [f"The nodes{done} are as in {its_name}."], rounds[same:]
        merges = [line for each in rounds for line in each]
        return ["Literals:", *literals, *self.rewritings, *nodes, *merges, *self.checks]


def _shared(ours: Sequence[object], theirs: Sequence[object]) -> int:
    differing = (at for at, (a, b) in enumerate(zip(ours, theirs, strict=False)) if a != b)
    return next(differing, min(len(ours), len(theirs)))


class RunRenderer:
    """The renderer of a run. `claim_origin` is the source of literals that are no assumption's."""

    def __init__(self, run: Run, wording: Wording, claim_origin: str) -> None:
        self._run = run
        self._wording = wording
        self._claim_origin = claim_origin
        self._labels = [self._term(term) for term in run.terms]

    def render(self, case: list[Assertion]) -> RenderedRun:
        run = self._run
        literals = table(
            [self._wording.literal(each.literal), source_of(each, self._claim_origin)]
            for each in case
        )
        if run.falsehood is not None:
            return RenderedRun(
                literals, [], [], [], ["Contradiction: one of them is false outright."]
            )
        rounds = list(map(self._round, run.rounds))
        return RenderedRun(
            literals, self._rewritings(), self._nodes(), rounds, list(self._checks())
        )

    def outcome(self, subject: str) -> list[str]:
        """The end of the run in a sentence or two, with no node numbers."""
        run = self._run
        classes = [each for each in run.dag.classes().values() if len(each) > 1]
        texts = ["{" + ", ".join(self._labels[node] for node in each) + "}" for each in classes]
        said = [f"{subject} merges {in_words(texts) or 'nothing'}."]
        clash = next((check for check in run.checks if check.clash is not None), None)
        if run.falsehood is not None:
            return [f"{subject} has a literal that is false outright."]
        if clash is None:
            return [*said, "That contradicts nothing."]
        return [*said, f"That contradicts {self._demand(clash)}."]

    def _rewritings(self) -> list[str]:
        rows = []
        for assertion, left, right in self._run.rewritten:
            sign = "!=" if is_denial(assertion.literal) and right == TRUE else "="
            became = f"{self._term(left)} {sign} {self._term(right)}"
            if right != TRUE:
                parts = map(self._term, self._wording.manager.arguments(right))
                became += f", with new names {in_words(list(parts))}"
            rows.append([self._wording.literal(assertion.literal), "becomes", became])
        aside = ["The algorithm knows no law or other quantified formula: those get no node."]
        return aside * bool(self._run.quantified) + ["Rewritten:", *table(rows)] * bool(rows)

    def _nodes(self) -> list[str]:
        start = Dag(self._run.dag.nodes)
        rows = [
            [str(at + 1), self._labels[at], _numbers(node.arguments), _set(start.ccpar(at))]
            for at, node in enumerate(start.nodes)
        ]
        heading = "Nodes, each at first its own representative:"
        return [heading, *table([["id", "term", "args", "ccpar"], *rows])]

    def _round(self, each: Round) -> list[str]:
        labels = self._labels
        origin = "Literal" if each.assertion else "List axiom"
        lines = ["", f"{origin} {labels[each.left]} = {labels[each.right]}:"]
        if not each.events:
            return [*lines, f"  {each.left + 1} and {each.right + 1} are in one class already"]
        # For each merge that is under way, how many comparisons of like functions have failed.
        failed: list[int] = []
        for at, event in enumerate(each.events):
            # A cascade may be as long as the problem, so the margin stops growing.
            margin = "  " * min(1 + event.depth, 12)
            if isinstance(event, Merge):
                failed[event.depth :] = [0]
                lines += self._merge(event, each.events[at + 1 :], margin)
            elif self._is_alike(event):
                failed[event.depth - 1] += not event.congruent
                if event.congruent or failed[event.depth - 1] <= _MOST_FAILURES:
                    lines.append(margin + _comparison(event))
                elif failed[event.depth - 1] == _MOST_FAILURES + 1:
                    lines.append(f"{margin}(further tests that fail are left out)")
        return lines + wrapped("  now: ", self._classes(each.grown))

    def _merge(self, merge: Merge, later: list[Merge | Comparison], margin: str) -> list[str]:
        left, right = merge.left + 1, merge.right + 1
        ours, theirs, kept = merge.left_parents, merge.right_parents, merge.kept + 1
        before = f"{_ccpar(left, ours)}, {_ccpar(right, theirs)}"
        after = f"find {merge.absorbed + 1} = {kept}, {_ccpar(kept, sorted({*ours, *theirs}))}"
        lines = [
            f"{margin}merge {left} {right}: "
            f"{self._labels[merge.left]} and {self._labels[merge.right]}",
            *wrapped(f"{margin}  ", f"{before}; after union, {after}"),
        ]
        unlike = []
        for event in later:
            if event.depth <= merge.depth:
                break
            own = isinstance(event, Comparison) and event.depth == merge.depth + 1
            if own and not self._is_alike(event):
                unlike.append(f"{event.left + 1}{_GLUE}{event.right + 1}")
        if unlike:
            text = f"congruent {in_words(unlike, _MOST_FAILURES)}? No: different functions"
            lines += wrapped(f"{margin}  ", text)
        return lines

    def _is_alike(self, pair: Merge | Comparison) -> bool:
        nodes = self._run.dag.nodes
        return nodes[pair.left].function == nodes[pair.right].function

    def _checks(self) -> Iterator[str]:
        run = self._run
        yield ""
        yield from wrapped("Partition: ", self._classes(run.dag.classes()))
        if not run.checks:
            yield "There is no disequality or atom to check."
        for check in run.checks:
            yield self._check(check)
            if check.clash is not None:
                return

    def _demand(self, check: Check) -> str:
        labels = [self._labels[node] for node in check.nodes]
        if check.atom:
            query = f"atom({labels[0]})"
        else:
            query = " != ".join(labels) if len(labels) == 2 else f"distinct({', '.join(labels)})"
        if check.assertion is None:
            query += " (an axiom)" if check.atom else " (numerals differ)"
        return query

    def _check(self, check: Check) -> str:
        query, find = self._demand(check), self._run.dag.find
        if check.clash is None:
            finds = in_words([f"find {node + 1} = {find(node) + 1}" for node in check.nodes], 6)
            finding = f"{finds}, {'and no cons is in that class' if check.atom else 'which differ'}"
        else:
            one, other = check.clash
            finding = f"contradiction, since find {one + 1} = find {other + 1} = {find(one) + 1}"
            finding += f", and {other + 1} is the pair {self._labels[other]}" * check.atom
        return f"Check {query}: {finding}."

    def _term(self, term: int) -> str:
        manager = self._wording.manager
        if term == TRUE:
            return "•"
        if not manager.is_formula(term) or term in self._wording.printer.names:
            return self._wording.operand(term)
        arguments = ", ".join(map(self._wording.term, manager.arguments(term)))
        return f"f_{manager.symbol(term).name}" + (f"({arguments})" if arguments else "")

    def _classes(self, classes: dict[int, list[int]]) -> str:
        texts = []
        for representative, members in classes.items():
            labels = [self._labels[node].replace(" ", _GLUE) for node in members]
            comma = f",{_GLUE}" if sum(map(len, labels)) < _WIDTH // 2 else ", "
            texts.append(f"{representative + 1}:{{{comma.join(labels)}}}")
        return " ".join(texts)


def merges_in_words(run: Run, wording: Wording, subject: str = "It") -> list[str]:
    return RunRenderer(run, wording, "").outcome(subject)


def source_of(assertion: Assertion, claim_origin: str) -> str:
    source = (
        cite(assertion.source, IN_PARENTHESES)
        if assertion.source
        else assertion.why or claim_origin
    )
    return source + assertion.bindings


def _comparison(test: Comparison) -> str:
    question = f"congruent {test.left + 1} {test.right + 1}?"
    if test.congruent:
        equal = [f"find {one + 1} = find {other + 1}" for one, other, _, _ in test.arguments]
        return f"{question} Yes: {in_words(equal, 4)}"
    one, other, found, other_found = next(each for each in test.arguments if each[2] != each[3])
    return f"{question} No: find {one + 1} = {found + 1}, but find {other + 1} = {other_found + 1}"


def _ccpar(number: int, parents: list[int]) -> str:
    return _GLUE.join(["ccpar", str(number), "=", _set(parents)])


def _numbers(nodes: Iterable[int]) -> str:
    return ", ".join(str(node + 1) for node in nodes)


def _set(nodes: Iterable[int]) -> str:
    return f"{{{_numbers(nodes)}}}"


def table(rows: Iterable[list[str]]) -> list[str]:
    rows = list(rows)
    widths = [min(max(map(len, column)), _WIDEST_COLUMN) for column in zip(*rows, strict=True)]
    return ["  " + "   ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def sentences(texts: list[str]) -> list[str]:
    return [line for text in texts for line in wrapped("", text) or [""]]


def wrapped(heading: str, text: str) -> list[str]:
    lines = textwrap.wrap(
        text,
        _WIDTH,
        initial_indent=heading,
        subsequent_indent=" " * (len(heading) + 2 * heading.isspace()),
        break_long_words=False,
        break_on_hyphens=False,
    )
    return [line.replace(_GLUE, " ") for line in lines]
