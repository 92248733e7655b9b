"""Where a term calls procedures with loops, and under which condition each call is made.

`if`, `and`, `or` and `->` work from left to right, and stop once their value is settled. A call in
a quantifier's body is made once, if its arguments have no quantified name. Otherwise it is
*hidden*: it stands for endlessly many calls.
"""

from collections.abc import Container
from typing import NamedTuple

from cclsp.logic.connectives import conjunction, disjunction, negation
from cclsp.logic.quantifiers import all_terms, binder_of, instantiate
from cclsp.logic.terms import AND, IMPLIES, ITE, OR, TRUE, TermManager


class CallSite(NamedTuple):
    guard: int
    call: int


class Calls(NamedTuple):
    sites: list[CallSite]  # in the order in which they are made
    hidden: list[int]  # symbols


class CallFinder:
    """Finds the applications of some symbols. It adds terms to `manager`."""

    def __init__(self, manager: TermManager, symbols: Container[int]) -> None:
        self._manager = manager
        self._symbols = symbols
        self._known: dict[tuple[int, ...], Calls] = {}

    def within(self, terms: tuple[int, ...]) -> Calls:
        if terms not in self._known:
            self._known[terms] = self._find(terms)
        return self._known[terms]

    def _find(self, roots: tuple[int, ...]) -> Calls:
        manager, hidden = self._manager, list[int]()
        made: dict[int, list[int]] = {}  # for each term that leads to any: the calls made at it
        for term in manager.subterms(list(roots)):
            own = [term] if manager.head(term) in self._symbols else self._in_body(term, hidden)
            if own or any(each in made for each in manager.arguments(term)):
                made[term] = own
        ways = {term: [TRUE] if term in roots else [] for term in made}
        guards: dict[int, int] = {}
        for term in reversed(made):
            guards[term] = guard = disjunction(manager, ways[term])
            for at, part in enumerate(manager.arguments(term)):
                if part in made:
                    ways[part].append(conjunction(manager, [guard, *self._needs(term, at)]))
        return Calls([CallSite(guards[term], call) for term in made for call in made[term]], hidden)

    def _needs(self, term: int, at: int) -> list[int]:
        """What must be true for one argument of a term to be worked out."""
        manager, kind = self._manager, self._manager.kind(term)
        earlier = manager.arguments(term)[:at]
        if kind in (AND, IMPLIES) or (kind == ITE and at < 2):
            return earlier
        if kind in (OR, ITE):
            return [negation(manager, each) for each in (earlier if kind == OR else earlier[:1])]
        return []

    def _in_body(self, formula: int, hidden: list[int]) -> list[int]:
        manager, found = self._manager, list[int]()
        if binder_of(manager, formula) is None or not any(
            manager.head(term) in self._symbols for term in all_terms(manager, [formula])
        ):
            return found
        varying: set[int] = set()
        waiting = [formula]
        for each in waiting:  # which grows meanwhile
            binder = binder_of(manager, each)
            assert binder is not None
            varying.update(binder.variables)
            for term in manager.subterms([instantiate(manager, each, binder.variables)]):
                if not varying.isdisjoint(manager.arguments(term)):
                    varying.add(term)
                if manager.head(term) in self._symbols and term in varying:
                    hidden.append(manager.head(term))
                elif manager.head(term) in self._symbols:
                    found.append(term)
                elif binder_of(manager, term) is not None and term not in waiting:
                    waiting.append(term)
        return found
