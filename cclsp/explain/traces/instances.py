"""A refutation under quantifiers, as a problem that the textbook procedure can take."""

from typing import NamedTuple

from cclsp.explain.assertions import Assertion, Expansions
from cclsp.explain.connectives import formula_of
from cclsp.explain.grounding import Use, bindings, ground
from cclsp.explain.query import Query
from cclsp.logic.budget import Budget
from cclsp.logic.english import in_words
from cclsp.logic.literals import affirm, atom_of, is_denial
from cclsp.logic.quantifiers import binder_of
from cclsp.logic.terms import IMPLIES
from cclsp.program.model import Assumption


class Grounded(NamedTuple):
    assumptions: list[Assumption]
    uses: list[Use]
    expansions: Expansions
    axioms: list[Assertion]
    introductions: list[str]  # a sentence for each new name


def grounded(query: Query, budget: Budget) -> Grounded | None:
    """What the claim's proof uses, if it has one and quantifiers bear on it. Raises `OutOfTime`."""
    manager, wording = query.manager, query.wording
    if not query.is_refuted or not query.has_quantifiers():
        return None
    core, is_vacuous = query.core(budget), query.is_vacuous
    formulas = [each.formula for each in core.assumptions] + [query.formula] * (not is_vacuous)
    uses = ground(manager, formulas, query.hints() * is_vacuous, budget)
    expansions: dict[int, list[tuple[int, str]]] = {}
    axioms, introductions = [], []
    for use in uses:
        formula, said = atom_of(use.condition), wording.literal(use.conclusion)
        names = in_words(list(map(wording.term, use.values)))
        if binder_of(manager, formula):
            taken = f", with {bindings(wording, formula, use.values)}"
            expansions.setdefault(use.condition, []).append((use.conclusion, taken))
        elif is_denial(use.condition):
            sides = [formula_of(manager, use.condition), formula_of(manager, use.conclusion)]
            axioms.append(Assertion(affirm(manager.make(IMPLIES, sides)), None, "extensionality"))
        else:
            introductions.append(f"Let {names} be any value.")
            continue
        if use.is_witness:
            condition = wording.literal(use.condition)
            introductions.append(f"If {condition}, choose {names} so that {said}.")
    return Grounded(list(core.assumptions), uses, expansions, axioms, introductions)
