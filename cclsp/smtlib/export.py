"""A .eq file as a script, with one `check-sat` for each claim, in file order.

A claim about runs has one for each of its verification conditions.
"""

from collections.abc import Mapping
from itertools import combinations, groupby
from typing import Final, NamedTuple

from cclsp.logic.numbers import INTEGERS, REALS, meaning_named, sign_of
from cclsp.logic.quantifiers import all_terms, binder_of, quantify
from cclsp.logic.symbols import ARRAY, BOUND, DIFF, INT, NUMERAL, REAL, SELECT, STORE, VALUE
from cclsp.logic.terms import DISTINCT, IMPLIES, OR, TermManager
from cclsp.program.model import Assumption, Block, Claim, Program, Stated
from cclsp.smtlib.writer import TermWriter
from cclsp.theories.registry import axioms_for, quantified_axioms

_SORTS: Final = {INTEGERS: INT, REALS: REAL}
# Extensionality is written out for each two of this many arrays, and else for all values.
_MOST_ARRAYS: Final = 30


class Conditions(NamedTuple):
    """What stands for a claim about runs: comments, and titled programs with one goal each."""

    notes: list[str]
    programs: list[tuple[str, Program]]


def export_program(program: Program, conditions: Mapping[Claim, Conditions] | None = None) -> str:
    """The script for a program with no broken statement. May raise `TooManyInstances`.

    Each run of claims whose values have one sort is a part, with declarations of its own. So is
    each of the `conditions`, which every claim about runs must have.
    """
    manager, root = program.manager.copy(), program.blocks[0]
    pieces: list[_Part | str] = []
    runs = groupby(program.claims, lambda claim: (_sort_of(claim.block), claim.is_about_runs))
    for (sort, is_about_runs), claims in runs:
        if is_about_runs:
            pieces += [x for claim in claims for x in _pieces(claim, (conditions or {})[claim])]
        else:
            pieces.append(_Part(manager, root, sort, list(claims)))
    pieces = pieces or [_Part(manager, root, _sort_of(root), [])]
    parts = [each for each in pieces if isinstance(each, _Part)]
    lines = ["(set-info :smt-lib-version 2.6)", f"(set-logic {_logic(parts)})"]
    for each in pieces:
        if isinstance(each, str):
            lines.append(each)
        else:
            lines += ["", "(push 1)", *each.lines(), "(pop 1)"] if pieces[1:] else each.lines()
    return "\n".join([*lines, "", "(exit)", ""])


def _pieces(claim: Claim, conditions: Conditions) -> "list[_Part | str]":
    first, *rest = conditions.notes
    pieces: list[_Part | str] = ["", f"; {_place(claim)}: {first}", *(f"; {x}" for x in rest)]
    for title, program in conditions.programs:
        block = program.blocks[0]
        part = _Part(program.manager.copy(), block, _sort_of(block), program.claims)
        pieces += ["", f"; line {claim.line}: {title}", part]
    return pieces


def _sort_of(block: Block) -> int:
    return _SORTS.get(block.meaning, VALUE)


class _Part:
    """Claims whose values have one sort, with the assumptions that they see."""

    def __init__(self, manager: TermManager, root: Block, sort: int, claims: list[Claim]) -> None:
        self._manager = manager
        self._root = root
        self._claims = claims
        self.sort = sort
        blocks = {root: None}
        for claim in claims:
            blocks.update({} if claim.block in blocks else dict.fromkeys(claim.block.scope()))
        self._formulas = self._assumed(list(blocks)) + [claim.formula for claim in claims]
        self.is_quantified = _is_quantified(manager, self._formulas)
        self.is_linear = sort == VALUE or _is_linear(manager, self._formulas)

    def lines(self) -> list[str]:
        # Without quantifiers the axioms rule out no claim that does not use them, so all can share
        # one set. With quantifiers they do, as they call for many values.
        shared = [] if self.is_quantified else self._background(self._formulas)
        own = {
            claim: self._background([*self._assumed(claim.block.scope()), claim.formula])
            for claim in self._claims
            if self.is_quantified
        }
        axioms = shared + [fact for each in own.values() for fact in each]
        writer = TermWriter(self._manager, self._formulas + axioms, self.sort)
        lines = writer.preamble()
        if shared:
            lines += ["", "; What this file needs of the axioms."]
            lines += [f"(assert {writer.text(axiom)})" for axiom in shared]
        lines += self._assertions(self._root, writer)
        # The blocks that are open, outermost first, each with its level on the assertion stack.
        levels = {self._root: 0}
        for claim in self._claims:
            lines += self._move_to(claim.block, levels, writer)
            lines += _check(claim, own.get(claim, []), writer)
        return lines + self._move_to(self._root, levels, writer)

    def _assumptions(self, block: Block) -> list[Assumption]:
        """All but a meaning, which the sort says."""
        manager = self._manager
        return [each for each in block.assumptions if not meaning_named(manager, each.formula)]

    def _assumed(self, blocks: list[Block]) -> list[int]:
        return [each.formula for block in blocks for each in self._assumptions(block)]

    def _background(self, formulas: list[int]) -> list[int]:
        """What must be said for the formulas' built-in symbols to be left uninterpreted."""
        manager = self._manager
        terms = all_terms(manager, formulas)
        numerals = sorted(term for term in terms if manager.role(term) == NUMERAL)
        are_constants = self.sort == VALUE and len(numerals) > 1
        facts = [manager.make(DISTINCT, numerals)] if are_constants else []
        if not _is_quantified(manager, formulas):
            return facts + axioms_for(manager, formulas)
        if (
            self.sort != VALUE
            and (of_arrays := _axioms_of_named_arrays(manager, terms)) is not None
        ):
            facts += of_arrays
            terms = [term for term in terms if manager.role(term) != ARRAY]
        return facts + quantified_axioms(manager, terms)

    def _move_to(self, block: Block, levels: dict[Block, int], writer: TermWriter) -> list[str]:
        entered: list[Block] = []
        while block not in levels:
            assert block.parent is not None
            entered.append(block)
            block = block.parent
        lines = []
        while len(levels) > levels[block] + 1:
            levels.popitem()
            lines.append("(pop 1)")
        for inner in reversed(entered):
            levels[inner] = len(levels)
            lines += ["", f"; problem {inner.name or ''}".rstrip(), "(push 1)"]
            lines += self._assertions(inner, writer)
        return lines

    def _assertions(self, block: Block, writer: TermWriter) -> list[str]:
        stated = self._assumptions(block)
        return [f"(assert {writer.text(each.formula)}) ; {_place(each)}" for each in stated]


def _logic(parts: list[_Part]) -> str:
    sorts = {part.sort for part in parts} - {VALUE}
    logic = "UF" if any(part.is_quantified for part in parts) else "QF_UF"
    if sorts:
        logic += "L" if all(part.is_linear for part in parts) else "N"
        logic += "IA" if INT in sorts else "RA"
    return "ALL" if len(sorts) > 1 or logic == "UFNRA" else logic  # SMT-LIB names no such logic.


def _is_quantified(manager: TermManager, formulas: list[int]) -> bool:
    return any(binder_of(manager, term) is not None for term in manager.subterms(formulas))


def _is_linear(manager: TermManager, formulas: list[int]) -> bool:
    """Whether SMT-LIB's linear logics allow the formulas. They have no division."""
    return not any(
        sign in ("/", "%") or NUMERAL not in map(manager.role, manager.arguments(term))
        for term in all_terms(manager, formulas)
        if (sign := sign_of(manager, term)) in ("*", "/", "%")
    )


def _axioms_of_named_arrays(manager: TermManager, terms: list[int]) -> list[int] | None:
    """The axioms for just the arrays among the terms, unless one of them has a quantified name.

    There are endlessly many other numbers, which can be whatever other arrays the axioms call for.
    With those left out, a solver can find a model.
    """
    stores = sorted(term for term in terms if manager.head(term) == STORE)
    reads = [term for term in terms if manager.head(term) in (SELECT, STORE)]
    arrays = sorted({*stores, *(manager.argument(term, 0) for term in reads)})
    binders = [binder for term in terms if (binder := binder_of(manager, term)) is not None]
    bound = {name for binder in binders for name in binder.variables + binder.parameters}
    if len(arrays) > _MOST_ARRAYS or not bound.isdisjoint(manager.subterms(arrays)):
        return None

    def agree(one: int, other: int, index: int) -> int:
        return manager.equal(*(manager.apply(SELECT, [each, index]) for each in (one, other)))

    facts = []
    elsewhere = manager.apply(manager.declare("j", (), VALUE, BOUND), [])
    for store in stores:
        array, index, value = manager.arguments(store)
        is_kept = manager.make(
            OR, [manager.equal(index, elsewhere), agree(store, array, elsewhere)]
        )
        facts.append(manager.equal(manager.apply(SELECT, [store, index]), value))
        facts.append(quantify(manager, True, [elsewhere], is_kept))
    for one, other in combinations(arrays, 2):
        premise = agree(one, other, manager.apply(DIFF, [one, other]))
        facts.append(manager.make(IMPLIES, [premise, manager.equal(one, other)]))
    return facts


def _check(claim: Claim, axioms: list[int], writer: TermWriter) -> list[str]:
    question = writer.text(claim.formula)
    if claim.kind == "goal":
        question = f"(not {question})"
    answer = "sat" if claim.kind == "expect sat" else "unsat"
    comment = f"; {_place(claim)}: this {claim.kind} holds if the answer is {answer}"
    comments = [] if claim.alias else [comment]  # A condition has a title above its part.
    assertions = [f"(assert {text})" for text in [*map(writer.text, axioms), question]]
    return ["", *comments, "(push 1)", *assertions, "(check-sat)", "(pop 1)"]


def _place(stated: Stated) -> str:
    return f"line {stated.line}" + ("" if stated.label is None else f" ({stated.label})")
