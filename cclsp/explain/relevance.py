"""Which assumptions bear on a claim, and which of them most closely."""

from collections import defaultdict, deque

from cclsp.logic.budget import Budget
from cclsp.logic.quantifiers import binder_of
from cclsp.logic.symbols import PLAIN
from cclsp.logic.terms import TermManager
from cclsp.program.model import Assumption
from cclsp.theories.registry import theory_of


def nearest_first(
    manager: TermManager, formula: int, assumptions: list[Assumption], budget: Budget
) -> list[Assumption]:
    """The assumptions that shared names connect with the formula.

    A shared constant is a closer tie than a shared function or numeral, which a whole file may use.
    """
    names = [_names(manager, assumption.formula, budget) for assumption in assumptions]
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
                symbol = manager.symbols[name]
                (close if symbol.role == PLAIN and not symbol.domain else loose).append(name)

    meet(_names(manager, formula, budget))
    found: dict[int, None] = {}
    while close or loose:
        for index in users[(close or loose).popleft()]:
            budget.charge()
            if index not in found:
                found[index] = None
                meet(names[index])
    return [assumptions[index] for index in found]


def symbols_in(manager: TermManager, formula: int) -> list[int]:
    """Those that it applies, within its quantifiers too."""
    heads: dict[int, None] = {}
    bodies = [formula]
    for body in bodies:
        for term in manager.subterms([body]):
            if manager.head(term) >= 0 and manager.head(term) not in heads:
                heads[manager.head(term)] = None
                bodies += [binder.body] if (binder := binder_of(manager, term)) else []
    return [head for head in heads if manager.symbols[head].binder is None]


def _names(manager: TermManager, formula: int, budget: Budget) -> list[int]:
    """The formula's symbols. The axioms tie a theory's together, so they count as one."""
    heads = symbols_in(manager, formula)
    budget.charge(len(heads))
    theories = [theory_of(manager.symbols[head]) for head in heads]
    return [
        min(each.meanings()) if each else head for head, each in zip(heads, theories, strict=True)
    ]
