"""A claim's verification conditions, each as a program with some assumptions and one goal.

Whatever explains, traces, draws or exports a goal can then do so for a claim about runs.
"""

from collections.abc import Hashable
from typing import Final, NamedTuple

from cclsp.analysis.causes import OfRuns, Plain
from cclsp.analysis.document import Analysis
from cclsp.analysis.runs.subjects import Subject
from cclsp.analysis.verdicts import Status, Verdict
from cclsp.contracts.conditions import Fact, Part, Source
from cclsp.contracts.outcomes import Condition, Report
from cclsp.explain.lines import Line
from cclsp.explain.query import Query
from cclsp.explain.runs.names import Names
from cclsp.logic.budget import Budget, OutOfTime
from cclsp.logic.connectives import conjunction, implication
from cclsp.logic.formulas import conjuncts
from cclsp.logic.printing import Printer
from cclsp.logic.terms import IMPLIES, OR, TRUE
from cclsp.program.model import Assumption, Block, Claim, Program
from cclsp.prover.service import Prover
from cclsp.solver.engine import Answer
from cclsp.syntax.statements import Statement

_LONGEST_FORMULA: Final = 200
_MOST_DEFINED: Final = 6
_ENDS: Final = "the call ends"
_HEADINGS: Final = {
    Part.ENTRY: "On entry",
    Part.ROUND: "After a round",
    Part.IN_STEP: "The loops go in step",
    Part.NO_MORE_ROUNDS: "The loop is written out. In one more round",
}
_HERE: Final = {
    "ensures": "At the return",
    "decreases": "After a round",
    "call": "At the call",
    "assert": "At the assert",
}


class Premise(NamedTuple):
    formula: int
    statement: Statement
    alias: str  # what it is cited as, unless it is an `assume`
    key: Hashable = None  # of the claim or the inferred invariant that it states


class Sequent(NamedTuple):
    """A condition in the reader's names. It may be that of an inferred invariant, by its `key`."""

    key: Hashable
    heading: str
    part: Part
    statement: Statement
    premises: list[Premise]
    goal: int
    holders: dict[int, str]  # names for the long values that variables hold


class Sequents:
    """The conditions of a claim, and those of the inferred invariants that are among its facts."""

    def __init__(
        self, analysis: Analysis, claim: Claim, subject: Subject, report: Report, number: int
    ) -> None:
        self._analysis = analysis
        self._claim = claim
        self._subject = subject
        self._inferred = {each.key: each for each in report.inferred}
        keys: list[Hashable] = [number]
        for key in keys:  # which grows meanwhile
            met = {fact.key for each in report.proofs.get(key, []) for fact in each.facts}
            keys += [each for each in self._inferred if each in met and each not in keys]
        self._numbers = {x: at for at, x in enumerate([x for x in self._inferred if x in keys], 1)}
        found = {key: report.proofs.get(key, []) for key in [number, *self._numbers]}
        goals = [(*x.goal.path, x.goal.formula) for each in found.values() for x in each]
        formulas = {x.formula for each in found.values() for one in each for x in one.facts}
        formulas.update(*goals, (self._inferred[key].formula for key in self._numbers))
        foremost = [x for each in found[number] for x in (*each.goal.path, each.goal.formula)]
        self.names = Names(analysis.program, claim, subject, report, sorted(formulas), foremost)
        self.manager = self.names.manager
        self.own = self._sequents(found.pop(number))
        self.inferred = {key: self._sequents(each) for key, each in found.items()}

    @classmethod
    def of(cls, analysis: Analysis, claim: Claim, cause: OfRuns) -> "Sequents":
        return cls(analysis, claim, cause.subject, cause.report, cause.number)

    def formula_of(self, key: Hashable) -> int:
        return self.names.renamed(self._inferred[key].formula)

    def invariant(self, key: Hashable) -> str:
        """An inferred invariant's name, its loops and its formula."""
        text = Printer(self.manager).show(self.formula_of(key), _LONGEST_FORMULA)
        loops = " and ".join(map(self.names.loop, self._inferred[key].loops))
        return f"Inferred invariant {self._numbers[key]}, of {loops}: {text}"

    def _sequents(self, conditions: list[Condition]) -> list[Sequent]:
        """A claim that stands in a `repeat` has a condition for each copy."""
        found = list(map(self._sequent, conditions))
        headings = [each.heading for each in found]
        return [
            each._replace(heading=f"{each.heading} ({headings[:at].count(each.heading) + 1})")
            if headings.count(each.heading) > 1
            else each
            for at, each in enumerate(found)
        ]

    def _sequent(self, condition: Condition) -> Sequent:
        """What the path and the goal take for granted is left out of the facts' premises."""
        goal, names, subject = condition.goal, self.names, self._subject
        tests = [
            Premise(formula, subject.statement(place), self._test_alias(formula))
            for formula, place in zip(goal.path, condition.tests, strict=True)
        ]
        statement, aim = subject.statement(goal.place), goal.formula
        premises, conclusion = self._sides(aim)
        if premises and all(map(names.is_ending, premises)):
            tests += [Premise(each, statement, _ENDS) for each in premises]
            aim = conclusion
        given = set(conjuncts(self.manager, [each.formula for each in tests]))
        if goal.part is Part.IN_STEP:
            sides = [self._unless(given, each) for each in self.manager.arguments(aim)]
            aim = self.manager.rebuild(aim, sides)
        stated = [*(self._premise(fact, given) for fact in condition.facts), *tests]
        distinct: dict[int, Premise] = {}
        for each in stated:
            distinct.setdefault(each.formula, each._replace(formula=names.renamed(each.formula)))
        distinct.pop(TRUE, None)
        return Sequent(
            goal.key,
            _HEADINGS.get(goal.part) or _HERE.get(self._claim.kind, "At the end of the calls"),
            goal.part,
            statement,
            list(distinct.values()),
            names.renamed(aim),
            names.of_values(condition.holders),
        )

    def _test_alias(self, condition: int) -> str:
        if self.names.is_ending(condition):
            return _ENDS
        return "the way here" if self.manager.kind(condition) == OR else "the test"

    def _unless(self, given: set[int], formula: int) -> int:
        """A conjunction without the parts that are given."""
        parts = conjuncts(self.manager, [formula])
        return conjunction(self.manager, [each for each in parts if each not in given])

    def _sides(self, formula: int) -> tuple[list[int], int]:
        manager = self.manager
        if manager.kind(formula) != IMPLIES:
            return [], formula
        return conjuncts(manager, [manager.argument(formula, 0)]), manager.argument(formula, 1)

    def _premise(self, fact: Fact, given: set[int]) -> Premise:
        subject, formula, source = self._subject, fact.formula, fact.source
        if source is Source.ASSUMPTION:
            return Premise(formula, subject.assumptions[fact.place.step].statement, "")
        statement = subject.statement(fact.place)
        premises, conclusion = self._sides(formula)
        if source is not Source.REQUIRES and not given.isdisjoint(premises):
            formula = implication(self.manager, [x for x in premises if x not in given], conclusion)
        word = statement.tokens.spelling(statement.first)
        if source is Source.INFERRED:
            alias = f"inferred invariant {self._numbers[fact.key]}"
        elif source is Source.CONTRACT:
            alias = f"{subject.name(fact.place.routine)}'s "
            alias += "ensures" if statement.is_specification() else "termination"
        elif source is Source.CONTROL and self.names.is_ending(conclusion):
            alias = _ENDS
        elif source is Source.CONTROL:
            alias = "the callee's code" if premises or word != "while" else "the loop's exit"
        else:
            alias = f"the {word}" if statement.is_specification() else "the callee's requires"
        return Premise(formula, statement, alias, fact.key)

    def program(self, sequent: Sequent) -> Program:
        """A program with the document's text, whose one claim is the sequent's goal."""
        whole, home = self._analysis.program, self._claim.block
        program = Program(whole.text, whole.tree, whole.left_out, whole.names)
        block = Block(0, None, home.span, None, None)
        block.meaning = home.meaning
        for at, premise in enumerate(sequent.premises):
            block.assumptions.append(Assumption(at, block, premise.statement, premise.formula))
            if premise.alias and not block.assumptions[-1].label:
                block.assumptions[-1].alias = premise.alias
        block.claims = [Claim(0, block, sequent.statement, sequent.goal)]
        block.claims[0].alias = sequent.heading
        program.manager, program.blocks = self.manager, [block]
        program.assumptions, program.claims = block.assumptions, block.claims
        return program

    def query(self, sequent: Sequent, budget: Budget) -> Query:
        """A condition that is proved, to be explained as a goal is. Raises `OutOfTime`."""
        program = self.program(sequent)
        analysis, claim = Analysis(program, self._analysis.settings), program.claims[0]
        obligation = analysis.findings.obligations[0]
        result = Prover(analysis.manager.copy()).check(obligation, budget)
        if result.answer is not Answer.UNSAT:
            raise OutOfTime
        # Its premises may contradict each other: then no run comes this way, which is no fault.
        analysis.findings.results[obligation] = result
        analysis.verdicts[0] = Verdict(program, claim, Status.HOLDS, Plain.AS_CLAIMED)
        query = Query(analysis, claim)
        query.wording.printer.names.update(sequent.holders)
        return query

    def definitions(self, sequent: Sequent, formulas: list[int]) -> list[Line]:
        """What the named values in some formulas are, the last first."""
        named = [each for each in self.manager.subterms(formulas) if each in sequent.holders]
        lines = []
        for term in sorted(named, reverse=True)[:_MOST_DEFINED]:
            others = {each: name for each, name in sequent.holders.items() if each != term}
            text = Printer(self.manager, others).show(term, _LONGEST_FORMULA, clipped=True)
            lines.append(Line(f"Here {sequent.holders[term]} is {text}."))
        return lines
