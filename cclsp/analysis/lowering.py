# Compiled by mypyc.
"""Lowering a program to obligations: one for each claim, and one for each block's consistency."""

from cclsp.logic.formulas import conjuncts
from cclsp.logic.quantifiers import all_terms
from cclsp.logic.symbols import FIRST_THEORY, NUMERAL, QUANTIFIER
from cclsp.logic.terms import AND, TRUE, TermManager
from cclsp.program.model import Claim, Program
from cclsp.prover.obligations import Obligation
from cclsp.theories.laws.recognition import laws_in


def obligation_of(claim: Claim) -> Obligation:
    """A goal or an `expect unsat` holds if this is proved, and an `expect sat` if it is not."""
    if claim.kind == "goal":
        return Obligation(claim.block, (), claim.formula, claim)
    return Obligation(claim.block, (claim.formula,), origin=claim)


def consistency_obligations(program: Program, manager: TermManager) -> list[Obligation]:
    """For each block, the obligation that its assumptions contradict each other."""
    pairs = zip(program.blocks, _vocabularies(program, manager), strict=True)
    return [Obligation(block, () if each == TRUE else (each,)) for block, each in pairs]


def _vocabularies(program: Program, manager: TermManager) -> list[int]:
    """For each block, a valid formula with the numerals, lists and arrays of its claims.

    A quantified assumption may leave no room for those, as `forall x, y. x = y` leaves none for two
    numerals. So it is consistent only together with this. Where nothing could, it is TRUE.
    An outer block's claims count if they too see such an assumption.
    """
    found = [TRUE] * len(program.blocks)
    if not program.names.has_quantifiers():
        return found
    met: list[list[int]] = []  # the terms for which a block's limited values must have room
    limits: list[bool] = []  # whether an assumption in scope may limit the values
    for block in program.blocks:
        outer = None if block.parent is None else block.parent.index
        claimed = all_terms(manager, [each.formula for each in block.claims if each.formula >= 0])
        terms = [term for term in sorted(claimed) if _is_interpreted(manager, term)]
        if outer is not None and limits[outer]:
            terms = list(dict.fromkeys(met[outer] + terms))
        met.append(terms)
        parts = conjuncts(manager, [each.formula for each in block.assumptions])
        others = manager.subterms([part for part in parts if not laws_in(manager, part)[1]])
        is_limited = any(manager.role(term) == QUANTIFIER for term in others)
        limits.append(is_limited or (outer is not None and limits[outer]))
        if limits[-1] and terms:
            found[block.index] = manager.make(AND, [manager.equal(term, term) for term in terms])
    return found


def _is_interpreted(manager: TermManager, term: int) -> bool:
    return manager.role(term) == NUMERAL or FIRST_THEORY <= manager.role(term) < QUANTIFIER
