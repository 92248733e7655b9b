"""Repairs of a goal that compares procedures with loops: one small edit with which it is proved.

Each edit is made in an extract of the file, which is read and verified afresh.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import accumulate, islice, product
from operator import attrgetter
from typing import Final

from cclsp.analysis.localisation.edits import SIGN_GROUPS, Change
from cclsp.analysis.localisation.wording import Worded, worded
from cclsp.analysis.runs.subjects import Subject
from cclsp.contracts.outcomes import Run
from cclsp.contracts.proofs import Options
from cclsp.contracts.tasks import Contract
from cclsp.contracts.verification import Verification
from cclsp.logic import step_limits
from cclsp.logic.budget import Budget, OutOfTime, TooLarge
from cclsp.logic.terms import NO_TERM
from cclsp.program.build import read_program
from cclsp.program.model import Claim, Program
from cclsp.program.procedures import Procedure
from cclsp.source.diagnostics import Edit, apply_edits
from cclsp.source.positions import Span
from cclsp.syntax import shapes
from cclsp.syntax import spellings as kinds
from cclsp.syntax.parser import ParseCache
from cclsp.syntax.statements import Statement

_MOST_REPAIRS: Final = 3
_STEPS_A_TOKEN: Final = 15
_SEEDS: Final = range(0, 32, 2)  # Even ones give small inputs.
_ROUNDS: Final = 60
_ROUNDS_AFTER_AN_EDIT: Final = 240


class Extract:
    """The text of a goal, its assumptions, and the definitions that those use."""

    def __init__(self, program: Program, claim: Claim) -> None:
        scope, tokens = claim.block.scope(), program.tokens
        spans = [claim.statement_span, *(x.statement_span for b in scope for x in b.assumptions)]
        unused = [let for block in scope for let in block.lets]
        for start, end in spans:  # which grows meanwhile
            inside = range(tokens.last_from(start), tokens.last_from(end - 1) + 1)
            names = {tokens.name(at) for at in inside if tokens.kind(at) == kinds.NAME}
            spans += [let.statement_span for let in unused if let.name in names]
            unused = [let for let in unused if let.name not in names]
        for block in scope[1:]:
            problem = program.tree.problems[block.index - 1]
            spans += [each.span for each in (problem.head, problem.closer) if each is not None]
        self._spans = sorted(spans)
        self._starts = [0, *accumulate(end - start + 1 for start, end in self._spans)]
        self.text = "\n".join(program.text[start:end] for start, end in self._spans)

    def edited(self, edits: tuple[Edit, ...]) -> str:
        """Its text after some edits of the file."""
        moved = [
            Edit(Span(first + span.start - start, first + span.end - start), text)
            for span, text in edits
            for (start, end), first in zip(self._spans, self._starts, strict=False)
            if start <= span.start < end
        ]
        return apply_edits(self.text, moved)


class RepairSearch:
    def __init__(self, program: Program, subject: Subject, run: Run, options: Options) -> None:
        self.extract = Extract(program, subject.claims[0])
        self._program = program
        self._options = options._replace(certify=False)
        self._cache = ParseCache()
        called = [each.name for each in run.calls]
        sides = [x for name in called[::-1] for x in subject.callees if x.name == name]
        steps = [step for side in sides for step in side.steps[1:] if not step.is_specification()]
        suspects = [subject.statement(place) for place in run.parting.slice] if run.parting else []
        steps = [*dict.fromkeys([*filter(set(steps).__contains__, suspects), *steps])]
        right = sides[0].steps[0].first
        self._sides = (
            [x for x in steps if x.header == right],
            [x for x in steps if x.header != right],
        )
        self._names = {side.steps[0].first: _variables(side.steps) for side in sides}
        local = {name for each in self._names.values() for name in each}
        self._constants = [x for x in dict.fromkeys(["0", "1", *_leaves(steps)]) if x not in local]

    def _candidates(self) -> Iterator[Change]:
        """The right side's first, and on each side the commoner slips. They may be millions."""
        for steps, is_mixed in product(self._sides, (False, True)):
            for step in steps:
                for change in _changes(step, self._names[step.header], self._constants):
                    if _mixes_kinds(self._program.text, change) == is_mixed:
                        yield change

    def run(self, budget: Budget) -> list[int]:
        """The places, among the edits that are tried, of a few that are proved."""
        found: list[int] = []
        with suppress(TooLarge, OutOfTime):
            original = self._read((), budget)
            goal = self._goal(original, budget)
            samples = [] if goal is None else goal.samples(_SEEDS, _ROUNDS)
            seeds = [seed for seed, (ends, _) in zip(_SEEDS, samples, strict=False) if ends]
            proved = self._proved_claims(original, budget)
            for at, change in enumerate(self._candidates()):
                if len(found) == _MOST_REPAIRS or budget.expired():
                    break
                edited = self._read(change.edits(self._program.text), budget)
                if (goal := self._goal(edited, budget)) is None:
                    continue
                # Claims speak of the runs that end, so an edit that ends fewer may prove anything.
                samples = goal.samples(seeds, _ROUNDS_AFTER_AN_EDIT)
                is_likely = all(ends and not breaks for ends, breaks in samples)
                if not is_likely or not goal.first_contract().claims:
                    continue
                if not proved or proved <= self._proved_claims(edited, budget):
                    found.append(at)
                    budget = budget.at_most(steps=step_limits.MORE_LOOP_REPAIRS)
        return found

    def worded(self, found: list[int]) -> list[Worded]:
        tried = list(islice(self._candidates(), max(found, default=-1) + 1))
        return [worded(self._program, tried[at]) for at in found]

    def _read(self, edits: tuple[Edit, ...], budget: Budget) -> Program:
        program = read_program(self.extract.edited(edits), self._cache, budget)
        budget.charge(_STEPS_A_TOKEN * program.tokens.count())
        return program

    def _goal(self, program: Program, budget: Budget) -> Verification | None:
        goal = next(claim for claim in program.claims if not claim.statement.is_step())
        if goal.formula == NO_TERM or any(x.code.severity == "error" for x in program.diagnostics):
            return None
        task = Subject(program, program.manager, goal).task({})
        return Verification(task, self._options, budget)

    def _proved_claims(self, program: Program, budget: Budget) -> set[tuple[int, int]]:
        """The procedures' own claims, by procedure and number. A repair must not lose one."""
        contracts: dict[Procedure, Contract] = {}
        for procedure in filter(attrgetter("claims"), program.procedures):
            task = Subject(program, program.manager, procedure).task(contracts)
            contracts[procedure] = Verification(task, self._options, budget).first_contract()
        return {(at, claim) for at, each in enumerate(contracts.values()) for claim in each.claims}


def _is_leaf(node: shapes.Node) -> bool:
    return node.form in (shapes.APPLICATION, shapes.NUMBER) and node.first == node.last


def _leaves(steps: list[Statement]) -> Iterator[str]:
    for step in steps:
        yield from (
            step.tokens.spelling(step.first + x.first) for x in step.shape.nodes if _is_leaf(x)
        )


def _variables(steps: list[Statement]) -> list[str]:
    targets = [(step, node) for step in steps for node in step.shape.targets]
    return [*dict.fromkeys(step.tokens.spelling(step.first + node.first) for step, node in targets)]


def _changes(step: Statement, variables: list[str], constants: list[str]) -> Iterator[Change]:
    """Any variable or constant for each operand, another sign, or two operands exchanged."""
    tokens, nodes = step.tokens, step.shape.nodes
    for at, node in enumerate(nodes):
        token = step.first + node.anchor
        old, texts = tokens.spelling(token), list[str]()
        if _is_leaf(node):
            texts = variables + constants
        elif node.operands == 2 and node.form not in (shapes.APPLICATION, shapes.TARGET):
            group = next((each for each in SIGN_GROUPS if tokens.kind(token) in each), [])
            texts = [kinds.TERMINALS[kind][1][0] for kind in group if kind != tokens.kind(token)]
        yield from (Change([tokens.span(token)], text, [], []) for text in texts if text != old)
        leaves = nodes[at - 2 : at] if node.operands == 2 and node.form != shapes.TARGET else ()
        if leaves and all(each.first == each.last for each in leaves):
            yield Change([step.node_span(each) for each in leaves], "", [], [])


def _mixes_kinds(text: str, change: Change) -> bool:
    """Whether it puts a name for a numeral, or the reverse."""
    return bool(change.text) and text[change.spans[0].start].isdigit() != change.text[0].isdigit()
