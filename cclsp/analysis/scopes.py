# Compiled by mypyc.
"""What a block sees, as far as that can be told without a solver."""

from typing import NamedTuple, final

from cclsp.analysis.goals import conjuncts
from cclsp.logic.quantifiers import all_terms
from cclsp.logic.symbols import FIRST_THEORY, NUMERAL, QUANTIFIER
from cclsp.logic.terms import AND, DISTINCT, EQUAL, NOT, TRUE, Store
from cclsp.program.model import Assumption, Block, Program
from cclsp.theories.quantifiers.laws import laws_in


def assumptions_in_scope(block: Block) -> list[Assumption]:
    """In file order."""
    scope = block.scope()
    found = [assumption for each in scope for assumption in each.assumptions]
    return found if len(scope) == 1 else sorted(found, key=_file_order)


def _file_order(assumption: Assumption) -> int:
    return assumption.index


def vocabulary_formulas(program: Program, store: Store) -> list[int]:
    """By block: a valid formula with the numerals, lists and arrays of the claims in scope.

    A quantified assumption may leave no room for those, as `forall x, y. x = y` leaves none for two
    numerals. So it is consistent only together with this. Where nothing could, it is TRUE.
    """
    found = [TRUE] * len(program.blocks)
    if not program.names.has_quantifiers():
        return found
    terms: list[list[int]] = []
    limits: list[bool] = []  # whether an assumption in scope may limit the values
    for block in program.blocks:
        outer = None if block.parent is None else block.parent.index
        claimed = all_terms(store, [each.formula for each in block.claims if each.formula >= 0])
        own = [term for term in sorted(claimed) if _is_interpreted(store, term)]
        terms.append(list(dict.fromkeys(([] if outer is None else terms[outer]) + own)))
        parts = conjuncts(store, [each.formula for each in block.assumptions])
        others = store.subterms([part for part in parts if not laws_in(store, part)[1]])
        is_limited = any(store.role(term) == QUANTIFIER for term in others)
        limits.append(is_limited or (outer is not None and limits[outer]))
        if limits[-1] and terms[-1]:
            found[block.index] = store.make(AND, [store.equal(term, term) for term in terms[-1]])
    return found


def _is_interpreted(store: Store, term: int) -> bool:
    return store.role(term) == NUMERAL or FIRST_THEORY <= store.role(term) < QUANTIFIER


class PlainFacts(NamedTuple):
    """What the assumptions say outright, under no connective but `and`."""

    equations: list[int]
    sources: list[Assumption]  # one for each equation
    all_different: list[list[int]]


@final
class Scope:
    """Whatever takes a pass over the whole scope is worked out once, and only if it is wanted."""

    def __init__(self, program: Program, block: Block) -> None:
        self.block = block
        self._program = program
        self._store = program.store
        self._terms: list[int] | None = None
        self._helpers: list[int] | None = None
        self._visible: set[int] = set()
        self._plain_facts: PlainFacts | None = None

    def terms(self) -> list[int]:
        if self._terms is None:
            self._terms = self._program.visible_terms(self.block)
        return self._terms

    def unassumed_terms(self) -> list[int]:
        return self._program.visible_terms(self.block, with_assumed=False)

    def unassumed_helpers(self) -> list[int]:
        """Those that a solver may make for its own use, and that `written` then lets through."""
        if self._helpers is None:
            is_any = self._program.names.has_quantifiers()
            terms = self.unassumed_terms()
            self._helpers = [t for t in terms if is_any or self._store.role(t) >= FIRST_THEORY]
        return self._helpers

    def written(self, terms: list[int]) -> list[int]:
        """Of a solver's terms, those that are not there for a theory's axioms alone."""
        store = self._store
        terms = [term for term in terms if term < store.count()]
        if self._program.names.has_quantifiers():  # An instance may be another block's term.
            self._visible = self._visible or set(self.terms())
            return [each for each in terms if each in self._visible]
        if not self._visible and any(store.role(term) >= FIRST_THEORY for term in terms):
            self._visible = set(self.terms())
        return [each for each in terms if store.role(each) < FIRST_THEORY or each in self._visible]

    def plain_facts(self) -> PlainFacts:
        if self._plain_facts is None:
            self._plain_facts = self._find_plain_facts()
        return self._plain_facts

    def _find_plain_facts(self) -> PlainFacts:
        store = self._store
        equations: list[int] = []
        sources: list[Assumption] = []
        all_different: list[list[int]] = []
        seen: set[int] = set()
        waiting: list[int] = []
        for assumption in assumptions_in_scope(self.block):
            waiting.append(assumption.formula)
            while waiting:
                formula = waiting.pop()
                kind = store.kind(formula)
                if kind == EQUAL:
                    equations.append(formula)
                    sources.append(assumption)
                elif kind == AND and formula not in seen:
                    seen.add(formula)
                    waiting.extend(store.arguments(formula))
                elif kind == DISTINCT:
                    all_different.append(store.arguments(formula))
                elif kind == NOT and store.kind(store.argument(formula, 0)) == EQUAL:
                    all_different.append(store.arguments(store.argument(formula, 0)))
        return PlainFacts(equations, sources, all_different)
