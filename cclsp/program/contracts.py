# Compiled by mypyc.
"""Contracts and loops in a program: which procedures get routines, and which claims they make."""

from typing import final

from cclsp.logic.quantifiers import all_terms, binder_of
from cclsp.logic.routines import CLAIMS, Routine
from cclsp.logic.symbols import BOOL, VALUE
from cclsp.logic.terms import NO_TERM
from cclsp.program.binding import Bindings, Definition
from cclsp.program.checks.expected_sorts import OPEN
from cclsp.program.checks.sizes import Sizes
from cclsp.program.expansion.expander import Expander
from cclsp.program.expansion.lowering import Lowering
from cclsp.program.expansion.preconditions import checked_calls
from cclsp.program.model import Block, Claim, Program
from cclsp.program.procedures import Procedure
from cclsp.syntax.shapes import APPLICATION, POWER, Node
from cclsp.syntax.spellings import CONTINUE, DECREASES, REQUIRES, WHILE
from cclsp.syntax.statements import Statement


@final
class Contracts:
    """A reading's work on them, in the order of these methods. A file with none needs none."""

    def __init__(self, program: Program, bindings: Bindings) -> None:
        self.are_used = any(kind in program.tokens.kinds for kind in range(WHILE, DECREASES + 1))
        self.sizes = Sizes(program.manager)
        self._program = program
        self._bindings = bindings
        self._routines: dict[int, Routine] = {}  # by name token
        self._formulas: dict[int, int] = {}  # by a claim's first token
        # By first token, callees first. The second has the other sort, if that is open.
        self._procedures: dict[int, list[Procedure]] = {}

    def classify(self, lets: list[Definition]) -> None:
        """Find the procedures that are opaque, and those that get routines. Callees come first."""
        opaque: set[int] = set()  # with the `let`s that call them
        for definition in lets if self.are_used else []:
            for step in [definition.statement, *definition.steps]:
                definition.has_requires |= step.kind == REQUIRES
                definition.has_routine |= step.is_specification()
                if WHILE <= step.kind <= CONTINUE or self._calls_any(step, opaque):
                    opaque.add(definition.name)
                definition.has_routine |= bool(checked_calls(step, self._bindings))
            definition.is_opaque = definition.is_procedure() and definition.name in opaque
            definition.has_routine |= definition.is_opaque

    def _calls_any(self, step: Statement, callees: set[int]) -> bool:
        return not step.is_specification() and any(
            self._bindings.binder(step.first + node.first) in callees
            for node in step.shape.nodes
            if node.form == APPLICATION or node.form == POWER
        )

    def lower(self, definition: Definition, sort: int, expander: Expander) -> None:
        """Make a procedure's routine, after those of its callees. Raises `Broken`."""
        steps = [definition.statement, *definition.steps]
        numbers: dict[int, int] = {}
        for step in steps:
            for call in self._claimed(step):
                numbers[step.first + (0 if call is None else call.first)] = len(numbers)
        routines: list[Routine] = []
        is_open = expander.expected_sorts.signatures[definition.name].result == OPEN
        if is_open and definition.is_opaque:
            other = VALUE if sort == BOOL else BOOL
            routine = Lowering(definition, other, numbers, self._routines, expander).routine()
            code = tuple([each for each in routine.code if each.op not in CLAIMS])
            routines.append(Routine(routine.call, routine.result, code))
        lowering = Lowering(definition, sort, numbers, self._routines, expander)
        self._routines[definition.name] = lowering.routine()
        span = self._program.tokens.span(definition.name)
        for routine in [self._routines[definition.name], *routines]:
            self.sizes.check_routine(routine, definition.is_opaque, span)
        self._formulas.update(lowering.formulas)
        name = self._program.tokens.name(definition.name)
        block = self._program.blocks[definition.statement.block]
        self._procedures[definition.statement.first] = [
            Procedure(name, block, each, steps, definition.is_opaque)
            for each in [self._routines[definition.name], *routines]
        ]
        # The steps of any other procedure are to have the terms of a call.
        for step in [] if definition.is_opaque else steps:
            for node in () if step.is_specification() else step.shape.nodes:
                expander.written_terms[step.first + node.anchor] = NO_TERM

    def _claimed(self, step: Statement) -> list[Node | None]:
        """The calls of a step that are claims, in file order, or None if it is one itself."""
        if step.is_specification():
            return [] if step.kind == REQUIRES else [None]
        return [*sorted(checked_calls(step, self._bindings), key=_first)]

    def add_claims(self, step: Statement) -> None:
        program = self._program
        procedures = self._procedures.get(step.header)
        for call in self._claimed(step):
            claim = Claim(len(program.claims), program.blocks[step.block], step, NO_TERM)
            claim.call, claim.is_about_runs = call, True
            if procedures is not None and not program.left_out.has(procedures[0].steps[0]):
                claim.procedure, claim.formula = procedures[0], self._formulas[claim.first]
                procedures[0].claims.append(claim)
            program.claims.append(claim)
            claim.block.claims.append(claim)

    def finish(self) -> None:
        """List the procedures, once every statement has its formula."""
        program, manager = self._program, self._program.manager
        sound = [
            each for each in self._procedures.values() if not program.left_out.has(each[0].steps[0])
        ]
        needed = {each[0] for each in sound}
        if any(len(each) > 1 for each in sound):
            needed.update(self._called_at_other_sorts(sound))
        program.procedures = [each for both in sound for each in both if each in needed]
        for procedure in program.procedures:
            if procedure.is_opaque:
                program.opaque[manager.head(procedure.routine.call)] = procedure
        if program.opaque:
            self._mark_claims_about_runs()

    def _called_at_other_sorts(self, sound: list[list[Procedure]]) -> list[Procedure]:
        program, manager = self._program, self._program.manager
        others = {int(manager.head(each[1].routine.call)): each[1] for each in sound if each[1:]}
        roots = [each.formula for each in program.assumptions]
        roots += [each.formula for each in program.claims]
        roots += [each.term for each in program.lets]
        found = [each[0] for each in sound]
        done = 0
        while done < len(found):
            roots += [t for each in found[done:] for step in each.routine.code for t in step.terms]
            done = len(found)
            for term in all_terms(manager, [root for root in roots if root != NO_TERM]):
                if manager.head(term) in others:
                    found.append(others.pop(manager.head(term)))
            roots = []
        return found[len(sound) :]

    def _mark_claims_about_runs(self) -> None:
        program, manager = self._program, self._program.manager
        calling: set[int] = set()  # the terms that have an opaque call in them
        for term in range(manager.count()):
            binder = binder_of(manager, term)
            if (
                manager.head(term) in program.opaque
                or not calling.isdisjoint(manager.arguments(term))
                or (binder is not None and binder.body in calling)
            ):
                calling.add(term)
        assuming: set[Block | None] = set()
        for block in program.blocks:
            if block.parent in assuming or any(
                each.formula in calling for each in block.assumptions
            ):
                assuming.add(block)
            for claim in block.claims:
                claim.is_about_runs |= block in assuming or claim.formula in calling


def _first(node: Node) -> int:
    return node.first
