# Compiled by mypyc.
"""The theories that have symbols, and what all of them say of some formulas."""

from typing import Final

from mypy_extensions import i64

from cclsp.logic.literals import atom_of, is_denial
from cclsp.logic.quantifiers import quantify
from cclsp.logic.symbols import ARRAY, BOUND, LIST, NAMED_BUILT_INS, QUANTIFIER, VALUE, Symbol
from cclsp.logic.terms import AND, IMPLIES, OR, TermManager
from cclsp.theories.arrays.theory import Arrays
from cclsp.theories.lemmas import Lemma
from cclsp.theories.lists import Lists
from cclsp.theories.quantifiers.theory import Quantifiers
from cclsp.theories.theory import Meaning, Theory

# By the role of their symbols.
THEORIES: Final[dict[int, Theory]] = {LIST: Lists(), ARRAY: Arrays(), QUANTIFIER: Quantifiers()}

MOST_INSTANCES: Final = 200_000


class TooManyInstances(Exception):
    """Writing the axioms out would pass MOST_INSTANCES."""


def theory_of(symbol: Symbol) -> Theory | None:
    return THEORIES.get(symbol.role)


def meaning_of(name: str) -> Meaning | None:
    """Of the built-in symbol with this name."""
    for theory in THEORIES.values():
        for number, meaning in theory.meanings().items():
            if NAMED_BUILT_INS[number].name == name:
                return meaning
    return None


def theories_in(manager: TermManager) -> list[Theory]:
    """Those whose symbols some term of the term manager applies."""
    roles: i64 = 0
    for term in range(manager.count()):
        roles |= 1 << manager.role(term)
    return [theory for role, theory in THEORIES.items() if roles >> role & 1]


def terms_by_theory(manager: TermManager, terms: list[int]) -> dict[Theory, list[int]]:
    """The theories that the terms use, each with the terms that apply its symbols."""
    found: dict[Theory, list[int]] = {}
    for term in terms:
        theory = theory_of(manager.symbol(term)) if manager.head(term) >= 0 else None
        if theory is not None:
            found.setdefault(theory, []).append(term)
    return found


def instances(manager: TermManager, terms: list[int]) -> list[Lemma]:
    """The lemmas that these very terms call for."""
    return [
        lemma
        for theory, registered in terms_by_theory(manager, terms).items()
        for term in registered
        for lemma in theory.instances(manager, term)
    ]


def theory_cases(manager: TermManager, terms: list[int], most: int) -> list[int]:
    """Formulas on which the axioms turn, as they would plainest be: up to `most` for a theory."""
    return [
        formula
        for theory, registered in terms_by_theory(manager, terms).items()
        for formula in theory.cases(manager, registered, most)
    ]


def axioms_for(manager: TermManager, formulas: list[int]) -> list[int]:
    """Instances of the axioms, with which the formulas' symbols can all be uninterpreted."""
    terms = manager.subterms(formulas)
    lemmas: list[Lemma] = []
    for theory, registered in terms_by_theory(manager, terms).items():
        eager = theory.eager_lemmas(manager, registered, MOST_INSTANCES)
        if eager is None:
            raise TooManyInstances(
                f"The axioms would need more than {MOST_INSTANCES:,} instances to be written out."
            )
        lemmas += eager
    seen = set(terms)
    while terms:
        found = instances(manager, terms)
        lemmas += found
        atoms = [atom_of(literal) for lemma in found for literal in lemma.clause]
        terms = [term for term in manager.subterms(atoms) if term not in seen]
        seen.update(terms)
    return [as_formula(manager, lemma.clause) for lemma in lemmas]


def quantified_axioms(manager: TermManager, terms: list[int]) -> list[int]:
    """The axioms of the theories that the terms use, for all values."""
    variables: list[int] = [manager.apply(manager.declare(n, (), VALUE, BOUND), []) for n in "xyzw"]
    formulas: list[int] = []
    for theory in terms_by_theory(manager, terms):
        for lemma in theory.general_axioms(manager, variables):
            body = as_formula(manager, lemma.clause)
            used = [term for term in manager.subterms([body]) if term in variables]
            formulas.append(quantify(manager, True, used, body) if used else body)
    return formulas


def as_formula(manager: TermManager, clause: list[int]) -> int:
    """The clause as a person would write it: the denied formulas imply one of the others."""
    denied = [atom_of(literal) for literal in clause if is_denial(literal)]
    affirmed = [atom_of(literal) for literal in clause if not is_denial(literal)]
    conclusion = affirmed[0] if len(affirmed) == 1 else manager.make(OR, affirmed)
    if not denied:
        return conclusion
    premise = denied[0] if len(denied) == 1 else manager.make(AND, denied)
    return manager.make(IMPLIES, [premise, conclusion]) if affirmed else manager.negate(premise)
