"""Which assumptions bear on a claim, and which of them most closely."""

from collections import defaultdict, deque

from cclsp.logic.budget import Budget
from cclsp.logic.quantifiers import binder_of
from cclsp.logic.symbols import PLAIN
from cclsp.logic.terms import Store
from cclsp.program.model import Assumption
from cclsp.theories.registry import theory_of


def nearest_first(
    store: Store, formula: int, assumptions: list[Assumption], budget: Budget
) -> list[Assumption]:
    """The assumptions that shared names connect with the formula.

    A shared constant is a closer tie than a shared function or numeral, which a whole file may use.
    """
    names = [_names(store, assumption.formula, budget) for assumption in assumptions]
    users: dict[int, list[int]] = defaultdict(list)
    for index, used in enumerate(names):
        for name in used:
            users[name].append(index)
    close: deque[int] = deque()
    loose: deque[int] = deque()
    met: set[int] = set()

    def meet(used: list[int]) -> None:
        for name in used:
            if name not in met:
                met.add(name)
                symbol = store.symbols[name]
                (close if symbol.role == PLAIN and not symbol.domain else loose).append(name)

    meet(_names(store, formula, budget))
    found: dict[int, None] = {}
    while close or loose:
        for index in users[(close or loose).popleft()]:
            budget.charge()
            if index not in found:
                found[index] = None
                meet(names[index])
    return [assumptions[index] for index in found]


def symbols_in(store: Store, formula: int) -> list[int]:
    """Those that it applies, within its quantifiers too."""
    heads: dict[int, None] = {}
    bodies = [formula]
    for body in bodies:
        for term in store.subterms([body]):
            if store.head(term) >= 0 and store.head(term) not in heads:
                heads[store.head(term)] = None
                bodies += [binder.body] if (binder := binder_of(store, term)) else []
    return [head for head in heads if store.symbols[head].binder is None]


def _names(store: Store, formula: int, budget: Budget) -> list[int]:
    """The formula's symbols. The axioms tie a theory's together, so they count as one."""
    heads = symbols_in(store, formula)
    budget.charge(len(heads))
    theories = [theory_of(store.symbols[head]) for head in heads]
    return [
        min(each.meanings()) if each else head for head, each in zip(heads, theories, strict=True)
    ]
