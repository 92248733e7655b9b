"""Subjects: a procedure with its claims, or one goal that calls procedures with loops."""

from cclsp.contracts.tasks import Contract, Place, Task, terms_of
from cclsp.logic import numbers
from cclsp.logic.quantifiers import all_terms
from cclsp.logic.routines import Instruction, Op, Routine
from cclsp.logic.terms import NO_TERM, TRUE, TermManager
from cclsp.program.model import Block, Claim, Program
from cclsp.program.procedures import Procedure
from cclsp.prover.obligations import assumptions_in_scope
from cclsp.syntax.statements import Statement


class Subject:
    """What one task is made from. `procedures` are by routine, and a goal has none for its own."""

    def __init__(self, program: Program, manager: TermManager, own: Procedure | Claim) -> None:
        self.own = own
        self.block: Block = own.block
        self.assumptions = assumptions_in_scope(own.block)
        self._manager = manager
        if isinstance(own, Procedure):
            self.claims, self._steps, routine = own.claims, own.steps, own.routine
        else:
            formula = own.formula if own.kind == "goal" else manager.negate(own.formula)
            self.claims, self._steps = [own], [own.statement]
            routine = Routine(TRUE, TRUE, (Instruction(Op.ASSERT, 0, (formula,), (), 0),))
        self.routines = [routine]
        self.callees: list[Procedure] = []  # by routine, from 1
        for at, each in enumerate(self.routines):  # which grows meanwhile
            roots = [term for instruction in each.code for term in instruction.terms]
            roots += [assumption.formula for assumption in self.assumptions if at == 0]
            for term in all_terms(manager, roots) if program.opaque else []:
                if (
                    callee := program.opaque.get(manager.head(term))
                ) and callee not in self.callees:
                    self.callees.append(callee)
                    self.routines.append(callee.routine)

    def task(self, contracts: dict[Procedure, Contract], meaning: str = "") -> Task:
        """With a `meaning`, the signs have that one in place of their own."""
        manager, assumed = self._manager, [each.formula for each in self.assumptions]
        if meaning:
            assumed = [each for each in assumed if not numbers.meaning_named(manager, each)]
            assumed.append(numbers.meaning(manager, meaning))
        known = [contracts.get(each, Contract()) for each in self.callees]
        return Task(manager, assumed, self.routines, [Contract(), *known])

    def terms(self) -> list[int]:
        """Those that the program's own term manager has, so a claim's is not negated."""
        own = terms_of(self.routines[0]) if isinstance(self.own, Procedure) else [self.own.formula]
        return own + [term for each in self.routines[1:] for term in terms_of(each)]

    def statement(self, place: Place) -> Statement:
        return (self.callees[place.routine - 1].steps if place.routine else self._steps)[place.step]

    def name(self, routine: int) -> str:
        own = self.own.name if isinstance(self.own, Procedure) else ""
        return self.callees[routine - 1].name if routine else own


def subjects_of(program: Program, manager: TermManager) -> list[Subject]:
    """Callees first. It adds terms to `manager`."""
    goals = [
        claim
        for claim in program.claims
        if claim.is_about_runs and claim.procedure is None and claim.formula != NO_TERM
    ]
    owners: list[Procedure | Claim] = [*program.procedures, *goals]
    return [Subject(program, manager, each) for each in owners]
