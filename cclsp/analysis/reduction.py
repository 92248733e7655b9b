"""A document's Ackermann reduction, written as a .eq file with the same verdicts.

The constraints and the theories' axioms hold however the symbols are read, so they can be assumed
without changing a verdict, even those about a claim's own terms. In a file that assumes integers or
reals, the signs are no uninterpreted functions, and stay.
"""

import re
from collections import deque
from itertools import chain, count
from math import inf
from typing import Final

from cclsp.logic.numbers import INTEGERS, MEANINGS, REALS, meaning_named, sign_of
from cclsp.logic.printing import UNLIMITED, Printer
from cclsp.logic.symbols import BOUND, FIRST_THEORY, QUANTIFIER
from cclsp.program.model import Block, Claim, Program, Stated
from cclsp.solver.encoding.ackermann import Applications, reduce
from cclsp.syntax.statements import NO_TOKEN
from cclsp.theories.registry import axioms_for

_STEMS: Final = {
    "+": "plus",
    "-": "minus",
    "*": "times",
    "/": "over",
    "%": "remainder",
    "<": "less",
    "<=": "at_most",
    "[]": "nil",
}
# A longer formula gets a `let`, so that one that is used twice is not written twice.
_LARGEST_INLINE: Final = 40
_DEEPEST_INDENT: Final = 20
# Without parentheses, this could be taken for another tool's comment.
_LAST_DIVISOR: Final = re.compile(r"% ([^\W\d_]{3,})$")


class Irreducible(Exception):
    """No file without functions has the same verdicts."""


def reduce_program(program: Program) -> str:
    """The reduction of an error-free program. May raise `Irreducible` or `TooManyConstraints`."""
    for stated in (*program.assumptions, *program.claims):
        if isinstance(stated, Claim) and stated.statement.header != NO_TOKEN:
            raise Irreducible(
                f"Line {stated.line} has a claim about a procedure's runs. Ackermann's reduction "
                "is of formulas, and `cclsp export` gives the ones that such a claim comes to."
            )
        terms = program.manager.subterms([stated.formula])
        if called := [
            program.opaque[x] for x in map(program.manager.head, terms) if x in program.opaque
        ]:
            raise Irreducible(
                f"Line {stated.line} calls `{called[0].name}`, which runs a loop. Ackermann's "
                "reduction would make the call a fresh name, and so lose what the loop computes."
            )
        if any(program.manager.role(t) == QUANTIFIER for t in terms):
            raise Irreducible(
                f"Line {stated.line} has a quantifier. Ackermann's reduction names each "
                "application of a function, and a quantifier speaks of endlessly many."
            )
    return "".join(f"{line}\n" for line in _Writer(program).write())


class _Writer:
    def __init__(self, program: Program) -> None:
        self._blocks = program.blocks
        self._claims = deque(program.claims)  # those yet to be written
        self._manager = program.manager.copy()
        self._keeps_signs = any(block.meaning in (INTEGERS, REALS) for block in program.blocks)
        self._printer = Printer(self._manager)
        self._taken = {symbol.name for symbol in self._manager.symbols}
        self._numbers: dict[str, count[int]] = {}
        self._meanings: dict[int, str] = {}  # of the terms that have been given names
        self._sizes: dict[int, int] = {}  # as written, with those names
        self._applications = Applications()
        self._in_scope: set[int] = set()
        self._theory_terms: list[list[int]] = []  # of each open block
        self._open: list[tuple[Block, list[int]]] = []  # each with the terms that it brought in
        self._lines = ["# Ackermann's reduction: each application has become a fresh name."]

    def write(self) -> list[str]:
        for block in self._blocks:
            while self._open and self._open[-1][0] is not block.parent:
                self._close()
            if block.parent is not None:
                self._write_claims(before=block.span.start)
                self._section([f"problem {block.name} {{" if block.name else "problem {"])
            self._write_block(block)
        while len(self._open) > 1:
            self._close()
        self._write_claims()
        return self._lines

    def _write_block(self, block: Block) -> None:
        manager = self._manager
        formulas = [each.formula for each in (*block.assumptions, *block.claims)]
        formulas = [each for each in formulas if not meaning_named(manager, each)]
        # An array axiom may join a term from here with one from further out.
        own = [term for term in manager.subterms(formulas) if manager.role(term) >= FIRST_THEORY]
        self._theory_terms[len(self._open) :] = [own]
        axioms = axioms_for(manager, list(chain(*self._theory_terms))) if own else []
        axioms = [each for each in axioms if each not in self._in_scope]
        terms = [each for each in manager.subterms(formulas + axioms) if each not in self._in_scope]
        self._in_scope.update(terms)
        self._open.append((block, terms))
        reduction = reduce(manager, list(filter(self._is_reduced, terms)), self._applications)
        self._section([line for term in terms for line in self._introduce(term)])
        self._section([self._statement("assume", each) for each in block.assumptions])
        self._assume("# The axioms, for the terms that need them", axioms)
        self._assume("# Functional consistency", reduction.constraints)

    def _write_claims(self, before: float = inf) -> None:
        """The innermost open block's. Claims keep their order, among the blocks too."""
        lines = []
        claims = self._claims
        while claims and claims[0].block is self._open[-1][0] and claims[0].span.start < before:
            claim = claims.popleft()
            lines.append(self._statement(claim.kind, claim))
        self._section(lines)

    def _close(self) -> None:
        self._write_claims()
        _, terms = self._open.pop()
        self._in_scope.difference_update(terms)
        for term in reversed(terms):
            if self._is_reduced(term) and self._manager.arity(term) > 0:
                self._applications.remove(self._manager, term)
        self._lines.append(f"{self._indent()}}}")

    def _is_reduced(self, term: int) -> bool:
        """Whether a term is an application, and not that of a sign which stays."""
        manager = self._manager
        return manager.head(term) >= 0 and not (self._keeps_signs and sign_of(manager, term))

    def _introduce(self, term: int) -> list[str]:
        """Name the term if it needs a name, and say what that stands for."""
        manager = self._manager
        is_application = self._is_reduced(term)
        if term not in self._sizes:
            size = 1 + sum(self._sizes[argument] for argument in manager.arguments(term))
            if is_application:
                symbol = manager.symbol(term)
                if manager.arity(term) > 0 or symbol.role >= BOUND or symbol.name in MEANINGS:
                    self._name(term, _STEMS.get(symbol.name, symbol.name))
            elif size > _LARGEST_INLINE:
                self._name(term, "part")
            self._sizes[term] = 1 if term in self._meanings else size
        if term not in self._meanings:
            return []
        name, meaning = self._printer.names[term], self._meanings[term]
        return [f"# {name} stands for {meaning}" if is_application else f"let {name} := {meaning}"]

    def _name(self, term: int, stem: str) -> None:
        manager = self._manager
        is_bound = manager.head(term) >= 0 and manager.symbol(term).role == BOUND
        limit = 200 if self._is_reduced(term) else UNLIMITED
        self._meanings[term] = ("any " if is_bound else "") + self._printer.show(term, limit)
        names = (f"{stem}_{number}" for number in self._numbers.setdefault(stem, count(1)))
        name = next(name for name in names if name not in self._taken)
        self._taken.add(name)
        self._printer.names[term] = name

    def _statement(self, keyword: str, stated: Stated) -> str:
        label = "" if stated.label is None else f" {stated.label}:"
        return f"{keyword}{label} {self._printer.show(stated.formula, UNLIMITED)}"

    def _assume(self, heading: str, formulas: list[int]) -> None:
        lines = [f"assume {self._printer.show(formula, UNLIMITED)}" for formula in formulas]
        self._section([heading, *lines] if lines else [])

    def _section(self, lines: list[str]) -> None:
        if lines and not self._lines[-1].endswith("{"):
            self._lines.append("")
        indent = self._indent()
        self._lines += [indent + _LAST_DIVISOR.sub(r"% (\1)", line) for line in lines]

    def _indent(self) -> str:
        return "  " * min(len(self._open) - 1, _DEEPEST_INDENT)
