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
from cclsp.program.checks.misuses import Broken
from cclsp.program.checks.procedure_checks import check_procedure
from cclsp.program.checks.unread import unread_variables
from cclsp.program.checks.uses import Uses
from cclsp.program.error_propagation import break_uncertain, mark_incomplete
from cclsp.program.expansion.expander import Expander
from cclsp.program.model import Assumption, Block, Claim, Let, Program, Shown
from cclsp.program.names import Names
from cclsp.source.decoding import LARGEST_FILE, TOO_LARGE
from cclsp.source.diagnostics import LIMIT_EXCEEDED, Diagnostic
from cclsp.source.positions import Span
from cclsp.syntax.ambiguity.suspects import ambiguous_signs
from cclsp.syntax.limits import MOST_LISTED
from cclsp.syntax.nesting import Nesting
from cclsp.syntax.parser import ParseCache, parse
from cclsp.syntax.spellings import ASSUME, LET, NAME, PROBLEM, SAT
from cclsp.syntax.statements import Statement
from cclsp.syntax.tokens import Tokens

_TOKENS_A_PAUSE: Final = 20_000
_FRESH_STEPS: Final = 20_000


def read_program(
    text: str, cache: ParseCache | None = None, budget: Budget | None = None, thorough: bool = False
) -> Program:
    """The cache only saves time. Raises `Cancelled` if the budget says so.

    A `thorough` reading lists every error and tries every fix, however long that takes.
    """
    budget = budget or Budget()
    cache = cache or ParseCache()
    is_too_large = len(text) > LARGEST_FILE
    tokens = Tokens(text) if is_too_large else cache.tokens_of(text, budget)
    program = _Reader(tokens, parse(tokens, budget, cache), budget, thorough).read()
    if is_too_large:
        program.diagnostics.append(Diagnostic(LIMIT_EXCEEDED, TOO_LARGE, Span(0, 0)))
        program.blocks[0].incomplete = True
    return program


@final
class _Reader:
    def __init__(
        self, tokens: Tokens, statements: list[Statement], budget: Budget, thorough: bool
    ) -> None:
        self.thorough = thorough
        self.tokens = tokens
        self.statements = statements
        self.budget = budget
        self.nesting = Nesting(statements)
        self.bindings = Bindings(tokens, statements, self.nesting.ends)
        self.uses = Uses(self.bindings)
        self.program = Program(tokens, statements, Names(self.bindings, self.uses.predicates))
        self.errors: list[Diagnostic] = []
        self.work: i64 = 0

    def read(self) -> Program:
        self._report_syntax()
        self.bindings.bind(self.budget)
        break_uncertain(self.bindings, self.nesting)
        self._question_names()
        refuse_duplicates(self.bindings, self.errors)
        lets = in_dependency_order(self.bindings, self.errors, self.budget)
        self._check_uses(lets)
        self._make_blocks()
        expander = Expander(self.uses.expected_sorts, self.program.store, self.budget)
        self._make_lets(lets, expander)
        self._make_formulas(expander)
        self._show_procedures(lets, expander)
        expander.vocabulary.settle_notation()
        self.program.written_terms = expander.written_terms
        self.program.expander = expander
        mark_incomplete(self.program, self.nesting)
        found = self.errors if self.thorough else _listed(self.errors)
        found += unread_variables(lets, self.bindings)[:MOST_LISTED]
        self.program.diagnostics = sorted(found, key=_start)
        return self.program

    def _report_syntax(self) -> None:
        ambiguous = ambiguous_signs(self.statements, self.budget)
        for statement, _ in ambiguous:
            statement.broken = True
        broken = [statement for statement in self.statements if statement.broken]
        if broken or self.nesting.unopened or self.nesting.unclosed:
            # Most files have no errors, and need not load the messages.
            from cclsp.syntax.hints.diagnosis import syntax_errors

            known = dict(reversed(ambiguous))
            self.errors += syntax_errors(broken, known, self.nesting, self.budget, self.thorough)

    def _question_names(self) -> None:
        if has_look_alike(self.tokens.words, self.tokens.kinds.find(SAT) >= 0):
            from cclsp.program.checks.ambiguous_names import question_names

            self.errors += question_names(self.bindings)

    def _check_uses(self, lets: list[Definition]) -> None:
        """Of two uses that disagree, the one checked later is broken. So a block never breaks the
        blocks around it, and a claim never breaks an assumption beside it.
        """
        lets_of: dict[int, list[Definition]] = {}
        for definition in lets:
            lets_of.setdefault(definition.statement.block, []).append(definition)
        members: list[list[Statement]] = [[] for _ in self.nesting.parents]
        for statement in self.statements:
            if statement.kind == ASSUME:
                members[statement.block].append(statement)
        for statement in self.statements:
            if statement.is_claim():
                members[statement.block].append(statement)
        for block, statements in enumerate(members):
            definitions = lets_of.get(block, [])
            for definition in definitions:
                self._check(definition.statement, definition)
            for statement in statements:
                self._check(statement, None)
            for definition in definitions:
                if not definition.statement.broken:
                    self.uses.settle(definition)

    def _check(self, statement: Statement, definition: Definition | None) -> None:
        if statement.broken:
            return
        self.work += statement.end - statement.first
        if self.work > _TOKENS_A_PAUSE:
            self.work = 0
            self.budget.checkpoint()
        try:
            if definition is None:
                self.uses.check(statement)
            elif definition.is_procedure():
                self.errors += check_procedure(definition, self.uses, self.budget)
            else:
                self.uses.check_let(definition)
        except Broken as broken:
            self._break(statement, broken)

    def _break(self, statement: Statement, broken: Broken) -> None:
        statement.broken = True
        if broken.diagnostic is not None and (self.thorough or len(self.errors) <= MOST_LISTED):
            self.errors.append(broken.diagnostic)

    def _make_blocks(self) -> None:
        tokens, blocks = self.tokens, self.program.blocks
        size = len(tokens.text)
        blocks.append(Block(0, None, Span(0, size), None, None))
        for index, opener in self.nesting.openers.items():
            closer = self.nesting.closers.get(index)
            span = Span(opener.span.start, size if closer is None else closer.span.end)
            parent = blocks[self.nesting.parents[index]]
            block = Block(index, parent, span, "", None)
            if opener.kind == PROBLEM and opener.kind_at(opener.first + 1) == NAME:
                block.name = tokens.name(opener.first + 1)
                block.name_span = tokens.span(opener.first + 1)
            blocks.append(block)
            parent.children.append(block)

    def _make_lets(self, lets: list[Definition], expander: Expander) -> None:
        tokens = self.tokens
        let_terms: dict[int, int] = {}
        for definition in lets:
            if definition.statement.broken:
                continue
            sort = self.uses.sort_of_let(definition)
            if not definition.parameters:
                try:
                    let_terms[definition.name] = expander.let(definition, sort)
                except Broken as broken:
                    self._break(definition.statement, broken)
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
        for statement in self.statements:
            if statement.kind != ASSUME and not statement.is_claim():
                continue
            formula: i64 = NO_TERM
            if not statement.broken:
                try:
                    formula = expander.formula(statement)
                except Broken as broken:
                    formula = NO_TERM
                    self._break(statement, broken)
            block = program.blocks[statement.block]
            if statement.is_claim():
                claim = Claim(len(program.claims), block, statement, formula)
                claim.record = None if statement.broken else expander.record
                program.claims.append(claim)
                block.claims.append(claim)
            elif not statement.broken:
                assumption = Assumption(len(program.assumptions), block, statement, formula)
                assumption.record = expander.record
                program.assumptions.append(assumption)
                block.assumptions.append(assumption)

    def _show_procedures(self, lets: list[Definition], expander: Expander) -> None:
        """Give the steps of each the terms of its first call from a claim."""
        procedures = [each for each in lets if each.is_procedure() and not each.statement.broken]
        firsts: dict[int, Shown] = {}
        seen: set[Call] = set()
        for claim in self.program.claims if procedures else []:
            for value in values_of([] if claim.record is None else [claim.record], seen):
                if value.call.name and value.call.header.first not in firsts:
                    firsts[value.call.header.first] = Shown(value.call, claim)
        # The fresh calls are only for hovers, so together they get little more than a step each.
        expander.builder.start_statement(_FRESH_STEPS + 2 * len(self.statements))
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
