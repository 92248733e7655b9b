# Compiled by mypyc.
"""A document with its meaning: blocks, assumptions and claims over one term manager.

Nothing here changes once `read_program` returns, so any thread may read it. Spans are worked out
when they are asked for, because most never are.
"""

from bisect import bisect_left
from typing import NamedTuple, final

from librt.vecs import vec
from mypy_extensions import i64

from cclsp.logic.quantifiers import all_terms
from cclsp.logic.symbols import BOUND
from cclsp.logic.terms import APPLY, NO_TERM, TermManager
from cclsp.program.calls import Call, Value, outermost_calls, values_of
from cclsp.program.expansion.expander import Expander
from cclsp.program.left_out import LeftOut
from cclsp.program.names import Names
from cclsp.program.procedures import Procedure
from cclsp.source.diagnostics import Diagnostic
from cclsp.source.positions import LineIndex, Span
from cclsp.syntax.shapes import GROUP, TARGET, Node
from cclsp.syntax.spellings import GOAL, SEMICOLON, TERMINALS
from cclsp.syntax.statements import NO_TOKEN, Statement, statement_of
from cclsp.syntax.tree import SyntaxTree


@final
class Block:
    """The file, or a `problem` from its keyword to its `}`."""

    def __init__(
        self,
        index: int,
        parent: "Block | None",
        span: Span,
        name: str | None,
        name_span: Span | None,
    ) -> None:
        self.index = index
        self.parent = parent
        self.span = span
        self.name = name
        self.name_span = name_span
        self.children: list[Block] = []
        self.assumptions: list[Assumption] = []
        self.claims: list[Claim] = []
        self.lets: list[Let] = []
        # Something here that is, or may be, an assumption is broken and left out.
        self.incomplete = False
        self.meaning = ""  # of the signs: one of `numbers.MEANINGS`, if its scope assumes one

    def scope(self) -> "list[Block]":
        """The blocks whose statements this one sees: the file first, itself last."""
        blocks = [self]
        while (parent := blocks[-1].parent) is not None:
            blocks.append(parent)
        return blocks[::-1]


class Stated:
    """What assumptions and claims have in common. `index` is the place in the program's list."""

    def __init__(self, index: int, block: Block, statement: Statement, formula: int) -> None:
        self.index = index
        self.block = block
        self.statement = statement
        self.formula = formula
        self.record: Call | None = None
        self.call: Node | None = None  # if this is the claim that a call meets its `requires`
        # If it is made from a verification condition, what it is called. Such a claim is a goal.
        self.alias = ""

    @property
    def first(self) -> int:
        """The first token: the keyword, or the name that is called."""
        return self.statement.first + (0 if self.call is None else self.call.first)

    @property
    def calls(self) -> list[Call]:
        """The statement's calls of procedures, those through `let`s too, from left to right."""
        return [] if self.record is None else outermost_calls(self.record)

    @property
    def line(self) -> int:
        """The first line, counted from 1."""
        return self.statement.tokens.line(self.first)

    @property
    def label(self) -> str | None:
        if self.alias:
            return self.alias
        token = self.statement.label_token()
        return None if token == NO_TOKEN else self.statement.tokens.name(token)

    @property
    def label_span(self) -> Span | None:
        token = self.statement.label_token()
        return None if token == NO_TOKEN else self.statement.tokens.span(token)

    @property
    def keyword_span(self) -> Span:
        if self.call is not None:
            return self.statement.tokens.span(self.first)
        return self.statement.keyword_span

    @property
    def statement_span(self) -> Span:
        """The whole statement, which may share a line: `problem p { assume a = b; goal b = a }`."""
        return self.statement.span

    @property
    def span(self) -> Span:
        """The formula, with its `forall`. The whole statement, if the formula is missing."""
        statement = self.statement
        if self.call is not None:
            return statement.node_span(self.call)
        first = statement.after_label()
        last = statement.end - (2 if statement.kind_at(statement.end - 1) == SEMICOLON else 1)
        return statement.tokens.between(first, last) if first <= last else statement.span


@final
class Assumption(Stated):
    """An `assume` that is not broken."""


@final
class Claim(Stated):
    """A `goal`, an `expect`, or a claim in a procedure. The formula of a broken one is NO_TERM.

    For a goal with `forall`, the formula is the body, over fresh BOUND constants. In a procedure it
    is that of the claim's instruction, over the procedure's variables.
    """

    def __init__(self, index: int, block: Block, statement: Statement, formula: int) -> None:
        super().__init__(index, block, statement, formula)
        self.procedure: Procedure | None = None  # that it stands in, unless that is broken
        # It stands in a procedure, or it or an assumption that it sees calls an opaque one.
        self.is_about_runs = False

    @property
    def kind(self) -> str:
        """The claim's keyword, such as "goal", "expect sat" or "ensures", or else "call"."""
        statement = self.statement
        if self.alias:
            return "goal"
        if self.call is not None:
            return "call"
        if statement.kind == GOAL or statement.is_specification():
            return TERMINALS[statement.kind][1][0]
        word = statement.tokens.spelling(statement.after_keyword() - 1)
        return "expect unsat" if word.lower() == "unsat" else "expect sat"


class Let(NamedTuple):
    """A `let` or a procedure, broken or not. `term` is NO_TERM if it is, or has parameters."""

    name: str
    parameters: tuple[str, ...]
    block: Block
    name_span: Span
    statement_span: Span  # of a procedure, with its steps
    term: int
    is_procedure: bool = False


class Shown(NamedTuple):
    """The call whose terms a procedure's steps have. With no claim, its arguments are fresh."""

    call: Call
    claim: Claim | None


class Occurrence(NamedTuple):
    """A term or formula where it is written. The use of a `let` has the term that it stands for."""

    term: int
    span: Span
    block: Block
    claim: Claim | None


@final
class Program:
    """A document's meaning. `blocks` is in preorder, and the other lists are in file order.

    `tree` covers the whole text, and `left_out` says what of it is broken. `names` is the
    index of names: what each is, where it is defined and where it is used.
    """

    def __init__(self, text: str, tree: SyntaxTree, left_out: LeftOut, names: Names) -> None:
        self.text = text
        self.tree = tree
        self.tokens = tree.tokens
        self.statements = tree.statements
        self.left_out = left_out
        self.names = names
        self.manager = TermManager()
        self.blocks: list[Block] = []
        self.assumptions: list[Assumption] = []
        self.claims: list[Claim] = []
        self.lets: list[Let] = []
        # The sound ones that have a specification or a claim, or are opaque. Callees come first.
        self.procedures: list[Procedure] = []
        self.opaque: dict[int, Procedure] = {}  # by symbol
        self.diagnostics: list[Diagnostic] = []
        # The term of each node that has one, under the node's anchor.
        self.written_terms = vec[i64]()
        self.shown: dict[int, Shown] = {}  # by the `header` of each sound one that is not opaque
        self.expander: Expander | None = None  # that made the terms: only for `recording`
        self._lines: LineIndex | None = None

    @property
    def lines(self) -> LineIndex:
        if self._lines is None:
            self._lines = LineIndex(self.text)
        return self._lines

    def statement_at(self, offset: int) -> Statement | None:
        """The statement that has the offset in it or at its end."""
        statement = self._statement_from(offset)
        return statement if statement is not None and offset <= statement.span.end else None

    def block_at(self, offset: int) -> Block:
        """The innermost block around the offset."""
        statement = self._statement_from(offset)
        block = self.blocks[0 if statement is None else statement.block]
        while block.parent is not None and offset >= block.span.end:
            block = block.parent
        return block

    def claim_at(self, offset: int) -> Claim | None:
        """The claim of the statement at the offset, or of the innermost call there that has one."""
        statement = self.statement_at(offset)
        for claim in [] if statement is None else self.claims_in(statement)[::-1]:
            if claim.call is None or claim.span.start <= offset <= claim.span.end:
                return claim
        return None

    def claims_in(self, statement: Statement) -> list[Claim]:
        """A statement's own claim, or those of a step's calls."""
        start = bisect_left(self.claims, statement.first, key=_first_token)
        return self.claims[start : bisect_left(self.claims, statement.end, start, key=_first_token)]

    def assumption_at(self, offset: int) -> Assumption | None:
        statement = self.statement_at(offset)
        if statement is None:
            return None
        return next((each for each in self.assumptions if each.statement is statement), None)

    def occurrence_at(self, offset: int) -> Occurrence | None:
        """The innermost term or formula at the offset, or else one that ends there.

        There is none in a broken statement, nor in a `let` that has parameters.
        """
        statement = self.statement_at(offset)
        home = None if statement is None else self._home_of(statement)
        if statement is None or home is None:
            return None
        for place in (offset, offset - 1):
            # Operands come first, so the first node that covers the place is the innermost.
            for node in statement.shape.nodes:
                span = _span_of(statement, node)
                if span.start <= place < span.end:
                    term = self.written_terms[statement.first + node.anchor]
                    if term == NO_TERM:
                        return None
                    return Occurrence(term, span, *home)
        return None

    def occurrences_in(
        self, statement: Statement, terms: set[int] | None = None
    ) -> list[Occurrence]:
        """The occurrences in one statement, operands first: all, or those of the given terms."""
        found: list[Occurrence] = []
        home = self._home_of(statement)
        if home is None:
            return found
        for node in statement.shape.nodes:
            term = self.written_terms[statement.first + node.anchor]
            if term != NO_TERM and node.form != GROUP and (terms is None or term in terms):
                found.append(Occurrence(term, _span_of(statement, node), *home))
        return found

    def visible_terms(self, block: Block, with_assumed: bool = True) -> list[int]:
        """The terms and subterms of the statements in the block and around it, arguments first.

        Formulas are left out, and so is any term that contains a name bound by a quantifier.
        """
        roots: list[int] = []
        for each in block.scope():
            if with_assumed:
                roots += [assumption.formula for assumption in each.assumptions]
            roots += [claim.formula for claim in each.claims]
            roots += [let.term for let in each.lets]
        roots += [value.term for value in self.values(block)]
        manager = self.manager
        bound: set[int] = set()
        visible: list[int] = []
        roots = [root for root in roots if root != NO_TERM]
        if self.names.has_quantifiers():
            roots += sorted(all_terms(manager, roots))
        for term in manager.subterms(roots):
            if (manager.kind(term) == APPLY and manager.symbol(term).role == BOUND) or (
                bound and not bound.isdisjoint(manager.arguments(term))
            ):
                bound.add(term)
            elif not manager.is_formula(term):
                visible.append(term)
        return visible

    def stated(self, block: Block, claim: Claim | None = None) -> list[Stated]:
        """The assumptions and claims of the block and around it, in file order.

        With a claim, the other claims are left out.
        """
        found: list[Stated] = [] if claim is None else [claim]
        for each in block.scope():
            found += each.assumptions
            found += each.claims if claim is None else []
        return sorted(found, key=_first_token)

    def values(self, block: Block, claim: Claim | None = None) -> list[Value]:
        """What procedures compute for `stated(block, claim)`, in order of execution."""
        if not self.shown:
            return []
        return values_of([call for each in self.stated(block, claim) for call in each.calls])

    def _home_of(self, statement: Statement) -> tuple[Block, Claim | None] | None:
        """The block and the claim in which a statement's terms are judged, if it has any."""
        if statement.header == NO_TOKEN:
            block, claim = self.blocks[statement.block], self._claim_of(statement)
            return None if self.left_out.has(statement) else (block, claim)
        shown = self.shown.get(statement.header)
        if shown is None or statement.is_specification():
            return None
        return self.blocks[
            statement.block
        ] if shown.claim is None else shown.claim.block, shown.claim

    def _statement_from(self, offset: int) -> Statement | None:
        """The last statement that starts at or before the offset."""
        token = self.tokens.last_from(offset)
        return None if token < 0 else self.statements[statement_of(self.statements, token)]

    def _claim_of(self, statement: Statement) -> Claim | None:
        if not statement.is_claim():
            return None
        return self.claims[bisect_left(self.claims, statement.first, key=_first_token)]


def _span_of(statement: Statement, node: Node) -> Span:
    """What `a[i] := v` assigns is `a`."""
    if node.form == TARGET:
        return statement.tokens.span(statement.first + node.first)
    return statement.node_span(node)


def _first_token(stated: Stated) -> int:
    return stated.first
