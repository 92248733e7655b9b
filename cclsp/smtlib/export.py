"""A .eq file as a script, with one `check-sat` for each claim, in file order."""

from cclsp.logic.quantifiers import all_terms, binder_of
from cclsp.logic.symbols import NUMERAL
from cclsp.logic.terms import DISTINCT, TermManager
from cclsp.program.model import Block, Claim, Program, Stated
from cclsp.smtlib.writer import TermWriter
from cclsp.theories.registry import axioms_for, quantified_axioms


def export_program(program: Program) -> str:
    """The script for a program with no broken statement. May raise `TooManyInstances`."""
    manager = program.manager.copy()
    statements: list[Stated] = [*program.assumptions, *program.claims]
    formulas = [stated.formula for stated in statements]
    # Without quantifiers the axioms rule out no claim that does not use them, so all can share one
    # set. With quantifiers they do, as they call for many values.
    is_quantified = _is_quantified(manager, formulas)
    shared = [] if is_quantified else _background(manager, formulas)
    own = {
        claim: _background(manager, _premises(claim)) if is_quantified else []
        for claim in program.claims
    }
    writer = TermWriter(
        manager, formulas + shared + [fact for each in own.values() for fact in each]
    )
    logic = "UF" if is_quantified else "QF_UF"
    lines = ["(set-info :smt-lib-version 2.6)", f"(set-logic {logic})", *writer.preamble()]
    if shared:
        lines += ["", "; What this file needs of the axioms."]
        lines += [f"(assert {writer.text(axiom)})" for axiom in shared]
    lines += _assumptions(program.blocks[0], writer)
    # The blocks that are open, outermost first, each with its level on the assertion stack.
    levels = {program.blocks[0]: 0}
    for claim in program.claims:
        lines += _move_to(claim.block, levels, writer)
        lines += _check(claim, own[claim], writer)
    return "\n".join([*lines, "", "(exit)", ""])


def _is_quantified(manager: TermManager, formulas: list[int]) -> bool:
    return any(binder_of(manager, term) is not None for term in manager.subterms(formulas))


def _premises(claim: Claim) -> list[int]:
    assumptions = [each for block in claim.block.scope() for each in block.assumptions]
    return [stated.formula for stated in [*assumptions, claim]]


def _background(manager: TermManager, formulas: list[int]) -> list[int]:
    """What must be said for the formulas' built-in symbols to be left uninterpreted."""
    terms = all_terms(manager, formulas)
    numerals = sorted(term for term in terms if manager.role(term) == NUMERAL)
    facts = [manager.make(DISTINCT, numerals)] if len(numerals) > 1 else []
    if _is_quantified(manager, formulas):
        return facts + quantified_axioms(manager, terms)
    return facts + axioms_for(manager, formulas)


def _move_to(block: Block, levels: dict[Block, int], writer: TermWriter) -> list[str]:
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
        lines += _assumptions(inner, writer)
    return lines


def _assumptions(block: Block, writer: TermWriter) -> list[str]:
    return [f"(assert {writer.text(each.formula)}) ; {_place(each)}" for each in block.assumptions]


def _check(claim: Claim, axioms: list[int], writer: TermWriter) -> list[str]:
    question = writer.text(claim.formula)
    if claim.kind == "goal":
        question = f"(not {question})"
    answer = "sat" if claim.kind == "expect sat" else "unsat"
    comment = f"; {_place(claim)}: this {claim.kind} holds if the answer is {answer}"
    assertions = [f"(assert {text})" for text in [*map(writer.text, axioms), question]]
    return ["", comment, "(push 1)", *assertions, "(check-sat)", "(pop 1)"]


def _place(stated: Stated) -> str:
    return f"line {stated.line}" + ("" if stated.label is None else f" ({stated.label})")
