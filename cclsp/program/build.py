# Compiled by mypyc.
"""From text to a program. Any text gives one: what is broken is reported and left out."""

from typing import Final, final

from mypy_extensions import i64

from cclsp.logic.budget import Budget
from cclsp.logic.terms import NO_TERM
from cclsp.program.binding import Bindings, Definition
from cclsp.program.calls import Call, values_of
from cclsp.program.checks.dependencies import in_dependency_order, refuse_duplicates
from cclsp.program.checks.look_alikes import has_look_alike
from cclsp.program.checks.meanings import settle_meanings
from cclsp.program.checks.misuses import Broken
from cclsp.program.checks.procedure_checks import check_procedure
from cclsp.program.checks.unread import unread_variables
from cclsp.program.checks.uses import Uses
from cclsp.program.contracts import Contracts
from cclsp.program.error_propagation import leave_out_uncertain, mark_incomplete
from cclsp.program.expansion.expander import Expander
from cclsp.program.left_out import LeftOut
from cclsp.program.model import Assumption, Block, Claim, Let, Program, Shown
from cclsp.program.names import Names
from cclsp.source.decoding import LARGEST_FILE, TOO_LARGE
from cclsp.source.diagnostics import LIMIT_EXCEEDED, Diagnostic
from cclsp.source.positions import Span
from cclsp.syntax.ambiguity.ambiguous_signs import ambiguous_signs
from cclsp.syntax.limits import MOST_LISTED
from cclsp.syntax.parser import ParseCache, parse
from cclsp.syntax.spellings import ASSUME, LET, NAME, PROBLEM, SAT
from cclsp.syntax.statements import NO_TOKEN, Statement
from cclsp.syntax.tree import SyntaxTree

_TOKENS_A_PAUSE: Final = 20_000
_FRESH_STEPS: Final = 20_000


def read_program(
    text: str, cache: ParseCache | None = None, budget: Budget | None = None, thorough: bool = False
) -> Program:
    """The program of a text. The cache only saves time. Raises `Cancelled` if the budget says so.

    A `thorough` reading lists every error and tries every fix, however long that takes.
    """
    budget = budget or Budget()
    is_too_large = len(text) > LARGEST_FILE
    tree = parse("" if is_too_large else text, budget, cache)
    program = _Reader(text, tree, budget, thorough).read()
    if is_too_large:
        program.diagnostics.append(Diagnostic(LIMIT_EXCEEDED, TOO_LARGE, Span(0, 0)))
        program.blocks[0].incomplete = True
    return program


@final
class _Reader:
    def __init__(self, text: str, tree: SyntaxTree, budget: Budget, thorough: bool) -> None:
        self.thorough = thorough
        self.tree = tree
        self.budget = budget
        self.left_out = LeftOut()
        self.bindings = Bindings(tree)
        self.uses = Uses(self.bindings)
        names = Names(self.bindings, self.uses.predicates, self.left_out)
        self.program = Program(text, tree, self.left_out, names)
        self.contracts = Contracts(self.program, self.bindings)
        self.work: i64 = 0

    def read(self) -> Program:
        bindings, left_out = self.bindings, self.left_out
        self._report_syntax()
        bindings.bind(self.budget)
        leave_out_uncertain(bindings, left_out)
        self._check_look_alikes()
        refuse_duplicates(bindings, left_out)
        lets = in_dependency_order(bindings, left_out, self.budget)
        self.contracts.classify(lets)
        self._make_blocks()
        settle_meanings(bindings, self.program.blocks, lets, left_out)
        self._check_uses(lets)
        expander = Expander(self.uses.expected_sorts, left_out, self.program.manager, self.budget)
        self._make_lets(lets, expander)
        self._make_formulas(expander)
        self.contracts.finish()
        lets = [each for each in lets if not left_out.has(each.statement)]
        self._show_procedures(lets, expander)
        expander.vocabulary.settle_notation()
        self.program.written_terms = expander.written_terms
        self.program.expander = expander
        mark_incomplete(self.program)
        found = left_out.errors if self.thorough else _listed(left_out.errors)
        unread = unread_variables(lets, bindings)[:MOST_LISTED]
        self.program.diagnostics = sorted(found + unread, key=_start)
        return self.program

    def _report_syntax(self) -> None:
        tree = self.tree
        ambiguous = ambiguous_signs(tree, self.budget)
        if ambiguous or tree.malformed or tree.unopened or tree.unclosed:
            # Most files have no errors, and need not load the messages.
            from cclsp.syntax.hints.diagnosis import brace_errors, syntax_errors

            errors = syntax_errors(tree, ambiguous, self.budget, self.thorough)
            for statement, error in errors.items():
                self.left_out.add(statement, error)
            self.left_out.errors += brace_errors(tree, errors)

    def _check_look_alikes(self) -> None:
        tokens = self.tree.tokens
        if has_look_alike(tokens.words, tokens.kinds.find(SAT) >= 0):
            from cclsp.program.checks.ambiguous_names import refuse_ambiguous_names

            refuse_ambiguous_names(self.bindings, self.left_out)

    def _check_uses(self, lets: list[Definition]) -> None:
        """Check the uses of names. Of two that disagree, the one checked later is broken.

        So a block never breaks the blocks around it, nor a claim an assumption beside it.
        """
        lets_of: dict[int, list[Definition]] = {}
        for definition in lets:
            lets_of.setdefault(definition.statement.block, []).append(definition)
        members: list[list[Statement]] = [[] for _ in self.tree.block_ends]
        for statement in self.tree.statements:
            if statement.kind == ASSUME and self.bindings.meaning_token(statement) == NO_TOKEN:
                members[statement.block].append(statement)
        for statement in self.tree.statements:
            if statement.is_claim():
                members[statement.block].append(statement)
        for block, statements in enumerate(members):
            definitions = lets_of.get(block, [])
            for definition in definitions:
                self._check(definition.statement, definition)
            for statement in statements:
                self._check(statement, None)
            for definition in definitions:
                if not self.left_out.has(definition.statement):
                    self.uses.settle(definition)

    def _check(self, statement: Statement, definition: Definition | None) -> None:
        if self.left_out.has(statement):
            return
        self.work += statement.end - statement.first
        if self.work > _TOKENS_A_PAUSE:
            self.work = 0
            self.budget.checkpoint()
        try:
            if definition is None:
                self.uses.check(statement)
            elif definition.is_procedure():
                check_procedure(definition, self.uses, self.left_out, self.budget)
            else:
                self.uses.check_let(definition)
        except Broken as broken:
            self.left_out.add(statement, broken.diagnostic)

    def _make_blocks(self) -> None:
        tokens, blocks = self.tree.tokens, self.program.blocks
        size = len(self.program.text)
        blocks.append(Block(0, None, Span(0, size), None, None))
        for problem in self.tree.problems:
            head, closer = problem.head, problem.closer
            span = Span(head.span.start, size if closer is None else closer.span.end)
            parent = blocks[
                0 if head.parent == NO_TOKEN else self.tree.compounds[head.parent].block
            ]
            block = Block(problem.block, parent, span, "", None)
            if head.kind == PROBLEM and head.kind_at(head.first + 1) == NAME:
                block.name = tokens.name(head.first + 1)
                block.name_span = tokens.span(head.first + 1)
            blocks.append(block)
            parent.children.append(block)

    def _make_lets(self, lets: list[Definition], expander: Expander) -> None:
        tokens = self.tree.tokens
        let_terms: dict[int, int] = {}
        for definition in lets:
            if self.left_out.has(definition.statement):
                continue
            sort = self.uses.sort_of_let(definition)
            try:
                if definition.has_routine:
                    self.contracts.lower(definition, sort, expander)
                if not definition.parameters:
                    let_terms[definition.name] = expander.let(definition, sort)
            except Broken as broken:
                self.left_out.add(definition.statement, broken.diagnostic)
        for name, definition in self.bindings.definitions.items():
            statement = definition.statement
            if statement.kind == LET or definition.is_procedure():
                block = self.program.blocks[statement.block]
                parameters = tuple([tokens.name(each) for each in definition.parameters])
                term = let_terms.get(name, NO_TERM)
                last = definition.steps[-1] if definition.steps else statement
                span = tokens.between(statement.first, last.end - 1)
                let = Let(
                    tokens.name(name),
                    parameters,
                    block,
                    tokens.span(name),
                    span,
                    term,
                    definition.is_procedure(),
                )
                block.lets.append(let)
                self.program.lets.append(let)

    def _make_formulas(self, expander: Expander) -> None:
        program = self.program
        for statement in self.tree.statements:
            if statement.kind != ASSUME and not statement.is_claim():
                if self.contracts.are_used and statement.is_step():
                    self.contracts.add_claims(statement)
                continue
            formula: i64 = NO_TERM
            if not self.left_out.has(statement):
                try:
                    formula = expander.formula(statement)
                    if self.contracts.are_used:
                        self.contracts.sizes.check_formula(formula, statement.span)
                except Broken as broken:
                    formula = NO_TERM
                    self.left_out.add(statement, broken.diagnostic)
            block = program.blocks[statement.block]
            if statement.is_claim():
                claim = Claim(len(program.claims), block, statement, formula)
                claim.record = None if formula == NO_TERM else expander.record
                program.claims.append(claim)
                block.claims.append(claim)
            elif formula != NO_TERM:
                assumption = Assumption(len(program.assumptions), block, statement, formula)
                assumption.record = expander.record
                program.assumptions.append(assumption)
                block.assumptions.append(assumption)

    def _show_procedures(self, lets: list[Definition], expander: Expander) -> None:
        """Give the steps of each procedure the terms of its first call from a claim."""
        procedures = [each for each in lets if each.is_procedure() and not each.is_opaque]
        firsts: dict[int, Shown] = {}
        seen: set[Call] = set()
        for claim in self.program.claims if procedures else []:
            for value in values_of([] if claim.record is None else [claim.record], seen):
                if value.call.name and value.call.header.first not in firsts:
                    firsts[value.call.header.first] = Shown(value.call, claim)
        # The fresh calls are only for hovers, so together they get little more than a step each.
        expander.builder.start_statement(_FRESH_STEPS + 2 * len(self.tree.statements))
        # Callers come first, since they run their callees.
        procedures.reverse()
        for definition in sorted(procedures, key=lambda each: each.statement.first in firsts):
            first = firsts.get(definition.statement.first)
            sort = self.uses.sort_of_let(definition)
            call = expander.show(definition, None if first is None else first.call, sort)
            if call is not None:
                self.program.shown[definition.statement.first] = first or Shown(call, None)


def _listed(errors: list[Diagnostic]) -> list[Diagnostic]:
    if len(errors) <= MOST_LISTED:
        return errors
    message = f"This file has more than {MOST_LISTED:,} errors, the most that are listed."
    return [*errors[:MOST_LISTED], Diagnostic(LIMIT_EXCEEDED, message, errors[MOST_LISTED].span)]


def _start(diagnostic: Diagnostic) -> int:
    return diagnostic.span.start
